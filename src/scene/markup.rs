//! The areas and links that are put on a navmesh once it is built.

use glam::Vec3;

use crate::{AreaId, AreaPrism, Bounds, LinkId, NavMesh, OffMeshLink, PaintError, Warning};

/// Areas and links, kept apart from any mesh so that they outlast a build.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Markup {
    /// Painted in this order, so a later one wins where two overlap.
    pub areas: Vec<AreaPrism>,
    /// Added in this order.
    pub links: Vec<OffMeshLink>,
}

/// An area that cannot be painted.
#[derive(Debug, thiserror::Error)]
#[error("area {}: {cause}", area.0)]
#[non_exhaustive]
pub struct AreaError {
    /// The id that it was to be painted with.
    pub area: AreaId,
    /// What is wrong with it.
    pub cause: PaintError,
}

impl Markup {
    /// Returns a warning for each area that paints nothing. On an error, those before it stay.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn paint_areas(&self, mesh: &mut NavMesh) -> Result<Vec<Warning>, AreaError> {
        let mut warnings = Vec::new();
        for prism in &self.areas {
            if mesh.paint(prism).map_err(|cause| AreaError { area: prism.area, cause })? == 0 {
                warnings.push(paints_nothing(prism, mesh));
            }
        }
        Ok(warnings)
    }

    /// Returns their ids in order. [`Link::failure`](crate::Link::failure) tells which failed.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn add_links(&self, mesh: &mut NavMesh) -> Vec<LinkId> {
        self.links.iter().map(|&link| mesh.add_link(link)).collect()
    }
}

fn paints_nothing(prism: &AreaPrism, mesh: &NavMesh) -> Warning {
    // A prism with no floor or no ceiling is shown as high as the mesh.
    let shown = |y: f32| match mesh.bounds() {
        Some(bounds) if y.is_infinite() => y.clamp(bounds.min.y, bounds.max.y),
        _ => y,
    };
    let heights = [prism.min_y, prism.max_y].map(shown);
    let corners = prism.outline.iter().flat_map(|at| heights.map(|y| Vec3::new(at.x, y, at.y)));
    let message = format!(
        "area {} paints nothing: no navmesh lies within its outline and its heights; the outline's \
         corners are x, z",
        prism.area.0
    );
    Warning::new(message, Bounds::of_points(corners))
}
