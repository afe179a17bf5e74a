//! Detour's sets on the command line: how one is written, and what one holds.

use std::path::Path;
use std::{fmt, fs};

use anyhow::Context;
use clap::ValueEnum;
use navscope::formats::detour::{self, ExportOptions, References};
use navscope::formats::{self, FileError};
use navscope::{NavMesh, Warning};
use serde::Serialize;

use super::BadUsage;
use super::output::row;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Bits {
    /// For stock Detour and RecastDemo
    #[value(name = "32")]
    Narrow,
    /// For Detour with DT_POLYREF64
    #[value(name = "64")]
    Wide,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Writing a Detour set")]
pub struct SetOptions {
    /// The side of Detour's tiles, 1 or more [default: as few tiles as hold the mesh]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true)]
    bin_tile_size: Option<f32>,
    /// The width of its polygon references [default: 32]
    #[arg(long, value_name = "BITS")]
    bin_refs: Option<Bits>,
}

impl SetOptions {
    pub fn check(&self, out: Option<&Path>) -> Result<(), BadUsage> {
        let is_given = self.bin_tile_size.is_some() || self.bin_refs.is_some();
        let cure = if is_given && !out.is_some_and(detour::is_set) {
            "--bin-tile-size and --bin-refs need -o OUT.bin"
        } else if self.bin_tile_size.is_some_and(|size| !(size >= 1.0 && size.is_finite())) {
            "--bin-tile-size must be a number of metres, 1 or more"
        } else {
            return Ok(());
        };
        Err(BadUsage(cure.to_owned()))
    }

    /// Saves in any format; the options count for a set.
    pub fn save(&self, mesh: &NavMesh, out: &Path) -> Result<Vec<Warning>, FileError> {
        if !detour::is_set(out) {
            return formats::save(mesh, out);
        }
        let mut options = ExportOptions::default();
        options.tile_size = self.bin_tile_size;
        if self.bin_refs == Some(Bits::Wide) {
            options.references = References::Bits64;
        }
        detour::save(mesh, out, &options)
    }
}

#[derive(Serialize)]
pub struct SetSummary {
    reference_bits: u8,
    tile_size: [f32; 2],
    tiles: usize,
    polygons: usize,
    pub vertices: usize,
    pub detail_triangles: usize,
    border_edges: usize,
    unjoined_border_edges: usize,
    links: usize,
}

impl SetSummary {
    /// `None` unless the file is a set.
    pub fn of(file: &Path) -> anyhow::Result<Option<Self>> {
        if !detour::is_set(file) {
            return Ok(None);
        }
        let read = || anyhow::Ok(detour::decode(&fs::read(file)?)?.summary);
        let set = read().with_context(|| file.display().to_string())?;
        Ok(Some(Self {
            reference_bits: if set.references == References::Bits64 { 64 } else { 32 },
            tile_size: set.tile_size,
            tiles: set.tiles,
            polygons: set.polygons,
            vertices: set.vertices,
            detail_triangles: set.detail_triangles,
            border_edges: set.border_edges,
            unjoined_border_edges: set.unjoined_border_edges,
            links: set.links,
        }))
    }
}

impl fmt::Display for SetSummary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { tiles, tile_size: [x, z], border_edges, unjoined_border_edges, .. } = self;
        row(formatter, "Detour set", format_args!("{}-bit references", self.reference_bits))?;
        row(formatter, "  tiles", format_args!("{tiles}, of {x:.1} by {z:.1} m"))?;
        row(formatter, "  polygons", self.polygons)?;
        row(formatter, "  vertices", self.vertices)?;
        row(formatter, "  detail triangles", self.detail_triangles)?;
        let borders = format!("{border_edges}, of which {unjoined_border_edges} join nothing");
        row(formatter, "  border edges", borders)?;
        row(formatter, "  links", self.links)
    }
}
