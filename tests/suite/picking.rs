//! Finding a level's triangles through its index.

use navscope::Bounds;
use navscope::glam::vec3;

use crate::kit::Sketch;

#[test]
fn the_triangles_near_a_place_are_those_whose_boxes_meet_it() {
    let level = Sketch::new().terrain(20, |x, z| (x * 0.4).sin() + (z * 0.3).cos()).level();
    let place = Bounds::around(vec3(3.2, 1.0, -4.7), vec3(2.0, 0.5, 1.0));
    let meets =
        |&triangle: &usize| Bounds::of_points(level.corners(triangle)).unwrap().meets(place);
    let mut near = level.triangles_near(place);
    near.sort_unstable();
    assert!((1..50).contains(&near.len()));
    assert_eq!(near, Vec::from_iter((0..level.triangles().len()).filter(meets)));
}
