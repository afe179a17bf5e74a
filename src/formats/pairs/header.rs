//! Telling from a header which columns of a pairs file hold the start and the goal.

use super::cells::{Separator, count_numbers, without_comment};
use crate::formats::{FileProblem, text};

pub(super) const NAMES: [&str; 6] = ["sx", "sy", "sz", "ex", "ey", "ez"];
pub(super) const IN_ORDER: [usize; 6] = [0, 1, 2, 3, 4, 5];
const STARTS: &[&str] = &["s", "start", "from", "source", "src", "origin", "begin"];
const GOALS: &[&str] = &["e", "end", "to", "goal", "g", "target", "dest", "destination", "dst"];

/// The header over the first row of numbers, if it has one that says where the pairs are.
pub(super) fn above<'a>(
    text: &'a str,
    separator: Separator,
    first_line: usize,
    first_row: &[&str],
) -> Result<Option<Vec<&'a str>>, FileProblem> {
    let (mut named, mut unknown) = (None, None);
    for (line, row) in text::lines(text).take(first_line - 1) {
        let mut cells = separator.split(row);
        // Between commas or semicolons `#` may head the rows' numbers. Among blanks it is a comment.
        let is_numbered = cells.first() == Some(&"#") && cells.len() == first_row.len();
        if !is_numbered || separator == Separator::Blanks {
            cells = separator.split(without_comment(row));
        }
        if columns(&cells).is_some() {
            named = Some(cells);
        } else if Separator::ALL.iter().any(|other| is_reordered(other.split(without_comment(row))))
        {
            let cause = "the header is not split as the rows are; use one separator for both";
            return Err(FileProblem::at_line(line, cause));
        } else if cells.len() == first_row.len()
            && cells.iter().filter(|c| !c.is_empty()).count() > 5
        {
            // With axes in its names, it has lost or misspelt one of the six.
            let axes = cells.iter().filter(|name| name.ends_with(['x', 'y', 'z', 'X', 'Y', 'Z']));
            let is_plain = axes.count() < 3 && count_numbers(first_row.iter().copied()) <= 6;
            unknown = unknown.or((!is_plain).then_some(line));
        }
    }
    match unknown {
        Some(line) if named.is_none() => {
            let cause = "the header does not tell which six columns are the start and the goal";
            Err(FileProblem::at_line(line, format!("{cause}; name them {}", NAMES.join(", "))))
        }
        _ => Ok(named),
    }
}

fn is_reordered(names: Vec<&str>) -> bool {
    columns(&names).is_some_and(|columns| columns != IN_ORDER)
}

/// Where the start's x, y and z are and then the goal's, by names such as `sx`, `Start X (m)`,
/// `x1` or plain `x`.
pub(super) fn columns(names: &[&str]) -> Option<[usize; 6]> {
    let plain = |name: &&str| {
        let before_unit = name.split(['(', '[']).next().unwrap_or_default();
        before_unit.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
    };
    let names = Vec::from_iter(names.iter().map(plain));
    let mut points = points(&names, |name, axis| name.strip_suffix(axis));
    if points.len() < 2 {
        points = self::points(&names, |name, axis| name.strip_prefix(axis));
    }
    let known = |stems: &[&str]| points.iter().position(|(stem, _)| stems.contains(stem));
    let (start, goal) = match (known(STARTS), known(GOALS), points.len()) {
        (Some(start), Some(goal), _) => (start, goal),
        (Some(start), None, 2) => (start, 1 - start),
        (None, Some(goal), 2) => (1 - goal, goal),
        // Such as x1 and x2. Equal names keep their order.
        (None, None, 2) if points[0].0.len() == 1 && points[0].0 > points[1].0 => (1, 0),
        (None, None, 2) => (0, 1),
        _ => return None,
    };
    [points[start].1, points[goal].1].as_flattened().try_into().ok()
}

/// Each three columns whose names differ only in the axis, with the rest of their name.
fn points(names: &[String], stem_of: fn(&str, char) -> Option<&str>) -> Vec<(&str, [usize; 3])> {
    let mut axes = rustc_hash::FxHashMap::<_, [Vec<usize>; 3]>::default();
    for (column, name) in names.iter().enumerate() {
        for (axis, letter) in ['x', 'y', 'z'].into_iter().enumerate() {
            if let Some(stem) = stem_of(name, letter) {
                axes.entry(stem).or_default()[axis].push(column);
            }
        }
    }
    let mut points = Vec::new();
    for (stem, [x, y, z]) in axes {
        points.extend(x.into_iter().zip(y).zip(z).map(|((x, y), z)| (stem, [x, y, z])));
    }
    points.sort_by_key(|point| point.1);
    points
}
