//! Judges a point on the ground that has no mesh.

use glam::{DVec3, Vec3Swizzles};

use super::barriers::{Barrier, Barriers, Body};
use super::ground::{SLACK, Surface};
use super::place::{NearObstacle, mesh_near, nearest_obstacle};
use super::{Explainer, SpotReason};

/// A point this close to a face is on it, in metres.
pub(super) const TOUCHING: f64 = 0.02;
/// A builder may lose ground this many cells beyond the radius, in corners most of all.
const LOST_CELLS: f64 = 2.0;
/// A spot this many cells from a drop is in a cell that the drop runs through.
const BRINK_CELLS: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// What is wrong with a point on the ground that has no mesh. It is cheap, and has no words.
pub(super) enum Verdict<'a> {
    InsideSolid(Surface),
    TooSteep,
    Marked,
    Under(Surface),
    Obstacle(NearObstacle<'a>),
    /// With the height of the ground below.
    Ledge(Barrier, Option<f64>),
    Near(Barrier),
    /// In the open, as far as can be told without a build.
    Clear(Option<Barrier>),
}

impl Verdict<'_> {
    pub(super) fn reason(&self) -> SpotReason {
        match self {
            Self::InsideSolid(_) => SpotReason::InsideSolid,
            Self::TooSteep => SpotReason::TooSteep,
            Self::Marked | Self::Obstacle(_) => SpotReason::Obstacle,
            Self::Under(_) => SpotReason::LowCeiling,
            Self::Ledge(..) => SpotReason::Ledge,
            Self::Near(_) => SpotReason::TooNarrow,
            Self::Clear(_) => SpotReason::SmallRegion,
        }
    }
}

impl<'a> Explainer<'a> {
    pub(super) fn obstacle_within(&self, at: DVec3, reach: f64) -> Option<NearObstacle<'a>> {
        nearest_obstacle(self.obstacles?, self.mesh, at).filter(|near| near.distance <= reach)
    }

    /// `at` is on `triangle`, which looks up.
    pub(super) fn judge(&self, barriers: &mut Barriers, at: DVec3, triangle: u32) -> Verdict<'a> {
        let (ground, rules) = (barriers.ground, barriers.ground.rules);
        let above = ground.column(at.xy()).into_iter().find(|over| over.height > at.z + TOUCHING);
        if let Some(lid) = above.and_then(|_| ground.solid_around(at + DVec3::Z * TOUCHING)) {
            return Verdict::InsideSolid(lid);
        } else if !ground.is_walkable(triangle) {
            return Verdict::TooSteep;
        } else if ground.is_marked(triangle) {
            return Verdict::Marked;
        } else if let Some(over) =
            above.filter(|over| rules.is_terrain || over.height - at.z < rules.height - SLACK)
        {
            return Verdict::Under(over);
        }
        let reach = rules.radius + LOST_CELLS * rules.cell;
        let knee = at.z + rules.climb.min(0.6 * rules.height) + SLACK;
        let body = Body { feet: at.z, knee, head: knee.max(at.z + rules.height - SLACK) };
        let distance = |barrier: &Barrier| barrier.line.distance_squared(at.xy()).sqrt();
        // A floor's rim at the foot of a wall is the wall.
        let rank =
            |barrier: &Barrier| distance(barrier) + if barrier.is_rim { TOUCHING } else { 0.0 };
        let nearest = barriers
            .near(at.xy(), reach, body)
            .into_iter()
            .min_by(|a, b| rank(a).total_cmp(&rank(b)));
        let clearance = nearest.as_ref().map_or(f64::INFINITY, distance);
        if let Some(near) = self.obstacle_within(at, reach.min(clearance)) {
            return Verdict::Obstacle(near);
        }
        let Some(barrier) = nearest.filter(|_| clearance <= reach) else {
            return Verdict::Clear(None);
        };
        if barrier.is_rim && clearance <= BRINK_CELLS * rules.cell {
            let outward = -(barrier.line.end - barrier.line.start).perp().normalize_or_zero();
            let beyond = ground.column(barrier.line.nearest(at.xy()) + outward * TOUCHING);
            let below = beyond.iter().rfind(|surface| surface.height < body.head);
            if below.is_none_or(|surface| surface.height < at.z - rules.climb) {
                return Verdict::Ledge(barrier, below.map(|surface| surface.height));
            }
        }
        if clearance < rules.radius || mesh_near(self.mesh, at, LOST_CELLS * rules.cell).is_some() {
            Verdict::Near(barrier)
        } else {
            Verdict::Clear(Some(barrier))
        }
    }
}
