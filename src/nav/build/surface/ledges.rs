//! Takes out the ledges that are too shallow for a foot, so that the rises below and above one
//! count as a single step.

use glam::DVec3;

use super::edge::{Beyond, Cause, Edge, Frame, Remains, Strip, index_of};
use super::soup::Soup;
use crate::nav::build::rules::Rules;
use crate::nav::geom::{Bvh, box_around};

/// A strip whose sides part faster than this is the narrow end of a winding stair's tread, if it
/// grows as deep as a foot.
const TAPER: f64 = 0.09;

/// Returns whether there were any. Until cracks and strips of steep ground have been bridged, a
/// barrier may yet turn out to be a low step, so only steps count as the way up from a ledge.
pub(super) fn remove(soup: &Soup, edges: &mut Vec<Edge>, is_bridged: bool) -> bool {
    let ledges = find(soup, edges, is_bridged);
    if ledges.is_empty() {
        return false;
    }
    let (rules, slack, depths) = (&soup.rules, 2.0 * soup.epsilon, [2.0 * soup.rules.flush; 2]);
    let (index, mut remains) = (index_of(edges, |_| true), Remains::default());
    let gaps = edges.iter().filter_map(|edge| match edge.beyond {
        Beyond::Ground { gap, .. } => Some(f64::from(gap)),
        _ => None,
    });
    let (reach, mut barriers) = (gaps.fold(0.0, f64::max) + slack, Vec::new());
    // Every way off a ledge is shut first, and then every way onto one.
    for is_onto in [false, true] {
        for &(ledge, culprit) in &ledges {
            let area = box_around(ledge.sides().as_flattened(), reach, rules.climb, rules.climb);
            index.for_each_meeting(area, |number| {
                let edge = &edges[number as usize];
                let (line, beyond) = match edge.beyond {
                    _ if !is_onto => (edge.ends, Beyond::OffLedge { culprit }),
                    Beyond::Ground { rises, gap, .. } => {
                        let across = -edge.direction().perp() * f64::from(gap);
                        let landing =
                            [0, 1].map(|end| edge.ends[end] + across.extend(rises[end].into()));
                        let rises = rises[0] + rises[1] > 0.0;
                        (landing, Beyond::Barrier { cause: Cause::Ledge, culprit, rises })
                    }
                    _ => return,
                };
                let span = ledge.holds(line, slack, depths);
                remains.relabel(edges, number, (span, 2.0 * slack), beyond, &mut barriers);
            });
        }
    }
    remains.apply(edges, soup.epsilon, barriers);
    true
}

/// The part of the ground between a step's nose and the foot of a `rise` that is no tread.
pub(crate) fn as_ledge(whole: Strip, rules: &Rules, epsilon: f64, rise: f64) -> Option<Strip> {
    let depths = [2.0 * epsilon - rules.foot, -epsilon];
    let depth = whole.limited(depths, f64::MAX)?.widest();
    // On steps that are finer than a slope the foot rests on their noses.
    let is_ledge = rise > depth * rules.gradient + rules.flush
        && (whole.width.slope.abs() < TAPER || whole.widest() < rules.foot);
    whole.limited(depths, 2.0 * rules.flush + depth * rules.gradient).filter(|_| is_ledge)
}

/// The strips between a way down and a way up, each with its triangle.
fn find(soup: &Soup, edges: &[Edge], is_bridged: bool) -> Vec<(Strip, u32)> {
    let (rules, mut ledges, mut climbs) = (&soup.rules, Vec::new(), Vec::new());
    // How high the ground beyond is, and how far off.
    let step = |edge: &Edge| match edge.beyond {
        Beyond::Ground { rises: [a, b], gap, .. } => (f64::from(a.midpoint(b)), f64::from(gap)),
        Beyond::Barrier { cause: Cause::Seam | Cause::Marked, .. } | Beyond::OffLedge { .. } => {
            (0.0, 0.0)
        }
        Beyond::Barrier { rises, .. } => (if rises { f64::MAX } else { f64::MIN }, 0.0),
    };
    // A ledge that no step leads down from leads nowhere.
    let is_step_down = |edge: &&Edge| edge.cause().is_none() && step(edge).0 < -2.0 * rules.flush;
    if !edges.iter().any(|edge| is_step_down(&edge)) {
        return ledges;
    }
    let is_way_up = |edge: &Edge| step(edge).0 > 2.0 * rules.flush;
    let index = index_of(edges, |edge| is_way_up(edge) && (is_bridged || edge.cause().is_none()));
    let rise = 2.0 * rules.flush + rules.foot * rules.gradient.min(1.0);
    for edge in edges.iter().filter(is_step_down) {
        let frame = Frame::new(edge.segment());
        let inside =
            edge.ends.map(|end: DVec3| end + frame.direction.perp().extend(0.0) * rules.foot);
        let area = box_around([edge.ends, inside].as_flattened(), soup.epsilon, rise, rise);
        index.for_each_meeting(area, |other| {
            let other = &edges[other as usize];
            let Some(whole) = Strip::between(frame, edge.ends, other.ends) else { return };
            let (height, gap) = step(other);
            let ledge = as_ledge(whole, rules, soup.epsilon, height - gap * rules.gradient);
            // The other line must be on this ground, and not at the foot of its step.
            if let Some(strip) =
                ledge.and_then(|it| it.limited([f64::MIN, 0.0], -step(edge).0 / 2.0))
                && frame.direction.dot(other.direction()) < -0.7
            {
                ledges.push((strip, soup.face(edge.face).triangle));
                climbs.push(height - step(edge).0);
            }
        });
    }
    // A lone ledge whose two rises make one low step changes nothing.
    let bounds =
        |ledge: &Strip, margin, rise| box_around(ledge.sides().as_flattened(), margin, rise, rise);
    let index = Bvh::new((0..).zip(ledges.iter().map(|ledge| bounds(&ledge.0, 0.0, 0.0))));
    let height = |ledge: &Strip| ledge.heights[0].at(ledge.span.0.midpoint(ledge.span.1));
    let matters = |&(ledge, climb): &(&(Strip, u32), f64)| {
        climb > rules.climb
            || index.any_meeting(bounds(&ledge.0, rules.foot, rules.climb), |other| {
                (height(&ledges[other as usize].0) - height(&ledge.0)).abs() > 2.0 * rules.flush
            })
    };
    ledges.iter().zip(climbs).filter(matters).map(|(ledge, _)| *ledge).collect()
}
