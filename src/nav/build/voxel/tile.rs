//! Runs one tile through the stages.

use std::sync::Arc;

use rayon::prelude::*;

use super::barriers::Barriers;
use super::cache::{PackedField, pack};
use super::contours::{Contour, Tracer};
use super::detail::{SharedEdges, fit_detail};
use super::erosion::Erosion;
use super::face::Face;
use super::floors::Floors;
use super::grid::{Grid, node_of};
use super::ground::RegionGround;
use super::heightfield::Heightfield;
use super::lattice::Eroded;
use super::polygons::RegionShape;
use super::prune::least_island_nodes;
use super::regions::Regions;
use super::surface::Surface;
use super::survey::{FaceTraits, survey};
use super::tiling::{TilePlan, plan_tiles};
use crate::nav::build::limits::check_radius;
use crate::nav::build::report::{Stopwatch, timed};
use crate::nav::geom::Bounds;
use crate::nav::mesh::{TileAssembler, TileShape};
use crate::nav::obstacles::Partition;
use crate::nav::{BuildError, BuildSettings, Level, Progress, Traits};

/// What all tiles of a build share.
pub(crate) struct Job<'a> {
    pub(super) level: &'a Level,
    pub(super) settings: &'a BuildSettings,
    progress: &'a Progress,
    pub grid: Grid,
    pub(super) faces: Vec<FaceTraits>,
    pub plans: Vec<TilePlan>,
}

/// What the stages up to the polygons make of one tile: plain data, to be drawn or questioned.
pub(crate) struct TileStages {
    pub field: Heightfield,
    pub floors: Floors,
    pub erosion: Erosion,
    pub regions: Regions,
    /// By region; none for an island that is too small.
    pub contours: Vec<Vec<Contour>>,
    /// By region; `None` where there are no outlines, or they could not be filled.
    pub shapes: Vec<Option<RegionShape>>,
}

#[derive(Clone)]
pub(super) struct BuiltTile {
    pub shape: TileShape,
    /// For each polygon. A region's nodes are all counted with its first.
    pub node_counts: Vec<usize>,
    pub notes: TileNotes,
    pub stopwatch: Stopwatch,
}

impl BuiltTile {
    /// A copy that will have cost nothing.
    pub(super) fn untimed(&self) -> Self {
        Self { stopwatch: Stopwatch::default(), ..self.clone() }
    }
}

