//! Pairs files: a row `sx sy sz ex ey ez` for each path to find, typed or from a spreadsheet.

mod cells;
mod doubt;
mod header;

use std::cell::LazyCell;
use std::path::Path;

use glam::Vec3;
use rustc_hash::FxHashSet;

use super::{FileError, FileProblem, decimals, text};
use crate::Warning;
use cells::{Separator, count_numbers, without_comment};

const ROW: &str = "a row is `sx sy sz ex ey ez`, and a comment starts with `#`";

/// The two ends of a path to find.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    /// The start.
    pub from: Vec3,
    /// The goal.
    pub to: Vec3,
}

/// Reads rows of six numbers split by spaces, tabs, commas or semicolons. A header may name the
/// columns, in any order. Further columns, titles, `#` comments and empty lines are passed over.
/// There is a warning if the file has no header, and its first six columns may not be the pair.
/// It stops after `count` pairs, so that a file with far too many is soon told.
pub fn read_pairs(path: &Path, count: usize) -> Result<(Vec<Pair>, Option<Warning>), FileError> {
    parse(&super::read(path)?, count).map_err(|problem| problem.in_file(path))
}

/// The number of the line that has the last of the first `count` pairs, if there are so many.
fn last_line(text: &str, separator: Separator, count: usize) -> Option<usize> {
    if count >= text.len() {
        return None;
    }
    let is_pair = |&(_, row): &(usize, &str)| {
        let cells = separator.split(without_comment(row));
        cells.iter().any(|cell| !cell.is_empty()) && !is_heading(without_comment(row), &cells)
    };
    let mut lines = std::iter::once(0).chain(text::lines(text).filter(is_pair).map(|row| row.0));
    lines.nth(count)
}

fn parse(bytes: &[u8], count: usize) -> Result<(Vec<Pair>, Option<Warning>), FileProblem> {
    let text = text::decode(bytes)?;
    let separator = Separator::of(&text);
    let line_count = last_line(&text, separator, count).unwrap_or(usize::MAX);
    let rows = || {
        let rows =
            text::lines(&text).take(line_count).map(|(line, row)| (line, without_comment(row)));
        rows.map(|(line, row)| (line, row, separator.split(row)))
            .filter(|(.., cells)| cells.iter().any(|cell| !cell.is_empty()))
    };
    let Some((first_line, _, first)) = rows().find(|(_, row, cells)| !is_heading(row, cells))
    else {
        // Words with no header among them are some other kind of file.
        return match rows().next() {
            Some((line, ..)) if rows().all(|(.., cells)| header::columns(&cells).is_none()) => {
                Err(FileProblem::at_line(line, format!("the file has no row of numbers ({ROW})")))
            }
            _ => Ok((Vec::new(), None)),
        };
    };
    let header = header::above(&text, separator, first_line, &first)?;
    let body = || rows().skip_while(|row| row.0 < first_line);
    let numbers = || body().flat_map(|row| row.2).filter(|cell| !cell.is_empty());
    let table = Table {
        separator,
        decimal_commas: text.contains(',')
            && decimals::are_commas(numbers(), separator == Separator::Semicolon),
        has_points: LazyCell::new(|| numbers().any(|cell| cell.contains('.'))),
        filled: LazyCell::new(|| {
            filled_cells(header.iter().cloned().chain(body().map(|row| row.2)), separator)
        }),
    };
    let mut layout = table.layout(header.as_deref());
    let mut pairs = Vec::new();
    for (line, row, cells) in body() {
        // Files that were joined have a header each.
        if is_heading(row, &cells) && header::columns(&cells).is_some() {
            layout = table.layout(Some(&cells));
            continue;
        }
        let pair = table.pair(&cells, layout);
        pairs.push(pair.map_err(|cause| FileProblem::at_line(line, cause))?);
    }
    let doubt = || doubt::about(&text, separator, first_line, body().map(|row| row.2));
    Ok((pairs, header.is_none().then(doubt).flatten()))
}

