//! The navigation loop: one tick of a crowd, phase by phase.

use std::time::{Duration, Instant};

use glam::Vec2;
use rayon::prelude::*;

use super::body::Body;
use super::context::{Context, Workspace};
use super::neighbours::{NeighbourGrid, TICKS_KEPT};
use super::{Crowd, CrowdAgent, CrowdError, decide, intent, movement};
use crate::nav::{Filter, NavMesh, QueryError};

/// A thread takes this many agents at a time. Fewer are not worth waking it for.
const BATCH: usize = 128;

/// What a tick cost. The times are by the clock, however many threads worked.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TickReport {
    /// Orders, path searches and the search for a shortcut.
    pub planning: Duration,
    /// Corners, the shortcut's ray and desired velocities.
    pub steering: Duration,
    /// Finding who is near whom.
    pub neighbours: Duration,
    /// Right of way, walls and the choice of velocity.
    pub avoidance: Duration,
    /// Collisions and moving over the mesh.
    pub movement: Duration,
    /// How much of the budget of nodes was spent.
    pub path_nodes: usize,
    /// How many agents still wait for a path.
    pub waiting: usize,
}

impl TickReport {
    /// The time of the whole loop.
    pub fn total(&self) -> Duration {
        self.planning + self.steering + self.neighbours + self.avoidance + self.movement
    }
}

/// Runs a phase under a profiler scope, and notes its time. A scope's name must be a literal.
macro_rules! phase {
    ($time:expr, $name:literal, $work:expr) => {{
        puffin::profile_scope!($name);
        let start = Instant::now();
        let result = $work;
        $time = start.elapsed();
        result
    }};
}

impl Crowd {
    /// Moves the crowd on by [`Self::TICK`], on rayon's current pool of threads.
    pub fn tick(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + Sync + ?Sized),
    ) -> Result<TickReport, CrowdError> {
        puffin::profile_scope!("crowd tick");
        let context = &Context { mesh, filter, settings: self.settings, tick: self.ticks };
        let mut report = TickReport::default();
        report.path_nodes = phase!(report.planning, "planning", {
            Workspace::with(|workspace| self.plan(context, &mut workspace.scratch))?
        });
        report.waiting = self.queue.len();

        let agents = self.agents.as_mut_slice();
        let bodies = phase!(report.steering, "steering", {
            let Some(first) = agents.first() else {
                self.ticks += 1;
                return Ok(report);
            };
            let mut bodies = vec![Body::of(first); agents.len()];
            for_each(agents, &mut bodies, |_, agent, workspace| {
                Ok(intent::form(agent, context, workspace)?.0)
            })?;
            bodies
        });
        let has_jumped = std::mem::take(&mut self.has_jumped);
        let nothing = &mut vec![(); agents.len()];
        phase!(report.neighbours, "neighbours", {
            let grid = NeighbourGrid::new(&bodies);
            for_each(agents, nothing, |place, agent, workspace| {
                if has_jumped || (context.tick + place as u64).is_multiple_of(TICKS_KEPT) {
                    agent.within_touch =
                        grid.find(&bodies, place, &mut workspace.gaps, &mut agent.neighbours);
                }
                Ok(())
            })?;
        });
        let mut velocities = vec![Vec2::ZERO; agents.len()];
        phase!(report.avoidance, "avoidance", {
            for_each(agents, &mut velocities, |place, agent, workspace| {
                let situation = decide::assess(agent, &bodies[place], &bodies, context, workspace)?;
                Ok(decide::velocity(agent, &situation))
            })?;
        });
        phase!(report.movement, "movement", {
            for_each(agents, nothing, |place, agent, workspace| {
                movement::advance(agent, place, (&bodies, &velocities), context, workspace)
            })?;
        });
        self.ticks += 1;
        Ok(report)
    }
}

/// Fills `results` with what `work` gives for each agent and its place.
fn for_each<T: Send>(
    agents: &mut [CrowdAgent],
    results: &mut [T],
    work: impl Fn(usize, &mut CrowdAgent, &mut Workspace) -> Result<T, QueryError> + Sync,
) -> Result<(), QueryError> {
    let run = |(batch, (agents, results)): (usize, (&mut [CrowdAgent], &mut [T]))| {
        Workspace::with(|workspace| {
            for (place, (agent, result)) in (batch * BATCH..).zip(agents.iter_mut().zip(results)) {
                *result = work(place, agent, workspace)?;
            }
            Ok(())
        })
    };
    if agents.len() <= 2 * BATCH || rayon::current_num_threads() == 1 {
        return run((0, (agents, results)));
    }
    agents.par_chunks_mut(BATCH).zip(results.par_chunks_mut(BATCH)).enumerate().try_for_each(run)
}
