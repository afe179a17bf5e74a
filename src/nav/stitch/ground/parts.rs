//! What is worked out for one piece by itself, and kept while the piece stays where it is.

use std::sync::Arc;

use super::facing::Border;
use crate::nav::build::as_is::{ONE_HEIGHT, uncovered};
use crate::nav::level::survey::{FaceKind, FaceTraits, survey_of};
use crate::nav::mesh::TileShape;
use crate::nav::stitch::Piece;
use crate::nav::{BuildError, BuildSettings, Builder, Built, Level, Progress, Warning};

pub(super) struct PlacedPiece {
    pub piece: Piece,
    pub level: Level,
    pub faces: Vec<FaceTraits>,
    /// Where its ground ends: the mesh's edges for an as-is piece, and the level's for any other.
    pub edges: Vec<[glam::Vec3; 2]>,
    /// Only an as-is piece has tiles yet. The others' depend on their neighbours.
    pub mesh: OwnMesh,
}

/// What a piece that is built by itself adds to the mesh.
#[derive(Default)]
pub(super) struct OwnMesh {
    pub shapes: Vec<TileShape>,
    pub level_walls: Vec<[glam::Vec3; 2]>,
    pub warnings: Vec<Warning>,
    /// Why it has no ground, which is no fault in a wall or a roof.
    pub no_ground: Option<BuildError>,
}

impl OwnMesh {
    pub(super) fn of(built: Result<Built, BuildError>) -> Result<Self, BuildError> {
        match built {
            Ok(Built { mesh, report }) => {
                let shapes = mesh.tiles().map(|tile| tile.shape.clone()).collect();
                let level_walls = mesh.level_walls().to_vec();
                Ok(Self { shapes, level_walls, warnings: report.warnings, no_ground: None })
            }
            Err(error) if error.is_for_want_of_ground() => {
                Ok(Self { no_ground: Some(error), ..Self::default() })
            }
            Err(error) => Err(error),
        }
    }
}

impl PlacedPiece {
    pub(super) fn new(
        piece: &Piece,
        settings: &BuildSettings,
        progress: &Progress,
    ) -> Result<Self, BuildError> {
        progress.check()?;
        let level = place(piece)?;
        let faces = survey_of(&level, settings);
        let (edges, mesh) = Default::default();
        let mut placed = Self { piece: piece.clone(), level, faces, edges, mesh };
        if piece.builder != Builder::AsIs {
            let ground =
                placed.faces.iter().enumerate().filter(|face| face.1.kind == FaceKind::Walkable);
            for (triangle, face) in ground {
                let corners = placed.level.corners(triangle);
                let rims = (0..3).filter(|&corner| face.rims[corner]);
                placed
                    .edges
                    .extend(rims.map(|corner| [corners[corner], corners[(corner + 1) % 3]]));
            }
            return Ok(placed);
        }
        let level = placed.level.clone();
        placed.with_ground(&level, settings)
    }

    /// A ready-made piece whose mesh is made from `ground`.
    fn with_ground(self, ground: &Level, settings: &BuildSettings) -> Result<Self, BuildError> {
        let built =
            crate::nav::build(ground, &BuildSettings { builder: Builder::AsIs, ..*settings });
        let polygons = built.iter().flat_map(|built| built.mesh.polygons());
        let walls = polygons.flat_map(|p| p.sides()).filter(|side| side.neighbour.is_none());
        let edges = walls.map(|side| [side.start, side.end]).collect();
        Ok(Self { edges, mesh: OwnMesh::of(built)?, ..self })
    }

    pub(super) fn borders(&self, piece: usize) -> impl Iterator<Item = Border> {
        self.edges.iter().map(move |&[start, end]| Border { piece, start, end })
    }
}

/// Where ready-made pieces overlap at one height by more than the tolerance, the later gives way.
pub(super) fn without_overlaps(
    pieces: &[Arc<PlacedPiece>],
    settings: &BuildSettings,
    tolerance: f32,
) -> Result<Vec<Arc<PlacedPiece>>, BuildError> {
    let step = settings.agent.highest_joined_step().min(ONE_HEIGHT);
    let ready_made = |placed: &PlacedPiece| {
        placed.level.bounds().filter(|_| placed.piece.builder == Builder::AsIs)
    };
    let bounds = Vec::from_iter(pieces.iter().map(|placed| ready_made(placed)));
    let triangles =
        |placed: &PlacedPiece| {
            let tiles = placed.mesh.shapes.iter();
            Vec::from_iter(tiles.flat_map(|tile| {
                (0..tile.polygon_count() as u32).flat_map(|it| tile.triangles(it))
            }))
        };
    let trimmed = |(number, placed): (usize, &Arc<PlacedPiece>)| {
        let inner =
            bounds[number].map(|own| own.grown(glam::Vec3::new(-tolerance, step, -tolerance)));
        let earlier =
            (0..number).filter(|&other| inner.zip(bounds[other]).is_some_and(|(a, b)| a.meets(b)));
        let covers = Vec::from_iter(earlier.flat_map(|other| triangles(&pieces[other])));
        let ground = (!covers.is_empty())
            .then(|| uncovered(&triangles(placed), &covers, [tolerance, step], |_, _, _| true));
        let Some(ground) = ground.flatten() else { return Ok(placed.clone()) };
        let (piece, level, faces) =
            (placed.piece.clone(), placed.level.clone(), placed.faces.clone());
        let bare = PlacedPiece { piece, level, faces, edges: Vec::new(), mesh: OwnMesh::default() };
        bare.with_ground(&Level::of_triangles(&ground), settings).map(Arc::new)
    };
    pieces.iter().enumerate().map(trimmed).collect()
}

pub(super) fn place(piece: &Piece) -> Result<Level, BuildError> {
    if let Some(&last) = piece.impassable.last().filter(|&&t| t >= piece.level.triangles().len()) {
        let (name, allowed) = ("a piece's impassable triangle", "one of its level's, from 0");
        return Err(BuildError::BadSetting { name, value: last as f32, allowed });
    }
    let Piece { position, yaw, pitch, roll, .. } = *piece;
    let numbers = position.to_array().into_iter().chain([yaw, pitch, roll]);
    piece.placed().map_err(|_| BuildError::BadSetting {
        name: "a piece's position or angle",
        value: numbers.fold(0.0, |worst: f32, value| {
            if value.abs() <= worst.abs() || worst.is_nan() { worst } else { value }
        }),
        allowed: "a finite number that keeps the piece's own finite",
    })
}
