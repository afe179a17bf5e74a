//! The small parts that panels and tools are put together from.

mod builder;
mod number;

use egui::{
    Align, Align2, Button, Color32, Key, Label, Layout, Pos2, Rect, Response, RichText, Role,
    Sense, Ui, Vec2, WidgetInfo, vec2,
};
use egui_plot::Plot;
use lucide_icons::Icon;

pub use builder::builder_choice;
pub use number::{Number, three_fields, typed_number};

use super::theme::{self, BODY_SIZE, CONTROL_HEIGHT, RADIUS, SMALL_SIZE, colours};

/// The width of the control at the right of a setting.
pub const FIELD_WIDTH: f32 = 92.0;

pub trait Explain {
    /// Unlike egui's `on_hover_text`, it shows on a disabled control too, where it is needed most.
    fn tooltip(self, text: impl AsRef<str>) -> Self;
}

impl Explain for Response {
    fn tooltip(self, text: impl AsRef<str>) -> Self {
        match self.enabled() {
            true => self.on_hover_text(text.as_ref()),
            false => self.on_disabled_hover_text(text.as_ref()),
        }
    }
}

pub fn strong(ui: &Ui, text: impl Into<String>) -> RichText {
    RichText::new(text).font(theme::strong_font(BODY_SIZE)).color(colours(ui).text_strong)
}

pub fn paint_icon(ui: &Ui, centre: Pos2, icon: Icon, size: f32, colour: Color32) {
    ui.painter().text(
        centre,
        Align2::CENTER_CENTER,
        icon.unicode(),
        theme::icon_font(size),
        colour,
    );
}

pub fn icon(ui: &mut Ui, icon: Icon, colour: Color32) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(16.0), Sense::hover());
    paint_icon(ui, rect.center(), icon, 14.0, colour);
}

/// A square button of side `size`. `name` is what a screen reader says.
pub fn icon_button(ui: &mut Ui, icon: Icon, name: &str, size: f32, selected: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(size), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), selected, name));
    let colours = colours(ui);
    let (fill, ink) = match (selected, response.hovered() || response.has_focus()) {
        (true, _) => (colours.accent_wash, colours.accent),
        (false, true) => (colours.control_hovered, colours.text_strong),
        (false, false) => (Color32::TRANSPARENT, colours.text_weak),
    };
    ui.painter().rect_filled(rect, RADIUS + 1, fill);
    paint_icon(ui, rect.center(), icon, (size * 0.54).round().max(14.0), ink);
    response
}

/// An icon button as high as a row, with its name as its tooltip. Returns whether it was clicked.
pub fn row_button(ui: &mut Ui, icon: Icon, name: &str, enabled: bool) -> bool {
    let add = |ui: &mut Ui| icon_button(ui, icon, name, CONTROL_HEIGHT, false);
    ui.add_enabled_ui(enabled, add).inner.tooltip(name).clicked()
}

/// Leads to the Why tool. Returns whether it was clicked.
pub fn why_button(ui: &mut Ui) -> bool {
    ui.small_button("Why?").tooltip("Find what blocks the way.").clicked()
}

/// The five buttons of a player. `ends` names the outer two, and says whether each leads anywhere.
/// Returns the key of the one that was clicked.
pub fn player_buttons(
    ui: &mut Ui,
    is_playing: bool,
    can_step: bool,
    [(first, can_rewind), (last, can_skip)]: [(&str, bool); 2],
) -> Option<Key> {
    let play = if is_playing { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
    let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, 2.0);
    let mut clicked = None;
    for ((icon, name), key, enabled) in [
        ((Icon::ChevronFirst, first), Key::Home, can_rewind),
        ((Icon::ChevronLeft, "Step back"), Key::ArrowLeft, can_rewind),
        (play, Key::Space, true),
        ((Icon::ChevronRight, "Step forward"), Key::ArrowRight, can_step),
        ((Icon::ChevronLast, last), Key::End, can_skip),
    ] {
        let add = |ui: &mut Ui| icon_button(ui, icon, name, CONTROL_HEIGHT, key == Key::Space);
        let button = ui.add_enabled_ui(enabled, add).inner;
        if button.tooltip(format!("{name} ({})", key.name())).clicked() {
            clicked = Some(key);
        }
    }
    ui.add_space(spacing);
    clicked
}

/// Makes the next slider fill the rest of its row, in the theme's colours.
pub fn style_slider(ui: &mut Ui) {
    ui.spacing_mut().slider_width = ui.available_width().max(20.0);
    ui.spacing_mut().interact_size.y = 18.0;
    ui.visuals_mut().selection.bg_fill = colours(ui).accent;
    ui.visuals_mut().widgets.inactive.bg_fill = colours(ui).control_hovered;
}

/// A row that offers a few choices side by side.
pub fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    tooltip: &str,
    choices: &[(&str, T)],
    width: f32,
    value: &mut T,
) {
    const GAP: f32 = 2.0;
    row(ui, CONTROL_HEIGHT, |ui| {
        ui.label(name).tooltip(tooltip);
        ui.spacing_mut().item_spacing.x = GAP;
        ui.spacing_mut().button_padding.x = GAP;
        from_right(ui, |ui| {
            for &(text, choice) in choices.iter().rev() {
                let width = (width + GAP) / choices.len() as f32 - GAP;
                if chip(ui, text, *value == choice, width).tooltip(tooltip).clicked() {
                    *value = choice;
                }
            }
        });
    });
}

/// A button that stays lit while its choice holds.
pub fn chip(ui: &mut Ui, text: &str, selected: bool, width: f32) -> Response {
    ui.add_sized([width, CONTROL_HEIGHT], Button::new(text).selected(selected))
}

