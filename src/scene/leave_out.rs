//! Checking the names of parts that are to be left out.

use crate::stitch::Piece;

/// An error lists this many names, and counts the rest.
const LISTED_NAMES: usize = 24;

/// A name that no part has. Its text lists those that there are.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("nothing is named `{}`; {}", name.replace(char::is_control, "\u{fffd}"), listed(known))]
#[non_exhaustive]
pub struct UnknownPart {
    /// As it was asked for.
    pub name: String,
    /// Those like it come first.
    pub known: Vec<String>,
}

fn listed(names: &[String]) -> String {
    let first = names.iter().take(LISTED_NAMES).map(|name| format!("`{name}`"));
    let first = Vec::from_iter(first).join(", ");
    match names.len().saturating_sub(LISTED_NAMES) {
        _ if names.is_empty() => "the level has no named objects or groups to leave out".to_owned(),
        0 => format!("the names are {first}"),
        more => format!("the names are {first} and {more} more, which `navscope info` lists"),
    }
}

/// Checks that one of the pieces has a part of that name, as a name in [`Piece::leave_out`] should.
pub fn check_part(pieces: &[Piece], name: &str) -> Result<(), UnknownPart> {
    if pieces.iter().any(|piece| piece.has_part(name)) {
        return Ok(());
    }
    let mut seen = rustc_hash::FxHashSet::default();
    let all = pieces.iter().flat_map(|piece| piece.level.parts()).map(|part| &part.name);
    let mut known: Vec<_> = all.filter(|&name| seen.insert(name)).cloned().collect();
    let wanted = name.to_lowercase();
    known.sort_by_cached_key(|known| {
        let known = known.to_lowercase();
        (known != wanted, !known.contains(&wanted) && !wanted.contains(&known))
    });
    Err(UnknownPart { name: name.to_owned(), known })
}
