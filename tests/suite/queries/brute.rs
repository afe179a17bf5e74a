//! Plain geometry, and searches that look at every side of the mesh.

use std::collections::BTreeSet;

use navscope::glam::{DVec2, Vec3};
use navscope::{Filter, MeshPoint, PolyId, Polygon, Side};

use super::{Trial, require};

pub fn flat(point: Vec3) -> DVec2 {
    DVec2::new(point.x.into(), (-point.z).into())
}

pub fn turn(a: Vec3, b: Vec3, c: Vec3) -> f64 {
    (flat(b) - flat(a)).perp_dot(flat(c) - flat(a))
}

pub fn apart(a: Vec3, b: Vec3) -> f64 {
    flat(a).distance(flat(b))
}

pub fn holds(polygon: Polygon, point: Vec3) -> bool {
    polygon.sides().all(|side| turn(side.start, side.end, point) >= 0.0)
}

pub fn nearest_on([a, b]: [Vec3; 2], point: Vec3) -> DVec2 {
    let (a, along) = (flat(a), flat(b) - flat(a));
    a + along * ((flat(point) - a).dot(along) / along.length_squared()).clamp(0.0, 1.0)
}

pub fn distance_to(ends: [Vec3; 2], point: Vec3) -> f64 {
    nearest_on(ends, point).distance(flat(point))
}

/// Whether two segments have a point in common.
pub fn meet([a, b]: [Vec3; 2], [c, d]: [Vec3; 2]) -> bool {
    let reaches = |[a, b]: [Vec3; 2], [c, d]: [Vec3; 2]| {
        turn(a, b, c) * turn(a, b, d) <= 0.0
            && flat(a).min(flat(b)).cmple(flat(c).max(flat(d))).all()
    };
    reaches([a, b], [c, d]) && reaches([c, d], [a, b])
}

/// The area in plan that two polygons share.
pub fn shared_area(a: Polygon, b: Polygon) -> f64 {
    let origin = flat(a.corners()[0]);
    let mut ring: Vec<_> = a.corners().iter().map(|&corner| flat(corner) - origin).collect();
    let edges = |ring: &[DVec2]| -> Vec<_> {
        ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)).collect()
    };
    for side in b.sides() {
        let (from, along) = (flat(side.start) - origin, flat(side.end) - flat(side.start));
        for (p, q) in edges(&std::mem::take(&mut ring)) {
            let (here, there) = (along.perp_dot(p - from), along.perp_dot(q - from));
            ring.extend((here >= 0.0).then_some(p));
            ring.extend((here * there < 0.0).then(|| p.lerp(q, here / (here - there))));
        }
    }
    edges(&ring).into_iter().map(|(p, q)| p.perp_dot(q)).sum::<f64>() / 2.0
}

impl<'a> Trial<'a> {
    pub fn polygon(&self, id: PolyId) -> Polygon<'a> {
        self.mesh.polygon(id).unwrap()
    }

    pub fn beyond(&self, side: Side) -> Option<PolyId> {
        side.neighbour.filter(|&id| self.filter.passes(self.polygon(id)))
    }

    pub fn walls_of(&self, id: PolyId) -> Vec<[Vec3; 2]> {
        let walls = self.polygon(id).sides().filter(|&side| self.beyond(side).is_none());
        walls.map(|side| [side.start, side.end]).collect()
    }

    /// All that is joined to a polygon by the portals that `is_open` takes.
    pub fn flood(&self, first: PolyId, is_open: impl Fn([Vec3; 2]) -> bool) -> BTreeSet<PolyId> {
        let mut found = BTreeSet::from([first]);
        loop {
            let sides = found.iter().flat_map(|&id| self.polygon(id).sides());
            let open = sides.filter(|side| is_open([side.start, side.end]));
            let next: BTreeSet<_> = open.filter_map(|side| self.beyond(side)).collect();
            if next.is_subset(&found) {
                return found;
            }
            found.extend(next);
        }
    }

    pub fn is_in_circle(&self, side: [Vec3; 2]) -> bool {
        distance_to(side, self.start.position) <= self.radius.into()
    }

    pub fn is_on_surface(&self, point: MeshPoint) -> Result<(), String> {
        let polygon = self.polygon(point.polygon);
        let gaps =
            polygon.triangles().map(|t| crate::kit::judge::distance_to_triangle(t, point.position));
        let gap = gaps.fold(f32::INFINITY, f32::min);
        require(holds(polygon, point.position), format_args!("{point:?} is outside its polygon"))?;
        require(gap < 0.05, format_args!("{point:?} is {gap} m off the surface"))
    }

    /// Whether portals lead through the polygons from the start's to the end's.
    pub fn is_corridor(&self, polygons: &[PolyId], end: MeshPoint) -> Result<(), String> {
        let is_joined = |pair: &[PolyId]| {
            self.polygon(pair[0]).sides().any(|side| self.beyond(side) == Some(pair[1]))
        };
        let is_whole = polygons[0] == self.start.polygon && polygons.last() == Some(&end.polygon);
        require(is_whole && polygons.windows(2).all(is_joined), "the polygons are no corridor")?;
        self.is_on_surface(end)
    }
}
