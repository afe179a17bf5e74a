//! Time a tick as the crowd grows: random trips among pillars, at the same density at every size.

use std::time::Duration;

use anyhow::Context;
use fastrand::Rng;
use navscope::Level;
use navscope::crowd::Avoidance;
use navscope::glam::{Affine3A, Quat, Vec2, Vec3, vec3};

use super::ours::Ours;
use super::run::{self, Score};
use super::theirs::Theirs;
use super::{DIAMETER, Walkers, build_settings, has_room};
use crate::pairs::Pair;
use crate::solids::Solids;
use crate::summary::{Summary, Target};
use crate::table::Table;
use crate::turns::Effort;

/// Square metres.
const GROUND_PER_AGENT: f32 = 10.0;
/// From one pillar to the next, in metres.
const BAY: f32 = 8.0;
/// How near to a pillar's middle, or the edge of the ground, a trip may start or end.
const MARGINS: (f32, f32) = (2.2, 1.2);
/// Metres in a straight line.
const TRIP_LENGTHS: std::ops::Range<f32> = 8.0..24.0;
const SECONDS: f32 = 20.0;
/// Large crowds are slow, so from [`JUDGED`] on they get no more rounds than this.
const MOST_ROUNDS: u32 = 3;
/// The sizes that have targets. From the second on, DetourCrowd takes minutes, and runs only in a
/// thorough run.
const JUDGED: u16 = 1000;
const LARGE: u16 = 10_000;

/// A square of this many bays each way, with a pillar of 2 m askew in the middle of each.
fn pillars(bays: u16) -> anyhow::Result<Level> {
    let (mut solids, mut random) = (Solids::default(), Rng::with_seed(1));
    let all = [0.0, f32::from(bays) * BAY];
    solids.solid(all, [-1.0, 0.0], all);
    for (row, column) in (0..bays).flat_map(|row| (0..bays).map(move |column| (row, column))) {
        let middle = vec3(f32::from(column) + 0.5, 0.0, f32::from(row) + 0.5) * BAY;
        let yaw = Quat::from_rotation_y(random.f32() * std::f32::consts::FRAC_PI_2);
        solids.world_from_local = Affine3A::from_rotation_translation(yaw, middle);
        solids.solid([-1.0, 1.0], [0.0, 1.8], [-1.0, 1.0]);
    }
    Ok(solids.into_level()?)
}

fn trips(count: usize, side: f32) -> Vec<Pair> {
    let is_open = |point: Vec2| {
        (point % BAY).distance(Vec2::splat(BAY / 2.0)) > MARGINS.0
            && point.min(side - point).min_element() > MARGINS.1
    };
    let (mut trips, mut random) = (Vec::new(), Rng::with_seed(1));
    while trips.len() < count {
        let mut unit = || Vec2::new(random.f32(), random.f32());
        let (start, way) = (unit() * side, (unit() * 2.0 - 1.0) * TRIP_LENGTHS.end);
        let trip = [start, start + way].map(|end| Vec3::new(end.x, 0.0, end.y));
        if TRIP_LENGTHS.contains(&way.length())
            && is_open(start)
            && is_open(start + way)
            && has_room(&trip, &trips, 1.2 * DIAMETER)
        {
            trips.push(trip);
        }
    }
    trips
}

fn judge(summary: &mut Summary, target: Target, subject: &str, score: &Score, figure: f64) {
    match score.fault() {
        Some(fault) => summary.record_fault(target, "among pillars", fault),
        None => summary.record(target, subject, figure),
    }
}

pub fn compare(sizes: &[u16], effort: Effort, summary: &mut Summary) -> anyhow::Result<()> {
    let two_threads = rayon::ThreadPoolBuilder::new().num_threads(2).build()?;
    let mut table = Table::of("agents", "Crowds among pillars");
    for &agents in sizes {
        eprintln!("running {agents} agents");
        let bays = ((f32::from(agents) * GROUND_PER_AGENT).sqrt() / BAY).round().max(2.0);
        let (level, trips) = (pillars(bays as u16)?, trips(agents.into(), bays * BAY));
        let mesh = navscope::build(&level, &build_settings())?.mesh;
        let has_peer = effort.is_thorough || agents < LARGE;
        let round = || {
            let ours = || Ours::new(&mesh, &trips, Avoidance::default())?.with_paths();
            let mut on_two = ours()?;
            on_two.pool = Some(&two_threads);
            let mut crowds: Vec<Box<dyn Walkers>> = vec![Box::new(ours()?), Box::new(on_two)];
            if has_peer {
                crowds.push(Box::new(Theirs::new(&level, &trips)?));
            }
            run::in_turns(crowds, &trips, SECONDS)
        };
        let mut scores: Vec<Score> = round()?;
        // Every round does the same work, so each tick's best time counts.
        for _ in 1..if agents < JUDGED { effort.rounds } else { effort.rounds.min(MOST_ROUNDS) } {
            for (score, again) in scores.iter_mut().zip(round()?) {
                score.times.iter_mut().zip(again.times).for_each(|(a, b)| *a = b.min(*a));
            }
        }

        let theirs = has_peer.then(|| run::mean_tick(&scores[2..]));
        let as_fast = |score: &[Score]| Some(theirs?.div_duration_f64(run::mean_tick(score)));
        if let (JUDGED, Some(ratio)) = (agents, as_fast(&scores[..1])) {
            judge(summary, Target::Crowd, "mean tick", &scores[0], ratio);
        } else if agents == LARGE {
            let time = scores[1].slow_tick().as_secs_f64() * 1e3;
            judge(summary, Target::LargeCrowd, "99% of ticks", &scores[1], time);
        }

        let names = ["navscope", "navscope, 2 threads", "DetourCrowd"];
        for (name, score) in names.into_iter().zip(scores.chunks(1)) {
            let worst = score[0].times.iter().max().context("no tick ran")?;
            let milliseconds = |time: Duration| format!("{:.3}", time.as_secs_f64() * 1e3);
            let times = [
                ("mean tick, ms", milliseconds(run::mean_tick(score))),
                ("99% within, ms", milliseconds(score[0].slow_tick())),
                ("worst tick, ms", milliseconds(*worst)),
                ("as fast", as_fast(score).map_or("–".into(), |ratio| format!("{ratio:.2}×"))),
            ];
            let cells = [("crowd", name.into())].into_iter().chain(run::cells(score));
            table.add(&agents.to_string(), cells.chain(times));
        }
    }
    table.print();
    Ok(())
}
