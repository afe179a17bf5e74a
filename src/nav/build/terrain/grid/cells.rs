//! One tile's cells: the heights at their corners, and which of them are clear.

use std::ops::Range;

use glam::{DVec2, IVec2, Vec3, Vec4};

use crate::nav::build::terrain::Job;
use crate::nav::build::terrain::faces::{Face, column};
use crate::nav::build::terrain::outline::Ring;
use crate::nav::geom::plan::lift;
use crate::nav::geom::{Bounds, Segment};

/// The height of a corner with no walkable ground.
const NO_GROUND: f32 = f32::NEG_INFINITY;

/// A face up to this many cells across is sampled four corners at a time, in `f32`.
const SMALL_FACE: f64 = 8.0;
/// In cells: more than `f32` can be out by on such a face.
const SMALL_FACE_ERROR: f64 = 2e-5;

/// A later kind overrules an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cell {
    Clear,
    /// A corner has no walkable ground.
    Empty,
    /// A seam runs through it or close by.
    AtSeam,
    /// It is within the agent's radius of a barrier.
    Blocked,
}

/// A line, and what it makes of the cells within reach of it.
pub(super) struct Stroke {
    pub line: Segment,
    pub reach: f64,
    pub makes: Cell,
}

pub(super) struct Cells {
    /// Where the corners are, along each axis of the plan.
    lines: [Vec<f64>; 2],
    /// Of the first corner, before rounding.
    origin: DVec2,
    /// In metres.
    cell: f64,
    cells_per_metre: f64,
    hair: f64,
    /// In cells.
    pub width: usize,
    pub depth: usize,
    /// Row by row, one more each way than there are cells.
    pub heights: Vec<f32>,
    /// Row by row.
    pub kinds: Vec<Cell>,
}

impl Cells {
    /// `None` if the tile is beside the ground.
    pub(super) fn sampled(job: &Job, tile: IVec2) -> Option<Self> {
        let (lattice, [least, most]) = (&job.lattice, job.terrain.cells());
        let start = lattice.origin + tile * lattice.side;
        let (first, end) = (start.max(least), (start + lattice.side).min(most + 1));
        let [width, depth] =
            first.cmplt(end).all().then(|| (end - first).to_array())?.map(|n| n as usize);
        let mut cells = Self {
            lines: [0, 1]
                .map(|i| (first[i]..=end[i]).map(|line| lattice.cell_line(line)).collect()),
            origin: first.as_dvec2() * lattice.cell,
            cell: lattice.cell,
            cells_per_metre: lattice.cell.recip(),
            hair: lattice.precision.hair,
            width,
            depth,
            // With room for four lanes at the last corner.
            heights: vec![NO_GROUND; (width + 1) * (depth + 1) + 3],
            kinds: Vec::with_capacity(width * depth),
        };
        job.terrain.ground.for_each_meeting(cells.column(), |_, face| cells.sample(face));
        cells.heights.truncate((width + 1) * (depth + 1));
        let rows = cells.heights.chunks(width + 1);
        for (near, far) in rows.clone().zip(rows.skip(1)) {
            let sides = near.iter().zip(far).map(|(near, far)| near + far);
            let next = near[1..].iter().zip(&far[1..]).map(|(near, far)| near + far);
            let kind = |(left, right): (f32, f32)| {
                if left + right == NO_GROUND { Cell::Empty } else { Cell::Clear }
            };
            cells.kinds.extend(sides.zip(next).map(kind));
        }
        Some(cells)
    }

    pub(super) fn column(&self) -> Bounds {
        column([self.in_plan([0, 0]), self.in_plan([self.width, self.depth])], self.hair)
    }

    fn in_plan(&self, [x, y]: [usize; 2]) -> DVec2 {
        DVec2::new(self.lines[0][x], self.lines[1][y])
    }

    #[inline]
    pub(super) fn corner(&self, [x, y]: [usize; 2]) -> Vec3 {
        lift(self.in_plan([x, y]), self.heights[y * (self.width + 1) + x])
    }

    #[inline]
    fn in_cells(&self, point: DVec2) -> DVec2 {
        (point - self.origin) * self.cells_per_metre
    }

    /// Raises the corners that are over a face, or within half a hair of it, to its height.
    #[inline]
    fn sample(&mut self, face: &Face) {
        let [a, b, c] = face.in_plan();
        let [a, b, c] = [self.in_cells(a), self.in_cells(b), self.in_cells(c)];
        let slack = self.hair / 2.0 * self.cells_per_metre;
        let (low, high) = (a.min(b).min(c) - slack, a.max(b).max(c) + slack);
        if (high - low).max_element() <= SMALL_FACE && slack >= SMALL_FACE_ERROR {
            self.sample_in_fours(face, [a, b, c], [low, high], slack);
        } else {
            self.sample_by_rows(face, [a, b, c], [low, high], slack);
        }
    }

