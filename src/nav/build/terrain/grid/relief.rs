//! Few triangles that follow the samples in each rectangle.
//!
//! A rectangle is halved into patches until each is nearly one plane. A patch is then triangulated
//! with every corner of a neighbour that lies on its sides, so that the surface has no cracks.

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
    is_used: Vec<bool>,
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
        let mut is_used = vec![false; cells.heights.len()];
        for [x, y] in patches.iter().flat_map(|patch| patch.corners()) {
            is_used[y * (cells.width + 1) + x] = true;
        }
        let numbers = vec![(0, 0); is_used.len()];
        Self { cells, patches, slices, is_used, numbers, ways: Default::default() }
    }

    /// Of the rectangle at `place`.
    pub(super) fn detail(&mut self, place: usize, rectangle: Rectangle) -> Detail {
        let (mut detail, patches) = (Detail::default(), self.slices[place].range());
        if patches.len() > 1 || !is_flat(self.cells, rectangle, EVEN) {
            for patch in patches {
                self.triangulate(self.patches[patch], place as u32 + 1, &mut detail);
            }
        }
        detail
    }

    fn triangulate(&mut self, Rectangle { min, max }: Rectangle, owner: u32, detail: &mut Detail) {
        let Self { cells, is_used, numbers, ways: [right, left], .. } = self;
        let mut visit = |way: &mut Vec<(u32, usize)>, x: usize, y: usize| {
            let sample = y * (cells.width + 1) + x;
            if is_used[sample] {
                if numbers[sample].0 != owner {
                    numbers[sample] = (owner, detail.vertices.len() as u32);
                    detail.vertices.push(cells.corner([x, y]));
                }
                way.push((numbers[sample].1, x + y));
            }
        };
        right.clear();
        (min[0]..max[0]).for_each(|x| visit(right, x, min[1]));
        (min[1]..=max[1]).for_each(|y| visit(right, max[0], y));
        left.clear();
        (min[1]..max[1]).for_each(|y| visit(left, min[0], y));
        (min[0]..=max[0]).for_each(|x| visit(left, x, max[1]));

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
    let [a, b, c, d] = patch.corners().map(|[x, y]| cells.heights[y * stride + x]);
    let (width, depth) = (max[0] - min[0], max[1] - min[1]);
    let rise_x = (b - a + (c - d)) / (2 * width) as f32;
    let rise_y = (d - a + (c - b)) / (2 * depth) as f32;
    let (mut low, mut high) = (Vec4::ZERO, Vec4::ZERO);
    // The middle row first, since most patches that fail do so there.
    (depth / 2..=depth).chain(0..depth / 2).all(|row| {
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
