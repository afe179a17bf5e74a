//! Joining pieces that are made separately: by seams on the ground, and by stitches across gaps.

mod piece;

pub use piece::{Piece, merged_level};
