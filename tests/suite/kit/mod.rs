//! Making small levels, setting them down at many angles, and judging their navmeshes.

mod cases;
mod generated;
pub mod judge;
mod lattice;
pub mod oracle;
mod site;
mod sketch;

use std::path::Path;

pub use cases::Cases;
pub use generated::{generated_site, random_point};
pub use lattice::Lattice;
use navscope::formats::{self, Content, ReadOptions};
use navscope::{BuildSettings, Level};
pub use site::{PLACES, Place, Site};
pub use sketch::Sketch;

/// The default settings, with some changed.
pub fn settings(change: impl FnOnce(&mut BuildSettings)) -> BuildSettings {
    let mut settings = BuildSettings::default();
    change(&mut settings);
    settings
}

pub fn level_of(content: Content) -> Level {
    match content {
        Content::Level(level) => level,
        _ => panic!("not a level"),
    }
}

pub fn open_level(path: impl AsRef<Path>, options: &ReadOptions) -> Level {
    level_of(formats::open(path.as_ref(), options).unwrap().content)
}

/// Every combination of an item of `a` with one of `b`.
pub fn product<A: Copy, B: Copy>(
    a: impl IntoIterator<Item = A>,
    b: impl IntoIterator<Item = B> + Clone,
) -> impl Iterator<Item = (A, B)> {
    a.into_iter().flat_map(move |a| b.clone().into_iter().map(move |b| (a, b)))
}
