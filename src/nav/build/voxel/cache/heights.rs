//! A region's heights, packed in square blocks so that an obstacle reads only those under it.
//!
//! A block holds, row by row, a bit for each cell that has no node, and each node's height as the
//! change in slope. A level region has no blocks.

use glam::IVec2;

use super::super::grid::CellRect;
use super::varint::{Reader, Writer};

/// Heights and errors are kept in steps of a millimetre.
pub(super) const STEPS_A_METRE: f32 = 1000.0;
/// Of a block, in cells.
const SIDE: usize = 16;
/// No number takes more than five bytes.
const MOST_BYTES: usize = 5 * SIDE * (SIDE + 1);

#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    /// In blocks, from the window's first cell.
    place: [u16; 2],
    /// The least height and the greatest.
    pub extremes: [f32; 2],
    /// Where its bytes end. They start where those of the block before it end.
    end: u32,
}

#[derive(Clone, Debug)]
pub(super) struct PackedHeights {
    origin: IVec2,
    /// The least and the greatest.
    pub extremes: [f32; 2],
    blocks: Box<[Block]>,
    bytes: Box<[u8]>,
}

fn in_metres(steps: i32) -> f32 {
    steps as f32 / STEPS_A_METRE
}

fn extremes_of(steps: impl Iterator<Item = i32>) -> [f32; 2] {
    steps.fold([i32::MAX, i32::MIN], |[low, high], y| [low.min(y), high.max(y)]).map(in_metres)
}

impl PackedHeights {
    /// `nodes` are cells of the window, none twice, with their heights.
    pub(super) fn new(window: CellRect, nodes: impl Iterator<Item = (IVec2, f32)> + Clone) -> Self {
        let nodes = nodes.map(|(cell, y)| (cell - window.min, (y * STEPS_A_METRE).round() as i32));
        let extremes = extremes_of(nodes.clone().map(|node| node.1));
        let (mut blocks, mut bytes) = (Vec::new(), Vec::new());
        if extremes[0] < extremes[1] {
            let counts = (window.max - window.min).as_usizevec2() / SIDE + 1;
            let mut squares = vec![[[None; SIDE]; SIDE]; counts.element_product()];
            for (cell, height) in nodes {
                let (block, within) = (cell.as_usizevec2() / SIDE, cell.as_usizevec2() % SIDE);
                squares[block.y * counts.x + block.x][within.y][within.x] = Some(height);
            }
            for (number, square) in squares.iter().enumerate() {
                let extremes = extremes_of(square.iter().flatten().flatten().copied());
                if extremes[0] <= extremes[1] {
                    bytes.extend(lz4_flex::compress(&encode(square, extremes[0] == extremes[1])));
                    let place = [number % counts.x, number / counts.x].map(|place| place as u16);
                    blocks.push(Block { place, extremes, end: bytes.len() as u32 });
                }
            }
        }
        Self { origin: window.min, extremes, blocks: blocks.into(), bytes: bytes.into() }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.blocks) + self.bytes.len()
    }

    fn cells_of(&self, block: &Block) -> CellRect {
        let min = self.origin + IVec2::from(block.place.map(i32::from)) * SIDE as i32;
        CellRect { min, max: min + (SIDE as i32 - 1) }
    }

    /// The blocks that have some of `cells`, with their numbers.
    pub(super) fn blocks_at(&self, cells: CellRect) -> impl Iterator<Item = (usize, &Block)> {
        let blocks = self.blocks.iter().enumerate();
        blocks.filter(move |(_, block)| !self.cells_of(block).intersection(cells).is_empty())
    }

    /// Visits the nodes among `cells` with their heights, unless the region is level.
    pub(super) fn read(&self, cells: CellRect, visit: impl FnMut(IVec2, f32)) -> Option<()> {
        self.read_blocks(cells, |_| true, visit)
    }

    /// The same, in only those blocks whose least and greatest heights are wanted.
    pub(super) fn read_blocks(
        &self,
        cells: CellRect,
        is_wanted: impl Fn([f32; 2]) -> bool,
        mut visit: impl FnMut(IVec2, f32),
    ) -> Option<()> {
        let mut buffer = [0; MOST_BYTES];
        for (number, block) in self.blocks_at(cells).filter(|block| is_wanted(block.1.extremes)) {
            let start = number.checked_sub(1).map_or(0, |before| self.blocks[before].end);
            let packed = &self.bytes[start as usize..block.end as usize];
            let length = lz4_flex::decompress_into(packed, &mut buffer).ok()?;
            let (mut reader, own) = (Reader(buffer[..length].iter()), self.cells_of(block));
            let ([low, high], mut trend) = (block.extremes, Trend::default());
            for y in own.min.y..=own.max.y.min(cells.max.y) {
                let mut present = !(reader.get()? as u16);
                trend.start_row();
                while present != 0 {
                    let cell = IVec2::new(own.min.x + present.trailing_zeros() as i32, y);
                    present &= present - 1;
                    let height = if low == high {
                        low
                    } else {
                        in_metres(trend.pass(trend.expected().wrapping_add(reader.get()?)))
                    };
                    if cells.contains(cell) {
                        visit(cell, height);
                    }
                }
            }
        }
        Some(())
    }
}

