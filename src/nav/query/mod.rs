//! Questions put to a navmesh, a file for each.

mod around;
mod error;
mod filter;
mod ground;
mod nearest;
mod nearest_wall;
mod neighbourhood;
mod path;
mod pick;
mod random;
mod raycast;
mod scratch;
mod search;
mod slide;
mod spread;
mod surface_path;
mod trace;
mod walls;

pub use around::Visit;
pub use error::QueryError;
pub use filter::{AreaFilter, Filter};
pub use nearest_wall::NearestWall;
pub use neighbourhood::Neighbourhood;
pub use path::{LinkCrossing, Path, PathResult};
pub use random::RandomPoints;
pub use raycast::{RayEnd, Raycast};
pub use scratch::Scratch;
pub use search::{
    Algorithm, NodePlacement, NodeState, PathSearch, SearchNode, SearchOptions, SearchState,
};
pub(crate) use search::{funnel::Gate, funnel::next_corner, reach::usable_link};
pub use slide::{Move, MoveEnd};
pub use surface_path::SurfacePath;
pub(crate) use surface_path::{drape_leg, drape_segment};
pub use walls::Wall;
