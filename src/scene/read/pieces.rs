//! The `[[piece]]` tables: opening their files, each once, and setting them down in the world.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{BVec3, Vec3};
use serde::Deserialize;
use toml::Spanned;

use super::fault::Fault;
use super::values::{Key, Number, NumberKey, Point, choice, named_file, numbers};
use crate::formats::{self, FileProblem, HeightMapScale, MOST_TRIANGLES, ReadOptions, text};
use crate::scene::{Scene, check_part, is_navmesh_file};
use crate::stitch::Piece;
use crate::{Bounds, Builder, Warning};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table headed [[piece]]")]
pub(super) struct PieceTable {
    file: Spanned<String>,
    builder: Key<String>,
    #[serde(default)]
    position: Point,
    #[serde(default)]
    yaw: Number,
    #[serde(default)]
    pitch: Number,
    #[serde(default)]
    roll: Number,
    pixel_size: Key<Number>,
    white_height: Key<Number>,
    #[serde(default)]
    impassable: Vec<Spanned<f64>>,
    #[serde(default)]
    leave_out: Vec<Spanned<String>>,
}

/// The scene of a file that has the key `navmesh`. Its pieces, if any, are the level.
pub(super) fn with_saved_mesh(
    name: &Spanned<String>,
    pieces: &[Spanned<PieceTable>],
    folder: &Path,
    options: &ReadOptions,
) -> Result<Scene, Fault> {
    let path = named_file(folder, name)?;
    if !is_navmesh_file(&path) {
        let cause = "`navmesh` names a .navmesh or a Detour .bin; a level goes in a [[piece]]";
        return Err(Fault::at(name.span(), cause));
    }
    let is_second =
        |table: &&Spanned<PieceTable>| is_navmesh_file(table.get_ref().file.get_ref().as_ref());
    if let Some(table) = pieces.iter().find(is_second) {
        let cause = "the scene has a `navmesh` already, so its pieces must be levels";
        return Err(Fault::at(table.span(), cause));
    }
    let saved = formats::open(&path, options).map_err(|error| Fault::at(name.span(), error))?;
    let Scene { saved_mesh, mut warnings, .. } = saved.into();
    let mut level =
        if pieces.is_empty() { Scene::empty() } else { scene(pieces, folder, options)? };
    warnings.append(&mut level.warnings);
    let mut scene = Scene { saved_mesh, navmesh_file: Some(path), warnings, ..level };
    scene.warn_of_misfit();
    Ok(scene)
}

/// A scene of these pieces and nothing else.
pub(super) fn scene(
    tables: &[Spanned<PieceTable>],
    folder: &Path,
    options: &ReadOptions,
) -> Result<Scene, Fault> {
    if tables.is_empty() {
        let cause = "the scene has no piece; add [[piece]] and under it file = \"level.obj\"";
        return Err(Fault::at(0..0, cause));
    }
    let mut scene = Scene::empty();
    let mut unmoved: HashMap<(PathBuf, Option<[u32; 2]>), Piece> = HashMap::new();
    let mut triangles = 0;
    for table in tables {
        let PieceTable { file, builder: builder_name, .. } = table.get_ref();
        let builder = choice(builder_name, "builder", Builder::ALL, Builder::name)?;
        let path = named_file(folder, file)?;
        let scale = height_map_scale(table.get_ref(), &path)?.map(|own| options.laid_over(own));
        let sizes = scale.map(|scale| [scale.pixel_size, scale.white_height]);
        let real_path = path.canonicalize().unwrap_or_else(|_| path.clone());
        let identity = (real_path, sizes.map(|sizes| sizes.map(f32::to_bits)));
        let mut warnings = Vec::new();
        let mut piece = match unmoved.get(&identity) {
            Some(piece) => piece.clone(),
            None => {
                let [pixel_size, white_height] = sizes.map_or([None; 2], |sizes| sizes.map(Some));
                let opened =
                    formats::open(&path, &ReadOptions { pixel_size, white_height, ..*options });
                let mut alone = Scene::from(opened.map_err(|e| Fault::at(file.span(), e))?);
                let Some(piece) = alone.pieces.pop() else {
                    check_saved_mesh(table, tables.len())?;
                    return Ok(Scene { files: vec![path], ..alone });
                };
                warnings = alone.warnings;
                unmoved.entry(identity).or_insert(piece).clone()
            }
        };
        triangles += piece.level.triangles().len();
        if triangles > MOST_TRIANGLES {
            let cause = format!("with this piece, {}", FileProblem::TooManyTriangles);
            return Err(Fault::at(table.span(), cause));
        }
        piece.builder = builder.unwrap_or(piece.builder);
        piece.impassable = Arc::new(impassable(table.get_ref(), piece.level.triangles().len())?);
        piece.leave_out = Arc::new(leave_out(table.get_ref(), &piece)?);
        place(&mut piece, table)?;
        let name = (tables.len() > 1).then(|| file.get_ref().as_str());
        scene.warnings.extend(warnings.into_iter().map(|told| placed_warning(told, &piece, name)));
        scene.pieces.push(piece);
        scene.files.push(path);
        scene.scales.push(scale);
    }
    Ok(scene)
}

