//! An opening is open if it is 2 cm wider or higher than the agent, and shut if it is less.

use std::time::Duration;

use navscope::Builder;
use navscope::glam::{Affine3A, Vec3, vec3};
use navscope::obstacles::{Obstacle, ObstacleShape, Obstacles};

use super::{ACROSS, EAST, WEST, hall, is_as_told, poses, with_radius};
use crate::kit::{Cases, Sketch, judge, product, settings};

const RADII: [f32; 3] = [0.2, 0.3, 0.6];
const SPARES: [f32; 2] = [0.02, -0.01];
const HIGH: [f32; 2] = [0.0, 3.0];

fn banks(east: f32) -> Sketch {
    Sketch::new().floor([-6.0, -2.0], 0.0, ACROSS).floor([2.0, 6.0], east, ACROSS)
}

/// Each with the height of its east end.
fn passages(width: f32) -> Vec<(&'static str, Sketch, f32)> {
    let (half, lane) = (width / 2.0, [-width / 2.0, width / 2.0]);
    let door =
        |thickness| hall().wall(thickness, HIGH, [-3.0, -half]).wall(thickness, HIGH, [half, 3.0]);
    let bend = hall().block([-2.0, -half], HIGH, [-2.0 + width, 3.0]).block(
        [-2.0, half],
        HIGH,
        [-3.0, -2.0],
    );
    let bend =
        bend.block([half, 2.0], HIGH, [-3.0, 2.0 - width]).block([-half, 2.0], HIGH, [2.0, 3.0]);
    let stair = (0..10_u8).map(f32::from).fold(banks(2.0), |stair, step| {
        stair.block([0.4 * step - 2.0, 0.4 * step - 1.6], [-1.0, 0.2 * (step + 1.0)], lane)
    });
    let corner = |side: f32| {
        let shift = Affine3A::from_translation(Vec3::Z * side * (half + 2.0 * 2.0_f32.sqrt()));
        let block = Sketch::new().block([-2.0, 2.0], HIGH, [-2.0, 2.0]);
        block.transformed(shift * Affine3A::from_rotation_y(45.0_f32.to_radians()))
    };
    vec![
        ("a door in a sheet", door(0.0), 0.0),
        ("a door", door(0.1), 0.0),
        ("a corridor", door(3.0), 0.0),
        ("a bend", bend, 0.0),
        ("a plank", banks(0.0).floor([-2.0, 2.0], 0.0, lane), 0.0),
        ("a ramp", banks(2.5).ramp([-2.0, 2.0], [0.0, 2.5], lane), 2.5),
        ("a stair", stair, 2.0),
        ("two corners", hall().and(corner(1.0)).and(corner(-1.0)), 0.0),
    ]
}

#[test]
fn every_kind_of_passage_is_open_just_if_the_agent_fits() {
    let mut cases = Cases::default();
    for (radius, spare) in product(RADII, SPARES) {
        for (name, sketch, east) in passages(2.0 * radius + spare) {
            for site in poses(&sketch, &with_radius(radius)) {
                let holds = is_as_told(&site, spare > 0.0, WEST, EAST.with_y(east));
                cases.check(holds, format_args!("{name} {spare:+}, {site}"));
                cases.check_sound(judge::mesh_is_sound(&site.mesh), format_args!("{name}, {site}"));
            }
        }
    }
}

#[test]
fn the_terrain_builders_find_the_same_passages() {
    let mut cases = Cases::default();
    for (builder, spare) in product([Builder::Grid, Builder::Delaunay], SPARES) {
        for (name, sketch, east) in passages(0.8 + spare) {
            for site in poses(&sketch, &settings(|s| (s.builder, s.agent.radius) = (builder, 0.4)))
            {
                let holds = is_as_told(&site, spare > 0.0, WEST, EAST.with_y(east));
                cases.check(holds, format_args!("{builder:?}, {name} {spare:+}, {site}"));
            }
        }
    }
}

