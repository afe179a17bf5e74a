//! Shuts the steps that have too little headroom. An agent rises before it comes to a step, so its
//! headroom there is measured from a ramp down from the nose, as a stair's is from its pitch line.

use std::cell::OnceCell;

use super::RAMP_RUN;
use super::edge::{Beyond, Cause, Edge, Frame, Remains, Strip, index_of};
use super::section::span_between;
use super::soup::Soup;
use crate::nav::geom::spans::{Linear, common};
use crate::nav::geom::{Bounds, Bvh, box_around, clip_ring};

pub(super) fn shut(soup: &Soup, edges: &mut Vec<Edge>) {
    let (index, mut low_steps) = (OnceCell::new(), Vec::new());
    let index = || index.get_or_init(|| index_of(edges, |_| true));
    for edge in edges.iter() {
        find(soup, edge, |step, run| tread_depth(soup, edges, index(), step, run), &mut low_steps);
    }
    if low_steps.is_empty() {
        return;
    }
    let bottom = |step: &(Strip, u32)| Bounds::enclosing(soup.level.corners(step.1 as usize)).min.y;
    low_steps.sort_by(|a, b| bottom(a).total_cmp(&bottom(b)));
    let (slack, flush) = (2.0 * soup.epsilon, 2.0 * soup.rules.flush);
    let (mut remains, mut barriers) = (Remains::default(), Vec::new());
    for (step, culprit) in low_steps {
        let beyond = Beyond::Barrier { cause: Cause::Headroom, culprit, rises: true };
        let area = box_around(step.sides().as_flattened(), slack, flush, flush);
        index().for_each_meeting(area, |number| {
            let edge = &edges[number as usize];
            if edge.cause().is_none() {
                let span = step.holds(edge.ends, slack, [flush; 2]);
                remains.relabel(edges, number, (span, 2.0 * slack), beyond, &mut barriers);
            }
        });
    }
    remains.apply(edges, soup.epsilon, barriers);
}

/// Adds the stretches of a step up that have something low before them, each with its triangle.
fn find(
    soup: &Soup,
    edge: &Edge,
    tread_depth: impl Fn(&Strip, f64) -> f64,
    found: &mut Vec<(Strip, u32)>,
) {
    let Beyond::Ground { rises, gap, .. } = edge.beyond else { return };
    let (rules, rise, gap) = (&soup.rules, f64::from(rises[0].min(rises[1])), f64::from(gap));
    let longest_run = (RAMP_RUN * rise).min(2.0 * rules.radius);
    if rise <= 4.0 * rules.flush || longest_run <= gap {
        return;
    }
    let frame = Frame::new(edge.segment());
    let low = Linear::through((0.0, edge.ends[0].z), (frame.length, edge.ends[1].z));
    let [first, last] = [0, 1].map(|end| edge.ends[end].z + f64::from(rises[end]));
    let high = Linear::through((0.0, first), (frame.length, last));
    let width = Linear { at_zero: gap, slope: 0.0 };
    let step = Strip { frame, span: (0.0, frame.length), width, heights: [low, high] };

    let before = edge.ends.map(|end| end + (frame.direction.perp() * longest_run).extend(0.0));
    let lowest = rules.height.max(rise + 2.0 * rules.flush);
    let area = box_around([edge.ends, before].as_flattened(), 0.0, -lowest, rise + rules.height);
    let run = OnceCell::new();
    soup.for_each_near(area, |index| {
        let corners = soup.corners(index).map(|at| frame.locate(at));
        // A wall beside the step is no lintel, and one across it is only if it hangs.
        let [a, b, c] = corners;
        let (min, max) = (a.min(b).min(c), a.max(b).max(c));
        let is_hung = max.y - min.y < 0.1 * (max.x - min.x) && min.z >= low.at(min.x) + lowest;
        if max.y <= gap - longest_run || min.y >= 0.0 || soup.face(index).is_wall && !is_hung {
            return;
        }
        let run = *run.get_or_init(|| tread_depth(&step, longest_run));
        let ring = clip_ring(&corners, |at| at.z - low.at(at.x) - lowest);
        let ring = clip_ring(&ring, |at| -soup.epsilon - at.y);
        let mut ring = clip_ring(&ring, |at| at.y - gap + run - soup.epsilon);
        ring.iter_mut().for_each(|at| at.z += rise * (gap - at.y) / run);
        let head = high.raised(rules.height - 2.0 * rules.flush);
        let span = common(step.span, span_between(&ring, [low; 2], head));
        if span.1 - span.0 > soup.epsilon {
            found.push((Strip { span, ..step }, soup.face(index).triangle));
        }
    });
}

/// How far the ground before a step reaches from its nose, up to `most`. The first step of a flight
/// has the depth of its own tread.
fn tread_depth(soup: &Soup, edges: &[Edge], index: &Bvh, step: &Strip, most: f64) -> f64 {
    let ([own, nose], gap, mut depth) = (step.sides(), step.width.at_zero, most);
    // How far from level a tread may be.
    let tilt = 2.0 * soup.rules.flush + most * soup.rules.gradient.min(0.1);
    index.for_each_meeting(box_around(&own, most, tilt, tilt), |other| {
        let other = &edges[other as usize];
        let tread = Strip::between(step.frame, own, other.ends)
            .and_then(|strip| strip.limited([gap - most, -2.0 * soup.epsilon], tilt));
        if let Some(Strip { span, width, .. }) = tread
            && step.frame.direction.dot(other.direction()) < -0.5
        {
            depth = depth.min(gap - width.at(span.0).max(width.at(span.1)));
        }
    });
    index.for_each_meeting(box_around(&nose, most, tilt, tilt), |other| {
        let other = &edges[other as usize];
        let tread = Strip::between(step.frame, [nose[1], nose[0]], other.ends)
            .and_then(|strip| strip.limited([gap + soup.rules.foot, gap + most], tilt));
        if let (Some(tread), Beyond::Ground { rises: [rise, _], .. }) = (tread, other.beyond)
            && rise > 0.0
            && step.frame.direction.dot(other.direction()) > 0.5
        {
            depth = depth.min(tread.width.at(tread.span.0).min(tread.width.at(tread.span.1)));
        }
    });
    depth
}
