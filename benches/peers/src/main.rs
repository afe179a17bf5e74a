//! Times navscope beside other libraries: in one run, in turns, on one thread.
//!
//! Each comparison is a module with a `compare` function that prints its tables.

mod astar;
mod builds;
mod city;
mod crowds;
mod detour;
mod exports;
mod levels;
mod obstacles;
mod pairs;
mod recast;
mod shortest;
mod solids;
mod stitches;
mod table;
mod terrain;
mod tile_cache;
mod turns;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

// Cargo reads .cargo/config.toml from the working folder, and without it Recast keeps its asserts.
const _: &str = env!("RECAST_VENDOR", "run cargo from inside benches/peers");

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Comparison {
    /// The voxel builder beside Recast
    Builds,
    /// A* beside Detour
    Astar,
    /// The shortest search beside the polyanya crate, on the file that --mesh names
    Shortest,
    /// Crowds of 25, 1,000 and 10,000 beside DetourCrowd
    Crowds,
    /// Each way of avoiding, and DetourCrowd, in a circle, a corridor and two doors
    Jams,
    /// How many seeded trips arrive, on the levels of the folder or else the built-in ones
    Trips,
    /// The stitcher's three methods, from 1,000 to 100,000 nodes
    Stitches,
    /// The grid and Delaunay builders beside the voxel builder
    Terrain,
    /// Tiles rebuilt around an obstacle beside DetourTileCache, the cache's size, and hulls
    Obstacles,
    /// Whether Detour reaches what navscope does on its exports. It runs only when named, and alone
    Exports,
}

/// Times navscope beside Recast, Detour, DetourCrowd and the polyanya crate, and prints tables in Markdown.
#[derive(Parser)]
struct Arguments {
    /// A folder of more .obj, .glb or .gltf levels. A name with `_zup` is read as Z-up, one with `_cm` as centimetres
    folder: Option<PathBuf>,
    /// The comparisons to run, split by commas [default: all, but shortest only with --mesh]
    #[arg(long, value_delimiter = ',')]
    compare: Vec<Comparison>,
    /// A Polyanya .mesh of version 2
    #[arg(long, required_if_eq("compare", "shortest"))]
    mesh: Option<PathBuf>,
    /// How many paths are timed on each mesh
    #[arg(long, default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    pairs: u32,
    /// How many times each contestant runs; its best time counts
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// The side of the generated city, in blocks of 50 m
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
    city_blocks: u16,
    /// The sizes of the crowds that are timed, split by commas
    #[arg(long, value_delimiter = ',', default_value = "25,1000,10000", value_parser = clap::value_parser!(u16).range(1..=16_000))]
    agents: Vec<u16>,
    /// How many trips are made, over all the levels
    #[arg(long, default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(1..))]
    trips: u32,
    /// Only the levels whose names hold this text
    #[arg(long, default_value = "", hide_default_value = true)]
    only: String,
}

fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    if arguments.compare.contains(&Comparison::Exports) {
        anyhow::ensure!(arguments.compare.len() == 1, "`exports` runs alone");
        let folder = arguments.folder.unwrap_or_else(levels::built_in);
        return exports::compare(&folder, &arguments.only, arguments.pairs as usize);
    }
    anyhow::ensure!(!cfg!(debug_assertions), "timings need `cargo run --release`");
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;

    let wanted =
        |comparison| arguments.compare.is_empty() || arguments.compare.contains(&comparison);
    let (pairs, rounds) = (arguments.pairs as usize, arguments.rounds);
    let chosen = |mut levels: Vec<levels::NamedLevel>| {
        levels.retain(|level| level.name.contains(&arguments.only));
        anyhow::ensure!(!levels.is_empty(), "no level's name holds {:?}", arguments.only);
        Ok(levels)
    };
    if [Comparison::Builds, Comparison::Astar, Comparison::Obstacles].into_iter().any(wanted) {
        let levels = chosen(levels::load(arguments.folder.as_deref(), arguments.city_blocks)?)?;
        if wanted(Comparison::Builds) {
            builds::compare(&levels, rounds)?;
        }
        if wanted(Comparison::Astar) {
            astar::compare(&levels, pairs, rounds)?;
        }
        if wanted(Comparison::Obstacles) {
            obstacles::compare(&levels, rounds)?;
        }
    }
    if wanted(Comparison::Crowds) {
        crowds::sizes::compare(&arguments.agents, rounds)?;
    }
    if wanted(Comparison::Jams) {
        crowds::jams::compare()?;
    }
    if wanted(Comparison::Trips) {
        let folder = arguments.folder.clone().unwrap_or_else(levels::built_in);
        crowds::trips::compare(&chosen(levels::load_folder(&folder)?)?, arguments.trips as usize)?;
    }
    if wanted(Comparison::Stitches) {
        stitches::compare(rounds)?;
    }
    if wanted(Comparison::Terrain) {
        terrain::compare(rounds)?;
    }
    match &arguments.mesh {
        Some(file) if wanted(Comparison::Shortest) => shortest::compare(file, pairs, rounds),
        _ => Ok(()),
    }
}
