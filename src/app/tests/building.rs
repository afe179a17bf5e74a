//! Settings, builds and layers.

use std::sync::{Arc, RwLock};

use super::*;
use crate::app::picture::Layer;

#[test]
fn changing_a_setting_rebuilds_and_the_path_follows() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, EAST);
    let (area, length) = (window.walkable_area(), window.path_length());
    window.set("Radius", "1.5");
    assert!(window.walkable_area() < area - 40.0);
    assert!(window.path_length() > length + 0.5);
    window.press("Restore defaults");
    assert_eq!(window.walkable_area(), area);
}

#[test]
fn a_cancelled_build_leaves_the_old_mesh_until_it_is_run_again() {
    let mut window = Window::on_the_yard();
    let area = window.walkable_area();
    // With every builder thread held here, the build cannot end before the click.
    let gate = Arc::new(RwLock::new(()));
    let (held, waiting) = (gate.write().unwrap(), Arc::clone(&gate));
    window.app().work.pool.spawn_broadcast(move |_| drop(waiting.read()));
    window.type_setting("Radius", "1.5");
    assert!(
        window.shows("Building") && window.harness.query_by_role(Role::ProgressIndicator).is_some()
    );
    window.press("Cancel");
    drop(held);
    window.settle();
    assert!(window.shows("The navmesh is out of date") && window.app().work.problem.is_none());
    assert_eq!(window.walkable_area(), area);
    window.press("Build again");
    assert!(window.walkable_area() < area && window.shows("Built in"));
}

#[test]
fn a_failed_build_keeps_the_mesh_and_path_and_says_why() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, EAST);
    let area = window.walkable_area();
    window.set("Radius", "30");
    assert!(window.shows("The navmesh could not be built") && window.shows("radius"));
    assert!(window.shows("Complete") && window.walkable_area() == area);
    window.set("Radius", "0.5");
    assert!(!window.shows("could not be built"));
}

#[test]
fn the_up_axis_and_scale_cure_a_level_that_gave_no_mesh() {
    let mut window = Window::on("v 0 0 0\nv 1000 0 0\nv 1000 1000 0\nv 0 1000 0\nf 1 2 3 4\n");
    assert!(window.shows("The navmesh could not be built"));
    window.set("Scale", "0.01");
    window.press("Z");
    assert!(!window.shows("could not be built"));
    assert!((65.0..85.0).contains(&window.walkable_area()), "{}", window.walkable_area());
}

#[test]
fn flipped_faces_cure_a_floor_that_looks_down_and_are_saved() {
    let mut window = Window::on("v 0 0 0\nv 10 0 0\nv 10 0 10\nv 0 0 10\nf 1 2 3 4\n");
    assert!(window.shows("The navmesh could not be built"));
    window.press("Yes");
    let area = window.walkable_area();
    assert!((65.0..85.0).contains(&area), "{area}");
    window.give_path(Modifiers::COMMAND, Key::S, "flipped.toml");
    window.settle();
    assert!(window.text_of("flipped.toml").contains("flip = true") && !window.is_unsaved());
    assert_eq!(window.reopened("flipped.toml").walkable_area(), area);
}

#[test]
fn every_layer_draws_something_and_replaces_the_one_before() {
    let mut window = Window::on_the_yard();
    for layer in Layer::ALL.iter().filter(|layer| !layer.is_overlay()) {
        window.press(layer.name);
        let batches: Vec<_> = window.app().layers.batches().collect();
        assert!(matches!(&batches[..], [batch] if !batch.legend.is_empty()), "{}", layer.name);
    }
}

#[test]
fn layers_are_stepped_through_by_key_and_combined_with_shift() {
    let mut window = Window::on_the_yard();
    window.key(Key::OpenBracket);
    assert!(window.shows("Legend: Islands") && !window.shows("Legend: Navmesh"));
    window.harness.get_by_role_and_label(Role::Button, "Faces").click_modifiers(Modifiers::SHIFT);
    window.settle();
    assert!(window.shows("Legend: Islands") && window.shows("Legend: Solid"));
}

#[test]
fn a_stage_of_a_large_level_is_drawn_in_part_and_says_so() {
    let mut window = Window::on(&(yard() + &block([280.0, -1.0, 280.0], [300.0, 0.0, 300.0])));
    window.press("Faces");
    assert!(window.shows("around the view's centre"));
}

#[test]
fn the_build_log_times_each_stage_and_its_warnings_lead_the_camera() {
    let mut window = Window::on(&(yard() + WARNED_OF));
    window.press("1 warning");
    let work = &window.app().work;
    assert!(work.report.as_ref().unwrap().stages.iter().all(|stage| window.shows(stage.name)));
    let warning = work.warnings().next().unwrap().clone();
    assert!(window.shows(&warning.message));

    let span = window.app().view.camera.span();
    window.press("Show");
    let middle = window.harness.get_by_label("3D view").rect().center();
    assert!(window.spot(warning.place.unwrap().centre()).distance(middle) < 120.0);
    assert!(window.app().view.camera.span() < span && window.shows("Legend: Warning"));
}

/// A face with no area, near a corner of the yard.
const WARNED_OF: &str = "v 1 0 19\nv 1.5 0 19\nv 2 0 19\nf -3 -2 -1\n";
