//! A goal on another island. Each side says that it cannot be reached, and gives a path towards it.

use anyhow::{Context, bail, ensure};
use navscope::{NavMesh, PathResult};

use super::rivals::Rivals;
use super::{ALGORITHMS, Race, race};
use crate::detour::Detour;
use crate::pairs::{self, Pair, Searcher};
use crate::summary::{Summary, Target};
use crate::table::{Cells, microseconds_each};
use crate::turns::{Effort, Timed};

/// Detour searches a whole island for each pair, so this takes only a share of the pairs.
const PAIRS_DIVISOR: usize = 10;

/// How far short of the goal the path ends, in metres.
fn our_gap(searcher: &mut Searcher, pair: Pair) -> anyhow::Result<f32> {
    let PathResult::Partial(path) = searcher.find(pair)? else {
        bail!("navscope gives no partial path for {pair:?}");
    };
    Ok(path.corners.last().context("a path is empty")?.distance(pair[1]))
}

/// The same, or `None` if on this mesh the goal is missing or within reach.
fn their_gap(detour: &mut Detour, pair: Pair) -> anyhow::Result<Option<f32>> {
    let partial = detour.corners_towards(pair)?.filter(|&(_, is_complete)| !is_complete);
    Ok(partial.and_then(|(corners, _)| Some(corners.last()?.distance(pair[1]))))
}

/// Gives the cells of the level's row.
pub fn compare(
    name: &str,
    mesh: &NavMesh,
    rivals: &mut Rivals,
    effort: Effort,
    summary: &mut Summary,
) -> anyhow::Result<Cells> {
    let mut pairs = Vec::new();
    for pair in pairs::between_islands(mesh).take(effort.pairs.div_ceil(PAIRS_DIVISOR)) {
        let gaps = rivals.all().map(|detour| their_gap(detour, pair));
        if gaps.collect::<anyhow::Result<Vec<_>>>()?.iter().all(Option::is_some) {
            pairs.push(pair);
        }
    }
    ensure!(!pairs.is_empty(), "{name} has no goal that is out of reach on every mesh");
    let Race::<f32> { astar, shortest, exported, own, best } = race(
        effort.rounds_on(name),
        &mut ALGORITHMS.map(|algorithm| Searcher::new(mesh, algorithm)),
        rivals,
        |searcher| pairs.iter().map(|&pair| our_gap(searcher, pair)).sum(),
        |detour| pairs.iter().map(|&pair| their_gap(detour, pair)?.context("it arrived")).sum(),
    )?;

    let as_fast = own[best].time.div_duration_f64(astar.time);
    summary.record(Target::Unreachable, name, as_fast);
    let time = |run: &Timed<f32>| microseconds_each(run.time, pairs.len());
    let gap = |run: &Timed<f32>| format!("{:.1}", run.result / pairs.len() as f32);
    Ok(vec![
        ("pairs", pairs.len().to_string()),
        ("A*", time(&astar)),
        ("Detour", time(&own[best])),
        ("as fast", format!("{as_fast:.2}×")),
        ("Recast's tile", rivals.own[best].0.to_string()),
        ("Detour on our mesh", time(&exported)),
        ("shortest", time(&shortest)),
        ("A* ends short by, m", gap(&astar)),
        ("Detour by", gap(&own[best])),
    ])
}
