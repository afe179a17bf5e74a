//! The convex hull of points in space (Quickhull: Barber, Dobkin and Huhdanpaa, 1996).
//!
//! Every decision is the sign of an exact predicate, so there is no tolerance to tune, and
//! coplanar, collinear and repeated points are no special risk.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use robust::{Coord, Coord3D};
use rustc_hash::FxHashMap;

use super::ObstacleError;
use crate::nav::Level;
use crate::nav::geom::plan::ring_edges;

/// The smallest convex solid around some points. It may be flat, a line or one point.
#[derive(Clone, Debug, PartialEq)]
pub struct Hull {
    vertices: Vec<Vec3>,
    triangles: Vec<[u32; 3]>,
}

impl Hull {
    /// Fails only if there are no points, or one is not finite. Their order does not matter.
    pub fn new(points: &[Vec3]) -> Result<Self, ObstacleError> {
        if let Some(index) = points.iter().position(|point| !point.is_finite()) {
            return Err(ObstacleError::PointNotFinite { index });
        }
        // Adding zero makes the two zeros one, which would otherwise sort apart.
        let mut points: Vec<_> = points.iter().map(|&point| point + 0.0).collect();
        points.sort_unstable_by(|a, b| {
            a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)).then(a.z.total_cmp(&b.z))
        });
        points.dedup();
        if points.is_empty() {
            return Err(ObstacleError::NoPoints);
        }
        Ok(Self::of_sorted(&points))
    }

    /// The hull of a prop's triangles. Vertices that no triangle uses are left out.
    pub fn of_level(level: &Level) -> Result<Self, ObstacleError> {
        let corners = (0..level.triangles().len()).flat_map(|triangle| level.corners(triangle));
        Self::new(&corners.collect::<Vec<_>>())
    }

    /// Its corners: none lies within an edge or a face. A line has two.
    pub fn vertices(&self) -> &[Vec3] {
        &self.vertices
    }

    /// Indices into [`Self::vertices`], counter-clockwise seen from outside. A flat hull has both
    /// its sides, and a line or a point has none.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    fn of_sorted(points: &[Vec3]) -> Self {
        let last = points.len() as u32 - 1;
        let (a, b) = (points[0], points[last as usize]);
        let Some(third) = greatest(points, |c| exact_normal([a, b, c]).abs().max_element()) else {
            let vertices = if last == 0 { vec![a] } else { vec![a, b] };
            return Self { vertices, triangles: Vec::new() };
        };
        let base = [a, b, points[third as usize]];
        let Some(apex) = greatest(points, |point| height_over(base, point).abs()) else {
            return Self::flat(points, exact_normal(base));
        };
        let is_above = height_over(base, points[apex as usize]) > 0.0;
        let base = if is_above { [0, third, last] } else { [0, last, third] };
        let surface = Surface::wrap(points, base, apex);
        let vertices = surface.corners();
        if vertices.len() < points.len() {
            // A point that was outside when it was added may have ended within an edge or a face.
            return Self::of_sorted(&vertices);
        }
        Self { vertices, triangles: surface.live_faces().map(|face| face.corners).collect() }
    }

    fn flat(points: &[Vec3], normal: DVec3) -> Self {
        let axis = normal.abs().max_position();
        let seen =
            |point: Vec3| DVec2::new(point[(axis + 1) % 3].into(), point[(axis + 2) % 3].into());
        let vertices = convex_outline(points.to_vec(), seen);
        let fan = (2..vertices.len() as u32).flat_map(|i| [[0, i - 1, i], [0, i, i - 1]]);
        Self { triangles: fan.collect(), vertices }
    }
}

/// The corners of the hull of `items` in a plane, counter-clockwise (Andrew's monotone chain).
pub(super) fn convex_outline<T: Copy>(mut items: Vec<T>, place: impl Fn(T) -> DVec2) -> Vec<T> {
    items.sort_unstable_by(|&a, &b| {
        let (a, b) = (place(a) + 0.0, place(b) + 0.0);
        a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y))
    });
    items.dedup_by_key(|item| place(*item));
    if items.len() < 3 {
        return items;
    }
    let chain = |items: &mut dyn Iterator<Item = &T>| {
        let mut chain: Vec<T> = Vec::new();
        for &item in items {
            while let [.., a, b] = chain[..]
                && exact_turn([a, b, item].map(&place)) <= 0.0
            {
                chain.pop();
            }
            chain.push(item);
        }
        // The other chain starts there.
        chain.pop();
        chain
    };
    [chain(&mut items.iter()), chain(&mut items.iter().rev())].concat()
}

fn exact_turn(corners: [DVec2; 3]) -> f64 {
    let [a, b, c] = corners.map(|DVec2 { x, y }| Coord { x, y });
    robust::orient2d(a, b, c)
}

