//! Components merged into groups. A group lists its components; the nodes stay with the caller.

use glam::{BVec3A, Vec3, Vec3A};

use super::NodeRef;
use crate::nav::Bounds;
use crate::nav::stitch::StitchError;

/// A group's place in [`Groups`]. A merge retires two and makes a new one, higher than all before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct GroupId(usize);

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub id: NodeRef,
    pub position: Vec3,
}

/// The pairs that hit geometry.
#[derive(Clone, Copy)]
pub(super) struct Blockage {
    pub count: usize,
    /// Of the shortest.
    pub length: f32,
    pub hit: Vec3,
}

impl Blockage {
    pub fn add_to(self, total: &mut Option<Self>) {
        let count = self.count + total.map_or(0, |total| total.count);
        let shortest = total.filter(|total| total.length <= self.length).unwrap_or(self);
        *total = Some(Self { count, ..shortest });
    }
}

pub(super) struct Group {
    /// Empty once it is retired.
    pub components: Vec<u32>,
    pub bounds: Bounds,
    pub node_count: usize,
    /// How many of its nodes serve no stitch.
    pub free: usize,
    /// How many failed attempts it has been blamed for.
    pub failures: usize,
    /// What its failed attempts ran into.
    pub blockage: Option<Blockage>,
}

impl Group {
    fn new(components: Vec<u32>, bounds: Bounds, node_count: usize, free: usize) -> Self {
        Self { components, bounds, node_count, free, failures: 0, blockage: None }
    }
}

struct Component<'a> {
    positions: &'a [Vec3],
    bounds: Bounds,
    /// Whether each node serves a stitch.
    taken: Vec<bool>,
}

pub(super) struct Groups<'a> {
    components: Vec<Component<'a>>,
    groups: Vec<Group>,
    /// In rising order.
    live: Vec<GroupId>,
}

impl<'a> Groups<'a> {
    /// A group for each component.
    pub fn new(nodes: &[&'a [Vec3]]) -> Result<Self, StitchError> {
        let (mut components, mut groups) = (Vec::new(), Vec::new());
        for (index, &positions) in nodes.iter().enumerate() {
            let (bounds, count) = (checked_bounds(index, positions)?, positions.len());
            components.push(Component { positions, bounds, taken: vec![false; count] });
            groups.push(Group::new(vec![index as u32], bounds, count, count));
        }
        Ok(Self { components, groups, live: (0..nodes.len()).map(GroupId).collect() })
    }

    pub fn live(&self) -> &[GroupId] {
        &self.live
    }

    pub fn is_live(&self, group: GroupId) -> bool {
        !self[group].components.is_empty()
    }

    pub fn component_count(&self) -> usize {
        self.components.len()
    }

    pub fn bounds_of(&self, component: u32) -> Bounds {
        self.components[component as usize].bounds
    }

    /// The nodes of a component, free or not.
    pub fn nodes_of(&self, component: u32) -> impl Iterator<Item = Node> {
        let positions = self.components[component as usize].positions.iter().enumerate();
        positions.map(move |(node, &position)| Node {
            id: NodeRef { component, node: node as u32 },
            position,
        })
    }

    #[inline]
    pub fn is_taken(&self, node: NodeRef) -> bool {
        self.components[node.component as usize].taken[node.node as usize]
    }

    pub fn take(&mut self, group: GroupId, node: NodeRef) {
        self.components[node.component as usize].taken[node.node as usize] = true;
        self[group].free -= 1;
    }

    pub fn merge(&mut self, pair: [GroupId; 2]) -> GroupId {
        let mut lists = pair.map(|group| std::mem::take(&mut self[group].components));
        lists.sort_by_key(Vec::len);
        let [fewer, mut components] = lists;
        components.extend(fewer);
        let [a, b] = pair.map(|group| &self[group]);
        let (node_count, free) = (a.node_count + b.node_count, a.free + b.free);
        self.groups.push(Group::new(components, a.bounds.union(b.bounds), node_count, free));
        let merged = GroupId(self.groups.len() - 1);
        self.live.retain(|group| !pair.contains(group));
        self.live.push(merged);
        merged
    }
}

impl std::ops::Index<GroupId> for Groups<'_> {
    type Output = Group;

    fn index(&self, group: GroupId) -> &Group {
        &self.groups[group.0]
    }
}

impl std::ops::IndexMut<GroupId> for Groups<'_> {
    fn index_mut(&mut self, group: GroupId) -> &mut Group {
        &mut self.groups[group.0]
    }
}

fn checked_bounds(component: usize, positions: &[Vec3]) -> Result<Bounds, StitchError> {
    if positions.is_empty() {
        return Err(StitchError::EmptyComponent { component });
    }
    // This pass is a good part of a round's time, so it is kept free of branches.
    let (mut min, mut max, mut finite) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY, BVec3A::TRUE);
    for position in positions.iter().copied().map(Vec3A::from) {
        (min, max) = (min.min(position), max.max(position));
        finite &= position.abs().cmplt(Vec3A::INFINITY);
    }
    let suspects = if finite.all() { &[] } else { positions };
    match suspects.iter().find(|position| !position.is_finite()) {
        Some(&position) => Err(StitchError::NotFinite { component, position }),
        None => Ok(Bounds { min: min.into(), max: max.into() }),
    }
}

/// The least distance between two boxes.
pub(super) fn gap(a: Bounds, b: Bounds) -> f32 {
    (a.min - b.max).max(b.min - a.max).max(Vec3::ZERO).length()
}

/// An integer that sorts as a distance, or its square, does.
#[inline]
pub(super) fn sort_key(distance: f32) -> u32 {
    distance.to_bits()
}
