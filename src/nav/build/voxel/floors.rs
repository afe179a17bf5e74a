//! Filtering: the places in each column where an agent fits, and the steps between them.

use std::ops::Index;

use glam::{DVec2, IVec2};

use super::grid::{Direction, Grid, HEIGHT_SLACK, node_of};
use super::heightfield::{Fragment, Heightfield};
use super::shells::Windings;
use super::survey::FaceKind;
use super::treads::{Treads, steps_onto};
use crate::nav::collections::Slice;

/// Where in a cell the ray that counts shells goes up: a point that no tidy level has an edge on.
const RAY_OFFSET: DVec2 = DVec2::new(0.013_719_483_1, 0.029_137_465_3);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FloorId(pub(super) u32);

impl FloorId {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// An `Option<FloorId>` in four bytes, as there are five for each floor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct MaybeFloor(u32);

impl MaybeFloor {
    pub(super) const NONE: Self = Self(u32::MAX);

    #[inline]
    pub(super) fn some(floor: FloorId) -> Self {
        Self(floor.0)
    }

    #[inline]
    pub(super) fn get(self) -> Option<FloorId> {
        (self != Self::NONE).then_some(FloorId(self.0))
    }
}

/// Walkable ground in one cell, with headroom above it.
#[derive(Clone, Debug)]
pub(crate) struct Floor {
    pub cell: IVec2,
    pub(super) treads: Treads,
    /// The top of whatever lies on it, which is at most a step above the treads.
    pub top: f32,
    ceiling: f32,
    /// The top of a tall face that sticks up through it, such as a fence on the edge of a terrace.
    fence: f32,
    /// From its lowest tread up to its top.
    pub(super) fragments: Slice,
}

pub(crate) struct Floors {
    /// Row by row, and from the top down in each column.
    list: Vec<Floor>,
    links: Vec<[MaybeFloor; 4]>,
    /// For each fragment of the heightfield, whether it is a tread of some floor.
    is_tread: Vec<bool>,
    pub(super) census: Census,
}

/// What was turned down, to explain an empty or surprising result.
#[derive(Clone, Debug, Default)]
pub(crate) struct Census {
    pub floors: usize,
    /// Triangles that look down with no ground under them.
    pub upside_down: Vec<u32>,
}

impl Index<FloorId> for Floors {
    type Output = Floor;

    #[inline]
    fn index(&self, floor: FloorId) -> &Floor {
        &self.list[floor.index()]
    }
}

impl Floors {
    pub(super) fn find(field: &Heightfield, grid: &Grid) -> Self {
        let columns = field.window.cell_count();
        let mut floors = Self {
            list: Vec::with_capacity(columns),
            links: Vec::with_capacity(columns),
            is_tread: vec![false; field.fragments.len()],
            census: Census::default(),
        };
        let mut windings = Windings::default();
        // Each column's floors, in this row up to the current column and in the last one after it.
        let mut recent = vec![Slice::default(); field.window.width()];
        let mut column = 0;
        for y in field.window.min.y..field.window.max.y + 1 {
            let mut west = Slice::default();
            for (x, south) in (field.window.min.x..).zip(&mut recent) {
                let first = floors.list.len();
                floors.add_column(field, grid, IVec2::new(x, y), column, &mut windings);
                let here = Slice::new(first..floors.list.len());
                floors.link_columns(field, grid, here, Direction::West, west);
                floors.link_columns(field, grid, here, Direction::South, *south);
                (west, *south) = (here, here);
                column += 1;
            }
        }
        floors.census.floors = floors.list.len();
        floors
    }

    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (FloorId, &Floor)> {
        (0..).map(FloorId).zip(&self.list)
    }

    /// Whether a cell has a floor with exactly that top.
    pub(crate) fn has_top(&self, cell: IVec2, top: f32) -> bool {
        let first =
            self.list.partition_point(|floor| (floor.cell.y, floor.cell.x) < (cell.y, cell.x));
        self.list[first..]
            .iter()
            .take_while(|floor| floor.cell == cell)
            .any(|floor| floor.top == top)
    }

    /// The floor that an agent can step to on that side.
    #[inline]
    pub(super) fn link(&self, floor: FloorId, direction: Direction) -> Option<FloorId> {
        self.links[floor.index()][direction as usize].get()
    }

    /// The fragments that an agent can stand on, from the highest down.
    pub(super) fn treads<'a>(
        &'a self,
        field: &'a Heightfield,
        floor: &Floor,
    ) -> impl Iterator<Item = &'a Fragment> + use<'a> {
        floor.fragments.range().rev().filter(|&i| self.is_tread[i]).map(|i| &field.fragments[i])
    }

