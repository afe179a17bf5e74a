//! All the ground that has no mesh, sorted by reason.

use glam::{DVec3, Vec3Swizzles};
use rayon::prelude::*;

use super::ground::Ground;
use super::place::{Region, for_each_polygon_in, height_slack};
use super::{Explainer, SpotReason};
use crate::nav::draw::{Meaning, Shapes, Triangle};
use crate::nav::geom::clip_ring;
use crate::nav::geom::plan::{area_of, in_world, plan_with_height, ring_edges, turn};
use crate::nav::level::survey::FaceKind;
use crate::nav::{Bounds, BuildError, Polygon, Progress};

/// The mesh is taken out of a face in pieces of at most this many cells a side.
const PATCH_CELLS: f64 = 16.0;
/// A piece smaller than this, in square cells, is rounding along a polygon's edge.
const CRUMB: f64 = 1e-4;

/// Convex, and counter-clockwise in plan.
type Ring = Vec<DVec3>;

impl Explainer<'_> {
    /// Draws the ground that has no mesh as triangles with [`Meaning::Unwalkable`]: everywhere, or
    /// over and under `within`. It fails only if `progress` is cancelled.
    ///
    /// The borders with the mesh are exact, and those between two reasons are good to a cell.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn unwalkable_ground(
        &self,
        within: Option<Bounds>,
        progress: &Progress,
    ) -> Result<Shapes, BuildError> {
        puffin::profile_scope!("explain ground");
        let Some(ground) = &self.ground else { return Ok(Shapes::default()) };
        let everywhere = Region::around(DVec3::ZERO, f32::MAX.into(), 0.0);
        let region = within.map_or(everywhere, Region::of_bounds).grown(0.0, f64::INFINITY);
        let mut faces = Vec::new();
        ground.for_each_in(region, |triangle| faces.push(triangle));
        let painted = faces.into_par_iter().map(|triangle| {
            let mut painter =
                Painter { explainer: self, ground, progress, triangle, painted: Vec::new() };
            painter.face(region.clip_in_plan(&ground.corners(triangle)))?;
            Ok(painter.painted)
        });
        let painted: Vec<_> = painted.collect::<Result<_, BuildError>>()?;
        Ok(Shapes { triangles: painted.concat(), ..Shapes::default() })
    }
}

struct Painter<'a> {
    explainer: &'a Explainer<'a>,
    ground: &'a Ground<'a>,
    progress: &'a Progress,
    triangle: u32,
    painted: Vec<Triangle>,
}

impl Painter<'_> {
    fn face(&mut self, mut ring: Ring) -> Result<(), BuildError> {
        let (ground, middle) = (self.ground, centre_of(&ring));
        let face = ground.face(self.triangle);
        match face.kind {
            _ if ring.len() < 3 => {}
            FaceKind::Walkable | FaceKind::Slope => return self.patch(ring),
            // One with ground under it is a ceiling, and would only hide that ground.
            FaceKind::Ceiling if !face.is_closed() => {
                let column = ground.column(middle.xy());
                if !column
                    .iter()
                    .any(|other| other.looks_up && other.height < middle.z + ground.rules.height)
                {
                    ring.reverse();
                    self.paint(&ring, SpotReason::FacesDown);
                }
            }
            FaceKind::Ceiling | FaceKind::Wall | FaceKind::Degenerate => {}
        }
        Ok(())
    }

    fn patch(&mut self, ring: Ring) -> Result<(), BuildError> {
        self.progress.check()?;
        let (mesh, cell) = (self.explainer.mesh, self.ground.rules.cell);
        if let Some(halves) = halves(&ring, PATCH_CELLS * cell) {
            return halves.into_iter().try_for_each(|half| self.patch(half));
        }
        let slack = height_slack(mesh);
        let region = Region::of(ring.iter().copied()).grown(0.0, slack);
        let mut bare = vec![ring];
        for_each_polygon_in(mesh, region, |polygon| {
            let rest = |ring| outside(ring, polygon, slack, CRUMB * cell * cell);
            bare = std::mem::take(&mut bare).into_iter().flat_map(rest).collect();
        });
        for ring in bare {
            if let Some(reason) = self.one_reason(&ring) {
                self.paint(&ring, reason);
            }
        }
        Ok(())
    }

    /// The reason for all of a ring. If it has several, paints its parts.
    fn one_reason(&mut self, ring: &[DVec3]) -> Option<SpotReason> {
        let ground = self.ground;
        let cells = if ground.is_walkable(self.triangle) { 1.0 } else { PATCH_CELLS };
        let Some(halves) = halves(ring, cells * ground.rules.cell) else {
            return Some(self.explainer.judge(ground, centre_of(ring), self.triangle).reason());
        };
        let reasons = halves.each_ref().map(|half| self.one_reason(half));
        if reasons[0] == reasons[1] {
            return reasons[0];
        }
        for (half, reason) in halves.iter().zip(reasons) {
            reason.into_iter().for_each(|reason| self.paint(half, reason));
        }
        None
    }

    fn paint(&mut self, ring: &[DVec3], reason: SpotReason) {
        let meaning = Meaning::Unwalkable(reason);
        let fan = ring[1..].windows(2).map(|edge| [ring[0], edge[0], edge[1]].map(in_world));
        self.painted.extend(fan.map(|corners| Triangle { corners, meaning }));
    }
}

fn centre_of(ring: &[DVec3]) -> DVec3 {
    ring.iter().sum::<DVec3>() / ring.len() as f64
}

/// Splits a ring across its longer side, if that is over `most`.
fn halves(ring: &[DVec3], most: f64) -> Option<[Ring; 2]> {
    let Region { min, max } = Region::of(ring.iter().copied());
    let axis = (max - min).xy().max_position();
    let middle = min[axis].midpoint(max[axis]);
    let half = |sign: f64| clip_ring(ring, |point| sign * (point[axis] - middle));
    (max[axis] - min[axis] > most).then(|| [1.0, -1.0].map(half))
}

/// What is left of a ring once a polygon is taken out, if that lies within `slack` of its height.
pub(super) fn outside(ring: Ring, polygon: Polygon, slack: f64, crumb: f64) -> Vec<Ring> {
    let (mut inside, mut rest) = (ring.clone(), Vec::new());
    for (a, b) in ring_edges(polygon.corners()) {
        let depth =
            |point: DVec3| turn(plan_with_height(a).xy(), plan_with_height(b).xy(), point.xy());
        if inside.iter().any(|&point| depth(point) < 0.0) {
            rest.push(clip_ring(&inside, |point| -depth(point)));
            inside = clip_ring(&inside, depth);
        }
    }
    let middle = centre_of(&inside);
    if area_of(&inside, DVec3::truncate) <= crumb
        || (f64::from(polygon.height_at(middle.xy())) - middle.z).abs() > slack
    {
        return vec![ring];
    }
    rest.retain(|ring| area_of(ring, DVec3::truncate) > crumb);
    rest
}
