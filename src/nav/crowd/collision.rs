//! Keeps agents out of each other.
//!
//! Two rules work on an agent's step. The soft one undoes a share of any overlap. The hard one lets
//! each of two agents close at most half of the gap between their cores, as in the buffered Voronoi
//! cells of Zhou, Wang, Bandyopadhyay and Schwager (2017). Whatever else each does, cores that are
//! apart then stay apart, with no need for the two to agree.

use glam::Vec2;

/// No push makes an agent faster than this many times its speed.
pub(super) const TOP_SPEED_SHARE: f32 = 1.25;
/// An agent's core, as a share of its radius.
const CORE: f32 = 0.91;
/// A step that the mesh has bent may go this much deeper, which leaves room for rounding.
const BENT_CORE: f32 = 0.89;
/// The share of an old overlap that is undone in a tick.
const STIFFNESS: f32 = 0.5;

/// Another agent, as seen by one that is about to take a step. All vectors are x and z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contact {
    /// The unit vector toward the other.
    pub direction: Vec2,
    /// Between their centres, in metres.
    pub distance: f32,
    /// The sum of their radii.
    pub reach: f32,
    /// The step that the other means to take.
    pub step: Vec2,
    /// How much of an overlap is this agent's to undo, from 0 to 1.
    pub share: f32,
}

impl Contact {
    /// How far this agent may step toward the other.
    #[inline]
    fn allowance(&self, core: f32) -> f32 {
        // Agents that were put down in a heap would hold each other in it from all sides.
        let is_heaped = self.distance < 0.5 * self.reach;
        if is_heaped { f32::INFINITY } else { (0.5 * (self.distance - core * self.reach)).max(0.0) }
    }
}

/// The step to take in place of `step`, no longer than `longest`. Agents that all step this way
/// never come to overlap by more than 9% of the sum of their radii.
pub fn resolve_step(mut step: Vec2, longest: f32, contacts: &[Contact]) -> Vec2 {
    for contact in contacts {
        let gap = contact.distance - contact.reach;
        let closing = (step - contact.step).dot(contact.direction);
        let overlap = closing - if gap < 0.0 { gap * STIFFNESS } else { gap };
        step -= contact.direction * overlap.max(0.0) * contact.share;
    }
    step = step.clamp_length_max(longest);
    for contact in contacts.iter().chain(contacts) {
        step -=
            contact.direction * (step.dot(contact.direction) - contact.allowance(CORE)).max(0.0);
    }
    step * share_allowed(step, contacts, CORE)
}

/// The share of a step, as the mesh has bent it, that keeps clear of the others' cores.
pub(super) fn share_of_bent_step(step: Vec2, contacts: &[Contact]) -> f32 {
    share_allowed(step, contacts, BENT_CORE)
}

fn share_allowed(step: Vec2, contacts: &[Contact], core: f32) -> f32 {
    contacts.iter().fold(1.0, |share: f32, contact| {
        // Agents that were put down inside each other must be able to slide past.
        let rounding = if contact.distance < contact.reach * 0.87 { 0.01 } else { 1e-6 };
        let (closing, allowed) = (step.dot(contact.direction), contact.allowance(core));
        if closing > allowed + rounding * contact.reach {
            share.min(allowed / closing)
        } else {
            share
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agents_that_all_charge_at_one_point_keep_their_cores_apart() {
        let mut random = fastrand::Rng::with_seed(4);
        let spot = |i: u8| Vec2::new((i % 6).into(), (i / 6).into()) * 1.5;
        let mut agents: Vec<_> = (0..36).map(|i| (spot(i), 0.3 + 0.4 * random.f32())).collect();
        let mut tightest = f32::INFINITY;
        for _ in 0..300 {
            let charge = |from: Vec2| (Vec2::splat(3.7) - from).clamp_length_max(0.3);
            let before = agents.clone();
            for (position, radius) in &mut agents {
                let others = before.iter().filter(|other| other.0 != *position);
                let contacts: Vec<_> = others
                    .map(|&(other, other_radius)| {
                        let (direction, distance) = (other - *position).normalize_and_length();
                        let reach = *radius + other_radius;
                        tightest = tightest.min(distance / reach);
                        Contact { direction, distance, reach, step: charge(other), share: 0.1 }
                    })
                    .collect();
                *position += resolve_step(charge(*position), 0.3, &contacts);
            }
        }
        assert!((0.909..0.95).contains(&tightest), "{tightest}");
    }
}
