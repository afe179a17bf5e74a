//! A ledge that is too shallow for a foot is no tread, and real stairs still connect.

use std::f32::consts::TAU;

use navscope::glam::{Affine3A, Vec3, vec3};
use navscope::{Builder, formats};

use super::{ACROSS, EAST, WEST, hall, is_as_told, poses, with_radius};
use crate::kit::{Cases, PLACES, Site, Sketch, level_of, product, settings};

/// Steps up from x = 0, as blocks or as bare treads, and the height of the top.
fn flight(count: u8, riser: f32, tread: f32, is_bare: bool) -> (Sketch, f32) {
    let floor = if is_bare { Sketch::new().floor([-6.0, 0.0], 0.0, ACROSS) } else { hall() };
    let steps = (1..=count).fold(floor, |all, step| {
        let (start, top) = (f32::from(step - 1) * tread, f32::from(step) * riser);
        match is_bare {
            true => {
                all.floor([start, if step == count { 6.0 } else { start + tread }], top, ACROSS)
            }
            false => all.block([start, 6.0], [top - riser, top], ACROSS),
        }
    });
    (steps, f32::from(count) * riser)
}

#[test]
fn rises_with_shallow_ledges_between_count_as_one_step_for_every_builder() {
    let mut cases = Cases::default();
    let flights = [
        (2, 0.8, 0.02, false),
        (10, 0.3, 0.01, false),
        (8, 0.25, 0.06, false),
        (3, 0.25, 0.03, true),
        (10, 0.25, 0.14, true),
        (10, 0.2, 0.25, true),
    ];
    for ((count, riser, tread, is_open), &builder) in product(flights, Builder::ALL) {
        let (sketch, top) = flight(count, riser, tread, builder == Builder::AsIs);
        for site in
            poses(&sketch, &settings(|s| (s.builder, s.agent.radius) = (builder, 0.4))).take(10)
        {
            let holds = is_as_told(&site, is_open, WEST, EAST.with_y(top));
            cases.check(holds, format_args!("{builder:?}, {count} of {riser} by {tread}, {site}"));
        }
    }
}

#[test]
fn a_plinth_is_no_way_over_a_garden_wall() {
    let mut cases = Cases::default();
    for (depth, radius) in product([0.005, 0.02, 0.07], [0.3, 0.6]) {
        let wall = hall().wall(0.3, [0.0, 1.6], ACROSS).wall(0.3 + 2.0 * depth, [0.0, 0.8], ACROSS);
        for site in poses(&wall, &settings(|s| s.agent.radius = radius)) {
            cases.check(site.parts(WEST, EAST), format_args!("{depth}, {site}"));
        }
    }
}

#[test]
fn steep_open_stairs_connect_though_their_treads_overlap_or_part() {
    let mut cases = Cases::default();
    for (going, depth) in [(0.15, 0.2), (0.25, 0.22), (0.28, 0.31)] {
        let stair = (0..12_u8).map(f32::from).fold(hall(), |all, step| {
            let top = 0.23 * (step + 1.0);
            all.block(
                [step * going - 2.0, step * going + depth - 2.0],
                [top - 0.04, top],
                [-0.45, 0.45],
            )
        });
        let sketch = stair.floor([12.0 * going - 2.0, 6.0], 2.99, ACROSS);
        let person =
            settings(|s| (s.agent.radius, s.agent.height, s.agent.max_climb) = (0.3, 1.8, 0.3));
        for site in poses(&sketch, &person) {
            cases.check(site.joins(WEST, EAST.with_y(2.99)), format_args!("{going}, {site}"));
        }
    }
}

