//! Joining pieces that are made separately: by seams on the ground, and by stitches across gaps.

mod ground;
mod islands;
mod leave_out;
mod passage;
mod piece;
mod settings;
mod stitcher;

pub use ground::{Assembler, Assembly, MissCause, NearMiss, Seam};
pub use islands::stitch_islands;
pub use piece::Piece;
pub use settings::{StitchError, StitchMethod, StitchSettings};
pub use stitcher::{Stitch, Stitching, Unjoined, UnjoinedCause};

#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) use {
    ground::islands_apart,
    piece::merged_level,
    stitcher::{NodeRef, Pairing, Pruned, Round, RoundGroup, stitch_components},
};
