//! What is painted, as it is asked for and once it is checked.

use std::ops::RangeInclusive;

use glam::{DVec2, Vec2, Vec3};

use crate::nav::geom::plan::{lift, plan, ring_edges, turn};
use crate::nav::geom::{Bounds, Segment};
use crate::nav::{AreaId, Flags, Polygon, Traits};

/// In metres. Beyond it, even `f64` cannot tell where an edge of the outline passes.
const FURTHEST_CORNER: f32 = 1e9;

/// An upright prism, and what the ground inside it becomes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AreaPrism {
    /// Its corners as (x, z), in either winding. It may be concave, but may not cross itself.
    pub outline: Vec<Vec2>,
    /// The lowest ground that is painted. It may be infinite.
    pub min_y: f32,
    /// The highest ground that is painted. It may be infinite.
    pub max_y: f32,
    /// The area that the ground gets.
    pub area: AreaId,
    /// The flags that the ground gets; with `None` it keeps its own.
    pub flags: Option<Flags>,
}

impl AreaPrism {
    /// A prism that leaves the flags as they are.
    pub fn new(outline: Vec<Vec2>, heights: RangeInclusive<f32>, area: AreaId) -> Self {
        Self { outline, min_y: *heights.start(), max_y: *heights.end(), area, flags: None }
    }

    /// Checks the outline and the heights, as painting does first.
    pub fn validate(&self) -> Result<(), PaintError> {
        Solid::new(self).map(drop)
    }

    pub(super) fn over(&self, old: Traits) -> Traits {
        Traits { area: self.area, flags: self.flags.unwrap_or(old.flags) }
    }
}

/// Why a prism could not be painted.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PaintError {
    /// A corner is NaN, infinite or absurdly far out.
    #[error("the outline has a corner at {0}; each coordinate must be a number within ±1e9")]
    BadCorner(Vec2),
    /// The outline is a point or a line.
    #[error("the outline encloses nothing; give it three or more corners that are not in a line")]
    NoArea,
    /// Two edges of the outline cross.
    #[error("the outline crosses itself at {0}; list its corners in order round the area")]
    CrossesItself(Vec2),
    /// The range of heights is empty.
    #[error("the heights run from {min_y} to {max_y}; they must be numbers, the lower first")]
    BadHeights {
        /// The prism's `min_y`.
        min_y: f32,
        /// The prism's `max_y`.
        max_y: f32,
    },
    /// A polygon of the mesh is too thin to be cut.
    #[error("the polygon at {0} is too thin to cut; move the outline a little")]
    CannotCut(Vec3),
}

/// A sound prism, in plan.
pub(super) struct Solid {
    pub edges: Vec<Segment>,
    pub heights: RangeInclusive<f32>,
}

impl Solid {
    pub(super) fn new(prism: &AreaPrism) -> Result<Self, PaintError> {
        let AreaPrism { ref outline, min_y, max_y, .. } = *prism;
        let is_sound = |corner: &Vec2| corner.abs().cmple(Vec2::splat(FURTHEST_CORNER)).all();
        if let Some(&corner) = outline.iter().find(|corner| !is_sound(corner)) {
            return Err(PaintError::BadCorner(corner));
        }
        if (min_y..=max_y).is_empty() {
            return Err(PaintError::BadHeights { min_y, max_y });
        }
        let corners: Vec<_> = outline.iter().map(|c| plan(Vec3::new(c.x, 0.0, c.y))).collect();
        let edges = ring_edges(&corners).filter(|(start, end)| start != end);
        let edges: Vec<_> = edges.map(|(start, end)| Segment { start, end }).collect();
        for (place, &edge) in edges.iter().enumerate() {
            let crosses = |other: &&Segment| straddles(edge, **other) && straddles(**other, edge);
            let other = edges[..place].iter().find(crosses);
            if let Some(share) = other.and_then(|&other| crossing(edge, other)) {
                let point = lift(edge.at(share), 0.0);
                return Err(PaintError::CrossesItself(Vec2::new(point.x, point.z)));
            }
        }
        if edges.iter().all(|edge| turn(corners[0], edge.start, edge.end) == 0.0) {
            return Err(PaintError::NoArea);
        }
        Ok(Self { edges, heights: min_y..=max_y })
    }

    pub(super) fn bounds(&self) -> Bounds {
        let heights = [*self.heights.start(), *self.heights.end()];
        Bounds::enclosing(self.edges.iter().flat_map(|edge| heights.map(|y| lift(edge.start, y))))
    }

    /// Whether a point is inside the outline.
    pub(super) fn surrounds(&self, point: DVec2) -> bool {
        let passes_to_the_right = |&&Segment { start, end }: &&Segment| {
            (start.y > point.y) != (end.y > point.y)
                && (turn(start, end, point) > 0.0) == (end.y > start.y)
        };
        self.edges.iter().filter(passes_to_the_right).count() % 2 == 1
    }

    /// Whether the polygon's surface is inside the prism at a point in plan.
    pub(super) fn holds(&self, polygon: Polygon, point: DVec2) -> bool {
        self.surrounds(point) && self.heights.contains(&polygon.height_at(point))
    }
}

/// Whether `segment` has an end strictly on each side of `line`.
fn straddles(segment: Segment, line: Segment) -> bool {
    turn(line.start, line.end, segment.start) * turn(line.start, line.end, segment.end) < 0.0
}

/// How far along `segment` it meets `other`, unless they are parallel or apart.
pub(super) fn crossing(segment: Segment, other: Segment) -> Option<f64> {
    let [from, to] = [segment.start, segment.end].map(|end| turn(other.start, other.end, end));
    (from != to && segment.meets(other)).then(|| from / (from - to))
}