/// Chips across the whole row, of which one is chosen. Each has its value, name and tooltip.
pub fn chips<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, choices: &[(T, &str, &str)]) {
    const GAP: f32 = 4.0;
    let width = (ui.available_width() + GAP) / choices.len() as f32 - GAP;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = GAP;
        ui.spacing_mut().button_padding.x = 2.0;
        for &(value, name, tooltip) in choices {
            if chip(ui, name, value == *chosen, width).tooltip(tooltip).clicked() {
                *chosen = value;
            }
        }
    });
    ui.add_space(1.0);
}

/// The name of a key, drawn as its cap.
pub fn key_cap(ui: &mut Ui, key: &str) {
    let colours = colours(ui);
    let font = egui::FontId::proportional(SMALL_SIZE);
    let text = ui.painter().layout_no_wrap(key.to_owned(), font, colours.text);
    let size = vec2((text.size().x + 12.0).max(18.0), 18.0);
    let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, key));
    ui.painter().rect_filled(rect, 4, colours.control);
    ui.painter().galley(rect.center() - text.size() / 2.0, text, colours.text);
}

/// A row of `height` that is filled from the left.
pub fn row<R>(ui: &mut Ui, height: f32, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let size = vec2(ui.available_width(), height);
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), contents).inner
}

/// Fills the rest of a row from the right.
pub fn from_right<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::right_to_left(Align::Center), contents).inner
}

/// A result: its name at the left, its value at the right.
pub fn fact(ui: &mut Ui, name: &str, value: &str, tooltip: &str) {
    row(ui, 16.0, |ui| {
        ui.weak(name).tooltip(tooltip);
        let value = RichText::new(value).color(colours(ui).text_strong);
        from_right(ui, |ui| ui.add(Label::new(value).truncate()));
    });
}

/// A result that keeps its row while there is none.
pub fn fact_or_dash(ui: &mut Ui, name: &str, value: Option<String>, tooltip: &str) {
    fact(ui, name, value.as_deref().unwrap_or("–"), tooltip);
}

/// A remark on a result, in small type.
pub fn note(ui: &mut Ui, text: &str) {
    ui.horizontal_top(|ui| {
        icon(ui, Icon::Info, colours(ui).warning);
        ui.add(Label::new(RichText::new(text).small()).wrap());
    });
}

/// Tick boxes in two columns. Each has its value, name and tooltip.
pub fn switches<const N: usize>(ui: &mut Ui, switches: [(&mut bool, &str, &str); N]) {
    ui.columns(2, |columns| {
        for (index, (value, name, tooltip)) in switches.into_iter().enumerate() {
            columns[index % 2].checkbox(value, name).tooltip(tooltip);
        }
    });
}

/// A row with a bar of colours, from that of 0 to that of 1, between the figures at its ends.
pub fn colour_scale(
    ui: &mut Ui,
    height: f32,
    [least, most]: [&str; 2],
    colour: impl Fn(f32) -> Color32,
) {
    const STRIPES: u8 = 32;
    row(ui, height, |ui| {
        ui.small(least);
        from_right(ui, |ui| {
            ui.small(most);
            let (bar, _) = ui.allocate_exact_size(vec2(ui.available_width(), 8.0), Sense::hover());
            for share in (0..STRIPES).map(|stripe| f32::from(stripe) / f32::from(STRIPES)) {
                let rest = bar.with_min_x(bar.left() + bar.width() * share);
                ui.painter().rect_filled(rest, 2, colour(share));
            }
        });
    });
}

/// A row of a table: its first cell so far from the left, and each other so far from the right.
pub fn paint_cells<'a>(
    ui: &Ui,
    row: Rect,
    (first, indent): (&str, f32),
    rest: impl IntoIterator<Item = (&'a str, f32)>,
    ink: Color32,
) {
    // Shaping text that is new in every frame is much of a frame's cost.
    if !ui.is_rect_visible(row) {
        return;
    }
    let paint = |position, align, text: &str| {
        ui.painter().text(position, align, text, egui::FontId::proportional(SMALL_SIZE), ink);
    };
    paint(row.left_center() + vec2(indent, 0.0), Align2::LEFT_CENTER, first);
    for (text, inset) in rest {
        paint(row.right_center() - vec2(inset, 0.0), Align2::RIGHT_CENTER, text);
    }
}

/// An entry of a legend.
pub fn dot_label(ui: &mut Ui, colour: Color32, text: &str) {
    let gap = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, 4.0);
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(8.0), Sense::hover());
    ui.painter().circle_filled(rect.center(), 3.5, colour);
    ui.spacing_mut().item_spacing.x = gap;
    ui.small(text);
}

/// A short verdict in colour, with an icon for those who cannot tell the colour.
pub fn verdict(ui: &mut Ui, symbol: Icon, colour: Color32, text: &str) {
    icon(ui, symbol, colour);
    ui.label(strong(ui, text).color(colour));
}

/// A plot with a y axis alone, which cannot be panned or zoomed. It makes `ui`'s text small.
pub fn fixed_plot<'a>(ui: &mut Ui, name: &str) -> Plot<'a> {
    ui.style_mut()
        .text_styles
        .insert(egui::TextStyle::Body, egui::FontId::proportional(SMALL_SIZE));
    Plot::new(name)
        .min_size(vec2(40.0, 20.0))
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_drag(false)
        .allow_axis_zoom_drag(false)
        .allow_boxed_zoom(false)
        .allow_double_click_reset(false)
        .show_x(false)
        .show_y(false)
        .show_axes([false, true])
        .show_grid([false, true])
        .grid_spacing(4.0..=8.0)
        .grid_color(colours(ui).control_hovered)
}
