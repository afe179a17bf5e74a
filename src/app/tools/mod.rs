//! What clicks in the view do. A tool is a file here that implements [`Tool`], and a line in [`all`].

mod airspace;
mod area;
mod checks;
mod crowd;
mod flight;
mod follower;
mod hold;
mod impassable;
mod input;
mod inspect;
mod job;
mod link;
mod mesh;
mod numbering;
mod obstacle;
mod outbox;
mod path;
mod pieces;
mod playback;
mod query;
mod ring;
mod saved;
mod search;
mod skeleton;
mod stitcher;
mod target;
mod toggle;
mod tool;
mod tree;
mod trip;
mod ways;
mod why;
mod world;

use std::rc::Rc;

pub use input::{Gesture, Marquee, Pick, Pointer, Tick};
pub use tool::{About, Activity, DockPanel, Pinboard, Shortcut, Tool};
pub use world::World;

use trip::Trip;

// The places in [`all`] of the tools that the rest of the window turns to.
pub const PATH: usize = 0;
pub const WHY: usize = 1;
pub const CHECKS: usize = 2;
pub const PIECES: usize = 13;
pub const OBSTACLE: usize = 14;

/// The tools in the order of the rail. The first is active at start.
pub fn all(context: &egui::Context) -> Vec<Box<dyn Tool>> {
    let request = Rc::default();
    let airspace = airspace::Airspace::new(context);
    vec![
        Box::new(path::PathTool::new(Trip::new(&request, context))),
        Box::new(why::WhyTool::new(Trip::new(&request, context), context)),
        Box::<checks::ChecksTool>::default(),
        Box::new(search::SearchTool::new(Trip::new(&request, context))),
        Box::new(skeleton::SkeletonTool::new(Trip::new(&request, context))),
        Box::<query::QueryTool>::default(),
        Box::<query::NeighbourhoodTool>::default(),
        Box::<inspect::InspectTool>::default(),
        Box::<link::LinkTool>::default(),
        Box::<area::AreaTool>::default(),
        Box::<toggle::ToggleTool>::default(),
        Box::<crowd::CrowdTool>::default(),
        Box::<target::TargetTool>::default(),
        Box::<pieces::PiecesTool>::default(),
        Box::<obstacle::ObstacleTool>::default(),
        Box::new(stitcher::StitcherTool::new(airspace.clone(), context)),
        Box::new(flight::FlightTool::new(airspace, context)),
        Box::new(mesh::MeshTool::new(context)),
        Box::<impassable::ImpassableTool>::default(),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_named_place_holds_its_tool() {
        let tools = all(&egui::Context::default());
        let names = [PATH, WHY, CHECKS, PIECES, OBSTACLE].map(|place| tools[place].about().name);
        assert_eq!(names, ["Path", "Why", "Checks", "Pieces", "Obstacle"]);
    }
}
