//! The lines on the ground that an agent cannot cross.

use glam::{DVec2, Vec3};

use super::faces::{Face, column};
use super::index::FaceIndex;
use super::top::Edges;
use crate::nav::Agent;
use crate::nav::geom::plan::{plan, ring_edges, turn};

/// A break in a line that is shorter than this many hairs is rounding.
pub(super) const SHORTEST: f64 = 4.0;

/// In a corner of 5°, the two sides are within a hair for this many times [`SHORTEST`].
const SHARP_CORNER: f64 = 4.5;

/// A part of an edge, as shares of its length.
pub(super) type Span = [f64; 2];

/// Each has ground to its left.
#[derive(Default)]
pub(super) struct Barriers {
    /// With no walkable ground beyond them.
    pub ledges: Vec<[Vec3; 2]>,
    /// Cliffs and thin walls, whose two sides touch in plan and must be kept apart.
    pub divides: Vec<[Vec3; 2]>,
    /// Rims that are no barrier: steps, and edges whose corners do not match their neighbours'.
    pub joins: Vec<[Vec3; 2]>,
}

impl Barriers {
    pub(super) fn find(
        ground: &FaceIndex,
        edges: &Edges,
        upright: &[[Vec3; 3]],
        agent: Agent,
        hair: f64,
    ) -> Self {
        let climb = f64::from(agent.highest_joined_step()) + hair;
        let mut barriers = Self::default();
        for (&rim, &is_banked) in edges.rims.iter().zip(&edges.is_banked) {
            if is_banked {
                barriers.ledges.push(rim);
                continue;
            }
            let (mut level, mut is_cliff) = (Vec::new(), false);
            let least = SHORTEST * hair / length(rim);
            for_each_face_along(ground, rim, hair, hair, |span, rise| {
                let within =
                    limited(span, rise, climb).and_then(|s| limited(s, negated(rise), climb));
                is_cliff |= span[1] - span[0] - within.map_or(0.0, |[from, to]| to - from) > least;
                level.extend(within);
            });
            let mut level = joined(level, least);
            // Beside a sharp corner, the ground round it is within a hair too.
            level.retain(|&[from, to]| to - from > (SHARP_CORNER * least).min(0.5));
            let shut = if is_cliff { &mut barriers.divides } else { &mut barriers.ledges };
            shut.extend(gaps(&level).map(|span| part(rim, span)));
            let long = level.into_iter().filter(|[from, to]| to - from > least);
            barriers.joins.extend(long.map(|span| part(rim, span)));
        }
        for (start, end) in upright.iter().flat_map(|face| ring_edges(face)) {
            let (edge, mut tall) = ([start, end], Vec::new());
            if length(edge) <= hair {
                continue;
            }
            for_each_face_along(ground, edge, 0.0, hair, |span, rise| {
                tall.extend(limited(span, negated(rise), -climb));
            });
            let least = SHORTEST * hair / length(edge);
            for span in joined(tall, least).into_iter().filter(|[from, to]| to - from > least) {
                let [a, b] = part(edge, span);
                barriers.divides.extend([[a, b], [b, a]]);
            }
        }
        barriers
    }
}

pub(super) fn length([start, end]: [Vec3; 2]) -> f64 {
    plan(start).distance(plan(end))
}

pub(super) fn part([start, end]: [Vec3; 2], span: Span) -> [Vec3; 2] {
    span.map(|share| match share {
        0.0 => start,
        1.0 => end,
        _ => start.as_dvec3().lerp(end.as_dvec3(), share).as_vec3(),
    })
}

/// Sorts spans, and closes the gaps under `least` between them and at the edge's ends.
pub(super) fn joined(mut spans: Vec<Span>, least: f64) -> Vec<Span> {
    for [from, to] in &mut spans {
        *from = if *from < least { 0.0 } else { *from };
        *to = if *to > 1.0 - least { 1.0 } else { *to };
    }
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    spans.dedup_by(|next, kept| {
        let carries_on = next[0] - kept[1] < least;
        if carries_on {
            kept[1] = kept[1].max(next[1]);
        }
        carries_on
    });
    spans
}

/// What sorted spans leave of an edge.
pub(super) fn gaps(spans: &[Span]) -> impl Iterator<Item = Span> {
    let starts = [0.0].into_iter().chain(spans.iter().map(|span| span[1]));
    let ends = spans.iter().map(|span| span[0]).chain([1.0]);
    starts.zip(ends).filter(|(from, to)| from < to).map(|(from, to)| [from, to])
}

/// The part of a span in which a measure, given at the edge's two ends, is at most `most`.
fn limited([from, to]: Span, [first, last]: [f64; 2], most: f64) -> Option<Span> {
    let crossing = || (most - first) / (last - first);
    let [from, to] = match (first <= most, last <= most) {
        (true, true) => [from, to],
        (true, false) => [from, to.min(crossing())],
        (false, true) => [from.max(crossing()), to],
        (false, false) => return None,
    };
    (from < to).then_some([from, to])
}

fn negated([first, last]: [f64; 2]) -> [f64; 2] {
    [-first, -last]
}

/// Visits the ground that is `aside` to the right of an edge, face by face: the span along which it
/// lies, and how far the edge's two ends are above its plane.
fn for_each_face_along(
    ground: &FaceIndex,
    edge: [Vec3; 2],
    aside: f64,
    hair: f64,
    mut visit: impl FnMut(Span, [f64; 2]),
) {
    let shift = -(plan(edge[1]) - plan(edge[0])).perp().normalize_or_zero() * aside;
    let line = edge.map(|end| plan(end) + shift);
    ground.for_each_meeting(column(line, hair), |_, face| {
        if let Some(span) = span_over(face, line, hair / 2.0) {
            visit(span, edge.map(|end| f64::from(end.y) - face.height_at(plan(end))));
        }
    });
}

/// The part of a line that is within `slack` of a face.
fn span_over(face: &Face, line: [DVec2; 2], slack: f64) -> Option<Span> {
    let corners @ [a, b, c] = face.in_plan();
    let span = ring_edges(&corners).try_fold([0.0, 1.0], |span, (from, to)| {
        limited(span, line.map(|end| -turn(from, to, end)), slack * from.distance(to))
    })?;
    // The slack would carry a sharp corner a long way.
    (0..2).try_fold(span, |span, axis| {
        let along = line.map(|end| end[axis]);
        let span = limited(span, along, a.max(b).max(c)[axis] + slack)?;
        limited(span, negated(along), slack - a.min(b).min(c)[axis])
    })
}
