//! Where a wall stands on a seam.

use glam::{DVec3, Vec3};

use super::facing::{Border, Stretch, rounding_at};
use crate::nav::geom::plan::{lift, plan};
use crate::nav::geom::{Bounds, Bvh, Ray, clip_to_box};
use crate::nav::level::survey::{FaceKind, FaceTraits};
use crate::nav::{Agent, Level};

/// The upright faces and the solids of all pieces.
pub(super) struct Walls<'a> {
    level: &'a Level,
    faces: &'a [FaceTraits],
    index: Bvh,
    agent: Agent,
}

impl<'a> Walls<'a> {
    pub(super) fn new(level: &'a Level, faces: &'a [FaceTraits], agent: Agent) -> Self {
        let counts = |&face: &usize| faces[face].kind == FaceKind::Wall || faces[face].is_closed();
        let boxes = (0..faces.len())
            .filter(counts)
            .map(|f| (f as u32, Bounds::enclosing(level.corners(f))));
        Self { level, faces, index: Bvh::new(boxes), agent }
    }

    /// Cuts a stretch into parts, each with whether it is open.
    pub(super) fn split(&self, stretch: Stretch, borders: &[Border]) -> Vec<(Stretch, bool)> {
        let (border, ends) = (&borders[stretch.borders[0]], stretch.on(0, borders));
        let hair = 10.0 * rounding_at(ends[0]);
        let widest = stretch.ends.iter().fold(0.0, |gap: f64, mark| gap.max(mark.gap));
        let highest = stretch.ends.iter().fold(0.0, |rise: f64, mark| rise.max(mark.rise));
        let knee = highest + f64::from(self.agent.max_climb.min(self.agent.height / 2.0)) + hair;
        let head = f64::from(self.agent.height) - hair;

        // Each wall is cut down to what is over the gap, between the knee and the head.
        let slope = f64::from(border.end.y - border.start.y) / border.length();
        let local = |corner: Vec3| {
            let (along, outside) = border.locate(plan(corner));
            DVec3::new(along, outside, f64::from(corner.y - border.start.y) - slope * along)
        };
        let [first, last] = stretch.ends.map(|mark| mark.along[0]);
        let (min, max) = (DVec3::new(first, -hair, knee), DVec3::new(last, widest + hair, head));
        let area =
            Bounds::enclosing(ends).grown(Vec3::new(max.y as f32, self.agent.height, max.y as f32));
        let mut shut = Vec::new();
        self.index.for_each_meeting(area, |face| {
            if self.faces[face as usize].kind == FaceKind::Wall {
                let part = clip_to_box(&self.level.corners(face as usize).map(local), min, max);
                let reach =
                    |pick: fn(f64, f64) -> f64| part.iter().map(|point| point.x).reduce(pick);
                shut.extend(reach(f64::min).zip(reach(f64::max)));
            }
        });

        let mut cuts: Vec<_> = shut.iter().flat_map(|&(from, to)| [from, to]).collect();
        cuts.retain(|cut| first + hair < *cut && *cut < last - hair);
        cuts.extend([first, last]);
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|next, kept| *next - *kept < hair && *next != last);
        let mut parts: Vec<(Stretch, bool)> = Vec::new();
        for pair in cuts.windows(2) {
            let Some(part) = stretch.limited(|mark| mark.along[0], pair[0], pair[1]) else {
                continue;
            };
            let middle = pair[0].midpoint(pair[1]);
            let is_open = !shut.iter().any(|&(from, to)| from < middle && middle < to)
                && !self.is_in_solid(border.at(middle) + Vec3::Y * knee as f32);
            match parts.last_mut() {
                Some((before, was_open)) if *was_open == is_open => before.ends[1] = part.ends[1],
                _ => parts.push((part, is_open)),
            }
        }
        parts
    }

    /// Whether either side of a stretch is inside a solid, as the top of a beam under a deck is.
    pub(super) fn buries(&self, stretch: &Stretch, borders: &[Border]) -> bool {
        [0, 1].into_iter().any(|side| {
            let border = &borders[stretch.borders[side]];
            let inward = lift(border.direction().perp() * 0.02, 0.02);
            self.is_in_solid(border.at(stretch.mark(0.5).along[side]) + inward)
        })
    }

    /// A thick wall has no face near the seam that it stands on. From inside, its top is seen from behind.
    fn is_in_solid(&self, point: Vec3) -> bool {
        let (ray, mut is_inside) = (Ray { origin: point, direction: Vec3::Y }, false);
        self.index.minimise(
            f32::INFINITY,
            |bounds| ray.enter_bounds(bounds),
            |face, best| {
                let face = face as usize;
                let hit = ray.hit_triangle(self.level.corners(face));
                match hit.filter(|&distance| distance < best && self.faces[face].is_closed()) {
                    Some(distance) => {
                        is_inside = self.level.area_vector(face).y > 0.0;
                        distance
                    }
                    None => best,
                }
            },
        );
        is_inside
    }
}
