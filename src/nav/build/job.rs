//! Runs a level's tiles through the front end and the back end.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::backend::{Grid, Patches, Region, Side, Slicing, shape_area};
use super::limits::check_radius;
use super::report::{Stopwatch, timed};
use super::rules::Rules;
use super::surface::{Cause, FaceKind, Pieces, Soup, Surface};
use super::tiling::{TilePlan, plan_tiles};
use crate::nav::geom::plan::in_world;
use crate::nav::geom::{Bounds, Facet, box_around};
use crate::nav::mesh::{TileAssembler, TileShape};
use crate::nav::{BuildError, BuildSettings, Level, Progress};

/// What all tiles of a build share.
pub(crate) struct Job<'a> {
    pub level: &'a Level,
    pub settings: &'a BuildSettings,
    pub rules: Rules,
    pub pieces: Pieces<'a>,
    pub progress: &'a Progress,
    pub plans: Vec<TilePlan>,
}

/// What a tile keeps so that an obstacle needs only the back end.
pub(crate) struct TileSurface {
    pub rules: Rules,
    /// Each with its polygons in the tile.
    pub regions: Vec<(Region, Range<u32>)>,
}

#[derive(Clone, Default)]
pub(super) struct BuiltTile {
    pub shape: TileShape,
    /// For each polygon. A shape's area before it was thinned is all counted with its first.
    pub areas: Vec<f32>,
    pub level_walls: Vec<[Vec3; 2]>,
    pub notes: TileNotes,
    pub stopwatch: Stopwatch,
}

/// What a tile has to say for the warnings.
#[derive(Clone, Default)]
pub(super) struct TileNotes {
    /// Whether an agent with no radius could stand anywhere.
    pub has_floors: bool,
    /// Flat triangles that look down and have other faces over or under them, by their places in
    /// the tile's plan.
    pub ceilings: Vec<u32>,
    /// Islands that were left out for their size.
    pub small_islands: Vec<Bounds>,
    /// Regions that could not be cut into polygons.
    pub unfilled: Vec<Bounds>,
    /// Where a terrain builder left out ground that an agent could have walked under.
    pub overhang: Option<Bounds>,
}

impl TileSurface {
    pub(crate) fn of(shape: &TileShape) -> Option<&Self> {
        shape.source.as_ref()?.downcast_ref()
    }

