//! Pausing, stepping and the speed of the crowd.

use egui::{ComboBox, Key, Label, RichText, Ui};
use navscope::crowd::Crowd;

use crate::app::simulation::{History, SPEEDS, Simulation};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::units;
use crate::app::widgets::{self, Explain};

/// As Help lists them. A tool that has the same keys takes them first.
pub const KEYS: [(&str, &[Key]); 4] = [
    ("Run or pause the crowd", &[Key::Space]),
    ("A tick back or forward", &[Key::ArrowLeft, Key::ArrowRight]),
    ("The oldest or newest tick", &[Key::Home, Key::End]),
    ("Slower or faster", &[Key::ArrowDown, Key::ArrowUp]),
];

/// The buttons act through their keys.
pub fn press(simulation: &mut Simulation, key: Key) {
    match key {
        Key::Space => simulation.set_paused(!simulation.is_paused()),
        Key::ArrowRight => simulation.step(),
        Key::ArrowLeft => simulation.go_to(simulation.playhead().saturating_sub(1)),
        Key::Home => simulation.go_to(0),
        Key::End => simulation.go_to(usize::MAX),
        Key::ArrowUp => simulation.clock.change_speed(1),
        Key::ArrowDown => simulation.clock.change_speed(-1),
        _ => {}
    }
}

/// For a row that is filled from the right.
pub fn transport_ui(ui: &mut Ui, simulation: &mut Simulation) {
    let name = |speed: usize| format!("{}×", units::factor(SPEEDS[speed]));
    let menu = ComboBox::from_id_salt("crowd speed").width(62.0).height(f32::INFINITY);
    let menu = menu.show_index(ui, &mut simulation.clock.speed, SPEEDS.len(), name);
    menu.accessible_name("Crowd speed").tooltip("Against real time (Up and Down)");
    if let Some(history) = simulation.history() {
        memory_ui(ui, history);
    }
    widgets::row(ui, CONTROL_HEIGHT, |ui| {
        ui.separator();
        let (tick, span) = (simulation.playhead(), simulation.history().map(History::span));
        let (start, end) = span.clone().map_or((0, 0), |span| span.into_inner());
        let ends = [("Oldest tick", tick > start), ("Newest tick", tick < end)];
        let clicked = widgets::player_buttons(ui, !simulation.is_paused(), span.is_some(), ends);
        clicked.into_iter().for_each(|key| press(simulation, key));
        let time = format!("{:.2} s · tick {}", tick as f32 * Crowd::TICK, units::count(tick));
        // Of a fixed width, so that what follows does not shake.
        ui.allocate_ui(egui::vec2(124.0, CONTROL_HEIGHT), |ui| {
            ui.take_available_width();
            ui.add(Label::new(RichText::new(time).color(colours(ui).text_strong)).truncate());
        });
        ui.add(Label::new(status(ui, simulation, tick < end)).truncate());
    });
}

fn status(ui: &Ui, simulation: &Simulation, is_rewound: bool) -> RichText {
    let colours = colours(ui);
    let (text, colour) = if let Some(error) = simulation.failure() {
        (format!("The tick failed: {error}"), colours.error)
    } else if let Some(speed) = simulation.clock.lagging_speed() {
        (format!("Falling behind, at {speed:.2}×"), colours.warning)
    } else if simulation.is_on_earlier_ground() {
        ("On an earlier mesh or filter".to_owned(), colours.warning)
    } else {
        let text = match (simulation.is_paused(), is_rewound) {
            (true, true) => "Rewound",
            (true, false) => "Paused",
            (false, true) => "Replaying",
            (false, false) if simulation.is_running() => "Running",
            (false, false) => "At rest",
        };
        (text.to_owned(), colours.text_weak)
    };
    RichText::new(text).color(colour)
}

fn memory_ui(ui: &mut Ui, history: &History) {
    let [used, budget] = [history.bytes(), history.budget()].map(units::bytes);
    ui.weak(format!("{used} of {budget}")).tooltip(format!(
        "The memory of the history: {} and a log of changes, for {:.1} s.\n\
         When it is full the snapshots are thinned, which makes scrubbing slower.",
        units::count_of(history.snapshot_count(), "snapshot"),
        (history.end() - history.span().start()) as f32 * Crowd::TICK,
    ));
}
