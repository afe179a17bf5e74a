//! What the last build spent its time on, and what it and the file's reader found odd.

use egui::{Frame, Label, Margin, Panel, Rect, ScrollArea, TextStyle, Ui, vec2};
use lucide_icons::Icon;
use navscope::{BuildReport, Warning};

use crate::app::command::{Command, Commands};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::units;
use crate::app::widgets::{self, Explain};
use crate::app::work::Work;

pub fn build_log_ui(ui: &mut Ui, work: &Work, commands: &mut Commands) {
    let frame = Frame::new().inner_margin(Margin { right: 4, left: 8, ..Margin::ZERO });
    let width = (ui.available_width() * 0.42).clamp(240.0, 380.0);
    Panel::left("stage times").resizable(false).exact_size(width).frame(frame).show(ui, |ui| {
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(
            ui,
            |ui| match &work.report {
                Some(report) => stages_ui(ui, report),
                None => _ = ui.weak("Nothing has been built."),
            },
        );
    });
    Frame::new().inner_margin(Margin { left: 14, ..Margin::ZERO }).show(ui, |ui| {
        ScrollArea::vertical()
            .id_salt("warnings")
            .auto_shrink(false)
            .min_scrolled_height(0.0)
            .show(ui, |ui| {
                for warning in work.warnings() {
                    warning_ui(ui, warning, commands);
                }
                if work.warnings().next().is_none() {
                    ui.weak("No warnings.");
                }
            });
    });
}

fn stages_ui(ui: &mut Ui, report: &BuildReport) {
    const NAME_WIDTH: f32 = 110.0;
    const TIME_WIDTH: f32 = 62.0;
    let longest = report.stages.iter().map(|stage| stage.duration).max().unwrap_or_default();
    ui.style_mut().override_text_style = Some(TextStyle::Small);
    ui.spacing_mut().item_spacing.y = 1.0;
    // Clear of the scroll bar.
    ui.set_width(ui.available_width() - 12.0);
    for stage in &report.stages {
        widgets::row(ui, 14.0, |ui| {
            let row = ui.max_rect();
            ui.label(stage.name);
            let share = stage.duration.as_secs_f32() / longest.as_secs_f32().max(1e-9);
            let length = ((row.width() - NAME_WIDTH - TIME_WIDTH) * share).max(2.0);
            let bar =
                Rect::from_min_size(row.left_center() + vec2(NAME_WIDTH, -3.0), vec2(length, 6.0));
            ui.painter().rect_filled(bar, 2, colours(ui).accent);
            let time = Label::new(units::duration(stage.duration));
            widgets::from_right(ui, |ui| ui.add(time).tooltip("Summed over all threads."));
        });
    }
}

fn warning_ui(ui: &mut Ui, warning: &Warning, commands: &mut Commands) {
    const BUTTON_WIDTH: f32 = 70.0;
    ui.horizontal_top(|ui| {
        widgets::icon(ui, Icon::TriangleAlert, colours(ui).warning);
        ui.vertical(|ui| {
            ui.set_width((ui.available_width() - BUTTON_WIDTH - 14.0).max(60.0));
            ui.add(Label::new(&warning.message).wrap().selectable(true));
        });
        if let Some(place) = warning.place {
            let button = ui.add_sized([BUTTON_WIDTH, CONTROL_HEIGHT], egui::Button::new("Show"));
            if button.tooltip("Takes the camera there.").clicked() {
                commands.push(Command::Show(place));
            }
        }
    });
}
