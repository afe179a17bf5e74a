//! That the window explains itself: units, tooltips, hints and Help.

use std::collections::BTreeSet;

use egui_kittest::kittest::NodeT;

use super::*;
use crate::app::command::Action;
use crate::app::debugger;

/// Their names say what they count, or they measure nothing.
const WITHOUT_A_UNIT: [&str; 8] =
    ["Points", "Seed", "Crowd seed", "Agents in a preset", "Flights", "k1", "k2", "Separation"];

#[derive(Default)]
struct Audit {
    seen: BTreeSet<String>,
    faults: Vec<String>,
}

impl Audit {
    /// Points at each setting that is on show and has not been seen yet.
    fn look_over(&mut self, window: &mut Window) {
        let roles =
            [Role::SpinButton, Role::CheckBox, Role::Slider, Role::ComboBox, Role::TextInput];
        let settings = window.harness.query_all_by(|node| roles.contains(&node.role()));
        let settings = Vec::from_iter(settings.filter_map(|setting| {
            let (node, rect) = (setting.accesskit_node(), setting.rect());
            let name = node.label().unwrap_or_default();
            // The profiler's rows are data, and most are scrolled out of sight.
            (!name.starts_with("Scope "))
                .then(|| (node.role(), name, node.value(), rect.center(), node.is_disabled()))
        }));
        for (role, name, value, place, is_disabled) in settings {
            if !self.seen.insert(format!("{role:?} {name} {is_disabled}")) {
                continue;
            }
            let is_bare = value.is_none_or(|text| text.ends_with(|end: char| end.is_ascii_digit()));
            // The unit of these three is in the title of their row.
            let is_bare = is_bare && !name.ends_with(['X', 'Y', 'Z']);
            if role == Role::SpinButton
                && is_bare
                && !WITHOUT_A_UNIT.iter().any(|it| name.contains(it))
            {
                self.faults.push(format!("{name} has no unit"));
            }
            window.harness.hover_at(place);
            window.harness.run_steps(3);
            let layers = window.harness.ctx.memory(|memory| memory.areas().visible_layer_ids());
            if name.is_empty() || !layers.iter().any(|layer| layer.order == egui::Order::Tooltip) {
                self.faults.push(format!("{role:?} {name:?} lacks a name or a tooltip"));
            }
            window.harness.hover_at(Pos2::ZERO);
            window.harness.run_steps(2);
        }
    }
}

#[test]
fn every_setting_has_a_unit_and_a_tooltip_and_every_tool_a_hint() {
    let mut window = Window::on_the_yard();
    let scene = "[[piece]]\nfile = 'yard.obj'\n\
                 [[area]]\noutline = [[1, 8], [5, 8], [5, 12]]\n\
                 [[link]]\nfrom = [16, 0, 9]\nto = [16, 5, 4]\n\
                 [[check]]\nname = 'Across'\nfrom = [4, 0, 16]\nto = [16, 0, 16]\nmax_length = 30";
    window.type_path(Key::L, &window.write("yard.toml", scene));
    window.harness.set_size(egui::vec2(1400.0, 2400.0));
    window.harness.ctx.all_styles_mut(|style| {
        style.interaction.tooltip_delay = 0.0;
        style.interaction.show_tooltips_only_when_still = false;
    });
    window.key(Key::T);
    window.find_path(WEST, EAST);
    let mut audit = Audit::default();
    for index in 0..window.app().tools.len() {
        let about = window.app().tools[index].about();
        window.key(about.key);
        let hint = window.app().tools[index].hint();
        assert!(!hint.is_empty() && window.shows(hint), "{} has no hint", about.name);
        // Each of these brings out more settings.
        let buttons: &[&str] = match about.name {
            "Checks" => &["Across"],
            "Area" => &["Area 1"],
            "Crowd" => &["Select all", "Overlays"],
            "Obstacle" => &["Box", "Prop"],
            "Query" => &["Circle", "Shape", "Random"],
            "Stitcher" => &["Ground", "Brute force"],
            "Flight" => &["Slice", "Many flights"],
            _ => &[],
        };
        if ["Pieces", "Obstacle", "Crowd"].contains(&about.name) {
            window.click(Vec3::new(6.0, 0.0, 6.0));
        }
        audit.look_over(&mut window);
        for button in buttons {
            window.press(button);
            audit.look_over(&mut window);
        }
        window.key(Key::Escape);
    }
    window.key(Key::C);
    audit.look_over(&mut window);
    for name in [
        "Top",
        "Wander within",
        "Trail",
        "Pitch",
        "Longest side",
        "Start height true",
        "Cut height",
    ] {
        assert!(audit.seen.iter().any(|seen| seen.contains(name)), "{name} was not looked at");
    }
    assert_eq!(audit.faults, [""; 0]);
}

#[test]
fn help_lists_every_command_and_every_key_of_every_tool() {
    let mut window = Window::on_the_yard();
    window.key(Key::F1);
    let mut names = Vec::from(Action::ALL.map(|action| action.name().trim_end_matches('…')));
    names.extend(debugger::KEYS.iter().map(|(name, _)| *name));
    for tool in &window.app().tools {
        names.extend(tool.shortcuts().iter().map(|shortcut| shortcut.name));
        names.extend(tool.controls().iter().map(|(name, _)| *name));
    }
    names.retain(|name| !window.shows(name));
    assert_eq!(names, [""; 0]);
    assert!(window.shows("+Y") || window.shows("⌘Y"), "the second key for Redo is missing");
}
