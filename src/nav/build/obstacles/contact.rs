//! Telling of an obstacle that is in nobody's way, which is most often a mistake in its position.

use glam::DVec2;

use super::Obstacle;
use crate::nav::geom::plan::{plan, ring_edges};
use crate::nav::{Bounds, NavMesh, Polygon, Warning};

impl Obstacle {
    /// A warning if it is in no agent's way anywhere on `bare`, which has no obstacles on it yet.
    /// `number` names it.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn warning_on(&self, bare: &NavMesh, number: usize) -> Option<Warning> {
        let (footprint, agent) = (self.footprint(), bare.agent());
        let reach = footprint.reach(agent, 0.0);
        let outline = footprint.grown_outline(agent.radius.into());
        let is_under = |polygon: Polygon<'_>| {
            polygon.triangles().any(|corners| {
                let seen = corners.map(plan);
                Bounds::enclosing(corners).meets(reach)
                    && !(is_parted(&outline, &seen) || is_parted(&seen, &outline))
            })
        };
        let mut touches = false;
        bare.for_each_polygon_where(
            |bounds| bounds.meets(reach),
            |it| touches = touches || is_under(it),
        );
        let message = || {
            format!(
                "obstacle {number} touches no walkable ground, so it changes nothing; check its \
                 position, and that it reaches from the floor up"
            )
        };
        (!touches).then(|| Warning::new(message(), Some(self.bounds())))
    }
}

/// Whether a side of `ring` has all of `other` beyond it.
fn is_parted(ring: &[DVec2], other: &[DVec2]) -> bool {
    ring_edges(ring).any(|(a, b)| other.iter().all(|&point| (b - a).perp_dot(point - a) < 0.0))
}
