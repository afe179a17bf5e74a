//! What the user has put on the navmesh. It is kept apart from the mesh, and so outlasts a build.

use anyhow::Result;
use navscope::flight::FlightSettings;
use navscope::scene::{Check, Markup, Toggle};
use navscope::stitch::{Piece, StitchSettings};
use navscope::{AreaId, AreaPrism, BuildSettings, NavMesh, OffMeshLink, Warning};

use super::{CheckEdit, ObstacleEdit};

/// A change that a tool asks for. Links are named by their place in [`Markup::links`].
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    AddLink(OffMeshLink),
    ReplaceLink(usize, OffMeshLink),
    RemoveLink(usize),
    /// On top of the others. Several may paint one id, so each is named by its place in the list.
    AddArea(AreaPrism),
    ReplaceArea(usize, AreaPrism),
    RemoveArea(usize),
    SetCost(AreaId, f32),
    Toggle(Toggle),
    ResetToggles,
    SaveToggles,
    RestoreToggles,
    /// Pieces are named by their place in [`Layout::pieces`](super::Layout::pieces).
    AddPiece(Piece),
    ReplacePiece(usize, Piece),
    RemovePiece(usize),
    SetStitch(StitchSettings),
    SetFlight(FlightSettings),
    /// All but the builder, which is each piece's own.
    SetBuild(BuildSettings),
    Obstacles(ObstacleEdit),
    Checks(CheckEdit),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edits {
    pub markup: Markup,
    /// Later ones win.
    pub toggles: Vec<Toggle>,
    pub saved_toggles: Option<Vec<Toggle>>,
    pub checks: Vec<Check>,
}

impl Edits {
    /// Costs, pieces, obstacles and settings are not held here, and are left to the caller.
    pub fn apply(&mut self, edit: Edit) {
        let Markup { areas, links, .. } = &mut self.markup;
        match edit {
            Edit::AddLink(link) => links.push(link),
            Edit::ReplaceLink(index, link) if index < links.len() => links[index] = link,
            Edit::RemoveLink(index) if index < links.len() => _ = links.remove(index),
            Edit::AddArea(prism) => areas.push(prism),
            Edit::ReplaceArea(index, prism) if index < areas.len() => areas[index] = prism,
            Edit::RemoveArea(index) if index < areas.len() => _ = areas.remove(index),
            Edit::Toggle(toggle) => {
                let undone = |old: &Toggle| old.corners == toggle.corners;
                self.toggles.retain(|old| !undone(old));
                self.toggles.push(toggle);
            }
            Edit::ResetToggles => self.toggles.clear(),
            Edit::SaveToggles => self.saved_toggles = Some(self.toggles.clone()),
            Edit::RestoreToggles => {
                self.saved_toggles.iter().for_each(|saved| self.toggles.clone_from(saved))
            }
            _ => {}
        }
    }
}

/// The mesh as it was built, and as it was last painted, so that an edit redoes only what it must.
pub struct Bare {
    built: NavMesh,
    painted: Option<Painted>,
}

struct Painted {
    areas: Vec<AreaPrism>,
    mesh: NavMesh,
    warnings: Vec<Warning>,
}

impl Bare {
    pub fn new(built: NavMesh) -> Self {
        Self { built, painted: None }
    }

    /// The mesh with all of `edits` on it, and a warning for each that came to nothing.
    pub fn edited(&mut self, edits: &Edits) -> Result<(NavMesh, Vec<Warning>)> {
        puffin::profile_scope!("edit");
        let Edits { markup, toggles, .. } = edits;
        let (mut mesh, mut warnings) = match &self.painted {
            _ if markup.areas.is_empty() => (self.built.clone(), Vec::new()),
            Some(painted) if painted.areas == markup.areas => {
                (painted.mesh.clone(), painted.warnings.clone())
            }
            _ => {
                let mut mesh = self.built.clone();
                let warnings = markup.paint_areas(&mut mesh)?;
                let areas = markup.areas.clone();
                self.painted =
                    Some(Painted { areas, mesh: mesh.clone(), warnings: warnings.clone() });
                (mesh, warnings)
            }
        };
        markup.add_links(&mut mesh);
        warnings.extend(mesh.links().filter_map(|link| link.failure()));
        Toggle::apply_all(toggles, &mut mesh);
        Ok((mesh, warnings))
    }
}
