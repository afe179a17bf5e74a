//! Arranging the pieces of a scene, and seeing where they join.

mod drag;
mod inspector;
mod marks;
mod snap;

use std::sync::Arc;

use egui::{Key, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::stitch::Piece;

use super::hold::Hold;
use super::ring::tidy;
use super::{About, Activity, Gesture, Marquee, Pick, Pointer, Shortcut, Tick, Tool, World};
use crate::app::command::{Action, Command};
use crate::app::picture::{Sketch, Tag};
use crate::app::work::Edit;
use drag::{Drag, Motion, ring_around, turned};
use snap::{Edges, Snapping};

const DUPLICATE: Key = Key::V;
/// What a key turns and raises a piece by when snapping is off, in degrees and metres.
const FREE_TURN: f32 = 1.0;
const FREE_RISE: f32 = 0.1;

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Piece(usize),
    Ring,
}

#[derive(Default)]
pub struct PiecesTool {
    snapping: Snapping,
    selected: Option<usize>,
    /// What is under the pointer, and where.
    hovered: Option<(Target, Vec3)>,
    hold: Hold<Drag>,
    /// Where the drag has put its piece, which the world learns only at the end of the frame.
    carried: Option<Piece>,
    /// How many pieces there were, so that a new one can be selected however it came.
    count: Option<usize>,
    keys: Vec<Key>,
    edits: Vec<Edit>,
    action: Option<Action>,
    framing: Option<Vec<Vec3>>,
}

impl PiecesTool {
    fn selection<'a>(&self, world: World<'a>) -> Option<(usize, &'a Piece)> {
        self.selected.and_then(|index| Some((index, world.pieces.get(index)?)))
    }

    fn target(&self, world: World<'_>, pointer: Pointer) -> Option<(Target, Vec3)> {
        let ring = self.selection(world).and_then(|(_, piece)| ring_around(world.layout, piece));
        let on_ring = ring.and_then(|ring| ring.under(pointer.ray)).map(|at| (Target::Ring, at));
        on_ring.or_else(|| {
            drag::piece_under(world, pointer).map(|(index, at)| (Target::Piece(index), at))
        })
    }

    fn hovered_piece(&self) -> Option<usize> {
        match self.hovered? {
            (Target::Piece(index), _) => Some(index),
            (Target::Ring, _) => None,
        }
    }

    fn obey_keys(&mut self, world: World<'_>) {
        let keys = std::mem::take(&mut self.keys);
        let Some((index, before)) = self.selection(world).filter(|_| self.hold.drag.is_none())
        else {
            return;
        };
        let Snapping { grid, angle, .. } = self.snapping;
        let turn = if angle > 0.0 { angle } else { FREE_TURN };
        let rise = if grid > 0.0 { grid } else { FREE_RISE };
        let mut piece = before.clone();
        for key in keys {
            let sign = if matches!(key, Key::Comma | Key::PageUp) { 1.0 } else { -1.0 };
            match key {
                Key::Comma | Key::Period => {
                    let Some(ring) = ring_around(world.layout, &piece) else { continue };
                    piece = turned(ring, &piece, self.snapping.yaw(piece.yaw + sign * turn));
                }
                Key::PageUp | Key::PageDown => {
                    piece.position = tidy(piece.position + Vec3::Y * sign * rise);
                }
                DUPLICATE => self.edits.push(Edit::AddPiece(world.layout.in_free_place(&piece))),
                Key::Delete if world.pieces.len() > 1 => {
                    (self.selected, self.hovered) = (None, None);
                    return self.edits.push(Edit::RemovePiece(index));
                }
                _ => {}
            }
        }
        if piece != *before {
            self.edits.push(Edit::ReplacePiece(index, piece));
        }
    }
}

/// Whether the piece that a drag took hold of is still there, and no file was opened meanwhile.
fn still_holds(drag: &Drag, world: World<'_>) -> bool {
    world.pieces.get(drag.index).is_some_and(|now| Arc::ptr_eq(&now.level, &drag.before.level))
}

impl Tool for PiecesTool {
    fn about(&self) -> About {
        let summary = "Arrange pieces and see their seams";
        About { name: "Pieces", summary, icon: Icon::Puzzle, key: Key::O }
    }

