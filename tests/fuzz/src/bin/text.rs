//! The text decoder, seen through the OBJ reader: a text must read the same in each encoding.

#![no_main]

use navscope::Level;
use navscope::formats::{self, Content, ReadOptions};

fn outcome(bytes: &[u8]) -> String {
    let contents = |level: &Level| format!("{:?}", (level.vertices(), level.parts()));
    match formats::open_bytes("level.obj".as_ref(), bytes, &ReadOptions::default()) {
        Ok(opened) => match &opened.content {
            Content::Level(level) => format!("{} {:?}", contents(level), opened.warnings),
            other => panic!("an OBJ opened as {other:?}"),
        },
        Err(error) => error.to_string(),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    navscope_fuzz::assert_plain(&outcome(bytes));
    // After a mark in UTF-16, a zero would make the mark of UTF-32.
    let text = format!("\u{feff}{}", String::from_utf8_lossy(bytes).trim_start_matches('\0'));
    let encodings: [Vec<u8>; 4] = [
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ];
    let expected = outcome(text.as_bytes());
    encodings.iter().for_each(|encoded| assert_eq!(outcome(encoded), expected));
});
