//! Questions put to a navmesh, a file for each.

mod astar;
mod error;
mod filter;
mod funnel;
mod nearest;
mod path;
mod pathfinder;
mod pick;
mod surface_path;

pub use error::QueryError;
pub use filter::{AreaFilter, Filter};
pub use path::{Path, PathResult};
pub use pathfinder::Pathfinder;
pub use surface_path::SurfacePath;
pub(crate) use surface_path::drape_segment;
