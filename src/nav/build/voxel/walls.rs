//! What is in the way of a body that stands on a floor: walls, high steps and low ceilings.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};

use super::barriers::{Barrier, Barriers};
use super::face::Face;
use super::floors::{Floor, FloorId};
use super::fragment::Fragment;
use super::grid::{Direction, Grid, HEIGHT_SLACK, node_of};
use super::heightfield::Heightfield;
use super::scan::Scan;
use super::surface::Surface;
use super::survey::FaceKind;
use super::treads::is_buried;
use crate::nav::collections::Slice;
use crate::nav::geom::plan::ring_edges;

/// A face that is thinner than this in plan, in cells, is upright.
const THIN: f64 = 0.02;

/// How far from a cell's centre a line is taken, in cells. That is past the cell, to take in the
/// stretches of a slanting wall that no floor has at its side.
const STRETCH_REACH: f64 = 1.1;
/// Only this many of a cell's stretches are tried as cover for the others, which bounds the work.
const MOST_RIVALS: usize = 6;

/// The outline in plan of the part of a face between two heights. Along a wall the floor seldom
/// changes height, so the last one is kept for each face.
#[derive(Clone, Copy, Default)]
struct Outline {
    heights: Option<(f32, f32)>,
    lines: Slice,
}

struct Line {
    /// With the face on its left, unless it is the outline's only line.
    whole: Barrier,
    last_barrier: Option<u32>,
}

struct WallFinder<'a> {
    field: &'a Heightfield,
    grid: &'a Grid,
    barriers: &'a mut Barriers,
    /// By face.
    outlines: Vec<Outline>,
    lines: Vec<Line>,
    /// The stretches found on the current side, each with its place in `lines`.
    seen: Vec<(Barrier, usize)>,
}

/// Looks past each side of a floor that has no link. Ledges must have been added already.
pub(super) fn add_walls(surface: Surface, barriers: &mut Barriers) {
    let Surface { field, floors, grid } = surface;
    let edges = std::mem::take(&mut barriers.fringe.edges);
    let mut on_ledge = vec![false; floors.len()];
    barriers.sources.iter().for_each(|(_, floor)| on_ledge[floor.index()] = true);
    let outlines = vec![Outline::default(); field.faces.len()];
    let mut finder =
        WallFinder { field, grid, barriers, outlines, lines: Vec::new(), seen: Vec::new() };
    for source in edges {
        let floor = &floors[source];
        for side in Direction::ALL.into_iter().filter(|&side| floors.link(source, side).is_none()) {
            let beyond = floor.cell + side.offset();
            let column = field.column(beyond);
            let near = column.iter().position(|f| f.top >= floor.treads.low - grid.climb);
            // With nothing near, the floor ends in a ledge.
            let Some(near) = near.map(|first| &column[first..]) else { continue };
            if !finder.add_obstacles(source, floor, beyond, near)
                && !on_ledge[source.index()]
                && near.iter().any(|fragment| fragment.bottom < floor.top + grid.headroom)
            {
                finder.barriers.add(cell_side(floor.cell, side), source, &mut None);
            }
        }
    }
}

/// A height to the nearest millimetre or so, so that a floor with noise in it shares its outlines.
#[inline]
fn coarse(height: f32) -> f32 {
    const SHIFT: f64 = (3_u64 << 41) as f64;
    (f64::from(height) + SHIFT - SHIFT) as f32
}

/// The barrier for a side that is shut by no one face, such as a step down under a low ceiling.
fn cell_side(cell: IVec2, side: Direction) -> Barrier {
    let outward = side.offset().as_dvec2() / 2.0;
    let middle = node_of(cell) + outward;
    Barrier::between(middle - outward.perp(), middle + outward.perp())
}

