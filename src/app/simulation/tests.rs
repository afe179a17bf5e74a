//! The history, apart from the window.

use glam::Vec3;
use navscope::BuildSettings;
use navscope::crowd::{AgentSettings, Order};
use navscope::formats::ReadOptions;
use navscope::scene::Scene;

use super::history::MINUTE;
use super::*;
use crate::builtin;

const GATE: Vec3 = builtin::LEVELS[0].sample_path[0];

fn citadel(radius: f32) -> Shared<NavMesh> {
    let scene = Scene::from(builtin::LEVELS[0].open(&ReadOptions::default()).unwrap());
    let mut settings = BuildSettings::default();
    settings.agent.radius = radius;
    Shared::new(navscope::build(&scene.pieces[0].level, &settings).unwrap().mesh)
}

/// Agents who wander for ever, in each other's way.
fn wanderers(count: u8, budget: usize) -> Simulation {
    let (mesh, mut simulation) = (citadel(0.5), Simulation::default());
    simulation.set_ground(&mesh, &AreaFilter::default());
    let run = simulation.run.as_mut().unwrap();
    run.history = History::new(&run.state, budget);
    let applied = simulation.apply((0..count).map(|index| Change::Add {
        position: GATE + Vec3::new(f32::from(index % 6), 0.0, -f32::from(index / 6)),
        settings: AgentSettings::for_mesh(&mesh),
        order: Order::Wander { radius: 6.0 },
    }));
    assert_eq!(applied.added.len(), usize::from(count));
    simulation
}

fn bits(simulation: &Simulation) -> Vec<[u32; 3]> {
    simulation.crowd().agents().map(|it| it.position().to_array().map(f32::to_bits)).collect()
}

fn first(simulation: &Simulation) -> AgentId {
    simulation.crowd().agents().next().unwrap().id()
}

/// Runs on, doing `meddle` after each tick. Returns the positions from the playhead on.
fn film(
    simulation: &mut Simulation,
    ticks: usize,
    mut meddle: impl FnMut(&mut Simulation),
) -> Vec<Vec<[u32; 3]>> {
    let mut frames = vec![bits(simulation)];
    for _ in 0..ticks {
        simulation.step();
        meddle(simulation);
        frames.push(bits(simulation));
    }
    frames
}

fn drag_in_a_circle(simulation: &mut Simulation) {
    let (sin, cos) = (simulation.playhead() as f32 / 20.0).sin_cos();
    let change = Change::Drag(first(simulation), GATE + Vec3::new(cos, 0.0, sin) * 2.0);
    assert!(simulation.apply([change]).errors.is_empty());
}

fn assert_seeks_match(simulation: &mut Simulation, frames: &[Vec<[u32; 3]>], seeks: usize) {
    let (mut random, span) = (fastrand::Rng::with_seed(4), simulation.history().unwrap().span());
    for tick in (0..seeks).map(|_| random.usize(span.clone())).chain([*span.start(), *span.end()]) {
        simulation.go_to(tick);
        assert_eq!((simulation.playhead(), &bits(simulation)), (tick, &frames[tick]));
    }
}

#[test]
fn rewinding_and_running_again_gives_the_same_bits_through_a_drag_a_rebuild_and_a_filter() {
    let (mut simulation, rebuilt) = (wanderers(18, history::BUDGET), citadel(0.4));
    let mut dear = AreaFilter::default();
    dear.set_cost(navscope::AreaId::GROUND, 3.0).unwrap();
    let frames = film(&mut simulation, 400, |simulation| match simulation.playhead() {
        40..200 => drag_in_a_circle(simulation),
        200 => _ = simulation.apply([Change::Release(first(simulation))]),
        240 => simulation.set_ground(&rebuilt, &AreaFilter::default()),
        277 => simulation.set_ground(&rebuilt, &dear),
        330 => _ = simulation.apply([Change::Remove(first(simulation))]),
        _ => {}
    });
    assert!(frames.array_windows().skip(10).all(|[before, after]| before != after));
    assert_seeks_match(&mut simulation, &frames, 40);
    simulation.go_to(0);
    assert!(simulation.is_on_earlier_ground());
    assert!(film(&mut simulation, 400, |_| {}) == frames);
    assert!(!simulation.is_on_earlier_ground());
}

