//! The crowd, and the changes that can be made to it between ticks.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::agent::{Footing, Route};
use super::context::Workspace;
use super::error::require;
use super::headway::Headway;
use super::planning::{check_corridor, put_on_mesh};
use super::{AgentId, AgentSettings, CrowdAgent, CrowdError, CrowdSettings, Order, PathQueue};
use crate::nav::mesh::Revision;
use crate::nav::{AreaFilter, Filter, NavMesh};

/// Any number of agents on one navmesh, moved a fixed step of time at once.
///
/// A clone is a whole snapshot: given the same calls it gives the same positions, bit for bit, on
/// any number of threads.
#[derive(Clone, Default)]
pub struct Crowd {
    pub(super) settings: CrowdSettings,
    /// By id.
    pub(super) agents: Vec<CrowdAgent>,
    next_id: u64,
    pub(super) ticks: u64,
    pub(super) queue: PathQueue<AgentId>,
    /// Of the mesh at the last tick.
    pub(super) revision: Revision,
    /// Whether an agent has come, gone or moved further than a step, so that no list of neighbours
    /// can be trusted.
    pub(super) has_jumped: bool,
}

#[inline]
pub(super) fn place_of(agents: &[CrowdAgent], id: AgentId) -> Option<usize> {
    agents.binary_search_by_key(&id, |agent| agent.id).ok()
}

impl Crowd {
    /// The length of a tick, in seconds.
    pub const TICK: f32 = 1.0 / 60.0;
    /// The most agents in one crowd.
    pub const MAX_AGENTS: usize = 250_000;

    /// A crowd with no agents.
    pub fn new(settings: CrowdSettings) -> Self {
        Self { settings, ..Self::default() }
    }

    /// What all its agents share.
    pub fn settings(&self) -> CrowdSettings {
        self.settings
    }

    /// Changes the settings from the next tick on.
    pub fn set_settings(&mut self, settings: CrowdSettings) {
        self.settings = settings;
    }

    /// How many ticks have been run.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// How many agents it has.
    pub fn len(&self) -> usize {
        self.agents.len()
    }

    /// Whether it has no agents.
    pub fn is_empty(&self) -> bool {
        self.agents.is_empty()
    }

    /// Every agent, in the order in which they were added.
    pub fn agents(&self) -> impl ExactSizeIterator<Item = &CrowdAgent> {
        self.agents.iter()
    }

    /// The agent with that id, unless it has been removed.
    pub fn agent(&self, id: AgentId) -> Option<&CrowdAgent> {
        Some(&self.agents[place_of(&self.agents, id)?])
    }

