//! What an obstacle is.

use glam::{DVec2, Vec3};

use super::ObstacleId;
use crate::nav::geom::plan::plan;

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
}

/// Something that stands on the ground for a while.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Obstacle {
    /// Its form.
    pub shape: ObstacleShape,
    /// The centre of its base.
    pub position: Vec3,
    /// In degrees, counter-clockwise seen from above.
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

impl Obstacle {
    /// An obstacle that is not turned.
    pub fn new(shape: ObstacleShape, position: Vec3) -> Self {
        Self { shape, position, yaw: 0.0 }
    }

    /// Names the first number that is out of its range.
    pub fn check(&self) -> Result<(), ObstacleError> {
        let size = match self.shape {
            ObstacleShape::Cylinder { radius, height } => Vec3::new(radius, height, radius),
            ObstacleShape::Box { size } => size,
        };
        if !(size.is_finite() && size.min_element() > 0.0) {
            return Err(ObstacleError::BadShape { name: "size", allowed: "above 0 m" });
        }
        if !(self.position.is_finite() && self.yaw.is_finite()) {
            return Err(ObstacleError::BadShape { name: "position and yaw", allowed: "finite" });
        }
        Ok(())
    }

    pub(crate) fn footprint(&self) -> Footprint {
        let (centre, min_y) = (plan(self.position), self.position.y);
        match self.shape {
            ObstacleShape::Cylinder { radius, height } => Footprint {
                outline: vec![centre],
                radius: radius.into(),
                min_y,
                max_y: min_y + height,
            },
            ObstacleShape::Box { size } => {
                let (turn, half) =
                    (DVec2::from_angle(f64::from(self.yaw).to_radians()), plan(size).abs() / 2.0);
                let corners = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)];
                let outline =
                    corners.map(|corner| centre + turn.rotate(half * DVec2::from(corner)));
                Footprint { outline: outline.to_vec(), radius: 0.0, min_y, max_y: min_y + size.y }
            }
        }
    }
}
