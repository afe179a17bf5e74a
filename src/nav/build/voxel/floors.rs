//! Filtering: the places in each column where an agent fits.

use std::ops::Index;

use glam::{DVec2, IVec2};

use super::face::Face;
use super::flights::find_flights;
use super::fragment::Fragment;
use super::grid::{CellRect, Direction, Grid, HEIGHT_SLACK, node_of};
use super::heightfield::Heightfield;
use super::links::Links;

use super::survey::FaceKind;
use super::treads::Treads;
use crate::nav::collections::Slice;
use crate::nav::level::shells::Windings;

/// Where in a cell the ray that counts shells goes up: a point that no tidy level has an edge on.
const RAY_OFFSET: DVec2 = DVec2::new(0.013_719_483_1, 0.029_137_465_3);

/// Room is made for this many floors in each cell of a row before it is begun.
const MOST_LIKELY_STOREYS: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
    pub(super) ceiling: f32,
    /// From its lowest tread up to its top.
    pub(super) fragments: Slice,
}

impl Floor {
    /// The fragments that an agent can stand on, from the highest down.
    #[inline]
    pub(super) fn treads_in<'a>(
        &self,
        field: &'a Heightfield,
    ) -> impl Iterator<Item = &'a Fragment> + use<'a> {
        field.fragments[self.fragments.range()].iter().rev().filter(|fragment| fragment.is_tread())
    }

    /// The tops of the tall faces that stick up through it, as a fence on the edge of a terrace does.
    pub(super) fn fences_in(&self, field: &Heightfield) -> impl Iterator<Item = f32> {
        let from_top = field.fragments[self.fragments.range()].iter().rev();
        let clutter = from_top.take_while(|f| f.top > self.treads.high + HEIGHT_SLACK);
        clutter.filter(|f| field.face(f).traits.tall).map(|f| f.top)
    }
}

pub(crate) struct Floors {
    window: CellRect,
    /// Row by row, and from the top down in each column.
    list: Vec<Floor>,
    column_starts: Vec<u32>,
    pub(super) links: Links,
    /// Triangles that look down with no ground under them.
    pub(super) upside_down: Vec<u32>,
}

impl Index<FloorId> for Floors {
    type Output = Floor;

    #[inline]
    fn index(&self, floor: FloorId) -> &Floor {
        &self.list[floor.index()]
    }
}

impl Floors {
    /// Also marks the heightfield's treads.
    pub(super) fn find(field: &mut Heightfield, grid: &Grid) -> Self {
        let window = field.window;
        let mut list = Vec::new();
        let mut column_starts = vec![0; window.cell_count() + 1];
        let (mut windings, mut upside_down) = (Windings::default(), Vec::new());
        let (mut column, mut stepped) = (0, Vec::new());
        for y in window.min.y..window.max.y + 1 {
            reserve_for_row(&mut list, window.width());
            for x in window.min.x..window.max.x + 1 {
                let (cell, range) = (IVec2::new(x, y), field.column_range(column));
                match &mut field.fragments[range.clone()] {
                    [] => {}
                    // Most columns are open ground, with at most the underside of a slab below it.
                    [below @ .., only]
                        if only.is(FaceKind::Walkable)
                            && below.iter().all(|f| !f.is(FaceKind::Walkable)) =>
                    {
                        only.mark_as_tread();
                        let (treads, fragments) =
                            (Treads::of(only), Slice::new(range.end - 1..range.end));
                        list.push(Floor {
                            cell,
                            treads,
                            top: only.top,
                            ceiling: f32::INFINITY,
                            fragments,
                        });
                    }
                    _ => {
                        add_column(field, grid, cell, range.clone(), &mut windings, &mut list);
                        let added = column_starts[column]..list.len() as u32;
                        stepped.extend(
                            added
                                .clone()
                                .filter(|&id| list[id as usize].treads.step > 0.0)
                                .map(FloorId),
                        );
                        if added.is_empty() {
                            note_upside_down(field, &field.fragments[range], &mut upside_down);
                        }
                    }
                }
                column += 1;
                column_starts[column] = list.len() as u32;
            }
        }
        list.shrink_to_fit();
        let links = Links::new(field, grid, &list, &column_starts);
        let mut floors = Self { window, list, column_starts, links, upside_down };
        for (floor, step) in find_flights(&floors, &stepped, grid) {
            let treads = &mut floors.list[floor.index()].treads;
            treads.flight_step = treads.flight_step.max(step);
        }
        floors
    }