    /// Splits a column into stacks, with headroom between them. Only a stack's top can be a floor.
    #[inline]
    fn add_column(
        &mut self,
        field: &Heightfield,
        grid: &Grid,
        cell: IVec2,
        column: usize,
        windings: &mut Windings,
    ) {
        let (range, floors_before) = (field.column_range(column), self.list.len());
        let (mut end, mut counted_from, mut ceiling) = (range.end, range.end, f32::INFINITY);
        windings.clear();
        while end > range.start {
            let (mut start, mut bottom) = (end - 1, field.fragments[end - 1].bottom);
            while start > range.start && bottom - field.fragments[start - 1].top < grid.headroom {
                start -= 1;
                bottom = bottom.min(field.fragments[start].bottom);
            }
            if let Some(floor) = self.floor_on(field, grid, cell, Slice::new(start..end), ceiling) {
                for fragment in &field.fragments[end..counted_from] {
                    let face = field.face(fragment);
                    if let Some(shell) = face.traits.shell
                        && face.covers(node_of(cell) + RAY_OFFSET, 0.0)
                    {
                        windings.cross(shell, face.plan_turn > 0.0);
                    }
                }
                counted_from = end;
                if !windings.is_solid() {
                    self.list.push(floor);
                    self.links.push([MaybeFloor::NONE; 4]);
                }
            }
            (end, ceiling) = (start, bottom);
        }
        if self.list.len() == floors_before && !range.is_empty() {
            self.note_upside_down(field, &field.fragments[range]);
        }
    }

    #[inline]
    fn floor_on(
        &mut self,
        field: &Heightfield,
        grid: &Grid,
        cell: IVec2,
        stack: Slice,
        ceiling: f32,
    ) -> Option<Floor> {
        let fragments = &field.fragments[stack.range()];
        let top = fragments.last()?.top;
        let highest = fragments.iter().rposition(|fragment| field.face(fragment).is_walkable())?;
        let high = fragments[highest].top;
        if top - high > grid.climb {
            return None;
        }
        let mut fence = f32::NEG_INFINITY;
        for clutter in &fragments[highest + 1..] {
            let traits = field.face(clutter).traits;
            if traits.tall && clutter.top > high + HEIGHT_SLACK {
                // Ground that runs on under a hillside ends at the hill's foot, not a step up it.
                if traits.kind == FaceKind::Slope && clutter.bottom > high + HEIGHT_SLACK {
                    return None;
                }
                fence = clutter.top;
            }
        }
        let marks = &mut self.is_tread[stack.range()];
        let (treads, lowest) = Treads::mark(field, grid, cell, fragments, highest, marks);
        let fragments = Slice { start: stack.start + lowest as u32, end: stack.end };
        Some(Floor { cell, treads, top, ceiling, fence, fragments })
    }

    fn note_upside_down(&mut self, field: &Heightfield, column: &[Fragment]) {
        let is_bare_ceiling = |fragment: &Fragment| {
            let traits = field.face(fragment).traits;
            traits.kind == FaceKind::Ceiling && traits.shell.is_none()
        };
        let triangle = field.face(&column[0]).triangle;
        if column.iter().all(is_bare_ceiling) && self.census.upside_down.last() != Some(&triangle) {
            self.census.upside_down.push(triangle);
        }
    }

    #[inline]
    fn link_columns(
        &mut self,
        field: &Heightfield,
        grid: &Grid,
        here: Slice,
        direction: Direction,
        there: Slice,
    ) {
        let back = direction.opposite() as usize;
        for from in here.range() {
            let reached = there.range().find(|&to| {
                self.can_step(field, grid, &self.list[from], &self.list[to])
                    && self.links[to][back] == MaybeFloor::NONE
            });
            if let Some(to) = reached {
                self.links[from][direction as usize] = MaybeFloor(to as u32);
                self.links[to][back] = MaybeFloor(from as u32);
            }
        }
    }

    #[inline]
    fn can_step(&self, field: &Heightfield, grid: &Grid, a: &Floor, b: &Floor) -> bool {
        let (lower, higher) = if a.top < b.top { (a, b) } else { (b, a) };
        if lower.ceiling - higher.top < grid.headroom || higher.fence - lower.top > grid.climb {
            return false;
        }
        if higher.top - a.treads.low <= grid.climb && higher.top - b.treads.low <= grid.climb {
            return true;
        }
        let centre = node_of(a.cell).midpoint(node_of(b.cell));
        let half_size = ((a.cell - b.cell).abs().as_dvec2() + 1.0) / 2.0;
        self.treads(field, a).any(|from| {
            self.treads(field, b)
                .any(|to| steps_onto(field, from, to, centre, half_size) <= grid.climb)
        })
    }
}
