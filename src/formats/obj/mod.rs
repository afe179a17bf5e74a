//! Wavefront OBJ: levels in, polygons out.

mod clean;
mod read;
mod statements;
mod triangulate;

pub(super) use read::read;
