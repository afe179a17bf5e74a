//! Few triangles that follow the samples in each rectangle.
//!
//! A rectangle is halved into patches until each is nearly one plane. A patch is then triangulated
//! with every corner of a neighbour that lies on its sides, so that the surface has no cracks.

use std::ops::Range;

use glam::Vec4;

use super::cells::Cells;
use super::rectangles::Rectangle;
use crate::nav::build::detail::EVEN;
use crate::nav::collections::Slice;
use crate::nav::mesh::Detail;

pub(super) struct Relief<'a> {
    cells: &'a Cells,
    patches: Vec<Rectangle>,
    /// Each rectangle's patches.
    slices: Vec<Slice>,
    /// For each sample, whether it is a corner of a patch.
    by_row: Bits,
    /// The same, column by column.
    by_column: Bits,
    /// For each sample, the last rectangle that had it as a vertex, counted from 1, and its number there.
    numbers: Vec<(u32, u32)>,
    /// The two ways round a patch, from its first corner to its last: a vertex and how far on it is.
    ways: [Vec<(u32, usize)>; 2],
}

impl<'a> Relief<'a> {
    /// No sample will be further than `tolerance` from the triangles.
    pub(super) fn new(cells: &'a Cells, rectangles: &[Rectangle], tolerance: f32) -> Self {
        let (mut patches, mut slices) = (Vec::new(), Vec::new());
        for &rectangle in rectangles {
            let first = patches.len();
            halve(cells, rectangle, tolerance, &mut patches);
            slices.push(Slice::new(first..patches.len()));
        }
        let words = cells.heights.len().div_ceil(64);
        let (mut by_row, mut by_column) = (Bits(vec![0; words]), Bits(vec![0; words]));
        for [x, y] in patches.iter().flat_map(|patch| patch.corners()) {
            by_row.set(y * (cells.width + 1) + x);
            by_column.set(x * (cells.depth + 1) + y);
        }
        let numbers = vec![(0, 0); cells.heights.len()];
        Self { cells, patches, slices, by_row, by_column, numbers, ways: Default::default() }
    }

    /// Of the rectangle at `place`.
    pub(super) fn detail(&mut self, place: usize, rectangle: Rectangle) -> Detail {
        let (mut detail, patches) = (Detail::default(), self.slices[place].range());
        if patches.len() > 1 || !is_flat(self.cells, rectangle, EVEN) {
            detail.vertices.reserve(2 * patches.len() + 8);
            detail.triangles.reserve(3 * patches.len() + 8);
            for patch in patches {
                self.triangulate(self.patches[patch], place as u32 + 1, &mut detail);
            }
        }
        detail
    }

    fn triangulate(&mut self, Rectangle { min, max }: Rectangle, owner: u32, detail: &mut Detail) {
        let Self { cells, by_row, by_column, numbers, ways: [right, left], .. } = self;
        let (width, depth) = (cells.width + 1, cells.depth + 1);
        let mut visit = |way: &mut Vec<(u32, usize)>, x: usize, y: usize| {
            let number = &mut numbers[y * width + x];
            if number.0 != owner {
                *number = (owner, detail.vertices.len() as u32);
                detail.vertices.push(cells.corner([x, y]));
            }
            way.push((number.1, x + y));
        };
        right.clear();
        by_row.for_each(min[1] * width, min[0]..max[0], |x| visit(right, x, min[1]));
        by_column.for_each(max[0] * depth, min[1]..max[1] + 1, |y| visit(right, max[0], y));
        left.clear();
        by_column.for_each(min[0] * depth, min[1]..max[1], |y| visit(left, min[0], y));
        by_row.for_each(max[1] * width, min[0]..max[0] + 1, |x| visit(left, x, max[1]));

        // Each triangle has a corner on both ways, so none lies along a side.
        let (mut r, mut l) = (1, 1);
        detail.triangles.push([right[0].0, right[1].0, left[1].0]);
        while r + 2 < right.len() || l + 2 < left.len() {
            if l + 2 == left.len() || r + 2 < right.len() && right[r + 1].1 <= left[l + 1].1 {
                detail.triangles.push([right[r].0, right[r + 1].0, left[l].0]);
                r += 1;
            } else {
                detail.triangles.push([right[r].0, left[l + 1].0, left[l].0]);
                l += 1;
            }
        }
        detail.triangles.push([right[r].0, right[r + 1].0, left[l].0]);
    }
}

