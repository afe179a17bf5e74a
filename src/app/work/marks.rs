//! Keeping the pieces' impassable triangles in a scene file.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use navscope::BuildSettings;
use navscope::formats::write_atomically;
use navscope::stitch::Piece;
use toml_edit::{Array, DocumentMut, Item, TableLike, Value};

use super::{Document, Layout, Source, Task, Work};

const NUMBERS_A_LINE: usize = 12;
const BYTE_ORDER_MARK: char = '\u{feff}';

impl Work {
    /// Into the open scene; or into a new one beside the open level, which then is the open file.
    pub fn save_marks(&mut self) {
        let is_behind = |open: &&mut Document| !self.layout.has_marks_of(&open.layout);
        let Some(document) = self.document.as_mut().filter(is_behind) else {
            return;
        };
        let result = match document.source.clone() {
            Source::File(path) if document.is_scene() => {
                update_scene(&path, &self.layout, &mut document.layout)
                    .with_context(|| path.display().to_string())
            }
            Source::File(path) => create_scene(&path, &mut self.layout, self.settings, document)
                .map(|scene| self.recent.add(&scene, document.read)),
            Source::Builtin(_) => Err(anyhow::anyhow!(
                "a built-in level has no file to put a scene beside; open it from meshes/"
            )),
        };
        self.accept(Task::Save, result);
    }
}

fn create_scene(
    level: &Path,
    layout: &mut Layout,
    settings: BuildSettings,
    document: &mut Document,
) -> Result<PathBuf> {
    let stem = level.file_stem().unwrap_or_default().display();
    let mut scene = level.with_extension("toml");
    let mut number = 1;
    while scene.symlink_metadata().is_ok() {
        number += 1;
        scene.set_file_name(format!("{stem}-{number}.toml"));
    }
    let BuildSettings {
        agent,
        cell_size,
        cell_height,
        tile_size,
        min_island_area,
        merge_cells,
        ..
    } = settings;
    let navscope::Agent { radius, height, max_climb, max_slope, .. } = agent;
    let text = format!(
        "version = 1\n\n[agent]\nradius = {radius:?}\nheight = {height:?}\n\
         max_climb = {max_climb:?}\nmax_slope = {max_slope:?}\n\n[build]\n\
         cell_size = {cell_size:?}\ncell_height = {cell_height:?}\ntile_size = {tile_size}\n\
         min_island_area = {min_island_area:?}\nmerge_cells = {merge_cells}\n\n{}",
        layout.piece_tables_in(level.parent())
    );
    write_atomically(&scene, text.as_bytes())?;
    layout.tables = (0..layout.pieces.len()).collect();
    document.source = Source::File(scene.clone());
    (document.settings, document.layout.tables) = (settings, layout.tables.clone());
    (document.layout.pieces, document.layout.models) =
        (layout.pieces.clone(), layout.models.clone());
    Ok(scene)
}

/// `filed` is the layout as the file has it, and is kept so.
fn update_scene(path: &Path, layout: &Layout, filed: &mut Layout) -> Result<()> {
    let mut added = layout.pieces.iter().enumerate().skip(layout.tables.len());
    if let Some((index, _)) = added.find(|(_, piece)| !piece.impassable.is_empty()) {
        bail!(
            "piece {index} has marks but is not in the file; copy the pieces as scene text in the \
             Pieces tool, and paste them there"
        );
    }
    let text = String::from_utf8(fs::read(path)?).ok();
    let text = text.filter(|text| !text.contains('\0'));
    let text = text.context("only a scene in UTF-8 can be changed in place; save it as that")?;
    let bare = text.trim_start_matches(BYTE_ORDER_MARK);
    let changed = "the file's pieces have changed since it was opened; reload it";
    let mut scene: DocumentMut = bare.parse().context(changed)?;
    let mut tables = piece_tables(&mut scene);
    ensure!(tables.len() == filed.pieces.len(), changed);
    let mut saved = filed.pieces.clone();
    for (piece, &index) in layout.pieces.iter().zip(&layout.tables) {
        let (table, old) = (&mut *tables[index], &mut saved[index]);
        let named = table.get("file").and_then(Item::as_str).unwrap_or_default();
        let named = path.with_file_name(named.replace('\\', "/")).canonicalize().ok();
        ensure!(
            named == filed.model(old).and_then(|model| model.file.canonicalize().ok()),
            changed
        );
        if piece.impassable != old.impassable {
            write_marks(table, piece, old);
        }
    }
    let mut new = scene.to_string();
    if bare.contains("\r\n") {
        new = new.replace("\r\n", "\n").replace('\n', "\r\n");
    }
    new.insert_str(0, &text[..text.len() - bare.len()]);
    write_atomically(path, new.as_bytes()).map_err(|error| error.problem)?;
    filed.pieces = saved;
    Ok(())
}

/// Whether they are headed `[[piece]]` or written as a list.
fn piece_tables(scene: &mut DocumentMut) -> Vec<&mut dyn TableLike> {
    match scene.get_mut("piece") {
        Some(Item::ArrayOfTables(tables)) => tables.iter_mut().map(|table| table as _).collect(),
        Some(Item::Value(Value::Array(list))) => {
            list.iter_mut().filter_map(Value::as_inline_table_mut).map(|table| table as _).collect()
        }
        _ => Vec::new(),
    }
}

/// The builder goes with them, since it decides whether they count.
fn write_marks(table: &mut dyn TableLike, piece: &Piece, filed: &mut Piece) {
    if piece.builder != filed.builder {
        set(table, "builder", piece.builder.name().into());
    }
    let mut list = triangle_list(piece);
    if let Some(old) = table.get("impassable").and_then(Item::as_array) {
        keep_comments(old, &mut list);
    }
    set(table, "impassable", list.into());
    (filed.builder, filed.impassable) = (piece.builder, piece.impassable.clone());
}

/// Comments among the old numbers go to the head of the new list.
fn keep_comments(old: &Array, new: &mut Array) {
    let around = old.iter().flat_map(|value| [value.decor().prefix(), value.decor().suffix()]);
    let spaces = around.flatten().chain([old.trailing()]).filter_map(|raw| raw.as_str());
    let comments = spaces.flat_map(str::lines).map(str::trim).filter(|line| !line.is_empty());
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

/// Keeps the comments before the key and after the value.
fn set(table: &mut dyn TableLike, key: &str, mut value: Value) {
    match table.get_mut(key).and_then(Item::as_value_mut) {
        Some(old) => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        None => _ = table.insert(key, Item::Value(value)),
    }
}

/// In lines, if one would be long.
pub fn triangle_list(piece: &Piece) -> Array {
    let mut list: Array = piece.impassable.iter().map(|&triangle| triangle as i64).collect();
    if list.len() > NUMBERS_A_LINE {
        list.iter_mut().step_by(NUMBERS_A_LINE).for_each(|n| n.decor_mut().set_prefix("\n    "));
        list.set_trailing_comma(true);
        list.set_trailing("\n");
    }
    list
}
