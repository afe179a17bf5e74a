//! Velocity space: the samples by penalty, or ORCA's half-planes and what they leave.

use std::f32::consts::TAU;

use egui::{Color32, RectAlign, Role, Stroke, Tooltip, Ui, WidgetInfo};
use egui_plot::{Line, LineStyle, PlotUi, Points, Polygon};
use glam::{Vec2, Vec3Swizzles};
use navscope::crowd::{Avoidance, HalfPlane, Obstacle, Sample};

use super::overlays::Subject;
use crate::app::picture::{Camera, Tag, ramp_colour};
use crate::app::theme::{colours, rgb};
use crate::app::{units, widgets};

/// How far the plot reaches, in top speeds.
const REACH: f32 = 1.18;
/// How near a sample or an edge the pointer must be, in points.
const HOVER_RADIUS: f32 = 12.0;
/// The width of the shade on the forbidden side of an edge, in points.
const SHADE_WIDTH: f32 = 7.0;

/// The overlays' colours, or their like that show on a panel in either theme.
pub struct Inks {
    pub desired: Color32,
    pub chosen: Color32,
    pub present: Color32,
    pub feasible: Color32,
    pub neighbour: Color32,
    pub wall: Color32,
    pub dropped: Color32,
}

impl Inks {
    pub fn of(ui: &Ui) -> Self {
        let colours = colours(ui);
        Self {
            desired: colours.text_strong,
            chosen: colours.good,
            present: colours.text_weak,
            feasible: colours.accent,
            neighbour: rgb(Tag::Avoided.ink().colour),
            wall: rgb(Tag::Wall.ink().colour),
            dropped: rgb(Tag::AStarPath.ink().colour),
        }
    }

    pub fn of_plane(&self, plane: &HalfPlane) -> Color32 {
        match plane.source {
            _ if plane.dropped => self.dropped,
            Obstacle::Disc(_) => self.neighbour,
            Obstacle::Wall(_) => self.wall,
        }
    }
}

/// The range that the samples' colours span.
#[derive(Clone, Copy)]
pub struct Penalties {
    pub least: f32,
    pub greatest: f32,
}

impl Penalties {
    pub fn of(samples: &[Sample]) -> Option<Self> {
        let all = samples.iter().map(|sample| sample.penalty).filter(|it| it.is_finite());
        Some(Self { least: all.clone().reduce(f32::min)?, greatest: all.reduce(f32::max)? })
    }

    /// From pale for the best at 0 to dark at 1. A few samples are far worse than the rest, so
    /// most of the colours go to the good ones.
    pub fn colour_at(share: f32) -> Color32 {
        rgb(ramp_colour(1.0 - share.sqrt()))
    }

    fn colour(self, penalty: f32) -> Color32 {
        Self::colour_at((penalty - self.least) / (self.greatest - self.least).max(1e-6))
    }
}

/// Turns velocities as the camera does, so that right in the plot is right in the view.
#[derive(Clone, Copy)]
struct Sheet {
    right: Vec2,
    /// Points for each metre a second.
    scale: f32,
}

impl Sheet {
    /// It is a reflection, and so its own inverse.
    fn turn(self, velocity: Vec2) -> Vec2 {
        Vec2::new(velocity.dot(self.right), -velocity.dot(self.right.perp()))
    }

    fn place(self, velocity: Vec2) -> [f64; 2] {
        self.turn(velocity).as_dvec2().to_array()
    }

    fn line<'a>(self, velocities: impl IntoIterator<Item = Vec2>) -> Line<'a> {
        Line::new("", Vec::from_iter(velocities.into_iter().map(|it| self.place(it))))
            .allow_hover(false)
    }

    fn patch<'a>(self, outline: &[Vec2], fill: Color32) -> Polygon<'a> {
        let patch = Polygon::new("", Vec::from_iter(outline.iter().map(|&it| self.place(it))));
        patch.fill_color(fill).stroke(Stroke::new(0.0, fill)).allow_hover(false)
    }

    fn dot<'a>(self, velocity: Vec2, radius: f32, colour: Color32) -> Points<'a> {
        Points::new("", self.place(velocity)).radius(radius).color(colour).allow_hover(false)
    }

    fn ring<'a>(self, radius: f32) -> Line<'a> {
        self.line((0..=64_u8).map(|i| Vec2::from_angle(f32::from(i) / 64.0 * TAU) * radius))
    }

    fn arrow(self, plot: &mut PlotUi<'_>, tip: Vec2, colour: Color32, width: f32) {
        let back = tip.clamp_length_max(8.0 / self.scale);
        let barbs = [tip - back + back.perp() * 0.45, tip, tip - back - back.perp() * 0.45];
        plot.line(self.line([Vec2::ZERO, tip - back / 2.0]).color(colour).width(width));
        plot.polygon(self.patch(&barbs, colour));
    }

    fn half_plane(self, plot: &mut PlotUi<'_>, plane: &HalfPlane, colour: Color32, is_lit: bool) {
        // Far enough to leave the plot.
        let far = plot.response().rect.size().length() / self.scale;
        let nearest = plane.normal * plane.normal.dot(plane.point);
        let [a, b] = [-far, far].map(|along| nearest + plane.normal.perp() * along);
        let depth = plane.normal * if is_lit { 2.0 * far } else { SHADE_WIDTH / self.scale };
        plot.polygon(self.patch(&[a, b, b - depth, a - depth], colour.gamma_multiply(0.14)));
        let style = if plane.dropped { LineStyle::dashed_dense() } else { LineStyle::Solid };
        plot.line(self.line([a, b]).color(colour).style(style).width(if is_lit {
            2.2
        } else {
            1.2
        }));
    }
}

