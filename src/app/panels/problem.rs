//! The card that says why something failed.

use egui::{Align2, Area, Id, Label, Order, Rect, Stroke, Ui, vec2};
use lucide_icons::Icon;

use super::settings;
use crate::app::command::Commands;
use crate::app::theme::{self, CONTROL_HEIGHT, colours};
use crate::app::widgets;
use crate::app::work::{Problem, Task, Work};

/// From the top of the view, which puts it under the hint.
const DROP: f32 = 58.0;

/// Floats over `view`, if there is a problem.
pub fn problem_ui(ui: &Ui, view: Rect, work: &mut Work, commands: &mut Commands) {
    if work.problem.is_none() {
        return;
    }
    let area = Area::new(Id::unique("problem")).order(Order::Middle).fade_in(false);
    let area = area.pivot(Align2::CENTER_TOP).fixed_pos(view.center_top() + vec2(0.0, DROP));
    area.constrain_to(view).show(ui.ctx(), |ui| {
        ui.set_width((view.width() - 170.0).clamp(200.0, 460.0));
        card_ui(ui, work, commands);
    });
}

fn card_ui(ui: &mut Ui, work: &mut Work, commands: &mut Commands) {
    let Some(problem) = &work.problem else { return };
    let colours = colours(ui);
    let title = match problem.task {
        Task::Open => "The file could not be opened",
        Task::Build => "The navmesh could not be built",
        Task::Edit => "The edit could not be made",
        Task::Export => "The navmesh could not be exported",
        Task::Save => "The scene could not be saved",
        Task::Reload => "The changed file could not be read",
        Task::Merge => "The file has changed under unsaved work",
        Task::Layer => "The layer could not be made",
        Task::Check => "The checks could not be run",
        Task::Spawn => "The scene's agents could not be placed",
    };
    let border = Stroke::new(1.0, colours.error.gamma_multiply(0.6));
    let card = theme::card(ui).fill(colours.panel).stroke(border).inner_margin(12);
    let dismissed = card.shadow(ui.visuals().popup_shadow).show(ui, |ui| {
        let close = widgets::row(ui, CONTROL_HEIGHT, |ui| {
            widgets::verdict(ui, Icon::CircleAlert, colours.error, title);
            widgets::from_right(ui, |ui| {
                widgets::icon_button(ui, Icon::X, "Dismiss", CONTROL_HEIGHT, false)
            })
        });
        ui.add(Label::new(as_sentence(problem)).wrap().selectable(true));
        match (&work.document, problem.task, &work.mesh) {
            (_, Task::Build, Some(_)) => {
                _ = ui.weak("The navmesh on show is the last one that was built.")
            }
            (_, Task::Reload, _) => {
                _ = ui
                    .weak("The last good state is on show. The file is read again when it changes.")
            }
            (_, Task::Save, _) => {
                _ = ui.weak("The work is still open, and no file has been changed.")
            }
            // A level that never gave a mesh most often has the wrong axes or units.
            (Some(document), Task::Build, None) => {
                ui.separator();
                settings::reading_ui(ui, document, commands);
            }
            _ => {}
        }
        close.clicked()
    });
    if dismissed.inner {
        work.problem = None;
    }
}

/// The library's messages start in lower case. Those about files start with a name, which stays.
fn as_sentence(problem: &Problem) -> String {
    let mut text = problem.message.clone();
    if let (Task::Build | Task::Edit | Task::Layer | Task::Check | Task::Spawn, Some(first)) =
        (problem.task, text.get_mut(..1))
    {
        first.make_ascii_uppercase();
    }
    text
}
