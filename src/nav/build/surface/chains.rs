//! Puts barriers end to end. That closes the mouths of filled cracks, and shows up the pinholes that
//! are left where cracks cross or bend.

use std::cell::OnceCell;
use std::f64::consts::{PI, SQRT_2};

use glam::{DVec3, Vec3Swizzles};

use super::edge::{Beyond, Cause, Edge, Frame, Join, index_of};
use super::soup::Soup;
use crate::nav::collections::reserve_sparingly;
use crate::nav::geom::plan::{area_of, ring_edges};
use crate::nav::geom::{Bvh, Rect, Segment, box_around, clip_to_box};

/// Ends within this many epsilons of each other are one corner.
const SAME_CORNER: f64 = 6.0;
/// A hole with more edges than this is not where cracks meet.
const MOST_PINHOLE_EDGES: usize = 64;
/// The treads of a winding stair may all meet at one point, but only so many fit under a head.
const MOST_STEPS_AT_CORNER: usize = 16;

/// From the end of a barrier and a reach in plan, how far below and above it the next may start.
type Heights<'a> = dyn Fn(DVec3, f64) -> [f64; 2] + 'a;

/// A line where walking ends, with the ground to its left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Barrier {
    /// In plan, with heights as `z`.
    pub ends: [DVec3; 2],
    /// The ground's face.
    pub face: u32,
    pub cause: Cause,
    /// The level's triangle that is in the way, or that ends here.
    pub culprit: u32,
    /// The barrier that starts at its end.
    pub next: Option<u32>,
    /// Whether it goes round ground that has no room for the agent.
    pub is_cramped: bool,
}

impl Barrier {
    #[inline]
    pub(crate) fn segment(&self) -> Segment {
        Segment { start: self.ends[0].xy(), end: self.ends[1].xy() }
    }
}

/// The barriers among `edges`, chain by chain. `crack` is the widest that has been filled.
pub(super) fn link(
    soup: &Soup,
    mut edges: Vec<Edge>,
    crack: f64,
    joins: &mut Vec<Join>,
) -> Vec<Barrier> {
    let mut barrier_count = 0;
    for number in 0..edges.len() {
        if edges[number].cause().is_some() {
            edges.swap(barrier_count, number);
            barrier_count += 1;
        }
    }
    let (next, is_entered) = successors(soup, edges.split_at(barrier_count), crack);
    edges.truncate(barrier_count);
    edges.shrink_to_fit();
    let (mut barriers, mut is_done) = (Vec::with_capacity(edges.len()), vec![false; edges.len()]);
    let mut chain = Vec::new();
    // Open chains go first, so that each is followed from its start.
    let starts = (0..edges.len()).filter(|&edge| !is_entered[edge]).chain(0..edges.len());
    for start in starts {
        chain.clear();
        let mut at = Some(start);
        while let Some(edge) = at.filter(|&edge| !std::mem::replace(&mut is_done[edge], true)) {
            chain.push(edges[edge]);
            at = next[edge].map(|next| next as usize);
        }
        let is_loop = is_entered[start];
        if !(chain.is_empty() || is_loop && is_pinhole(soup, &chain, crack + 2.0 * soup.epsilon)) {
            let first = barriers.len();
            reserve_sparingly(&mut barriers, 2 * chain.len());
            reserve_sparingly(joins, 2 * chain.len());
            add_chain(&chain, is_loop, SAME_CORNER * soup.epsilon, &mut barriers);
            let added = &mut barriers[first..];
            if is_loop && is_cramped(added, soup) {
                added.iter_mut().for_each(|barrier| barrier.is_cramped = true);
                continue;
            }
            // A sheet must have the whole of a chain, or its outline would not close.
            let corners = ring_edges(added).take(added.len() - usize::from(!is_loop));
            let corners = corners.filter(|(before, after)| before.face != after.face);
            joins.extend(corners.map(|(a, b)| Join::new([a.face, b.face], [a.ends[1]; 2], 0.0)));
        }
    }
    barriers
}

