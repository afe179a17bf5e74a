//! The ground at the nodes well inside a polygon, and how well triangles fit it.

use glam::{DVec2, DVec3, IVec2, Vec2, Vec3Swizzles, Vec4, Vec4Swizzles};
use smallvec::SmallVec;

use crate::nav::build::voxel::grid::{CellRect, cell_at, floor_index, node_of};
use crate::nav::build::voxel::ground::RegionGround;
use crate::nav::build::voxel::lattice::{Lattice, PLANAR};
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
        // From here on places are counted from the south-western node, where `f32` is fine enough.
        let (origin, size) = (node_of(south_west), north_east - south_west);
        let gradient = -normal.xy() / normal.z;
        let (base, gradient) = ((a.z + gradient.dot(origin - a.xy())) as f32, gradient.as_vec2());
        let spans = Spans::of(corners.map(|corner| (corner.xy() - origin).as_vec2()), size.x);
        let (lanes, width) = (Vec4::new(0.0, 1.0, 2.0, 3.0), self.cells.width());
        let mut start = self.cells.index_of(south_west);
        // In each lane: the greatest misfit, and the greatest error with its column and row.
        let [mut misfit, mut worst, mut column, mut row] = [Vec4::ZERO; 4];
        let mut y = Vec4::ZERO;
        for _ in 0..size.y + 1 {
            let (west, east) = spans.at(y);
            let (first, height) = (west.x as i32, y * gradient.y + base);
            let (mut columns, mut place) = (lanes + first as f32, start + first as usize);
            while columns.x <= east.x {
                let load = |values: &[f32]| Vec4::from_slice(&values[place..place + LANES]);
                let strictness = load(&self.strictnesses);
                let counts =
                    columns.cmpge(west) & columns.cmple(east) & strictness.cmpgt(Vec4::ZERO);
                let off = (columns * gradient.x + height - load(&self.heights)).abs();
                let off = Vec4::select(counts, off, Vec4::ZERO);
                column = Vec4::select(off.cmpgt(worst), columns, column);
                row = Vec4::select(off.cmpgt(worst), y, row);
                (misfit, worst) = (misfit.max(off * strictness), worst.max(off));
                (columns, place) = (columns + LANES as f32, place + LANES);
            }
            (y, start) = (y + 1.0, start + width);
        }
        (misfit.max_element() > 1.0).then(|| {
            let lane = worst.max_position();
            (worst[lane], south_west + IVec2::new(column[lane] as i32, row[lane] as i32))
        })
    }
}

/// Where a triangle starts and ends on each row. Three lanes hold its edges, and one its box.
struct Spans {
    lean: Vec4,
    west: Vec4,
    east: Vec4,
}

impl Spans {
    /// A node this near to an edge is inside, in cells.
    const SLACK: f32 = 0.001;

    #[inline]
    fn of([a, b, c]: [Vec2; 3], last_column: i32) -> Self {
        let (x, y) = (Vec4::new(a.x, b.x, c.x, 0.0), Vec4::new(a.y, b.y, c.y, 0.0));
        let (run, rise) = (x.yzxw() - x, y.yzxw() - y);
        let lean = Vec4::select(rise.cmpne(Vec4::ZERO), run / rise, Vec4::ZERO);
        let (on_first_row, slack) = (x - lean * y, (lean.abs() + 1.0) * Self::SLACK);
        Self {
            lean,
            west: Vec4::select(rise.cmplt(Vec4::ZERO), on_first_row - slack, Vec4::NEG_INFINITY)
                .with_w(0.0),
            east: Vec4::select(rise.cmpgt(Vec4::ZERO), on_first_row + slack, Vec4::INFINITY)
                .with_w(last_column as f32),
        }
    }

    /// Both ends, each in all lanes.
    #[inline]
    fn at(&self, y: Vec4) -> (Vec4, Vec4) {
        let (west, east) = (self.west + self.lean * y, self.east + self.lean * y);
        (Vec4::splat(west.max_element()), Vec4::splat(east.min_element()))
    }
}
