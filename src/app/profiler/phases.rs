//! The crowd's ticks: avoidance and the other phases against the whole navigation loop.

use std::time::Duration;

use egui::{Color32, Label, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use egui_plot::Line;
use navscope::crowd::TickReport;

use super::FRAMES_KEPT;
use super::graph::{ROW_HEIGHT, time_plot};
use crate::app::picture::category_colour;
use crate::app::simulation::Simulation;
use crate::app::theme::{colours, rgb};
use crate::app::{units, widgets};

struct Phase {
    name: &'static str,
    /// Its category in the palette; the whole loop has the colour of text.
    hue: Option<usize>,
    time: fn(&TickReport) -> Duration,
}

const WHOLE: Phase = Phase { name: "Whole loop", hue: None, time: |report| report.total() };
const AVOIDANCE: Phase = Phase { name: "Avoidance", hue: Some(1), time: |report| report.avoidance };
const PHASES: [Phase; 6] = [
    WHOLE,
    AVOIDANCE,
    Phase { name: "Planning", hue: Some(0), time: |report| report.planning },
    Phase { name: "Neighbours", hue: Some(3), time: |report| report.neighbours },
    Phase { name: "Steering", hue: Some(2), time: |report| report.steering },
    Phase { name: "Movement", hue: Some(8), time: |report| report.movement },
];

impl Phase {
    fn colour(&self, ui: &Ui) -> Color32 {
        self.hue.map_or(colours(ui).text, |hue| rgb(category_colour(hue)))
    }

    fn mean(&self, reports: &[TickReport]) -> Duration {
        reports.iter().map(self.time).sum::<Duration>() / reports.len().max(1) as u32
    }

    fn share(&self, reports: &[TickReport]) -> String {
        let whole = WHOLE.mean(reports).max(Duration::from_nanos(1));
        format!("{:.0}%", 100.0 * self.mean(reports).div_duration_f64(whole))
    }
}

/// Of the ticks up to the playhead.
pub fn recent_reports(simulation: &Simulation) -> Vec<TickReport> {
    let ticks = simulation.playhead().saturating_sub(FRAMES_KEPT - 1)..=simulation.playhead();
    let entries = simulation.history().map(|history| history.entries(ticks));
    entries.into_iter().flatten().filter_map(|entry| entry.report).collect()
}

pub fn summary_ui(ui: &mut Ui, simulation: &Simulation) {
    let reports = recent_reports(simulation);
    let Some(last) = reports.last() else { return };
    let mut text = format!(
        "Avoidance is {} of the loop for {}",
        AVOIDANCE.share(&reports),
        units::count_of(simulation.crowd().len(), "agent"),
    );
    if last.waiting > 0 {
        text += &format!(" · {} waiting for a path", units::count(last.waiting));
    }
    ui.add(Label::new(text).truncate());
}

/// With a phase `lit`, the other lines are dimmed.
pub fn graph_ui(ui: &mut Ui, reports: &[TickReport], lit: Option<usize>) {
    let milliseconds = |time: Duration| time.as_secs_f64() * 1e3;
    let mut wholes: Vec<_> = reports.iter().map(WHOLE.time).map(milliseconds).collect();
    wholes.sort_by(f64::total_cmp);
    // A tick that the system interrupted would flatten all the others. The legend has its peak.
    let top = wholes.last().map_or(1.0, |peak| peak.min(2.0 * wholes[wholes.len() * 3 / 4]) * 1.12);
    let lines = PHASES.iter().enumerate().rev().map(|(index, phase)| {
        let times = reports.iter().map(phase.time).map(milliseconds);
        let points: Vec<_> = times.enumerate().map(|(x, time)| [x as f64, time]).collect();
        let opacity = if lit.is_none_or(|lit| lit == index) { 1.0 } else { 0.2 };
        let line = Line::new(phase.name, points).color(phase.colour(ui).gamma_multiply(opacity));
        let is_main = [WHOLE.name, AVOIDANCE.name].contains(&phase.name);
        if is_main { line.width(1.6).fill(0.0).fill_alpha(0.1 * opacity) } else { line.width(1.0) }
    });
    let lines: Vec<_> = lines.collect();
    let plot = time_plot(ui, "tick times", top).show(ui, |plot| {
        plot.set_plot_bounds_x(-0.5..=FRAMES_KEPT as f64 - 0.5);
        plot.set_plot_bounds_y(-0.08 * top..=top);
        lines.into_iter().for_each(|line| plot.line(line.allow_hover(false)));
    });
    plot.response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Tick times"));
}

/// Returns the phase under the pointer.
pub fn legend_ui(ui: &mut Ui, reports: &[TickReport]) -> Option<usize> {
    ui.spacing_mut().item_spacing.y = 0.0;
    let height = (ui.available_height() / (PHASES.len() + 1) as f32).clamp(11.0, ROW_HEIGHT);
    let size = vec2(ui.available_width(), height);
    let (header, _) = ui.allocate_exact_size(size, Sense::hover());
    paint_cells(ui, header, ["Phase", "Mean", "Peak", "Share"], colours(ui).text_weak);
    let mut lit = None;
    for (index, phase) in PHASES.iter().enumerate() {
        let peak = reports.iter().map(phase.time).max().unwrap_or_default();
        let [mean, peak] = [phase.mean(reports), peak].map(units::duration);
        let (share, (rect, row)) =
            (phase.share(reports), ui.allocate_exact_size(size, Sense::hover()));
        let name = || format!("Phase {}: mean {mean}, peak {peak}, share {share}", phase.name);
        row.widget_info(|| WidgetInfo::labeled(Role::Row, true, name()));
        lit = lit.or(row.hovered().then_some(index));
        ui.painter().circle_filled(rect.left_center() + vec2(4.0, 0.0), 3.5, phase.colour(ui));
        let ink = if row.hovered() { colours(ui).text_strong } else { colours(ui).text };
        paint_cells(ui, rect, [phase.name, &mean, &peak, &share], ink);
    }
    lit
}

fn paint_cells(ui: &Ui, row: Rect, [name, figures @ ..]: [&str; 4], ink: Color32) {
    widgets::paint_cells(ui, row, (name, 13.0), figures.into_iter().zip([108.0, 54.0, 8.0]), ink);
}
