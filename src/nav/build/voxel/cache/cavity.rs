//! The ground of a few polygons as rings of edges, from which an obstacle's outline is taken.

use glam::{DVec2, Vec3};
use smallvec::SmallVec;

use crate::nav::geom::Segment;
use crate::nav::geom::plan::{lift, plan, ring_edges, turn};
use crate::nav::mesh::Corner;

/// An edge with the ground on its left, and the corner that it starts at.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub corner: Corner,
    pub start: DVec2,
    pub next: usize,
    pub previous: usize,
    pub live: bool,
}

/// Its ground lies nowhere over itself.
pub(super) struct Cavity {
    pub edges: Vec<Edge>,
}

/// An obstacle's outline: convex, counter-clockwise, and exact in `f32`.
pub(super) struct Hole {
    pub corners: Vec<DVec2>,
    /// A unit vector for each side.
    inward: SmallVec<[DVec2; 16]>,
    min: DVec2,
    max: DVec2,
    /// Corners nearer than this to the other outline are not told from ones on it.
    pub gap: f64,
}

/// Where an edge goes into the hole or comes out.
struct Crossing {
    side: usize,
    along: f64,
    goes_in: bool,
    /// The new edge that starts there.
    edge: usize,
}

/// How far along an edge a side of the hole is passed, and which.
type Passage = Option<(f64, usize)>;

impl Hole {
    pub(super) fn new(corners: Vec<DVec2>, gap: f64) -> Self {
        let inward = ring_edges(&corners).map(|(a, b)| (b - a).perp().normalize()).collect();
        let min = corners.iter().copied().fold(DVec2::MAX, DVec2::min) - gap;
        let max = corners.iter().copied().fold(DVec2::MIN, DVec2::max) + gap;
        Self { corners, inward, min, max, gap }
    }

    #[inline]
    fn is_far_from(&self, min: DVec2, max: DVec2) -> bool {
        min.cmpgt(self.max).any() || max.cmplt(self.min).any()
    }

    /// Whether it has ground in common with a convex polygon.
    #[inline]
    pub(super) fn overlaps(&self, polygon: &[Vec3]) -> bool {
        let corners = || polygon.iter().map(|&corner| plan(corner));
        let (min, max) =
            corners().fold((DVec2::MAX, DVec2::MIN), |(min, max), c| (min.min(c), max.max(c)));
        !(self.is_far_from(min, max)
            || ring_edges(&self.corners).any(|(a, b)| corners().all(|c| turn(a, b, c) <= 0.0))
            || ring_edges(polygon)
                .any(|(a, b)| self.corners.iter().all(|&c| turn(plan(a), plan(b), c) <= 0.0)))
    }

    /// Whether an edge starts inside, where it goes in and where it comes out. `None` if that is too
    /// close to call.
    fn meet(&self, edge @ Segment { start, end }: Segment) -> Option<(bool, [Passage; 2])> {
        if self.is_far_from(start.min(end), start.max(end)) {
            return Some((false, [None; 2]));
        }
        let (mut depth, mut misses) = (f64::INFINITY, false);
        let [mut entry, mut exit]: [Passage; 2] = [None; 2];
        let near_line = self.gap * start.distance(end);
        for (side, (&corner, inward)) in self.corners.iter().zip(&self.inward).enumerate() {
            if turn(start, end, corner).abs() < near_line
                && edge.distance_squared(corner) < self.gap * self.gap
            {
                return None;
            }
            let (from, to) = (inward.dot(start - corner), inward.dot(end - corner));
            depth = if from < depth { from } else { depth };
            let share = || from / (from - to);
            match (from < 0.0, to < 0.0) {
                (true, true) => misses = true,
                (true, false) if entry.is_none_or(|e| share() > e.0) => {
                    entry = Some((share(), side))
                }
                (false, true) if exit.is_none_or(|e| share() < e.0) => exit = Some((share(), side)),
                _ => {}
            }
        }
        misses |= entry.zip(exit).is_some_and(|(entry, exit)| entry.0 >= exit.0);
        (depth.abs() >= self.gap)
            .then_some((depth > 0.0, if misses { [None; 2] } else { [entry, exit] }))
    }
}

impl Cavity {
    pub(super) fn new() -> Self {
        Self { edges: Vec::with_capacity(96) }
    }