#[test]
fn the_gap_between_two_obstacles_is_open_just_if_the_agent_fits() {
    let mut cases = Cases::default();
    for ((radius, spare), is_kept) in product(product(RADII, SPARES), [true, false]) {
        let base = settings(|s| (s.agent.radius, s.keep_heightfields) = (radius, is_kept));
        for mut site in poses(&hall(), &base).take(10) {
            let mut obstacles = Obstacles::default();
            for side in [-1.0, 1.0] {
                let position = site.in_world(Vec3::Z * side * (1.5 + radius + spare / 2.0));
                let shape = ObstacleShape::Cylinder { radius: 1.5, height: 2.0 };
                obstacles.add(Obstacle::new(shape, position)).unwrap();
            }
            obstacles.update(&mut site.mesh, Duration::MAX);
            let holds = is_as_told(&site, spare > 0.0, WEST, EAST);
            cases.check(holds, format_args!("{spare:+}, surface kept: {is_kept}, {site}"));
        }
    }
}

#[test]
fn headroom_is_exact_under_a_sloping_ceiling_and_over_a_ramp() {
    let mut cases = Cases::default();
    for ((height, rise), spare) in product(product([0.5, 2.0], [1.0, 3.6]), [0.02, -0.02]) {
        let (ramp, room) = (banks(rise).ramp([-2.0, 2.0], [0.0, rise], ACROSS), height + spare);
        let sloping =
            Sketch::new().ramp([-1.0, 1.0], [0.25 * rise + room, 0.75 * rise + room], ACROSS);
        let slab = Sketch::new().floor([-1.0, 0.0], 0.5 * rise + room, ACROSS);
        for (name, cover) in [("sloping", sloping.inside_out()), ("flat", slab.inside_out())] {
            let base = settings(|s| (s.agent.radius, s.agent.height) = (0.3, height));
            for site in poses(&ramp.clone().and(cover), &base) {
                let holds = is_as_told(&site, spare > 0.0, WEST, EAST.with_y(rise));
                cases.check(holds, format_args!("{name}, {height}{spare:+}, rise {rise}, {site}"));
            }
        }
    }
}

#[test]
fn an_agent_that_is_lower_than_its_climb_goes_under_a_shelf_and_up_a_step() {
    let mut cases = Cases::default();
    let rat = settings(|s| (s.agent.radius, s.agent.height) = (0.2, 0.4));
    for thickness in [0.0, 0.1] {
        let shelf = hall().floor([2.0, 6.0], 0.5 + thickness, ACROSS);
        let shelf =
            if thickness > 0.0 { hall().block([2.0, 6.0], [0.5, 0.6], ACROSS) } else { shelf };
        poses(&shelf, &rat).for_each(|site| {
            let result = site.path(WEST, EAST);
            let end =
                result.path().and_then(|path| path.corners.last()).map(|&end| site.in_sketch(end));
            cases.check(
                end.is_some_and(|end| end.distance(EAST) < 0.02),
                format_args!("shelf, {site}"),
            );
        });
    }
    for (rise, is_open) in [(0.3, true), (0.7, true), (0.95, false)] {
        for site in poses(&hall().block([0.0, 6.0], [0.0, rise], ACROSS), &rat) {
            let holds = is_as_told(&site, is_open, WEST, EAST.with_y(rise));
            cases.check(holds, format_args!("a step of {rise}, {site}"));
        }
    }
}

#[test]
fn ramps_that_cross_like_scissors_keep_their_width() {
    let mut cases = Cases::default();
    let flight = |base: f32| {
        let up = Sketch::new().ramp([-1.7, 1.7], [base, base + 2.8], [0.05, 1.3]);
        up.ramp([-1.7, 1.7], [base + 2.8, base], [-1.3, -0.05])
    };
    let sketch = flight(0.0).and(flight(2.8)).floor([-6.0, -1.7], 0.0, [0.05, 3.0]);
    for site in poses(&sketch.floor([1.7, 6.0], 2.8, [0.05, 3.0]), &with_radius(0.6)) {
        cases.check(site.joins(WEST.with_z(1.5), vec3(4.0, 2.8, 1.5)), &site);
    }
}

