//! A level or saved navmesh that is open, and where it came from.

use std::path::PathBuf;

use anyhow::{Result, bail};
use glam::Vec3;
use navscope::formats::{self, Content, ReadOptions};
use navscope::{NavMesh, Warning};

use crate::app::picture::{Extent, LevelModel, Shared};
use crate::builtin;

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    File(PathBuf),
    /// An index into [`builtin::LEVELS`].
    Builtin(usize),
}

impl Source {
    /// With an absolute path, which stays right in the list of recent files.
    pub fn file(path: PathBuf) -> Self {
        Self::File(std::path::absolute(&path).unwrap_or(path))
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.file_name().unwrap_or(path.as_os_str()).display().to_string(),
            Self::Builtin(index) => builtin::LEVELS[*index].name.to_owned(),
        }
    }
}

pub struct Document {
    pub source: Source,
    pub read: ReadOptions,
    /// `None` for a saved navmesh.
    pub level: Option<Shared<LevelModel>>,
    pub extent: Extent,
    pub warnings: Vec<Warning>,
}

impl Document {
    /// Also gives the navmesh, if the file is one.
    pub fn open(source: Source, read: ReadOptions) -> Result<(Self, Option<NavMesh>)> {
        let opened = match &source {
            Source::File(path) => formats::open(path, &read)?,
            Source::Builtin(index) => builtin::LEVELS[*index].open(&read)?,
        };
        let (extent, level, mesh) = match opened.content {
            Content::Level(level) => {
                let model = LevelModel::new(level).indexed();
                (model.extent.clone(), Some(Shared::new(model)), None)
            }
            Content::NavMesh(mesh) => (Extent::of_mesh(&mesh), None, Some(mesh)),
            _ => bail!("{} holds neither a level nor a navmesh", source.name()),
        };

        Ok((Self { source, read, level, extent, warnings: opened.warnings }, mesh))
    }

    /// The ends of a walk that shows off a built-in level.
    pub fn sample_path(&self) -> Option<[Vec3; 2]> {
        let Source::Builtin(index) = self.source else { return None };
        (self.read == ReadOptions::default()).then(|| builtin::LEVELS[index].sample_path)
    }
}
