//! The part of the world that is worth looking at.

use glam::Vec3;
use navscope::{Bounds, Level, NavMesh};

/// A triangle within this many diagonals of the bulk belongs to the level.
const REACH: f32 = 2.0;
/// Points that follow each other mostly lie together, and are passed over this many at a time.
const RUN: usize = 256;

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
        let centre = bounds.centre();
        let boxed = |run| Some((Bounds::of_points(<[Vec3]>::iter(run).copied())?, run));
        let runs = Vec::from_iter(points.chunks(RUN).filter_map(boxed));
        let furthest = |direction: Vec3| {
            let reach = |point: Vec3| (point - centre).dot(direction);
            let limit =
                |run: Bounds| reach(Vec3::select(direction.cmpgt(Vec3::ZERO), run.max, run.min));
            let (_, likeliest) = runs.iter().max_by(|a, b| limit(a.0).total_cmp(&limit(b.0)))?;
            let to_beat = likeliest.iter().copied().map(reach).fold(f32::MIN, f32::max);
            let hopeful = runs.iter().filter(|run| limit(run.0) >= to_beat).flat_map(|run| run.1);
            let reaches = hopeful.map(|&point| (reach(point), point));
            reaches.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, point)| point)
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
    let Some(Bounds { min, max }) = level.bulk() else { return Vec::new() };
    let reach = min.distance(max) * REACH;
    let mut is_used = vec![false; level.vertices().len()];
    level.triangles().iter().flatten().for_each(|&vertex| is_used[vertex as usize] = true);
    let used =
        level.vertices().iter().zip(is_used).filter_map(|(&point, used)| used.then_some(point));
    used.filter(|point| point.distance(point.clamp(min, max)) <= reach).collect()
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
    fn the_outline_of_many_points_reaches_as_far_as_they_do() {
        let spiral =
            |turn: f32| Vec3::new(turn.cos() * turn, (turn * 3.0).sin(), turn.sin() * turn);
        let points = Vec::from_iter((0..5000_u16).map(|step| spiral(f32::from(step) * 0.004)));
        let Extent { bounds, outline } = Extent::of_points(&points);
        for way in box_corners(Bounds::around(Vec3::ZERO, Vec3::ONE)) {
            let reach = |all: &[Vec3]| {
                all.iter().map(|&point| (point - bounds.centre()).dot(way)).reduce(f32::max)
            };
            assert_eq!(reach(&outline), reach(&points));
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
