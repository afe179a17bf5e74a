//! Times navscope beside other libraries: in one run, in turns, on one thread.
//!
//! Each comparison is a module with a `compare` function that prints its tables.

mod builds;
mod city;
mod levels;
mod recast;
mod table;
mod turns;

use std::path::PathBuf;

use clap::Parser;

// Cargo reads .cargo/config.toml from the working folder, and without it Recast keeps its asserts.
const _: &str = env!("RECAST_VENDOR", "run cargo from inside benches/peers");

/// Times navscope beside Recast, and prints tables in Markdown.
#[derive(Parser)]
struct Arguments {
    /// A folder of more .obj levels. A name with `_zup` is read as Z-up, one with `_cm` as centimetres
    folder: Option<PathBuf>,
    /// How many times each contestant runs; its best time counts
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// The side of the generated city, in blocks of 50 m
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
    city_blocks: u16,
    /// Only the levels whose names hold this text
    #[arg(long, default_value = "", hide_default_value = true)]
    only: String,
}

fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    anyhow::ensure!(!cfg!(debug_assertions), "timings need `cargo run --release`");
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;

    let mut levels = levels::load(arguments.folder.as_deref(), arguments.city_blocks)?;
    levels.retain(|level| level.name.contains(&arguments.only));
    anyhow::ensure!(!levels.is_empty(), "no level's name holds {:?}", arguments.only);
    builds::compare(&levels, arguments.rounds)
}
