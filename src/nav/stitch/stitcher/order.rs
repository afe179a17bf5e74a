//! Which two groups are tried next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::groups::{GroupId, Groups, gap, sort_key};

/// A group that has failed this often waits for the others to finish. Otherwise a sealed one would
/// be tried again whenever a neighbour grew.
const FAILURES_BEFORE_WAITING: usize = 3;
/// The groups that are left at the end share this many attempts.
const LAST_ATTEMPTS: usize = 1024;
/// The fewest partners that each of them gets, without and with a limit on length. The limit makes
/// an attempt cheap.
const LEAST_PARTNERS: (usize, usize) = (4, 32);

/// How far the centre of an older group is, and which group that is.
type Partner = (u32, GroupId);

/// Pairs of groups, closest centres first. Each group queues only its next partner among the older
/// groups, so the queue is never longer than the list of groups.
pub(super) struct ClosestCentres {
    queue: BinaryHeap<Reverse<(Partner, GroupId)>>,
    max_length: f32,
}

impl ClosestCentres {
    pub fn new(groups: &Groups, max_length: f32) -> Self {
        let mut order = Self { queue: BinaryHeap::new(), max_length };
        groups.live().iter().for_each(|&group| order.add(groups, group));
        order
    }

    pub fn add(&mut self, groups: &Groups, group: GroupId) {
        self.queue_partner(groups, group, None);
    }

    /// The older group comes first. No pair is given twice.
    pub fn next(&mut self, groups: &Groups) -> Option<[GroupId; 2]> {
        while let Some(Reverse((partner, group))) = self.queue.pop() {
            if is_active(groups, group) {
                self.queue_partner(groups, group, Some(partner));
                if is_active(groups, partner.1) {
                    return Some([partner.1, group]);
                }
            }
        }
        None
    }

    fn queue_partner(&mut self, groups: &Groups, group: GroupId, after: Option<Partner>) {
        let centre = groups[group].bounds.centre();
        let mut best: Option<Partner> = None;
        for &other in groups.live().iter().take_while(|&&other| other < group) {
            let partner = (sort_key(groups[other].bounds.centre().distance_squared(centre)), other);
            if Some(partner) > after
                && best.is_none_or(|best| partner < best)
                && is_active(groups, other)
                && is_in_reach(groups, [group, other], self.max_length)
                && !is_dead_end(groups, [group, other])
            {
                best = Some(partner);
            }
        }
        self.queue.extend(best.map(|partner| Reverse((partner, group))));
    }
}

fn is_active(groups: &Groups, group: GroupId) -> bool {
    groups.is_live(group) && groups[group].failures < FAILURES_BEFORE_WAITING
}

fn is_in_reach(groups: &Groups, pair: [GroupId; 2], max_length: f32) -> bool {
    let [a, b] = pair.map(|group| &groups[group]);
    a.free > 0 && b.free > 0 && gap(a.bounds, b.bounds) <= max_length
}

/// Whether one stitch would take the last nodes of both, and so cut them off from the rest.
fn is_dead_end(groups: &Groups, [a, b]: [GroupId; 2]) -> bool {
    groups[a].free + groups[b].free <= 2
}

/// The groups that are left, those with the most nodes first.
pub(super) fn largest_first(groups: &Groups) -> Vec<GroupId> {
    let mut left = groups.live().to_vec();
    left.sort_by_key(|&group| Reverse(groups[group].node_count));
    left
}

/// Whom a group that is left at the end tries: those with the nearest boxes, and the largest.
pub(super) fn last_partners(groups: &Groups, group: GroupId, max_length: f32) -> Vec<GroupId> {
    let mut partners = groups.live().to_vec();
    partners.retain(|&other| other != group && is_in_reach(groups, [group, other], max_length));
    let largest = partners.iter().copied().max_by_key(|&other| groups[other].node_count);
    partners.sort_by_cached_key(|&other| {
        let gap = gap(groups[group].bounds, groups[other].bounds);
        (is_dead_end(groups, [group, other]), sort_key(gap.abs()))
    });
    let least = if max_length.is_finite() { LEAST_PARTNERS.1 } else { LEAST_PARTNERS.0 };
    partners.truncate(least.max(LAST_ATTEMPTS / groups.live().len()));
    partners.extend(largest.filter(|largest| !partners.contains(largest)));
    partners
}
