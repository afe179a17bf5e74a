//! The height of the ground at any point, and how closely the mesh must follow it there.

use glam::DVec2;

use super::floors::{Floor, FloorId, Floors};
use super::grid::{Grid, HEIGHT_SLACK};
use super::heightfield::Heightfield;
use super::survey::FaceKind;

/// How far the mesh may stray from a flat floor or an even ramp, in metres.
const EVEN_ERROR: f32 = 0.035;
/// How far it may stray on stairs, as a share of a step. It crosses them as a ramp.
const STEP_ERROR: f32 = 0.9;
/// In metres. With more, a path up a high step would cut through its edge.
const MOST_STEP_ERROR: f32 = 0.25;

#[derive(Clone, Copy)]
pub(super) struct Surface<'a> {
    pub field: &'a Heightfield,
    pub floors: &'a Floors,
    pub grid: &'a Grid,
}

/// The ground at one point.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sample {
    pub height: f32,
    /// One over the error that is allowed; 0 where any height will do.
    pub strictness: f32,
}

impl Sample {
    /// Above 1 when a mesh at that height is too far off.
    #[inline]
    pub(super) fn misfit(self, height: f32) -> f32 {
        (height - self.height).abs() * self.strictness
    }
}

impl Surface<'_> {
    /// The ground at a point in a floor's cell.
    #[inline]
    pub(super) fn sample(&self, floor: FloorId, point: DVec2) -> Sample {
        let floor = &self.floors[floor];
        let height = self.height(floor, point);
        Sample { height, strictness: self.allowed_error(floor).recip() }
    }

    #[inline]
    fn height(&self, floor: &Floor, point: DVec2) -> f32 {
        // Halfway between two nosings, the line over them is half a step above the tread.
        self.ground_height(floor, point) + floor.treads.flight_step / 2.0
    }

    #[inline]
    fn ground_height(&self, floor: &Floor, point: DVec2) -> f32 {
        let fragments = &self.field.fragments[floor.fragments.range()];
        if let [only] = fragments {
            return self.field.face(only).height_at(point).min(only.top).max(only.bottom);
        }
        if floor.top - floor.treads.low < HEIGHT_SLACK {
            return floor.treads.high;
        }
        // Where there is a step the top tread stands for the cell, so the mesh clears the nosings.
        let by_top_tread =
            floor.treads.step > 0.0 || !floor.treads.uneven && floor.top == floor.treads.high;
        let mut over = None;
        for fragment in fragments.iter().rev().filter(|_| !by_top_tread) {
            if (fragment.is(FaceKind::Walkable) || fragment.is(FaceKind::Slope))
                && over.is_none_or(|over| fragment.top > over)
            {
                let face = self.field.face(fragment);
                let height = face.height_at(point);
                if over.is_none_or(|over| height > over) && face.covers(point) {
                    over = Some(height);
                }
            }
        }
        let top_tread = || floor.treads_in(self.field).next();
        let height = over.or_else(|| Some(self.field.face(top_tread()?).height_at(point)));
        height.unwrap_or(floor.top).min(floor.top).max(floor.treads.low)
    }

    #[inline]
    fn allowed_error(&self, Floor { treads, .. }: &Floor) -> f32 {
        let error = self.grid.height_error;
        let error = if treads.uneven || error < EVEN_ERROR { error } else { EVEN_ERROR };
        let on_stairs = ((treads.step + treads.flight_step) * STEP_ERROR).min(MOST_STEP_ERROR);
        if on_stairs > error { on_stairs } else { error }
    }
}
