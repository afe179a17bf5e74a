//! The front end: a tile's ground, how its faces join, and the exact lines where walking ends. No
//! radius is taken off yet. docs/builder.md describes the stages.

mod bridges;
mod candidates;
mod chains;
mod edge;
mod ledges;
mod lintels;
mod section;
mod sheets;
mod soup;

use std::cell::Cell;

use glam::{DVec3, Vec3};

pub(crate) use chains::Barrier;
pub use edge::Cause;
pub(crate) use edge::{Frame, Strip};
pub(crate) use ledges::as_ledge;
pub(crate) use sheets::Sheet;
pub(crate) use soup::{FaceKind, Soup};

use self::edge::{Beyond, Edge, Join, Remains, index_of};
use self::section::Section;
use super::report::{Stopwatch, timed};
use crate::nav::Builder;
use crate::nav::collections::reserve_sparingly;
use crate::nav::geom::plan::{in_world, plan_with_height, ring_area};
use crate::nav::geom::{Bvh, box_around};

/// A step is smoothed into a ramp that is this many times as long as it is high, as most stairs are.
pub(crate) const RAMP_RUN: f64 = 1.7;

/// How a level that is made of pieces differs from a plain one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pieces<'a> {
    /// The first triangle of each piece. A crack between two is floor only up to `tolerance`.
    pub starts: &'a [u32],
    /// In metres.
    pub tolerance: f64,
    /// The stretches of the ground's edge, which has the ground to its left, that another builder's
    /// mesh carries on from.
    pub seams: &'a [[Vec3; 2]],
}

impl Pieces<'_> {
    pub(crate) fn piece_of(&self, triangle: u32) -> usize {
        self.starts.partition_point(|&start| start <= triangle)
    }
}

pub(crate) struct Surface {
    /// The soup's walkable faces, then the fillers of cracks, then the ramps.
    pub ground: Vec<[Vec3; 3]>,
    /// Faces from this one on only give heights: they make ramps of steps.
    pub first_ramp: u32,
    /// The index of the fillers in `ground`, in plan with heights as `z`.
    pub fillers: Bvh,
    /// [`Self::for_each_sheet`] takes them, which frees their memory early.
    joins: Cell<Vec<Join>>,
    /// Chain by chain.
    pub barriers: Vec<Barrier>,
}

impl Surface {
    pub(crate) fn find(soup: &Soup, pieces: Pieces, watch: &mut Stopwatch) -> Self {
        let mut section = Section::default();
        let mut edges = timed!(watch, "lines", {
            for line in candidates::find(soup, &mut section.joins) {
                reserve_sparingly(&mut section.edges, 64);
                reserve_sparingly(&mut section.joins, 64);
                section.examine(soup, line.segment(), line.heights());
            }
            let mut edges = std::mem::take(&mut section.edges);
            edges.shrink_to_fit();
            drop_repeats(soup, &mut edges);
            edges
        });
        let mut joins = std::mem::take(&mut section.joins);
        let mut ground =
            Vec::from_iter((0..soup.walkable_count as u32).map(|face| soup.in_world(face)));
        timed!(watch, "cracks and ledges", {
            mark_seams(soup, pieces.seams, &mut edges);
            // The ends of two ledges along a wall would be taken for the sides of a crack.
            ledges::remove(soup, &mut edges, false);
            bridges::fill(soup, pieces, &mut edges, &mut ground);
            if ledges::remove(soup, &mut edges, true) {
                bridges::fill(soup, pieces, &mut edges, &mut ground);
            }
            lintels::shut(soup, &mut edges);
            let first_ramp = ground.len() as u32;
            let fillers = Bvh::new((soup.walkable_count as u32..first_ramp).map(|face| {
                (face, box_around(&ground[face as usize].map(plan_with_height), 0.0, 0.0, 0.0))
            }));
            bridges::close_joints(soup, &mut edges, &ground, &fillers);
            edges.iter().for_each(|edge| join_across(soup, edge, &mut joins, &mut ground));
            let barriers =
                chains::link(soup, edges, soup.rules.crack.max(pieces.tolerance), &mut joins);
            joins.shrink_to_fit();
            ground.shrink_to_fit();
            Self { ground, first_ramp, fillers, joins: joins.into(), barriers }
        })
    }
}

