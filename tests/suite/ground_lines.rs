//! Straight lines laid on the ground.

use navscope::glam::{Vec3, Vec3Swizzles, vec3};
use navscope::{BuildSettings, NavMesh, draw};

use crate::kit::judge::{mesh_height_error, samples_along};
use crate::kit::{PLACES, Sketch};

fn mesh_of(sketch: Sketch) -> NavMesh {
    sketch.build(PLACES[0], &BuildSettings::default()).mesh
}

#[test]
fn a_long_line_on_a_floor_needs_few_points_and_keeps_to_its_storey() {
    let storey = |y| Sketch::new().floor([0.0, 200.0], y, [0.0, 6.0]);
    let mesh = mesh_of(storey(0.0).and(storey(4.0)));
    for y in [0.0, 4.0] {
        let points = draw::ground_line(&mesh, vec3(2.0, y, 2.0), vec3(198.0, 2.0, 4.0));
        assert_eq!(points.last().unwrap().xz(), vec3(198.0, y, 4.0).xz());
        assert!(points.len() <= 3 && points.iter().all(|at| (at.y - y).abs() < 0.05), "{points:?}");
    }
}

#[test]
fn a_line_follows_hills() {
    let mesh = mesh_of(Sketch::new().terrain(12, |x, z| (x * 0.4).sin() + (z * 0.3).cos()));
    let from = mesh.nearest_point(vec3(-9.0, 0.0, -8.0)).unwrap().position;
    for point in samples_along(&draw::ground_line(&mesh, from, vec3(9.0, 0.0, 7.0))) {
        assert!(mesh_height_error(&mesh, point, 1.0).is_some_and(|off| off < 0.05), "{point}");
    }
}

#[test]
fn a_line_crosses_a_gap_and_takes_to_the_ground_beyond() {
    let near = Sketch::new().floor([0.0, 10.0], 0.0, [0.0, 6.0]);
    let mesh = mesh_of(near.ramp([11.0, 40.0], [0.0, 5.8], [0.0, 6.0]));
    let points = draw::ground_line(&mesh, vec3(2.0, 0.0, 3.0), vec3(36.0, 0.0, 3.0));
    assert!(points.is_sorted_by_key(|at| at.x) && points.len() < 20, "{points:?}");
    assert!(points.last().unwrap().distance(vec3(36.0, 5.0, 3.0)) < 0.1, "{points:?}");
}

#[test]
fn a_line_that_has_no_length_or_no_end_is_its_start() {
    let mesh = mesh_of(Sketch::new().floor([0.0, 10.0], 0.0, [0.0, 6.0]));
    let from = vec3(2.0, 0.0, 3.0);
    for to in [from, Vec3::NAN, Vec3::INFINITY] {
        assert_eq!(draw::ground_line(&mesh, from, to), [from]);
    }
}
