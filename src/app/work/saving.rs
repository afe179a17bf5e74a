//! Saving the work as a scene file.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use navscope::formats::{ReadOptions, write_atomically};
use navscope::scene::{self, Probe, full_path};

use super::opening::Occasion;
use super::setup::Setup;
use super::{Layout, Source, Task, Work};
use crate::builtin;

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
        let mut copies = Vec::new();
        let written = copy_builtin_levels(&mut layout, &path, &mut copies).and_then(|()| {
            setup.put_in(&mut scene);
            layout.put_in(&mut scene);
            scene.probes = probes;
            Ok(scene.save(&path)?)
        });
        if written.is_err() {
            // Nothing names the copies, so they are litter; one that cannot be removed does no harm.
            let litter = copies.iter().filter(|copy| copy.is_new);
            litter.for_each(|copy| _ = fs::remove_file(&copy.file));
            return written;
        }

        let mut own = ReadOptions::default();
        (own.up, own.scale, own.flip) = (open.read.up, open.read.scale, open.read.flip);
        (open.source, open.filed) =
            (Source::File(path.clone()), Setup::of_scene(&scene, &layout, own));
        (open.scene, open.layout, self.layout) = (scene, layout.clone(), layout);
        for step in self.history.steps_mut() {
            follow_save(step, &copies, open.read);
        }
        self.history.saved = self.setup();
        self.note_edits(false);
        self.problem.take_if(|problem| matches!(problem.task, Task::Merge | Task::Reload));
        self.note_as_recent();
        self.watch_files(false);
        self.watcher.accept(|file| file == path || copies.iter().any(|copy| copy.file == file));
        // What is being read is the file as it was before.
        if self.opener.is_busy() && self.reading.0 != Occasion::Opened {
            self.read_open_file(self.reading.0);
        }
        Ok(())
    }
}

/// A built-in level that has been put in a file, for a scene to name.
struct LevelCopy {
    name: PathBuf,
    file: PathBuf,
    is_new: bool,
}

/// `copies` has those that were made, even if another then fails.
fn copy_builtin_levels(
    layout: &mut Layout,
    scene: &Path,
    copies: &mut Vec<LevelCopy>,
) -> Result<()> {
    let Layout { models, pieces, .. } = layout;
    for model in models.iter_mut().filter(|model| pieces.iter().any(|piece| model.is_of(piece))) {
        let Some((file_name, bytes)) = builtin::file_for(&model.file) else { continue };
        let is_same = |taken: &Path| fs::read(taken).is_ok_and(|there| there == bytes);
        let file = free_name(&scene.with_file_name(file_name), is_same);
        let is_new = !file.exists();
        if is_new {
            write_atomically(&file, bytes)?;
        }
        let name = std::mem::replace(&mut model.file, file.clone());
        copies.push(LevelCopy { name, file, is_new });
    }
    Ok(())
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

/// Keeps a step of the history true, now that the file names the copies and holds the scale in `read`.
fn follow_save(step: &mut Setup, copies: &[LevelCopy], read: ReadOptions) {
    for piece in &mut step.pieces {
        if let Some(copy) = copies.iter().find(|copy| piece.file == copy.name) {
            piece.file.clone_from(&copy.file);
        }
        if let Some(scale) = piece.scale {
            let ReadOptions { pixel_size, white_height, .. } = &mut step.read;
            *pixel_size = pixel_size.or(read.pixel_size.map(|_| scale.pixel_size));
            *white_height = white_height.or(read.white_height.map(|_| scale.white_height));
        }
    }
}
