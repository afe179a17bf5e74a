//! One polygon of a corridor, with the way into it.

use glam::Vec3;

use crate::nav::geom::Segment;
use crate::nav::geom::plan::plan;
use crate::nav::mesh::Hop;
use crate::nav::query::{Gate, usable_link};
use crate::nav::{Filter, LinkId, NavMesh, PolyId, Polygon};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Step {
    pub polygon: PolyId,
    pub entry: Entry,
}

/// It holds its own points, so that finding corners reads nothing from the mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Entry {
    Portal(Gate),
    Link { link: LinkId, from: Vec3, to: Vec3 },
}

impl Step {
    /// `None` if the polygons are not neighbours. Portals between them that touch make one gate,
    /// and of gates that a wall parts, the nearest to `way` is taken.
    pub(super) fn by_portal(from: Polygon, to: Polygon, way: Segment) -> Option<Self> {
        let sides = from.side_records();
        let leads_there = |place: usize| sides[place].across == Some(to.reference());
        let next = |place: usize| if place + 1 == sides.len() { 0 } else { place + 1 };
        let openings = (0..sides.len()).filter(|&p| !leads_there(p) && leads_there(next(p)));
        let gates = openings.map(next).map(|first| {
            let mut last = first;
            while leads_there(next(last)) {
                last = next(last);
            }
            Gate { left: sides[last].end, right: sides[first].start }
        });
        let distance = |gate: &Gate| gate.in_plan().distance_to(way);
        let gate = gates.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some(Self { polygon: to.id(), entry: Entry::Portal(gate) })
    }

    pub(super) fn by_link(hop: &Hop) -> Self {
        let entry = Entry::Link { link: hop.link, from: hop.from.position, to: hop.to.position };
        Self { polygon: hop.to.polygon, entry }
    }

    #[inline]
    pub(super) fn gate(&self) -> Option<Gate> {
        match self.entry {
            Entry::Portal(gate) => Some(gate),
            Entry::Link { .. } => None,
        }
    }

    /// Whether it can still be taken from the polygon before it.
    pub(super) fn holds(
        &self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        before: PolyId,
    ) -> bool {
        let Some((from, to)) = mesh.polygon(before).zip(mesh.polygon(self.polygon)) else {
            return false;
        };
        match self.entry {
            Entry::Portal(gate) => {
                let middle = plan(gate.left).midpoint(plan(gate.right));
                let way = Segment { start: middle, end: middle };
                filter.passes(to) && Self::by_portal(from, to, way) == Some(*self)
            }
            Entry::Link { .. } => (mesh.hops_from(from.reference()).iter())
                .any(|hop| Self::by_link(hop) == *self && usable_link(mesh, filter, hop).is_some()),
        }
    }
}
