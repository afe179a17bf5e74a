//! Why there is no path.

use std::convert::Infallible;

use navscope::explain::{Answer, Cure, PairReason, Setting};
use navscope::formats::{self, ReadOptions};
use navscope::glam::{Vec3, vec3};
use navscope::{AreaFilter, BuildSettings, Builder, PathResult};

use super::{EAST, WEST, doorway, explainer, measures, yard};
use crate::kit::{Cases, PLACES, Site, Sketch, level_of, product, settings};

pub fn ask(site: &Site, from: Vec3, to: Vec3) -> Answer<PairReason> {
    explainer(site).pair(site.in_world(from), site.in_world(to), &AreaFilter::default())
}

fn cure(site: &Site, answer: &Answer<PairReason>) -> Option<Cure> {
    let rebuild = |settings: &BuildSettings| {
        Ok::<_, Infallible>(navscope::build(&site.level, settings).ok().map(|built| built.mesh))
    };
    explainer(site).cure(answer, &AreaFilter::default(), rebuild).unwrap()
}

/// What a level's one fault should be found to be.
struct Expected {
    reason: PairReason,
    measured: f32,
    /// The fault lies within this far of x = 0.
    reach: f32,
    cure: Option<Setting>,
}

impl Expected {
    /// At every place, and in both directions.
    fn check(&self, cases: &mut Cases, sketch: &Sketch, settings: &BuildSettings, goal: Vec3) {
        for site in sketch.sites(settings) {
            for (from, to) in [(WEST, goal), (goal, WEST)] {
                let answer = ask(&site, from, to);
                let place = answer.position.map(|position| site.in_sketch(position));
                let holds = answer.reason == self.reason
                    && measures(&answer, self.measured)
                    && place.is_some_and(|place| place.x.abs() <= self.reach + 0.35)
                    && !answer.culprits.is_empty()
                    && !answer.message.contains("The same way");
                cases.check(
                    holds,
                    format_args!("{}, {site}: {} at {place:?}", self.measured, answer.message),
                );
            }
            let cure = cure(&site, &ask(&site, WEST, goal));
            let opens = |cure: &Cure| {
                let mesh = navscope::build(&site.level, &cure.settings).unwrap().mesh;
                matches!(
                    mesh.find_path(site.in_world(WEST), site.in_world(goal)),
                    PathResult::Complete(_)
                )
            };
            let changed = cure.as_ref().map(|cure| cure.changes[0].setting);
            let holds = changed == self.cure && cure.as_ref().is_none_or(opens);
            cases.check(holds, format_args!("{}, {site}: cured by {cure:?}", self.measured));
        }
    }
}

fn narrow(measured: f32, reach: f32) -> Expected {
    Expected { reason: PairReason::TooNarrow, measured, reach, cure: Some(Setting::AgentRadius) }
}

pub fn banks(gap: f32, east_height: f32) -> Sketch {
    let west = Sketch::new().floor([-10.0, -gap / 2.0], 0.0, [-6.0, 6.0]);
    west.floor([gap / 2.0, 10.0], east_height, [-6.0, 6.0])
}

#[test]
fn narrow_door_is_measured_between_its_jambs() {
    let mut cases = Cases::default();
    for (thickness, width) in product([0.0, 0.3, 6.0], [0.5, 1.1]) {
        narrow(width, thickness / 2.0).check(
            &mut cases,
            &doorway(thickness, width),
            &settings(|_| ()),
            EAST,
        );
    }
}

#[test]
fn narrow_bridge_is_measured_between_its_edges() {
    let mut cases = Cases::default();
    for (length, width) in product([1.5, 6.0], [0.5, 0.9]) {
        let sketch =
            banks(length, 0.0).floor([-length / 2.0, length / 2.0], 0.0, [2.0, 2.0 + width]);
        narrow(width, length / 2.0).check(&mut cases, &sketch, &settings(|_| ()), EAST);
    }
}

#[test]
fn wider_of_two_shut_doors_is_named_though_the_other_is_nearer() {
    let walls = [[-6.0, -0.3], [0.3, 4.0], [5.0, 6.0]];
    let sketch = walls.into_iter().fold(yard(), |sketch, z| sketch.wall(0.3, [0.0, 4.0], z));
    narrow(1.0, 0.15).check(&mut Cases::default(), &sketch, &settings(|_| ()), EAST);
}

#[test]
fn door_that_fits_is_open_at_any_cell_size() {
    let (mut cases, coarse) = (Cases::default(), settings(|s| s.cell_size = 0.6));
    for site in [0.0, 2.0].into_iter().flat_map(|thickness| doorway(thickness, 1.35).sites(&coarse))
    {
        cases.check(site.joins(WEST, EAST), &site);
    }
}

