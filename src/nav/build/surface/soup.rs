//! The triangles in and around a tile, each with what it is to an agent.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

use crate::nav::Level;
use crate::nav::build::rules::Rules;
use crate::nav::geom::plan::plan_with_height;
use crate::nav::geom::{Bounds, Bvh, Facet, Rect, box_around};

/// A face whose unit normal has less Y than this, up or down, is a wall.
const LEANING: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FaceKind {
    /// Flat enough to stand on.
    Walkable,
    /// Looks up, and is marked impassable.
    Marked,
    /// Too steep, and rises by more than a step. Ground that runs on under it ends at its foot.
    Hillside,
    /// Too steep, but low enough to be stepped over.
    Bevel,
    /// Looks down.
    Overhang,
    /// A line in plan.
    Upright,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Face {
    /// Its index in the level.
    pub triangle: u32,
    pub kind: FaceKind,
    /// Whether it is upright or nearly so.
    pub is_wall: bool,
}

impl Face {
    /// `None` for a triangle that plays no part.
    pub(crate) fn new(level: &Level, triangle: u32, rules: &Rules, epsilon: f64) -> Option<Self> {
        let [a, b, c] = level.corners(triangle as usize).map(plan_with_height);
        let normal = (b - a).cross(c - a);
        let (up, sides) = (normal.z / normal.length(), [b - a, c - b, a - c]);
        let is_line = || {
            let longest =
                sides.map(|side| side.xy().length_squared()).into_iter().fold(0.0, f64::max);
            normal.z * normal.z <= epsilon * epsilon * longest
        };
        // A kerb along a sloping street spans much height, but rises little along its fall line.
        let is_tall = || {
            let [b, c] = [b, c].map(|corner| (corner - a).xy().dot(normal.xy().perp()));
            let width = b.max(c).max(0.0) - b.min(c).min(0.0);
            normal.xy().length_squared() > rules.climb * width
        };
        let is_marked = rules.is_terrain() && level.impassable().binary_search(&triangle).is_ok();
        let kind = if up.is_nan() {
            return None;
        } else if up > 0.0 && is_marked && !is_line() {
            FaceKind::Marked
        } else if up >= rules.min_normal_y {
            FaceKind::Walkable
        } else if is_line() {
            FaceKind::Upright
        } else if up < -LEANING && rules.is_terrain() {
            return None;
        } else if up < 0.0 {
            FaceKind::Overhang
        } else if rules.is_terrain() && up >= LEANING || is_tall() {
            FaceKind::Hillside
        } else {
            FaceKind::Bevel
        };
        let is_wall = kind == FaceKind::Upright || kind != FaceKind::Walkable && up.abs() < LEANING;
        Some(Self { triangle, kind, is_wall })
    }

    /// The heights over a floor between which it keeps an agent from standing there.
    #[inline]
    pub(crate) fn blocks(&self, rules: &Rules) -> [f64; 2] {
        match self.kind {
            FaceKind::Walkable | FaceKind::Hillside => [rules.flush, rules.headroom],
            FaceKind::Marked => [-rules.flush, rules.headroom],
            FaceKind::Bevel => [rules.knee, rules.headroom],
            FaceKind::Overhang | FaceKind::Upright => [rules.knee, rules.height],
        }
    }
}

pub(crate) struct Soup<'a> {
    pub level: &'a Level,
    pub rules: Rules,
    /// Lines are found only inside it.
    pub window: Rect,
    /// Lines closer than this in plan are one.
    pub epsilon: f64,
    /// Kind by kind.
    pub faces: Vec<Face>,
    pub walkable_count: usize,
    /// Of the walkable faces, those that are neither walkable nor upright, and the upright ones.
    indices: [Bvh; 3],
}

impl<'a> Soup<'a> {
    pub(crate) fn new(level: &'a Level, triangles: &[u32], window: Rect, rules: Rules) -> Self {
        let epsilon = rules.epsilon(window.extent());
        let mut faces = Vec::with_capacity(triangles.len());
        faces.extend(triangles.iter().filter_map(|&at| Face::new(level, at, &rules, epsilon)));
        faces.sort_by_key(|face| face.kind);
        let walkable_count = faces.partition_point(|face| face.kind == FaceKind::Walkable);
        let first_upright = faces.partition_point(|face| face.kind != FaceKind::Upright);
        let seen = window.grown(4.0 * epsilon).between(f64::MIN, f64::MAX);
        let ranges = [0..walkable_count, walkable_count..first_upright, first_upright..faces.len()];
        let indices = ranges.map(|range| {
            Bvh::new(range.map(|face| {
                let corners = level.corners(faces[face].triangle as usize);
                let Bounds { min, max } =
                    Bounds::enclosing(corners.map(|at| Vec3::new(at.x, -at.z, at.y)));
                (face as u32, Bounds { min: min.max(seen.min), max: max.min(seen.max) })
            }))
        });
        Self { level, rules, window, epsilon, faces, walkable_count, indices }
    }

    #[inline]
    pub(crate) fn face(&self, face: u32) -> Face {
        self.faces[face as usize]
    }

    #[inline]
    pub(crate) fn in_world(&self, face: u32) -> [Vec3; 3] {
        self.level.corners(self.face(face).triangle as usize)
    }

    /// In plan, with heights as `z`.
    #[inline]
    pub(crate) fn corners(&self, face: u32) -> [DVec3; 3] {
        let [a, b, c] = self.in_world(face);
        [plan_with_height(a), plan_with_height(b), plan_with_height(c)]
    }

    /// `area` is in plan, with heights as `z`.
    #[inline]
    pub(crate) fn for_each_near(&self, area: Bounds, mut visit: impl FnMut(u32)) {
        self.indices.iter().for_each(|index| index.for_each_meeting(area, &mut visit));
    }

    /// [`Self::for_each_near`] for the walkable faces, or for the rest.
    #[inline]
    pub(crate) fn for_each_of_kind(
        &self,
        is_walkable: bool,
        area: Bounds,
        mut visit: impl FnMut(u32),
    ) {
        let indices = if is_walkable { &self.indices[..1] } else { &self.indices[1..] };
        indices.iter().for_each(|index| index.for_each_meeting(area, &mut visit));
    }

    /// [`Self::for_each_near`] for the faces that have an area in plan.
    #[inline]
    pub(crate) fn for_each_over(&self, area: Bounds, mut visit: impl FnMut(u32)) {
        self.indices[..2].iter().for_each(|index| index.for_each_meeting(area, &mut visit));
    }

    pub(crate) fn any_walkable(&self, area: Bounds, holds: impl FnMut(u32) -> bool) -> bool {
        self.indices[0].any_meeting(area, holds)
    }

    pub(crate) fn any_near(&self, area: Bounds, mut holds: impl FnMut(u32) -> bool) -> bool {
        self.indices.iter().any(|index| index.any_meeting(area, &mut holds))
    }

    /// The lowest face that keeps an agent with no radius from standing at a point, and its height.
    pub(crate) fn blocker(&self, at: DVec2, height: f64) -> Option<(u32, f64)> {
        let mut lowest = None::<(u32, f64)>;
        let column = box_around(&[at.extend(height)], 0.0, self.rules.flush, self.rules.headroom);
        self.for_each_over(column, |face| {
            let facet = Facet::new(self.corners(face));
            let ([least, most], over) = (self.face(face).blocks(&self.rules), facet.height_at(at));
            if (least..most).contains(&(over - height))
                && facet.covers(at)
                && lowest.is_none_or(|lowest| over < lowest.1)
            {
                lowest = Some((face, over));
            }
        });
        lowest
    }
}
