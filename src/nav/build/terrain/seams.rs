//! The parts of a terrain's ledges that face another piece.

use glam::{DVec2, Vec3};

use super::barriers::{SHORTEST, gaps, joined, length, part};
use super::faces::{column, plan_index};
use crate::nav::geom::plan::plan;
use crate::nav::geom::{Bvh, Segment};

/// A stretch of one of [`Terrain::ledges`](super::Terrain::ledges) beyond which ground carries on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Opening {
    pub ledge: usize,
    /// From and to, in metres along the ledge.
    pub along: [f64; 2],
    /// A shorter bit of ledge beside it is a crack between pieces, and open too.
    pub tolerance: f64,
}

pub(super) struct Seams {
    pub list: Vec<Segment>,
    /// How far welding may move a seam, in metres.
    pub tolerance: f64,
    index: Bvh,
    reach: f64,
}

impl Seams {
    /// The seams, and what is left of the ledges.
    pub(super) fn part_from(
        ledges: &[[Vec3; 2]],
        openings: &[Opening],
        hair: f64,
    ) -> (Self, Vec<[Vec3; 2]>) {
        let mut by_ledge = vec![Vec::new(); ledges.len()];
        openings.iter().for_each(|opening| by_ledge[opening.ledge].push(opening));
        let (mut list, mut rest) = (Vec::new(), Vec::new());
        for (&ledge, openings) in ledges.iter().zip(by_ledge) {
            let tolerance = openings.iter().map(|opening| opening.tolerance).fold(0.0, f64::max);
            let spans = openings.iter().map(|opening| opening.along.map(|at| at / length(ledge)));
            let open = joined(spans.collect(), (tolerance + SHORTEST * hair) / length(ledge));
            rest.extend(gaps(&open).map(|span| part(ledge, span)));
            let ends = open.into_iter().map(|span| part(ledge, span).map(plan));
            list.extend(ends.map(|[start, end]| Segment { start, end }));
        }
        let reach = 2.0 * hair;
        let tolerance = openings.iter().map(|opening| opening.tolerance).fold(0.0, f64::max);
        let boxes = list.iter().map(|seam| column([seam.start, seam.end], reach));
        (Self { index: plan_index(boxes), list, tolerance, reach }, rest)
    }

    /// Whether a point is on a seam, but for rounding.
    pub(super) fn holds(&self, point: DVec2) -> bool {
        let mut holds = false;
        self.index.for_each_meeting(column([point], 0.0), |seam| {
            holds |= self.list[seam as usize].distance_squared(point) <= self.reach * self.reach;
        });
        holds
    }
}
