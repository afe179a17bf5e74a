//! The convex polygons of a shape while they are being made fewer.

use glam::{DVec2, Vec3};
use spade::Triangulation;
use spade::handles::FixedDirectedEdgeHandle;

use super::grid::Grid;
use super::partition::Cdt;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::turn;
use crate::nav::geom::spans::Linear;
use crate::nav::mesh::Corner;

/// A cut to a new point must be shorter than this share of one to a corner that is there already.
const NEW_POINT: f64 = 0.25;
/// A new point stays this many grid units from the ends of its edge.
const LEAST_EDGE: f64 = 100.0;

#[derive(Clone, Copy, Default)]
struct HalfEdge {
    from: usize,
    next: usize,
    previous: usize,
    /// Whether it bounds a polygon.
    is_live: bool,
    /// The edge of the outline that it is part of.
    source: Option<usize>,
    /// Only polygons of one kind are merged.
    kind: bool,
}

/// Half-edges 2n and 2n + 1 are the two sides of an edge.
pub(super) struct HalfEdges {
    halves: Vec<HalfEdge>,
    pub points: Vec<DVec2>,
}

/// A convex polygon, counter-clockwise.
pub(crate) struct ConvexPolygon {
    /// Each point, with the edge of the outline that leaves it, if one does.
    pub corners: Vec<(usize, Option<usize>)>,
    /// What [`split_by_kind`](super::split_by_kind) was told of it.
    pub kind: bool,
}

impl ConvexPolygon {
    /// Its corners among `vertices`. An edge that is part of `outline` stays as open as it was, and
    /// any other is open.
    pub(crate) fn corners_in(&self, vertices: &[Vec3], outline: &[Corner]) -> Vec<Corner> {
        let corner = |&(vertex, edge): &(usize, Option<usize>)| Corner {
            position: vertices[vertex],
            open: edge.is_none_or(|edge| outline[edge].open),
        };
        self.corners.iter().map(corner).collect()
    }
}

/// Where a cut from a reflex corner ends: at the start of a half-edge, or at a new point on it.
#[derive(Clone, Copy)]
struct Target {
    half: usize,
    point: Option<DVec2>,
    cost: f64,
}

impl HalfEdges {
    /// The triangles to the left of `outline`, whose parts each come after their edge's number.
    pub(super) fn enclosed(
        cdt: &Cdt,
        outline: &[(usize, FixedDirectedEdgeHandle)],
        points: &[DVec2],
        kind_of: impl Fn([usize; 3]) -> bool,
    ) -> Option<Self> {
        let mut halves = vec![HalfEdge::default(); cdt.num_directed_edges()];
        for &(number, edge) in outline {
            halves[edge.index()].source = Some(number);
        }
        let mut waiting = Vec::from_iter(outline.iter().map(|part| cdt.directed_edge(part.1)));
        while let Some(first) = waiting.pop() {
            if halves[first.index()].is_live {
                continue;
            }
            let kind = kind_of(first.face().as_inner()?.vertices().map(|vertex| vertex.index()));
            for edge in [first, first.next(), first.prev()] {
                let half = &mut halves[edge.index()];
                (half.next, half.previous) = (edge.next().index(), edge.prev().index());
                (half.from, half.is_live, half.kind) = (edge.from().index(), true, kind);
                if half.source.is_none() {
                    waiting.push(edge.rev());
                }
            }
        }
        let has_leaked = outline.iter().any(|part| halves[part.1.index() ^ 1].is_live);
        (!has_leaked).then(|| Self { halves, points: points.to_vec() })
    }

    fn start(&self, half: usize) -> DVec2 {
        self.points[self.halves[half].from]
    }

    fn line(&self, half: usize) -> Segment {
        Segment { start: self.start(half), end: self.start(self.halves[half].next) }
    }

    fn is_cut(&self, half: usize) -> bool {
        let [own, twin] = [half, half ^ 1].map(|half| &self.halves[half]);
        own.is_live && twin.is_live && own.kind == twin.kind
    }

