//! The exact lines in plan that an agent keeps its radius from: the feet of walls, the edges of low
//! ceilings, and ledges. They come from the faces and not from the cells, so a door is as wide to
//! the builder as it is in the level, at any angle.

use glam::DVec2;

use super::floors::FloorId;
use super::fringe::Fringe;
use super::grid::CellRect;
use super::surface::Surface;
use super::{ledges, walls};
use crate::nav::geom::Segment;

/// Lines that differ by less than this, in cells or in radians, are the same.
const SAME_LINE: f64 = 1e-3;

/// A stretch of a line in cell space. Distances are measured in the line's own frame, so they do
/// not depend on how much of it a tile sees.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Barrier {
    origin: DVec2,
    /// Of unit length.
    direction: DVec2,
    /// The stretch, as distances from the origin.
    pub(super) from: f64,
    pub(super) to: f64,
}

impl Barrier {
    #[inline]
    pub(super) fn between(start: DVec2, end: DVec2) -> Self {
        let length = start.distance(end);
        let direction = if length > 0.0 { (end - start) / length } else { DVec2::X };
        Self { origin: start, direction, from: 0.0, to: length }
    }

    #[inline]
    pub(super) fn at(&self, distance: f64) -> DVec2 {
        self.origin + self.direction * distance
    }

    /// A unit vector to the right of the line.
    #[inline]
    pub(super) fn right(&self) -> DVec2 {
        -self.direction.perp()
    }

    pub(crate) fn segment(&self) -> Segment {
        Segment { start: self.at(self.from), end: self.at(self.to) }
    }

    /// How far along the line a point is, and how far to its left.
    #[inline]
    pub(super) fn locate(&self, point: DVec2) -> (f64, f64) {
        let offset = point - self.origin;
        (self.direction.dot(offset), self.direction.perp_dot(offset))
    }

    /// How far past either end a distance along the line is; negative before the start.
    #[inline]
    fn overshoot(&self, along: f64) -> f64 {
        let held = if along < self.from { self.from } else { along };
        along - if held > self.to { self.to } else { held }
    }

    #[inline]
    pub(super) fn distance_squared(&self, point: DVec2) -> f64 {
        let (along, aside) = self.locate(point);
        self.overshoot(along).powi(2) + aside * aside
    }

    /// The vector to a point from the nearest one on the barrier.
    #[inline]
    pub(super) fn offset_to(&self, point: DVec2) -> DVec2 {
        let (along, aside) = self.locate(point);
        self.direction.rotate(DVec2::new(self.overshoot(along), aside))
    }

    /// The stretch within `reach` of a point both along the line and across it, if any.
    #[inline]
    pub(super) fn near(&self, point: DVec2, reach: f64) -> Option<Self> {
        let (along, aside) = self.locate(point);
        let from = if along - reach > self.from { along - reach } else { self.from };
        let to = if along + reach < self.to { along + reach } else { self.to };
        (from <= to && aside.abs() <= reach).then_some(Self { from, to, ..*self })
    }

    #[inline]
    pub(super) fn is_parallel_to(&self, other: &Self) -> bool {
        self.direction.perp_dot(other.direction).abs() < SAME_LINE
    }

    /// Whether all of a parallel barrier is on or behind this one, as the back of a wall is.
    #[inline]
    pub(super) fn hides(&self, other: &Self, eye: DVec2) -> bool {
        let (middle, aside) = self.locate(other.at(other.from.midpoint(other.to)));
        let reach = (other.to - other.from) / 2.0 - SAME_LINE;
        let is_behind =
            if self.locate(eye).1 > 0.0 { aside <= SAME_LINE } else { aside >= -SAME_LINE };
        is_behind & (self.from <= middle - reach) & (middle + reach <= self.to)
    }

