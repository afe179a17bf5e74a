//! Pairs files.

#![no_main]

use navscope::formats;
use navscope_fuzz::{accepted, assert_plain, written};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read = formats::read_pairs(&written("pairs", bytes), usize::MAX);
    let Some((pairs, warning)) = accepted(read) else { return };
    warning.iter().for_each(assert_plain);
    assert!(pairs.iter().all(|pair| pair.from.is_finite() && pair.to.is_finite()));
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    navscope_fuzz::mutate_text(data, size, max_size, seed)
});