    fn link(&mut self, before: usize, after: usize) {
        (self.halves[before].next, self.halves[after].previous) = (after, before);
    }

    /// Whether the corner at a cut's start would be convex without it.
    fn is_needless_at(&self, half: usize) -> bool {
        let (before, after) = (self.halves[half].previous, self.halves[half ^ 1].next);
        is_convex_corner([self.start(before), self.start(after), self.line(after).end])
    }

    /// Takes a cut out. It keeps its own links, so [`Self::restore`] can put it back.
    fn remove(&mut self, edge: usize) {
        for half in [edge, edge ^ 1] {
            self.link(self.halves[half].previous, self.halves[half ^ 1].next);
            self.halves[half].is_live = false;
        }
    }

    fn restore(&mut self, edge: usize) {
        for half in [edge, edge ^ 1] {
            self.link(self.halves[half].previous, half);
            self.link(half, self.halves[half].next);
            self.halves[half].is_live = true;
        }
    }

    /// Takes out every cut that convexity does not need (Hertel and Mehlhorn, 1983). The longest go
    /// first, which leaves the short ones across narrow places, and the chosen ones last.
    pub(super) fn merge(&mut self, is_chosen: impl Fn(usize) -> bool) {
        let cuts = (0..self.halves.len()).step_by(2).filter(|&edge| self.is_cut(edge));
        let length = |edge: usize| self.start(edge).distance_squared(self.start(edge ^ 1));
        let mut cuts = Vec::from_iter(cuts.map(|edge| (is_chosen(edge / 2), length(edge), edge)));
        cuts.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        for (.., edge) in cuts {
            if self.is_needless_at(edge) && self.is_needless_at(edge ^ 1) {
                self.remove(edge);
            }
        }
    }

    /// Lets a cut that only one reflex corner needs end at a new point on an edge. One such cut does
    /// the work of two that must go to corners, and a short one replaces a needle.
    /// `may_bend` tells of an edge of the outline whether rounding may bend it.
    pub(super) fn add_steiner_points(&mut self, grid: Grid, may_bend: impl Fn(usize) -> bool) {
        for half in 0..self.halves.len() {
            let serves_one = |this: &Self, half| this.is_cut(half) && this.is_needless_at(half ^ 1);
            if !serves_one(self, half) {
                continue;
            }
            let length = self.start(half).distance(self.start(half ^ 1));
            let beside = [self.halves[half ^ 1].next, self.halves[half].previous ^ 1];
            self.remove(half);
            let second = beside.into_iter().find(|&other| serves_one(self, other));
            let mut onward = beside[0];
            if let Some(second) = second {
                onward = if second == onward { self.halves[second ^ 1].next } else { onward };
                self.remove(second);
                if self.resolve(onward, f64::INFINITY, grid, &may_bend) {
                    continue;
                }
                self.restore(second);
            }
            if !self.resolve(beside[0], 0.99 * length, grid, &may_bend) {
                self.restore(half);
            }
        }
        self.merge(|_| false);
    }

