//! A tile's geometry before it is joined to others: what builders make and files hold.

use std::sync::Arc;

use glam::{DVec2, Vec3};
use rustc_hash::FxHashMap;

use super::Traits;
use super::heights::{Footprint, detail_height, plane_height};
use crate::nav::build::voxel::PackedField;
use crate::nav::collections::{PositionKey, Slice, position_key};
use crate::nav::geom::plan::ring_edges;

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
    /// What the voxel builder made it from. A tile that is made from this one has none.
    pub heightfield: Option<Arc<PackedField>>,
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

    /// The vertices of every polygon's detail.
    pub(crate) fn detail_points(&self) -> &[Vec3] {
        &self.detail_vertices
    }

    pub(crate) fn height_at(&self, polygon: u32, point: DVec2) -> f32 {
        let footprints = &self.footprints[self.polygons[polygon as usize].detail_triangles.range()];
        match self.detail(polygon) {
            (_, []) => plane_height(self.positions(polygon), point),
            (vertices, triangles) => detail_height(vertices, triangles, footprints, point),
        }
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
            let (vertices, triangles) = self.detail(polygon);
            let detail = Detail { vertices: vertices.to_vec(), triangles: triangles.to_vec() };
            assembler.add(&self.corners(polygon).collect::<Vec<_>>(), detail, self.traits(polygon));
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
        let shape = &mut self.shape;
        let polygon = shape.polygons.len() as u32;
        for (from, to) in ring_edges(corners) {
            let (start, end) = (position_key(from.position), position_key(to.position));
            let edge = if !from.open {
                Edge::Wall
            } else if let Some((other, place)) = self.unmatched.remove(&[end, start]) {
                shape.edges[place] = Edge::Inner { polygon };
                Edge::Inner { polygon: other }
            } else {
                self.unmatched.insert([start, end], (polygon, shape.edges.len()));
                Edge::Border
            };
            shape.edges.push(edge);
        }
        let at = |vertex: u32| detail.vertices[vertex as usize];
        shape
            .footprints
            .extend(detail.triangles.iter().map(|&[a, b, c]| Footprint::of([at(a), at(b), at(c)])));
        shape.traits.push(traits);
        shape.polygons.push(PolygonSlices {
            corners: Slice::append(&mut shape.corners, corners.iter().map(|c| c.position)),
            detail_vertices: Slice::append(&mut shape.detail_vertices, detail.vertices),
            detail_triangles: Slice::append(&mut shape.detail_triangles, detail.triangles),
        });
    }

    pub(crate) fn polygon_count(&self) -> usize {
        self.shape.polygon_count()
    }

    pub(crate) fn finish(self) -> TileShape {
        self.shape
    }
}
