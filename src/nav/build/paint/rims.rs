//! Rounds the ends of cuts to `f32`, and adds those on an edge to both polygons that share it.

use std::collections::BTreeMap;

use glam::{DVec2, Vec3};

use super::snap_distance;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{lift, plan, ring_edges, turn};
use crate::nav::mesh::{Corner, PolyRef};
use crate::nav::{NavMesh, Polygon};

/// A new coordinate below this many metres is what is left of 0 after rounding.
const NOISE: f64 = 1e-7;
/// A cut that ends within this many snapping distances of the outline goes on to it.
const GAP_SNAPS: f64 = 4.0;

/// A polygon's outline with the corners that cuts have added, and those cuts. Rounding may leave
/// the outline slightly concave, but it never touches itself.
pub(super) struct Rim {
    pub corners: Vec<Corner>,
    /// For each corner, the polygon that must get whatever is added to its edge.
    partners: Vec<Option<PolyRef>>,
    /// The ends of cuts that are clear of the outline.
    pub inner_points: Vec<Vec3>,
    pub cuts: Vec<Segment>,
    changed: bool,
}

pub(super) struct Rims<'a> {
    mesh: &'a NavMesh,
    rims: BTreeMap<PolyRef, Rim>,
}

impl<'a> Rims<'a> {
    pub(super) fn new(mesh: &'a NavMesh) -> Self {
        Self { mesh, rims: BTreeMap::new() }
    }

    pub(super) fn into_changed(self) -> impl Iterator<Item = (PolyRef, Rim)> + use<> {
        self.rims.into_iter().filter(|(_, rim)| rim.changed)
    }

    pub(super) fn add_cut(&mut self, polygon: PolyRef, cut: Segment) {
        let [start, end] = [cut.start, cut.end].map(|end| self.settle(polygon, end));
        self.join(polygon, start, end);
        // Rounded detail can stop just short of an edge. A cut must not leave that gap open.
        let reach = GAP_SNAPS * snap_distance(self.mesh.at(polygon));
        for end in [start, end] {
            let foot = self.rim(polygon).nearest_edge(end).1.nearest(end);
            if foot != end && foot.distance(end) <= reach {
                let foot = self.settle(polygon, foot);
                self.join(polygon, end, foot);
            }
        }
    }

    fn join(&mut self, polygon: PolyRef, start: DVec2, end: DVec2) {
        if start != end {
            let rim = self.rim(polygon);
            rim.cuts.push(Segment { start, end });
            rim.changed = true;
        }
    }

    fn rim(&mut self, polygon: PolyRef) -> &mut Rim {
        self.rims.entry(polygon).or_insert_with(|| Rim::new(self.mesh.at(polygon)))
    }

    /// The vertex that stands for a point, which is added if none is near.
    fn settle(&mut self, place: PolyRef, point: DVec2) -> DVec2 {
        let polygon = self.mesh.at(place);
        let (snap, rim) = (snap_distance(polygon), self.rim(place));
        let (number, edge) = rim.nearest_edge(point);
        if edge.distance_squared(point) > snap * snap {
            let near =
                rim.inner_points.iter().map(|&p| plan(p)).find(|p| p.distance(point) <= snap);
            return near.unwrap_or_else(|| {
                let vertex = lift(without_noise(point), polygon.height_at(point));
                rim.inner_points.push(vertex);
                plan(vertex)
            });
        }
        let end = if edge.nearest_share(point) < 0.5 { edge.start } else { edge.end };
        let on_edge = edge.nearest(point);
        if end.distance(on_edge) <= snap {
            return end;
        }
        roundings(edge, on_edge).find(|&p| self.split_edge(place, number, edge, p)).unwrap_or(end)
    }

