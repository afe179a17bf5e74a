//! The names that `--leave-out` takes, as `info` lists them.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use navscope::stitch::Piece;
use serde::Serialize;

use super::output::row;

/// Deeper parts are set in no further.
const DEEPEST_INDENT: usize = 8;

#[derive(Serialize)]
pub struct Name {
    name: String,
    kind: &'static str,
    /// In its file.
    triangles: usize,
    /// Whether every piece that has it leaves it out.
    left_out: bool,
    #[serde(skip)]
    depth: usize,
}

/// Those of a file that several pieces have are listed once.
pub fn names(pieces: &[Piece]) -> Vec<Name> {
    let (mut names, mut starts) = (Vec::<Name>::new(), HashMap::new());
    for piece in pieces {
        let parts = piece.level.parts();
        let start = *starts.entry(Arc::as_ptr(&piece.level)).or_insert_with(|| {
            names.extend(parts.iter().map(|part| Name {
                name: part.name.clone(),
                kind: part.kind.name(),
                triangles: part.triangle_count(),
                left_out: true,
                depth: part.depth,
            }));
            names.len() - parts.len()
        });
        for name in &mut names[start..][..parts.len()] {
            name.left_out &= piece.leave_out.contains(&name.name);
        }
    }
    names
}

pub fn rows(formatter: &mut fmt::Formatter<'_>, names: &[Name]) -> fmt::Result {
    for (index, Name { name, kind, triangles, left_out, depth }) in names.iter().enumerate() {
        let indent = "  ".repeat(DEEPEST_INDENT.min(*depth));
        let plural = if *triangles == 1 { "" } else { "s" };
        let state = if *left_out { ", left out" } else { "" };
        let text = format_args!("{indent}{name} ({kind}, {triangles} triangle{plural}{state})");
        row(formatter, if index == 0 { "names" } else { "" }, text)?;
    }
    Ok(())
}
