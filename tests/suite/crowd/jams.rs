//! Everybody arrives, and nobody is squashed or flung on the way.

use navscope::crowd::{AgentState, Avoidance, Order, Steering, StuckCause};
use navscope::glam::{Vec3, vec3};
use navscope::{AreaFilter, formats};

use super::layouts::{Layout, for_radius_half, passage, random_trips};
use super::trial::Trial;
use crate::kit::{Cases, PLACES, Place, Sketch, open_level};
use crate::shared_data::{data, tower_without};

fn all_arrive(layouts: impl IntoIterator<Item = Layout>, seconds: f32) {
    let mut cases = Cases::default();
    for (layout, place) in layouts.into_iter().zip([PLACES[0], PLACES[3], PLACES[8]]) {
        let mut trial = layout.trial(place);
        trial.run_to_rest(seconds);
        cases.check_sound(trial.verdict(), format_args!("yaw {}", place.yaw));
        for position in trial.positions() {
            let nearest = trial.mesh.nearest_point(position).unwrap().position;
            cases.check(
                nearest.distance(position) < 1e-3,
                format_args!("{position} is off the mesh"),
            );
        }
    }
}

#[test]
fn agents_swap_across_a_circle() {
    all_arrive([Layout::circle(100, 25.0), Layout::circle(64, 18.0)], 60.0);
}

#[test]
fn a_crowd_gets_through_one_door() {
    all_arrive([Layout::door(80, 3.0, 1.5), Layout::door(70, 2.7, 1.3)], 75.0);
}

#[test]
fn two_streams_pass_in_a_corridor() {
    all_arrive(
        [(30, 7.0), (28, 6.5), (33, 7.5)].map(|(n, width)| Layout::corridor(n, width, 1.3)),
        60.0,
    );
}

#[test]
fn two_streams_take_turns_at_a_door_or_a_tunnel() {
    let layouts = [(10, 2.0, 0.5), (13, 1.8, 1.0), (8, 1.8, 8.0)];
    all_arrive(layouts.map(|(n, width, length)| Layout::two_way_passage(n, width, length)), 75.0);
}

#[test]
fn symmetry_causes_no_deadlock_with_any_avoidance_or_steering() {
    let mut cases = Cases::default();
    for (&avoidance, &steering) in crate::kit::product(Avoidance::ALL, Steering::ALL) {
        for count in [2, 4, 12] {
            let mut trial = Layout::circle(count, 6.0).trial(PLACES[0]);
            trial.configure_all(|agent| (agent.avoidance, agent.steering) = (avoidance, steering));
            trial.run_to_rest(20.0);
            cases
                .check_sound(trial.verdict(), format_args!("{count}, {avoidance:?}, {steering:?}"));
        }
    }
}

#[test]
fn agents_of_many_sizes_and_speeds_arrive_far_from_the_origin() {
    let mut trial =
        Layout::circle(30, 12.0).trial(Place { yaw: 10.0, offset: vec3(9e3, 0.0, -7e3) });
    let mut random = fastrand::Rng::with_seed(1);
    trial.configure_all(|agent| {
        (agent.radius, agent.speed) = (0.2 + 0.8 * random.f32(), 1.0 + 5.0 * random.f32());
        agent.separation = random.f32();
    });
    trial.run_to_rest(60.0);
    assert_eq!(trial.verdict(), Ok(()));
}

#[test]
fn an_agent_in_a_doorway_steps_aside_and_comes_back() {
    let mut trial = Trial::new(passage(1.8, 1.0).build(PLACES[0], &for_radius_half()).mesh);
    let porter = trial.add(Vec3::ZERO, Order::Stay);
    trial.add(vec3(-6.0, 0.0, 0.0), Order::GoTo(vec3(6.0, 0.0, 0.0)));
    assert!(trial.run_to_rest(20.0) < 15.0);
    assert_eq!(trial.verdict(), Ok(()));
    assert!(trial.position(porter).length() < 0.3);
}

