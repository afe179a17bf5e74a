//! The faces that give a region's polygons their heights.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

use super::fit;
use crate::nav::Builder;
use crate::nav::build::detail::detail_of;
use crate::nav::build::rules::Rules;
use crate::nav::geom::plan::{area_of, fan, lift, plan, plan_with_height, ring_edges, turn};
use crate::nav::geom::{Bvh, Facet, Rect, Segment, clip_ring_into};
use crate::nav::mesh::{Corner, Detail, Plane};

/// Heights this close to a plane are on it, in metres.
const PLANAR: f64 = 0.002;
/// The source's own triangles serve as detail if a polygon has no more than one for this many cells.
const CELLS_PER_TRIANGLE: f64 = 6.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct GroundFace {
    pub corners: [Vec3; 3],
    /// In [`Ground::areas`].
    pub area: u32,
    /// Whether it only smooths a step.
    pub is_ramp: bool,
}

/// At each point the highest face counts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ground {
    pub faces: Vec<GroundFace>,
    /// Each face counts only within one of these, since beyond it it may be another storey.
    pub areas: Vec<Rect>,
}

/// A [`Ground`] that is ready for questions.
pub(super) struct Heights<'a> {
    pub ground: &'a Ground,
    pub rules: &'a Rules,
    /// A face reaches this far past its edges, over hairline cracks.
    pub slack: f64,
    index: Bvh,
    /// The faces under the polygon in hand.
    pub under: Vec<u32>,
    parts: Vec<DVec3>,
    part_ends: Vec<usize>,
}

impl GroundFace {
    pub(super) fn bounds(&self) -> Rect {
        Rect::enclosing(self.corners.map(plan))
    }
}

impl<'a> Heights<'a> {
    pub(super) fn new(ground: &'a Ground, rules: &'a Rules, slack: f64) -> Self {
        let bounds = |face: &GroundFace| {
            face.bounds()
                .intersection(ground.areas[face.area as usize])
                .grown(slack)
                .between(0.0, 0.0)
        };
        let index = Bvh::new((0..).zip(ground.faces.iter().map(bounds)));
        let (under, parts, part_ends) = Default::default();
        Self { ground, rules, slack, index, under, parts, part_ends }
    }

    /// The height at a point, and its face. `inside` is a point of the same polygon.
    pub(super) fn at(&self, point: DVec2, inside: DVec2) -> Option<(f64, &GroundFace)> {
        let (spot, mut top) = (point + (inside - point) * 1e-6, None::<(f64, &GroundFace)>);
        self.index.for_each_meeting(Rect { min: point, max: point }.between(0.0, 0.0), |face| {
            let face = &self.ground.faces[face as usize];
            let [a, b, c] = [plan(face.corners[0]), plan(face.corners[1]), plan(face.corners[2])];
            let is_within = |from: DVec2, to: DVec2| {
                let depth = turn(from, to, point);
                depth >= 0.0 || depth * depth <= self.slack * self.slack * from.distance_squared(to)
            };
            if is_within(a, b)
                && is_within(b, c)
                && is_within(c, a)
                && self.ground.areas[face.area as usize].contains(spot)
            {
                let height = height_on(face, point);
                top = top.filter(|top| top.0 >= height).or(Some((height, face)));
            }
        });
        top
    }

    /// [`Self::at`], or else the height of the nearest face's edge.
    fn near(&self, point: DVec2, inside: DVec2) -> f32 {
        if let Some((height, _)) = self.at(point, inside) {
            return height as f32;
        }
        let mut height = 0.0;
        self.index.nearest(point.extend(0.0).as_vec3(), f32::INFINITY, |face, best| {
            let face = &self.ground.faces[face as usize];
            let area = self.ground.areas[face.area as usize];
            ring_edges(&face.corners).fold(best, |best, (a, b)| {
                let nearest = Segment { start: plan(a), end: plan(b) }.nearest(point);
                let nearest = if Facet::of(face.corners).covers(point) { point } else { nearest };
                let distance =
                    nearest.distance(point).max(point.clamp(area.min, area.max).distance(point));
                if (distance * distance) < best.into() {
                    height = height_on(face, nearest) as f32;
                }
                best.min((distance * distance) as f32)
            })
        });
        height
    }

