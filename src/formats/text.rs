//! Turning the bytes of a text file into lines and numbers, for every reader of text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{FileProblem, decimals};

/// How many bytes are looked at to tell UTF-16 that has no byte-order mark.
const SAMPLE_BYTES: usize = 4096;
/// How many characters of a faulty word an error repeats.
const QUOTED_CHARACTERS: usize = 32;
const ZERO_BYTE: &str =
    "a zero byte, so the file is damaged or is not text; if it is packed, unpack it";

/// Decodes UTF-8, UTF-16, UTF-32 or a legacy code page.
///
/// All that our formats mean is ASCII, on which the code pages agree, so any of them is read as
/// Windows-1252: only names and comments can come out wrong.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, FileProblem> {
    let mut text = match bytes {
        // A copy that failed may be nothing but zeros, which would pass for padding.
        [0, 0, 0, 0, ..] => return Err(FileProblem::at_line(1, ZERO_BYTE)),
        [0xff, 0xfe, 0, 0, rest @ ..] => decode_utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => decode_utf32(rest, u32::from_be_bytes),
        _ => guess_encoding(bytes).decode(bytes).0,
    };
    if !text.is_ascii() || text.ends_with(['\0', '\x1a']) {
        // Old tools pad a file's end with NUL or Ctrl-Z.
        text = text.trim_end_matches(['\0', '\x1a']).chars().filter_map(plain).collect();
    }
    if let Some(at) = text.find('\0') {
        return Err(FileProblem::at_line(lines(&text[..=at]).count(), ZERO_BYTE));
    }
    Ok(text)
}

fn decode_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    let character = |&bytes| char::from_u32(unit(bytes)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}

/// The encoding to use unless there is a byte-order mark.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let units = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>().0;
    // In UTF-16, one byte of each ASCII character is zero.
    let often_zero = |high: usize| {
        4 * units.iter().filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count() > units.len()
    };
    if often_zero(1) {
        UTF_16LE
    } else if often_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        encoding_rs::UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Undoes what word processors, web pages and joining files do to plain text.
pub(crate) fn plain(character: char) -> Option<char> {
    match character {
        '\u{feff}' | '\u{200b}' => None,
        '\u{2212}' => Some('-'),
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        _ if !character.is_ascii() && character.is_whitespace() => Some(' '),
        _ => Some(character),
    }
}

/// Each line with its number, counted from 1. A line ends in LF, CR, CR LF or CR CR LF.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let cut_at_returns = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(cut_at_returns)
}

/// Reads a finite number, or says in words why `word` is none.
pub(crate) fn number(word: &str) -> Result<f32, String> {
    let cause = match word.parse::<f32>() {
        Ok(number) if number.is_finite() => return Ok(number),
        Ok(_) => "is not a finite number",
        Err(_) if decimals::is_ambiguous(word) => {
            "may have a decimal comma or mark thousands; write decimals with a point, and no commas"
        }
        Err(_) if decimals::with_point(word).is_some() => {
            "has a decimal comma, unlike other numbers in the file; write them all with a point"
        }
        Err(_) if word.contains([',', ';']) => {
            "is not a number; write decimals with a point, and put spaces or tabs between numbers"
        }
        Err(_) => "is not a number",
    };
    Err(format!("{} {cause}", quoted(word)))
}

/// The name of an object as it can be shown, typed, and read back from a scene file.
pub(super) fn name(written: &str) -> String {
    let plain: String = written.chars().filter_map(plain).collect();
    plain.replace(char::is_control, " ").trim().to_owned()
}

/// A word from a file, made fit for a message: short, and with no control characters.
pub(crate) fn quoted(word: &str) -> String {
    let start: String = word.chars().take(QUOTED_CHARACTERS).collect();
    let more = if start.len() < word.len() { "…" } else { "" };
    format!("`{}{more}`", printable(&start))
}

/// Text from a file, with nothing in it that a terminal would obey.
pub(crate) fn printable(text: &str) -> String {
    text.replace('\t', " ").replace(char::is_control, "\u{fffd}")
}
