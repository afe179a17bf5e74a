//! Who goes first in a jam. docs/crowds.md gives the rules.
//!
//! An agent that is held up lays claim to its lane. Those in the lane take on the claim's rank and
//! clear out, so the claim passes down a queue, as in the priority inheritance of Okumura, Machida,
//! Défago and Tamura (2019).

use glam::{Vec2, Vec3Swizzles};

use super::body::{Body, Stance};
use super::{AgentId, Corner, CrowdAgent};

/// An agent lays a claim after this much delay, in seconds.
const PATIENCE: f32 = 0.25;
/// A claim passes through no more agents than this. One whose maker has dropped it dies out so.
const MOST_HOPS: u8 = 24;
/// The length of each leg of a lane, in the agent's radii.
const LEG_IN_RADII: f32 = 2.0;
/// Agents whose lanes lead within about 65° of each other are going the same way.
const SAME_WAY: f32 = 0.4;
/// Within this many times the touching distance of a lane, an agent keeps from entering it.
pub(super) const VERGE: f32 = 1.3;

/// The lesser goes first: the agent that has been on its way for longer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    tick: u64,
    agent: AgentId,
}

impl Rank {
    pub(super) fn since(tick: u64, agent: AgentId) -> Self {
        Self { tick: tick + 1, agent }
    }