impl WallFinder<'_> {
    /// Adds the outlines of those of a cell's fragments that are in the way. Tells if there are any.
    #[inline(always)]
    fn add_obstacles(
        &mut self,
        source: FloorId,
        floor: &Floor,
        cell: IVec2,
        fragments: &[Fragment],
    ) -> bool {
        let feet = self.height_reached(floor, cell, fragments);
        let head = coarse(if feet > floor.top { feet } else { floor.top }) + self.grid.headroom;
        let feet = coarse(feet);
        let (eye, centre) = (node_of(floor.cell), node_of(cell));
        self.seen.clear();
        for fragment in fragments.iter().filter(|fragment| fragment.bottom < head) {
            let is_hillside = fragment.is(FaceKind::Slope) && self.field.face(fragment).traits.tall;
            let knee = feet + if is_hillside { HEIGHT_SLACK } else { self.grid.climb };
            if fragment.top <= knee {
                continue;
            }
            let lines = self.outline(fragment, knee, head);
            let faces_eye = |line: &Line| line.whole.locate(eye).1 < 0.0;
            let all_seen =
                lines.range().len() == 1 || !self.lines[lines.range()].iter().any(faces_eye);
            for (line, place) in self.lines[lines.range()].iter().zip(lines.range()) {
                if (all_seen || faces_eye(line))
                    && let Some(stretch) = line.whole.near(centre, STRETCH_REACH)
                {
                    keep_visible(&mut self.seen, (stretch, place), eye);
                }
            }
        }
        for (stretch, line) in &self.seen {
            self.barriers.add(*stretch, source, &mut self.lines[*line].last_barrier);
        }
        !self.seen.is_empty()
    }

    /// The ground may go on rising in the next cell, up a ramp or stairs, before it meets a wall.
    #[inline]
    fn height_reached(&self, floor: &Floor, cell: IVec2, fragments: &[Fragment]) -> f32 {
        let mut feet = floor.treads.high;
        for (place, fragment) in fragments.iter().enumerate() {
            if fragment.is(FaceKind::Walkable)
                && fragment.top > feet + HEIGHT_SLACK
                && fragment.bottom <= feet + self.grid.climb
            {
                let above = &fragments[place + 1..];
                let low =
                    above.partition_point(|cover| cover.top < fragment.top + self.grid.headroom);
                if !is_buried(&self.field.faces, self.grid, cell, fragment, &above[..low]) {
                    feet = fragment.top;
                }
            }
        }
        feet
    }

    #[inline]
    fn outline(&mut self, fragment: &Fragment, knee: f32, head: f32) -> Slice {
        let (face, outline) = (self.field.face(fragment), &mut self.outlines[fragment.face()]);
        if outline.heights != Some((knee, head)) {
            let first = self.lines.len();
            let mut report = |whole| self.lines.push(Line { whole, last_barrier: None });
            match upright_line(face) {
                Some(line) => report(stretch_between(face, line, knee.into(), head.into())),
                None => {
                    trace(face, face.between_heights(knee.into(), head.into()).points(), report)
                }
            }
            *outline =
                Outline { heights: Some((knee, head)), lines: Slice::new(first..self.lines.len()) };
        }
        outline.lines
    }
}

/// Adds a stretch to those seen, unless one of them hides it. It takes the place of one that it hides.
#[inline(always)]
fn keep_visible(seen: &mut Vec<(Barrier, usize)>, new: (Barrier, usize), eye: DVec2) {
    for old in seen.iter_mut().take(MOST_RIVALS).filter(|old| old.0.is_parallel_to(&new.0)) {
        if old.0.hides(&new.0, eye) {
            return;
        } else if new.0.hides(&old.0, eye) {
            *old = new;
            return;
        }
    }
    seen.push(new);
}

/// The line in plan that a face stands on, if it is upright.
#[inline]
fn upright_line(face: &Face) -> Option<Barrier> {
    let [a, b, c] = &face.corners;
    let longer = |p: (DVec2, DVec2), q: (DVec2, DVec2)| {
        if p.0.distance_squared(p.1) >= q.0.distance_squared(q.1) { p } else { q }
    };
    let (start, end) = longer(longer((a.xy(), b.xy()), (b.xy(), c.xy())), (c.xy(), a.xy()));
    (face.plan_turn.powi(2) <= THIN * THIN * start.distance_squared(end))
        .then(|| Barrier::between(start, end))
}

/// The stretch of its line that an upright face takes up between two heights.
#[inline]
fn stretch_between(face: &Face, mut line: Barrier, low: f64, high: f64) -> Barrier {
    let [a, b, c] = face.corners;
    let on_line = |corner: DVec3| DVec3::new(line.locate(corner.xy()).0, corner.z, 0.0);
    let range = Scan::northward(&[on_line(a), on_line(b), on_line(c)]).between(low, high);
    (line.from, line.to) = (range.min.x, range.max.x);
    line
}

/// Reports the outline in plan of a convex piece of a face, counter-clockwise.
fn trace(face: &Face, piece: &[DVec3], mut report: impl FnMut(Barrier)) {
    for (a, b) in ring_edges(piece).filter(|(a, b)| a.xy() != b.xy()) {
        let (start, end) = if face.plan_turn > 0.0 { (a, b) } else { (b, a) };
        report(Barrier::between(start.xy(), end.xy()));
    }
}
