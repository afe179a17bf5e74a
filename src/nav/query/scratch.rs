//! Memory that the local queries work in.

use std::fmt;

use glam::Vec3;

use super::around::Visit;
use super::neighbourhood::Footprint;
use super::spread::Spread;
use super::trace::Trace;
use super::walls::Wall;
use crate::nav::PolyId;

/// Memory for queries that look around a point. Keep one for each thread: once it has grown,
/// queries allocate nothing. It serves any mesh, and no answer depends on what it did before.
///
/// The lists in an answer live here, until the next query.
#[derive(Clone, Default)]
pub struct Scratch {
    pub(super) trace: Trace,
    pub(super) spread: Spread,
    pub(super) polygons: Vec<PolyId>,
    pub(super) points: Vec<Vec3>,
    pub(super) visits: Vec<Visit>,
    pub(super) culled: Vec<Visit>,
    pub(super) footprints: Vec<Footprint>,
    pub(super) walls: Vec<Wall>,
}

impl Scratch {
    /// The polygons of the last move or ray.
    pub(crate) fn last_polygons(&self) -> &[PolyId] {
        &self.polygons
    }
}

impl fmt::Debug for Scratch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Scratch").finish_non_exhaustive()
    }
}
