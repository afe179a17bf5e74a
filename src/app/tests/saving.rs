//! Saving, and being asked before unsaved work is left.

use std::collections::HashMap;

use egui::{ViewportCommand, ViewportEvent, ViewportId};

use super::*;
use crate::app::files::Leaving;

impl Window {
    pub(super) fn on_a_scene(rest: &str) -> Self {
        let window = Self::on_the_yard();
        window.write("yard.toml", &format!("# The yard.\n[[piece]]\nfile = 'yard.obj'\n{rest}"));
        let mut window = window.reopened("yard.toml");
        window.key(Key::T);
        window
    }

    /// Returns whether the window stayed open.
    fn click_the_close_box(&mut self) -> bool {
        let viewports = &mut self.harness.input_mut().viewports;
        viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
        self.harness.step();
        let asked = &self.harness.output().viewport_output[&ViewportId::ROOT].commands;
        let stayed = asked.contains(&ViewportCommand::CancelClose);
        self.harness.input_mut().viewports.values_mut().for_each(|it| it.events.clear());
        self.settle();
        stayed
    }

    fn is_quitting(&self) -> bool {
        matches!(self.app().leaving, Leaving::Quitting)
    }
}

#[test]
fn the_work_of_every_tool_is_saved_and_opens_the_same() {
    let mut window = Window::on_the_yard();
    window.key(Key::T);
    super::undoing::EDITS.iter().for_each(|(_, edit)| edit(&mut window));
    window.key(Key::R);
    window.press("Circle");
    window.click(WEST);
    window.key(Key::P);
    window.press("A*");
    window.find_path(WEST, EAST);
    let (length, area) = (window.path_length(), window.walkable_area());
    assert!(window.is_unsaved() && window.app().title == "yard.obj* - navscope");
    window.save_as("kept");
    assert_eq!((window.is_unsaved(), &*window.app().title), (false, "kept.toml - navscope"));
    let (setup, text) = (window.app().work.setup(), window.text_of("kept.toml"));

    let mut window = window.reopened("kept.toml");
    let differences = window.app().work.setup().differences(&setup);
    assert_eq!((differences, window.is_unsaved()), (vec![], false), "{text}");
    assert_eq!((window.path_length(), window.walkable_area()), (length, area));
    assert_eq!(window.app().work.simulation.crowd().len(), 1);
    window.key_with(Modifiers::COMMAND, Key::S);
    assert_eq!(window.text_of("kept.toml"), text);
    assert!(text.contains("choices = [\"circle\"]") && text.contains("\"a*\""), "{text}");
}

#[test]
fn a_built_in_level_is_saved_beside_its_scene_and_over_no_other_file() {
    let mut window = Window::launch(None, TempDir::new().unwrap());
    window.write("citadel.obj", "# Mine.");
    window.set("Max slope", "40");
    let area = window.walkable_area();
    window.save_as("castle.toml");
    assert_eq!(window.text_of("citadel.obj"), "# Mine.");
    assert!(window.text_of("castle.toml").contains("file = \"citadel-2.obj\""));
    window.key_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.app().work.layout.pieces.len(), 1);
    assert_eq!(window.reopened("castle.toml").walkable_area(), area);
}

#[test]
fn the_scale_is_saved_and_undone() {
    let mut window = Window::on_the_yard();
    window.press("Layers section");
    let small = window.walkable_area();
    window.set("Scale", "2");
    let large = window.walkable_area();
    window.save_as("large.toml");
    window.key_with(Modifiers::COMMAND, Key::Z);
    assert_eq!((window.walkable_area(), window.is_unsaved()), (small, true));
    window.key_with(Modifiers::COMMAND, Key::Y);
    assert_eq!((window.walkable_area(), window.is_unsaved()), (large, false));
    assert!(large > 3.0 * small && window.reopened("large.toml").walkable_area() == large);
}

#[test]
fn an_edit_while_an_undone_scale_is_read_again_can_be_undone() {
    let mut window = Window::on_the_yard();
    window.press("Layers section");
    let first = window.app().work.setup();
    window.set("Scale", "2");
    let work = &mut window.harness.state_mut().work;
    work.undo();
    work.settings.agent.radius = 0.3;
    work.note_edits(false);
    window.settle();
    assert_eq!(window.app().work.setup().differences(&first), ["agent"]);
    window.key_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.app().work.setup(), first);
}

