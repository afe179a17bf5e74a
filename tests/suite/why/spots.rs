//! Why a spot is not walkable.

use std::time::Duration;

use navscope::draw::Meaning;
use navscope::explain::SpotReason;
use navscope::glam::{Vec3, vec3};
use navscope::obstacles::{Obstacle, ObstacleShape, Obstacles};
use navscope::{BuildSettings, Builder, Progress};

use super::{doorway, explainer, measures, yard};
use crate::kit::{Cases, PLACES, Site, Sketch, generated_site, judge, settings};

fn check(
    sketch: &Sketch,
    settings: &BuildSettings,
    at: Vec3,
    reason: SpotReason,
    value: Option<f32>,
) {
    let mut cases = Cases::default();
    for site in sketch.sites(settings) {
        let answer = explainer(&site).spot(site.in_world(at));
        let holds = answer.reason == reason && value.is_none_or(|value| measures(&answer, value));
        cases.check(holds, format_args!("{at}, {site}: {:?}, {}", answer.reason, answer.message));
    }
}

fn check_default(sketch: &Sketch, at: Vec3, reason: SpotReason, value: Option<f32>) {
    check(sketch, &settings(|_| ()), at, reason, value);
}

#[test]
fn open_floor_is_walkable_from_above_and_nothing_lies_beyond_it() {
    check_default(&yard(), Vec3::ZERO, SpotReason::Walkable, None);
    check_default(&yard(), Vec3::Y * 1.5, SpotReason::Walkable, None);
    check_default(&yard(), Vec3::X * 12.0, SpotReason::NoSurface, None);
    check_default(&yard(), Vec3::Y * 9.0, SpotReason::NoSurface, None);
}

#[test]
fn flipped_floor_faces_down() {
    let sketch = yard().and(Sketch::new().floor([10.0, 20.0], 0.0, [-6.0, 6.0]).inside_out());
    check_default(&sketch, Vec3::X * 15.0, SpotReason::FacesDown, None);
    check_default(&sketch, vec3(15.0, 1.0, 0.0), SpotReason::FacesDown, None);
}

#[test]
fn slope_and_wall_are_measured_in_degrees() {
    for degrees in [47.0_f32, 75.0] {
        let rise = 4.0 * degrees.to_radians().tan();
        let sketch = yard().wedge([0.0, 4.0], rise, [-3.0, 3.0]);
        check_default(&sketch, vec3(2.0, rise / 2.0, 0.0), SpotReason::TooSteep, Some(degrees));
    }
    check_default(&doorway(0.4, 2.0), vec3(-0.2, 1.5, 0.0), SpotReason::TooSteep, Some(90.0));
}

#[test]
fn headroom_is_measured_to_a_slab_or_a_sheet() {
    for headroom in [1.4, 1.95] {
        let slab = yard().block([-3.0, 3.0], [headroom, headroom + 0.3], [-3.0, 3.0]);
        let sheet = yard().floor([-3.0, 3.0], headroom, [-3.0, 3.0]);
        for sketch in [slab, sheet] {
            check_default(&sketch, Vec3::ZERO, SpotReason::LowCeiling, Some(headroom));
        }
    }
}

#[test]
fn brink_is_a_ledge_and_the_strip_behind_it_is_within_the_radius() {
    let sketch = yard().block([0.0, 10.0], [0.0, 3.0], [-6.0, 6.0]);
    check_default(&sketch, vec3(0.1, 3.0, 0.0), SpotReason::Ledge, Some(3.0));
    check_default(&sketch, vec3(0.4, 3.0, 0.0), SpotReason::TooNarrow, Some(0.4));
    check_default(&sketch, vec3(-9.9, 0.0, 0.0), SpotReason::Ledge, None);
}

#[test]
fn spot_by_a_wall_is_measured_to_it() {
    check_default(&doorway(0.4, 0.8), vec3(-0.3, 0.0, 0.0), SpotReason::TooNarrow, Some(0.1));
    check_default(&doorway(0.0, 0.8), vec3(0.0, 0.0, 3.0), SpotReason::TooNarrow, Some(0.4));
    let room = Sketch::new().block([-5.0, 5.0], [0.0, 3.0], [-5.0, 5.0]).inside_out();
    check_default(&room, Vec3::X * 4.9, SpotReason::TooNarrow, Some(0.1));
}

#[test]
fn a_huge_outline_tolerance_still_gets_an_answer() {
    let loose = settings(|s| s.outline_tolerance = Some(1e4));
    check(&doorway(0.4, 0.8), &loose, vec3(-0.3, 0.0, 0.0), SpotReason::TooNarrow, Some(0.1));
}

#[test]
fn top_of_a_crate_is_a_small_region() {
    let sketch = yard().block([-2.1, 2.1], [0.0, 2.0], [-2.1, 2.1]);
    let fussy = settings(|s| s.min_island_area = 20.0);
    check(&sketch, &fussy, Vec3::Y * 2.0, SpotReason::SmallRegion, Some(9.0));
    let small = yard().block([-0.95, 0.95], [0.0, 2.0], [-0.95, 0.95]);
    check_default(&small, Vec3::Y * 2.0, SpotReason::SmallRegion, None);
}