#[test]
fn a_spiral_stair_connects_just_if_it_is_wide_enough() {
    let mut cases = Cases::default();
    for ((newel, per_turn), spare) in product([(0.1, 14_u8), (0.4, 20)], [0.03, -0.02]) {
        let (angle, riser) = (TAU / f32::from(per_turn), 2.8 / f32::from(per_turn));
        // The treads' outer edges are chords.
        let outer = (newel + 0.6 + spare) / (angle / 2.0).cos();
        let at = |radius: f32, step: f32| vec3(radius, 0.0, 0.0).rotate_y(step * angle);
        let mut sketch = Sketch::new()
            .prism(&Vec::from_iter((0..per_turn).map(|i| at(newel, i.into()))), Vec3::Y * 9.0);
        for step in (0..2 * per_turn).map(f32::from) {
            let tread =
                [at(0.01, step), at(outer, step), at(outer, step + 1.0), at(0.01, step + 1.0)];
            let lift = Affine3A::from_translation(Vec3::Y * (riser * (step + 1.0) - 0.05));
            sketch = sketch.and(Sketch::new().prism(&tread, Vec3::Y * 0.05).transformed(lift));
        }
        let sketch =
            sketch.floor([-3.0, 3.0], 0.0, [0.0, 3.0]).floor([0.0, 3.0], 5.6 + riser, [-3.0, 0.0]);
        let person =
            settings(|s| (s.agent.radius, s.agent.height, s.agent.max_climb) = (0.3, 1.8, 0.3));
        for site in poses(&sketch, &person).take(10) {
            let holds =
                is_as_told(&site, spare > 0.0, vec3(2.0, 0.0, 2.0), vec3(2.0, 5.6 + riser, -2.0));
            cases.check(holds, format_args!("newel {newel}, {spare:+}, {site}"));
        }
    }
}

#[test]
fn flights_that_pass_each_other_at_a_landing_are_both_open() {
    // Three rises lead round each corner where the flights part, one up and one down.
    let (rise, mut sketch) = (0.7, Sketch::new().floor([-6.0, 6.0], 0.0, [-5.0, 0.0]));
    for (x, sign) in [([-6.0, -2.0], 1.0), ([-2.0, 2.0], -1.0), ([2.0, 6.0], 1.0)] {
        let first = if sign > 0.0 { 1 } else { 0 };
        for step in 0..6_u8 {
            let (z, height) = (0.7 * f32::from(step), sign * rise * f32::from(step + first));
            sketch = sketch.floor(x, height, [z, if step < 5 { z + 0.7 } else { 7.0 }]);
        }
    }
    let mut cases = Cases::default();
    for site in poses(&sketch, &with_radius(0.6)) {
        let ends = [vec3(-4.0, 6.0 * rise, 5.5), vec3(0.0, -5.0 * rise, 5.5)];
        cases.check(site.joins(ends[0], ends[1]) && site.mesh.island_count() == 1, &site);
    }
}

#[test]
fn bricks_that_stand_out_of_a_wall_are_no_way_up_whatever_the_crack_width() {
    let mut cases = Cases::default();
    for seed in 0..12 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let terrace = hall().block([0.0, 6.0], [0.0, 1.62], ACROSS);
        let sketch = (0..20_u8).map(f32::from).fold(terrace, |all, brick| {
            let (depth, top) = (0.01 + 0.035 * random.f32(), 0.72 + 0.18 * random.f32());
            all.block([-depth, 0.0], [0.0, top], [0.3 * brick - 3.0, 0.3 * brick - 2.7])
        });
        for site in poses(&sketch, &with_radius(0.6)).take(4) {
            cases.check(site.parts(WEST, EAST.with_y(1.62)), format_args!("seed {seed}, {site}"));
        }
    }
}

#[test]
fn a_stair_of_slats_connects_30_km_out() {
    let mut cases = Cases::default();
    let slats = product([1.0, 2.0, 3.0], [0.0, 0.24]).fold(Sketch::new(), |all, (step, along)| {
        let start = 0.56 * (step - 1.0) + 0.1 + along;
        all.floor([start, start + 0.03], 0.36 * step, [-2.0, 2.0])
    });
    let sketch = slats.floor([-6.0, 0.0], 0.0, ACROSS).floor([1.7, 6.0], 1.44, ACROSS);
    for (place, builder) in product(PLACES, [Builder::Voxel, Builder::Grid, Builder::Delaunay]) {
        let far = place.shifted(vec3(29_500.0, 0.0, -29_500.0));
        let site = sketch.build(far, &settings(|s| s.builder = builder));
        cases.check(site.joins(WEST, EAST.with_y(1.44)), format_args!("{builder:?}, {site}"));
    }
}

/// Mesh can run out onto a cliff where it tapers to a stride, in some poses and not in others.
#[test]
fn rough_hills_have_the_same_ground_in_every_pose() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/meshes/highlands.obj");
    let level = level_of(formats::open(file.as_ref(), &Default::default()).unwrap().content);
    let exact = settings(|s| s.outline_tolerance = Some(0.02));
    let areas = PLACES.map(|place| Site::new(&level, place, &exact).mesh.walkable_area());
    assert!(areas.iter().all(|area| (area - areas[0]).abs() < 16.0), "{areas:?}");
}
