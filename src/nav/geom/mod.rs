//! Geometry that knows nothing of navmeshes.

mod bounds;
mod bvh;
mod centre;
mod clip;
mod facet;
pub(crate) mod plan;
mod ray;
mod rect;
mod segment;
pub(crate) mod spans;
mod sweep;
mod triangle;

pub use bounds::Bounds;
pub(crate) use bvh::Bvh;
pub use centre::centre;
pub(crate) use clip::{clip_ring, clip_ring_into, clip_to_box};
pub(crate) use facet::Facet;
pub use ray::Ray;
pub(crate) use rect::{Rect, box_around};
pub(crate) use segment::Segment;
pub(crate) use sweep::Sweep;
pub(crate) use triangle::nearest_on_triangle;

/// No level reaches so far, in metres, and products of such numbers are still finite.
pub(crate) const FARTHEST: f32 = 1e12;
