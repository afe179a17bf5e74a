//! Makes anew only those of a region's polygons that obstacles stand on.

use std::ops::Range;

use glam::{DVec2, Vec3};
use smallvec::SmallVec;

use super::super::grid::Grid;
use super::carve::Blocker;
use super::cavity::{Cavity, Hole};
use super::diagonals::Outline;
use super::footing::Footing;
use super::inherit::Inheritance;
use super::pack::PackedRegion;
use crate::nav::Traits;
use crate::nav::geom::plan::{is_convex, plan, ring_area, ring_edges, turn};
use crate::nav::mesh::{Detail, TileAssembler, TileShape};
use crate::nav::obstacles::Footprint;

/// An outline's corners are at most this many cells further from an obstacle than they must be.
const EXCESS: f64 = 0.3;
/// The least distance in metres between a corner of one outline and the other outline.
const GAP: f64 = 0.004;
/// An outline that comes nearer than that, or leaves a sliver, is grown by so many gaps in turn.
const GROWTHS: [f64; 4] = [0.0, 2.5, 5.0, 7.5];
/// A polygon must be this many metres wide on average.
const LEAST_WIDTH: f64 = 0.0012;
/// An obstacle wider than this many cells has too many corners, or too distant ones.
const WIDEST: f64 = 512.0;

type Positions = SmallVec<[Vec3; 8]>;

pub(super) struct Patch<'a> {
    first: &'a TileShape,
    grid: &'a Grid,
    region: Range<u32>,
    /// The first polygons that are gone, in order.
    removed: SmallVec<[u32; 16]>,
    added: Vec<Outline>,
    /// Those of all that are added, end to end, once all obstacles are in.
    details: Detail,
    /// How many of those vertices and triangles each has.
    detail_sizes: SmallVec<[[u32; 2]; 16]>,
}

impl<'a> Patch<'a> {
    /// `None` if the region has to be traced again: where the ground rises out of an obstacle's
    /// way within one polygon, or no outline leaves sound polygons.
    pub(super) fn new(
        first: &'a TileShape,
        grid: &'a Grid,
        region: &PackedRegion,
        obstacles: impl Iterator<Item = (&'a Footprint, &'a Blocker)>,
    ) -> Option<Self> {
        let (removed, added, details, detail_sizes) = Default::default();
        let mut patch = Self {
            first,
            grid,
            region: region.polygons.clone(),
            removed,
            added,
            details,
            detail_sizes,
        };
        for (footprint, blocker) in obstacles {
            match Footing::of(blocker, &region.heights, grid)? {
                Footing::Clear => {}
                footing => patch.place(footprint, &footing)?,
            }
        }
        if !patch.added.is_empty() {
            let mut inheritance = Inheritance::new(first, patch.removed.iter().copied());
            for corners in &patch.added {
                let Detail { vertices, triangles } = inheritance.surface_within(corners)?;
                if patch.details.triangles.is_empty() {
                    patch.details.vertices.reserve(2 * patch.added.len() * vertices.len());
                    patch.details.triangles.reserve(2 * patch.added.len() * triangles.len());
                }
                patch.details.vertices.extend_from_slice(vertices);
                patch.details.triangles.extend_from_slice(triangles);
                patch.detail_sizes.push([vertices.len() as u32, triangles.len() as u32]);
            }
        }
        Some(patch)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.removed.is_empty()
    }

    /// How many vertices and triangles of detail it adds.
    pub(super) fn detail_size(&self) -> [usize; 2] {
        [self.details.vertices.len(), self.details.triangles.len()]
    }

    pub(super) fn add_to(&self, assembler: &mut TileAssembler) {
        self.first.copy_to(assembler, self.kept());
        let (mut vertices, mut triangles) = (&*self.details.vertices, &*self.details.triangles);
        for (corners, size) in self.added.iter().zip(&self.detail_sizes) {
            let (own_vertices, own_triangles);
            (own_vertices, vertices) = vertices.split_at(size[0] as usize);
            (own_triangles, triangles) = triangles.split_at(size[1] as usize);
            assembler.add_borrowed(corners, own_vertices, own_triangles, Traits::default());
        }
    }

    fn kept(&self) -> impl Iterator<Item = u32> {
        let mut removed = self.removed.iter().peekable();
        self.region.clone().filter(move |polygon| removed.next_if_eq(&polygon).is_none())
    }

