//! Whether a walker's body fits along a straight link.

use glam::{DVec3, Vec3, vec3};

use crate::nav::geom::clip_to_box;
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

    half_width: f32,
    /// The heights above the link between which the body must be clear. What is lower is stepped over.
    foot: f32,
    head: f32,
}

impl<'a> Passage<'a> {
    pub fn new(level: &'a Level, agent: Agent) -> Self {
        Self {
            level,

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
        self.level.index().any_meeting(area, |triangle| {
            hit = point_within(self.level.corners(triangle as usize).map(link_from_world), sweep);
            hit.is_some()
        });
        hit.map(world_from_link)
    }
}

/// The middle of the part of a triangle that is inside a box, if any is.
fn point_within(triangle: [Vec3; 3], bounds: Bounds) -> Option<Vec3> {
    let corners = triangle.map(|corner| corner.as_dvec3());
    let ring = clip_to_box(&corners, bounds.min.as_dvec3(), bounds.max.as_dvec3());
    (!ring.is_empty()).then(|| (ring.iter().sum::<DVec3>() / ring.len() as f64).as_vec3())
}
