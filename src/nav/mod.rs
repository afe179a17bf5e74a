//! The core: levels in, navmeshes and answers out. It knows nothing of files or windows.

mod agent;
mod build;
pub(crate) mod collections;
pub mod crowd;
pub mod draw;
pub mod explain;
pub mod flight;
pub(crate) mod geom;
mod level;
pub(crate) mod mesh;
mod part;
mod query;
pub mod stitch;
mod warning;

pub use agent::Agent;
pub use build::obstacles;
pub use build::{
    AreaPrism, BuildError, BuildReport, BuildSettings, Builder, Built, PaintError, Progress,
    StageTime, build, build_with_progress,
};
pub(crate) use build::{detail_of, split_ring};
pub use geom::{Bounds, Ray};
pub use level::{Level, LevelError, LevelHit};
pub use mesh::{
    AreaId, Flags, IslandId, Link, LinkId, MeshPoint, NavMesh, OffMeshLink, PolyId, Polygon, Side,
    StaleId, StaleTile, TileId, TileState, Traits,
};
pub(crate) use part::PartList;
pub use part::{Part, PartKind};
pub use query::{
    Algorithm, AreaFilter, Filter, LinkCrossing, Move, MoveEnd, NearestWall, Neighbourhood,
    NodePlacement, Path, PathResult, PathSearch, QueryError, RandomPoints, RayEnd, Raycast,
    Scratch, SearchOptions, SearchState, SurfacePath, Visit, Wall,
};
pub use warning::Warning;

#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) use {
    geom::centre,
    mesh::{FaultKind, MeshFault},
    query::{NodeState, SearchNode},
};
