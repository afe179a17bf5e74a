//! How much room there is around a point.

use glam::Vec3;

use super::ground::{Ground, checked_radius, in_plan, surface_point};
use super::{Scratch, Wall};
use crate::nav::geom::plan::lift;
use crate::nav::{Filter, MeshPoint, NavMesh, QueryError};

/// What [`NavMesh::nearest_wall`] found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NearestWall {
    /// In plan, in metres.
    pub distance: f32,
    /// The nearest point of the wall.
    pub point: MeshPoint,
    /// The level unit vector from that point to the centre; for a centre on the wall, the wall's.
    pub normal: Vec3,
    /// The wall.
    pub wall: Wall,
}

impl NavMesh {
    /// The nearest wall on the centre's own storey, or `None` if there is none within `radius`,
    /// which may be infinite.
    pub fn nearest_wall(
        &self,
        centre: MeshPoint,
        radius: f32,
        filter: &(impl Filter + ?Sized),
        scratch: &mut Scratch,
    ) -> Result<Option<NearestWall>, QueryError> {
        let ground = Ground::new(self, centre, filter)?;
        let mut reach = checked_radius(radius)?;
        let mut nearest = None;
        // A way to another storey leads past a wall, so the reach has shrunk before it is taken.
        scratch.spread.run_by_distance(&ground, |polygon| {
            for side in polygon.side_records() {
                let distance = in_plan(side).distance_squared(ground.origin).sqrt();
                let is_nearer = distance < reach || distance == reach && nearest.is_none();
                if is_nearer && ground.beyond(side).is_none() {
                    (reach, nearest) = (distance, Some((polygon, Wall::new(polygon, side))));
                }
            }
            reach
        });
        Ok(nearest.map(|(polygon, wall)| {
            let share = wall.in_plan().nearest_share(ground.origin);
            let point = wall.in_plan().at(share);
            let from_corner =
                (ground.origin - point).try_normalize().filter(|_| share.fract() == 0.0);
            let normal = from_corner.map_or_else(|| wall.normal(), |away| lift(away, 0.0));
            NearestWall {
                distance: reach as f32,
                point: surface_point(polygon, point),
                normal,
                wall,
            }
        }))
    }
}
