//! A build as a job: its report, its refusals, its threads and its end.

use std::f32::consts::FRAC_PI_2;

use navscope::formats::navmesh;
use navscope::glam::{Affine3A, Vec3};
use navscope::{BuildError, BuildSettings, Builder, Level, Progress};

use crate::kit::{Cases, PLACES, Sketch, generated_site, product, settings};

fn square(half_size: f32) -> Sketch {
    Sketch::new().floor([-half_size, half_size], 0.0, [-half_size, half_size])
}

fn refusal(level: &Level, settings: &BuildSettings) -> String {
    navscope::build(level, settings).err().map(|error| error.to_string()).unwrap_or_default()
}

/// Checks that squares of several sizes and places, spoilt by `spoil`, are refused with `advice`.
fn check_refusals(spoil: impl Fn(Sketch) -> Sketch, radius: f32, advice: &str) {
    let mut cases = Cases::default();
    for (half_size, place) in product([2.0, 7.0], PLACES) {
        let level = spoil(square(half_size).transformed(place.world_from_sketch())).level();
        let message = refusal(&level, &settings(|s| s.agent.radius = radius));
        cases.check(message.contains(advice), format_args!("yaw {}: {message:?}", place.yaw));
    }
}

#[test]
fn empty_result_blames_faces_wound_downward() {
    check_refusals(Sketch::inside_out, 0.6, "down");
}

#[test]
fn empty_result_blames_a_z_up_level() {
    check_refusals(|level| level.transformed(Affine3A::from_rotation_x(FRAC_PI_2)), 0.6, "--up z");
}

#[test]
fn empty_result_blames_a_radius_that_eats_everything() {
    check_refusals(|level| level, 7.5, "radius");
}

#[test]
fn empty_result_blames_a_low_ceiling() {
    let level = Sketch::new().block([-5.0, 5.0], [0.0, 1.5], [-5.0, 5.0]).inside_out().level();
    let message = refusal(&level, &BuildSettings::default());
    assert!(message.contains("height"), "{message:?}");
}

#[test]
fn level_with_no_triangles_is_refused() {
    let message = refusal(&Level::default(), &BuildSettings::default());
    assert!(message.contains("no triangles") || message.contains("no faces"), "{message:?}");
}

#[test]
fn setting_out_of_range_is_refused_by_name() {
    for (name, settings) in [
        ("cell size", settings(|s| s.cell_size = 0.0)),
        ("cell height", settings(|s| s.cell_height = f32::NAN)),
        ("agent radius", settings(|s| s.agent.radius = -0.1)),
        ("agent height", settings(|s| s.agent.height = f32::INFINITY)),
        ("max climb", settings(|s| s.agent.max_climb = -1.0)),
        ("max slope", settings(|s| s.agent.max_slope = 90.0)),
    ] {
        assert!(refusal(&square(5.0).level(), &settings).contains(name), "{name}");
    }
}

#[test]
fn result_is_the_same_bytes_on_any_number_of_threads() {
    let pools = [1, 2, 7].map(|n| rayon::ThreadPoolBuilder::new().num_threads(n).build().unwrap());
    for site in (0..8).map(generated_site) {
        let expected = navmesh::encode(&site.mesh);
        for pool in &pools {
            let built = pool.install(|| navscope::build(&site.level, &site.settings)).unwrap();
            assert!(navmesh::encode(&built.mesh) == expected, "{site}");
        }
    }
}

#[test]
fn build_reports_its_progress_and_stages() {
    let progress = Progress::default();
    let settings = settings(|s| s.tile_size = 16);
    let built = navscope::build_with_progress(&square(10.0).level(), &settings, &progress).unwrap();
    assert!(progress.tiles_total() >= built.mesh.tile_count());
    assert_eq!(progress.tiles_done(), progress.tiles_total());
    let stages = &built.report.stages;
    assert!(stages.len() >= 6 && stages.iter().all(|stage| !stage.duration.is_zero()));
    assert_eq!(built.report.warnings, []);
}

#[test]
fn build_that_is_cancelled_before_it_starts_does_nothing() {
    let progress = Progress::default();
    progress.cancel();
    let result = navscope::build_with_progress(&square(10.0).level(), &settings(|_| ()), &progress);
    assert_eq!((result.err(), progress.tiles_done()), (Some(BuildError::Cancelled), 0));
}

#[test]
fn build_that_is_cancelled_midway_stops_early() {
    // Tens of thousands of tiles: the build cannot end between the first of them and the cancel.
    let (level, progress) = (square(2000.0).level(), Progress::default());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let build = || navscope::build_with_progress(&level, &settings(|_| ()), &progress);
    let result = std::thread::scope(|scope| {
        let building = scope.spawn(|| pool.install(build));
        while progress.tiles_done() == 0 && !building.is_finished() {
            std::thread::yield_now();
        }
        progress.cancel();
        building.join().unwrap()
    });
    assert_eq!(result.err(), Some(BuildError::Cancelled));
    assert!(progress.tiles_done() < progress.tiles_total());
}

#[test]
fn every_builder_that_filters_tells_a_steep_ramp_and_a_wall_from_a_level_on_its_side() {
    for builder in [Builder::Voxel, Builder::Grid, Builder::Delaunay] {
        let refusal = |about: Vec3, degrees: f32| {
            let turn = Affine3A::from_axis_angle(about, degrees.to_radians());
            let level = Sketch::new().floor([0.0, 9.0], 0.0, [0.0, 9.0]).transformed(turn).level();
            navscope::build(&level, &settings(|it| it.builder = builder)).unwrap_err()
        };
        assert!(matches!(refusal(Vec3::X, 55.0), BuildError::TooSteep { .. }), "{builder:?}");
        assert!(matches!(refusal(Vec3::X, 90.0), BuildError::LooksZUp { .. }), "{builder:?}");
        let wall = Sketch::new().wall(0.0, [0.0, 3.0], [0.0, 9.0]).level();
        let built = navscope::build(&wall, &settings(|it| it.builder = builder));
        assert_eq!(built.unwrap_err(), BuildError::AllUpright, "{builder:?}");
    }
}
