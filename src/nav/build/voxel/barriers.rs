//! The exact lines in plan that an agent keeps its radius from: the feet of walls, the edges of low
//! ceilings, and ledges. They come from the faces and not from the cells, so a door is as wide to
//! the builder as it is in the level, at any angle.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};

use super::face::Face;
use super::floors::{Floor, FloorId, Floors};
use super::grid::{CellRect, Direction, Grid, HEIGHT_SLACK, node_of};
use super::heightfield::Heightfield;
use super::ledges::find_ledges;
use super::survey::FaceKind;
use super::treads::is_buried;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{ring_edges, turn};

/// Barriers closer to each other than this, in cells, are one.
const SAME_LINE: f64 = 1e-3;

pub(crate) struct Barrier {
    /// In cell space.
    pub line: Segment,
    /// The floor that it was found from. It wears away only ground that is joined to this.
    pub source: FloorId,
}

pub(crate) struct Barriers {
    pub list: Vec<Barrier>,
    /// Floors on a ledge whose node is out in the air.
    pub(super) overhanging: Vec<FloorId>,
}

impl Barriers {
    /// Finds those of the floors in `area`.
    pub(super) fn find(field: &Heightfield, floors: &Floors, grid: &Grid, area: CellRect) -> Self {
        let mut barriers = Self { list: Vec::new(), overhanging: Vec::new() };
        let mut lines = Vec::new();
        for (source, floor) in floors.iter().filter(|(_, floor)| area.contains(floor.cell)) {
            let faces = || floors.treads(field, floor).map(|tread| field.face(tread));
            for face in faces() {
                find_ledges(field, grid, floor.cell, face, |line| add_line(&mut lines, line));
            }
            let on_ledge = !lines.is_empty();
            if on_ledge && !faces().any(|face| face.covers(node_of(floor.cell), 0.0)) {
                barriers.overhanging.push(source);
            }
            for side in Direction::ALL.into_iter().filter(|&d| floors.link(source, d).is_none()) {
                let walled = find_walls(field, grid, floor, floor.cell + side.offset(), &mut lines);
                if !walled && !on_ledge {
                    add_line(&mut lines, cell_side(floor.cell, side));
                }
            }
            if !lines.is_empty() {
                barriers.list.extend(lines.drain(..).map(|line| Barrier { line, source }));
            }
        }
        barriers
    }
}

fn cell_side(cell: IVec2, side: Direction) -> Segment {
    let outward = side.offset().as_dvec2() / 2.0;
    let middle = node_of(cell) + outward;
    Segment { start: middle - outward.perp(), end: middle + outward.perp() }
}

/// Adds the outlines of what, in the cell `beyond`, is in the way of a body standing on `floor`.
/// Tells whether there is any.
fn find_walls(
    field: &Heightfield,
    grid: &Grid,
    floor: &Floor,
    beyond: IVec2,
    lines: &mut Vec<Segment>,
) -> bool {
    let column = field.column(beyond);
    // The ground may go on rising in that cell, up a ramp or stairs, before it meets the wall.
    let mut feet = floor.treads.high;
    for (place, fragment) in column.iter().enumerate() {
        if fragment.top > feet + HEIGHT_SLACK
            && fragment.bottom <= feet + grid.climb
            && field.face(fragment).is_walkable()
        {
            let above = &column[place + 1..];
            let low_above = above.partition_point(|cover| cover.top < fragment.top + grid.headroom);
            if !is_buried(field, grid, beyond, fragment, &above[..low_above]) {
                feet = fragment.top;
            }
        }
    }
    let head = feet.max(floor.top) + grid.headroom;

    // Half a cell more takes in the stretch of a slanting wall that no floor has at its side.
    let (min, max) = (beyond.as_dvec2() - 0.5, beyond.as_dvec2() + 1.5);
    let mut found = false;
    for fragment in column {
        let face = field.face(fragment);
        let is_hillside = face.traits.kind == FaceKind::Slope && face.traits.tall;
        let knee = feet + if is_hillside { HEIGHT_SLACK } else { grid.climb };
        if fragment.top > knee && fragment.bottom < head {
            let shard = face.clipped(min.extend(knee.into()), max.extend(head.into()));
            found |= !shard.points().is_empty();
            add_outline(lines, face, shard.points(), node_of(floor.cell));
        }
    }
    found
}

/// Adds the edges of a piece of `face` that can be seen in plan from `eye`.
fn add_outline(lines: &mut Vec<Segment>, face: &Face, piece: &[DVec3], eye: DVec2) {
    let Some(first) = piece.first() else { return };
    let furthest_from = |from: DVec2| {
        let points = piece.iter().map(|point| point.xy());
        points.fold(from, |far, point| {
            if point.distance_squared(from) > far.distance_squared(from) { point } else { far }
        })
    };
    let start = furthest_from(first.xy());
    let span = Segment { start, end: furthest_from(start) };
    if piece.iter().all(|point| span.distance_squared(point.xy()) < SAME_LINE * SAME_LINE) {
        return add_line(lines, span);
    }
    let edges = || ring_edges(piece).map(|(a, b)| Segment { start: a.xy(), end: b.xy() });
    let is_seen = |edge: &Segment| turn(edge.start, edge.end, eye) * face.plan_turn < 0.0;
    // From inside the piece every edge is seen.
    let eye_inside = !edges().any(|edge| is_seen(&edge));
    edges().filter(|edge| eye_inside || is_seen(edge)).for_each(|edge| add_line(lines, edge));
}

/// Adds a line, or stretches one that it carries on: a wall is usually several faces in one plane.
fn add_line(lines: &mut Vec<Segment>, line: Segment) {
    for known in lines.iter_mut() {
        if let Some(both) = known.joined_with(line, SAME_LINE) {
            *known = both;
            return;
        }
    }
    lines.push(line);
}
