//! The grid and Delaunay builders, for levels that are seen whole from above. docs/terrain.md
//! describes their stages.

mod barriers;
mod clip;
mod delaunay;
mod drape;
mod erosion;
mod faces;
mod grid;
mod index;
mod islands;
mod lattice;
mod outline;
mod polygons;
mod rims;
mod room;
mod seams;
mod survey;
mod top;

use std::time::Instant;

use glam::{IVec2, Vec3};
use rayon::prelude::*;

pub(crate) use seams::Opening;

use self::barriers::Barriers;
use self::drape::Drape;
use self::index::FaceIndex;
use self::lattice::{Lattice, Precision};
use self::seams::Seams;
use self::survey::Survey;

use super::report::{Stopwatch, timed};
use super::{BuildError, BuildReport, BuildSettings, Builder, Built, Progress};
use crate::nav::geom::Bounds;
use crate::nav::mesh::TileShape;
use crate::nav::{Level, NavMesh, Warning};

pub(super) fn build(
    level: &Level,
    settings: &BuildSettings,
    progress: &Progress,
) -> Result<Built, BuildError> {
    let start = Instant::now();
    let mut built = Terrain::new(level, settings, progress)?.build(&[], progress)?;
    built.report.duration = start.elapsed();
    Ok(built)
}

/// The walkable top of a level, and the lines that bound it.
pub(crate) struct Terrain {
    settings: BuildSettings,
    precision: Precision,
    /// No two overlap in plan.
    ground: FaceIndex,
    bounds: Bounds,
    /// In plan, in square metres.
    area: f64,
    /// The edges of the ground that no other edge runs back along.
    rims: Vec<[Vec3; 2]>,
    barriers: Barriers,
    warnings: Vec<Warning>,
    stopwatch: Stopwatch,
}

/// One build of a terrain.
struct Job<'a> {
    terrain: &'a Terrain,
    lattice: Lattice,
    /// Those of the terrain, less its seams.
    ledges: Vec<[Vec3; 2]>,
    seams: Seams,
    progress: &'a Progress,
}

impl Terrain {
    pub(crate) fn new(
        level: &Level,
        settings: &BuildSettings,
        progress: &Progress,
    ) -> Result<Self, BuildError> {
        settings.validate()?;
        let (mut stopwatch, agent) = (Stopwatch::default(), settings.agent);
        let precision = Precision::of(level, settings);
        let mut survey = timed!(stopwatch, "survey", Survey::new(level, agent, precision)?);
        progress.check()?;
        let edges = timed!(stopwatch, "top", top::keep_walkable_top(&mut survey, agent, precision));
        progress.check()?;
        let Survey { upward, upright, warnings, .. } = survey;
        let area = upward.faces.iter().map(|face| upward.face(face).area()).sum();
        let ground = timed!(stopwatch, "index", FaceIndex::new(upward));
        let bounds = ground.bounds().ok_or(BuildError::AllImpassable)?;
        let barriers = timed!(
            stopwatch,
            "barriers",
            Barriers::find(&ground, &edges, &upright, agent, precision.hair)
        );
        let (settings, rims) = (*settings, edges.rims);
        Ok(Self { settings, precision, ground, bounds, area, rims, barriers, warnings, stopwatch })
    }

    /// Where the ground, which lies to their left, ends.
    pub(crate) fn ledges(&self) -> &[[Vec3; 2]] {
        &self.barriers.ledges
    }

    /// The radius is not kept from `openings`, since other ground carries on there.
    pub(crate) fn build(
        &self,
        openings: &[Opening],
        progress: &Progress,
    ) -> Result<Built, BuildError> {
        let (start, mut stopwatch) = (Instant::now(), self.stopwatch.clone());
        let (settings, mut warnings) = (&self.settings, self.warnings.clone());
        let (seams, ledges) = Seams::part_from(self.ledges(), openings, self.precision.hair);
        let job = Job { terrain: self, lattice: Lattice::new(self)?, ledges, seams, progress };
        progress.check()?;
        if openings.is_empty() && !self.may_have_room() {
            return Err(self.radius_too_large());
        }
        let mut shapes = match settings.builder {
            Builder::Grid => grid::tiles(&job, &mut stopwatch)?,
            _ => delaunay::tiles(&job, &mut stopwatch)?,
        };
        shapes.retain(|shape| shape.polygon_count() > 0);
        if shapes.is_empty() {
            return Err(self.radius_too_large());
        }
        if settings.tile_size == 0 && shapes.len() > 1 {
            shapes = vec![TileShape::merged(&shapes)];
        }
        let mut mesh = timed!(stopwatch, "link", NavMesh::new(settings.agent, shapes));
        let least = settings.min_island_area;
        warnings.extend(timed!(
            stopwatch,
            "islands",
            islands::drop_small(&mut mesh, least, &job.seams)
        ));
        progress.check()?;
        let report = BuildReport { duration: start.elapsed(), stages: stopwatch.stages, warnings };
        Ok(Built { mesh, report })
    }

    fn radius_too_large(&self) -> BuildError {
        let (radius, cell_size) = (self.settings.agent.radius, self.settings.cell_size);
        let extent = self.bounds.size().with_y(0.0).max_element();
        BuildError::RadiusTooLarge { radius, cell_size, extent }
    }

    /// The agent's radius, or as much of it as clears all the ground.
    fn radius(&self) -> f64 {
        self.settings.agent.radius.min(self.bounds.size().with_y(0.0).length()).into()
    }
}

impl Job<'_> {
    /// Builds in parallel, and gives the shapes row by row.
    fn build_tiles<T: Sync>(
        &self,
        tiles: impl IntoIterator<Item = (IVec2, T)>,
        stopwatch: &mut Stopwatch,
        build: impl Fn(IVec2, &T, &mut Drape, &mut Stopwatch) -> Result<TileShape, BuildError> + Sync,
    ) -> Result<Vec<TileShape>, BuildError> {
        let mut tiles: Vec<_> = tiles.into_iter().collect();
        tiles.sort_by_key(|(coord, _)| (coord.y, coord.x));
        self.progress.begin(tiles.len());
        let build_one = |drape: &mut Drape, (coord, input): &(IVec2, T)| {
            self.progress.check()?;
            let mut stopwatch = Stopwatch::default();
            let shape = build(*coord, input, drape, &mut stopwatch)?;
            self.progress.finish_tile();
            Ok((shape, stopwatch.stages))
        };
        let built: Vec<Result<_, BuildError>> =
            tiles.par_iter().map_init(Drape::default, build_one).collect();
        let (shapes, times): (_, Vec<_>) = built.into_iter().collect::<Result<_, _>>()?;
        times.into_iter().flatten().for_each(|time| stopwatch.add(time));
        Ok(shapes)
    }
}
