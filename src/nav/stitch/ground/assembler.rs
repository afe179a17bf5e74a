//! Builds a list of pieces, and builds again only what a change touches.

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;

use super::facing::{Borders, Stretch};
use super::joints::Owners;
use super::parts::{PlacedPiece, place};
use super::patches::{Patch, cut_off};
use super::report::{Limits, MissCause, NearMiss, Seam, describe, sort_stretches};
use super::terrains::{self, Terrains};
use super::walls::Walls;
use super::weld::weld;
use crate::nav::build::report::{Stopwatch, timed};
use crate::nav::build::voxel::{self, Patchwork, TileCache};
use crate::nav::geom::Bounds;
use crate::nav::stitch::Piece;
use crate::nav::{
    BuildError, BuildReport, BuildSettings, Builder, Built, Level, NavMesh, Progress, Warning,
};

/// The navmesh of some pieces, and how they joined.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assembly {
    /// It has at least one polygon.
    pub mesh: NavMesh,
    /// The triangles of all the pieces in the world's space, piece after piece.
    pub level: Arc<Level>,
    /// Where pieces are one floor.
    pub seams: Vec<Seam>,
    /// Where they nearly are.
    pub near_misses: Vec<NearMiss>,
    /// Times and warnings.
    pub report: BuildReport,
    /// How many tiles had to be built.
    pub tiles_built: usize,
    /// How many were the same as in the assembler's last build.
    pub tiles_reused: usize,
}

/// Builds pieces into one navmesh. Keep it between builds: moving a piece then builds again only
/// the tiles that it touches, and gives the same mesh as a new assembler would.
#[derive(Default)]
pub struct Assembler {
    settings: BuildSettings,
    placed: Vec<Arc<PlacedPiece>>,
    tiles: TileCache,
    terrains: Terrains,
}

impl Assembler {
    /// Borders within `tolerance` metres in plan, and within the agent's climb in height, are joined.
    /// Each piece has its own builder, so that of `settings` plays no part.
    pub fn build(
        &mut self,
        pieces: &[Piece],
        settings: &BuildSettings,
        tolerance: f32,
        progress: &Progress,
    ) -> Result<Assembly, BuildError> {
        puffin::profile_scope!("assemble");
        let settings = &BuildSettings { builder: Builder::Voxel, ..*settings };
        settings.validate()?;
        if !(tolerance >= 0.0 && tolerance.is_finite()) {
            let allowed = "a number of metres, 0 or more";
            return Err(BuildError::BadSetting {
                name: "the seams' tolerance",
                value: tolerance,
                allowed,
            });
        }
        if !pieces.is_empty() && pieces.iter().all(Piece::is_all_left_out) {
            return Err(BuildError::AllLeftOut);
        }
        if self.settings != *settings {
            *self = Self { settings: *settings, ..Self::default() };
        }
        match pieces {
            [piece] => self.build_alone(piece, progress),
            _ => self.build_together(pieces, tolerance, progress),
        }
    }

    fn build_alone(&mut self, piece: &Piece, progress: &Progress) -> Result<Assembly, BuildError> {
        let is_in_place = piece.world_from_piece() == glam::Affine3A::IDENTITY;
        let is_as_read = is_in_place && piece.impassable.is_empty() && piece.leave_out.is_empty();
        let level = if is_as_read { piece.level.clone() } else { Arc::new(place(piece)?) };
        let settings = BuildSettings { builder: piece.builder, ..self.settings };
        let Built { mesh, report } = crate::nav::build_with_progress(&level, &settings, progress)?;
        let (seams, near_misses, tiles_built) = (Vec::new(), Vec::new(), mesh.tile_count());
        Ok(Assembly { mesh, level, seams, near_misses, report, tiles_built, tiles_reused: 0 })
    }

