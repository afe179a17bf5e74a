//! What must hold of every navmesh and path, checked by plain and slow means.

use std::collections::HashSet;

use navscope::formats::navmesh;
use navscope::glam::{DVec2, Vec3, Vec3Swizzles};
use navscope::{Level, NavMesh, Path, PolyId, Ray};

pub type Verdict = Result<(), String>;

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

/// Twice the area in plan; positive when the corners run counter-clockwise seen from above.
pub fn turn(a: Vec3, b: Vec3, c: Vec3) -> f64 {
    (plan(c) - plan(a)).perp_dot(plan(b) - plan(a))
}

fn plan(point: Vec3) -> DVec2 {
    point.xz().as_dvec2()
}

/// The point of a segment that is nearest to `point`.
pub fn nearest_on_segment([a, b]: [Vec3; 2], point: Vec3) -> Vec3 {
    a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b).max(1e-12)).clamp(0.0, 1.0))
}

fn edges(corners: &[Vec3]) -> impl Iterator<Item = [Vec3; 2]> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

/// The distance from a point to a triangle.
pub fn distance_to_triangle(corners: [Vec3; 3], point: Vec3) -> f32 {
    let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize();
    if edges(&corners).all(|[a, b]| (b - a).cross(point - a).dot(normal) >= 0.0) {
        return (point - corners[0]).dot(normal).abs();
    }
    let distances = edges(&corners).map(|edge| nearest_on_segment(edge, point).distance(point));
    distances.fold(f32::INFINITY, f32::min)
}

fn ray_down_through(point: Vec3, reach: f32) -> Ray {
    Ray { origin: point + Vec3::Y * reach, direction: Vec3::NEG_Y }
}

/// How far the mesh is straight above or below a point, if within `reach`.
pub fn mesh_height_error(mesh: &NavMesh, point: Vec3, reach: f32) -> Option<f32> {
    let hit = mesh.pick(ray_down_through(point, reach), |_| true)?;
    Some((hit.position.y - point.y).abs()).filter(|&error| error <= reach)
}

/// Whether a face of the level lies within `tolerance` straight above or below each point.
pub fn lie_on_level(
    level: &Level,
    points: impl IntoIterator<Item = Vec3>,
    tolerance: f32,
) -> Verdict {
    points.into_iter().try_for_each(|point| {
        let gap = level.raycast(ray_down_through(point, 1.0)).map(|hit| hit.distance - 1.0);
        ensure(gap.is_some_and(|gap| gap.abs() <= tolerance), || {
            format!("{point} is {gap:?} m above the level")
        })
    })
}

/// Points along a line, its own included, at most 20 cm apart.
pub fn samples_along(line: &[Vec3]) -> impl Iterator<Item = Vec3> {
    line.windows(2).flat_map(|leg| {
        let count = (leg[0].distance(leg[1]) / 0.2).ceil().max(1.0) as usize;
        (0..=count).map(move |i| leg[0] + (leg[1] - leg[0]) * (i as f32 / count as f32))
    })
}

pub fn polygons_are_convex(mesh: &NavMesh) -> Verdict {
    mesh.polygons().try_for_each(|polygon| {
        let corners = polygon.corners();
        let all_left = |[a, b]: [Vec3; 2]| corners.iter().all(|&c| turn(a, b, c) >= 0.0);
        ensure(polygon.plan_area() > 0.0 && edges(corners).all(all_left), || {
            format!("{corners:?} is not convex and counter-clockwise")
        })
    })
}

pub fn detail_covers_each_polygon(mesh: &NavMesh) -> Verdict {
    mesh.polygons().try_for_each(|polygon| {
        let covered: f64 = polygon.triangles().map(|[a, b, c]| turn(a, b, c).abs() / 2.0).sum();
        let area = polygon.plan_area();
        // Detail vertices on an edge are rounded to the nearest `f32`.
        let slack: f32 = edges(polygon.corners()).map(|[a, b]| a.distance(b) * rounding(a)).sum();
        ensure((covered - area).abs() <= slack.into(), || {
            format!("the detail of {:?} covers {covered} m² of {area}", polygon.corners())
        })
    })
}

