//! Telling which entry of a list became which, when entries have no names.

use std::ops::Range;

/// For each entry of `new`, the index of the entry of `old` that it is or was made from. The order
/// is kept. `likeness` counts what two entries that are not the same have in common.
pub fn align<A, B>(
    old: &[A],
    new: &[B],
    is_same: impl Fn(&A, &B) -> bool,
    likeness: impl Fn(&A, &B) -> usize,
) -> Vec<Option<usize>> {
    let mut found = vec![None; new.len()];
    let pair_up = |found: &mut [Option<usize>], mut olds: Range<usize>, news: Range<usize>| {
        let is_one_for_one = olds.len() == news.len();
        for index in news {
            let scores = olds.clone().rev().map(|at| (likeness(&old[at], &new[index]), at));
            found[index] = if is_one_for_one {
                Some(olds.start)
            } else {
                scores.max_by_key(|score| score.0).filter(|best| best.0 > 0).map(|best| best.1)
            };
            olds.start = found[index].map_or(olds.start, |at| at + 1);
        }
    };
    let (mut next_old, mut next_new) = (0, 0);
    for (index, entry) in new.iter().enumerate() {
        if let Some(at) = (next_old..old.len()).find(|&at| is_same(&old[at], entry)) {
            pair_up(&mut found, next_old..at, next_new..index);
            found[index] = Some(at);
            (next_old, next_new) = (at + 1, index + 1);
        }
    }
    pair_up(&mut found, next_old..old.len(), next_new..new.len());
    found
}
