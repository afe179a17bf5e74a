//! Time against frames, with a line for each scope.

use std::collections::{BTreeSet, VecDeque};
use std::time::Duration;

use egui::{Color32, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};
use egui_plot::{AxisHints, GridMark, Line, Plot, VLine};

use super::record::{Frame, Scope};
use super::series::Series;
use super::{FRAMES_KEPT, scope_colour};
use crate::app::theme::colours;
use crate::app::units;
use crate::app::widgets::{self, Explain};

pub const ROW_HEIGHT: f32 = 16.0;
/// The fewest frames that the graph's width stands for.
const NARROWEST: usize = FRAMES_KEPT / 8;

/// The palette's pale hues would be lost on the light theme's ground.
fn line_colour(scope: &Scope, is_dark: bool) -> Color32 {
    scope_colour(scope).lerp_to_gamma(Color32::BLACK, if is_dark { 0.0 } else { 0.22 })
}

/// A few round values from 0 up to `top`.
fn grid_marks(top: f64) -> Vec<GridMark> {
    let decade = 10_f64.powf((top / 4.0).max(1e-3).log10().floor());
    let step_size = [1.0, 2.0, 5.0]
        .map(|digit| digit * decade)
        .into_iter()
        .find(|step| top / step < 4.5)
        .unwrap_or(10.0 * decade);
    let marks = (0..5).map(|i| GridMark { value: f64::from(i) * step_size, step_size });
    marks.filter(|mark| mark.value <= top).collect()
}

/// A plot of times up to `top` milliseconds.
pub fn time_plot<'a>(ui: &mut Ui, name: &str, top: f64) -> Plot<'a> {
    let axis = AxisHints::new_y()
        .min_thickness(46.0)
        .label_spacing(4.0..=8.0)
        .formatter(|mark, _| format!("{} ms", (mark.value * 1e3).round() / 1e3));
    widgets::fixed_plot(ui, name).y_grid_spacer(move |_| grid_marks(top)).custom_y_axes(vec![axis])
}

/// With a scope `lit`, the other lines are dimmed. Returns the index of a frame that was clicked.
pub fn graph_ui(
    ui: &mut Ui,
    frames: &VecDeque<Frame>,
    all: &[Series<'_>],
    hidden: &BTreeSet<Scope>,
    selected: Option<usize>,
    lit: Option<&Scope>,
) -> Option<usize> {
    let (colours, is_dark) = (colours(ui), ui.visuals().dark_mode);
    let shown = || all.iter().filter(|series| !hidden.contains(series.scope));
    let top = shown().map(|it| it.peak).max().map_or(1.0, |peak| peak.as_secs_f64() * 1.12e3);
    let last = frames.len().saturating_sub(1);
    let plot = time_plot(ui, "frame times", top).show(ui, |plot| {
        plot.set_plot_bounds_x(-0.5..=last.max(NARROWEST) as f64 + 0.5);
        plot.set_plot_bounds_y(-0.08 * top..=top);
        for series @ &Series { scope, .. } in shown() {
            let line = Line::new(&*scope.name, series.points(frames.len()));
            let opacity = if lit.is_none_or(|lit| lit == scope) { 1.0 } else { 0.2 };
            let colour = line_colour(scope, is_dark).gamma_multiply(opacity);
            plot.line(line.color(colour).width(1.3).allow_hover(false));
        }
        let pointer = plot.pointer_coordinate().filter(|_| plot.response().hovered());
        let hovered = pointer.map(|point| (point.x.round() as usize).min(last));
        for (frame, colour) in [(hovered, colours.text_weak), (selected, colours.text_strong)] {
            if let Some(frame) = frame {
                plot.vline(VLine::new("", frame as f64).color(colour).allow_hover(false));
            }
        }
        hovered
    });
    plot.response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Frame times"));
    let (index, frame) = plot.inner.and_then(|index| Some((index, frames.get(index)?)))?;
    plot.response.on_hover_ui_at_pointer(|ui| costliest_ui(ui, frame)).clicked().then_some(index)
}

fn costliest_ui(ui: &mut Ui, frame: &Frame) {
    let mut totals: Vec<_> = frame.totals.iter().collect();
    totals.sort_by_key(|(_, total)| std::cmp::Reverse(*total));
    ui.set_width(170.0);
    ui.spacing_mut().item_spacing.y = 0.0;
    for &(ref scope, total) in totals.into_iter().take(6) {
        scope_row(ui, scope, true, [None, Some(total)], Sense::hover());
    }
}

/// What the pointer did in the legend.
#[derive(Default)]
pub struct ScopesResponse {
    pub hovered: Option<Scope>,
    /// The index of the frame in which a right-clicked scope took longest.
    pub peak_frame: Option<usize>,
}

/// The legend, with each scope's latest and greatest time. A click switches its line off or on.
pub fn scopes_ui(
    ui: &mut Ui,
    all: &[Series<'_>],
    last_frame: usize,
    hidden: &mut BTreeSet<Scope>,
) -> ScopesResponse {
    let mut response = ScopesResponse::default();
    let mut by_peak = Vec::from_iter(all);
    by_peak.sort_by_key(|series| std::cmp::Reverse(series.peak));
    ui.spacing_mut().item_spacing.y = 0.0;
    let (header, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::hover());
    paint_cells(ui, header, ["Scope", "Last", "Peak"], colours(ui).text_weak);
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
        for series @ &Series { scope, peak, .. } in by_peak {
            let latest = series.time_in(last_frame);
            let row =
                scope_row(ui, scope, !hidden.contains(scope), [latest, Some(peak)], Sense::click())
                    .tooltip("Click to hide or show its line.\nRight-click for its slowest frame.");
            if row.hovered() {
                response.hovered = Some(scope.clone());
            }
            if row.secondary_clicked() {
                response.peak_frame = series.peak_frame();
            }
            if row.clicked() && !hidden.remove(scope) {
                hidden.insert(scope.clone());
            }
        }
    });
    response
}

fn scope_row(
    ui: &mut Ui,
    scope: &Scope,
    shown: bool,
    times: [Option<Duration>; 2],
    sense: Sense,
) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), sense);
    response.widget_info(|| {
        WidgetInfo::selected(Role::CheckBox, true, shown, format!("Scope {}", scope.name))
    });
    let (colours, opacity) = (colours(ui), if shown { 1.0 } else { 0.35 });
    let dot = line_colour(scope, ui.visuals().dark_mode).gamma_multiply(opacity);
    ui.painter().circle_filled(rect.left_center() + vec2(4.0, 0.0), 3.5, dot);
    let [first, second] = times.map(|time| time.map(units::duration).unwrap_or_default());
    let ink = if response.hovered() { colours.text_strong } else { colours.text };
    paint_cells(ui, rect, [&scope.name, &first, &second], ink.gamma_multiply(opacity));
    response
}

fn paint_cells(ui: &Ui, row: Rect, [name, times @ ..]: [&str; 3], ink: Color32) {
    widgets::paint_cells(ui, row, (name, 13.0), times.into_iter().zip([60.0, 8.0]), ink);
}