/// A few steps of `f32` at a point, and no less than a millimetre.
fn rounding(point: Vec3) -> f32 {
    (point.abs().max_element() * 4.0 * f32::EPSILON).max(1e-3)
}

pub fn portals_agree(mesh: &NavMesh) -> Verdict {
    mesh.polygons().try_for_each(|polygon| {
        polygon.sides().try_for_each(|side| {
            let Some(neighbour) = side.neighbour else { return Ok(()) };
            let leads_back = mesh.polygon(neighbour).unwrap().sides().any(|back| {
                (back.neighbour, back.start, back.end) == (Some(polygon.id()), side.end, side.start)
            });
            ensure(leads_back && side.start.xz() != side.end.xz(), || {
                format!("the portal from {} to {} has no twin, or no width", side.start, side.end)
            })
        })
    })
}

/// The three judges above, and that the mesh passes the checks of loading a file.
pub fn mesh_is_sound(mesh: &NavMesh) -> Verdict {
    polygons_are_convex(mesh)?;
    detail_covers_each_polygon(mesh)?;
    portals_agree(mesh)?;
    navmesh::decode(&navmesh::encode(mesh)).map(drop).map_err(|error| error.to_string())
}

/// The polygons that portals lead to from `start`, however indirectly.
pub fn flood(mesh: &NavMesh, start: PolyId) -> HashSet<PolyId> {
    let (mut reached, mut waiting) = (HashSet::from([start]), vec![start]);
    while let Some(id) = waiting.pop() {
        let polygon = mesh.polygon(id).unwrap();
        waiting.extend(polygon.sides().filter_map(|s| s.neighbour).filter(|&n| reached.insert(n)));
    }
    reached
}

/// Each stretch of a polygon's edge that has nothing beyond it.
pub fn walls(mesh: &NavMesh) -> Vec<[Vec3; 2]> {
    let mut walls = Vec::new();
    for polygon in mesh.polygons() {
        walls.extend(polygon.sides().filter(|s| s.neighbour.is_none()).map(|s| [s.start, s.end]));
    }
    walls
}

/// Whether the corridor is a chain of neighbours, and both the straight line and the line along
/// the surface keep inside it in plan.
pub fn path_stays_on_mesh(mesh: &NavMesh, path: &Path) -> Verdict {
    let corridor: Vec<_> = path.corridor.iter().map(|&id| mesh.polygon(id).unwrap()).collect();
    for pair in corridor.windows(2) {
        ensure(pair[0].sides().any(|side| side.neighbour == Some(pair[1].id())), || {
            format!("the corridor jumps after {:?}", pair[0].corners())
        })?;
    }
    let surface = path.follow_surface(mesh).unwrap().points;
    samples_along(&path.corners).chain(samples_along(&surface)).try_for_each(|point| {
        let is_inside = |[a, b]: [Vec3; 2]| {
            turn(a, b, point) >= -f64::from(rounding(point)) * plan(a).distance(plan(b))
        };
        ensure(corridor.iter().any(|polygon| edges(polygon.corners()).all(is_inside)), || {
            format!("the path leaves its corridor at {point}")
        })
    })
}

/// Whether lines along the path, one just above what the agent steps over and one at three
/// quarters of its height, meet no face of the level.
pub fn path_is_clear_of_level(level: &Level, mesh: &NavMesh, path: &Path) -> Verdict {
    let points = path.follow_surface(mesh).unwrap().points;
    let lifts = [mesh.agent().max_climb + 0.25, mesh.agent().height * 0.75];
    super::product(points.windows(2), lifts).try_for_each(|(leg, lift)| {
        let ray = Ray { origin: leg[0] + Vec3::Y * lift, direction: leg[1] - leg[0] };
        match level.raycast(ray).filter(|hit| hit.distance <= 1.0) {
            Some(hit) => Err(format!("{lift} m above the path is a face, at {}", hit.position)),
            None => Ok(()),
        }
    })
}
