//! One navmesh from many pieces, with seams where their borders meet. docs/seams.md describes it.

mod assembler;
mod facing;
mod joints;
mod parts;
mod report;
mod walls;
mod weld;

pub use assembler::{Assembler, Assembly, islands_apart};
pub use report::{MissCause, NearMiss, Seam};
