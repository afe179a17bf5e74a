//! Times navscope beside other libraries: in one run, in turns, on one thread unless it says two.
//!
//! Each comparison is a module with a `compare` function that prints its tables. Those with a
//! target also put their figures in the summary.

mod builds;
mod city;
mod crowds;
mod detour;
mod exports;
mod growth;
mod heap;
mod level_file;
mod levels;
mod memory;
mod meshes;
mod obstacles;
mod pairs;
mod paths;
mod recast;
mod shortest;
mod solids;
mod stitches;
mod summary;
mod table;
mod terrain;
mod tile_cache;
mod turns;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

use self::summary::Summary;
use self::turns::Effort;

// Cargo reads .cargo/config.toml from the working folder, and without it Recast keeps its asserts.
const _: &str = env!("RECAST_VENDOR", "run cargo from inside benches/peers");

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Comparison {
    /// The voxel builder beside Recast
    Builds,
    /// Polygons, the walks that are found, their length, time and memory, beside Recast and Detour
    Meshes,
    /// A*, the shortest search and an unreachable goal beside Detour
    #[value(alias = "astar")]
    Paths,
    /// The shortest search beside the polyanya crate, on the file that --mesh names
    Shortest,
    /// The peak memory of a build beside Recast's
    Memory,
    /// Time and memory in the city, and in one of ten times its area
    Growth,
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

/// What runs when no comparison is named: those with a target, and growth.
const USUAL: [Comparison; 8] = [
    Comparison::Meshes,
    Comparison::Builds,
    Comparison::Paths,
    Comparison::Shortest,
    Comparison::Crowds,
    Comparison::Obstacles,
    Comparison::Memory,
    Comparison::Growth,
];

/// Times navscope beside Recast, Detour, DetourCrowd and the polyanya crate, and prints tables in Markdown.
#[derive(Parser)]
struct Arguments {
    /// Folders of more .obj, .glb or .gltf levels. A name with `_zup` is read as Z-up, one with `_cm` as centimetres
    folders: Vec<PathBuf>,
    /// The comparisons to run, split by commas [default: meshes, builds, paths, crowds, obstacles, memory, growth, and shortest with --mesh]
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
    /// Only writes the city to an .obj or a .glb file
    #[arg(long, value_name = "FILE")]
    write_city: Option<PathBuf>,
    /// The sizes of the crowds that are timed, split by commas
    #[arg(long, value_delimiter = ',', default_value = "25,1000,10000", value_parser = clap::value_parser!(u16).range(1..=16_000))]
    agents: Vec<u16>,
    /// How many trips are made, over all the levels
    #[arg(long, default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(1..))]
    trips: u32,
    /// Only the levels whose names hold this text
    #[arg(long, default_value = "", hide_default_value = true)]
    only: String,
    /// Also run what is slow: every tile size and round in the city, and DetourCrowd's 10,000
    #[arg(long)]
    thorough: bool,
}

fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    if let Some(file) = &arguments.write_city {
        return level_file::write(&city::generate(arguments.city_blocks)?, file);
    }
    if arguments.compare.contains(&Comparison::Exports) {
        anyhow::ensure!(arguments.compare.len() == 1, "`exports` runs alone");
        let folder = arguments.folders.first().cloned().unwrap_or_else(levels::built_in);
        return exports::compare(&folder, &arguments.only, arguments.pairs as usize);
    }
    anyhow::ensure!(!cfg!(debug_assertions), "timings need `cargo run --release`");
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;

    // What was measured before a failure is still worth having.
    let mut summary = Summary::default();
    let outcome = run(&arguments, &mut summary);
    summary.print();
    outcome
}

fn run(arguments: &Arguments, summary: &mut Summary) -> anyhow::Result<()> {
    let named = if arguments.compare.is_empty() { &USUAL[..] } else { &arguments.compare };
    let wanted = |comparison| named.contains(&comparison);
    let rounds = arguments.rounds;
    let effort =
        Effort { rounds, pairs: arguments.pairs as usize, is_thorough: arguments.thorough };
    let chosen = |mut levels: Vec<levels::NamedLevel>| {
        levels.retain(|level| level.name.contains(&arguments.only));
        anyhow::ensure!(!levels.is_empty(), "no level's name holds {:?}", arguments.only);
        Ok(levels)
    };
    let on_levels = [
        Comparison::Meshes,
        Comparison::Builds,
        Comparison::Paths,
        Comparison::Obstacles,
        Comparison::Memory,
    ];
    if on_levels.into_iter().any(wanted) {
        let levels = chosen(levels::load(&arguments.folders, arguments.city_blocks)?)?;
        if wanted(Comparison::Meshes) {
            meshes::compare(&levels, effort)?;
        }
        if wanted(Comparison::Builds) {
            builds::compare(&levels, effort, summary)?;
        }
        if wanted(Comparison::Paths) {
            paths::compare(&levels, effort, summary)?;
        }
        if wanted(Comparison::Obstacles) {
            obstacles::compare(&levels, rounds, summary)?;
        }
        if wanted(Comparison::Memory) {
            memory::compare(&levels, summary)?;
        }
    }
    if wanted(Comparison::Growth) {
        growth::compare(arguments.city_blocks, effort)?;
    }
    if wanted(Comparison::Crowds) {
        crowds::sizes::compare(&arguments.agents, effort, summary)?;
    }
    if wanted(Comparison::Jams) {
        crowds::jams::compare()?;
    }
    if wanted(Comparison::Trips) {
        let folder = arguments.folders.first().cloned().unwrap_or_else(levels::built_in);
        crowds::trips::compare(&chosen(levels::load_folder(&folder)?)?, arguments.trips as usize)?;
    }
    if wanted(Comparison::Stitches) {
        stitches::compare(rounds)?;
    }
    if wanted(Comparison::Terrain) {
        terrain::compare(rounds)?;
    }
    match &arguments.mesh {
        Some(file) if wanted(Comparison::Shortest) => shortest::compare(file, effort, summary),
        _ => Ok(()),
    }
}
