//! One frame's scopes as nested bars along time, in a lane for each thread.

use egui::{
    Align2, Color32, FontId, Rangef, Rect, Response, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2,
};

use super::record::{Frame, Span};
use super::scope_colour;
use crate::app::theme::{RADIUS, SMALL_SIZE, colours};
use crate::app::units;

const BAR_HEIGHT: f32 = 16.0;
const LANE_GAP: f32 = 5.0;
const NAME_WIDTH: f32 = 66.0;
/// A narrower bar has no room for its name.
const NAMED_WIDTH: f32 = 24.0;
const CLOSEST_ZOOM: f32 = 1e-4;

pub struct Flame {
    /// An index into the profiler's frames, which stand still while a flame graph is shown.
    pub frame: usize,
    /// The part of the frame that is in view, in shares of its duration.
    window: Rangef,
}

impl Flame {
    pub fn new(frame: usize) -> Self {
        Self { frame, window: Rangef::new(0.0, 1.0) }
    }

    pub fn ui(&mut self, ui: &mut Ui, frame: &Frame) {
        ui.painter().rect_filled(ui.max_rect(), RADIUS, colours(ui).well);
        let least_height = ui.available_height();
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            let height =
                frame.lanes.values().map(|spans| lane_height(spans)).sum::<f32>() + LANE_GAP;
            let size = vec2(ui.available_width(), height.max(least_height));
            let (rect, response) = ui.allocate_exact_size(size, Sense::drag());
            response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Flame graph"));
            let bars = rect.with_min_x(rect.left() + NAME_WIDTH).with_max_x(rect.right() - 8.0);
            self.steer(ui, &response, bars.x_range());
            if let Some(span) = self.paint(ui, frame, bars, response.hover_pos()) {
                response.on_hover_text_at_pointer(caption(span));
            }
        });
    }

    fn steer(&mut self, ui: &Ui, response: &Response, across: Rangef) {
        let Some(pointer) = response.hover_pos() else { return };
        let pinch = ui.input(|input| input.zoom_delta());
        let share = (pointer.x - across.min) / across.span();
        let span = (self.window.span() / pinch).clamp(CLOSEST_ZOOM, 1.0);
        let dragged = response.drag_delta().x / across.span() * span;
        let start = self.window.min + share * (self.window.span() - span) - dragged;
        let start = start.clamp(0.0, 1.0 - span);
        self.window = Rangef::new(start, start + span);
    }

    /// Returns the span under `pointer`.
    fn paint<'a>(
        &self,
        ui: &Ui,
        frame: &'a Frame,
        area: Rect,
        pointer: Option<egui::Pos2>,
    ) -> Option<&'a Span> {
        let font = FontId::proportional(SMALL_SIZE);
        let x = |time: std::time::Duration| {
            let share = time.as_secs_f32() / frame.duration.as_secs_f32().max(1e-9);
            egui::remap(share, self.window, area.x_range())
        };
        let (mut top, mut hovered) = (area.top() + LANE_GAP, None);
        for (thread, spans) in &frame.lanes {
            let corner = egui::pos2(area.left() - NAME_WIDTH + 8.0, top + BAR_HEIGHT / 2.0);
            ui.painter().text(
                corner,
                Align2::LEFT_CENTER,
                thread,
                font.clone(),
                colours(ui).text_weak,
            );
            for span in spans {
                let (left, y) = (x(span.start), top + span.depth as f32 * BAR_HEIGHT);
                let right = (x(span.start + span.duration) - 0.5).max(left + 0.5);
                let bar =
                    Rect::from_x_y_ranges(left..=right, y..=y + BAR_HEIGHT - 1.0).intersect(area);
                if !bar.is_positive() {
                    continue;
                }
                ui.painter().rect_filled(
                    bar,
                    2,
                    scope_colour(&span.scope).lerp_to_gamma(Color32::WHITE, 0.2),
                );
                if bar.width() >= NAMED_WIDTH {
                    paint_caption(ui, bar, span);
                }
                if pointer.is_some_and(|pointer| bar.expand2(vec2(1.0, 0.0)).contains(pointer)) {
                    hovered = Some(span);
                }
            }
            top += lane_height(spans);
        }
        hovered
    }
}

fn lane_height(spans: &[Span]) -> f32 {
    spans.iter().map(|span| span.depth + 1).max().unwrap_or(1) as f32 * BAR_HEIGHT + LANE_GAP
}

/// A time is left out sooner than cut short, where it would read as another.
fn paint_caption(ui: &Ui, bar: Rect, span: &Span) {
    let (room, ink) = (bar.shrink2(vec2(4.0, 0.0)), Color32::from_gray(12));
    let painter = ui.painter_at(room);
    let lay_out = |text| painter.layout_no_wrap(text, FontId::proportional(SMALL_SIZE), ink);
    let whole = Some(lay_out(caption(span))).filter(|text| text.size().x <= room.width());
    let text = whole.unwrap_or_else(|| lay_out(span.scope.name.to_string()));
    painter.galley(room.left_center() - vec2(0.0, text.size().y / 2.0), text, ink);
}

fn caption(span: &Span) -> String {
    format!("{}  {}", span.scope.name, units::duration(span.duration))
}
