//! Saving the work as a scene file.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use navscope::formats::{ReadOptions, write_atomically};
use navscope::scene::{self, Probe, full_path};

use super::opening::Occasion;
use super::setup::Setup;
use super::{Layout, Source, Task, Work};
use crate::builtin::{self, BuiltinLevel};

impl Work {
    /// The open file, if it is one that can be saved to.
    pub fn scene_file(&self) -> Option<&Path> {
        self.document.as_ref()?.source.path().filter(|path| scene::is_scene_file(path))
    }

    /// The open scene, or else a free name beside the open level.
    pub fn name_to_save_as(&self) -> Option<PathBuf> {
        let source = &self.document.as_ref()?.source;
        let beside = source.path().map_or(source.name().to_lowercase().into(), Path::to_owned);
        let free = || free_name(&full_path(&beside).with_extension("toml"), |_| false);
        Some(self.scene_file().map_or_else(free, Path::to_owned))
    }

    /// To the open scene, unless that would write over a change that the window has not taken in.
    /// Returns whether it was saved.
    pub fn save(&mut self, probes: Vec<Probe>) -> bool {
        let Some((open, path)) = self.document.as_ref().zip(self.scene_file()) else {
            return false;
        };
        if !open.scene.has_changed_at(path) {
            return self.save_as(path.to_owned(), probes);
        }
        let refusal = anyhow::anyhow!(
            "{}: it has changed on disk, and that change has not been read; save again once it \
             has been, or use Save as to replace the file or to write another",
            path.display()
        );
        self.accept::<()>(Task::Save, Err(refusal));
        false
    }

    /// That file is then the open one. A failure changes nothing.
    pub fn save_as(&mut self, path: PathBuf, probes: Vec<Probe>) -> bool {
        self.note_edits(false);
        let result = self.write(full_path(&path), probes);
        self.accept(Task::Save, result).is_some()
    }

    fn write(&mut self, path: PathBuf, probes: Vec<Probe>) -> Result<()> {
        ensure!(scene::is_scene_file(&path), "{}: a scene's name ends in .toml", path.display());
        let setup = self.setup();
        let open = self.document.as_mut().context("nothing is open")?;
        let (mut scene, mut layout) = (open.scene.clone(), self.layout.clone());
        let copy = copy_builtin_level(&mut layout, &path)?;
        setup.put_in(&mut scene);
        layout.put_in(&mut scene);
        scene.probes = probes;
        if let Err(error) = scene.save(&path) {
            // Nothing names the copy, so it is litter; if it cannot be removed, it does no harm.
            copy.iter().filter(|copy| copy.is_new).for_each(|copy| _ = fs::remove_file(&copy.file));
            return Err(error.into());
        }

        let mut own = ReadOptions::default();
        (own.up, own.scale) = (open.read.up, open.read.scale);
        (open.source, open.filed) =
            (Source::File(path.clone()), Setup::of_scene(&scene, &layout, own));
        (open.scene, open.layout, self.layout) = (scene, layout.clone(), layout);
        for step in self.history.steps_mut() {
            follow_save(step, copy.as_ref(), open.read);
        }
        self.history.saved = self.setup();
        self.note_edits(false);
        self.problem.take_if(|problem| matches!(problem.task, Task::Merge | Task::Reload));
        self.note_as_recent();
        self.watch_files(false);
        self.watcher.accept(|file| file == path || copy.iter().any(|copy| copy.file == file));
        // What is being read is the file as it was before.
        if self.opener.is_busy() && self.reading.0 != Occasion::Opened {
            self.read_open_file(self.reading.0);
        }
        Ok(())
    }
}

/// A built-in level that has been put in a file, for a scene to name.
struct LevelCopy {
    name: &'static str,
    file: PathBuf,
    is_new: bool,
}

fn copy_builtin_level(layout: &mut Layout, scene: &Path) -> Result<Option<LevelCopy>> {
    let Layout { models, pieces, .. } = layout;
    for model in models.iter_mut().filter(|model| pieces.iter().any(|piece| model.is_of(piece))) {
        let is_it = |level: &&BuiltinLevel| model.file == Path::new(level.name);
        let Some(&BuiltinLevel { name, obj, .. }) = builtin::LEVELS.iter().find(is_it) else {
            continue;
        };
        let wanted = scene.with_file_name(name.to_lowercase()).with_extension("obj");
        let file = free_name(&wanted, |taken| fs::read(taken).is_ok_and(|bytes| bytes == obj));
        let is_new = !file.exists();
        if is_new {
            write_atomically(&file, obj)?;
        }
        model.file.clone_from(&file);
        return Ok(Some(LevelCopy { name, file, is_new }));
    }
    Ok(None)
}

/// `wanted`, or that with a number, such that no file has the name but one that `will_do`.
fn free_name(wanted: &Path, will_do: impl Fn(&Path) -> bool) -> PathBuf {
    let [stem, end] = [wanted.file_stem(), wanted.extension()].map(Option::unwrap_or_default);
    let (mut path, mut number) = (wanted.to_owned(), 1);
    while path.symlink_metadata().is_ok() && !will_do(&path) {
        number += 1;
        path.set_file_name(format!("{}-{number}.{}", stem.display(), end.display()));
    }
    path
}

/// Keeps a step of the history true, now that the file names the copy and holds the scale in `read`.
fn follow_save(step: &mut Setup, copy: Option<&LevelCopy>, read: ReadOptions) {
    for piece in &mut step.pieces {
        if let Some(copy) = copy.filter(|copy| piece.file == Path::new(copy.name)) {
            piece.file.clone_from(&copy.file);
        }
        if let Some(scale) = piece.scale {
            let ReadOptions { pixel_size, white_height, .. } = &mut step.read;
            *pixel_size = pixel_size.or(read.pixel_size.map(|_| scale.pixel_size));
            *white_height = white_height.or(read.white_height.map(|_| scale.white_height));
        }
    }
}
