//! What an obstacle is.

use std::cmp::Ordering;
use std::f32::consts::TAU;
use std::sync::Arc;

use glam::{BVec3, DVec2, Vec3};

use super::hull::convex_outline;
use super::{Hull, ObstacleId};
use crate::nav::Bounds;
use crate::nav::geom::plan::{lift, plan, ring_edges};

/// A cylinder is drawn with this many sides.
const CYLINDER_SIDES: u8 = 32;

/// The form of an obstacle. Lengths are in metres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ObstacleShape {
    /// An upright cylinder.
    Cylinder {
        /// Of its base.
        radius: f32,
        /// From its base up.
        height: f32,
    },
    /// A box.
    Box {
        /// Along its own x, y and z.
        size: Vec3,
    },
    /// The hull of a prop. It blocks all that it covers seen from above, from its foot to its top.
    Hull(Arc<Hull>),
}

impl ObstacleShape {
    /// The box around it, before it is turned and moved.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn bounds(&self) -> Bounds {
        let standing = |size: Vec3| Bounds::around(Vec3::Y * size.y / 2.0, size / 2.0);
        match *self {
            Self::Cylinder { radius, height } => {
                standing(Vec3::new(2.0 * radius, height, 2.0 * radius))
            }
            Self::Box { size } => standing(size),
            Self::Hull(ref hull) => Bounds::enclosing(hull.vertices().iter().copied()),
        }
    }
}

/// Something that stands on the ground for a while.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Obstacle {
    /// Its form.
    pub shape: ObstacleShape,
    /// The centre of its base; for a hull, where the hull's own origin is.
    pub position: Vec3,
    /// About `position`, in degrees, counter-clockwise seen from above.
    pub yaw: f32,
}

/// Why an obstacle was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ObstacleError {
    /// A number is out of its range.
    #[error("an obstacle's {name} must be {allowed}")]
    BadShape {
        /// The number, in words.
        name: &'static str,
        /// Its range, in words.
        allowed: &'static str,
    },
    /// The obstacle was removed.
    #[error("there is no obstacle {0}")]
    NoSuchObstacle(ObstacleId),
    /// A hull was asked for around nothing.
    #[error("a hull needs at least one point")]
    NoPoints,
    /// A coordinate of a hull's point is infinite or NaN.
    #[error("point {index} of the hull is not finite; every coordinate must be a finite number")]
    PointNotFinite {
        /// Its place in the list.
        index: usize,
    },
}

/// An obstacle seen from above.
#[derive(Clone, Debug)]
pub(crate) struct Footprint {
    /// In plan, convex and counter-clockwise. It may be one point or two.
    pub outline: Vec<DVec2>,
    /// The outline is grown by this.
    pub radius: f64,
    pub min_y: f32,
    pub max_y: f32,
}

impl Footprint {
    /// An order that hangs only on where they are.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        self.numbers().partial_cmp(other.numbers()).unwrap_or(Ordering::Equal)
    }

    fn numbers(&self) -> impl Iterator<Item = f64> {
        let rest = [self.radius, self.min_y.into(), self.max_y.into()];
        self.outline.iter().flat_map(DVec2::to_array).chain(rest)
    }
}

impl Obstacle {
    /// An obstacle that is not turned.
    pub fn new(shape: ObstacleShape, position: Vec3) -> Self {
        Self { shape, position, yaw: 0.0 }
    }

    /// Names the first number that is out of its range.
    pub fn validate(&self) -> Result<(), ObstacleError> {
        let bad = |name, allowed| Err(ObstacleError::BadShape { name, allowed });
        let size = match self.shape {
            ObstacleShape::Cylinder { radius, height } => Vec3::new(radius, height, radius),
            ObstacleShape::Box { size } => size,
            // A hull may be flat.
            ObstacleShape::Hull(_) => Vec3::ONE,
        };
        if !(size.is_finite() && size.min_element() > 0.0) {
            return bad("size", "finite and above 0 m");
        }
        if !(self.position.is_finite() && self.yaw.is_finite()) {
            return bad("position and yaw", "finite");
        }
        if !self.bounds().size().is_finite() {
            return bad("size and position", "small enough for its corners to be finite numbers");
        }
        Ok(())
    }

    /// The box around it, where it stands.
    pub fn bounds(&self) -> Bounds {
        let Footprint { outline, radius, min_y, max_y } = self.footprint();
        let corners = |point: DVec2| [lift(point - radius, min_y), lift(point + radius, max_y)];
        Bounds::enclosing(outline.into_iter().flat_map(corners))
    }

    /// Its surface where it stands, for drawing, counter-clockwise seen from outside.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn triangles(&self) -> Vec<[Vec3; 3]> {
        let Bounds { min, max } = self.shape.bounds();
        let own = match &self.shape {
            ObstacleShape::Cylinder { radius, .. } => {
                let angle = |side: u8| f32::from(side) / f32::from(CYLINDER_SIDES) * TAU;
                let corner = |side| (Vec3::X * *radius).rotate_y(angle(side));
                prism(&Vec::from_iter((0..CYLINDER_SIDES).map(corner)), max.y)
            }
            ObstacleShape::Box { .. } => prism(&base_corners(min, max), max.y),
            ObstacleShape::Hull(hull) => {
                let corners = |face: &[u32; 3]| face.map(|i| hull.vertices()[i as usize]);
                hull.triangles().iter().map(corners).collect()
            }
        };
        let placed = |point: Vec3| lift(self.placed_in_plan(point), self.position.y + point.y);
        own.into_iter().map(|corners| corners.map(placed)).collect()
    }

    fn placed_in_plan(&self, point: Vec3) -> DVec2 {
        plan(self.position)
            + DVec2::from_angle(f64::from(self.yaw).to_radians()).rotate(plan(point))
    }

    pub(crate) fn footprint(&self) -> Footprint {
        let Bounds { min, max } = self.shape.bounds();
        let placed = |&point: &Vec3| self.placed_in_plan(point);
        let (corners, radius) = match &self.shape {
            ObstacleShape::Cylinder { radius, .. } => (vec![plan(self.position)], *radius),
            ObstacleShape::Box { .. } => (base_corners(min, max).iter().map(placed).collect(), 0.0),
            ObstacleShape::Hull(hull) => (hull.vertices().iter().map(placed).collect(), 0.0),
        };
        Footprint {
            outline: convex_outline(corners, |point| point),
            radius: radius.into(),
            min_y: self.position.y + min.y,
            max_y: self.position.y + max.y,
        }
    }
}

/// Counter-clockwise seen from above.
fn base_corners(min: Vec3, max: Vec3) -> [Vec3; 4] {
    [(false, false), (false, true), (true, true), (true, false)]
        .map(|(east, south)| Vec3::select(BVec3::new(east, false, south), max, min))
}

/// `base` is convex, and counter-clockwise seen from above.
fn prism(base: &[Vec3], top: f32) -> Vec<[Vec3; 3]> {
    let raised = |corner: Vec3| corner.with_y(top);
    let sides = ring_edges(base).flat_map(|(a, b)| [[a, b, raised(b)], [a, raised(b), raised(a)]]);
    let caps = base[1..]
        .windows(2)
        .flat_map(|edge| [[base[0], edge[1], edge[0]], [base[0], edge[0], edge[1]].map(raised)]);
    sides.chain(caps).collect()
}
