//! The column of voxels at a point.

use glam::{DVec3, Vec3};

use super::Explainer;
use super::ground::SLACK;
use super::place::Region;
use crate::nav::Bounds;
use crate::nav::geom::plan::{in_world, plan_with_height};

/// Faces that touch each other in one cell of the build's lattice.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Voxel {
    /// The cell in plan, and the faces' least and greatest height in it.
    pub bounds: Bounds,
    /// Whether its top is flat enough to stand on.
    pub is_floor: bool,
}

impl Explainer<'_> {
    /// What the level has in the cell that holds a point, from the lowest up.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn voxels_at(&self, point: Vec3) -> Vec<Voxel> {
        let Some(ground) = &self.ground else { return Vec::new() };
        let cell = ground.rules.cell;
        let square = Region::around(
            (plan_with_height(point) / cell).round() * cell,
            cell / 2.0,
            f64::INFINITY,
        );
        let mut spans = Vec::new();
        ground.for_each_in(square, |triangle| {
            let ring = square.clip_in_plan(&ground.corners(triangle));
            let Region { min, max } = Region::of(ring.iter().copied());
            spans.extend((!ring.is_empty()).then_some((
                min.z,
                max.z,
                ground.is_walkable(triangle),
            )));
        });
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        spans.dedup_by(|upper, lower| {
            let touches = upper.0 <= lower.1 + SLACK;
            if touches && upper.1 >= lower.1 - SLACK {
                lower.2 = upper.2 || (lower.2 && upper.1 <= lower.1 + SLACK);
                lower.1 = lower.1.max(upper.1);
            }
            touches
        });
        let voxel = |(bottom, top, is_floor)| {
            let corners: [DVec3; 2] = [square.min.with_z(bottom), square.max.with_z(top)];
            Voxel { bounds: Bounds::enclosing(corners.map(in_world)), is_floor }
        };
        spans.into_iter().map(voxel).collect()
    }
}
