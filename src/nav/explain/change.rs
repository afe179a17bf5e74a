//! The ground that one mesh has and another lacks.

use glam::DVec3;
use rayon::prelude::*;

use super::layer::outside;
use super::place::{Region, for_each_polygon_in, height_slack};
use crate::nav::draw::{Meaning, Shapes, Triangle};
use crate::nav::geom::plan::{area_of, in_world, plan_with_height};
use crate::nav::{BuildError, NavMesh, Polygon, Progress};

/// A piece smaller than this, in square metres, is rounding along an edge.
const CRUMB: f64 = 1e-5;

/// How the ground of two meshes differs, however each is cut into polygons.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GroundChange {
    /// What only the later mesh has, in square metres in plan.
    pub gained: f64,
    /// What only the earlier one has.
    pub lost: f64,
    /// Both, as triangles with [`Meaning::Gained`] and [`Meaning::Lost`].
    pub shapes: Shapes,
}

impl GroundChange {
    /// Ground that has risen or sunk by no more than a step is the same ground. It fails only if
    /// `progress` is cancelled.
    pub fn between(
        before: &NavMesh,
        after: &NavMesh,
        progress: &Progress,
    ) -> Result<Self, BuildError> {
        puffin::profile_scope!("compare ground");
        let slack = height_slack(before).max(height_slack(after));
        let mut shapes = Shapes::default();
        let mut only_in = |mesh: &NavMesh, other, meaning| {
            let polygons: Vec<_> = mesh.polygons().collect();
            let parts = polygons
                .into_par_iter()
                .map(|polygon| progress.check().map(|()| uncovered(polygon, other, slack)));
            let rings = parts.collect::<Result<Vec<_>, BuildError>>()?.concat();
            for ring in &rings {
                let fan = ring[1..].windows(2).map(|edge| [ring[0], edge[0], edge[1]]);
                shapes
                    .triangles
                    .extend(fan.map(|c| Triangle { corners: c.map(in_world), meaning }));
            }
            Ok::<_, BuildError>(
                rings.iter().fold(0.0, |sum, ring| sum + area_of(ring, DVec3::truncate)),
            )
        };
        let gained = only_in(after, before, Meaning::Gained)?;
        let lost = only_in(before, after, Meaning::Lost)?;
        Ok(Self { gained, lost, shapes })
    }
}

/// The parts of a polygon's surface that `other` lacks.
fn uncovered(polygon: Polygon<'_>, other: &NavMesh, slack: f64) -> Vec<Vec<DVec3>> {
    let around = |points: &[DVec3]| Region::of(points.iter().copied()).grown(0.0, slack);
    let triangles: Vec<_> =
        polygon.triangles().map(|corners| corners.map(plan_with_height)).collect();
    let mut near = Vec::new();
    for_each_polygon_in(other, around(triangles.as_flattened()), |cover| near.push(cover));
    // Most of a mesh comes through a rebuild as it was.
    if near.iter().any(|it| it.corners() == polygon.corners() && it.detail() == polygon.detail()) {
        return Vec::new();
    }
    let mut bare = Vec::new();
    for triangle in
        triangles.iter().filter(|triangle| area_of(&triangle[..], DVec3::truncate) > CRUMB)
    {
        let mut parts = vec![triangle.to_vec()];
        for_each_polygon_in(other, around(triangle), |cover| {
            let rest = |ring| outside(ring, cover, slack, CRUMB);
            parts = std::mem::take(&mut parts).into_iter().flat_map(rest).collect();
        });
        bare.append(&mut parts);
    }
    bare
}