    /// Of an agent that cannot make room for anybody.
    fn foremost(agent: AgentId) -> Self {
        Self { tick: 0, agent }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Claim {
    rank: Rank,
    /// How many agents it has passed through.
    hops: u8,
    pub giving_way_to: Option<AgentId>,
    /// The way that it leaves by, if it gives way.
    pub retreat: Vec2,
}

impl Claim {
    fn own(rank: Rank) -> Self {
        Self { rank, hops: 0, giving_way_to: None, retreat: Vec2::ZERO }
    }

    /// The lesser is the stronger.
    #[inline]
    fn order(&self) -> (Rank, bool, u8) {
        (self.rank, self.giving_way_to.is_some(), self.hops)
    }

    pub(super) fn is_own(&self) -> bool {
        self.hops == 0
    }
}

/// The next few metres of an agent's way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lane([Vec2; 4]);

/// The point of a lane that is nearest to some position.
#[derive(Clone, Copy, Debug)]
pub(super) struct Abreast {
    /// From the lane to the position.
    pub offset: Vec2,
    /// The unit vector along the lane there; zero for a lane of no length.
    pub forward: Vec2,
}

impl Lane {
    #[inline]
    pub(super) fn at(position: Vec2) -> Self {
        Self([position; 4])
    }

    pub(super) fn straight(position: Vec2, way: Vec2) -> Self {
        Self([0.0, 1.0, 2.0, 3.0].map(|legs| position + way * (legs / 3.0)))
    }

    #[inline]
    pub(super) fn along(position: Vec2, corners: &[Corner], radius: f32) -> Self {
        let (mut points, mut here) = ([position; 4], position);
        let mut corners = corners.iter().map(|corner| corner.position.xz()).peekable();
        for point in &mut points[1..] {
            let mut left = radius * LEG_IN_RADII;
            while let Some(&corner) = corners.peek() {
                let distance = here.distance(corner);
                if distance > left {
                    here += (corner - here) * (left / distance);
                    break;
                }
                (here, left) = (corner, left - distance);
                corners.next();
            }
            *point = here;
        }
        Self(points)
    }

    /// The unit vector from its start to its end, or zero.
    #[inline]
    pub(super) fn bearing(&self) -> Vec2 {
        (self.0[3] - self.0[0]).normalize_or_zero()
    }

    pub(super) fn abreast_of(&self, position: Vec2) -> Abreast {
        let mut nearest = (position - self.0[0], self.0[1] - self.0[0]);
        for leg in self.0.windows(2).filter(|leg| leg[0] != leg[1]) {
            let (along, from_start) = (leg[1] - leg[0], position - leg[0]);
            let share = (from_start.dot(along) / along.length_squared()).clamp(0.0, 1.0);
            let offset = from_start - along * share;
            if offset.length_squared() <= nearest.0.length_squared() {
                nearest = (offset, along);
            }
        }
        Abreast { offset: nearest.0, forward: nearest.1.normalize_or_zero() }
    }

    /// Whether a position is ahead of its start, and within `width` of it.
    pub(super) fn holds(&self, position: Vec2, width: f32) -> bool {
        let is_ahead = (position - self.0[0]).dot(self.0[1] - self.0[0]) >= 0.0;
        is_ahead && self.abreast_of(position).offset.length_squared() < width * width
    }
}

/// The ground that a body claims, and in what right.
pub(super) fn claimed_by(body: &Body) -> Option<(Claim, Lane)> {
    if body.is_fixed() {
        let way = (body.velocity * 0.5).clamp_length_max(3.0 * LEG_IN_RADII * body.radius);
        let claim = Claim::own(Rank::foremost(body.id));
        return (way != Vec2::ZERO).then(|| (claim, Lane::straight(body.position, way)));
    }
    let claim = body.claim?;
    if claim.giving_way_to.is_none() {
        return Some((claim, body.lane));
    }
    let way = claim.retreat * LEG_IN_RADII * body.radius;
    (way != Vec2::ZERO).then(|| (claim, Lane::straight(body.position, way)))
}

#[inline]
pub(super) fn go_the_same_way(a: &Body, b: &Body) -> bool {
    a.lane.bearing().dot(b.lane.bearing()) > SAME_WAY
}

/// Whether two agents are bound for one spot, which only one can have.
#[inline]
pub(super) fn share_a_goal(a: &Body, b: &Body) -> bool {
    a.goal.distance_squared(b.goal) < (0.5 * a.reach(b)).powi(2)
}

/// The strongest claim that an agent has or is subject to, and the body that it must make room for.
pub(super) fn weigh_claims<'a>(
    agent: &CrowdAgent,
    body: &Body,
    neighbours: impl Iterator<Item = &'a Body>,
    can_see: impl Fn(&Body) -> bool,
) -> (Option<Claim>, Option<&'a Body>) {
    let is_walking = body.stance == Stance::Walking && body.desired != Vec2::ZERO;
    let patience = if agent.claim.is_some() { 0.0 } else { PATIENCE };
    let is_held_up = is_walking && agent.headway.delay > patience;
    let mut strongest = (is_held_up.then(|| Claim::own(agent.rank)), None);
    let mut is_obeyed = false;
    for other in neighbours {
        let Some((theirs, lane)) = claimed_by(other) else { continue };
        is_obeyed |= theirs.giving_way_to == Some(body.id);
        let is_leading = theirs.giving_way_to.is_none() && !other.is_fixed();
        let joins = is_walking && is_leading && go_the_same_way(body, other);
        let giving_way_to = (!joins).then_some(other.id);
        let claim = Claim { hops: theirs.hops + 1, giving_way_to, retreat: Vec2::ZERO, ..theirs };
        if claim.hops > MOST_HOPS || strongest.0.is_some_and(|best| best.order() <= claim.order()) {
            continue;
        }
        let reach = body.reach(other);
        let applies = if joins {
            body.position.distance_squared(other.position) < (2.0 * reach).powi(2)
        } else if is_leading && share_a_goal(body, other) && other.distance_left.is_finite() {
            false
        } else {
            let is_waiting = is_walking && is_leading;
            theirs.giving_way_to != Some(body.id)
                && lane.holds(body.position, reach * if is_waiting { VERGE } else { 0.95 })
        };
        if applies && can_see(other) {
            strongest = (Some(claim), (!joins).then_some(other));
        }
    }
    // It keeps its claim for as long as somebody is backing away before it.
    if is_obeyed && is_walking && strongest.0.is_none_or(|best| agent.rank < best.rank) {
        return (Some(Claim::own(agent.rank)), None);
    }
    strongest
}

/// Which of two agents has the right of way over the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Precedence {
    Mine,
    Theirs,
    Neither,
}

#[inline]
pub(super) fn precedence(me: &Body, other: &Body) -> Precedence {
    let mine_if = |holds: bool| if holds { Precedence::Mine } else { Precedence::Theirs };
    let is_leading = |claim: Claim| claim.giving_way_to.is_none();
    if other.is_fixed() {
        return Precedence::Theirs;
    }
    match (me.claim, other.claim) {
        (None, None) => Precedence::Neither,
        (Some(a), Some(b)) if is_leading(a) && is_leading(b) && go_the_same_way(me, other) => {
            let way = me.desired.normalize_or_zero() + other.desired.normalize_or_zero();
            let lead = (me.position - other.position).dot(way);
            mine_if(lead > 0.0 || lead == 0.0 && me.id < other.id)
        }
        (Some(a), Some(b)) => mine_if((a.order(), me.id) < (b.order(), other.id)),
        (Some(_), None) if other.stance == Stance::Standing && share_a_goal(me, other) => {
            Precedence::Theirs
        }
        (None, Some(_)) if me.stance == Stance::Standing && share_a_goal(me, other) => {
            Precedence::Mine
        }
        (mine, _) => mine_if(mine.is_some()),
    }
}