fn starts_with_number(cells: &[&str]) -> bool {
    cells.iter().find(|cell| !cell.is_empty()).is_some_and(|first| {
        first.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
    })
}

/// Whether a row may be a title, a header or a row of units. A damaged pair must not pass for one.
fn is_heading(row: &str, cells: &[&str]) -> bool {
    // The only `#` that is left at a cell's start is a spreadsheet's error.
    let has_error = cells.iter().any(|cell| cell.starts_with('#'));
    !starts_with_number(cells) && !has_error && count_numbers(row.split([' ', '\t', ',', ';'])) < 3
}

/// The row that a spreadsheet adds under a table. Beside a column of names it has six good numbers.
fn is_total(cells: &[&str]) -> bool {
    let label = cells.first().map_or("", |cell| cell.trim_end_matches(':'));
    ["total", "totals", "grand total", "sum"].iter().any(|word| label.eq_ignore_ascii_case(word))
}

/// The width of a row, where that matters, and the index of a cell in it.
type Place = (Option<usize>, usize);

/// Tabs that line up typed rows differ in number, and a spreadsheet's do not.
fn place(cells: &[&str], index: usize, separator: Separator) -> Place {
    ((separator == Separator::Blanks).then_some(cells.len()), index)
}

fn filled_cells<'a>(
    rows: impl Iterator<Item = Vec<&'a str>>,
    separator: Separator,
) -> FxHashSet<Place> {
    let mut filled = FxHashSet::default();
    for cells in rows {
        let indices = (0..cells.len()).filter(|&index| !cells[index].is_empty());
        filled.extend(indices.map(|index| place(&cells, index, separator)));
    }
    filled
}

#[derive(Clone, Copy)]
struct Layout {
    /// Where the six numbers are.
    columns: [usize; 6],
    /// How many columns have names.
    width: usize,
}

/// What the whole file tells about each row. The lazy parts take a pass that few files need.
struct Table<Points, Filled> {
    separator: Separator,
    decimal_commas: bool,
    has_points: LazyCell<bool, Points>,
    filled: LazyCell<FxHashSet<Place>, Filled>,
}

impl<Points: FnOnce() -> bool, Filled: FnOnce() -> FxHashSet<Place>> Table<Points, Filled> {
    fn layout(&self, header: Option<&[&str]>) -> Layout {
        let names = self.without_padding(header.unwrap_or(&header::NAMES));
        let columns = header::columns(&names).unwrap_or(header::IN_ORDER);
        Layout { columns, width: names.len() }
    }

    fn pair(&self, cells: &[&str], Layout { columns, width }: Layout) -> Result<Pair, String> {
        let cells = self.without_padding(cells);
        if is_total(&cells) {
            return Err("the row is a total and no pair; delete it, or start it with `#`".into());
        }
        if self.separator == Separator::Comma
            && count_numbers(cells.iter().copied().skip(width)) > 0
            && !*self.has_points
        {
            return Err(format!(
                "the row has over {width} whole numbers, so some of its commas may be decimal; \
                 split the cells by semicolons or tabs, or name every column in a header"
            ));
        }
        let mut numbers = [0.0; 6];
        for (found, (number, column)) in numbers.iter_mut().zip(columns).enumerate() {
            *number = match cells.get(column).copied() {
                None => Err(format!("the row has only {found} of its 6 numbers")),
                Some("") => Err(format!("the cell for {} is empty", header::NAMES[found])),
                Some(cell) => decimals::number(cell, self.decimal_commas),
            }
            .map_err(|cause| format!("{cause} ({ROW})"))?;
        }
        Ok(Pair { from: Vec3::from_slice(&numbers), to: Vec3::from_slice(&numbers[3..]) })
    }

    /// An empty cell is a missing value if another row has something there.
    fn without_padding<'a>(&self, cells: &[&'a str]) -> Vec<&'a str> {
        let counts = |&index: &usize| {
            !cells[index].is_empty() || self.filled.contains(&place(cells, index, self.separator))
        };
        (0..cells.len()).filter(counts).map(|index| cells[index]).collect()
    }
}
