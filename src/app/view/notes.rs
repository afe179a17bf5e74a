//! Choosing the notes that there is room for, and painting them.

use egui::{Align2, Color32, FontId, Pos2, Rect, Ui, Vec2, vec2};
use rustc_hash::FxHashSet;

use super::{View, pick};
use crate::app::picture::{Camera, Display, Note, Notes, Subject};
use crate::app::theme::rgb;
use crate::app::work::Work;

const FONT_SIZE: f32 = 11.0;
/// Enough for any digit, in points.
const CHARACTER: Vec2 = vec2(7.0, 15.0);
const PADDING: f32 = 3.0;
/// The screen is shared out in squares of this side, so labels are about as far apart, in points.
const SQUARE: f32 = 6.0;
/// How far a label stands from the edge that it names, in points.
const STAND_OFF: Vec2 = vec2(22.0, 14.0);
/// What looks smaller than this has no label, in points.
const LEAST_SIZE: f32 = 46.0;
const PLATE: Color32 = Color32::from_rgba_premultiplied(9, 12, 19, 205);

/// The labels on show. They are chosen again only when what they depend on changes.
#[derive(Default)]
pub struct Labels {
    chosen_for: Option<(Vec<Notes>, Camera, Rect, Display)>,
    pub shown: Vec<(Rect, Subject)>,
}

impl View {
    /// Earlier lists have the first pick of the room.
    pub(super) fn notes_ui(&mut self, ui: &Ui, work: &Work, lists: Vec<Notes>) {
        let now = (lists, self.camera, self.rect, self.display);
        if self.labels.chosen_for.as_ref() != Some(&now) {
            self.labels = Labels { shown: self.choose(work, &now.0), chosen_for: Some(now) };
        }
        let painter = ui.painter_at(self.rect);
        for &(rect, subject) in &self.labels.shown {
            let (font, colour) = (FontId::proportional(FONT_SIZE), rgb(subject.tag().ink().colour));
            painter.rect_filled(rect, 4, PLATE);
            painter.text(rect.center(), Align2::CENTER_CENTER, subject.text(), font, colour);
        }
    }

    fn choose(&self, work: &Work, lists: &[Notes]) -> Vec<(Rect, Subject)> {
        puffin::profile_scope!("choose labels");
        let (mut taken, mut shown) = (FxHashSet::default(), Vec::new());
        for (note, point) in lists.iter().flat_map(|notes| self.large_enough(notes)) {
            let aside =
                self.project(note.toward).map_or(Vec2::ZERO, |to| (to - point).normalized());
            let width = CHARACTER.x * note.subject.text().len() as f32 + 2.0 * PADDING;
            let rect = Rect::from_center_size(point + aside * STAND_OFF, vec2(width, CHARACTER.y));
            let is_free = !squares(rect.expand(SQUARE)).any(|square| taken.contains(&square));
            if is_free && self.rect.contains_rect(rect) && self.is_in_sight(work, note, point) {
                taken.extend(squares(rect));
                shown.push((rect, note.subject));
            }
        }
        shown
    }

    /// Those on the screen, with their places there, in order of how large they look.
    fn large_enough<'a>(
        &self,
        notes: &'a [Note],
    ) -> impl Iterator<Item = (&'a Note, Pos2)> + use<'a> {
        let (eye, backward) = (self.camera.eye().as_vec3(), self.camera.axes().z_axis);
        let points_at_a_metre = self.rect.height() / 2.0 / self.camera.lens();
        let on_screen = |note: &'a Note| {
            let size = note.size * points_at_a_metre / (eye - note.position).dot(backward);
            let counts = size >= LEAST_SIZE && note.position.y <= self.display.ceiling();
            let point = counts.then(|| self.project(note.position))??;
            self.rect.contains(point).then_some((size, note, point))
        };
        let mut found: Vec<_> = notes.iter().filter_map(on_screen).collect();
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.into_iter().map(|(_, note, point)| (note, point))
    }

    fn is_in_sight(&self, work: &Work, note: &Note, point: Pos2) -> bool {
        let ray = self.camera.ray(self.screen(point), self.rect.aspect_ratio());
        // The mesh and the level under it are one storey, and hide nothing of each other.
        let slack = work.agent().height / 2.0;
        pick::first_visible(work, self.display, ray)
            .is_none_or(|(hit, _)| (note.position - hit).dot(ray.direction) <= slack)
    }
}

fn squares(rect: Rect) -> impl Iterator<Item = (i32, i32)> {
    let span = |from: f32, to: f32| (from / SQUARE) as i32..=(to / SQUARE) as i32;
    span(rect.left(), rect.right())
        .flat_map(move |x| span(rect.top(), rect.bottom()).map(move |y| (x, y)))
}