/// A wall and the floors that end at it give the same edge, unless their corners match.
fn drop_repeats(soup: &Soup, edges: &mut Vec<Edge>) {
    let (index, mut remains) = (index_of(edges, |_| true), Remains::default());
    let (slack, rise) = (1.5 * soup.epsilon, 2.0 * soup.rules.flush);
    for (number, edge) in edges.iter().enumerate() {
        let frame = Frame::new(edge.segment());
        index.for_each_meeting(box_around(&edge.ends, slack, rise, rise), |other| {
            if other as usize >= number {
                return;
            }
            let other = &edges[other as usize];
            if other.cause().is_some() == edge.cause().is_some()
                && frame.direction.dot(other.direction()) > 0.99
                && let Some(strip) = Strip::between(frame, edge.ends, other.ends)
                && let Some(same) = strip.limited([-slack, slack], rise)
            {
                remains.remove(edges, number as u32, same.span);
            }
        });
    }
    drop(index);
    remains.apply(edges, soup.epsilon / 2.0, Vec::new());
    edges.shrink_to_fit();
}

fn mark_seams(soup: &Soup, seams: &[[Vec3; 2]], edges: &mut Vec<Edge>) {
    if seams.is_empty() {
        return;
    }
    let index = index_of(edges, |edge| matches!(edge.beyond, Beyond::Barrier { rises: false, .. }));
    let (mut remains, mut marked) = (Remains::default(), Vec::new());
    let (slack, rise) = (4.0 * soup.epsilon, 4.0 * soup.rules.flush);
    for seam in seams.iter().map(|seam| seam.map(plan_with_height)) {
        index.for_each_meeting(box_around(&seam, slack, rise, rise), |number| {
            let edge = &edges[number as usize];
            let strip = Strip::between(Frame::new(edge.segment()), edge.ends, seam);
            if edge.direction().dot((seam[1] - seam[0]).truncate()) > 0.0
                && let Some(Strip { span, .. }) =
                    strip.and_then(|it| it.limited([-slack, slack], rise))
            {
                // A seam is measured between corners that may be the tolerance apart.
                let span = (span.0 - slack, span.1 + slack);
                let culprit = soup.face(edge.face).triangle;
                let beyond = Beyond::Barrier { cause: Cause::Seam, culprit, rises: false };
                remains.relabel(edges, number, (span, 0.0), beyond, &mut marked);
            }
        });
    }
    remains.apply(edges, soup.epsilon, marked);
}

/// Joins the faces at a step or a crack, and lays a ramp down from a step's nose.
fn join_across(soup: &Soup, edge: &Edge, joins: &mut Vec<Join>, ground: &mut Vec<[Vec3; 3]>) {
    let Beyond::Ground { face, filler, rises, gap } = edge.beyond else { return };
    reserve_sparingly(joins, 5);
    reserve_sparingly(ground, 2);
    let mut join = |other, reach| joins.push(Join::new([edge.face, other], edge.ends, reach));
    let gap = f64::from(gap);
    join(face, gap);
    // The edge on the crack's other side has the same filler.
    let filler = filler.filter(|_| edge.face <= face);
    filler.into_iter().flat_map(|first| [first, first + 1]).for_each(|half| join(half, gap));
    let drop = -f64::from(rises[0].min(rises[1]));
    let run = (RAMP_RUN * drop).min(2.0 * soup.rules.cell);
    if drop > soup.rules.height_error / 2.0 && run > gap && soup.rules.builder != Builder::Delaunay
    {
        let out = -edge.direction().perp() * run;
        let foot = |end: usize| edge.ends[end] + out.extend(rises[end].into());
        let [a, b] = edge.ends;
        for half in [[a, foot(0), foot(1)], [foot(1), b, a]] {
            let half = half.map(|corner: DVec3| in_world(corner));
            if ring_area(&half) > 0.0 {
                ground.push(half);
                join(ground.len() as u32 - 1, run);
            }
        }
    }
}
