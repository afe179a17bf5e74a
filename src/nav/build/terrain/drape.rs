//! A polygon's heights, from the source triangles under it.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::faces::{Face, SharedFace, Surface, column};
use super::index::FaceIndex;
use crate::nav::build::detail::EVEN;
use crate::nav::collections::{PositionKey, position_key, set_bits};
use crate::nav::geom::plan::{in_world, plan, plan_with_height, ring_edges, turn};
use crate::nav::geom::{Bounds, clip_ring_into};
use crate::nav::mesh::{Corner, Detail};

/// The edges of a polygon that have a bit of their own in a [`Mark`].
const EDGE_BITS: usize = u32::BITS as usize;

/// How a vertex of the ground lies to a polygon. The faces round it all ask.
#[derive(Clone, Copy, Default)]
struct Mark {
    /// The polygon that the rest is about, counted from 1.
    polygon: u32,
    /// A bit for each edge that it is beyond. Edges after the first [`EDGE_BITS`] use them again.
    beyond: u32,
    /// A bit for each of the first edges that it is on or beyond.
    not_within: u32,
    /// Its place in the detail, once it is there.
    number: Option<u32>,
}

/// Lays polygons on one ground, and keeps its lists from each to the next.
#[derive(Default)]
pub(super) struct Drape {
    /// One for each vertex of the ground.
    marks: Vec<Mark>,
    polygon: u32,
    edges: Vec<(DVec2, DVec2)>,
    /// The places in the detail of the vertices that clipping made.
    cuts: FxHashMap<PositionKey, u32>,
    rings: [Vec<DVec3>; 2],
    detail: Detail,
}

impl Drape {
    /// The ground, clipped to a convex polygon; nothing if it is all in the plane of the corners.
    pub(super) fn detail_under(&mut self, ground: &FaceIndex, corners: &[Corner]) -> Detail {
        let surface = ground.surface();
        let edges: Vec<_> =
            ring_edges(corners).map(|(a, b)| (plan(a.position), plan(b.position))).collect();
        let area = column(edges.iter().map(|edge| edge.0), 0.0);
        self.marks.resize(surface.vertices.len(), Mark::default());
        self.polygon += 1;
        self.edges.clone_from(&edges);
        self.cuts.clear();
        self.detail.vertices.clear();
        self.detail.triangles.clear();

        let mut plane = None::<Face>;
        let is_near = |bounds: Bounds| bounds.meets(area) && reaches_within(bounds, &edges);
        ground.for_each_run(is_near, |run| {
            for face in run {
                self.add(surface, face);
                if plane.is_none() && !self.detail.triangles.is_empty() {
                    plane = Some(surface.face(face));
                }
            }
        });
        let mut points = self.detail.vertices.iter().chain(corners.iter().map(|c| &c.position));
        let is_even = plane.is_none_or(|plane| {
            points.all(|&point| (plane.height_at(plan(point)) as f32 - point.y).abs() <= EVEN)
        });
        if is_even { Detail::default() } else { self.detail.clone() }
    }

    #[inline]
    fn add(&mut self, surface: &Surface, face: &SharedFace) {
        let [a, b, c] = face.corners;
        let [p, q, r] = [self.mark(surface, a), self.mark(surface, b), self.mark(surface, c)];
        if p.not_within & q.not_within & r.not_within != 0 {
            return;
        }
        match p.beyond | q.beyond | r.beyond {
            0 => {
                let triangle =
                    [self.number(surface, a), self.number(surface, b), self.number(surface, c)];
                self.detail.triangles.push(triangle);
            }
            cutting => self.add_clipped(surface, face, cutting),
        }
    }

    #[inline]
    fn mark(&mut self, surface: &Surface, vertex: u32) -> Mark {
        let mark = &mut self.marks[vertex as usize];
        if mark.polygon != self.polygon {
            let (point, mut beyond, mut not_within) = (plan(surface.position(vertex)), 0, 0);
            // Backwards, so that the first edges end in the lowest bits and push out any others.
            for (place, &(from, to)) in self.edges.iter().enumerate().rev() {
                let depth = turn(from, to, point);
                beyond |= u32::from(depth < 0.0) << (place % EDGE_BITS);
                not_within = (not_within << 1) | u32::from(depth <= 0.0);
            }
            *mark = Mark { polygon: self.polygon, beyond, not_within, number: None };
        }
        *mark
    }

    #[inline]
    fn number(&mut self, surface: &Surface, vertex: u32) -> u32 {
        *self.marks[vertex as usize].number.get_or_insert_with(|| {
            self.detail.vertices.push(surface.position(vertex));
            self.detail.vertices.len() as u32 - 1
        })
    }

    /// `cutting` has the bits of the edges to clip by.
    fn add_clipped(&mut self, surface: &Surface, face: &SharedFace, cutting: u32) {
        let (whole, [ring, spare]) = (surface.face(face).corners, &mut self.rings);
        ring.clear();
        ring.extend(whole.iter().copied().map(plan_with_height));
        for first in set_bits(cutting) {
            for &(from, to) in self.edges[first..].iter().step_by(EDGE_BITS) {
                clip_ring_into(ring, |point| turn(from, to, point.xy()), spare);
                std::mem::swap(ring, spare);
            }
        }
        if ring.len() < 3 {
            return;
        }
        let corner = |drape: &Self, place: usize| (in_world(drape.rings[0][place]), None);
        let (mut first, mut previous) = (corner(self, 0), corner(self, 1));
        for place in 2..self.rings[0].len() {
            let mut last = corner(self, place);
            // Rounding can flatten a triangle.
            if turn(plan(first.0), plan(previous.0), plan(last.0)) > 0.0 {
                let mut number = |(point, number): &mut (Vec3, Option<u32>)| {
                    *number.get_or_insert_with(|| match whole.iter().position(|own| own == point) {
                        Some(own) => self.number(surface, face.corners[own]),
                        None => self.number_of_cut(*point),
                    })
                };
                let triangle = [number(&mut first), number(&mut previous), number(&mut last)];
                self.detail.triangles.push(triangle);
            }
            previous = last;
        }
    }

    #[inline]
    fn number_of_cut(&mut self, point: Vec3) -> u32 {
        *self.cuts.entry(position_key(point)).or_insert_with(|| {
            self.detail.vertices.push(point);
            self.detail.vertices.len() as u32 - 1
        })
    }
}

/// Whether some corner of a box is to the left of each edge.
#[inline]
fn reaches_within(Bounds { min, max }: Bounds, edges: &[(DVec2, DVec2)]) -> bool {
    let (a, b) = (plan(min), plan(max));
    edges.iter().fold(true, |reaches, &(from, to)| {
        let inward = (to - from).perp();
        reaches & (((a - from) * inward).max((b - from) * inward).element_sum() > 0.0)
    })
}
