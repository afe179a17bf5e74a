//! The status bar: what is going on, what was built, and where the pointer is.

use std::time::Duration;

use egui::{Button, ProgressBar, RichText, TextStyle, Ui};
use lucide_icons::Icon;

use crate::app::command::{Action, Command, Commands};
use crate::app::picture::Layer;
use crate::app::theme::colours;
use crate::app::view::View;
use crate::app::widgets::{self, Explain};
use crate::app::work::{Layers, Work};
use crate::app::{tools, units};

/// How often a progress bar moves.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(60);

pub fn status_ui(ui: &mut Ui, work: &Work, layers: &Layers, view: &View, commands: &mut Commands) {
    ui.style_mut().override_text_style = Some(TextStyle::Small);
    ui.horizontal_centered(|ui| {
        activity_ui(ui, work, layers, commands);
        if layers.has_baseline() && work.build_progress().is_none() {
            let button = Button::new("Compare").small().selected(layers.is_shown(Layer::CHANGE));
            if ui.add(button).tooltip(Layer::ALL[Layer::CHANGE].tooltip).clicked() {
                commands.push(Command::ToggleLayer(Layer::CHANGE));
            }
        }
        ui.add_space(10.0);
        if let Some(mesh) = &work.mesh {
            let totals = [
                units::count_of(mesh.polygon_count(), "polygon"),
                units::count_of(mesh.tile_count(), "tile"),
                units::count_of(mesh.island_count(), "island"),
                units::area(mesh.walkable_area()),
            ];
            ui.weak(totals.join("  ·  "));
        }
        let warnings = work.warnings().count();
        if warnings > 0 {
            ui.add_space(10.0);
            let colour = colours(ui).warning;
            widgets::icon(ui, Icon::TriangleAlert, colour);
            let text = RichText::new(units::count_of(warnings, "warning")).color(colour);
            if ui
                .add(Button::new(text).frame(false))
                .tooltip("They are in the build log.")
                .clicked()
            {
                commands.run(Action::BuildLog);
            }
        }
        checks_ui(ui, work, commands);
        widgets::from_right(ui, |ui| {
            if view.display.grid {
                ui.weak(format!("Grid {} m", (view.camera.grid_spacing() * 1e3).round() / 1e3));
                ui.add_space(10.0);
            }
            if let Some(pick) = view.hovered {
                ui.label(units::position(pick.position));
            }
        });
    });
}

fn checks_ui(ui: &mut Ui, work: &Work, commands: &mut Commands) {
    let (Some(run), colours) = (&work.checker.last, colours(ui)) else { return };
    let checks = units::count_of(run.outcomes.len(), "check");
    let (icon, colour, text) = match run.failures() {
        0 => (Icon::CircleCheck, colours.good, format!("{checks} passed")),
        failed => (Icon::CircleX, colours.error, format!("{failed} of {checks} failed")),
    };
    // The outcomes are of a mesh or of checks that have since changed.
    let is_old = work.checker.is_busy() || work.build_progress().is_some() || work.is_out_of_date();
    let colour = if is_old { colours.text_weak } else { colour };
    ui.add_space(10.0);
    widgets::icon(ui, icon, colour);
    let button = Button::new(RichText::new(text).color(colour)).frame(false);
    if ui.add(button).tooltip("They are in the Checks tool.").clicked() {
        commands.push(Command::SelectTool(tools::CHECKS));
    }
}

fn activity_ui(ui: &mut Ui, work: &Work, layers: &Layers, commands: &mut Commands) {
    let colours = colours(ui);
    let say = |ui: &mut Ui, icon, colour, text: &str| {
        widgets::icon(ui, icon, colour);
        ui.label(text);
    };
    if work.is_opening() {
        say(ui, Icon::Hourglass, colours.accent, "Opening");
        commands.small_button(ui, Action::Cancel);
    } else if let Some(share) = work.build_progress() {
        say(ui, Icon::Hourglass, colours.accent, "Building");
        ui.visuals_mut().extreme_bg_color = colours.control_hovered;
        ui.add(
            ProgressBar::new(share).desired_width(140.0).desired_height(5.0).fill(colours.accent),
        );
        commands.small_button(ui, Action::Cancel);
        ui.ctx().request_repaint_after(PROGRESS_INTERVAL);
    } else if work.is_exporting() {
        say(ui, Icon::Hourglass, colours.accent, "Exporting");
    } else if layers.is_busy() {
        say(ui, Icon::Hourglass, colours.accent, "Making the layer");
    } else if work.is_out_of_date() {
        let text = if work.mesh.is_some() { "The navmesh is out of date" } else { "No navmesh" };
        say(ui, Icon::TriangleAlert, colours.warning, text);
        commands.small_button(ui, Action::Rebuild);
    } else if let Some(cause) = &work.no_ground {
        widgets::icon(ui, Icon::Info, colours.accent);
        ui.label("No walkable ground").tooltip(cause);
    } else if let Some(path) = &work.exported {
        // A whole path could crowd out the rest of the bar.
        let name = path.file_name().unwrap_or_default();
        widgets::icon(ui, Icon::CircleCheck, colours.good);
        ui.label(format!("Exported to {}", name.display())).tooltip(path.display().to_string());
        if work.mesh.iter().flat_map(|mesh| mesh.areas()).any(|a| work.filter.area_cost(a) != 1.0) {
            say(ui, Icon::TriangleAlert, colours.warning, "The file holds no area costs");
        }
    } else if let Some(report) = &work.report {
        say(
            ui,
            Icon::CircleCheck,
            colours.good,
            &format!("Built in {}", units::duration(report.duration)),
        );
    } else if work.mesh.is_some() {
        say(ui, Icon::CircleCheck, colours.good, "Saved navmesh");
    }
}
