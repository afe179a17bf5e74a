//! A view of one polygon.

use std::fmt;

use glam::{DVec2, Vec3};

use super::tile::{PolyRef, SideRecord, SideRef, Tile};
use super::{AreaId, Corner, Flags, IslandId, NavMesh, PolyId, Traits};
use crate::nav::collections::set_bits;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{lift, plan, ring_area, turn};

/// A polygon of a [`NavMesh`]: convex in plan, with heights that follow the ground.
#[derive(Clone, Copy)]
pub struct Polygon<'a> {
    pub(super) mesh: &'a NavMesh,
    pub(super) tile: &'a Tile,
    pub(super) index: u32,
}

/// A stretch of a polygon's outline that is all wall or all one portal. An edge can hold several.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Side {
    /// Where it starts, going counter-clockwise seen from above.
    pub start: Vec3,
    /// Where it ends.
    pub end: Vec3,
    /// The polygon beyond it, which has the same side reversed. `None` for a wall.
    pub neighbour: Option<PolyId>,
}

impl<'a> Polygon<'a> {
    /// Its name in the mesh.
    #[inline]
    pub fn id(self) -> PolyId {
        PolyId { tile: self.tile.id, index: self.index }
    }

    /// The island that it is part of.
    #[inline]
    pub fn island(self) -> IslandId {
        self.tile.islands[self.tile.polygons[self.index as usize].part as usize]
    }

    /// Its area and flags.
    #[inline]
    pub fn traits(self) -> Traits {
        self.tile.shape.traits(self.index)
    }

    /// What kind of ground it is.
    #[inline]
    pub fn area(self) -> AreaId {
        self.traits().area
    }

    /// Who may cross it.
    #[inline]
    pub fn flags(self) -> Flags {
        self.traits().flags
    }

    /// Three or more, counter-clockwise seen from above. Some may lie in a straight line.
    #[inline]
    pub fn corners(self) -> &'a [Vec3] {
        self.tile.shape.positions(self.index)
    }

    /// The area in plan, in square metres.
    pub fn plan_area(self) -> f64 {
        ring_area(self.corners())
    }

    /// Its walls and portals, once round it counter-clockwise.
    pub fn sides(self) -> impl Iterator<Item = Side> + use<'a> {
        self.side_records().iter().map(move |side| Side {
            start: side.start,
            end: side.end,
            neighbour: side.across.map(|across| self.mesh.at(across).id()),
        })
    }

    /// The triangles of its surface, counter-clockwise seen from above.
    pub fn triangles(self) -> impl Iterator<Item = [Vec3; 3]> + use<'a> {
        self.tile.shape.triangles(self.index)
    }

    /// Its corners, and whether the edge from each may join another polygon.
    pub(crate) fn shape_corners(self) -> impl Iterator<Item = Corner> {
        self.tile.shape.corners(self.index)
    }

    /// Vertices and triangles, of which a polygon in one plane has none.
    #[inline]
    pub(crate) fn detail(self) -> (&'a [Vec3], &'a [[u32; 3]]) {
        self.tile.shape.detail(self.index)
    }

    #[inline]
    pub(crate) fn reference(self) -> PolyRef {
        PolyRef { slot: self.tile.id.slot, index: self.index }
    }

    #[inline]
    pub(crate) fn side_records(self) -> &'a [SideRecord] {
        &self.tile.sides[self.tile.polygons[self.index as usize].sides.range()]
    }

    #[inline]
    pub(crate) fn side_ref(self, place: usize) -> SideRef {
        let first = self.tile.polygons[self.index as usize].sides.start;
        SideRef { slot: self.tile.id.slot, index: first + place as u32 }
    }

    /// True only if it has no more than one portal.
    #[inline]
    pub(crate) fn is_dead_end(self) -> bool {
        let record = self.tile.polygons[self.index as usize];
        record.portals.is_power_of_two() && record.sides.range().len() <= u32::BITS as usize
    }

    /// The places of its portals, but for `entry`, without the branch on each side that a search
    /// would guess wrong. Past the 32nd side it gives every place.
    #[inline]
    pub(crate) fn likely_exits(self, entry: Option<u32>) -> impl Iterator<Item = usize> + use<> {
        let record = self.tile.polygons[self.index as usize];
        let entry = entry.and_then(|place| 1_u32.checked_shl(place)).unwrap_or(0);
        let (mut first, mut rest) =
            (set_bits(record.portals & !entry), u32::BITS as usize..record.sides.range().len());
        std::iter::from_fn(move || first.next().or_else(|| rest.next()))
    }

    pub(crate) fn side_toward(self, neighbour: PolyRef) -> Option<&'a SideRecord> {
        self.side_records().iter().find(|side| side.across == Some(neighbour))
    }

    /// Its edges in plan, from the one that ends at the first corner.
    #[inline]
    fn edges_in_plan(self) -> impl Iterator<Item = Segment> + use<'a> {
        let corners = self.corners();
        let mut last = plan(corners[corners.len() - 1]);
        corners.iter().map(move |&corner| Segment {
            start: std::mem::replace(&mut last, plan(corner)),
            end: plan(corner),
        })
    }

    /// Whether a point in plan is inside it or on its outline.
    #[inline]
    pub(crate) fn contains(self, point: DVec2) -> bool {
        self.edges_in_plan().all(|edge| turn(edge.start, edge.end, point) >= 0.0)
    }

    /// The nearest point in plan.
    #[inline]
    pub(crate) fn nearest_in_plan(self, point: DVec2) -> DVec2 {
        let mut nearest = (point, f64::INFINITY);
        for edge in self.edges_in_plan().filter(|edge| turn(edge.start, edge.end, point) < 0.0) {
            let on_edge = edge.nearest(point);
            if on_edge.distance_squared(point) < nearest.1 {
                nearest = (on_edge, on_edge.distance_squared(point));
            }
        }
        nearest.0
    }

    /// The point of the surface that is nearest in plan.
    pub(crate) fn nearest_spot(self, point: DVec2) -> Vec3 {
        let inside = self.nearest_in_plan(point);
        self.settle(inside, self.height_at(inside))
    }

    /// A point of the polygon as `f32`, moved if need be so that rounding leaves it inside. The
    /// searches' exact tests rely on that.
    pub(crate) fn settle(self, point: DVec2, height: f32) -> Vec3 {
        let mut settled = lift(point, height);
        if self.contains(plan(settled)) {
            return settled;
        }
        let corners = self.corners();
        let centre = corners.iter().map(|&c| plan(c)).sum::<DVec2>() / corners.len() as f64;
        let mut share = (point.abs().max_element() + 1.0) * 1e-7 / centre.distance(point);
        while share < 1.0 {
            settled = lift(point.lerp(centre, share), height);
            if self.contains(plan(settled)) {
                return settled;
            }
            share *= 2.0;
        }
        let distance = |corner: &Vec3| plan(*corner).distance_squared(point);
        corners
            .iter()
            .copied()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(settled)
    }

    /// The height of the surface at a point in the polygon, or within rounding of it.
    #[inline]
    pub(crate) fn height_at(self, point: DVec2) -> f32 {
        self.tile.shape.height_at(self.index, point)
    }
}

impl fmt::Debug for Polygon<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "polygon {} {:?}", self.id(), self.corners())
    }
}
