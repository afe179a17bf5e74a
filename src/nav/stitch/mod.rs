//! Joining pieces that are made separately: by seams on the ground, and by stitches across gaps.

mod exclude;
mod ground;
mod islands;
mod passage;
mod piece;
mod settings;
mod stitcher;

pub use ground::{Assembler, Assembly, MissCause, NearMiss, Seam, islands_apart};
pub use islands::stitch_islands;
pub use piece::{Piece, merged_level};
pub use settings::{StitchError, StitchMethod, StitchSettings};
pub use stitcher::{
    NodeRef, Pairing, Pruned, Round, RoundGroup, Stitch, Stitching, Unjoined, UnjoinedCause,
    stitch_components,
};
