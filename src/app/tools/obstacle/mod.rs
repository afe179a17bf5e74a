//! Placing, moving, turning, resizing and deleting temporary obstacles.

mod handling;
mod inspector;
mod patterns;
mod rebuilding;

use egui::{Key, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::obstacles::Obstacle;
use navscope::scene::Probe;

use super::hold::Hold;
use super::{About, Activity, Gesture, Marquee, Pick, Pointer, Shortcut, Tick, Tool, World};
use crate::app::command::{Action, Command};
use crate::app::picture::{Sketch, Tag};
use crate::app::work::{Edit, ObstacleEdit};
use handling::{Drag, Motion, foot, scaled, standing_at, tidy_yaw};
use patterns::{Kind, Patterns};

/// What a key turns an obstacle by, in degrees, and what it multiplies its size by.
const KEY_TURN: f32 = 15.0;
const KEY_GROWTH: f32 = 1.25;

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Obstacle(usize),
    Ring,
}

#[derive(Default)]
pub struct ObstacleTool {
    patterns: Patterns,
    selected: Option<usize>,
    hovered: Option<Target>,
    hold: Hold<Drag>,
    keys: Vec<Key>,
    edits: Vec<ObstacleEdit>,
    action: Option<Action>,
}

impl ObstacleTool {
    fn selection<'a>(&self, world: World<'a>) -> Option<(usize, &'a Obstacle)> {
        self.selected.and_then(|index| Some((index, world.obstacles.all().get(index)?)))
    }

    fn target(&self, world: World<'_>, pointer: Pointer) -> Option<(Target, Vec3)> {
        let solid = handling::under(world.obstacles.all(), pointer);
        solid.map(|(index, at)| (Target::Obstacle(index), at)).or_else(|| {
            let ring = handling::ring(self.selection(world)?.1)?;
            Some((Target::Ring, ring.under(pointer.ray)?))
        })
    }

    fn choose(&mut self, kind: Kind) {
        self.selected = None;
        self.patterns.choose(kind);
    }

    fn select(&mut self, world: World<'_>, index: usize) {
        self.selected = Some(index);
        self.patterns.remember(world.obstacles.all()[index].clone());
    }

    /// The obstacle that keys and fields change: the selected one, or else the next.
    fn subject(&self, world: World<'_>) -> Obstacle {
        self.selection(world).map_or(&self.patterns.next, |(_, obstacle)| obstacle).clone()
    }

    fn change(&mut self, world: World<'_>, changed: Obstacle) {
        if changed != self.subject(world) {
            let index = self.selection(world).map(|(index, _)| index);
            self.edits.extend(index.map(|index| ObstacleEdit::Replace(index, changed.clone())));
            if changed.validate().is_ok() {
                self.patterns.remember(changed);
            }
        }
    }

    fn remove(&mut self, index: usize) {
        (self.selected, self.hovered) = (None, None);
        self.edits.push(ObstacleEdit::Remove(index));
    }

    fn obey_keys(&mut self, world: World<'_>) {
        let mut subject = self.subject(world);
        for key in std::mem::take(&mut self.keys) {
            let (shape, yaw) = (&subject.shape, subject.yaw);
            let (shape, yaw) = match key {
                _ if self.hold.drag.is_some() => return,
                Key::Comma => (shape.clone(), tidy_yaw(yaw + KEY_TURN)),
                Key::Period => (shape.clone(), tidy_yaw(yaw - KEY_TURN)),
                Key::Equals => (scaled(shape, KEY_GROWTH), yaw),
                Key::Minus => (scaled(shape, KEY_GROWTH.recip()), yaw),
                Key::Num1 => return self.choose(Kind::Cylinder),
                Key::Num2 => return self.choose(Kind::Box),
                Key::Num3 => return self.choose(Kind::Prop),
                _ => return self.selected.into_iter().for_each(|index| self.remove(index)),
            };
            subject = standing_at(shape, foot(&subject), yaw);
        }
        self.change(world, subject);
    }

    fn notice_prop(&mut self, world: World<'_>) {
        if self.patterns.notice_prop(&world.obstacles.prop.hull) {
            self.selected = None;
        }
    }
}

/// Whether the obstacle that a drag took hold of is still there, and no file was opened meanwhile.
fn still_holds(drag: &Drag, world: World<'_>) -> bool {
    world.obstacles.all().get(drag.index) == Some(&drag.now)
}

impl Tool for ObstacleTool {
    fn about(&self) -> About {
        let summary = "Place and move obstacles";
        About { name: "Obstacle", summary, icon: Icon::TrafficCone, key: Key::Z }
    }

