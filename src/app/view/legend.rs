//! The legend of what the view shows.

use std::sync::Arc;

use egui::{Align2, Color32, FontId, Galley, Margin, Rect, Sense, Ui, Vec2, vec2};

use super::overlay::ON_COLOUR;
use crate::app::picture::{Key, Picture, Swatch};
use crate::app::theme::{self, SMALL_SIZE, colours, rgb};

const SWATCH: Vec2 = vec2(16.0, 11.0);
const GAP: f32 = 12.0;
const PADDING: i8 = 10;

pub fn legend_ui(ui: &mut Ui, picture: &Picture, max_width: f32) {
    let tinted = picture.level.is_some() && picture.display.level && picture.display.steep_tint;
    let of_shapes = picture.batches.iter().flat_map(|batch| batch.legend.iter().copied());
    let mut keys: Vec<Key> = Vec::new();
    for key in of_shapes.chain(tinted.then(|| picture.backdrop.steep_key())) {
        if !keys.iter().any(|known| known.name == key.name) {
            keys.push(key);
        }
    }
    if keys.is_empty() {
        return;
    }
    let (card, max_width) =
        (theme::card(ui).inner_margin(Margin::symmetric(PADDING, 5)), max_width.max(120.0));
    fit_to_row(ui, &mut keys, max_width - card.total_margin().sum().x);
    ui.set_max_width(max_width);
    card.show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(GAP, 2.0);
        ui.spacing_mut().interact_size.y = 16.0;
        ui.horizontal_wrapped(|ui| keys.into_iter().for_each(|key| key_ui(ui, key)));
    });
}

fn name_of(ui: &Ui, key: Key) -> Arc<Galley> {
    let font = FontId::proportional(SMALL_SIZE);
    ui.painter().layout_no_wrap(key.name.to_owned(), font, colours(ui).text)
}

fn width_of(ui: &Ui, key: Key) -> f32 {
    SWATCH.x + 5.0 + name_of(ui, key).size().x
}

/// Drops minor keys, last first, if that brings the rest into one row.
fn fit_to_row(ui: &Ui, keys: &mut Vec<Key>, room: f32) {
    let width = |keys: &[Key]| keys.iter().map(|&key| width_of(ui, key) + GAP).sum::<f32>() - GAP;
    let mut fewer = keys.clone();
    while width(&fewer) > room {
        let Some(minor) = fewer.iter().rposition(|key| key.is_minor) else { return };
        fewer.remove(minor);
    }
    *keys = fewer;
}

fn key_ui(ui: &mut Ui, key: Key) {
    let (text, ink) = (name_of(ui, key), colours(ui).text);
    let (row, response) = ui.allocate_exact_size(vec2(width_of(ui, key), 16.0), Sense::hover());
    let name = format!("Legend: {}", key.name);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, &name));
    let (painter, rect) = (ui.painter(), Align2::LEFT_CENTER.align_size_within_rect(SWATCH, row));
    painter.galley(row.right_center() - text.size() * vec2(1.0, 0.5), text, ink);
    // Lines and dots lie on the navmesh, and are shown on its colour to look as they do there.
    let ground = Color32::from_rgb(84, 156, 210);
    match key.swatch {
        Swatch::Fill(colour) => _ = painter.rect_filled(rect, 2, rgb(colour)),
        Swatch::Line { colour, alpha, width } => {
            painter.rect_filled(rect, 2, ground);
            painter.hline(
                rect.x_range(),
                rect.center().y,
                (width, rgb(colour).gamma_multiply_u8(alpha)),
            );
        }
        Swatch::Dot(colour) => {
            painter.rect_filled(rect, 2, ground);
            painter.circle(rect.center(), 3.0, rgb(colour), (1.0, ON_COLOUR));
        }
        Swatch::Stripes(colours) => {
            let size = SWATCH / vec2(colours.len() as f32, 1.0);
            for (index, &colour) in colours.iter().enumerate() {
                let corner = rect.min + vec2(size.x * index as f32, 0.0);
                painter.rect_filled(Rect::from_min_size(corner, size), 0, rgb(colour));
            }
        }
    }
    // A white swatch would be lost on the light theme's card.
    painter.rect_stroke(rect, 2, (1.0, colours(ui).line), egui::StrokeKind::Outside);
}
