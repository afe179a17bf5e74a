//! Cuts a cavity into convex polygons, with a diagonal from each corner that bends inward. For a
//! few dozen edges that is several times quicker than to triangulate and merge.

use glam::DVec2;
use smallvec::SmallVec;

use super::cavity::Cavity;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::turn;
use crate::nav::mesh::Corner;

/// The cheapest diagonal is taken. Its cost is its squared length, times these if it leaves its own
/// corner bent inward, if it mends the other one too, and if it would make a sliver.
const LEAVES_BENT: f64 = 64.0;
const MENDS_BOTH: f64 = 0.25;
const MAKES_SLIVER: f64 = 1e6;

pub(super) type Outline = SmallVec<[Corner; 8]>;

/// The ground at a corner, between the edges that come and go.
#[derive(Clone, Copy)]
struct Wedge {
    tip: DVec2,
    back: DVec2,
    ahead: DVec2,
}

impl Wedge {
    #[inline]
    fn is_reflex(self) -> bool {
        self.ahead.perp_dot(self.back) < 0.0
    }

    /// If a ray from its tip starts on the ground, whether both halves are then convex.
    #[inline]
    fn split_by(self, ray: DVec2) -> Option<bool> {
        let (first, second) = (self.ahead.perp_dot(ray), ray.perp_dot(self.back));
        let is_inside = if self.is_reflex() {
            first > 0.0 || second > 0.0
        } else {
            first > 0.0 && second > 0.0
        };
        is_inside.then_some(first >= 0.0 && second >= 0.0)
    }

    #[inline]
    fn is_grazed_by(self, ray: DVec2, gap: f64) -> bool {
        let grazes = |edge: DVec2| {
            let longer = edge.length_squared().max(ray.length_squared());
            edge.dot(ray) > 0.0 && edge.perp_dot(ray).powi(2) < gap * gap * longer
        };
        grazes(self.back) || grazes(self.ahead)
    }
}

/// Whether an edge is in a diagonal's way. One that shares an end is left to the wedge there.
#[inline]
fn obstructs(edge: Segment, Segment { start, end }: Segment) -> bool {
    turn(start, end, edge.start) * turn(start, end, edge.end) <= 0.0
        && [edge.start, edge.end].iter().all(|&point| point != start && point != end)
        && edge.meets(Segment { start, end })
}

impl Cavity {
    /// `None` if its rings are tangled. Polygons thinner than `gap` are avoided.
    pub(super) fn into_convex(mut self, gap: f64) -> Option<Vec<Outline>> {
        let mut diagonals = SmallVec::<[_; 24]>::new();
        let mut edge = 0;
        while edge < self.edges.len() {
            if self.edges[edge].live && self.wedge(edge).is_reflex() {
                let other = self.best_partner(edge, gap)?;
                diagonals.push(self.connect(edge, other));
            } else {
                edge += 1;
            }
        }
        // A later diagonal can do the work of an earlier one.
        for [there, back] in diagonals {
            let stays_convex = |from: usize, to: usize| {
                let ahead = self.wedge(self.edges[to].next).ahead;
                !Wedge { ahead, ..self.wedge(from) }.is_reflex()
            };
            if stays_convex(there, back) && stays_convex(back, there) {
                self.dissolve(there, back);
            }
        }
        let mut outlines = Vec::with_capacity(16);
        for mut edge in 0..self.edges.len() {
            if self.edges[edge].live {
                let mut outline = Outline::new();
                while std::mem::take(&mut self.edges[edge].live) {
                    outline.push(self.edges[edge].corner);
                    edge = self.edges[edge].next;
                }
                outlines.push(outline);
            }
        }
        Some(outlines)
    }

    #[inline]
    fn wedge(&self, edge: usize) -> Wedge {
        let own = &self.edges[edge];
        let toward = |other: usize| self.edges[other].start - own.start;
        Wedge { tip: own.start, back: toward(own.previous), ahead: toward(own.next) }
    }

    fn best_partner(&self, edge: usize, gap: f64) -> Option<usize> {
        let (own, mut hidden) = (self.wedge(edge), SmallVec::<[usize; 8]>::new());
        loop {
            let mut best = (f64::INFINITY, None);
            for (other, candidate) in self.edges.iter().enumerate().filter(|(_, edge)| edge.live) {
                let ray = candidate.start - own.tip;
                let Some(mends) = own.split_by(ray) else { continue };
                let mut cost = ray.length_squared() * if mends { 1.0 } else { LEAVES_BENT };
                if cost * MENDS_BOTH >= best.0 {
                    continue;
                }
                let theirs = self.wedge(other);
                let Some(mends_theirs) = theirs.split_by(-ray) else { continue };
                if mends_theirs && theirs.is_reflex() {
                    cost *= MENDS_BOTH;
                }
                if cost < best.0 && (own.is_grazed_by(ray, gap) || theirs.is_grazed_by(-ray, gap)) {
                    cost *= MAKES_SLIVER;
                }
                if cost < best.0 && !hidden.contains(&other) {
                    best = (cost, Some(other));
                }
            }
            let other = best.1?;
            let diagonal = Segment { start: own.tip, end: self.edges[other].start };
            let mut live = (0..self.edges.len()).filter(|&edge| self.edges[edge].live);
            if !live.any(|edge| obstructs(self.segment(edge), diagonal)) {
                return Some(other);
            }
            hidden.push(other);
        }
    }

    /// Puts a diagonal between the starts of two edges, and returns its two sides.
    fn connect(&mut self, a: usize, b: usize) -> [usize; 2] {
        [(a, self.edges[a].previous, b), (b, self.edges[b].previous, a)].map(
            |(from, before, to)| {
                let side = self.add_edge(Corner { open: true, ..self.edges[from].corner });
                self.link(before, side);
                self.link(side, to);
                side
            },
        )
    }
}
