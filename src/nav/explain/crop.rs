//! Building a small part of a level, to try something quickly.

use super::ground::Ground;
use super::place::Region;
use crate::nav::geom::plan::in_world;
use crate::nav::{BuildSettings, Level, NavMesh, build};

impl Ground<'_> {
    /// The mesh of what lies over and under a region. `None` if nothing there is walkable.
    pub(super) fn build_part(&self, region: Region, settings: &BuildSettings) -> Option<NavMesh> {
        let (mut vertices, mut triangles, mut marked) = (Vec::new(), Vec::new(), Vec::new());
        self.for_each_in(region.grown(0.0, f64::INFINITY), |triangle| {
            let ring = region.clip_in_plan(&self.corners(triangle));
            let first = vertices.len() as u32;
            for corner in 2..ring.len() as u32 {
                marked.extend(self.is_marked(triangle).then_some(triangles.len()));
                triangles.push([first, first + corner - 1, first + corner]);
            }
            vertices.extend(ring.into_iter().map(in_world));
        });
        let part = Level::new(vertices, triangles).and_then(|part| part.with_impassable(marked));
        let settings =
            BuildSettings { min_island_area: 0.0, keep_heightfields: false, ..*settings };
        Some(build(&part.ok()?, &settings).ok()?.mesh)
    }
}
