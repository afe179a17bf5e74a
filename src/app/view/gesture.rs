//! Sharing the pointer between the active tool and the camera.

use egui::{CursorIcon, PointerButton, Pos2, Rect, Response, StrokeKind, Ui, Vec2};
use glam::Vec3;

use super::{View, overlay, pick};
use crate::app::theme::colours;
use crate::app::tools::{Gesture, Marquee, Pick, Pointer, Tool, World};
use crate::app::work::Work;

/// How near a pin the pointer must be to take hold of it, in points.
const GRAB_RADIUS: f32 = 14.0;

/// A drag that the tool has taken. An offset is from the pointer to the foot of what it holds.
#[derive(Clone, Copy)]
pub enum Grab {
    Handle { index: usize, offset: Vec2 },
    Thing { offset: Vec2 },
    Brush,
    Box { from: Pos2, to: Pos2 },
}

impl Grab {
    fn offset(self) -> Vec2 {
        match self {
            Self::Handle { offset, .. } | Self::Thing { offset } => offset,
            Self::Brush | Self::Box { .. } => Vec2::ZERO,
        }
    }
}

impl View {
    pub(super) fn use_tool(
        &mut self,
        ui: &Ui,
        response: &Response,
        work: &Work,
        tool: &mut dyn Tool,
    ) {
        let (world, handles) = (World::from(work), tool.handles());
        let pressed_at = ui.input(|input| input.pointer.press_origin());
        let just_pressed = ui.input(|input| input.pointer.primary_pressed()) && response.hovered();
        if let Some(at) = pressed_at.or(response.hover_pos()).filter(|_| just_pressed) {
            self.over_thing = tool.hover(world, Some(self.pointer(ui, work, at)));
        }
        if let Some(at) = pressed_at.filter(|_| response.drag_started_by(PointerButton::Primary)) {
            self.grabbed = self
                .handle_at(at, &handles, world.agent.height)
                .or_else(|| self.begin_gesture(world, self.pointer(ui, work, at), at, tool));
        }
        self.grabbed
            .take_if(|grab| matches!(grab, Grab::Handle { index, .. } if *index >= handles.len()));

        let position = response.interact_pointer_pos().or(response.hover_pos());
        let offset = self.grabbed.map_or(Vec2::ZERO, Grab::offset);
        let moving_camera = response.dragged() && self.grabbed.is_none();
        let position = position.filter(|_| !moving_camera);
        let pointer = position.map(|at| self.pointer(ui, work, at + offset));
        self.hovered = pointer.and_then(|pointer| pointer.spot);
        if response.dragged() || !(response.is_pointer_button_down_on() || response.clicked()) {
            self.over_thing = tool.hover(world, pointer.filter(|_| self.grabbed.is_none()));
        }
        let clicked = response.clicked() && (world.mesh.is_some() || !tool.needs_mesh());
        match (&mut self.grabbed, pointer) {
            (Some(Grab::Handle { index, .. }), Some(pointer)) => {
                tool.drag_along(world, *index, pointer)
            }
            (Some(Grab::Thing { .. } | Grab::Brush), Some(pointer)) => {
                tool.continue_gesture(world, pointer)
            }
            (Some(Grab::Box { to, .. }), ..) => *to = position.unwrap_or(*to),
            (None, Some(pointer)) if clicked && self.over_thing => tool.click_thing(world, pointer),
            (None, Some(pointer)) if clicked => tool.click_along(world, pointer),
            _ => {}
        }
        if !response.dragged() {
            self.let_go(world, tool);
        }
        // What the tool has changed shows in the next frame.
        if clicked || response.drag_stopped() {
            ui.ctx().request_repaint();
        }

        let handle = position.and_then(|at| self.handle_at(at, &handles, world.agent.height));
        ui.ctx().set_cursor_icon(match self.grabbed {
            Some(Grab::Handle { .. } | Grab::Thing { .. }) => CursorIcon::Grabbing,
            Some(Grab::Brush | Grab::Box { .. }) => CursorIcon::Crosshair,
            None if self.over_thing || handle.is_some() => CursorIcon::Grab,
            None => return,
        });
    }

    pub(super) fn paint_marquee(&self, ui: &Ui) {
        let Some(Grab::Box { from, to }) = self.grabbed else { return };
        let (rect, wash) = (Rect::from_two_pos(from, to), colours(ui).accent.gamma_multiply(0.2));
        let outline = (1.5, colours(ui).text_strong);
        ui.painter_at(self.rect).rect(rect, 2, wash, outline, StrokeKind::Middle);
    }

    fn pointer(&self, ui: &Ui, work: &Work, position: Pos2) -> Pointer {
        let ray = self.camera.ray(self.screen(position), self.rect.aspect_ratio());
        let modifiers = ui.input(|input| input.modifiers);
        let spot = pick::first_visible(work, self.display, ray).map(|(position, polygon)| Pick {
            position,
            polygon,
            modifiers,
        });
        Pointer { ray, spot, modifiers, ceiling: self.display.ceiling() }
    }

    fn begin_gesture(
        &self,
        world: World<'_>,
        pointer: Pointer,
        at: Pos2,
        tool: &mut dyn Tool,
    ) -> Option<Grab> {
        if world.mesh.is_none() && tool.needs_mesh() {
            return None;
        }
        match tool.begin_gesture(world, pointer) {
            Gesture::MoveCamera => None,
            Gesture::Carry(foot) => {
                Some(Grab::Thing { offset: self.project(foot).unwrap_or(at) - at })
            }
            Gesture::Paint => Some(Grab::Brush),
            Gesture::Enclose => Some(Grab::Box { from: at, to: at }),
        }
    }

    /// Ends the tool's drag, if it has one.
    pub fn let_go(&mut self, world: World<'_>, tool: &mut dyn Tool) {
        let marquee = match self.grabbed.take() {
            None | Some(Grab::Handle { .. }) => return,
            Some(Grab::Thing { .. } | Grab::Brush) => None,
            Some(Grab::Box { from, to }) => Some(Marquee {
                camera: self.camera,
                aspect: self.rect.aspect_ratio(),
                corners: [from, to].map(|corner| self.screen(corner)),
                ceiling: self.display.ceiling(),
            }),
        };
        tool.end_gesture(world, marquee);
    }

    /// The pin whose foot or label is nearest `pointer`.
    fn handle_at(&self, pointer: Pos2, feet: &[Vec3], height: f32) -> Option<Grab> {
        let reachable =
            feet.iter().enumerate().filter(|(_, foot)| foot.y <= self.display.ceiling());
        let candidates = reachable.filter_map(|(index, &foot)| {
            let label = self.project(foot + Vec3::Y * height)? - overlay::LABEL_RISE;
            let foot = self.project(foot)?;
            Some((pointer.distance(foot).min(pointer.distance(label)), index, foot - pointer))
        });
        let (distance, index, offset) = candidates.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (distance <= GRAB_RADIUS).then_some(Grab::Handle { index, offset })
    }
}
