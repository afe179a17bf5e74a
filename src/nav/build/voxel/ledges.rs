//! Where a floor ends in a drop.

use glam::Vec3Swizzles;

use super::barriers::{Barrier, Barriers};
use super::floors::{FloorId, Floors};
use super::fringe::{Fringe, Place};
use super::grid::{CellRect, Grid, cell_at, floor_index};
use super::heightfield::Heightfield;
use super::surface::Surface;
use super::survey::FaceKind;

/// How far past a rim to feel for more ground, in cells. A crack narrower than the last is no ledge.
const PROBE_DISTANCES: [f64; 3] = [0.05, 0.5, 0.99];
/// A rim is probed this share of a stride in from its ends, where other faces meet it.
const PROBE_INSET: f64 = 0.02;
/// Halvings to find where along a rim a ledge starts.
const HALVINGS: u32 = 3;

/// Adds the stretches of the walkable faces' rims that have no ground beyond them.
pub(super) fn add_ledges(surface: Surface, area: CellRect, barriers: &mut Barriers) {
    let Surface { field, floors, grid } = surface;
    for (index, face) in field.faces.iter().enumerate().filter(|(_, face)| face.is_walkable()) {
        for corner in (0..3).filter(|&corner| face.traits.rims[corner]) {
            let (start, end) = (face.corners[corner], face.corners[(corner + 1) % 3]);
            let line = Barrier::between(start.xy(), end.xy());
            let rise = (end.z - start.z) / line.to;
            Rim { field, floors, grid, face: index, line, start_height: start.z, rise }
                .walk(area, barriers);
        }
    }
}

/// An edge of a walkable face, with the face on its left.
struct Rim<'a> {
    field: &'a Heightfield,
    floors: &'a Floors,
    grid: &'a Grid,
    face: usize,
    line: Barrier,
    start_height: f64,
    /// Metres for each cell along it.
    rise: f64,
}

#[derive(Clone, Copy)]
enum Footing {
    /// The face is no floor there: it is under a wall, say, or too cramped to matter.
    Covered,
    Safe,
    Ledge(FloorId),
}

impl Rim<'_> {
    /// Probes at even strides of at most a cell. They are counted from the rim's start, so all tiles
    /// probe the same points.
    fn walk(&self, area: CellRect, barriers: &mut Barriers) {
        let (min, max) = (area.min.as_dvec2(), area.max.as_dvec2() + 1.0);
        let Some(seen) = self.line.within(min, max) else { return };
        let strides = floor_index(self.line.to) + 1;
        let stride = self.line.to / f64::from(strides);
        let (first, last) =
            (floor_index(seen.from / stride), (floor_index(seen.to / stride) + 1).min(strides));
        let probe_at = |step: i32| {
            f64::from(step).clamp(PROBE_INSET, f64::from(strides) - PROBE_INSET) * stride
        };

        let mut barrier = None;
        let (mut behind, mut here) =
            (Footing::Covered, self.footing(probe_at(first), &barriers.fringe));
        for step in first..last.saturating_add(1) {
            let ahead = if step < last {
                self.footing(probe_at(step + 1), &barriers.fringe)
            } else {
                Footing::Covered
            };
            if let Footing::Ledge(source) = here {
                let reach = |footing: Footing, next: i32| match footing {
                    Footing::Safe => self.end_of_ledge(probe_at(step), probe_at(next)),
                    _ => f64::from(step + next) / 2.0 * stride,
                };
                let mut stretch = self.line;
                stretch.from = reach(behind, step - 1).max(0.0);
                stretch.to = reach(ahead, step + 1).min(self.line.to);
                barriers.add(stretch, source, &mut barrier);
            }
            (behind, here) = (here, ahead);
        }
    }

    #[inline]
    fn footing(&self, along: f64, fringe: &Fringe) -> Footing {
        let is_on_face = |&floor: &FloorId| {
            fringe.place(floor) != Place::Cramped
                && self.floors[floor].treads_in(self.field).any(|t| t.face() == self.face)
        };
        // A hair inside, so that rounding finds a cell that the face is in.
        let inside = self.line.at(along) - self.line.right() * 1e-5;
        match self.floors.in_cell(cell_at(inside)).find(is_on_face) {
            None => Footing::Covered,
            Some(_) if self.has_ground_beyond(along) => Footing::Safe,
            Some(floor) => Footing::Ledge(floor),
        }
    }

    fn end_of_ledge(&self, mut ledge: f64, mut safe: f64) -> f64 {
        for _ in 0..HALVINGS {
            let middle = ledge.midpoint(safe);
            *if self.has_ground_beyond(middle) { &mut safe } else { &mut ledge } = middle;
        }
        safe
    }

    #[inline]
    fn has_ground_beyond(&self, along: f64) -> bool {
        let (point, height) = (self.line.at(along), (self.start_height + self.rise * along) as f32);
        // Ground that is too high is a wall, and is found as one.
        let heights = height - self.grid.climb..height + self.grid.headroom;
        let own_piece = self.field.faces[self.face].traits.piece;
        let has_ground_at = |distance: f64, piece: Option<u32>| {
            let probe = point + self.line.right() * distance;
            self.field.column(cell_at(probe)).iter().any(|fragment| {
                fragment.is(FaceKind::Walkable) && fragment.face() != self.face && {
                    let face = self.field.face(fragment);
                    piece.is_none_or(|piece| piece == face.traits.piece)
                        && heights.contains(&face.height_at(point))
                        && face.covers(probe)
                }
            })
        };
        PROBE_DISTANCES.into_iter().any(|distance| has_ground_at(distance, Some(own_piece)))
            || self.grid.seam_probe.is_some_and(|distance| has_ground_at(distance, None))
    }
}
