//! The meshes that Detour searches: navscope's, and Recast's own at each tile size.

use anyhow::{Context, ensure};
use navscope::NavMesh;
use navscope::formats::detour::{ExportOptions, encode};

use crate::detour::Detour;
use crate::levels::NamedLevel;
use crate::pairs::Pair;
use crate::turns::Effort;
use crate::{builds, recast};

/// In cells, where time is saved. Large tiles cut fewer polygons, which suits a long search.
const FEW_TILE_SIZES: [u32; 4] = [64, 128, 256, 512];
/// A mesh must complete this share of the pairs that the best one does, or it is not raced.
const LEAST_SHARE: f64 = 0.9;

/// Every size that is tried on any level, in cells; 0 is a single tile.
pub fn tile_sizes() -> impl Iterator<Item = u32> {
    let mut sizes = [&builds::TILE_SIZES[..], &FEW_TILE_SIZES].concat();
    sizes.sort_by_key(|&size| (size == 0, size));
    sizes.dedup();
    sizes.into_iter()
}

pub struct Rivals {
    pub exported: Detour,
    /// With their tile sizes.
    pub own: Vec<(u32, Detour)>,
}

pub fn on_recast(named: &NamedLevel, tile_size: u32) -> anyhow::Result<Detour> {
    let (level, mut settings) = (&named.level, named.settings);
    settings.tile_size = tile_size;
    let bounds = level.bounds().context("the level is empty")?;
    let side = match tile_size {
        0 => bounds.size().max_element() + settings.cell_size,
        cells => cells as f32 * settings.cell_size,
    };
    Detour::new(recast::build(level, &settings)?, bounds.min, side)
}

impl Rivals {
    pub fn new(named: &NamedLevel, mesh: &NavMesh, effort: Effort) -> anyhow::Result<Self> {
        let exported = Detour::load(&encode(mesh, &ExportOptions::default())?.bytes)?;
        let is_tried =
            |size: &u32| !effort.saves_time_on(&named.name) || FEW_TILE_SIZES.contains(size);
        let build = |size| {
            let built = on_recast(named, size);
            Some((size, built.inspect_err(|error| eprintln!("  tile size {size}: {error}")).ok()?))
        };
        Ok(Self { exported, own: tile_sizes().filter(is_tried).filter_map(build).collect() })
    }

    /// The exported mesh comes first.
    pub fn all(&mut self) -> impl Iterator<Item = &mut Detour> {
        [&mut self.exported].into_iter().chain(self.own.iter_mut().map(|(_, detour)| detour))
    }

    /// The pairs that Detour completes on every mesh, since a goal out of reach would cost it a
    /// whole island. A mesh that would rule out too many is dropped.
    pub fn agree_on(&mut self, pairs: Vec<Pair>) -> anyhow::Result<Vec<Pair>> {
        let completed = |detour: &mut Detour| {
            pairs.iter().map(|&pair| Ok(detour.corners(pair)?.is_some())).collect()
        };
        let mut answers: Vec<Vec<bool>> =
            self.all().map(completed).collect::<anyhow::Result<_>>()?;
        let count = |answers: &Vec<bool>| answers.iter().filter(|&&is_done| is_done).count();
        let most = answers[1..].iter().map(count).max().context("Recast has built no mesh")?;
        for place in (0..self.own.len()).rev() {
            let count = count(&answers[place + 1]);
            if (count as f64) < LEAST_SHARE * most as f64 {
                let (size, _) = self.own.remove(place);
                eprintln!("  tile size {size} is left out: it completes {count} paths, not {most}");
                answers.remove(place + 1);
            }
        }
        let agreed = (0..pairs.len()).filter(|&pair| answers.iter().all(|mesh| mesh[pair]));
        let agreed: Vec<_> = agreed.map(|pair| pairs[pair]).collect();
        ensure!(!agreed.is_empty(), "Detour completes no path on all its meshes");
        Ok(agreed)
    }
}