    /// The stretch inside a box, if any.
    #[inline]
    pub(super) fn within(&self, min: DVec2, max: DVec2) -> Option<Self> {
        let (mut from, mut to) = (self.from, self.to);
        for axis in 0..2 {
            let (low, high) = (min[axis] - self.origin[axis], max[axis] - self.origin[axis]);
            let pace = self.direction[axis];
            if pace != 0.0 {
                let (enter, leave) =
                    if pace > 0.0 { (low / pace, high / pace) } else { (high / pace, low / pace) };
                from = if enter > from { enter } else { from };
                to = if leave < to { leave } else { to };
            } else if low > 0.0 || high < 0.0 {
                return None;
            }
        }
        (from <= to).then_some(Self { from, to, ..*self })
    }

    /// How far a point can go along the unit vector `heading` before it comes within `radius`.
    /// It must start further away than that.
    #[inline]
    pub(super) fn free_run(&self, point: DVec2, heading: DVec2, radius: f64) -> Option<f64> {
        let (along, aside) = self.locate(point);
        let heading = DVec2::new(self.direction.dot(heading), self.direction.perp_dot(heading));
        let run = (aside.abs() - radius) / -(heading.y * aside.signum());
        if run >= 0.0 && (self.from..=self.to).contains(&(along + heading.x * run)) {
            return Some(run);
        }
        let to_end = |end: f64| {
            let offset = DVec2::new(end - along, -aside);
            let depth = radius * radius - offset.perp_dot(heading).powi(2);
            let run = if depth >= 0.0 { offset.dot(heading) - depth.sqrt() } else { -1.0 };
            if run >= 0.0 { run } else { f64::INFINITY }
        };
        Some(to_end(self.from).min(to_end(self.to))).filter(|run| run.is_finite())
    }
}

pub(crate) struct Barriers {
    pub(super) fringe: Fringe,
    pub list: Vec<Barrier>,
    /// Barriers, each with a floor that lies against it. Only ground that is joined to those floors
    /// is worn away, so a wall does not reach through to the storey above.
    pub sources: Vec<(u32, FloorId)>,
}

impl Barriers {
    /// Finds those of the floors in `area`.
    pub(super) fn find(surface: Surface, area: CellRect) -> Self {
        let fringe = Fringe::new(surface.floors, surface.grid, area);
        let mut barriers = Self { list: Vec::new(), sources: Vec::new(), fringe };
        ledges::add_ledges(surface, area, &mut barriers);
        walls::add_walls(surface, &mut barriers);
        barriers
    }

    /// Adds a stretch that was found from `source`. `last` is the barrier that the previous stretch
    /// of the same line went into, which is made longer if the two touch.
    #[inline]
    pub(super) fn add(&mut self, stretch: Barrier, source: FloorId, last: &mut Option<u32>) {
        let known = last.map(|index| (index, &mut self.list[index as usize]));
        let index = match known
            .filter(|(_, known)| stretch.from <= known.to && known.from <= stretch.to)
        {
            Some((index, known)) => {
                (known.from, known.to) = (known.from.min(stretch.from), known.to.max(stretch.to));
                index
            }
            None => {
                self.list.push(stretch);
                *last.insert(self.list.len() as u32 - 1)
            }
        };
        self.sources.push((index, source));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distance_and_free_run_agree_with_marching_toward_a_segment() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut point = || DVec2::new(random.i8(-3..4).into(), random.i8(-3..4).into());
        for _ in 0..500 {
            let (line, origin) = (Segment { start: point(), end: point() }, point());
            let barrier = Barrier::between(line.start, line.end);
            assert!(
                (barrier.distance_squared(origin) - line.distance_squared(origin)).abs() < 1e-9
            );
            assert!((origin - barrier.offset_to(origin)).abs_diff_eq(line.nearest(origin), 1e-9));

            let is_near = |point| line.distance_squared(point) <= 0.75 * 0.75;
            if !is_near(origin) {
                let mut steps = (0..1000).map(|i| f64::from(i) / 100.0);
                let marched = steps.find(|&run| is_near(origin + DVec2::X * run)).unwrap_or(99.0);
                let run = barrier.free_run(origin, DVec2::X, 0.75).unwrap_or(99.0);
                assert!(
                    (run - marched).abs() < 0.011,
                    "{line:?} from {origin}: {run}, not {marched}"
                );
            }
        }
    }
}
