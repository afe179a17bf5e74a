//! Finds the nearest barrier to each node, by spreading from the barriers over the floors.

use std::hint::select_unpredictable;

use glam::{DVec2, IVec2, Vec3};

use super::barriers::{Barrier, Barriers};
use super::floors::FloorId;
use super::fringe::{Fringe, Place};
use super::grid::{CellRect, Direction, node_of};
use super::surface::Surface;
use crate::nav::collections::group_by_key;
use crate::nav::geom::{Bounds, Bvh, Segment};
use crate::nav::{BuildError, Progress};

/// Spreading from one barrier takes the square of the radius. From this radius in cells, it pays to
/// find out first which barriers matter.
const WIDE_RADIUS_CELLS: f64 = 16.0;

#[derive(Clone, Copy)]
pub(super) struct Nearest {
    /// In cells. Infinite when no barrier is near.
    pub distance_squared: f32,
    pub barrier: u32,
    /// The last barrier that was measured from this node.
    visitor: u32,
}

impl Nearest {
    const FAR: Self =
        Self { distance_squared: f32::INFINITY, barrier: u32::MAX, visitor: u32::MAX };

    /// Returns the squared distance.
    #[inline(always)]
    fn measure(&mut self, index: u32, barrier: &Barrier, cell: IVec2) -> f32 {
        let distance_squared = barrier.distance_squared(node_of(cell)) as f32;
        // Which of two barriers is nearer is a toss-up that a branch would often guess wrong.
        let nearer = distance_squared < self.distance_squared;
        self.barrier = select_unpredictable(nearer, index, self.barrier);
        self.distance_squared = if nearer { distance_squared } else { self.distance_squared };
        self.visitor = index;
        distance_squared
    }
}

/// One for each floor. It is exact for those among `nodes` that erosion can keep, and for their
/// neighbours. Any other may have a barrier that is near enough, but not the nearest.
pub(super) fn nearest_barriers(
    surface: Surface,
    barriers: &Barriers,
    nodes: CellRect,
    progress: &Progress,
) -> Result<Vec<Nearest>, BuildError> {
    if surface.grid.radius_cells < WIDE_RADIUS_CELLS {
        return spread_from_each(surface, barriers, |_| true, progress);
    }
    let rough = spread_from_all(surface, barriers);
    let unworn = Unworn::among(nodes, surface, &barriers.fringe, &rough);
    let mut nearest = spread_from_each(surface, barriers, |it| unworn.is_near(it), progress)?;
    for (node, rough) in nearest.iter_mut().zip(rough) {
        if rough.distance_squared < node.distance_squared {
            *node = rough;
        }
    }
    Ok(nearest)
}

fn spread_from_each(
    Surface { floors, grid, .. }: Surface,
    barriers: &Barriers,
    matters: impl Fn(&Barrier) -> bool,
    progress: &Progress,
) -> Result<Vec<Nearest>, BuildError> {
    let mut nearest = vec![Nearest::FAR; floors.len()];
    let clearance_squared = grid.clearance_squared();
    let sources = || barriers.sources.iter().map(|&(barrier, floor)| (barrier as usize, floor));
    let (sources, starts) = group_by_key(barriers.list.len(), sources);
    let mut reached = Vec::new();
    for ((index, barrier), range) in (0..).zip(&barriers.list).zip(starts.windows(2)) {
        progress.check()?;
        if !matters(barrier) {
            continue;
        }
        // Breadth first, and for a set number of links: a ramp's ledge does not follow the ground
        // along beneath it, and every tile that has a node finds the same barriers.
        reached.clear();
        for &source in &sources[range[0] as usize..range[1] as usize] {
            let node = &mut nearest[source.index()];
            if node.visitor != index {
                node.measure(index, barrier, floors[source].cell);
                reached.push((source, floors[source].cell));
            }
        }
        let (mut front, mut hops) = (0..reached.len(), 0);
        while !front.is_empty() && hops < grid.hops {
            for place in front.clone() {
                let (floor, cell) = reached[place];
                for direction in Direction::ALL {
                    let Some(next) = floors.link(floor, direction) else { continue };
                    let node = &mut nearest[next.index()];
                    if node.visitor != index {
                        let cell = cell + direction.offset();
                        if node.measure(index, barrier, cell) < clearance_squared {
                            reached.push((next, cell));
                        }
                    }
                }
            }
            (front, hops) = (front.end..reached.len(), hops + 1);
        }
    }
    Ok(nearest)
}

/// Each node passes on only the first barrier that wears it away, so the work does not grow with the
/// radius. What this wears away, [`spread_from_each`] would too.
fn spread_from_all(Surface { floors, grid, .. }: Surface, barriers: &Barriers) -> Vec<Nearest> {
    let mut nearest = vec![Nearest::FAR; floors.len()];
    let clearance_squared = grid.clearance_squared();
    let mut wears_away = |&(index, floor): &(u32, FloorId)| {
        let (node, barrier) = (&mut nearest[floor.index()], &barriers.list[index as usize]);
        node.distance_squared >= clearance_squared
            && node.measure(index, barrier, floors[floor].cell) < clearance_squared
    };
    let mut front: Vec<_> = barriers.sources.iter().copied().filter(&mut wears_away).collect();
    let mut hops = 0;
    while !front.is_empty() && hops < grid.hops {
        let onward = front.iter().flat_map(|&(index, floor)| {
            floors.links.of(floor).iter().filter_map(move |link| Some((index, link.get()?)))
        });
        (front, hops) = (onward.filter(&mut wears_away).collect(), hops + 1);
    }
    nearest
}

/// The nodes of a tile that a rough spread has left, in rows.
struct Unworn {
    rows: Vec<Segment>,
    index: Bvh,
    /// In cells: a barrier that is further off bears neither on them nor on their neighbours.
    reach: f64,
}

impl Unworn {
    fn among(
        nodes: CellRect,
        Surface { floors, grid, .. }: Surface,
        fringe: &Fringe,
        rough: &[Nearest],
    ) -> Self {
        let mut rows: Vec<Segment> = Vec::new();
        for (id, floor) in floors.iter().filter(|(_, floor)| nodes.contains(floor.cell)) {
            let is_clear = rough[id.index()].distance_squared >= grid.clearance_squared();
            if is_clear && fringe.place(id) == Place::Inner {
                let node = node_of(floor.cell);
                match rows.last_mut() {
                    Some(row) if row.end.y == node.y && node.x - row.end.x <= 1.0 => row.end = node,
                    _ => rows.push(Segment { start: node, end: node }),
                }
            }
        }
        let index = Bvh::new((0..).zip(rows.iter().map(|&row| box_of(row))));
        Self { rows, index, reach: grid.clearance_cells + 3.0 }
    }

    fn is_near(&self, barrier: &Barrier) -> bool {
        let line = barrier.segment();
        let area = box_of(line).grown(Vec3::splat(self.reach as f32));
        self.index.any_meeting(area, |row| self.rows[row as usize].distance_to(line) <= self.reach)
    }
}

fn box_of(Segment { start, end }: Segment) -> Bounds {
    Bounds::enclosing([start, end].map(|point: DVec2| point.as_vec2().extend(0.0)))
}

#[cfg(test)]
mod tests;
