//! Splits a tile's ground into regions: joined ground that nowhere lies over itself.
//!
//! A run is a row of linked nodes, and a strip is joined ground between two rows. Strips are merged
//! across the runs between them unless that would make an overlap. So a region is as large as it can
//! be, holes and all, and every border between two goes straight from wall to wall.

use glam::IVec2;

use super::floors::FloorId;
use super::grid::{CellRect, Direction};
use super::lattice::Lattice;
use crate::nav::collections::{DisjointSets, Slice};
use crate::nav::obstacles::Partition;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RegionId(pub u32);

/// A row of kept floors, each linked to the next.
pub(crate) struct Run {
    pub(super) first_cell: IVec2,
    floors: Slice,
    /// Whether the ground to its south, and to its north, is another lattice's.
    is_cut: [bool; 2],
    /// The region to its south; none on the tile's border.
    pub south: Option<RegionId>,
    /// The region to its north; none on the tile's border.
    pub north: Option<RegionId>,
}

impl Run {
    pub(super) fn last_x(&self) -> i32 {
        self.first_cell.x + self.floors.range().len() as i32 - 1
    }
}

pub(crate) struct Regions {
    /// By row, then by first cell.
    pub runs: Vec<Run>,
    run_floors: Vec<FloorId>,
    /// For each kept floor in the tile.
    run_of: Vec<u32>,
    /// For each region, the runs in it or on its border.
    members: Vec<Vec<u32>>,
}

/// Each run has two halves, which are numbered for the union-find.
fn south_half(run: u32) -> u32 {
    2 * run
}

fn north_half(run: u32) -> u32 {
    2 * run + 1
}

