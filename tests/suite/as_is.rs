//! The as-is builder, on ready-made ground.

use fastrand::Rng;
use navscope::glam::{Vec3, vec3};
use navscope::{BuildError, BuildSettings, Builder, Built, Level};

use crate::kit::{Cases, PLACES, Site, Sketch, judge, product, random_point, settings};

pub fn as_is() -> BuildSettings {
    settings(|settings| settings.builder = Builder::AsIs)
}

fn build(sketch: &Sketch) -> Result<Built, BuildError> {
    navscope::build(&sketch.unwelded_level(), &as_is())
}

fn square(x: f32, y: f32, z: f32) -> Sketch {
    Sketch::new().floor([x, x + 4.0], y, [z, z + 4.0])
}

/// At every angle, near the origin and 30 km out.
fn check_sites(sketch: &Sketch, holds: impl Fn(&Site) -> bool) {
    let mut cases = Cases::default();
    for (place, shift) in product(PLACES, [0.0, 30_000.0]) {
        let place = place.shifted(vec3(shift, 0.0, -shift));
        let site = Site::new(&sketch.unwelded_level(), place, &as_is());
        cases.check_sound(judge::mesh_is_sound(&site.mesh), &site);
        cases.check(holds(&site), &site);
    }
}

fn wall_length(site: &Site) -> f32 {
    judge::walls(&site.mesh).iter().map(|[a, b]| a.distance(*b)).sum()
}

#[test]
fn a_flat_grid_becomes_one_polygon_of_four_corners() {
    let mesh = build(&Sketch::new().terrain(12, |_, _| 1.5)).unwrap().mesh;
    let corners: Vec<_> = mesh.polygons().map(|polygon| polygon.corners().len()).collect();
    assert_eq!((corners, mesh.walkable_area()), (vec![4], 576.0));
}

#[test]
fn a_flat_grid_at_an_angle_merges_too_and_keeps_its_step() {
    let grid = || Sketch::new().terrain(6, |_, _| 0.0);
    check_sites(&grid(), |site| site.mesh.polygon_count() == 1);
    check_sites(&grid().and(square(6.0, 0.5, 0.3)), |site| {
        site.mesh.polygon_count() < 20 && (wall_length(site) - 56.0).abs() < 0.05
    });
}

#[test]
fn uneven_faces_merge_and_keep_their_heights() {
    let level = Sketch::new().terrain(10, |x, z| 2.0 * (x * 0.9).sin() * (z * 0.7).cos()).level();
    let mesh = navscope::build(&level, &as_is()).unwrap().mesh;
    assert!(mesh.polygon_count() <= 10, "{} polygons", mesh.polygon_count());
    assert_eq!(mesh.walkable_area(), 400.0);
    let random = &mut Rng::with_seed(1);
    judge::lie_on_level(&level, (0..500).map(|_| random_point(&mesh, random)), 1e-4).unwrap();
}

#[test]
fn steep_cramped_and_tiny_ground_is_all_kept() {
    let sketch = square(0.0, 0.0, 0.0)
        .and(square(0.0, 0.5, 0.0))
        .ramp([4.0, 5.0], [0.0, 9.0], [0.0, 4.0])
        .floor([9.0, 9.125], 0.0, [0.0, 0.125]);
    let Built { mesh, report, .. } = build(&sketch).unwrap();
    assert_eq!((mesh.walkable_area(), mesh.island_count()), (36.015625, 3));
    assert_eq!(report.warnings, []);
}

#[test]
fn vertices_a_hair_apart_are_welded_but_a_crack_stays() {
    for (gap, islands) in [(0.0004, 1), (-0.0004, 1), (0.02, 2)] {
        let mesh = build(&square(0.0, 0.0, 0.0).and(square(4.0 + gap, gap, gap))).unwrap().mesh;
        assert_eq!(mesh.island_count(), islands, "a gap of {gap}");
    }
}

#[test]
fn t_junctions_leave_no_wall_inside_the_ground() {
    let mut sketch = Sketch::new();
    for (row, brick) in product(0..5_u8, 0..4_u8) {
        let joint = |brick: u8| match brick {
            0 => 0.0,
            4 => 12.0,
            _ => f32::from(brick) * 3.0 + f32::from(row * 7 % 5) * 0.37 - 0.7,
        };
        let z = f32::from(row) * 2.0;
        let x = [joint(brick), joint(brick + 1)];
        sketch = sketch.ramp(x, x.map(|x| x * 0.25), [z, z + 2.0]);
    }
    let outline = 20.0 + 2.0 * 12.0_f32.hypot(3.0);
    check_sites(&sketch, |site| (wall_length(site) - outline).abs() < 0.05);
}

