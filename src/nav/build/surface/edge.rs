//! The lines where a face's standing room ends, and how they lie to each other.

use glam::{DVec2, DVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use crate::nav::geom::spans::{Linear, Span, Spans, common};
use crate::nav::geom::{Bounds, Bvh, Rect, Segment};

/// Why walking ends at a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// An upright face, or ground that is more than a step higher.
    Wall,
    /// No ground within a step below.
    Drop,
    /// Ground that is too steep.
    Slope,
    /// Something low overhead.
    Headroom,
    /// A ledge that is too shallow for a foot.
    Ledge,
    /// Ground that is marked impassable.
    Marked,
    /// Another piece's mesh carries on, so no radius is kept.
    Seam,
}

/// What lies to the right of an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Beyond {
    /// A step, or a crack with its filler's first face, leads to another face.
    Ground { face: u32, filler: Option<u32>, rises: [f32; 2], gap: f32 },
    /// `culprit` is a triangle of the level. `rises` tells a way up from a way down.
    Barrier { cause: Cause, culprit: u32, rises: bool },
    /// The edge is on a ledge that is no tread, so no stride starts from it.
    OffLedge { culprit: u32 },
}

/// A line on a face, which an agent with no radius can stand to the left of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    /// In plan, with heights as `z`.
    pub ends: [DVec3; 2],
    pub face: u32,
    pub beyond: Beyond,
}

impl Edge {
    #[inline]
    pub(crate) fn segment(&self) -> Segment {
        Segment { start: self.ends[0].xy(), end: self.ends[1].xy() }
    }

    #[inline]
    pub(crate) fn length(&self) -> f64 {
        self.ends[0].xy().distance(self.ends[1].xy())
    }

    #[inline]
    pub(crate) fn direction(&self) -> DVec2 {
        self.segment().direction()
    }

    /// `None` where ground carries on.
    #[inline]
    pub(crate) fn cause(&self) -> Option<Cause> {
        match self.beyond {
            Beyond::Barrier { cause, .. } => Some(cause),
            Beyond::OffLedge { .. } => Some(Cause::Ledge),
            Beyond::Ground { .. } => None,
        }
    }

    /// The part between two distances from its start.
    pub(crate) fn part(&self, (from, to): Span) -> Self {
        let (mut part, shares) = (*self, [from, to].map(|along| along / self.length()));
        part.ends = shares.map(|share| self.ends[0].lerp(self.ends[1], share));
        if let Beyond::Ground { rises, .. } = &mut part.beyond {
            *rises = shares.map(|share| rises[0] + (rises[1] - rises[0]) * share as f32);
        }
        part
    }
}

/// Coordinates along a line, out to its right, and up.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    origin: DVec2,
    pub direction: DVec2,
    pub length: f64,
}

impl Frame {
    #[inline]
    pub(crate) fn new(Segment { start, end }: Segment) -> Self {
        let length = start.distance(end);
        Self { origin: start, direction: (end - start) / length, length }
    }

    #[inline]
    pub(crate) fn locate(&self, point: DVec3) -> DVec3 {
        let offset = point.xy() - self.origin;
        DVec3::new(self.direction.dot(offset), offset.perp_dot(self.direction), point.z)
    }

    #[inline]
    pub(crate) fn point(&self, along: f64, out: f64, height: f64) -> DVec3 {
        (self.origin + self.direction * along - self.direction.perp() * out).extend(height)
    }
}

/// The ground between a stretch of an edge and another line that runs beside it.
#[derive(Clone, Copy)]
pub(crate) struct Strip {
    pub frame: Frame,
    pub span: Span,
    /// How far to the right the other line is.
    pub width: Linear,
    /// Of the edge, and of the other line.
    pub heights: [Linear; 2],
}

impl Strip {
    /// All that they have across from each other. `None` if they run square to each other.
    #[inline]
    pub(crate) fn between(frame: Frame, own: [DVec3; 2], other: [DVec3; 2]) -> Option<Self> {
        let [a, b] = [frame.locate(other[0]), frame.locate(other[1])];
        let span = common((a.x.min(b.x), a.x.max(b.x)), (0.0, frame.length));
        (span.0 < span.1 && (b.x - a.x).abs() > 0.1 * (b.y - a.y).abs()).then(|| Self {
            frame,
            span,
            width: Linear::through((a.x, a.y), (b.x, b.y)),
            heights: [
                Linear::through((0.0, own[0].z), (frame.length, own[1].z)),
                Linear::through((a.x, a.z), (b.x, b.z)),
            ],
        })
    }

    /// The part whose width is in a range, and whose sides differ in height by at most `rise`.
    #[inline]
    pub(crate) fn limited(self, [least, most]: [f64; 2], rise: f64) -> Option<Self> {
        let span = self.width.within(self.span, least, most);
        let span = self.heights[1].minus(self.heights[0]).within(span, -rise, rise);
        (span.0 < span.1).then_some(Self { span, ..self })
    }

    pub(crate) fn widest(&self) -> f64 {
        self.width.at(self.span.0).abs().max(self.width.at(self.span.1).abs())
    }

