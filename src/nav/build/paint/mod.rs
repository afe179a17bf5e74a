//! Painting areas: prisms that cut a finished mesh along their outline.
//!
//! `cuts` finds where the prism's surface crosses a polygon, `rims` gives both polygons at an edge
//! the same corner there, and `pieces` has the back end fill each polygon anew.

mod cuts;
mod pieces;
mod prism;
mod rims;

use std::collections::BTreeMap;

use glam::{DVec2, Vec3};

pub use prism::{AreaPrism, PaintError};

use super::reshape::tiles_with;
use crate::nav::geom::Bounds;
use crate::nav::geom::plan::plan;
use crate::nav::mesh::PolyRef;
use crate::nav::{NavMesh, Polygon};
use prism::Solid;
use rims::Rims;

/// No cut is made nearer than this many metres to a corner or an edge: it goes through that.
const SNAP: f64 = 1e-4;

/// [`SNAP`], or as far as rounding to `f32` can move a point of the polygon and a neighbour of it.
fn snap_distance(polygon: Polygon) -> f64 {
    let reach = polygon.corners().iter().map(|&c| plan(c).abs().max_element()).fold(0.0, f64::max);
    (reach * 1.5 * f64::from(f32::EPSILON)).max(SNAP)
}

impl NavMesh {
    /// Gives the ground inside a prism its area and flags, cutting polygons along the prism's
    /// outline and where the ground leaves its range of heights. Later prisms paint over earlier.
    ///
    /// Returns how many polygons are now inside it; 0 means that it missed the mesh. A tile in
    /// which something is cut is replaced, so its ids go stale. On an error nothing changes.
    pub fn paint(&mut self, prism: &AreaPrism) -> Result<usize, PaintError> {
        puffin::profile_scope!("paint");
        let solid = Solid::new(prism)?;
        let near = self.polygons_meeting(solid.bounds());
        let mut rims = Rims::new(self);
        for &polygon in &near {
            for cut in cuts::through(self.at(polygon), &solid) {
                rims.add_cut(polygon, cut);
            }
        }
        let mut pieces = BTreeMap::new();
        for (polygon, rim) in rims.into_changed() {
            pieces.insert(polygon, pieces::fill(self.at(polygon), &rim, (prism, &solid))?);
        }

        let is_inside = |polygon: Polygon| solid.holds(polygon, middle(polygon.corners()));
        let whole = near.into_iter().filter(|polygon| !pieces.contains_key(polygon));
        let whole: Vec<_> = whole.filter(|&polygon| is_inside(self.at(polygon))).collect();
        for &polygon in &whole {
            let (id, traits) = (self.at(polygon).id(), prism.over(self.at(polygon).traits()));
            self.set_traits(id, traits).expect("no tile has been replaced yet");
        }
        let count = whole.len() + pieces.values().flatten().filter(|part| part.1).count();
        if !pieces.is_empty() {
            let parts = (pieces.into_iter())
                .map(|(polygon, parts)| (polygon, parts.into_iter().map(|part| part.0).collect()));
            let shapes = tiles_with(self, parts.collect());
            self.replace_tiles(shapes);
        }
        Ok(count)
    }

    fn polygons_meeting(&self, area: Bounds) -> Vec<PolyRef> {
        let mut found = Vec::new();
        self.for_each_polygon_meeting(area, |it| found.push(it.reference()));
        found.sort_unstable();
        found
    }
}

/// A point well inside a convex polygon.
fn middle(corners: &[Vec3]) -> DVec2 {
    corners.iter().map(|&corner| plan(corner)).sum::<DVec2>() / corners.len() as f64
}
