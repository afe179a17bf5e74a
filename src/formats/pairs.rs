//! Pairs files: a row `sx sy sz ex ey ez` for each path to find.

use std::path::Path;

use glam::Vec3;

use super::{FileError, FileProblem, text};

const COLUMNS: [&str; 6] = ["sx", "sy", "sz", "ex", "ey", "ez"];
/// These start like a comment, but stand where a number was meant.
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"];

/// The two ends of a path to find.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    /// The start.
    pub from: Vec3,
    /// The goal.
    pub to: Vec3,
}

/// Reads rows of six numbers split by tabs or spaces. Further columns, `#` comments, empty lines
/// and a row of the columns' names are passed over.
pub fn read_pairs(path: &Path) -> Result<Vec<Pair>, FileError> {
    parse(&super::read(path)?).map_err(|problem| problem.in_file(path))
}

fn parse(bytes: &[u8]) -> Result<Vec<Pair>, FileProblem> {
    let text = text::decode(bytes)?;
    let mut pairs = Vec::new();
    for (line, row) in text::lines(&text) {
        pairs.extend(parse_row(row).map_err(|cause| FileProblem::at_line(line, cause))?);
    }
    Ok(pairs)
}

fn parse_row(row: &str) -> Result<Option<Pair>, String> {
    // Spreadsheets put quotes around cells.
    let cells = row.split_ascii_whitespace().map(|cell| cell.trim_matches('"'));
    let cells: Vec<_> = cells
        .filter(|cell| !cell.is_empty())
        .take_while(|cell| !cell.starts_with('#') || SPREADSHEET_ERRORS.contains(cell))
        .take(COLUMNS.len())
        .collect();
    if cells.iter().zip(COLUMNS).all(|(cell, name)| cell.eq_ignore_ascii_case(name)) {
        return Ok(None);
    }
    let numbers = cells.into_iter().map(text::number).collect::<Result<Vec<_>, _>>();
    let cause = match numbers.as_deref() {
        Ok(&[sx, sy, sz, ex, ey, ez]) => {
            return Ok(Some(Pair { from: Vec3::new(sx, sy, sz), to: Vec3::new(ex, ey, ez) }));
        }
        Ok(few) => format!("the row has only {} of its 6 numbers", few.len()),
        Err(cause) => cause.clone(),
    };
    Err(format!("{cause} (a row is `{}`, and a comment starts with `#`)", COLUMNS.join(" ")))
}
