//! Builds navigation meshes from levels and finds paths on them.
//!
//! Units are metres, seconds and degrees, and Y is up.

pub mod formats;
mod nav;
pub mod scene;

pub use glam;
pub use nav::*;

/// Runs the manual's examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/searches.md")]
#[doc = include_str!("../docs/queries.md")]
#[doc = include_str!("../docs/crowds.md")]
#[doc = include_str!("../docs/obstacles.md")]
#[doc = include_str!("../docs/seams.md")]
#[doc = include_str!("../docs/corridors.md")]
#[doc = include_str!("../docs/scene.md")]
#[doc = include_str!("../docs/stitcher.md")]
#[doc = include_str!("../docs/avoidance.md")]
#[doc = include_str!("../docs/flight.md")]
#[doc = include_str!("../docs/why.md")]
struct Manual;