    fn hint(&self) -> &'static str {
        match (&self.hold.drag, self.hovered) {
            (Some(_), _) => "Hold Ctrl to move freely, or press Escape to put it back",
            (None, Some((Target::Ring, _))) => "Drag the ring to turn the piece",
            (None, _) => "Drag a piece to move it, or Shift+drag to raise it",
        }
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        self.ui(ui, world);
    }

    fn shortcuts(&self) -> &'static [Shortcut] {
        &[
            Shortcut { key: Key::Comma, name: "Turn counter-clockwise" },
            Shortcut { key: Key::Period, name: "Turn clockwise" },
            Shortcut { key: Key::PageUp, name: "Raise" },
            Shortcut { key: Key::PageDown, name: "Lower" },
            Shortcut { key: DUPLICATE, name: "Duplicate" },
            Shortcut { key: Key::Delete, name: "Remove" },
        ]
    }

    fn controls(&self) -> &'static [(&'static str, &'static [&'static str])] {
        &[
            ("Move, or turn by the ring", &["Drag"]),
            ("Raise or lower", &["Shift+drag"]),
            ("Drag with no snapping", &["Ctrl"]),
        ]
    }

    fn needs_mesh(&self) -> bool {
        false
    }

    fn key_pressed(&mut self, key: Key) {
        self.keys.push(key);
    }

    fn tick(&mut self, world: World<'_>, _tick: Tick) -> Activity {
        if let Some(drag) = self.hold.take_abandoned().filter(|drag| still_holds(drag, world)) {
            self.edits.push(Edit::ReplacePiece(drag.index, drag.before));
        }
        self.obey_keys(world);
        let count = world.pieces.len();
        if self.count.replace(count).is_some_and(|before| before < count) {
            self.selected = Some(count - 1);
            return Activity::Changing;
        }
        Activity::Idle
    }

    fn sketch(&self, world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        let pointed_at = self.hovered_piece().filter(|&index| Some(index) != self.selected);
        marks::joins(world.joins, [self.selected, pointed_at], sketch);
        if let Some(piece) = pointed_at.and_then(|index| world.pieces.get(index)) {
            marks::brackets(world.layout, piece, Tag::Hovered, sketch);
        }
        let Some((_, piece)) = self.selection(world) else { return };
        let piece = self.carried.as_ref().unwrap_or(piece);
        marks::brackets(world.layout, piece, Tag::Selected, sketch);
        let is_lit = matches!(self.hovered, Some((Target::Ring, _)))
            || matches!(self.hold.drag, Some(Drag { motion: Motion::Turn(_), .. }));
        if let Some(ring) = ring_around(world.layout, piece) {
            ring.sketch(piece.yaw, is_lit, sketch);
        }
    }

    fn click(&mut self, _world: World<'_>, _pick: Pick) {
        self.selected = None;
    }

    fn hover(&mut self, world: World<'_>, pointer: Option<Pointer>) -> bool {
        self.hovered = pointer.and_then(|pointer| self.target(world, pointer));
        self.hovered.is_some()
    }

    fn click_thing(&mut self, world: World<'_>, pointer: Pointer) {
        let under = drag::piece_under(world, pointer);
        self.selected = under.map(|(index, _)| index).or(self.selected);
    }

    fn begin_gesture(&mut self, world: World<'_>, pointer: Pointer) -> Gesture {
        let Some((target, held_at)) = self.target(world, pointer) else {
            return Gesture::MoveCamera;
        };
        if let Target::Piece(index) = target {
            self.selected = Some(index);
        }
        let Some((index, piece)) = self.selection(world) else { return Gesture::MoveCamera };
        let edges = || Edges::around(world.pieces, index);
        let facing = pointer.ray.direction.with_y(0.0);
        let motion = match ring_around(world.layout, piece) {
            Some(ring) if target == Target::Ring => Motion::Turn(ring),
            // From above no height can be seen, and Shift+drag pans as it does elsewhere.
            _ if pointer.modifiers.shift && facing.length() < 0.2 => return Gesture::MoveCamera,
            _ if pointer.modifiers.shift => Motion::Raise(edges(), facing.normalize()),
            _ => Motion::Slide(edges()),
        };
        self.hold.drag = Some(Drag { index, before: piece.clone(), held_at, motion });
        Gesture::Carry(held_at)
    }

    fn continue_gesture(&mut self, world: World<'_>, pointer: Pointer) {
        let Some(drag) = self.hold.drag.as_ref().filter(|drag| still_holds(drag, world)) else {
            return;
        };
        let snapping = if pointer.modifiers.command { Snapping::NONE } else { self.snapping };
        let Some(piece) = drag.follow(pointer.ray, snapping) else { return };
        if piece != world.pieces[drag.index] {
            self.edits.push(Edit::ReplacePiece(drag.index, piece.clone()));
        }
        self.carried = Some(piece);
    }

    fn end_gesture(&mut self, _world: World<'_>, _marquee: Option<Marquee>) {
        self.hold.release();
        self.carried = None;
    }

    fn take_framing(&mut self) -> Option<Vec<Vec3>> {
        self.framing.take()
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        self.hold.end_frame();
        std::mem::take(&mut self.edits)
    }

    fn take_command(&mut self) -> Option<Command> {
        self.action.take().map(Command::Run)
    }

    fn shows_islands(&self) -> bool {
        true
    }

    fn shows_path(&self) -> bool {
        true
    }

    fn mesh_changed(&mut self, world: World<'_>) {
        self.count.get_or_insert(world.pieces.len());
    }

    fn clear(&mut self) {
        self.hold.abandon();
        (self.selected, self.hovered, self.carried, self.count) = Default::default();
        self.edits.clear();
    }
}
