//! Ramps, stairs and single steps.

use navscope::glam::{Vec3, vec3};

use crate::kit::{Cases, Sketch, product, settings};

const WIDTH: [f32; 2] = [-2.0, 2.0];
const FOOT: Vec3 = vec3(-2.0, 0.0, 0.0);

/// Adds a floor before a climb that starts at the origin and a landing after it. Also gives a
/// point on the landing.
fn between_landings(climb: Sketch, run: f32, rise: f32) -> (Sketch, Vec3) {
    let level = climb.floor([-4.0, 0.0], 0.0, WIDTH).floor([run, run + 4.0], rise, WIDTH);
    (level, vec3(run + 2.0, rise, 0.0))
}

/// As a sheet and as a solid.
fn ramps(degrees: f32) -> [(Sketch, Vec3); 2] {
    let (rise, run) = (5.0 * degrees.to_radians().sin(), 5.0 * degrees.to_radians().cos());
    let sheet = Sketch::new().ramp([0.0, run], [0.0, rise], WIDTH);
    [sheet, Sketch::new().wedge([0.0, run], rise, WIDTH)].map(|r| between_landings(r, run, rise))
}

#[test]
fn ramp_within_the_slope_limit_is_walkable_however_small_the_climb() {
    let mut cases = Cases::default();
    let slopes = [(4.0, 5.0), (20.0, 45.0), (35.0, 45.0), (44.9, 45.0), (59.0, 60.0)];
    let sizes = product([0.0, 0.01, 0.1, 0.9], [(0.3, 0.2), (0.5, 0.05)]);
    for ((degrees, limit), (climb, cell)) in product(slopes, sizes.collect::<Vec<_>>()) {
        let settings = settings(|s| {
            (s.agent.max_slope, s.agent.max_climb, s.agent.radius) = (limit, climb, 0.4);
            (s.cell_size, s.cell_height) = cell;
        });
        for (level, top) in ramps(degrees) {
            for site in level.sites(&settings) {
                cases.check(site.joins(FOOT, top), format_args!("{degrees}°, {site}"));
            }
        }
    }
}

#[test]
fn ramp_beyond_the_slope_limit_is_not_walkable() {
    let mut cases = Cases::default();
    let slopes = [(21.0, 20.0), (31.0, 30.0), (46.0, 45.0), (60.0, 45.0), (80.0, 45.0)];
    for ((degrees, limit), climb) in product(slopes, [0.0, 0.3, 0.9]) {
        let settings = settings(|s| (s.agent.max_slope, s.agent.max_climb) = (limit, climb));
        for (level, top) in ramps(degrees) {
            for site in level.sites(&settings) {
                cases.check(site.parts(FOOT, top), format_args!("{degrees}°, {site}"));
            }
        }
    }
}

#[test]
fn rolling_ground_is_one_island_with_no_climb_at_all() {
    let mut cases = Cases::default();
    let height = |x: f32, z: f32| 1.2 * (x / 2.0).sin() * (z / 2.5).cos();
    let on_ground = |x, z| vec3(x, height(x, z), z);
    for site in Sketch::new().terrain(8, height).sites(&settings(|s| s.agent.max_climb = 0.0)) {
        let is_whole = site.mesh.island_count() == 1 && site.mesh.walkable_area() > 14.0 * 14.0;
        cases.check(is_whole && site.joins(on_ground(-6.0, -6.0), on_ground(6.0, 5.0)), &site);
    }
}

#[derive(Clone, Copy, Debug)]
enum Stairs {
    /// A box from the ground up for each step.
    Solid,
    /// Slabs laid on each other, each shorter than the one below.
    Stacked,
    /// Treads with no risers and no thickness.
    Bare,
}

const STAIRS: [Stairs; 3] = [Stairs::Solid, Stairs::Stacked, Stairs::Bare];
/// Riser and tread.
const ORDINARY_STEPS: [(f32, f32); 4] = [(0.15, 0.33), (0.18, 0.28), (0.2, 0.25), (0.25, 0.5)];

fn flight(kind: Stairs, steps: u8, (riser, tread): (f32, f32)) -> (Sketch, Vec3) {
    let (run, rise) = (f32::from(steps) * tread, f32::from(steps) * riser);
    let stairs = (0..steps).map(f32::from).fold(Sketch::new(), |stairs, i| {
        let (x, y) = ([i * tread, (i + 1.0) * tread], [i * riser, (i + 1.0) * riser]);
        match kind {
            Stairs::Solid => stairs.block(x, [0.0, y[1]], WIDTH),
            Stairs::Stacked => stairs.block([x[0], run], y, WIDTH),
            Stairs::Bare => stairs.floor(x, y[1], WIDTH),
        }
    });
    between_landings(stairs, run, rise)
}

/// Checks each kind of flight, for an agent that climbs `spare` more than a riser.
fn check_flights(steps: u8, sizes: &[(f32, f32)], spare: f32) {
    let mut cases = Cases::default();
    for ((kind, &size), cell) in product(product(STAIRS, sizes), [(0.3, 0.2), (0.15, 0.1)]) {
        let (level, top) = flight(kind, steps, size);
        let settings = settings(|s| {
            s.agent.max_climb = size.0 + spare;
            (s.cell_size, s.cell_height) = cell;
        });
        for site in level.sites(&settings) {
            let holds = if spare > 0.0 { site.joins(FOOT, top) } else { site.parts(FOOT, top) };
            cases.check(holds, format_args!("{kind:?} {size:?}, {site}"));
        }
    }
}

#[test]
fn ordinary_stairs_connect() {
    check_flights(14, &ORDINARY_STEPS, 0.7);
    check_flights(14, &ORDINARY_STEPS, 0.15);
}

#[test]
fn ordinary_stairs_connect_when_the_climb_is_barely_a_riser() {
    check_flights(14, &ORDINARY_STEPS, 0.02);
}

#[test]
fn stairs_with_risers_above_the_limit_do_not_connect() {
    check_flights(14, &ORDINARY_STEPS, -0.02);
}

const SINGLE_STEPS: [(f32, f32); 4] = [(0.05, 1.0), (0.3, 1.0), (0.47, 1.0), (0.9, 1.0)];

#[test]
fn step_just_under_the_limit_connects() {
    check_flights(1, &SINGLE_STEPS, 0.02);
}

#[test]
fn step_just_over_the_limit_does_not_connect() {
    check_flights(1, &SINGLE_STEPS, -0.02);
}