#[test]
fn floor_under_a_closed_block_is_inside_a_solid() {
    let sketch = yard().block([-3.0, 3.0], [0.0, 9.0], [-3.0, 3.0]).block(
        [14.0, 20.0],
        [0.0, 20.0],
        [-3.0, 3.0],
    );
    for at in [Vec3::ZERO, Vec3::Y, vec3(17.0, 10.0, 0.0)] {
        check_default(&sketch, at, SpotReason::InsideSolid, None);
    }
}

#[test]
fn a_block_with_no_bottom_is_a_solid_and_a_sky_box_is_not() {
    let block =
        || Sketch::new().block([-3.0, 3.0], [0.0, 4.0], [-3.0, 3.0]).open_toward(Vec3::NEG_Y);
    let sky = Sketch::new().block([-40.0, 40.0], [-40.0, 40.0], [-40.0, 40.0]);
    for sketch in [yard().and(block()), yard().and(block()).and(sky)] {
        check_default(&sketch, Vec3::ZERO, SpotReason::InsideSolid, None);
        check_default(&sketch, Vec3::X * 3.1, SpotReason::TooNarrow, Some(0.1));
    }
}

#[test]
fn ground_under_and_beside_an_obstacle_names_it() {
    for mut site in yard().sites(&settings(|_| ())) {
        let (mut obstacles, barrel) =
            (Obstacles::default(), ObstacleShape::Cylinder { radius: 1.0, height: 2.0 });
        obstacles.add(Obstacle::new(barrel, site.in_world(Vec3::ZERO))).unwrap();
        obstacles.update(&mut site.mesh, Duration::MAX);
        let explainer = explainer(&site).with_obstacles(&obstacles);
        assert_eq!(explainer.spot(site.in_world(Vec3::ZERO)).reason, SpotReason::Obstacle);
        let beside = explainer.spot(site.in_world(Vec3::X * 1.3));
        assert!(beside.reason == SpotReason::Obstacle && measures(&beside, 0.3), "{beside:?}");
    }
}

#[test]
fn terrain_builder_owns_up_to_what_it_cannot_see() {
    let sketch = yard().floor([-3.0, 3.0], 5.0, [-3.0, 3.0]);
    check(
        &sketch,
        &settings(|s| s.builder = Builder::Grid),
        Vec3::ZERO,
        SpotReason::LowCeiling,
        None,
    );
}

#[test]
fn voxels_are_the_floor_and_the_slab_over_it() {
    let site =
        yard().block([-3.0, 3.0], [1.4, 1.7], [-3.0, 3.0]).build(PLACES[4], &settings(|_| ()));
    let voxels = explainer(&site).voxels_at(Vec3::ZERO);
    let found: Vec<_> = voxels.iter().map(|voxel| (voxel.bounds.max.y, voxel.is_floor)).collect();
    assert_eq!(found, [(0.0, true), (1.4, false), (1.7, true)]);
}

/// Asks about seeded points on the faces that look up.
pub fn check_walkable_where_meshed(site: &Site, seed: u64, count: usize, cases: &mut Cases) {
    let (explainer, mut random) = (explainer(site), fastrand::Rng::with_seed(seed));
    let agent = site.settings.agent;
    for _ in 0..count {
        let [a, b, c] = site.level.corners(random.usize(..site.level.triangles().len()));
        let at = a.lerp(b.lerp(c, random.f32()), random.f32().sqrt());
        if (b - a).cross(c - a).normalize_or_zero().y > 0.2 {
            let storey = agent.max_climb.max(0.5).min(agent.height / 2.0);
            let has_mesh = judge::mesh_height_error(&site.mesh, at, storey).is_some();
            let answer = explainer.spot(at);
            let holds = (answer.reason == SpotReason::Walkable) == has_mesh
                && answer.reason != SpotReason::NoSurface;
            cases.check(holds, format_args!("{site}, {at}: {}", answer.message));
        }
    }
}

#[test]
fn spot_is_walkable_exactly_where_there_is_mesh() {
    let mut cases = Cases::default();
    for seed in 0..12 {
        check_walkable_where_meshed(&generated_site(seed), seed, 400, &mut cases);
    }
}

#[test]
fn unwalkable_ground_and_the_mesh_add_up_to_the_floor() {
    let sketch =
        doorway(0.0, 0.8).and(Sketch::new().floor([3.0, 7.0], 1.5, [-2.0, 2.0]).inside_out());
    for site in sketch.sites(&settings(|_| ())) {
        let shapes = explainer(&site).unwalkable_ground(None, &Progress::default()).unwrap();
        let area = |wanted: Option<SpotReason>| {
            let chosen = shapes
                .triangles
                .iter()
                .filter(|t| wanted.is_none_or(|reason| t.meaning == Meaning::Unwalkable(reason)));
            chosen.map(|t| t.corners).map(|[a, b, c]| (b - a).cross(c - a).y / 2.0).sum::<f32>()
        };
        assert!(
            (area(None) + site.mesh.walkable_area() as f32 - 240.0).abs() < 0.05,
            "{site}: {}",
            area(None)
        );
        assert!((area(Some(SpotReason::LowCeiling)) - 16.0).abs() < 1.2, "{site}");
        assert!(
            area(Some(SpotReason::Ledge)) > 8.0 && area(Some(SpotReason::SmallRegion)) == 0.0,
            "{site}"
        );
    }
}