#[test]
fn step_is_measured_from_tread_to_tread() {
    let mut cases = Cases::default();
    for (climb, height) in [(0.9, 1.0), (0.9, 1.7), (0.2, 0.35)] {
        let cure = Some(Setting::MaxClimb);
        let expected =
            Expected { reason: PairReason::StepTooHigh, measured: height, reach: 0.0, cure };
        for sketch in [yard().block([0.0, 10.0], [0.0, height], [-6.0, 6.0]), banks(0.0, height)] {
            expected.check(
                &mut cases,
                &sketch,
                &settings(|s| s.agent.max_climb = climb),
                EAST.with_y(height),
            );
        }
    }
}

#[test]
fn wall_is_called_a_wall_and_has_no_cure() {
    let mut cases = Cases::default();
    for (half, height) in product([0.2, 1.5], [1.6, 4.0]) {
        let sketch = yard().block([-half, half], [0.0, height], [-6.0, 6.0]);
        let expected =
            Expected { reason: PairReason::Wall, measured: height, reach: half, cure: None };
        expected.check(&mut cases, &sketch, &settings(|_| ()), EAST);
    }
}

#[test]
fn wall_with_a_plinth_is_measured_from_the_ground() {
    let sketch = (yard().block([-0.22, 0.22], [0.0, 0.8], [-6.0, 6.0])).block(
        [-0.2, 0.2],
        [0.0, 1.6],
        [-6.0, 6.0],
    );
    let expected = Expected { reason: PairReason::Wall, measured: 1.6, reach: 0.22, cure: None };
    expected.check(&mut Cases::default(), &sketch, &settings(|_| ()), EAST);
}

#[test]
fn tall_wall_is_measured_whole_though_it_has_a_plinth_or_hangs_over_the_floor() {
    let wall = |bottom| yard().block([-0.2, 0.2], [bottom, 4.0], [-6.0, 6.0]);
    let mut cases = Cases::default();
    for sketch in [wall(0.1), wall(0.0).block([-0.22, 0.22], [0.0, 0.7], [-6.0, 6.0])] {
        let expected =
            Expected { reason: PairReason::Wall, measured: 4.0, reach: 0.22, cure: None };
        expected.check(&mut cases, &sketch, &settings(|_| ()), EAST);
    }
}

#[test]
fn cliff_higher_than_the_agent_has_no_cure() {
    let cliff = yard().block([0.0, 10.0], [0.0, 4.0], [-6.0, 6.0]);
    let expected =
        Expected { reason: PairReason::StepTooHigh, measured: 4.0, reach: 0.0, cure: None };
    expected.check(&mut Cases::default(), &cliff, &settings(|_| ()), EAST.with_y(4.0));
}

#[test]
fn walkable_spot_tells_of_its_island() {
    let site =
        yard().block([2.0, 8.0], [0.0, 3.0], [-3.0, 3.0]).build(PLACES[3], &settings(|_| ()));
    let footing = |point| explainer(&site).spot(site.in_world(point)).footing.unwrap();
    let (floor, roof) = (footing(WEST), footing(vec3(5.0, 4.0, 0.0)));
    assert!(!floor.is_cut_off && floor.moved < 0.01 && floor.island_area > 100.0, "{floor:?}");
    assert!(roof.is_cut_off && (roof.moved - 1.0).abs() < 0.01, "{roof:?}");
    assert!((20.0..23.5).contains(&roof.island_area), "{roof:?}");
    let on_roof = site.mesh.polygon(roof.polygon).unwrap().corners()[0];
    assert!((site.in_sketch(on_roof).y - 3.0).abs() < 0.01);
}

#[test]
fn culprits_are_named_by_object() {
    let obj = "o yard\nv -9 0 -9\nv -9 0 9\nv 9 0 9\nv 9 0 -9\nf 1 2 3 4\n\
               o fence\nv 0 0 -9\nv 0 0 9\nv 0 3 9\nv 0 3 -9\nf 5 6 7 8\n";
    let opened = formats::open_bytes("a.obj".as_ref(), obj.as_bytes(), &ReadOptions::default());
    let site = Site::new(&level_of(opened.unwrap().content), PLACES[0], &settings(|_| ()));
    let answer = ask(&site, WEST, EAST);
    assert!(
        answer.reason == PairReason::Wall && answer.objects.contains(&"fence".into()),
        "{answer:?}"
    );
}

#[test]
fn steep_ramp_is_named_before_the_cliff_beside_it() {
    let mut cases = Cases::default();
    for (degrees, height) in product([48.0_f32, 70.0], [1.5, 5.0]) {
        let run = height / degrees.to_radians().tan();
        let sketch = yard().block([0.0, 10.0], [0.0, height], [-6.0, 6.0]).wedge(
            [-run, 0.0],
            height,
            [1.0, 5.0],
        );
        let cure = Some(Setting::MaxSlope);
        let expected =
            Expected { reason: PairReason::TooSteep, measured: degrees, reach: run, cure };
        expected.check(&mut cases, &sketch, &settings(|_| ()), EAST.with_y(height));
    }
}

