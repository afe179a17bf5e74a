//! Why a file could not be read or written.

use std::io;
use std::path::{Path, PathBuf};

use super::HeightMapError;
use super::detour::DetourError;
use super::navmesh::DecodeError;
use crate::LevelError;

/// A problem, and the file that has it. Its text names both.
#[derive(Debug, thiserror::Error)]
#[error("{}: {problem}", path.display())]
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
    #[error("cannot write the file: {0}")]
    Write(io::Error),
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

impl FileProblem {
    pub(crate) fn at_line(line: usize, cause: impl Into<String>) -> Self {
        Self::Line { line, cause: cause.into() }
    }

    pub(crate) fn in_file(self, path: &Path) -> FileError {
        FileError { path: path.to_owned(), problem: self }
    }
}