#[test]
fn corners_that_touch_are_no_passage() {
    let sketch = square(0.0, 0.0, 0.0).and(square(4.0, 0.0, 4.0));
    check_sites(&sketch, |site| site.parts(vec3(2.0, 0.0, 2.0), vec3(6.0, 0.0, 6.0)));
}

#[test]
fn storeys_stay_apart_and_a_ramp_joins_them() {
    let storeys = square(0.0, 0.0, 0.0).and(square(0.0, 3.0, 0.0)).and(square(4.0, 0.0, 0.0));
    let (below, above) = (vec3(2.0, 0.0, 2.0), vec3(2.0, 3.0, 2.0));
    check_sites(&storeys, |site| site.parts(below, above));
    let stairs = storeys.floor([8.0, 10.0], 0.0, [0.0, 8.0]).floor([0.0, 2.0], 3.0, [4.0, 8.0]);
    check_sites(&stairs.ramp([2.0, 8.0], [3.0, 0.0], [5.0, 8.0]), |site| site.joins(below, above));
}

fn step(rise: f32) -> Sketch {
    square(-4.0, 0.0, 0.0).and(square(0.0, rise, 1.0)).wall(0.0, [0.0, rise], [1.0, 4.0])
}

#[test]
fn a_step_within_the_climb_is_joined_at_its_own_heights() {
    check_sites(&step(0.8), |site| {
        site.joins(vec3(-2.0, 0.0, 2.0), vec3(2.0, 0.8, 2.0))
            && judge::mesh_height_error(&site.mesh, site.in_world(vec3(-0.1, 0.0, 2.0)), 1e-3)
                .is_some()
    });
    assert_eq!(build(&step(0.8)).unwrap().report.warnings, []);
}

#[test]
fn a_higher_step_parts_the_mesh_with_a_warning() {
    let Built { mesh, report, .. } = build(&step(1.2)).unwrap();
    assert_eq!(mesh.island_count(), 2);
    assert!(report.warnings[0].message.contains("--max-climb"), "{:?}", report.warnings);
}

#[test]
fn the_side_of_a_ramp_is_open_as_far_as_the_climb() {
    let sketch = Sketch::new().floor([0.0, 10.0], 0.0, [0.0, 4.0]);
    check_sites(&sketch.ramp([0.0, 10.0], [0.0, 3.0], [4.0, 8.0]), |site| {
        let portals =
            site.mesh.polygons().flat_map(|p| p.sides()).filter(|s| s.neighbour.is_some());
        let ends = portals.flat_map(|side| [side.start, side.end]).map(|end| site.in_sketch(end));
        let on_seam = ends.filter(|end| (end.z - 4.0).abs() < 0.02 && end.x < 9.9);
        site.mesh.island_count() == 1
            && (on_seam.fold(0.0, |x, end| end.x.max(x)) - 3.0).abs() < 0.02
    });
}

#[test]
fn an_upright_face_on_a_shared_edge_is_a_wall() {
    let sketch =
        square(-4.0, 0.0, 0.0).and(square(0.0, 0.0, 0.0)).wall(0.0, [0.0, 2.0], [0.0, 4.0]);
    check_sites(&sketch, |site| site.mesh.island_count() == 2);
}

#[test]
fn faces_that_cannot_be_kept_are_an_error_or_a_warning() {
    let floor = || square(0.0, 0.0, 0.0);
    assert_eq!(build(&floor().inside_out()).unwrap_err(), BuildError::FacesDown);
    assert_eq!(build(&Sketch::new()).unwrap_err(), BuildError::NoFaces);
    let wall = Sketch::new().wall(0.0, [0.0, 2.0], [0.0, 2.0]);
    assert_eq!(build(&wall).unwrap_err(), BuildError::AllUpright);
    let z_up = Sketch::new().face(&[Vec3::ZERO, Vec3::X, Vec3::Y]);
    assert!(matches!(build(&z_up), Err(BuildError::LooksZUp { .. })));

    let Built { mesh, report, .. } =
        build(&floor().and(floor()).and(floor().inside_out())).unwrap();
    assert_eq!((mesh.walkable_area(), report.warnings.len()), (16.0, 1));
    assert!(report.warnings[0].message.contains("wound downward"));
}

#[test]
fn any_soup_of_triangles_gives_a_sound_mesh() {
    let mut cases = Cases::default();
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let jitter = random.choice([0.0, 3e-4, 3e-3]).unwrap();
        let mut coordinate = |size: f32| f32::from(random.u8(..4)) * size + random.f32() * jitter;
        let vertices = (0..120).map(|_| vec3(coordinate(1.0), coordinate(0.4), coordinate(1.0)));
        let triangles = (0..40).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]).collect();
        let level = Level::new(vertices.collect(), triangles).unwrap();
        let site = Site::new(&level, PLACES[seed as usize % PLACES.len()], &as_is());
        cases.check_sound(judge::mesh_is_sound(&site.mesh), seed);
    }
}
