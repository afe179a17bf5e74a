//! Wavefront OBJ: levels in, polygons out.

mod clean;
mod names;
mod read;
mod statements;
mod write;

pub(super) use read::read;
pub(super) use write::write;
