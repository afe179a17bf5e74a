//! A path and the pins at its ends, as shapes.

use glam::Vec3;
use navscope::{AreaFilter, NavMesh, PathResult, QueryError, SearchOptions, draw};

use super::{Sketch, Tag};

/// The ends, drawn where a search takes them to be.
#[derive(Default)]
pub struct Pins {
    pub feet: Vec<Vec3>,
    pub sketch: Sketch,
}

impl Pins {
    pub fn new(mesh: &NavMesh, filter: &AreaFilter, ends: &[Vec3]) -> Self {
        let mut pins = Self::default();
        for (&asked, (name, tag)) in ends.iter().zip([("Start", Tag::Start), ("End", Tag::Goal)]) {
            let (foot, label, tag) = match mesh.nearest_point_with(asked, filter) {
                Some(point) => (point.position, name.to_owned(), tag),
                None => (asked, format!("{name}: off the mesh"), Tag::OffMesh),
            };
            pins.sketch.pin(foot, mesh.agent(), &label, tag);
            pins.feet.push(foot);
        }
        pins
    }
}

/// A search's answer, ready to be shown.
pub struct Route {
    pub result: PathResult,
    /// Along the surface, in metres.
    pub length: Option<f32>,
    /// The path. That of [`Route::find`] has a pin at each end too.
    pub sketch: Sketch,
}

impl Route {
    /// By the default search.
    pub fn find(mesh: &NavMesh, filter: &AreaFilter, ends: [Vec3; 2]) -> Result<Self, QueryError> {
        let result = mesh.find_path_with(ends[0], ends[1], filter, SearchOptions::default())?;
        Ok(Self::new(mesh, result, Pins::new(mesh, filter, &ends)))
    }

    pub fn new(mesh: &NavMesh, result: PathResult, Pins { mut sketch, feet }: Pins) -> Self {
        if let Some(path) = result.path() {
            sketch.shapes(&draw::path(mesh, path));
        }
        if let PathResult::Partial(path) = &result
            && let Some(&reached) = path.corners.last()
        {
            sketch.dashed_line(reached, feet[1], Tag::Shortfall);
        }
        // The path was found on this very mesh, so none of its ids is stale.
        let surface = result.path().and_then(|path| path.follow_surface(mesh).ok());
        Self { length: surface.map(|surface| surface.length()), result, sketch }
    }
}
