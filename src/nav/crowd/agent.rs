//! One member of a crowd.

use std::fmt;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::boundary::Boundary;
use super::errand::Errand;
use super::headway::Headway;
use super::right_of_way::{Claim, Rank};
use super::settle::Settled;
use super::{AgentSettings, AgentState, Corridor, Order, StuckCause};
use crate::nav::MeshPoint;

/// An agent of one [`Crowd`](super::Crowd). Ids count from 0, and none is used twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AgentId(pub(super) u64);

impl fmt::Display for AgentId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// What carries an agent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Footing {
    Ground,
    Held,
    /// In the air at `position`. The corridor is already at the link's far end.
    Link {
        position: Vec3,
        seconds_waited: f32,
    },
    Lost,
}

/// How an agent's corridor stands to its goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    /// It has yet to join the queue.
    Wanted,
    Queued,
    Complete,
    Partial,
    GoalOffMesh,
}

/// A member of a [`Crowd`](super::Crowd).
#[derive(Clone, Debug)]
pub struct CrowdAgent {
    pub(super) id: AgentId,
    pub(super) settings: AgentSettings,
    pub(super) order: Order,
    /// How many goals the order has given so far.
    pub(super) legs: u64,
    /// Where it got the order.
    pub(super) home: Vec3,
    /// As the order gives it, not snapped.
    pub(super) goal: Vec3,
    pub(super) route: Route,
    pub(super) corridor: Corridor,
    pub(super) footing: Footing,
    pub(super) velocity: Vec2,
    pub(super) heading: Vec2,
    pub(super) settled: Option<Settled>,
    pub(super) headway: Headway,
    pub(super) rank: Rank,
    pub(super) claim: Option<Claim>,
    pub(super) keep_right_ticks: u8,
    pub(super) errand: Errand,
    /// Whether it has been at this goal before, and was moved off it.
    pub(super) is_returning: bool,
    pub(super) seconds_cornered: f32,
    pub(super) blocker: Option<AgentId>,
    /// Places in the crowd's list, nearest first.
    pub(super) neighbours: Vec<u32>,
    /// How many of them it could touch before the list is made again.
    pub(super) within_touch: usize,
    pub(super) boundary: Boundary,
    pub(super) last_search_tick: u64,
}

impl CrowdAgent {
    pub(super) fn new(id: AgentId, at: MeshPoint, settings: AgentSettings, tick: u64) -> Self {
        Self {
            id,
            settings,
            order: Order::Stay,
            legs: 0,
            home: at.position,
            goal: at.position,
            route: Route::Complete,
            corridor: Corridor::new(at),
            footing: Footing::Ground,
            velocity: Vec2::ZERO,
            heading: Vec2::X,
            settled: Some(Settled::ON_GOAL),
            headway: Headway::default(),
            rank: Rank::since(tick, id),
            claim: None,
            keep_right_ticks: 0,
            errand: Errand::None,
            is_returning: false,
            seconds_cornered: 0.0,
            blocker: None,
            neighbours: Vec::new(),
            within_touch: 0,
            boundary: Boundary::default(),
            last_search_tick: tick,
        }
    }

    /// Its name in the crowd.
    pub fn id(&self) -> AgentId {
        self.id
    }

    /// Where its feet are: on the mesh, unless it is crossing a link.
    #[inline]
    pub fn position(&self) -> Vec3 {
        match self.footing {
            Footing::Link { position, .. } => position,
            _ => self.corridor.position().position,
        }
    }

    /// How it moved in the last tick, along x and z, in metres a second.
    pub fn velocity(&self) -> Vec2 {
        self.velocity
    }

    /// The way that it faces, as a unit vector along x and z.
    pub fn heading(&self) -> Vec2 {
        self.heading
    }

    /// Its size and its ways.
    pub fn settings(&self) -> AgentSettings {
        self.settings
    }

