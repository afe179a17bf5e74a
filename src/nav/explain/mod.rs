//! Why a spot is not walkable, and why two points have no path. docs/why.md has the method.
//!
//! The mesh says what is walkable. The reasons come from the builder's own barriers, and are measured
//! on the level's triangles.

mod answer;
mod apart;
mod change;
mod crop;
mod crossing;
mod cure;
mod fault;
mod footing;
mod ground;
mod layer;
mod leap;
mod legs;
mod lines;
mod pair;
mod place;
mod points;
mod section;
mod shut;
mod spot;
mod spread;
mod stride;
mod throats;
mod verdict;
mod voxels;

pub use answer::{Answer, Footing, PairReason, SpotReason};
pub use cure::{Cure, Setting, SettingChange};

#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) use {change::GroundChange, voxels::Voxel};

use self::ground::Ground;
use super::obstacles::Obstacles;
use super::{BuildSettings, Level, NavMesh};

/// Answers "why" about one mesh. Without its level it can only tell of filters, links and obstacles.
pub struct Explainer<'a> {
    mesh: &'a NavMesh,
    ground: Option<Ground<'a>>,
    obstacles: Option<&'a Obstacles>,
}

impl<'a> Explainer<'a> {
    /// For a mesh alone.
    pub fn new(mesh: &'a NavMesh) -> Self {
        Self { mesh, ground: None, obstacles: None }
    }

    /// Adds what the mesh was built from. This looks over every triangle once, so keep the result
    /// for many questions.
    #[must_use]
    pub fn with_level(self, level: &'a Level, settings: &BuildSettings) -> Self {
        Self { ground: Some(Ground::new(level, settings)), ..self }
    }

    /// Adds the obstacles that stand on the mesh.
    #[must_use]
    pub fn with_obstacles(self, obstacles: &'a Obstacles) -> Self {
        Self { obstacles: Some(obstacles), ..self }
    }

    fn naming_objects<Reason>(&self, mut answer: Answer<Reason>) -> Answer<Reason> {
        let parts =
            answer.culprits.iter().filter_map(|&it| self.ground.as_ref()?.level.part_of(it));
        answer.objects = parts.map(|part| part.name.clone()).collect();
        answer.objects.sort_unstable();
        answer.objects.dedup();
        answer
    }
}

impl std::fmt::Debug for Explainer<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Explainer")
            .field("has_level", &self.ground.is_some())
            .finish_non_exhaustive()
    }
}
