//! How the monkey finds things, and points at them.

use egui::{Rect, vec2};
use egui_kittest::kittest::NodeT;

use super::*;
use crate::app::command::Action;

#[derive(Clone)]
pub struct Widget {
    pub name: String,
    pub rect: Rect,
}

impl Monkey {
    pub(super) fn one_of<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    pub(super) fn modifiers(&mut self) -> Modifiers {
        let held = [Modifiers::SHIFT, Modifiers::COMMAND, Modifiers::ALT];
        if self.random.u8(..4) == 0 { self.one_of(&held) } else { Modifiers::NONE }
    }

    pub(super) fn view(&self) -> Rect {
        self.window.harness.get_by_label("3D view").rect()
    }

    /// Mostly on something: a pin, an agent, an obstacle or the mesh.
    pub(super) fn spot(&mut self) -> Pos2 {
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

    /// All that are enabled.
    pub(super) fn widgets(&self, roles: &[Role]) -> Vec<Widget> {
        let nodes = self
            .window
            .harness
            .query_all_by(|node| roles.contains(&node.role()) && !node.is_disabled());
        Vec::from_iter(nodes.filter_map(|node| {
            node.accesskit_node().bounding_box()?;
            let name = node.accesskit_node().label().unwrap_or_default();
            Some(Widget { name, rect: node.rect() })
        }))
    }

    /// Half the time one of the tool's own. The menus are a deed of their own.
    pub(super) fn widget(&mut self, roles: &[Role]) -> Option<Widget> {
        let (view, harness) = (self.view(), &self.window.harness);
        let reach = harness.ctx.content_rect().with_min_y(view.top()).with_min_x(view.left());
        let mut widgets = self.widgets(roles);
        widgets.retain(|widget| reach.contains(widget.rect.center()));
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

    pub(super) fn button(
        &mut self,
        pos: Pos2,
        button: PointerButton,
        pressed: bool,
        modifiers: Modifiers,
    ) {
        let event = Event::PointerButton { pos, button, pressed, modifiers };
        self.window.frame([Event::ModifiersChanged(modifiers), Event::PointerMoved(pos), event]);
        if !pressed {
            self.window.harness.input_mut().events.push(Event::ModifiersChanged(Modifiers::NONE));
        }
    }

    /// The place is not noted, since a button in the status bar moves with the times beside it.
    pub(super) fn click(&mut self, what: &str, at: Pos2) {
        let modifiers = self.modifiers();
        self.note(format!("click {what} with {modifiers:?}"));
        for pressed in [true, false] {
            self.button(at, PointerButton::Primary, pressed, modifiers);
        }
    }

    /// Now and then a key is pressed on the way.
    pub(super) fn drag(&mut self, what: &str, button: PointerButton, from: Pos2, to: Pos2) {
        let modifiers = self.modifiers();
        self.note(format!("drag {what} from {from:?} to {to:?} with {button:?}, {modifiers:?}"));
        self.button(from, button, true, modifiers);
        self.window.frame([Event::PointerMoved(from.lerp(to, 0.5))]);
        if self.random.u8(..5) == 0 {
            self.press_any_key();
        }
        self.window.frame([Event::PointerMoved(to)]);
        self.button(to, button, false, modifiers);
    }

    pub(super) fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.note(format!("press {key:?} with {modifiers:?}"));
        self.window.tap(modifiers, key);
    }

    pub(super) fn run(&mut self, action: Action) {
        self.note(format!("{action:?}"));
        self.window.tap(action.shortcut().modifiers, action.shortcut().logical_key);
    }
}
