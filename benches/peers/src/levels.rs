//! The levels that comparisons run on.

use std::path::{Path, PathBuf};

use anyhow::Context;
use navscope::Level;
use navscope::formats::{self, Content, ReadOptions, UpAxis};

pub struct NamedLevel {
    pub name: String,
    pub level: Level,
}

/// Those in `folder`, the built-in ones, and a generated city.
pub fn load(folder: Option<&Path>, city_blocks: u16) -> anyhow::Result<Vec<NamedLevel>> {
    let mut levels = folder.map_or(Ok(Vec::new()), load_folder)?;
    levels.extend(load_folder(&built_in())?);
    let name = format!("city, {} m", f32::from(city_blocks) * crate::city::BLOCK);
    levels.push(NamedLevel { name, level: crate::city::generate(city_blocks)? });
    Ok(levels)
}

pub fn built_in() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../meshes")
}

pub fn load_folder(folder: &Path) -> anyhow::Result<Vec<NamedLevel>> {
    let files = obj_files(folder).with_context(|| folder.display().to_string())?;
    files.iter().map(|file| read(file)).collect()
}

fn obj_files(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut files =
        folder.read_dir()?.map(|e| Ok(e?.path())).collect::<std::io::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|end| end.eq_ignore_ascii_case("obj")));
    files.sort();
    Ok(files)
}

fn read(file: &Path) -> anyhow::Result<NamedLevel> {
    let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let mut options = ReadOptions::default();
    if name.contains("_zup") {
        options.up = UpAxis::Z;
    }
    if name.contains("_cm") {
        options.scale = 0.01;
    }
    match formats::open(file, &options)?.content {
        Content::Level(level) => Ok(NamedLevel { name, level }),
        _ => anyhow::bail!("{} is not a level", file.display()),
    }
}
