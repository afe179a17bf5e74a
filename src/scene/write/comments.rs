//! Saving the comments of what is replaced or removed.

use toml_edit::{Array, Decor, RawString, Table};

fn text(raw: Option<&RawString>) -> &str {
    raw.and_then(RawString::as_str).unwrap_or_default()
}

/// Comments among the old entries go to the head of the new list.
pub fn carry_over(old: &Array, new: &mut Array) {
    let around = old.iter().flat_map(|value| [value.decor().prefix(), value.decor().suffix()]);
    let lines = around.chain([Some(old.trailing())]).map(text).flat_map(str::lines).map(str::trim);
    let comments = lines.filter(|line| !line.is_empty());
    let comments: String = comments.map(|comment| format!("\n    {comment}")).collect();
    if comments.is_empty() {
        return;
    }
    match new.get_mut(0) {
        Some(first) => {
            first.decor_mut().set_prefix(comments + "\n    ");
            new.set_trailing("\n");
        }
        None => new.set_trailing(comments + "\n"),
    }
}

/// The comments above a table that are not about it alone: those that a blank line parts from it,
/// or all of them at the head of the file.
pub fn standing_apart(decor: &Decor, is_first: bool) -> &str {
    let above = text(decor.prefix());
    let apart = if is_first { above } else { above.rfind("\n\n").map_or("", |at| &above[..=at]) };
    if apart.contains('#') { apart } else { "" }
}

pub fn put_above(table: &mut Table, comments: &str) {
    if !comments.is_empty() {
        let own = table.decor().prefix().and_then(RawString::as_str).unwrap_or("\n");
        let above = format!("{comments}{own}");
        table.decor_mut().set_prefix(above);
    }
}
