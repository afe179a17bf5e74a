//! Packs the heightfield of one region, and unpacks it.
//!
//! The bytes are one LZ4 block, after its unpacked length as a little-endian `u32`. Unless said
//! otherwise, each number in it is a [varint](super::varint). Nodes are numbered run by run.
//!
//! 1. The number of runs, and of nodes.
//! 2. For each run, from south to north:
//!    - its first x, from the window's; its y, from that of the run before or else the window's;
//!    - its length;
//!    - 1 if it has none of the region to its south, plus 2 if none to its north;
//!    - until its length is used up, pairs of a count of nodes and how many numbers back their
//!      southern neighbours are, or 0 if they have none.
//! 3. For each node, one plain byte: the error allowed in its height, in millimetres.
//! 4. To the end, for each side of a node where the ground ends:
//!    - four times the node's number plus the direction, less that of the side before;
//!    - how far from the node the ground ends, in [`STEPS_A_CELL`];
//!    - the x and y of the normal there, in [`STEPS_A_UNIT`], or zeros if there is none.
//!
//! The heights are [packed apart](super::heights). Nothing is saved, so the format has no version.

use std::ops::Range;

use glam::{DVec2, IVec2};
use rustc_hash::FxHashMap;

use super::super::contours::Side;
use super::super::floors::{FloorId, MaybeFloor};
use super::super::grid::{CellRect, Direction, Grid, node_of};
use super::super::lattice::Lattice;
use super::super::regions::{RegionId, Regions};
use super::heights::{PackedHeights, STEPS_A_METRE};
use super::layer::{Edge, Layer, Node};
use super::varint::{Reader, Writer};

/// An edge's place is kept in this many steps of a cell, and its normal in this many of a unit.
const STEPS_A_CELL: f64 = 4096.0;
const STEPS_A_UNIT: f64 = 1024.0;

/// The ground of one region. Each is packed by itself, so that an obstacle costs only its own storey.
#[derive(Clone, Debug)]
pub(in super::super) struct PackedRegion {
    bytes: Box<[u8]>,
    pub(super) window: CellRect,
    pub(super) heights: PackedHeights,
    /// Its polygons in the tile.
    pub(super) polygons: Range<u32>,
}

pub(in super::super) fn pack(
    lattice: &impl Lattice,
    regions: &Regions,
    region: RegionId,
    nodes: CellRect,
    polygons: Range<u32>,
) -> PackedRegion {
    let runs: Vec<_> = regions.runs_of(region).map(|run| regions.floors_of(run)).collect();
    let floors = || runs.iter().copied().flatten().copied();
    // By run, what turns a node's x into its number.
    let (mut offsets, mut count) = (FxHashMap::default(), 0);
    for run in &runs {
        offsets.insert(regions.run_of(run[0]), count - lattice.cell(run[0]).x);
        count += run.len() as i32;
    }
    let number =
        |floor: FloorId| Some(offsets.get(&regions.run_of(floor))? + lattice.cell(floor).x);
    let cells = floors().map(|floor| lattice.cell(floor));
    let window =
        cells.fold(CellRect::EMPTY, |all, cell| all.union(CellRect { min: cell, max: cell }));
    let samples: Vec<_> = floors().map(|floor| lattice.sample_node(floor)).collect();

    let (mut out, mut last_cell) = (Writer::default(), window.min);
    out.put(runs.len() as i32);
    out.put(samples.len() as i32);
    for (run, floors) in regions.runs_of(region).zip(&runs) {
        let cell = run.first_cell;
        let cuts = i32::from(run.south != Some(region)) | i32::from(run.north != Some(region)) << 1;
        [cell.x - window.min.x, cell.y - last_cell.y, floors.len() as i32, cuts]
            .into_iter()
            .for_each(|n| out.put(n));
        last_cell = cell;
        // Stretches of nodes whose southern neighbours are all as many places back; 0 for none.
        let back = |&floor: &FloorId| {
            let south = lattice.link(floor, Direction::South).filter(|_| run.south == Some(region));
            south.and_then(|south| Some(number(floor)? - number(south)?)).unwrap_or(0)
        };
        for stretch in floors.iter().map(back).collect::<Vec<_>>().chunk_by(|a, b| a == b) {
            out.put(stretch.len() as i32);
            out.put(stretch[0]);
        }
    }
    out.0.extend(
        samples.iter().map(|sample| (STEPS_A_METRE / sample.strictness).clamp(1.0, 255.0) as u8),
    );

    let mut last_key = 0;
    for (node, floor) in (0..).zip(floors()) {
        let cell = lattice.cell(floor);
        for direction in Direction::ALL {
            if lattice.kept_link(floor, direction).is_some()
                || !nodes.contains(cell + direction.offset())
            {
                continue;
            }
            let crossing = lattice.crossing(Side { floor, direction });
            let key = 4 * node + direction as i32;
            out.put(key - std::mem::replace(&mut last_key, key));
            out.put((crossing.point.distance(node_of(cell)) * STEPS_A_CELL).round() as i32);
            let normal = crossing.normal.unwrap_or_default() * STEPS_A_UNIT;
            normal.to_array().into_iter().for_each(|part| out.put(part.round() as i32));
        }
    }
    let bytes = lz4_flex::compress_prepend_size(&out.0).into();
    let heights =
        floors().zip(&samples).map(|(floor, sample)| (lattice.cell(floor), sample.height));
    PackedRegion { bytes, window, heights: PackedHeights::new(window, heights), polygons }
}

