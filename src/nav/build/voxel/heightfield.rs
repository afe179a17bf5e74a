//! Rasterising: each face leaves a fragment in every cell that it touches.
//!
//! Fragments are neither merged nor rounded to a vertical step, and each names its face. Later
//! stages go back to the face wherever a cell is too coarse for the answer.

use std::ops::Range;

use glam::{DVec2, IVec2, Vec3Swizzles};

use super::face::Face;
use super::fragment::Fragment;
use super::grid::{CellRect, floor_index};
use super::scan::Scan;

/// A face that is steeper than this, in metres for each cell, is upright to the rasteriser.
const UPRIGHT_GRADIENT: f64 = 1e5;
/// A face whose corners differ by less than this, in metres, is level. Exporters leave such noise.
const LEVEL: f64 = 1e-4;
/// Columns up to this long are sorted by insertion.
const SHORT_COLUMN: usize = 24;

pub(crate) struct Heightfield {
    pub window: CellRect,
    pub(super) faces: Vec<Face>,
    /// Column by column, each from its lowest top to its highest.
    pub(super) fragments: Vec<Fragment>,
    column_starts: Vec<u32>,
}

/// The cells that one face touches in one row.
struct Stripe {
    face: u32,
    first_cell: IVec2,
    length: u32,
    /// The face's least and greatest height in the row.
    heights: (f32, f32),
}

impl Heightfield {
    /// Counts each column's fragments first, so that they can be written straight to their places.
    pub(super) fn rasterise(faces: Vec<Face>, window: CellRect) -> Self {
        let stripes = find_stripes(&faces, window);
        // The change in count from each column to the next is summed twice: into counts, and those
        // into starts. The starts sit one place up, and filling moves them into their own.
        let mut starts = vec![0_u32; window.cell_count() + 2];
        for stripe in &stripes {
            let first = window.index_of(stripe.first_cell) + 1;
            let end = first + stripe.length as usize;
            (starts[first], starts[end]) =
                (starts[first].wrapping_add(1), starts[end].wrapping_sub(1));
        }
        let (mut count, mut total) = (0_u32, 0);
        for start in &mut starts {
            count = count.wrapping_add(*start);
            (*start, total) = (total, total + count);
        }
        starts.pop();

        let fragments = vec![Fragment::default(); total as usize];
        let mut field = Self { window, faces, fragments, column_starts: starts };
        let mut columns = Vec::new();
        for stripes in stripes.chunk_by(|a, b| a.face == b.face) {
            field.fill(stripes, &mut columns);
        }
        field.sort_columns();
        field
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&self.fragments[..]) + size_of_val(&self.column_starts[..])
    }

    /// Writes one face's fragments. Its highest point in a cell is the lowest of three: its highest
    /// in the row, its highest in the column, and its plane's highest in the cell.
    #[inline]
    fn fill(&mut self, stripes: &[Stripe], columns: &mut Vec<(f32, f32)>) {
        let face = &self.faces[stripes[0].face as usize];
        let (window, blank) = (self.window, Fragment::of(stripes[0].face, face.traits.kind));
        let (fragments, starts) = (&mut self.fragments[..], &mut self.column_starts[..]);
        let mut put = |start: &mut u32, bottom: f32, top: f32| {
            fragments[*start as usize] = blank.between(bottom, top);
            *start += 1;
        };
        let slots = |stripe: &Stripe| {
            let first = window.index_of(stripe.first_cell) + 1;
            first..first + stripe.length as usize
        };
        let [a, b, c] = &face.corners;
        if (a.z - b.z).abs() + (b.z - c.z).abs() < LEVEL || face.cells.min.x == face.cells.max.x {
            for stripe in stripes {
                let (bottom, top) = stripe.heights;
                starts[slots(stripe)].iter_mut().for_each(|start| put(start, bottom, top));
            }
            return;
        }

        let (west, east) = (face.cells.min.x.max(window.min.x), face.cells.max.x.min(window.max.x));
        columns.clear();
        Scan::eastward(&face.corners).for_each_band(west, east, |_, range| {
            columns.push((range.min.y as f32, range.max.y as f32));
        });
        let spread = face.gradient.abs().element_sum() / 2.0;
        let has_plane = face.plan_turn != 0.0 && spread < UPRIGHT_GRADIENT;
        let spread = if has_plane { spread } else { f64::INFINITY };
        let lower = |a: f32, b: f32| if a < b { a } else { b };
        let higher = |a: f32, b: f32| if a > b { a } else { b };
        for stripe in stripes {
            let offset = DVec2::splat(0.5) - a.xy();
            let row_height = a.z + face.gradient.y * (f64::from(stripe.first_cell.y) + offset.y);
            let mut x = f64::from(stripe.first_cell.x);
            let columns = &columns[(stripe.first_cell.x - west) as usize..];
            for (start, column) in starts[slots(stripe)].iter_mut().zip(columns) {
                let height = row_height + face.gradient.x * (x + offset.x);
                let bottom = higher(higher(stripe.heights.0, column.0), (height - spread) as f32);
                let top = lower(lower(stripe.heights.1, column.1), (height + spread) as f32);
                // In a cell that the face only grazes, rounding can cross the two.
                put(start, lower(bottom, top), top);
                x += 1.0;
            }
        }
    }

    fn sort_columns(&mut self) {
        for range in self.column_starts.windows(2).filter(|range| range[1] - range[0] > 1) {
            let column = &mut self.fragments[range[0] as usize..range[1] as usize];
            if column.len() > SHORT_COLUMN {
                column.sort_by(|a, b| a.top.total_cmp(&b.top));
                continue;
            }
            for sorted in 1..column.len() {
                let (fragment, mut place) = (column[sorted], sorted);
                while place > 0 && column[place - 1].top > fragment.top {
                    column[place] = column[place - 1];
                    place -= 1;
                }
                column[place] = fragment;
            }
        }
    }

    #[inline]
    pub(super) fn face(&self, fragment: &Fragment) -> &Face {
        &self.faces[fragment.face()]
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

fn find_stripes(faces: &[Face], window: CellRect) -> Vec<Stripe> {
    let mut stripes = Vec::with_capacity(4 * faces.len());
    for (index, face) in (0..).zip(faces) {
        let seen = face.cells.intersection(window);
        if seen.is_empty() {
            continue;
        }
        let mut add = |y: i32, first: i32, last: i32, bottom: f64, top: f64| {
            if first <= last {
                let (first_cell, length) = (IVec2::new(first, y), (last - first + 1) as u32);
                stripes.push(Stripe {
                    face: index,
                    first_cell,
                    length,
                    heights: (bottom as f32, top as f32),
                });
            }
        };
        if face.cells.min.y == face.cells.max.y {
            let [a, b, c] = face.corners;
            add(seen.min.y, seen.min.x, seen.max.x, a.min(b).min(c).z, a.max(b).max(c).z);
        } else {
            Scan::northward(&face.corners).for_each_band(seen.min.y, seen.max.y, |y, range| {
                let first = floor_index(range.min.x).max(seen.min.x);
                add(y, first, floor_index(range.max.x).min(seen.max.x), range.min.y, range.max.y);
            });
        }
    }
    stripes
}
