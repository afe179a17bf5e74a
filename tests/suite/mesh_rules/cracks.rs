//! Cracks, slats and grates that are narrower than the crack width are plain floor.

use navscope::glam::vec3;

use super::{ACROSS, EAST, WEST, hall, is_as_told, poses};
use crate::kit::{Cases, Sketch, judge, product, settings};

/// From −2 to 2, with gaps between them.
fn strips(width: f32, gap: f32) -> impl Iterator<Item = [f32; 2]> + Clone {
    let count = ((4.0 + gap) / (width + gap)).round() as u8;
    let pitch = (4.0 + gap) / f32::from(count);
    (0..count).map(move |i| [f32::from(i) * pitch - 2.0, f32::from(i + 1) * pitch - gap - 2.0])
}

#[test]
fn a_floor_with_narrow_cracks_is_one_level_polygon() {
    let mut cases = Cases::default();
    for gap in [0.005, 0.02, 0.1, 0.18] {
        let (whole, half) = ([-2.0, 2.0], gap / 2.0);
        let sides = Sketch::new().floor([-2.0, -half], 0.0, whole).floor([half, 2.0], 0.0, whole);
        let slit = sides.clone().floor([-half, half], 0.0, [-2.0, -1.0]).floor(
            [-half, half],
            0.0,
            [1.0, 2.0],
        );
        let tiles = product(strips(0.8, gap), strips(0.8, gap))
            .fold(Sketch::new(), |all, (x, z)| all.floor(x, 0.0, z));
        let slats = |depth: f32| {
            strips(0.05, gap).fold(Sketch::new(), |all, x| all.block(x, [-depth, 0.0], whole))
        };
        let grate = strips(0.03, gap)
            .fold(Sketch::new(), |all, bar| all.floor(bar, 0.0, whole).floor(whole, 0.0, bar));
        // Two cracks end in a third from opposite sides, a little apart.
        let staggered = [(-0.16, [-2.0, -half]), (0.16, [half, 2.0])];
        let staggered = staggered.into_iter().fold(Sketch::new(), |all, (x, z)| {
            all.floor([-2.0, x - half], 0.0, z).floor([x + half, 2.0], 0.0, z)
        });
        let levels = [
            ("staggered joints", staggered),
            ("a crack", sides),
            ("a slit", slit),
            ("tiles", tiles),
            ("slats", slats(0.03)),
            ("slats over ground", slats(0.03).floor(whole, -0.5, whole)),
            ("slats high over ground", slats(1.5).floor(whole, -1.5, whole)),
            ("a grate", grate),
        ];
        for (name, sketch) in levels.into_iter().take(if gap < 0.01 { 7 } else { 8 }) {
            let base =
                settings(|s| (s.agent.radius, s.crack_width, s.tile_size) = (0.3, Some(0.2), 0));
            for site in sketch.sites(&base).step_by(3) {
                let (mesh, level) = (&site.mesh, site.in_world(vec3(0.0, 0.0, 0.0)).y);
                let mut points = mesh.polygons().flat_map(|polygon| polygon.triangles()).flatten();
                let holds = mesh.polygon_count() == 1
                    && (mesh.walkable_area() - 3.4 * 3.4).abs() < 0.1
                    && points.all(|point| (point.y - level).abs() < 0.01);
                let (count, area) = (mesh.polygon_count(), mesh.walkable_area());
                cases.check(holds, format_args!("{name}, {gap}: {count} of {area} m², {site}"));
                cases.check_sound(judge::mesh_is_sound(mesh), name);
            }
        }
    }
}

#[test]
fn uneven_boards_with_butt_joints_between_two_slabs_are_one_floor() {
    let (mut cases, mut random) = (Cases::default(), fastrand::Rng::with_seed(3));
    for ((width, end_gap), unevenness) in product(product([0.1, 0.6], [0.0, 0.02]), [0.0, 0.04]) {
        let (whole, end) = ([-2.0, 2.0], 2.0 - end_gap);
        let mut deck = Sketch::new().floor([-6.0, -2.0], 0.0, whole).floor([2.0, 6.0], 0.0, whole);
        for z in strips(width, 0.015) {
            let (joint, height) = (random.f32() * 3.0 - 1.5, (random.f32() - 0.5) * unevenness);
            deck = deck.floor([-end, joint], height, z).floor([joint + 0.01, end], height, z);
        }
        for site in poses(&deck, &settings(|_| ())) {
            let is_whole = site.joins(WEST, EAST) && site.mesh.walkable_area() > 10.8 * 2.8 - 0.5;
            cases.check(is_whole, format_args!("{width}, {end_gap}, {unevenness}, {site}"));
        }
    }
}

#[test]
fn a_crack_width_that_is_wider_than_the_level_changes_nothing() {
    for site in hall().sites(&settings(|s| s.crack_width = Some(25.0))) {
        assert!(site.joins(WEST, EAST), "{site}");
    }
}

#[test]
fn the_crack_width_is_a_cell_unless_it_is_given() {
    let mut cases = Cases::default();
    let banks =
        |gap: f32| Sketch::new().floor([-6.0, 0.0], 0.0, ACROSS).floor([gap, 6.0], 0.1, ACROSS);
    for (width, spare) in product([0.05, 0.5], [-0.01, 0.01]) {
        for site in poses(&banks(width + spare), &settings(|s| s.crack_width = Some(width))) {
            cases.check(
                is_as_told(&site, spare < 0.0, WEST, EAST.with_y(0.1)),
                format_args!("{width}{spare:+}, {site}"),
            );
        }
        for site in banks(width + spare).sites(&settings(|s| s.cell_size = width)) {
            cases.check(
                is_as_told(&site, spare < 0.0, WEST, EAST.with_y(0.1)),
                format_args!("{spare:+}, {site}"),
            );
        }
    }
}

#[test]
fn a_wall_in_a_crack_is_still_a_wall() {
    let mut cases = Cases::default();
    let banks = Sketch::new().floor([-6.0, -0.08], 0.0, ACROSS).floor([0.08, 6.0], 0.0, ACROSS);
    for (floor, thickness) in product([&banks, &hall()], [0.0, 0.05, 0.16]) {
        for site in poses(&floor.clone().wall(thickness, [0.0, 3.0], ACROSS), &settings(|_| ())) {
            cases.check(site.parts(WEST, EAST), format_args!("{thickness}, {site}"));
        }
    }
}
