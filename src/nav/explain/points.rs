//! The points of the search for a crossing, and what it costs to reach one.

use glam::{DVec2, IVec2};

use super::fault::{Fault, Severity, severity_of};
use super::stride::Stand;
use crate::nav::IslandId;

/// The worst fault so far, and then the length in millimetres with a toll for each fault.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost(pub Severity, pub u64);

impl Cost {
    pub(super) fn plus(self, metres: f64, fault: Option<&Fault>) -> Self {
        let severity = severity_of(fault);
        Self(self.0.max(severity), self.1 + (metres * 1e3) as u64 + 20 * u64::from(severity.0))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Footing {
    /// On an island's border, with the way out.
    Border(DVec2),
    Lattice(IVec2),
    Landing,
    Island(IslandId),
    /// A better way to the same place was found.
    Bettered,
}

pub(super) struct Point {
    pub stand: Stand,
    pub footing: Footing,
    pub cost: Cost,
    pub parent: Option<usize>,
    /// On the way from the parent.
    pub fault: Option<Box<Fault>>,
}
