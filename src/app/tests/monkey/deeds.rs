//! What the monkey does.

use egui::{MouseWheelSource, MouseWheelUnit, Rect, TouchPhase, Vec2, vec2};
use egui_kittest::kittest::NodeT;

use super::*;
use crate::app::command::Action;
use crate::app::debugger;
use crate::app::work::Task;

type Deed = fn(&mut Monkey);

/// Each deed after its weight.
const REPERTOIRE: [(usize, Deed); 12] = [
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

const CLICKABLE: &[Role] =
    &[Role::Button, Role::CheckBox, Role::RadioButton, Role::ComboBox, Role::Slider];

#[derive(Clone)]
struct Widget {
    name: String,
    rect: Rect,
}

impl Monkey {
    pub(super) fn do_a_deed(&mut self) {
        let deeds = REPERTOIRE.map(|(weight, deed)| vec![deed; weight]).concat();
        self.one_of(&deeds)(self);
    }

    fn one_of<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn modifiers(&mut self) -> Modifiers {
        let held = [Modifiers::SHIFT, Modifiers::COMMAND, Modifiers::ALT];
        if self.random.u8(..4) == 0 { self.one_of(&held) } else { Modifiers::NONE }
    }

    fn view(&self) -> Rect {
        self.window.harness.get_by_label("3D view").rect()
    }

    /// Mostly on something: a pin, an agent, an obstacle or the mesh.
    fn spot(&mut self) -> Pos2 {
        let (view, app) = (self.view(), self.window.app());
        let mut things = app.tools[app.active_tool].handles();
        things.extend(app.work.simulation.crowd().agents().map(|agent| agent.position()));
        things.extend(app.work.obstacles.all().iter().map(|it| it.position));
        let polygons = Vec::from_iter(app.work.mesh.iter().flat_map(|mesh| mesh.polygons()));
        let mut random = self.random.fork();
        let on_mesh = random.choice(polygons).map(|polygon| {
            let [a, b, c] = [(); 3].map(|()| *random.choice(polygon.corners()).unwrap());
            a.lerp(b, random.f32()).lerp(c, random.f32())
        });
        let point = match random.u8(..10) {
            0 => None,
            1..4 => random.choice(things).or(on_mesh),
            _ => on_mesh,
        };
        let spot = point.and_then(|point| app.view.project(point)).filter(|&at| view.contains(at));
        spot.unwrap_or(view.lerp_inside(vec2(random.f32(), random.f32())))
    }

    /// Half the time one of the tool's own. The menu bar is left out, since it leads to files
    /// outside the folder.
    fn widget(&mut self, roles: &[Role]) -> Option<Widget> {
        let (view, harness) = (self.view(), &self.window.harness);
        let reach = harness.ctx.content_rect().with_min_y(view.top()).with_min_x(view.left());
        let nodes =
            harness.query_all_by(|node| roles.contains(&node.role()) && !node.is_disabled());
        let mut widgets = Vec::from_iter(nodes.filter_map(|node| {
            node.accesskit_node().bounding_box()?;
            let name = node.accesskit_node().label().unwrap_or_default();
            reach.contains(node.rect().center()).then(|| Widget { name, rect: node.rect() })
        }));
        // A folded section would hide its widgets for most of the run.
        widgets.retain(|widget| !widget.name.ends_with(" section"));
        // The profiler's rows depend on timing, and would keep a seed from repeating.
        widgets.retain(|widget| !widget.name.starts_with("Scope "));
        let settings = harness.query_by_label("Agent section").map(|node| node.rect().top());
        let mut random = self.random.fork();
        let is_the_tools =
            |it: &Widget| it.rect.left() > view.right() && Some(it.rect.top()) < settings;
        if random.bool() && widgets.iter().any(is_the_tools) {
            widgets.retain(is_the_tools);
        }
        random.choice(widgets)
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool, modifiers: Modifiers) {
        let event = Event::PointerButton { pos, button, pressed, modifiers };
        self.window.frame([Event::ModifiersChanged(modifiers), Event::PointerMoved(pos), event]);
        if !pressed {
            self.window.harness.input_mut().events.push(Event::ModifiersChanged(Modifiers::NONE));
        }
    }

    fn click(&mut self, what: &str, at: Pos2) {
        let modifiers = self.modifiers();
        self.note(format!("click {what} at {at:?} with {modifiers:?}"));
        for pressed in [true, false] {
            self.button(at, PointerButton::Primary, pressed, modifiers);
        }
    }

    /// Now and then a key is pressed on the way.
    fn drag(&mut self, what: &str, button: PointerButton, from: Pos2, to: Pos2) {
        let modifiers = self.modifiers();
        self.note(format!("drag {what} from {from:?} to {to:?} with {button:?}, {modifiers:?}"));
        self.button(from, button, true, modifiers);
        self.window.frame([Event::PointerMoved(from.lerp(to, 0.5))]);
        if self.random.u8(..5) == 0 {
            let keys: [Deed; 4] = [
                Self::change_tool,
                Self::press_a_key_of_the_tool,
                Self::press_a_shortcut,
                Self::undo_or_redo,
            ];
            self.one_of(&keys)(self);
        }
        self.window.frame([Event::PointerMoved(to)]);
        self.button(to, button, false, modifiers);
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.note(format!("press {key:?} with {modifiers:?}"));
        self.window.tap(modifiers, key);
    }

    fn run(&mut self, action: Action) {
        self.note(format!("{action:?}"));
        self.window.tap(action.shortcut().modifiers, action.shortcut().logical_key);
    }

    fn click_in_the_view(&mut self) {
        let at = self.spot();
        self.click("the view", at);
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
