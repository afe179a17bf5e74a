//! The unpacked heightfield of one region.

use std::ops::Range;

use glam::{DVec2, IVec2};

use super::super::contours::Side;
use super::super::erosion::Crossing;
use super::super::floors::{FloorId, MaybeFloor};
use super::super::grid::{CellRect, Direction, Grid, node_of};
use super::super::lattice::{Lattice, PLANAR};
use super::super::surface::Sample;
use super::carve::Blocker;

pub(super) struct Node {
    pub cell: IVec2,
    /// By direction.
    pub links: [MaybeFloor; 4],
    pub height: f32,
    pub strictness: f32,
}

/// Where the ground ended on one side of a node, before any obstacle.
pub(super) struct Edge {
    /// Four times the node's number, plus the direction.
    pub key: u32,
    /// From the node, in cells.
    pub run: f64,
    /// Of any length; zero where there is none.
    pub normal: DVec2,
}

pub(super) struct Layer {
    pub grid: Grid,
    pub window: CellRect,
    pub nodes: Vec<Node>,
    /// Rows of linked nodes, from south to north.
    pub runs: Vec<Range<usize>>,
    /// For each run, whether another region lies to its south, and to its north.
    pub cuts: Vec<[bool; 2]>,
    /// By key.
    pub edges: Vec<Edge>,
    pub kept: Vec<bool>,
    pub blockers: Vec<Blocker>,
}

impl Layer {
    /// Takes out the nodes under some obstacles. Returns whether any came within a cell of its ground.
    pub(super) fn carve(&mut self, mut blockers: Vec<Blocker>) -> bool {
        blockers.retain(|blocker| {
            let (cells, mut is_near) = (blocker.cells, false);
            let south = self.runs.partition_point(|run| self.nodes[run.start].cell.y < cells.min.y);
            for run in self.runs[south..]
                .iter()
                .take_while(|run| self.nodes[run.start].cell.y <= cells.max.y)
            {
                let place = |x: i32| {
                    run.start
                        + (x - self.nodes[run.start].cell.x).clamp(0, run.len() as i32) as usize
                };
                for number in place(cells.min.x)..place(cells.max.x + 1) {
                    let node = &self.nodes[number];
                    if blocker.stands_at(node.height) {
                        let spare = blocker.room_to_spare(node_of(node.cell));
                        self.kept[number] &= spare >= 0.0;
                        is_near |= spare < 1.0;
                    }
                }
            }
            is_near
        });
        self.blockers = blockers;
        !self.blockers.is_empty()
    }

    /// The rise for each cell toward one side of a node.
    fn slope(&self, floor: FloorId, toward: Direction) -> f32 {
        let rise = |from: FloorId, direction| {
            let to = self.link(from, direction)?;
            Some((to, self.top(to) - self.top(from)))
        };
        if let Some((_, rise)) = rise(floor, toward) {
            return rise;
        }
        // Past the last node a slope is carried on, but a step is not.
        let Some((behind, near)) = rise(floor, toward.opposite()) else { return 0.0 };
        let far = rise(behind, toward.opposite()).map_or(0.0, |(_, far)| far);
        if near * far > 0.0 { -near.signum() * near.abs().min(far.abs()) } else { 0.0 }
    }
}

impl Lattice for Layer {
    const LIES_FLAT: bool = true;

    fn cuts_at(&self, floor: FloorId) -> [bool; 2] {
        self.cuts[self.runs.partition_point(|run| run.end <= floor.index())]
    }

    #[inline]
    fn grid(&self) -> &Grid {
        &self.grid
    }

    fn window(&self) -> CellRect {
        self.window
    }

    fn floor_count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn cell(&self, floor: FloorId) -> IVec2 {
        self.nodes[floor.index()].cell
    }

    #[inline]
    fn keeps(&self, floor: FloorId) -> bool {
        self.kept[floor.index()]
    }

    #[inline]
    fn link(&self, floor: FloorId, direction: Direction) -> Option<FloorId> {
        self.nodes[floor.index()].links[direction as usize].get()
    }

    fn crossing(&self, Side { floor, direction }: Side) -> Crossing {
        let (cell, outward) = (self.cell(floor), direction.offset().as_dvec2());
        let (node, next) = (node_of(cell), self.link(floor, direction));
        let key = 4 * floor.0 + direction as u32;
        let old =
            self.edges.binary_search_by_key(&key, |edge| edge.key).map(|place| &self.edges[place]);
        let (mut run, mut normal) =
            old.map_or((1.0, None), |edge| (edge.run, edge.normal.try_normalize()));
        for blocker in self.blockers.iter().filter(|blocker| blocker.cells.contains(cell)) {
            let hit = if blocker.stands_at(self.top(floor)) {
                blocker.free_run(node, outward)
            } else {
                // The ground rises or falls into it on the way to the next node.
                let is_under = |next: FloorId| {
                    blocker.stands_at(self.top(next)) && blocker.room_to_spare(node + outward) < 0.0
                };
                next.filter(|&next| is_under(next)).map(|_| (0.5, None))
            };
            if let Some(hit) = hit.filter(|hit| hit.0 < run) {
                (run, normal) = hit;
            }
        }
        let gap = self.grid.least_gap(node);
        Crossing { point: node + outward * run.min(1.0 - gap).max(gap), normal }
    }

    /// The walls are no longer known, so any bend may hide a corner.
    fn grazes(&self, _: [Side; 2], [from, to]: [&Crossing; 2]) -> bool {
        from.normal.zip(to.normal).is_none_or(|(a, b)| a.dot(b) < 0.99)
    }

    #[inline]
    fn top(&self, floor: FloorId) -> f32 {
        self.nodes[floor.index()].height
    }

    #[inline]
    fn lies_at(&self, floor: FloorId, height: f32) -> bool {
        (self.top(floor) - height).abs() < PLANAR
    }

    #[inline]
    fn sample(&self, floor: FloorId, point: DVec2) -> Sample {
        let (node, offset) =
            (self.sample_node(floor), (point - node_of(self.cell(floor))).as_vec2());
        let across = if offset.x > 0.0 { Direction::East } else { Direction::West };
        let along = if offset.y > 0.0 { Direction::North } else { Direction::South };
        let rise =
            self.slope(floor, across) * offset.x.abs() + self.slope(floor, along) * offset.y.abs();
        Sample { height: node.height + rise, ..node }
    }

    #[inline]
    fn sample_node(&self, floor: FloorId) -> Sample {
        let &Node { height, strictness, .. } = &self.nodes[floor.index()];
        Sample { height, strictness }
    }
}
