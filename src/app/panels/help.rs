//! The sheet of controls and shortcuts.

use egui::{Context, Frame, Id, Key, Label, Margin, Modal, ScrollArea, Ui};
use lucide_icons::Icon;

use crate::app::command::{Action, OTHER_REDO};
use crate::app::debugger;
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::tools::Tool;
use crate::app::widgets;

const CAMERA: [(&str, &[&str]); 7] = [
    ("Orbit", &["Drag", "Right-drag"]),
    ("Pan", &["Shift+drag", "Middle-drag"]),
    ("Pan in the top view", &["Drag"]),
    ("Zoom to the pointer", &["Scroll", "Pinch"]),
    ("Move", &["W", "A", "S", "D"]),
    ("Down and up", &["Q", "E"]),
    ("Move faster", &["Shift"]),
];

const PROFILER: [(&str, &[&str]); 4] = [
    ("Hide or show a scope's line", &["Click"]),
    ("Go to a scope's slowest frame", &["Right-click"]),
    ("Zoom the flame graph", &["Ctrl+scroll", "Pinch"]),
    ("Pan the flame graph", &["Drag"]),
];

/// Returns whether it stays open.
pub fn help_ui(context: &Context, tools: &[Box<dyn Tool>]) -> bool {
    let frame = Frame::popup(&context.global_style()).inner_margin(20);
    let sheet = Modal::new(Id::unique("help")).frame(frame).show(context, |ui| {
        ui.set_width((context.content_rect().width() - 80.0).min(1160.0));
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            ui.heading(Action::Help.name());
            if widgets::from_right(ui, |ui| widgets::icon_button(ui, Icon::X, "Close", 24.0, false))
                .clicked()
            {
                ui.close();
            }
        });
        ui.spacing_mut().item_spacing = egui::vec2(32.0, 2.0);
        let height = context.content_rect().height() - 130.0;
        let scroll = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
        // The scroll bar floats, and would lie over the last column's keys.
        let clear_of_bar = Frame::new().inner_margin(Margin { right: 14, ..Margin::ZERO });
        scroll.show(ui, |ui| clear_of_bar.show(ui, |ui| columns_ui(ui, tools)));
        ui.add_space(8.0);
        ui.weak(concat!("navscope ", env!("CARGO_PKG_VERSION")));
    });
    !sheet.should_close()
}

fn columns_ui(ui: &mut Ui, tools: &[Box<dyn Tool>]) {
    let context = ui.ctx().clone();
    ui.columns_const(|[left, middle, right]| {
        title(left, "Camera");
        CAMERA.iter().for_each(|(name, keys)| entry(left, name, keys));
        title(left, "Tools");
        for about in tools.iter().map(|tool| tool.about()) {
            widgets::row(left, 19.0, |ui| {
                ui.spacing_mut().item_spacing.x = 6.0;
                widgets::icon(ui, about.icon, colours(ui).text_weak);
                entry(ui, about.summary, &[cap(about.key)]);
            });
        }
        title(middle, "Commands");
        for action in Action::ALL {
            let mut keys = vec![action.keys(&context)];
            keys.extend((action == Action::Redo).then(|| context.format_shortcut(&OTHER_REDO)));
            let keys = Vec::from_iter(keys.iter().map(String::as_str));
            entry(middle, action.name().trim_end_matches('…'), &keys);
        }
        title(middle, "Timeline");
        for (name, keys) in debugger::KEYS {
            entry(middle, name, &Vec::from_iter(keys.iter().copied().map(cap)));
        }
        title(left, "Inspector");
        entry(left, "Change a number", &["Drag", "Click and type"]);
        entry(left, "Add a layer to those shown", &["Shift+click"]);
        title(left, "Profiler");
        PROFILER.iter().for_each(|(name, keys)| entry(left, name, keys));
        tool_keys_ui(right, tools);
    });
}

/// Keys that several tools share are listed once, under all their names.
fn tool_keys_ui(ui: &mut Ui, tools: &[Box<dyn Tool>]) {
    for tool in tools {
        let (name, shortcuts) = (tool.about().name, tool.shortcuts());
        let sharers = tools.iter().filter(|other| other.shortcuts() == shortcuts);
        let names: Vec<_> = sharers.map(|other| other.about().name).collect();
        if !tool.controls().is_empty() || (names.len() == 1 && !shortcuts.is_empty()) {
            title(ui, &format!("{name} tool"));
        }
        tool.controls().iter().for_each(|(name, keys)| entry(ui, name, keys));
        if names[0] == name && !shortcuts.is_empty() {
            if names.len() > 1 {
                title(ui, &format!("{} tools", names.join(", ")));
            }
            shortcuts.iter().for_each(|shortcut| entry(ui, shortcut.name, &[cap(shortcut.key)]));
        }
    }
}

/// As it is printed on the keyboard.
fn cap(key: Key) -> &'static str {
    match key {
        Key::PageUp => "Page Up",
        Key::PageDown => "Page Down",
        Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown => key.name(),
        _ => key.symbol_or_name(),
    }
}

fn title(ui: &mut Ui, text: &str) {
    ui.add_space(10.0);
    ui.label(widgets::strong(ui, text));
}

fn entry(ui: &mut Ui, name: &str, keys: &[&str]) {
    widgets::row(ui, 19.0, |ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        widgets::from_right(ui, |ui| {
            keys.iter().rev().for_each(|key| widgets::key_cap(ui, key));
            widgets::row(ui, 19.0, |ui| ui.add(Label::new(name).truncate()));
        });
    });
}