#[test]
fn low_lintel_is_measured_from_the_floor() {
    let mut cases = Cases::default();
    for (thickness, headroom) in product([0.0, 0.3, 6.0], [1.1, 1.9]) {
        let sketch = doorway(thickness, 3.0).wall(thickness, [headroom, 4.0], [1.5, 4.5]);
        let (reach, cure) = (thickness / 2.0, Some(Setting::AgentHeight));
        let expected = Expected { reason: PairReason::LowCeiling, measured: headroom, reach, cure };
        expected.check(&mut cases, &sketch, &settings(|_| ()), EAST);
    }
}

#[test]
fn gap_is_measured_from_rim_to_rim() {
    let mut cases = Cases::default();
    let gap = |measured| Expected { reason: PairReason::Gap, measured, reach: 0.0, cure: None };
    for width in [0.45, 2.0, 7.0] {
        gap(width).check(&mut cases, &banks(width, 0.0), &settings(|_| ()), EAST);
    }
    let chasm = (yard().block([-10.0, -1.0], [0.0, 5.0], [-6.0, 6.0]).block(
        [1.0, 10.0],
        [0.0, 5.0],
        [-6.0, 6.0],
    ))
    .transformed(navscope::glam::Affine3A::from_translation(Vec3::NEG_Y * 5.0));
    gap(2.0).check(&mut cases, &chasm, &settings(|_| ()), EAST);
    let corners =
        Sketch::new().floor([-10.0, -1.5], 0.0, [-6.0, 2.0]).floor([1.5, 10.0], 0.0, [6.0, 12.0]);
    gap(5.0).check(&mut cases, &corners, &settings(|_| ()), EAST.with_z(9.0));
    let far =
        Sketch::new().floor([-20.0, -5.0], 0.0, [-6.0, 6.0]).floor([35.0, 45.0], 0.0, [-6.0, 6.0]);
    Expected { reach: 15.0, ..gap(40.0) }.check(
        &mut cases,
        &far,
        &settings(|_| ()),
        Vec3::X * 40.0,
    );
}

#[test]
fn floor_that_is_flipped_is_pointed_out_in_the_gap() {
    let sketch =
        banks(2.0, 0.0).and(Sketch::new().floor([-1.0, 1.0], 0.0, [-6.0, 6.0]).inside_out());
    let answer = ask(&sketch.build(PLACES[3], &settings(|_| ())), WEST, EAST);
    assert!(answer.reason == PairReason::Gap && answer.message.contains("look down"), "{answer:?}");
}

#[test]
fn way_with_two_faults_names_both_and_is_cured_of_both() {
    let sketch = doorway(0.3, 0.7).block([4.0, 10.0], [0.0, 1.1], [-6.0, 6.0]);
    for site in sketch.sites(&settings(|_| ())) {
        let answer = ask(&site, WEST, EAST.with_y(1.1));
        assert!(
            answer.reason == PairReason::TooNarrow && measures(&answer, 0.7),
            "{site}: {answer:?}"
        );
        assert!(answer.message.contains("a step of 1.10 m"), "{site}: {}", answer.message);
        assert_eq!(answer.way().count(), 2, "{site}");
        let changed: Vec<_> =
            cure(&site, &answer).unwrap().changes.iter().map(|c| c.setting).collect();
        assert_eq!(changed, [Setting::AgentRadius, Setting::MaxClimb], "{site}");
    }
}

#[test]
fn sealed_rooms_are_parted_by_their_wall() {
    let room = |x| Sketch::new().block(x, [0.0, 3.0], [-6.0, 6.0]).inside_out();
    for site in room([-10.0, -0.2]).and(room([0.2, 10.0])).sites(&settings(|_| ())) {
        let answer = ask(&site, WEST, EAST);
        assert!(answer.reason == PairReason::Wall && measures(&answer, 3.0), "{site}: {answer:?}");
    }
}

#[test]
fn faults_are_found_far_from_the_origin_and_by_every_builder() {
    let place = PLACES[3].shifted(vec3(20_000.0, 300.0, -9_000.0));
    let answer = ask(&doorway(0.3, 0.9).build(place, &settings(|_| ())), WEST, EAST);
    assert!(answer.reason == PairReason::TooNarrow && measures(&answer, 0.9), "{answer:?}");
    for (builder, place) in product(Builder::ALL.to_vec(), PLACES) {
        let site = banks(1.5, 0.0).build(place, &settings(|s| s.builder = builder));
        let answer = ask(&site, WEST, EAST);
        assert!(
            answer.reason == PairReason::Gap && measures(&answer, 1.5),
            "{builder:?}, {site}: {answer:?}"
        );
    }
}

#[test]
fn open_door_is_connected_and_a_far_end_is_off_the_mesh() {
    for site in doorway(0.3, 2.5).sites(&settings(|_| ())) {
        assert_eq!(ask(&site, WEST, EAST).reason, PairReason::Connected);
        let answer = ask(&site, WEST, Vec3::X * 30.0);
        assert!(
            answer.reason == PairReason::OffMesh && answer.message.contains("goal"),
            "{answer:?}"
        );
        assert_eq!(cure(&site, &answer), None);
    }
}
