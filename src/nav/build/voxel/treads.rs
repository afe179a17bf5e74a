//! The walkable fragments that make up one floor. A cell on a staircase can hold several treads, so
//! steps are measured from tread to tread and not from cell to cell.

use glam::{DVec2, IVec2, Vec3Swizzles};

use super::grid::{Grid, HEIGHT_SLACK, node_of};
use super::heightfield::{Fragment, Heightfield};

/// Planes that part by less than this over a cell are one, in metres.
const SAME_PLANE: f64 = 0.002;

/// What a floor's treads add up to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Treads {
    pub low: f32,
    pub high: f32,
    /// The highest step among them, in metres.
    pub step: f32,
    /// Whether they lie in more than one plane.
    pub uneven: bool,
}

impl Treads {
    /// Marks the fragments of a stack that an agent can step down to from `stack[highest]` without
    /// leaving the cell. Also returns the place of the lowest.
    #[inline]
    pub(super) fn mark(
        field: &Heightfield,
        grid: &Grid,
        cell: IVec2,
        stack: &[Fragment],
        highest: usize,
        marks: &mut [bool],
    ) -> (Self, usize) {
        let first = &stack[highest];
        let mut treads = Self { low: first.bottom, high: first.top, step: 0.0, uneven: false };
        let mut lowest = highest;
        marks[highest] = true;
        for (place, fragment) in stack[..highest].iter().enumerate().rev() {
            if treads.low - fragment.top > grid.climb {
                break;
            }
            let face = field.face(fragment);
            if !face.is_walkable() {
                continue;
            }
            let step = (lowest..=highest)
                .filter(|&tread| marks[tread])
                .map(|tread| {
                    steps_onto(field, &stack[tread], fragment, node_of(cell), DVec2::splat(0.5))
                })
                .fold(f32::INFINITY, f32::min);
            let is_step = step > HEIGHT_SLACK;
            if step > grid.climb
                || is_step && is_buried(field, grid, cell, fragment, &stack[place + 1..])
            {
                continue;
            }
            let bend = (face.gradient - field.face(first).gradient).abs().max_element();
            treads.low = treads.low.min(fragment.bottom);
            treads.step = if is_step { treads.step.max(step) } else { treads.step };
            treads.uneven |= is_step || bend > SAME_PLANE;
            (marks[place], lowest) = (true, place);
        }
        (treads, lowest)
    }
}

/// The height of the step between two fragments that lie within `half_size` of `centre`. Slope does
/// not count, so a ramp has none.
#[inline]
pub(super) fn steps_onto(
    field: &Heightfield,
    a: &Fragment,
    b: &Fragment,
    centre: DVec2,
    half_size: DVec2,
) -> f32 {
    let gap = (a.bottom - b.top).max(b.bottom - a.top);
    gap.max(field.face(a).step_to(field.face(b), centre, half_size))
}

/// Whether faces among `above` hide all of a fragment, as each box in a pile hides the one below.
pub(super) fn is_buried(
    field: &Heightfield,
    grid: &Grid,
    cell: IVec2,
    fragment: &Fragment,
    above: &[Fragment],
) -> bool {
    let slack = f64::from(HEIGHT_SLACK) / grid.cell_size;
    let is_hidden =
        |point: DVec2, height: f32| {
            above.iter().rev().map(|cover| field.face(cover)).any(|face| {
                face.height_at(point) > height + HEIGHT_SLACK && face.covers(point, slack)
            })
        };
    let (min, max) = (cell.as_dvec2() - 1e-6, cell.as_dvec2() + 1.000_001);
    let square = [min, max, DVec2::new(min.x, max.y), DVec2::new(max.x, min.y)];
    if square.iter().all(|&corner| is_hidden(corner, fragment.top)) {
        return true;
    }
    let shard = field.face(fragment).clipped(min.extend(f64::MIN), max.extend(f64::MAX));
    shard.points().iter().all(|corner| is_hidden(corner.xy(), corner.z as f32))
}
