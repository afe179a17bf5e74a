//! The command line: a file for each command.

mod build;
mod check;
mod completions;
mod crowd;
mod detour;
mod filter;
mod flight;
mod info;
mod load;
mod options;
mod output;
mod parts;
mod path;
mod render;
mod status;
mod stitch;
mod summary;
mod trace;
mod why;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::app;
use options::BuildOptions;
use output::Output;

/// A sandbox and visual debugger for navigation meshes. Units are metres and degrees; Y is up.
///
/// Without a command, opens the window.
#[derive(Parser)]
#[command(version, override_usage = "navscope [OPTIONS] [FILE]\n       navscope <COMMAND> ...")]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// A level (.obj, .glb, .gltf, .mesh, .png), a scene (.toml, .gset) or a saved navmesh (.navmesh, .bin) to show [default: a built-in level]
    file: Option<PathBuf>,
    /// Print a command's answer as JSON, one object a line
    #[arg(long, global = true)]
    json: bool,
    #[command(flatten)]
    options: BuildOptions,
}

#[derive(Subcommand)]
enum Command {
    /// Say what a file holds, without building
    Info(info::Info),
    /// Build the navmesh of a level or a scene, and save it if asked
    Build(build::Build),
    /// Find a path between two points, or one for each row of a file
    Path(path::FindPath),
    /// Say why a spot is not walkable, or why two points have no path
    Why(why::Why),
    /// Run a scene's checks or RecastDemo's test cases, and exit with 1 if any fails
    Check(check::RunChecks),
    /// Simulate a scene's agents, or one for each row of a file
    Crowd(crowd::RunCrowd),
    /// Join a scene's pieces, and list the seams, the stitches and what stayed apart
    Stitch(stitch::Stitch),
    /// Draw the level and its navmesh to a picture, with no display
    Render(render::Render),
    /// Print a script that makes a shell complete navscope's commands and options
    Completions(completions::Completions),
}

/// A mistake in the arguments that clap cannot see. It exits with status 2, as clap's own do.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct BadUsage(String);

pub fn run() -> ExitCode {
    let Err(error) = Arguments::parse().run() else { return ExitCode::SUCCESS };
    if error.downcast_ref::<io::Error>().is_some_and(|e| e.kind() == io::ErrorKind::BrokenPipe) {
        // The reader, such as `head`, has all that it wants.
        return ExitCode::SUCCESS;
    }
    output::tell("error", format_args!("{error:#}"));
    ExitCode::from(if error.is::<BadUsage>() { 2 } else { 1 })
}

impl Arguments {
    fn run(self) -> anyhow::Result<()> {
        let Some(command) = self.command else { return open_window(self.file, self.options) };
        if self.file.is_some() || self.options != BuildOptions::default() {
            let cure = "put the command first, as in `navscope build FILE --cell-size 0.2`";
            return Err(BadUsage(cure.to_owned()).into());
        }
        let output = Output { json: self.json };
        match command {
            Command::Info(info) => info.run(output),
            Command::Build(build) => build.run(output),
            Command::Path(path) => path.run(output),
            Command::Why(why) => why.run(output),
            Command::Check(check) => check.run(output),
            Command::Crowd(crowd) => crowd.run(output),
            Command::Stitch(stitch) => stitch.run(output),
            Command::Render(render) => render.run(output),
            Command::Completions(completions) => completions.run(),
        }
    }
}

fn open_window(file: Option<PathBuf>, options: BuildOptions) -> anyhow::Result<()> {
    options.prepare()?;
    let read = options.read_options();
    let level = options.file_options.level.clone();
    if level.is_some() && !file.as_deref().is_some_and(navscope::scene::is_navmesh_file) {
        return Err(load::needless_level().into());
    }
    if options.file_options.leaves_out() {
        // A slip in a name is told where it was typed, before there is a window.
        let scene = match level.as_ref().or(file.as_ref()) {
            Some(file) => navscope::scene::open(file, &read)?,
            None => crate::builtin::LEVELS[0].open(&read)?.into(),
        };
        options.file_options.check_names(&scene.pieces)?;
    }
    let overrides = Box::new(move |settings: &mut _, pieces: &mut [_]| {
        options.override_settings(settings, pieces)
    });
    app::run(app::Launch { file, level, read, overrides: Some(overrides) })
}
