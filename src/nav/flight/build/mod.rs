//! Making the graph of each piece: an octree, the regions of air in its cells, and their edges.

mod edges;
mod lattice;
mod mask;
mod octree;
mod regions;

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::piece_graph::PieceGraph;
use super::shape::Shape;
use super::space::{Body, Space};
use super::{FlightError, FlightGraph, FlightSettings};
use crate::nav::Progress;
use crate::nav::stitch::Piece;
use lattice::Lattice;
use octree::Leaf;

/// How many cells of each level of the octrees are sampled: in all, and at least in each piece.
const SAMPLE_CELLS: (usize, usize) = (16_384, 64);
/// An estimate that is this many times the limit is believed. Below it, the cells are counted.
const SURE_EXCESS: f64 = 1.05;

/// Builds flight graphs. It keeps the graph of each piece, so after a piece has moved only those
/// that it is or was near are built again.
#[derive(Debug, Default)]
pub struct FlightBuilder {
    /// Each with a piece that has it.
    shapes: Vec<(Piece, Arc<Shape>)>,
    kept: Vec<Kept>,
    pieces_built: usize,
}

/// A piece's graph with all that it depends on.
#[derive(Clone, Debug)]
struct Kept {
    settings: FlightSettings,
    body: Body,
    near: Vec<Body>,
    cells: usize,
    graph: Arc<PieceGraph>,
}

/// The work on one piece.
struct Job<'a> {
    piece: usize,
    body: &'a Body,
    lattice: Lattice,
    /// The pieces within its reach, itself among them.
    space: Space,
    settings: &'a FlightSettings,
    progress: &'a Progress,
}

enum Plan {
    Reuse(Box<Kept>),
    Build(Vec<Leaf>),
}

impl FlightBuilder {
    /// Builds a graph that is not yet stitched, in parallel on the current rayon pool. It is the
    /// same on any number of threads, whatever was built before. `progress` counts pieces.
    pub fn build(
        &mut self,
        pieces: &[Piece],
        settings: &FlightSettings,
        progress: &Progress,
    ) -> Result<FlightGraph, FlightError> {
        puffin::profile_scope!("build flight graph");
        settings.validate()?;
        let space = Space::new(self.bodies(pieces)?, settings.clearance());
        let jobs =
            (0..pieces.len()).filter_map(|piece| Job::new(&space, piece, settings, progress));
        let jobs: Vec<_> = jobs.collect::<Result<_, _>>()?;
        self.check_size(&jobs)?;
        progress.begin(jobs.len());
        let plans = self.plan(&jobs)?;
        let built = plans.iter().filter(|plan| matches!(plan, Plan::Build(_))).count();
        let kept = jobs.par_iter().zip(plans).map(|(job, plan)| job.run(plan));
        let kept: Vec<_> = kept.collect::<Result<_, _>>()?;

        let mut graphs = vec![Arc::default(); pieces.len()];
        for (job, kept) in jobs.iter().zip(&kept) {
            graphs[job.piece] = kept.graph.clone();
        }
        let nodes: usize = kept.iter().map(|kept| kept.graph.positions.len()).sum();
        match jobs.first() {
            Some(_) if nodes == 0 => return Err(FlightError::NoRoom),
            Some(job) if nodes > FlightGraph::MAX_NODES => return Err(job.too_many_nodes()),
            _ => (self.kept, self.pieces_built) = (kept, built),
        }
        Ok(FlightGraph::new(*settings, space, graphs))
    }