    /// Makes a polygon convex whose one reflex corner is at the start of `first`, if some cut costs
    /// less than `most`.
    fn resolve(
        &mut self,
        first: usize,
        most: f64,
        grid: Grid,
        may_bend: &impl Fn(usize) -> bool,
    ) -> bool {
        let last = self.halves[first].previous;
        let (before, Segment { start: corner, end: after }) = (self.start(last), self.line(first));
        if is_convex_corner([before, corner, after]) {
            return true;
        }
        let serves = |to: DVec2| {
            is_convex_corner([before, corner, to]) && is_convex_corner([to, corner, after])
        };
        let (mut best, mut half) = (None::<Target>, self.halves[first].next);
        while half != last {
            let line = self.line(half);
            let clearance =
                |other: Segment| other.depth(corner).abs() > LEAST_EDGE * grid.unit / 10.0;
            let mut offer = |point: Option<DVec2>, cost: f64| {
                if cost < best.map_or(most, |best| best.cost) {
                    best = Some(Target { half, point, cost });
                }
            };
            let previous = self.line(self.halves[half].previous);
            if serves(line.start) && clearance(line) && clearance(previous) {
                offer(None, corner.distance(line.start));
            }
            let depth =
                |a, b| Linear::through((0.0, turn(a, b, line.start)), (1.0, turn(a, b, line.end)));
            let margin = LEAST_EDGE * grid.unit / line.start.distance(line.end);
            let span = depth(before, corner).within((margin, 1.0 - margin), 0.0, f64::INFINITY);
            let (from, to) = depth(corner, after).within(span, 0.0, f64::INFINITY);
            if margin < 0.5 && from < to && clearance(line) {
                let nearest = line.nearest_share(corner).clamp(from, to);
                let shares = [nearest, nearest + (from.midpoint(to) - nearest) / 8.0];
                let points = shares.into_iter().flat_map(|share| grid.around(line.at(share)));
                let mut points = points.filter(|&at| serves(at) && self.takes(half, at, may_bend));
                if let Some(at) = points.next() {
                    offer(Some(at), corner.distance(at) / NEW_POINT);
                }
            }
            half = self.halves[half].next;
        }
        let Some(Target { half, point, .. }) = best else { return false };
        let half = point.map_or(half, |point| self.split(half, point));
        let (cut, kind) = (self.halves.len(), self.halves[first].kind);
        let new = |half: usize| HalfEdge { source: None, kind, ..self.halves[half] };
        self.halves.extend([new(first), new(half)]);
        for (before, after) in
            [(self.halves[half].previous, cut + 1), (cut + 1, first), (last, cut), (cut, half)]
        {
            self.link(before, after);
        }
        true
    }

    /// Whether the polygons at an edge stay convex at its ends when it is bent through a point. A wall
    /// is bent only outward, and a cut only away from the polygon beyond it.
    fn takes(&self, half: usize, at: DVec2, may_bend: &impl Fn(usize) -> bool) -> bool {
        let Segment { start, end } = self.line(half);
        let keeps_ends = |half: usize| {
            let HalfEdge { previous, next, .. } = self.halves[half];
            is_convex_corner([self.start(previous), self.start(half), at])
                && is_convex_corner([at, self.start(next), self.line(next).end])
        };
        let bend = turn(start, end, at);
        let is_allowed = match self.halves[half].source {
            Some(edge) => bend == 0.0 || bend < 0.0 && may_bend(edge),
            None => bend >= 0.0 && keeps_ends(half ^ 1),
        };
        is_allowed && keeps_ends(half)
    }

    /// Puts a point on an edge, and returns the half-edge that goes on from it.
    fn split(&mut self, half: usize, at: DVec2) -> usize {
        let (new, point) = (self.halves.len(), self.points.len());
        let [own, twin] = [half, half ^ 1].map(|half| self.halves[half]);
        self.points.push(at);
        self.halves.extend([HalfEdge { from: point, ..own }, twin]);
        self.link(half, new);
        self.link(new, own.next);
        if twin.is_live {
            self.halves[half ^ 1].from = point;
            self.link(twin.previous, new + 1);
            self.link(new + 1, half ^ 1);
        }
        new
    }

    /// Reads them off, and leaves none.
    pub(super) fn take_polygons(&mut self) -> Vec<ConvexPolygon> {
        let mut polygons = Vec::new();
        for mut half in 0..self.halves.len() {
            let (mut corners, kind) = (Vec::new(), self.halves[half].kind);
            while std::mem::take(&mut self.halves[half].is_live) {
                corners.push((self.halves[half].from, self.halves[half].source));
                half = self.halves[half].next;
            }
            if !corners.is_empty() {
                polygons.push(ConvexPolygon { corners, kind });
            }
        }
        polygons
    }
}

/// A straight corner counts.
fn is_convex_corner([a, b, c]: [DVec2; 3]) -> bool {
    turn(a, b, c) > 0.0 || turn(a, b, c) == 0.0 && (b - a).dot(c - b) > 0.0
}
