//! The selected agent's overlays and velocity plot.

use navscope::crowd::Avoidance;

use super::*;
use crate::app::picture::{Sketch, Tag};

const PLOT: &str = "Plot: velocity space";

/// The first agent is selected, on its way round the wall, with another coming at it.
fn meeting(avoidance: Avoidance) -> Window {
    let [near_wall, ahead] = [Vec3::new(8.6, 0.0, 17.0), Vec3::new(8.7, 0.0, 12.5)];
    let mut window = Window::with_trips(&[[near_wall, EAST], [ahead, near_wall]], avoidance);
    (0..20).for_each(|_| window.key(Key::ArrowRight));
    window.watch(&[0]);
    window
}

impl Window {
    fn watch(&mut self, places: &[usize]) {
        let ids = places.iter().map(|&place| self.agent_ids()[place]).collect();
        self.harness.state_mut().work.simulation.selection = ids;
        self.settle();
    }

    fn overlay(&self) -> Sketch {
        let mut sketch = Sketch::default();
        self.app().watch.sketch(self.simulated(), &mut sketch);
        sketch
    }

    fn trail(&self) -> Vec<[Vec3; 2]> {
        let lines = self.overlay().lines.into_iter();
        lines.filter(|line| line.1 == Tag::Trail).map(|line| line.0).collect()
    }

    /// Moves the pointer over the plot until `text` shows.
    fn finds_in_the_plot(&mut self, text: &str) -> bool {
        let plot = self.harness.get_by_label(PLOT).rect();
        (0..81_u8).any(|index| {
            let place = egui::vec2(f32::from(index % 9) + 0.5, f32::from(index / 9) + 0.5) / 9.0;
            self.harness.hover_at(plot.lerp_inside(place));
            self.harness.run_steps(3);
            self.shows(text)
        })
    }
}

#[test]
fn each_overlay_is_drawn_and_can_be_switched_off() {
    let mut window = meeting(Avoidance::Orca);
    window.press("Overlays");
    for (switch, key) in [
        ("Corridor", "Corridor"),
        ("Trail", "Trail"),
        ("Shortcut ray", "Shortcut ray"),
        ("Corners", "Corners"),
        ("Neighbours", "Neighbour"),
        ("Walls", "Wall"),
        ("Velocities", "Chosen"),
    ] {
        let key = format!("Legend: {key}");
        assert!(window.shows(&key), "{key}");
        window.harness.get_by_role_and_label(Role::CheckBox, switch).click();
        window.settle();
        assert!(!window.shows(&key), "{key}");
    }
    assert_eq!(window.overlay(), Sketch::default());
}

#[test]
fn the_plot_needs_exactly_one_agent_and_can_be_hidden() {
    let mut window = meeting(Avoidance::Orca);
    window.press("Hide the velocity plot");
    assert!(!window.shows(PLOT));
    window.press("Show the velocity plot");
    assert!(window.shows(PLOT));
    window.watch(&[0, 1]);
    assert!(!window.shows(PLOT) && !window.shows("Overlays"));
}

#[test]
fn pointing_at_a_sample_gives_the_parts_of_its_penalty() {
    for avoidance in [Avoidance::Grid, Avoidance::Adaptive] {
        let mut window = meeting(avoidance);
        assert!(window.shows("Penalty ") && !window.shows("Feasible"));
        assert!(window.finds_in_the_plot("Off the desired velocity"));
    }
}

#[test]
fn pointing_at_a_half_plane_names_its_neighbour_in_the_view() {
    let mut window = meeting(Avoidance::Orca);
    assert!(window.shows("Feasible") && window.shows("1 neighbour") && window.shows("0 dropped"));
    assert!(window.finds_in_the_plot("runs into agent 1"));
    assert!(window.overlay().labels.iter().any(|label| label.1 == "Agent 1"));
}

#[test]
fn the_trail_ends_at_the_playhead() {
    let mut window = meeting(Avoidance::Orca);
    let early = window.trail();
    window.key(Key::Space);
    assert!(window.trail().len() > 3 * early.len() && early.len() > 3);
    window.key(Key::Home);
    assert!(window.trail().is_empty());
    (0..20).for_each(|_| window.key(Key::ArrowRight));
    assert_eq!(window.trail(), early);
}
