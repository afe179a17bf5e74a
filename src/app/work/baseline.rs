//! The navmesh as it was before its ground last changed.

use navscope::NavMesh;
use navscope::obstacles::Obstacle;

use super::Work;
use crate::app::picture::Shared;

#[derive(Default)]
pub struct Baseline {
    pub before: Option<Shared<NavMesh>>,
    /// The mesh of the last frame, and the build and obstacles that it came from.
    latest: Option<Shared<NavMesh>>,
    builds: u64,
    obstacles: Vec<Obstacle>,
    /// The many builds of one drag count as one change.
    is_changing: bool,
}

impl Baseline {
    /// Call it every frame.
    pub fn follow(&mut self, work: &Work, is_dragging: bool) {
        if self.builds != work.builds || self.obstacles != work.obstacles.all() {
            (self.builds, self.obstacles) = (work.builds, work.obstacles.all().to_vec());
            if !std::mem::replace(&mut self.is_changing, true) {
                self.before = self.latest.take();
            }
        }
        self.latest.clone_from(&work.mesh);
        self.is_changing &=
            is_dragging || work.build_progress().is_some() || work.obstacles.tiles_waiting > 0;
    }
}