    /// How many pieces the last build had to build. The graphs of the others were reused.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn pieces_built(&self) -> usize {
        self.pieces_built
    }

    fn bodies(&mut self, pieces: &[Piece]) -> Result<Vec<Body>, FlightError> {
        let key = |piece: &Piece| (Arc::as_ptr(&piece.level), piece.leave_out.clone());
        let mut shapes: FxHashMap<_, _> =
            self.shapes.iter().map(|(piece, shape)| (key(piece), shape.clone())).collect();
        let mut bodies = Vec::new();
        for (number, piece) in pieces.iter().enumerate() {
            let place = piece.world_from_piece().as_daffine3();
            if !place.is_finite() {
                return Err(FlightError::BadPlace { piece: number });
            }
            let shape = shapes
                .entry(key(piece))
                .or_insert_with(|| Arc::new(Shape::new(piece.kept_level())));
            bodies.push(Body::new(shape.clone(), place));
        }
        self.shapes =
            pieces.iter().cloned().zip(bodies.iter().map(|body| body.shape.clone())).collect();
        Ok(bodies)
    }

    fn kept_for(&self, job: &Job) -> Option<&Kept> {
        self.kept.iter().find(|kept| {
            kept.body == *job.body
                && kept.settings == *job.settings
                && kept.near == job.space.bodies
        })
    }

    /// Refuses from a sample what would take seconds to count.
    fn check_size(&self, jobs: &[Job]) -> Result<(), FlightError> {
        let limit = SURE_EXCESS * FlightGraph::MAX_NODES as f64;
        let volume = |job: &Job| job.lattice.root.size().as_dvec3().element_product();
        let all: f64 = jobs.iter().map(volume).sum();
        if all <= limit {
            return Ok(());
        }
        let mut cells = 0.0;
        for job in jobs {
            let sample = (SAMPLE_CELLS.0 as f64 * volume(job) / all) as usize;
            cells += match self.kept_for(job) {
                Some(kept) => kept.cells as f64,
                None => octree::estimate(job, sample.max(SAMPLE_CELLS.1))?,
            };
            if cells > limit {
                return Err(job.too_many_nodes());
            }
        }
        Ok(())
    }

    /// Counts the cells of all pieces before any takes the memory for its nodes and edges.
    fn plan(&self, jobs: &[Job]) -> Result<Vec<Plan>, FlightError> {
        let mut budget = FlightGraph::MAX_NODES;
        let plan = |job: &Job| {
            job.check_cancelled()?;
            if let Some(kept) = self.kept_for(job) {
                budget = budget.checked_sub(kept.cells).ok_or_else(|| job.too_many_nodes())?;
                return Ok(Plan::Reuse(Box::new(kept.clone())));
            }
            let leaves = octree::leaves(job, budget)?;
            budget -= leaves.len();
            Ok(Plan::Build(leaves))
        };
        jobs.iter().map(plan).collect()
    }
}

impl<'a> Job<'a> {
    /// `None` for a piece with no triangles.
    fn new(
        all: &'a Space,
        piece: usize,
        settings: &'a FlightSettings,
        progress: &'a Progress,
    ) -> Option<Result<Self, FlightError>> {
        let (body, spacing) = (&all.bodies[piece], settings.spacing);
        Some(match Lattice::new(body, body.shape.triangles.bounds()?, settings) {
            Ok(lattice) => {
                let space = all.part_meeting(lattice.reach);
                Ok(Self { piece, body, lattice, space, settings, progress })
            }
            Err(distance) => Err(FlightError::TooFar { piece, distance, spacing }),
        })
    }

    fn run(&self, plan: Plan) -> Result<Kept, FlightError> {
        let kept = match plan {
            Plan::Reuse(kept) => *kept,
            Plan::Build(leaves) => {
                let regions = self.map(&leaves, |&leaf| regions::regions(self, leaf))?;
                let regions: Vec<_> = regions.into_iter().flatten().collect();
                Kept {
                    settings: *self.settings,
                    body: self.body.clone(),
                    near: self.space.bodies.clone(),
                    cells: leaves.len(),
                    graph: Arc::new(PieceGraph::new(edges::connect(self, &regions)?)),
                }
            }
        };
        self.progress.finish_tile();
        Ok(kept)
    }

    /// Works on items in parallel, keeps their order, and stops soon after being cancelled.
    fn map<I: IntoParallelIterator, T: Send>(
        &self,
        items: I,
        work: impl Fn(I::Item) -> T + Sync,
    ) -> Result<Vec<T>, FlightError> {
        items.into_par_iter().map(|item| self.check_cancelled().map(|()| work(item))).collect()
    }

    fn check_cancelled(&self) -> Result<(), FlightError> {
        self.progress.check().map_err(|_| FlightError::Cancelled)
    }

    fn too_many_nodes(&self) -> FlightError {
        FlightError::TooManyNodes { spacing: self.settings.spacing, limit: FlightGraph::MAX_NODES }
    }
}
