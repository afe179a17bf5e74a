//! A point snaps to the ground that it stands over, and on its own side of a wall.

use navscope::formats::navmesh::{decode, encode};
use navscope::glam::{Vec3, vec3};

use crate::kit::{Cases, Site, Sketch, product, settings};

const ACROSS: [f32; 2] = [-3.0, 3.0];

fn hall() -> Sketch {
    Sketch::new().floor([-6.0, 6.0], 0.0, ACROSS)
}

fn snapped(site: &Site, point: Vec3) -> Vec3 {
    site.in_sketch(site.mesh.nearest_point(site.in_world(point)).unwrap().position)
}

#[test]
fn a_point_in_the_air_drops_to_the_floor_and_not_up_to_a_balcony() {
    let mut cases = Cases::default();
    for site in hall().block([0.0, 6.0], [2.1, 2.3], ACROSS).sites(&settings(|_| ())) {
        for (height, floor) in [(1.2, 0.0), (1.75, 0.0), (2.2, 2.3), (3.9, 2.3), (-0.4, 0.0)] {
            let found = snapped(&site, vec3(3.0, height, 0.0));
            cases.check(
                found.distance(vec3(3.0, floor, 0.0)) < 0.02,
                format_args!("{height} to {found}, {site}"),
            );
        }
    }
}

#[test]
fn a_point_in_a_rooms_corner_stays_in_the_room() {
    let mut cases = Cases::default();
    for (thickness, radius) in product([0.04, 0.1], [0.3, 0.6]) {
        let room = hall().wall(thickness, [0.0, 3.0], [-3.0, 1.0]).block(
            [-6.0, 0.0],
            [0.0, 3.0],
            [-1.1, -1.0],
        );
        for (site, gap) in product(
            &Vec::from_iter(
                room.sites(&settings(|s| (s.agent.radius, s.cell_size) = (radius, radius))),
            ),
            [0.01, 0.05, 0.2],
        ) {
            let found = snapped(site, vec3(-thickness / 2.0 - gap, 0.0, gap - 1.0));
            cases.check(found.x < 0.0 && found.z > -1.0, format_args!("{gap} to {found}, {site}"));
        }
    }
}

#[test]
fn a_point_between_two_crates_stays_on_its_side_of_the_wall_in_a_saved_mesh_too() {
    let mut cases = Cases::default();
    let crates = [[0.3, 1.3], [-1.3, -0.3]].into_iter();
    let room = crates.fold(hall().wall(0.1, [0.0, 3.0], ACROSS), |all, z| {
        all.block([-0.85, -0.05], [0.0, 1.5], z)
    });
    for (site, gap) in product(&Vec::from_iter(room.sites(&settings(|_| ()))), [0.01, 0.3]) {
        let point = vec3(-0.05 - gap, 0.0, 0.0);
        let found = snapped(site, point);
        cases.check(found.x < -1.0 && found.y < 0.1, format_args!("{gap} to {found}, {site}"));
        let saved = decode(&encode(&site.mesh)).unwrap().nearest_point(site.in_world(point));
        cases
            .check(site.in_sketch(saved.unwrap().position) == found, format_args!("saved, {site}"));
    }
}
