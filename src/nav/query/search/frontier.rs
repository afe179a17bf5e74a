//! What both searches keep: a tree of nodes, and the open ones in order of their estimates.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::guide::Guide;
use super::side_table::SideTable;
use crate::nav::mesh::{PolyRef, RoomId, Rooms, SideRecord, SideRef};
use crate::nav::{Filter, LinkId, NavMesh, Polygon};

/// How a node is reached from its parent's polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Via {
    Start,
    /// Through the side at that place in its own polygon.
    Side(u32),
    /// By the hop at that place.
    Hop(u32),
    /// Straight to the target, which is in the same polygon.
    Target,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// The polygon that it leads into.
    pub polygon: PolyRef,
    pub via: Via,
    /// The start is its own parent.
    pub parent: u32,
    /// Its f: the least that a path through it can cost.
    pub estimate: f32,
    /// How many of the guide's aims are behind it.
    pub stage: u32,
    pub closed: bool,
}

/// A node but for its estimate.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub polygon: PolyRef,
    pub via: Via,
    pub parent: u32,
    pub stage: u32,
}

impl Step {
    pub(super) fn start(polygon: PolyRef) -> Self {
        Self { polygon, via: Via::Start, parent: 0, stage: 0 }
    }
}

/// The things that a search is handed anew with each slice.
pub(super) struct Quest<'a, F: ?Sized> {
    pub mesh: &'a NavMesh,
    pub filter: &'a F,
    /// `None` to run on through the whole mesh.
    pub target_polygon: Option<PolyRef>,
    /// The cost of a metre, if it is the same everywhere.
    pub only_rate: Option<f32>,
    /// With the target's, for a search that is guided.
    pub rooms: Option<(&'a Rooms, RoomId)>,
}

impl<'a, F: Filter + ?Sized> Quest<'a, F> {
    #[inline]
    pub(super) fn rate_on(&self, polygon: Polygon) -> f32 {
        self.only_rate.unwrap_or_else(|| self.filter.cost(polygon))
    }

    /// The polygon beyond a side, if it may be entered.
    #[inline]
    pub(super) fn beyond(&self, side: &SideRecord) -> Option<Polygon<'a>> {
        Some(self.mesh.at(side.across?)).filter(|&polygon| self.filter.passes(polygon))
    }

    /// Whether a path that left by a side would have to come back by it.
    #[inline]
    pub(super) fn leads_away(&self, side: SideRef) -> bool {
        self.rooms.is_some_and(|(rooms, target)| !rooms.beyond_sides_from(side)[0].holds(target))
    }
}

#[derive(Clone, Default)]
pub(super) struct Frontier {
    pub nodes: Vec<Node>,
    pub sides: SideTable,
    /// As `sides`, for each link and direction.
    pub hops: FxHashMap<(LinkId, bool), u32>,
    pub guide: Guide,
    pub open_count: usize,
    heap: BinaryHeap<u64>,
    /// The best of the latest nodes. It is usually the next to go, and so spares the heap.
    held: Option<u64>,
}

/// Sorts by the lowest estimate, and then by the newest node, which is the nearest to the target.
#[inline]
fn priority(estimate: f32, index: u32) -> u64 {
    u64::from(!estimate.to_bits()) << 32 | u64::from(index)
}

impl Frontier {
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.sides.clear();
        self.hops.clear();
        self.heap.clear();
        (self.held, self.open_count) = (None, 0);
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&*self.nodes)
            + size_of_val(self.heap.as_slice())
            + self.sides.memory()
            + self.guide.memory()
    }

    #[inline]
    pub(super) fn add(&mut self, mesh: &NavMesh, step: Step, estimate: f32) -> u32 {
        let (index, Step { polygon, via, parent, stage }) = (self.nodes.len() as u32, step);
        self.sides.enter(mesh, polygon.slot);
        self.nodes.push(Node { polygon, via, parent, estimate, stage, closed: false });
        self.open_count += 1;
        self.enqueue(priority(estimate, index));
        index
    }

    /// Gives an open node a better parent. Its old entry comes up later, and is passed over.
    #[inline]
    pub(super) fn improve(&mut self, index: u32, parent: u32, estimate: f32) {
        let node = &mut self.nodes[index as usize];
        (node.parent, node.estimate) = (parent, estimate);
        self.enqueue(priority(estimate, index));
    }

    #[inline]
    fn enqueue(&mut self, entry: u64) {
        match &mut self.held {
            None => self.held = Some(entry),
            Some(held) => {
                self.heap.push(entry.min(*held));
                *held = entry.max(*held);
            }
        }
    }

    /// Closes the open node with the lowest estimate.
    #[inline(always)]
    pub(super) fn close_next(&mut self) -> Option<u32> {
        loop {
            let entry = match self.held.take() {
                None => self.heap.pop()?,
                Some(held) => match self.heap.peek_mut() {
                    Some(mut top) if *top > held => std::mem::replace(&mut *top, held),
                    _ => held,
                },
            };
            if self.close(entry as u32) {
                return Some(entry as u32);
            }
        }
    }

    /// Tells whether it was open.
    #[inline]
    pub(super) fn close(&mut self, index: u32) -> bool {
        let was_open = !std::mem::replace(&mut self.nodes[index as usize].closed, true);
        self.open_count -= usize::from(was_open);
        was_open
    }

    /// Gives up every open node.
    pub(super) fn close_all(&mut self) {
        for entry in self.heap.drain().chain(self.held.take()) {
            self.nodes[entry as u32 as usize].closed = true;
        }
        self.open_count = 0;
    }

    /// The side that a node was reached through, as its parent's polygon has it.
    #[inline]
    pub(super) fn side_into<'a>(&self, mesh: &'a NavMesh, node: &Node) -> Option<&'a SideRecord> {
        let Via::Side(place) = node.via else { return None };
        let twin = mesh.at(node.polygon).side_records()[place as usize].twin;
        Some(&mesh.at(self.nodes[node.parent as usize].polygon).side_records()[twin as usize])
    }

    /// A node and its ancestors, back to the start.
    pub(super) fn trail(&self, last: u32) -> impl Iterator<Item = (u32, &Node)> {
        let parent = |&index: &u32| Some(self.nodes[index as usize].parent).filter(|&p| p != index);
        std::iter::successors(Some(last), parent).map(|index| (index, &self.nodes[index as usize]))
    }
}
