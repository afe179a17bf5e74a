//! Questions put to a navmesh, a file for each.

mod astar;
mod funnel;
mod nearest;
mod path;
mod pathfinder;
mod pick;
mod surface_path;

pub use path::{Path, PathResult};
pub use pathfinder::Pathfinder;
pub use surface_path::SurfacePath;
pub(crate) use surface_path::drape_segment;