    /// For a tile that has only some of its polygons left. A region stays or goes whole.
    pub(super) fn filtered(&self, is_kept: &[bool]) -> Self {
        let count = |end: u32| is_kept[..end as usize].iter().filter(|&&kept| kept).count() as u32;
        let regions = self
            .regions
            .iter()
            .map(|(region, range)| (region, count(range.start)..count(range.end)));
        let regions =
            regions.filter(|kept| !kept.1.is_empty()).map(|kept| (kept.0.clone(), kept.1));
        Self { rules: self.rules, regions: regions.collect() }
    }
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        level: &'a Level,
        settings: &'a BuildSettings,
        pieces: Pieces<'a>,
        progress: &'a Progress,
    ) -> Result<Self, BuildError> {
        settings.validate()?;
        progress.check()?;
        check_radius(settings, level)?;
        let rules = Rules::new(settings);
        let plans = plan_tiles(level, &rules, settings.tile_size, rules.margin(pieces.tolerance))?;
        Ok(Self { level, settings, rules, pieces, progress, plans })
    }

    pub(crate) fn soup(&self, plan: &TilePlan) -> Soup<'a> {
        let window = plan.area.grown(self.rules.margin(self.pieces.tolerance));
        Soup::new(self.level, &plan.triangles, window, self.rules)
    }

    pub(crate) fn grid(&self, plan: &TilePlan) -> Grid {
        Grid::over(plan.area, self.rules.epsilon(0.0) / 2.0)
    }

    /// Builds in parallel each tile for whose place in the plans `known` has nothing.
    pub(super) fn build_tiles(
        &self,
        known: impl Fn(usize) -> Option<BuiltTile> + Sync,
    ) -> Result<Vec<BuiltTile>, BuildError> {
        self.progress.begin(self.plans.len());
        let tile = |(index, plan)| {
            let tile = known(index).map_or_else(|| self.build_tile(plan), Ok)?;
            self.progress.finish_tile();
            Ok(tile)
        };
        self.plans.par_iter().enumerate().with_max_len(1).map(tile).collect()
    }

    fn build_tile(&self, plan: &TilePlan) -> Result<BuiltTile, BuildError> {
        self.progress.check()?;
        let (mut tile, rules) = (BuiltTile::default(), &self.rules);
        let (watch, notes) = (&mut tile.stopwatch, &mut tile.notes);
        let soup = timed!(watch, "index", self.soup(plan));
        let surface = Surface::find(&soup, self.pieces, watch);
        self.progress.check()?;
        let patches =
            timed!(watch, "erode", Patches::new(&soup, &surface, plan.area, self.grid(plan)));
        notes.has_floors = !patches.is_empty() || !surface.barriers.is_empty();
        tile.level_walls = patches.level_walls();
        let regions = timed!(watch, "regions", patches.into_regions());
        notes.ceilings = covered_ceilings(&soup, plan);
        notes.overhang = overhang(&soup, &surface);
        drop((soup, surface));

        let (mut assembler, mut kept) = (TileAssembler::default(), Vec::new());
        for region in regions {
            self.progress.check()?;
            let area: f64 = region.shapes.iter().map(shape_area).sum();
            // Most small islands are within one tile, and need no polygons to be left out.
            if area < self.settings.min_island_area.into()
                && !region.has_side(|side| side != Side::Wall)
            {
                notes.small_islands.push(region.bounds(rules));
                continue;
            }
            let first = assembler.polygon_count();
            let (polygons, is_whole) =
                region.polygons(&region.shapes, (rules, Slicing::None), watch);
            timed!(watch, "heights", region.add(&polygons, rules, &mut assembler));
            if !is_whole {
                notes.unfilled.push(region.bounds(rules));
            }
            // An island at a seam is part of something larger.
            let has_seam =
                !self.pieces.seams.is_empty() && region.has_side(|side| side == Side::Fixed);
            tile.areas.push(if has_seam { f32::INFINITY } else { area as f32 });
            tile.areas.resize(assembler.polygon_count(), 0.0);
            if self.settings.keep_heightfields {
                kept.push((region, first as u32..assembler.polygon_count() as u32));
            }
        }
        tile.shape = assembler.finish();
        tile.shape.shrink_to_fit();
        if self.settings.keep_heightfields {
            tile.shape.source = Some(Arc::new(TileSurface { rules: *rules, regions: kept }));
        }
        Ok(tile)
    }
}

fn covered_ceilings(soup: &Soup, plan: &TilePlan) -> Vec<u32> {
    let is_covered = |&index: &u32| {
        let corners @ [a, b, c] = soup.corners(index);
        let middle = (a + b + c) / 3.0;
        soup.face(index).kind == FaceKind::Overhang
            && !soup.face(index).is_wall
            && plan.area.contains(middle.xy())
            && soup.any_near(box_around(&[middle], 0.0, 1e9, 1e9), |other| {
                soup.face(other).kind != FaceKind::Overhang && corners != soup.corners(other)
            })
    };
    let covered = (soup.walkable_count as u32..soup.faces.len() as u32).filter(is_covered);
    covered
        .filter_map(|index| {
            Some(plan.triangles.binary_search(&soup.face(index).triangle).ok()? as u32)
        })
        .collect()
}

fn overhang(soup: &Soup, surface: &Surface) -> Option<Bounds> {
    let mut hidden = surface.barriers.iter().filter(|barrier| {
        let over = || Facet::of(soup.level.corners(barrier.culprit as usize));
        soup.rules.is_terrain()
            && barrier.cause == Cause::Headroom
            && barrier
                .ends
                .iter()
                .all(|end| over().height_at(end.xy()) - end.z >= soup.rules.height)
    });
    hidden.next().map(|barrier| Bounds::enclosing(barrier.ends.map(in_world)))
}