    pub(super) fn add_ring(&mut self, corners: impl Iterator<Item = Corner>) {
        let first = self.edges.len();
        corners.for_each(|corner| _ = self.add_edge(corner));
        let last = self.edges.len() - 1;
        (first..last).for_each(|edge| self.link(edge, edge + 1));
        self.link(last, first);
    }

    #[inline]
    pub(super) fn add_edge(&mut self, corner: Corner) -> usize {
        let start = plan(corner.position);
        self.edges.push(Edge { corner, start, next: 0, previous: 0, live: true });
        self.edges.len() - 1
    }

    #[inline]
    pub(super) fn link(&mut self, edge: usize, next: usize) {
        (self.edges[edge].next, self.edges[next].previous) = (next, edge);
    }

    #[inline]
    pub(super) fn segment(&self, edge: usize) -> Segment {
        Segment { start: self.edges[edge].start, end: self.edges[self.edges[edge].next].start }
    }

    /// Joins the ground on the two sides of an edge.
    pub(super) fn dissolve(&mut self, edge: usize, twin: usize) {
        let (here, there) = (self.edges[edge], self.edges[twin]);
        self.link(here.previous, there.next);
        self.link(there.previous, here.next);
        (self.edges[edge].live, self.edges[twin].live) = (false, false);
    }

    /// Takes out every edge that two of its rings share.
    pub(super) fn join_rings(&mut self) {
        let mut unmatched = SmallVec::<[(usize, Segment); 16]>::new();
        for edge in 0..self.edges.len() {
            if self.edges[edge].corner.open {
                let own @ Segment { start, end } = self.segment(edge);
                match unmatched
                    .iter()
                    .position(|other| other.1 == Segment { start: end, end: start })
                {
                    Some(place) => self.dissolve(edge, unmatched.swap_remove(place).0),
                    None => unmatched.push((edge, own)),
                }
            }
        }
    }

    /// Takes out the ground in a hole, whose first corner is on the ground or not. Returns `None`,
    /// and is spoilt, if the two outlines nearly touch or a portal would come apart.
    pub(super) fn subtract(
        &mut self,
        hole: &Hole,
        starts_on_ground: bool,
        height_at: impl Fn(DVec2) -> f32,
    ) -> Option<()> {
        let corner_at = |point, open| Corner { position: lift(point, height_at(point)), open };
        let mut crossings = SmallVec::<[Crossing; 8]>::new();
        for edge in 0..self.edges.len() {
            let Edge { live, next, corner: Corner { open, .. }, .. } = self.edges[edge];
            if !live {
                continue;
            }
            let segment @ Segment { start, end } = self.segment(edge);
            let (starts_inside, passages) = hole.meet(segment)?;
            self.edges[edge].live = !starts_inside;
            for (passage, goes_in) in passages.into_iter().zip([true, false]) {
                let Some((share, side)) = passage else { continue };
                // Only along an axis does a rounded point stay in line with the polygon beyond.
                if open && start.cmpne(end).all() {
                    return None;
                }
                let point = start + (end - start) * share;
                let new = self.add_edge(corner_at(point, open && !goes_in));
                if goes_in {
                    self.link(edge, new)
                } else {
                    self.link(new, next)
                }
                let along = point.distance_squared(hole.corners[side]);
                crossings.push(Crossing { side, along, goes_in, edge: new });
            }
        }
        if crossings.is_empty() && starts_on_ground {
            self.add_ring(hole.corners.iter().rev().map(|&corner| corner_at(corner, false)));
        }
        // From where an edge goes in, the new wall runs clockwise to where the next comes out.
        crossings.sort_unstable_by(|a, b| b.side.cmp(&a.side).then(b.along.total_cmp(&a.along)));
        let sides = hole.corners.len();
        for (place, from) in crossings.iter().enumerate() {
            let (to, lap) = crossings.get(place + 1).map_or((&crossings[0], sides), |to| (to, 0));
            if from.goes_in == to.goes_in {
                return None;
            } else if from.goes_in {
                let mut last = from.edge;
                for corner in (to.side + 1..=from.side + lap).rev() {
                    let new = self.add_edge(corner_at(hole.corners[corner % sides], false));
                    self.link(std::mem::replace(&mut last, new), new);
                }
                self.link(last, to.edge);
            }
        }
        Some(())
    }
}
