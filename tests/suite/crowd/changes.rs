//! A crowd under a changing mesh, a dragging hand, and a rewind.

use navscope::crowd::{AgentState, Order};
use navscope::glam::{Vec3, vec2, vec3};
use navscope::{AreaFilter, AreaId, AreaPrism, Flags};

use super::layouts::{Layout, for_radius_half, passage};
use super::orders::two_rooms;
use crate::kit::PLACES;

#[test]
fn a_snapshot_runs_to_the_same_bits_on_any_number_of_threads() {
    let mut trial = Layout::door(300, 4.0, 1.05).trial(PLACES[3]);
    trial.run(1.0);
    let snapshot = trial.crowd.clone();
    let ends = [1, 3].map(|threads| {
        trial.crowd = snapshot.clone();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| trial.run(3.0));
        trial.positions()
    });
    assert_eq!(ends[0], ends[1]);
    assert!(ends[0].iter().zip(snapshot.agents()).any(|(end, agent)| *end != agent.position()));
}

#[test]
fn many_requests_at_once_keep_to_the_budget() {
    let mut trial = Layout::door(200, 3.0, 1.1).trial(PLACES[0]);
    let mut settings = trial.crowd.settings();
    settings.path_nodes_per_tick = 100;
    trial.crowd.set_settings(settings);
    let tick = |_| trial.crowd.tick(&trial.mesh, &AreaFilter::default()).unwrap();
    let reports: Vec<_> = (0..200).map(tick).collect();
    assert!(reports.iter().all(|report| report.path_nodes <= 100));
    assert!(reports[0].waiting > 150 && reports[199].waiting == 0);
}

#[test]
fn an_agent_goes_round_ground_that_is_shut_before_it() {
    let (mut trial, goal) = (two_rooms(), vec3(-2.0, 0.0, 0.0));
    let agent = trial.add(vec3(-22.0, 0.0, 0.0), Order::GoTo(goal));
    trial.run(0.5);
    let outline = vec![vec2(-14.0, -4.0), vec2(-10.0, -4.0), vec2(-10.0, 4.0), vec2(-14.0, 4.0)];
    let mut shut = AreaPrism::new(outline, -1.0..=1.0, AreaId(1));
    shut.flags = Some(Flags::DISABLED);
    trial.mesh.paint(&shut).unwrap();
    for _ in 0..600 {
        trial.tick();
        let Vec3 { x, z, .. } = trial.position(agent);
        assert!((x + 12.0).abs() > 1.99 || z.abs() > 3.99, "{x}, {z}");
    }
    assert_eq!(trial.verdict(), Ok(()));
}

#[test]
fn agents_carry_on_over_a_new_mesh() {
    let mut trial = Layout::two_way_passage(5, 3.0, 0.5).trial(PLACES[0]);
    trial.run(1.0);
    trial.mesh = passage(5.0, 2.0).build(PLACES[0], &for_radius_half()).mesh;
    trial.crowd.change_mesh(&trial.mesh);
    trial.run_to_rest(30.0);
    assert_eq!(trial.short_of_goal(), 0);
}

#[test]
fn the_others_make_way_for_a_dragged_agent_and_come_back() {
    let mut trial = two_rooms();
    let (home, end) = (vec3(-10.0, 0.0, 0.0), vec3(-5.0, 0.0, 0.0));
    let (dragged, bystander) =
        (trial.add(vec3(-15.0, 0.0, 0.0), Order::Stay), trial.add(home, Order::Stay));
    let mut furthest = 0.0_f32;
    for _ in 0..250 {
        let to = trial.position(dragged).move_towards(end, 0.05);
        trial.crowd.drag(&trial.mesh, &AreaFilter::default(), dragged, to).unwrap();
        trial.tick();
        furthest = furthest.max(trial.position(bystander).distance(home));
    }
    assert_eq!(trial.crowd.agent(dragged).unwrap().state(), AgentState::Held);
    trial.crowd.release(dragged).unwrap();
    trial.run_to_rest(10.0);
    assert!(furthest > 0.8 && trial.overlap < 0.15, "{furthest}, {}", trial.overlap);
    assert!(trial.position(bystander).distance(home) < 0.3 && trial.position(dragged) == end);
}
