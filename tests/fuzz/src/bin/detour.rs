//! Detour sets.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| navscope_fuzz::open_and_use("set.bin", bytes));
