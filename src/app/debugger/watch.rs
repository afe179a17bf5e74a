//! The one agent that is selected, and what it is about to decide.

use egui::{Rect, Ui};
use navscope::crowd::{AgentId, CrowdError, Inspection, Obstacle};

use super::card::{self, Switches};
use super::overlays::{OVERLAYS, Subject};
use crate::app::picture::{Camera, Sketch};
use crate::app::simulation::Simulation;

#[derive(Default)]
pub struct Watch {
    switches: Switches,
    seen: Option<Seen>,
    /// What the constraint under the pointer in the card keeps clear of.
    lit: Option<Obstacle>,
}

struct Seen {
    id: AgentId,
    revision: u64,
    inspection: Result<Inspection, CrowdError>,
}

impl Seen {
    fn subject<'a>(
        &'a self,
        simulation: &'a Simulation,
    ) -> Option<Result<Subject<'a>, &'a CrowdError>> {
        let (agent, mesh) = (simulation.crowd().agent(self.id)?, simulation.mesh()?);
        Some(self.inspection.as_ref().map(|inspection| Subject {
            simulation,
            mesh,
            agent,
            inspection,
        }))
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

    pub fn sketch(&self, simulation: &Simulation, sketch: &mut Sketch) {
        let subject = self.seen.as_ref().and_then(|seen| seen.subject(simulation));
        let Some(Ok(subject)) = subject else { return };
        let shown = OVERLAYS.iter().zip(self.switches.overlays).filter(|&(_, is_shown)| is_shown);
        shown.for_each(|(overlay, _)| (overlay.sketch)(subject, sketch));
        self.lit.into_iter().for_each(|obstacle| subject.light(obstacle, sketch));
    }

    /// Floats over `view`.
    pub fn card_ui(&mut self, ui: &Ui, view: Rect, camera: &Camera, simulation: &Simulation) {
        let lit = self.seen.as_ref().and_then(|seen| {
            let agent = simulation.crowd().agent(seen.id)?;
            let subject = seen.subject(simulation)?;
            card::card_ui(ui, view, camera, agent, subject, &mut self.switches)
        });
        if std::mem::replace(&mut self.lit, lit) != lit {
            ui.ctx().request_repaint();
        }
    }
}
