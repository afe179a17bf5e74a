//! Tick boxes for the objects and groups of a piece's level. One without a tick is left out.

use std::ops::Range;
use std::sync::Arc;

use egui::{
    Button, Checkbox, Color32, ComboBox, RichText, ScrollArea, TextEdit, TextStyle, TextWrapMode,
    Ui,
};
use navscope::Part;
use navscope::stitch::Piece;

use super::section::section;
use crate::app::theme::CONTROL_HEIGHT;
use crate::app::units;
use crate::app::widgets::{self, Explain};
use crate::app::work::{Edit, Layout, Work};

/// A longer list scrolls, and can be searched.
const ROWS_IN_SIGHT: usize = 10;
const ROW_HEIGHT: f32 = 18.0;
const INDENT: f32 = 12.0;
/// Deeper parts are set in no further, or no room would be left for their names.
const DEEPEST_INDENT: usize = 6;
const COUNT_WIDTH: f32 = 56.0;
const BAR_WIDTH: f32 = 10.0;
const TICK_WIDTH: f32 = 24.0;
/// Names often differ only at their ends, so a long one keeps this many characters there.
const TAIL: usize = 8;

/// What is being looked at, which is no part of the scene.
#[derive(Clone, Default)]
struct Focus {
    piece: usize,
    search: String,
}

/// Nothing, if no piece has names.
pub fn parts_section(ui: &mut Ui, work: &mut Work) {
    let has_names = |&index: &usize| !work.layout.pieces[index].level.parts().is_empty();
    let named: Vec<_> = (0..work.layout.pieces.len()).filter(has_names).collect();
    let Some(&first) = named.first() else { return };
    section(ui, "Objects", |ui| {
        let id = ui.make_persistent_id("parts in focus");
        let mut focus: Focus = ui.data(|data| data.get_temp(id)).unwrap_or_default();
        if !named.contains(&focus.piece) {
            focus.piece = first;
        }
        if work.layout.pieces.len() > 1 {
            piece_menu(ui, &work.layout, &named, &mut focus.piece);
        }
        let mut piece = work.layout.pieces[focus.piece].clone();
        list_ui(ui, &mut piece, &mut focus.search);
        if piece != work.layout.pieces[focus.piece] {
            work.edit(Edit::ReplacePiece(focus.piece, piece));
        }
        ui.data_mut(|data| data.insert_temp(id, focus));
    });
}

fn piece_menu(ui: &mut Ui, layout: &Layout, named: &[usize], chosen: &mut usize) {
    let name = |index: usize| layout.name_of(index, &layout.pieces[index]);
    let menu = ComboBox::from_id_salt("piece with parts").width(ui.available_width()).truncate();
    let menu = menu.selected_text(name(*chosen)).show_ui(ui, |ui| {
        for &index in named {
            ui.selectable_value(chosen, index, name(index));
        }
    });
    menu.response
        .accessible_name("Piece with objects")
        .tooltip("The piece whose objects are listed.");
}

