//! Reading and writing files. A file's format is told by its extension, in any letter case.

mod atomic;
pub(crate) mod decimals;
pub mod detour;
mod error;
mod gltf;
mod height_map;
mod named;
pub mod navmesh;
mod obj;
mod options;
mod pairs;
mod polyanya;
mod test_case;
pub(crate) mod text;
mod triangulate;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use error::{FileError, FileProblem};
pub use height_map::HeightMapError;
pub(crate) use named::named_file;
pub use options::{ReadOptions, UpAxis};

#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) use {
    atomic::{AtomicFile, write_atomically},
    height_map::HeightMapScale,
    pairs::{Pair, read_pairs},
    test_case::{TestCase, TestCases},
};

use crate::{Level, NavMesh, Warning};

/// The extensions that [`open`] takes, without the dot.
#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) const OPEN_EXTENSIONS: &[&str] =
    &["obj", "glb", "gltf", "mesh", "png", "navmesh", "bin"];
/// The extensions that [`save`] takes, without the dot.
#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) const SAVE_EXTENSIONS: &[&str] = &["navmesh", "bin", "obj"];

/// The largest file that is read: an OBJ of about 20 million triangles.
const MOST_BYTES: u64 = 1 << 30;
/// In a level or a scene. Instancing lets a small file ask for more than memory holds.
pub(crate) const MOST_TRIANGLES: usize = 50_000_000;

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Content {
    /// Geometry to build a navmesh from.
    Level(Level),
    /// Ground that is a navmesh already, to be built with [`Builder::AsIs`](crate::Builder::AsIs).
    Surface(Level),
    /// A navmesh that was built earlier.
    NavMesh(NavMesh),
}

/// A file that was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    /// What it holds.
    pub content: Content,
    /// What was odd about it.
    pub warnings: Vec<Warning>,
}

/// Reads a level or a saved navmesh. `options` apply only to a level.
pub fn open(path: &Path, options: &ReadOptions) -> Result<Opened, FileError> {
    // A name that is not there is more often mistyped than of another format.
    if path.exists() && !OPEN_EXTENSIONS.contains(&extension(path).as_str()) {
        return Err(FileProblem::UnknownFormat { known: OPEN_EXTENSIONS }.in_file(path));
    }
    open_bytes(path, &read(path)?, options)
}

/// Like [`open`], for a file that is already in memory. `name` tells the format, and where a
/// glTF file's buffers are.
pub fn open_bytes(name: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Opened, FileError> {
    puffin::profile_scope!("read file");
    let opened = match extension(name).as_str() {
        "obj" => obj::read(bytes, options),
        "glb" | "gltf" => gltf::read(bytes, name.parent().unwrap_or(Path::new("")), options),
        "mesh" => polyanya::read(bytes, options),
        "png" => height_map::read(bytes, options),
        "navmesh" => navmesh::decode(bytes)
            .map(|mesh| Opened { content: Content::NavMesh(mesh), warnings: Vec::new() })
            .map_err(FileProblem::NavMesh),
        "bin" => detour::decode(bytes)
            .map(|set| Opened { content: Content::NavMesh(set.mesh), warnings: set.warnings })
            .map_err(FileProblem::Detour),
        _ => Err(FileProblem::UnknownFormat { known: OPEN_EXTENSIONS }),
    };
    opened.map_err(|problem| problem.in_file(name))
}

/// Writes a navmesh, atomically: all of it to `.navmesh`, its polygons to `.obj`, or a Detour set
/// to `.bin`. Returns what Detour will see otherwise than navscope does.
pub fn save(mesh: &NavMesh, path: &Path) -> Result<Vec<Warning>, FileError> {
    let bytes = match extension(path).as_str() {
        "navmesh" => navmesh::encode(mesh),
        "bin" => return detour::save(mesh, path, &detour::ExportOptions::default()),
        "obj" => obj::write(mesh).into_bytes(),
        _ => return Err(FileProblem::UnknownFormat { known: SAVE_EXTENSIONS }.in_file(path)),
    };
    write_atomically(path, &bytes).map(|()| Vec::new())
}

/// Whether writing `out` would replace `input`, or a file that holds part of it.
#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) fn would_replace(out: &Path, input: &Path) -> bool {
    let Ok(out) = out.canonicalize() else { return false };
    let is_out = |file: &Path| file.canonicalize().is_ok_and(|file| file == out);
    let buffer_files = || match extension(input).as_str() {
        "glb" | "gltf" if input.is_file() => {
            let folder = input.parent().unwrap_or(Path::new(""));
            gltf::buffer_files(&read(input).unwrap_or_default(), folder)
        }
        _ => Vec::new(),
    };
    is_out(input) || buffer_files().iter().any(|file| is_out(file))
}

/// Whether `path` is named as a height map is.
#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) fn is_height_map(path: &Path) -> bool {
    extension(path) == "png"
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    let bytes = read_within_limit(path).map_err(FileProblem::Read);
    bytes.and_then(|bytes| bytes.ok_or(FileProblem::TooLarge)).map_err(|it| it.in_file(path))
}

/// `None` for one that is too large.
fn read_within_limit(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    let length = file.metadata()?.len();
    if length > MOST_BYTES {
        return Ok(None);
    }
    bytes.try_reserve_exact(length as usize)?;
    // A pipe or a device tells no length.
    let is_full = file.by_ref().take(MOST_BYTES).read_to_end(&mut bytes)? as u64 == MOST_BYTES;
    Ok((!is_full || file.read(&mut [0])? == 0).then_some(bytes))
}

pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
