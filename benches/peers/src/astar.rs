//! A* beside Detour's, from two points to the corners of a path.

use std::cell::RefCell;

use anyhow::{Context, ensure};
use navscope::formats::detour::{ExportOptions, encode};
use navscope::{Algorithm, BuildSettings};

use crate::detour::Detour;
use crate::levels::NamedLevel;
use crate::pairs::{self, Pair, Searcher, length};
use crate::recast;
use crate::table::{Table, microseconds_each};
use crate::turns::{Timed, best_of, timed};

/// Gives the length of a path, if it is complete.
type Contestant<'a> = RefCell<Box<dyn FnMut(Pair) -> anyhow::Result<Option<f64>> + 'a>>;

fn navscope(mut searcher: Searcher) -> Contestant {
    RefCell::new(Box::new(move |pair| Ok(searcher.corners(pair)?.as_deref().map(length))))
}

fn detour(mut detour: Detour) -> Contestant<'static> {
    RefCell::new(Box::new(move |pair| Ok(detour.corners(pair)?.map(length))))
}

fn total_length(contestant: &Contestant, pairs: &[Pair]) -> anyhow::Result<Timed<f64>> {
    let mut find = contestant.borrow_mut();
    timed(|| pairs.iter().map(|&pair| find(pair)?.context("a path is not complete")).sum())
}

pub fn compare(levels: &[NamedLevel], pair_count: usize, rounds: u32) -> anyhow::Result<()> {
    let mut times = Table::new("Paths, µs each: A* beside Detour on navscope's mesh");
    let mut lengths = Table::new("Polygons, and how much longer than the shortest the paths are");
    for NamedLevel { name, level } in levels {
        eprintln!("searching {name}");
        let settings = BuildSettings::default();
        let mesh = navscope::build(level, &settings)?.mesh;
        let set = encode(&mesh, &ExportOptions::default())?;
        let copy = Detour::load(&set.bytes).with_context(|| format!("giving {name} to Detour"))?;
        let origin = level.bounds().context("the level is empty")?.min;
        let tile_side = settings.tile_size as f32 * settings.cell_size;
        let own = Detour::new(recast::build(level, &settings)?, origin, tile_side)?;
        let counts = [mesh.polygon_count(), copy.polygon_count(), own.polygon_count()];
        let ours = |algorithm| navscope(Searcher::new(&mesh, algorithm));
        let contestants =
            [ours(Algorithm::AStar), detour(copy), detour(own), ours(Algorithm::Shortest)];

        // Recast's mesh is not ours, and a goal out of reach would cost Detour a whole island.
        let mut pairs = Vec::new();
        for pair in pairs::seeded(&mesh).take(pair_count) {
            let completes = |who: usize| anyhow::Ok(contestants[who].borrow_mut()(pair)?.is_some());
            if completes(1)? && completes(2)? {
                pairs.push(pair);
            }
        }
        ensure!(!pairs.is_empty(), "Detour completes no path on {name}");
        let bests = best_of(rounds, &contestants, |who| total_length(who, &pairs));
        let bests = bests.into_iter().collect::<anyhow::Result<Vec<_>>>()?;

        let time = |who: usize| microseconds_each(bests[who].time, pairs.len());
        let excess =
            |who: usize| format!("{:.2}%", (bests[who].result / bests[3].result - 1.0) * 100.0);
        let cells = [
            ("pairs", pairs.len().to_string()),
            ("A*", time(0)),
            ("Detour", time(1)),
            ("as fast", format!("{:.2}×", bests[1].time.div_duration_f64(bests[0].time))),
            ("Detour on Recast's mesh", time(2)),
            ("shortest", time(3)),
        ];
        times.add(name, cells);
        let cells = [
            ("our polygons", counts[0].to_string()),
            ("as exported", counts[1].to_string()),
            ("Recast's", counts[2].to_string()),
            ("A*", excess(0)),
            ("Detour", excess(1)),
        ];
        lengths.add(name, cells);
    }
    [times, lengths].iter().for_each(Table::print);
    Ok(())
}