    /// About how many bytes a clone takes.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn memory(&self) -> usize {
        size_of::<Self>()
            + self.queue.memory()
            + self.agents.iter().map(CrowdAgent::memory).sum::<usize>()
    }

    /// Whether nobody moves or means to, so that ticks can be left out until something is changed.
    pub fn is_at_rest(&self) -> bool {
        let rests = |agent: &CrowdAgent| match agent.footing {
            Footing::Lost => true,
            Footing::Link { .. } => false,
            Footing::Held => agent.velocity == Vec2::ZERO,
            Footing::Ground => {
                let has_more_to_do = matches!(agent.order, Order::Patrol(_) | Order::Wander { .. });
                agent.settled.is_some()
                    && agent.velocity == Vec2::ZERO
                    && agent.claim.is_none()
                    && !(agent.is_planning() || has_more_to_do)
            }
        };
        !self.has_jumped && self.agents.iter().all(rests) || self.is_empty()
    }

    /// Adds an agent at the walkable spot nearest to `position`, with the order to stay.
    pub fn add(
        &mut self,
        mesh: &NavMesh,
        position: Vec3,
        settings: AgentSettings,
    ) -> Result<AgentId, CrowdError> {
        settings.validate()?;
        if self.agents.len() >= Self::MAX_AGENTS {
            return Err(CrowdError::TooManyAgents);
        }
        let spot = mesh.nearest_point(position).ok_or(CrowdError::OffMesh { position })?;
        let id = AgentId(self.next_id);
        self.agents.push(CrowdAgent::new(id, spot, settings, self.ticks));
        (self.next_id, self.has_jumped) = (self.next_id + 1, true);
        Ok(id)
    }

    /// Takes an agent out.
    pub fn remove(&mut self, id: AgentId) -> Result<(), CrowdError> {
        self.agents.remove(place_of(&self.agents, id).ok_or(CrowdError::NoSuchAgent(id))?);
        self.queue.cancel(id);
        self.has_jumped = true;
        Ok(())
    }

    /// Changes an agent's settings.
    pub fn configure(&mut self, id: AgentId, settings: AgentSettings) -> Result<(), CrowdError> {
        settings.validate()?;
        let agent = self.agent_mut(id)?;
        agent.settings = settings;
        agent.boundary.forget();
        self.has_jumped = true;
        Ok(())
    }

    /// Gives an agent a new order. Its path is planned during the next ticks.
    pub fn order(&mut self, id: AgentId, order: Order) -> Result<(), CrowdError> {
        order.check(id)?;
        if let Order::Follow(leader) = order {
            self.agent(leader).ok_or(CrowdError::NoSuchAgent(leader))?;
        }
        let tick = self.ticks;
        let agent = self.agent_mut(id)?;
        agent.stay();
        (agent.legs, agent.home) = (0, agent.goal);
        match order {
            Order::Stay => {}
            Order::GoTo(goal) => agent.set_out_for(goal, tick),
            _ => agent.settled = None,
        }
        agent.order = order;
        Ok(())
    }

    /// Slides the end of an agent's corridor toward `to`, with no search. Its order becomes to go
    /// to where that ends. If it is still waiting for a path, the path will lead to `to`.
    pub fn move_target(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        id: AgentId,
        to: Vec3,
    ) -> Result<(), CrowdError> {
        require(to.is_finite(), "a goal", "a finite point")?;
        let tick = self.ticks;
        let agent = self.agent_on(mesh, filter, id)?;
        if agent.is_on_errand() {
            agent.set_out_for(to, tick);
        } else if agent.is_planning() {
            agent.goal = to;
        } else {
            let end =
                Workspace::with(|w| agent.corridor.move_target(mesh, to, filter, &mut w.scratch))?;
            (agent.goal, agent.route) = (end.position, Route::Complete);
        }
        (agent.order, agent.settled, agent.headway) =
            (Order::GoTo(agent.goal), None, Headway::default());
        Ok(())
    }

    /// Slides an agent over the mesh toward `to` at once, and holds it there until it is released.
    /// The others get out of its way. One that is crossing a link is put at the link's far end first.
    pub fn drag(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        id: AgentId,
        to: Vec3,
    ) -> Result<(), CrowdError> {
        require(to.is_finite(), "the end of a drag", "a finite point")?;
        let agent = self.agent_on(mesh, filter, id)?;
        let from = agent.corridor.position().position;
        let end = Workspace::with(|w| agent.corridor.move_to(mesh, to, filter, &mut w.scratch))?;
        let step = (end.position - from).xz();
        if step != Vec2::ZERO {
            agent.velocity = (step / Self::TICK).clamp_length_max(agent.settings.speed);
            agent.heading = step.normalize_or(agent.heading);
        }
        (agent.footing, agent.claim) = (Footing::Held, None);
        self.has_jumped = true;
        Ok(())
    }

    /// Lets go of a dragged agent. It goes on with its order, or stays where it was put.
    pub fn release(&mut self, id: AgentId) -> Result<(), CrowdError> {
        let tick = self.ticks;
        let agent = self.agent_mut(id)?;
        if agent.footing == Footing::Held {
            (agent.footing, agent.velocity) = (Footing::Ground, Vec2::ZERO);
            if agent.order == Order::Stay {
                agent.stay()
            } else {
                agent.set_out_for(agent.goal, tick)
            }
            self.has_jumped = true;
        }
        Ok(())
    }

    /// Moves every agent to the nearest spot of another mesh, as after a new build. Changes within
    /// one mesh need no call: the next tick notices them.
    pub fn change_mesh(&mut self, mesh: &NavMesh) {
        let filter = AreaFilter::default();
        self.agents.iter_mut().for_each(|agent| put_on_mesh(agent, mesh, &filter));
        (self.queue, self.revision, self.has_jumped) =
            (PathQueue::default(), mesh.revision(), true);
    }

    /// Has every agent plan again, as it should when the filter's costs or flags have changed.
    pub fn change_filter(&mut self) {
        for agent in &mut self.agents {
            agent.boundary.forget();
            agent.plan_again_from(agent.corridor.position());
        }
    }

    fn agent_mut(&mut self, id: AgentId) -> Result<&mut CrowdAgent, CrowdError> {
        let place = place_of(&self.agents, id).ok_or(CrowdError::NoSuchAgent(id))?;
        Ok(&mut self.agents[place])
    }

    /// An agent whose corridor holds on a mesh that may have changed since the last tick.
    fn agent_on(
        &mut self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        id: AgentId,
    ) -> Result<&mut CrowdAgent, CrowdError> {
        let has_changed = self.revision != mesh.revision();
        let agent = self.agent_mut(id)?;
        if has_changed {
            check_corridor(agent, mesh, filter, true);
        }
        if agent.footing == Footing::Lost {
            return Err(CrowdError::OffMesh { position: agent.position() });
        }
        Ok(agent)
    }
}

impl std::fmt::Debug for Crowd {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Crowd")
            .field("agents", &self.len())
            .field("ticks", &self.ticks)
            .finish_non_exhaustive()
    }
}
