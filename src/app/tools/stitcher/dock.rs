//! The Stitcher tool's tab in the dock: what the step on show did, beside the methods.

use egui::{Frame, Label, Margin, Panel, RichText, Ui};
use lucide_icons::Icon;
use navscope::Bounds;

use super::StitcherTool;
use super::phase::{PHASES, Step};
use super::run::Run;
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::tools::DockPanel;
use crate::app::widgets;

impl DockPanel for StitcherTool {
    fn controls_ui(&mut self, ui: &mut Ui) {
        self.transport.ui(ui);
    }

    fn ui(&mut self, ui: &mut Ui) {
        let Some(run) = self.run.clone() else {
            let advice = "The stitcher's rounds show here, once there is a flight graph or ground.";
            ui.centered_and_justified(|ui| ui.weak(advice));
            return;
        };
        let frame = Frame::new().inner_margin(Margin { left: 24, ..Margin::ZERO });
        let side = Panel::right("methods").resizable(false).exact_size(320.0);
        side.show_separator_line(false).frame(frame).show(ui, |ui| self.comparison.ui(ui));
        self.story_ui(ui, &run);
    }
}

impl StitcherTool {
    fn story_ui(&mut self, ui: &mut Ui, run: &Run) {
        let (step, rounds) = (self.step(run), &run.stitching().rounds);
        let (title, round, mut phase) = match step {
            Step::Before => ("Before stitching".to_owned(), 0, None),
            Step::In(round, phase) => {
                (format!("Round {} of {}", round + 1, rounds.len()), round, Some(phase))
            }
            Step::After => ("After stitching".to_owned(), 0, None),
        };
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            ui.label(widgets::strong(ui, title));
            let look = |ui: &mut Ui| {
                widgets::row_button(ui, Icon::Focus, "Show this round", phase.is_some())
            };
            if widgets::from_right(ui, look) {
                let groups = rounds[round].groups.iter();
                let places =
                    groups.flat_map(|group| group.candidates.iter().chain([&group.centre]));
                self.framing = Bounds::of_points(places.copied());
            }
        });
        let (shown, choices) = (phase, PHASES.map(|(phase, name, tip)| (Some(phase), name, tip)));
        ui.add_enabled_ui(!rounds.is_empty(), |ui| widgets::chips(ui, &mut phase, &choices));
        if let Some(phase) = phase.filter(|_| phase != shown) {
            self.transport.go_to(Step::number_of(round, phase));
        }
        ui.add_space(4.0);
        ui.add(Label::new(RichText::new(step.sentence(run)).color(colours(ui).text_strong)).wrap());
    }
}