    /// With the links.
    pub(super) fn memory(&self) -> usize {
        self.len() * (size_of::<Floor>() + size_of::<[MaybeFloor; 4]>())
            + size_of_val(&self.column_starts[..])
    }

    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (FloorId, &Floor)> {
        self.list.iter().enumerate().map(|(index, floor)| (FloorId(index as u32), floor))
    }

    /// A cell's floors, from the top down.
    #[inline]
    pub(crate) fn in_cell(&self, cell: IVec2) -> impl Iterator<Item = FloorId> + use<> {
        let column = self.window.contains(cell).then(|| self.window.index_of(cell));
        column.map_or(0..0, |c| self.column_starts[c]..self.column_starts[c + 1]).map(FloorId)
    }

    /// The floor that an agent can step to on that side.
    #[inline]
    pub(super) fn link(&self, floor: FloorId, direction: Direction) -> Option<FloorId> {
        self.links.of(floor)[direction as usize].get()
    }
}

/// The list is a tile's largest, so it grows by an eighth where a `Vec` would double.
fn reserve_for_row(list: &mut Vec<Floor>, width: usize) {
    let room = MOST_LIKELY_STOREYS * width;
    if list.capacity() - list.len() < room {
        list.reserve_exact(room + list.len() / 8);
    }
}

/// Splits a column into stacks, with headroom between them. Only a stack's top can be a floor.
fn add_column(
    field: &mut Heightfield,
    grid: &Grid,
    cell: IVec2,
    range: std::ops::Range<usize>,
    windings: &mut Windings,
    floors: &mut Vec<Floor>,
) {
    let (faces, column) = (&field.faces[..], &mut field.fragments[range.clone()]);
    let (mut end, mut counted_from, mut ceiling) = (column.len(), column.len(), f32::INFINITY);
    windings.clear();
    while end > 0 {
        let (mut start, mut bottom, mut highest) = (end, column[end - 1].top, None);
        while start > 0 && bottom - column[start - 1].top < grid.headroom {
            start -= 1;
            let fragment = &column[start];
            bottom = if fragment.bottom < bottom { fragment.bottom } else { bottom };
            if highest.is_none() && fragment.is(FaceKind::Walkable) {
                highest = Some(start);
            }
        }
        if let Some(highest) = highest
            && is_clear(faces, grid, &column[highest..end])
        {
            for fragment in column[end..counted_from].iter() {
                let face = &faces[fragment.face()];
                if let Some(shell) = face.traits.shell
                    && face.covers(node_of(cell) + RAY_OFFSET)
                {
                    windings.cross(shell, face.plan_turn > 0.0);
                }
            }
            counted_from = end;
            if !windings.is_solid() {
                let stack = &mut column[start..end];
                let (treads, lowest) = Treads::mark(faces, grid, cell, stack, highest - start);
                let fragments = Slice::new(range.start + start + lowest..range.start + end);
                floors.push(Floor { cell, treads, top: column[end - 1].top, ceiling, fragments });
            }
        }
        (end, ceiling) = (start, bottom);
    }
}

/// Given a walkable fragment and all that lies on it, whether none of that is in the way.
#[inline]
fn is_clear(faces: &[Face], grid: &Grid, fragments: &[Fragment]) -> bool {
    let Some((ground, clutter)) = fragments.split_first() else { return false };
    // Ground that runs on under a hillside ends at the hill's foot, not a step up it.
    let is_hillside = |f: &Fragment| {
        f.is(FaceKind::Slope) && f.bottom > ground.top + HEIGHT_SLACK && faces[f.face()].traits.tall
    };
    let mut raised = clutter.iter().rev().take_while(|f| f.top > ground.top + HEIGHT_SLACK);
    raised.all(|f| f.top - ground.top <= grid.climb && !is_hillside(f))
}

fn note_upside_down(field: &Heightfield, column: &[Fragment], triangles: &mut Vec<u32>) {
    let is_bare_ceiling = |fragment: &Fragment| {
        fragment.is(FaceKind::Ceiling) && field.face(fragment).traits.shell.is_none()
    };
    if column.iter().all(is_bare_ceiling)
        && triangles.last() != Some(&field.face(&column[0]).triangle)
    {
        triangles.push(field.face(&column[0]).triangle);
    }
}
