//! Fills the cracks that are narrower than the crack width, and the strips of steep or ledged
//! ground that are within a stride.

use std::cell::OnceCell;

use glam::{DVec3, Vec3, Vec3Swizzles};

use super::Pieces;
use super::edge::{Beyond, Cause, Edge, Frame, Remains, Strip, index_of};
use super::section::{crossing, hurdles, span_between};
use super::soup::{Face, FaceKind, Soup};
use crate::nav::collections::reserve_sparingly;
use crate::nav::geom::plan::{in_world, plan_with_height, ring_area};
use crate::nav::geom::spans::{Linear, Span, Spans, common};
use crate::nav::geom::{Bvh, Segment, box_around, clip_ring_into};

/// The most lines along a strip on which it is checked for a hole.
const MOST_SOUNDINGS: f64 = 8.0;

/// Adds two faces to `ground` for each filler, and takes out the edges under it.
pub(super) fn fill(
    soup: &Soup,
    pieces: Pieces,
    edges: &mut Vec<Edge>,
    ground: &mut Vec<[Vec3; 3]>,
) {
    let (rules, slack) = (&soup.rules, 2.0 * soup.epsilon);
    let is_brink = |edge: &Edge| match edge.beyond {
        Beyond::Barrier { cause, .. } => !matches!(cause, Cause::Seam | Cause::Marked),
        Beyond::Ground { rises, filler, .. } => filler.is_none() && rises[0] + rises[1] < 0.0,
        Beyond::OffLedge { .. } => false,
    };
    // A wall is a riser to an agent that climbs higher than it steps over things.
    let is_brink = |edge: &Edge| {
        is_brink(edge) && (edge.cause() != Some(Cause::Wall) || rules.climb > rules.knee)
    };
    if edges.iter().filter(|edge| is_brink(edge)).count() < 2 {
        return;
    }
    let (brinks, others) = (index_of(edges, is_brink), OnceCell::new());
    let mut remains = Remains::default();
    let (mut bridged, mut facing, mut blocked) = (Vec::new(), Vec::new(), Vec::new());
    let rounding = (4.0 * f64::from(f32::EPSILON) * soup.window.extent()).max(1e-4);
    let piece_of = |edge: &Edge| pieces.piece_of(soup.face(edge.face).triangle);
    for (number, edge) in edges.iter().enumerate().filter(|(_, edge)| is_brink(edge)) {
        let frame = Frame::new(edge.segment());
        let stride = if edge.cause().is_some() { rules.stride } else { 0.0 };
        let reach = rules.crack.max(pieces.tolerance + rounding).max(stride);
        let outside = edge.ends.map(|end| end - frame.direction.perp().extend(0.0) * reach);
        let area = box_around([edge.ends, outside].as_flattened(), slack, rules.climb, rules.climb);
        if !remains.within(edges, number as u32, (0.0, frame.length)).any_longer_than(soup.epsilon)
        {
            continue;
        }
        facing.clear();
        blocked.clear();
        brinks.for_each_meeting(area, |other| {
            let other = &edges[other as usize];
            let [a, b] = other.ends.map(|end| frame.locate(end));
            if a.x <= b.x || a.x <= 0.0 || b.x >= frame.length || a.y.max(b.y) < -slack {
                return;
            }
            let is_one_piece = piece_of(edge) == piece_of(other);
            // A gap of just the crack width is no crack, however it is rounded.
            let crack =
                if is_one_piece { rules.crack - slack } else { pieces.tolerance + rounding };
            let Some(strip) = Strip::between(frame, edge.ends, other.ends) else { return };
            let stride = if other.cause().is_some() { stride } else { 0.0 };
            for (widths, is_crack) in [([-slack, crack], true), ([crack, stride], false)] {
                facing.extend(
                    strip.limited(widths, rules.climb).map(|it| (it, other.face, is_crack)),
                );
            }
        });
        facing.sort_by(|a, b| a.0.widest().total_cmp(&b.0.widest()));
        for &(strip, far_face, is_crack) in &facing {
            let mut open = remains.within(edges, number as u32, strip.span);
            // What is in the way of one strip is in the way of a wider one that leads no higher.
            let high = strip.low_and_high()[1];
            for &(span, sill) in &blocked {
                open.remove(high.minus(sill).within(span, f64::NEG_INFINITY, rules.flush));
            }
            let Some(span) = open.extent().filter(|_| open.any_longer_than(soup.epsilon)) else {
                continue;
            };
            let mut tried = open.clone();
            remove_blocked(soup, &Strip { span, ..strip }, is_crack, &mut open);
            tried.remove_all(&open);
            blocked.extend(tried.iter().map(|span| (span, high)));
            for span in open.longer_than(soup.epsilon) {
                let strip = Strip { span, ..strip };
                let (sides, flush) = (strip.sides(), 2.0 * rules.flush);
                let area = box_around(sides.as_flattened(), slack, rules.height, flush);
                for index in [&brinks, others.get_or_init(|| index_of(edges, |it| !is_brink(it)))] {
                    index.for_each_meeting(area, |under| {
                        for span in covered_by(soup, &strip, &edges[under as usize]) {
                            remains.remove(edges, under, span);
                        }
                    });
                }
                reserve_sparingly(ground, 2);
                reserve_sparingly(&mut bridged, 2);
                let filler = add_filler(&strip, rules.radius / 2.0, ground);
                for (side, face, other) in [(0, edge.face, far_face), (1, far_face, edge.face)] {
                    let (ends, across) = (sides[side], sides[1 - side]);
                    let rises = [0, 1].map(|end| (across[1 - end].z - ends[end].z) as f32);
                    let beyond =
                        Beyond::Ground { face: other, filler, rises, gap: strip.widest() as f32 };
                    bridged.push(Edge { ends, face, beyond });
                }
            }
        }
    }
    drop((brinks, others));
    remains.apply(edges, 3.0 * soup.epsilon, bridged);
}

