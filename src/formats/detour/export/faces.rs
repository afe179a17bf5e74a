//! Cuts polygons until Detour can hold each: in one cell, with six corners at most, one neighbour
//! to an edge, and detail that bytes can number.

use glam::{IVec2, Vec3};
use rustc_hash::FxHashMap;

use super::grid::Grid;
use crate::formats::detour::detail::{clipped, fan, rounding_at};
use crate::formats::detour::records::{MOST_CORNERS, PackedDetail};
use crate::nav::geom::plan::{plan, turn};
use crate::{Bounds, NavMesh, Polygon};

/// A face that is too rich is halved until it is this many times the rounding across. Only a
/// vertex with hundreds of triangles round it gets so far.
const SMALLEST_FACE: f32 = 16.0;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub start: Vec3,
    pub face: usize,
    /// The same edge of the face across it. `None` for a wall.
    pub twin: Option<usize>,
}

pub(super) struct Face<'a> {
    /// The polygon that it is a part of.
    pub source: Polygon<'a>,
    /// Its edges, counter-clockwise.
    pub ring: Vec<usize>,
    pub cell: IVec2,
    /// It has no triangles until the face is finished.
    pub detail: PackedDetail,
}

pub(super) struct Faces<'a> {
    pub list: Vec<Face<'a>>,
    pub edges: Vec<Edge>,
}

impl<'a> Faces<'a> {
    pub(super) fn new(mesh: &'a NavMesh, grid: Grid) -> Self {
        let mut faces = Self::uncut(mesh, grid);
        for axis in [0, 2] {
            (0..faces.list.len()).for_each(|face| faces.cut_into_cells(face, axis, grid));
        }
        // Halving a face gives its neighbours new corners, so they are finished again.
        while faces.list.iter().any(|face| face.detail.triangles.is_empty()) {
            for face in 0..faces.list.len() {
                if faces.list[face].detail.triangles.is_empty() {
                    faces.finish(face);
                }
            }
        }
        faces
    }

    /// With an edge for each wall and each portal.
    fn uncut(mesh: &'a NavMesh, grid: Grid) -> Self {
        let (mut firsts, mut count) = (FxHashMap::default(), 0);
        for polygon in mesh.polygons() {
            firsts.insert(polygon.reference(), count);
            count += polygon.side_records().len();
        }
        let (mut list, mut edges) = (Vec::new(), Vec::with_capacity(count));
        for (face, source) in mesh.polygons().enumerate() {
            let first = edges.len();
            edges.extend(source.side_records().iter().map(|side| Edge {
                start: grid.snapped(at_own_height(source, side.start)),
                face,
                twin: side.across.map(|across| firsts[&across] + side.twin as usize),
            }));
            let ring = (first..edges.len()).collect();
            list.push(Face { source, ring, cell: IVec2::ZERO, detail: PackedDetail::default() });
        }
        Self { list, edges }
    }

    pub(super) fn outline(&self, face: usize) -> Vec<Vec3> {
        self.list[face].ring.iter().map(|&edge| self.edges[edge].start).collect()
    }

    fn cut_into_cells(&mut self, mut face: usize, axis: usize, grid: Grid) {
        let mut cell = grid.cell(axis, Bounds::enclosing(self.outline(face)).min[axis]);
        loop {
            self.list[face].cell[axis / 2] = cell;
            cell += 1;
            let Some(rest) = self.cut(face, axis, grid.line(axis, cell)) else { return };
            face = rest;
        }
    }

    /// Returns the new face beyond the line, unless the line misses.
    fn cut(&mut self, face: usize, axis: usize, line: f32) -> Option<usize> {
        let outline = self.outline(face);
        let Bounds { min, max } = Bounds::enclosing(outline.iter().copied());
        if line <= min[axis] || line >= max[axis] {
            return None;
        }
        for (place, edge) in self.list[face].ring.clone().into_iter().enumerate() {
            let (a, b) = (outline[place], outline[(place + 1) % outline.len()]);
            if a[axis].min(b[axis]) < line && line < a[axis].max(b[axis]) {
                let share = (f64::from(line) - f64::from(a[axis]))
                    / (f64::from(b[axis]) - f64::from(a[axis]));
                let mut point = a.as_dvec3().lerp(b.as_dvec3(), share).as_vec3();
                point[axis] = line;
                self.split_edge(edge, point);
            }
        }
        let outline = self.outline(face);
        let count = outline.len();
        let is_beyond = |place: usize| outline[place % count][axis] > line;
        let first = (0..count).find(|&place| !is_beyond(place) && is_beyond(place + 1))?;
        let span = (2..count).find(|&span| !is_beyond(first + span))?;
        Some(self.cut_off(face, first, span))
    }

