//! What an agent fits through: doors, lintels and gaps.

use navscope::glam::{Vec3, vec3};

use crate::kit::{Cases, Sketch, judge, product, settings};

const WEST: Vec3 = vec3(-3.5, 0.0, 0.7);
const EAST: Vec3 = vec3(3.5, 0.0, -0.7);
const RADII: [f32; 8] = [0.0, 0.1, 0.25, 0.31, 0.45, 0.6, 0.61, 1.0];
const CELL_SIZES: [f32; 2] = [0.3, 0.17];
const WALL_THICKNESSES: [f32; 4] = [0.0, 0.05, 0.4, 2.0];

fn hall() -> Sketch {
    Sketch::new().floor([-5.5, 5.5], 0.0, [-3.0, 3.0])
}

fn two_rooms(door_width: f32, wall_thickness: f32) -> Sketch {
    let (half, y) = (door_width / 2.0, [0.0, 3.0]);
    hall().wall(wall_thickness, y, [-3.0, -half]).wall(wall_thickness, y, [half, 3.0])
}

fn each_agent_and_wall() -> impl Iterator<Item = (navscope::BuildSettings, f32)> {
    let agents = product(RADII, CELL_SIZES)
        .map(|(radius, cell)| settings(|s| (s.agent.radius, s.cell_size) = (radius, cell)));
    product(agents, WALL_THICKNESSES)
}

#[test]
fn door_two_centimetres_wider_than_the_agent_is_open() {
    let mut cases = Cases::default();
    for (settings, thickness) in each_agent_and_wall() {
        let width = 2.0 * settings.agent.radius + 0.02;
        for site in two_rooms(width, thickness).sites(&settings) {
            cases.check(site.joins(WEST, EAST), format_args!("wall {thickness}, {site}"));
        }
    }
}

#[test]
fn door_narrower_than_the_agent_is_shut() {
    let mut cases = Cases::default();
    for (settings, thickness) in each_agent_and_wall() {
        let width = (2.0 * settings.agent.radius - 0.005).max(0.0);
        for site in two_rooms(width, thickness).sites(&settings) {
            cases.check(site.parts(WEST, EAST), format_args!("wall {thickness}, {site}"));
        }
    }
}

#[test]
fn radii_within_one_cell_of_each_other_give_different_meshes() {
    let mut cases = Cases::default();
    let sites = |radius| hall().sites(&settings(|s| s.agent.radius = radius));
    // A floor square to the grid may lose a whole row of cells or none.
    for (slim, stout) in
        sites(0.31).zip(sites(0.59)).filter(|(site, _)| site.place.yaw % 45.0 != 0.0)
    {
        cases.check(slim.mesh.walkable_area() > stout.mesh.walkable_area() + 2.0, &slim);
    }
}

#[test]
fn mesh_keeps_the_radius_from_a_ledge_and_gives_up_little_more() {
    let mut cases = Cases::default();
    for (radius, cell) in product(RADII, CELL_SIZES) {
        for site in hall().sites(&settings(|s| (s.agent.radius, s.cell_size) = (radius, cell))) {
            for corner in judge::walls(&site.mesh).concat() {
                let corner = site.in_sketch(corner);
                let kept = (5.5 - corner.x.abs()).min(3.0 - corner.z.abs());
                let allowed = radius - cell..=radius + 3.0 * cell;
                cases.check(allowed.contains(&kept), format_args!("{kept} m kept, {site}"));
            }
        }
    }
}

#[test]
fn lintel_lets_the_agent_pass_only_above_its_head() {
    let mut cases = Cases::default();
    for ((height, spare), thickness) in
        product(product([1.0, 1.75, 2.0], [-0.03, 0.03]), [0.0, 1.5])
    {
        let level = hall().wall(thickness, [height + spare, 4.0], [-3.0, 3.0]);
        for site in level.sites(&settings(|s| s.agent.height = height)) {
            let holds = if spare > 0.0 { site.joins(WEST, EAST) } else { site.parts(WEST, EAST) };
            cases.check(holds, format_args!("height {height}{spare:+}, wall {thickness}, {site}"));
        }
    }
}

#[test]
fn gap_in_the_floor_is_not_crossed() {
    let mut cases = Cases::default();
    for (gap, radius) in product([0.9, 2.0], [0.0, 0.6]) {
        let bank = |x| Sketch::new().floor(x, 0.0, [-3.0, 3.0]);
        let level = bank([-5.5, -gap / 2.0]).and(bank([gap / 2.0, 5.5]));
        for site in level.sites(&settings(|s| s.agent.radius = radius)) {
            cases.check(site.parts(WEST, EAST), format_args!("gap {gap}, {site}"));
        }
    }
}
