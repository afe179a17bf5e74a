//! The pieces as the user has arranged them, and the settings that join them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use anyhow::{Result, ensure};
use glam::Vec3;
use navscope::flight::FlightSettings;
use navscope::formats::{self, HeightMapScale, ReadOptions};
use navscope::scene::{self, Scene};
use navscope::stitch::{Piece, StitchSettings};
use navscope::{Bounds, Builder, Level, Warning};

use super::setup::Placed;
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
    fn new(file: &Path, piece: &Piece, scale: Option<HeightMapScale>) -> Self {
        let level = &piece.level;
        let mut unmoved = Piece::new(Arc::clone(level));
        unmoved.builder = piece.builder;
        let bounds = level.bounds().unwrap_or(Bounds::around(Vec3::ZERO, Vec3::ZERO));
        let file = if file.is_absolute() { scene::full_path(file) } else { file.to_owned() };
        Self { file, bounds, unmoved, scale }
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
        Self { pieces: scene.pieces.clone(), models, stitch: scene.stitch, flight: scene.flight }
    }

    pub fn model(&self, piece: &Piece) -> Option<&Model> {
        self.models.iter().find(|model| model.is_of(piece))
    }

    /// As the window calls the piece that has this place in a list.
    pub fn name_of(&self, index: usize, piece: &Piece) -> String {
        format!("{} {index}", self.model(piece).map_or("piece".to_owned(), Model::name))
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

    /// The files of the levels that are known. A built-in level has none.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.models.iter().map(|model| model.file.as_path()).filter(|file| file.is_absolute())
    }

    /// The pieces as a scene file has them.
    pub fn piece_tables(&self) -> String {
        let mut scene = Scene::empty();
        self.put_in(&mut scene);
        scene.piece_tables().unwrap_or_else(|error| format!("# {error}\n"))
    }

    pub(super) fn put_in(&self, scene: &mut Scene) {
        scene.pieces.clone_from(&self.pieces);
        for Model { unmoved, file, scale, .. } in &self.models {
            scene.name_level(&unmoved.level, file, *scale);
        }
    }

    pub(super) fn placed(&self) -> Vec<Placed> {
        static NO_LEVEL: LazyLock<Arc<Level>> = LazyLock::new(Arc::default);
        let placed = |piece: &Piece| {
            let (Model { file, scale, .. }, mut piece) = (self.model(piece)?, piece.clone());
            piece.level = Arc::clone(&NO_LEVEL);
            Some(Placed { file: file.clone(), scale: *scale, piece })
        };
        self.pieces.iter().filter_map(placed).collect()
    }

    /// Makes these the pieces, each with the level that its file now has.
    pub(super) fn place(&mut self, placed: &[Placed]) {
        let piece = |Placed { file, scale, piece }: &Placed| {
            // One height map may be there at several scales.
            let same_file = self.models.iter().filter(|model| model.file == *file);
            let Model { unmoved, .. } = same_file.min_by_key(|model| model.scale != *scale)?;
            let (mut piece, count) = (piece.clone(), unmoved.level.triangles().len());
            piece.level = Arc::clone(&unmoved.level);
            if piece.impassable.last().is_some_and(|&last| last >= count) {
                Arc::make_mut(&mut piece.impassable).split_off(&count);
            }
            Arc::make_mut(&mut piece.leave_out).retain(|name| unmoved.has_part(name));
            Some(piece)
        };
        self.pieces = placed.iter().filter_map(piece).collect();
    }

    /// Takes levels that have been read again. The pieces have the old ones until they are placed.
    pub(super) fn renew_models(&mut self, fresh: impl IntoIterator<Item = Model>) {
        let fresh = Vec::from_iter(fresh);
        self.models.retain(|old| fresh.iter().all(|model| model.file != old.file));
        self.models.extend(fresh);
    }
}
