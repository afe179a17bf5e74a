//! Height maps. The decoder skips its checksums when it is built for fuzzing.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| navscope_fuzz::open_and_use("level.png", bytes));
