//! Why a Detour set could not be read or made.

/// Why some bytes are no Detour navmesh set, or a mesh cannot become one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum DetourError {
    /// They do not start with the magic number.
    #[error(
        "it is not a Detour navmesh set, which starts with the bytes TESM; save the mesh as \
         RecastDemo does. If it is the buffer of a glTF level, open the .gltf"
    )]
    NotASet,
    /// They are one of the files that look like a set.
    #[error("it is {kind}, not a navmesh set that navscope reads; {cure}")]
    LookAlike {
        /// What they are, in words.
        kind: &'static str,
        /// How to get a set.
        cure: &'static str,
    },
    /// The set or a tile has a layout that this release does not know.
    #[error(
        "{part} is in version {version} of its format, and navscope reads only version {known}; \
         save the mesh with stock Detour"
    )]
    UnknownVersion {
        /// The set or the tile, in words.
        part: String,
        /// The version that the file names.
        version: i32,
        /// The version that would do.
        known: i32,
    },
    /// They end early.
    #[error("it is cut short in {part}; copy or save it again")]
    CutShort {
        /// The header or the tile, in words.
        part: String,
    },
    /// They contradict themselves.
    #[error("{part} is damaged: {fault}; copy or save the file again")]
    Damaged {
        /// The header or the tile, in words.
        part: String,
        /// What is wrong, in words.
        fault: String,
    },
    /// There is no ground to read or to write.
    #[error("the navmesh has no polygon that covers any ground; build it before it is saved")]
    Empty,
    /// [`ExportOptions::tile_size`](super::ExportOptions::tile_size) is out of range.
    #[error("the tile size is {size} m; for this mesh it must be a number from {least} m up")]
    BadTileSize {
        /// What was asked for.
        size: f32,
        /// The least that would do.
        least: f32,
    },
    /// Even the smallest tile would overflow.
    #[error(
        "more polygons or links lie in one spot than a Detour tile can number; thin them out, or \
         save to .navmesh"
    )]
    TooDense,
}
