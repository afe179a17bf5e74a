//! Brings the ends of a flight into free air, and from there onto the graph.

use std::iter;

use glam::{DVec3, IVec3, Vec3};
use rustc_hash::FxHashSet;

use crate::nav::flight::space::Space;
use crate::nav::flight::{EndFault, FlightGraph};

/// Nearer than this, in metres, a point is on a face, and so on the side that the face looks to.
const ON_FACE: f64 = 1e-3;
/// How often an end is pushed from the nearest surface. A right-angled corner takes three.
const PUSHES: usize = 16;
/// How many of each piece's nearest nodes an end looks at: first a few, and then many.
const LOOKS: [usize; 2] = [24, 768];
/// An end that sees no node feels its way out in steps, so many to the spacing and no farther.
const STEPS: i32 = 8;

/// How an end reaches the graph.
#[derive(Clone, Debug, Default)]
pub(super) struct Approach {
    /// From the end to the point that sees the nodes; mostly the end alone.
    pub way: Vec<Vec3>,
    pub nodes: Vec<u32>,
}

impl Approach {
    pub(super) fn lookout(&self) -> Vec3 {
        self.way[self.way.len() - 1]
    }
}

/// The point itself if the flier fits there, or else one close by on the same side of every face.
pub(super) fn in_free_air(space: &Space, point: Vec3) -> Result<Vec3, EndFault> {
    if !point.is_finite() {
        return Err(EndFault::NotFinite);
    }
    let slack = ON_FACE + f64::from(point.abs().max_element() * f32::EPSILON);
    let mut at = point.as_dvec3();
    if let Some(face) = space.nearest(at, slack) {
        // Off the edge between two faces, one normal leads along the other face.
        at = face.position + face.normal * 2.0 * slack;
        for _ in 0..2 {
            at += space.nearest(at, slack).map_or(DVec3::ZERO, |face| face.normal * 2.0 * slack);
        }
    }
    if space.is_solid(at) {
        return Err(EndFault::InsideSolid);
    }
    if space.is_clear(point, point) && at == point.as_dvec3() {
        return Ok(point);
    }
    for _ in 0..PUSHES {
        let Some(contact) = space.nearest(at, space.radius + slack) else {
            return Ok(at.as_vec3());
        };
        let away = (at - contact.position).normalize_or_zero();
        let pushed = contact.position + away * (space.radius + 2.0 * slack);
        if space.hit(at, pushed, ON_FACE / 100.0).is_some() {
            break;
        }
        at = pushed;
    }
    // In a gap with no room to spare, the point may be as good as any.
    if space.is_clear(point, point) { Ok(point) } else { Err(EndFault::TooTight) }
}

pub(super) fn approach(graph: &FlightGraph, end: Vec3) -> Result<Approach, EndFault> {
    let look = |count, range| {
        let nodes = nodes_in_sight(graph, end, count, range);
        (!nodes.is_empty()).then(|| Approach { way: vec![end], nodes })
    };
    look(LOOKS[0], 2.0 * graph.settings().spacing)
        .or_else(|| look(LOOKS[1], f32::INFINITY))
        .or_else(|| feel_way_out(graph, end))
        .ok_or(EndFault::OutOfSight)
}

/// Looks at `count` nodes of each piece that is at most `range` farther off than the nearest piece.
fn nodes_in_sight(graph: &FlightGraph, point: Vec3, count: usize, range: f32) -> Vec<u32> {
    let pieces = || {
        graph.pieces().filter_map(move |(first, piece)| {
            Some((piece.bounds()?.offset_to(point).length(), first, piece))
        })
    };
    let limit = pieces().map(|piece| piece.0).fold(f32::INFINITY, f32::min) + range;
    pieces()
        .filter(|piece| piece.0 <= limit)
        .flat_map(|(_, first, piece)| piece.nearest(point, count).map(move |node| first + node))
        .filter(|&node| graph.space().is_clear(point, graph.position(node)))
        .collect()
}

/// Spreads breadth first from an end that is round a bend from every node.
fn feel_way_out(graph: &FlightGraph, end: Vec3) -> Option<Approach> {
    let step = graph.settings().spacing / STEPS as f32;
    let position = |offset: IVec3| end + offset.as_vec3() * step;
    let mut reached: Vec<(IVec3, Option<usize>)> = vec![(IVec3::ZERO, None)];
    let mut seen = FxHashSet::from_iter([IVec3::ZERO]);
    let mut place = 0;
    while let Some(&(offset, _)) = reached.get(place) {
        let nodes = nodes_in_sight(graph, position(offset), LOOKS[0], 0.0);
        if !nodes.is_empty() {
            let back = iter::successors(Some(place), |&place| reached[place].1);
            let mut way: Vec<_> = back.map(|place| position(reached[place].0)).collect();
            way.reverse();
            return Some(Approach { way, nodes });
        }
        for next in IVec3::AXES.into_iter().flat_map(|axis| [offset + axis, offset - axis]) {
            if next.abs().max_element() <= STEPS
                && !seen.contains(&next)
                && graph.space().is_clear(position(offset), position(next))
            {
                seen.insert(next);
                reached.push((next, Some(place)));
            }
        }
        place += 1;
    }
    None
}
