//! Signs that the first six columns of a file with no header are not the pair.
//!
//! Scripts rely on further columns and `#` lines being ignored, so these can only be warnings.

use rustc_hash::FxHashSet;

use super::cells::{Separator, count_numbers};
use super::header::{IN_ORDER, NAMES, columns};
use crate::Warning;
use crate::formats::text;

/// `rows` are the cells of the pairs, which start on `first_line`.
pub(super) fn about<'a>(
    text: &str,
    separator: Separator,
    first_line: usize,
    rows: impl Iterator<Item = Vec<&'a str>>,
) -> Option<Warning> {
    let mut rows = rows.map(without_empty).peekable();
    let width = rows.peek()?.len();
    let comments = text::lines(text).take(first_line - 1);
    let named = comments.filter_map(|(line, row)| Some((line, named_in(row, separator, width)?)));
    let (line, sign) = match named.last() {
        Some((_, IN_ORDER)) => return None,
        Some((line, _)) => (line, "this looks like a header, but `#` makes it a comment"),
        None if are_numbered(rows) => (first_line, "the first column looks like an id"),
        None => return None,
    };
    let message = format!(
        "line {line}: {sign}, and the first six columns are read as `{}`; to choose, name the \
         columns in a header that does not start with `#`",
        NAMES.join(" ")
    );
    Some(Warning::new(message, None))
}

fn without_empty(mut cells: Vec<&str>) -> Vec<&str> {
    cells.retain(|cell| !cell.is_empty());
    cells
}

/// Where a comment would put the pair, were it the header of rows of `width` cells.
fn named_in(row: &str, separator: Separator, width: usize) -> Option<[usize; 6]> {
    let after_mark = row.trim_start_matches([' ', '\t', '"']).strip_prefix('#')?;
    // A spreadsheet heads its rows' numbers with a cell that holds only `#`.
    let has_own_cell = after_mark.trim_start_matches('"').starts_with('\t');
    let with_mark = without_empty(separator.split(row));
    if has_own_cell && with_mark.len() == width {
        return columns(&with_mark);
    }
    let names = without_empty(separator.split(after_mark));
    columns(&names).filter(|&found| found == IN_ORDER || names.len() == width)
}

/// Whether each row has a whole number of its own, and six numbers after it.
fn are_numbered<'a>(mut rows: impl Iterator<Item = Vec<&'a str>>) -> bool {
    let mut ids = FxHashSet::default();
    rows.all(|cells| {
        count_numbers(cells.iter().copied().take(7)) == 7
            && cells[0].parse::<u64>().is_ok_and(|id| ids.insert(id))
    })
}