#[test]
fn a_future_that_was_cut_off_by_an_idle_change_comes_out_the_same() {
    let mut simulation = wanderers(18, history::BUDGET);
    let frames = film(&mut simulation, 300, |_| {});
    simulation.go_to(101);
    simulation.apply([Change::Settings(simulation.crowd().settings())]);
    assert_eq!(simulation.history().unwrap().end(), 101);
    assert!(film(&mut simulation, 199, |_| {}) == frames[101..]);
}

#[test]
fn a_change_in_the_past_ends_a_drag_and_takes_the_present_mesh_but_a_failed_one_does_nothing() {
    let mut simulation = wanderers(3, history::BUDGET);
    film(&mut simulation, 60, drag_in_a_circle);
    simulation.set_ground(&citadel(0.4), &AreaFilter::default());
    simulation.go_to(30);
    let settings = simulation.crowd().agents().next().unwrap().settings();
    let add = |position| [Change::Add { position, settings, order: Order::Stay }];
    let is_held = |it: &Simulation| it.crowd().agents().any(|it| it.state() == AgentState::Held);

    assert_eq!(simulation.apply(add(Vec3::splat(900.0))).errors.len(), 1);
    assert!(simulation.history().unwrap().end() == 60 && is_held(&simulation));
    assert_eq!(simulation.apply(add(GATE)).added.len(), 1);
    assert!(simulation.history().unwrap().end() == 30 && !is_held(&simulation));
    assert_eq!(simulation.mesh().unwrap().agent().radius, 0.4);
}

#[test]
fn a_small_budget_thins_the_snapshots_and_keeps_the_whole_minute() {
    const BUDGET: usize = 2 << 20;
    let mut simulation = wanderers(24, BUDGET);
    let frames = film(&mut simulation, MINUTE + 900, |simulation| {
        assert!(simulation.history().unwrap().bytes() <= BUDGET);
    });
    let history = simulation.history().unwrap();
    assert_eq!(history.span(), 900..=MINUTE + 900);
    assert!((8..200).contains(&history.snapshot_count()), "{}", history.snapshot_count());
    assert_seeks_match(&mut simulation, &frames, 10);
}

#[test]
fn a_log_too_long_for_the_budget_loses_its_oldest_ticks_and_still_replays() {
    const BUDGET: usize = 100_000;
    let mut simulation = wanderers(4, BUDGET);
    let frames = film(&mut simulation, 900, drag_in_a_circle);
    let history = simulation.history().unwrap();
    assert!(history.bytes() <= BUDGET && (1..880).contains(history.span().start()));
    assert_seeks_match(&mut simulation, &frames, 10);

    for _ in 0..5000 {
        drag_in_a_circle(&mut simulation);
        assert!(simulation.history().unwrap().bytes() <= BUDGET, "a drag while paused");
    }
    let mut frames = vec![Vec::new(); 900];
    frames.extend(film(&mut simulation, 40, |_| {}));
    assert_seeks_match(&mut simulation, &frames, 10);
}

#[test]
fn meshes_that_only_the_history_needs_are_let_go_when_it_is_full() {
    let (mut simulation, mesh) = (wanderers(2, 1 << 20), citadel(0.5));
    let mut handles = Vec::new();
    film(&mut simulation, 60, |simulation| {
        let copy = Shared::new(NavMesh::clone(&mesh));
        handles.push(copy.downgrade());
        simulation.set_ground(&copy, &AreaFilter::default());
    });
    let kept = handles.iter().filter(|handle| handle.strong_count() > 0).count();
    assert!((1..20).contains(&kept), "{kept}");
}

#[test]
fn ticks_follow_the_frames_and_time_slows_when_they_cannot() {
    let mut simulation = wanderers(2, history::BUDGET);
    (0..144).for_each(|_| simulation.pass_time(1.0 / 144.0, Duration::MAX));
    assert!((59..=60).contains(&simulation.playhead()));
    assert_eq!(simulation.clock.lagging_speed(), None);

    let before = simulation.playhead();
    simulation.pass_time(30.0, Duration::MAX);
    assert!(simulation.playhead() - before <= 16, "a stall is not made up for");
    let before = simulation.playhead();
    (0..50).for_each(|_| simulation.pass_time(0.1, Duration::ZERO));
    assert_eq!(simulation.playhead() - before, 50);
    assert!((simulation.clock.lagging_speed().unwrap() - 1.0 / 6.0).abs() < 0.03);
}
