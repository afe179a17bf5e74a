//! From a region's traced outlines to its convex polygons.

use glam::Vec3;

use super::contours::Contour;
use super::grid::Grid;
use super::simplify::{Tolerance, simplify};
use crate::nav::build::convex::split_into_convex;
use crate::nav::geom::plan::ring_edges;
use crate::nav::mesh::Corner;

/// The thinned outlines of a region, with the polygons that fill them.
#[derive(Default)]
pub(crate) struct RegionShape {
    pub outlines: Vec<Contour>,
    pub(super) polygons: Vec<Vec<Corner>>,
}

impl RegionShape {
    /// Thinning and restored corners move an outline off the traced one, which can tangle it where
    /// the ground is very narrow. The traced outlines never tangle, so they are the last resort.
    pub(super) fn new(traced: &[Contour], grid: &Grid) -> Option<Self> {
        traced.first()?;
        Self::fill(traced, Tolerance::of(grid)).or_else(|| {
            let mut plain = traced.to_vec();
            plain.iter_mut().for_each(|contour| contour.retain(|vertex| !vertex.restored));
            Self::fill(&plain, Tolerance::of(grid)).or_else(|| Self::fill(&plain, Tolerance::NONE))
        })
    }

    fn fill(traced: &[Contour], tolerance: Tolerance) -> Option<Self> {
        let outlines = simplify(traced, tolerance)?;
        let vertices: Vec<_> = outlines.iter().flatten().collect();
        let positions: Vec<Vec3> = vertices.iter().map(|vertex| vertex.position).collect();
        let mut edges = Vec::with_capacity(vertices.len());
        for outline in &outlines {
            let (first, count) = (edges.len(), outline.len());
            edges.extend((0..count).map(|place| [first + place, first + (place + 1) % count]));
        }
        let corner = |(from, to): (usize, usize)| Corner {
            position: positions[from],
            open: edges[from][1] != to || vertices[from].open,
        };
        let polygons = split_into_convex(&positions, &edges)?;
        let polygons = polygons.iter().map(|ring| ring_edges(ring).map(corner).collect()).collect();
        Some(Self { outlines, polygons })
    }
}