    fn hint(&self) -> &'static str {
        match (&self.hold.drag, self.hovered) {
            (Some(_), _) => "Press Escape to put it back",
            (None, Some(Target::Ring)) => "Drag the ring to turn the obstacle",
            (None, Some(_)) => "Drag to move it, Shift+drag to resize it, Shift+click to delete it",
            (None, None) => "Click the ground to place an obstacle, or drag one",
        }
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        self.notice_prop(world);
        self.ui(ui, world);
    }

    fn shortcuts(&self) -> &'static [Shortcut] {
        &[
            Shortcut { key: Key::Num1, name: "Place cylinders" },
            Shortcut { key: Key::Num2, name: "Place boxes" },
            Shortcut { key: Key::Num3, name: "Place props" },
            Shortcut { key: Key::Comma, name: "Turn counter-clockwise" },
            Shortcut { key: Key::Period, name: "Turn clockwise" },
            Shortcut { key: Key::Equals, name: "Enlarge" },
            Shortcut { key: Key::Minus, name: "Shrink" },
            Shortcut { key: Key::Delete, name: "Remove" },
        ]
    }

    fn controls(&self) -> &'static [(&'static str, &'static [&'static str])] {
        &[
            ("Place or select", &["Click"]),
            ("Move, or turn by the ring", &["Drag"]),
            ("Resize", &["Shift+drag"]),
            ("Remove", &["Shift+click"]),
        ]
    }

    fn needs_mesh(&self) -> bool {
        false
    }

    fn key_pressed(&mut self, key: Key) {
        self.keys.push(key);
    }

    fn tick(&mut self, world: World<'_>, _tick: Tick) -> Activity {
        self.notice_prop(world);
        if let Some(drag) = self.hold.take_abandoned().filter(|drag| still_holds(drag, world)) {
            self.patterns.remember(drag.before.clone());
            self.edits.push(ObstacleEdit::Replace(drag.index, drag.before));
        }
        let has_keys = !self.keys.is_empty();
        self.obey_keys(world);
        Activity::changing_if(has_keys)
    }

    fn sketch(&self, world: World<'_>, hovered: Option<Pick>, sketch: &mut Sketch) {
        match (self.hovered, hovered.filter(|_| self.hold.drag.is_none())) {
            (Some(Target::Obstacle(index)), _) => {
                let pointed_at = world.obstacles.all().get(index);
                pointed_at.into_iter().for_each(|it| sketch.obstacle_edges(it, Tag::Hovered));
            }
            (None, Some(pick)) => {
                sketch.obstacle_edges(&self.patterns.next_at(pick.position), Tag::Hovered)
            }
            _ => {}
        }
        let Some((_, obstacle)) = self.selection(world) else { return };
        sketch.obstacle_edges(obstacle, Tag::Selected);
        let is_lit = self.hovered == Some(Target::Ring)
            || self.hold.drag.as_ref().is_some_and(|drag| drag.motion == Motion::Turn);
        if let Some(ring) = handling::ring(obstacle) {
            ring.sketch(obstacle.yaw, is_lit, sketch);
        }
    }

    fn click(&mut self, world: World<'_>, pick: Pick) {
        // A Shift+click that misses was meant to delete.
        if !pick.modifiers.shift {
            self.selected = Some(world.obstacles.all().len());
            self.edits.push(ObstacleEdit::Add(self.patterns.next_at(pick.position)));
        }
    }

    fn hover(&mut self, world: World<'_>, pointer: Option<Pointer>) -> bool {
        self.hovered = pointer.and_then(|pointer| Some(self.target(world, pointer)?.0));
        self.hovered.is_some()
    }

    fn click_thing(&mut self, world: World<'_>, pointer: Pointer) {
        match handling::under(world.obstacles.all(), pointer) {
            Some((index, _)) if pointer.modifiers.shift => self.remove(index),
            Some((index, _)) => self.select(world, index),
            None => self.click_along(world, pointer),
        }
    }

    fn begin_gesture(&mut self, world: World<'_>, pointer: Pointer) -> Gesture {
        let Some((target, held_at)) = self.target(world, pointer) else {
            return Gesture::MoveCamera;
        };
        if let Target::Obstacle(index) = target {
            self.select(world, index);
        }
        let Some((index, obstacle)) = self.selection(world) else { return Gesture::MoveCamera };
        let (motion, held_at) = match target {
            Target::Ring => (Motion::Turn, held_at),
            Target::Obstacle(_) if pointer.modifiers.shift => (Motion::Resize, held_at),
            Target::Obstacle(_) => (Motion::Slide, foot(obstacle)),
        };
        let (before, now) = (obstacle.clone(), obstacle.clone());
        self.hold.drag = Some(Drag { index, motion, before, held_at, now });
        Gesture::Carry(held_at)
    }

    fn continue_gesture(&mut self, world: World<'_>, pointer: Pointer) {
        let Some(drag) = self.hold.drag.as_mut().filter(|drag| still_holds(drag, world)) else {
            return;
        };
        let Some(moved) = drag.follow(world, pointer) else { return };
        drag.now = moved.clone();
        self.change(world, moved);
    }

    fn end_gesture(&mut self, _world: World<'_>, _marquee: Option<Marquee>) {
        self.hold.release();
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        self.hold.end_frame();
        self.edits.drain(..).map(Edit::Obstacles).collect()
    }

    fn take_command(&mut self) -> Option<Command> {
        self.action.take().map(Command::Run)
    }

    fn shows_path(&self) -> bool {
        true
    }

    fn probe(&self, world: World<'_>) -> Option<Probe> {
        world.obstacles.rebuilding().probe()
    }

    fn set_probe(&mut self, world: World<'_>, probe: &Probe) {
        self.edits.push(ObstacleEdit::Configure(world.obstacles.rebuilding().with(probe)));
    }

    fn mesh_changed(&mut self, world: World<'_>) {
        self.notice_prop(world);
    }

    fn clear(&mut self) {
        self.hold.abandon();
        (self.selected, self.hovered) = (None, None);
        self.edits.clear();
    }
}
