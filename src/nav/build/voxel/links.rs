//! The steps that an agent can take from each floor to the next.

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
        let (window, width) = (field.window, field.window.width());
        for (from, floor) in floors.iter().enumerate() {
            let column = window.index_of(floor.cell);
            let mut link = |direction: Direction, column: usize| {
                let back = direction.opposite() as usize;
                for to in column_starts[column]..column_starts[column + 1] {
                    let other = &floors[to as usize];
                    if can_step(field, grid, floor, other)
                        && links.sides[to as usize][back] == MaybeFloor::NONE
                    {
                        links.sides[to as usize][back] = MaybeFloor::some(FloorId(from as u32));
                        links.sides[from][direction as usize] = MaybeFloor::some(FloorId(to));
                        let rise = (floor.top - other.top).abs();
                        if rise > links.highest_rise {
                            links.highest_rise = rise;
                        }
                        break;
                    }
                }
            };
            if floor.cell.x > window.min.x {
                link(Direction::West, column - 1);
            }
            if floor.cell.y > window.min.y {
                link(Direction::South, column - width);
            }
        }
        links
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
    if higher.fence - lower.top > grid.climb || higher.treads.low - lower.top > grid.climb {
        return false;
    }
    let centre = node_of(lower.cell).midpoint(node_of(higher.cell));
    let half_size = ((lower.cell - higher.cell).abs().as_dvec2() + 1.0) / 2.0;
    lower.treads_in(field).any(|from| {
        higher.treads_in(field).any(|to| {
            from.face == to.face
                || steps_onto(&field.faces, from, to, centre, half_size) <= grid.climb
        })
    })
}
