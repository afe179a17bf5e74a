//! The choice of a builder.

use egui::Ui;
use navscope::Builder;

use super::chips;

/// Two rows of two, since one row has no room for the names. `None` lights none of them.
pub fn builder_choice(ui: &mut Ui, chosen: &mut Option<Builder>) {
    let voxel = "Finds what the agent can stand on, in any level.";
    let as_is = "Takes the faces as a ready-made navmesh, and neither erodes nor filters them.";
    let grid = "For terrain. Samples the level's top at each cell corner.";
    let delaunay = "For terrain. Triangulates the outlines of the level's walkable top.";
    let builders = [
        (Some(Builder::Voxel), "Voxel", voxel),
        (Some(Builder::AsIs), "As-is", as_is),
        (Some(Builder::Grid), "Grid", grid),
        (Some(Builder::Delaunay), "Delaunay", delaunay),
    ];
    builders.chunks(2).for_each(|row| chips(ui, chosen, row));
}
