//! Covers a tile's clear cells with rectangles.

use super::cells::{Cell, Cells};
use super::relief::Relief;
use crate::nav::mesh::{Corner, TileAssembler};
use crate::nav::{BuildSettings, Traits};

/// By its first and last corner.
#[derive(Clone, Copy)]
pub(super) struct Rectangle {
    pub min: [usize; 2],
    pub max: [usize; 2],
}

impl Rectangle {
    /// Counter-clockwise, from the first.
    pub(super) fn corners(self) -> [[usize; 2]; 4] {
        let Self { min, max } = self;
        [min, [max[0], min[1]], max, [min[0], max[1]]]
    }
}

pub(super) fn add(cells: &Cells, settings: &BuildSettings, assembler: &mut TileAssembler) {
    let rectangles = cover(cells, settings.merge_cells);
    let mut relief = Relief::new(cells, &rectangles, settings.cell_height / 2.0);
    for (place, &rectangle) in rectangles.iter().enumerate() {
        let (at, open) = (rectangle.corners(), open_sides(cells, rectangle));
        let corners = [0, 1, 2, 3].map(|i| Corner { position: cells.corner(at[i]), open: open[i] });
        assembler.add(&corners, relief.detail(place, rectangle), Traits::default());
    }
}

/// From each cell that is still free, row by row, takes the largest rectangle that starts there.
fn cover(cells: &Cells, merges: bool) -> Vec<Rectangle> {
    let mut free: Vec<_> = cells.kinds.iter().map(|&kind| kind == Cell::Clear).collect();
    let (mut rectangles, mut next) = (Vec::new(), 0);
    while let Some(skipped) = free[next..].iter().position(|&is_free| is_free) {
        next += skipped;
        let (x, y) = (next % cells.width, next / cells.width);
        let (mut best, mut width) = ([1, 1], cells.width - x);
        for (depth, row) in (1..).zip(free[next..].chunks(cells.width)).take_while(|_| merges) {
            width = row[..width].iter().position(|&is_free| !is_free).unwrap_or(width);
            if width == 0 {
                break;
            }
            if width * depth > best[0] * best[1] {
                best = [width, depth];
            }
        }
        free[next..]
            .chunks_mut(cells.width)
            .take(best[1])
            .for_each(|row| row[..best[0]].fill(false));
        rectangles.push(Rectangle { min: [x, y], max: [x + best[0], y + best[1]] });
    }
    rectangles
}

/// For the side from each corner, whether there may be a polygon beyond any of it.
fn open_sides(cells: &Cells, Rectangle { min, max }: Rectangle) -> [bool; 4] {
    // Beyond the tile nothing is known, and linking finds out.
    let may_be_ground = |x: usize, y: usize| {
        x >= cells.width
            || y >= cells.depth
            || matches!(cells.kinds[y * cells.width + x], Cell::Clear | Cell::AtSeam)
    };
    let row = |y| (min[0]..max[0]).any(|x| may_be_ground(x, y));
    let column = |x| (min[1]..max[1]).any(|y| may_be_ground(x, y));
    [row(min[1].wrapping_sub(1)), column(max[0]), row(max[1]), column(min[0].wrapping_sub(1))]
}
