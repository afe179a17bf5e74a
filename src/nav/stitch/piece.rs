//! A level set down in a world.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{Affine3A, DMat3, EulerRot, Vec3};

use crate::nav::{Builder, Level, LevelError};

/// A level and its place in the world. It is rolled, pitched, yawed and moved, in that order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    /// In its own space. Pieces that share one are known to be the same without a look inside.
    pub level: Arc<Level>,
    /// How its ground is built.
    pub builder: Builder,
    /// Where its origin is.
    pub position: Vec3,
    /// About Y, in degrees, counter-clockwise seen from above.
    pub yaw: f32,
    /// About X, in degrees.
    pub pitch: f32,
    /// About Z, in degrees.
    pub roll: f32,
    /// Triangles of its level that are [impassable](Level::with_impassable) in this piece alone.
    pub impassable: Arc<BTreeSet<usize>>,
    /// The names of the [parts](Level::parts) that are left out of this piece. Triangles keep their
    /// numbers in `impassable`, and a name that no part has does nothing.
    pub leave_out: Arc<BTreeSet<String>>,
}

impl Piece {
    /// A level at the origin, built from voxels.
    pub fn new(level: Arc<Level>) -> Self {
        let (builder, position, yaw, pitch, roll, impassable, leave_out) = Default::default();
        Self { level, builder, position, yaw, pitch, roll, impassable, leave_out }
    }

    /// From its own space to the world's.
    pub fn world_from_piece(&self) -> Affine3A {
        // In `f64`, a right angle leaves no error that an `f32` could hold.
        let [yaw, pitch, roll] =
            [self.yaw, self.pitch, self.roll].map(|a| f64::from(a).to_radians());
        let turn = DMat3::from_euler(EulerRot::YXZ, yaw, pitch, roll).as_mat3();
        Affine3A::from_mat3_translation(turn, self.position)
    }

    /// What it keeps of its level, in the world's space, with the piece's marks added to the level's own.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn placed(&self) -> Result<Level, LevelError> {
        let own = self.level.impassable().iter().map(|&triangle| triangle as usize);
        let marked = own.chain(self.impassable.iter().copied());
        let whole = self.level.transformed(self.world_from_piece())?.with_impassable(marked)?;
        Ok(if self.leave_out.is_empty() { whole } else { whole.only(&self.kept_triangles()) })
    }
}

impl PartialEq for Piece {
    fn eq(&self, other: &Self) -> bool {
        let place = |piece: &Self| (piece.position, piece.yaw, piece.pitch, piece.roll);
        self.has_shape_of(other)
            && self.builder == other.builder
            && self.impassable == other.impassable
            && place(self) == place(other)
    }
}

/// The triangles of all the pieces in the world's space, piece after piece.
pub fn merged_level(pieces: &[Piece]) -> Result<Level, LevelError> {
    let placed: Vec<_> = pieces.iter().map(Piece::placed).collect::<Result<_, _>>()?;
    Ok(Level::joined(&placed))
}
