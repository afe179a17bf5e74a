//! Triangles seen from above, and finding those near a place.

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};

use crate::nav::collections::group_by_key;
use crate::nav::geom::plan::{lift, plan, turn};
use crate::nav::geom::{Bounds, Bvh};

/// Faces are indexed in runs of this many, which takes a fraction of the time of a full tree.
const RUN: usize = 16;
const DIGITS: usize = 1 << 11;

#[derive(Clone, Copy, Debug)]
pub(super) struct Face {
    /// Counter-clockwise in plan.
    pub corners: [Vec3; 3],
    /// The rise for each metre along the axes of the plan.
    pub gradient: Vec2,
    pub walkable: bool,
}

impl Face {
    #[inline]
    pub(super) fn new(corners: [Vec3; 3], normal: DVec3, walkable: bool) -> Self {
        let gradient = (DVec2::new(-normal.x, normal.z) / normal.y).as_vec2();
        Self { corners, gradient, walkable }
    }

    #[inline]
    pub(super) fn in_plan(&self) -> [DVec2; 3] {
        let [a, b, c] = self.corners;
        [plan(a), plan(b), plan(c)]
    }

    /// Its corners in plan, with the height third.
    pub(super) fn ring(&self) -> Vec<DVec3> {
        self.corners.iter().map(|&corner| plan(corner).extend(corner.y.into())).collect()
    }

    pub(super) fn area(&self) -> f64 {
        let [a, b, c] = self.in_plan();
        turn(a, b, c) / 2.0
    }

    #[inline]
    pub(super) fn bounds(&self) -> Bounds {
        let [a, b, c] = self.corners;
        Bounds { min: a.min(b).min(c), max: a.max(b).max(c) }
    }

    /// On its plane.
    #[inline]
    pub(super) fn height_at(&self, point: DVec2) -> f64 {
        f64::from(self.corners[0].y) + self.gradient.as_dvec2().dot(point - plan(self.corners[0]))
    }

    /// Roughly how far outside it a point is; 0 if it is inside or on an edge.
    pub(super) fn distance_to(&self, point: DVec2) -> f64 {
        let [a, b, c] = self.in_plan();
        let beyond_box = (a.min(b).min(c) - point).max(point - a.max(b).max(c)).max_element();
        let beyond = |from: DVec2, to: DVec2| -turn(from, to, point) / from.distance(to);
        beyond(a, b).max(beyond(b, c)).max(beyond(c, a)).max(beyond_box).max(0.0)
    }
}

/// The triangles of a convex ring like [`Face::ring`], but for those that rounding flattens.
pub(super) fn fan(ring: &[DVec3]) -> impl Iterator<Item = [Vec3; 3]> {
    let corner = |place: usize| lift(ring[place].xy(), ring[place].z as f32);
    let triangles = (2..ring.len()).map(move |last| [corner(0), corner(last - 1), corner(last)]);
    triangles.filter(|&[a, b, c]| turn(plan(a), plan(b), plan(c)) > 0.0)
}

/// Everything over and under the box round some points in plan, grown by a margin.
pub(super) fn column(points: impl IntoIterator<Item = DVec2>, margin: f64) -> Bounds {
    let flat = Bounds::enclosing(points.into_iter().map(|point| lift(point, 0.0)));
    flat.grown(Vec3::splat(margin as f32).with_y(f32::MAX))
}

/// A tree over boxes laid flat, to be asked with a [`column()`].
pub(super) fn plan_index(boxes: impl Iterator<Item = Bounds>) -> Bvh {
    let flat = |Bounds { min, max }| Bounds { min: min.with_y(0.0), max: max.with_y(0.0) };
    Bvh::new((0..).zip(boxes.map(flat)))
}

pub(super) struct FaceIndex {
    /// Along a Z-order curve.
    faces: Vec<Face>,
    runs: Bvh,
}

impl FaceIndex {
    pub(super) fn new(faces: &[Face]) -> Self {
        let all = Bounds::enclosing(faces.iter().map(|face| face.corners[0]));
        let scale = f32::from(u16::MAX) / all.size().xz().max_element();
        let key = |(place, face): (u64, &Face)| {
            let spot = (face.corners[0] - all.min).xz() * scale;
            (spread(spot.x as u16) << 33) | (spread(spot.y as u16) << 32) | place
        };
        let mut keys: Vec<_> = (0..).zip(faces).map(key).collect();
        // A radix sort by the upper half.
        for shift in [32, 43, 54] {
            let digit = |&key: &u64| ((key >> shift) as usize % DIGITS, key);
            keys = group_by_key(DIGITS, || keys.iter().map(digit)).0;
        }
        let faces: Vec<_> = keys.into_iter().map(|key| faces[key as u32 as usize]).collect();
        let bounds = |run: &[Face]| run.iter().map(Face::bounds).fold(Bounds::EMPTY, Bounds::union);
        Self { runs: Bvh::new((0..).zip(faces.chunks(RUN).map(bounds))), faces }
    }

    pub(super) fn faces(&self) -> &[Face] {
        &self.faces
    }

    pub(super) fn len(&self) -> usize {
        self.faces.len()
    }

    pub(super) fn bounds(&self) -> Option<Bounds> {
        self.runs.bounds()
    }

    /// Visits each face whose box meets `area`, with its place in [`Self::faces`].
    pub(super) fn for_each_meeting<'a>(
        &'a self,
        area: Bounds,
        mut visit: impl FnMut(usize, &'a Face),
    ) {
        self.runs.for_each_meeting(area, |run| {
            let first = run as usize * RUN;
            for (place, face) in (first..).zip(self.faces[first..].iter().take(RUN)) {
                if face.bounds().meets(area) {
                    visit(place, face);
                }
            }
        });
    }

    /// On the nearest face, or the highest of several. There must be some face.
    pub(super) fn height_at(&self, point: DVec2, hair: f64) -> f32 {
        let (mut best, mut reach) = ((f64::INFINITY, 0.0), 2.0 * hair);
        while best.0 == f64::INFINITY && reach.is_finite() {
            self.for_each_meeting(column([point], reach), |_, face| {
                let (distance, height) = (face.distance_to(point), face.height_at(point));
                if (distance, -height) < (best.0, -best.1) {
                    best = (distance, height);
                }
            });
            reach *= 4.0;
        }
        best.1 as f32
    }
}

/// Moves each bit to twice its place.
fn spread(bits: u16) -> u64 {
    let steps = [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)];
    steps.into_iter().fold(bits.into(), |bits, (shift, mask)| (bits | (bits << shift)) & mask)
}
