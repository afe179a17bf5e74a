//! Packing and unpacking a heightfield.
//!
//! The bytes hold, run by run, where it starts, its links to the south, and the ground's edges beside
//! it; then each node's height as the change in slope; then each node's allowed error. Numbers take
//! as few bytes as they need, and LZ4 takes out the repeats.

use glam::{DVec2, IVec2};

use super::super::contours::Side;
use super::super::floors::{FloorId, MaybeFloor};
use super::super::grid::{CellRect, Direction, Grid, node_of};
use super::super::lattice::Lattice;
use super::super::regions::{Regions, Run};
use super::layer::{Edge, Layer, Node};

/// Heights and errors are kept in steps of a millimetre.
const STEPS_A_METRE: f32 = 1000.0;
/// An edge's place is kept in this many steps of a cell, and its normal in this many of a unit.
const STEPS_A_CELL: f64 = 4096.0;
const STEPS_A_UNIT: f64 = 1024.0;

/// The ground that is left of a tile after erosion.
#[derive(Clone, Debug)]
pub(crate) struct PackedField {
    pub(super) grid: Grid,
    pub(super) nodes: CellRect,
    bytes: Box<[u8]>,
    /// The size of the heightfield that the build worked on.
    pub working_bytes: usize,
    /// Whether it holds small islands that the mesh has not.
    pub has_lost_islands: bool,
}

#[derive(Default)]
struct Writer(Vec<u8>);

impl Writer {
    /// Small numbers of either sign take one byte.
    #[inline]
    fn put(&mut self, value: i32) {
        let mut bits = (value << 1 ^ value >> 31) as u32;
        while bits >= 0x80 {
            self.0.push(bits as u8 | 0x80);
            bits >>= 7;
        }
        self.0.push(bits as u8);
    }
}

struct Reader<'a>(std::slice::Iter<'a, u8>);

impl Reader<'_> {
    #[inline]
    fn get(&mut self) -> Option<i32> {
        let (mut bits, mut shift) = (0_u32, 0);
        loop {
            let byte = *self.0.next()?;
            bits |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some((bits >> 1) as i32 ^ -((bits & 1) as i32));
            }
            shift += 7;
        }
    }
}

/// Packs the runs that `include` takes, which must be whole islands.
pub(in super::super) fn pack(
    lattice: &impl Lattice,
    regions: &Regions,
    nodes: CellRect,
    include: impl Fn(&Run) -> bool,
    working_bytes: usize,
) -> PackedField {
    let runs: Vec<_> =
        regions.runs.iter().filter(|run| include(run)).map(|run| regions.floors_of(run)).collect();
    let floors = || runs.iter().copied().flatten().copied();
    let mut numbers = vec![None; lattice.floor_count()];
    (0..).zip(floors()).for_each(|(number, floor)| numbers[floor.index()] = Some(number));

    let (mut out, mut last_cell) = (Writer::default(), nodes.min);
    out.put(runs.len() as i32);
    out.put(floors().count() as i32);
    for run in &runs {
        let cell = lattice.cell(run[0]);
        [cell.x - nodes.min.x, cell.y - last_cell.y, run.len() as i32]
            .into_iter()
            .for_each(|n| out.put(n));
        last_cell = cell;
        // Stretches of nodes whose southern neighbours are all as many places back; 0 for none.
        let back = |&floor: &FloorId| -> i32 {
            let south =
                lattice.link(floor, Direction::South).and_then(|south| numbers[south.index()]);
            south.zip(numbers[floor.index()]).map_or(0, |(south, own): (i32, i32)| own - south)
        };
        for stretch in run.chunk_by(|a, b| back(a) == back(b)) {
            out.put(stretch.len() as i32);
            out.put(back(&stretch[0]));
        }
    }
    let (mut last, mut slope) = (0, 0);
    for floor in floors() {
        let height = (lattice.sample_node(floor).height * STEPS_A_METRE).round() as i32;
        let rise = height.wrapping_sub(last);
        out.put(rise.wrapping_sub(slope));
        (last, slope) = (height, rise);
    }
    let error =
        |floor| (STEPS_A_METRE / lattice.sample_node(floor).strictness).clamp(1.0, 255.0) as u8;
    out.0.extend(floors().map(error));

    let mut last_key = 0;
    for (number, floor) in (0..).zip(floors()) {
        let cell = lattice.cell(floor);
        for direction in Direction::ALL {
            if lattice.kept_link(floor, direction).is_some()
                || !nodes.contains(cell + direction.offset())
            {
                continue;
            }
            let crossing = lattice.crossing(Side { floor, direction });
            let key = 4 * number + direction as i32;
            out.put(key - std::mem::replace(&mut last_key, key));
            out.put((crossing.point.distance(node_of(cell)) * STEPS_A_CELL).round() as i32);
            let normal = crossing.normal.unwrap_or_default() * STEPS_A_UNIT;
            normal.to_array().into_iter().for_each(|part| out.put(part.round() as i32));
        }
    }
    let bytes = lz4_flex::compress_prepend_size(&out.0).into();
    PackedField { grid: *lattice.grid(), nodes, bytes, working_bytes, has_lost_islands: false }
}

impl PackedField {
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.bytes.len()
    }

    pub(crate) fn cell_size(&self) -> f32 {
        self.grid.cell_size as f32
    }

    pub(super) fn unpack(&self) -> Option<Layer> {
        let bytes = lz4_flex::decompress_size_prepended(&self.bytes).ok()?;
        let mut reader = Reader(bytes.iter());
        let (run_count, node_count) = (reader.get()?, reader.get()? as usize);
        let mut nodes: Vec<Node> = Vec::with_capacity(node_count);
        let (mut runs, mut window, mut y) = (Vec::new(), CellRect::EMPTY, self.nodes.min.y);
        let floor = |number: usize| MaybeFloor::some(FloorId(number as u32));
        for _ in 0..run_count {
            let x = self.nodes.min.x + reader.get()?;
            y += reader.get()?;
            let (first, length) = (nodes.len(), reader.get()? as usize);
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
            window = window
                .union(CellRect { min: nodes[first].cell, max: nodes[first + length - 1].cell });
            runs.push(first..first + length);
        }
        let (mut height, mut slope) = (0_i32, 0_i32);
        for node in &mut nodes {
            slope = slope.wrapping_add(reader.get()?);
            height = height.wrapping_add(slope);
            node.height = height as f32 / STEPS_A_METRE;
        }
        for (node, &error) in nodes.iter_mut().zip(&mut reader.0) {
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
        Some(Layer { grid: self.grid, window, nodes, runs, edges, kept, blockers: Vec::new() })
    }
}
