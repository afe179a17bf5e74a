//! The files opened lately, each with the axes and scale that it was read in.

use std::path::{Path, PathBuf};

use navscope::formats::{ReadOptions, UpAxis, is_height_map};
use serde::{Deserialize, Serialize};

const KEPT: usize = 10;

/// Newest first.
#[derive(Default, Serialize, Deserialize)]
pub struct Recent(Vec<Entry>);

#[derive(Serialize, Deserialize)]
struct Entry {
    path: PathBuf,
    z_up: bool,
    scale: f32,
    #[serde(default)]
    flip: bool,
    #[serde(default)]
    pixel_size: Option<f32>,
    #[serde(default)]
    white_height: Option<f32>,
}

impl Recent {
    pub fn add(&mut self, path: &Path, read: ReadOptions) {
        self.0.retain(|entry| entry.path != path);
        // A scene has its own values for its height maps, and opens with them.
        let [pixel_size, white_height] =
            [read.pixel_size, read.white_height].map(|size| size.filter(|_| is_height_map(path)));
        let (z_up, scale, flip) = (read.up == UpAxis::Z, read.scale, read.flip);
        let entry = Entry { path: path.to_owned(), z_up, scale, flip, pixel_size, white_height };
        self.0.insert(0, entry);
        self.0.truncate(KEPT);
    }

    pub fn paths(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.0.iter().map(|entry| entry.path.as_path())
    }

    /// How `path` was last read; the default for a file not in the list.
    pub fn read_options(&self, path: &Path) -> ReadOptions {
        let mut read = ReadOptions::default();
        if let Some(entry) = self.0.iter().find(|entry| entry.path == path) {
            (read.up, read.scale) = (if entry.z_up { UpAxis::Z } else { UpAxis::Y }, entry.scale);
            read.flip = entry.flip;
            (read.pixel_size, read.white_height) = (entry.pixel_size, entry.white_height);
        }
        read
    }
}
