//! What the work is busy with, what it can show, and what has gone wrong.

use anyhow::Result;
use navscope::Builder;

use super::Work;
use crate::app::picture::{Layer, LayerKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    Open,
    Reload,
    /// Joining a reloaded file to unsaved work.
    Merge,
    Build,
    Edit,
    Export,
    Save,
    Spawn,
    Layer,
    Check,
}

/// A failure that is shown until it is dismissed or the same task succeeds.
pub struct Problem {
    pub task: Task,
    pub message: String,
}

impl Work {
    /// Stages are the voxel builder's, which did not make a saved navmesh.
    pub fn can_show(&self, layer: &Layer) -> bool {
        match layer.kind {
            LayerKind::Stage(_) => {
                self.layout.builder() == Some(Builder::Voxel) && !self.is_saved_mesh()
            }
            LayerKind::Unwalkable => self.level().is_some(),
            LayerKind::Mesh(_) | LayerKind::Change => true,
        }
    }

    pub fn is_opening(&self) -> bool {
        self.opener.is_busy() || self.importer.is_busy() || self.prop_reader.is_busy()
    }

    pub fn is_exporting(&self) -> bool {
        self.exporter.is_busy()
    }

    /// The share that is done of the build in progress.
    pub fn build_progress(&self) -> Option<f32> {
        self.builder.is_busy().then(|| self.builder.progress().map_or(0.0, |done| done.fraction()))
    }

    /// Whether the last build failed or was cancelled.
    pub fn is_out_of_date(&self) -> bool {
        !self.up_to_date && !self.builder.is_busy()
    }

    /// Turns a failure into the problem on show; a success clears that task's problem.
    pub(super) fn accept<T>(&mut self, task: Task, result: Result<T>) -> Option<T> {
        self.problem.take_if(|problem| problem.task == task);
        result
            .map_err(|error| self.problem = Some(Problem { task, message: format!("{error:#}") }))
            .ok()
    }
}