#[test]
fn a_failed_save_leaves_the_old_file_and_the_work() {
    let mut window = Window::on_a_scene("");
    let text = window.text_of("yard.toml");
    window.set("Max slope", "30");
    for (name, cause) in [("absent/new.toml", "cannot write"), ("yard.obj", "ends in .toml")] {
        window.save_as(name);
        assert!(window.shows("The scene could not be saved") && window.shows(cause));
    }
    assert_eq!((window.text_of("yard.toml"), window.text_of("yard.obj")), (text, yard()));
    assert!(window.is_unsaved() && window.document_name() == "yard.toml");

    window.write("yard.toml", "# I am in the middle of th\n[[pie");
    window.wait_until(|window| window.shows("could not be read"));
    window.key_with(Modifiers::COMMAND, Key::S);
    assert!(window.shows("it has changed on disk") && window.text_of("yard.toml").ends_with("pie"));
    window.save_as("yard.toml");
    assert!(!window.is_unsaved() && window.text_of("yard.toml").starts_with("# The yard."));
}

#[test]
fn closing_asks_first_and_saves_or_stays() {
    let mut window = Window::on_a_scene("");
    window.find_path(WEST, EAST);
    assert!(!window.click_the_close_box(), "a path is not unsaved work");
    window.set("Max slope", "30");
    assert!(window.click_the_close_box() && window.shows("Not saved: agent."));
    window.press("Cancel");
    assert!(!window.is_quitting() && !window.shows("Not saved"));
    window.key_with(Modifiers::COMMAND, Key::Q);
    window.key(Key::Enter);
    assert!(window.is_quitting() && window.text_of("yard.toml").contains("max_slope = 30"));
}

#[test]
fn opening_waits_for_a_name_and_stays_if_there_is_none_or_the_save_fails() {
    let mut window = Window::on_the_yard();
    let other = window.write("slab.obj", &block([0.0, -1.0, 0.0], [6.0, 0.0, 6.0]));
    window.set("Max slope", "30");
    for (name, open) in [("", "yard.obj"), ("absent/a", "yard.obj"), ("a", "slab.obj")] {
        window.key_with(Modifiers::COMMAND, Key::L);
        window.enter(&other.display().to_string());
        window.settle();
        window.press("Save as a scene");
        match name {
            "" => window.press("Cancel"),
            _ => window.enter(&window.folder.path().join(name).display().to_string()),
        }
        window.settle();
        assert_eq!(window.document_name(), open);
    }
    assert!(window.text_of("a.toml").contains("max_slope = 30") && !window.is_unsaved());
}

#[derive(Default)]
struct Memory(HashMap<String, String>);

impl eframe::Storage for Memory {
    fn get_string(&self, key: &str) -> Option<String> {
        self.0.get(key).cloned()
    }

    fn set_string(&mut self, key: &str, value: String) {
        self.0.insert(key.to_owned(), value);
    }

    fn remove_string(&mut self, key: &str) {
        self.0.remove(key);
    }

    fn flush(&mut self) {}
}

#[test]
fn the_next_window_has_the_same_tool_dock_layers_and_display() {
    let layout = |window: &Window| {
        let App { active_tool, dock, layers, view, .. } = window.app();
        let shown = (0..crate::app::picture::Layer::ALL.len()).map(|index| layers.is_shown(index));
        (*active_tool, *dock, Vec::from_iter(shown), view.display)
    };
    let (mut window, mut memory) = (Window::on_the_yard(), Memory::default());
    let first = layout(&window);
    [Key::L, Key::F3, Key::OpenBracket].into_iter().for_each(|key| window.key(key));
    window.harness.state_mut().view.display.shadows = false;
    eframe::App::save(window.harness.state_mut(), &mut memory);
    let (last, mut next) = (layout(&window), window.reopened("yard.obj"));
    next.harness.state_mut().recall(&memory);
    next.settle();
    assert_eq!(layout(&next), last);
    assert!(first.0 != last.0 && first.1 != last.1 && first.2 != last.2);
}

#[test]
fn a_field_ignores_nan_and_takes_no_cell_size_that_a_scene_may_not_have() {
    let mut window = Window::on_a_scene("");
    window.set("Cell size", "nan");
    assert!(!window.is_unsaved());
    window.set("Cell size", "1e9");
    window.key_with(Modifiers::COMMAND, Key::S);
    assert_eq!(window.reopened("yard.toml").app().work.settings.cell_size, 1e4);
}
