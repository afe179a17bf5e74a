//! A Delaunay triangulation of one convex polygon, grown a point at a time by flipping edges
//! (Lawson, 1977). It needs no hull and no search, which is what a general one spends its time on.

use glam::{DVec2, Vec3};

use crate::nav::geom::plan::{plan, turn};
use crate::nav::mesh::Detail;

/// The twin of an edge of the outline.
const RIM: u32 = u32::MAX;
/// Four points that are this close to one circle, as a share, are left as they are.
const ON_CIRCLE: f64 = 1e-12;

/// Edge 3t + i runs from corner i of triangle t to the next.
pub(super) struct Triangulation {
    vertices: Vec<Vec3>,
    triangles: Vec<[u32; 3]>,
    twins: Vec<u32>,
    /// For each vertex of the outline, the edge of the outline that leaves it.
    rim: Vec<u32>,
    unchecked: Vec<u32>,
    /// The triangles that were written since it was last emptied, some more than once.
    pub changed: Vec<u32>,
}

impl Triangulation {
    /// `outline` goes counter-clockwise. `corners` are the places in it where the polygon turns;
    /// the rest lie between those, give or take rounding. `None` if it has no area.
    pub(super) fn new(outline: Vec<Vec3>, corners: &[u32]) -> Option<Self> {
        let (&first, count) = (corners.first().filter(|_| corners.len() > 2)?, outline.len());
        let mut this = Self {
            vertices: outline,
            triangles: Vec::with_capacity(4 * count),
            twins: Vec::with_capacity(12 * count),
            rim: vec![RIM; count],
            unchecked: Vec::with_capacity(32),
            changed: Vec::with_capacity(8 * count),
        };
        let mut spoke = RIM;
        for pair in corners[1..].windows(2) {
            let triangle = this.add_triangle();
            this.write(triangle, [first, pair[0], pair[1]], [spoke, RIM, RIM]);
            this.unchecked.push(3 * triangle);
            spoke = 3 * triangle + 2;
        }
        this.flip_until_delaunay::<true>();
        let mut last = first;
        for vertex in (first + 1..count as u32).chain(0..first) {
            if corners.binary_search(&vertex).is_ok() || this.split_rim(last, vertex) {
                last = vertex;
            }
        }
        this.changed.clear();
        this.changed.extend(0..this.triangles.len() as u32);
        Some(this)
    }

    #[inline]
    pub(super) fn corners(&self, triangle: u32) -> [Vec3; 3] {
        let [a, b, c] = self.triangles[triangle as usize];
        [self.vertices[a as usize], self.vertices[b as usize], self.vertices[c as usize]]
    }

    pub(super) fn triangle_count(&self) -> usize {
        self.triangles.len()
    }

    /// Adds a point that is well inside the outline, unless it is a vertex already. The search for
    /// its triangle starts at `near`.
    pub(super) fn insert(&mut self, position: Vec3, near: u32) {
        let Some(triangle) = self.locate(plan(position), near) else { return };
        if self.corners(triangle).iter().any(|&corner| plan(corner) == plan(position)) {
            return;
        }
        let (([a, b, c], [ab, bc, ca]), new) = (self.seen_from(3 * triangle), self.vertices.len());
        self.vertices.push(position);
        let fan = [triangle, self.add_triangle(), self.add_triangle()];
        // A point on an edge makes a flat triangle, which the first flip takes away.
        for (place, (from, to, outer)) in
            [(a, b, ab), (b, c, bc), (c, a, ca)].into_iter().enumerate()
        {
            let twins = [outer, 3 * fan[(place + 1) % 3] + 2, 3 * fan[(place + 2) % 3] + 1];
            self.write(fan[place], [from, to, new as u32], twins);
            self.unchecked.push(3 * fan[place]);
        }
        self.flip_until_delaunay::<false>();
    }

    pub(super) fn into_detail(self) -> Detail {
        Detail { vertices: self.vertices, triangles: self.triangles }
    }

    #[inline]
    fn point(&self, vertex: u32) -> DVec2 {
        plan(self.vertices[vertex as usize])
    }

    fn locate(&self, point: DVec2, mut triangle: u32) -> Option<u32> {
        for _ in 0..self.triangles.len() {
            let ([a, b, c], twins) = self.seen_from(3 * triangle);
            let is_beyond =
                |&(from, to): &(u32, u32)| turn(self.point(from), self.point(to), point) < 0.0;
            let Some(exit) = [(a, b), (b, c), (c, a)].iter().position(is_beyond) else {
                return Some(triangle);
            };
            triangle = Some(twins[exit]).filter(|&twin| twin != RIM)? / 3;
        }
        None
    }

    /// Puts a vertex in the outline after `before`. That fails only in a polygon that is thinner
    /// than rounding.
    fn split_rim(&mut self, before: u32, vertex: u32) -> bool {
        let edge = self.rim[before as usize];
        let ([a, b, c], [_, bc, ca]) = self.seen_from(edge);
        let is_sound = |from, to| turn(self.point(from), self.point(to), self.point(vertex)) > 0.0;
        if !(is_sound(b, c) && is_sound(c, a)) {
            return false;
        }
        let (old, new) = (edge / 3, self.add_triangle());
        self.write(old, [c, a, vertex], [ca, RIM, 3 * new + 1]);
        self.write(new, [b, c, vertex], [bc, 3 * old + 2, RIM]);
        self.unchecked.extend([3 * old, 3 * new]);
        self.flip_until_delaunay::<false>();
        true
    }

