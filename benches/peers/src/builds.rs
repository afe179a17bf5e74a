//! The voxel builder beside Recast.

use anyhow::Context;
use navscope::{BuildSettings, Level, StageTime};

use crate::levels::NamedLevel;
use crate::recast;
use crate::table::{Table, milliseconds};
use crate::turns::{Timed, best_of, timed};

/// In cells; 0 is a single tile.
const TILE_SIZES: [u32; 8] = [32, 48, 64, 96, 128, 192, 256, 0];

#[derive(Clone, Copy, PartialEq)]
enum Builder {
    Navscope,
    Recast,
}

struct Outcome {
    polygons: usize,
    stages: Vec<StageTime>,
}

fn run(builder: Builder, tile_size: u32, level: &Level) -> anyhow::Result<Timed<Outcome>> {
    let mut settings = BuildSettings::default();
    settings.tile_size = tile_size;
    // A level keeps its ray index once made, which a first build would not have.
    let level = Level::new(level.vertices().to_vec(), level.triangles().to_vec())?;
    Ok(match builder {
        Builder::Navscope => timed(|| Ok(navscope::build(&level, &settings)?))?.map(|built| {
            Outcome { polygons: built.mesh.polygon_count(), stages: built.report.stages }
        }),
        Builder::Recast => timed(|| recast::build(&level, &settings))?.map(|tiles| Outcome {
            polygons: tiles.iter().map(|tile| tile.polygons).sum(),
            stages: Vec::new(),
        }),
    })
}

pub fn compare(levels: &[NamedLevel], rounds: u32) -> anyhow::Result<()> {
    let default_size = BuildSettings::default().tile_size;
    let mut sizes = TILE_SIZES.to_vec();
    if !sizes.contains(&default_size) {
        sizes.insert(0, default_size);
    }
    let both = |&size| [(Builder::Navscope, size), (Builder::Recast, size)];
    let contestants: Vec<_> = sizes.iter().flat_map(both).collect();

    let mut summary = Table::new("Builds: navscope at its default tile size, Recast at its best");
    let mut stages = Table::new("navscope's stages, ms");
    let mut our_sizes = Table::new("navscope by tile size, ms");
    let mut their_sizes = Table::new("Recast by tile size, ms");
    for NamedLevel { name, level } in levels {
        eprintln!("building {name}");
        let bests = best_of(rounds, &contestants, |&(builder, size)| {
            run(builder, size, level).inspect_err(|error| eprintln!("  tile size {size}: {error}"))
        });
        let runs_of = |builder| {
            let runs = contestants.iter().zip(&bests).filter(move |(who, _)| who.0 == builder);
            runs.map(|(who, best)| (who.1, best.as_ref().ok()))
        };
        for (table, builder) in
            [(&mut our_sizes, Builder::Navscope), (&mut their_sizes, Builder::Recast)]
        {
            let cell = |best: &Timed<_>| milliseconds(best.time);
            table.add(
                name,
                runs_of(builder).map(|(size, best)| (size, best.map_or("fails".into(), cell))),
            );
        }

        let ours = runs_of(Builder::Navscope)
            .find_map(|(size, best)| best.filter(|_| size == default_size));
        let ours = ours.with_context(|| format!("navscope cannot build {name}"))?;
        let theirs = runs_of(Builder::Recast).filter_map(|(size, best)| Some((size, best?)));
        let (their_size, theirs) = theirs
            .min_by_key(|(_, best)| best.time)
            .with_context(|| format!("Recast cannot build {name}"))?;
        let cells = [
            ("triangles", level.triangles().len().to_string()),
            ("navscope, ms", milliseconds(ours.time)),
            ("Recast, ms", milliseconds(theirs.time)),
            ("as fast", format!("{:.2}×", theirs.time.div_duration_f64(ours.time))),
            ("Recast's tile", their_size.to_string()),
            ("our polygons", ours.result.polygons.to_string()),
            ("Recast's polygons", theirs.result.polygons.to_string()),
        ];
        summary.add(name, cells);
        stages.add(name, ours.result.stages.iter().map(|s| (s.name, milliseconds(s.duration))));
    }
    [summary, stages, our_sizes, their_sizes].iter().for_each(Table::print);
    Ok(())
}