/// What a tile has to say for the warnings.
#[derive(Clone)]
pub(super) struct TileNotes {
    pub has_floors: bool,
    /// Triangles that look down with no ground under them, by their places in the tile's plan.
    pub upside_down: Vec<usize>,
    /// Islands that were left out for their size.
    pub small_islands: Vec<Bounds>,
    /// Regions that could not be cut into polygons.
    pub unfilled: Vec<Bounds>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        level: &'a Level,
        settings: &'a BuildSettings,
        progress: &'a Progress,
    ) -> Result<Self, BuildError> {
        settings.validate()?;
        progress.check()?;
        let grid = Grid::new(settings);
        Self::surveyed(level, survey(level, &settings.agent, &grid), grid, settings, progress)
    }

    pub(super) fn surveyed(
        level: &'a Level,
        faces: Vec<FaceTraits>,
        grid: Grid,
        settings: &'a BuildSettings,
        progress: &'a Progress,
    ) -> Result<Self, BuildError> {
        progress.check()?;
        check_radius(settings, level)?;
        let plans = plan_tiles(level, &faces, &grid, settings.tile_size)?;
        Ok(Self { level, settings, progress, grid, faces, plans })
    }

    pub(crate) fn stages(&self, plan: &TilePlan) -> Result<TileStages, BuildError> {
        self.timed_stages(plan, &mut Stopwatch::default())
    }

    fn timed_stages(
        &self,
        plan: &TilePlan,
        watch: &mut Stopwatch,
    ) -> Result<TileStages, BuildError> {
        let (grid, nodes) = (&self.grid, plan.nodes);
        self.progress.check()?;
        let mut field =
            timed!(watch, "rasterise", Heightfield::rasterise(self.faces_of(plan), plan.window));
        self.progress.check()?;
        let floors = timed!(watch, "filter", Floors::find(&mut field, grid));
        let surface = Surface { field: &field, floors: &floors, grid };
        self.progress.check()?;
        let barriers =
            timed!(watch, "walls and ledges", Barriers::find(surface, nodes.grown(grid.reach)));
        let erosion =
            timed!(watch, "erode", Erosion::new(surface, barriers, nodes, self.progress)?);
        let lattice = &Eroded { surface, erosion: &erosion };
        let regions = timed!(watch, "regions", Regions::new(lattice, nodes, Partition::Largest));
        self.progress.check()?;
        let contours: Vec<_> = timed!(watch, "contours", {
            let tracer = Tracer { lattice, regions: &regions, nodes };
            let mut traced_by = vec![None; regions.runs.len()];
            let least = least_island_nodes(self.settings);
            // Most small islands are within one tile, and need not be traced to be left out.
            let is_speck = |region| {
                regions.is_island(region, nodes) && regions.node_count(region, nodes) < least
            };
            let trace = |region| {
                if is_speck(region) { Vec::new() } else { tracer.trace(region, &mut traced_by) }
            };
            regions.ids().map(trace).collect()
        });
        let shapes = timed!(
            watch,
            "polygons",
            contours.iter().map(|traced| RegionShape::new(traced, grid)).collect()
        );
        Ok(TileStages { field, floors, erosion, regions, contours, shapes })
    }

    fn faces_of(&self, plan: &TilePlan) -> Vec<Face> {
        let face = |&triangle: &u32| {
            let corners = self.grid.triangle_in_cells(self.level.corners(triangle as usize));
            Face::new(corners, self.faces[triangle as usize], triangle)
        };
        plan.triangles.iter().map(face).collect()
    }

    /// Builds in parallel each tile for whose place in the plans `known` has nothing.
    pub(super) fn build_tiles(
        &self,
        known: impl Fn(usize) -> Option<BuiltTile> + Sync,
    ) -> Result<Vec<BuiltTile>, BuildError> {
        self.progress.begin(self.plans.len());
        let tile = |(place, plan)| match known(place) {
            Some(tile) => {
                self.progress.finish_tile();
                Ok(tile)
            }
            None => self.build_tile(plan),
        };
        self.plans.par_iter().enumerate().with_max_len(1).map(tile).collect()
    }

    fn build_tile(&self, plan: &TilePlan) -> Result<BuiltTile, BuildError> {
        let mut stopwatch = Stopwatch::default();
        let TileStages { field, floors, erosion, regions, contours, shapes } =
            self.timed_stages(plan, &mut stopwatch)?;

        let (mut assembler, mut node_counts) = (TileAssembler::default(), Vec::new());
        let (mut small_islands, mut unfilled, mut meshed) = (Vec::new(), Vec::new(), Vec::new());
        let surface = Surface { field: &field, floors: &floors, grid: &self.grid };
        let lattice = &Eroded { surface, erosion: &erosion };
        timed!(stopwatch, "detail", {
            let mut ground = RegionGround::new(lattice, &regions);
            for ((region, shape), traced) in regions.ids().zip(&shapes).zip(&contours) {
                let Some(shape) = shape else {
                    let members = regions.runs_of(region).flat_map(|run| regions.floors_of(run));
                    let place = members
                        .map(|&id| self.grid.in_world(node_of(floors[id].cell), floors[id].top));
                    if traced.is_empty() { &mut small_islands } else { &mut unfilled }
                        .push(Bounds::enclosing(place));
                    continue;
                };
                ground.choose(region);
                let mut shared = SharedEdges::default();
                for corners in &shape.polygons {
                    self.progress.check()?;
                    let detail = fit_detail(&ground, &mut shared, corners, &[]);
                    assembler.add(corners, detail, Traits::default());
                }
                meshed.push((region, node_counts.len() as u32..assembler.polygon_count() as u32));
                node_counts.push(regions.node_count(region, plan.nodes));
                node_counts.resize(assembler.polygon_count(), 0);
            }
        });
        let mut shape = assembler.finish();
        shape.shrink_to_fit();
        if self.settings.keep_heightfields {
            let pack = |(region, polygons)| pack(lattice, &regions, region, plan.nodes, polygons);
            shape.source = Some(Arc::new(PackedField {
                grid: self.grid,
                nodes: plan.nodes,
                regions: timed!(stopwatch, "compress", meshed.into_iter().map(pack).collect()),
                working_bytes: field.memory() + floors.memory() + erosion.memory(),
            }));
        }
        self.progress.finish_tile();
        let notes = TileNotes {
            has_floors: floors.len() > 0,
            upside_down: floors
                .upside_down
                .iter()
                .filter_map(|triangle| plan.triangles.binary_search(triangle).ok())
                .collect(),
            small_islands,
            unfilled,
        };
        Ok(BuiltTile { shape, node_counts, notes, stopwatch })
    }
}
