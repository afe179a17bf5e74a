//! Two clicks give a path.

use std::time::{Duration, Instant};

use egui::{Key, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::{NavMesh, PathResult, draw};

use super::{About, Pick, Tool, World};
use crate::app::picture::{Sketch, Tag};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::{units, widgets};

#[derive(Default)]
pub struct PathTool {
    /// The start and then the end, as far as they have been placed.
    ends: Vec<Vec3>,
    route: Option<Route>,
}

/// A search's answer, ready to be shown.
pub struct Route {
    pub result: PathResult,
    /// Along the surface, in metres.
    pub length: Option<f32>,
    /// The path, and a pin at each end.
    pub sketch: Sketch,
    /// The ends, moved onto the mesh where they are near it.
    pins: [Vec3; 2],
    search_time: Duration,
}

impl Route {
    pub fn find(
        mesh: &NavMesh,
        filter: &navscope::AreaFilter,
        ends: [Vec3; 2],
    ) -> Result<Self, navscope::QueryError> {
        let started = Instant::now();
        let result = mesh.find_path_with(ends[0], ends[1], filter, Default::default())?;
        let search_time = started.elapsed();

        let mut sketch = Sketch::default();
        let pins = [0, 1].map(|index| pin(&mut sketch, mesh, index, ends[index]));
        if let Some(path) = result.path() {
            sketch.shapes(&draw::path(mesh, path));
        }
        if let PathResult::Partial(path) = &result
            && let Some(&reached) = path.corners.last()
        {
            sketch.dashed_line(reached, pins[1], Tag::Shortfall);
        }
        // The path was found on this very mesh, so none of its ids is stale.
        let surface = result.path().and_then(|path| path.follow_surface(mesh).ok());
        Ok(Self {
            length: surface.map(|surface| surface.length()),
            result,
            sketch,
            pins,
            search_time,
        })
    }
}

/// Draws the start (0) or the end (1) where a search takes it to be, and returns that place.
fn pin(sketch: &mut Sketch, mesh: &NavMesh, index: usize, asked: Vec3) -> Vec3 {
    let (name, tag) = [("Start", Tag::Start), ("End", Tag::Goal)][index];
    let nearest = mesh.nearest_point(asked).map(|point| point.position);
    match nearest {
        Some(foot) => sketch.pin(foot, mesh.agent(), name, tag),
        None => sketch.pin(asked, mesh.agent(), &format!("{name}: off the mesh"), Tag::OffMesh),
    }
    nearest.unwrap_or(asked)
}

impl PathTool {
    fn search(&mut self, world: World<'_>) {
        let question = world.mesh.zip(<[Vec3; 2]>::try_from(&self.ends[..]).ok());
        self.route = question.and_then(|(mesh, ends)| Route::find(mesh, world.filter, ends).ok());
    }

    fn verdict_ui(&self, ui: &mut Ui) {
        let colours = colours(ui);
        let (icon, colour, text) = match self.route.as_ref().map(|route| &route.result) {
            None => (Icon::CircleDashed, colours.text_weak, "No path yet"),
            Some(PathResult::Complete(_)) => (Icon::CircleCheck, colours.good, "Complete"),
            Some(PathResult::Partial(_) | PathResult::Unfinished(_)) => {
                (Icon::TriangleAlert, colours.warning, "Partial")
            }
            Some(PathResult::OffMesh { .. }) => (Icon::CircleX, colours.error, "Off the mesh"),
        };
        widgets::verdict(ui, icon, colour, text);
    }

    fn buttons_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let mut button = |icon, name, enabled| {
            let add = |ui: &mut Ui| widgets::icon_button(ui, icon, name, CONTROL_HEIGHT, false);
            ui.add_enabled_ui(enabled, add).inner.on_hover_text(name).clicked()
        };
        if button(Icon::Eraser, "Clear the path", !self.ends.is_empty()) {
            self.clear();
        }
        if button(Icon::ArrowLeftRight, "Swap the ends", self.ends.len() == 2) {
            self.ends.reverse();
            self.search(world);
        }
        if let Some(ends) = world.sample_path
            && button(Icon::Sparkles, "Show an example", true)
        {
            self.ends = ends.into();
            self.search(world);
        }
    }

    fn facts_ui(&self, ui: &mut Ui) {
        let route = self.route.as_ref();
        let path = route.and_then(|route| route.result.path());
        let mut fact = |name, value: Option<String>, tooltip| {
            widgets::fact(ui, name, value.as_deref().unwrap_or("–"), tooltip);
        };
        fact("Length", route.and_then(|r| r.length).map(units::metres), "Along the surface.");
        let corners = path.map(|path| units::count(path.corners.len()));
        fact("Corners", corners, "Where the path turns, with both of its ends.");
        let corridor = path.map(|path| units::count_of(path.corridor.len(), "polygon"));
        fact("Corridor", corridor, "The polygons that the path runs through.");
        let search = route.zip(path).map(|(route, path)| {
            let nodes = units::count_of(path.nodes_expanded, "node");
            format!("{} · {nodes}", units::duration(route.search_time))
        });
        fact("Search", search, "The time to snap, search and straighten, and the nodes expanded.");
    }
}

impl Tool for PathTool {
    fn about(&self) -> About {
        let summary = "Find a path between two points";
        About { name: "Path", summary, icon: Icon::Route, key: Key::P }
    }

    fn hint(&self) -> &'static str {
        match (self.ends.len(), self.route.as_ref().map(|route| &route.result)) {
            (0, _) => "Click to place the start",
            (1, _) => "Click to place the end",
            (_, Some(PathResult::Partial(_))) => {
                "The end cannot be reached. Drag a pin, or click to start anew"
            }
            (_, Some(PathResult::OffMesh { .. })) => {
                "Drag the grey pin onto the navmesh, or click to start anew"
            }
            _ => "Drag either pin, or click to start a new path",
        }
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            self.verdict_ui(ui);
            widgets::from_right(ui, |ui| self.buttons_ui(ui, world));
        });
        self.facts_ui(ui);
    }

    fn sketch(&self, world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        match (&self.route, world.mesh, &self.ends[..]) {
            (Some(route), ..) => sketch.clone_from(&route.sketch),
            (None, Some(mesh), &[start]) => _ = pin(sketch, mesh, 0, start),
            _ => {}
        }
    }

    fn click(&mut self, world: World<'_>, pick: Pick) {
        if self.ends.len() == 2 {
            self.ends.clear();
        }
        self.ends.push(pick.position);
        self.search(world);
    }

    fn handles(&self) -> Vec<Vec3> {
        self.route.as_ref().map_or_else(|| self.ends.clone(), |route| route.pins.into())
    }

    fn drag(&mut self, world: World<'_>, handle: usize, pick: Pick) {
        if self.ends[handle] != pick.position {
            self.ends[handle] = pick.position;
            self.search(world);
        }
    }

    fn mesh_changed(&mut self, world: World<'_>) {
        self.search(world);
    }

    fn clear(&mut self) {
        self.ends.clear();
        self.route = None;
    }
}
