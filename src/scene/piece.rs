//! Opening a piece's file and setting it down in the world.

use std::path::Path;

use glam::{Affine3A, BVec3, DMat3, Vec3};
use toml::Spanned;

use super::read::Fault;
use super::tables::PieceTable;
use crate::Bounds;
use crate::formats::{self, Content, Opened, ReadOptions};

pub(super) fn open(
    table: &Spanned<PieceTable>,
    path: &Path,
    options: &ReadOptions,
) -> Result<Opened, Fault> {
    let PieceTable { file, position, yaw, .. } = table.get_ref();
    let mut opened = formats::open(path, options).map_err(|e| Fault::at(file.span(), e))?;
    if position.0 == Vec3::ZERO && yaw.0 == 0.0 {
        return Ok(opened);
    }
    // In `f64`, a right angle leaves no error that an `f32` could hold.
    let turn = DMat3::from_rotation_y(f64::from(yaw.0).to_radians()).as_mat3();
    let world_from_piece = Affine3A::from_mat3_translation(turn, position.0);
    match &mut opened.content {
        Content::Level(level) | Content::Surface(level) => {
            let placed = level.transformed(world_from_piece);
            *level = placed.map_err(|e| Fault::at(table.span(), format!("once placed, {e}")))?;
        }
        Content::NavMesh(_) => {
            let cause = "a saved navmesh cannot be moved or turned; name its level instead, or \
                         leave out `position` and `yaw`";
            return Err(Fault::at(table.span(), cause));
        }
    }
    for place in opened.warnings.iter_mut().filter_map(|warning| warning.place.as_mut()) {
        let Bounds { min, max } = *place;
        let corner = |i| Vec3::select(BVec3::new(i & 1 > 0, i & 2 > 0, i & 4 > 0), max, min);
        *place = Bounds::enclosing((0..8).map(|i| world_from_piece.transform_point3(corner(i))));
    }
    Ok(opened)
}
