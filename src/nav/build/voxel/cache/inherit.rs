//! A rebuilt polygon takes its surface from the tile's first polygons. That is several times quicker
//! than fitting one, and an obstacle then changes no height.

use glam::{DVec3, Vec3, Vec3Swizzles};
use smallvec::SmallVec;

use super::super::lattice::PLANAR;
use super::window::Window;
use crate::nav::geom::Bounds;
use crate::nav::geom::plan::{area_of, plan, ring_area};
use crate::nav::mesh::{Corner, Detail, Plane, TileShape};

/// Outlines are traced again from rounded numbers, and may stick out by this many metres.
const ROUNDING: f64 = 5e-4;

/// Some first polygons of one region.
pub(super) struct Inheritance<'a> {
    pub first: &'a TileShape,
    /// Each with its box in plan.
    polygons: Vec<(u32, Bounds)>,
    /// The height of them all, if they are level.
    level: Option<f32>,
    window: Window,
    detail: Detail,
}

fn box_in_plan(corners: &[Vec3]) -> Bounds {
    Bounds::enclosing(corners.iter().map(|corner| corner.with_y(0.0)))
}

impl<'a> Inheritance<'a> {
    pub(super) fn new(first: &'a TileShape, polygons: impl Iterator<Item = u32> + Clone) -> Self {
        let height = polygons.clone().next().map_or(0.0, |polygon| first.positions(polygon)[0].y);
        let is_level = |polygon| {
            first.detail(polygon).1.is_empty()
                && first.positions(polygon).iter().all(|c| c.y == height)
        };
        let level = polygons.clone().all(is_level).then_some(height);
        let polygons =
            polygons.map(|polygon| (polygon, box_in_plan(first.positions(polygon)))).collect();
        Self { first, polygons, level, window: Window::default(), detail: Detail::default() }
    }

    /// The first polygons under a new one, whether they lie in its plane, and the area that they leave
    /// bare.
    fn polygons_under(&mut self, outline: &[Vec3]) -> (SmallVec<[u32; 8]>, bool, f64) {
        let (area, mut under, mut is_plane, mut covered) =
            (box_in_plan(outline), SmallVec::new(), true, 0.0);
        let plane = Plane::through(outline);
        for &(polygon, _) in self.polygons.iter().filter(|(_, other)| other.meets(area)) {
            self.window.clip(self.first.positions(polygon));
            let ring = &self.window.ring;
            let common = area_of(ring, DVec3::truncate);
            let span = ring
                .iter()
                .map(|point| point.xy().distance_squared(ring[0].xy()))
                .fold(0.0, f64::max);
            if common > 0.5 * ROUNDING * span.sqrt() {
                let is_on_plane =
                    |point: &DVec3| (plane.height_at(point.xy()) - point.z as f32).abs() < PLANAR;
                is_plane = is_plane
                    && self.first.detail(polygon).1.is_empty()
                    && ring.iter().all(is_on_plane);
                covered += common;
                under.push(polygon);
            }
        }
        (under, is_plane, ring_area(outline) - covered)
    }

    /// A new polygon's detail, or `None` if the first polygons do not cover it.
    pub(super) fn surface_of(&mut self, corners: &[Corner]) -> Option<&Detail> {
        self.detail.vertices.clear();
        self.detail.triangles.clear();
        if self.level.is_some_and(|height| {
            corners.iter().all(|corner| (corner.position.y - height).abs() < PLANAR)
        }) {
            return Some(&self.detail);
        }
        let outline: SmallVec<[_; 16]> = corners.iter().map(|corner| corner.position).collect();
        self.window.set(corners)?;
        let (under, is_plane, bare) = self.polygons_under(&outline);
        let perimeter: f64 = self.window.edges.iter().map(|(a, b)| a.distance(*b)).sum();
        if is_plane && !under.is_empty() {
            return Some(&self.detail);
        } else if under.is_empty() || bare.abs() > ROUNDING * perimeter {
            return None;
        }
        Some(self.clip_to_window(&under))
    }

    /// The same, sooner, for a polygon that is known to lie on the first ones.
    pub(super) fn surface_within(&mut self, corners: &[Corner]) -> Option<&Detail> {
        self.detail.vertices.clear();
        self.detail.triangles.clear();
        if self.level.is_some() {
            return Some(&self.detail);
        }
        self.window.set(corners)?;
        let (first, mut under) = (self.first, SmallVec::<[u32; 8]>::new());
        for &(polygon, _) in &self.polygons {
            if self.polygons.len() == 1 || self.window.overlaps(first.positions(polygon)) {
                under.push(polygon);
            }
        }
        let holds_corners = |&polygon: &u32| {
            let plane = Plane::through(first.positions(polygon));
            let mut positions = corners.iter().map(|corner| corner.position);
            positions.all(|corner| (plane.height_at(plan(corner)) - corner.y).abs() < PLANAR)
        };
        let is_plane = under.iter().all(|&polygon| first.detail(polygon).1.is_empty())
            && (under.len() == 1 || under.iter().all(holds_corners));
        Some(if is_plane { &self.detail } else { self.clip_to_window(&under) })
    }

    fn clip_to_window(&mut self, polygons: &[u32]) -> &Detail {
        for &polygon in polygons {
            self.window.add_part_of(self.first, polygon, &mut self.detail);
        }
        if self.detail.triangles.is_empty() {
            self.detail.vertices.clear();
        }
        &self.detail
    }
}