fn blind_alley() -> Sketch {
    Sketch::new().floor([-10.0, 0.0], 0.0, [-5.0, 5.0]).floor([0.0, 12.0], 0.0, [-0.85, 0.85])
}

#[test]
fn agents_in_a_blind_alley_come_out_to_change_their_order() {
    let mut cases = Cases::default();
    for site in blind_alley().sites(&for_radius_half()) {
        let at = |x| site.in_world(vec3(x, 0.0, 0.0));
        let trips = [(8.0, 4.0), (6.0, 7.0), (4.0, 11.0)].map(|(from, to)| (at(from), at(to)));
        let mut trial = Trial::of_trips(site.mesh.clone(), trips);
        // They go back in as they come, so the right order may take many tries.
        trial.run_to_rest(600.0);
        cases.check_sound(trial.verdict(), &site);
    }
}

#[test]
fn agents_that_cannot_pass_say_who_is_in_the_way() {
    let mesh = Sketch::new()
        .floor([0.0, 12.0], 0.0, [-0.8, 0.8])
        .build(PLACES[0], &for_radius_half())
        .mesh;
    let mut trial = Trial::new(mesh);
    let held = trial.add(vec3(6.0, 0.0, 0.0), Order::Stay);
    trial.crowd.drag(&trial.mesh, &AreaFilter::default(), held, vec3(6.0, 0.0, 0.0)).unwrap();
    let walker = trial.add(vec3(1.0, 0.0, 0.0), Order::GoTo(vec3(11.0, 0.0, 0.0)));
    trial.run(10.0);
    assert_eq!(trial.crowd.agent(walker).unwrap().stuck(), Some(StuckCause::Blocked { by: held }));
}

#[test]
fn agents_sent_to_one_point_come_to_rest_around_it() {
    let mut cases = Cases::default();
    for (width, length, count) in
        [(20.0, 0.5, 60), (1.6, 14.0, 24), (3.5, 14.0, 40), (2.0, 0.5, 40)]
    {
        let mut layout = Layout::two_way_passage(count / 2, width, length);
        layout.trips.iter_mut().for_each(|trip| trip.1 = Vec3::ZERO);
        let mut trial = layout.trial(PLACES[0]);
        let seconds = trial.run_to_rest(40.0);
        let settled = trial.positions();
        trial.run(2.0);
        let furthest = settled.iter().map(|position| position.length()).fold(0.0, f32::max);
        cases.check(
            seconds < 30.0
                && trial.positions() == settled
                && furthest < length / 2.0 + 9.0
                && trial.crowd.agents().all(|agent| agent.state() == AgentState::Arrived),
            format_args!("width {width}: at rest in {seconds} s, up to {furthest} m away"),
        );
    }
}

#[test]
fn agents_put_on_one_spot_part_without_being_flung() {
    let mut trial = Layout::circle(0, 5.0).trial(PLACES[0]);
    for _ in 0..20 {
        trial.add(Vec3::ZERO, Order::Stay);
    }
    trial.run(15.0);
    trial.overlap = 0.0;
    trial.tick();
    assert_eq!(trial.verdict(), Ok(()));
}

#[test]
#[ignore = "needs ../shared/data"]
fn random_trips_on_real_levels_arrive() {
    let mut cases = Cases::default();
    let levels = ["dungeon", "nav_test", "office", "bridge"].map(|name| {
        (name, open_level(data(&format!("levels/{name}.obj")), &formats::ReadOptions::default()))
    });
    for (name, level) in levels.into_iter().chain([("tower", tower_without("navmesh"))]) {
        let mesh = navscope::build(&level, &for_radius_half()).unwrap().mesh;
        for seed in 0..4 {
            let (trips, longest) = random_trips(&mesh, 30, seed);
            let mut trial = Trial::of_trips(mesh.clone(), trips);
            trial.run_to_rest(longest / 3.5 + 100.0);
            cases.check_sound(trial.verdict(), format_args!("{name}, seed {seed}"));
        }
    }
}