/// For each barrier, the one that follows it, and whether it follows one.
fn successors(
    soup: &Soup,
    (edges, steps): (&[Edge], &[Edge]),
    crack: f64,
) -> (Vec<Option<u32>>, Vec<bool>) {
    let step_index = OnceCell::new();
    // Where flights pass each other, several steps lead round one corner, and the barrier goes on
    // from the last of them.
    let round_corner = |end: DVec3, reach: f64| {
        let (mut low, mut high, slack) = (end.z, end.z, 2.0 * soup.rules.flush);
        for _ in 0..MOST_STEPS_AT_CORNER {
            let known = (low, high);
            let area = box_around(&[end], reach, end.z - low + slack, high - end.z + slack);
            step_index.get_or_init(|| index_of(steps, |_| true)).for_each_meeting(area, |step| {
                let step = &steps[step as usize];
                let share = step.segment().nearest_share(end.xy());
                let at = step.ends[0].lerp(step.ends[1], share);
                if let Beyond::Ground { rises: [a, b], .. } = step.beyond
                    && at.xy().distance(end.xy()) <= reach
                {
                    let beyond = at.z + f64::from(a + (b - a) * share as f32);
                    (low, high) = (low.min(beyond), high.max(beyond));
                }
            });
            if (low, high) == known {
                break;
            }
        }
        [end.z - low + slack, high - end.z + slack]
    };
    let within_a_step = |_: DVec3, reach: f64| {
        let rules = &soup.rules;
        [rules.climb + 2.0 * rules.flush + (reach * rules.gradient).min(rules.knee); 2]
    };
    let (mut next, mut is_entered) = (vec![None; edges.len()], vec![false; edges.len()]);
    let widest = SQRT_2 * crack.max(soup.rules.stride);
    // An end that stayed loose would let the mesh run out behind the chain, so the last passes reach
    // far. The very last is for steep ground, and keeps off the margin, where ends may well be loose.
    let far = 4.0 * widest.max(2.0 * soup.rules.radius);
    let passes: [(f64, &Heights, f64); 5] = [
        (0.0, &within_a_step, 0.0),
        (0.0, &round_corner, 0.0),
        (widest, &within_a_step, 0.0),
        (far, &within_a_step, 0.0),
        (far, &|_, reach| [reach; 2], crack.max(soup.rules.stride)),
    ];
    for (gap, heights, margin) in passes {
        let reach = gap + SAME_CORNER * soup.epsilon;
        let inside = soup.window.grown(-margin - 2.0 * soup.epsilon);
        for (_, from, to) in gaps(soup, edges, &next, &is_entered, (inside, reach), heights) {
            // Far from the origin, the whole end of a slat is within the reach of one corner.
            let is_slat =
                from == to && gap == 0.0 && edges[to as usize].length() > 3.0 * soup.epsilon;
            if next[from as usize].is_none() && !is_entered[to as usize] && !is_slat {
                (next[from as usize], is_entered[to as usize]) = (Some(to), true);
            }
        }
    }
    (next, is_entered)
}

/// From each loose end to each loose start within reach, the shortest first.
fn gaps(
    soup: &Soup,
    edges: &[Edge],
    next: &[Option<u32>],
    is_entered: &[bool],
    (inside, reach): (Rect, f64),
    heights: &Heights,
) -> Vec<(f32, u32, u32)> {
    // Taken a little way onto the ground, the two sides of a thin wall are told apart.
    let on_ground = |edge: &Edge, end: usize| {
        edge.ends[end] + edge.direction().perp().extend(0.0) * soup.epsilon
    };
    let start = |number: u32| edges[number as usize].ends[0];
    let is_loose =
        |&number: &u32| !is_entered[number as usize] && inside.contains(start(number).xy());
    let starts = (0..edges.len() as u32).filter(is_loose);
    let index = Bvh::of(starts, |number| (number, box_around(&[start(number)], 0.0, 0.0, 0.0)));
    let mut gaps = Vec::new();
    for (from, edge) in (0..).zip(edges) {
        if next[from as usize].is_some() || !inside.contains(edge.ends[1].xy()) {
            continue;
        }
        let (end, [below, above]) = (on_ground(edge, 1), heights(edge.ends[1], reach));
        index.for_each_meeting(box_around(&edge.ends[1..], reach, below, above), |to| {
            let offset = on_ground(&edges[to as usize], 0) - end;
            let step =
                if offset.z.abs() > 2.0 * soup.rules.flush { 3.0 + offset.z.abs() } else { 0.0 };
            let distance = offset.xy().length() + step * soup.epsilon;
            // The ends of slats are shorter than the gaps between them, and must not turn back.
            let back = |edge: &Edge| (-edge.direction().dot(offset.xy())).max(0.0);
            let cost = distance
                + if from == to { reach } else { back(edge).min(back(&edges[to as usize])) };
            let cost = cost
                + offset.z.abs().min(reach) / 4.0
                + (offset.z.abs() - soup.rules.climb).max(0.0);
            gaps.extend((offset.xy().length() <= reach).then_some((cost as f32, from, to)));
        });
    }
    gaps.sort_unstable_by_key(|&(cost, from, to)| (cost.to_bits(), from, to));
    gaps
}

