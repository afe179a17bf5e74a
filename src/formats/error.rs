//! Why a file could not be read or written.

use std::io;
use std::path::{Path, PathBuf};

use super::detour::DetourError;
use super::navmesh::DecodeError;
use super::{HeightMapError, MOST_BYTES, MOST_TRIANGLES, text};
use crate::LevelError;

/// A problem, and the file that has it. Its text names both.
#[derive(Debug, thiserror::Error)]
#[error("{}: {problem}", text::printable(&path.to_string_lossy()))]
#[non_exhaustive]
pub struct FileError {
    /// The file, as it was named.
    pub path: PathBuf,
    /// What is wrong.
    pub problem: FileProblem,
}

/// What is wrong with a file, or with how it was asked for.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileProblem {
    /// The system could not read it.
    #[error("cannot read the file: {0}")]
    Read(io::Error),
    /// The system could not write it. An older file of that name is untouched.
    #[error("cannot write the file: {}{}", .0, cure_for_writing(.0))]
    Write(io::Error),
    /// It has over 1 GiB.
    #[error(
        "the file is over the limit of {} GiB; export only what collides, or split it into pieces",
        MOST_BYTES >> 30
    )]
    TooLarge,
    /// The level, or all of a scene's pieces together, would have over 50 million triangles.
    #[error("there are over {MOST_TRIANGLES} triangles; export only what collides")]
    TooManyTriangles,
    /// The scene cannot be written so that it would open again. The text says why.
    #[error("cannot save the scene: {0}")]
    Unsavable(String),
    /// Its extension names no format that fits.
    #[error("unknown format; the name must end in .{}", known.join(" or ."))]
    UnknownFormat {
        /// The extensions that would do.
        known: &'static [&'static str],
    },
    /// It holds no geometry at all.
    #[error("the file holds no vertices and no faces; export the level again as Wavefront OBJ")]
    Empty,
    /// It was named where only a level will do.
    #[error("it is a scene or a saved navmesh, and a level is needed here")]
    NotALevel,
    /// One line is at fault.
    #[error("line {line}: {cause}")]
    Line {
        /// Counted from 1.
        line: usize,
        /// What is wrong there, in words.
        cause: String,
    },
    /// It is no sound `.navmesh`.
    #[error(transparent)]
    NavMesh(DecodeError),
    /// It is no sound Detour set, or the mesh cannot become one.
    #[error(transparent)]
    Detour(DetourError),
    /// It is no sound height map.
    #[error(transparent)]
    HeightMap(HeightMapError),
    /// It is no glTF that can be read. The text says why.
    #[error("{0}")]
    Gltf(String),
    /// [`ReadOptions::scale`](super::ReadOptions::scale) is out of range.
    #[error("the scale is {0}; it must be a number above 0")]
    BadScale(f32),
    /// Scaling took the level out of the range of numbers.
    #[error("after scaling, {0}; use a smaller scale")]
    Scaled(LevelError),
}

fn cure_for_writing(cause: &io::Error) -> &'static str {
    use io::ErrorKind::*;
    match cause.kind() {
        NotFound => "; make its folder first",
        PermissionDenied | ReadOnlyFilesystem => "; save it elsewhere, or allow writing there",
        StorageFull | QuotaExceeded | FileTooLarge => "; make room, or save it on another disk",
        _ => "",
    }
}

impl FileProblem {
    pub(crate) fn at_line(line: usize, cause: impl Into<String>) -> Self {
        Self::Line { line, cause: text::printable(&cause.into()) }
    }

    pub(crate) fn in_file(self, path: &Path) -> FileError {
        FileError { path: path.to_owned(), problem: self }
    }
}
