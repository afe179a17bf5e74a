//! The shapes of the running crowd, which are made again only when it has changed.

use std::collections::BTreeSet;

use navscope::crowd::AgentId;

use crate::app::picture::{Batch, ColourBy, Shared, Sketch};
use crate::app::simulation::Simulation;

#[derive(Default)]
pub struct CrowdShapes(Option<(u64, ColourBy, BTreeSet<AgentId>, Shared<Batch>)>);

impl CrowdShapes {
    pub fn update(&mut self, simulation: &Simulation) {
        let Simulation { selection, colouring, .. } = simulation;
        let now = (simulation.revision(), colouring.by, selection);
        if !self
            .0
            .as_ref()
            .is_some_and(|(revision, by, selected, _)| (*revision, *by, selected) == now)
        {
            let mut sketch = Sketch::default();
            sketch.crowd(simulation.crowd(), colouring, selection);
            self.0 = Some((now.0, now.1, selection.clone(), Shared::new(Batch::new(&sketch))));
        }
    }

    pub fn batch(&self) -> Option<Shared<Batch>> {
        self.0.as_ref().map(|(.., batch)| batch.clone())
    }
}
