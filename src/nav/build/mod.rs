//! Making a navmesh from a level.

mod error;
mod progress;
mod settings;

pub use error::BuildError;
pub use progress::Progress;
pub use settings::{Agent, BuildSettings};
