//! Areas and flags as the tools and the filter's editor show and change them.

use egui::{Button, Sense, Ui, Vec2};
use navscope::draw::Meaning;
use navscope::scene::NAMED_FLAGS;
use navscope::{AreaId, Flags};

use super::picture::Tag;
use super::theme::{CONTROL_HEIGHT, SMALL_SIZE, rgb};
use super::widgets::{self, Explain, Number};

pub fn area_name(area: AreaId) -> String {
    if area == AreaId::GROUND { "Ground".to_owned() } else { format!("Area {}", area.0) }
}

pub fn area_tag(area: AreaId) -> Tag {
    Tag::Core(if area == AreaId::GROUND { Meaning::Surface } else { Meaning::Area(area.0) })
}

/// The area's colour in the view.
pub fn area_swatch(ui: &mut Ui, area: AreaId) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(16.0), Sense::hover());
    ui.painter().rect_filled(rect.shrink(2.5), 3, rgb(area_tag(area).ink().colour));
}

pub fn cost_field() -> Number<f32> {
    let tooltip = "What a metre here counts as. Where costs differ, paths are found by A*.";
    Number { name: "Cost", unit: " ×", range: 0.01..=1e9, speed: 0.05, decimals: 1..=2, tooltip }
}

/// "walk, door". A game's own flags are given in hexadecimal.
pub fn flags_text(flags: Flags) -> String {
    let named = NAMED_FLAGS.iter().filter(|(_, flag)| flags.intersects(*flag));
    let mut names: Vec<_> = named.map(|(name, _)| (*name).to_owned()).collect();
    let unnamed = NAMED_FLAGS.iter().fold(flags, |rest, &(_, flag)| rest & !flag);
    names.extend((unnamed != Flags::NONE).then(|| format!("{:#06x}", unnamed.0)));
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}

/// A row with a switch for each named flag that is among `offered`.
pub fn flags_ui(ui: &mut Ui, name: &str, tooltip: &str, offered: Flags, flags: &mut Flags) {
    widgets::row(ui, CONTROL_HEIGHT, |ui| {
        ui.label(name).tooltip(tooltip);
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 6.0;
        widgets::from_right(ui, |ui| {
            for (word, flag) in NAMED_FLAGS.into_iter().rev().filter(|n| offered.intersects(n.1)) {
                let is_on = flags.intersects(flag);
                let text = egui::RichText::new(word).size(SMALL_SIZE);
                let chip = ui.add(Button::new(text).selected(is_on));
                if chip.accessible_name(format!("{name} {word}")).tooltip(tooltip).clicked() {
                    *flags = if is_on { *flags & !flag } else { *flags | flag };
                }
            }
        });
    });
}
