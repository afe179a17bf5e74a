//! f and the size of the open list, by step. Dragging over either plot scrubs.

use std::ops::Deref;

use egui::{Color32, FontId, Rect, Role, Ui, WidgetInfo, vec2};
use egui_plot::{AxisHints, GridMark, Line, Points, VLine};

use crate::app::picture::Tag;
use crate::app::theme::{SMALL_SIZE, colours, rgb};
use crate::app::{units, widgets};

/// Longer histories are thinned to about so many stretches, each with its least and greatest.
const STRETCHES: usize = 500;
const ESTIMATE: Value = |sample| sample.estimate.into();
const OPEN_COUNT: Value = |sample| sample.open_count as f64;

type Value = fn(&Sample) -> f64;

/// What the plots show of one step.
#[derive(Clone, Copy)]
pub struct Sample {
    /// Of the node that was expanded.
    pub estimate: f32,
    pub open_count: usize,
}

/// A sample for each step, from the first. Its lines are thinned once, and not in every frame.
pub struct History {
    samples: Vec<Sample>,
    estimates: Vec<[f64; 2]>,
    open_counts: Vec<[f64; 2]>,
}

impl History {
    pub fn new(samples: Vec<Sample>) -> Self {
        let [estimates, open_counts] = [ESTIMATE, OPEN_COUNT].map(|value| thinned(&samples, value));
        Self { samples, estimates, open_counts }
    }
}

impl Deref for History {
    type Target = [Sample];

    fn deref(&self) -> &[Sample] {
        &self.samples
    }
}

/// Steps and values, with every peak kept.
fn thinned(history: &[Sample], value: Value) -> Vec<[f64; 2]> {
    let stride = history.len().div_ceil(STRETCHES).max(1);
    let mut points = Vec::new();
    for (stretch, samples) in history.chunks(stride).enumerate() {
        let all = samples.iter().zip(stretch * stride + 1..);
        let all = all.map(|(sample, step)| [step as f64, value(sample)]);
        let by_value = |a: &[f64; 2], b: &[f64; 2]| a[1].total_cmp(&b[1]);
        points.extend(all.clone().min_by(by_value).into_iter().chain(all.max_by(by_value)));
    }
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    points.dedup();
    points
}

struct Series<'a> {
    name: &'static str,
    colour: Color32,
    value: Value,
    points: &'a [[f64; 2]],
    format: fn(f64) -> String,
}

/// Returns the step that the pointer is pressed on.
pub fn plots_ui(ui: &mut Ui, history: &History, step: usize) -> Option<usize> {
    let estimate = Series {
        name: "f of the current node",
        colour: colours(ui).accent,
        value: ESTIMATE,
        points: &history.estimates,
        format: |value| format!("{value:.1}"),
    };
    let open = Series {
        name: "Open nodes",
        colour: rgb(Tag::OpenNode.ink().colour),
        value: OPEN_COUNT,
        points: &history.open_counts,
        format: |value| units::count(value as usize),
    };
    let height = (ui.available_height() - ui.spacing().item_spacing.y) / 2.0;
    let [upper, lower] = [estimate, open].map(|series| series.ui(ui, history, step, height));
    upper.or(lower)
}

impl Series<'_> {
    fn ui(&self, ui: &mut Ui, history: &[Sample], step: usize, height: f32) -> Option<usize> {
        let colours = colours(ui);
        let points = self.points.to_vec();
        let values = points.iter().map(|point| point[1]);
        let least = values.clone().reduce(f64::min).unwrap_or(0.0);
        let greatest = values.fold(least, f64::max);
        let (range, last) = ((greatest - least).max(1.0), history.len() as f64);
        let marks = move |_| {
            let marked = if greatest - least < range / 2.0 { 1 } else { 2 };
            let values = [least, greatest].into_iter().take(marked);
            values.map(|value| GridMark { value, step_size: range }).collect()
        };
        let axis = AxisHints::new_y()
            .min_thickness(42.0)
            .label_spacing(4.0..=8.0)
            .formatter(|mark, _| (self.format)(mark.value));
        let plot = widgets::fixed_plot(ui, self.name)
            .height(height)
            .y_grid_spacer(marks)
            .custom_y_axes(vec![axis]);
        let now = history.get(step.wrapping_sub(1)).map(|now| [step as f64, (self.value)(now)]);
        let plot = plot.show(ui, |plot| {
            plot.set_plot_bounds_x(-0.008 * last..=1.008 * last.max(1.0));
            plot.set_plot_bounds_y(least - 0.22 * range..=least + 1.45 * range);
            let past = points.iter().copied().take_while(|point| point[0] < step as f64).chain(now);
            let past = Line::new("", past.collect::<Vec<_>>()).color(self.colour).width(1.6);
            let whole = Line::new("", points).color(self.colour.gamma_multiply(0.3)).width(1.2);
            plot.line(whole.allow_hover(false));
            plot.line(past.fill(least as f32).fill_alpha(0.1).allow_hover(false));
            plot.vline(VLine::new("", step as f64).color(colours.text_weak).allow_hover(false));
            let dot = Points::new("", Vec::from_iter(now)).radius(3.0).color(self.colour);
            plot.points(dot.allow_hover(false));
        });
        let corner = plot.transform.frame().left_top() + vec2(7.0, 3.0);
        let font = FontId::proportional(SMALL_SIZE);
        let title = ui.painter().layout_no_wrap(self.name.to_owned(), font, colours.text);
        // The playhead passes behind the title.
        ui.painter().rect_filled(Rect::from_min_size(corner, title.size()), 0, colours.well);
        ui.painter().galley(corner, title, colours.text);
        let name = format!("Plot: {}", self.name);
        plot.response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, &name));
        let pressed = plot.response.interact_pointer_pos()?;
        Some(plot.transform.value_from_position(pressed).x.round() as usize)
    }
}
