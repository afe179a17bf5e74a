//! Geometry that knows nothing of navmeshes.

mod bounds;
mod bvh;
mod centre;
mod clip;
pub(crate) mod plan;
mod ray;
mod segment;
mod sweep;
mod triangle;

pub use bounds::Bounds;
pub(crate) use bvh::Bvh;
pub use centre::centre;
pub(crate) use clip::{clip_ring, clip_ring_into, clip_to_box};
pub use ray::Ray;
pub(crate) use segment::Segment;
pub(crate) use sweep::Sweep;
pub(crate) use triangle::nearest_on_triangle;

/// No level reaches so far, in metres, and products of such numbers are still finite.
pub(crate) const FARTHEST: f32 = 1e12;
