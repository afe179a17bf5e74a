//! Where a floor ends in a drop.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};

use super::face::Face;
use super::grid::{Grid, cell_at};
use super::heightfield::Heightfield;
use crate::nav::geom::Segment;

/// How far past a rim to feel for more ground, in cells. A crack narrower than the last is no ledge.
const PROBE_DISTANCES: [f64; 3] = [0.05, 0.5, 0.99];
/// A rim is probed this share of its length in from its ends, where other faces meet it.
const PROBE_INSET: f64 = 0.02;
/// Halvings to find where along a rim a ledge starts.
const HALVINGS: u32 = 5;

/// Reports the stretches of a walkable face's rims, in one cell, that have no ground beyond them.
#[inline]
pub(super) fn find_ledges(
    field: &Heightfield,
    grid: &Grid,
    cell: IVec2,
    face: &Face,
    mut report: impl FnMut(Segment),
) {
    for corner in (0..3).filter(|&corner| face.traits.rims[corner]) {
        let (from, to) = (face.corners[corner], face.corners[(corner + 1) % 3]);
        if let Some((start, end)) = clip_to_cell(from, to, cell)
            && let Some(ledge) = ledge_along(field, grid, start, end, (from - to).xy().perp())
        {
            report(ledge);
        }
    }
}

fn ledge_along(
    field: &Heightfield,
    grid: &Grid,
    start: DVec3,
    end: DVec3,
    outward: DVec2,
) -> Option<Segment> {
    let outward = outward.normalize();
    let at = |share: f64| start.lerp(end, share);
    let drops = |share: f64| !has_ground_beyond(field, grid, at(share), outward);
    let (mut low, mut high) = (PROBE_INSET, 1.0 - PROBE_INSET);
    let start_drops = drops(low);
    if start_drops == drops(high) {
        return start_drops.then_some(Segment { start: start.xy(), end: end.xy() });
    }
    for _ in 0..HALVINGS {
        let middle = low.midpoint(high);
        *if drops(middle) == start_drops { &mut low } else { &mut high } = middle;
    }
    let (from, to) = if start_drops { (0.0, high) } else { (low, 1.0) };
    Some(Segment { start: at(from).xy(), end: at(to).xy() })
}

fn has_ground_beyond(field: &Heightfield, grid: &Grid, rim: DVec3, outward: DVec2) -> bool {
    // Ground that is too high is a wall, and is found as one.
    let heights = rim.z as f32 - grid.climb..rim.z as f32 + grid.headroom;
    PROBE_DISTANCES.iter().any(|&distance| {
        let probe = rim.xy() + outward * distance;
        field.column(cell_at(probe)).iter().map(|fragment| field.face(fragment)).any(|face| {
            face.is_walkable()
                && heights.contains(&face.height_at(rim.xy()))
                && face.covers(probe, 1e-6)
        })
    })
}

#[inline]
fn clip_to_cell(from: DVec3, to: DVec3, cell: IVec2) -> Option<(DVec3, DVec3)> {
    let (along, offset) = ((to - from).xy(), cell.as_dvec2() + 0.5 - from.xy());
    // Most cells under a large face are far from its edges.
    if along.perp_dot(offset).abs() > along.abs().element_sum() * 0.500_001 {
        return None;
    }
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for axis in (0..2).filter(|&axis| along[axis] != 0.0) {
        let [a, b] = [-0.5, 0.5].map(|side| (offset[axis] + side) / along[axis]);
        (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
    }
    (enter < leave).then(|| (from.lerp(to, enter), from.lerp(to, leave)))
}
