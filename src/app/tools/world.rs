//! What a tool may read of the work.

use std::sync::Arc;

use glam::Vec3;
use navscope::flight::FlightSettings;
use navscope::stitch::{Piece, StitchSettings};
use navscope::{Agent, AreaFilter, NavMesh};
use rayon::ThreadPool;

use crate::app::picture::{LevelModel, Shared};
use crate::app::simulation::Simulation;
use crate::app::work::{CheckRun, Edits, Joins, Layout, Standing, Subject, Work};

/// What a tool works on.
#[derive(Clone, Copy)]
pub struct World<'a> {
    /// `None` until a build has succeeded.
    pub mesh: Option<&'a NavMesh>,
    /// The same, to hand to another thread.
    pub shared_mesh: Option<&'a Shared<NavMesh>>,
    pub is_unsaved: bool,
    pub filter: &'a AreaFilter,
    pub edits: &'a Edits,
    pub obstacles: &'a Standing,
    pub simulation: &'a Simulation,
    pub agent: Agent,
    pub sample_path: Option<[Vec3; 2]>,
    /// Where they stand now, which may be ahead of `level` and `mesh`.
    pub pieces: &'a [Piece],
    /// The same pieces, with their names and boxes.
    pub layout: &'a Layout,
    pub stitch: StitchSettings,
    pub flight: FlightSettings,
    /// The triangles of all the pieces; `None` for a saved navmesh.
    pub level: Option<&'a Shared<LevelModel>>,
    /// The mesh before any ground stitch or edit.
    pub unstitched: Option<&'a Shared<NavMesh>>,
    pub joins: &'a Joins,
    /// The mesh with all that made it.
    pub subject: Option<&'a Shared<Subject>>,
    /// The last run of the checks.
    pub checked: Option<&'a Shared<CheckRun>>,
    /// For a tool's own heavy work.
    pub pool: &'a Arc<ThreadPool>,
}

impl<'a> From<&'a Work> for World<'a> {
    fn from(work: &'a Work) -> Self {
        let sample_path = work.document.as_ref().and_then(|document| document.sample_path());
        Self {
            mesh: work.mesh.as_deref(),
            shared_mesh: work.mesh.as_ref(),
            is_unsaved: work.history.is_unsaved(),
            filter: &work.filter,
            edits: work.edits(),
            obstacles: &work.obstacles,
            simulation: &work.simulation,
            agent: work.agent(),
            sample_path,
            pieces: &work.layout.pieces,
            layout: &work.layout,
            stitch: work.layout.stitch,
            flight: work.layout.flight,
            level: work.level(),
            unstitched: work.unstitched.as_ref(),
            joins: &work.joins,
            subject: work.subject.as_ref(),
            checked: work.checker.last.as_ref(),
            pool: &work.pool,
        }
    }
}
