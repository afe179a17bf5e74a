//! The level cut by an upright plane. A point of the cut is (distance along, height).

use glam::{DVec2, DVec3, Vec3Swizzles};
use smallvec::SmallVec;

use super::ground::Ground;
use super::place::Region;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{ring_edges, turn};

/// Ends of cuts that are closer than this are one junction, in metres.
pub(super) const HAIR: f64 = 0.002;
/// The box round a section that is shorter than this holds few faces that it misses, in metres.
const SHORT: f64 = 3.0;

/// Where one face crosses the plane.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    /// The end that is less far along.
    pub from: DVec2,
    pub to: DVec2,
    slope: f64,
    pub triangle: u32,
    pub looks_up: bool,
}

impl Cut {
    #[inline]
    pub(super) fn covers(&self, along: f64) -> bool {
        self.from.x <= along && along < self.to.x
    }

    /// That of the nearer end, beyond its ends.
    #[inline]
    pub(super) fn height_at(&self, along: f64) -> f64 {
        match along {
            _ if along <= self.from.x => self.from.y,
            _ if along >= self.to.x => self.to.y,
            _ => self.from.y + self.slope * (along - self.from.x),
        }
    }

    /// Its least and greatest height between two distances, if it is there at all.
    pub(super) fn heights_between(&self, near: f64, far: f64) -> Option<(f64, f64)> {
        let a = if self.from.x >= near { self.from.y } else { self.height_at(near) };
        let b = if self.to.x <= far { self.to.y } else { self.height_at(far) };
        (self.from.x <= far && self.to.x >= near).then_some((a.min(b), a.max(b)))
    }
}

pub(super) struct Section {
    origin: DVec2,
    pub direction: DVec2,
    pub length: f64,
    /// Whole, so they may run past the section's ends.
    pub cuts: SmallVec<[Cut; 16]>,
}

impl Section {
    pub(super) fn new(ground: &Ground, origin: DVec2, end: DVec2) -> Self {
        let (direction, length) = ((end - origin).normalize_or(DVec2::X), origin.distance(end));
        let region = Region::of([origin, end].map(|p| p.extend(0.0))).grown(0.0, f64::INFINITY);
        let is_on_line = |bounds: Region| {
            let (centre, size) = (bounds.min.midpoint(bounds.max), bounds.max - bounds.min);
            2.0 * direction.perp_dot(centre.xy() - origin).abs()
                <= direction.perp().abs().dot(size.xy())
        };
        let mut cuts = SmallVec::new();
        let add = |triangle| {
            let corners @ [a, b, c] = ground.corners(triangle);
            let seen = corners.map(|corner| {
                let offset = corner.xy() - origin;
                (direction.perp_dot(offset), DVec2::new(direction.dot(offset), corner.z))
            });
            // Always from the left end, so that the two faces on an edge get the same bits.
            let mut ends = (ring_edges(&seen).filter(|(p, q)| (p.0 > 0.0) != (q.0 > 0.0)))
                .map(|(p, q)| if p.0 > 0.0 { (p, q) } else { (q, p) })
                .map(|(p, q)| p.1 + (q.1 - p.1) * (p.0 / (p.0 - q.0)));
            if let (Some(p), Some(q)) = (ends.next(), ends.next()) {
                let (from, to) = if p.x <= q.x { (p, q) } else { (q, p) };
                if from.x <= length && to.x >= 0.0 {
                    let looks_up = turn(a.xy(), b.xy(), c.xy()) > 0.0;
                    let slope = (to.y - from.y) / (to.x - from.x);
                    cuts.push(Cut { from, to, slope, triangle, looks_up });
                }
            }
        };
        if length < SHORT {
            ground.for_each_in(region, add);
        } else {
            let accept = |bounds: Region| bounds.meets(region) && is_on_line(bounds);
            ground.level.for_each_triangle_where(|bounds| accept(Region::of_bounds(bounds)), add);
        }
        Self { origin, direction, length, cuts }
    }

    pub(super) fn point(&self, along: f64, height: f64) -> DVec3 {
        (self.origin + self.direction * along).extend(height)
    }

    /// The stretches in which no cut starts, ends or crosses another, in order. The first and the
    /// last are the section's ends, and have no length.
    pub(super) fn stretches(&self) -> SmallVec<[(f64, f64); 8]> {
        let mut marks = SmallVec::<[f64; 32]>::from_slice(&[0.0, self.length]);
        for (place, a) in self.cuts.iter().enumerate() {
            marks.extend([a.from.x, a.to.x]);
            for b in &self.cuts[..place] {
                let (near, far) = (a.from.x.max(b.from.x), a.to.x.min(b.to.x));
                if far - near > HAIR {
                    let [before, after] = [near, far].map(|x| a.height_at(x) - b.height_at(x));
                    if before * after < 0.0 {
                        marks.push(near + (far - near) * before / (before - after));
                    }
                }
            }
        }
        marks.retain(|mark| (0.0..=self.length).contains(mark));
        marks.sort_unstable_by(f64::total_cmp);
        let inner = marks.windows(2).map(|ends| (ends[0], ends[1])).filter(|(a, b)| b - a >= HAIR);
        [(0.0, 0.0)].into_iter().chain(inner).chain([(self.length, self.length)]).collect()
    }

    /// The first cut that a line through some points meets.
    pub(super) fn blocker_of(&self, line: &[DVec2]) -> Option<&Cut> {
        line.windows(2).find_map(|ends| {
            let leg = Segment { start: ends[0], end: ends[1] };
            let met =
                self.cuts.iter().filter(|cut| leg.meets(Segment { start: cut.from, end: cut.to }));
            met.min_by(|a, b| a.from.x.total_cmp(&b.from.x))
        })
    }
}
