//! The options that commands share.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Context;
use clap::{Args, ValueEnum};
use navscope::BuildSettings;
use navscope::formats::{ReadOptions, UpAxis};
use navscope::glam::Vec3;
use navscope::scene;
use navscope::stitch::Piece;

use super::BadUsage;

/// Far more than any machine has cores; it turns a slip of the finger into a usage error.
const MAX_THREADS: i64 = 1024;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Builder {
    /// For any level: find the exact lines where walking ends, on every storey
    Voxel,
    /// Take the faces as a ready-made navmesh: weld and merge them, and neither erode nor filter
    AsIs,
    /// For terrain: see only the top, and thin out heights that are finer than the cells
    Grid,
    /// For terrain: see only the top, and keep its triangles as heights
    Delaunay,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Up {
    Y,
    Z,
}

// Each option is an `Option` so that one that was typed can be told from its default.
#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Reading")]
pub struct FileOptions {
    /// The axis that points up in the file [default: y]
    #[arg(long, ignore_case = true)]
    up: Option<Up>,
    /// Metres to one of the file's units, such as 0.01 for centimetres [default: 1]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true, value_parser = scale)]
    scale: Option<f32>,
    /// Turn every face over, for a level that is inside out
    #[arg(long)]
    flip: bool,
    /// From one pixel of a height map to the next [default: 1]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, value_parser = scale)]
    pixel_size: Option<f32>,
    /// The height of white in a height map, where black is 0 [default: 25.5]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, value_parser = scale)]
    white_height: Option<f32>,
    /// An object or group to leave out of the level; give it once for each. `info` lists the names
    #[arg(long, value_name = "NAME")]
    leave_out: Vec<String>,
    /// The level under a saved navmesh (.navmesh, .bin); for `check`, also what test cases run on
    #[arg(long, value_name = "FILE")]
    pub level: Option<PathBuf>,
}

pub fn point(text: &str) -> Result<Vec3, &'static str> {
    let numbers: Result<Vec<f32>, _> = text.split(',').map(|word| word.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[x, y, z]) if Vec3::new(x, y, z).is_finite() => Ok(Vec3::new(x, y, z)),
        _ => Err("a point is three finite numbers with commas between, such as -3,0,2.5"),
    }
}

fn scale(text: &str) -> Result<f32, &'static str> {
    let scale = text.parse().ok().filter(|&scale: &f32| scale > 0.0 && scale.is_finite());
    scale.ok_or("it must be a number above 0")
}

impl FileOptions {
    pub fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        self.lay_over(&mut options);
        options
    }

    /// Changes those of a file's own options that were typed.
    pub fn lay_over(&self, options: &mut ReadOptions) {
        if let Some(up) = self.up {
            options.up = if up == Up::Z { UpAxis::Z } else { UpAxis::Y };
        }
        options.scale = self.scale.unwrap_or(options.scale);
        options.flip |= self.flip;
        (options.pixel_size, options.white_height) = (self.pixel_size, self.white_height);
    }

    pub fn leaves_out(&self) -> bool {
        !self.leave_out.is_empty()
    }

    /// Refuses a name that none of the pieces has. A saved navmesh has no pieces, and ignores them.
    pub fn check_names(&self, pieces: &[Piece]) -> anyhow::Result<()> {
        let mut names = self.leave_out.iter().filter(|_| !pieces.is_empty());
        names.try_for_each(|name| scene::check_part(pieces, name)).context("--leave-out")
    }

    /// Out of each piece that has the name, besides what its scene leaves out.
    pub fn leave_out(&self, pieces: &mut [Piece]) {
        for piece in pieces {
            let names: Vec<_> = self.leave_out.iter().filter(|name| piece.has_part(name)).collect();
            Arc::make_mut(&mut piece.leave_out).extend(names.into_iter().cloned());
        }
    }

    /// The names of those that were typed.
    pub fn given(&self) -> Vec<&'static str> {
        names_of_given([
            ("--up", self.up.is_some()),
            ("--scale", self.scale.is_some()),
            ("--flip", self.flip),
            ("--pixel-size", self.pixel_size.is_some()),
            ("--white-height", self.white_height.is_some()),
            ("--leave-out", self.leaves_out()),
        ])
    }
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Building")]
pub struct BuildOptions {
    /// How the navmesh of every piece is made [default: voxel; as-is for a .mesh]
    #[arg(long)]
    builder: Option<Builder>,
    #[arg(long, value_name = "METRES", allow_negative_numbers = true)]
    #[arg(help = help("The side of a voxel column", |default| default.cell_size))]
    cell_size: Option<f32>,
    #[arg(long, value_name = "METRES", allow_negative_numbers = true)]
    #[arg(help = help("The vertical resolution", |default| default.cell_height))]
    cell_height: Option<f32>,
    #[arg(long, value_name = "METRES", allow_negative_numbers = true)]
    #[arg(help = help("The distance kept from walls and ledges", |default| default.agent.radius))]
    agent_radius: Option<f32>,
    #[arg(long, value_name = "METRES", allow_negative_numbers = true)]
    #[arg(help = help("The headroom needed", |default| default.agent.height))]
    agent_height: Option<f32>,
    #[arg(long, value_name = "METRES", allow_negative_numbers = true)]
    #[arg(help = help("The highest step taken", |default| default.agent.max_climb))]
    max_climb: Option<f32>,
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    #[arg(help = help("The steepest ground walked on", |default| default.agent.max_slope))]
    max_slope: Option<f32>,
    #[arg(long, value_name = "CELLS", allow_negative_numbers = true)]
    #[arg(help = help("The side of a tile, or 0 for one tile", |default| default.tile_size))]
    tile_size: Option<u32>,
    #[arg(long, value_name = "SQUARE_METRES", allow_negative_numbers = true)]
    #[arg(help = help("Smaller islands are left out", |default| default.min_island_area))]
    min_island_area: Option<f32>,
    #[arg(long, value_name = "BOOL", ignore_case = true)]
    #[arg(help = help("Whether the grid builder merges cells", |default| default.merge_cells))]
    merge_cells: Option<bool>,
    /// Narrower cracks, and gaps in slats and grates, are floor [default: the cell size]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true)]
    crack_width: Option<f32>,
    /// How much ground an outline may give up to save polygons [default: 0.65 radii]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true)]
    outline_tolerance: Option<f32>,
    /// How many threads work; the result is the same on any number [default: all cores]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
    #[command(flatten)]
    pub file_options: FileOptions,
}

