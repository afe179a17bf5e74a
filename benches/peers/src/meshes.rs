//! How good a mesh is beside Recast's: its polygons, the walks that it has, and what it cost.

use std::collections::BTreeMap;

use anyhow::Context;
use navscope::glam::{Vec3, Vec3Swizzles};
use navscope::{Algorithm, NavMesh};

use crate::builds::unused_copy;
use crate::detour::Detour;
use crate::levels::NamedLevel;
use crate::pairs::{Searcher, length};
use crate::paths::rivals::on_recast;
use crate::table::{Table, milliseconds};
use crate::turns::{Effort, best_of, timed};
use crate::{heap, memory, recast};

/// An end counts as ours too if our mesh is within this many metres of it, in plan and in height.
const NEAR: [f32; 2] = [0.5, 1.0];
/// Drawing stops after this many tries for each walk that is wanted.
const TRIES_PER_WALK: usize = 50;

/// Detour's walks, and what navscope makes of them.
#[derive(Default)]
struct Walks {
    count: usize,
    found: usize,
    /// Of those that both have: navscope's, and Detour's.
    lengths: [f64; 2],
    /// By the islands of its ends, how many were missed, and the shortest of those.
    missed: BTreeMap<String, (usize, Vec<Vec3>)>,
}

pub fn compare(levels: &[NamedLevel], effort: Effort) -> anyhow::Result<()> {
    let mut table = Table::new("Meshes: both in tiles of 128 cells, with Recast's least island");
    let mut misses = Table::new("The commonest walks that only Detour has");
    let mut logarithms = Vec::new();
    for named @ NamedLevel { name, level, settings } in levels {
        eprintln!("judging {name}");
        let mut settings = *settings;
        settings.min_island_area = recast::MIN_REGION_AREA as f32 * settings.cell_size.powi(2);
        let fresh = unused_copy(level)?;
        let (built, our_peak) = heap::peak_of(|| Ok(navscope::build(&fresh, &settings)?))?;
        let their_peak = memory::recast_peak(level, &settings)?;
        let times = best_of(effort.rounds_on(name), &[true, false], |&is_ours| match is_ours {
            true => {
                let fresh = unused_copy(level)?;
                timed(|| Ok(navscope::build(&fresh, &settings).map(drop)?))
            }
            false => timed(|| recast::build(level, &settings).map(drop)),
        });
        let times = times.into_iter().map(|best| Ok(best?.time));
        let times: Vec<_> = times.collect::<anyhow::Result<_>>()?;
        // In one tile Recast drops every small island, and has its fewest polygons.
        let mut detour = on_recast(named, 0)?;
        let in_tiles = on_recast(named, settings.tile_size)?.polygon_count();
        let walks = walks(&built.mesh, &mut detour, effort.pairs)?;
        let (ours, theirs) = (built.mesh.polygon_count(), detour.polygon_count());
        let ratio = ours as f64 / theirs as f64;
        logarithms.push([ratio.ln(), (ours as f64 / in_tiles as f64).ln()]);
        table.add(
            name,
            [
                ("polygons", ours.to_string()),
                ("Recast's", in_tiles.to_string()),
                ("in one tile", theirs.to_string()),
                ("as many", format!("{ratio:.2}×")),
                ("walks", format!("{:.1}%", 100.0 * walks.found as f64 / walks.count as f64)),
                ("length", format!("{:.3}×", walks.lengths[0] / walks.lengths[1])),
                ("ms", milliseconds(times[0])),
                ("Recast's ms", milliseconds(times[1])),
                ("KiB", our_peak.div_ceil(1024).to_string()),
                ("Recast's KiB", their_peak.div_ceil(1024).to_string()),
            ],
        );
        let mut missed: Vec<_> = walks.missed.into_values().collect();
        missed.sort_by_key(|miss| std::cmp::Reverse(miss.0));
        for (count, way) in missed.iter().take(3).filter(|_| walks.found * 50 < walks.count * 49) {
            let text =
                |end: Option<&Vec3>| end.map(|p| format!("{:.2},{:.2},{:.2}", p.x, p.y, p.z));
            let [from, to] = [way.first(), way.last()].map(|end| text(end).unwrap_or_default());
            misses.add(name, [("walks", count.to_string()), ("from", from), ("to", to)]);
        }
    }
    table.print();
    let mean = |of: usize| {
        (logarithms.iter().map(|both| both[of]).sum::<f64>() / logarithms.len() as f64).exp()
    };
    println!(
        "\nIn geometric mean, {:.2} times the polygons of Recast in one tile, and {:.2} in tiles.",
        mean(0),
        mean(1)
    );
    misses.print();
    Ok(())
}

extern "C" fn random() -> f32 {
    fastrand::f32()
}

/// The ends are drawn on Recast's mesh, so ground that we lack counts against us.
fn walks(mesh: &NavMesh, detour: &mut Detour, wanted: usize) -> anyhow::Result<Walks> {
    fastrand::seed(1);
    let (mut walks, mut searcher) = (Walks::default(), Searcher::new(mesh, Algorithm::default()));
    let island = |end: Vec3| {
        let found = mesh.nearest_point(end)?;
        let miss = found.position - end;
        let is_near = miss.xz().length() <= NEAR[0] && miss.y.abs() <= NEAR[1];
        mesh.polygon(found.polygon).filter(|_| is_near).map(|polygon| polygon.island())
    };
    for _ in 0..TRIES_PER_WALK * wanted {
        let ends = [detour.random_point(random)?, detour.random_point(random)?];
        let Some(theirs) = detour.corners(ends)? else { continue };
        walks.count += 1;
        let mut islands = ends.map(island);
        match searcher.corners(ends)?.filter(|_| !islands.contains(&None)) {
            Some(ours) => {
                walks.found += 1;
                walks.lengths[0] += length(&ours);
                walks.lengths[1] += length(theirs);
            }
            None => {
                islands.sort();
                let miss = walks.missed.entry(format!("{islands:?}")).or_default();
                miss.0 += 1;
                if miss.1.is_empty() || length(theirs) < length(&miss.1) {
                    miss.1 = theirs.to_vec();
                }
            }
        }
        if walks.count == wanted {
            break;
        }
    }
    (walks.count > 0).then_some(walks).context("Detour finds no walk")
}
