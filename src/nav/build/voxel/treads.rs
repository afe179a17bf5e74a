//! The walkable fragments that make up one floor. A cell on a staircase can hold several treads, so
//! steps are measured from tread to tread and not from cell to cell.

use glam::{DVec2, IVec2, Vec3Swizzles};

use super::face::Face;
use super::fragment::Fragment;
use super::grid::{Grid, HEIGHT_SLACK, node_of};
use super::survey::FaceKind;

/// Planes that part by less than this over a cell are one, in metres.
const SAME_PLANE: f32 = 0.002;

/// What a floor's treads add up to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Treads {
    pub low: f32,
    pub high: f32,
    /// The highest step among them, in metres.
    pub step: f32,
    /// For a cell with no step that is between two of a staircase, their height in metres.
    pub flight_step: f32,
    /// Whether they lie in more than one plane.
    pub uneven: bool,
}

impl Treads {
    #[inline]
    pub(super) fn of(fragment: &Fragment) -> Self {
        Self {
            low: fragment.bottom,
            high: fragment.top,
            step: 0.0,
            flight_step: 0.0,
            uneven: false,
        }
    }

    /// Marks the fragments of a stack that an agent can step down to from `stack[highest]` without
    /// leaving the cell. Also returns the place of the lowest.
    #[inline]
    pub(super) fn mark(
        faces: &[Face],
        grid: &Grid,
        cell: IVec2,
        stack: &mut [Fragment],
        highest: usize,
    ) -> (Self, usize) {
        stack[highest].mark_as_tread();
        let first = stack[highest];
        let (mut treads, mut lowest) = (Self::of(&first), highest);
        for place in (0..highest).rev() {
            let fragment = stack[place];
            if treads.low - fragment.top > grid.climb {
                break;
            }
            if !fragment.is(FaceKind::Walkable) {
                continue;
            }
            if first.top - fragment.bottom > SAME_PLANE {
                let mut step = f32::INFINITY;
                for tread in stack[lowest..=highest].iter().filter(|tread| tread.is_tread()) {
                    let onto =
                        steps_onto(faces, tread, &fragment, node_of(cell), DVec2::splat(0.5));
                    step = if onto < step { onto } else { step };
                    if step <= HEIGHT_SLACK {
                        break;
                    }
                }
                if step <= HEIGHT_SLACK {
                    let bend = faces[fragment.face()].gradient - faces[first.face()].gradient;
                    treads.uneven |= bend.abs().max_element() as f32 > SAME_PLANE;
                } else if step > grid.climb
                    || is_buried(faces, grid, cell, &fragment, &stack[place + 1..])
                {
                    continue;
                } else {
                    (treads.step, treads.uneven) = (treads.step.max(step), true);
                }
            }
            treads.low = if fragment.bottom < treads.low { fragment.bottom } else { treads.low };
            stack[place].mark_as_tread();
            lowest = place;
        }
        (treads, lowest)
    }
}

/// The height of the step between two fragments that lie within `half_size` of `centre`; 0 or less
/// for none. Slope does not count, so a ramp has none.
#[inline(always)]
pub(super) fn steps_onto(
    faces: &[Face],
    a: &Fragment,
    b: &Fragment,
    centre: DVec2,
    half_size: DVec2,
) -> f32 {
    let gap = if a.top > b.top { a.bottom - b.top } else { b.bottom - a.top };
    let between_planes = faces[a.face()].step_to(&faces[b.face()], centre, half_size);
    if gap > between_planes { gap } else { between_planes }
}

/// Whether faces among `above` hide all of a fragment, as each box in a pile hides the one below.
pub(super) fn is_buried(
    faces: &[Face],
    grid: &Grid,
    cell: IVec2,
    fragment: &Fragment,
    above: &[Fragment],
) -> bool {
    let slack = f64::from(HEIGHT_SLACK) / grid.cell_size;
    let is_hidden = |point: DVec2, height: f32| {
        let higher = above.iter().rev().take_while(|cover| cover.top > height + HEIGHT_SLACK);
        higher.filter(|cover| !cover.is(FaceKind::Wall)).any(|cover| {
            let face = &faces[cover.face()];
            face.height_at(point) > height + HEIGHT_SLACK && face.nearly_covers(point, slack)
        })
    };
    let face = &faces[fragment.face()];
    let (min, max) = (cell.as_dvec2() - 1e-5, cell.as_dvec2() + 1.000_01);
    let mut all_hidden = true;
    for corner in [min, max, DVec2::new(min.x, max.y), DVec2::new(max.x, min.y)] {
        if !is_hidden(corner, face.height_at(corner)) {
            if face.covers(corner) {
                return false;
            }
            all_hidden = false;
        }
    }
    all_hidden || face.over(min, max).points().iter().all(|p| is_hidden(p.xy(), p.z as f32))
}
