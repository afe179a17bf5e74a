//! The core: levels in, navmeshes and answers out. It knows nothing of files or windows.

mod build;
pub(crate) mod geom;
mod level;
mod warning;

pub use build::{Agent, BuildError, BuildSettings, Progress};
pub use geom::{Bounds, Ray};
pub use level::{Level, LevelError, LevelHit};
pub use warning::Warning;
