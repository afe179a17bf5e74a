//! A number for each side that a search has noted, and a record of the tiles that it has been in.

use crate::nav::NavMesh;
use crate::nav::mesh::{Revision, SideRef};

/// A value that counts only if it was written by the current search, so nothing has to be cleared.
#[derive(Clone, Copy, Default)]
struct Stamped {
    stamp: u32,
    value: u32,
}

/// A tile gets its block of entries when it is first entered, so the memory follows the search and
/// not the size of the mesh.
#[derive(Clone, Default)]
pub(super) struct SideTable {
    stamp: u32,
    /// By slot, where the tile's block starts.
    blocks: Vec<Stamped>,
    entries: Vec<Stamped>,
    entries_used: usize,
    entered: Vec<(u32, Option<Revision>)>,
}

impl SideTable {
    pub(super) fn clear(&mut self) {
        if self.stamp == u32::MAX {
            *self = Self::default();
        }
        self.stamp += 1;
        self.entries_used = 0;
        self.entered.clear();
    }

    /// Notes that the search depends on a tile. Returns where its block starts.
    #[inline]
    pub(super) fn enter(&mut self, mesh: &NavMesh, slot: u32) -> usize {
        match self.blocks.get(slot as usize) {
            Some(block) if block.stamp == self.stamp => block.value as usize,
            _ => self.add_block(mesh, slot),
        }
    }

    #[cold]
    fn add_block(&mut self, mesh: &NavMesh, slot: u32) -> usize {
        let start = self.entries_used;
        self.entries_used += mesh.side_count_of(slot);
        self.entries.resize(self.entries.len().max(self.entries_used), Stamped::default());
        self.blocks.resize(self.blocks.len().max(slot as usize + 1), Stamped::default());
        self.blocks[slot as usize] = Stamped { stamp: self.stamp, value: start as u32 };
        self.entered.push((slot, mesh.revision_of(slot)));
        start
    }

    #[inline]
    pub(super) fn key_of(&mut self, mesh: &NavMesh, side: SideRef) -> usize {
        self.enter(mesh, side.slot) + side.index as usize
    }

    #[inline]
    pub(super) fn get(&self, key: usize) -> Option<u32> {
        let entry = self.entries[key];
        (entry.stamp == self.stamp).then_some(entry.value)
    }

    #[inline]
    pub(super) fn set(&mut self, key: usize, value: u32) {
        self.entries[key] = Stamped { stamp: self.stamp, value };
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&*self.blocks) + size_of_val(&*self.entries) + size_of_val(&*self.entered)
    }

    /// Whether every tile that was entered is as it was then.
    pub(super) fn still_holds(&self, mesh: &NavMesh) -> bool {
        self.entered.iter().all(|&(slot, revision)| mesh.revision_of(slot) == revision)
    }
}