impl Regions {
    pub(super) fn new<L: Lattice>(lattice: &L, nodes: CellRect, partition: Partition) -> Self {
        let mut regions = Self {
            runs: Vec::new(),
            run_floors: Vec::with_capacity(lattice.floor_count()),
            run_of: vec![u32::MAX; lattice.floor_count()],
            members: Vec::new(),
        };
        let strip_joins = regions.find_runs(lattice, nodes);
        let mut halves = DisjointSets::new(2 * regions.runs.len());
        strip_joins.into_iter().for_each(|(a, b)| halves.join(a, b));
        match partition {
            Partition::Largest if L::LIES_FLAT => regions.join_all_strips(&mut halves),
            Partition::Largest => regions.merge_strips(&mut halves),
            Partition::Monotone => regions.chain_strips(&mut halves),
        }
        regions.number(halves);
        regions
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = RegionId> + use<> {
        (0..self.members.len() as u32).map(RegionId)
    }

    #[inline]
    pub(super) fn run_of(&self, floor: FloorId) -> usize {
        self.run_of[floor.index()] as usize
    }

    pub(super) fn runs_of(&self, region: RegionId) -> impl Iterator<Item = &Run> {
        self.members[region.0 as usize].iter().map(|&run| &self.runs[run as usize])
    }

    /// From west to east.
    pub(crate) fn floors_of(&self, run: &Run) -> &[FloorId] {
        &self.run_floors[run.floors.range()]
    }

    /// Whether a region joins no other, in this tile or the next.
    pub(super) fn is_island(&self, region: RegionId, nodes: CellRect) -> bool {
        self.runs_of(region).all(|run| {
            run.north == run.south && run.first_cell.x > nodes.min.x && run.last_x() < nodes.max.x
        })
    }

    /// Counts each node of the level in just one region of one tile.
    pub(super) fn node_count(&self, region: RegionId, nodes: CellRect) -> usize {
        let owned = self.runs_of(region).filter(|run| run.north == Some(region));
        owned.map(|run| run.floors.range().len() - usize::from(run.last_x() == nodes.max.x)).sum()
    }

    /// Returns the pairs of halves that are in one strip.
    fn find_runs(&mut self, lattice: &impl Lattice, nodes: CellRect) -> Vec<(u32, u32)> {
        let mut joins = Vec::new();
        for first in (0..lattice.floor_count() as u32).map(FloorId) {
            if self.run_of[first.index()] != u32::MAX
                || !lattice.keeps(first)
                || !nodes.contains(lattice.cell(first))
            {
                continue;
            }
            let first_cell = lattice.cell(first);
            let (run, start) = (self.runs.len() as u32, self.run_floors.len());
            let east = |&floor: &FloorId| lattice.kept_link(floor, Direction::East);
            let room = (nodes.max.x - first_cell.x + 1) as usize;
            for member in std::iter::successors(Some(first), east).take(room) {
                self.run_of[member.index()] = run;
                self.run_floors.push(member);
                let below = lattice.link(member, Direction::South).map(|f| self.run_of[f.index()]);
                if let Some(below) = below.filter(|&below| below != u32::MAX) {
                    let join = (north_half(below), south_half(run));
                    if joins.last() != Some(&join) {
                        joins.push(join);
                    }
                }
            }
            let floors = Slice::new(start..self.run_floors.len());
            let [south, north] = lattice.cuts_at(first);
            let is_cut =
                [south || first_cell.y == nodes.min.y, north || first_cell.y == nodes.max.y];
            self.runs.push(Run { first_cell, floors, is_cut, south: None, north: None });
        }
        joins
    }

    /// Joins the halves of each run that can be joined. The longest go first, which leaves the
    /// borders where the ground is narrow.
    fn merge_strips(&self, halves: &mut DisjointSets) {
        let mut rivals = vec![Vec::new(); 2 * self.runs.len()];
        self.for_each_overlap(|a, b| {
            let (a, b) = (halves.find(a), halves.find(b));
            if a != b {
                rivals[a as usize].push(b);
                rivals[b as usize].push(a);
            }
        });

        let mut order: Vec<_> =
            (0..).zip(&self.runs).filter(|(_, run)| run.is_cut == [false; 2]).collect();
        order.sort_by_key(|(_, run)| std::cmp::Reverse(run.floors.range().len()));
        for (run, _) in order {
            let [a, b] = [south_half(run), north_half(run)].map(|half| halves.find(half) as usize);
            let (few, many) = if rivals[a].len() < rivals[b].len() { (a, b) } else { (b, a) };
            if a == b || rivals[few].iter().any(|&rival| halves.find(rival) as usize == many) {
                continue;
            }
            halves.join(a as u32, b as u32);
            let mut all = std::mem::take(&mut rivals[many]);
            all.append(&mut rivals[few]);
            rivals[a.min(b)] = all;
        }
    }

    fn join_all_strips(&self, halves: &mut DisjointSets) {
        let inner = (0..).zip(&self.runs).filter(|(_, run)| run.is_cut == [false; 2]);
        inner.for_each(|(run, _)| halves.join(south_half(run), north_half(run)));
    }

    /// Joins a run's halves only if it is the one run at the top of the strip below, and the one at
    /// the bottom of the strip above. Every row then crosses a region in one stretch, or ends it.
    fn chain_strips(&self, halves: &mut DisjointSets) {
        let runs = 0..self.runs.len() as u32;
        let strips: Vec<_> = runs
            .clone()
            .map(|run| [south_half(run), north_half(run)].map(|half| halves.find(half) as usize))
            .collect();
        // For each strip, how many runs it has at its top and at its bottom.
        let mut counts = vec![[0; 2]; 2 * self.runs.len()];
        for &[below, above] in &strips {
            counts[below][0] += 1;
            counts[above][1] += 1;
        }
        for (run, [below, above]) in runs.zip(strips) {
            let is_inner = self.runs[run as usize].is_cut == [false; 2];
            if is_inner && counts[below][0] == 1 && counts[above][1] == 1 {
                halves.join(south_half(run), north_half(run));
            }
        }
    }

    /// Visits the pairs of halves that reach into one square of nodes, or onto one link.
    fn for_each_overlap(&self, mut visit: impl FnMut(u32, u32)) {
        let near =
            |a: &Run, b: &Run| a.first_cell.x <= b.last_x() + 1 && b.first_cell.x <= a.last_x() + 1;
        let mut row_below = 0;
        for (index, run) in (0..).zip(&self.runs) {
            while self.runs[row_below].first_cell.y < run.first_cell.y - 1 {
                row_below += 1;
            }
            let earlier = (row_below as u32..index).zip(&self.runs[row_below..]);
            for (other, other_run) in earlier.filter(|(_, other)| near(run, other)) {
                visit(south_half(index), north_half(other));
                if other_run.first_cell.y == run.first_cell.y {
                    visit(south_half(index), south_half(other));
                    visit(north_half(index), north_half(other));
                    visit(north_half(index), south_half(other));
                }
            }
        }
    }

    fn number(&mut self, mut halves: DisjointSets) {
        let mut region_of_root = vec![None; 2 * self.runs.len()];
        for (index, run) in (0..).zip(&mut self.runs) {
            let mut region_of = |half: u32| {
                let region = *region_of_root[halves.find(half) as usize].get_or_insert_with(|| {
                    self.members.push(Vec::new());
                    RegionId(self.members.len() as u32 - 1)
                });
                let members = &mut self.members[region.0 as usize];
                if members.last() != Some(&index) {
                    members.push(index);
                }
                region
            };
            run.south = (!run.is_cut[0]).then(|| region_of(south_half(index)));
            run.north = (!run.is_cut[1]).then(|| region_of(north_half(index)));
        }
    }
}
