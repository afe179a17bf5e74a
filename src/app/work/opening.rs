//! Opening a file, and reading it again under the work that has been done since.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use anyhow::{Result, anyhow, ensure};
use navscope::formats::ReadOptions;
use navscope::scene::full_path;

use super::history::History;
use super::merge::merge;
use super::setup::Setup;
use super::{Changes, Document, Edits, Import, Source, Task, Work};

/// Why a file is being read.
#[derive(Clone, Copy, PartialEq)]
pub enum Occasion {
    Opened,
    /// The open one, with other options.
    Options(ReadOptions),
    Asked,
    ChangedOnDisk,
}

/// A file that was read, and the levels that the window has and the file does not name.
pub type Read = (Document, Vec<(PathBuf, Result<Import>)>);

impl Work {
    /// Drops the work that there is, if the file can be read.
    pub fn open(&mut self, source: Source, read: ReadOptions) {
        self.reading = (Occasion::Opened, SystemTime::now());
        self.opener.start(move |_| Ok((Document::open(source, |own| read.lay_over(own))?, vec![])));
    }

    pub fn reload(&mut self) {
        self.read_open_file(Occasion::Asked);
    }

    /// With another up axis or scale.
    pub fn read_again(&mut self, read: ReadOptions) {
        self.read_open_file(Occasion::Options(read));
    }

    pub(super) fn is_reading_otherwise(&self) -> bool {
        self.opener.is_busy() && matches!(self.reading.0, Occasion::Options(_))
    }

    pub(super) fn read_open_file(&mut self, occasion: Occasion) {
        let Some(open) = &self.document else { return };
        let (source, read, filed) = (open.source.clone(), open.read, open.filed.read);
        let change = move |own: &mut ReadOptions| {
            let mut kept = read;
            kept.up = if read.up == filed.up { own.up } else { read.up };
            kept.scale = if read.scale == filed.scale { own.scale } else { read.scale };
            kept.flip = if read.flip == filed.flip { own.flip } else { read.flip };
            *own = if let Occasion::Options(new) = occasion { new } else { kept };
        };
        let mut files = BTreeSet::from_iter(self.layout.files().map(Path::to_owned));
        self.watcher.accept(|_| true);
        self.reading = (occasion, SystemTime::now());
        self.opener.start(move |_| {
            let document = Document::open(source, change)?;
            document.layout.files().for_each(|file| _ = files.remove(file));
            let import = |file: PathBuf| (file.clone(), Import::read(&file, document.read));
            let others = files.into_iter().map(import).collect();
            Ok((document, others))
        });
    }

    /// Takes in a file that has been read, and starts to read one that has changed.
    pub(super) fn follow_files(&mut self, changes: &mut Changes) {
        if let Some(result) = self.opener.poll() {
            let occasion = self.reading.0;
            let result = result.and_then(|read| match occasion {
                Occasion::Opened => {
                    self.take_new(read.0, changes);
                    Ok(())
                }
                _ => self.take_again(read, changes),
            });
            let is_reload = matches!(occasion, Occasion::Asked | Occasion::ChangedOnDisk);
            if result.is_err() {
                self.watch_files(is_reload);
                self.accept(if is_reload { Task::Reload } else { Task::Open }, result);
            }
        }
        if self.watcher.has_changed() && !self.opener.is_busy() {
            self.read_open_file(Occasion::ChangedOnDisk);
        }
    }

    /// The folders are for a scene that names a file which has yet to be written.
    pub(super) fn watch_files(&self, with_folders: bool) {
        let Some(open) = &self.document else { return };
        let named = open.scene.named_files().chain(self.layout.files()).chain(open.source.path());
        let mut files = BTreeSet::from_iter(named.map(full_path));
        for file in files.clone() {
            let has_buffer = file.extension().is_some_and(|end| end.eq_ignore_ascii_case("gltf"));
            files.extend(has_buffer.then(|| file.with_extension("bin")));
            files.extend(file.parent().filter(|_| with_folders).map(Path::to_owned));
        }
        self.watcher.watch(files, self.reading.1);
    }