    /// The heights of its lower side and of its higher.
    pub(crate) fn low_and_high(&self) -> [Linear; 2] {
        let ([own, other], middle) = (self.heights, self.span.0.midpoint(self.span.1));
        if own.at(middle) <= other.at(middle) { [own, other] } else { [other, own] }
    }

    /// The edge's stretch, and the other line's in the opposite direction.
    pub(crate) fn sides(&self) -> [[DVec3; 2]; 2] {
        let (from, to) = self.span;
        let own = |along| self.frame.point(along, 0.0, self.heights[0].at(along));
        let other =
            |along| self.frame.point(along, self.width.at(along), self.heights[1].at(along));
        [[own(from), own(to)], [other(to), other(from)]]
    }

    /// The stretch of a line, in metres from its start, that is within `slack` of the strip in
    /// plan, and no more than `below` under it or `above` over it.
    pub(crate) fn holds(&self, line: [DVec3; 2], slack: f64, [below, above]: [f64; 2]) -> Span {
        let [a, b] = line.map(|end| self.frame.locate(end));
        let length = a.xy().distance(b.xy());
        let along =
            |value: &dyn Fn(DVec3) -> f64| Linear::through((0.0, value(a)), (length, value(b)));
        let sign = self.width.at(self.span.0.midpoint(self.span.1)).signum();
        let ([low, high], far) = (self.low_and_high(), f64::INFINITY);
        let span =
            along(&|at| at.x).within((0.0, length), self.span.0 - slack, self.span.1 + slack);
        if span.0 >= span.1 {
            return span;
        }
        let span = along(&|at| at.y * sign).within(span, -slack, far);
        let span = along(&|at| (self.width.at(at.x) - at.y) * sign).within(span, -slack, far);
        let span = along(&|at| at.z - low.at(at.x)).within(span, -below, far);
        along(&|at| high.at(at.x) - at.z).within(span, -above, far)
    }
}

/// Two faces that an agent can pass between, and where.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Join {
    pub faces: [u32; 2],
    pub ends: [glam::Vec2; 2],
    /// How far from that line the place reaches.
    pub reach: f32,
}

impl Join {
    pub(crate) fn new(faces: [u32; 2], ends: [DVec3; 2], reach: f64) -> Self {
        Self { faces, ends: ends.map(|end| end.xy().as_vec2()), reach: reach as f32 }
    }

    pub(crate) fn meets(&self, area: Rect) -> bool {
        let [a, b] = self.ends.map(|end| end.as_dvec2());
        area.grown(self.reach.into()).meets_line(a, b)
    }
}

/// The edges that `is_wanted` takes, in plan with heights as `z`.
pub(crate) fn index_of(edges: &[Edge], is_wanted: impl Fn(&Edge) -> bool) -> Bvh {
    let wanted = (0..edges.len() as u32).filter(|&index| is_wanted(&edges[index as usize]));
    Bvh::of(wanted, |index| {
        let [a, b] = edges[index as usize].ends.map(|end| end.as_vec3());
        (index, Bounds { min: a.min(b), max: a.max(b) })
    })
}

/// What is left of the edges that a stage has taken parts of.
#[derive(Default)]
pub(crate) struct Remains(FxHashMap<u32, Spans>);

impl Remains {
    pub(crate) fn within(&self, edges: &[Edge], edge: u32, span: Span) -> Spans {
        let whole = || Spans::of(common(span, (0.0, edges[edge as usize].length())));
        self.0.get(&edge).map_or_else(whole, |spans| spans.within(span))
    }

    #[inline]
    pub(crate) fn remove(&mut self, edges: &[Edge], edge: u32, span: Span) {
        if span.0 < span.1 {
            let whole = || Spans::of((0.0, edges[edge as usize].length()));
            self.0.entry(edge).or_insert_with(whole).remove(span);
        }
    }

    /// Takes the parts of an edge in `span` that are longer than `least`, and gives them a new kind.
    pub(crate) fn relabel(
        &mut self,
        edges: &[Edge],
        edge: u32,
        (span, least): (Span, f64),
        beyond: Beyond,
        taken: &mut Vec<Edge>,
    ) {
        if span.1 - span.0 > least {
            for part in self.within(edges, edge, span).longer_than(least) {
                taken.push(Edge { beyond, ..edges[edge as usize].part(part) });
                self.remove(edges, edge, part);
            }
        }
    }

    /// Cuts the edges down, drops what is left of one if it is up to `least` long, and adds `more`.
    pub(crate) fn apply(self, edges: &mut Vec<Edge>, least: f64, mut more: Vec<Edge>) {
        let mut cut = Vec::from_iter(self.0);
        cut.sort_unstable_by_key(|(edge, _)| std::cmp::Reverse(*edge));
        for (edge, spans) in cut {
            let edge = edges.swap_remove(edge as usize);
            more.extend(spans.longer_than(least).map(|span| edge.part(span)));
        }
        edges.reserve_exact(more.len());
        edges.append(&mut more);
    }
}
