//! What the terrain builders make of slopes, walls, boxes and overhangs.

use navscope::formats::navmesh::encode;
use navscope::glam::{Vec3, Vec3Swizzles, vec3};
use navscope::{BuildError, Builder, Level, Progress, build, build_with_progress};

use super::{BUILDERS, hills, with_radius};
use crate::kit::{Cases, PLACES, Sketch, judge, product, settings};

fn floor() -> Sketch {
    Sketch::new().floor([-10.0, 10.0], 0.0, [-10.0, 10.0])
}

#[test]
fn paths_over_hills_are_straight_in_plan_and_follow_the_ground() {
    let (sketch, mut cases) = (Sketch::new().terrain(24, hills), Cases::default());
    let far = PLACES[3].shifted(vec3(30_000.0, 0.0, -30_000.0));
    for (builder, place) in product(BUILDERS, [PLACES[0], PLACES[3], PLACES[8], far]) {
        let site = sketch.build(place, &with_radius(builder, 0.6));
        let (mesh, case) = (&site.mesh, format!("{builder:?} at {}", place.offset));
        cases.check_sound(judge::mesh_is_sound(mesh), &case);
        let [from, to] = [(-21.0, -17.0), (20.0, 19.0)].map(|(x, z)| vec3(x, hills(x, z), z));
        let result = site.path(from, to);
        let path = result.path().unwrap();
        let detour = path.length_xz() - from.xz().distance(to.xz());
        cases.check(
            detour.abs() < 0.02 && mesh.island_count() == 1,
            format_args!("{case}: {detour}"),
        );
        let level = sketch.level().transformed(place.world_from_sketch()).unwrap();
        let surface = path.follow_surface(mesh).unwrap().points;
        let tolerance = if builder == Builder::Grid { 0.12 } else { 0.02 };
        cases.check_sound(
            judge::lie_on_level(&level, judge::samples_along(&surface), tolerance),
            &case,
        );
    }
}

#[test]
fn open_ground_is_one_polygon_a_tile_unless_cells_are_not_merged() {
    let level = Sketch::new().terrain(12, hills).level();
    for (builder, (tile_size, polygons)) in product(BUILDERS, [(0, 1), (40, 9)]) {
        let mut settings = with_radius(builder, 0.6);
        settings.tile_size = tile_size;
        let mesh = build(&level, &settings).unwrap().mesh;
        assert_eq!((mesh.polygon_count(), mesh.tile_count()), (polygons, polygons), "{builder:?}");
    }
    let mut settings = with_radius(Builder::Grid, 0.0);
    (settings.cell_size, settings.merge_cells) = (0.5, false);
    let mesh = build(&level, &settings).unwrap().mesh;
    assert_eq!((mesh.polygon_count(), mesh.island_count()), (48 * 48, 1));
    judge::mesh_is_sound(&mesh).unwrap();
}

#[test]
fn slopes_steps_and_walls_are_crossed_only_within_the_agents_limits() {
    let across = [-5.0, 5.0];
    let west = || Sketch::new().floor([-8.0, 0.0], 0.0, across);
    let step =
        |rise| west().floor([0.0, 8.0], rise, [-5.0, 1.0]).floor([0.0, 8.0], rise, [1.0, 5.0]);
    let ramp = |y| west().ramp([0.0, 2.0], [0.0, y], across).floor([2.0, 8.0], y, across);
    let wall = |thickness, top| floor().wall(thickness, [0.0, top], [-10.0, 10.0]);
    let levels = [
        ("a ramp of 44°", ramp(1.93), 1.93, true),
        ("a ramp of 46°", ramp(2.07), 2.07, false),
        ("a step", step(0.8), 0.8, true),
        ("a cliff", step(0.95), 0.95, false),
        ("a low sheet", wall(0.0, 0.5), 0.0, true),
        ("a tall sheet", wall(0.0, 2.0), 0.0, false),
        ("a kerb", wall(0.5, 0.5), 0.0, true),
        ("a wall", wall(0.1, 2.0), 0.0, false),
        ("a crack", west().floor([0.1, 8.0], 0.0, across), 0.0, true),
        ("a trench", west().floor([0.4, 8.0], 0.0, across), 0.0, false),
        ("a floor twice over", floor().and(floor()), 0.0, true),
    ];
    let mut cases = Cases::default();
    for (name, sketch, height, is_open) in &levels {
        for ((builder, radius), place) in product(product(BUILDERS, [0.0, 0.6]), PLACES) {
            let site = sketch.build(place, &with_radius(builder, radius));
            let (from, to) = (vec3(-4.0, 0.0, 1.0), vec3(5.0, *height, 1.0));
            let case = format!("{name}, {builder:?}, radius {radius}, yaw {}", place.yaw);
            let holds = if *is_open { site.joins(from, to) } else { site.parts(from, to) };
            cases.check(holds && (!is_open || site.mesh.island_count() == 1), &case);
            cases.check_sound(judge::mesh_is_sound(&site.mesh), &case);
        }
    }
}

