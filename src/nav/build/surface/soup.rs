//! The triangles in and around a tile, each with what it is to an agent.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

use crate::nav::Level;
use crate::nav::build::rules::Rules;
use crate::nav::geom::plan::plan_with_height;
use crate::nav::geom::{Bounds, Bvh, Facet, Rect, box_around};

/// A face whose unit normal has less Y than this, up or down, is a wall.
const LEANING: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// The walkable ones come first.
    pub faces: Vec<Face>,
    pub walkable_count: usize,
    /// One for each face, with x, y and z in plan and up.
    corners: Vec<[Vec3; 3]>,
    /// Of the walkable faces, and of the rest.
    indices: [Bvh; 2],
}

impl<'a> Soup<'a> {
    pub(crate) fn new(level: &'a Level, triangles: &[u32], window: Rect, rules: Rules) -> Self {
        let epsilon = rules.epsilon(window.extent());
        let mut faces = Vec::with_capacity(triangles.len());
        faces.extend(triangles.iter().filter_map(|&at| Face::new(level, at, &rules, epsilon)));
        faces.sort_by_key(|face| face.kind != FaceKind::Walkable);
        let walkable_count = faces.partition_point(|face| face.kind == FaceKind::Walkable);
        let in_plan = |at: Vec3| Vec3::new(at.x, -at.z, at.y);
        let corners = Vec::from_iter(
            faces.iter().map(|face| level.corners(face.triangle as usize).map(in_plan)),
        );
        let seen = window.grown(4.0 * epsilon).between(f64::MIN, f64::MAX);
        let indices = [0..walkable_count, walkable_count..faces.len()].map(|range| {
            Bvh::new(range.map(|face| {
                let Bounds { min, max } = Bounds::enclosing(corners[face]);
                (face as u32, Bounds { min: min.max(seen.min), max: max.min(seen.max) })
            }))
        });
        Self { level, rules, window, epsilon, faces, walkable_count, corners, indices }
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
        let [a, b, c] = &self.corners[face as usize];
        [a.as_dvec3(), b.as_dvec3(), c.as_dvec3()]
    }

    /// `area` is in plan, with heights as `z`.
    #[inline]
    pub(crate) fn for_each_near(&self, area: Bounds, mut visit: impl FnMut(u32)) {
        self.indices.iter().for_each(|index| index.for_each_meeting(area, &mut visit));
    }

    /// [`Self::for_each_near`] for the walkable faces, or for the rest.
    #[inline]
    pub(crate) fn for_each_of_kind(&self, is_walkable: bool, area: Bounds, visit: impl FnMut(u32)) {
        self.indices[usize::from(!is_walkable)].for_each_meeting(area, visit);
    }

    pub(crate) fn any_near(&self, area: Bounds, mut holds: impl FnMut(u32) -> bool) -> bool {
        self.indices.iter().any(|index| index.any_meeting(area, &mut holds))
    }

    /// The lowest face that keeps an agent with no radius from standing at a point, and its height.
    pub(crate) fn blocker(&self, at: DVec2, height: f64) -> Option<(u32, f64)> {
        let mut lowest = None::<(u32, f64)>;
        let column = box_around(&[at.extend(height)], 0.0, self.rules.flush, self.rules.headroom);
        self.for_each_near(column, |face| {
            let facet = Facet::new(self.corners(face));
            let ([least, most], over) = (self.face(face).blocks(&self.rules), facet.height_at(at));
            if self.face(face).kind != FaceKind::Upright
                && (least..most).contains(&(over - height))
                && facet.covers(at)
                && lowest.is_none_or(|lowest| over < lowest.1)
            {
                lowest = Some((face, over));
            }
        });
        lowest
    }
}
