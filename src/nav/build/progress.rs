//! Watching and stopping a build from another thread.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::BuildError;

/// Shared between a build and whoever waits for it. Use a new one for each build.
#[derive(Debug, Default)]
pub struct Progress {
    tiles_done: AtomicUsize,
    tiles_total: AtomicUsize,
    cancelled: AtomicBool,
}

impl Progress {
    /// How many tiles are finished.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn tiles_done(&self) -> usize {
        self.tiles_done.load(Relaxed)
    }

    /// How many tiles there are to build; 0 until the level has been sorted into tiles.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn tiles_total(&self) -> usize {
        self.tiles_total.load(Relaxed)
    }

    /// The share of the tiles that is finished, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        self.tiles_done() as f32 / self.tiles_total().max(1) as f32
    }

    /// Makes the build return [`BuildError::Cancelled`] at the end of the stage that it is in.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub(crate) fn begin(&self, tiles: usize) {
        self.tiles_done.store(0, Relaxed);
        self.tiles_total.store(tiles, Relaxed);
    }

    pub(crate) fn finish_tile(&self) {
        self.tiles_done.fetch_add(1, Relaxed);
    }

    pub(crate) fn check(&self) -> Result<(), BuildError> {
        if self.cancelled.load(Relaxed) { Err(BuildError::Cancelled) } else { Ok(()) }
    }
}
