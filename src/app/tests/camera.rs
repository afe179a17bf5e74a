//! Moving the camera.

use egui::{MouseWheelSource, MouseWheelUnit, TouchPhase, vec2};

use super::*;

#[test]
fn a_drag_orbits_and_places_nothing() {
    let mut window = Window::on_the_yard();
    let (before, from) = (window.app().view.camera, window.spot(EAST));
    window.drag(from, from + vec2(120.0, 0.0));
    let after = window.app().view.camera;
    assert!(after.focus() == before.focus() && after.eye().distance(before.eye()) > 5.0);
    assert!(window.shows("Click to place the start"));
}

#[test]
fn in_the_top_view_a_drag_carries_the_level_along() {
    let mut window = Window::on_the_yard();
    window.key(Key::T);
    let from = window.spot(EAST);
    window.drag(from, from + vec2(-150.0, -90.0));
    assert!(window.spot(EAST).distance(from + vec2(-150.0, -90.0)) < 5.0);
}

#[test]
fn scrolling_and_pinching_zoom_toward_the_pointer_and_f_frames_all_again() {
    let (unit, phase, source) =
        (MouseWheelUnit::Point, TouchPhase::Move, MouseWheelSource::Trackpad);
    let scroll = Event::MouseWheel {
        unit,
        delta: vec2(0.0, 200.0),
        phase,
        source,
        modifiers: Modifiers::NONE,
    };
    let mut window = Window::on_the_yard();
    for event in [scroll, Event::Zoom(2.0)] {
        let (span, pointer) = (window.app().view.camera.span(), window.spot(EAST));
        window.harness.hover_at(pointer);
        window.harness.event(event);
        window.settle();
        assert!(window.app().view.camera.span() < span * 0.6);
        assert!(window.spot(EAST).distance(pointer) < 1.0);
        window.key(Key::F);
        assert!((window.app().view.camera.span() - span).abs() < 1e-3);
    }
}

#[test]
fn w_walks_forward_on_the_level() {
    let mut window = Window::on_the_yard();
    let before = window.app().view.camera;
    window.harness.key_down(Key::W);
    window.harness.run_steps(3);
    window.harness.key_up(Key::W);
    window.settle();
    let walked = window.app().view.camera.focus() - before.focus();
    assert!(walked.y == 0.0 && walked.dot(before.focus() - before.eye()) > 1.0, "{walked}");
}

#[test]
fn a_level_far_from_the_origin_with_a_stray_triangle_is_framed_and_clicked() {
    let far = Vec3::new(30_000.0, 0.0, -30_000.0);
    let floor = block((far - Vec3::Y).into(), (far + Vec3::new(20.0, 0.0, 20.0)).into());
    let mut window = Window::on(&(floor + "v 0 -9000 0\nv 0 -9000 1\nv 1 -9000 0\nf -3 -2 -1\n"));
    assert!(window.app().view.camera.span() < 20.0);
    window.find_path(far + WEST, far + EAST);
    assert!((window.path_length() - WEST.distance(EAST)).abs() < 0.1);
}

#[test]
fn a_drag_on_the_views_edge_resizes_the_panel_there() {
    let mut window = Window::on_the_yard();
    let view = window.harness.get_by_label("3D view").rect();
    let edge = view.center_bottom() + vec2(0.0, 3.0);
    window.drag(edge, edge - vec2(0.0, 100.0));
    let shrunk_by = view.height() - window.harness.get_by_label("3D view").rect().height();
    assert!((90.0..110.0).contains(&shrunk_by), "{shrunk_by}");
}
