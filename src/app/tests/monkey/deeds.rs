//! What the monkey does.

use egui::{MouseWheelSource, MouseWheelUnit, TouchPhase, Vec2, vec2};

use super::hands::Widget;
use super::*;
use crate::app::command::Action;
use crate::app::debugger;
use crate::app::work::Task;

type Deed = fn(&mut Monkey);

/// Each deed after its weight.
const REPERTOIRE: [(usize, Deed); 13] = [
    (30, Monkey::click_in_the_view),
    (12, Monkey::drag_in_the_view),
    (1, Monkey::zoom),
    (18, Monkey::click_a_widget),
    (2, Monkey::drag_a_widget),
    (5, Monkey::type_in_a_field),
    (7, Monkey::change_tool),
    (10, Monkey::press_a_key_of_the_tool),
    (7, Monkey::press_a_shortcut),
    (6, Monkey::undo_or_redo),
    (1, Monkey::add_or_export_a_file),
    (1, Monkey::open_a_file),
    (2, Monkey::use_a_menu),
];

const ORDINARY: &[&str] = &["0.2", "0.5", "1", "2", "3", "8"];
const EXTREME: &[&str] = &["0", "-1", "1e-9", "1e9", "-1e9", "1e39", "nan", "inf", "", "\"é\\ #"];
/// Fields whose extremes are lawful and take long, with the furthest values that do not.
const COSTLY: [(&str, &[&str]); 6] = [
    ("Cell size", &["0.15", "20", "1e9", "nan", "inf"]),
    ("Tile size", &["0", "8", "1e9", "nan"]),
    ("Scale", &["0", "0.05", "1e9", "nan"]),
    ("Agents in a preset", &["0", "100"]),
    ("Points", &["0", "1000"]),
    ("Flights", &["0", "300"]),
];

const SHORTCUTS: [Action; 16] = [
    Action::Rebuild,
    Action::Cancel,
    Action::Reload,
    Action::Revert,
    Action::Save,
    Action::RestartCrowd,
    Action::ClearTool,
    Action::SelectAll,
    Action::FrameAll,
    Action::TopView,
    Action::HeightCut,
    Action::PreviousLayer,
    Action::NextLayer,
    Action::Profiler,
    Action::BuildLog,
    Action::Timeline,
];

/// Entries of the menus that leave the open file, as all of Examples do.
const LEADING_OUT: [&str; 3] = ["Built-in levels", "Recent files", "Quit"];

const CLICKABLE: &[Role] =
    &[Role::Button, Role::CheckBox, Role::RadioButton, Role::ComboBox, Role::Slider];

impl Monkey {
    pub(super) fn do_a_deed(&mut self) {
        let deeds = REPERTOIRE.map(|(weight, deed)| vec![deed; weight]).concat();
        self.one_of(&deeds)(self);
    }

    fn click_in_the_view(&mut self) {
        let at = self.spot();
        self.click(&format!("the view at {at:?}"), at);
    }

    fn drag_in_the_view(&mut self) {
        let others = [PointerButton::Secondary, PointerButton::Middle];
        let button =
            if self.random.u8(..10) == 0 { self.one_of(&others) } else { PointerButton::Primary };
        let (from, to) = (self.spot(), self.spot());
        self.drag("the view", button, from, to);
        // Or else the level would soon be out of sight.
        if self.random.u8(..3) == 0 {
            self.run(Action::FrameAll);
        }
    }

    fn zoom(&mut self) {
        let (at, delta) = (self.spot(), Vec2::Y * self.random.i16(-400..400) as f32);
        self.note(format!("scroll by {delta:?} at {at:?}"));
        let (unit, phase, modifiers) = (MouseWheelUnit::Point, TouchPhase::Move, Modifiers::NONE);
        let source = MouseWheelSource::Wheel;
        let scroll = Event::MouseWheel { unit, delta, phase, source, modifiers };
        self.window.frame([Event::PointerMoved(at), scroll]);
    }

    fn click_a_widget(&mut self) {
        let Some(Widget { name, rect }) = self.widget(CLICKABLE) else { return };
        let along = 0.1 + 0.8 * self.random.f32();
        self.click(&format!("{name:?}"), rect.lerp_inside(vec2(along, 0.5)));
    }

    fn drag_a_widget(&mut self) {
        let Some(Widget { name, rect }) = self.widget(&[Role::Slider, Role::SpinButton]) else {
            return;
        };
        let to = rect.center() + Vec2::X * self.random.i8(-30..60) as f32;
        self.drag(&format!("{name:?}"), PointerButton::Primary, rect.center(), to);
    }

