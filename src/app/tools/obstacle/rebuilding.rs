//! Saving how obstacles reach the mesh.

use navscope::obstacles::Partition;
use navscope::scene::Probe;

use crate::app::tools::saved::{self, Choice};
use crate::app::work::Rebuilding;

const PARTITIONS: [Choice<Partition>; 2] =
    [(Partition::Largest, "largest", ""), (Partition::Monotone, "monotone", "")];

impl Rebuilding {
    pub(super) fn probe(self) -> Option<Probe> {
        let mut probe = Probe::default();
        saved::put_choice(&mut probe, &PARTITIONS, self.partition);
        saved::put_number(&mut probe, "budget_ms", self.budget_ms);
        (self != Self::default()).then_some(probe)
    }

    pub(super) fn with(mut self, probe: &Probe) -> Self {
        saved::take_choice(probe, &PARTITIONS, &mut self.partition);
        let budget = saved::number(probe, "budget_ms", 0.0..=1000.0);
        Self { budget_ms: budget.map_or(self.budget_ms, |it| it as f32), ..self }
    }
}
