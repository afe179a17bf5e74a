//! RecastDemo's test cases.

#![no_main]

use navscope::formats::TestCases;
use navscope_fuzz::{accepted, assert_plain, written};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = written("tests.txt", bytes);
    let Some(tests) = accepted(TestCases::read(&path)) else { return };
    tests.warnings.iter().for_each(assert_plain);
    assert!(tests.cases.iter().all(|case| case.from.is_finite() && case.to.is_finite()));
    assert!(tests.find_level(&path).is_none_or(|level| level.is_file()));
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    navscope_fuzz::mutate_text(data, size, max_size, seed)
});