#[test]
fn a_corner_costs_one_vertex_and_the_tolerance_can_ask_for_more() {
    let mut cases = Cases::default();
    let level =
        Sketch::new().floor([-9.0, 9.0], 0.0, [-9.0, 9.0]).block([-1.0, 1.0], HIGH, [-0.5, 0.5]);
    let fine = settings(|s| (s.tile_size, s.outline_tolerance) = (0, Some(0.02)));
    for (lean, round) in level.sites(&settings(|s| s.tile_size = 0)).zip(level.sites(&fine)) {
        let walls = [&lean, &round].map(|site| judge::walls(&site.mesh).len());
        cases.check(walls[0] == 8 && walls[1] >= 16, format_args!("{walls:?} walls, {lean}"));
        cases.check(
            lean.mesh.polygon_count() <= 5,
            format_args!("{} polygons, {lean}", lean.mesh.polygon_count()),
        );
    }
}

#[test]
fn a_window_is_as_high_as_from_its_sill_to_its_lintel() {
    let mut cases = Cases::default();
    for ((thickness, sill), spare) in
        product(product([0.0, 0.05, 0.3, 1.1], [0.1, 0.85]), [0.02, -0.02])
    {
        let pane = |[low, high]: [f32; 2]| match thickness > 0.0 {
            true => Sketch::new().wall(thickness, [low, high], ACROSS),
            false => Sketch::new().face(
                &[(low, -3.0), (high, -3.0), (high, 3.0), (low, 3.0)].map(|(y, z)| vec3(0.0, y, z)),
            ),
        };
        let sketch = hall().and(pane([0.0, sill])).and(pane([sill + 2.0 + spare, 5.0]));
        for site in poses(&sketch, &with_radius(0.6)).take(8) {
            let holds = is_as_told(&site, spare > 0.0, WEST, EAST);
            cases.check(holds, format_args!("{thickness} thick, sill {sill}, {spare:+}, {site}"));
        }
    }
}

#[test]
fn a_ceiling_that_ends_just_before_a_step_is_measured_from_the_step() {
    let mut cases = Cases::default();
    let ceilings =
        [(0.01, 2.05, false), (0.5, 2.05, false), (0.01, 2.83, true), (1.25, 2.05, true)];
    for (before, ceiling, is_open) in ceilings {
        let sketch = hall().block([0.0, 6.0], [0.0, 0.8], ACROSS);
        let sketch = sketch.block([-6.0, -before], [ceiling, 4.0], ACROSS);
        for site in poses(&sketch, &with_radius(0.6)) {
            let holds = is_as_told(&site, is_open, WEST, EAST.with_y(0.8));
            cases.check(holds, format_args!("{ceiling} high, {before} before, {site}"));
        }
    }
}

#[test]
fn a_stair_needs_the_agents_height_over_its_noses() {
    let mut cases = Cases::default();
    for ((riser, going), spare) in product([(0.18, 0.28), (0.24, 0.15)], [0.02, -0.02]) {
        let steps = (0..10_u8).map(f32::from).fold(hall(), |all, step| {
            all.block([step * going, 6.0], [step * riser, (step + 1.0) * riser], ACROSS)
        });
        let soffit = [0.0, 10.0].map(|step| step * riser + 2.0 + spare);
        let sketch =
            steps.and(Sketch::new().ramp([-going, 9.0 * going], soffit, ACROSS).inside_out());
        for site in poses(&sketch, &with_radius(0.3)).take(8) {
            let holds = is_as_told(&site, spare > 0.0, WEST, EAST.with_y(10.0 * riser));
            cases.check(holds, format_args!("{riser} by {going}, {spare:+}, {site}"));
        }
    }
}
