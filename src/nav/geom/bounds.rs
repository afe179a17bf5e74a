//! Axis-aligned boxes.

use glam::{Vec3, Vec3A};

/// An axis-aligned box, its faces included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The corner with the least x, y and z.
    pub min: Vec3,
    /// The corner with the greatest x, y and z.
    pub max: Vec3,
}

impl Bounds {
    /// Holds nothing and meets nothing; a union with it changes nothing.
    pub(crate) const EMPTY: Self = Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY };

    /// The smallest box around `points`, or `None` without any.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn of_points(points: impl IntoIterator<Item = Vec3>) -> Option<Self> {
        let bounds = Self::enclosing(points);
        (bounds != Self::EMPTY).then_some(bounds)
    }

    pub(crate) fn enclosing(points: impl IntoIterator<Item = Vec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, p| all.union(Self { min: p, max: p }))
    }

    /// The box that reaches `half_size` from `centre` along each axis.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn around(centre: Vec3, half_size: Vec3) -> Self {
        Self { min: centre - half_size, max: centre + half_size }
    }

    /// The middle of the box.
    pub fn centre(self) -> Vec3 {
        self.min * 0.5 + self.max * 0.5
    }

    /// The length along each axis.
    pub fn size(self) -> Vec3 {
        self.max - self.min
    }

    /// The smallest box around both.
    #[inline]
    #[must_use]
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Whether the boxes overlap or touch.
    #[inline]
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn meets(self, other: Self) -> bool {
        let is_below = |low: Vec3, high: Vec3| Vec3A::from(low).cmple(high.into());
        (is_below(self.min, other.max) & is_below(other.min, self.max)).all()
    }

    /// With `margin` more on every side.
    #[inline]
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn grown(self, margin: Vec3) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// How far outside the box a point is along each axis.
    #[inline]
    pub(crate) fn offset_to(self, point: Vec3) -> Vec3 {
        (self.min - point).max(point - self.max).max(Vec3::ZERO)
    }
}