    /// Adds a corner on both sides of an edge, unless that would tangle either outline.
    fn split_edge(&mut self, place: PolyRef, number: usize, edge: Segment, point: DVec2) -> bool {
        let reversed = Segment { start: edge.end, end: edge.start };
        let partner = self.rim(place).partners[number].and_then(|partner| {
            Some((partner, self.rim(partner).edges().position(|other| other == reversed)?))
        });
        let sides = || [(place, number)].into_iter().chain(partner);
        if !sides().all(|(polygon, number)| self.rim(polygon).can_take(number, point)) {
            return false;
        }
        // Edges with the same ends are joined by those ends, so both need the very same corner.
        let [start, end] = self.rim(place).ends(number);
        for (polygon, number) in sides() {
            let owner =
                if self.rim(polygon).ends(number) == [end, start] { place } else { polygon };
            let position = lift(point, self.mesh.at(owner).height_at(point));
            let rim = self.rim(polygon);
            rim.corners.insert(number + 1, Corner { position, ..rim.corners[number] });
            rim.partners.insert(number + 1, rim.partners[number]);
            rim.changed = true;
        }
        true
    }
}

fn without_noise(point: DVec2) -> DVec2 {
    point.map(|coordinate| if coordinate.abs() < NOISE { 0.0 } else { coordinate })
}

fn is_along_an_axis(edge: Segment) -> bool {
    edge.start.cmpeq(edge.end).any()
}

/// Where a point of an edge may go as `f32`, the nearest first. On an edge along an axis, such as a
/// tile's border, it stays exactly in line.
fn roundings(edge: Segment, point: DVec2) -> impl Iterator<Item = DVec2> {
    let nearest = DVec2::select(edge.start.cmpeq(edge.end), edge.start, without_noise(point));
    let (x, y) = (nearest.x as f32, nearest.y as f32);
    let all = [(x, y), (x.next_up(), y), (x.next_down(), y), (x, y.next_up()), (x, y.next_down())];
    let count = if is_along_an_axis(edge) { 1 } else { all.len() };
    all.into_iter().take(count).map(|(x, y)| DVec2::new(x.into(), y.into()))
}

impl Rim {
    /// A border along an axis stays joined whatever is added to it, so it needs no partner and the
    /// tile beyond is left alone. Any other edge gets a corner at each end of a portal.
    fn new(polygon: Polygon) -> Self {
        let own = polygon.reference();
        let shape: Vec<_> = polygon.shape_corners().collect();
        let (mut corners, mut partners) = (Vec::new(), Vec::new());
        let mut sides = polygon.side_records().iter().peekable();
        for (corner, next) in ring_edges(&shape) {
            let edge = Segment { start: plan(corner.position), end: plan(next.position) };
            while let Some(side) = sides.next_if(|side| plan(side.start) != edge.end) {
                let start = plan(side.start);
                if start == edge.start {
                    corners.push(corner);
                } else if is_along_an_axis(edge) {
                    continue;
                } else {
                    corners
                        .push(Corner { position: lift(start, polygon.height_at(start)), ..corner });
                }
                partners
                    .push(side.across.filter(|p| p.slot == own.slot || !is_along_an_axis(edge)));
            }
        }
        Self { corners, partners, inner_points: Vec::new(), cuts: Vec::new(), changed: false }
    }

    fn edges(&self) -> impl Iterator<Item = Segment> {
        let edge =
            |(a, b): (Corner, Corner)| Segment { start: plan(a.position), end: plan(b.position) };
        ring_edges(&self.corners).map(edge)
    }

    fn nearest_edge(&self, point: DVec2) -> (usize, Segment) {
        let distance = |&(_, edge): &(usize, Segment)| edge.distance_squared(point);
        let nearest = self.edges().enumerate().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.expect("a polygon has edges")
    }

    fn ends(&self, edge: usize) -> [Vec3; 2] {
        [edge, (edge + 1) % self.corners.len()].map(|corner| self.corners[corner].position)
    }

    /// Whether the outline stays simple and counter-clockwise with an edge bent through `point`.
    fn can_take(&self, number: usize, point: DVec2) -> bool {
        let [start, end] = self.ends(number).map(plan);
        let is_clear = |from: DVec2| {
            let mut others = self.edges().filter(|edge| edge.start != from && edge.end != from);
            !others.any(|edge| edge.meets(Segment { start: from, end: point }))
        };
        let area: f64 = self.edges().map(|edge| turn(start, edge.start, edge.end)).sum();
        is_clear(start) && is_clear(end) && area > turn(start, end, point)
    }
}
