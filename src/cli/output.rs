//! Answers go to standard output, for people or as JSON. All else goes to standard error.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::path::Path;

use anyhow::Context;
use serde::Serialize;

use super::BadUsage;

#[derive(Clone, Copy)]
pub struct Output {
    pub json: bool,
}

impl Output {
    /// Prints one answer, in whichever of its two forms was asked for.
    pub fn print(self, answer: &(impl Serialize + Display)) -> anyhow::Result<()> {
        let text = if self.json {
            defused(&serde_json::to_string(answer)?, |c| format!("\\u{:04x}", u32::from(c)))
        } else {
            plain(answer)
        };
        writeln!(io::stdout(), "{}", text.trim_end()).context("cannot print the answer")
    }
}

/// Replaces what would drive a terminal or turn its text round, as a name from a file could.
fn defused(text: &str, replacement: impl Fn(char) -> String) -> String {
    let is_obeyed = |c: char| {
        c.is_control() && c != '\n'
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if is_obeyed(character) { safe += &replacement(character) } else { safe.push(character) }
    }
    safe
}

fn plain(message: impl Display) -> String {
    defused(&message.to_string(), |_| char::REPLACEMENT_CHARACTER.into())
}

/// Refuses to write `out` over a file that was read.
pub fn check_spares(out: &Path, input: &Path) -> Result<(), BadUsage> {
    if navscope::formats::would_replace(out, input) {
        let problem = "the output would replace the input; give it another name";
        return Err(BadUsage(format!("{}: {problem}", out.display())));
    }
    Ok(())
}

pub fn warn(message: impl Display) {
    tell("warning", message);
}

pub fn tell(kind: &str, message: impl Display) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{kind}: {}", plain(message));
}

/// One line of an answer for people.
pub fn row(formatter: &mut fmt::Formatter<'_>, label: &str, value: impl Display) -> fmt::Result {
    writeln!(formatter, "{label:<19} {value}")
}

/// A point to the millimetre, as `--from` and `--to` take it.
pub fn point_text([x, y, z]: [f32; 3]) -> String {
    format!("{x:.3},{y:.3},{z:.3}")
}
