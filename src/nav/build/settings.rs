//! What a build is asked for.

use super::BuildError;
use crate::nav::Agent;

/// How a level becomes a navmesh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Builder {
    /// Rasterises the level, and traces what the agent can stand on.
    #[default]
    Voxel,
    /// Takes the level's faces as a ready-made navmesh, in one tile. It neither erodes nor filters,
    /// and of the settings uses only the agent's climb and height, to join steps.
    AsIs,
    /// For terrain. Samples the level's top at each cell corner, and keeps the cells that are flat
    /// enough.
    Grid,
    /// For terrain. Triangulates the outlines of the level's walkable top, and clips the triangles
    /// into tiles.
    Delaunay,
}

impl Builder {
    /// Every builder, the default first.
    pub const ALL: &[Self] = &[Self::Voxel, Self::AsIs, Self::Grid, Self::Delaunay];

    /// Its name in a scene and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Voxel => "voxel",
            Self::AsIs => "as-is",
            Self::Grid => "grid",
            Self::Delaunay => "delaunay",
        }
    }
}

/// Settings of a build. Start from the default and change fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BuildSettings {
    /// How the mesh is made; by default from voxels.
    pub builder: Builder,
    /// Who the mesh is for.
    pub agent: Agent,
    /// The side of a voxel column, in metres; by default 0.3. An opening must be up to three cells
    /// wider than the agent to be found, and a crack narrower than a cell is walked over.
    pub cell_size: f32,
    /// The vertical resolution, in metres; by default 0.2. The mesh follows uneven ground to about
    /// half of it. Steps, headroom and even floors are measured exactly, whatever its value.
    pub cell_height: f32,
    /// The side of a tile in cells, or 0 for a single tile; by default 128.
    pub tile_size: u32,
    /// Islands smaller than this are left out, in square metres; by default 1. They stay if
    /// there is nothing else.
    pub min_island_area: f32,
    /// Whether each voxel tile keeps its walkable heightfield, compressed, for
    /// [`Obstacles`](crate::obstacles::Obstacles) to build it again from; by default not.
    pub keep_heightfields: bool,
    /// Whether [`Builder::Grid`] merges cells into larger polygons; by default it does.
    pub merge_cells: bool,
}

impl Default for BuildSettings {
    fn default() -> Self {
        Self {
            builder: Builder::default(),
            agent: Agent::default(),
            cell_size: 0.3,
            cell_height: 0.2,
            tile_size: 128,
            min_island_area: 1.0,
            keep_heightfields: false,
            merge_cells: true,
        }
    }
}

impl BuildSettings {
    /// Checks each setting's range, as a build does first.
    pub fn validate(&self) -> Result<(), BuildError> {
        const POSITIVE: &str = "a number of metres above 0";
        const NOT_NEGATIVE: &str = "a number of metres, 0 or more";
        let Agent { radius, height, max_climb, max_slope } = self.agent;
        let area = self.min_island_area;
        let cell_fits = (1e-4..=1e4).contains(&self.cell_size);
        let checks = [
            ("agent radius", radius, radius >= 0.0, NOT_NEGATIVE),
            ("agent height", height, height >= 1e-4, "a number of metres, 0.0001 or more"),
            ("max climb", max_climb, max_climb >= 0.0, NOT_NEGATIVE),
            (
                "max slope",
                max_slope,
                (0.0..90.0).contains(&max_slope),
                "from 0 to below 90 degrees",
            ),
            ("cell size", self.cell_size, cell_fits, "a number of metres from 0.0001 up to 10,000"),
            ("cell height", self.cell_height, self.cell_height > 0.0, POSITIVE),
            ("min island area", area, area >= 0.0, "a number of square metres, 0 or more"),
        ];
        match checks.into_iter().find(|&(_, value, in_range, _)| !in_range || !value.is_finite()) {
            Some((name, value, _, allowed)) => Err(BuildError::BadSetting { name, value, allowed }),
            None => Ok(()),
        }
    }
}
