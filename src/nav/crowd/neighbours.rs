//! Finds each agent's neighbours in a grid that wraps round, so that its size follows the number of
//! agents and not the space between them.

use glam::{IVec2, Vec2};

use super::Crowd;
use super::body::{Body, Stance};
use super::collision::TOP_SPEED_SHARE;
use crate::nav::collections::group_by_key;

/// An agent's list is made again after this many ticks. Agents take turns.
pub(super) const TICKS_KEPT: u64 = 4;
/// An agent heeds this many, and any others that it could touch before its list is made again.
const NEAREST: usize = 7;
/// It heeds those that it could reach in this time, in seconds.
const LOOK_AHEAD: f32 = 0.8;
/// It also heeds those within this many of its radii, however slow it is.
const LEAST_RANGE_IN_RADII: f32 = 5.0;

#[derive(Clone, Copy, Default)]
struct Entry {
    position: Vec2,
    place: u32,
}

pub(super) struct NeighbourGrid {
    entries: Vec<Entry>,
    starts: Vec<u32>,
    /// A power of two.
    cells_across: i32,
    cells_per_metre: f32,
    largest_radius: f32,
    top_speed: f32,
}

/// The gap between an agent's rim and another's, within which it heeds the other.
fn range_of(body: &Body) -> f32 {
    (body.speed * LOOK_AHEAD).max(body.radius * LEAST_RANGE_IN_RADII)
}

impl NeighbourGrid {
    pub(super) fn new(bodies: &[Body]) -> Self {
        let (mut largest_radius, mut top_speed, mut ranges) = (0.0_f32, 0.0_f32, 0.0);
        for body in bodies {
            (largest_radius, top_speed) =
                (largest_radius.max(body.radius), top_speed.max(body.speed));
            ranges += range_of(body);
        }
        let mut grid = Self {
            entries: Vec::new(),
            starts: Vec::new(),
            cells_across: bodies.len().isqrt().next_power_of_two() as i32,
            cells_per_metre: bodies.len() as f32 / ranges,
            largest_radius,
            top_speed,
        };
        let present = || (0..).zip(bodies).filter(|(_, body)| body.stance != Stance::Absent);
        (grid.entries, grid.starts) = group_by_key(grid.cells_across.pow(2) as usize, || {
            present().map(|(place, &Body { position, .. })| {
                (grid.key(grid.cell_of(position)), Entry { position, place })
            })
        });
        grid
    }

    /// The cast rounds toward zero, which makes the cells on the axes wider and does no harm.
    #[inline]
    fn cell_of(&self, position: Vec2) -> IVec2 {
        (position * self.cells_per_metre).as_ivec2()
    }

    #[inline]
    fn key(&self, cell: IVec2) -> usize {
        let wrapped = cell & (self.cells_across - 1);
        (wrapped.y * self.cells_across + wrapped.x) as usize
    }

    /// Fills `neighbours`, nearest first, and tells how many are within touch. `gaps` is memory to
    /// work in.
    pub(super) fn find(
        &self,
        bodies: &[Body],
        place: usize,
        gaps: &mut Vec<u64>,
        neighbours: &mut Vec<u32>,
    ) -> usize {
        let body = &bodies[place];
        let closing = (body.speed + self.top_speed) * TOP_SPEED_SHARE * Crowd::TICK;
        let touching = closing * (TICKS_KEPT + 1) as f32;
        let range = range_of(body).max(touching);
        let furthest = range + body.radius + self.largest_radius;
        let first = self.cell_of(body.position - furthest);
        let last = self.cell_of(body.position + furthest);
        let last = last.min(first.saturating_add(IVec2::splat(self.cells_across - 1)));
        gaps.clear();
        for (x, z) in (first.y..=last.y).flat_map(|z| (first.x..=last.x).map(move |x| (x, z))) {
            let key = self.key(IVec2::new(x, z));
            for entry in &self.entries[self.starts[key] as usize..self.starts[key + 1] as usize] {
                let squared = entry.position.distance_squared(body.position);
                if squared > furthest * furthest || entry.place as usize == place {
                    continue;
                }
                let other = &bodies[entry.place as usize];
                let gap = (squared.sqrt() - body.reach(other)).max(0.0);
                // One that is about to come level, up a stair or off a link, counts too.
                let rise = (other.elevation - body.elevation).abs() - touching;
                if gap <= range && rise < body.height.max(other.height) {
                    gaps.push(u64::from(gap.to_bits()) << 32 | u64::from(entry.place));
                }
            }
        }
        let within_touch = gaps.iter().filter(|&&gap| (gap >> 32) as u32 <= touching.to_bits());
        let within_touch = within_touch.count();
        let count = within_touch.max(NEAREST);
        if count < gaps.len() {
            gaps.select_nth_unstable(count);
            gaps.truncate(count);
        }
        gaps.sort_unstable();
        neighbours.clear();
        neighbours.extend(gaps.iter().map(|&gap| gap as u32));
        within_touch
    }
}