impl PackedRegion {
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.bytes.len() + self.heights.bytes()
    }

    pub(super) fn unpack(&self, grid: Grid) -> Option<Layer> {
        let bytes = lz4_flex::decompress_size_prepended(&self.bytes).ok()?;
        let mut reader = Reader(bytes.iter());
        let (run_count, node_count) = (reader.get()?, reader.get()? as usize);
        let mut nodes: Vec<Node> = Vec::with_capacity(node_count);
        let (mut runs, mut cuts, mut y) =
            (Vec::with_capacity(run_count as usize), Vec::new(), self.window.min.y);
        let floor = |number: usize| MaybeFloor::some(FloorId(number as u32));
        for _ in 0..run_count {
            let x = self.window.min.x + reader.get()?;
            y += reader.get()?;
            let (first, length) = (nodes.len(), reader.get()? as usize);
            cuts.push(reader.get().map(|bits| [bits & 1 > 0, bits & 2 > 0])?);
            while nodes.len() < first + length {
                let (start, count, back) =
                    (nodes.len(), reader.get()? as usize, reader.get()? as usize);
                nodes.extend((start..start + count).map(|own| {
                    let south = if back > 0 { floor(own - back) } else { MaybeFloor::NONE };
                    let links =
                        [floor(own + 1), MaybeFloor::NONE, floor(own.wrapping_sub(1)), south];
                    Node {
                        cell: IVec2::new(x + (own - first) as i32, y),
                        links,
                        height: 0.0,
                        strictness: 0.0,
                    }
                }));
                for own in (start..start + count).filter(|_| back > 0) {
                    nodes[own - back].links[Direction::North as usize] = floor(own);
                }
            }
            nodes[first].links[Direction::West as usize] = MaybeFloor::NONE;
            nodes[first + length - 1].links[Direction::East as usize] = MaybeFloor::NONE;

            runs.push(first..first + length);
        }
        let mut heights = vec![self.heights.extremes[0]; self.window.cell_count()];
        self.heights.read(self.window, |cell, y| heights[self.window.index_of(cell)] = y)?;
        for (node, &error) in nodes.iter_mut().zip(&mut reader.0) {
            node.height = heights[self.window.index_of(node.cell)];
            node.strictness = STEPS_A_METRE / f32::from(error);
        }
        let (mut edges, mut key) = (Vec::new(), 0);
        while let Some(step) = reader.get() {
            key += step as u32;
            let run = f64::from(reader.get()?) / STEPS_A_CELL;
            let normal = DVec2::new(reader.get()?.into(), reader.get()?.into());
            edges.push(Edge { key, run, normal });
        }
        let kept = vec![true; nodes.len()];
        Some(Layer {
            grid,
            window: self.window,
            nodes,
            runs,
            cuts,
            edges,
            kept,
            blockers: Vec::new(),
        })
    }
}