    fn build_together(
        &mut self,
        pieces: &[Piece],
        tolerance: f32,
        progress: &Progress,
    ) -> Result<Assembly, BuildError> {
        let (start, mut watch, settings) = (Instant::now(), Stopwatch::default(), self.settings);
        let mut tiles_built = timed!(watch, "place pieces", self.place_all(pieces, progress)?);
        let level = Arc::new(Level::joined(self.placed.iter().map(|placed| &placed.level)));
        let faces: Vec<_> =
            self.placed.iter().flat_map(|placed| placed.faces.iter().copied()).collect();
        let walls = Walls::new(&level, &faces, settings.agent);
        let is_voxel = |piece: usize| pieces[piece].builder == Builder::Voxel;
        let welded = Limits { tolerance, climb: settings.agent.highest_joined_step() };
        let limits = |pair: [usize; 2]| {
            if pair.into_iter().all(is_voxel) {
                Limits { climb: settings.agent.max_climb, ..welded }
            } else {
                welded
            }
        };
        let (borders, mut stretches) = timed!(watch, "find seams", {
            let borders =
                self.placed.iter().enumerate().flat_map(|(piece, placed)| placed.borders(piece));
            let borders = Borders::new(borders.collect());
            let stretches = sort_stretches(&borders, &walls, limits, settings.agent.height);
            (borders, stretches)
        });
        // Voxel pieces that overlap are one floor all the same.
        for (stretch, cause) in &mut stretches {
            let are_voxel =
                stretch.borders.iter().all(|&border| is_voxel(borders.list[border].piece));
            cause.take_if(|cause| {
                are_voxel && matches!(cause, MissCause::Gap { gap, .. } if *gap < 0.0)
            });
        }

        let open = stretches.iter().filter(|stretch| stretch.1.is_none()).map(|stretch| &stretch.0);
        let openings = terrains::openings(open.clone(), &borders.list, pieces.len(), tolerance);
        tiles_built += timed!(
            watch,
            "terrains",
            terrains::build(&mut self.terrains, &self.placed, openings, progress)?
        );
        let (mut shapes, mut by_slot, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
        let (fixed, mut no_ground) = ((0..pieces.len()).find(|&piece| is_voxel(piece)), None);
        let (mut tile_total, mut voxel_mesh) = (0, None);
        if let Some(first) = fixed {
            match self.build_voxel_pieces(open, &borders, tolerance, progress) {
                Ok(Built { mesh, report }) => {
                    shapes.extend(mesh.tiles().map(|tile| tile.shape.clone()));
                    by_slot.resize(shapes.len(), first);
                    report.stages.into_iter().for_each(|stage| watch.add(stage));
                    (warnings, voxel_mesh) = (report.warnings, Some(mesh));
                }
                Err(error) if error.is_for_want_of_ground() => no_ground = Some(error),
                Err(error) => return Err(error),
            }
            (tiles_built, tile_total) = (tiles_built + self.tiles.built(), self.tiles.len());
        }
        let voxel_tiles = shapes.len();
        for (piece, placed) in self.placed.iter().enumerate() {
            let own = self.terrains[piece].as_ref().map_or(&placed.mesh, |terrain| &terrain.mesh);
            shapes.extend(own.shapes.iter().cloned());
            by_slot.resize(shapes.len(), piece);
            warnings.extend(own.warnings.iter().cloned());
            no_ground = no_ground.or(own.no_ground.clone());
        }
        if shapes.is_empty() {
            return Err(no_ground.unwrap_or(BuildError::NoFaces));
        }
        tile_total += shapes.len() - voxel_tiles;
        progress.check()?;
        let mesh = match voxel_mesh.filter(|_| shapes.len() == voxel_tiles) {
            Some(mesh) => mesh,
            None => timed!(watch, "weld seams", {
                let owners = Owners { by_slot: &by_slot, fixed };
                let (mesh, left_shut) = weld(settings.agent, shapes, &owners, &walls, welded);
                warnings.extend(warn_of_shut_seams(&left_shut));
                mesh
            }),
        };
        let (seams, near_misses) = describe(&stretches, &borders.list, &mesh, &settings);
        let report = BuildReport { duration: start.elapsed(), stages: watch.stages, warnings };
        let tiles_reused = tile_total.saturating_sub(tiles_built);
        Ok(Assembly { mesh, level, seams, near_misses, report, tiles_built, tiles_reused })
    }

    /// Returns how many tiles were built for pieces that have their own.
    fn place_all(&mut self, pieces: &[Piece], progress: &Progress) -> Result<usize, BuildError> {
        let place = |piece: &Piece| match self.placed.iter().find(|placed| placed.piece == *piece) {
            Some(known) => Ok((known.clone(), 0)),
            None => PlacedPiece::new(piece, &self.settings, progress).map(|new| {
                let tiles = new.mesh.shapes.len();
                (Arc::new(new), tiles)
            }),
        };
        let (placed, built): (Vec<_>, Vec<_>) =
            pieces.par_iter().map(place).collect::<Result<_, _>>()?;
        self.placed = placed;
        Ok(built.iter().sum())
    }

    /// They share the world's lattice, so they are built as one level with the gaps filled.
    fn build_voxel_pieces<'a>(
        &mut self,
        seams: impl Iterator<Item = &'a Stretch>,
        borders: &Borders,
        tolerance: f32,
        progress: &Progress,
    ) -> Result<Built, BuildError> {
        let is_voxel = |piece: usize| self.placed[piece].piece.builder == Builder::Voxel;
        let (mut fillers, mut aprons) = (Vec::new(), Vec::new());
        for seam in seams {
            let apron = |seam: &Stretch| Patch::apron(seam, borders, is_voxel, &self.settings);
            match seam.borders.map(|border| is_voxel(borders.list[border].piece)) {
                [true, true] => fillers.extend(Patch::filler(seam, &borders.list)),
                [true, false] => aprons.push(apron(seam)),
                [false, true] => aprons.push(apron(&seam.reversed())),
                [false, false] => {}
            }
        }
        let voxel_pieces =
            self.placed.iter().filter(|placed| placed.piece.builder == Builder::Voxel);
        let patchwork = Patchwork {
            pieces: voxel_pieces.map(|placed| &placed.level).collect(),
            patches: fillers.iter().chain(&aprons).map(|patch| patch.corners).collect(),
            tolerance,
        };
        let mut built =
            voxel::build_patchwork(&patchwork, &self.settings, &mut self.tiles, progress)?;
        cut_off(&mut built.mesh, &aprons);
        Ok(built)
    }
}

fn warn_of_shut_seams(places: &[glam::Vec3]) -> Option<Warning> {
    let (count, first) = (places.len(), *places.first()?);
    let message = format!(
        "A seam was left shut, since closing it would turn a thin polygon inside out. Lay the pieces \
         closer to edge to edge (such stretches: {count}, the first at {:.2}, {:.2}, {:.2}).",
        first.x, first.y, first.z
    );
    Some(Warning::new(message, Bounds::of_points([first])))
}

/// How many islands the pieces have when each is built by itself.
pub fn islands_apart(pieces: &[Piece], settings: &BuildSettings) -> Result<usize, BuildError> {
    let islands = |piece: &Piece| match crate::nav::build(
        &place(piece)?,
        &BuildSettings { builder: piece.builder, ..*settings },
    ) {
        Ok(built) => Ok(built.mesh.island_count()),
        Err(error) if error.is_for_want_of_ground() => Ok(0),
        Err(error) => Err(error),
    };
    pieces.par_iter().map(islands).sum()
}

impl std::fmt::Debug for Assembler {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Assembler")
            .field("pieces", &self.placed.len())
            .finish_non_exhaustive()
    }
}
