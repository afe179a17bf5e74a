//! From a [`Scene`] to its file. Only what has changed is written anew, so comments and layout stay.

mod align;
mod comments;
mod describe;
mod describe_crowd;
mod row;
mod update;

use std::path::Path;
use std::sync::Arc;

use toml_edit::DocumentMut;

pub use align::align;

use super::{Scene, full_path, is_scene_file, read};
use crate::formats::{FileError, FileProblem, text, write_atomically};
use crate::obstacles::{Hull, Obstacle, ObstacleShape};

const BYTE_ORDER_MARK: &str = "\u{feff}";

impl Scene {
    /// Writes a scene file that opens as this scene, atomically and in UTF-8. Files are named from
    /// its folder. If the scene came from a scene file, that file's comments and layout are kept.
    /// Afterwards it is as the file has it: a box may be rounded, and a leader has a name.
    pub fn save(&mut self, path: &Path) -> Result<(), FileError> {
        if !is_scene_file(path) {
            return Err(FileProblem::UnknownFormat { known: &["toml"] }.in_file(path));
        }
        let text = self.text_at(path).map_err(|problem| problem.in_file(path))?;
        write_atomically(path, text.as_bytes())?;
        self.origins.bytes = Some(text.into_bytes().into());
        self.take_written_values();
        Ok(())
    }

    fn take_written_values(&mut self) {
        let names = describe_crowd::names(&self.crowd.agents);
        self.crowd.agents.iter_mut().zip(names).for_each(|(agent, name)| agent.name = name);
        self.checks.iter_mut().filter(|it| !it.reachable).for_each(|it| it.max_length = None);
        let mut obstacles = std::mem::take(&mut self.obstacles);
        for Obstacle { shape, position, yaw } in &mut obstacles {
            match shape {
                ObstacleShape::Cylinder { .. } => *yaw = 0.0,
                ObstacleShape::Box { size } => {
                    let [min, max] = describe::box_corners(*position, *size);
                    (*position, *size) = read::base_and_size(min, max);
                }
                ObstacleShape::Hull(hull) if describe::prop_file(hull, self).is_none() => {
                    *hull = Hull::new(hull.vertices()).map_or(Arc::clone(hull), Arc::new);
                }
                _ => {}
            }
        }
        self.obstacles = obstacles;
    }

    /// The pieces as `[[piece]]` tables, with their files named from the root.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn piece_tables(&self) -> Result<String, FileProblem> {
        let mut document = DocumentMut::new();
        update::list(document.as_table_mut(), "piece", &describe::pieces(self)?, None);
        Ok(document.to_string())
    }

    fn text_at(&self, path: &Path) -> Result<String, FileProblem> {
        let bytes = self.origins.bytes.as_deref().unwrap_or(b"version = 1\n");
        let old = text::decode(bytes)?;
        let unsavable = |cause: String| FileProblem::Unsavable(cause);
        let parsed = read::with_plain_line_ends(&old).parse::<DocumentMut>();
        let mut document = parsed.map_err(|error| unsavable(text::printable(error.message())))?;
        let path = full_path(path);
        update::document(&mut document, &describe::scene(self)?, path.parent());
        let mut new = document.to_string();
        read::check(&new).map_err(unsavable)?;
        if old.contains("\r\n") {
            new = new.replace('\n', "\r\n");
        }
        if bytes.starts_with(BYTE_ORDER_MARK.as_bytes()) {
            new.insert_str(0, BYTE_ORDER_MARK);
        }
        Ok(new)
    }
}
