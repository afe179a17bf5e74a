//! Playing back a recorded run, as the Search, Stitcher and Flight tools do.

mod plot;
mod transport;

pub use plot::{History, Sample, plots_ui};
pub use transport::{SHORTCUTS, Transport};
