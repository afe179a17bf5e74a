//! A crowd with the ground that it runs on, and everything that can happen to it.

use std::sync::Arc;

use glam::Vec3;
use navscope::crowd::{
    AgentId, AgentSettings, Crowd, CrowdError, CrowdSettings, Order, TickReport,
};
use navscope::{AreaFilter, NavMesh};

use super::Roster;
use crate::app::picture::Shared;

/// An estimate of a navmesh's bytes for each polygon, with its sides, heights and index.
const POLYGON_BYTES: usize = 512;

/// What a tool does to the crowd. It is data, so that the history can weigh it and do it again.
#[derive(Clone, Debug)]
pub enum Change {
    Add { position: Vec3, settings: AgentSettings, order: Order },
    Remove(AgentId),
    Configure(AgentId, AgentSettings),
    Order(AgentId, Order),
    MoveTarget(AgentId, Vec3),
    Drag(AgentId, Vec3),
    Release(AgentId),
    Settings(CrowdSettings),
}

#[derive(Clone, PartialEq)]
pub struct Ground {
    pub mesh: Shared<NavMesh>,
    pub filter: Arc<AreaFilter>,
    /// Meshes of one edition are one mesh at different times: only some tiles have been replaced.
    pub edition: u64,
}

/// What happened between two ticks.
pub enum Event {
    Change(Change),
    Ground(Ground),
    /// Only some tiles were replaced, which the crowd notices for itself in its next tick.
    Tiles(Shared<NavMesh>),
}

impl Event {
    /// The bytes that it keeps alive when it happens on `ground`, its own size left out.
    pub fn heap_bytes(&self, ground: &Ground) -> usize {
        match self {
            Self::Change(
                Change::Add { order: Order::Patrol(stops), .. }
                | Change::Order(_, Order::Patrol(stops)),
            ) => size_of_val(&stops[..]),
            Self::Change(_) => 0,
            Self::Ground(new) if new.mesh == ground.mesh => size_of::<AreaFilter>(),
            // Only the history needs the mesh that is replaced.
            Self::Ground(_) | Self::Tiles(_) => ground.mesh.polygon_count() * POLYGON_BYTES,
        }
    }
}

/// A clone is a snapshot: the same events and ticks give the same bits.
#[derive(Clone)]
pub struct State {
    pub tick: usize,
    pub crowd: Crowd,
    pub ground: Ground,
    pub roster: Roster,
    /// Whether tiles were replaced since the last tick, so that even a crowd at rest needs another.
    pub has_news: bool,
}

impl State {
    pub fn new(ground: Ground, crowd: Crowd, roster: Roster) -> Self {
        Self { tick: 0, crowd, ground, roster, has_news: false }
    }

    pub fn advance(&mut self) -> Result<TickReport, CrowdError> {
        (self.tick, self.has_news) = (self.tick + 1, false);
        self.crowd.tick(&self.ground.mesh, &*self.ground.filter)
    }

    /// Returns the agent that it added.
    pub fn undergo(&mut self, event: &Event) -> Result<Option<AgentId>, CrowdError> {
        match event {
            Event::Change(change) => return self.change(change),
            Event::Ground(ground) => {
                if ground.edition != self.ground.edition {
                    self.crowd.change_mesh(&ground.mesh);
                } else {
                    self.has_news |= ground.mesh != self.ground.mesh && !self.crowd.is_empty();
                }
                if ground.filter != self.ground.filter {
                    self.crowd.change_filter();
                }
                self.ground = ground.clone();
            }
            Event::Tiles(mesh) => {
                self.ground.mesh = mesh.clone();
                self.has_news = !self.crowd.is_empty();
            }
        }
        Ok(None)
    }

    pub fn change(&mut self, change: &Change) -> Result<Option<AgentId>, CrowdError> {
        let added = self.change_crowd(change)?;
        self.roster.note(change, added, &self.crowd, &self.ground.mesh);
        Ok(added)
    }

    fn change_crowd(&mut self, change: &Change) -> Result<Option<AgentId>, CrowdError> {
        let (crowd, mesh, filter) = (&mut self.crowd, &*self.ground.mesh, &*self.ground.filter);
        match *change {
            Change::Add { position, settings, ref order } => {
                let id = crowd.add(mesh, position, settings)?;
                if let Err(error) = crowd.order(id, order.clone()) {
                    crowd.remove(id)?;
                    return Err(error);
                }
                return Ok(Some(id));
            }
            Change::Remove(id) => crowd.remove(id)?,
            Change::Configure(id, settings) => crowd.configure(id, settings)?,
            Change::Order(id, ref order) => crowd.order(id, order.clone())?,
            Change::MoveTarget(id, to) => crowd.move_target(mesh, filter, id, to)?,
            Change::Drag(id, to) => crowd.drag(mesh, filter, id, to)?,
            Change::Release(id) => crowd.release(id)?,
            Change::Settings(settings) => crowd.set_settings(settings),
        }
        Ok(None)
    }
}