    /// After a point has gone in, only the edges that face it can be wrong. `ALL_ROUND` checks more.
    fn flip_until_delaunay<const ALL_ROUND: bool>(&mut self) {
        while let Some(edge) = self.unchecked.pop() {
            let twin = self.twins[edge as usize];
            if twin == RIM {
                continue;
            }
            let (([a, b, near], [_, b_near, near_a]), ([.., far], [_, a_far, far_b])) =
                (self.seen_from(edge), self.seen_from(twin));
            // The sine of the sum of the angles that face the edge, in two terms.
            let angle = |apex: u32, from: u32, to: u32| {
                let (from, to) =
                    (self.point(from) - self.point(apex), self.point(to) - self.point(apex));
                (from.perp_dot(to), from.dot(to))
            };
            let (here, there) = (angle(near, a, b), angle(far, b, a));
            let terms = (here.0 * there.1, here.1 * there.0);
            if terms.0 + terms.1 >= -ON_CIRCLE * (terms.0.abs() + terms.1.abs()) {
                continue;
            }
            let (first, second) = (edge / 3, twin / 3);
            self.write(first, [a, far, near], [a_far, 3 * second + 2, near_a]);
            self.write(second, [far, b, near], [far_b, b_near, 3 * first + 1]);
            self.unchecked.extend([3 * first, 3 * second]);
            if ALL_ROUND {
                self.unchecked.extend([3 * first + 2, 3 * second + 1]);
            }
        }
    }

    /// A triangle's corners and the twins of its edges, starting at one edge.
    #[inline(always)]
    fn seen_from(&self, edge: u32) -> ([u32; 3], [u32; 3]) {
        let (triangle, first) = (edge as usize / 3, edge as usize % 3);
        let (corners, twins) = (&self.triangles[triangle], &self.twins[3 * triangle..][..3]);
        let (second, third) = ((first + 1) % 3, (first + 2) % 3);
        (
            [corners[first], corners[second], corners[third]],
            [twins[first], twins[second], twins[third]],
        )
    }

    #[inline]
    fn add_triangle(&mut self) -> u32 {
        self.triangles.push([0; 3]);
        self.twins.extend([RIM; 3]);
        self.triangles.len() as u32 - 1
    }

    #[inline(always)]
    fn write(&mut self, triangle: u32, corners: [u32; 3], twins: [u32; 3]) {
        self.triangles[triangle as usize] = corners;
        for (edge, (twin, start)) in (3 * triangle..).zip(twins.into_iter().zip(corners)) {
            self.twins[edge as usize] = twin;
            match twin {
                RIM => self.rim[start as usize] = edge,
                _ => self.twins[twin as usize] = edge,
            }
        }
        self.changed.push(triangle);
    }
}

#[cfg(test)]
mod tests {
    use glam::{Quat, vec3};

    use super::*;
    use crate::nav::geom::plan::ring_area;

    #[test]
    fn lattice_points_give_empty_circles_that_cover_the_polygon_once() {
        let mut random = fastrand::Rng::with_seed(1);
        for (yaw, offset) in [(0.0, 0.0), (0.0, 9000.0), (0.7, 0.0), (2.0, 9000.0)].repeat(10) {
            let at = |x: u32, y: u32| {
                Quat::from_rotation_y(yaw) * vec3(x as f32, 0.0, -(y as f32)) + offset
            };
            let side = |step| [at(step, 0), at(8, step), at(8 - step, 8), at(0, 8 - step)];
            let outline: Vec<_> =
                (0..32).map(|place| side(place % 8)[place as usize / 8]).collect();
            let mut mesh =
                Triangulation::new(outline.clone(), &[0, 8, 16, 24]).expect("it has area");
            for _ in 0..40 {
                let near = random.u32(..mesh.triangle_count() as u32);
                mesh.insert(at(random.u32(1..8), random.u32(1..8)), near);
            }
            assert_eq!(mesh.triangle_count(), 2 * mesh.vertices.len() - 34);
            let triangles =
                (0..mesh.triangle_count() as u32).map(|triangle| mesh.corners(triangle));
            let area: f64 = triangles.clone().map(|corners| ring_area(&corners)).sum();
            assert!((area - ring_area(&outline)).abs() < 1e-9);
            for corners in triangles {
                assert!(ring_area(&corners) > 0.4);
                for &vertex in &mesh.vertices {
                    let lifted = corners.map(|corner| plan(corner) - plan(vertex));
                    let [a, b, c] = lifted.map(|offset| offset.extend(offset.length_squared()));
                    assert!(a.cross(b).dot(c) < 1e-6, "{vertex} is in the circle of {corners:?}");
                }
            }
        }
    }
}
