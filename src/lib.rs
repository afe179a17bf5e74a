//! Builds navigation meshes from levels and finds paths on them.
//!
//! Units are metres, seconds and degrees, and Y is up.
//!
//! | to | start at |
//! | --- | --- |
//! | read a level, or read or save a mesh | [`formats`] |
//! | build a mesh | [`build()`] |
//! | find paths, cast rays and move along the ground | [`NavMesh`] |
//! | walk agents | [`crowd`] |
//! | change a mesh while a game runs | [`obstacles`] |
//! | join pieces, or fly among them | [`stitch`], [`flight`] |
//! | build all that a scene file describes | [`scene`] |
//! | ask why there is no path | [`explain`] |
//! | show a mesh in your own renderer | [`draw`] |
//!
//! What this reference shows keeps working in later releases. What it hides, and all that the
//! feature `unstable` adds, is there for navscope's own window and may change.

#![warn(missing_debug_implementations)]
#![cfg_attr(
    not(feature = "unstable"),
    allow(dead_code, unused_imports, reason = "the build with every feature looks for these")
)]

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
#[doc = include_str!("../docs/areas.md")]
#[doc = include_str!("../docs/detour.md")]
struct Manual;
