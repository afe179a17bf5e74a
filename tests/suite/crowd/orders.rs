//! What agents do when they are told.

use navscope::crowd::{AgentSettings, AgentState, CrowdError, Order, StuckCause};
use navscope::glam::{Vec3, vec3};
use navscope::{AreaFilter, OffMeshLink};

use super::layouts::{for_radius_half, passage};
use super::trial::Trial;
use crate::kit::{PLACES, Sketch};

pub fn two_rooms() -> Trial {
    Trial::new(passage(3.0, 0.5).build(PLACES[0], &for_radius_half()).mesh)
}

fn two_islands() -> Trial {
    let sketch =
        Sketch::new().floor([-12.0, -2.0], 0.0, [-5.0, 5.0]).floor([2.0, 12.0], 3.0, [-5.0, 5.0]);
    Trial::new(sketch.build(PLACES[0], &for_radius_half()).mesh)
}

#[test]
fn a_lone_agent_takes_about_as_long_as_its_path_and_stops_on_its_goal() {
    let (mut trial, goal) = (two_rooms(), vec3(8.0, 0.0, 9.0));
    let agent = trial.add(vec3(-8.0, 0.0, 9.0), Order::GoTo(goal));
    let length = trial.mesh.find_path(trial.position(agent), goal).path().unwrap().length_xz();
    assert!(trial.run_to_rest(20.0) < length / 3.5 + 1.0);
    assert!(trial.position(agent).distance(goal) < 0.05);
    assert_eq!(trial.crowd.agent(agent).unwrap().state(), AgentState::Arrived);
}

#[test]
fn followers_keep_up_and_stay_when_their_leader_is_removed() {
    let mut trial = two_rooms();
    let leader = trial.add(vec3(-8.0, 0.0, 9.0), Order::GoTo(vec3(8.0, 0.0, 9.0)));
    let followers =
        [-10.0, -12.0, -14.0].map(|x| trial.add(vec3(x, 0.0, 5.0), Order::Follow(leader)));
    assert!(trial.run_to_rest(30.0) < 20.0);
    assert_eq!(trial.verdict(), Ok(()));
    assert!(followers.iter().all(|&id| trial.position(id).distance(trial.position(leader)) < 4.0));
    trial.crowd.remove(leader).unwrap();
    trial.tick();
    assert!(trial.crowd.agents().all(|agent| *agent.order() == Order::Stay));
}

#[test]
fn a_patrol_goes_round_its_points_in_turn_and_skips_one_that_is_off_the_mesh() {
    let points =
        [vec3(-5.0, 0.0, 5.0), vec3(5.0, 0.0, 5.0), vec3(0.0, 50.0, 0.0), vec3(5.0, 0.0, -5.0)];
    let mut trial = two_rooms();
    let guard = trial.add(vec3(-9.0, 0.0, 0.0), Order::Patrol(points.to_vec()));
    let mut visits = Vec::new();
    for _ in 0..25 * 60 {
        trial.tick();
        visits.extend(points.iter().position(|point| point.distance(trial.position(guard)) < 1.1));
    }
    visits.dedup();
    assert_eq!(visits[..6], [0, 1, 3, 0, 1, 3]);
}

#[test]
fn a_wanderer_keeps_moving_near_its_home() {
    let (mut trial, home) = (two_rooms(), vec3(-12.0, 0.0, 0.0));
    let agent = trial.add(home, Order::Wander { radius: 6.0 });
    let mut walked = 0.0;
    for _ in 0..20 * 60 {
        let before = trial.position(agent);
        trial.tick();
        walked += before.distance(trial.position(agent));
        assert!(trial.position(agent).distance(home) < 6.5);
    }
    assert!(walked > 30.0, "{walked}");
}

#[test]
fn wanderers_that_each_measure_the_whole_mesh_set_out_in_turn() {
    let mut trial = two_rooms();
    let mut settings = trial.crowd.settings();
    settings.path_nodes_per_tick = trial.mesh.polygon_count();
    trial.crowd.set_settings(settings);
    let homes = [-14.0, -12.0, -10.0, -8.0, -6.0].map(|x| vec3(x, 0.0, 0.0));
    let agents = homes.map(|home| trial.add(home, Order::Wander { radius: f32::INFINITY }));
    let goals = |trial: &Trial| agents.map(|agent| trial.crowd.agent(agent).unwrap().goal());
    let first = goals(&trial);
    for tick in 1..=agents.len() {
        trial.tick();
        assert_eq!(goals(&trial).iter().zip(first).filter(|&(a, b)| *a != b).count(), tick);
    }
}

