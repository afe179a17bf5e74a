//! OBJ levels.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| navscope_fuzz::open_and_use("level.obj", bytes));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    navscope_fuzz::mutate_text(data, size, max_size, seed)
});