    /// An extreme is mostly undone, so that the run does not go on without a mesh.
    fn type_in_a_field(&mut self) {
        self.window.free_the_keys();
        let Some(Widget { name, rect }) = self.widget(&[Role::SpinButton, Role::TextInput]) else {
            return;
        };
        let is_extreme = self.random.bool();
        let extremes = COSTLY.iter().find(|(field, _)| *field == name).map_or(EXTREME, |it| it.1);
        let text = self.one_of(if is_extreme { extremes } else { ORDINARY });
        self.note(format!("type {text:?} in {name:?}"));
        for pressed in [true, false] {
            self.button(rect.center(), PointerButton::Primary, pressed, Modifiers::NONE);
        }
        self.window.harness.step();
        if !self.window.harness.ctx.text_edit_focused() || self.window.app().file_prompt.is_open() {
            return;
        }
        let work = &self.window.app().work;
        let (before, had_mesh) = (work.setup(), work.mesh.is_some());
        self.window.overtype(text);
        if !self.is_hasty {
            self.wait();
            self.check_mesh();
            let work = &self.window.app().work;
            if had_mesh && self.has_failed(Task::Build) && work.setup().read == before.read {
                assert!(work.mesh.is_some(), "a failed build has taken the last mesh");
            }
        }
        let is_spoilt = is_extreme || self.has_failed(Task::Build);
        if is_spoilt && self.window.app().work.setup() != before && self.random.u8(..8) > 0 {
            self.run(Action::Undo);
        }
    }

    pub(super) fn press_any_key(&mut self) {
        let keys: [Deed; 4] = [
            Self::change_tool,
            Self::press_a_key_of_the_tool,
            Self::press_a_shortcut,
            Self::undo_or_redo,
        ];
        self.one_of(&keys)(self);
    }

    /// Follows submenus too.
    fn use_a_menu(&mut self) {
        self.window.free_the_keys();
        let buttons = self.widgets(&[Role::Button, Role::MenuItem]);
        let menu = self.one_of(&["File", "Edit", "View", "Help"]);
        let mut choices = Vec::from_iter(buttons.iter().filter(|it| it.name == menu).cloned());
        let mut seen = Vec::from_iter(buttons.into_iter().map(|it| it.rect));
        while let Some(Widget { name, rect }) = self.random.choice(choices) {
            self.click(&format!("{name:?} of the menus"), rect.center());
            self.window.harness.run_steps(2);
            if !egui::Popup::is_any_open(&self.window.harness.ctx) {
                return;
            }
            choices = self.widgets(&[Role::Button, Role::MenuItem]);
            // Buttons in the panels that have moved would seem to be new too.
            let view = self.view();
            choices.retain(|it| !seen.contains(&it.rect) && view.contains(it.rect.center()));
            seen.extend(choices.iter().map(|it| it.rect));
            choices.retain(|it| !LEADING_OUT.iter().any(|start| it.name.starts_with(start)));
        }
        // A later click must not land in a menu that was left open.
        self.window.free_the_keys();
    }

    fn change_tool(&mut self) {
        let keys = Vec::from_iter(self.window.app().tools.iter().map(|tool| tool.about().key));
        let key = self.one_of(&keys);
        self.press(Modifiers::NONE, key);
    }

    fn press_a_key_of_the_tool(&mut self) {
        let App { tools, active_tool, .. } = self.window.app();
        let mut keys = Vec::from_iter(tools[*active_tool].shortcuts().iter().map(|it| it.key));
        if keys.is_empty() || self.random.u8(..4) == 0 {
            keys.extend(debugger::KEYS.iter().flat_map(|(_, keys)| *keys));
        }
        let key = self.one_of(&keys);
        self.press(Modifiers::NONE, key);
    }

    fn press_a_shortcut(&mut self) {
        let action = self.one_of(&SHORTCUTS);
        self.run(action);
    }

    fn undo_or_redo(&mut self) {
        let action = self.one_of(&[Action::Undo, Action::Undo, Action::Redo]);
        self.run(action);
    }

    fn add_or_export_a_file(&mut self) {
        let (action, name) = self.one_of(&[
            (Action::AddPieceByPath, "slab.obj"),
            (Action::AddPieceByPath, "broken.obj"),
            (Action::LoadPropByPath, "slab.obj"),
            (Action::Export, "exported.navmesh"),
            (Action::ExportForDetour, "exported.bin"),
        ]);
        self.note(format!("{action:?} {name}"));
        self.window.give_path(Modifiers::COMMAND, action.shortcut().logical_key, name);
    }

    /// Mostly one that cannot be read, which must leave the work in place.
    fn open_a_file(&mut self) {
        let is_readable = self.random.u8(..8) == 0;
        let name =
            if is_readable { self.file } else { self.one_of(&["broken.obj", "absent.toml"]) };
        self.note(format!("open {name}"));
        self.window.free_the_keys();
        self.wait();
        let state = |app: &App| (app.work.mesh.clone(), app.work.history.to_undo());
        let (setup, before) = (self.window.app().work.setup(), state(self.window.app()));
        self.window.give_path(Modifiers::COMMAND, Key::L, name);
        if self.window.shows("Don't save") {
            self.window.tap(Modifiers::NONE, Key::N);
        }
        self.wait();
        if is_readable {
            assert!(self.window.document_name() == name && !self.window.is_unsaved());
            self.first = self.window.app().work.setup();
            return;
        }
        assert!(self.has_failed(Task::Open), "nothing says that the file could not be opened");
        audit::assert_same(&self.window.app().work.setup(), &setup, "after a failed load");
        assert!(state(self.window.app()) == before, "a failed load changed the mesh or history");
    }
}
