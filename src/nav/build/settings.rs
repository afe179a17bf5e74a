//! What a build is asked for.

use super::BuildError;
use crate::nav::Agent;

/// How a level becomes a navmesh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Builder {
    /// For any level. It finds the exact lines where walking ends, on every storey. It has the name
    /// of the kind of builder that it stands in for, and makes no voxels.
    #[default]
    Voxel,
    /// Takes the level's faces as a ready-made navmesh, in one tile. It neither erodes nor filters,
    /// and of the settings uses only the agent's climb and height, to join steps.
    AsIs,
    /// For terrain. It sees only the level's top, and thins out heights that are finer than the cells.
    Grid,
    /// For terrain. It sees only the level's top, and keeps its triangles as heights.
    Delaunay,
}

impl Builder {
    /// Whether it sees only a level's top, and heeds impassable marks.
    pub(crate) fn is_terrain(self) -> bool {
        matches!(self, Self::Grid | Self::Delaunay)
    }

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
    /// How the mesh is made; by default with [`Builder::Voxel`].
    pub builder: Builder,
    /// Who the mesh is for.
    pub agent: Agent,
    /// The unit of the tile size, and the distance between samples of uneven ground, in metres; by
    /// default 0.3. It plays no part in what the agent fits through.
    pub cell_size: f32,
    /// The mesh follows uneven ground to about half of this, in metres; by default 0.2. Steps,
    /// headroom and even floors are measured exactly, whatever its value.
    pub cell_height: f32,
    /// Cracks, and the gaps in slats and grates, that are narrower than this are floor, in metres.
    /// By default it is the cell size.
    pub crack_width: Option<f32>,
    /// How much ground an outline may give up to save polygons, in metres. It never shuts a
    /// passage. By default it is 0.65 of the agent's radius, and at least 1 cm.
    pub outline_tolerance: Option<f32>,
    /// The side of a tile in cells, or 0 for a single tile; by default 128.
    pub tile_size: u32,
    /// Islands smaller than this are left out, in square metres; by default 1. They stay if
    /// there is nothing else.
    pub min_island_area: f32,
    /// Whether each tile keeps its exact outlines and its ground, for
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
            crack_width: None,
            outline_tolerance: None,
            tile_size: 128,
            min_island_area: 1.0,
            keep_heightfields: false,
            merge_cells: true,
        }
    }
}

impl BuildSettings {
    /// [`Self::crack_width`](#structfield.crack_width), or its default.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn crack_width(&self) -> f32 {
        self.crack_width.unwrap_or(self.cell_size)
    }

    /// [`Self::outline_tolerance`](#structfield.outline_tolerance), or its default.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn outline_tolerance(&self) -> f32 {
        self.outline_tolerance.unwrap_or((0.65 * self.agent.radius).max(0.01))
    }

    /// Checks each setting's range, as a build does first.
    pub fn validate(&self) -> Result<(), BuildError> {
        const POSITIVE: &str = "a number of metres above 0";
        const NOT_NEGATIVE: &str = "a number of metres, 0 or more";
        const UP_TO_10_KM: &str = "a number of metres from 0 up to 10,000";
        let Agent { radius, height, max_climb, max_slope } = self.agent;
        let area = self.min_island_area;
        let cell_fits = (1e-4..=1e4).contains(&self.cell_size);
        let (crack, tolerance) = (self.crack_width(), self.outline_tolerance.unwrap_or(0.0));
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
            ("crack width", crack, (0.0..=1e4).contains(&crack), UP_TO_10_KM),
            ("outline tolerance", tolerance, (0.0..=1e4).contains(&tolerance), UP_TO_10_KM),
            ("min island area", area, area >= 0.0, "a number of square metres, 0 or more"),
        ];
        match checks.into_iter().find(|&(_, value, in_range, _)| !in_range || !value.is_finite()) {
            Some((name, value, _, allowed)) => Err(BuildError::BadSetting { name, value, allowed }),
            None => Ok(()),
        }
    }
}