fn height_map_scale(table: &PieceTable, path: &Path) -> Result<Option<HeightMapScale>, Fault> {
    let keys: [NumberKey<'_, HeightMapScale>; 2] = [
        (&table.pixel_size, |scale| &mut scale.pixel_size),
        (&table.white_height, |scale| &mut scale.white_height),
    ];
    if formats::is_height_map(path) {
        return numbers(&keys, HeightMapScale::validate).map(Some);
    }
    let cause = "only a height map (.png) has `pixel_size` and `white_height`; leave them out";
    keys.iter()
        .find_map(|key| key.0.as_ref())
        .map_or(Ok(None), |key| Err(Fault::at(key.span(), cause)))
}

fn impassable(table: &PieceTable, count: usize) -> Result<BTreeSet<usize>, Fault> {
    let triangle = |written: &Spanned<f64>| {
        let (number, whole) = (*written.get_ref(), *written.get_ref() as usize);
        (whole as f64 == number && whole < count).then_some(whole).ok_or_else(|| {
            let cause = format!(
                "there is no triangle {number}; the piece has {count}, numbered from 0. If its \
                 file has changed, mark them again"
            );
            Fault::at(written.span(), cause)
        })
    };
    table.impassable.iter().map(triangle).collect()
}

fn leave_out(table: &PieceTable, piece: &Piece) -> Result<BTreeSet<String>, Fault> {
    let checked = |name: &Spanned<String>| {
        let known = check_part(std::slice::from_ref(piece), name.get_ref());
        known.map(|()| name.get_ref().clone()).map_err(|error| Fault::at(name.span(), error))
    };
    table.leave_out.iter().map(checked).collect()
}

fn check_saved_mesh(table: &Spanned<PieceTable>, piece_count: usize) -> Result<(), Fault> {
    let PieceTable { position, yaw, pitch, roll, .. } = table.get_ref();
    let cause = if piece_count > 1 {
        "a saved navmesh cannot be joined to other pieces; to show it on its level, name it with \
         navmesh = \"FILE\" above every table; to join it, save it as an .obj and give that \
         builder = \"as-is\""
    } else if position.0 != Vec3::ZERO || [yaw.0, pitch.0, roll.0] != [0.0; 3] {
        "a saved navmesh cannot be moved or turned; name its level instead, or leave out \
         `position`, `yaw`, `pitch` and `roll`"
    } else if !table.get_ref().impassable.is_empty() {
        "a saved navmesh has no source triangles; name its level instead, or leave out `impassable`"
    } else if !table.get_ref().leave_out.is_empty() {
        "a saved navmesh has no objects; name its level instead, or leave out `leave_out`"
    } else {
        return Ok(());
    };
    Err(Fault::at(table.span(), cause))
}

fn place(piece: &mut Piece, table: &Spanned<PieceTable>) -> Result<(), Fault> {
    let PieceTable { position, yaw, pitch, roll, .. } = table.get_ref();
    (piece.position, piece.yaw, piece.pitch, piece.roll) = (position.0, yaw.0, pitch.0, roll.0);
    let mut corners = piece.level.bounds().into_iter().flat_map(|all| placed_corners(all, piece));
    if corners.all(Vec3::is_finite) {
        return Ok(());
    }
    let cause = "once placed, the piece is too far out for its coordinates to be finite numbers; \
                 bring `position` nearer the origin";
    Err(Fault::at(table.span(), cause))
}

fn placed_corners(Bounds { min, max }: Bounds, piece: &Piece) -> [Vec3; 8] {
    let world_from_piece = piece.world_from_piece();
    let corner = |i| Vec3::select(BVec3::new(i & 1 > 0, i & 2 > 0, i & 4 > 0), max, min);
    std::array::from_fn(|i| world_from_piece.transform_point3(corner(i)))
}

/// A file's warnings are told once, at the first piece that names it.
fn placed_warning(warning: Warning, piece: &Piece, file_name: Option<&str>) -> Warning {
    let place = warning.place.map(|place| Bounds::enclosing(placed_corners(place, piece)));
    match file_name {
        Some(name) => Warning::new(format!("{}: {warning}", text::printable(name)), place),
        None => Warning::new(warning.message, place),
    }
}