/// The stretches of an edge, in metres from its start, that a strip's filler takes the place of.
fn covered_by(soup: &Soup, strip: &Strip, edge: &Edge) -> [Span; 2] {
    let (rules, slack, nothing) = (&soup.rules, 2.0 * soup.epsilon, (0.0, 0.0));
    let [a, b] = edge.ends.map(|end| strip.frame.locate(end));
    let (near, far) = (a.y.min(b.y), a.y.max(b.y));
    if far < -2.0 * slack || near > strip.widest() + 2.0 * slack {
        return [nothing; 2];
    }
    let level = strip.holds(edge.ends, slack, [2.0 * rules.flush; 2]);
    // The end of a slat only touches the filler, and has little length to spare.
    let is_touching = far < slack || near > strip.width.at(a.x) - slack;
    let is_slat_end = is_touching && far - near >= 2.0 * slack && level.1 - level.0 <= 2.0 * slack;
    // Lower down, an edge goes only if its own ground is under the filler.
    let inward = edge.direction().perp().extend(0.0) * slack;
    let lower = strip.holds(edge.ends.map(|end| end + inward), 0.0, [rules.height, 0.0]);
    [if is_slat_end { nothing } else { level }, lower]
}

/// Where one crack ends in another, a short edge is left that faces the first one's filler and no
/// other edge. `index` is that of the fillers in `ground`.
pub(super) fn close_joints(soup: &Soup, edges: &mut Vec<Edge>, ground: &[[Vec3; 3]], index: &Bvh) {
    let (rules, slack) = (&soup.rules, 2.0 * soup.epsilon);
    let is_joint = |edge: &Edge| edge.cause() == Some(Cause::Drop) && edge.length() < rules.crack;
    let corners = |filler: u32| ground[filler as usize].map(plan_with_height);
    let faces_filler = |edge: &Edge| {
        let middle = edge.ends[0].midpoint(edge.ends[1]);
        let beyond = middle - edge.direction().perp().extend(0.0) * rules.crack;
        let frame = Frame::new(Segment { start: middle.xy(), end: beyond.xy() });
        index.any_meeting(box_around(&[middle, beyond], 0.0, rules.knee, rules.knee), |filler| {
            crossing(&corners(filler).map(|at| frame.locate(at)), 0.0).is_some_and(
                |(span, height)| {
                    let ahead = common(span, (slack, rules.crack - slack));
                    let (from, to) =
                        height.within(ahead, middle.z - rules.knee, middle.z + rules.knee);
                    ahead.0 < ahead.1 && from < to
                },
            )
        })
    };
    edges.retain(|edge| !(is_joint(edge) && faces_filler(edge)));
}