fn list_ui(ui: &mut Ui, piece: &mut Piece, search: &mut String) {
    let (level, kept) = (Arc::clone(&piece.level), piece.kept_triangles());
    if level.parts().len() > ROWS_IN_SIGHT {
        let field = TextEdit::singleline(search).hint_text("Search").desired_width(f32::INFINITY);
        let field = ui.add(field).accessible_name("Search the names");
        field.tooltip("Lists only the names that hold this text.");
    } else {
        search.clear();
    }
    let wanted = search.trim().to_lowercase();
    let is_wanted = |part: &&Part| wanted.is_empty() || part.name.to_lowercase().contains(&wanted);
    let listed: Vec<_> = level.parts().iter().filter(is_wanted).collect();
    if listed.is_empty() {
        ui.weak("No name holds that text.");
    }
    let height = ROWS_IN_SIGHT as f32 * (ROW_HEIGHT + ui.spacing().item_spacing.y);
    let list =
        ScrollArea::vertical().id_salt("parts").max_height(height).min_scrolled_height(height);
    // The bar would otherwise lie over the counts.
    ui.spacing_mut().scroll.floating_allocated_width = BAR_WIDTH;
    list.show_rows(ui, ROW_HEIGHT, listed.len(), |ui, rows| {
        listed[rows].iter().for_each(|part| part_ui(ui, part, piece, &kept));
    });
    widgets::row(ui, CONTROL_HEIGHT, |ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (name, keep, tooltip) in [
            ("Tick all", true, "Keeps all that is listed."),
            ("Untick all", false, "Leaves out all that is listed."),
        ] {
            let changes = listed.iter().any(|part| piece.leave_out.contains(&part.name) == keep);
            if ui.add_enabled(changes, Button::new(name)).tooltip(tooltip).clicked() {
                listed.iter().for_each(|part| set_kept(piece, part, keep));
            }
        }
    });
    let left_out = level.triangles().len() - kept.iter().map(Range::len).sum::<usize>();
    let tooltip = "They are neither drawn nor built on, as with --leave-out on the command line.";
    widgets::fact(ui, "Left out", &units::count_of(left_out, "triangle"), tooltip);
}

fn part_ui(ui: &mut Ui, part: &Part, piece: &mut Piece, kept: &[Range<usize>]) {
    let mut is_ticked = !piece.leave_out.contains(&part.name);
    let indent = INDENT * part.depth.min(DEEPEST_INDENT) as f32;
    let room = ui.available_width() - indent - TICK_WIDTH - COUNT_WIDTH;
    let mut name = RichText::new(shortened(ui, &part.name, room));
    let count = part.triangle_count();
    let size = units::count_of(count, "triangle");
    let mut tooltip = format!("{}: {}, {size}.", part.name, part.kind.name());
    if is_ticked && !part.triangles.iter().any(|range| meets(kept, range)) {
        name = name.weak().strikethrough();
        tooltip += " It is left out, as all of it belongs to others that have no tick.";
    }
    widgets::row(ui, ROW_HEIGHT, |ui| {
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        ui.add_space(indent);
        ui.scope(|ui| {
            ui.set_max_width(ui.available_width() - COUNT_WIDTH);
            ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
            if ui.add(Checkbox::new(&mut is_ticked, name)).tooltip(tooltip).changed() {
                set_kept(piece, part, is_ticked);
            }
        });
        widgets::from_right(ui, |ui| ui.weak(units::count(count)).tooltip(size));
    });
}

/// With its middle taken out, if it is wider than `room`.
fn shortened(ui: &Ui, name: &str, room: f32) -> String {
    let font = TextStyle::Button.resolve(ui.style());
    let fits = |text: String| {
        ui.painter().layout_no_wrap(text, font.clone(), Color32::PLACEHOLDER).size().x <= room
    };
    let starts = Vec::from_iter(name.char_indices().map(|(start, _)| start));
    if starts.len() <= TAIL || fits(name.to_owned()) {
        return name.to_owned();
    }
    let (cuts, tail) = starts.split_at(starts.len() - TAIL);
    let cut_at = |cut: usize| format!("{}…{}", &name[..cut], &name[tail[0]..]);
    cut_at(cuts[cuts.partition_point(|&cut| fits(cut_at(cut))).saturating_sub(1)])
}

fn meets(sorted: &[Range<usize>], range: &Range<usize>) -> bool {
    let first = sorted.partition_point(|each| each.end <= range.start);
    sorted.get(first).is_some_and(|each| each.start < range.end)
}

fn set_kept(piece: &mut Piece, part: &Part, keep: bool) {
    let leave_out = Arc::make_mut(&mut piece.leave_out);
    _ = if keep { leave_out.remove(&part.name) } else { leave_out.insert(part.name.clone()) };
}