fn help<T: std::fmt::Display>(meaning: &str, setting: fn(BuildSettings) -> T) -> String {
    format!("{meaning} [default: {}]", setting(BuildSettings::default()))
}

impl BuildOptions {
    pub fn read_options(&self) -> ReadOptions {
        self.file_options.read_options()
    }

    /// Changes the settings whose options were typed.
    pub fn override_settings(&self, settings: &mut BuildSettings, pieces: &mut [Piece]) {
        self.file_options.leave_out(pieces);
        for piece in pieces {
            piece.builder = match self.builder {
                Some(Builder::Voxel) => navscope::Builder::Voxel,
                Some(Builder::AsIs) => navscope::Builder::AsIs,
                Some(Builder::Grid) => navscope::Builder::Grid,
                Some(Builder::Delaunay) => navscope::Builder::Delaunay,
                None => piece.builder,
            };
        }
        for (setting, option) in [
            (&mut settings.cell_size, self.cell_size),
            (&mut settings.cell_height, self.cell_height),
            (&mut settings.agent.radius, self.agent_radius),
            (&mut settings.agent.height, self.agent_height),
            (&mut settings.agent.max_climb, self.max_climb),
            (&mut settings.agent.max_slope, self.max_slope),
            (&mut settings.min_island_area, self.min_island_area),
        ] {
            *setting = option.unwrap_or(*setting);
        }
        settings.tile_size = self.tile_size.unwrap_or(settings.tile_size);
        settings.crack_width = self.crack_width.or(settings.crack_width);
        settings.outline_tolerance = self.outline_tolerance.or(settings.outline_tolerance);
        settings.merge_cells = self.merge_cells.unwrap_or(settings.merge_cells);
    }

    /// The names of those that were typed and shape the build.
    pub fn given(&self) -> Vec<&'static str> {
        names_of_given([
            ("--builder", self.builder.is_some()),
            ("--cell-size", self.cell_size.is_some()),
            ("--cell-height", self.cell_height.is_some()),
            ("--agent-radius", self.agent_radius.is_some()),
            ("--agent-height", self.agent_height.is_some()),
            ("--max-climb", self.max_climb.is_some()),
            ("--max-slope", self.max_slope.is_some()),
            ("--tile-size", self.tile_size.is_some()),
            ("--min-island-area", self.min_island_area.is_some()),
            ("--merge-cells", self.merge_cells.is_some()),
            ("--crack-width", self.crack_width.is_some()),
            ("--outline-tolerance", self.outline_tolerance.is_some()),
        ])
    }

    /// Checks the settings and starts the threads. Call it once, before any build.
    pub fn prepare(&self) -> anyhow::Result<()> {
        let mut settings = BuildSettings::default();
        self.override_settings(&mut settings, &mut []);
        settings.validate().map_err(|error| BadUsage(error.to_string()))?;
        let Some(threads) = self.threads else { return Ok(()) };
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()
            .with_context(|| format!("cannot start {threads} threads; ask for fewer"))
    }
}

fn names_of_given<const N: usize>(options: [(&'static str, bool); N]) -> Vec<&'static str> {
    options.into_iter().filter_map(|(name, is_given)| is_given.then_some(name)).collect()
}