    fn place(&mut self, footprint: &Footprint, footing: &Footing) -> Option<()> {
        let (cell, anchor) = (self.grid.cell_size, footprint.outline[0]);
        let margin = self.grid.radius_cells * cell;
        let span =
            footprint.outline.iter().map(|corner| corner.distance(anchor)).fold(0.0, f64::max);
        if span + 2.0 * (footprint.radius + margin) > WIDEST * cell {
            return None;
        }
        let gap = GAP.max(anchor.abs().max_element() * 4.0 * f64::from(f32::EPSILON));
        GROWTHS.into_iter().find_map(|gaps| {
            let outline = footprint.coarse_outline(margin + gaps * gap, EXCESS * cell);
            let bends = ring_edges(&outline).zip(outline.iter().cycle().skip(2));
            let is_convex = bends.into_iter().all(|((a, b), &c)| turn(a, b, c) >= 0.0);
            is_convex.then(|| self.cut(&Hole::new(outline, gap), footing))?
        })
    }

    /// Changes nothing if it fails.
    fn cut(&mut self, hole: &Hole, footing: &Footing) -> Option<()> {
        let (first, mut starts_on_ground) = (self.first, false);
        let mut is_hit = |corners: &[Vec3]| {
            let is_hit = hole.overlaps(corners) && footing.blocks(corners, self.grid)?;
            starts_on_ground |= is_hit && contains(corners, hole.corners[0]);
            Some(is_hit)
        };
        let (mut removed, mut replaced) = (self.removed.clone(), SmallVec::<[usize; 16]>::new());
        for polygon in self.kept() {
            removed.extend(is_hit(first.positions(polygon))?.then_some(polygon));
        }
        for (place, outline) in self.added.iter().enumerate() {
            replaced.extend(is_hit(&positions_of(outline))?.then_some(place));
        }
        let newly_removed = &removed[self.removed.len()..];
        if newly_removed.is_empty() && replaced.is_empty() {
            return Some(());
        }
        let mut cavity = Cavity::new();
        newly_removed.iter().for_each(|&polygon| cavity.add_ring(first.corners(polygon)));
        replaced.iter().for_each(|&place| cavity.add_ring(self.added[place].iter().copied()));
        cavity.join_rings();
        cavity.subtract(hole, starts_on_ground, |point| height_among(first, &removed, point))?;
        let mut outlines = cavity.into_convex(hole.gap)?;
        // A crumb that leads nowhere would only trap an agent that is moved out of the obstacle.
        outlines.retain(|outline| {
            outline.iter().any(|corner| corner.open)
                || ring_area(&positions_of(outline)).abs() > self.grid.cell_size.powi(2)
        });
        if !outlines.iter().all(|outline| is_sound(&positions_of(outline))) {
            return None;
        }
        replaced.into_iter().rev().for_each(|place| _ = self.added.swap_remove(place));
        outlines.append(&mut self.added);
        self.added = outlines;
        removed.sort_unstable();
        self.removed = removed;
        Some(())
    }
}

fn positions_of(outline: &Outline) -> Positions {
    outline.iter().map(|corner| corner.position).collect()
}

fn is_sound(ring: &[Vec3]) -> bool {
    let perimeter: f64 = ring_edges(ring).map(|(a, b)| plan(a).distance(plan(b))).sum();
    2.0 * ring_area(ring) > LEAST_WIDTH * perimeter && is_convex(ring)
}

fn contains(ring: &[Vec3], point: DVec2) -> bool {
    ring_edges(ring).all(|(a, b)| turn(plan(a), plan(b), point) >= 0.0)
}

/// On whichever of some polygons holds the point, or misses it by least.
fn height_among(shape: &TileShape, polygons: &[u32], point: DVec2) -> f32 {
    let depth = |polygon: u32| {
        let edges = ring_edges(shape.positions(polygon)).map(|(a, b)| (plan(a), plan(b)));
        edges.map(|(a, b)| turn(a, b, point) / a.distance(b)).fold(f64::INFINITY, f64::min)
    };
    if let [only] = *polygons {
        return shape.height_at(only, point);
    }
    let all = || polygons.iter().copied();
    let holder = all().find(|&polygon| contains(shape.positions(polygon), point));
    let nearest = || all().map(|p| (depth(p), p)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|n| n.1);
    shape.height_at(holder.or_else(nearest).expect("a cavity is made of polygons"), point)
}
