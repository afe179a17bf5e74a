//! The stitcher's three methods, joining two clouds of nodes through a row of bars.

use std::time::Duration;

use fastrand::Rng;
use navscope::glam::{Vec3, vec3};
use navscope::stitch::{Stitch, StitchMethod, StitchSettings, stitch_components};
use navscope::{Level, Ray};

use crate::solids::Solids;
use crate::table::Table;
use crate::turns::{Timed, best_of, timed};

const SIZES: [usize; 5] = [1000, 3000, 10_000, 30_000, 100_000];
/// Between neighbouring nodes, and between the clouds, in metres.
const SPACING: f32 = 2.0;
const GAP: f32 = 6.0;
/// The width of a bar and the distance from one to the next, in metres.
const BARS: (f32, f32) = (1.0, 5.0);
const FLIGHTS: usize = 2000;
/// Rounds are added to make up this many nodes over all of them, since small runs are noisy.
const NODES_IN_ALL_ROUNDS: usize = 1_000_000;

struct Site {
    clouds: [Vec<Vec3>; 2],
    bars: Level,
}

impl Site {
    /// Two cubes of a shaken lattice, either side of x = 0 and a little out of line.
    fn new(nodes: usize) -> anyhow::Result<Self> {
        let side = (nodes as f32 / 2.0).cbrt().ceil() as usize;
        let width = side as f32 * SPACING;
        let mut random = Rng::with_seed(1);
        let mut cloud = |corner: Vec3, away: f32| {
            let node = |i: usize| {
                let cell = [i / (side * side), i / side % side, i % side].map(|c| c as f32);
                let shake = vec3(random.f32(), random.f32(), random.f32()) * 0.5;
                corner + (Vec3::from(cell) + shake) * vec3(away, 1.0, 1.0) * SPACING
            };
            let mut cloud: Vec<_> = (0..nodes / 2).map(node).collect();
            // No method may gain from meeting the nearest nodes first.
            random.shuffle(&mut cloud);
            cloud
        };
        let clouds = [
            cloud(vec3(-GAP / 2.0, 0.0, 0.0), -1.0),
            cloud(vec3(GAP / 2.0, width / 10.0, width / 20.0), 1.0),
        ];
        let mut bars = Solids::default();
        for z in (0..=(width / BARS.1) as usize).map(|bar| bar as f32 * BARS.1) {
            bars.solid([-0.1, 0.1], [-width, 2.0 * width], [z, z + BARS.0]);
        }
        Ok(Self { clouds, bars: bars.into_level()? })
    }

    fn stitch(&self, settings: &StitchSettings) -> anyhow::Result<Vec<Stitch>> {
        let obstruction = |from: Vec3, to: Vec3| {
            let hit = self.bars.raycast(Ray { origin: from, direction: to - from });
            hit.filter(|hit| hit.distance <= 1.0).map(|hit| hit.position)
        };
        let clouds = self.clouds.each_ref().map(Vec::as_slice);
        let found = stitch_components(&clouds, settings, f32::INFINITY, obstruction)?;
        let count = found.stitches.len();
        anyhow::ensure!(count == settings.k2, "{settings:?} gave {count} stitches");
        Ok(found.stitches)
    }

    /// The share of flights between the clouds whose shortest way is by the busiest stitch.
    fn worst_load(&self, stitches: &[Stitch]) -> f32 {
        let (mut loads, mut random) = (vec![0; stitches.len()], Rng::with_seed(2));
        for _ in 0..FLIGHTS {
            let [from, to] = self.clouds.each_ref().map(|cloud| cloud[random.usize(..cloud.len())]);
            let length = |s: &Stitch| from.distance(s.from) + s.length() + s.to.distance(to);
            let ways = stitches.iter().map(length).zip(&mut loads);
            if let Some((_, load)) = ways.min_by(|a, b| a.0.total_cmp(&b.0)) {
                *load += 1;
            }
        }
        loads.into_iter().fold(0, u16::max) as f32 / FLIGHTS as f32
    }

    fn best_times(
        &self,
        rounds: u32,
        contestants: &[(StitchMethod, usize, usize)],
    ) -> anyhow::Result<Vec<Timed<Vec<Stitch>>>> {
        let run = |&(method, k1, k2): &(StitchMethod, usize, usize)| {
            let mut settings = StitchSettings::default();
            (settings.method, settings.k1, settings.k2) = (method, k1, k2);
            timed(|| self.stitch(&settings))
        };
        best_of(rounds, contestants, run).into_iter().collect()
    }
}

fn milliseconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64() * 1e3)
}

fn ratio(time: Duration, other: Duration) -> String {
    format!("{:.2}×", time.div_duration_f64(other))
}

pub fn compare(rounds: u32) -> anyhow::Result<()> {
    use StitchMethod::{BruteForce, Centres, KdTree};
    let mut methods = Table::of("nodes", "Three ways to make 8 stitches");
    let mut tenfold = Table::of("nodes", "Ten times the stitches");
    let StitchSettings { k1, k2, .. } = StitchSettings::default();
    for nodes in SIZES {
        eprintln!("stitching {nodes} nodes");
        let site = Site::new(nodes)?;
        let rounds = rounds.max((NODES_IN_ALL_ROUNDS / nodes) as u32);
        let load = |run: &Timed<Vec<Stitch>>| format!("{:.0}%", site.worst_load(&run.result) * 1e2);

        let mut runs = site.best_times(rounds, &[(Centres, k1, k2), (KdTree, k1, k2)])?;
        let brute_rounds = if nodes <= 10_000 { 5 } else { 1 };
        runs.extend(site.best_times(brute_rounds, &[(BruteForce, k1, k2)])?);
        for (method, run) in StitchMethod::ALL.iter().copied().zip(&runs) {
            let length = run.result.iter().map(Stitch::length).sum::<f32>() / k2 as f32;
            let cells = [
                ("method", method.name().to_owned()),
                ("ms", milliseconds(run.time)),
                ("times as long", ratio(run.time, runs[0].time)),
                ("mean length, m", format!("{length:.1}")),
                ("worst load", load(run)),
            ];
            methods.add(&nodes.to_string(), cells);
        }

        // Twice the default k1 leaves enough clear pairs for ten times the default k2.
        let contestants = [(Centres, 2 * k1, k2), (Centres, 2 * k1, 10 * k2)];
        let runs = site.best_times(rounds, &contestants)?;
        let open = Site { bars: Level::default(), clouds: site.clouds.clone() };
        let open = open.best_times(rounds, &contestants)?;
        let cells = [
            ("8 of 128, ms", milliseconds(runs[0].time)),
            ("80 of 128, ms", milliseconds(runs[1].time)),
            ("times as long", ratio(runs[1].time, runs[0].time)),
            ("with no bars", ratio(open[1].time, open[0].time)),
            ("worst load of 8", load(&runs[0])),
            ("of 80", load(&runs[1])),
        ];
        tenfold.add(&nodes.to_string(), cells);
    }
    methods.print();
    tenfold.print();
    Ok(())
}
