//! Questions put to a navmesh, a file for each.

mod error;
mod filter;
mod nearest;
mod path;
mod pick;
mod search;
mod surface_path;

pub use error::QueryError;
pub use filter::{AreaFilter, Filter};
pub use path::{LinkCrossing, Path, PathResult};
pub use search::{
    Algorithm, NodePlacement, NodeState, PathSearch, SearchNode, SearchOptions, SearchState,
};
pub use surface_path::SurfacePath;
pub(crate) use surface_path::drape_segment;
