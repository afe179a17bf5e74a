//! Placing, moving, turning, resizing and deleting temporary obstacles.

mod handling;
mod inspector;
mod rebuilding;

use std::sync::Arc;

use egui::{Key, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::obstacles::{Hull, Obstacle, ObstacleShape};
use navscope::scene::Probe;

use super::pieces::marks;
use super::{About, Activity, Gesture, Marquee, Pick, Pointer, Shortcut, Tick, Tool, World};
use crate::app::command::Action;
use crate::app::picture::{Sketch, Tag};
use crate::app::work::{Edit, ObstacleEdit};
use handling::{Drag, Motion, foot, scaled, standing_at, tidy_yaw};

/// What a key turns an obstacle by, in degrees, and what it multiplies its size by.
const KEY_TURN: f32 = 15.0;
const KEY_GROWTH: f32 = 1.25;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Cylinder,
    Box,
    Prop,
}

impl Kind {
    fn of(shape: &ObstacleShape) -> Self {
        match shape {
            ObstacleShape::Cylinder { .. } => Self::Cylinder,
            ObstacleShape::Box { .. } => Self::Box,
            _ => Self::Prop,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Obstacle(usize),
    Ring,
}

pub struct ObstacleTool {
    /// What a click places: the last of its kind that was selected or changed.
    next: Obstacle,
    /// The same, of the other kinds.
    shelved: Vec<Obstacle>,
    /// The world's prop, so that another is noticed.
    prop: Option<Arc<Hull>>,
    selected: Option<usize>,
    hovered: Option<Target>,
    drag: Option<Drag>,
    /// A drag that ended in this frame. On Escape, egui ends it before the tool hears of the key.
    released: Option<Drag>,
    /// A drag that Escape ended, whose obstacle is to go back.
    abandoned: Option<Drag>,
    keys: Vec<Key>,
    edits: Vec<ObstacleEdit>,
    action: Option<Action>,
}

impl Default for ObstacleTool {
    fn default() -> Self {
        let unplaced = |shape| Obstacle::new(shape, Vec3::ZERO);
        Self {
            next: unplaced(ObstacleShape::Cylinder { radius: 1.0, height: 2.0 }),
            shelved: vec![unplaced(ObstacleShape::Box { size: Vec3::new(4.0, 2.0, 1.5) })],
            prop: None,
            selected: None,
            hovered: None,
            drag: None,
            released: None,
            abandoned: None,
            keys: Vec::new(),
            edits: Vec::new(),
            action: None,
        }
    }
}

impl ObstacleTool {
    fn selection<'a>(&self, world: World<'a>) -> Option<(usize, &'a Obstacle)> {
        self.selected.and_then(|index| Some((index, world.obstacles.all().get(index)?)))
    }

    fn target(&self, world: World<'_>, pointer: Pointer) -> Option<(Target, Vec3)> {
        let solid = handling::under(world.obstacles.all(), pointer);
        solid.map(|(index, at)| (Target::Obstacle(index), at)).or_else(|| {
            let ring = handling::ring(self.selection(world)?.1)?;
            Some((Target::Ring, handling::on_ring(ring, pointer.ray)?))
        })
    }

    /// Makes `obstacle` the pattern of the next.
    fn remember(&mut self, obstacle: Obstacle) {
        let kind = Kind::of(&obstacle.shape);
        self.shelved.push(std::mem::replace(&mut self.next, obstacle));
        self.shelved.retain(|old| Kind::of(&old.shape) != kind);
    }

    fn choose(&mut self, kind: Kind) {
        self.selected = None;
        if let Some(shelved) = self.shelved.iter().find(|old| Kind::of(&old.shape) == kind) {
            self.remember(shelved.clone());
        }
    }

    fn select(&mut self, world: World<'_>, index: usize) {
        self.selected = Some(index);
        self.remember(world.obstacles.all()[index].clone());
    }

    /// The obstacle that keys and fields change: the selected one, or else the next.
    fn subject(&self, world: World<'_>) -> Obstacle {
        self.selection(world).map_or(&self.next, |(_, obstacle)| obstacle).clone()
    }

    fn change(&mut self, world: World<'_>, changed: Obstacle) {
        if changed != self.subject(world) {
            let index = self.selection(world).map(|(index, _)| index);
            self.edits.extend(index.map(|index| ObstacleEdit::Replace(index, changed.clone())));
            if changed.validate().is_ok() {
                self.remember(changed);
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
                _ if self.drag.is_some() => return,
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

    /// The first is the built-in one, and any later one was loaded to be placed.
    fn notice_prop(&mut self, world: World<'_>) {
        let hull = &world.obstacles.prop.hull;
        let known = self.prop.replace(Arc::clone(hull));
        let unplaced = || Obstacle::new(ObstacleShape::Hull(Arc::clone(hull)), Vec3::ZERO);
        match known {
            None => self.shelved.push(unplaced()),
            Some(known) if Arc::ptr_eq(&known, hull) => {}
            Some(_) => {
                self.selected = None;
                self.remember(unplaced());
            }
        }
    }

    fn next_at(&self, foot: Vec3) -> Obstacle {
        standing_at(self.next.shape.clone(), foot, self.next.yaw)
    }
}

/// Whether the obstacle that a drag took hold of is still there, and no file was opened meanwhile.
fn still_holds(drag: &Drag, world: World<'_>) -> bool {
    world.obstacles.all().get(drag.index) == Some(&drag.now)
}

impl Tool for ObstacleTool {
    fn about(&self) -> About {
        let summary = "Place and move obstacles";
        About { name: "Obstacle", summary, icon: Icon::TrafficCone, key: super::OBSTACLE_KEY }
    }

    fn hint(&self) -> &'static str {
        match (&self.drag, self.hovered) {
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
        if let Some(drag) = self.abandoned.take().filter(|drag| still_holds(drag, world)) {
            self.remember(drag.before.clone());
            self.edits.push(ObstacleEdit::Replace(drag.index, drag.before));
        }
        let has_keys = !self.keys.is_empty();
        self.obey_keys(world);
        Activity::changing_if(has_keys)
    }

    fn sketch(&self, world: World<'_>, hovered: Option<Pick>, sketch: &mut Sketch) {
        match (self.hovered, hovered.filter(|_| self.drag.is_none())) {
            (Some(Target::Obstacle(index)), _) => {
                let pointed_at = world.obstacles.all().get(index);
                pointed_at.into_iter().for_each(|it| sketch.obstacle_edges(it, Tag::Hovered));
            }
            (None, Some(pick)) => sketch.obstacle_edges(&self.next_at(pick.position), Tag::Hovered),
            _ => {}
        }
        let Some((_, obstacle)) = self.selection(world) else { return };
        sketch.obstacle_edges(obstacle, Tag::Selected);
        let is_lit = self.hovered == Some(Target::Ring)
            || self.drag.as_ref().is_some_and(|drag| drag.motion == Motion::Turn);
        if let Some(ring) = handling::ring(obstacle) {
            let tag = if is_lit { Tag::Draft } else { Tag::Selected };
            marks::ring(ring, obstacle.yaw, tag, sketch);
        }
    }

    fn click(&mut self, world: World<'_>, pick: Pick) {
        // A Shift+click that misses was meant to delete.
        if !pick.modifiers.shift {
            self.selected = Some(world.obstacles.all().len());
            self.edits.push(ObstacleEdit::Add(self.next_at(pick.position)));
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
        self.drag = Some(Drag { index, motion, before, held_at, now });
        Gesture::Carry(held_at)
    }

    fn continue_gesture(&mut self, world: World<'_>, pointer: Pointer) {
        let Some(drag) = self.drag.as_mut().filter(|drag| still_holds(drag, world)) else { return };
        let Some(moved) = drag.follow(world, pointer) else { return };
        drag.now = moved.clone();
        self.change(world, moved);
    }

    fn end_gesture(&mut self, _world: World<'_>, _marquee: Option<Marquee>) {
        self.released = self.drag.take();
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        self.released = None;
        self.edits.drain(..).map(Edit::Obstacles).collect()
    }

    fn take_action(&mut self) -> Option<Action> {
        self.action.take()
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
        self.abandoned = self.drag.take().or(self.released.take());
        (self.selected, self.hovered) = (None, None);
        self.edits.clear();
    }
}