/// Returns the source of the half-plane under the pointer.
pub fn plot_ui(
    ui: &mut Ui,
    size: egui::Vec2,
    camera: &Camera,
    subject: Subject<'_>,
) -> Option<Obstacle> {
    let Subject { agent, inspection, .. } = subject;
    let (inks, colours, space) = (Inks::of(ui), colours(ui), &inspection.velocity_space);
    let top_speed = inspection.max_speed.max(agent.settings().speed).max(0.01);
    let right = camera.axes().x_axis.xz().normalize_or(Vec2::X);
    let sheet = Sheet { right, scale: size.min_elem() / (2.0 * REACH * top_speed) };
    let plot = widgets::fixed_plot(ui, "velocity space").show_axes(false).show_grid(false);
    let plot = plot.width(size.x).height(size.y).show(ui, |plot| {
        let [x, y] = [size.x, size.y].map(|side| f64::from(side / 2.0 / sheet.scale));
        plot.set_plot_bounds_x(-x..=x);
        plot.set_plot_bounds_y(-y..=y);
        let pointer = plot.pointer_coordinate().filter(|_| plot.response().hovered());
        let pointer = pointer.map(|at| sheet.turn(Vec2::new(at.x as f32, at.y as f32)));
        let reach = HOVER_RADIUS / sheet.scale;
        let sample =
            pointer.and_then(|at| nearest(&space.samples, reach, |it| it.velocity.distance(at)));
        let plane = pointer.and_then(|at| {
            nearest(&space.half_planes, reach, |it| it.normal.dot(at - it.point).abs())
        });

        plot.line(sheet.ring(top_speed / 2.0).color(colours.line));
        plot.line(sheet.ring(top_speed).color(colours.text_weak.gamma_multiply(0.6)));
        if space.feasible.len() >= 3 {
            plot.polygon(sheet.patch(&space.feasible, inks.feasible.gamma_multiply(0.3)));
        }
        for each in &space.half_planes {
            sheet.half_plane(plot, each, inks.of_plane(each), plane == Some(each));
        }
        let radius = |sample: &Sample| (sample.spacing * sheet.scale * 0.42).clamp(2.5, 5.5);
        if let Some(penalties) = Penalties::of(&space.samples) {
            for each in &space.samples {
                plot.points(sheet.dot(each.velocity, radius(each), penalties.colour(each.penalty)));
            }
        }
        if let Some(sample) = sample {
            plot.points(
                sheet.dot(sample.velocity, radius(sample) + 2.0, inks.desired).filled(false),
            );
        }
        for (tip, colour, width) in [
            (agent.velocity(), inks.present, 1.2),
            (inspection.desired, inks.desired, 1.6),
            (space.chosen, inks.chosen, 2.2),
        ] {
            // The casing keeps it apart from samples of the same colour.
            plot.line(sheet.line([Vec2::ZERO, tip]).color(colours.well).width(width + 3.0));
            sheet.arrow(plot, tip, colour, width);
        }
        plot.points(sheet.dot(Vec2::ZERO, 2.0, inks.desired));
        (sample, plane)
    });
    let foot = plot.response.rect.with_min_y(plot.response.rect.bottom() - 18.0);
    let method = match agent.settings().avoidance {
        Avoidance::None => "no avoidance",
        Avoidance::Orca => "ORCA",
        sampling => sampling.name(),
    };
    let ring = format!("{} m/s", units::factor(top_speed));
    widgets::paint_cells(ui, foot, (method, 5.0), [(&*ring, 5.0)], inks.present);
    plot.response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Plot: velocity space"));
    // At once, and beside the card, where it hides none of the plot.
    let mut tooltip = Tooltip::for_widget(&plot.response).gap(18.0);
    tooltip.popup = tooltip.popup.align(RectAlign::RIGHT_START);
    match plot.inner {
        (Some(sample), _) => _ = tooltip.show(|ui| sample_ui(ui, sample)),
        (_, Some(plane)) => _ = tooltip.show(|ui| ui.label(describe(plane, subject))),
        _ => {}
    }
    plot.inner.1.map(|plane| plane.source)
}

fn nearest<T>(items: &[T], reach: f32, distance: impl Fn(&T) -> f32) -> Option<&T> {
    let within = items.iter().filter(|item| distance(item) <= reach);
    within.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

fn sample_ui(ui: &mut Ui, sample: &Sample) {
    ui.set_width(190.0);
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.label(widgets::strong(ui, format!("Sample at {}", units::speed(sample.velocity.length()))));
    let impact = match sample.time_to_impact {
        seconds if seconds.is_finite() => format!("Impact in {seconds:.2} s"),
        _ => "No impact".to_owned(),
    };
    for (name, part) in [
        ("Off the desired velocity", sample.detour),
        ("Off the present velocity", sample.change),
        ("Keeping left", sample.side),
        (&impact, sample.impact),
        ("Penalty", sample.penalty),
    ] {
        widgets::fact(ui, name, &format!("{part:.2}"), "");
    }
}

fn describe(plane: &HalfPlane, subject: Subject<'_>) -> String {
    let other = match plane.source {
        Obstacle::Disc(index) => subject.neighbour(index).map(|it| format!("agent {}", it.id())),
        Obstacle::Wall(_) => None,
    };
    let source = other.unwrap_or_else(|| "a wall".to_owned());
    if plane.dropped {
        format!("Dropped: no velocity keeps clear of {source}\nand of all that is nearer")
    } else {
        format!("The shaded side runs into {source}")
    }
}
