//! What is worked out for one piece by itself, and kept while the piece stays where it is.

use super::facing::Border;
use crate::nav::build::terrain::Terrain;
use crate::nav::build::voxel::{FaceKind, FaceTraits, survey_of};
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
    /// For a grid or Delaunay piece with some ground.
    pub terrain: Option<Terrain>,
}

/// What a piece that is built by itself adds to the mesh.
#[derive(Default)]
pub(super) struct OwnMesh {
    pub shapes: Vec<TileShape>,
    pub warnings: Vec<Warning>,
    /// Why it has no ground, which is no fault in a wall or a roof.
    pub no_ground: Option<BuildError>,
}

impl OwnMesh {
    pub(super) fn of(built: Result<Built, BuildError>) -> Result<Self, BuildError> {
        match built {
            Ok(Built { mesh, report }) => {
                let shapes = mesh.tiles().map(|tile| tile.shape.clone()).collect();
                Ok(Self { shapes, warnings: report.warnings, no_ground: None })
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
        let (edges, mesh, terrain) = Default::default();
        let mut placed = Self { piece: piece.clone(), level, faces, edges, mesh, terrain };
        if piece.builder == Builder::Voxel {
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
        let settings = BuildSettings { builder: piece.builder, ..*settings };
        if piece.builder == Builder::AsIs {
            let built = crate::nav::build(&placed.level, &settings);
            let polygons = built.iter().flat_map(|built| built.mesh.polygons());
            let walls = polygons.flat_map(|p| p.sides()).filter(|side| side.neighbour.is_none());
            placed.edges.extend(walls.map(|side| [side.start, side.end]));
            placed.mesh = OwnMesh::of(built)?;
            return Ok(placed);
        }
        match Terrain::new(&placed.level, &settings, progress) {
            Ok(terrain) => {
                (placed.edges, placed.terrain) = (terrain.ledges().to_vec(), Some(terrain))
            }
            Err(error) => placed.mesh = OwnMesh::of(Err(error))?,
        }
        Ok(placed)
    }

    pub(super) fn borders(&self, piece: usize) -> impl Iterator<Item = Border> {
        self.edges.iter().map(move |&[start, end]| Border { piece, start, end })
    }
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
