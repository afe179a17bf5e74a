//! Starting the crowd from the agents as they were set up.

use std::sync::Arc;

use navscope::crowd::Crowd;
use navscope::scene::SceneCrowd;

use super::{Task, Work};
use crate::app::simulation::Roster;

impl Work {
    /// The agents as they were set up, wherever they have walked since.
    pub(super) fn cast(&self) -> &Arc<SceneCrowd> {
        self.crowd_due.as_ref().unwrap_or(&self.simulation.roster().cast)
    }

    pub fn has_scene_agents(&self) -> bool {
        !self.cast().agents.is_empty()
    }

    /// Puts the agents back at their starts, and forgets the crowd's history.
    pub fn restart_crowd(&mut self) {
        if self.has_scene_agents() {
            self.crowd_due = Some(Arc::clone(self.cast()));
        }
    }

    pub(super) fn follow_crowd(&mut self) {
        let Some(mesh) = self.mesh.as_ref().filter(|_| self.up_to_date) else { return };
        let Some(cast) = self.crowd_due.take() else { return };
        let result = cast.spawn(mesh);
        let (crowd, ids, warnings) = match self.accept(Task::Spawn, result.map_err(Into::into)) {
            Some(spawned) => (spawned.crowd, spawned.ids, spawned.warnings),
            // They are still the user's work, to be saved, or restarted on a later mesh.
            None => (Crowd::new(cast.settings), vec![None; cast.agents.len()], Vec::new()),
        };
        self.simulation.start(crowd, Roster::new(cast, ids));
        self.crowd_warnings = warnings;
    }
}
