//! An example's files, on disk for as long as it takes to read them as any other scene.

use std::path::PathBuf;
use std::{env, fs, io};

use anyhow::{Context, Result};
use navscope::scene::full_path;
use tempfile::TempDir;

use super::Layout;
use crate::builtin;

pub struct Unpacked(TempDir);

impl Unpacked {
    pub fn new(scene: &str) -> Result<Self> {
        Self::write(scene).with_context(|| {
            let folder = env::temp_dir();
            format!("the example could not be unpacked; make room in {}", folder.display())
        })
    }

    fn write(scene: &str) -> io::Result<Self> {
        let unpacked = Self(TempDir::with_prefix("navscope-")?);
        fs::write(unpacked.scene_file(), scene)?;
        for (name, bytes) in builtin::FILES.iter().filter(|file| scene.contains(file.0)) {
            let file = unpacked.0.path().join(name);
            file.parent().map_or(Ok(()), fs::create_dir_all)?;
            fs::write(file, bytes)?;
        }
        Ok(unpacked)
    }

    pub fn scene_file(&self) -> PathBuf {
        self.0.path().join("example.toml")
    }

    /// So that a save copies them from the binary.
    pub fn name_as_built_in(&self, layout: &mut Layout) {
        for (name, _) in builtin::FILES {
            let file = full_path(&self.0.path().join(name));
            let models = layout.models.iter_mut().filter(|model| full_path(&model.file) == file);
            models.for_each(|model| model.file = name.into());
        }
    }
}
