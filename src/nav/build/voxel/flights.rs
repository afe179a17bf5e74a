//! Finds the cells that lie within one tread of a staircase, so that the mesh can take the flight
//! as one ramp and not follow each step.

use super::floors::{FloorId, Floors};
use super::grid::{Direction, Grid, HEIGHT_SLACK};

/// A level stretch longer than this, in metres, is a landing.
const LONGEST_TREAD: f64 = 1.0;

/// The floors between a step down and a step up, each with the lesser of the two heights.
pub(super) fn find_flights(
    floors: &Floors,
    stepped: &[FloorId],
    grid: &Grid,
) -> Vec<(FloorId, f32)> {
    let most_cells = ((LONGEST_TREAD / grid.cell_size) as usize).min(grid.reach as usize - 1);
    let mut flights = Vec::new();
    for &foot in stepped {
        let below = floors[foot].treads;
        for direction in Direction::ALL {
            let onward = || {
                std::iter::successors(floors.link(foot, direction), |&f| floors.link(f, direction))
            };
            let next_step = onward()
                .take(most_cells + 1)
                .enumerate()
                .find(|&(_, f)| floors[f].treads.step > 0.0);
            if let Some((between, head)) = next_step
                && let above = floors[head].treads
                && above.high > below.high + HEIGHT_SLACK
                && above.low > below.low + HEIGHT_SLACK
            {
                flights.extend(
                    onward().take(between).map(|floor| (floor, below.step.min(above.step))),
                );
            }
        }
    }
    flights
}
