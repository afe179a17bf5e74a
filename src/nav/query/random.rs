//! Random points, uniform by area in plan.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use glam::DVec2;
use rustc_hash::FxHashSet;

use super::ground::{Ground, checked_radius, in_plan, surface_point};
use super::search::reach::usable_link;
use crate::nav::geom::clip_ring_into;
use crate::nav::geom::plan::{plan, turn};
use crate::nav::mesh::{Hop, PolyRef};
use crate::nav::{Filter, MeshPoint, NavMesh, Polygon, QueryError};

/// A circle is cut out as a polygon with this many sides, which has all but 0.16% of its area.
/// Drawing again until a point falls in the true circle could take any time at all.
const CIRCLE_SIDES: u8 = 64;

#[derive(Clone, Debug)]
struct Patch<'a> {
    polygon: Polygon<'a>,
    triangle: [DVec2; 3],
    /// Its area and that of all before it.
    area_so_far: f64,
}

/// Endless random points, uniform by area in plan. The same mesh and seed give the same points.
///
/// Making it takes a pass over the ground; a point then takes a binary search.
#[derive(Clone, Debug)]
pub struct RandomPoints<'a> {
    /// Never empty.
    patches: Vec<Patch<'a>>,
    random: Rng,
}

impl<'a> RandomPoints<'a> {
    fn new(
        polygons: impl Iterator<Item = Polygon<'a>>,
        mut trim: impl FnMut(&mut Vec<DVec2>),
        seed: u64,
    ) -> Option<Self> {
        let (mut patches, mut outline, mut area_so_far) = (Vec::new(), Vec::new(), 0.0);
        for polygon in polygons {
            outline.clear();
            outline.extend(polygon.corners().iter().map(|&corner| plan(corner)));
            trim(&mut outline);
            for edge in outline.windows(2).skip(1) {
                let area = turn(outline[0], edge[0], edge[1]) / 2.0;
                if area > 0.0 {
                    area_so_far += area;
                    let triangle = [outline[0], edge[0], edge[1]];
                    patches.push(Patch { polygon, triangle, area_so_far });
                }
            }
        }
        (!patches.is_empty()).then(|| Self { patches, random: Rng::with_seed(seed) })
    }

    /// The area that the points fall on, in square metres in plan.
    pub fn area(&self) -> f64 {
        self.patches.last().map_or(0.0, |patch| patch.area_so_far)
    }

    /// What making it has cost.
    pub(crate) fn triangle_count(&self) -> usize {
        self.patches.len()
    }

    /// The next point.
    pub fn draw(&mut self) -> MeshPoint {
        let mark = self.random.f64() * self.area();
        let patch = &self.patches[self.patches.partition_point(|patch| patch.area_so_far < mark)];
        let (u, v) = (self.random.f64(), self.random.f64());
        // The far half of the parallelogram folds onto the triangle.
        let (u, v) = if u + v > 1.0 { (1.0 - u, 1.0 - v) } else { (u, v) };
        let [a, b, c] = patch.triangle;
        surface_point(patch.polygon, a + (b - a) * u + (c - a) * v)
    }
}

impl Iterator for RandomPoints<'_> {
    type Item = MeshPoint;

    fn next(&mut self) -> Option<MeshPoint> {
        Some(self.draw())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

impl NavMesh {
    /// Points anywhere that the filter passes, or `None` if it passes nothing.
    pub fn random_points(
        &self,
        filter: &(impl Filter + ?Sized),
        seed: u64,
    ) -> Option<RandomPoints<'_>> {
        RandomPoints::new(self.polygons().filter(|&polygon| filter.passes(polygon)), |_| (), seed)
    }

    /// Points that can be reached from `start`, by portals and by off-mesh links in their
    /// direction, without going further from it in plan than `radius`, which may be infinite.
    /// `None` if the filter passes no such ground.
    pub fn random_points_from(
        &self,
        start: MeshPoint,
        radius: f32,
        filter: &(impl Filter + ?Sized),
        seed: u64,
    ) -> Result<Option<RandomPoints<'_>>, QueryError> {
        let ground = Ground::new(self, start, filter)?;
        let radius = checked_radius(radius)?;
        let polygons = reachable(&ground, radius).into_iter().map(|polygon| self.at(polygon));
        let polygons = polygons.filter(|&polygon| filter.passes(polygon));
        Ok(RandomPoints::new(polygons, trim_to_circle(ground.origin, radius), seed))
    }
}

fn reachable<F: Filter + ?Sized>(ground: &Ground<F>, radius: f64) -> Vec<PolyRef> {
    let is_near = |end: MeshPoint| plan(end.position).distance(ground.origin) <= radius;
    let can_take = |hop: &&Hop| {
        is_near(hop.from)
            && is_near(hop.to)
            && usable_link(ground.mesh, ground.filter, hop).is_some()
    };
    let mut found = vec![ground.first.reference()];
    let mut seen = FxHashSet::from_iter(found.iter().copied());
    let mut done = 0;
    while let Some(&here) = found.get(done) {
        let sides = ground.mesh.at(here).side_records().iter();
        let near =
            sides.filter(|side| in_plan(side).distance_squared(ground.origin).sqrt() <= radius);
        let walks = near.filter_map(|side| ground.beyond(side)).map(Polygon::reference);
        let hops = ground.mesh.hops_from(here).iter().filter(can_take);
        let next = walks.chain(hops.map(|hop| hop.to.polygon.into()));
        found.extend(next.filter(|&polygon| seen.insert(polygon)));
        done += 1;
    }
    found
}

/// Cuts convex outlines down to the part in a circle.
fn trim_to_circle(centre: DVec2, radius: f64) -> impl FnMut(&mut Vec<DVec2>) {
    let sides = f64::from(CIRCLE_SIDES);
    let apothem = radius * (PI / sides).cos();
    let (mut ring, mut uncut) = (Vec::new(), Vec::new());
    move |outline| {
        if outline.iter().all(|corner| corner.distance(centre) <= apothem) {
            return;
        }
        ring.extend(outline.drain(..).map(|corner| corner.extend(0.0)));
        for side in 0..CIRCLE_SIDES {
            let outward = DVec2::from_angle(TAU * f64::from(side) / sides);
            std::mem::swap(&mut ring, &mut uncut);
            clip_ring_into(&uncut, |at| apothem - outward.dot(at.truncate() - centre), &mut ring);
        }
        outline.extend(ring.drain(..).map(|corner| corner.truncate()));
    }
}