    /// Gives a convex ring's corners their heights.
    pub(super) fn lift(&self, ring: &[(DVec2, bool)]) -> Vec<Corner> {
        let middle = ring.iter().map(|corner| corner.0).sum::<DVec2>() / ring.len() as f64;
        let corner = |&(at, open): &(DVec2, bool)| Corner {
            position: lift(at, self.near(at, middle)),
            open,
        };
        ring.iter().map(corner).collect()
    }

    /// The source's own triangles if they are few and cover the polygon once, and else a fit to them.
    pub(super) fn detail(&mut self, corners: &[Corner]) -> Detail {
        let positions = Vec::from_iter(corners.iter().map(|corner| corner.position));
        let ring = Vec::from_iter(positions.iter().map(|&corner| plan(corner)));
        let (covered, has_ramp) = self.clip_to(&ring);
        let plane = Plane::through(&positions);
        let is_on_plane = |at: DVec3| (f64::from(plane.height_at(at.xy())) - at.z).abs() <= PLANAR;
        if self
            .parts
            .iter()
            .copied()
            .chain(positions.iter().map(|&at| plan_with_height(at)))
            .all(is_on_plane)
        {
            return Detail::default();
        }
        let (area, rules) = (area_of(&ring, |at| at), self.rules);
        let perimeter: f64 = ring_edges(&ring).map(|(a, b)| a.distance(b)).sum();
        let is_few = matches!(rules.builder, Builder::Delaunay | Builder::AsIs)
            || self.under.len() as f64
                <= 8.0 + area / (CELLS_PER_TRIANGLE * rules.cell * rules.cell);
        if is_few && !has_ramp && (covered - area).abs() <= perimeter * self.slack / 32.0 {
            let starts = [0].into_iter().chain(self.part_ends.iter().copied());
            let parts = starts.zip(&self.part_ends).map(|(start, &end)| &self.parts[start..end]);
            return detail_of(Vec::from_iter(parts.flat_map(fan)));
        }
        fit::fit(self, &positions)
    }

    /// Finds the faces under a ring and their parts in it. Returns their area, and whether any is a ramp.
    fn clip_to(&mut self, ring: &[DVec2]) -> (f64, bool) {
        let (mut part, mut spare, mut covered, mut has_ramp) = (Vec::new(), Vec::new(), 0.0, false);
        self.under.clear();
        self.parts.clear();
        self.part_ends.clear();
        self.index.for_each_meeting(
            Rect::enclosing(ring.iter().copied()).between(0.0, 0.0),
            |index| {
                let face = &self.ground.faces[index as usize];
                part.clear();
                part.extend(face.corners.map(plan_with_height));
                for (from, to) in ring_edges(ring) {
                    let outside = part.iter().filter(|at| turn(from, to, at.xy()) < 0.0).count();
                    if outside == part.len() {
                        return;
                    } else if outside > 0 {
                        clip_ring_into(&part, |at| turn(from, to, at.xy()), &mut spare);
                        std::mem::swap(&mut part, &mut spare);
                    }
                }
                self.ground.areas[face.area as usize].clip(&mut part, &mut spare);
                let area = area_of(&part, |at| at.xy());
                if area > 1e-3 * self.slack * self.slack {
                    (covered, has_ramp) = (covered + area, has_ramp || face.is_ramp);
                    self.under.push(index);
                    self.parts.extend(&part);
                    self.part_ends.push(self.parts.len());
                }
            },
        );
        (covered, has_ramp)
    }
}

/// A thin face's plane is not carried past its own heights.
fn height_on(face: &GroundFace, point: DVec2) -> f64 {
    let [a, b, c] = face.corners.map(|corner| f64::from(corner.y));
    if a == b && b == c {
        return a;
    }
    Facet::of(face.corners).height_at(point).max(a.min(b).min(c)).min(a.max(b).max(c))
}