    /// What it was told to do.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// Where it is bound now: on the mesh once a path has been found to there, and otherwise as it
    /// was given. `None` if it is to stay.
    pub fn goal(&self) -> Option<Vec3> {
        let end = self.corridor.target().position;
        let goal =
            if self.route == Route::Complete && !self.is_on_errand() { end } else { self.goal };
        (self.order != Order::Stay).then_some(goal)
    }

    /// The polygons between it and its goal.
    pub fn corridor(&self) -> &Corridor {
        &self.corridor
    }

    /// What it is doing.
    pub fn state(&self) -> AgentState {
        match self.footing {
            Footing::Held => AgentState::Held,
            Footing::Link { .. } => AgentState::OnLink,
            Footing::Lost => AgentState::OffMesh,
            Footing::Ground if self.is_giving_way() || self.is_on_errand() => AgentState::GivingWay,
            Footing::Ground if self.is_planning() => AgentState::Planning,
            Footing::Ground if self.settled.is_none() => AgentState::Walking,
            Footing::Ground if self.order == Order::Stay => AgentState::Idle,
            Footing::Ground if self.route == Route::Complete => AgentState::Arrived,
            Footing::Ground => AgentState::Idle,
        }
    }

    /// Why it does not get to its goal, if it does not.
    pub fn stuck(&self) -> Option<StuckCause> {
        match (self.footing, self.route) {
            (Footing::Lost, _) => Some(StuckCause::OffMesh),
            (Footing::Held, _) => None,
            (_, Route::GoalOffMesh) => Some(StuckCause::GoalOffMesh),
            _ if self.has_arrived() => None,
            (_, Route::Partial) => Some(StuckCause::NoPath),
            _ if self.settled.is_some() || !self.headway.is_stuck() => None,
            _ => Some(self.blocker.map_or(StuckCause::NoProgress, |by| StuckCause::Blocked { by })),
        }
    }

    /// Whether it is within its diameter of its goal, on the goal's storey.
    pub fn has_arrived(&self) -> bool {
        self.goal().is_some_and(|goal| {
            let offset = goal - self.position();
            offset.xz().length() <= self.diameter() && offset.y.abs() < self.settings.height
        })
    }

    #[inline]
    pub(super) fn diameter(&self) -> f32 {
        2.0 * self.settings.radius
    }

    #[inline]
    pub(super) fn is_planning(&self) -> bool {
        matches!(self.route, Route::Wanted | Route::Queued)
    }

    #[inline]
    pub(super) fn is_giving_way(&self) -> bool {
        self.claim.is_some_and(|claim| !claim.is_leading())
    }

    #[inline]
    pub(super) fn is_on_errand(&self) -> bool {
        matches!(self.errand, Errand::Going { .. } | Errand::Done)
    }

    /// Where its path is to lead.
    pub(super) fn destination(&self) -> Vec3 {
        if let Errand::Going { to, .. } = self.errand { to } else { self.goal }
    }

    /// Drops its path, and asks for one to `goal`.
    pub(super) fn set_out_for(&mut self, goal: Vec3, tick: u64) {
        (self.goal, self.rank, self.headway) =
            (goal, Rank::since(tick, self.id), Headway::default());
        (self.errand, self.is_returning) = (Errand::None, false);
        self.plan_again_from(self.corridor.position());
    }

    /// Makes the spot that it is on its own.
    pub(super) fn stay(&mut self) {
        let here = self.corridor.position();
        self.errand = Errand::None;
        (self.order, self.goal, self.corridor) = (Order::Stay, here.position, Corridor::new(here));
        (self.route, self.settled, self.headway) =
            (Route::Complete, Some(Settled::ON_GOAL), Headway::default());
    }

    pub(super) fn plan_again_from(&mut self, start: MeshPoint) {
        (self.corridor, self.route, self.settled) = (Corridor::new(start), Route::Wanted, None);
    }

    pub(super) fn memory(&self) -> usize {
        let patrol = if let Order::Patrol(points) = &self.order { points.as_slice() } else { &[] };
        size_of::<Self>()
            + size_of_val(patrol)
            + size_of_val(self.neighbours.as_slice())
            + self.corridor.memory()
            + self.boundary.memory()
    }
}
