//! Making the tools' edits, and putting them on the mesh.

use navscope::{BuildReport, NavMesh};

use super::{Bare, Edit, Edits, Task, Work};
use crate::app::picture::Shared;

impl Work {
    pub fn edits(&self) -> &Edits {
        &self.edits
    }

    /// Changes the layout, or else the mesh at once, with no build. An edit that cannot be made
    /// leaves all as it was.
    pub fn edit(&mut self, edit: Edit) {
        let Some(edit) = self.edit_layout(edit) else { return };
        if let Edit::SetCost(area, cost) = edit {
            let result = self.filter.set_cost(area, cost);
            self.accept(Task::Edit, result.map_err(Into::into));
            return;
        }
        if let Edit::Obstacles(edit) = edit {
            let result = self.obstacles.edit(edit);
            self.accept(Task::Edit, result);
            return;
        }
        if let Edit::Checks(edit) = edit {
            return edit.apply(&mut self.edits.checks);
        }
        let before = self.edits.clone();
        self.edits.apply(edit);
        if self.edits != before && !self.apply_edits() {
            self.edits = before;
        }
    }

    /// Returns whether that went well.
    pub(super) fn apply_edits(&mut self) -> bool {
        let Some(bare) = &mut self.bare else { return true };
        let result = bare.edited(&self.edits).and_then(|(mut mesh, warnings)| {
            self.obstacles.move_to(&mut mesh)?;
            Ok((mesh, warnings))
        });
        let Some((mesh, warnings)) = self.accept(Task::Edit, result) else { return false };
        (self.mesh, self.edit_warnings) = (Some(Shared::new(mesh)), warnings);
        (self.exported, self.mesh_is_another) = (None, true);
        true
    }

    pub(super) fn set_bare_mesh(&mut self, mesh: Option<NavMesh>, report: Option<BuildReport>) {
        (self.bare, self.report) = (mesh.map(Bare::new), report);
        (self.mesh, self.exported) = (None, None);
        (self.joins, self.unstitched, self.no_ground) = Default::default();
        self.builds += 1;
        self.edit_warnings.clear();
        self.apply_edits();
    }
}
