//! The voxel builder beside Recast.

use anyhow::Context;
use navscope::{BuildSettings, Level, StageTime};
use rayon::ThreadPool;

use crate::levels::NamedLevel;
use crate::summary::{Summary, Target};
use crate::table::{Table, milliseconds};
use crate::turns::{Effort, Timed, best_after_heat, timed};
use crate::{city, recast};

/// In cells; 0 is a single tile.
pub const TILE_SIZES: [u32; 8] = [32, 48, 64, 96, 128, 192, 256, 0];
/// How many of Recast's tile sizes run again after the first round, where time is saved.
const FINALISTS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Builder {
    Navscope,
    NavscopeOnTwoThreads,
    Recast,
}

struct Outcome {
    polygons: usize,
    stages: Vec<StageTime>,
}

/// A level keeps its ray index once made, which a first build would not have.
pub fn unused_copy(level: &Level) -> anyhow::Result<Level> {
    Ok(Level::new(level.vertices().to_vec(), level.triangles().to_vec())?)
}

fn run(
    (builder, tile_size): (Builder, u32),
    NamedLevel { level, settings, .. }: &NamedLevel,
    two_threads: &ThreadPool,
) -> anyhow::Result<Timed<Outcome>> {
    let mut settings = *settings;
    settings.tile_size = tile_size;
    let level = unused_copy(level)?;
    let ours = || {
        anyhow::Ok(timed(|| Ok(navscope::build(&level, &settings)?))?.map(|built| Outcome {
            polygons: built.mesh.polygon_count(),
            stages: built.report.stages,
        }))
    };
    match builder {
        Builder::Navscope => ours(),
        Builder::NavscopeOnTwoThreads => two_threads.install(ours),
        Builder::Recast => Ok(timed(|| recast::build(&level, &settings))?.map(|tiles| Outcome {
            polygons: tiles.iter().map(|tile| tile.polygons).sum(),
            stages: Vec::new(),
        })),
    }
}

pub fn compare(levels: &[NamedLevel], effort: Effort, summary: &mut Summary) -> anyhow::Result<()> {
    let two_threads = rayon::ThreadPoolBuilder::new().num_threads(2).build()?;
    let default_size = BuildSettings::default().tile_size;
    let mut sizes = TILE_SIZES.to_vec();
    if !sizes.contains(&default_size) {
        sizes.insert(0, default_size);
    }

    let mut times = Table::new("Builds: navscope at its default tile size, Recast at its best");
    let mut parallel = Table::new("A build on two threads, beside Recast on one");
    let mut stages = Table::new("navscope's stages, ms");
    let mut our_sizes = Table::new("navscope by tile size, ms");
    let mut their_sizes = Table::new("Recast by tile size, ms");
    for named @ NamedLevel { name, level, .. } in levels {
        eprintln!("building {name}");
        let both = |&size| [(Builder::Navscope, size), (Builder::Recast, size)];
        let mut contestants: Vec<_> = sizes.iter().flat_map(both).collect();
        let mut finalists = sizes.len();
        if effort.saves_time_on(name) {
            finalists = FINALISTS;
            contestants.retain(|&(builder, size)| match builder {
                Builder::Recast => size != 0,
                _ => size == default_size,
            });
        }
        if city::is_named(name) {
            contestants.push((Builder::NavscopeOnTwoThreads, default_size));
        }
        let is_recast = |who: &(Builder, u32)| who.0 == Builder::Recast;
        let rounds = effort.rounds_on(name);
        let bests = best_after_heat(rounds, &contestants, (is_recast, finalists), |&who| {
            run(who, named, &two_threads)
                .inspect_err(|error| eprintln!("  tile size {}: {error}", who.1))
        });
        let best = |builder: Builder, size: u32| {
            let place = contestants.iter().position(|&who| who == (builder, size))?;
            Some(bests[place].as_ref().ok())
        };
        for (table, builder) in
            [(&mut our_sizes, Builder::Navscope), (&mut their_sizes, Builder::Recast)]
        {
            let cell = |size| match best(builder, size) {
                Some(Some(best)) => milliseconds(best.time),
                Some(None) => "fails".into(),
                None => "–".into(),
            };
            table.add(name, sizes.iter().map(|&size| (size, cell(size))));
        }

        let ours = best(Builder::Navscope, default_size).flatten();
        let ours = ours.with_context(|| format!("navscope cannot build {name}"))?;
        let theirs = sizes.iter().filter_map(|&size| Some((size, best(Builder::Recast, size)??)));
        let (their_size, theirs) = theirs
            .min_by_key(|(_, best)| best.time)
            .with_context(|| format!("Recast cannot build {name}"))?;
        let mut judge = |target, ours: &Timed<Outcome>| {
            let ratio = theirs.time.div_duration_f64(ours.time);
            summary.record(target, name, ratio);
            [
                ("triangles", level.triangles().len().to_string()),
                ("navscope, ms", milliseconds(ours.time)),
                ("Recast, ms", milliseconds(theirs.time)),
                ("as fast", format!("{ratio:.2}×")),
                ("Recast's tile", their_size.to_string()),
                ("our polygons", ours.result.polygons.to_string()),
                ("Recast's polygons", theirs.result.polygons.to_string()),
            ]
        };
        times.add(name, judge(Target::Build, ours));
        if let Some(on_two) = best(Builder::NavscopeOnTwoThreads, default_size) {
            let on_two = on_two.with_context(|| format!("two threads cannot build {name}"))?;
            parallel.add(name, judge(Target::BuildOnTwoThreads, on_two));
        }
        stages.add(name, ours.result.stages.iter().map(|s| (s.name, milliseconds(s.duration))));
    }
    [times, parallel, stages, our_sizes, their_sizes].iter().for_each(Table::print);
    Ok(())
}