/// Whether a loop goes round a hole that is left where cracks meet, with nothing standing in it.
fn is_pinhole(soup: &Soup, chain: &[Edge], crack: f64) -> bool {
    let corners = Vec::from_iter(chain.iter().take(MOST_PINHOLE_EDGES).flat_map(|edge| edge.ends));
    let is_drop = |edge: &Edge| {
        matches!(
            edge.beyond,
            Beyond::Barrier { rises: false, cause: Cause::Drop | Cause::Slope, .. }
        )
    };
    if chain.len() > MOST_PINHOLE_EDGES || !chain.iter().all(is_drop) {
        return false;
    }
    let is_near = |a: &DVec3| corners.iter().all(|b| a.xy().distance(b.xy()) <= SQRT_2 * crack);
    let boxes = chain.iter().map(|edge| {
        let frame = Frame::new(edge.segment());
        (frame, Rect::enclosing(corners.iter().map(|&at| frame.locate(at).xy())))
    });
    let narrowest = boxes.min_by(|a, b| a.1.size().y.total_cmp(&b.1.size().y));
    let Some((frame, hole)) = narrowest else { return false };
    let is_slit = hole.size().y < crack - 4.0 * soup.epsilon;
    let is_hole = area_of(&corners, |at| at.xy()) <= 3.0 * soup.epsilon * hole.size().element_sum();
    let (rules, top) = (&soup.rules, corners.iter().fold(f64::MIN, |top, at| top.max(at.z)));
    let (min, max) = (hole.min.extend(top + rules.knee), hole.max.extend(top + rules.height));
    let is_in_it =
        |face| !clip_to_box(&soup.corners(face).map(|at| frame.locate(at)), min, max).is_empty();
    is_hole
        && (is_slit || corners.iter().all(is_near))
        && !soup.any_near(box_around(&corners, 0.0, 0.0, rules.height), is_in_it)
}

/// Whether a loop goes round ground that is too small or too thin to hold a circle.
fn is_cramped(chain: &[Barrier], soup: &Soup) -> bool {
    let radius = soup.rules.radius;
    let perimeter: f64 = chain.iter().map(|it| it.ends[0].xy().distance(it.ends[1].xy())).sum();
    let area = area_of(chain, |barrier| barrier.ends[0].xy());
    let length = |barrier: &&Barrier| barrier.ends[0].xy().distance_squared(barrier.ends[1].xy());
    let is_thin = || {
        let Some(longest) = chain.iter().max_by(|a, b| length(a).total_cmp(&length(b))) else {
            return true;
        };
        let frame = Frame::new(longest.segment());
        let places = chain.iter().map(|barrier| frame.locate(barrier.ends[0]).xy());
        Rect::enclosing(places).size().min_element() < 2.0 * radius
    };
    // One with next to no width may as well go round a thin wall.
    area > 1.5 * soup.epsilon * perimeter
        && chain.iter().all(|barrier| barrier.cause != Cause::Seam)
        && (area < PI * radius * radius || is_thin())
}

fn add_chain(chain: &[Edge], is_loop: bool, same_corner: f64, barriers: &mut Vec<Barrier>) {
    // A corner is put where the two lines meet, so that each tile that sees a line has it the same.
    let mut chain = chain.to_vec();
    // The tip of a face at a corner leaves a stub, which its neighbours take up.
    let is_stub = |edge: &Edge| edge.length() < same_corner / 2.0;
    if chain.iter().filter(|edge| !is_stub(edge)).count() > 2 {
        chain.retain(|edge| !is_stub(edge));
    }
    for number in 0..chain.len() - usize::from(!is_loop) {
        let next = (number + 1) % chain.len();
        let ([a, b], [c, d]) =
            (chain[number].ends.map(|end| end.xy()), chain[next].ends.map(|end| end.xy()));
        let reach = same_corner.min(a.distance(b) / 2.0).min(c.distance(d) / 2.0);
        let crossing = a + (b - a) * ((c - a).perp_dot(d - c) / (b - a).perp_dot(d - c));
        let corner =
            if crossing.distance(b).max(crossing.distance(c)) <= reach { crossing } else { c };
        if b != c && (corner != c || b.distance(c) <= same_corner.min(a.distance(b) / 2.0)) {
            chain[number].ends[1] = corner.extend(chain[number].ends[1].z);
            chain[next].ends[0] = corner.extend(chain[next].ends[0].z);
        }
    }
    let first = barriers.len();
    for (number, edge) in chain.iter().enumerate() {
        let (cause, culprit) = match edge.beyond {
            Beyond::Barrier { cause, culprit, .. } => (cause, culprit),
            Beyond::OffLedge { culprit } => (Cause::Ledge, culprit),
            Beyond::Ground { .. } => continue,
        };
        let barrier = Barrier {
            ends: edge.ends,
            face: edge.face,
            cause,
            culprit,
            next: None,
            is_cramped: false,
        };
        let next = chain.get(number + 1).or(chain.first().filter(|_| is_loop));
        let Some(next) = next else {
            barriers.push(barrier);
            break;
        };
        let (end, start) = (edge.ends[1], next.ends[0]);
        if end.xy() == start.xy() {
            barriers.push(barrier);
        } else {
            // The mouth of a crack is a seam only between two seams.
            let other = next.cause().unwrap_or(cause);
            let cause = if cause == Cause::Seam { other } else { cause };
            barriers.extend([barrier, Barrier { ends: [end, start], cause, ..barrier }]);
        }
    }
    let count = barriers.len();
    for (index, barrier) in barriers.iter_mut().enumerate().skip(first) {
        barrier.next = if index + 1 < count {
            Some(index as u32 + 1)
        } else {
            is_loop.then_some(first as u32)
        };
    }
}