fn encode(square: &[[Option<i32>; SIDE]; SIDE], is_level: bool) -> Vec<u8> {
    let (mut out, mut trend) = (Writer::default(), Trend::default());
    for row in square {
        out.put(row.iter().rev().fold(0, |bits, node| bits << 1 | i32::from(node.is_none())));
        trend.start_row();
        for &height in row.iter().flatten().filter(|_| !is_level) {
            out.put(height.wrapping_sub(trend.expected()));
            trend.pass(height);
        }
    }
    out.0
}

/// Foretells a height: a row starts as the one before it did, and then keeps its slope.
#[derive(Default)]
struct Trend {
    last_two: [i32; 2],
    first_two: [i32; 2],
    /// The first slope of the row before.
    first_slope: i32,
    passed: usize,
}

impl Trend {
    fn start_row(&mut self) {
        if std::mem::take(&mut self.passed) >= 2 {
            self.first_slope = self.first_two[1].wrapping_sub(self.first_two[0]);
        }
    }

    #[inline]
    fn expected(&self) -> i32 {
        let [before, last] = self.last_two;
        match self.passed {
            0 => self.first_two[0],
            1 => last.wrapping_add(self.first_slope),
            _ => last.wrapping_add(last.wrapping_sub(before)),
        }
    }

    #[inline]
    fn pass(&mut self, height: i32) -> i32 {
        if let Some(first) = self.first_two.get_mut(self.passed) {
            *first = height;
        }
        (self.last_two, self.passed) = ([self.last_two[1], height], self.passed + 1);
        height
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_part_reads_back_as_it_was_packed() {
        let mut random = fastrand::Rng::with_seed(1);
        let window = CellRect { min: IVec2::new(-20, 5), max: IVec2::new(28, 37) };
        let node = |cell: IVec2| {
            let steps = if cell.x < 0 { 7 } else { random.i32(-90_000..90_000) };
            (random.u8(..4) > 0).then_some((cell, in_metres(steps)))
        };
        let nodes: Vec<_> = window.cells().filter_map(node).collect();
        let packed = PackedHeights::new(window, nodes.iter().copied());
        for part in [window.grown(3), window.grown(-15), window.grown(-16)] {
            let mut read = Vec::new();
            packed.read(part, |cell, height| read.push((cell, height))).expect("it was packed");
            read.sort_by_key(|(cell, _)| (cell.y, cell.x));
            assert!(read.iter().eq(nodes.iter().filter(|node| part.contains(node.0))));
        }
    }
}
