//! What is in the way of a body that stands on a floor: walls, high steps and low ceilings.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};

use super::barriers::{Barrier, Barriers};
use super::face::Face;
use super::floors::{Floor, FloorId};
use super::grid::{Direction, Grid, HEIGHT_SLACK, node_of};
use super::heightfield::{Fragment, Heightfield};
use super::surface::Surface;
use super::survey::FaceKind;
use super::treads::is_buried;
use crate::nav::collections::Slice;
use crate::nav::geom::plan::ring_edges;

/// A piece of a face that is thinner than this in plan, in cells, is a line.
const THIN: f64 = 0.02;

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
}

/// Looks past each side of a floor that has no link. Ledges must have been added already.
pub(super) fn add_walls(surface: Surface, barriers: &mut Barriers) {
    let Surface { field, floors, grid } = surface;
    let edges = std::mem::take(&mut barriers.fringe.edges);
    let mut on_ledge = vec![false; floors.len()];
    barriers.sources.iter().for_each(|(_, floor)| on_ledge[floor.index()] = true);
    let outlines = vec![Outline::default(); field.faces.len()];
    let mut finder = WallFinder { field, grid, barriers, outlines, lines: Vec::new() };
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

/// The barrier for a side that is shut by no one face, such as a step down under a low ceiling.
fn cell_side(cell: IVec2, side: Direction) -> Barrier {
    let outward = side.offset().as_dvec2() / 2.0;
    let middle = node_of(cell) + outward;
    Barrier::between(middle - outward.perp(), middle + outward.perp())
}

impl WallFinder<'_> {
    /// Adds the outlines of those of a cell's fragments that are in the way. Tells if there are any.
    #[inline]
    fn add_obstacles(
        &mut self,
        source: FloorId,
        floor: &Floor,
        cell: IVec2,
        fragments: &[Fragment],
    ) -> bool {
        let feet = self.height_reached(floor, cell, fragments);
        let head = feet.max(floor.top) + self.grid.headroom;
        // Half a cell more takes in the stretch of a slanting wall that no floor has at its side.
        let (min, max) = (cell.as_dvec2() - 0.5, cell.as_dvec2() + 1.5);
        let eye = node_of(floor.cell);
        let mut found = false;
        for fragment in fragments.iter().filter(|fragment| fragment.bottom < head) {
            let is_hillside =
                fragment.kind == FaceKind::Slope && self.field.face(fragment).traits.tall;
            let knee = feet + if is_hillside { HEIGHT_SLACK } else { self.grid.climb };
            if fragment.top <= knee {
                continue;
            }
            let lines = self.outline(fragment, knee, head);
            let lines = &mut self.lines[lines.range()];
            let faces_eye = |line: &Line| line.whole.locate(eye).1 < 0.0;
            let all_seen = lines.len() == 1 || !lines.iter().any(faces_eye);
            for line in lines.iter_mut().filter(|line| all_seen || faces_eye(line)) {
                if let Some(stretch) = line.whole.within(min, max) {
                    self.barriers.add(stretch, source, &mut line.last_barrier);
                    found = true;
                }
            }
        }
        found
    }

    /// The ground may go on rising in the next cell, up a ramp or stairs, before it meets a wall.
    #[inline]
    fn height_reached(&self, floor: &Floor, cell: IVec2, fragments: &[Fragment]) -> f32 {
        let mut feet = floor.treads.high;
        for (place, fragment) in fragments.iter().enumerate() {
            if fragment.kind == FaceKind::Walkable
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
        let (face, outline) =
            (self.field.face(fragment), &mut self.outlines[fragment.face as usize]);
        if outline.heights != Some((knee, head)) {
            let first = self.lines.len();
            let piece = face.between_heights(knee.into(), head.into());
            trace(face, piece.points(), |whole| {
                self.lines.push(Line { whole, last_barrier: None })
            });
            *outline =
                Outline { heights: Some((knee, head)), lines: Slice::new(first..self.lines.len()) };
        }
        outline.lines
    }
}

/// Reports the outline in plan of a convex piece of a face, counter-clockwise.
fn trace(face: &Face, piece: &[DVec3], mut report: impl FnMut(Barrier)) {
    let Some(first) = piece.first() else { return };
    let furthest_from = |from: DVec2| {
        let mut furthest = (from, 0.0);
        for point in piece {
            if point.xy().distance_squared(from) > furthest.1 {
                furthest = (point.xy(), point.xy().distance_squared(from));
            }
        }
        furthest.0
    };
    let start = furthest_from(first.xy());
    let span = Barrier::between(start, furthest_from(start));
    if piece.iter().all(|point| span.locate(point.xy()).1.abs() < THIN) {
        return report(span);
    }
    for (a, b) in ring_edges(piece).filter(|(a, b)| a.xy() != b.xy()) {
        let (start, end) = if face.plan_turn > 0.0 { (a, b) } else { (b, a) };
        report(Barrier::between(start.xy(), end.xy()));
    }
}
