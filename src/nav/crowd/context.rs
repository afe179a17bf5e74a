//! What the phases of a tick are handed.

use std::cell::Cell;

use super::{Barrier, Contact, Corner, CrowdSettings, Disc};
use crate::nav::{NavMesh, Scratch};

pub(super) struct Context<'a, F: ?Sized> {
    pub mesh: &'a NavMesh,
    pub filter: &'a F,
    pub settings: CrowdSettings,
    pub tick: u64,
}

/// Memory that one thread works in. No result depends on what it held before.
#[derive(Default)]
pub(super) struct Workspace {
    pub scratch: Scratch,
    pub corners: Vec<Corner>,
    pub gaps: Vec<u64>,
    pub discs: Vec<Disc>,
    /// For each disc, its agent's place in the crowd.
    pub disc_places: Vec<usize>,
    pub barriers: Vec<Barrier>,
    pub contacts: Vec<Contact>,
}

impl Workspace {
    /// Runs `work` in the calling thread's own.
    pub(super) fn with<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        thread_local! {
            static SPARE: Cell<Option<Box<Workspace>>> = const { Cell::new(None) };
        }
        let mut workspace = SPARE.take().unwrap_or_default();
        let result = work(&mut workspace);
        SPARE.set(Some(workspace));
        result
    }
}
