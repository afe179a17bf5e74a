//! A titled part of the inspector that folds away.

use egui::collapsing_header::CollapsingState;
use egui::{Align2, Frame, Margin, Role, Sense, Ui, WidgetInfo, vec2};
use lucide_icons::Icon;

use crate::app::theme::{self, BODY_SIZE, colours};
use crate::app::widgets::paint_icon;

const PADDING: i8 = 14;

/// While it is below the panel's edge it only keeps its room, since widgets are most of a frame's cost.
pub fn section(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    let colours = colours(ui);
    let id = ui.make_persistent_id(title);
    let mut state = CollapsingState::load_with_default_open(ui.ctx(), id, true);
    let spacing = std::mem::take(&mut ui.spacing_mut().item_spacing);
    let (rect, header) = ui.allocate_exact_size(vec2(ui.available_width(), 32.0), Sense::click());
    let name = format!("{title} section");
    header.widget_info(|| WidgetInfo::selected(Role::Button, true, state.is_open(), &name));
    if header.clicked() {
        state.toggle(ui);
    }
    let inner = rect.shrink2(vec2(PADDING.into(), 0.0));
    let font = theme::strong_font(BODY_SIZE);
    ui.painter().text(inner.left_center(), Align2::LEFT_CENTER, title, font, colours.text_strong);
    let chevron = if state.is_open() { Icon::ChevronDown } else { Icon::ChevronRight };
    let lit = header.hovered() || header.has_focus();
    let ink = if lit { colours.text_strong } else { colours.text_weak };
    paint_icon(ui, inner.right_center() - vec2(6.0, 0.0), chevron, 14.0, ink);
    state.show_body_unindented(ui, |ui| {
        // A screen reader and the Tab key reach what is out of sight.
        let is_needed = rect.bottom() <= ui.clip_rect().bottom()
            || ui.ctx().has_accesskit_node(header.id)
            || ui.memory(|memory| memory.focused().is_some());
        let height_id = id.with("height");
        if let Some(height) = ui.data(|data| data.get_temp::<f32>(height_id)).filter(|_| !is_needed)
        {
            return ui.set_min_height(height);
        }
        ui.spacing_mut().item_spacing = spacing;
        let margin = Margin { top: 0, bottom: 11, ..Margin::same(PADDING) };
        let height = Frame::new().inner_margin(margin).show(ui, contents).response.rect.height();
        ui.data_mut(|data| data.insert_temp(height_id, height));
    });
    ui.painter().hline(rect.x_range(), ui.cursor().top() - 0.5, (1.0, colours.line));
    ui.spacing_mut().item_spacing = spacing;
}

#[cfg(test)]
mod tests {
    use egui::{Context, RawInput, ScrollArea};

    use super::*;

    /// Which of three tall sections a frame lays out, and the height of them all.
    fn frame(context: &Context, scrolled: f32) -> (Vec<&'static str>, f32) {
        let (mut laid_out, mut height) = (Vec::new(), 0.0);
        let mut output = context.run_ui(RawInput::default(), |ui| {
            laid_out.clear();
            let area = ScrollArea::vertical().max_height(300.0).vertical_scroll_offset(scrolled);
            let sections = |ui: &mut Ui| {
                for title in ["One", "Two", "Three"] {
                    section(ui, title, |ui| {
                        laid_out.push(title);
                        ui.allocate_space(vec2(50.0, 200.0));
                    });
                }
            };
            height = area.show(ui, sections).content_size.y;
        });
        output.textures_delta.clear();
        (laid_out, height)
    }

    #[test]
    fn a_section_out_of_sight_keeps_its_room_and_is_laid_out_only_for_a_screen_reader() {
        let context = Context::default();
        theme::install(&context);
        let (_, height) = frame(&context, 0.0);
        assert_eq!(frame(&context, 0.0), (vec!["One", "Two"], height));
        assert_eq!(frame(&context, 300.0), (vec!["One", "Two", "Three"], height));
        context.enable_accesskit();
        assert_eq!(frame(&context, 0.0), (vec!["One", "Two", "Three"], height));
    }
}
