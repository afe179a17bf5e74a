//! Who goes first in a jam. docs/crowds.md gives the rules.
//!
//! An agent that is held up lays claim to its lane. Those in the lane take on the claim's rank and
//! clear out, so the claim passes down a queue, as in the priority inheritance of Okumura, Machida,
//! Défago and Tamura (2019).

use glam::Vec2;

use super::body::{Body, Stance};
use super::lane::{LEG_IN_RADII, Lane};
use super::{AgentId, CrowdAgent};

/// An agent lays a claim after this much delay, in seconds.
const PATIENCE: f32 = 0.25;
/// One that was moved off its goal waits longer, or a field of them would never come to rest.
const PATIENCE_AT_HOME: f32 = 0.9;
/// An agent joins a claim, or passes one on, within this many touching distances.
const NEAR: f32 = 2.0;
/// Within this share of the touching distance from a lane, an agent is in it.
const IN_THE_WAY: f32 = 0.95;
/// A claim passes through no more agents than this. One whose maker has dropped it dies out so.
const MOST_HOPS: u8 = 24;
/// Agents whose lanes lead within about 65° of each other are going the same way.
const SAME_WAY: f32 = 0.4;
/// Within this many times the touching distance of a lane, an agent keeps from entering it.
pub(super) const VERGE: f32 = 1.3;

/// The lesser goes first: the agent that has been on its way for longer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    tick: i64,
    agent: AgentId,
}

impl Rank {
    pub(super) fn since(tick: u64, agent: AgentId) -> Self {
        Self { tick: tick as i64, agent }
    }

    /// Of an agent that cannot make room for anybody.
    fn foremost(agent: AgentId) -> Self {
        Self { tick: i64::MIN / 2, agent }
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

    /// The rank with which an agent would prevail over it.
    pub(super) fn outbid(&self, agent: AgentId) -> Option<Rank> {
        (self.rank.tick > Rank::foremost(agent).tick)
            .then_some(Rank { tick: self.rank.tick - 1, agent })
    }

    #[inline]
    pub(super) fn is_leading(&self) -> bool {
        self.giving_way_to.is_none()
    }

    pub(super) fn is_own(&self) -> bool {
        self.hops == 0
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
    if claim.is_leading() {
        return Some((claim, body.lane));
    }
    let way = claim.retreat * LEG_IN_RADII * body.radius;
    (way != Vec2::ZERO).then(|| (claim, Lane::straight(body.position, way)))
}

#[inline]
pub(super) fn go_the_same_way(a: &Body, b: &Body) -> bool {
    a.lane.bearing.dot(b.lane.bearing) > SAME_WAY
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
) -> (Option<Claim>, Option<&'a Body>) {
    let is_walking = body.stance == Stance::Walking && body.desired != Vec2::ZERO;
    let patience = match agent.claim {
        Some(claim) if claim.is_leading() => 0.0,
        _ if body.is_homing => PATIENCE_AT_HOME,
        _ => PATIENCE,
    };
    let is_held_up = is_walking && agent.headway.delay > patience;
    let mut strongest = (is_held_up.then(|| Claim::own(agent.rank)), None);
    let mut is_obeyed = false;
    for other in neighbours {
        let Some((theirs, lane)) = claimed_by(other) else { continue };
        is_obeyed |= theirs.giving_way_to == Some(body.id);
        let is_leading = theirs.is_leading() && !other.is_fixed();
        let is_in_traffic = is_walking && is_leading && !body.is_homing;
        let joins = is_in_traffic && go_the_same_way(body, other);
        let giving_way_to = (!joins).then_some(other.id);
        let claim = Claim { hops: theirs.hops + 1, giving_way_to, retreat: Vec2::ZERO, ..theirs };
        if claim.hops > MOST_HOPS || strongest.0.is_some_and(|best| best.order() <= claim.order()) {
            continue;
        }
        let reach = body.reach(other);
        let is_near = body.position.distance_squared(other.position) < (NEAR * reach).powi(2);
        // Nobody gives up a place to one that is bound for the same spot.
        let is_rival = is_leading
            && share_a_goal(body, other)
            && (body.stance == Stance::Standing || other.distance_left.is_finite());
        let width = reach * if is_in_traffic { VERGE } else { IN_THE_WAY };
        let applies = if joins {
            is_near
        } else {
            (is_near || theirs.is_leading())
                && !is_rival
                && theirs.giving_way_to != Some(body.id)
                && lane.holds(body.position, width)
        };
        if applies {
            strongest = (Some(claim), (!joins).then_some(other));
        }
    }
    // It never gives way to a lower rank, and keeps its claim while somebody backs away before it.
    let insists = is_obeyed || strongest.1.is_some() || agent.is_on_errand();
    if insists && is_walking && strongest.0.is_none_or(|best| agent.rank < best.rank) {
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

    if other.is_fixed() {
        return Precedence::Theirs;
    }
    match (me.claim, other.claim) {
        (None, None) => Precedence::Neither,
        (Some(a), Some(b)) if a.is_leading() && b.is_leading() && go_the_same_way(me, other) => {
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
