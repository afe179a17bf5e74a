//! Splitting OBJ text into statements: comments dropped, continued lines joined.

use std::borrow::Cow;

use crate::formats::text;

/// Each statement that is not blank, with the number of the line that it starts on.
pub(super) fn statements(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let mut lines = text::lines(text)
        .map(|(number, line)| (number, without_comment(line).trim_ascii()))
        .filter(|(_, line)| !line.is_empty())
        .peekable();
    std::iter::from_fn(move || {
        let (number, first) = lines.next()?;
        let mut statement = Cow::Borrowed(first);
        while statement.ends_with('\\') {
            let joined = statement.to_mut();
            joined.pop();
            joined.push(' ');
            // A name may end in a backslash: a Windows folder, or half a Shift JIS character.
            // That must not swallow the vertex or face after it.
            if let Some((_, next)) = lines.next_if(|(_, next)| !is_geometry(next)) {
                joined.push_str(next);
            }
        }
        Some((number, statement))
    })
}

fn is_geometry(line: &str) -> bool {
    matches!(line.split_ascii_whitespace().next(), Some("v" | "V" | "f" | "F" | "fo"))
}

fn without_comment(line: &str) -> &str {
    // Microsoft's C library prints NaN and infinity as `1.#IND`, `1.#QNAN` and `1.#INF`, which
    // must not be cut down to a plausible 1.
    let inside_number =
        |at: usize| line[..at].ends_with("1.") && line[at + 1..].starts_with(char::is_uppercase);
    // 3ds Max numbers its copies as in `Wall#2`.
    let inside_name = |at: usize| {
        matches!(line.split_ascii_whitespace().next(), Some("o" | "O" | "g" | "G"))
            && !line[..at].ends_with([' ', '\t'])
    };
    let comment = line.match_indices('#').find(|&(at, _)| !inside_number(at) && !inside_name(at));
    comment.map_or(line, |(at, _)| &line[..at])
}
