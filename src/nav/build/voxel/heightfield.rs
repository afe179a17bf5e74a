//! Rasterising: each face leaves a fragment in every cell that it touches.
//!
//! Fragments are neither merged nor rounded to a vertical step, and each names its face. Later
//! stages go back to the face wherever a cell is too coarse for the answer.

use std::ops::Range;

use glam::{DVec3, IVec2};

use super::face::Face;
use super::grid::{CellRect, floor_index};
use super::scan::{Scan, extent};
use crate::nav::collections::group_by_key;
use crate::nav::geom::plan::ring_edges;

/// The part of one face in one cell.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Fragment {
    pub bottom: f32,
    pub top: f32,
    face: u32,
}

pub(crate) struct Heightfield {
    pub window: CellRect,
    faces: Vec<Face>,
    /// Column by column, each from its lowest top to its highest.
    pub(super) fragments: Vec<Fragment>,
    column_starts: Vec<u32>,
}

impl Heightfield {
    pub(super) fn rasterise(faces: Vec<Face>, window: CellRect) -> Self {
        let mut raster = Raster { window, placed: Vec::with_capacity(2 * window.cell_count()) };
        for (index, face) in (0..).zip(&faces) {
            raster.add(index, face.corners);
        }
        let placed = || raster.placed.iter().map(|&(column, fragment)| (column as usize, fragment));
        let (mut fragments, column_starts) = group_by_key(window.cell_count(), placed);
        for range in column_starts.windows(2).filter(|range| range[1] - range[0] > 1) {
            fragments[range[0] as usize..range[1] as usize].sort_by(|a, b| a.top.total_cmp(&b.top));
        }
        Self { window, faces, fragments, column_starts }
    }

    #[inline]
    pub(super) fn face(&self, fragment: &Fragment) -> &Face {
        &self.faces[fragment.face as usize]
    }

    /// Where a column's fragments are in [`Self::fragments`].
    #[inline]
    pub(super) fn column_range(&self, column: usize) -> Range<usize> {
        self.column_starts[column] as usize..self.column_starts[column + 1] as usize
    }

    /// A cell's fragments; none outside the window.
    #[inline]
    pub(crate) fn column(&self, cell: IVec2) -> &[Fragment] {
        if !self.window.contains(cell) {
            return &[];
        }
        &self.fragments[self.column_range(self.window.index_of(cell))]
    }
}

struct Raster {
    window: CellRect,
    /// Fragments with their columns, in the order of the faces.
    placed: Vec<(u32, Fragment)>,
}

impl Raster {
    fn add(&mut self, face: u32, corners @ [a, b, c]: [DVec3; 3]) {
        let under = CellRect::under(corners);
        let seen = under.intersection(self.window);
        if seen.is_empty() {
            return;
        }
        let (bottom, top) = (a.z.min(b.z).min(c.z) as f32, a.z.max(b.z).max(c.z) as f32);
        if under.min == under.max {
            let column = self.window.index_of(under.min) as u32;
            return self.placed.push((column, Fragment { bottom, top, face }));
        }
        let is_level = bottom == top;
        let blank = if is_level {
            Fragment { bottom, top, face }
        } else {
            Fragment { bottom: f32::INFINITY, top: f32::NEG_INFINITY, face }
        };

        let scan = Scan::new(corners);
        for y in seen.min.y..seen.max.y + 1 {
            let outline = scan.band(y.into(), (y + 1).into());
            let (west, east) = extent(&outline);
            let (first, last) =
                (floor_index(west).max(seen.min.x), floor_index(east).min(seen.max.x));
            if first > last {
                continue;
            }
            let column = self.window.index_of(IVec2::new(first, y)) as u32;
            let row_start = self.placed.len();
            self.placed.extend((column..column + (last - first + 1) as u32).map(|c| (c, blank)));
            if !is_level {
                for (from, to) in ring_edges(&outline).filter(|(from, to)| from != to) {
                    stretch_along(&mut self.placed[row_start..], first, from, to);
                }
                // A band that meets only a corner has no edge.
                if west == east {
                    self.placed[row_start].1.include(outline[0].z as f32);
                }
            }
        }
    }
}

impl Fragment {
    #[inline]
    fn include(&mut self, height: f32) {
        self.bottom = if height < self.bottom { height } else { self.bottom };
        self.top = if height > self.top { height } else { self.top };
    }
}

/// Stretches a row's fragments, from cell `first` on, over one edge of the band's outline. A face's
/// highest and lowest points in a cell are always on that outline.
#[inline]
fn stretch_along(row: &mut [(u32, Fragment)], first: i32, from: DVec3, to: DVec3) {
    let (west, east) = if from.x <= to.x { (from, to) } else { (to, from) };
    let (west_cell, east_cell) = (floor_index(west.x), floor_index(east.x));
    let last = first + row.len() as i32 - 1;
    let mut include = |cell: i32, height: f64| {
        if let Some((_, fragment)) = row.get_mut(cell.wrapping_sub(first) as usize) {
            fragment.include(height as f32);
        }
    };
    include(west_cell, west.z);
    include(east_cell, east.z);
    if west_cell < east_cell {
        let slope = (east.z - west.z) / (east.x - west.x);
        for border in (west_cell + 1).max(first)..east_cell.min(last + 1) + 1 {
            let height = west.z + (f64::from(border) - west.x) * slope;
            include(border - 1, height);
            include(border, height);
        }
    }
}
