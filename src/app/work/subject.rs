//! A navmesh with all that made it, for another thread to ask "why" about.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::Result;
use navscope::explain::{Answer, Cure, Explainer, PairReason};
use navscope::obstacles::Obstacles;
use navscope::{AreaFilter, BuildError, BuildSettings, Builder, Level, NavMesh, Progress};

use super::ground::Recipe;
use super::{Bare, Edits, Work};
use crate::app::picture::{LevelModel, Shared};

/// What a build was given. The window's own values may have moved on since.
#[derive(Clone)]
pub struct Origin {
    pub recipe: Recipe,
    pub level: Arc<Level>,
}

pub struct Subject {
    pub mesh: Shared<NavMesh>,
    /// `None` for a saved navmesh.
    origin: Option<Origin>,
    /// The level that a saved navmesh is shown on.
    under_saved: Option<Shared<LevelModel>>,
    settings: BuildSettings,
    edits: Edits,
    obstacles: Obstacles,
}

impl Work {
    pub(super) fn follow_subject(&mut self) {
        let pieces = self.joins.origin.as_ref().map_or(&self.layout.pieces, |it| &it.recipe.pieces);
        let mut settings =
            self.joins.origin.as_ref().map_or(self.settings, |it| it.recipe.settings);
        // Pieces with different builders are all measured by the voxel builder's rules.
        let first = pieces.first().map(|piece| piece.builder);
        let shared = first.filter(|&first| pieces.iter().all(|piece| piece.builder == first));
        (settings.builder, settings.agent) = (shared.unwrap_or(Builder::Voxel), self.agent());
        let under_saved = self.level().filter(|_| self.is_saved_mesh());
        let is_current = |old: &Subject| {
            (Some(&old.mesh), old.under_saved.as_ref(), old.settings)
                == (self.mesh.as_ref(), under_saved, settings)
        };
        if self.subject.as_deref().is_some_and(is_current) {
            return;
        }
        self.subject = self.mesh.clone().map(|mesh| {
            Shared::new(Subject {
                mesh,
                settings,
                origin: self.joins.origin.clone(),
                under_saved: under_saved.cloned(),
                edits: self.edits.clone(),
                obstacles: self.obstacles.manager().clone(),
            })
        });
    }
}

impl Subject {
    pub fn level(&self) -> Option<&Level> {
        let built_from = self.origin.as_ref().map(|origin| &*origin.level);
        built_from.or(self.under_saved.as_ref().map(|model| &model.level))
    }

    /// It looks over the whole level, so call it off the UI thread.
    pub fn explainer(&self) -> Explainer<'_> {
        let explainer = Explainer::new(&self.mesh).with_obstacles(&self.obstacles);
        let Some(level) = self.level() else { return explainer };
        explainer.with_level(level, &self.settings)
    }

    /// Whether other settings could give another mesh.
    pub fn can_be_rebuilt(&self) -> bool {
        self.origin.is_some()
    }

    /// Settings that open the way, proved on the mesh that the window would make with them.
    pub fn cure(
        &self,
        answer: &Answer<PairReason>,
        filter: &AreaFilter,
        progress: &Progress,
    ) -> Result<Option<Cure>> {
        let Some(Origin { recipe, .. }) = &self.origin else { return Ok(None) };
        self.explainer().cure(answer, filter, |&settings| {
            match self.rebuilt(Recipe { settings, ..recipe.clone() }, progress) {
                Err(error) if matches!(error.downcast_ref(), Some(BuildError::Cancelled)) => {
                    Err(error)
                }
                built => Ok(built.ok()),
            }
        })
    }

    fn rebuilt(&self, recipe: Recipe, progress: &Progress) -> Result<NavMesh> {
        let ground = recipe.build(&Mutex::default(), progress)?;
        let (mut mesh, _) = Bare::new(ground.mesh).edited(&self.edits)?;
        let mut obstacles = Obstacles::default();
        for (_, obstacle) in self.obstacles.iter() {
            obstacles.add(obstacle.clone())?;
        }
        obstacles.update(&mut mesh, Duration::MAX);
        Ok(mesh)
    }
}
