//! Bringing a level from its file's axes and units into ours.

use glam::{Affine3A, Mat3, Vec3};

use super::FileProblem;
use crate::Level;

/// The axis that points up in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UpAxis {
    /// As in navscope.
    #[default]
    Y,
    /// The level is turned about X, so that (x, y, z) becomes (x, z, −y).
    Z,
}

/// How to take a level's coordinates. Start from the default and change fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The file's up axis; by default Y.
    pub up: UpAxis,
    /// Metres to one of the file's units, such as 0.01 for centimetres. Above 0; by default 1.
    pub scale: f32,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { up: UpAxis::Y, scale: 1.0 }
    }
}

impl ReadOptions {
    pub(super) fn apply(&self, level: Level) -> Result<Level, FileProblem> {
        if !(self.scale > 0.0 && self.scale.is_finite()) {
            return Err(FileProblem::BadScale(self.scale));
        }
        if *self == Self::default() {
            return Ok(level);
        }
        let turn = match self.up {
            UpAxis::Y => Mat3::IDENTITY,
            UpAxis::Z => Mat3::from_cols(Vec3::X, Vec3::NEG_Z, Vec3::Y),
        };
        level.transformed(Affine3A::from_mat3(turn * self.scale)).map_err(FileProblem::Scaled)
    }
}
