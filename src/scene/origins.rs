//! Where a scene's parts came from, so that it can be written again.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Scene;
use crate::formats::HeightMapScale;
use crate::obstacles::Hull;
use crate::{Level, OffMeshLink};

#[derive(Clone, Debug, Default)]
pub(super) struct Origins {
    pub levels: Vec<(Arc<Level>, PathBuf, Option<HeightMapScale>)>,
    pub props: Vec<(Arc<Hull>, PathBuf)>,
    /// The saved navmesh's file.
    pub navmesh: Option<PathBuf>,
    /// The links that it came with, once they have been taken off it.
    pub taken_links: Vec<OffMeshLink>,
    /// The scene file, as it was last read or written.
    pub bytes: Option<Arc<[u8]>>,
}

/// `path` from the root, with no `..` and no link among its folders. The file itself may be a link,
/// or missing.
pub fn full_path(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
    folder.zip(path.file_name()).map(|(folder, name)| folder.join(name)).unwrap_or(path)
}

impl Scene {
    /// Says which file [`Self::save`] is to name for the pieces that have `level`. Those that were
    /// read with the scene are known already. `scale` is a height map's.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn name_level(
        &mut self,
        level: &Arc<Level>,
        file: &Path,
        scale: Option<HeightMapScale>,
    ) {
        self.origins.levels.retain(|known| !Arc::ptr_eq(&known.0, level));
        self.origins.levels.push((Arc::clone(level), full_path(file), scale));
    }

    /// The same for the obstacles that have `hull`. A hull with no file is saved as its points.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn name_prop(&mut self, hull: &Arc<Hull>, file: &Path) {
        self.origins.props.push((Arc::clone(hull), full_path(file)));
    }

    /// The files of its levels, its props and its saved navmesh.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn named_files(&self) -> impl Iterator<Item = &Path> {
        let Origins { levels, props, navmesh, .. } = &self.origins;
        let (levels, props) = (levels.iter().map(|it| &it.1), props.iter().map(|it| &it.1));
        levels.chain(props).chain(navmesh).map(PathBuf::as_path)
    }

    /// Whether the file at `path` holds other text than this scene was read from or last saved as.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn has_changed_at(&self, path: &Path) -> bool {
        std::fs::read(path).is_ok_and(|now| self.origins.bytes.as_deref() != Some(&now))
    }

    /// Moves a saved navmesh's own links to the head of the markup, where they can be changed.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn lift_links(&mut self) {
        let links = self.take_links();
        self.markup.links.splice(..0, links);
    }

    pub(super) fn take_links(&mut self) -> Vec<OffMeshLink> {
        let Some(mesh) = &mut self.saved_mesh else { return Vec::new() };
        let ids = Vec::from_iter(mesh.links().map(|link| link.id));
        let links = Vec::from_iter(ids.into_iter().filter_map(|id| mesh.remove_link(id)));
        self.origins.taken_links.extend(&links);
        links
    }

    /// `opened` is the file that was asked for, which a plain level or navmesh has no other note of.
    pub(super) fn note_origins(&mut self, opened: &Path) {
        let files = Vec::from_iter(self.files().chain([opened]).map(Path::to_owned));
        for (index, (piece, file)) in self.pieces.clone().iter().zip(&files).enumerate() {
            if !self.origins.levels.iter().any(|known| Arc::ptr_eq(&known.0, &piece.level)) {
                self.name_level(&piece.level, file, self.height_map_scale(index));
            }
        }
        if self.saved_mesh.is_some() && self.origins.navmesh.is_none() {
            self.origins.navmesh = Some(full_path(self.navmesh_file().unwrap_or(&files[0])));
        }
    }
}
