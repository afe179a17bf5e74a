//! Cutting the rows of a pairs file into cells.

use crate::formats::text;

/// These start like a comment, but stand where a number was meant.
const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];
/// How many rows are looked at to tell the separator.
const SAMPLE_ROWS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    /// Tabs or spaces.
    Blanks,
    Semicolon,
    Comma,
}

impl Separator {
    /// A comma comes last, since it may be decimal.
    pub const ALL: [Self; 3] = [Self::Blanks, Self::Semicolon, Self::Comma];

    /// The first that cuts a row into six numbers, or else the one that finds most.
    pub fn of(text: &str) -> Self {
        let rows = text::lines(text).map(|(_, row)| without_comment(row));
        let mut best = (0, 0, Self::Blanks);
        for row in rows.filter(|row| !row.trim().is_empty()).take(SAMPLE_ROWS) {
            for separator in Self::ALL {
                let cells = separator.split(row);
                let numbers = count_numbers(cells.iter().copied());
                if numbers >= 6 {
                    return separator;
                }
                let is_halved = separator == Self::Comma && row.contains([';', '\t']);
                if (numbers, cells.len()) > (best.0, best.1) && !is_halved {
                    best = (numbers, cells.len(), separator);
                }
            }
            if best.0 >= 3 {
                break;
            }
        }
        best.2
    }

    /// Without their quotes. Empty cells are kept, unless the row was typed with spaces.
    pub fn split(self, row: &str) -> Vec<&str> {
        let at = |separator: char| {
            let mut is_quoted = false;
            let ends_cell = move |character: char| {
                is_quoted ^= character == '"';
                character == separator && !is_quoted
            };
            Vec::from_iter(row.split(ends_cell).map(unquoted))
        };
        match self {
            Self::Semicolon => at(';'),
            Self::Comma => at(','),
            Self::Blanks => {
                let cells = if row.contains('\t') { at('\t') } else { Vec::new() };
                let holds_point =
                    |cell: &&str| cell.contains(' ') && count_numbers(cell.split(' ')) >= 3;
                if cells.len() >= 6 && !cells.iter().any(holds_point) {
                    return cells;
                }
                row.split_ascii_whitespace().map(unquoted).filter(|cell| !cell.is_empty()).collect()
            }
        }
    }
}

fn unquoted(cell: &str) -> &str {
    cell.trim_matches([' ', '\t', '"'])
}

/// With a decimal point or a decimal comma, finite or not.
pub(super) fn count_numbers<'a>(cells: impl Iterator<Item = &'a str>) -> usize {
    let is_number = |cell: &&str| {
        cell.parse::<f32>().is_ok() || crate::formats::decimals::with_point(cell).is_some()
    };
    cells.map(unquoted).filter(is_number).count()
}

pub(super) fn without_comment(row: &str) -> &str {
    let starts_comment = |&at: &usize| {
        let before = row[..at].trim_end_matches('"');
        (before.is_empty() || before.ends_with([' ', '\t', ',', ';']))
            && !SPREADSHEET_ERRORS.iter().any(|error| row[at..].starts_with(error))
    };
    row.match_indices('#').map(|(at, _)| at).find(starts_comment).map_or(row, |at| &row[..at])
}
