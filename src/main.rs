//! The navscope window and command line.

fn main() {}
