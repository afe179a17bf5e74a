//! How navscope's time and memory grow from the city to one of ten times its area, and with
//! the storeys of one building.

use std::cell::RefCell;
use std::time::Duration;

use navscope::obstacles::Partition;
use navscope::{Algorithm, BuildSettings, Level, NavMesh};

use crate::pairs::{self, Pair, Searcher, Totals};
use crate::table::Table;
use crate::turns::{Effort, Timed, best_of, timed};
use crate::{builds, city, heap, obstacles};

/// The larger city is slow to build and to cross, so it has at most this many rounds and a share
/// of the pairs, unless the run is thorough.
const ROUNDS: u32 = 2;
const PAIRS_DIVISOR: usize = 10;
/// The most that the ends of a local path are apart, in metres. That is the same work in any city.
const LOCAL: f32 = 50.0;
const STOREYS: [u8; 2] = [20, 200];

struct City {
    level: Level,
    hectares: f64,
    /// With its surfaces, for obstacles.
    mesh: NavMesh,
}

impl City {
    fn new(blocks: u16) -> anyhow::Result<Self> {
        eprintln!("building {}", city::name(blocks));
        let level = city::generate(blocks)?;
        let mut settings = BuildSettings::default();
        settings.keep_heightfields = true;
        let mesh = navscope::build(&level, &settings)?.mesh;
        let hectares = (f64::from(blocks) * f64::from(city::BLOCK)).powi(2) / 1e4;
        Ok(Self { level, hectares, mesh })
    }
}

/// A table with a column for each city.
struct Rows {
    table: Table,
    names: [String; 2],
}

impl Rows {
    /// `measure` is given the city's place.
    fn add(&mut self, row: &str, decimals: usize, measure: impl Fn(usize) -> f64) {
        let values = [measure(0), measure(1)];
        let cells = values.map(|value| format!("{value:.decimals$}"));
        let growth = ("growth", format!("{:.2}×", values[1] / values[0]));
        self.table.add(row, self.names.iter().map(String::as_str).zip(cells).chain([growth]));
    }
}

fn in_turns<T>(
    rounds: u32,
    run: impl Fn(usize) -> anyhow::Result<Timed<T>>,
) -> anyhow::Result<Vec<Timed<T>>> {
    best_of(rounds, &[0, 1], |&city| run(city)).into_iter().collect()
}

fn microseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e6
}

pub fn compare(blocks: u16, effort: Effort) -> anyhow::Result<()> {
    let blocks = [blocks, (f32::from(blocks) * 10_f32.sqrt()).round() as u16];
    let cities = [City::new(blocks[0])?, City::new(blocks[1])?];
    let (rounds, pair_count) = if effort.is_thorough {
        (effort.rounds, effort.pairs)
    } else {
        (effort.rounds.min(ROUNDS), effort.pairs.div_ceil(PAIRS_DIVISOR))
    };
    let table = Table::of("measure", "Growth: navscope at ten times the area");
    let mut rows = Rows { table, names: blocks.map(city::name) };
    add_builds(&mut rows, &cities, rounds)?;
    for (name, algorithm) in [("A*", Algorithm::AStar), ("shortest", Algorithm::Shortest)] {
        eprintln!("searching both cities: {name}");
        let far = search(&cities, algorithm, f32::INFINITY, pair_count, rounds)?;
        let near = search(&cities, algorithm, LOCAL, pair_count, rounds)?;
        let (time, count) = (|i: usize| microseconds(far[i].time), pair_count as f64);
        rows.add(&format!("{name}, µs a path"), 1, |i| time(i) / count);
        rows.add(&format!("{name}, µs a metre"), 3, |i| time(i) / far[i].result.length);
        rows.add(&format!("{name}, µs a node"), 3, |i| time(i) / far[i].result.nodes as f64);
        rows.add(&format!("{name}, µs a local path"), 1, |i| microseconds(near[i].time) / count);
    }
    let placed = in_turns(effort.rounds, |i| {
        let mesh = &cities[i].mesh;
        obstacles::ours(mesh.clone(), Partition::Largest, &obstacles::spots(mesh))
    })?;
    rows.add("obstacle, µs a tile", 1, |i| microseconds(placed[i].time) / placed[i].result as f64);
    rows.table.print();
    compare_storeys(effort.rounds)
}

fn compare_storeys(rounds: u32) -> anyhow::Result<()> {
    let table = Table::of("measure", "Growth: navscope at ten times the storeys");
    let mut rows = Rows { table, names: STOREYS.map(|count| format!("{count} storeys")) };
    let built = in_turns(rounds, |i| {
        let level = city::tower(STOREYS[i])?;
        let build = || timed(|| Ok(navscope::build(&level, &BuildSettings::default())?));
        let (built, peak) = heap::peak_of(build)?;
        Ok(built.map(|built| (built.mesh.polygon_count(), peak)))
    })?;
    rows.add("polygons", 0, |i| built[i].result.0 as f64);
    rows.add("build, ms", 1, |i| built[i].time.as_secs_f64() * 1e3);
    rows.add("peak memory, KiB", 0, |i| built[i].result.1 as f64 / 1024.0);
    rows.table.print();
    Ok(())
}

fn add_builds(rows: &mut Rows, cities: &[City; 2], rounds: u32) -> anyhow::Result<()> {
    eprintln!("timing both cities' builds");
    let built = in_turns(rounds, |i| {
        let level = builds::unused_copy(&cities[i].level)?;
        let build = || timed(|| Ok(navscope::build(&level, &BuildSettings::default())?));
        let (built, peak) = heap::peak_of(build)?;
        Ok(built.map(|_| peak))
    })?;
    type Measure<'a> = &'a dyn Fn(usize) -> f64;
    let totals: [(&str, usize, Measure); 4] = [
        ("triangles", 0, &|i| cities[i].level.triangles().len() as f64),
        ("polygons", 0, &|i| cities[i].mesh.polygon_count() as f64),
        ("build, ms", 1, &|i| built[i].time.as_secs_f64() * 1e3),
        ("peak memory, KiB", 0, &|i| built[i].result as f64 / 1024.0),
    ];
    rows.add("hectares", 0, |i| cities[i].hectares);
    for (name, decimals, total) in totals {
        rows.add(name, decimals, total);
        rows.add(&format!("{name} a hectare"), 1, |i| total(i) / cities[i].hectares);
    }
    Ok(())
}

/// Times paths whose ends are within `reach` of each other.
fn search(
    cities: &[City; 2],
    algorithm: Algorithm,
    reach: f32,
    pair_count: usize,
    rounds: u32,
) -> anyhow::Result<Vec<Timed<Totals>>> {
    let contestants = cities.each_ref().map(|City { mesh, .. }| {
        let pairs = pairs::seeded(mesh).filter(|[from, to]| from.distance(*to) <= reach);
        let pairs: Vec<Pair> = pairs.take(pair_count).collect();
        RefCell::new((Searcher::new(mesh, algorithm), pairs))
    });
    let run = |i: usize| {
        let (searcher, pairs) = &mut *contestants[i].borrow_mut();
        timed(|| searcher.totals(pairs))
    };
    // Whatever a mesh's first searches prepare is not counted, even in a run of one round.
    in_turns(rounds.max(2), run)
}
