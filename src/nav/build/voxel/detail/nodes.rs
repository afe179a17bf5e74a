//! The ground at the nodes well inside a polygon, and how well triangles fit it.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles, Vec4};
use smallvec::SmallVec;

use crate::nav::build::voxel::grid::{CellRect, cell_at, floor_index, node_of};
use crate::nav::build::voxel::ground::RegionGround;
use crate::nav::build::voxel::lattice::{Lattice, PLANAR};
use crate::nav::build::voxel::scan::Scan;
use crate::nav::build::voxel::surface::Sample;
use crate::nav::geom::plan::ring_edges;

/// Nodes nearer to an edge than this, in cells, are left to its samples: they would make slivers.
const EDGE_MARGIN: f64 = 0.3;
/// Nodes are measured this many at a time.
const LANES: usize = 4;

/// The rows of nodes that are at least `margin` cells inside a convex ring, or for a negative
/// margin, no further than that outside.
pub(super) fn rows_inside(ring: &[DVec3], margin: f64) -> impl Iterator<Item = CellRect> {
    let (min, max) = ring.iter().fold((DVec2::MAX, DVec2::MIN), |(min, max), corner| {
        (min.min(corner.xy()), max.max(corner.xy()))
    });
    let (min, max) = (min + margin, max - margin);
    let limits: SmallVec<[_; 12]> = ring_edges(ring)
        .map(|(from, to)| {
            let inward = (to - from).xy().perp().normalize_or_zero();
            (from.xy() + inward * margin, inward)
        })
        .filter(|(_, inward)| inward.x != 0.0)
        .map(|(origin, inward)| (origin, inward.y / inward.x, inward.x > 0.0))
        .collect();
    (floor_index(min.y + 0.5)..floor_index(max.y + 0.5)).map(move |y| {
        let (mut west, mut east) = (min.x, max.x);
        for &(origin, lean, is_west) in &limits {
            let x = origin.x - (f64::from(y) + 0.5 - origin.y) * lean;
            (west, east) = if is_west { (west.max(x), east) } else { (west, east.min(x)) };
        }
        let (first, last) = (floor_index(west + 0.5), floor_index(east - 0.5));
        CellRect { min: IVec2::new(first, y), max: IVec2::new(last, y) }
    })
}

/// The parts of each node's [`Sample`], row by row, with room for the last lanes to overrun.
pub(super) struct Nodes {
    cells: CellRect,
    heights: Vec<f32>,
    strictnesses: Vec<f32>,
}

impl Nodes {
    pub(super) fn inside(ground: &RegionGround<impl Lattice>, ring: &[DVec3]) -> Self {
        let rows: Vec<_> = rows_inside(ring, EDGE_MARGIN).filter(|row| !row.is_empty()).collect();
        let cells = rows.iter().fold(CellRect::EMPTY, |all, &row| all.union(row));
        let [mut heights, mut strictnesses] =
            [(); 2].map(|()| vec![0.0; cells.cell_count() + LANES]);
        for row in rows {
            for floor in ground.row(row).iter().filter_map(|floor| floor.get()) {
                let place = cells.index_of(ground.lattice.cell(floor));
                let sample = ground.lattice.sample_node(floor);
                (heights[place], strictnesses[place]) = (sample.height, sample.strictness);
            }
        }
        Self { cells, heights, strictnesses }
    }

    /// Any height will do for a cell that is not inside.
    pub(super) fn sample(&self, cell: IVec2) -> Sample {
        let place = self.cells.contains(cell).then(|| self.cells.index_of(cell));
        let sample =
            |at: usize| Sample { height: self.heights[at], strictness: self.strictnesses[at] };
        place.map(sample).unwrap_or_default()
    }

    pub(super) fn fit_one_plane(&self, ring: &[DVec3]) -> bool {
        let origin = ring[0];
        let normal: DVec3 = ring_edges(ring).map(|(a, b)| (a - origin).cross(b - origin)).sum();
        let gradient = normal.xy() / normal.z;
        let height = |point: DVec2| (origin.z - gradient.dot(point - origin.xy())) as f32;
        let fits = |cell| self.sample(cell).misfit(height(node_of(cell))) <= 1.0;
        ring.iter().all(|corner| (height(corner.xy()) - corner.z as f32).abs() < PLANAR)
            && (self.cells.is_empty() || self.cells.cells().all(fits))
    }

    /// If a triangle fits some node badly, the node that is furthest off, and by how many metres.
    pub(super) fn worst_under(&self, corners @ [a, b, c]: [DVec3; 3]) -> Option<(f32, IVec2)> {
        // A node on an edge belongs to the triangles on both sides.
        let south_west = cell_at(a.min(b).min(c).xy() + 0.499).max(self.cells.min);
        let north_east = cell_at(a.max(b).max(c).xy() - 0.499).min(self.cells.max);
        let normal = (b - a).cross(c - a);
        if normal.z <= 0.0 || south_west.cmpgt(north_east).any() {
            return None;
        }
        let (gradient, scan) = (-normal.xy() / normal.z, Scan::northward(&corners));
        let (lanes, rise) = (Vec4::new(0.0, 1.0, 2.0, 3.0), gradient.x as f32);
        // In each lane: the greatest misfit, and the greatest error with its column and row.
        let [mut misfit, mut worst, mut column, mut row] = [Vec4::ZERO; 4];
        for y in south_west.y..north_east.y + 1 {
            let across = scan.across(f64::from(y) + 0.5);
            let first = IVec2::new(floor_index(across.min.x + 0.499).max(south_west.x), y);
            let last = floor_index(across.max.x - 0.499).min(north_east.x);
            let height = (a.z + gradient.dot(node_of(first) - a.xy())) as f32;
            let (mut x, start) = (first.x, self.cells.index_of(first));
            while x <= last {
                let place = start + (x - first.x) as usize;
                let load = |values: &[f32]| Vec4::from_slice(&values[place..place + LANES]);
                let (columns, strictness) = (lanes + x as f32, load(&self.strictnesses));
                let counts = columns.cmple(Vec4::splat(last as f32)) & strictness.cmpgt(Vec4::ZERO);
                let off = ((columns - first.x as f32) * rise + height - load(&self.heights)).abs();
                let off = Vec4::select(counts, off, Vec4::ZERO);
                column = Vec4::select(off.cmpgt(worst), columns, column);
                row = Vec4::select(off.cmpgt(worst), Vec4::splat(y as f32), row);
                (misfit, worst) = (misfit.max(off * strictness), worst.max(off));
                x += LANES as i32;
            }
        }
        (misfit.max_element() > 1.0).then(|| {
            let lane = worst.max_position();
            (worst[lane], IVec2::new(column[lane] as i32, row[lane] as i32))
        })
    }
}
