//! From the text of a scene file to a [`Scene`]. Every fault is told with its line.

mod crowd;
mod fault;
mod file;
mod markup;
mod obstacles;
mod pieces;
mod questions;
mod settings;
mod values;

use std::path::Path;

pub(super) use obstacles::base_and_size;

use super::Scene;
use crate::formats::{self, FileError, ReadOptions, text};
use fault::Fault;
use file::{File, parse};

pub(super) fn scene(
    path: &Path,
    change: impl FnOnce(&mut ReadOptions),
) -> Result<Scene, FileError> {
    let bytes = formats::read(path)?;
    let decoded = text::decode(&bytes).map_err(|problem| problem.in_file(path))?;
    let source = with_plain_line_ends(&decoded);
    let folder = path.parent().unwrap_or(Path::new(""));
    let read = |file: File| {
        let mut read_options = file.import.read()?;
        change(&mut read_options);
        Ok(Scene { read_options, ..assemble(file, folder, &read_options)? })
    };
    let scene = parse(&source).and_then(read);
    let mut scene = scene.map_err(|fault| fault.with_line(&source).in_file(path))?;
    scene.origins.bytes = Some(bytes.into());
    Ok(scene)
}

/// TOML knows fewer line ends than editors write.
pub(super) fn with_plain_line_ends(text: &str) -> String {
    text::lines(text).map(|(_, line)| line).collect::<Vec<_>>().join("\n")
}

/// Finds the faults that show without opening another file.
pub(super) fn check(source: &str) -> Result<(), String> {
    let check = |file: File| file.import.read().and_then(|_| furnish(Scene::empty(), &file));
    parse(source).and_then(check).map(drop).map_err(|fault| fault.cause)
}

fn assemble(file: File, folder: &Path, options: &ReadOptions) -> Result<Scene, Fault> {
    let pieces = match &file.navmesh {
        Some(name) => pieces::with_saved_mesh(name, &file.piece, folder, options)?,
        None => pieces::scene(&file.piece, folder, options)?,
    };
    let mut scene = furnish(pieces, &file)?;
    if scene.saved_mesh.is_some() && scene.pieces.is_empty() && scene.stitch.max_length > 0.0 {
        let message = "ignoring `max_length`: a saved navmesh has no walls to test stitches \
                       against; name its level to stitch it";
        scene.warnings.push(crate::Warning::new(message, None));
    }
    if file.navmesh_links == Some(false) {
        scene.take_links();
    }
    obstacles::add(&mut scene, &file.obstacle, folder, options)?;
    scene.probes = file.probe.into_iter().map(Into::into).collect();
    Ok(scene)
}

/// Adds what the tables that name no file say.
fn furnish(bare: Scene, file: &File) -> Result<Scene, Fault> {
    let settings = settings::build(&file.agent, &file.build)?;
    let (stitch, flight) = (file.stitch.read()?, file.flight.read()?);
    let mut scene = Scene { settings, stitch, flight, filter: file.filter.read()?, ..bare };
    scene.markup.links = file.link.iter().map(markup::link).collect();
    for table in &file.area {
        markup::add_area(&mut scene, table)?;
    }
    scene.checks = file.check.iter().map(|table| table.read()).collect::<Result<_, _>>()?;
    scene.toggles = file.toggle.iter().map(|table| table.read()).collect::<Result<_, _>>()?;
    if let Some(table) = &file.crowd {
        scene.crowd = table.read()?;
    }
    Ok(scene)
}
