//! Builds a list of pieces, and builds again only what a change touches.

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;

use super::facing::{Border, Borders};
use super::joints::Owners;
use super::parts::{OwnMesh, PlacedPiece, place, without_overlaps};
use super::report::{Limits, MissCause, NearMiss, Seam, describe, sort_stretches};
use super::walls::Walls;
use super::weld::weld;
use crate::nav::build::report::{Stopwatch, timed};
use crate::nav::build::surface::Pieces;
use crate::nav::build::{TileCache, build_pieces};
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
    /// By piece. The voxel pieces all use the first one's.
    tiles: Vec<TileCache>,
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
        let placed =
            timed!(watch, "overlaps", without_overlaps(&self.placed, &settings, tolerance)?);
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
                placed.iter().enumerate().flat_map(|(piece, placed)| placed.borders(piece));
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

        let (mut shapes, mut by_slot, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
        let (mut level_walls, mut seam_sides) = (Vec::new(), Vec::new());
        let (mut tile_total, mut no_ground, mut only_mesh) = (0, None, None);
        // Voxel pieces are built as one level, and go by the first one's number.
        let fixed = (0..pieces.len()).find(|&piece| is_voxel(piece));
        let owner = |piece: usize| fixed.filter(|_| is_voxel(piece)).unwrap_or(piece);
        self.tiles.resize_with(pieces.len(), TileCache::default);
        for piece in (0..pieces.len()).filter(|&piece| owner(piece) == piece) {
            let made;
            let own = if pieces[piece].builder == Builder::AsIs {
                tile_total += placed[piece].mesh.shapes.len();
                &placed[piece].mesh
            } else {
                let open = stretches.iter().filter(|stretch| stretch.1.is_none());
                let seams = open.flat_map(|(stretch, _)| {
                    let owners = stretch.borders.map(|border| owner(borders.list[border].piece));
                    // A ready-made mesh has had the radius taken off, so its ground is that much wider.
                    let is_ready_made =
                        owners.iter().any(|&it| pieces[it].builder == Builder::AsIs);
                    let more = if is_ready_made { settings.agent.radius } else { 0.0 };
                    let [own, other] = [*stretch, stretch.reversed()].map(|it| {
                        let [a, b] = it.on(0, &borders.list);
                        let onward = (b - a) * (more / (b - a).with_y(0.0).length().max(1e-6));
                        [a - onward, b + onward]
                    });
                    let sides = owners.into_iter().zip([own, other]);
                    sides
                        .filter(move |side| side.0 == piece && owners[0] != owners[1])
                        .map(|side| side.1)
                });
                let members =
                    Vec::from_iter((0..pieces.len()).filter(|&other| owner(other) == piece));
                let seams = Vec::from_iter(seams);
                seam_sides.extend(seams.iter().map(|&[start, end]| Border { piece, start, end }));
                let built = self.build_group(&members, &seams, tolerance, progress);
                tiles_built += self.tiles[piece].built();
                tile_total += self.tiles[piece].len();
                built
                    .iter()
                    .flat_map(|built| &built.report.stages)
                    .for_each(|&stage| watch.add(stage));
                only_mesh = built
                    .as_ref()
                    .ok()
                    .filter(|_| members.len() == pieces.len())
                    .map(|it| it.mesh.clone());
                made = OwnMesh::of(built)?;
                &made
            };
            shapes.extend(own.shapes.iter().cloned());
            level_walls.extend(&own.level_walls);
            by_slot.resize(shapes.len(), piece);
            warnings.extend(own.warnings.iter().cloned());
            no_ground = no_ground.or(own.no_ground.clone());
        }
        if shapes.is_empty() {
            return Err(no_ground.unwrap_or(BuildError::NoFaces));
        }
        progress.check()?;
        let mesh = match only_mesh {
            Some(mesh) => mesh,
            None => timed!(watch, "weld seams", {
                let owners = Owners { by_slot: &by_slot, fixed };
                // Every builder but the as-is one rounds its outlines to half a millimetre.
                let is_rounded = pieces.iter().any(|piece| piece.builder != Builder::AsIs);
                let limits =
                    Limits { tolerance: tolerance + if is_rounded { 1e-3 } else { 0.0 }, ..welded };
                // The two sides of a narrow way face each other too, where pieces overlap.
                let seam_sides = Borders::new(seam_sides);
                let may_join = |border: &Border| {
                    pieces[border.piece].builder == Builder::AsIs
                        || seam_sides.contains(border, settings.agent.height / 2.0)
                };
                let (mesh, left_shut) =
                    weld(settings.agent, shapes, &owners, may_join, &walls, limits);
                warnings.extend(warn_of_shut_seams(&left_shut));
                mesh.with_level_walls(level_walls)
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

    /// Builds pieces of one builder as one level. No radius is kept from `seams`.
    fn build_group(
        &mut self,
        members: &[usize],
        seams: &[[glam::Vec3; 2]],
        tolerance: f32,
        progress: &Progress,
    ) -> Result<Built, BuildError> {
        let levels = members.iter().map(|&piece| &self.placed[piece].level);
        let starts = levels.clone().scan(0, |next, level| {
            let start = *next;
            *next += level.triangles().len() as u32;
            Some(start)
        });
        let pieces = Pieces { starts: &Vec::from_iter(starts), tolerance: tolerance.into(), seams };
        let settings =
            BuildSettings { builder: self.placed[members[0]].piece.builder, ..self.settings };
        let mut cache = std::mem::take(&mut self.tiles[members[0]]);
        let built =
            build_pieces(&Level::joined(levels), &settings, pieces, Some(&mut cache), progress);
        self.tiles[members[0]] = cache;
        built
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
