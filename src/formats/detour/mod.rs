//! Detour's navmesh sets (`.bin`), as RecastDemo saves them. docs/detour.md tells what is converted.

mod detail;
mod error;
mod export;
mod import;
mod joins;
mod read;
mod records;
mod write;

use std::path::Path;

use glam::Vec3;

pub use error::DetourError;

use super::{FileError, FileProblem};
use crate::{Bounds, NavMesh, Warning};

/// The width of a polygon reference. A set loads only in a Detour that was compiled for its width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum References {
    /// Stock Detour and RecastDemo.
    #[default]
    Bits32,
    /// Detour with `DT_POLYREF64`.
    Bits64,
}

/// How a set is laid out. Start from the default and change fields.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The side of a tile in metres, 1 or more, on a grid through the world's origin. By default
    /// there are as few tiles as will hold the mesh, which is nearly always one.
    pub tile_size: Option<f32>,
    /// By default 32 bits. A mesh that they cannot number gets 64, with a warning.
    pub references: References,
}

/// A mesh as the bytes of a set.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Encoded {
    /// The whole file.
    pub bytes: Vec<u8>,
    /// All that Detour will see otherwise than navscope does.
    pub warnings: Vec<Warning>,
}

/// The mesh in a set.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// With a tile for each of the file's, in its order.
    pub mesh: NavMesh,
    /// What the file itself holds.
    #[doc(hidden)]
    pub summary: Summary,
    /// What is odd in the file, and all that navscope sees otherwise than Detour would.
    pub warnings: Vec<Warning>,
}

/// The counts of a set, before anything is converted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Summary {
    /// The width of its references.
    pub references: References,
    /// A tile's size along x and z, in metres.
    pub tile_size: [f32; 2],
    /// Each layer counts.
    pub tiles: usize,
    /// Those of off-mesh connections do not count.
    pub polygons: usize,
    /// Summed over the tiles.
    pub vertices: usize,
    /// Those with no area count too.
    pub detail_triangles: usize,
    /// The edges that are marked as lying on their tile's border.
    pub border_edges: usize,
    /// Those of them that no other tile joins, so that they are walls.
    pub unjoined_border_edges: usize,
    /// Off-mesh connections.
    pub links: usize,
}

/// Reads a set with references of either width.
pub fn decode(bytes: &[u8]) -> Result<Decoded, DetourError> {
    puffin::profile_scope!("read Detour set");
    let (set, warnings) = read::set(bytes)?;
    import::mesh(&set, warnings)
}

/// Converts a mesh to a set. Equal meshes give equal bytes.
pub fn encode(mesh: &NavMesh, options: &ExportOptions) -> Result<Encoded, DetourError> {
    puffin::profile_scope!("write Detour set");
    let (set, warnings) = export::set(mesh, options)?;
    Ok(Encoded { bytes: write::set(&set), warnings })
}

/// [`encode`] to a file, atomically. Returns the warnings.
#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) fn save(
    mesh: &NavMesh,
    path: &Path,
    options: &ExportOptions,
) -> Result<Vec<Warning>, FileError> {
    let set = encode(mesh, options).map_err(|error| FileProblem::Detour(error).in_file(path))?;
    super::write_atomically(path, &set.bytes).map(|()| set.warnings)
}

/// Whether `path` is named as a set is.
#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) fn is_set(path: &Path) -> bool {
    super::extension(path) == "bin"
}

/// One warning for all the places of a kind, shown at the first; none if there are none.
fn warn_of(places: &[Bounds], kind: &str, message: &str) -> Option<Warning> {
    let (place, count) = (*places.first()?, places.len());
    let first = point_text(place.centre());
    Some(Warning::new(
        format!("{message} (such {kind}: {count}, the first at {first})"),
        Some(place),
    ))
}

fn point_text(Vec3 { x, y, z }: Vec3) -> String {
    format!("{x:.2}, {y:.2}, {z:.2}")
}
