//! Keeping the level and the navmesh in step with the pieces.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use navscope::BuildSettings;

use super::ground::{self, Ground, Recipe};
use super::history::History;
use super::{Edit, Import, Task, Work, document};
use crate::app::picture::Shared;

impl Work {
    /// Reads a level as the open file was read, and sets it down beside the others.
    pub fn import_piece(&mut self, path: PathBuf) {
        let Some(document) = &self.document else { return };
        let (path, read) = (std::path::absolute(&path).unwrap_or(path), document.read);
        // Or a file written since the scene was opened would count as changed, and be read again.
        if !self.opener.is_busy() {
            self.reading.1 = std::time::SystemTime::now();
        }
        self.importer.start(move |_| Import::read(&path, read));
    }

    /// Whether the navmesh was read and not built.
    pub fn is_saved_mesh(&self) -> bool {
        self.document.as_ref().is_some_and(|document| document.scene.saved_mesh().is_some())
    }

    /// Whether the level on show has yet to catch up with the pieces.
    #[cfg(test)]
    pub fn is_placing(&self) -> bool {
        self.placer.is_busy()
    }

    /// Hands back an edit that is not the layout's.
    pub(super) fn edit_layout(&mut self, edit: Edit) -> Option<Edit> {
        let pieces = &mut self.layout.pieces;
        match edit {
            Edit::AddPiece(piece) => pieces.push(piece),
            Edit::ReplacePiece(index, piece) if index < pieces.len() => pieces[index] = piece,
            Edit::RemovePiece(index) if index < pieces.len() && pieces.len() > 1 => {
                pieces.remove(index);
            }
            Edit::SetStitch(settings) => self.layout.stitch = settings,
            Edit::SetFlight(settings) => self.layout.flight = settings,
            Edit::SetBuild(settings) => {
                let BuildSettings { builder, keep_heightfields, .. } = self.settings;
                self.settings = settings;
                (self.settings.builder, self.settings.keep_heightfields) =
                    (builder, keep_heightfields);
            }
            other => return Some(other),
        }
        None
    }

    /// Work on pieces that have moved since is finished and not dropped, or else nothing would
    /// show until a drag had ended.
    pub(super) fn follow_pieces(&mut self) {
        if let Some(level) = self.level_due.take_if(|_| !self.opener.is_busy()) {
            self.import_piece(level);
        }
        if let Some(mut import) = self.importer.poll().and_then(|r| self.accept(Task::Open, r)) {
            // The first piece of all goes under a saved navmesh.
            if let Some(mesh) = self.mesh.as_ref().filter(|_| self.layout.pieces.is_empty()) {
                import.warnings.extend(navscope::scene::misfit(mesh, &import.piece.level));
            }
            self.document.iter_mut().for_each(|open| open.warnings.append(&mut import.warnings));
            self.layout.add(import);
            if let Some(change) = self.overrides.take() {
                change(&mut self.settings, &mut self.layout.pieces);
                // The command line's level is part of what was opened.
                self.history = History::starting_at(self.setup());
            }
            self.watch_files(false);
        }
        if let Some(model) = self.placer.poll().and_then(|r| self.accept(Task::Edit, r))
            && let Some(document) = &mut self.document
        {
            (document.extent, document.level) = (model.extent.clone(), Some(Shared::new(model)));
        }
        if let Some(result) = self.builder.poll() {
            self.take_ground(result);
        }
        if self.layout.pieces.is_empty() {
            // The level under a saved navmesh may have been undone.
            self.placer.cancel();
            self.placed.clear();
            self.document.iter_mut().for_each(|open| open.level = None);
            return;
        }
        if self.placed != self.layout.pieces && !self.placer.is_busy() {
            let pieces = self.layout.pieces.clone();
            self.placed.clone_from(&pieces);
            self.placer.start(move |_| document::level_model(&pieces));
        }
        if self.is_saved_mesh() {
            return;
        }
        let recipe = Recipe::new(&self.layout.pieces, self.settings, self.layout.stitch);
        let is_due = self.attempted.as_ref().is_none_or(|last| {
            !last.has_settings_of(&recipe) || (*last != recipe && !self.builder.is_busy())
        });
        if is_due {
            (self.attempted, self.up_to_date) = (Some(recipe.clone()), false);
            let (assembler, pool) = (Arc::clone(&self.assembler), Arc::clone(&self.pool));
            self.builder.start(move |progress| pool.install(|| recipe.build(&assembler, progress)));
        }
    }

    fn take_ground(&mut self, result: Result<Ground>) {
        match result {
            Err(error)
                if self.layout.pieces.len() > 1 && ground::found_nothing_walkable(&error) =>
            {
                self.set_bare_mesh(None, None);
                self.accept(Task::Build, Ok(()));
                self.no_ground = Some(error.to_string());
            }
            result => {
                let Some(ground) = self.accept(Task::Build, result) else { return };
                self.set_bare_mesh(Some(ground.mesh), Some(ground.report));
                (self.joins, self.unstitched) = (ground.joins, Some(ground.unstitched));
            }
        }
        self.up_to_date = true;
    }
}
