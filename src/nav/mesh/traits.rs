//! What kind of ground a polygon is, and who may use it. Both can change without a rebuild.

use std::collections::BTreeMap;
use std::ops::{BitAnd, BitOr, Not};

use super::{NavMesh, PolyId, StaleId, TileId, TileShape};

/// A kind of ground. A filter gives each its cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AreaId(pub u16);

impl AreaId {
    /// What builders make.
    pub const GROUND: Self = Self(0);
}

/// Sixteen switches that a filter includes or excludes. The named ones have RecastDemo's values,
/// and the rest are the game's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Flags(pub u16);

impl Flags {
    /// No flag.
    pub const NONE: Self = Self(0);
    /// Every flag.
    pub const ALL: Self = Self(u16::MAX);
    /// Ordinary ground, and the default.
    pub const WALK: Self = Self(0x01);
    /// Water.
    pub const SWIM: Self = Self(0x02);
    /// A doorway.
    pub const DOOR: Self = Self(0x04);
    /// An off-mesh link.
    pub const JUMP: Self = Self(0x08);
    /// Switched off. The default filter excludes it.
    pub const DISABLED: Self = Self(0x10);

    /// Whether the two have any flag in common.
    #[inline]
    pub const fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl Default for Flags {
    fn default() -> Self {
        Self::WALK
    }
}

impl BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Flags {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for Flags {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// The area and flags of a polygon or a link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Traits {
    /// What it costs to cross.
    pub area: AreaId,
    /// Who may cross it.
    pub flags: Flags,
}

/// The traits of one tile's polygons at some time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TileState {
    tile: TileId,
    traits: Vec<Traits>,
}

/// A saved state that fits no tile of the mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("tile {tile} has been replaced since its state was saved; set its polygons' traits again")]
#[non_exhaustive]
pub struct StaleTile {
    /// The tile that the state was saved from.
    pub tile: TileId,
}

impl NavMesh {
    /// Changes a polygon's area and flags. Its id stays good.
    pub fn set_traits(&mut self, polygon: PolyId, traits: Traits) -> Result<(), StaleId> {
        self.checked(polygon)?;
        self.write_traits(polygon.tile.slot, polygon.index, traits);
        Ok(())
    }

    /// The areas that some polygon has, in order.
    pub fn areas(&self) -> impl Iterator<Item = AreaId> {
        let mut last = None;
        self.traits_in_use()
            .map(|traits| traits.area)
            .filter(move |&area| last.replace(area) != Some(area))
    }

    /// The tiles that hold polygons.
    pub fn tile_ids(&self) -> impl Iterator<Item = TileId> {
        self.tiles().map(|tile| tile.id)
    }

    /// The traits of a tile's polygons, or `None` if it has been replaced.
    pub fn save_tile(&self, tile: TileId) -> Option<TileState> {
        let saved = self.tiles.get(tile.slot as usize).filter(|saved| saved.id == tile)?;
        Some(TileState { tile, traits: self.polygons_of(saved).map(|p| p.traits()).collect() })
    }

    /// Gives a tile's polygons the traits that they had when `state` was saved.
    pub fn restore_tile(&mut self, state: &TileState) -> Result<(), StaleTile> {
        let tile = self.tiles.get(state.tile.slot as usize);
        if tile.is_none_or(|t| t.id != state.tile || t.shape.polygon_count() != state.traits.len())
        {
            return Err(StaleTile { tile: state.tile });
        }
        for (index, &traits) in (0..).zip(&state.traits) {
            self.write_traits(state.tile.slot, index, traits);
        }
        Ok(())
    }

    /// Each combination that some polygon has, by area. A filter judges the whole mesh by these few.
    pub(crate) fn traits_in_use(&self) -> impl Iterator<Item = Traits> {
        self.traits_counts.iter().filter(|&(_, &count)| count > 0).map(|(&traits, _)| traits)
    }

    fn write_traits(&mut self, slot: u32, index: u32, traits: Traits) {
        let old = self.tiles[slot as usize].shape.replace_traits(index, traits);
        if old != traits {
            *self.traits_counts.entry(old).or_insert(1) -= 1;
            *self.traits_counts.entry(traits).or_default() += 1;
            self.mark_changed(slot);
        }
    }
}

/// Brings the counts up to date for a tile that takes another's place.
pub(super) fn recount(
    counts: &mut BTreeMap<Traits, usize>,
    old: Option<&TileShape>,
    new: &TileShape,
) {
    for (traits, count) in new.runs_of_traits() {
        *counts.entry(traits).or_default() += count;
    }
    for (traits, count) in old.into_iter().flat_map(TileShape::runs_of_traits) {
        *counts.entry(traits).or_insert(count) -= count;
    }
}
