//! Tiles rebuilt from the cache beside DetourTileCache, the cache's size, and the convex hull.

use std::hint::black_box;
use std::time::Duration;

use anyhow::{Context, ensure};
use fastrand::Rng;
use navscope::glam::{Quat, Vec3};
use navscope::obstacles::{Hull, Obstacle, ObstacleShape, Obstacles, Partition, Rebuild};
use navscope::{BuildSettings, Level, NavMesh};

use crate::levels::NamedLevel;
use crate::pairs;
use crate::summary::{Summary, Target};
use crate::table::{Cells, Table, microseconds_each};
use crate::tile_cache::TileCache;
use crate::turns::{Timed, best_of, timed};

/// In cells: RecastDemo's for this sample. It is shown, and our default is judged.
const DEMO_TILE_SIZE: u32 = 48;
const SPOTS: usize = 50;
/// Of the cylinder, in metres. It is sunk a little, so that neither mesh's heights miss it.
const RADIUS: f32 = 1.0;
const HEIGHT: f32 = 2.5;
const SUNK: f32 = 0.5;

#[derive(Clone, Copy)]
enum Contestant {
    Navscope(Partition),
    Detour,
}

pub fn compare(levels: &[NamedLevel], rounds: u32, summary: &mut Summary) -> anyhow::Result<()> {
    let default_size = BuildSettings::default().tile_size;
    let mut tile_sizes = vec![DEMO_TILE_SIZE, default_size];
    tile_sizes.dedup();
    let mut times = Table::new("A tile rebuilt from the cache and put in the mesh, µs");
    let mut sizes = Table::new("The surfaces that navscope keeps");
    for NamedLevel { name, level, settings } in levels {
        // Of the last size that Detour can build.
        let mut judged = None;
        for &tile_size in &tile_sizes {
            eprintln!("placing obstacles on {name} in tiles of {tile_size}");
            let mut settings = *settings;
            (settings.tile_size, settings.keep_heightfields) = (tile_size, true);
            let mesh = navscope::build(level, &settings)?.mesh;
            let memory = mesh.surface_memory();
            let kibibytes = |bytes: usize| format!("{:.1}", bytes as f64 / 1024.0);
            let cells = [
                ("tile", tile_size.to_string()),
                ("tiles", memory.tiles.to_string()),
                ("cache, KiB", kibibytes(memory.bytes)),
            ];
            sizes.add(name, cells);
            match race(level, &mesh, &settings, rounds).with_context(|| name.clone())? {
                Some((as_fast, cells)) => {
                    judged = Some((tile_size, as_fast));
                    times.add(name, cells);
                }
                None => println!(
                    "\n{name} in tiles of {tile_size} is left out: DetourTileCache builds no tile"
                ),
            }
        }
        match judged {
            Some((size, ratio)) if size == default_size => {
                summary.record(Target::Obstacle, name, ratio);
            }
            Some((size, ratio)) => {
                summary.record(Target::Obstacle, &format!("{name}, tiles of {size}"), ratio);
            }
            None => summary.record_fault(Target::Obstacle, name, "not measured"),
        }
    }
    [times, sizes, hulls(rounds)?].iter().for_each(Table::print);
    Ok(())
}

/// Where the cylinder is put, one spot at a time.
pub fn spots(mesh: &NavMesh) -> Vec<Vec3> {
    pairs::seeded(mesh).take(SPOTS).map(|[spot, _]| spot - Vec3::Y * SUNK).collect()
}

