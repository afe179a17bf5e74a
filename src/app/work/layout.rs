//! The pieces as the user has arranged them, and the settings that join them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, ensure};
use glam::Vec3;
use navscope::flight::FlightSettings;
use navscope::formats::{self, HeightMapScale, ReadOptions};
use navscope::scene::{self, Scene};
use navscope::stitch::{Piece, StitchSettings};
use navscope::{Bounds, Builder, Ray, Warning};

use super::marks::triangle_list;
use crate::app::picture::box_corners;

/// Where a piece's triangles came from.
#[derive(Clone, Debug)]
pub struct Model {
    /// A file, or the name of a built-in level.
    pub file: PathBuf,
    /// In the piece's own space.
    pub bounds: Bounds,
    /// At the origin, with the builder of the first piece that had it.
    pub unmoved: Piece,
    /// If it is a height map.
    pub scale: Option<HeightMapScale>,
}

impl Model {
    /// Also builds the index for picking, so call it off the UI thread.
    fn new(file: &Path, piece: &Piece, scale: Option<HeightMapScale>) -> Self {
        let level = &piece.level;
        let mut unmoved = Piece::new(Arc::clone(level));
        unmoved.builder = piece.builder;
        level.raycast(Ray { origin: Vec3::ZERO, direction: Vec3::NEG_Y });
        let bounds = level.bounds().unwrap_or(Bounds::around(Vec3::ZERO, Vec3::ZERO));
        Self { file: file.to_owned(), bounds, unmoved, scale }
    }

    pub fn name(&self) -> String {
        self.file.file_stem().unwrap_or_default().display().to_string()
    }

    pub fn is_of(&self, piece: &Piece) -> bool {
        Arc::ptr_eq(&self.unmoved.level, &piece.level)
    }

    /// The corners of its box where `piece` puts it, in the order of [`box_corners`].
    pub fn corners_at(&self, piece: &Piece) -> [Vec3; 8] {
        let world_from_piece = piece.world_from_piece();
        box_corners(self.bounds).map(|corner| world_from_piece.transform_point3(corner))
    }
}

/// A file that was read to become a piece.
pub struct Import {
    pub piece: Piece,
    pub model: Model,
    pub warnings: Vec<Warning>,
}

impl Import {
    pub fn read(path: &Path, read: ReadOptions) -> Result<Self> {
        let cure = "a piece is a level (.obj, .glb, .gltf, .mesh, .png); open a scene or a saved \
                    navmesh instead";
        ensure!(
            !scene::is_scene_file(path) && !scene::is_geometry_set(path),
            "{}: {cure}",
            path.display()
        );
        let Scene { mut pieces, mut warnings, .. } = formats::open(path, &read)?.into();
        let piece = pieces.pop().ok_or_else(|| anyhow::anyhow!("{}: {cure}", path.display()))?;
        let model =
            Model::new(path, &piece, formats::is_height_map(path).then(|| read.height_map_scale()));
        for warning in &mut warnings {
            // The piece is about to be moved, so the place would mislead.
            (warning.message, warning.place) = (format!("{}: {warning}", model.name()), None);
        }
        Ok(Self { piece, model, warnings })
    }
}

#[derive(Clone, Default)]
pub struct Layout {
    /// None for a saved navmesh, and otherwise at least one.
    pub pieces: Vec<Piece>,
    /// For each piece that came from the file, its number there. Pieces added since come after.
    pub tables: Vec<usize>,
    /// One for each level that a piece has, or has had.
    pub models: Vec<Model>,
    pub stitch: StitchSettings,
    pub flight: FlightSettings,
}

impl Layout {
    /// `source` names the one piece of a plain level.
    pub fn of_scene(scene: &Scene, source: &Path) -> Self {
        let mut models: Vec<Model> = Vec::new();
        let files = scene.files().chain([source]);
        for (index, (piece, file)) in scene.pieces.iter().zip(files).enumerate() {
            if !models.iter().any(|model| model.is_of(piece)) {
                models.push(Model::new(file, piece, scene.height_map_scale(index)));
            }
        }
        let (pieces, tables) = (scene.pieces.clone(), (0..scene.pieces.len()).collect());
        Self { pieces, tables, models, stitch: scene.stitch, flight: scene.flight }
    }

    pub fn model(&self, piece: &Piece) -> Option<&Model> {
        self.models.iter().find(|model| model.is_of(piece))
    }

    /// Around a piece, in the world's space.
    pub fn bounds(&self, piece: &Piece) -> Option<Bounds> {
        Bounds::of_points(self.model(piece)?.corners_at(piece))
    }

    /// The builder, if all the pieces have the same.
    pub fn builder(&self) -> Option<Builder> {
        let first = self.pieces.first()?.builder;
        self.pieces.iter().all(|piece| piece.builder == first).then_some(first)
    }

