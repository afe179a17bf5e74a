//! Building the ground of the pieces, as often as they move.

use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use navscope::stitch::{self, Assembler, NearMiss, Piece, Seam, StitchSettings, Stitching};
use navscope::{BuildError, BuildReport, BuildSettings, NavMesh, Progress};

use super::subject::Origin;
use crate::app::picture::Shared;

/// All that the ground depends on.
#[derive(Clone, PartialEq)]
pub struct Recipe {
    pub pieces: Vec<Piece>,
    pub settings: BuildSettings,
    pub stitch: StitchSettings,
}

/// How the pieces met in the last build.
#[derive(Default)]
pub struct Joins {
    /// As they stood in that build. Seams and near misses name them by their places here.
    pub pieces: Vec<Piece>,
    pub seams: Vec<Seam>,
    pub near_misses: Vec<NearMiss>,
    /// `None` unless ground islands are to be stitched.
    pub stitching: Option<Stitching>,
    pub tiles_built: usize,
    pub tiles_reused: usize,
    pub origin: Option<Origin>,
}

pub struct Ground {
    /// With the stitches.
    pub mesh: NavMesh,
    pub unstitched: Shared<NavMesh>,
    pub report: BuildReport,
    pub joins: Joins,
}

impl Recipe {
    /// Leaves out what has no bearing, so that a change to it starts no build.
    pub fn new(pieces: &[Piece], mut settings: BuildSettings, mut stitch: StitchSettings) -> Self {
        // An obstacle may be placed at any time.
        settings.keep_heightfields = true;
        if stitch.max_length == 0.0 {
            let tolerance = std::mem::take(&mut stitch).tolerance;
            stitch.tolerance = tolerance;
        }
        Self { pieces: pieces.to_vec(), settings, stitch }
    }

    /// Whether the two differ only in their pieces.
    pub fn has_settings_of(&self, other: &Self) -> bool {
        (self.settings, self.stitch) == (other.settings, other.stitch)
    }

    pub fn build(self, assembler: &Mutex<Assembler>, progress: &Progress) -> Result<Ground> {
        let Self { pieces, settings, stitch } = self.clone();
        // A build that panics leaves a new assembler behind, and not a half-changed one.
        let lock = || assembler.lock().unwrap_or_else(PoisonError::into_inner);
        let mut kept = std::mem::take(&mut *lock());
        let assembly = kept.build(&pieces, &settings, stitch.tolerance, progress);
        *lock() = kept;
        let stitch::Assembly {
            mut mesh,
            level,
            seams,
            near_misses,
            report,
            tiles_built,
            tiles_reused,
            ..
        } = assembly?;
        let unstitched = Shared::new(mesh.clone());
        let stitching = (stitch.max_length > 0.0)
            .then(|| stitch::stitch_islands(&mut mesh, &level, &stitch))
            .transpose()?;
        let origin = Some(Origin { recipe: self, level });
        let joins =
            Joins { origin, pieces, seams, near_misses, stitching, tiles_built, tiles_reused };
        Ok(Ground { mesh, unstitched, report, joins })
    }
}

/// Whether a build failed only because there is nowhere to stand, as in a world made for fliers.
pub fn found_nothing_walkable(error: &anyhow::Error) -> bool {
    use BuildError::{AllUpright, FacesDown, LooksZUp, NoHeadroom, RadiusTooLarge, TooSteep};
    matches!(
        error.downcast_ref(),
        Some(
            FacesDown
                | AllUpright
                | LooksZUp { .. }
                | TooSteep { .. }
                | NoHeadroom { .. }
                | RadiusTooLarge { .. }
        )
    )
}
