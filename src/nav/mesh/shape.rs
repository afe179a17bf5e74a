//! A tile's geometry before it is joined to others: what builders make and files hold.

use std::any::Any;
use std::sync::Arc;

use glam::{DVec2, Vec3, Vec3A};
use rustc_hash::FxHashMap;

use super::Traits;
use super::heights::{Footprint, detail_height, plane_height};

use crate::nav::collections::{PositionKey, Slice, position_key};
use crate::nav::geom::Bounds;
use crate::nav::geom::plan::{plan, ring_edges, turn};

/// A corner of a polygon, and the edge from it to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Corner {
    pub position: Vec3,
    /// Whether the edge may join another polygon. If not, it is a wall.
    pub open: bool,
}

/// Triangles that cover a polygon and give its heights. A polygon without any is one plane.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Detail {
    pub vertices: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Edge {
    Wall,
    /// Shared whole with a polygon of the same tile.
    Inner {
        polygon: u32,
    },
    /// Open to whatever other borders lie along it, and a wall where nothing does.
    Border,
}

#[derive(Clone, Copy, Debug)]
struct PolygonSlices {
    corners: Slice,
    detail_vertices: Slice,
    detail_triangles: Slice,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TileShape {
    polygons: Vec<PolygonSlices>,
    /// One for each polygon.
    traits: Vec<Traits>,
    corners: Vec<Vec3>,
    /// One for each corner.
    edges: Vec<Edge>,
    detail_vertices: Vec<Vec3>,
    detail_triangles: Vec<[u32; 3]>,
    /// One for each detail triangle.
    footprints: Vec<Footprint>,
    /// What its builder keeps to make it again. A tile that is made from this one has none.
    pub source: Option<Arc<dyn Any + Send + Sync>>,
}

impl TileShape {
    #[inline]
    pub(crate) fn polygon_count(&self) -> usize {
        self.polygons.len()
    }

    #[inline]
    pub(crate) fn traits(&self, polygon: u32) -> Traits {
        self.traits[polygon as usize]
    }

    /// Returns the old ones.
    pub(super) fn replace_traits(&mut self, polygon: u32, traits: Traits) -> Traits {
        std::mem::replace(&mut self.traits[polygon as usize], traits)
    }

    #[inline]
    pub(crate) fn positions(&self, polygon: u32) -> &[Vec3] {
        &self.corners[self.polygons[polygon as usize].corners.range()]
    }

    pub(super) fn edges(&self, polygon: u32) -> impl Iterator<Item = (Vec3, Vec3, Edge)> {
        let edges = &self.edges[self.polygons[polygon as usize].corners.range()];
        ring_edges(self.positions(polygon)).zip(edges).map(|((from, to), &edge)| (from, to, edge))
    }

    pub(super) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub(super) fn border_count(&self) -> usize {
        self.edges.iter().filter(|&&edge| edge == Edge::Border).count()
    }

