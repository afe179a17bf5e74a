//! The card over the view with the selected agent's velocity plot, and its overlays' switches.

use egui::{Area, Id, Label, Order, Popup, PopupCloseBehavior, Rect, RichText, Ui, vec2};
use lucide_icons::Icon;
use navscope::crowd::{AgentId, CrowdAgent, CrowdError, Obstacle, VelocitySpace};

use super::overlays::{OVERLAYS, Subject};
use super::velocity::{self, Inks, Penalties};
use crate::app::picture::Camera;
use crate::app::theme::{self, CONTROL_HEIGHT, colours};
use crate::app::units;
use crate::app::widgets::{self, Explain};

/// From the view's top left corner, under the hint.
const OFFSET: egui::Vec2 = vec2(10.0, 52.0);
const WIDTH: f32 = 232.0;
/// The height of the view that the rest of the card, the hint and the view's legend need.
const TAKEN_HEIGHT: f32 = 232.0;
const LINE_HEIGHT: f32 = 14.0;

pub struct Switches {
    /// Which of [`OVERLAYS`] are on.
    pub overlays: [bool; OVERLAYS.len()],
    plot: bool,
}

impl Default for Switches {
    fn default() -> Self {
        Self { overlays: [true; OVERLAYS.len()], plot: true }
    }
}

/// Returns the source of the constraint under the pointer.
pub fn card_ui(
    ui: &Ui,
    view: Rect,
    camera: &Camera,
    agent: &CrowdAgent,
    subject: Result<Subject<'_>, &CrowdError>,
    switches: &mut Switches,
) -> Option<Obstacle> {
    let area = Area::new(Id::unique("agent card")).order(Order::Middle).fade_in(false);
    let size = vec2(WIDTH, (view.height() - TAKEN_HEIGHT).clamp(90.0, WIDTH));
    let contents = |ui: &mut Ui| {
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 3.0;
        title_ui(ui, agent, subject.ok().and_then(|it| it.inspection.giving_way_to), switches);
        let lit = subject.ok().filter(|_| switches.plot).and_then(|subject| {
            let lit = ui.scope(|ui| velocity::plot_ui(ui, size, camera, subject)).inner;
            legend_ui(ui, subject);
            lit
        });
        let stuck = agent.stuck().map(|cause| format!("Stuck. {cause}"));
        if let Some(trouble) = subject.err().map(ToString::to_string).or(stuck) {
            ui.label(RichText::new(trouble).small().color(colours(ui).error));
        }
        lit
    };
    let area = area.fixed_pos(view.min + OFFSET).constrain_to(view);
    area.show(ui.ctx(), |ui| theme::card(ui).fill(colours(ui).panel).show(ui, contents).inner).inner
}

fn title_ui(
    ui: &mut Ui,
    agent: &CrowdAgent,
    giving_way_to: Option<AgentId>,
    switches: &mut Switches,
) {
    widgets::row(ui, CONTROL_HEIGHT, |ui| {
        ui.label(widgets::strong(ui, format!("Agent {}", agent.id())));
        ui.spacing_mut().item_spacing.x = 2.0;
        widgets::from_right(ui, |ui| {
            let (icon, name) = if switches.plot {
                (Icon::ChevronUp, "Hide the velocity plot")
            } else {
                (Icon::ChevronDown, "Show the velocity plot")
            };
            switches.plot ^= widgets::row_button(ui, icon, name, true);
            let menu = widgets::icon_button(ui, Icon::Eye, "Overlays", CONTROL_HEIGHT, false);
            let menu = menu.tooltip("Overlays");
            Popup::menu(&menu).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
                for (overlay, is_on) in OVERLAYS.iter().zip(&mut switches.overlays) {
                    ui.checkbox(is_on, overlay.name).tooltip(overlay.tooltip);
                }
            });
            let doing = giving_way_to
                .map_or(agent.state().name().to_owned(), |other| format!("giving way to {other}"));
            widgets::row(ui, CONTROL_HEIGHT, |ui| {
                ui.add(Label::new(RichText::new(doing).weak()).truncate())
            });
        });
    });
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
    if let Some(Penalties { least, greatest }) = penalties {
        let ends = [&*format!("Penalty {least:.2}"), &format!("{greatest:.2}")];
        widgets::colour_scale(ui, LINE_HEIGHT, ends, Penalties::colour_at);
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