#[test]
fn a_goal_out_of_reach_is_told_until_a_link_leads_there() {
    let mut trial = two_islands();
    let trips = (0..5).map(|i| vec3(8.0, 3.0, 1.5 * i as f32 - 3.0));
    trips.for_each(|goal| _ = trial.add(vec3(-goal.x, 0.0, goal.z), Order::GoTo(goal)));
    trial.run(4.0);
    assert!(trial.crowd.agents().all(|agent| agent.stuck() == Some(StuckCause::NoPath)));
    trial.mesh.add_link(OffMeshLink::new(vec3(-4.0, 0.0, 0.0), vec3(4.0, 3.0, 0.0), false));
    trial.run(15.0);
    assert_eq!(trial.verdict(), Ok(()));
}

#[test]
fn agents_cross_one_link_both_ways() {
    let mut trial = two_islands();
    trial.mesh.add_link(OffMeshLink::new(vec3(-3.0, 0.0, 0.0), vec3(3.0, 3.0, 0.0), true));
    for z in [-3.0, -1.0, 1.0, 3.0] {
        let (low, high) = (vec3(-9.0, 0.0, z), vec3(9.0, 3.0, z));
        trial.add(low, Order::GoTo(high));
        trial.add(high, Order::GoTo(low));
    }
    trial.run_to_rest(40.0);
    assert_eq!(trial.short_of_goal(), 0);
    assert!(trial.speed < 2.0);
}

#[test]
fn agents_on_different_storeys_ignore_each_other() {
    let storey = |y| Sketch::new().floor([-8.0, 8.0], y, [-3.0, 3.0]);
    let mut trial =
        Trial::new(storey(0.0).and(storey(2.5)).build(PLACES[0], &for_radius_half()).mesh);
    trial.add(vec3(-6.0, 0.0, 0.0), Order::GoTo(vec3(6.0, 0.0, 0.0)));
    trial.add(vec3(6.0, 2.5, 0.0), Order::GoTo(vec3(-6.0, 2.5, 0.0)));
    for _ in 0..300 {
        trial.tick();
        assert!(trial.positions().iter().all(|position| position.z == 0.0));
    }
    assert_eq!(trial.verdict(), Ok(()));
}

#[test]
fn a_target_that_is_moved_costs_no_search() {
    let (mut trial, filter) = (two_rooms(), AreaFilter::default());
    let agent = trial.add(vec3(-8.0, 0.0, 9.0), Order::GoTo(vec3(-4.0, 0.0, 0.0)));
    trial.run(0.5);
    for to in [vec3(4.0, 0.0, 0.0), vec3(4.0, 0.0, 9.0)] {
        trial.crowd.move_target(&trial.mesh, &filter, agent, to).unwrap();
    }
    for _ in 0..600 {
        assert_eq!(trial.crowd.tick(&trial.mesh, &filter).unwrap().path_nodes, 0);
    }
    assert!(trial.position(agent).distance(vec3(4.0, 0.0, 9.0)) < 0.05);
}

#[test]
fn bad_requests_are_refused_with_the_cause() {
    let mut trial = two_rooms();
    let agent = trial.add(Vec3::ZERO, Order::Stay);
    let mut settings = AgentSettings::for_mesh(&trial.mesh);
    let far = trial.crowd.add(&trial.mesh, Vec3::splat(99.0), settings);
    assert!(matches!(far, Err(CrowdError::OffMesh { .. })));
    settings.speed = f32::NAN;
    assert!(trial.crowd.configure(agent, settings).unwrap_err().to_string().contains("speed"));
    let orders = [
        Order::GoTo(Vec3::NAN),
        Order::Follow(agent),
        Order::Patrol(Vec::new()),
        Order::Wander { radius: 0.0 },
    ];
    for order in orders {
        assert!(matches!(trial.crowd.order(agent, order), Err(CrowdError::BadArgument { .. })));
    }
    trial.crowd.remove(agent).unwrap();
    assert_eq!(trial.crowd.order(agent, Order::Stay), Err(CrowdError::NoSuchAgent(agent)));
}