    /// The traits of its polygons in order, with how many in a row have them.
    pub(crate) fn runs_of_traits(&self) -> impl Iterator<Item = (Traits, usize)> {
        self.traits.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()))
    }

    /// The box around a polygon and its detail.
    pub(super) fn bounds_of(&self, polygon: u32) -> Bounds {
        let points = self.positions(polygon).iter().chain(self.detail(polygon).0);
        let (min, max) = points.fold((Vec3A::INFINITY, Vec3A::NEG_INFINITY), |(min, max), &p| {
            (min.min(p.into()), max.max(p.into()))
        });
        Bounds { min: min.into(), max: max.into() }
    }

    pub(crate) fn corners(&self, polygon: u32) -> impl Iterator<Item = Corner> {
        self.edges(polygon).map(|(position, _, edge)| Corner { position, open: edge != Edge::Wall })
    }

    /// The detail's vertices, and its triangles as indices into them.
    #[inline]
    pub(crate) fn detail(&self, polygon: u32) -> (&[Vec3], &[[u32; 3]]) {
        let slices = &self.polygons[polygon as usize];
        (
            &self.detail_vertices[slices.detail_vertices.range()],
            &self.detail_triangles[slices.detail_triangles.range()],
        )
    }

    /// Its detail's, or else a fan.
    pub(crate) fn triangles(&self, polygon: u32) -> impl Iterator<Item = [Vec3; 3]> + use<'_> {
        let (vertices, triangles) = self.detail(polygon);
        let corners = if triangles.is_empty() { self.positions(polygon) } else { &[] };
        let fan = corners.windows(2).skip(1).map(|edge| [corners[0], edge[0], edge[1]]);
        let fan = fan.filter(|&[a, b, c]| turn(plan(a), plan(b), plan(c)) > 0.0);
        fan.chain(triangles.iter().map(|triangle| triangle.map(|v| vertices[v as usize])))
    }

    pub(crate) fn height_at(&self, polygon: u32, point: DVec2) -> f32 {
        let footprints = &self.footprints[self.polygons[polygon as usize].detail_triangles.range()];
        match self.detail(polygon) {
            (_, []) => plane_height(self.positions(polygon), point),
            (vertices, triangles) => detail_height(vertices, triangles, footprints, point),
        }
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.polygons.shrink_to_fit();
        self.traits.shrink_to_fit();
        self.corners.shrink_to_fit();
        self.edges.shrink_to_fit();
        self.detail_vertices.shrink_to_fit();
        self.detail_triangles.shrink_to_fit();
        self.footprints.shrink_to_fit();
    }

    /// The same tile with only some of its polygons.
    pub(crate) fn filtered(&self, keep: impl Fn(u32) -> bool) -> Self {
        let mut assembler = TileAssembler::default();
        self.copy_to(
            &mut assembler,
            (0..self.polygons.len() as u32).filter(|&polygon| keep(polygon)),
        );
        assembler.finish()
    }

    /// One tile with the polygons of several.
    pub(crate) fn merged(parts: &[Self]) -> Self {
        let mut assembler = TileAssembler::default();
        parts.iter().for_each(|part| part.copy_to(&mut assembler, 0..part.polygons.len() as u32));
        assembler.finish()
    }

    pub(crate) fn copy_to(
        &self,
        assembler: &mut TileAssembler,
        polygons: impl Iterator<Item = u32>,
    ) {
        for polygon in polygons {
            let slices = self.polygons[polygon as usize];
            let corners = assembler.add_outline(self.corners(polygon));
            let shape = &mut assembler.shape;
            shape.footprints.extend_from_slice(&self.footprints[slices.detail_triangles.range()]);
            let (vertices, triangles) = self.detail(polygon);
            assembler.add_records(corners, vertices, triangles, self.traits(polygon));
        }
    }
}

/// Gathers polygons into a tile, and joins open edges that have the same ends.
#[derive(Default)]
pub(crate) struct TileAssembler {
    shape: TileShape,
    /// Open edges that wait for a partner, by their ends: the polygon and the corner's place.
    unmatched: FxHashMap<[PositionKey; 2], (u32, usize)>,
}

impl TileAssembler {
    /// Adds a polygon that is convex and counter-clockwise in plan.
    pub(crate) fn add(&mut self, corners: &[Corner], detail: Detail, traits: Traits) {
        self.add_borrowed(corners, &detail.vertices, &detail.triangles, traits);
    }

    /// [`Self::add`], with the parts of a [`Detail`].
    pub(crate) fn add_borrowed(
        &mut self,
        corners: &[Corner],
        vertices: &[Vec3],
        triangles: &[[u32; 3]],
        traits: Traits,
    ) {
        let corners = self.add_outline(corners.iter().copied());
        let at = |vertex: u32| vertices[vertex as usize];
        self.shape
            .footprints
            .extend(triangles.iter().map(|&[a, b, c]| Footprint::of([at(a), at(b), at(c)])));
        self.add_records(corners, vertices, triangles, traits);
    }

    fn add_outline(&mut self, corners: impl Iterator<Item = Corner>) -> Slice {
        let shape = &mut self.shape;
        let (polygon, first) = (shape.polygons.len() as u32, shape.corners.len());
        for Corner { position, open } in corners {
            shape.corners.push(position);
            shape.edges.push(if open { Edge::Border } else { Edge::Wall });
        }
        for (own, (from, to)) in (first..).zip(ring_edges(&shape.corners[first..])) {
            if shape.edges[own] == Edge::Wall {
                continue;
            }
            let (start, end) = (position_key(from), position_key(to));
            if let Some((other, place)) = self.unmatched.remove(&[end, start]) {
                shape.edges[place] = Edge::Inner { polygon };
                shape.edges[own] = Edge::Inner { polygon: other };
            } else {
                self.unmatched.insert([start, end], (polygon, own));
            }
        }
        Slice::new(first..shape.corners.len())
    }

    fn add_records(
        &mut self,
        corners: Slice,
        vertices: &[Vec3],
        triangles: &[[u32; 3]],
        traits: Traits,
    ) {
        let shape = &mut self.shape;
        shape.traits.push(traits);
        shape.polygons.push(PolygonSlices {
            corners,
            detail_vertices: Slice::append(&mut shape.detail_vertices, vertices.iter().copied()),
            detail_triangles: Slice::append(&mut shape.detail_triangles, triangles.iter().copied()),
        });
    }

    pub(crate) fn polygon_count(&self) -> usize {
        self.shape.polygon_count()
    }

    pub(crate) fn finish(self) -> TileShape {
        self.shape
    }
}
