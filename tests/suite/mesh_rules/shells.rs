//! Blocks that are not quite closed, sky boxes, and levels that are inside out.

use navscope::formats::{self, ReadOptions};
use navscope::glam::{Vec3, vec3};
use navscope::{Level, build};

use super::{poses, with_radius};
use crate::kit::{Cases, PLACES, Site, Sketch, level_of, product, settings};

const YARD: [f32; 2] = [-9.0, 9.0];
const HOUSE: [f32; 2] = [-3.0, 3.0];

fn yard() -> Sketch {
    Sketch::new().floor(YARD, 0.0, YARD)
}

fn house() -> Sketch {
    Sketch::new().block(HOUSE, [0.0, 4.0], HOUSE)
}

fn warnings(level: &Level) -> String {
    let warnings = build(level, &settings(|_| ())).unwrap().report.warnings;
    Vec::from_iter(warnings.iter().map(ToString::to_string)).join("\n")
}

#[test]
fn a_block_with_no_bottom_a_t_junction_or_loose_faces_has_no_mesh_inside() {
    let mut cases = Cases::default();
    let split_top =
        house().open_toward(Vec3::Y).floor([-3.0, 0.5], 4.0, HOUSE).floor([0.5, 3.0], 4.0, HOUSE);
    let (loose, mut random) = (house().unwelded_level(), fastrand::Rng::with_seed(1));
    let loose = (0..loose.triangles().len()).fold(Sketch::new(), |all, triangle| {
        all.face(
            &loose
                .corners(triangle)
                .map(|at| at + vec3(random.f32(), random.f32(), random.f32()) * 0.002),
        )
    });
    for (name, block) in
        [("no bottom", house().open_toward(Vec3::NEG_Y)), ("T", split_top), ("loose", loose)]
    {
        for site in poses(&block.and(yard()), &with_radius(0.5)) {
            let holds = !site.covers(Vec3::ZERO)
                && site.covers(Vec3::Y * 4.0)
                && site.covers(Vec3::X * 6.0);
            cases.check(holds, format_args!("{name}, {site}"));
        }
    }
}

#[test]
fn a_hall_of_one_sided_walls_keeps_its_floor_if_it_has_a_door() {
    let mut cases = Cases::default();
    let front = |z: [f32; 2]| {
        Sketch::new().block(HOUSE, [0.0, 4.0], z).open_toward(Vec3::Z).open_toward(Vec3::NEG_Z)
    };
    let hall = house().open_toward(Vec3::X).and(front([-3.0, 0.5])).and(front([2.0, 3.0]));
    for site in poses(&hall.and(yard()), &with_radius(0.5)) {
        cases.check(site.joins(Vec3::NEG_X, Vec3::X * 6.0), &site);
    }
}

#[test]
fn a_sky_box_leaves_the_level_and_is_named() {
    let mut cases = Cases::default();
    for ((size, has_bottom), place) in product(product([12.0, 300.0], [true, false]), PLACES) {
        let sky = Sketch::new().block([-size, size], [-size, size], [-size, size]);
        let sky = if has_bottom { sky } else { sky.open_toward(Vec3::NEG_Y) };
        let site = Site::new(&yard().and(house()).and(sky).level(), place, &settings(|_| ()));
        let holds = site.joins(Vec3::X * 6.0, Vec3::X * -6.0) && !site.covers(Vec3::ZERO);
        cases.check(holds && site.mesh.island_count() == 2, format_args!("{size}, {site}"));
        cases.check(warnings(&site.level).contains("sky box"), format_args!("no warning, {site}"));
    }
    let obj = "o yard\nv -9 0 -9\nv -9 0 9\nv 9 0 9\nv 9 0 -9\nf 1 2 3 4\no heavens\nv 0 40 0\n\
               v -40 -1 -40\nv -40 -1 40\nv 40 -1 40\nv 40 -1 -40\nf 5 6 7\nf 5 7 8\nf 5 8 9\nf 5 9 6\n";
    let opened = formats::open_bytes("a.obj".as_ref(), obj.as_bytes(), &ReadOptions::default());
    assert!(warnings(&level_of(opened.unwrap().content)).contains("\"heavens\""));
}

#[test]
fn solids_that_take_much_ground_are_told_of() {
    let block = |half: f32| yard().block([-half, half], [0.0, 4.0], [-half, half]).level();
    assert!(warnings(&block(8.5)).contains("inside solids"));
    assert_eq!(warnings(&block(3.0)), "");
}

#[test]
fn a_level_that_is_inside_out_is_told_of_and_can_be_flipped() {
    let level = house().block(YARD, [-1.0, 0.0], YARD).inside_out().level();
    assert!(warnings(&level).contains("--flip"));
    let mut obj =
        String::from_iter(level.vertices().iter().map(|v| format!("v {} {} {}\n", v.x, v.y, v.z)));
    obj.extend(
        level.triangles().iter().map(|[a, b, c]| format!("f {} {} {}\n", a + 1, b + 1, c + 1)),
    );
    let mut options = ReadOptions::default();
    options.flip = true;
    let level =
        level_of(formats::open_bytes("a.obj".as_ref(), obj.as_bytes(), &options).unwrap().content);
    assert_eq!(warnings(&level), "");
    assert!(build(&level, &settings(|_| ())).unwrap().mesh.walkable_area() > 240.0);
}

#[test]
fn a_sky_that_faces_inward_is_named_and_a_hall_is_not() {
    let shell = |bottom| Sketch::new().block([-40.0, 40.0], [bottom, 40.0], [-40.0, 40.0]);
    for sky in
        [shell(-40.0), shell(-40.0).open_toward(Vec3::NEG_Y), shell(0.0).open_toward(Vec3::NEG_Y)]
    {
        let warnings = warnings(&yard().and(house()).and(sky.inside_out()).level());
        assert!(warnings.contains("sky box") && !warnings.contains("flip"), "{warnings}");
    }
    assert_eq!(warnings(&house().and(shell(0.0).inside_out()).level()), "");
}

#[test]
fn a_long_block_beside_most_of_the_level_is_no_sky_box_at_any_angle() {
    let crates = product(0..10_u8, 0..3_u8)
        .map(|(x, z)| (1.6 * f32::from(x) - 8.0, 1.6 * f32::from(z) - 3.0));
    let sketch =
        crates.fold(yard(), |all, (x, z)| all.block([x, x + 0.3], [0.0, 1.2], [z, z + 0.3]));
    let sketch = sketch.block([-14.0, 14.0], [0.0, 4.0], [3.0, 8.0]);
    for site in poses(&sketch, &with_radius(0.5)) {
        assert!(!site.covers(Vec3::Z * 5.5) && site.covers(vec3(0.0, 4.0, 5.5)), "{site}");
    }
}
