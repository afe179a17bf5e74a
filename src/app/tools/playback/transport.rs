//! Playing, stepping and scrubbing: which step of a run is wanted.

use egui::{ComboBox, Key, Label, Slider, Ui};

use crate::app::theme::CONTROL_HEIGHT;
use crate::app::tools::Shortcut;
use crate::app::units;
use crate::app::widgets::{self, Explain};

/// In steps a second.
const SPEEDS: [usize; 9] = [1, 3, 10, 30, 100, 300, 1_000, 3_000, 10_000];

pub const SHORTCUTS: [Shortcut; 7] = [
    Shortcut { key: Key::Space, name: "Play or pause" },
    Shortcut { key: Key::ArrowRight, name: "Step forward" },
    Shortcut { key: Key::ArrowLeft, name: "Step back" },
    Shortcut { key: Key::Home, name: "Go to the first step" },
    Shortcut { key: Key::End, name: "Go to the last step" },
    Shortcut { key: Key::ArrowUp, name: "Play faster" },
    Shortcut { key: Key::ArrowDown, name: "Play slower" },
];

pub struct Transport {
    step: usize,
    last_step: usize,
    /// While playing, the share of the next step that has passed.
    playing: Option<f32>,
    /// An index into [`SPEEDS`].
    speed: usize,
}

impl Default for Transport {
    fn default() -> Self {
        Self { step: 0, last_step: 0, playing: None, speed: 3 }
    }
}

impl Transport {
    /// For steps that take some reading.
    pub fn slow() -> Self {
        Self { speed: 0, ..Self::default() }
    }

    pub fn is_at_end(&self) -> bool {
        self.step == self.last_step
    }

    pub fn step(&self) -> usize {
        self.step
    }

    pub fn is_playing(&self) -> bool {
        self.playing.is_some()
    }

    /// Waits at the end of another search.
    pub fn load(&mut self, steps: usize) {
        self.last_step = steps;
        self.go_to(steps);
    }

    pub fn go_to(&mut self, step: usize) {
        (self.step, self.playing) = (step.min(self.last_step), None);
    }

    pub fn pass_time(&mut self, seconds: f32) {
        let Some(share) = self.playing else { return };
        let steps = share + seconds * SPEEDS[self.speed] as f32;
        self.go_to(self.step + steps as usize);
        self.playing = (self.step < self.last_step).then_some(steps.fract());
    }

    /// The buttons act through their keys.
    pub fn press(&mut self, key: Key) {
        match key {
            Key::Space if self.is_playing() => self.playing = None,
            Key::Space => {
                let from = if self.step == self.last_step { 0 } else { self.step };
                (self.step, self.playing) = (from, Some(0.0));
            }
            Key::ArrowRight => self.go_to(self.step + 1),
            Key::ArrowLeft => self.go_to(self.step.saturating_sub(1)),
            Key::Home => self.go_to(0),
            Key::End => self.go_to(self.last_step),
            Key::ArrowUp => self.speed = (self.speed + 1).min(SPEEDS.len() - 1),
            Key::ArrowDown => self.speed = self.speed.saturating_sub(1),
            _ => {}
        }
    }

    /// For a row that is filled from the right.
    pub fn ui(&mut self, ui: &mut Ui) {
        self.speed_ui(ui);
        ui.add_enabled_ui(self.last_step > 0, |ui| {
            let counter = format!("{} / {}", units::count(self.step), units::count(self.last_step));
            // As wide as it will get, so that the slider keeps its length.
            let width = 16.0 * units::count(self.last_step).len() as f32 + 18.0;
            ui.add_sized([width, CONTROL_HEIGHT], Label::new(counter));
            widgets::row(ui, CONTROL_HEIGHT, |ui| {
                ui.separator();
                self.buttons_ui(ui);
                self.slider_ui(ui);
            });
        });
    }

    fn buttons_ui(&mut self, ui: &mut Ui) {
        let (can_rewind, can_advance) = (self.step > 0, self.step < self.last_step);
        let ends = [("First step", can_rewind), ("Last step", can_advance)];
        if let Some(key) = widgets::player_buttons(ui, self.is_playing(), can_advance, ends) {
            self.press(key);
        }
    }

    fn slider_ui(&mut self, ui: &mut Ui) {
        widgets::style_slider(ui);
        let mut step = self.step;
        let slider = Slider::new(&mut step, 0..=self.last_step.max(1));
        let slider = slider.show_value(false).smart_aim(false).trailing_fill(true);
        let tooltip = "Drag to any step (Left and Right go one at a time)";
        if ui.add(slider).accessible_name("Step").tooltip(tooltip).changed() {
            self.go_to(step);
        }
    }

    fn speed_ui(&mut self, ui: &mut Ui) {
        let name = |speed: usize| format!("{}/s", units::count_of(SPEEDS[speed], "step"));
        let menu = ComboBox::from_id_salt("speed").width(112.0).height(f32::INFINITY);
        let menu = menu.show_index(ui, &mut self.speed, SPEEDS.len(), name);
        menu.accessible_name("Speed").tooltip("How fast it plays (Up and Down)");
    }
}
