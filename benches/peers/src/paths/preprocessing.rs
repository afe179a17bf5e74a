//! What a mesh's first long search costs beyond the same search again.

use std::time::Duration;

use anyhow::Context;
use navscope::{BuildSettings, Level};

use crate::pairs::{Pair, Searcher};
use crate::turns::timed;

/// The pair with the longest path.
pub fn longest(searcher: &mut Searcher, pairs: &[Pair]) -> anyhow::Result<Pair> {
    let measure = |&pair: &Pair| Ok((searcher.totals(&[pair])?.length, pair));
    let lengths = pairs.iter().map(measure).collect::<anyhow::Result<Vec<_>>>()?;
    Ok(lengths.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).context("there are no pairs")?.1)
}

/// Each round builds the level anew. The searcher's own mesh is left prepared as well.
pub fn time(
    level: &Level,
    settings: &BuildSettings,
    searcher: &mut Searcher,
    pair: Pair,
    rounds: u32,
) -> anyhow::Result<Duration> {
    // This also grows the search's memory, which is no part of preparing a mesh.
    searcher.totals(&[pair])?;
    let mut bests = [Duration::MAX; 2];
    for _ in 0..rounds {
        let fresh = navscope::build(level, settings)?.mesh;
        for best in &mut bests {
            *best = timed(|| searcher.find_on(&fresh, pair))?.time.min(*best);
        }
    }
    Ok(bests[0].saturating_sub(bests[1]))
}
