//! Asking "why" about a scene's mesh.

use super::{BuiltScene, Scene, SceneError};
use crate::explain::{Answer, Cure, Explainer, PairReason};
use crate::{BuildError, BuildSettings, Builder, Filter, Progress};

impl Scene {
    /// An explainer for what this scene built. Pieces with different builders are all measured by
    /// the voxel builder's rules.
    pub fn explainer<'a>(&self, built: &'a BuiltScene) -> Explainer<'a> {
        let BuiltScene { mesh, level, obstacles, .. } = built;
        let explainer = Explainer::new(mesh).with_obstacles(obstacles);
        let Some(level) = level else { return explainer };
        let mut builders = self.pieces.iter().map(|piece| piece.builder);
        let shared = builders.next().filter(|&first| builders.all(|other| other == first));
        let builder = shared.unwrap_or(Builder::Voxel);
        let agent = if self.saved_mesh.is_some() { mesh.agent() } else { self.settings.agent };
        explainer.with_level(level, &BuildSettings { builder, agent, ..self.settings })
    }

    /// [`Explainer::cure`], proved by building this scene. It fails only if `progress` is cancelled.
    pub fn cure(
        &self,
        explainer: &Explainer<'_>,
        answer: &Answer<PairReason>,
        filter: &(impl Filter + ?Sized),
        progress: &Progress,
    ) -> Result<Option<Cure>, BuildError> {
        if self.saved_mesh.is_some() {
            return Ok(None);
        }
        explainer.cure(answer, filter, |&settings| {
            match (Self { settings, ..self.clone() }).build_with_progress(progress) {
                Err(SceneError::Build(BuildError::Cancelled)) => Err(BuildError::Cancelled),
                built => Ok(built.ok().map(|built| built.mesh)),
            }
        })
    }
}
