//! An obstacle in cell space.

use std::ops::Range;

use glam::DVec2;

use super::super::barriers::Barrier;
use super::super::grid::{CellRect, Grid, cell_at};
use crate::nav::geom::plan::ring_edges;
use crate::nav::obstacles::Footprint;

/// An obstacle removes the nodes within this many cells at least, so that none is so small as to
/// stand between four of them unseen.
const LEAST_CLEARANCE: f64 = 0.72;

#[derive(Clone)]
pub(super) struct Blocker {
    /// The edges of its outline, with the inside on their left. A cylinder has one, of no length.
    edges: Vec<Barrier>,
    /// How far from them the ground ends, and how far a node must be to be kept.
    radius: f64,
    clearance: f64,
    /// The floors that it is in the way of.
    heights: Range<f32>,
    /// The nodes that it can bear on.
    pub cells: CellRect,
}

impl Blocker {
    pub(super) fn new(footprint: &Footprint, grid: &Grid) -> Self {
        let outline: Vec<_> =
            footprint.outline.iter().map(|&point| point / grid.cell_size + 0.5).collect();
        let radius = footprint.radius / grid.cell_size + grid.radius_cells;
        let clearance = (radius.hypot(0.5) + 1e-4).max(LEAST_CLEARANCE);
        let (min, max) = outline
            .iter()
            .fold((DVec2::MAX, DVec2::MIN), |(min, max), &point| (min.min(point), max.max(point)));
        Self {
            edges: ring_edges(&outline).map(|(from, to)| Barrier::between(from, to)).collect(),
            radius,
            clearance,
            heights: footprint.floors_blocked(grid.headroom),
            cells: CellRect {
                min: cell_at(min - clearance - 1.0),
                max: cell_at(max + clearance + 1.0),
            },
        }
    }

    /// Whether it is in the way at any height between two.
    pub(super) fn stands_between(&self, [lowest, highest]: [f32; 2]) -> bool {
        self.heights.start <= highest && lowest < self.heights.end
    }

    pub(super) fn may_reach(&self, cells: CellRect, heights: [f32; 2]) -> bool {
        !self.cells.grown(1).intersection(cells).is_empty() && self.stands_between(heights)
    }

    #[inline]
    pub(super) fn stands_at(&self, floor: f32) -> bool {
        self.heights.contains(&floor)
    }

    /// How many cells further from it a node is than it must be.
    #[inline]
    pub(super) fn room_to_spare(&self, node: DVec2) -> f64 {
        let is_inside =
            self.edges.len() > 2 && self.edges.iter().all(|edge| edge.locate(node).1 > 0.0);
        let nearest =
            self.edges.iter().map(|edge| edge.distance_squared(node)).fold(f64::INFINITY, f64::min);
        if is_inside { -self.clearance } else { nearest.sqrt() - self.clearance }
    }

    /// How far a kept node can go along a unit vector before it is at the radius, and the normal there.
    pub(super) fn free_run(&self, node: DVec2, heading: DVec2) -> Option<(f64, Option<DVec2>)> {
        let runs = self
            .edges
            .iter()
            .filter_map(|edge| Some((edge.free_run(node, heading, self.radius)?, edge)));
        let (run, edge) = runs.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((run, edge.offset_to(node + heading * run).try_normalize()))
    }
}
