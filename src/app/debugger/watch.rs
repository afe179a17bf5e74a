//! The one agent that is selected, and its section of the inspector.

use egui::{Rect, Ui};
use navscope::crowd::{AgentId, CrowdAgent, CrowdError, Inspection, Obstacle};

use super::card;
use super::overlays::{OVERLAYS, Subject};
use crate::app::picture::{Camera, Sketch};
use crate::app::simulation::Simulation;
use crate::app::theme::colours;
use crate::app::{units, widgets};

pub struct Watch {
    /// Which of [`OVERLAYS`] are on.
    shown: [bool; OVERLAYS.len()],
    shows_card: bool,
    seen: Option<Seen>,
    /// What the constraint under the pointer in the card keeps clear of.
    lit: Option<Obstacle>,
}

struct Seen {
    id: AgentId,
    revision: u64,
    inspection: Result<Inspection, CrowdError>,
}

impl Default for Watch {
    fn default() -> Self {
        Self { shown: [true; OVERLAYS.len()], shows_card: true, seen: None, lit: None }
    }
}

impl Watch {
    /// Looks into the selected agent again, if it or the crowd is another.
    pub fn update(&mut self, simulation: &Simulation) {
        let Simulation { selection, .. } = simulation;
        let id = selection.first().copied().filter(|_| selection.len() == 1);
        let revision = simulation.revision();
        self.seen.take_if(|seen| (Some(seen.id), seen.revision) != (id, revision));
        if let (None, Some(id), Some((mesh, filter))) = (&self.seen, id, simulation.ground()) {
            let inspection = simulation.crowd().inspect(mesh, filter, id);
            self.seen = Some(Seen { id, revision, inspection });
        }
    }

    fn subject<'a>(&'a self, simulation: &'a Simulation) -> Option<Subject<'a>> {
        let seen = self.seen.as_ref()?;
        let (agent, mesh) = (simulation.crowd().agent(seen.id)?, simulation.mesh()?);
        Some(Subject { simulation, mesh, agent, inspection: seen.inspection.as_ref().ok()? })
    }

    pub fn sketch(&self, simulation: &Simulation, sketch: &mut Sketch) {
        let Some(subject) = self.subject(simulation) else { return };
        let shown = OVERLAYS.iter().zip(self.shown).filter(|&(_, is_shown)| is_shown);
        shown.for_each(|(overlay, _)| (overlay.sketch)(subject, sketch));
        self.lit.into_iter().for_each(|obstacle| subject.light(obstacle, sketch));
    }

    /// Floats over `view`.
    pub fn card_ui(&mut self, ui: &Ui, view: Rect, camera: &Camera, simulation: &Simulation) {
        let subject = self.subject(simulation).filter(|_| self.shows_card);
        let answer = subject.map(|subject| card::card_ui(ui, view, camera, subject));
        let card::Answer { lit, is_closed } = answer.unwrap_or_default();
        self.shows_card &= !is_closed;
        if std::mem::replace(&mut self.lit, lit) != lit {
            ui.ctx().request_repaint();
        }
    }

    pub fn inspector_ui(&mut self, ui: &mut Ui, simulation: &Simulation) {
        let Some(seen) = &self.seen else { return };
        let Some(agent) = simulation.crowd().agent(seen.id) else { return };
        widgets::section(ui, "Selected agent", |ui| {
            ui.columns(2, |columns| {
                for (index, (overlay, shown)) in OVERLAYS.iter().zip(&mut self.shown).enumerate() {
                    columns[index % 2].checkbox(shown, overlay.name).on_hover_text(overlay.tooltip);
                }
                let plot = columns[1].checkbox(&mut self.shows_card, "Velocity plot");
                plot.on_hover_text("How its avoidance weighs the velocities that it could take.");
            });
            match &seen.inspection {
                Ok(inspection) => facts_ui(ui, agent, inspection),
                Err(error) => _ = ui.colored_label(colours(ui).error, error.to_string()),
            }
        });
    }
}

fn facts_ui(ui: &mut Ui, agent: &CrowdAgent, inspection: &Inspection) {
    let doing = match inspection.giving_way_to {
        Some(other) => format!("Giving way to agent {other}"),
        None => agent.state().name().to_owned(),
    };
    widgets::fact(ui, "Doing", &doing, "Its state at the playhead.");
    let [neighbours, walls] =
        [(inspection.neighbours.len(), "agent"), (inspection.walls.len(), "wall")]
            .map(|(count, noun)| units::count_of(count, noun));
    let tooltip = "What is near enough to bear on its next velocity.";
    widgets::fact(ui, "Minding", &format!("{neighbours}, {walls}"), tooltip);
    let polygons = units::count_of(agent.corridor().polygons().count(), "polygon");
    widgets::fact(ui, "Way ahead", &polygons, "The length of its corridor.");
    if let Some(cause) = agent.stuck() {
        ui.colored_label(colours(ui).error, format!("Stuck: {cause}"));
    }
}
