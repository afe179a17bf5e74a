//! Moving the camera by mouse, trackpad and keys.

use egui::{Key, PointerButton, Response, Ui};
use glam::{Vec2, Vec3};

use super::{LONGEST_TICK, View};
use crate::app::command::keys_are_free;
use crate::app::picture::Camera;

const FLIGHT_SECONDS: f32 = 0.3;
const ORBIT_RADIANS_PER_POINT: f32 = 0.006;
const ZOOM_PER_SCROLLED_POINT: f32 = 0.003;
/// In half-heights of the view a second.
const WALK_SPEED: f32 = 1.4;
const HURRY: f32 = 3.0;
const WALK_KEYS: [(Key, Vec3); 6] = [
    (Key::W, Vec3::NEG_Z),
    (Key::S, Vec3::Z),
    (Key::A, Vec3::NEG_X),
    (Key::D, Vec3::X),
    (Key::Q, Vec3::NEG_Y),
    (Key::E, Vec3::Y),
];

/// A short glide, which lets the eye follow a change of view.
pub struct Flight {
    from: Camera,
    to: Camera,
    share_flown: f32,
}

impl View {
    pub(super) fn fly_to(&mut self, to: Camera) {
        self.flight = Some(Flight { from: self.camera, to: self.fitted(to), share_flown: 0.0 });
    }

    /// Where the camera is, or will be when it has landed.
    pub fn destination(&self) -> Camera {
        self.flight.as_ref().map_or(self.camera, |flight| flight.to)
    }

    pub(super) fn navigate(&mut self, ui: &Ui, response: &Response) {
        let seconds = ui.input(|input| input.stable_dt).min(LONGEST_TICK);
        let steered = walked(ui, self.zoomed(ui, response, self.dragged(ui, response)), seconds);
        if steered != self.camera {
            (self.camera, self.flight) = (steered, None);
            self.framed.clear();
            ui.ctx().request_repaint();
        }
        if let Some(flight) = &mut self.flight {
            flight.share_flown += seconds / FLIGHT_SECONDS;
            let eased = egui::emath::easing::cubic_out(flight.share_flown.min(1.0));
            self.camera =
                if eased < 1.0 { flight.from.toward(flight.to, eased) } else { flight.to };
            self.flight.take_if(|flight| flight.share_flown >= 1.0);
            ui.ctx().request_repaint();
        }
    }

    fn dragged(&self, ui: &Ui, response: &Response) -> Camera {
        let delta = response.drag_delta();
        if self.grabbed.is_some() || delta == egui::Vec2::ZERO {
            return self.camera;
        }
        let delta = Vec2::new(-delta.x, delta.y);
        // A plan is dragged about like a map; the right button still tilts it.
        let slides_plan = self.camera.is_top_view() && response.dragged_by(PointerButton::Primary);
        let shift = ui.input(|input| input.modifiers.shift);
        if shift || slides_plan || response.dragged_by(PointerButton::Middle) {
            self.camera.panned(delta * 2.0 / self.rect.height())
        } else {
            self.camera.orbited(delta * ORBIT_RADIANS_PER_POINT)
        }
    }

    fn zoomed(&self, ui: &Ui, response: &Response, camera: Camera) -> Camera {
        let Some(pointer) = response.hover_pos() else { return camera };
        let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta().y, input.zoom_delta()));
        let factor = pinch * (scroll * ZOOM_PER_SCROLLED_POINT).exp();
        if factor == 1.0 {
            return camera;
        }
        let in_the_air = || camera.unproject(self.screen(pointer), self.rect.aspect_ratio());
        camera.zoomed(factor, self.hovered.map_or_else(in_the_air, |pick| pick.position.as_dvec3()))
    }
}

fn walked(ui: &Ui, camera: Camera, seconds: f32) -> Camera {
    if !keys_are_free(ui.ctx()) {
        return camera;
    }
    ui.input(|input| {
        let held =
            WALK_KEYS.iter().filter(|(key, _)| input.key_down(*key) && !input.modifiers.command);
        let direction = held.map(|(_, direction)| direction).sum::<Vec3>().normalize_or_zero();
        let speed = if input.modifiers.shift { WALK_SPEED * HURRY } else { WALK_SPEED };
        camera.walked(direction * speed * seconds)
    })
}
