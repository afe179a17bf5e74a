//! The profiler, and the cost of doing nothing. Tests in other threads add frames of their own.

use super::*;

impl Window {
    fn newest_frame(&self) -> String {
        let mut labels =
            self.harness.get_all_by_role(Role::Label).filter_map(|label| label.value());
        labels.find(|text| text.starts_with("Frame ")).unwrap()
    }
}

#[test]
fn an_idle_window_asks_for_no_repaint() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, EAST);
    window.harness.run_steps(10);
    for _ in 0..3 {
        window.harness.step();
        let delay = window.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay;
        assert_eq!(delay, Duration::MAX, "{:?}", window.harness.ctx.repaint_causes());
    }
}

#[test]
fn pause_holds_the_graph_until_it_is_resumed() {
    let mut window = Window::on_the_yard();
    window.press("Pause");
    let held = window.newest_frame();
    window.harness.run_steps(3);
    assert_eq!(window.newest_frame(), held);
    window.press("Resume");
    assert_ne!(window.newest_frame(), held);
}

#[test]
fn the_graph_has_a_line_for_the_windows_scopes_and_the_cores() {
    let mut window = Window::on_the_yard();
    window.find_path(WEST, EAST);
    // Other tests' frames may crowd one search out of the graph, but not every one.
    let shows_a_search = (0..50).any(|_| {
        window.harness.get_by_label("Swap the ends").click();
        window.harness.run_steps(2);
        window.shows("Scope find path")
    });
    assert!(shows_a_search && window.shows("Scope interface"));
}

#[test]
fn clicking_a_frame_pauses_and_shows_its_flame_graph() {
    let mut window = Window::on_the_yard();
    assert!(!window.shows("Flame graph"));
    window.click_at(window.harness.get_by_label("Frame times").rect().center());
    assert!(window.shows("Flame graph") && window.newest_frame().ends_with('s'));
    window.press("Resume");
    assert!(!window.shows("Flame graph"));
}

#[test]
fn right_clicking_a_scope_shows_the_flame_graph_of_its_slowest_frame() {
    let mut window = Window::on_the_yard();
    window.press("Pause");
    let rows = window.harness.get_all_by_label_contains("Scope ");
    rows.min_by(|a, b| a.rect().top().total_cmp(&b.rect().top())).unwrap().click_secondary();
    window.settle();
    assert!(window.shows("Flame graph"));
}

#[test]
fn the_graph_has_more_room_in_a_tall_window() {
    let mut window = Window::on_the_yard();
    let [small, tall] = [720.0, 1080.0].map(|height| {
        window.harness.set_size(egui::vec2(1280.0, height));
        window.settle();
        window.harness.get_by_label("Frame times").rect().height()
    });
    assert!(tall > 1.5 * small, "{small} and {tall}");
}