    /// Tests every corner in the box from `low` to `high` against the edges. All is in cells.
    #[inline]
    fn sample_in_fours(
        &mut self,
        face: &Face,
        [a, b, c]: [DVec2; 3],
        [low, high]: [DVec2; 2],
        slack: f64,
    ) {
        let columns = whole_numbers(low.x, high.x, self.width + 1);
        let rows = whole_numbers(low.y, high.y, self.depth + 1);
        let first = DVec2::new((columns.start as u32).into(), (rows.start as u32).into());
        // In the lanes: the depth inside each edge, and the height over the face's first corner.
        let lanes = |[p, q, r]: [f64; 3], height: f64| {
            Vec4::new(p as f32, q as f32, r as f32, height as f32)
        };
        let rise = face.gradient.as_dvec2() * self.cell;
        let [p, q, r] = [b - a, c - b, a - c];
        let along_x = lanes([-p.y, -q.y, -r.y], rise.x);
        let along_y = lanes([p.x, q.x, r.x], rise.y);
        let depth = |from: DVec2, edge: DVec2| {
            edge.perp_dot(first - from) + slack * edge.abs().element_sum()
        };
        let start = lanes([depth(a, p), depth(b, q), depth(c, r)], rise.dot(first - a));

        let (mut x, count) =
            (Vec4::new(0.0, 1.0, 2.0, 3.0), Vec4::splat(columns.len() as u32 as f32));
        for column in columns.step_by(4) {
            let [mut p, mut q, mut r, mut over] = [
                start.x + along_x.x * x,
                start.y + along_x.y * x,
                start.z + along_x.z * x,
                start.w + along_x.w * x,
            ];
            for row in rows.clone() {
                let four = &mut self.heights[row * (self.width + 1) + column..][..4];
                let is_inside = p.min(q).min(r).cmpge(Vec4::ZERO) & x.cmplt(count);
                let heights =
                    Vec4::select(is_inside, over + face.corners[0].y, Vec4::splat(NO_GROUND));
                heights.max(Vec4::from_slice(four)).write_to_slice(four);
                (p, q, r, over) = (p + along_y.x, q + along_y.y, r + along_y.z, over + along_y.w);
            }
            x += 4.0;
        }
    }

    /// Works out where the face starts and ends in each row. All is in cells.
    fn sample_by_rows(
        &mut self,
        face: &Face,
        [a, b, c]: [DVec2; 3],
        [low, high]: [DVec2; 2],
        slack: f64,
    ) {
        // Each edge that is not along a row bounds every row at one end: x = start + lean * y.
        let (mut lefts, mut rights) = ([(low.x, 0.0); 2], [(high.x, 0.0); 2]);
        for (from, to) in [(a, b), (b, c), (c, a)] {
            let along = to - from;
            if along.y != 0.0 {
                let lean = along.x / along.y;
                let (start, margin) = (from.x - lean * from.y, slack * (1.0 + lean.abs()));
                if along.y < 0.0 {
                    lefts = [(start - margin, lean), lefts[0]];
                } else {
                    rights = [(start + margin, lean), rights[0]];
                }
            }
        }
        let rise = face.gradient.as_dvec2() * self.cell;
        let base = f64::from(face.corners[0].y) - rise.dot(a);
        for row in whole_numbers(low.y, high.y, self.depth + 1) {
            let y = f64::from(row as u32);
            let at = |(start, lean): (f64, f64)| start + lean * y;
            let (left, right) = (at(lefts[0]).max(at(lefts[1])), at(rights[0]).min(at(rights[1])));
            let span = whole_numbers(left.max(low.x), right.min(high.x), self.width + 1);
            let mut height = base + rise.dot(DVec2::new(f64::from(span.start as u32), y));
            for corner in &mut self.heights[row * (self.width + 1)..][span] {
                *corner = corner.max(height as f32);
                height += rise.x;
            }
        }
    }

    pub(super) fn draw(&mut self, stroke: &Stroke) {
        let [a, b] = [stroke.line.start, stroke.line.end].map(|end| self.in_cells(end));
        let (low, high) = if a.y <= b.y { (a, b) } else { (b, a) };
        let reach = stroke.reach * self.cells_per_metre;
        let aside = (high - low).perp().normalize_or_zero() * reach;
        for row in whole_numbers(low.y - reach - 1.0, high.y + reach, self.depth) {
            // The stroke is two discs and two lines, and is widest in the row on one of them.
            let (bottom, top) = (row as f64, row as f64 + 1.0);
            let (mut left, mut right) = (f64::MAX, f64::MIN);
            let mut take = |x: f64| (left, right) = (left.min(x), right.max(x));
            for end in [low, high] {
                let half_squared = reach * reach - (end.y.clamp(bottom, top) - end.y).powi(2);
                if half_squared >= 0.0 {
                    take(end.x - half_squared.sqrt());
                    take(end.x + half_squared.sqrt());
                }
            }
            for (from, to) in [(low - aside, high - aside), (low + aside, high + aside)] {
                for y in [bottom, top].into_iter().filter(|&y| from.y < y && y < to.y) {
                    take(from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y));
                }
            }
            let span = whole_numbers(left - 1.0, right, self.width);
            for kind in &mut self.kinds[row * self.width..][span] {
                *kind = stroke.makes.max(*kind);
            }
        }
    }

    /// A square for each cell at a seam.
    pub(super) fn at_seams(&self) -> Vec<Ring> {
        let square = |place: usize| {
            let (x, y) = (place % self.width, place / self.width);
            [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]].map(|at| self.in_plan(at)).to_vec()
        };
        (0..self.kinds.len())
            .filter(|&place| self.kinds[place] == Cell::AtSeam)
            .map(square)
            .collect()
    }
}

/// Those above `low` and up to `high` that are from 0 to below `count`.
#[inline]
fn whole_numbers(low: f64, high: f64, count: usize) -> Range<usize> {
    // A cast rounds down, and stops at 0.
    let end = ((high + 1.0) as u32 as usize).min(count);
    ((low + 1.0) as u32 as usize).min(end)..end
}