#[test]
fn only_the_top_is_seen_and_an_overhang_is_warned_of() {
    let over = |bottom| floor().block([-2.0, 2.0], [bottom, 4.0], [-2.0, 2.0]);
    let sheet = floor().floor([-2.0, 2.0], 4.0, [-2.0, 2.0]);
    for (sketch, warns) in [(over(0.0), false), (over(3.0), true), (sheet, true)] {
        for builder in BUILDERS {
            let built = build(&sketch.level(), &with_radius(builder, 0.6)).unwrap();
            let mut warnings = built.report.warnings.iter();
            assert_eq!(warnings.any(|warning| warning.message.contains("only its top")), warns);
            let covers =
                |x, y| judge::mesh_height_error(&built.mesh, vec3(x, y, 0.1), 0.01).is_some();
            let spots = [covers(0.0, 4.0), covers(0.0, 0.0), covers(2.5, 0.0), covers(3.0, 0.0)];
            assert_eq!(spots, [true, false, false, true], "{builder:?}");
        }
    }
}

#[test]
fn small_islands_go_unless_there_is_nothing_else() {
    let speck = || Sketch::new().floor([20.0, 20.9], 0.0, [0.0, 0.9]);
    for builder in BUILDERS {
        let built = |sketch: Sketch| build(&sketch.level(), &with_radius(builder, 0.0)).unwrap();
        let both = built(floor().and(speck()));
        assert_eq!((both.mesh.island_count(), both.report.warnings.len()), (1, 1));
        assert_eq!(built(speck()).mesh.island_count(), 1);
    }
}

#[test]
fn a_build_that_cannot_succeed_says_why() {
    let square = |from: f32, to: f32| Sketch::new().floor([from, to], 0.0, [from, to]).level();
    for builder in BUILDERS {
        let settings = with_radius(builder, 0.6);
        let error = |level: Level| build(&level, &settings).unwrap_err();
        assert_eq!(error(Level::default()), BuildError::NoFaces);
        assert_eq!(error(floor().inside_out().level()), BuildError::FacesDown);
        assert_eq!(
            error(floor().level().with_impassable([0, 1]).unwrap()),
            BuildError::AllImpassable
        );
        let cliff = Sketch::new().ramp([0.0, 5.0], [0.0, 9.0], [0.0, 5.0]);
        assert!(matches!(error(cliff.level()), BuildError::TooSteep { .. }));
        assert!(matches!(error(square(0.0, 1.0)), BuildError::RadiusTooLarge { .. }));
        assert!(matches!(error(square(0.0, 5e4)), BuildError::LevelTooLarge { .. }));
        assert!(matches!(error(square(1e7, 2e7)), BuildError::TooFarOut { .. }));

        let (mut fine, progress) = (settings, Progress::default());
        fine.tile_size = 1;
        assert!(matches!(build(&square(0.0, 5e3), &fine), Err(BuildError::TooManyPolygons { .. })));
        let giant = build(&floor().level(), &with_radius(builder, 1e30));
        assert!(matches!(giant, Err(BuildError::RadiusTooLarge { .. })));
        progress.cancel();
        let cancelled = build_with_progress(&floor().level(), &settings, &progress);
        assert_eq!(cancelled.unwrap_err(), BuildError::Cancelled);
    }
}

#[test]
fn the_mesh_is_the_same_on_any_number_of_threads() {
    let rugged = Sketch::new().terrain(30, |x, z| 2.0 * hills(x, z));
    let level = rugged.block([0.0, 5.0], [-9.0, 9.0], [0.0, 5.0]).level();
    for builder in BUILDERS {
        let [one, four] = [1, 4].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let (settings, progress) = (with_radius(builder, 0.6), Progress::default());
            let built = pool.install(|| build_with_progress(&level, &settings, &progress)).unwrap();
            assert_eq!(progress.fraction(), 1.0);
            assert!(built.mesh.nearest_point(Vec3::new(2.5, 9.0, 2.5)).is_some());
            encode(&built.mesh)
        });
        assert!(one == four, "{builder:?}");
    }
}

#[test]
fn a_wide_agent_is_refused_unless_it_fits() {
    let hall = Sketch::new().floor([0.0, 20.0], 0.0, [0.0, 20.0]);
    let level = hall.floor([60.0, 200.0], 0.0, [0.0, 15.0]).level();
    for builder in BUILDERS {
        let build = |radius| {
            build(&level, &settings(|it| (it.builder, it.agent.radius) = (builder, radius)))
        };
        assert_eq!(build(9.0).unwrap().mesh.island_count(), 1, "{builder:?}");
        assert!(matches!(build(11.0), Err(BuildError::RadiusTooLarge { .. })));
    }
}