    fn take_new(&mut self, document: Document, changes: &mut Changes) {
        let mut setup = document.filed.clone();
        // A level has nothing to say about the agent, so the last one stays.
        if !document.has_settings() {
            setup.settings = self.settings;
        }
        (self.layout, self.edits) = (document.layout.clone(), Edits::default());
        (changes.document, changes.probes) = (true, true);
        self.watcher.accept(|_| true);
        self.take_document(document, setup, true);
        if let Some(change) = self.overrides.take_if(|_| self.level_due.is_none()) {
            change(&mut self.settings, &mut self.layout.pieces);
        }
        self.history = History::starting_at(self.setup());
    }

    /// What the file says differently from before comes in, and what the user has changed stays.
    fn take_again(&mut self, (new, others): Read, changes: &mut Changes) -> Result<()> {
        let Some(old) = &self.document else { return Ok(()) };
        // What was saved may differ from the file by the command line's options.
        let (saved, _) = merge(&old.filed, &new.filed, &self.history.saved);
        let (setup, has_clashed) = merge(&self.history.saved, &self.setup(), &saved);
        let mut layout = self.layout.clone();
        layout.renew_models(new.layout.models.iter().cloned());
        for (file, import) in others {
            match import {
                Ok(import) => layout.renew_models([import.model]),
                Err(error) if setup.pieces.iter().any(|piece| piece.file == file) => {
                    return Err(error);
                }
                Err(_) => {}
            }
        }
        layout.place(&setup.pieces);
        if self.reading.0 == Occasion::ChangedOnDisk {
            check_nothing_is_lost(&setup, &layout)?;
        }
        (changes.document, changes.reloaded) = (new.read != old.read, true);
        let name = new.source.name();
        (self.layout, self.history.saved) = (layout, saved);
        self.take_document(new, setup, changes.document);
        if has_clashed {
            let told = anyhow!(
                "{name} and the window have both changed the same thing. The window's value stays, \
                 and a save writes it; File > Revert takes the file's."
            );
            self.accept::<()>(Task::Merge, Err(told));
        }
        Ok(())
    }

    fn take_document(&mut self, document: Document, setup: Setup, is_other_geometry: bool) {
        self.problem = None;
        let saved_mesh = document.scene.saved_mesh().cloned();
        let is_afresh = is_other_geometry || saved_mesh.is_some();
        if is_afresh {
            (self.assembler, self.bare) = (Arc::default(), None);
        }
        if is_other_geometry {
            self.importer.cancel();
            self.crowd_due = Some(Arc::clone(&setup.crowd));
        }
        self.set_up(setup);
        if is_afresh {
            self.set_bare_mesh(saved_mesh, None);
        }
        self.builder.cancel();
        self.placer.cancel();
        self.placed.clone_from(&document.layout.pieces);
        self.document = Some(document);
        (self.attempted, self.up_to_date) = (None, true);
        self.note_as_recent();
        self.watch_files(false);
    }

    /// With only the options that the file does not hold itself.
    pub(super) fn note_as_recent(&mut self) {
        let Some(Document { source: Source::File(path), read, filed, .. }) = &self.document else {
            return;
        };
        let is_filed =
            (read.up, read.scale, read.flip) == (filed.read.up, filed.read.scale, filed.read.flip);
        let is_scene = navscope::scene::is_scene_file(path);
        self.recent.add(path, if is_filed && is_scene { ReadOptions::default() } else { *read });
    }
}

/// A level that is cut short may read well, but lacks what marks and names point to.
fn check_nothing_is_lost(wanted: &Setup, layout: &super::Layout) -> Result<()> {
    for (old, new) in wanted.pieces.iter().zip(&layout.pieces) {
        ensure!(
            (&old.piece.impassable, &old.piece.leave_out) == (&new.impassable, &new.leave_out),
            "{}: it now lacks triangles that are marked, or parts that are left out; if the file \
             is whole, reload it with File > Reload, which drops those",
            old.file.display()
        );
    }
    Ok(())
}
