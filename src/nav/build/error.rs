//! Why a build gave no mesh.

use super::limits::{MOST_LEVEL_CELLS, MOST_TILES};

/// Why a build gave no mesh. Each message names the cause and what to try.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A setting is out of its range.
    #[error("{name} is {value}; it must be {allowed}")]
    BadSetting {
        /// The setting, in words.
        name: &'static str,
        /// What it was set to.
        value: f32,
        /// Its range, in words.
        allowed: &'static str,
    },
    /// The level has no triangle with any area.
    #[error(
        "the level has no faces to stand on; export it as a mesh with faces, not as points or lines, \
         and check `--scale`"
    )]
    NoFaces,
    /// Every triangle is in a part that its piece [leaves out](crate::stitch::Piece::leave_out).
    #[error("every triangle of the level is left out; keep at least one object or group")]
    AllLeftOut,
    /// The level's flat faces look down.
    #[error(
        "nothing is walkable: the level's flat faces are wound downward; flip their normals, so \
         that they wind counter-clockwise seen from above, or pass `--flip`"
    )]
    FacesDown,
    /// The level has only faces with no area in plan.
    #[error(
        "nothing is walkable: every face is upright; check `--up`, which names the axis that \
         points up in the file"
    )]
    AllUpright,
    /// The level's floors seem to face along Z.
    #[error(
        "nothing is walkable with Y up, but {share:.0}% of the level faces +Z; if it is Z-up, \
         pass `--up z`"
    )]
    LooksZUp {
        /// The share of the level's area, in percent.
        share: f32,
    },
    /// No face is flat enough.
    #[error(
        "nothing is walkable: the flattest face that looks up is too steep at {flattest:.1}°, and \
         the limit is {max_slope}°; raise `--max-slope`, or pass `--up z` if the level is Z-up"
    )]
    TooSteep {
        /// The least slope in the level, in degrees.
        flattest: f32,
        /// The agent's limit, in degrees.
        max_slope: f32,
    },
    /// All flat ground has something low over it, or is inside a solid.
    #[error(
        "nothing is walkable: all flat ground is inside a closed solid or has less than {height} m \
         of headroom; lower `--agent-height`, pass `--flip` if the level is inside out, or pass \
         `--scale` if it is not in metres"
    )]
    NoHeadroom {
        /// The agent's height, in metres.
        height: f32,
    },
    /// No ground is wide enough for the agent.
    #[error(
        "nothing is walkable: no ground is clear of walls and ledges by the agent's radius of \
         {radius} m; lower `--agent-radius`, or pass `--scale` if the level, which is {extent} m \
         across, is not in metres"
    )]
    RadiusTooLarge {
        /// The agent's radius, in metres.
        radius: f32,
        /// The cell size, in metres.
        cell_size: f32,
        /// The level's greatest size in plan, in metres.
        extent: f32,
    },
    /// All ground is where `f32` coordinates are too coarse for the cell size.
    #[error(
        "the level is more than {limit:.0} m from the origin, where coordinates are too coarse for \
         this cell size; move it nearer, raise `--cell-size`, or pass `--scale` if it is not in metres"
    )]
    TooFarOut {
        /// How far a mesh can reach along X and Z, in metres.
        limit: f32,
    },
    /// The as-is builder was given a face that reaches over 10¹² m from the origin.
    #[error(
        "a face reaches {distance:e} m from the origin, where no level does; remove it, or pass \
         `--scale` if the level is not in metres"
    )]
    OutOfRange {
        /// Along one axis, in metres.
        distance: f32,
    },
    /// The level has more than 2³⁰ cells of ground.
    #[error(
        "the level's ground would fill a square {side:.0} m wide, which is over the limit of \
         {MOST_LEVEL_CELLS} cells; pass `--scale` if it is not in metres (0.01 for centimetres, \
         0.001 for millimetres), or raise `--cell-size`"
    )]
    LevelTooLarge {
        /// The side of a square with the ground's area, in metres.
        side: f32,
        /// The ground's area in cells.
        cells: u64,
    },
    /// A tile has more than 2²⁶ cells.
    #[error(
        "one tile would have {cells} cells, too many to hold in memory; set `--tile-size` to 128 or \
         so, or raise `--cell-size`"
    )]
    TileTooLarge {
        /// The tile's area in cells, with the margin that the agent's radius needs.
        cells: u64,
    },
    /// The voxel builder would make more than 2²⁰ tiles.
    #[error(
        "the mesh would have {tiles} tiles, and the limit is {MOST_TILES}; set `--tile-size` to 128 \
         or so, or pass `--scale` if the level is not in metres"
    )]
    TooManyTiles {
        /// About how many.
        tiles: u64,
    },
    /// The voxel tiles would have more than 2³¹ cells in all, with the margins that the radius needs.
    #[error(
        "the agent's radius is {radius_cells:.0} cells, and every tile needs a margin wider than that, \
         which makes too many cells in all; raise `--cell-size` or `--tile-size`, or lower \
         `--agent-radius`"
    )]
    MarginsTooWide {
        /// The agent's radius over the cell size.
        radius_cells: f32,
    },
    /// The grid or Delaunay builder found flat faces, but may use none of them.
    #[error(
        "nothing is walkable: all flat ground is marked impassable or lies under steep faces; unmark \
         some triangles, or pass `--builder voxel`, which sees more than the level's top"
    )]
    AllImpassable,
    /// The grid or Delaunay builder would make more than 2²³ polygons.
    #[error(
        "the mesh would have {polygons} polygons or more, too many to hold in memory; raise \
         `--cell-size`, set `--tile-size` to 128 or so, or let the grid builder merge cells"
    )]
    TooManyPolygons {
        /// About how many.
        polygons: u64,
    },
    /// An outline of the grid or Delaunay builder could not be triangulated.
    #[error(
        "the outline of the ground that reaches x = {x:.2}, z = {z:.2} crosses itself, which is a \
         fault in navscope; change `--agent-radius` a little, or pass `--builder voxel`"
    )]
    TangledOutline {
        /// A point on it, in metres.
        x: f32,
        /// The same point's Z.
        z: f32,
    },
    /// [`Progress::cancel`](super::Progress::cancel) was called.
    #[error("the build was cancelled")]
    Cancelled,
}

impl BuildError {
    /// Whether the level and the settings are sound, but leave nothing to walk on.
    pub(crate) fn is_for_want_of_ground(&self) -> bool {
        use BuildError::*;
        matches!(
            self,
            NoFaces
                | AllLeftOut
                | FacesDown
                | AllUpright
                | AllImpassable
                | LooksZUp { .. }
                | TooSteep { .. }
                | NoHeadroom { .. }
                | RadiusTooLarge { .. }
        )
    }
}
