//! Finds each agent's neighbours in a grid that wraps round, so that its size follows the number of
//! agents and not the space between them.

use std::collections::BinaryHeap;
use std::sync::OnceLock;

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};

use super::Crowd;
use super::body::{Body, Stance};
use super::collision::TOP_SPEED_SHARE;
use crate::nav::collections::group_by_key;
use crate::nav::geom::{Bounds, Bvh};

/// An agent's list is made again after this many ticks. Agents take turns.
pub(super) const TICKS_KEPT: u64 = 4;
/// An agent heeds this many, and any others that it could touch before its list is made again.
const NEAREST: usize = 7;
/// It heeds no more than this, or a heap would take memory and time by the square of its size.
const MOST: usize = 128;
/// With more cells and agents than this to look at, a tree finds the nearest sooner than the grid.
const MOST_LOOKS: usize = 2048;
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
    /// Over the agents that are present. Few crowds ever need it.
    tree: OnceLock<Bvh>,
}

/// Whom one agent heeds. Gaps are between rims, in metres.
struct Outlook<'a> {
    body: &'a Body,
    /// The widest gap that can close before its list is made again.
    touching: f32,
    /// The widest that it heeds.
    range: f32,
}

impl Outlook<'_> {
    /// If it heeds the other, the bits of the gap over those of the place, which sort as the gap does.
    #[inline]
    fn rank(&self, other: &Body, place: u32, distance_squared: f32) -> Option<u64> {
        let gap = (distance_squared.sqrt() - self.body.reach(other)).max(0.0);
        // One that is about to come level, up a stair or off a link, counts too.
        let rise = (other.elevation - self.body.elevation).abs() - self.touching;
        (gap <= self.range && rise < self.body.height.max(other.height))
            .then(|| u64::from(gap.to_bits()) << 32 | u64::from(place))
    }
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
            tree: OnceLock::new(),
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
        let outlook = Outlook { body, touching, range: range_of(body).max(touching) };
        gaps.clear();
        if !self.scan(bodies, place, &outlook, gaps) {
            *gaps = self.search_tree(bodies, place, &outlook);
        }
        let within_touch = gaps.iter().filter(|&&gap| (gap >> 32) as u32 <= touching.to_bits());
        let within_touch = within_touch.count().min(MOST);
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

    /// Adds the rank of each that is heeded. Returns `false` on finding too many to look at.
    #[inline]
    fn scan(&self, bodies: &[Body], place: usize, outlook: &Outlook, gaps: &mut Vec<u64>) -> bool {
        let position = outlook.body.position;
        let furthest = outlook.range + outlook.body.radius + self.largest_radius;
        let (first, last) = (self.cell_of(position - furthest), self.cell_of(position + furthest));
        let last = last.min(first.saturating_add(IVec2::splat(self.cells_across - 1)));
        let mut looks = 0;
        for (x, z) in (first.y..=last.y).flat_map(|z| (first.x..=last.x).map(move |x| (x, z))) {
            let key = self.key(IVec2::new(x, z));
            let entries = &self.entries[self.starts[key] as usize..self.starts[key + 1] as usize];
            looks += 1 + entries.len();
            if looks > MOST_LOOKS {
                return false;
            }
            for entry in entries {
                let squared = entry.position.distance_squared(position);
                if squared <= furthest * furthest
                    && entry.place as usize != place
                    && let Some(rank) =
                        outlook.rank(&bodies[entry.place as usize], entry.place, squared)
                {
                    gaps.push(rank);
                }
            }
        }
        true
    }

    /// The ranks of the [`MOST`] whose rims are nearest to the agent's centre.
    #[cold]
    fn search_tree(&self, bodies: &[Body], place: usize, outlook: &Outlook) -> Vec<u64> {
        let tree = self.tree.get_or_init(|| {
            let boxed = |entry: &Entry| (entry.place, box_of(&bodies[entry.place as usize]));
            Bvh::new(self.entries.iter().map(boxed))
        });
        let Outlook { body, touching, range } = *outlook;

        let to_box = |bounds: Bounds| match bounds.offset_to(body.feet()) {
            offset if offset.y <= body.height + touching => offset.xz().length(),
            _ => f32::INFINITY,
        };
        let mut nearest = BinaryHeap::with_capacity(MOST + 1);
        tree.minimise((range + body.radius).next_up(), to_box, |number, best| {
            let other = &bodies[number as usize];
            let squared = other.position.distance_squared(body.position);
            let rank = outlook.rank(other, number, squared).filter(|_| number as usize != place);
            let to_rim = (squared.sqrt() - other.radius).max(0.0);
            nearest.extend(rank.map(|rank| (to_rim.to_bits(), rank)));
            if nearest.len() > MOST {
                nearest.pop();
            }
            let furthest = nearest.peek().filter(|_| nearest.len() == MOST);
            furthest.map_or(best, |&(to_rim, _)| f32::from_bits(to_rim))
        });
        nearest.into_iter().map(|(_, rank)| rank).collect()
    }
}

/// Round an agent's disc, and its height above and below.
fn box_of(body: &Body) -> Bounds {
    Bounds::around(body.feet(), Vec3::new(body.radius, body.height, body.radius))
}
