//! How many agents were under way, arrived and stuck at each tick. Dragging over it scrubs.

use egui::{Color32, CursorIcon, Role, Ui, WidgetInfo};
use egui_plot::{AxisHints, GridMark, Line, MarkerShape, Points, VLine};
use navscope::crowd::Crowd;

use crate::app::simulation::{Census, Entry, Simulation};
use crate::app::theme::colours;
use crate::app::{units, widgets};

/// The fewest ticks that its width stands for.
const NARROWEST: usize = 600;
/// It is drawn in about so many stretches, each with its greatest count.
const STRETCHES: usize = 400;

type Count = fn(&Census) -> usize;

/// Returns the tick that the pointer is pressed on.
pub fn chart_ui(ui: &mut Ui, simulation: &Simulation) -> Option<usize> {
    let (history, playhead, colours) = (simulation.history()?, simulation.playhead(), colours(ui));
    let series: [(&str, Color32, Count); 3] = [
        ("under way", colours.accent, |census| census.under_way),
        ("arrived", colours.good, |census| census.arrived),
        ("stuck", colours.error, |census| census.stuck),
    ];
    widgets::row(ui, 15.0, |ui| {
        let census = Census::of(simulation.crowd());
        ui.spacing_mut().item_spacing.x = 12.0;
        ui.small(units::count_of(census.agents, "agent"));
        for (name, colour, count) in series {
            widgets::dot_label(ui, colour, &format!("{} {name}", units::count(count(&census))));
        }
        widgets::dot_label(ui, colours.warning, "a change");
    });
    let entries: Vec<_> = history.entries(history.span()).collect();
    let most = entries.iter().map(|entry| entry.census.agents).max().unwrap_or(0).max(1) as f64;
    let (start, length) = (*history.span().start() as f64, entries.len().max(NARROWEST) as f64);
    let stretches = stretches(&entries);
    let plot = widgets::fixed_plot(ui, "timeline")
        .show_axes([true, false])
        .show_grid([true, false])
        .x_grid_spacer(move |_| second_marks(start, length))
        .custom_x_axes(vec![time_axis()]);
    let plot = plot.show(ui, |plot| {
        plot.set_plot_bounds_x(start - 0.015 * length..=start + 1.015 * length);
        plot.set_plot_bounds_y(-0.06 * most..=1.3 * most);
        for (_, colour, count) in series {
            let point = |stretch: &&[&Entry]| {
                let greatest = stretch.iter().map(|entry| count(&entry.census)).max();
                [stretch[stretch.len() - 1].tick as f64, greatest.unwrap_or(0) as f64]
            };
            let all: Vec<_> = stretches.iter().map(point).collect();
            let past = all[..all.partition_point(|point| point[0] <= playhead as f64)].to_vec();
            plot.line(Line::new("", all).color(colour.gamma_multiply(0.35)).allow_hover(false));
            let past = Line::new("", past).color(colour).width(1.6);
            plot.line(past.fill(0.0).fill_alpha(0.1).allow_hover(false));
        }
        let changed = stretches.iter().filter_map(|all| all.iter().find(|it| it.has_changes()));
        let changes = Vec::from_iter(changed.map(|entry| [entry.tick as f64, 1.16 * most]));
        plot.points(Points::new("", changes).radius(2.5).color(colours.warning).allow_hover(false));
        let (x, ink) = (playhead as f64, colours.text_strong);
        plot.vline(VLine::new("", x).color(ink).width(1.5).allow_hover(false));
        let grip = Points::new("", [x, 1.3 * most]).shape(MarkerShape::Down).radius(8.0);
        plot.points(grip.color(ink).allow_hover(false));
    });
    plot.response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Plot: timeline"));
    let pressed =
        plot.response.on_hover_cursor(CursorIcon::ResizeHorizontal).interact_pointer_pos();
    Some(plot.transform.value_from_position(pressed?).x.round() as usize)
}

/// They end at round ticks, so that the lines do not shimmer as the oldest are forgotten.
fn stretches<'a, 'b>(entries: &'a [&'b Entry]) -> Vec<&'a [&'b Entry]> {
    let stride = entries.len().div_ceil(STRETCHES);
    entries.split_inclusive(|entry| entry.tick.is_multiple_of(stride)).collect()
}

fn time_axis<'a>() -> AxisHints<'a> {
    let seconds = |tick: f64| format!("{:.0} s", tick * f64::from(Crowd::TICK));
    AxisHints::new_x().label_spacing(20.0..=24.0).formatter(move |mark, _| seconds(mark.value))
}

/// At whole seconds, a dozen at most.
fn second_marks(start: f64, length: f64) -> Vec<GridMark> {
    let steps = [1.0, 2.0, 5.0, 10.0].map(|seconds| (seconds / f64::from(Crowd::TICK)).round());
    let step_size = steps.into_iter().find(|step| length / step < 11.0).unwrap_or(steps[3]);
    let values = (0..12).map(|i| ((start / step_size).ceil() + f64::from(i)) * step_size);
    let within = values.filter(|&value| value <= start + length);
    within.map(|value| GridMark { value, step_size }).collect()
}