    /// Gives the faces on both sides of an edge a corner at `point`.
    fn split_edge(&mut self, edge: usize, point: Vec3) {
        let twin = self.edges[edge].twin;
        for (half, other) in [(Some(edge), twin), (twin, Some(edge))] {
            let Some(half) = half else { continue };
            let (face, new) = (self.edges[half].face, self.edges.len());
            let Face { source, ring, detail, .. } = &mut self.list[face];
            let place = ring.iter().take_while(|&&other| other != half).count();
            ring.insert(place + 1, new);
            *detail = PackedDetail::default();
            self.edges.push(Edge { start: at_own_height(*source, point), face, twin: other });
            other.into_iter().for_each(|other| self.edges[other].twin = Some(new));
        }
    }

    /// Makes a new face of `span` edges, from the one at `first`.
    fn cut_off(&mut self, face: usize, first: usize, span: usize) -> usize {
        let (new, kept, given) = (self.list.len(), self.edges.len(), self.edges.len() + 1);
        let Face { source, ring, cell, .. } = &mut self.list[face];
        ring.rotate_left(first);
        let [from, to] = [ring[0], ring[span]].map(|edge| self.edges[edge].start);
        self.edges.push(Edge { start: from, face, twin: Some(given) });
        self.edges.push(Edge { start: to, face: new, twin: Some(kept) });
        let ring: Vec<_> = ring.splice(..span, [kept]).chain([given]).collect();
        ring.iter().for_each(|&edge| self.edges[edge].face = new);
        let part = Face { source: *source, ring, cell: *cell, detail: PackedDetail::default() };
        self.list.push(part);
        new
    }

    /// Gives a face its detail, or else halves it.
    fn finish(&mut self, face: usize) {
        while self.list[face].ring.len() > MOST_CORNERS {
            let (first, span) = best_cut(&self.outline(face));
            self.cut_off(face, first, span);
        }
        let (outline, source) = (self.outline(face), self.list[face].source);
        let detail = if source.detail().1.is_empty() {
            PackedDetail::new(&outline, fan(&outline))
        } else {
            PackedDetail::new(&outline, clipped(source.triangles(), &outline))
        };
        let bounds = Bounds::enclosing(outline.iter().copied());
        let axis = bounds.size().with_y(0.0).max_position();
        let can_halve = bounds.size()[axis] > SMALLEST_FACE * rounding_at(bounds.centre());
        if detail.is_some() || !can_halve || self.cut(face, axis, bounds.centre()[axis]).is_none() {
            self.list[face].detail = detail.unwrap_or_else(|| PackedDetail::flat(&outline));
        }
    }
}

/// A portal's end has the height of the higher side, and each polygon needs its own.
fn at_own_height(polygon: Polygon, point: Vec3) -> Vec3 {
    let corner = polygon.corners().iter().find(|&&corner| plan(corner) == plan(point));
    corner.copied().unwrap_or_else(|| point.with_y(polygon.height_at(plan(point))))
}

/// The first edge and the number of edges to cut off: as many as fit, by the shortest cut that
/// leaves some width on both sides. Many corners may lie in one line.
fn best_cut(outline: &[Vec3]) -> (usize, usize) {
    let count = outline.len();
    let corner = |place: usize| plan(outline[place % count]);
    let length = |first: usize, span: usize| corner(first).distance(corner(first + span));
    let is_wider = |first: usize, span: usize, width: f64| {
        let (a, b, least) = (corner(first), corner(first + span), width * length(first, span));
        (first + 1..first + span).any(|place| turn(a, corner(place), b) > least)
    };
    let shortest = |span: usize, width: f64| {
        let is_sound = |&first: &usize| {
            is_wider(first, span, width) && is_wider(first + span, count - span, width)
        };
        let sound = (0..count).filter(is_sound);
        Some((sound.min_by(|&a, &b| length(a, span).total_cmp(&length(b, span)))?, span))
    };
    let widths = [rounding_at(outline[0]).into(), 0.0].into_iter();
    let mut cuts = widths.flat_map(|width| (2..MOST_CORNERS).rev().map(move |span| (span, width)));
    cuts.find_map(|(span, width)| shortest(span, width)).unwrap_or((0, MOST_CORNERS - 1))
}
