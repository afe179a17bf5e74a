//! The places where crowds jam, for each way of avoiding and for DetourCrowd.

use navscope::crowd::Avoidance;
use navscope::glam::{Affine3A, Quat, Vec3, vec3};

use super::ours::Ours;
use super::theirs::Theirs;
use super::{Walkers, build_settings, run};
use crate::pairs::Pair;
use crate::solids::{Solids, Span};
use crate::table::{Table, microseconds_each};

/// Each scenario runs turned by each of these, in degrees, since one run says little of a jam.
const TURNS: [f32; 5] = [0.0, 17.0, 45.0, 71.0, 118.0];
/// Between neighbours in a block of agents, in metres.
const SPACING: f32 = 1.5;

struct Scenario {
    name: &'static str,
    seconds: f32,
    /// Half of the ground's size in x and z.
    ground: [f32; 2],
    /// In x and z.
    walls: Vec<[Span; 2]>,
    trips: Vec<Pair>,
}

/// Agents in files along x that start `gap` short of the middle. The block ends as far beyond it,
/// in the same order, so that the first to arrive go furthest.
fn block(files: u8, ranks: u8, gap: f32) -> Vec<Pair> {
    let shift = Vec3::X * (2.0 * gap + f32::from(ranks - 1) * SPACING);
    let start = |file: u8, rank: u8| {
        let across = f32::from(file) - f32::from(files - 1) / 2.0;
        vec3(-gap - f32::from(rank) * SPACING, 0.0, across * SPACING)
    };
    let starts = (0..ranks).flat_map(|rank| (0..files).map(move |file| start(file, rank)));
    starts.map(|start| [start, start + shift]).collect()
}

fn both_ways(trips: Vec<Pair>) -> Vec<Pair> {
    let back = trips.iter().map(|trip| trip.map(|end| end.with_x(-end.x)));
    trips.iter().copied().chain(back).collect()
}

fn scenarios() -> [Scenario; 4] {
    let door = |width: f32| {
        [[-12.0, -width / 2.0], [width / 2.0, 12.0]].map(|z| [[-0.25, 0.25], z]).to_vec()
    };
    let on_circle =
        |index: u8| Quat::from_rotation_y((f32::from(index) * 3.6).to_radians()) * Vec3::X * 25.0;
    [
        Scenario {
            name: "100 across a circle",
            seconds: 60.0,
            ground: [30.0, 30.0],
            walls: Vec::new(),
            trips: (0..100).map(on_circle).map(|start| [start, -start]).collect(),
        },
        Scenario {
            name: "80 through a 3 m door",
            seconds: 75.0,
            ground: [22.0, 12.0],
            walls: door(3.0),
            trips: block(10, 8, 6.0),
        },
        Scenario {
            name: "30 against 30 in a 7 m corridor",
            seconds: 60.0,
            ground: [28.0, 4.0],
            walls: [[-4.0, -3.5], [3.5, 4.0]].map(|z| [[-28.0, 28.0], z]).to_vec(),
            trips: both_ways(block(3, 10, 10.0)),
        },
        Scenario {
            name: "10 against 10 in a 2 m door",
            seconds: 75.0,
            ground: [14.0, 12.0],
            walls: door(2.0),
            trips: both_ways(block(5, 2, 6.0)),
        },
    ]
}

pub fn compare() -> anyhow::Result<()> {
    let mut table = Table::of("scenario", "Jams, each at five angles");
    for Scenario { name, seconds, ground: [x, z], walls, trips } in scenarios() {
        eprintln!("running {name}");
        let mut scores = vec![Vec::new(); Avoidance::ALL.len() + 1];
        for turn in TURNS.map(|degrees| Affine3A::from_rotation_y(degrees.to_radians())) {
            let mut solids = Solids::default();
            solids.world_from_local = turn;
            solids.solid([-x, x], [-1.0, 0.0], [-z, z]);
            walls.iter().for_each(|&[x, z]| solids.solid(x, [0.0, 1.8], z));
            let level = solids.into_level()?;
            let mesh = navscope::build(&level, &build_settings())?.mesh;
            let trips: Vec<_> =
                trips.iter().map(|trip| trip.map(|end| turn.transform_point3(end))).collect();

            let mut crowds: Vec<Box<dyn Walkers>> = Vec::new();
            for &method in Avoidance::ALL {
                crowds.push(Box::new(Ours::new(&mesh, &trips, method)?.with_paths()?));
            }
            crowds.push(Box::new(Theirs::new(&level, &trips)?));
            for (all, score) in scores.iter_mut().zip(run::in_turns(crowds, &trips, seconds)?) {
                all.push(score);
            }
        }
        let names = Avoidance::ALL.iter().map(|method| method.name()).chain(["DetourCrowd"]);
        for (method, scores) in names.zip(&scores) {
            let time = ("µs an agent", microseconds_each(run::mean_tick(scores), trips.len()));
            let cells = [("avoidance", method.into())].into_iter().chain(run::cells(scores));
            table.add(name, cells.chain([time]));
        }
    }
    table.print();
    Ok(())
}
