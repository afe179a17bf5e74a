//! The steps that an agent can take from each floor to the next.

use std::ops::Range;

use super::floors::{Floor, FloorId, MaybeFloor};
use super::grid::{Direction, Grid, node_of};
use super::heightfield::Heightfield;
use super::treads::steps_onto;

/// A link always has its twin in the other direction.
pub(super) struct Links {
    /// By floor, then by direction.
    sides: Vec<[MaybeFloor; 4]>,
    /// The greatest difference in height across any link, in metres.
    pub highest_rise: f32,
}

impl Links {
    /// `column_starts` tells where each of the heightfield's columns starts in `floors`.
    pub(super) fn new(
        field: &Heightfield,
        grid: &Grid,
        floors: &[Floor],
        column_starts: &[u32],
    ) -> Self {
        let mut links =
            Self { sides: vec![[MaybeFloor::NONE; 4]; floors.len()], highest_rise: 0.0 };
        if floors.is_empty() {
            return links;
        }
        let width = field.window.width();
        let mut south_starts = None;
        for row in 0..(column_starts.len() - 1) / width {
            let starts = &column_starts[row * width..=(row + 1) * width];
            for pair in starts.windows(3) {
                links.join(
                    field,
                    grid,
                    floors,
                    pair[1]..pair[2],
                    Direction::West,
                    pair[0]..pair[1],
                );
            }
            if let Some(south_starts) = south_starts.replace(starts) {
                for (here, south) in starts.windows(2).zip(south_starts.windows(2)) {
                    links.join(
                        field,
                        grid,
                        floors,
                        here[0]..here[1],
                        Direction::South,
                        south[0]..south[1],
                    );
                }
            }
        }
        links
    }

    /// Links the floors of one column to those of the next.
    #[inline(always)]
    fn join(
        &mut self,
        field: &Heightfield,
        grid: &Grid,
        floors: &[Floor],
        here: Range<u32>,
        direction: Direction,
        there: Range<u32>,
    ) {
        let (sides, back) = (&mut self.sides[..floors.len()], direction.opposite() as usize);
        // Both columns go from the top down and links cannot cross, so each search goes on from the last.
        let mut next = there.start;
        for from in here {
            let floor = &floors[from as usize];
            let mut to = next;
            while to < there.end && !can_step(field, grid, floor, &floors[to as usize]) {
                to += 1;
            }
            if to < there.end {
                sides[to as usize][back] = MaybeFloor::some(FloorId(from));
                sides[from as usize][direction as usize] = MaybeFloor::some(FloorId(to));
                let rise = (floor.top - floors[to as usize].top).abs();
                self.highest_rise = if rise > self.highest_rise { rise } else { self.highest_rise };
                next = to + 1;
            }
        }
    }

    #[inline]
    pub(super) fn of(&self, floor: FloorId) -> &[MaybeFloor; 4] {
        &self.sides[floor.index()]
    }

    #[inline]
    pub(super) fn has_open_side(&self, floor: FloorId) -> bool {
        self.of(floor).iter().fold(false, |open, &link| open | (link == MaybeFloor::NONE))
    }
}

#[inline(always)]
fn can_step(field: &Heightfield, grid: &Grid, a: &Floor, b: &Floor) -> bool {
    let (lower, higher) = if a.top < b.top { (a, b) } else { (b, a) };
    if lower.ceiling - higher.top < grid.headroom {
        return false;
    }
    let lowest = if a.treads.low < b.treads.low { a.treads.low } else { b.treads.low };
    higher.top - lowest <= grid.climb || can_step_by_treads(field, grid, lower, higher)
}

fn can_step_by_treads(field: &Heightfield, grid: &Grid, lower: &Floor, higher: &Floor) -> bool {
    let is_too_high = |height: f32| height - lower.top > grid.climb;
    if is_too_high(higher.treads.low) || higher.fences_in(field).any(is_too_high) {
        return false;
    }
    let centre = node_of(lower.cell).midpoint(node_of(higher.cell));
    let half_size = ((lower.cell - higher.cell).abs().as_dvec2() + 1.0) / 2.0;
    lower.treads_in(field).any(|from| {
        higher.treads_in(field).any(|to| {
            from.face() == to.face()
                || steps_onto(&field.faces, from, to, centre, half_size) <= grid.climb
        })
    })
}
