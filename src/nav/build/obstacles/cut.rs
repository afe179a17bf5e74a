//! Cuts obstacles out of a tile's polygons. It needs no heightfield, so it serves any mesh.

use super::Footprint;
use crate::nav::mesh::TileShape;
use crate::nav::{Agent, NavMesh};

/// `None` if the obstacles stand on none of it.
pub(super) fn cut(first: &TileShape, obstacles: &[&Footprint], agent: Agent) -> Option<TileShape> {
    let mut alone = NavMesh::new(agent, vec![first.clone()]);
    let prisms = obstacles.iter().map(|footprint| {
        let heights = footprint.floors_blocked(agent.height);
        (footprint.grown_outline(agent.radius.into()), heights.start..=heights.end)
    });
    alone.cut_away(prisms).then(|| alone.shape_of(0).clone())
}
