//! Pairs by rank: the nodes of each group that are nearest the other's centre, first with first.

use glam::Vec3;

use super::groups::{GroupId, Groups, Node, sort_key};

/// Up to `count` pairs that share no node, shortest first.
pub(super) fn pairs(groups: &Groups, [a, b]: [GroupId; 2], count: usize) -> Vec<[Node; 2]> {
    let count = count.min(groups[a].free).min(groups[b].free);
    if count == 0 {
        return Vec::new();
    }
    let [from, to] = [(a, b), (b, a)]
        .map(|(group, other)| nearest_nodes(groups, group, groups[other].bounds.centre(), count));
    let length = |rank: usize| from[rank].position.distance_squared(to[rank].position);
    let mut order: Vec<_> = (0..count).map(|rank| Entry::new(length(rank), rank)).collect();
    order.sort_unstable();
    order.into_iter().map(|entry| [from[entry.place()], to[entry.place()]]).collect()
}

/// A squared distance and a place in a list. One integer sorts several times as fast as a tuple.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry(u64);

impl Entry {
    #[inline]
    fn new(distance: f32, place: usize) -> Self {
        Self(u64::from(sort_key(distance)) << 32 | place as u64)
    }

    fn distance(self) -> f32 {
        f32::from_bits((self.0 >> 32) as u32)
    }

    fn place(self) -> usize {
        self.0 as u32 as usize
    }
}

/// The `count` free nodes nearest `target`, nearest first, in one pass and with no index.
fn nearest_nodes(groups: &Groups, group: GroupId, target: Vec3, count: usize) -> Vec<Node> {
    let least_distance = |component| groups.bounds_of(component).offset_to(target).length_squared();
    let mut components = groups[group].components.clone();
    components.sort_by_cached_key(|&component| sort_key(least_distance(component)));

    // Nodes gather until there are several times too many. Each cull then lowers the limit.
    let mut room = count * 4;
    let (mut nodes, mut entries) = (Vec::with_capacity(room), Vec::with_capacity(room));
    let mut limit = f32::INFINITY;
    for component in components {
        if least_distance(component) > limit {
            break;
        }
        for node in groups.nodes_of(component) {
            let distance = node.position.distance_squared(target);
            if distance <= limit && !groups.is_taken(node.id) {
                entries.push(Entry::new(distance, nodes.len()));
                nodes.push(node);
                if entries.len() >= room {
                    limit = cull(&mut entries, count);
                    room = room.max(entries.len() * 2);
                }
            }
        }
    }
    cull(&mut entries, count);
    entries.sort_unstable();
    // Ties go by position, so that on two lattices that face each other the pairs run parallel.
    for tied in entries.chunk_by_mut(|a, b| a.distance() == b.distance()).filter(|t| t.len() > 1) {
        let position = |entry: &Entry| nodes[entry.place()].position.to_array();
        tied.sort_by(|a, b| position(a).partial_cmp(&position(b)).expect("nodes are finite"));
    }
    entries[..count].iter().map(|entry| nodes[entry.place()]).collect()
}

/// Keeps the nearest `count` and those that tie with the last, whose squared distance it returns.
fn cull(entries: &mut Vec<Entry>, count: usize) -> f32 {
    let limit = entries.select_nth_unstable(count - 1).1.distance();
    let mut kept = count;
    for place in count..entries.len() {
        if entries[place].distance() == limit {
            entries.swap(kept, place);
            kept += 1;
        }
    }
    entries.truncate(kept);
    limit
}
