//! The lines in plan along which standing room can begin or end: the outlines of what is there, and
//! where a face passes through a floor, or through the height of the agent's knee or head over it.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::edge::Join;
use super::soup::{FaceKind, Soup};
use crate::nav::collections::{position_key, reserve_sparingly};
use crate::nav::geom::plan::{in_world, plan, ring_edges, turn};
use crate::nav::geom::spans::{Linear, Span};
use crate::nav::geom::{Facet, Rect, Segment, box_around};

/// Faces whose gradients differ by less than this can lie on each other over a wide area.
const PARALLEL: f64 = 0.02;

/// An upright rectangle in the world: the second corner has the greater height.
#[derive(PartialEq)]
pub(super) struct Candidate([Vec3; 2]);

impl Candidate {
    fn new(a: Vec3, b: Vec3, heights: [f32; 2]) -> Self {
        let [a, b] = if (a.x, a.z) <= (b.x, b.z) { [a, b] } else { [b, a] };
        Self([a.with_y(heights[0]), b.with_y(heights[1])])
    }

    fn along(a: Vec3, b: Vec3) -> Self {
        Self::new(a, b, [a.y.min(b.y), a.y.max(b.y)])
    }

    pub(super) fn segment(&self) -> Segment {
        Segment { start: plan(self.0[0]), end: plan(self.0[1]) }
    }

    pub(super) fn heights(&self) -> Span {
        (self.0[0].y.into(), self.0[1].y.into())
    }
}

/// Also adds the joins between walkable faces that share an edge or lie on each other.
pub(super) fn find(soup: &Soup, joins: &mut Vec<Join>) -> Vec<Candidate> {
    let mut found = outlines(soup, joins);
    for floor in 0..soup.walkable_count as u32 {
        reserve_sparingly(&mut found, 32);
        add_crossings(soup, floor, &mut found, joins);
    }
    merged(soup, found)
}

/// A wall's foot, its top and the floors that end there all lie on one line, which is examined once.
fn merged(soup: &Soup, found: Vec<Candidate>) -> Vec<Candidate> {
    let (centre, slack) = (soup.window.min.midpoint(soup.window.max), soup.epsilon / 8.0);
    // Lines are sorted by rounded direction and offset. If rounding parts two, both are examined.
    let mut order = Vec::from_iter((0_u32..).zip(&found).filter_map(|(index, candidate)| {
        let Segment { start, end } = candidate.segment();
        let ahead = (end - start).try_normalize()?;
        let line = [ahead.y * 1024.0, ahead.perp_dot(start - centre) * 64.0].map(|it| it as i16);
        Some((line, (ahead.dot(start - centre) * 1024.0) as i32, index))
    }));
    order.shrink_to_fit();
    order.sort_unstable();
    let (mut merged, mut open) = (Vec::<Candidate>::new(), Vec::<usize>::new());
    for run in order.chunk_by(|a, b| a.0 == b.0) {
        open.clear();
        for candidate in run.iter().map(|it| &found[it.2 as usize]) {
            let (line, (low, high)) = (candidate.segment(), candidate.heights());
            open.retain(|&it| {
                (merged[it].segment().end - line.start).dot(line.end - line.start) > 0.0
            });
            let takes = |&&it: &&usize| {
                let (own, heights) = (merged[it].segment(), merged[it].heights());
                let whole = Segment { start: own.start, end: farther(own, line.end) };
                low.max(heights.0) - high.min(heights.1) <= soup.rules.headroom
                    && [line.start, line.end, own.end]
                        .iter()
                        .all(|&at| whole.distance_squared(at) <= slack * slack)
            };
            if let Some(&it) = open.iter().find(takes) {
                let (end, Candidate([a, b])) =
                    (farther(merged[it].segment(), line.end), &mut merged[it]);
                a.y = a.y.min(low as f32);
                *b = in_world(end.extend(high.max(b.y.into())));
            } else {
                reserve_sparingly(&mut merged, 1);
                open.push(merged.len());
                merged.push(Candidate(candidate.0));
            }
        }
    }
    merged.shrink_to_fit();
    merged
}

/// The line's end, or a point that is further from its start.
fn farther(line: Segment, point: DVec2) -> DVec2 {
    let distance = |to: DVec2| line.start.distance_squared(to);
    if distance(point) > distance(line.end) { point } else { line.end }
}

