//! The menu bar.

use egui::{Align2, Button, FontId, MenuBar, RichText, Theme, ThemePreference, Ui};
use lucide_icons::Icon;
use navscope::formats::ReadOptions;

use crate::app::command::{Action, Command, Commands};
use crate::app::examples::EXAMPLES;
use crate::app::theme::{self, BODY_SIZE, colours};
use crate::app::tools::Tool;
use crate::app::widgets::{self, Explain};
use crate::app::work::{Source, Work};
use crate::builtin;

const MENU_WIDTH: f32 = 220.0;

pub fn menu_ui(ui: &mut Ui, work: &Work, tools: &[Box<dyn Tool>], commands: &mut Commands) {
    let colours = colours(ui);
    if let Some(document) = &work.document {
        let (centre, font) = (ui.max_rect().center(), FontId::proportional(BODY_SIZE));
        let (name, weak) = (document.source.name(), colours.text_weak);
        let name = ui.painter().text(centre, Align2::CENTER_CENTER, name, font.clone(), weak);
        if work.history.is_unsaved() {
            let after = name.right_center() + egui::vec2(8.0, 0.0);
            ui.painter().text(after, Align2::LEFT_CENTER, "• Not saved", font, colours.warning);
        }
    }
    let style = |style: &mut egui::Style| {
        egui::containers::menu::menu_style(style);
        style.spacing.button_padding = egui::vec2(8.0, 3.0);
        style.spacing.item_spacing = egui::vec2(2.0, 2.0);
    };
    let config = egui::containers::menu::MenuConfig::new().style(style);
    MenuBar::new().style(style).config(config).ui(ui, |ui| {
        ui.add_space(6.0);
        widgets::icon(ui, Icon::Waypoints, colours.accent);
        ui.add_space(4.0);
        ui.label(widgets::strong(ui, "navscope"));
        ui.add_space(12.0);
        ui.menu_button("File", |ui| file_menu(ui, work, commands));
        ui.menu_button("Edit", |ui| edit_menu(ui, work, commands));
        ui.menu_button("View", |ui| view_menu(ui, commands));
        ui.menu_button("Examples", |ui| examples_menu(ui, tools, commands));
        ui.menu_button("Help", |ui| commands.menu_item(ui, Action::Help, true));
        widgets::from_right(ui, theme_button);
    });
}

fn file_menu(ui: &mut Ui, work: &Work, commands: &mut Commands) {
    ui.set_min_width(MENU_WIDTH);
    commands.menu_item(ui, Action::Browse, true);
    commands.menu_item(ui, Action::OpenByPath, true);
    ui.add_enabled_ui(work.recent.paths().len() > 0, |ui| {
        ui.menu_button("Recent files", |ui| {
            for path in work.recent.paths() {
                let source = Source::File(path.to_owned());
                if ui.button(source.name()).tooltip(path.display().to_string()).clicked() {
                    commands.push(Command::Open(source, work.recent.read_options(path)));
                }
            }
        })
    });
    ui.menu_button("Built-in levels", |ui| {
        for (index, level) in builtin::LEVELS.iter().enumerate() {
            if ui.button(level.name).tooltip(level.description).clicked() {
                commands.push(Command::Open(Source::Builtin(index), ReadOptions::default()));
            }
        }
    });
    ui.separator();
    commands.menu_item(ui, Action::Save, work.document.is_some());
    commands.menu_item(ui, Action::SaveAs, work.document.is_some());
    commands.menu_item(ui, Action::Revert, work.history.is_unsaved());
    ui.separator();
    commands.menu_item(ui, Action::Reload, work.document.is_some());
    commands.menu_item(ui, Action::Rebuild, work.level().is_some() && !work.is_saved_mesh());
    commands.menu_item(ui, Action::AddPiece, work.document.is_some());
    commands.menu_item(ui, Action::AddPieceByPath, work.document.is_some());
    commands.menu_item(ui, Action::Export, work.mesh.is_some());
    commands.menu_item(ui, Action::ExportForDetour, work.mesh.is_some());
    ui.separator();
    commands.menu_item(ui, Action::Quit, true);
}

fn edit_menu(ui: &mut Ui, work: &Work, commands: &mut Commands) {
    ui.set_min_width(MENU_WIDTH);
    let steps = [(Action::Undo, work.history.to_undo()), (Action::Redo, work.history.to_redo())];
    for (action, step) in steps {
        let what = step.as_ref().map(|what| format!(": {what}")).unwrap_or_default();
        commands.named_menu_item(ui, action, &format!("{}{what}", action.name()), step.is_some());
    }
}

fn view_menu(ui: &mut Ui, commands: &mut Commands) {
    ui.set_min_width(MENU_WIDTH);
    let groups: [&[Action]; 3] = [
        &[Action::FrameAll, Action::TopView, Action::HeightCut],
        &[Action::PreviousLayer, Action::NextLayer],
        &[Action::Profiler, Action::BuildLog, Action::Timeline],
    ];
    for group in groups {
        group.iter().for_each(|&action| commands.menu_item(ui, action, true));
        ui.separator();
    }
    ui.menu_button("Theme", |ui| {
        let current = ui.ctx().options(|options| options.theme_preference);
        for (name, theme) in [
            ("Dark", ThemePreference::Dark),
            ("Light", ThemePreference::Light),
            ("As the system", ThemePreference::System),
        ] {
            if ui.add(Button::selectable(theme == current, name)).clicked() {
                ui.ctx().set_theme(theme);
            }
        }
    });
}

fn examples_menu(ui: &mut Ui, tools: &[Box<dyn Tool>], commands: &mut Commands) {
    ui.set_min_width(2.0 * MENU_WIDTH);
    for (index, example) in EXAMPLES.iter().enumerate() {
        let about = tools.iter().map(|tool| tool.about()).find(|about| about.name == example.tool);
        let icon = about.map_or(Icon::Sparkles, |about| about.icon).unicode();
        let icon = RichText::new(icon).font(theme::icon_font(14.0)).color(colours(ui).text_weak);
        let button = Button::new((icon, example.tool)).gap(8.0).shortcut_text(example.title);
        if ui.add(button).clicked() {
            commands.push(Command::Open(Source::Example(index), ReadOptions::default()));
        }
    }
}

fn theme_button(ui: &mut Ui) {
    let (icon, name, other) = match ui.ctx().theme() {
        Theme::Dark => (Icon::Sun, "Light theme", Theme::Light),
        Theme::Light => (Icon::Moon, "Dark theme", Theme::Dark),
    };
    if widgets::icon_button(ui, icon, name, 22.0, false).tooltip(name).clicked() {
        ui.ctx().set_theme(other);
    }
}
