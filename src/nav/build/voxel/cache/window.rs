//! Clips polygons and their detail to a convex outline.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles, Vec4};
use smallvec::SmallVec;

use crate::nav::geom::clip_ring_into;
use crate::nav::geom::plan::{in_world, lift, plan, plan_with_height, ring_edges, turn};
use crate::nav::mesh::{Corner, Detail, TileShape};

/// The inside of a convex polygon, edge by edge.
#[derive(Default)]
pub(super) struct Window {
    pub edges: Vec<(DVec2, DVec2)>,
    /// What [`Self::clip`] left, in plan with heights as z.
    pub ring: Vec<DVec3>,
    spare: Vec<DVec3>,
    /// For each vertex of a detail, the edges that it is outside of, and its new number if none.
    vertices: Vec<(u64, u32)>,
}

/// Four edges, a lane each, as x and z.
#[derive(Clone, Copy, Default)]
struct FourEdges {
    start: [Vec4; 2],
    along: [Vec4; 2],
}

impl FourEdges {
    /// A bit for each edge that a point is outside of. It can be wrong within rounding of one.
    #[inline]
    fn outside(&self, point: Vec3) -> u64 {
        let (x, z) = (point.x - self.start[0], point.z - self.start[1]);
        (self.along[1] * x).cmplt(self.along[0] * z).bitmask().into()
    }
}

impl Window {
    /// `None` if there are more edges than bits to tell them by.
    pub(super) fn set(&mut self, corners: &[Corner]) -> Option<()> {
        self.edges.clear();
        self.edges.extend(ring_edges(corners).map(|(a, b)| (plan(a.position), plan(b.position))));
        (corners.len() <= u64::BITS as usize).then_some(())
    }

    /// Whether it has ground in common with a convex polygon.
    pub(super) fn overlaps(&self, polygon: &[Vec3]) -> bool {
        let is_beyond = |&(a, b): &_| polygon.iter().all(|&c| turn(a, b, plan(c)) <= 0.0);
        let shuts_out =
            |(a, b)| self.edges.iter().all(|edge| turn(plan(a), plan(b), edge.0) <= 0.0);
        !(self.edges.iter().any(is_beyond) || ring_edges(polygon).any(shuts_out))
    }

    /// The edges that some of a convex polygon is outside of.
    fn edges_cutting(&self, polygon: &[Vec3]) -> SmallVec<[(DVec2, DVec2); 8]> {
        let cuts = |&(a, b): &_| polygon.iter().any(|&corner| turn(a, b, plan(corner)) < 0.0);
        self.edges.iter().copied().filter(cuts).collect()
    }

    /// Leaves in `ring` the part of a convex polygon that is inside.
    pub(super) fn clip(&mut self, polygon: &[Vec3]) {
        self.clip_by(polygon, self.edges_cutting(polygon).into_iter());
    }

    fn clip_by(&mut self, polygon: &[Vec3], edges: impl Iterator<Item = (DVec2, DVec2)>) {
        self.ring.clear();
        self.ring.reserve(8);
        self.spare.reserve(8);
        self.ring.extend(polygon.iter().copied().map(plan_with_height));
        for (a, b) in edges {
            std::mem::swap(&mut self.ring, &mut self.spare);
            clip_ring_into(&self.spare, |point| turn(a, b, point.xy()), &mut self.ring);
        }
    }

