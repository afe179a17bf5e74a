//! Bringing a level from its file's axes and units into ours.

use glam::{Affine3A, Mat3, Vec3};

use super::{FileProblem, HeightMapScale, MOST_TRIANGLES};
use crate::Level;

/// The axis that points up in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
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
    /// The file's up axis; by default Y. A height map has none.
    pub up: UpAxis,
    /// Metres to one of the file's units, such as 0.01 for centimetres. Above 0; by default 1.
    pub scale: f32,
    /// Whether every face is turned over, for a level that is inside out; by default not.
    pub flip: bool,
    /// Metres from one pixel of a height map to the next, in place of its scene's or of 1.
    pub pixel_size: Option<f32>,
    /// The height of white in it, where black is 0, in place of its scene's or of 25.5 m.
    pub white_height: Option<f32>,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { up: UpAxis::Y, scale: 1.0, flip: false, pixel_size: None, white_height: None }
    }
}

impl ReadOptions {
    /// The scale that they give a height map that is in no scene.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn height_map_scale(&self) -> HeightMapScale {
        self.laid_over(HeightMapScale::default())
    }

    /// Puts those that are not at their defaults in place of a scene's own.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn lay_over(&self, own: &mut Self) {
        let usual = Self::default();
        let up = if self.up == usual.up { own.up } else { self.up };
        let scale = if self.scale == usual.scale { own.scale } else { self.scale };
        *own = Self { up, scale, flip: self.flip || own.flip, ..*self };
    }

    pub(crate) fn laid_over(&self, scale: HeightMapScale) -> HeightMapScale {
        HeightMapScale {
            pixel_size: self.pixel_size.unwrap_or(scale.pixel_size),
            white_height: self.white_height.unwrap_or(scale.white_height),
        }
    }

    pub(super) fn apply(&self, level: Level) -> Result<Level, FileProblem> {
        if !(self.scale > 0.0 && self.scale.is_finite()) {
            return Err(FileProblem::BadScale(self.scale));
        }
        if level.triangles().len() > MOST_TRIANGLES {
            return Err(FileProblem::TooManyTriangles);
        }
        let level = if self.flip { level.flipped() } else { level };
        if (self.up, self.scale) == (UpAxis::Y, 1.0) {
            return Ok(level);
        }
        let turn = match self.up {
            UpAxis::Y => Mat3::IDENTITY,
            UpAxis::Z => Mat3::from_cols(Vec3::X, Vec3::NEG_Z, Vec3::Y),
        };
        level.transformed(Affine3A::from_mat3(turn * self.scale)).map_err(FileProblem::Scaled)
    }
}
