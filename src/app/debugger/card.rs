//! The card over the view that holds the selected agent's velocity plot and its legend.

use egui::{Area, Id, Label, Order, Rect, RichText, Sense, Ui, vec2};
use lucide_icons::Icon;
use navscope::crowd::{Obstacle, VelocitySpace};

use super::overlays::Subject;
use super::velocity::{self, Inks, Penalties};
use crate::app::picture::Camera;
use crate::app::theme::{self, colours};
use crate::app::{units, widgets};

/// From the view's top left corner, under the hint.
const OFFSET: egui::Vec2 = vec2(10.0, 52.0);
const WIDTH: f32 = 232.0;
/// The height of the view that the rest of the card, the hint and the view's legend need.
const TAKEN_HEIGHT: f32 = 232.0;
const LINE_HEIGHT: f32 = 14.0;

#[derive(Default)]
pub struct Answer {
    /// The source of the constraint under the pointer.
    pub lit: Option<Obstacle>,
    pub is_closed: bool,
}

pub fn card_ui(ui: &Ui, view: Rect, camera: &Camera, subject: Subject<'_>) -> Answer {
    let area = Area::new(Id::unique("velocity card")).order(Order::Middle).fade_in(false);
    let height = (view.height() - TAKEN_HEIGHT).clamp(90.0, WIDTH);
    let card = area.fixed_pos(view.min + OFFSET).constrain_to(view).show(ui.ctx(), |ui| {
        let frame = theme::card(ui).fill(colours(ui).panel).show(ui, |ui| {
            ui.set_width(WIDTH);
            ui.spacing_mut().item_spacing.y = 3.0;
            let is_closed = title_ui(ui, subject);
            let lit = ui.scope(|ui| velocity::plot_ui(ui, vec2(WIDTH, height), camera, subject));
            legend_ui(ui, subject);
            Answer { lit: lit.inner, is_closed }
        });
        frame.inner
    });
    card.inner
}

/// Returns whether it was closed.
fn title_ui(ui: &mut Ui, Subject { agent, .. }: Subject<'_>) -> bool {
    widgets::row(ui, theme::CONTROL_HEIGHT, |ui| {
        ui.label(widgets::strong(ui, format!("Agent {}", agent.id())));
        let method = format!("avoidance: {}", agent.settings().avoidance.name());
        widgets::from_right(ui, |ui| {
            let is_closed = widgets::row_button(ui, Icon::X, "Hide the velocity plot", true);
            ui.add(Label::new(RichText::new(method).weak()).truncate());
            is_closed
        })
    })
}

fn legend_ui(ui: &mut Ui, Subject { agent, inspection, .. }: Subject<'_>) {
    let (inks, space) = (Inks::of(ui), &inspection.velocity_space);
    let speed = |name, velocity: glam::Vec2| format!("{name} {}", units::speed(velocity.length()));
    let mut keys = vec![
        (inks.desired, speed("Desired", inspection.desired)),
        (inks.chosen, speed("Chosen", space.chosen)),
        (inks.present, speed("Now", agent.velocity())),
    ];
    let penalties = Penalties::of(&space.samples);
    if penalties.is_none() && !(space.feasible.is_empty() && space.half_planes.is_empty()) {
        keys.extend(constraint_keys(&inks, space));
    }
    for pair in keys.chunks(2) {
        widgets::row(ui, LINE_HEIGHT, |ui| {
            let second = ui.cursor().left() + WIDTH / 2.0 + 4.0;
            for (colour, text) in pair {
                widgets::dot_label(ui, *colour, text);
                ui.add_space((second - ui.cursor().left()).max(0.0));
            }
        });
    }
    if let Some(penalties) = penalties {
        ramp_ui(ui, penalties);
    }
}

fn constraint_keys(inks: &Inks, space: &VelocitySpace) -> [(egui::Color32, String); 4] {
    let count = |colour| space.half_planes.iter().filter(|it| inks.of_plane(it) == colour).count();
    [
        (inks.feasible, "Feasible".to_owned()),
        (inks.neighbour, units::count_of(count(inks.neighbour), "neighbour")),
        (inks.wall, units::count_of(count(inks.wall), "wall")),
        (inks.dropped, format!("{} dropped", count(inks.dropped))),
    ]
}

fn ramp_ui(ui: &mut Ui, penalties: Penalties) {
    const STRIPES: u8 = 32;
    widgets::row(ui, LINE_HEIGHT, |ui| {
        ui.small(format!("Penalty {:.2}", penalties.least));
        widgets::from_right(ui, |ui| {
            ui.small(format!("{:.2}", penalties.greatest));
            let (bar, _) = ui.allocate_exact_size(vec2(ui.available_width(), 8.0), Sense::hover());
            for share in (0..STRIPES).map(|stripe| f32::from(stripe) / f32::from(STRIPES)) {
                let stripe = bar.with_min_x(bar.left() + bar.width() * share);
                ui.painter().rect_filled(stripe, 0, Penalties::colour_at(share));
            }
        });
    });
}
