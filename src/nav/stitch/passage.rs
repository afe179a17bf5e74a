//! Whether a walker's body fits along a straight link.

use glam::{Vec3, vec3};
use smallvec::SmallVec;

use crate::nav::geom::Bvh;
use crate::nav::{Agent, Bounds, Level};

/// The shares of the agent's radius and height that must be clear. They are under 1 because a
/// link's ends may stand at just that distance from a wall or a ceiling.
const BODY_SHARES: (f32, f32) = (0.8, 0.95);
/// Clearance starts at least this far above the link, in metres, since the mesh only nearly
/// follows the floor.
const LEAST_FOOT: f32 = 0.1;
/// How far the test runs past each end, in metres, so that a wall right at an end counts.
const OVERRUN: f32 = 0.01;

pub(super) struct Passage<'a> {
    level: &'a Level,
    triangles: Bvh,
    half_width: f32,
    /// The heights above the link between which the body must be clear. What is lower is stepped over.
    foot: f32,
    head: f32,
}

impl<'a> Passage<'a> {
    pub fn new(level: &'a Level, agent: Agent) -> Self {
        let boxes = (0..level.triangles().len()).map(|i| Bounds::enclosing(level.corners(i)));
        Self {
            level,
            triangles: Bvh::new((0..).zip(boxes)),
            half_width: (agent.radius * BODY_SHARES.0).max(OVERRUN),
            foot: agent.max_climb.max(LEAST_FOOT).min(agent.height / 2.0),
            head: agent.height * BODY_SHARES.1,
        }
    }

    /// A point of the level in the space that the body's upright cross-section sweeps.
    pub fn obstruction(&self, from: Vec3, to: Vec3) -> Option<Vec3> {
        let flat = (to - from).with_y(0.0);
        let (run, ahead) = (flat.length().max(OVERRUN), flat.normalize_or(Vec3::X));
        let (aside, slope) = (ahead.cross(Vec3::Y), (to.y - from.y) / run);
        // In the link's space, x runs along it and y is the height above it: the sweep is a box.
        let link_from_world = |point: Vec3| {
            let offset = point - from;
            vec3(offset.dot(ahead), offset.y - offset.dot(ahead) * slope, offset.dot(aside))
        };
        let world_from_link =
            |p: Vec3| from + ahead * p.x + Vec3::Y * (p.y + p.x * slope) + aside * p.z;
        let sweep = Bounds {
            min: vec3(-OVERRUN, self.foot, -self.half_width),
            max: vec3(run + OVERRUN, self.head, self.half_width),
        };
        let corner = |bits: u8| {
            let is_high = glam::BVec3::new(bits & 1 > 0, bits & 2 > 0, bits & 4 > 0);
            world_from_link(Vec3::select(is_high, sweep.max, sweep.min))
        };
        let area = Bounds::enclosing((0..8).map(corner));

        let mut hit = None;
        let cost = |bounds: Bounds| if bounds.meets(area) { 0.0 } else { f32::INFINITY };
        self.triangles.minimise(f32::INFINITY, cost, |triangle, best| {
            hit = point_within(self.level.corners(triangle as usize).map(link_from_world), sweep);
            // No box costs less than 0, so the first hit ends the search.
            if hit.is_some() { 0.0 } else { best }
        });
        hit.map(world_from_link)
    }
}

/// The middle of the part of a triangle that is inside a box, if any is.
fn point_within(triangle: [Vec3; 3], bounds: Bounds) -> Option<Vec3> {
    let mut ring: SmallVec<[Vec3; 9]> = SmallVec::from_slice(&triangle);
    for axis in 0..3 {
        for (limit, sign) in [(bounds.min[axis], 1.0), (bounds.max[axis], -1.0)] {
            let depth = |point: Vec3| (point[axis] - limit) * sign;
            let mut last = *ring.last()?;
            for point in std::mem::take(&mut ring) {
                if (depth(last) < 0.0) != (depth(point) < 0.0) {
                    ring.push(last.lerp(point, depth(last) / (depth(last) - depth(point))));
                }
                if depth(point) >= 0.0 {
                    ring.push(point);
                }
                last = point;
            }
        }
    }
    (!ring.is_empty()).then(|| ring.iter().sum::<Vec3>() / ring.len() as f32)
}
