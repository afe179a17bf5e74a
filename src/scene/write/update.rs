//! Changing the text of a scene file as little as will make it say what is wanted.

use std::path::Path;

use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, TableLike, Value};

use super::row::{Row, Wanted};
use super::{align, comments};

/// A part of the file.
pub enum Section {
    /// The keys above every table.
    Top(Row),
    One(&'static str, Row),
    Many(&'static str, Vec<Row>),
    /// `[[outer.inner]]`.
    Within(&'static str, &'static str, Vec<Row>),
}

/// `folder` is where the file is to be.
pub fn document(document: &mut DocumentMut, sections: &[Section], folder: Option<&Path>) {
    let root = document.as_table_mut();
    let mut homeless = String::new();
    for section in sections {
        match section {
            Section::Top(row) => keys(root, row, folder),
            Section::One(name, row) => keys(table(root, name), row, folder),
            Section::Many(name, rows) => homeless += &list(root, name, rows, folder),
            Section::Within(outer, name, rows) => {
                homeless += &list(table(root, outer), name, rows, folder)
            }
        }
    }
    homeless += document.trailing().as_str().unwrap_or_default();
    document.set_trailing(homeless);
}

/// One that is made here is written only if it gains a key.
fn table<'a>(root: &'a mut Table, name: &str) -> &'a mut dyn TableLike {
    let mut unseen = Table::new();
    unseen.set_implicit(true);
    let item = root.entry(name).or_insert(Item::Table(unseen));
    item.as_table_like_mut().expect("the reader has taken it as a table")
}

fn keys(table: &mut dyn TableLike, Row(entries): &Row, folder: Option<&Path>) {
    for (key, wanted) in entries {
        if wanted.is_said_by(table.get(key), folder) {
            continue;
        }
        match (wanted.value(folder), table.get_mut(key).and_then(Item::as_value_mut)) {
            (None, _) => _ = table.remove(key),
            (Some(mut new), Some(old)) => {
                if let (Value::Array(old), Value::Array(new)) = (&*old, &mut new) {
                    comments::carry_over(old, new);
                }
                *new.decor_mut() = old.decor().clone();
                *old = new;
            }
            (Some(new), None) => {
                table.remove(key);
                if !matches!(wanted, Wanted::Default(_)) {
                    table.insert(key, Item::Value(new));
                }
            }
        }
    }
}

/// Returns the comments that are left with no table under them.
pub fn list(parent: &mut dyn TableLike, name: &str, rows: &[Row], folder: Option<&Path>) -> String {
    let old = parent.get(name).and_then(|item| item.clone().into_array_of_tables().ok());
    let old = Vec::from_iter(old.into_iter().flatten());
    let is_same = |table: &Table, row: &Row| row.is_said_by(table, folder);
    if old.len() == rows.len() && old.iter().zip(rows).all(|(table, row)| is_same(table, row)) {
        return String::new();
    }
    let sources = align(&old, rows, is_same, |table, row| row.likeness(table, folder));
    let starts_the_file = |table: &Table| {
        let above = table.decor().prefix().and_then(|raw| raw.as_str());
        table.position() == Some(1) && above.is_some_and(|above| above.starts_with('#'))
    };
    let left_by = |gone: &[Table]| -> String {
        gone.iter().map(|it| comments::standing_apart(it.decor(), starts_the_file(it))).collect()
    };
    let mut new = ArrayOfTables::new();
    let (mut next, mut position) = (0, old.first().and_then(Table::position));
    for (row, source) in rows.iter().zip(sources) {
        let mut table = Table::new();
        if let Some(index) = source {
            table = old[index].clone();
            comments::put_above(&mut table, &left_by(&old[next..index]));
            (next, position) = (index + 1, table.position());
        }
        // Tables are written in the order of these, so a new one stays beside its like.
        table.set_position(position);
        keys(&mut table, row, folder);
        new.push(table);
    }
    match parent.get_mut(name) {
        Some(Item::Value(inline)) => {
            let mut list = new.into_array();
            inline.as_array().into_iter().for_each(|old| comments::carry_over(old, &mut list));
            *list.decor_mut() = inline.decor().clone();
            *inline = list.into();
        }
        Some(item) => *item = Item::ArrayOfTables(new),
        None => _ = parent.insert(name, Item::ArrayOfTables(new)),
    }
    left_by(&old[next..])
}