/// Takes out where something is in the way over a strip, or a wide one has a hole in it.
fn remove_blocked(soup: &Soup, strip: &Strip, is_crack: bool, open: &mut Spans) {
    let (rules, [low, high]) = (&soup.rules, strip.low_and_high());
    let (mut ring, mut spare) = (Vec::new(), Vec::new());
    let count = if is_crack {
        0.0
    } else {
        (strip.widest() / rules.crack).ceil().clamp(2.0, MOST_SOUNDINGS) - 1.0
    };
    let mut holes = vec![open.clone(); count as usize];
    let area = box_around(strip.sides().as_flattened(), soup.epsilon, rules.climb, rules.height);
    let mut sills = Vec::new();
    let mut part_over = |corners: &[DVec3], face: Face, ring: &mut Vec<DVec3>| {
        // Another tread of the same flight may reach over the strip's very edge.
        let slack = if face.is_wall { soup.epsilon } else { -soup.epsilon };
        clip_ring_into(corners, |at| at.y + slack, &mut spare);
        clip_ring_into(&spare, |at| strip.width.at(at.x) + slack - at.y, ring);
    };
    soup.for_each_near(area, |index| {
        if open.is_empty() {
            return;
        }
        let (face, corners) =
            (soup.face(index), soup.corners(index).map(|at| strip.frame.locate(at)));
        let floors = match face.kind {
            FaceKind::Marked => [low.raised(-rules.climb); 2],
            _ => [low.raised(rules.knee), high.raised(2.0 * rules.flush)],
        };
        if corners.iter().any(|at| at.z > floors[0].at(at.x).min(floors[1].at(at.x)))
            || low.slope != high.slope
        {
            part_over(&corners, face, &mut ring);
            open.remove(span_between(&ring, floors, high.raised(rules.height)));
            sills.extend(hurdles(&ring, [low, high], rules));
        }
        if !matches!(face.kind, FaceKind::Upright | FaceKind::Overhang) {
            for (line, holes) in (1..).zip(&mut holes) {
                let share = f64::from(line) / (count + 1.0);
                let sheared = corners.map(|at| at.with_y(at.y - share * strip.width.at(at.x)));
                if let Some((span, height)) = crossing(&sheared, 0.0) {
                    let (from, to) = height.minus(high).within(span, -rules.climb, rules.knee);
                    holes.remove(if from < to {
                        (from - soup.epsilon, to + soup.epsilon)
                    } else {
                        (0.0, 0.0)
                    });
                }
            }
        }
    });
    holes.iter().for_each(|holes| open.remove_all(holes));
    if sills.is_empty() || open.is_empty() {
        return;
    }
    let (sides, head) = (strip.sides(), high.raised(rules.height));
    let top = rules.height + rules.knee;
    soup.for_each_near(
        box_around(sides.as_flattened(), soup.epsilon, -rules.height, top),
        |index| {
            part_over(
                &soup.corners(index).map(|at| strip.frame.locate(at)),
                soup.face(index),
                &mut ring,
            );
            for &(span, sill) in &sills {
                open.remove(common(
                    span,
                    span_between(&ring, [head; 2], sill.raised(rules.height)),
                ));
            }
        },
    );
}

/// Returns its first face; `None` if it has no area. It runs on by its width, up to `most`, to
/// cover the hole where two cracks cross.
fn add_filler(strip: &Strip, most: f64, ground: &mut Vec<[Vec3; 3]>) -> Option<u32> {
    let width = Linear { at_zero: strip.widest(), slope: 0.0 };
    let more = width.at_zero.min(most);
    let longer = Strip { span: (strip.span.0 - more, strip.span.1 + more), width, ..*strip };
    let is_level =
        strip.heights.iter().all(|side| side.slope.abs() < 1e-3) && strip.width.slope.abs() < 0.1;
    let [[a, b], [c, d]] = if is_level { &longer } else { strip }.sides();
    let halves = [[a, d, c], [c, b, a]].map(|half: [DVec3; 3]| half.map(in_world));
    let [first, second] = halves.map(|half| Some(half).filter(|half| ring_area(half) > 0.0));
    let halves = [first.or(second)?, second.or(first)?];
    ground.extend(halves);
    Some(ground.len() as u32 - 2)
}