/// Every edge but those across which a face of the same kind carries on.
fn outlines(soup: &Soup, joins: &mut Vec<Join>) -> Vec<Candidate> {
    let (mut found, mut unmatched, mut numbers) = (Vec::new(), FxHashMap::default(), 0..);
    for faces in soup.faces.chunk_by(|a, b| a.kind == b.kind) {
        for (face, index) in faces.iter().zip(&mut numbers) {
            let corners = soup.in_world(index);
            reserve_sparingly(joins, 3);
            reserve_sparingly(&mut found, 3);
            if face.kind == FaceKind::Upright {
                // The two halves of a wall mostly follow each other.
                found.extend(foot_of(corners).filter(|line| found.last() != Some(line)));
                continue;
            }
            for (a, b) in ring_edges(&corners) {
                let (from, to) = (position_key(a), position_key(b));
                match unmatched.remove(&(to, from)) {
                    Some(other) if face.kind == FaceKind::Walkable => {
                        let ends = [a, b].map(|end| plan(end).extend(0.0));
                        joins.push(Join::new([index, other], ends, 0.0));
                    }
                    Some(_) => {}
                    // A second face on the same side of an edge has no partner.
                    None => found.extend(
                        unmatched.insert((from, to), index).map(|_| Candidate::along(a, b)),
                    ),
                }
            }
        }
        let position = |(x, y, z)| Vec3::from_array([x, y, z].map(f32::from_bits));
        reserve_sparingly(&mut found, unmatched.len());
        found.extend(
            unmatched.drain().map(|((a, b), _)| Candidate::along(position(a), position(b))),
        );
    }
    found
}

/// The line that an upright face is in plan.
fn foot_of(corners: [Vec3; 3]) -> Option<Candidate> {
    let length = |&(a, b): &(Vec3, Vec3)| plan(a).distance_squared(plan(b));
    let (a, b) = ring_edges(&corners).max_by(|a, b| length(a).total_cmp(&length(b)))?;
    let [p, q, r] = corners.map(|corner| corner.y);
    Some(Candidate::new(a, b, [p.min(q).min(r), p.max(q).max(r)]))
}

fn add_crossings(soup: &Soup, floor: u32, found: &mut Vec<Candidate>, joins: &mut Vec<Join>) {
    let (rules, facet) = (&soup.rules, Facet::new(soup.corners(floor)));
    // Most faces near a floor only touch it.
    let area = box_around(&facet.corners, -soup.epsilon / 4.0, rules.flush, rules.headroom);
    soup.for_each_over(area, |other| {
        let (face, corners) = (soup.face(other), soup.corners(other));
        let [a, b, c] = corners.map(|corner| corner.z - facet.height_at(corner.xy()));
        let (over, least, most) = ([a, b, c], a.min(b).min(c), a.max(b).max(c));
        let is_crossed = |at: &f64| least <= *at && *at < most;
        let may_be_twin = other < floor && least <= rules.flush && -rules.flush <= most;
        if !may_be_twin && !face.blocks(rules).iter().any(is_crossed)
            || facet.is_clear_of(&corners, soup.epsilon / 2.0)
        {
            return;
        }
        for height in face.blocks(rules).into_iter().filter(is_crossed) {
            found.extend(contour(corners, over.map(|over| over - height), &facet));
        }
        if may_be_twin {
            let twin = Facet::new(corners);
            if twin.gradient.distance(facet.gradient) < PARALLEL
                && !twin.is_clear_of(&facet.corners, soup.epsilon / 2.0)
            {
                let shared = Rect::under(&corners).intersection(Rect::under(&facet.corners));
                let reach = shared.size().min_element() / 2.0;
                let Rect { min, max } = shared.grown(-reach);
                joins.push(Join::new([floor, other], [min, max].map(|end| end.extend(0.0)), reach));
            }
        }
    });
}

/// The line on a floor under which a value, given at a triangle's corners, is 0.
fn contour(corners: [DVec3; 3], values: [f64; 3], floor: &Facet) -> Option<Candidate> {
    let mut ends = [(0, 1), (1, 2), (2, 0)].into_iter().filter_map(|(from, to)| {
        let share = || values[from] / (values[from] - values[to]);
        ((values[from] > 0.0) != (values[to] > 0.0))
            .then(|| corners[from].xy().lerp(corners[to].xy(), share()))
    });
    let (a, b): (DVec2, DVec2) = (ends.next()?, ends.next()?);
    let (from, to) = floor.edges().iter().fold((0.0, 1.0), |span, &(start, end)| {
        let depth = Linear::through((0.0, turn(start, end, a)), (1.0, turn(start, end, b)));
        depth.within(span, 0.0, f64::INFINITY)
    });
    let on_floor = |at: DVec2| in_world(at.extend(floor.height_at(at)));
    (from < to).then(|| Candidate::along(on_floor(a.lerp(b, from)), on_floor(a.lerp(b, to))))
}
