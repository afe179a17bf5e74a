//! A rebuilt polygon takes its surface from the tile's first polygons. That is several times quicker
//! than fitting one, and an obstacle then changes no height.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use smallvec::SmallVec;

use super::super::lattice::PLANAR;
use crate::nav::geom::plan::{lift, plan, ring_area, ring_edges, turn};
use crate::nav::geom::{Bounds, clip_ring_into};
use crate::nav::mesh::{Corner, Detail, TileShape, plane_height};

/// Outlines are traced again from rounded numbers, and may stick out by this many metres.
const ROUNDING: f64 = 5e-4;

/// The inside of a convex polygon, edge by edge.
#[derive(Default)]
struct Window {
    edges: Vec<(DVec2, DVec2)>,
    spare: Vec<DVec3>,
}

impl Window {
    /// A bit for each edge that a point is outside of.
    #[inline]
    fn outside(&self, point: Vec3) -> u64 {
        let bits = self
            .edges
            .iter()
            .enumerate()
            .map(|(edge, &(a, b))| u64::from(turn(a, b, plan(point)) < 0.0) << edge);
        bits.fold(0, |all, bit| all | bit)
    }

    /// Cuts a convex ring, in plan with heights as z, by some of the edges.
    fn clip(&mut self, ring: &mut Vec<DVec3>, mut edges: u64) {
        while edges != 0 && !ring.is_empty() {
            let (a, b) = self.edges[edges.trailing_zeros() as usize];
            edges &= edges - 1;
            std::mem::swap(ring, &mut self.spare);
            clip_ring_into(&self.spare, |point| turn(a, b, point.xy()), ring);
        }
    }

    /// Leaves in `ring` the part of a convex outline that is inside.
    fn part_of(
        &mut self,
        outline: &[Vec3],
        codes: impl Iterator<Item = u64>,
        ring: &mut Vec<DVec3>,
    ) {
        let (some, all) = codes.fold((0, u64::MAX), |(some, all), code| (some | code, all & code));
        ring.clear();
        if all == 0 {
            ring.extend(outline.iter().map(|&corner| plan(corner).extend(corner.y.into())));
            self.clip(ring, some);
        }
    }
}

/// The first polygons of one region.
pub(super) struct Inheritance<'a> {
    pub first: &'a TileShape,
    /// Each with its box in plan.
    polygons: Vec<(u32, Bounds)>,
    /// The height of them all, if they are level.
    level: Option<f32>,
    window: Window,
    ring: Vec<DVec3>,
}

fn box_in_plan(corners: &[Vec3]) -> Bounds {
    Bounds::enclosing(corners.iter().map(|corner| corner.with_y(0.0)))
}

impl<'a> Inheritance<'a> {
    pub(super) fn new(first: &'a TileShape, polygons: Range<u32>) -> Self {
        let height = first.positions(polygons.start)[0].y;
        let is_level = |polygon| {
            first.detail(polygon).1.is_empty()
                && first.positions(polygon).iter().all(|c| c.y == height)
        };
        let level = polygons.clone().all(is_level).then_some(height);
        let polygons =
            polygons.map(|polygon| (polygon, box_in_plan(first.positions(polygon)))).collect();
        Self { first, polygons, level, window: Window::default(), ring: Vec::new() }
    }

    /// The first polygons under a new one, whether they lie in its plane, and the area that they leave
    /// bare.
    fn polygons_under(&mut self, outline: &[Vec3]) -> (Vec<u32>, bool, f64) {
        let (area, mut under, mut is_plane, mut covered) =
            (box_in_plan(outline), Vec::new(), true, 0.0);
        for &(polygon, _) in self.polygons.iter().filter(|(_, other)| other.meets(area)) {
            let corners = self.first.positions(polygon);
            let codes: SmallVec<[_; 16]> =
                corners.iter().map(|&corner| self.window.outside(corner)).collect();
            self.window.part_of(corners, codes.into_iter(), &mut self.ring);
            let ring = &self.ring;
            let common: f64 =
                ring_edges(ring).map(|(a, b)| turn(ring[0].xy(), a.xy(), b.xy()) / 2.0).sum();
            let span = ring
                .iter()
                .map(|point| point.xy().distance_squared(ring[0].xy()))
                .fold(0.0, f64::max);
            if common > 0.5 * ROUNDING * span.sqrt() {
                let is_on_plane = |point: &DVec3| {
                    (plane_height(outline, point.xy()) - point.z as f32).abs() < PLANAR
                };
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
    pub(super) fn surface_of(&mut self, corners: &[Corner]) -> Option<Detail> {
        if self.level.is_some_and(|height| {
            corners.iter().all(|corner| (corner.position.y - height).abs() < PLANAR)
        }) {
            return Some(Detail::default());
        }
        let outline: SmallVec<[_; 16]> = corners.iter().map(|corner| corner.position).collect();
        if outline.len() > u64::BITS as usize {
            return None;
        }
        self.window.edges.clear();
        self.window.edges.extend(ring_edges(&outline).map(|(a, b)| (plan(a), plan(b))));
        let (under, is_plane, bare) = self.polygons_under(&outline);
        let perimeter: f64 = self.window.edges.iter().map(|(a, b)| a.distance(*b)).sum();
        if is_plane && !under.is_empty() {
            return Some(Detail::default());
        } else if under.is_empty() || bare.abs() > ROUNDING * perimeter {
            return None;
        }
        let mut detail = Detail::default();
        for polygon in under {
            let (vertices, triangles) = self.first.detail(polygon);
            let vertices =
                if triangles.is_empty() { self.first.positions(polygon) } else { vertices };
            let codes: Vec<_> =
                vertices.iter().map(|&vertex| self.window.outside(vertex)).collect();
            if triangles.is_empty() {
                self.window.part_of(vertices, codes.iter().copied(), &mut self.ring);
                add_fan(&mut detail, &self.ring);
                continue;
            }
            let mut number = |(&vertex, &code): (&Vec3, &u64)| {
                detail.vertices.extend((code == 0).then_some(vertex));
                (detail.vertices.len() as u32).wrapping_sub(1)
            };
            let numbers: Vec<_> = vertices.iter().zip(&codes).map(&mut number).collect();
            for &[a, b, c] in triangles {
                let [a, b, c] = [a as usize, b as usize, c as usize];
                if codes[a] | codes[b] | codes[c] == 0 {
                    detail.triangles.push([numbers[a], numbers[b], numbers[c]]);
                } else if codes[a] & codes[b] & codes[c] == 0 {
                    let codes = [codes[a], codes[b], codes[c]].into_iter();
                    self.window.part_of(
                        &[vertices[a], vertices[b], vertices[c]],
                        codes,
                        &mut self.ring,
                    );
                    add_fan(&mut detail, &self.ring);
                }
            }
        }
        Some(detail)
    }
}

fn add_fan(detail: &mut Detail, ring: &[DVec3]) {
    let first = detail.vertices.len();
    detail.vertices.extend(ring.iter().map(|point| lift(point.xy(), point.z as f32)));
    let count = detail.triangles.len();
    for last in first + 2..detail.vertices.len() {
        let corners = [first, last - 1, last];
        let [a, b, c] = corners.map(|vertex| plan(detail.vertices[vertex]));
        if turn(a, b, c) > 0.0 {
            detail.triangles.push(corners.map(|vertex| vertex as u32));
        }
    }
    if detail.triangles.len() == count {
        detail.vertices.truncate(first);
    }
}