/// Exactly zero for collinear corners.
fn exact_normal(corners: [Vec3; 3]) -> DVec3 {
    [Vec3::yz, Vec3::zx, Vec3::xy]
        .map(|seen| exact_turn(corners.map(|c| seen(c).as_dvec2())))
        .into()
}

/// Grows with the distance in front of a face; its sign is exact.
fn height_over([a, b, c]: [Vec3; 3], point: Vec3) -> f64 {
    let [a, b, c, point] = [a, b, c, point].map(|p| Coord3D { x: p.x, y: p.y, z: p.z });
    -robust::orient3d(a, b, c, point)
}

/// The point with the greatest measure, if that is above zero.
fn greatest(points: &[Vec3], measure: impl Fn(Vec3) -> f64) -> Option<u32> {
    let measured = (0..).zip(points.iter().map(|&point| measure(point)));
    measured.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 > 0.0).map(|best| best.0)
}

struct Face {
    corners: [u32; 3],
    /// Points in front of it, with their heights. Each is in one face's list at most.
    outside: Vec<(u32, f64)>,
    is_buried: bool,
}

/// A closed convex surface that grows until no point is outside it.
struct Surface<'a> {
    points: &'a [Vec3],
    faces: Vec<Face>,
    /// The face that has each directed edge.
    owners: FxHashMap<(u32, u32), usize>,
}

impl<'a> Surface<'a> {
    /// `apex` lies behind `base`.
    fn wrap(points: &'a [Vec3], [a, b, c]: [u32; 3], apex: u32) -> Self {
        let mut surface = Self { points, faces: Vec::new(), owners: FxHashMap::default() };
        let tetrahedron = [[a, b, c], [b, a, apex], [c, b, apex], [a, c, apex]];
        surface.add_faces(tetrahedron, (0..points.len() as u32).collect());
        // Only new faces gain points, so one pass leaves none outside.
        let mut next = 0;
        while let Some(face) = surface.faces.get(next) {
            if let Some(&(furthest, _)) = face.outside.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
                surface.grow_to(furthest, next);
            }
            next += 1;
        }
        surface
    }

    fn height(&self, corners: [u32; 3], point: u32) -> f64 {
        // A face's own corner would take the predicate's slowest road.
        if corners.contains(&point) {
            return 0.0;
        }
        height_over(corners.map(|corner| self.points[corner as usize]), self.points[point as usize])
    }

    /// Each of `points` goes to the first new face that it is in front of.
    fn add_faces(&mut self, faces: impl IntoIterator<Item = [u32; 3]>, mut points: Vec<u32>) {
        for corners in faces {
            let mut outside = Vec::new();
            points.retain(|&point| {
                let height = self.height(corners, point);
                outside.extend((height > 0.0).then_some((point, height)));
                height <= 0.0
            });
            self.owners.extend(ring_edges(&corners).map(|edge| (edge, self.faces.len())));
            self.faces.push(Face { corners, outside, is_buried: false });
        }
    }

    /// Replaces the faces that `apex` is in front of, `first` among them, by a cone on their rim.
    fn grow_to(&mut self, apex: u32, first: usize) {
        let (mut lit, mut cone, mut orphans) = (vec![first], Vec::new(), Vec::new());
        self.faces[first].is_buried = true;
        while let Some(face) = lit.pop() {
            let outside = std::mem::take(&mut self.faces[face].outside);
            orphans.extend(outside.into_iter().map(|(point, _)| point));
            let corners = self.faces[face].corners;
            for (a, b) in ring_edges(&corners) {
                let across = self.owners[&(b, a)];
                if self.faces[across].is_buried {
                    continue;
                }
                if self.height(self.faces[across].corners, apex) > 0.0 {
                    self.faces[across].is_buried = true;
                    lit.push(across);
                } else {
                    cone.push([a, b, apex]);
                }
            }
        }
        self.add_faces(cone, orphans);
    }

    fn live_faces(&self) -> impl Iterator<Item = &Face> {
        self.faces.iter().filter(|face| !face.is_buried)
    }

    /// The points at which three creases or more meet, in order.
    fn corners(&self) -> Vec<Vec3> {
        let mut creases = vec![0_u32; self.points.len()];
        for Face { corners, .. } in self.live_faces() {
            for (a, b) in ring_edges(corners) {
                let across = self.faces[self.owners[&(b, a)]].corners;
                let is_crease = across.iter().any(|&corner| self.height(*corners, corner) != 0.0);
                creases[a as usize] += u32::from(is_crease);
            }
        }
        self.points.iter().zip(creases).filter(|(_, count)| *count >= 3).map(|(&p, _)| p).collect()
    }
}
