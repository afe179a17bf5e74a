//! The planning phase: keeping each corridor true to the mesh and to the agent's order.

use std::cell::Cell;

use glam::{Vec3, Vec3Swizzles};

use super::agent::{Footing, Route};
use super::context::Context;
use super::errand::{Errand, wide_place};
use super::headway::Headway;
use super::manager::place_of;
use super::{Corridor, Crowd, CrowdAgent, Order, Planned};
use crate::nav::geom::plan::plan;
use crate::nav::{Filter, MeshPoint, NavMesh, PathSearch, QueryError, Scratch};

const SHORTCUT_NODES: usize = 32;
const TICKS_BETWEEN_SHORTCUTS: u64 = 30;
/// A filter can change its mind unannounced, so each corridor is checked this often.
const TICKS_BETWEEN_CHECKS: u64 = 64;
/// A patrolling or wandering agent that is stuck tries its next point after this long, in ticks.
const TICKS_BETWEEN_TRIES: u64 = 60;

impl Crowd {
    /// Returns how many nodes were expanded.
    pub(super) fn plan<F: Filter + ?Sized>(
        &mut self,
        context: &Context<F>,
        scratch: &mut Scratch,
    ) -> Result<usize, QueryError> {
        let mesh_has_changed = self.revision != context.mesh.revision();
        self.revision = context.mesh.revision();
        let mut triangles_left = context.settings.path_nodes_per_tick.max(1);
        for place in 0..self.agents.len() {
            let agent = &mut self.agents[place];
            let is_due = (context.tick + agent.id.0).is_multiple_of(TICKS_BETWEEN_CHECKS);
            if mesh_has_changed || is_due && agent.footing != Footing::Lost {
                self.has_jumped |=
                    check_corridor(agent, context.mesh, context.filter, mesh_has_changed);
            }
            if self.agents[place].footing != Footing::Lost {
                run_errand(&mut self.agents[place], context, scratch)?;
                self.pursue_order(place, context, scratch, &mut triangles_left)?;
            }
            let agent = &mut self.agents[place];
            if agent.route == Route::Wanted && agent.footing != Footing::Lost {
                agent.route = Route::Queued;
                self.queue.request(agent.id);
            }
        }
        let nodes = self.serve_queue(context, scratch)?;
        if context.settings.search_shortcut {
            self.shorten_one_corridor(context)?;
        }
        Ok(nodes)
    }

    /// `triangles_left` is how much more ground this tick may measure for random goals.
    fn pursue_order<F: Filter + ?Sized>(
        &mut self,
        place: usize,
        context: &Context<F>,
        scratch: &mut Scratch,
        triangles_left: &mut usize,
    ) -> Result<(), QueryError> {
        let agent = &self.agents[place];
        let wants_a_new_goal = || {
            let has_given_up = (agent.settled.is_some() || agent.stuck().is_some())
                && (context.tick + agent.id.0).is_multiple_of(TICKS_BETWEEN_TRIES);
            agent.legs == 0
                || !agent.is_planning()
                    && (agent.has_arrived() && agent.route == Route::Complete || has_given_up)
        };
        let goal = match agent.order {
            _ if agent.is_on_errand() => return Ok(()),
            Order::Follow(leader) => {
                let leader =
                    place_of(&self.agents, leader).map(|at| self.agents[at].corridor.position());
                return follow(&mut self.agents[place], leader, context, scratch);
            }
            Order::Patrol(ref points) if wants_a_new_goal() => {
                let goal = points[(agent.legs % points.len() as u64) as usize];
                (agent.legs == 0 || goal != agent.goal).then_some(goal)
            }
            Order::Wander { radius } if *triangles_left > 0 && wants_a_new_goal() => {
                random_goal(agent, radius, context, triangles_left)?
            }
            _ => return Ok(()),
        };
        let agent = &mut self.agents[place];
        agent.legs += 1;
        if let Some(goal) = goal {
            agent.set_out_for(goal, context.tick);
        }
        Ok(())
    }

    fn serve_queue<F: Filter + ?Sized>(
        &mut self,
        &Context { mesh, filter, settings, .. }: &Context<F>,
        scratch: &mut Scratch,
    ) -> Result<usize, QueryError> {
        let mut done = Vec::new();
        let ends = |id| {
            let agent = &self.agents[place_of(&self.agents, id)?];
            let is_waiting = agent.route == Route::Queued && agent.footing != Footing::Lost;
            is_waiting.then(|| (agent.corridor.position(), agent.destination()))
        };
        let budget = settings.path_nodes_per_tick.max(1);
        let nodes = self.queue.update(mesh, filter, budget, ends, scratch, &mut done)?;
        for (id, planned) in done {
            let Some(place) = place_of(&self.agents, id) else { continue };
            let agent = &mut self.agents[place];
            (agent.corridor, agent.route) = match planned {
                Planned::Complete(corridor) => (corridor, Route::Complete),
                Planned::Partial(corridor) => (corridor, Route::Partial),
                Planned::OffMesh => (Corridor::new(agent.corridor.position()), Route::GoalOffMesh),
            };
            agent.settled = None;
        }
        Ok(nodes)
    }