/// How many times as fast navscope is, and the cells of the row; `None` if Detour has built no
/// tile under any obstacle.
fn race(
    level: &Level,
    mesh: &NavMesh,
    settings: &BuildSettings,
    rounds: u32,
) -> anyhow::Result<Option<(f64, Cells)>> {
    let cache = std::cell::RefCell::new(TileCache::new(level, settings)?);
    // Detour does not keep the agent's radius from an obstacle, so its caller must.
    let theirs = |spot: Vec3| {
        let mut cache = cache.borrow_mut();
        let added = timed(|| cache.add(spot, RADIUS + settings.agent.radius, HEIGHT))?;
        let (time, is_built) = (added.time, added.result.is_built);
        let tiles = cache.remove(added.result)?;
        anyhow::Ok(Timed { time, result: if is_built { tiles } else { 0 } })
    };
    let mut spots = Vec::new();
    for spot in self::spots(mesh) {
        spots.extend((theirs(spot)?.result > 0).then_some(spot));
    }
    if spots.is_empty() {
        return Ok(None);
    }

    let contestants = [Partition::Largest, Partition::Monotone].map(Contestant::Navscope);
    let contestants = [contestants[0], contestants[1], Contestant::Detour];
    let bests = best_of(rounds, &contestants, |contestant| match *contestant {
        Contestant::Navscope(partition) => ours(mesh.clone(), partition, &spots),
        Contestant::Detour => total(&spots, theirs),
    });
    let bests: Vec<_> = bests.into_iter().collect::<anyhow::Result<_>>()?;
    let [largest, monotone, detour] = &bests[..] else { anyhow::bail!("a contestant is missing") };
    let each = |best: &Timed<usize>| best.time.as_secs_f64() / best.result as f64;
    let as_fast = each(detour) / each(largest);
    let cells = vec![
        ("tile", settings.tile_size.to_string()),
        ("navscope", microseconds_each(largest.time, largest.result)),
        ("monotone", microseconds_each(monotone.time, monotone.result)),
        ("Detour", microseconds_each(detour.time, detour.result)),
        ("as fast", format!("{as_fast:.2}×")),
        ("monotone as fast", format!("{:.2}×", each(detour) / each(monotone))),
        ("obstacles", spots.len().to_string()),
        ("our tiles", largest.result.to_string()),
        ("Detour's tiles", detour.result.to_string()),
        ("Detour's failures", cache.borrow().failures.to_string()),
    ];
    Ok(Some((as_fast, cells)))
}

/// The time and the tiles of all the spots together.
fn total(
    spots: &[Vec3],
    mut place: impl FnMut(Vec3) -> anyhow::Result<Timed<usize>>,
) -> anyhow::Result<Timed<usize>> {
    spots.iter().try_fold(Timed { time: Duration::ZERO, result: 0 }, |sum, &spot| {
        let Timed { time, result } = place(spot)?;
        Ok(Timed { time: sum.time + time, result: sum.result + result })
    })
}

fn cylinder(spot: Vec3) -> Obstacle {
    Obstacle::new(ObstacleShape::Cylinder { radius: RADIUS, height: HEIGHT }, spot)
}

/// The time of all the spots, and how many tiles were rebuilt.
pub fn ours(
    mut mesh: NavMesh,
    partition: Partition,
    spots: &[Vec3],
) -> anyhow::Result<Timed<usize>> {
    let mut obstacles = Obstacles::default();
    obstacles.set_partition(partition);
    total(spots, |spot| {
        let Timed { time, result: (id, update) } = timed(|| {
            let id = obstacles.add(cylinder(spot))?;
            Ok((id, obstacles.update(&mut mesh, Duration::MAX)))
        })?;
        let is_cached = update.tiles.iter().all(|tile| tile.method == Rebuild::FromSurface);
        ensure!(is_cached, "a tile at {spot} was not rebuilt from its surface");
        // Not timed, since it only puts the first tiles back.
        obstacles.remove(id)?;
        obstacles.update(&mut mesh, Duration::MAX);
        Ok(Timed { time, result: update.tiles.len() })
    })
}

fn hulls(rounds: u32) -> anyhow::Result<Table> {
    const REPEATS: usize = 100;
    let mut random = Rng::with_seed(1);
    let cloud: Vec<_> =
        (0..200).map(|_| Vec3::from([(); 3].map(|()| random.f32() - 0.5))).collect();
    let sphere = cloud.iter().map(|point| point.normalize()).collect();
    let at = |i: u8| Vec3::new((i % 5).into(), (i / 5 % 5).into(), (i / 25).into());
    let grid: Vec<_> = (0..200).map(at).collect();
    let turn = Quat::from_rotation_y(0.5) * Quat::from_rotation_x(0.3);
    let turned = grid.iter().map(|&point| turn * point).collect();
    let mut table = Table::of("points", "The convex hull of 200 points");
    for (name, points) in [
        ("in a cube", cloud),
        ("on a sphere", sphere),
        ("a 5×5×8 grid", grid),
        ("that grid, turned", turned),
    ] {
        let run = |(): &()| {
            timed(|| {
                (0..REPEATS).try_fold(0, |_, _| Ok(Hull::new(black_box(&points))?.vertices().len()))
            })
        };
        let best = best_of(rounds, &[()], run).pop().context("no hull was timed")??;
        let time = microseconds_each(best.time, REPEATS);
        table.add(name, [("µs", time), ("corners", best.result.to_string())]);
    }
    Ok(table)
}
