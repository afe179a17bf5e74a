//! The builder's own barriers, found a square at a time where a question leads.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::ground::Ground;
use super::place::Region;
use super::throats::{SPARE_WIDTH, Throats};
use crate::nav::Builder;
use crate::nav::build::report::Stopwatch;
use crate::nav::build::surface::{Barrier, Pieces, Soup, Surface};
use crate::nav::geom::{Bvh, Rect, Segment, box_around};

/// A square is this many times as wide as the margin round it, or as a cell.
const SIDE_IN_MARGINS: f64 = 10.0;

#[derive(Default)]
pub(super) struct Lines(Mutex<FxHashMap<IVec2, Arc<OnceLock<Square>>>>);

pub(super) struct Square {
    pub area: Rect,
    /// Those outside the area may be wrong, as the level is cut off beyond the margin.
    pub barriers: Vec<Barrier>,
    pub index: Bvh,
    pub throats: OnceLock<Throats>,
}

impl Ground<'_> {
    /// Visits the squares over and under a region. A ready-made mesh has none.
    pub(super) fn for_each_square(&self, region: Region, mut visit: impl FnMut(&Square)) {
        if self.settings.builder == Builder::AsIs {
            return;
        }
        let rules = &self.build_rules;
        let margin = rules.margin(0.0) + rules.radius + SPARE_WIDTH;
        let side = SIDE_IN_MARGINS * margin.max(rules.cell);
        let [min, max] = [region.min, region.max].map(|at| (at.xy() / side).round().as_ivec2());
        for place in (min.y..=max.y).flat_map(|y| (min.x..=max.x).map(move |x| IVec2::new(x, y))) {
            let mut squares = self.lines.0.lock().unwrap_or_else(PoisonError::into_inner);
            let square = squares.entry(place).or_default().clone();
            drop(squares);
            let area = Rect::enclosing([place.as_dvec2() * side]).grown(side / 2.0);
            visit(square.get_or_init(|| self.square(area, area.grown(margin))));
        }
    }

    fn square(&self, area: Rect, window: Rect) -> Square {
        let (mut triangles, corners) = (Vec::new(), [window.min, window.max]);
        let region = Region::of(corners.map(|at| at.extend(0.0))).grown(0.0, f64::INFINITY);
        self.for_each_in(region, |triangle| triangles.push(triangle));
        triangles.sort_unstable();
        let soup = Soup::new(self.level, &triangles, window, self.build_rules);
        let barriers = Surface::find(&soup, Pieces::default(), &mut Stopwatch::default()).barriers;
        let boxes = barriers.iter().map(|barrier| box_around(&barrier.ends, 0.0, 0.0, 0.0));
        Square { area, index: Bvh::new((0..).zip(boxes)), barriers, throats: OnceLock::new() }
    }

    /// Visits the parts of barriers that are in a region, and maybe others.
    fn for_each_barrier(&self, region: Region, mut visit: impl FnMut(Barrier)) {
        self.for_each_square(region, |square| {
            let bounds = box_around(&[region.min, region.max], 0.0, 0.0, 0.0);
            square.index.for_each_meeting(bounds, |index| {
                let barrier = square.barriers[index as usize];
                if let Some(ends) = square.area.clip_line(barrier.ends) {
                    visit(Barrier { ends, ..barrier });
                }
            });
        });
    }

    /// The nearest barrier of the ground at a point, and the nearest point of it.
    pub(super) fn nearest_barrier(&self, at: DVec3, reach: f64) -> Option<(Barrier, DVec3)> {
        let (mut nearest, mut least) = (None, f64::INFINITY);
        self.for_each_barrier(Region::around(at, reach, self.rise_within(reach)), |barrier| {
            let point = nearest_point(&barrier, at.xy());
            let (run, rise) = (point.xy().distance(at.xy()), (point.z - at.z).abs());
            // Of barriers that lie over each other, the one at the point's own height counts.
            let rank = run + rise / 100.0;
            if run <= reach
                && rank < least
                && rise <= self.rise_within(run)
                && faces(&barrier, at.xy())
            {
                (nearest, least) = (Some((barrier, point)), rank);
            }
        });
        nearest
    }

    /// The first barrier by which a short line on the ground leaves it, and where.
    pub(super) fn barrier_crossed(&self, [from, to]: [DVec3; 2]) -> Option<(Barrier, DVec3)> {
        let (mut first, mut least) = (None, f64::INFINITY);
        let rise = self.rise_within(from.xy().distance(to.xy()));
        self.for_each_barrier(Region::of([from, to.with_z(from.z)]).grown(0.0, rise), |barrier| {
            let line = barrier.segment();
            let [before, after] = [from, to].map(|at| line.depth(at.xy()));
            let share = before / (before - after);
            let point = nearest_point(&barrier, from.xy().lerp(to.xy(), share));
            let rank = share + (point.z - from.z).abs() / 100.0;
            let way = Segment { start: from.xy(), end: to.xy() };
            if before >= 0.0 && after < 0.0 && rank < least && way.meets(line) {
                (first, least) = (Some((barrier, point)), rank);
            }
        });
        first
    }

    /// How far one storey's ground is taken to rise or fall within a distance in plan.
    pub(super) fn rise_within(&self, run: f64) -> f64 {
        let rules = &self.build_rules;
        (rules.climb + run * rules.gradient).min(rules.climb.max(rules.height / 2.0))
    }
}

pub(super) fn nearest_point(barrier: &Barrier, point: DVec2) -> DVec3 {
    barrier.ends[0].lerp(barrier.ends[1], barrier.segment().nearest_share(point))
}

/// Whether a point is on the side of a barrier that has its ground, give or take rounding.
pub(super) fn faces(barrier: &Barrier, point: DVec2) -> bool {
    barrier.segment().depth(point) > -0.002
}