    /// Gives the small search to the walking agent that has waited longest for it.
    fn shorten_one_corridor<F: Filter + ?Sized>(
        &mut self,
        context: &Context<F>,
    ) -> Result<(), QueryError> {
        thread_local! {
            static SPARE: Cell<Option<Box<PathSearch>>> = const { Cell::new(None) };
        }
        let is_due = |agent: &&mut CrowdAgent| {
            agent.last_search_tick + TICKS_BETWEEN_SHORTCUTS <= context.tick
                && agent.settled.is_none()
                && agent.footing == Footing::Ground
        };
        let due = self.agents.iter_mut().filter(is_due);
        let Some(agent) = due.min_by_key(|agent| agent.last_search_tick) else { return Ok(()) };
        agent.last_search_tick = context.tick;
        let mut search = SPARE.take().unwrap_or_default();
        let result = agent.corridor.shortcut_by_search(
            context.mesh,
            context.filter,
            SHORTCUT_NODES,
            &mut search,
        );
        SPARE.set(Some(search));
        result.map(|_| ())
    }
}

/// Has an agent plan again if it must. Returns whether it had to be moved.
pub(super) fn check_corridor(
    agent: &mut CrowdAgent,
    mesh: &NavMesh,
    filter: &(impl Filter + ?Sized),
    mesh_has_changed: bool,
) -> bool {
    let here = agent.corridor.position();
    let holds = |point: MeshPoint| {
        mesh.polygon(point.polygon).is_some_and(|polygon| polygon.contains(plan(point.position)))
    };
    if mesh_has_changed {
        agent.boundary.forget();
    }
    if agent.footing == Footing::Lost || !holds(here) {
        put_on_mesh(agent, mesh, filter);
        return true;
    }
    let may_get_further =
        mesh_has_changed && matches!(agent.route, Route::Partial | Route::GoalOffMesh);
    if !holds(agent.corridor.target()) || !agent.corridor.is_valid(mesh, filter) {
        agent.plan_again_from(here);
    } else if may_get_further {
        agent.route = Route::Wanted;
    }
    false
}

/// Moves an agent to the nearest free spot, however far that is, and has it plan again.
pub(super) fn put_on_mesh(agent: &mut CrowdAgent, mesh: &NavMesh, filter: &(impl Filter + ?Sized)) {
    agent.boundary.forget();
    let Some(spot) = mesh.closest_among(agent.corridor.position().position, |p| filter.passes(p))
    else {
        (agent.footing, agent.route, agent.claim) = (Footing::Lost, Route::Wanted, None);
        agent.velocity = Default::default();
        return;
    };
    if agent.footing == Footing::Lost {
        agent.footing = Footing::Ground;
    }
    if agent.order == Order::Stay && mesh.nearest_point_with(agent.goal, filter).is_none() {
        agent.goal = spot.position;
    }
    agent.plan_again_from(spot);
}

fn run_errand<F: Filter + ?Sized>(
    agent: &mut CrowdAgent,
    context: &Context<F>,
    scratch: &mut Scratch,
) -> Result<(), QueryError> {
    match agent.errand {
        Errand::Wanted(toward) => {
            agent.errand = Errand::Hopeless { seconds: 0.0 };
            if let Some(to) = wide_place(agent, toward, context, scratch)? {
                agent.errand = Errand::Going { to, seconds_waited: 0.0 };
                (agent.headway, agent.is_returning) = (Headway::default(), false);
                agent.plan_again_from(agent.corridor.position());
            }
        }
        Errand::Done => agent.set_out_for(agent.goal, context.tick),
        _ => {}
    }
    Ok(())
}

fn follow<F: Filter + ?Sized>(
    agent: &mut CrowdAgent,
    leader: Option<MeshPoint>,
    context: &Context<F>,
    scratch: &mut Scratch,
) -> Result<(), QueryError> {
    let Some(leader) = leader.map(|leader| leader.position) else {
        agent.stay();
        return Ok(());
    };
    if agent.legs == 0 {
        agent.legs = 1;
        agent.set_out_for(leader, context.tick);
    } else if agent.goal != leader {
        if agent.route == Route::Complete {
            let end = agent.corridor.move_target(context.mesh, leader, context.filter, scratch)?;
            let miss = end.position - leader;
            if miss.xz().length() > 0.01 || miss.y.abs() > 0.5 * agent.settings.height {
                agent.route = Route::Wanted;
            }
        } else if !agent.is_planning() {
            // With no way to its leader, it asks again only now and then.
            if !(context.tick + agent.id.0).is_multiple_of(TICKS_BETWEEN_TRIES) {
                return Ok(());
            }
            agent.route = Route::Wanted;
        }
        agent.goal = leader;
    }
    Ok(())
}

fn random_goal<F: Filter + ?Sized>(
    agent: &CrowdAgent,
    radius: f32,
    &Context { mesh, filter, settings, .. }: &Context<F>,
    triangles_left: &mut usize,
) -> Result<Option<Vec3>, QueryError> {
    let centre = mesh.nearest_point_with(agent.home, filter).unwrap_or(agent.corridor.position());
    let mix = |seed: u64, more: u64| fastrand::Rng::with_seed(seed).u64(..) ^ more;
    let seed = mix(mix(settings.seed, agent.id.0), agent.legs);
    Ok(mesh.random_points_from(centre, radius, filter, seed)?.map(|mut points| {
        *triangles_left = triangles_left.saturating_sub(points.triangle_count());
        points.draw().position
    }))
}
