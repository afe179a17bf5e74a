//! The list of checks, and the fields of the one that is chosen.

use egui::{Button, Label, RichText, TextEdit, Ui};
use lucide_icons::Icon;
use navscope::PathResult;
use navscope::scene::{Check, CheckFailure, CheckOutcome};

use super::ChecksTool;
use crate::app::command::Command;
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::widgets::{self, Explain, FIELD_WIDTH, Number};
use crate::app::work::CheckEdit;

/// A new limit is the present length and this share more, so that a small detour passes.
const SLACK: f32 = 0.1;
/// A new limit for a path that is not there, in straight lines.
const DETOUR: f32 = 2.0;
const WIDE_FIELD: f32 = 1.8 * FIELD_WIDTH;

impl ChecksTool {
    pub(super) fn check_ui(
        &mut self,
        ui: &mut Ui,
        index: usize,
        check: &Check,
        outcome: Option<&CheckOutcome>,
    ) {
        let (colours, title) = (colours(ui), check.title(index));
        let (failure, is_chosen) = (outcome.map(|it| it.failure), self.chosen == Some(index));
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            match failure {
                None => widgets::icon(ui, Icon::CircleDashed, colours.text_weak),
                Some(None) => widgets::icon(ui, Icon::CircleCheck, colours.good),
                Some(Some(_)) => widgets::icon(ui, Icon::CircleX, colours.error),
            }
            ui.spacing_mut().item_spacing.x = 2.0;
            widgets::from_right(ui, |ui| {
                if widgets::row_button(ui, Icon::Trash2, &format!("Delete {title}"), true) {
                    self.edits.push(CheckEdit::Remove(index));
                    self.chosen = None;
                }
                if failure == Some(Some(CheckFailure::NoPath)) && widgets::why_button(ui) {
                    self.command = Some(Command::Explain([check.from, check.to]));
                }
                widgets::row(ui, CONTROL_HEIGHT, |ui| {
                    let name = Button::selectable(is_chosen, &title).truncate();
                    if ui.add(name).tooltip("Click to change it.").clicked() {
                        self.chosen = (!is_chosen).then_some(index);
                    }
                });
            });
        });
        // With an end off the mesh, "no path" holds whatever lies between the ends.
        let is_void = outcome.is_some_and(|it| matches!(it.result, PathResult::OffMesh { .. }));
        if let Some(outcome) = outcome.filter(|it| is_chosen || is_void || it.failure.is_some()) {
            let colour = match outcome.failure {
                Some(_) => colours.error,
                None if is_void => colours.warning,
                None => colours.text_weak,
            };
            ui.add(Label::new(RichText::new(outcome.to_string()).small().color(colour)).wrap());
        }
        if is_chosen {
            let mut changed = check.clone();
            fields_ui(ui, &mut changed, outcome.and_then(|outcome| outcome.length));
            if changed != *check {
                self.edits.push(CheckEdit::Replace(index, changed));
            }
            ui.separator();
        }
    }
}

fn fields_ui(ui: &mut Ui, check: &mut Check, length: Option<f32>) {
    widgets::row(ui, CONTROL_HEIGHT, |ui| {
        let (label, mut name) = (ui.label("Name"), check.name.clone().unwrap_or_default());
        let field = TextEdit::singleline(&mut name).id(egui::Id::unique("check's name"));
        let field = widgets::from_right(ui, |ui| ui.add_sized([WIDE_FIELD, CONTROL_HEIGHT], field));
        if field
            .labelled_by(label.id)
            .tooltip("What the view and `navscope check` call it.")
            .changed()
        {
            check.name = Some(name).filter(|name| !name.is_empty());
        }
    });
    let (choices, tooltip) = ([("A path", true), ("No path", false)], "What makes it pass.");
    widgets::choice(ui, "Must have", tooltip, &choices, WIDE_FIELD, &mut check.reachable);
    if !check.reachable {
        check.max_length = None;
        return;
    }
    let mut is_limited = check.max_length.is_some();
    let tooltip = "Fail if a change to the level makes the way much longer.";
    if ui.checkbox(&mut is_limited, "Limit its length").tooltip(tooltip).changed() {
        let guess = length.map_or(check.from.distance(check.to) * DETOUR, |it| it * (1.0 + SLACK));
        check.max_length = is_limited.then_some(guess.ceil().max(1.0));
    }
    if let Some(limit) = &mut check.max_length {
        let (name, tooltip) = ("Max length", "Along the surface. A longer path fails.");
        Number { name, unit: " m", range: 0.01..=1e6, speed: 0.1, decimals: 1..=2, tooltip }
            .ui(ui, limit);
    }
}
