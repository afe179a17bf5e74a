//! What is wrong in a scene file, and where.

use std::ops::Range;

use crate::formats::{FileProblem, decimals, text};

/// The parser speaks of Rust's types, and the writer of a scene does not.
const PLAINER_WORDS: [(&str, &str); 6] = [
    ("unknown field", "unknown key"),
    ("missing field", "missing key"),
    ("expected f64", "expected a number"),
    ("expected a sequence", "expected a list in [brackets]"),
    ("expected a boolean", "expected true or false"),
    ("invalid type: map", "invalid type: table"),
];

/// What is wrong, and at which byte of the text.
pub(super) struct Fault {
    offset: usize,
    pub cause: String,
}

impl Fault {
    pub(super) fn at(span: Range<usize>, cause: impl ToString) -> Self {
        Self { offset: span.start, cause: cause.to_string() }
    }

    pub(super) fn with_line(self, source: &str) -> FileProblem {
        FileProblem::at_line(line_number(source, self.offset), self.cause)
    }

    /// With the text of the line, since the parser's message seldom names the key.
    pub(super) fn of_parser(error: &toml::de::Error, source: &str) -> Self {
        let span = error.span().unwrap_or_default();
        let plainer = |message: String, &(from, to): &(&str, &str)| message.replace(from, to);
        let mut cause = PLAINER_WORDS.iter().fold(error.message().to_owned(), plainer);
        let line = source.lines().nth(line_number(source, span.start) - 1).unwrap_or("").trim();
        if !line.is_empty() {
            cause += &format!(", in {}", text::quoted(line));
        }
        if line.contains('\\') {
            cause += "; write paths with / and not \\";
        } else if line.contains(['“', '”', '‘', '’']) {
            cause += "; use straight quotation marks";
        } else if has_decimal_comma(line) {
            cause += "; write decimals with a point";
        }
        Self::at(span, cause)
    }
}

/// As in `radius = 0,5`. In a list, such a comma splits two numbers.
fn has_decimal_comma(line: &str) -> bool {
    let value = line.split_once('=').and_then(|(_, value)| value.split_whitespace().next());
    value.is_some_and(|value| decimals::with_point(value).is_some())
}

fn line_number(source: &str, offset: usize) -> usize {
    1 + source.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
