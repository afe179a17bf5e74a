//! The levels that comparisons run on.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Context;
use navscope::formats::{ReadOptions, UpAxis};
use navscope::scene::{self, Scene};
use navscope::{BuildSettings, Level};

/// Levels that were made for a person, who is smaller than RecastDemo's agent.
const FOR_A_PERSON: [&str; 7] =
    ["dive", "duplex", "dutility", "fortitude", "house", "pandora", "proto-level"];

pub struct NamedLevel {
    pub name: String,
    pub level: Level,
    pub settings: BuildSettings,
}

/// Those in `folders`, the built-in ones, and a generated city.
pub fn load(folders: &[PathBuf], city_blocks: u16) -> anyhow::Result<Vec<NamedLevel>> {
    let mut levels = load_folders(folders)?;
    levels.extend(load_folder(&built_in())?);
    let name = crate::city::name(city_blocks);
    levels.push(NamedLevel {
        name,
        level: crate::city::generate(city_blocks)?,
        settings: BuildSettings::default(),
    });
    Ok(levels)
}

pub fn built_in() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../meshes")
}

pub fn load_folders(folders: &[PathBuf]) -> anyhow::Result<Vec<NamedLevel>> {
    let each = folders.iter().map(|folder| load_folder(folder));
    Ok(each.collect::<anyhow::Result<Vec<_>>>()?.into_iter().flatten().collect())
}

pub fn load_folder(folder: &Path) -> anyhow::Result<Vec<NamedLevel>> {
    files(folder, &["obj", "glb", "gltf"])?.iter().map(|file| read(file)).collect()
}

/// Those in `folder` with one of the extensions, in order.
pub fn files(folder: &Path, extensions: &[&str]) -> anyhow::Result<Vec<PathBuf>> {
    let list = || folder.read_dir()?.map(|e| Ok(e?.path())).collect::<std::io::Result<Vec<_>>>();
    let mut files = list().with_context(|| folder.display().to_string())?;
    files.retain(|file| {
        let end = file.extension().unwrap_or_default();
        extensions.iter().any(|known| end.eq_ignore_ascii_case(known))
    });
    files.sort();
    Ok(files)
}

fn name(file: &Path) -> String {
    file.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// A file's name tells its up axis and its unit.
pub fn open(file: &Path) -> anyhow::Result<Scene> {
    let name = name(file);
    let mut options = ReadOptions::default();
    if name.contains("_zup") || name == "duplex" {
        options.up = UpAxis::Z;
    }
    if name.contains("_cm") {
        options.scale = 0.01;
    }
    if ["dutility", "fortitude", "pandora"].contains(&name.as_str()) {
        options.scale = 0.125;
    }
    // It is a model 6 m wide, with no room for the default agent.
    if name == "tower" {
        options.scale = 4.0;
    }
    let mut scene = scene::open(file, &options)?;
    for piece in &mut scene.pieces {
        // A ready-made navmesh that lies over a level is no part of it.
        if piece.has_part("navmesh") && piece.has_part("level") {
            Arc::make_mut(&mut piece.leave_out).insert("navmesh".to_owned());
        }
    }
    Ok(scene)
}

fn read(file: &Path) -> anyhow::Result<NamedLevel> {
    let piece = open(file)?.pieces.pop().context("the file is not a level")?;
    let (name, mut settings) = (name(file), BuildSettings::default());
    if FOR_A_PERSON.contains(&name.as_str()) {
        (settings.agent.radius, settings.agent.height, settings.agent.max_climb) = (0.3, 1.8, 0.5);
        (settings.cell_size, settings.cell_height) = (0.15, 0.1);
    }
    Ok(NamedLevel { name, level: Arc::unwrap_or_clone(piece.kept_level()), settings })
}
