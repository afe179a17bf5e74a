//! Straightening that respects costs. A path is taut within ground of one cost, and bends where the
//! cost changes, as light does. Each such crossing is slid along its portal in turn.

use glam::{DVec2, Vec3};

use super::funnel::{Corners, Gate, pull_taut, share_at_gate};
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{plan, polyline_length};
use crate::nav::{NavMesh, PolyId, Polygon};

/// Passes over the crossings end sooner when one saves less than this share of the cost.
const SETTLED: f64 = 1e-6;
const MOST_PASSES: usize = 64;
/// Halvings to find the best point on a portal.
const HALVINGS: usize = 30;
/// A move that a corner gets in the way of is halved this many times before it is given up.
const RETRIES: usize = 5;

/// A walk over the ground, with a gate between each polygon and the next.
pub(super) struct Walk<'a> {
    pub mesh: &'a NavMesh,
    pub start: Vec3,
    pub end: Vec3,
    pub polygons: &'a [PolyId],
    pub gates: &'a [Gate],
}

/// Where a stretch of one cost starts.
#[derive(Clone, Copy)]
struct Stretch {
    start: Vec3,
    /// The place of its first polygon.
    first: usize,
    rate: f64,
}

/// Turns the corners of the shortest way along a walk into those of the cheapest. Returns its cost.
pub(super) fn refract(walk: &Walk, taut: &mut Corners, rate_of: impl Fn(Polygon) -> f32) -> f64 {
    let rate_at = |place: usize| f64::from(rate_of(walk.polygon(place)));
    let mut changes =
        (1..walk.polygons.len()).filter(|&place| rate_at(place) != rate_at(place - 1)).peekable();
    if changes.peek().is_none() {
        let length = polyline_length(taut.iter().map(|corner| corner.0));
        return length * rate_at(0);
    }
    let mut stretches = vec![Stretch { start: walk.start, first: 0, rate: rate_at(0) }];
    for first in changes {
        let leg = taut[1..].partition_point(|corner| corner.1 < first);
        let leg = Segment { start: plan(taut[leg].0), end: plan(taut[leg + 1].0) };
        let crossing = leg.at(share_at_gate(leg, walk.gates[first - 1]));
        stretches.push(Stretch {
            start: walk.polygon(first).nearest_spot(crossing),
            first,
            rate: rate_at(first),
        });
    }

    let total =
        |stretches: &[Stretch]| (0..stretches.len()).map(|i| walk.cost(stretches, i)).sum::<f64>();
    let least_saving = total(&stretches) * SETTLED;
    for _ in 0..MOST_PASSES {
        if (1..stretches.len()).map(|place| walk.slide(&mut stretches, place)).sum::<f64>()
            <= least_saving
        {
            break;
        }
    }
    let mut corners = Corners::new();
    for place in 0..stretches.len() {
        // The last corner so far is this stretch's first.
        corners.pop();
        let own = walk.corners(&stretches, place).into_iter();
        corners.extend(own.map(|(corner, passed)| (corner, passed + stretches[place].first)));
    }
    *taut = corners;
    total(&stretches)
}

impl Walk<'_> {
    fn polygon(&self, place: usize) -> Polygon<'_> {
        self.mesh.at(self.polygons[place].into())
    }

    fn corners(&self, stretches: &[Stretch], place: usize) -> Corners {
        let (end, last) = stretches
            .get(place + 1)
            .map_or((self.end, self.gates.len()), |next| (next.start, next.first));
        pull_taut(stretches[place].start, &self.gates[stretches[place].first..last], end)
    }

    fn cost(&self, stretches: &[Stretch], place: usize) -> f64 {
        polyline_length(self.corners(stretches, place).into_iter().map(|corner| corner.0))
            * stretches[place].rate
    }

    /// Moves the start of a stretch toward the best point on its gate. Returns the saving.
    fn slide(&self, stretches: &mut [Stretch], place: usize) -> f64 {
        let (before, after) = (self.corners(stretches, place - 1), self.corners(stretches, place));
        let pulls = [
            (plan(before[before.len() - 2].0), stretches[place - 1].rate),
            (plan(after[1].0), stretches[place].rate),
        ];
        let Stretch { start: old, first, .. } = stretches[place];
        let gate = self.gates[first - 1];
        let mut best = cheapest_point(gate.in_plan(), pulls);

        let cost =
            |stretches: &[Stretch]| self.cost(stretches, place - 1) + self.cost(stretches, place);
        let old_cost = cost(stretches);
        for _ in 0..RETRIES {
            stretches[place].start = self.polygon(first).nearest_spot(best);
            let saving = old_cost - cost(stretches);
            if saving > 0.0 {
                return saving;
            }
            best = best.midpoint(plan(old));
        }
        stretches[place].start = old;
        0.0
    }
}

/// The point of a segment with the least sum of weighted distances to two others.
fn cheapest_point(segment: Segment, pulls: [(DVec2, f64); 2]) -> DVec2 {
    let slope = |share: f64| {
        let pull =
            |(toward, rate): (DVec2, f64)| (segment.at(share) - toward).normalize_or_zero() * rate;
        (pull(pulls[0]) + pull(pulls[1])).dot(segment.end - segment.start)
    };
    let (mut low, mut high) = (0.0_f64, 1.0);
    for _ in 0..HALVINGS {
        let middle = low.midpoint(high);
        *if slope(middle) > 0.0 { &mut high } else { &mut low } = middle;
    }
    segment.at(if low == 0.0 { low } else { high })
}
