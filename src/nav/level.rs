//! The triangles that a navmesh is built from.

mod bulk;
pub(super) mod shells;
pub(super) mod survey;
pub(super) mod topology;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::{Affine3A, DVec3, Vec3};

use super::geom::{Bounds, Bvh, Ray};
use super::part::Part;

/// A level's collision geometry, in metres with Y up. A face looks toward the side from which it
/// winds counter-clockwise. It need not be watertight or free of overlaps.
#[derive(Clone, Debug, Default)]
pub struct Level {
    vertices: Vec<Vec3>,
    triangles: Vec<[u32; 3]>,
    impassable: Vec<u32>,
    parts: Arc<[Part]>,
    index: OnceLock<Bvh>,
}

/// Why vertices and triangles make no [`Level`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LevelError {
    /// A coordinate is infinite or NaN.
    #[error("vertex {vertex} is at {position}; every coordinate must be a finite number")]
    NotFinite {
        /// Its index.
        vertex: usize,
        /// Where it is.
        position: Vec3,
    },
    /// A triangle names a vertex that is not there.
    #[error("triangle {triangle} names vertex {vertex}, but there are {count}, numbered from 0")]
    MissingVertex {
        /// The triangle's index.
        triangle: usize,
        /// The index that it holds.
        vertex: u32,
        /// How many vertices there are.
        count: usize,
    },
    /// A triangle that is marked impassable is not there.
    #[error("triangle {triangle} is marked impassable, but there are {count}, numbered from 0")]
    MissingTriangle {
        /// The index that was given.
        triangle: usize,
        /// How many triangles there are.
        count: usize,
    },
}

/// Where a ray meets a [`Level`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LevelHit {
    /// An index into [`Level::triangles`].
    pub triangle: usize,
    /// The distance along the ray.
    pub distance: f32,
    /// The point that was hit.
    pub position: Vec3,
}

impl Level {
    /// Checks and takes an indexed triangle list.
    pub fn new(vertices: Vec<Vec3>, triangles: Vec<[u32; 3]>) -> Result<Self, LevelError> {
        if let Some(vertex) = vertices.iter().position(|position| !position.is_finite()) {
            return Err(LevelError::NotFinite { vertex, position: vertices[vertex] });
        }
        let count = vertices.len();
        for (triangle, corners) in triangles.iter().enumerate() {
            if let Some(&vertex) = corners.iter().find(|&&vertex| vertex as usize >= count) {
                return Err(LevelError::MissingVertex { triangle, vertex, count });
            }
        }
        Ok(Self { vertices, triangles, ..Self::default() })
    }

    /// The same level with these triangles, and no others, marked impassable. The grid and Delaunay
    /// builders leave them out.
    pub fn with_impassable(
        mut self,
        triangles: impl IntoIterator<Item = usize>,
    ) -> Result<Self, LevelError> {
        let count = self.triangles.len();
        let checked = |triangle: usize| {
            let missing = LevelError::MissingTriangle { triangle, count };
            (triangle < count).then_some(triangle as u32).ok_or(missing)
        };
        self.impassable = triangles.into_iter().map(checked).collect::<Result<_, _>>()?;
        self.impassable.sort_unstable();
        self.impassable.dedup();
        Ok(self)
    }

    /// The triangles that are marked impassable, as sorted indices into [`Self::triangles`].
    pub fn impassable(&self) -> &[u32] {
        &self.impassable
    }

    pub(crate) fn with_parts(self, parts: Vec<Part>) -> Self {
        Self { parts: parts.into(), ..self }
    }

    /// What its file has names for, in the file's order. No two have the same name.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The same level moved, turned or scaled. A mirror keeps the faces looking outward.
    pub fn transformed(&self, transform: Affine3A) -> Result<Self, LevelError> {
        let vertices = self.vertices.iter().map(|&vertex| transform.transform_point3(vertex));
        let mirrored = transform.matrix3.determinant() < 0.0;
        let wound = |&[a, b, c]: &[u32; 3]| if mirrored { [a, c, b] } else { [a, b, c] };
        let level = Self::new(vertices.collect(), self.triangles.iter().map(wound).collect())?;
        Ok(Self { impassable: self.impassable.clone(), parts: Arc::clone(&self.parts), ..level })
    }

    /// Each triangle has vertices of its own, which must be finite.
    pub(crate) fn of_triangles(corners: &[[Vec3; 3]]) -> Self {
        let triangles =
            (0..corners.len() as u32).map(|at| [3 * at, 3 * at + 1, 3 * at + 2]).collect();
        Self { vertices: corners.concat(), triangles, ..Self::default() }
    }

    /// The same level with every face turned over.
    pub(crate) fn flipped(&self) -> Self {
        let triangles = self.triangles.iter().map(|&[a, b, c]| [a, c, b]).collect();
        let (vertices, impassable) = (self.vertices.clone(), self.impassable.clone());
        Self { vertices, triangles, impassable, parts: Arc::clone(&self.parts), ..Self::default() }
    }

