//! Where a ray in space meets the mesh.

use crate::nav::geom::Ray;
use crate::nav::geom::plan::plan;
use crate::nav::{MeshPoint, NavMesh};

impl NavMesh {
    /// The nearest point that `accept` takes at which a ray meets the surface, from either side.
    pub fn pick(&self, ray: Ray, accept: impl Fn(&MeshPoint) -> bool) -> Option<MeshPoint> {
        let mut nearest = None;
        self.minimise(
            f32::INFINITY,
            |bounds| ray.enter_bounds(bounds),
            |polygon, mut best| {
                for distance in
                    polygon.triangles().filter_map(|triangle| ray.hit_triangle(triangle))
                {
                    let hit = ray.at(distance);
                    let position = polygon.settle(polygon.nearest_in_plan(plan(hit)), hit.y);
                    let point = MeshPoint { polygon: polygon.id(), position };
                    if distance < best && accept(&point) {
                        (best, nearest) = (distance, Some(point));
                    }
                }
                best
            },
        );
        nearest
    }
}
