//! The points of the search for a crossing, and what it costs to reach one.

use glam::{DVec2, IVec2};

use super::fault::{Fault, Severity, severity_of};
use super::stride::Stand;
use crate::nav::IslandId;

/// What a way pays for each kind of fault that it has, in millimetres. One with fewer kinds needs
/// fewer settings changed.
const KIND_TOLL: u64 = 100_000;

/// Ways are ordered by these in turn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    pub worst: Severity,
    /// In millimetres, with a toll for each fault.
    length: u64,
    /// A bit for each kind of certain fault.
    kinds: u8,
    /// Worse faults count as this one in `worst`, and differ only in what they add to `length`.
    severity_cap: Severity,
}

impl Cost {
    pub(super) fn nothing(severity_cap: Severity) -> Self {
        Self { worst: Severity::default(), length: 0, kinds: 0, severity_cap }
    }

    pub(super) fn plus(self, metres: f64, fault: Option<&Fault>) -> Self {
        let severity = severity_of(fault);
        let kind = fault.filter(|_| severity.is_certain()).map_or(0, |fault| 1 << fault.kind as u8);
        let toll = if kind & !self.kinds == 0 { 0 } else { KIND_TOLL };
        let cost = self.at_least(severity);
        Self {
            length: cost.length + (metres * 1e3) as u64 + toll,
            kinds: self.kinds | kind,
            ..cost
        }
    }

    /// Whether a way that has cost `other` so far can do no better.
    pub(super) fn matches(self, other: Self) -> bool {
        self.worst < other.worst || self.worst == other.worst && self.kinds & !other.kinds == 0
    }

    /// With a fault of which only the least severity is known.
    pub(super) fn at_least(self, severity: Severity) -> Self {
        let length = self.length + 20 * u64::from(severity.0);
        Self { worst: self.worst.max(severity.min(self.severity_cap)), length, ..self }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum PointKind {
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
    pub kind: PointKind,
    pub cost: Cost,
    pub parent: Option<usize>,
    /// On the way from the parent.
    pub fault: Option<Box<Fault>>,
}
