//! A straight line laid on the ground.

use glam::{Vec3, Vec3Swizzles};

use crate::nav::query::drape_leg;
use crate::nav::{Filter, MeshPoint, NavMesh, Polygon, RayEnd, Scratch};

/// Off the mesh a line takes its height this often, in metres, unless it is very long.
const STEP: f32 = 0.25;
const MOST_STEPS: f32 = 2000.0;
/// A point this near the mesh in plan is on it, in metres.
const ON_MESH: f32 = 0.01;

struct Everywhere;

impl Filter for Everywhere {
    fn passes(&self, _polygon: Polygon<'_>) -> bool {
        true
    }
}

/// The points of a line that is straight in plan, laid on the storey that it starts on. On the mesh
/// it has one only where the slope changes. Off it, it keeps to the height of the nearest ground.
pub fn ground_line(mesh: &NavMesh, from: Vec3, to: Vec3) -> Vec<Vec3> {
    let (mut points, mut scratch) = (vec![from], Scratch::default());
    let length = from.xz().distance(to.xz());
    let (step, mut gone) = (STEP.max(length / MOST_STEPS), 0.0_f32);
    let (mut here, mut nearest) = (from, mesh.nearest_point(from));
    while gone < length && length.is_finite() {
        let start = nearest.filter(|on| on.position.xz().distance(here.xz()) <= ON_MESH);
        match start.and_then(|start| walk(mesh, start, to, &mut scratch, &mut points)) {
            Some(RayEnd::Reached(_)) => break,
            Some(RayEnd::Hit { point, .. }) => here = point.position,
            None => {}
        }
        gone = gone.max(from.xz().distance(here.xz())) + step;
        let ahead = if gone < length { from.lerp(to, gone / length) } else { to }.with_y(here.y);
        nearest = mesh.nearest_point(ahead);
        here = nearest.map_or(ahead, |on| ahead.with_y(on.position.y));
        points.push(here);
    }
    points.dedup();
    points
}

/// Adds the points of the way straight toward `to`, as far as the first wall.
fn walk(
    mesh: &NavMesh,
    start: MeshPoint,
    to: Vec3,
    scratch: &mut Scratch,
    points: &mut Vec<Vec3>,
) -> Option<RayEnd> {
    let ray = mesh.raycast(start, to, &Everywhere, scratch).ok()?;
    let (RayEnd::Reached(end) | RayEnd::Hit { point: end, .. }) = ray.end;
    let polygons: Vec<_> = ray.polygons.iter().filter_map(|&id| mesh.polygon(id)).collect();
    drape_leg(&polygons, [start.position, end.position], points).ok()?;
    Some(ray.end)
}
