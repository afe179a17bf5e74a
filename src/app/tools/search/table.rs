//! The open list, with the next node to be expanded at the top.

use egui::{Color32, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use super::replay::Moment;
use crate::app::picture::Tag;
use crate::app::theme::{colours, rgb};
use crate::app::tools::tree::estimate;
use crate::app::widgets::{self, Explain};

pub const WIDTH: f32 = 320.0;
const ROW_HEIGHT: f32 = 17.0;
/// From the row's right edge to the right of each column but the first.
const COLUMN_INSETS: [f32; 4] = [178.0, 122.0, 66.0, 10.0];

/// The `lit` node's row is marked. `reveal` scrolls to it, or to the top if there is none. Returns
/// the node under the pointer.
pub fn table_ui(ui: &mut Ui, moment: &Moment, lit: Option<usize>, reveal: bool) -> Option<usize> {
    let colours = colours(ui);
    ui.spacing_mut().item_spacing.y = 0.0;
    let (header, response) = allocate_row(ui);
    response.tooltip("g is the cost so far, h the estimate of the rest, and f their sum.");
    paint_cells(ui, header, ["Open node", "Polygon", "g", "h", "f"], colours.text_weak);
    ui.painter().hline(header.x_range(), header.bottom() - 0.5, (1.0, colours.line));
    if moment.open.is_empty() {
        ui.centered_and_justified(|ui| ui.weak("No node is open."));
        return None;
    }
    let mut area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
    if reveal {
        let row = moment.open.iter().position(|&index| Some(index) == lit).unwrap_or(0);
        let centred = (row as f32 + 0.5) * ROW_HEIGHT - ui.available_height() / 2.0;
        area = area.vertical_scroll_offset(centred.max(0.0));
    }
    let mut hovered = None;
    area.show_rows(ui, ROW_HEIGHT, moment.open.len(), |ui, rows| {
        for &index in &moment.open[rows] {
            if row_ui(ui, moment, index, lit == Some(index)) {
                hovered = Some(index);
            }
        }
    });
    hovered
}

fn allocate_row(ui: &mut Ui) -> (Rect, egui::Response) {
    ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::hover())
}

/// Returns whether it is under the pointer.
fn row_ui(ui: &mut Ui, moment: &Moment, index: usize, is_lit: bool) -> bool {
    let (colours, node) = (colours(ui), &moment.tree.nodes[index]);
    let [g, h, f] = [node.cost, node.heuristic, estimate(node)].map(|value| format!("{value:.2}"));
    let (rect, response) = allocate_row(ui);
    let name = || format!("Open node {index}: g {g}, h {h}, f {f}");
    response.widget_info(|| WidgetInfo::selected(Role::Row, true, is_lit, name()));
    if is_lit {
        ui.painter().rect_filled(rect, 3, colours.accent_wash);
    }
    let tag = if is_lit { Tag::LitNode } else { Tag::OpenNode };
    ui.painter().circle_filled(rect.left_center() + vec2(8.0, 0.0), 3.0, rgb(tag.ink().colour));
    let ink = if is_lit { colours.text_strong } else { colours.text };
    paint_cells(ui, rect, [&index.to_string(), &node.polygon.to_string(), &g, &h, &f], ink);
    response.hovered()
}

fn paint_cells(ui: &Ui, row: Rect, [first, rest @ ..]: [&str; 5], ink: Color32) {
    widgets::paint_cells(ui, row, (first, 17.0), rest.into_iter().zip(COLUMN_INSETS), ink);
}
