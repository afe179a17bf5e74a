//! Judges a point on the ground that has no mesh.

use glam::{DVec3, Vec3Swizzles};

use super::ground::{Ground, SLACK, Surface};
use super::place::{NearObstacle, height_slack, mesh_near, nearest_obstacle};
use super::throats::SPARE_WIDTH;
use super::{Explainer, SpotReason};
use crate::nav::build::solids::{Enclosure, enclosures, hits_by_index};
use crate::nav::build::surface::{Barrier, Cause};
use crate::nav::geom::plan::in_world;

/// A point this close to a face is on it, in metres.
pub(super) const TOUCHING: f64 = 0.02;
/// A spot this share of the radius from a drop is on its brink.
const BRINK: f64 = 0.35;
/// Ground that an outline gave up is looked for within this many of a tile's margins.
const WIDEST_LOSS: f64 = 5.0;

/// What is wrong with a point on the ground that has no mesh. It is cheap, and has no words.
pub(super) enum Verdict<'a> {
    InsideSolid(Surface),
    TooSteep,
    Marked,
    Under(Surface),
    Obstacle(NearObstacle<'a>),
    /// With its nearest point.
    Brink(Barrier, DVec3),
    Near(Barrier, DVec3),
    /// The agent fits, and there is no mesh near.
    Clear,
}

impl Verdict<'_> {
    pub(super) fn reason(&self) -> SpotReason {
        match self {
            Self::InsideSolid(_) => SpotReason::InsideSolid,
            Self::TooSteep => SpotReason::TooSteep,
            Self::Marked | Self::Obstacle(_) => SpotReason::Obstacle,
            Self::Under(_) => SpotReason::LowCeiling,
            Self::Brink(..) => SpotReason::Ledge,
            Self::Near(..) => SpotReason::TooNarrow,
            Self::Clear => SpotReason::SmallRegion,
        }
    }
}

impl<'a> Explainer<'a> {
    pub(super) fn obstacle_within(&self, at: DVec3, reach: f64) -> Option<NearObstacle<'a>> {
        nearest_obstacle(self.obstacles?, self.mesh, at).filter(|near| near.distance <= reach)
    }

    /// The lid of the solid that a point is in, by the builder's rays. A sky box is no solid, and nor
    /// is a shell with mesh in it.
    pub(super) fn solid_around(&self, ground: &Ground, at: DVec3) -> Option<Surface> {
        // Off the edges of a tidy level, where a ray would count two faces for one.
        let origin = at + DVec3::new(1.372e-3, 2.914e-3, TOUCHING);
        let Enclosure { bounds: shell, lid, .. } =
            enclosures(ground.level, &[in_world(origin)], hits_by_index)[0]?;
        let (size, whole) = (shell.size().xz(), self.mesh.bounds()?.size().xz());
        let has_mesh = size.cmpge(whole).all() && self.mesh.bounds()?.meets(shell)
            || mesh_near(self.mesh, at, ground.rules.radius / 2.0).is_some_and(|(_, on_mesh)| {
                on_mesh.z < f64::from(shell.max.y) - height_slack(self.mesh)
            });
        let lid = Surface { height: shell.max.y.into(), triangle: lid as u32, looks_up: true };
        (!has_mesh).then_some(lid)
    }

    /// `at` is on `triangle`, which looks up.
    pub(super) fn judge(&self, ground: &Ground, at: DVec3, triangle: u32) -> Verdict<'a> {
        let rules = ground.rules;
        let above = ground.column(at.xy()).into_iter().find(|over| over.height > at.z + TOUCHING);
        if let Some(lid) = above.and_then(|_| self.solid_around(ground, at)) {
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
        // A tolerance may be any size, and a search so wide would never end.
        let widest = WIDEST_LOSS * ground.build_rules.margin(0.0);
        let loss = ground.build_rules.outline_loss.min(widest) + SPARE_WIDTH;
        let nearest = ground.nearest_barrier(at, rules.radius + loss);
        let clearance =
            nearest.map_or(rules.radius + loss, |(_, edge)| edge.xy().distance(at.xy()));
        if let Some(near) = self.obstacle_within(at, clearance) {
            return Verdict::Obstacle(near);
        }
        match nearest {
            Some((barrier, edge))
                if barrier.cause == Cause::Drop && clearance <= BRINK * rules.radius =>
            {
                Verdict::Brink(barrier, edge)
            }
            Some((barrier, edge))
                if clearance < rules.radius || mesh_near(self.mesh, at, 2.0 * loss).is_some() =>
            {
                Verdict::Near(barrier, edge)
            }
            _ => Verdict::Clear,
        }
    }
}