    /// A copy of `piece` east of all that lies across its path, with their boxes touching.
    pub fn in_free_place(&self, piece: &Piece) -> Piece {
        /// Boxes that overlap by less than this only touch, in metres.
        const SLACK: f32 = 0.01;
        let mut copy = piece.clone();
        let mut others: Vec<_> =
            self.pieces.iter().filter_map(|other| self.bounds(other)).collect();
        others.sort_by(|a, b| a.min.x.total_cmp(&b.min.x));
        for other in others {
            let Some(Bounds { min, max }) = self.bounds(&copy) else { break };
            let inner = Vec3::new(SLACK, -SLACK, SLACK);
            if other.meets(Bounds { min: min + inner, max: max - inner }) {
                copy.position.x += other.max.x - min.x;
            }
        }
        copy
    }

    /// A file that is here already is shared with the pieces that have it.
    pub fn add(&mut self, Import { mut piece, model, .. }: Import) {
        let same_file = |old: &&Model| {
            old.file
                .canonicalize()
                .is_ok_and(|old| model.file.canonicalize().is_ok_and(|n| n == old))
        };
        match self.models.iter().filter(|old| old.scale == model.scale).find(same_file) {
            Some(old) => piece.level = Arc::clone(&old.unmoved.level),
            None => self.models.push(model),
        }
        self.pieces.push(self.in_free_place(&piece));
    }

    /// Whether each piece has the marks that it has in `filed`, the layout of the file.
    pub fn has_marks_of(&self, filed: &Self) -> bool {
        self.pieces.iter().enumerate().all(|(index, piece)| {
            match self.tables.get(index).and_then(|&table| filed.pieces.get(table)) {
                Some(old) => old.impassable == piece.impassable,
                None => piece.impassable.is_empty(),
            }
        })
    }

    /// The pieces as a scene file has them.
    pub fn piece_tables(&self) -> String {
        self.piece_tables_in(None)
    }

    /// The same, with the files under `folder` named from there.
    pub(super) fn piece_tables_in(&self, folder: Option<&Path>) -> String {
        let table = |piece: &Piece| {
            let Piece { position, yaw, pitch, roll, builder, .. } = piece;
            let model = self.model(piece);
            let file = model.map(|Model { file, .. }| {
                let relative = folder.and_then(|folder| file.strip_prefix(folder).ok());
                relative.unwrap_or(file).display().to_string()
            });
            // TOML quotes text as JSON does.
            let file = serde_json::Value::from(file.unwrap_or_default());
            let builder = builder.name();
            let turns = [("yaw", yaw), ("pitch", pitch), ("roll", roll)].into_iter();
            let turns =
                turns.filter(|turn| *turn.1 != 0.0).map(|(key, by)| format!("{key} = {by}\n"));
            let mut keys = format!("position = {position}\n{}", turns.collect::<String>());
            if let Some(HeightMapScale { pixel_size, white_height, .. }) =
                model.and_then(|m| m.scale)
            {
                keys += &format!("pixel_size = {pixel_size:?}\nwhite_height = {white_height:?}\n");
            }
            if !piece.impassable.is_empty() {
                keys += &format!("impassable = {}\n", triangle_list(piece));
            }
            if !piece.exclude.is_empty() {
                keys +=
                    &format!("exclude = {}\n", toml_edit::Array::from_iter(piece.exclude.iter()));
            }
            format!("[[piece]]\nfile = {file}\nbuilder = \"{builder}\"\n{keys}")
        };
        self.pieces.iter().map(table).collect::<Vec<_>>().join("\n")
    }

    /// Takes the levels of `new`, which is the same file read again, and all else that it says
    /// differently from `old`. What the user has changed besides stays.
    pub fn reload(&mut self, old: &Self, new: &Self) {
        if old.stitch != new.stitch {
            self.stitch = new.stitch;
        }
        if old.flight != new.flight {
            self.flight = new.flight;
        }
        if old.pieces_with_levels_of(new) != new.pieces {
            (self.pieces, self.models) = (new.pieces.clone(), new.models.clone());
            self.tables.clone_from(&new.tables);
            return;
        }
        self.pieces = self.pieces_with_levels_of(new);
        self.models.retain(|model| new.models.iter().all(|fresh| fresh.file != model.file));
        self.models.splice(..0, new.models.iter().cloned());
    }

    fn pieces_with_levels_of(&self, new: &Self) -> Vec<Piece> {
        let mut pieces = self.pieces.clone();
        for piece in &mut pieces {
            let Some(model) = self.model(piece) else { continue };
            // One height map may be there at several scales.
            let same_file = new.models.iter().filter(|fresh| fresh.file == model.file);
            if let Some(fresh) = same_file.min_by_key(|fresh| fresh.scale != model.scale) {
                piece.level = Arc::clone(&fresh.unmoved.level);
                let count = piece.level.triangles().len();
                Arc::make_mut(&mut piece.impassable).retain(|&triangle| triangle < count);
                Arc::make_mut(&mut piece.exclude).retain(|name| fresh.unmoved.has_part(name));
            }
        }
        pieces
    }
}
