//! The part of the world that is worth looking at.

use glam::Vec3;
use navscope::{Bounds, Level, NavMesh};

/// The share of the level, at each end of each axis, that may be stray.
const STRAY_SHARE: f64 = 0.08;
/// A triangle within this many diagonals of the bulk belongs to the level.
const REACH: f32 = 2.0;

/// Where a level or navmesh is, leaving out stray triangles.
#[derive(Clone)]
pub struct Extent {
    pub bounds: Bounds,
    /// Its outermost points, which frame it more closely than the corners of the box do.
    pub outline: Vec<Vec3>,
}

impl Extent {
    pub fn of_level(level: &Level) -> Self {
        Self::of_points(&without_strays(level))
    }

    pub fn of_mesh(mesh: &NavMesh) -> Self {
        let corners = mesh.polygons().flat_map(|polygon| polygon.corners().to_vec());
        Self::of_points(&corners.collect::<Vec<_>>())
    }

    fn of_points(points: &[Vec3]) -> Self {
        let bounds = Bounds::of_points(points.iter().copied());
        let bounds = bounds.unwrap_or(Bounds::around(Vec3::ZERO, Vec3::ONE));
        let furthest = |direction: Vec3| {
            let reach = |point: &Vec3| (*point - bounds.centre()).dot(direction);
            points.iter().copied().max_by(|a, b| reach(a).total_cmp(&reach(b)))
        };
        // Toward each corner, edge and face of a cube, and as many again of a tall box.
        let around =
            (0..27).map(|i| Vec3::from_array([1, 3, 9].map(|step| (i / step % 3 - 1) as f32)));
        let directions =
            around.flat_map(|direction| [direction, direction.with_y(direction.y * 4.0)]);
        Self { bounds, outline: directions.filter_map(furthest).collect() }
    }
}

/// Bits 0, 1 and 2 of the index choose the greater x, y and z.
pub fn box_corners(bounds: Bounds) -> [Vec3; 8] {
    std::array::from_fn(|i| {
        Vec3::select(glam::BVec3::new(i & 1 > 0, i & 2 > 0, i & 4 > 0), bounds.max, bounds.min)
    })
}

/// The vertices that triangles use, but for a few that lie far from the rest.
fn without_strays(level: &Level) -> Vec<Vec3> {
    // Weighing by thickness lets a big ground quad count, but not a spike to one misplaced vertex.
    let mut triangles: Vec<(Bounds, f64)> = (0..level.triangles().len())
        .map(|triangle| level.corners(triangle))
        .filter_map(|corners| Some((Bounds::of_points(corners)?, thickness(corners))))
        .collect();
    let allowance = triangles.iter().map(|(_, weight)| weight).sum::<f64>() * STRAY_SHARE;
    let mut least = |measure: &dyn Fn(&Bounds) -> f32| {
        triangles.sort_unstable_by(|a, b| measure(&a.0).total_cmp(&measure(&b.0)));
        let mut passed = 0.0;
        let first_kept = triangles.iter().find(|(_, weight)| {
            passed += weight;
            passed >= allowance
        });
        first_kept.map_or(0.0, |(bounds, _)| measure(bounds))
    };
    let min = Vec3::from_array([0, 1, 2].map(|axis| least(&|bounds| bounds.min[axis])));
    let max = -Vec3::from_array([0, 1, 2].map(|axis| least(&|bounds| -bounds.max[axis])));
    let reach = min.distance(max) * REACH;
    let mut is_used = vec![false; level.vertices().len()];
    level.triangles().iter().flatten().for_each(|&vertex| is_used[vertex as usize] = true);
    let used =
        level.vertices().iter().zip(is_used).filter_map(|(&point, used)| used.then_some(point));
    used.filter(|point| point.distance(point.clamp(min, max.max(min))) <= reach).collect()
}

/// A triangle's least altitude.
fn thickness(corners: [Vec3; 3]) -> f64 {
    let [a, b, c] = corners.map(|corner| corner.as_dvec3());
    let longest = a.distance(b).max(b.distance(c)).max(c.distance(a));
    (b - a).cross(c - a).length() / longest.max(f64::MIN_POSITIVE)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn floor_and(extra: [Vec3; 3]) -> Bounds {
        let floor = [[0.0, 0.0], [0.0, 20.0], [20.0, 20.0], [20.0, 0.0]];
        let vertices = floor.map(|[x, z]| Vec3::new(x, 0.0, z)).into_iter().chain(extra).collect();
        Extent::of_level(&Level::new(vertices, vec![[0, 1, 2], [0, 2, 3], [4, 5, 6]]).unwrap())
            .bounds
    }

    #[test]
    fn a_stray_triangle_or_vertex_is_left_out() {
        let far = Vec3::new(500.0, -90_000.0, 0.0);
        for stray in [[far, far + Vec3::X, far + Vec3::Z], [Vec3::X, Vec3::Z, far]] {
            assert_eq!(floor_and(stray).size(), Vec3::new(20.0, 0.0, 20.0));
        }
    }

    #[test]
    fn a_small_platform_nearby_is_kept() {
        let near = Vec3::new(35.0, 8.0, 0.0);
        assert_eq!(
            floor_and([near, near + Vec3::X, near + Vec3::Z]).max,
            Vec3::new(36.0, 8.0, 20.0)
        );
    }
}
