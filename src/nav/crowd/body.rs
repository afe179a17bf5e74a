//! What the others see of an agent during a tick.
//!
//! Each phase changes agents in parallel and reads only their bodies, which it leaves alone. So the
//! order in which agents are taken changes nothing.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::agent::Footing;
use super::lane::Lane;
use super::right_of_way::Claim;
use super::{AgentId, CrowdAgent};

const HOME_IN_DIAMETERS: f32 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stance {
    Walking,
    Standing,
    /// Nobody can move it.
    Held,
    Flying,
    /// Off the mesh.
    Absent,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Body {
    pub id: AgentId,
    /// X and z, like every `Vec2` of a crowd.
    pub position: Vec2,
    pub elevation: f32,
    pub height: f32,
    pub radius: f32,
    pub speed: f32,
    pub velocity: Vec2,
    /// What it would do if it were alone.
    pub desired: Vec2,
    /// The ground that it would cross next.
    pub lane: Lane,
    /// Where its corridor ends.
    pub goal: Vec2,
    /// How far that is along the corridor; infinite if it is more than a few corners away.
    pub distance_left: f32,
    pub stance: Stance,
    pub claim: Option<Claim>,
    /// Whether it is near its goal, and has been there before.
    pub is_homing: bool,
    /// When it stopped, if it is standing.
    pub settled_tick: u64,
    pub keep_right_ticks: u8,
}

impl Body {
    /// With no wish to move yet.
    #[inline]
    pub(super) fn of(agent: &CrowdAgent) -> Self {
        let (position, settings) = (agent.position(), &agent.settings);
        Self {
            id: agent.id,
            position: position.xz(),
            elevation: position.y,
            height: settings.height,
            radius: settings.radius,
            speed: settings.speed,
            velocity: agent.velocity,
            desired: Vec2::ZERO,
            lane: Lane::at(position.xz()),
            goal: agent.corridor.target().position.xz(),
            distance_left: f32::INFINITY,
            stance: match agent.footing {
                Footing::Ground if agent.settled.is_some() => Stance::Standing,
                Footing::Ground => Stance::Walking,
                Footing::Held => Stance::Held,
                Footing::Link { .. } => Stance::Flying,
                Footing::Lost => Stance::Absent,
            },
            claim: agent.claim,
            settled_tick: agent.settled.map_or(0, |settled| settled.tick),
            is_homing: agent.is_returning
                && position.xz().distance(agent.goal.xz()) < HOME_IN_DIAMETERS * agent.diameter(),
            keep_right_ticks: agent.keep_right_ticks,
        }
    }

    pub(super) fn feet(&self) -> Vec3 {
        Vec3::new(self.position.x, self.elevation, self.position.y)
    }

    /// Whether the two are on one storey: the feet of the higher are below the head of the lower.
    #[inline]
    pub(super) fn is_level_with(&self, other: &Self) -> bool {
        let rise = other.elevation - self.elevation;
        -other.height < rise && rise < self.height
    }

    #[inline]
    pub(super) fn is_fixed(&self) -> bool {
        matches!(self.stance, Stance::Held | Stance::Flying)
    }

    /// The distance between the centres when the two touch.
    #[inline]
    pub(super) fn reach(&self, other: &Self) -> f32 {
        self.radius + other.radius
    }

    /// The bodies of an agent's neighbours that are on its storey, with their places in the list.
    #[inline]
    pub(super) fn among<'a>(
        &'a self,
        bodies: &'a [Self],
        neighbours: &'a [u32],
    ) -> impl Iterator<Item = (usize, &'a Self)> + Clone {
        let all = neighbours.iter().map(|&place| (place as usize, &bodies[place as usize]));
        all.filter(|(_, other)| self.is_level_with(other))
    }
}
