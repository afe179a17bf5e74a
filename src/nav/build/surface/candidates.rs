//! The lines in plan along which standing room can begin or end: the outlines of what is there, and
//! where a face passes through a floor, or through the height of the agent's knee or head over it.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::edge::Join;
use super::soup::{FaceKind, Soup};
use crate::nav::collections::position_key;
use crate::nav::geom::plan::{in_world, plan, ring_edges, turn};
use crate::nav::geom::spans::{Linear, Span};
use crate::nav::geom::{Facet, Rect, Segment, box_around};

/// Faces whose gradients differ by less than this can lie on each other over a wide area.
const PARALLEL: f64 = 0.02;

/// An upright rectangle in the world: the second corner has the greater height.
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
                open.push(merged.len());
                merged.push(Candidate(candidate.0));
            }
        }
    }
    merged
}

/// The line's end, or a point that is further from its start.
fn farther(line: Segment, point: DVec2) -> DVec2 {
    let distance = |to: DVec2| line.start.distance_squared(to);
    if distance(point) > distance(line.end) { point } else { line.end }
}

/// Every edge but those across which a face of the same kind carries on.
fn outlines(soup: &Soup, joins: &mut Vec<Join>) -> Vec<Candidate> {
    let (mut found, mut unmatched) = (Vec::new(), FxHashMap::default());
    for (index, face) in (0..).zip(&soup.faces) {
        let corners = soup.in_world(index);
        if face.kind == FaceKind::Upright {
            let length = |&(a, b): &(Vec3, Vec3)| plan(a).distance_squared(plan(b));
            let longest = ring_edges(&corners).max_by(|a, b| length(a).total_cmp(&length(b)));
            let [p, q, r] = corners.map(|corner| corner.y);
            let heights = [p.min(q).min(r), p.max(q).max(r)];
            found.extend(longest.map(|(a, b)| Candidate::new(a, b, heights)));
            continue;
        }
        for (a, b) in ring_edges(&corners) {
            let (from, to) = (position_key(a), position_key(b));
            match unmatched.remove(&(face.kind, to, from)) {
                Some(other) if face.kind == FaceKind::Walkable => {
                    let ends = [a, b].map(|end| plan(end).extend(0.0));
                    joins.push(Join::new([index, other], ends, 0.0));
                }
                Some(_) => {}
                None => {
                    // A second face on the same side of an edge has no partner.
                    if unmatched.insert((face.kind, from, to), index).is_some() {
                        found.push(Candidate::along(a, b));
                    }
                }
            }
        }
    }
    let position = |(x, y, z)| Vec3::from_array([x, y, z].map(f32::from_bits));
    found.extend(unmatched.keys().map(|&(_, a, b)| Candidate::along(position(a), position(b))));
    found
}

fn add_crossings(soup: &Soup, floor: u32, found: &mut Vec<Candidate>, joins: &mut Vec<Join>) {
    let (rules, facet) = (&soup.rules, Facet::new(soup.corners(floor)));
    soup.for_each_near(box_around(&facet.corners, 0.0, rules.flush, rules.headroom), |other| {
        let face = soup.face(other);
        if other == floor || face.kind == FaceKind::Upright {
            return;
        }
        let corners = soup.corners(other);
        if facet.is_clear_of(&corners, soup.epsilon / 2.0) {
            return;
        }
        let over = corners.map(|corner| corner.z - facet.height_at(corner.xy()));
        let (least, most) = (over[0].min(over[1]).min(over[2]), over[0].max(over[1]).max(over[2]));
        for height in face.blocks(rules).into_iter().filter(|&at| least <= at && at < most) {
            found.extend(contour(corners, over.map(|over| over - height), &facet));
        }
        if face.kind == FaceKind::Walkable && least <= rules.flush && -rules.flush <= most {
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
