//! Temporary obstacles, which change a mesh a few tiles at a time. docs/obstacles.md describes them.

mod contact;
mod hull;
mod manager;
mod rebuild;
mod shape;

pub use hull::Hull;
pub use manager::{ObstacleId, ObstacleUpdate, Obstacles, RebuiltTile};
pub use rebuild::Partition;
pub(crate) use shape::Footprint;
pub use shape::{Obstacle, ObstacleError, ObstacleShape};

#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) use rebuild::{Rebuild, SurfaceMemory};
