//! Our two searches beside Detour's, from two points to the corners of a path.

mod preprocessing;
pub mod rivals;
mod unreachable;

use std::cell::RefCell;

use anyhow::Context;
use navscope::{Algorithm, NavMesh};

use self::rivals::Rivals;
use crate::city;
use crate::detour::Detour;
use crate::levels::NamedLevel;
use crate::pairs::{self, Pair, Searcher, Totals, length};
use crate::summary::{Summary, Target};
use crate::table::{Table, microseconds_each};
use crate::turns::{Effort, Timed, best_of, timed};

const ALGORITHMS: [Algorithm; 2] = [Algorithm::AStar, Algorithm::Shortest];

/// Each contestant's best run over the same pairs.
struct Race<T> {
    astar: Timed<T>,
    shortest: Timed<T>,
    /// Detour on navscope's mesh.
    exported: Timed<T>,
    /// Detour on each of Recast's meshes.
    own: Vec<Timed<T>>,
    /// The place of the fastest of those.
    best: usize,
}

fn race<T>(
    rounds: u32,
    searchers: &mut [Searcher; 2],
    rivals: &mut Rivals,
    ours: impl Fn(&mut Searcher) -> anyhow::Result<T>,
    theirs: impl Fn(&mut Detour) -> anyhow::Result<T>,
) -> anyhow::Result<Race<T>> {
    type Contestant<'a, T> = RefCell<Box<dyn FnMut() -> anyhow::Result<T> + 'a>>;
    let (ours, theirs) = (&ours, &theirs);
    let mut contestants: Vec<Contestant<T>> = Vec::new();
    for searcher in searchers {
        contestants.push(RefCell::new(Box::new(move || ours(searcher))));
    }
    for detour in rivals.all() {
        contestants.push(RefCell::new(Box::new(move || theirs(detour))));
    }
    let mut bests = best_of(rounds, &contestants, |who| timed(&mut *who.borrow_mut())).into_iter();
    let mut next = || bests.next().context("a contestant is missing")?;
    let (astar, shortest, exported) = (next()?, next()?, next()?);
    let own = bests.collect::<anyhow::Result<Vec<_>>>()?;
    let best = (0..own.len()).min_by_key(|&i| own[i].time).context("Recast has built no mesh")?;
    Ok(Race { astar, shortest, exported, own, best })
}

fn detour_totals(detour: &mut Detour, pairs: &[Pair]) -> anyhow::Result<Totals> {
    let mut totals = Totals::default();
    for &pair in pairs {
        totals.length += length(detour.corners(pair)?.context("a path is not complete")?);
    }
    Ok(totals)
}

struct Tables {
    times: Table,
    sizes: Table,
    work: Table,
    lengths: Table,
    unreachable: Table,
}

pub fn compare(levels: &[NamedLevel], effort: Effort, summary: &mut Summary) -> anyhow::Result<()> {
    let mut tables = Tables {
        times: Table::new("Paths, µs each, beside Detour on Recast's mesh at its best tile size"),
        sizes: Table::new("Detour on Recast's mesh by tile size, µs a path"),
        work: Table::new("Mean nodes expanded, and preprocessing"),
        lengths: Table::new("Polygons, and how much longer than the shortest the paths are"),
        unreachable: Table::new("A goal on another island, µs each"),
    };
    for named in levels {
        let NamedLevel { name, level, settings } = named;
        eprintln!("searching {name}");
        let mesh = navscope::build(level, settings)?.mesh;
        let mut rivals = Rivals::new(named, &mesh, effort).with_context(|| name.clone())?;
        reachable(named, &mesh, &mut rivals, effort, &mut tables, summary)
            .with_context(|| name.clone())?;
        if city::is_named(name) {
            let cells = unreachable::compare(name, &mesh, &mut rivals, effort, summary)?;
            tables.unreachable.add(name, cells);
        }
    }
    let Tables { times, sizes, work, lengths, unreachable } = tables;
    [times, sizes, work, lengths, unreachable].iter().for_each(Table::print);
    Ok(())
}

fn reachable(
    NamedLevel { name, level, settings }: &NamedLevel,
    mesh: &NavMesh,
    rivals: &mut Rivals,
    effort: Effort,
    tables: &mut Tables,
    summary: &mut Summary,
) -> anyhow::Result<()> {
    let pairs = rivals.agree_on(pairs::seeded(mesh).take(effort.pairs).collect())?;
    let rounds = effort.rounds_on(name);
    let mut searchers = ALGORITHMS.map(|algorithm| Searcher::new(mesh, algorithm));
    let longest = preprocessing::longest(&mut searchers[0], &pairs)?;
    let mut preprocessing = Vec::new();
    for searcher in &mut searchers {
        let time = preprocessing::time(level, settings, searcher, longest, rounds)?;
        preprocessing.push(format!("{:.3}", time.as_secs_f64() * 1e3));
    }
    let Race { astar, shortest, exported, own, best } = race(
        rounds,
        &mut searchers,
        rivals,
        |searcher| searcher.totals(&pairs),
        |detour| detour_totals(detour, &pairs),
    )?;

    let (detour, (tile_size, recast_mesh)) = (&own[best], &rivals.own[best]);
    let as_fast = detour.time.div_duration_f64(astar.time);
    let as_long = shortest.time.div_duration_f64(detour.time);
    summary.record(Target::AStar, name, as_fast);
    if city::is_named(name) {
        summary.record(Target::ShortestBesideDetour, name, as_long);
    }

    let time = |run: &Timed<Totals>| microseconds_each(run.time, pairs.len());
    let cells = [
        ("pairs", pairs.len().to_string()),
        ("A*", time(&astar)),
        ("Detour", time(detour)),
        ("as fast", format!("{as_fast:.2}×")),
        ("Recast's tile", tile_size.to_string()),
        ("Detour on our mesh", time(&exported)),
        ("as fast", format!("{:.2}×", exported.time.div_duration_f64(astar.time))),
        ("shortest", time(&shortest)),
        ("over Detour's time", format!("{as_long:.2}×")),
    ];
    tables.times.add(name, cells);
    let time_at = |size| {
        let place = rivals.own.iter().position(|rival| rival.0 == size);
        (size, place.map_or("–".into(), |place| time(&own[place])))
    };
    tables.sizes.add(name, rivals::tile_sizes().map(time_at));
    let nodes =
        |run: &Timed<Totals>| format!("{:.1}", run.result.nodes as f64 / pairs.len() as f64);
    let cells = [("A*", nodes(&astar)), ("shortest", nodes(&shortest))];
    let headings = ["preprocessing for A*, ms", "for the shortest, ms"];
    tables.work.add(name, cells.into_iter().chain(headings.into_iter().zip(preprocessing)));
    let excess = |run: &Timed<Totals>| {
        format!("{:.2}%", (run.result.length / shortest.result.length - 1.0) * 100.0)
    };
    let cells = [
        ("our polygons", mesh.polygon_count().to_string()),
        ("as exported", rivals.exported.polygon_count().to_string()),
        ("Recast's", recast_mesh.polygon_count().to_string()),
        ("A*", excess(&astar)),
        ("Detour on our mesh", excess(&exported)),
    ];
    tables.lengths.add(name, cells);
    Ok(())
}
