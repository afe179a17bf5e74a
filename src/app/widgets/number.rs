//! Fields for numbers.

use std::ops::RangeInclusive;

use egui::emath::Numeric;
use egui::{DragValue, Ui};

use super::{Explain, FIELD_WIDTH, from_right, row};
use crate::app::theme::CONTROL_HEIGHT;

/// A numeric setting, which is dragged or typed.
pub struct Number<T> {
    pub name: &'static str,
    /// With its leading space, if it takes one.
    pub unit: &'static str,
    pub range: RangeInclusive<T>,
    /// The change for each point dragged.
    pub speed: f64,
    pub decimals: RangeInclusive<usize>,
    pub tooltip: &'static str,
}

impl<T: Numeric> Number<T> {
    pub fn ui(self, ui: &mut Ui, value: &mut T) {
        let name = self.name;
        self.named_ui(ui, name, value);
    }

    /// For one of many, whose name is made as the app runs.
    pub fn named_ui(self, ui: &mut Ui, name: &str, value: &mut T) {
        let field = DragValue::new(value)
            .range(self.range)
            .clamp_existing_to_range(false)
            .update_while_editing(false)
            .speed(self.speed)
            .max_decimals(*self.decimals.end())
            .custom_formatter(|number, _| {
                egui::emath::format_with_decimals_in_range(number, self.decimals.clone())
            })
            .custom_parser(typed_number)
            .suffix(self.unit);
        row(ui, CONTROL_HEIGHT, |ui| {
            let label = ui.label(name).tooltip(self.tooltip);
            from_right(ui, |ui| ui.add_sized([FIELD_WIDTH, CONTROL_HEIGHT], field))
                .labelled_by(label.id)
                .tooltip(self.tooltip);
        });
    }
}

/// A comma is a decimal point, unless it may as well stand between thousands; then there is no
/// number. Nor is "nan" one, which egui would clamp to the largest that the field allows.
pub fn typed_number(text: &str) -> Option<f64> {
    let digits = text.replace(char::is_whitespace, "").replace('−', "-");
    let is_ambiguous = digits.split_once(',').is_some_and(|(whole, rest)| {
        rest.len() == 3 && !whole.trim_start_matches(['-', '+', '0']).is_empty()
    });
    digits.replace(',', ".").parse().ok().filter(|number: &f64| !(is_ambiguous || number.is_nan()))
}

/// Three fields in one row, each with its name.
pub fn three_fields(
    ui: &mut Ui,
    title: &str,
    unit: &str,
    speed: f64,
    fields: [(&str, &mut f32); 3],
) {
    const WIDTH: f32 = 56.0;
    row(ui, CONTROL_HEIGHT, |ui| {
        ui.label(title);
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 2.0;
        from_right(ui, |ui| {
            // Filled from the left again, so that Tab goes through them in order.
            let size = egui::vec2(3.0 * WIDTH + 4.0, CONTROL_HEIGHT);
            ui.allocate_ui_with_layout(
                size,
                egui::Layout::left_to_right(egui::Align::Center),
                |ui| {
                    for (name, value) in fields {
                        let field = DragValue::new(value)
                            .update_while_editing(false)
                            .speed(speed)
                            .custom_formatter(|number, _| {
                                egui::emath::format_with_decimals_in_range(number, 0..=3)
                            })
                            .custom_parser(typed_number)
                            .suffix(unit);
                        ui.add_sized([WIDTH, CONTROL_HEIGHT], field)
                            .accessible_name(name)
                            .tooltip(name);
                    }
                },
            );
        });
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comma_is_a_decimal_point_unless_it_may_part_thousands() {
        assert_eq!(
            ["0,4", "−1,25", "0,125", "1 000"].map(typed_number),
            [0.4, -1.25, 0.125, 1000.0].map(Some)
        );
        assert_eq!(["1,000", "1,000.5", "1,000,000", "nan"].map(typed_number), [None; 4]);
    }
}