struct Bits(Vec<u64>);

impl Bits {
    #[inline]
    fn set(&mut self, place: usize) {
        self.0[place / 64] |= 1 << (place % 64);
    }

    /// Visits those of `places`, counted from `first`, that are set.
    #[inline]
    fn for_each(&self, first: usize, places: Range<usize>, mut visit: impl FnMut(usize)) {
        let mut place = places.start;
        while place < places.end {
            let skipped = (first + place) % 64;
            let count = (64 - skipped).min(places.end - place);
            let mut bits = (self.0[(first + place) / 64] >> skipped) & (u64::MAX >> (64 - count));
            while bits != 0 {
                visit(place + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
            place += count;
        }
    }
}

fn halve(cells: &Cells, patch: Rectangle, tolerance: f32, patches: &mut Vec<Rectangle>) {
    let size = [0, 1].map(|axis| patch.max[axis] - patch.min[axis]);
    if size == [1, 1] || is_flat(cells, patch, tolerance) {
        return patches.push(patch);
    }
    let (axis, mut first, mut second) = (usize::from(size[1] > size[0]), patch, patch);
    first.max[axis] = patch.min[axis] + size[axis] / 2;
    second.min[axis] = first.max[axis];
    halve(cells, first, tolerance, patches);
    halve(cells, second, tolerance, patches);
}

/// Whether the samples fit between two parallel planes that are `tolerance` apart.
fn is_flat(cells: &Cells, patch: Rectangle, tolerance: f32) -> bool {
    let (Rectangle { min, max }, stride) = (patch, cells.width + 1);
    let at = |x: usize, y: usize| cells.heights[y * stride + x];
    let (a, b, c, d) =
        (at(min[0], min[1]), at(max[0], min[1]), at(max[0], max[1]), at(min[0], max[1]));
    let (width, depth) = (max[0] - min[0], max[1] - min[1]);
    let rise_x = (b - a + (c - d)) / (2 * width) as f32;
    let rise_y = (d - a + (c - b)) / (2 * depth) as f32;
    // Most patches that fail do so at the corners or in the middle.
    let miss = |x: usize, y: usize| {
        at(min[0] + x, min[1] + y) - a - (rise_x * x as u32 as f32 + rise_y * y as u32 as f32)
    };
    let (x, y) = (width / 2, depth / 2);
    let misses = Vec4::new(miss(width, 0), miss(x, y), miss(x, 0), miss(0, y));
    let (mut low, mut high) = (misses.min(Vec4::ZERO), misses.max(Vec4::ZERO));
    if high.max_element() - low.min_element() > tolerance {
        return false;
    }
    (0..depth + 1).all(|row| {
        let (fours, rest) = cells.heights[(min[1] + row) * stride + min[0]..][..=width].as_chunks();
        let mut plane = Vec4::new(0.0, 1.0, 2.0, 3.0) * rise_x + rise_y * row as f32;
        for &four in fours {
            let miss = Vec4::from_array(four) - a - plane;
            (low, high, plane) = (low.min(miss), high.max(miss), plane + 4.0 * rise_x);
        }
        for (height, plane) in rest.iter().zip(plane.to_array()) {
            let miss = Vec4::splat(height - a - plane);
            (low, high) = (low.min(miss), high.max(miss));
        }
        high.max_element() - low.min_element() <= tolerance
    })
}