    /// The innermost of the [parts](Self::parts) that a triangle is in.
    pub(crate) fn part_of(&self, triangle: usize) -> Option<&Part> {
        let holds = |part: &&Part| {
            let after = part.triangles.partition_point(|range| range.end <= triangle);
            part.triangles.get(after).is_some_and(|range| range.contains(&triangle))
        };
        self.parts.iter().filter(holds).min_by_key(|part| part.triangle_count())
    }

    /// A triangle's object by name, or else its number and place.
    pub(crate) fn describe(&self, triangle: usize) -> String {
        let [x, y, z] = Bounds::enclosing(self.corners(triangle)).centre().to_array();
        let place = format!("triangle {triangle} at {x:.1}, {y:.1}, {z:.1}");
        match self.part_of(triangle) {
            Some(part) => format!("the {} \"{}\", with {place}", part.kind.name(), part.name),
            None => format!("the shell with {place}"),
        }
    }

    /// A level of these triangles, which are in order, and of the vertices that they use.
    pub(crate) fn only(&self, kept: &[Range<usize>]) -> Self {
        let mut level = Self::default();
        let mut numbers = vec![None; self.vertices.len()];
        for triangle in kept.iter().cloned().flatten() {
            if self.impassable.binary_search(&(triangle as u32)).is_ok() {
                level.impassable.push(level.triangles.len() as u32);
            }
            level.triangles.push(self.triangles[triangle].map(|vertex| {
                *numbers[vertex as usize].get_or_insert_with(|| {
                    level.vertices.push(self.vertices[vertex as usize]);
                    level.vertices.len() as u32 - 1
                })
            }));
        }
        level
    }

    /// One level with the triangles of several, in order.
    pub(crate) fn joined<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut all = Self::default();
        for part in parts {
            let first = all.vertices.len() as u32;
            let first_triangle = all.triangles.len() as u32;
            all.impassable.extend(part.impassable.iter().map(|triangle| first_triangle + triangle));
            all.vertices.extend(&part.vertices);
            all.triangles.extend(part.triangles.iter().map(|corners| corners.map(|v| first + v)));
        }
        all
    }

    /// Every vertex, used by a triangle or not.
    pub fn vertices(&self) -> &[Vec3] {
        &self.vertices
    }

    /// Three indices into [`Self::vertices`] for each triangle.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The positions of a triangle's corners.
    ///
    /// # Panics
    /// If there is no such triangle.
    #[inline]
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn corners(&self, triangle: usize) -> [Vec3; 3] {
        let [a, b, c] = self.triangles[triangle];
        [self.vertices[a as usize], self.vertices[b as usize], self.vertices[c as usize]]
    }

    /// The box around every vertex, or `None` without any.
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::of_points(self.vertices.iter().copied())
    }

    /// The area of all triangles, in square metres.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn surface_area(&self) -> f64 {
        let area = |triangle| self.area_vector(triangle).length() / 2.0;
        // `sum` gives −0 for nothing.
        (0..self.triangles.len()).map(area).fold(0.0, |sum, area| sum + area)
    }

    /// A triangle's normal, as long as twice its area.
    #[inline]
    pub(crate) fn area_vector(&self, triangle: usize) -> DVec3 {
        let [a, b, c] = self.corners(triangle);
        (b.as_dvec3() - a.as_dvec3()).cross(c.as_dvec3() - a.as_dvec3())
    }

    /// The nearest hit on either side of a face. The first call builds a spatial index.
    pub fn raycast(&self, ray: Ray) -> Option<LevelHit> {
        self.raycast_where(ray, |_| true)
    }

    /// The nearest hit that `accept` takes.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn raycast_where(
        &self,
        ray: Ray,
        accept: impl Fn(&LevelHit) -> bool,
    ) -> Option<LevelHit> {
        let mut nearest = None;
        self.index().minimise(
            f32::INFINITY,
            |bounds| ray.enter_bounds(bounds),
            |triangle, best| {
                let triangle = triangle as usize;
                let hit = ray
                    .hit_triangle(self.corners(triangle))
                    .map(|distance| LevelHit { triangle, distance, position: ray.at(distance) })
                    .filter(|hit| hit.distance < best && accept(hit));
                nearest = hit.or(nearest);
                hit.map_or(best, |hit| hit.distance)
            },
        );
        nearest
    }

    /// The triangles whose boxes meet `area`, in no order. It uses the index of [`Self::raycast`].
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn triangles_near(&self, area: Bounds) -> Vec<usize> {
        let mut near = Vec::new();
        self.index().for_each_meeting(area, |triangle| near.push(triangle as usize));
        near
    }

    /// Visits each triangle whose box `accept` takes. It must take any box around one that it takes.
    pub(crate) fn for_each_triangle_where(
        &self,
        accept: impl Fn(Bounds) -> bool,
        visit: impl FnMut(u32),
    ) {
        self.index().for_each_where(accept, visit);
    }

    pub(crate) fn for_each_triangle_meeting(&self, area: Bounds, visit: impl FnMut(u32)) {
        self.index().for_each_meeting(area, visit);
    }

    pub(super) fn index(&self) -> &Bvh {
        self.index.get_or_init(|| {
            puffin::profile_scope!("index level");
            let boxes = (0..self.triangles.len()).map(|i| Bounds::enclosing(self.corners(i)));
            Bvh::new((0..).zip(boxes))
        })
    }
}
