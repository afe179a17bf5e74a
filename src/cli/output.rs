//! Answers go to standard output, for people or as JSON. All else goes to standard error.

use std::fmt::{self, Display};
use std::fs;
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
        let text = if self.json { serde_json::to_string(answer)? } else { answer.to_string() };
        writeln!(io::stdout(), "{}", text.trim_end()).context("cannot print the answer")
    }
}

/// Refuses to write `out` over a file that was read.
pub fn check_spares(out: &Path, input: &Path) -> Result<(), BadUsage> {
    if fs::canonicalize(out).is_ok_and(|out| fs::canonicalize(input).is_ok_and(|same| same == out))
    {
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
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// One line of an answer for people.
pub fn row(formatter: &mut fmt::Formatter<'_>, label: &str, value: impl Display) -> fmt::Result {
    writeln!(formatter, "{label:<19} {value}")
}

/// A point to the millimetre, as `--from` and `--to` take it.
pub fn point_text([x, y, z]: [f32; 3]) -> String {
    format!("{x:.3},{y:.3},{z:.3}")
}