    /// Adds to a detail the part of a polygon's surface that is inside.
    pub(super) fn add_part_of(&mut self, shape: &TileShape, polygon: u32, detail: &mut Detail) {
        let (vertices, triangles) = shape.detail(polygon);
        if triangles.is_empty() {
            self.clip(shape.positions(polygon));
            return add_fan(detail, &self.ring);
        }
        let edges = self.edges_cutting(shape.positions(polygon));
        detail.vertices.reserve(2 * triangles.len() + 16);
        detail.triangles.reserve(triangles.len() + 16);
        self.sort_out(vertices, &edges, detail);
        for triangle in triangles {
            let [a, b, c] = [triangle[0] as usize, triangle[1] as usize, triangle[2] as usize];
            let [p, q, r] = [self.vertices[a], self.vertices[b], self.vertices[c]];
            let crossed = p.0 | q.0 | r.0;
            if p.0 & q.0 & r.0 != 0 {
                continue;
            } else if crossed == 0 {
                detail.triangles.push([p.1, q.1, r.1]);
            } else if crossed.is_power_of_two() {
                // The corner that is alone on its side goes first.
                let order = match (q.0 == r.0, p.0 == r.0) {
                    (true, _) => [a, b, c],
                    (_, true) => [b, c, a],
                    _ => [c, a, b],
                };
                self.add_half(vertices, order, edges[crossed.trailing_zeros() as usize], detail);
            } else {
                let crossed = (0..edges.len()).filter(|edge| crossed >> edge & 1 == 1);
                self.clip_by(&[vertices[a], vertices[b], vertices[c]], crossed.map(|e| edges[e]));
                add_fan(detail, &self.ring);
            }
        }
    }

    /// Fills `self.vertices`, and adds to a detail those that are inside.
    fn sort_out(&mut self, vertices: &[Vec3], edges: &[(DVec2, DVec2)], detail: &mut Detail) {
        self.vertices.clear();
        self.vertices.resize(vertices.len(), (0, 0));
        for (group, edges) in edges.chunks(4).enumerate() {
            let mut four = FourEdges::default();
            for (lane, &(a, b)) in edges.iter().enumerate() {
                let (start, along) = (lift(a, 0.0), lift(b - a, 0.0));
                [four.start[0][lane], four.start[1][lane]] = [start.x, start.z];
                [four.along[0][lane], four.along[1][lane]] = [along.x, along.z];
            }
            for (state, &vertex) in self.vertices.iter_mut().zip(vertices) {
                state.0 |= four.outside(vertex) << (4 * group);
            }
        }
        for (state, &vertex) in self.vertices.iter_mut().zip(vertices) {
            if state.0 == 0 {
                state.1 = add_vertex(detail, vertex);
            }
        }
    }

    /// Adds the inside of a triangle whose first corner one edge parts from the others.
    #[inline]
    fn add_half(
        &self,
        vertices: &[Vec3],
        [a, b, c]: [usize; 3],
        (start, end): (DVec2, DVec2),
        detail: &mut Detail,
    ) {
        let mut crossing = |inside: usize, outside: usize| {
            let (from, to) = (vertices[inside], vertices[outside]);
            let (here, there) = (turn(start, end, plan(from)), turn(start, end, plan(to)));
            let share = if here > 0.0 { here / (here - there.min(0.0)) } else { 0.0 };
            let height = from.y + (to.y - from.y) * share as f32;
            add_vertex(detail, lift(plan(from) + (plan(to) - plan(from)) * share, height))
        };
        let number = |vertex: usize| self.vertices[vertex].1;
        if self.vertices[a].0 == 0 {
            let tip = [number(a), crossing(a, b), crossing(a, c)];
            add_triangle(detail, tip);
        } else {
            let (before, after) = (crossing(b, a), crossing(c, a));
            add_triangle(detail, [before, number(b), number(c)]);
            add_triangle(detail, [before, number(c), after]);
        }
    }
}

#[inline]
fn add_vertex(detail: &mut Detail, vertex: Vec3) -> u32 {
    detail.vertices.push(vertex);
    detail.vertices.len() as u32 - 1
}

/// Unless it has no area.
#[inline]
fn add_triangle(detail: &mut Detail, [a, b, c]: [u32; 3]) {
    let at = |vertex: u32| plan(detail.vertices[vertex as usize]);
    if turn(at(a), at(b), at(c)) > 0.0 {
        detail.triangles.push([a, b, c]);
    }
}

fn add_fan(detail: &mut Detail, ring: &[DVec3]) {
    let (first, count) = (detail.vertices.len() as u32, detail.triangles.len());
    detail.vertices.extend(ring.iter().copied().map(in_world));
    for last in first + 2..detail.vertices.len() as u32 {
        add_triangle(detail, [first, last - 1, last]);
    }
    if detail.triangles.len() == count {
        detail.vertices.truncate(first as usize);
    }
}
