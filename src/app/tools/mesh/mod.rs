//! How the navmesh's polygons are joined, and what is wrong with it.

mod survey;

use egui::{Button, Key, ScrollArea, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::stitch::Piece;
use navscope::{MeshFault, NavMesh};

use super::job::Job;
use super::{About, Activity, Pick, Tick, Tool, World};
use crate::app::picture::{Batch, LevelModel, Note, Notes, Shared, Sketch, Tag, box_corners};
use crate::app::theme::{CONTROL_HEIGHT, colours, rgb};
use crate::app::units;
use crate::app::widgets::{self, Explain};
use survey::{Lines, Survey};

/// A fault is framed with this much around it, in metres.
const FRAME_MARGIN: Vec3 = Vec3::new(2.5, 1.0, 2.5);
const ROWS_IN_SIGHT: f32 = 6.0;

pub struct MeshTool {
    lines: Lines,
    labels: Labels,
    survey: Job<(Shared<NavMesh>, Option<Shared<LevelModel>>), Survey>,
    /// Apart from the survey, since there may be millions and they outlast a build.
    triangles: Job<Vec<Piece>, Vec<Note>>,
    batch: Option<Shared<Batch>>,
    /// What the batch was made from.
    drawn: Option<(Shared<Survey>, Lines)>,
    selected: Option<MeshFault>,
    framing: Option<Vec<Vec3>>,
}

struct Labels {
    polygons: bool,
    vertices: bool,
    neighbours: bool,
    triangles: bool,
}

impl MeshTool {
    pub fn new(context: &egui::Context) -> Self {
        Self {
            lines: Lines { portals: true, inner_edges: true },
            labels: Labels { polygons: true, vertices: false, neighbours: false, triangles: false },
            survey: Job::new("mesh check", context),
            triangles: Job::new("labels", context),
            batch: None,
            drawn: None,
            selected: None,
            framing: None,
        }
    }

    fn switches_ui(&mut self, ui: &mut Ui) {
        ui.columns_const(|[left, right]| {
            left.checkbox(&mut self.lines.portals, "Tile portals")
                .tooltip("Each polygon draws half, in the colour of the side that it leaves by.");
            right
                .checkbox(&mut self.lines.inner_edges, "Inner edges")
                .tooltip("Portals between polygons of one tile.");
        });
        let Labels { polygons, vertices, neighbours, triangles } = &mut self.labels;
        for (is_on, name, tag, meaning) in [
            (polygons, "Polygon labels", Tag::PolygonNote, "tile:number"),
            (vertices, "Vertex labels", Tag::VertexNote, "in the tile"),
            (neighbours, "Neighbour labels", Tag::NeighbourNote, "across the edge"),
            (triangles, "Source triangle labels", Tag::TriangleNote, "in the piece"),
        ] {
            widgets::row(ui, 18.0, |ui| {
                ui.checkbox(is_on, name).tooltip("Zoom in to see more of them.");
                widgets::from_right(ui, |ui| {
                    widgets::dot_label(ui, rgb(tag.ink().colour), meaning)
                });
            });
        }
    }

    fn faults_ui(&mut self, ui: &mut Ui) {
        let (survey, colours) = (self.survey.answer().cloned(), colours(ui));
        let faults = survey.as_ref().map(|survey| &survey.faults[..]);
        self.survey.status_ui(ui, |ui| match faults.map(<[_]>::len) {
            None => _ = ui.weak("There is no navmesh to check."),
            Some(0) => widgets::verdict(ui, Icon::CircleCheck, colours.good, "No faults"),
            Some(count) => {
                let text = units::count_of(count, "fault");
                widgets::verdict(ui, Icon::TriangleAlert, colours.warning, &text);
            }
        });
        self.survey.error_ui(ui);
        let Some(faults @ [_, ..]) = faults else { return };
        let height = ROWS_IN_SIGHT * (CONTROL_HEIGHT + ui.spacing().item_spacing.y);
        let list = ScrollArea::vertical().id_salt("faults").max_height(height);
        list.show_rows(ui, CONTROL_HEIGHT, faults.len(), |ui, rows| {
            faults[rows].iter().for_each(|&fault| self.fault_ui(ui, fault));
        });
    }

    fn fault_ui(&mut self, ui: &mut Ui, fault: MeshFault) {
        let other = fault.other.map_or(String::new(), |other| format!(" and {other}"));
        let row = Button::new(fault.kind.name())
            .shortcut_text(format!("{}{other}", fault.polygon))
            .selected(self.selected == Some(fault))
            .min_size(egui::vec2(ui.available_width(), CONTROL_HEIGHT))
            .truncate();
        if ui.add(row).tooltip(fault.to_string()).clicked() {
            let around = fault.place.grown(FRAME_MARGIN);
            (self.selected, self.framing) = (Some(fault), Some(box_corners(around).to_vec()));
        }
    }

    /// Returns whether an answer is awaited, or has just come.
    fn ask(&mut self, world: World<'_>) -> bool {
        let Some(mesh) = world.shared_mesh else {
            self.survey.forget();
            return false;
        };
        let question = (mesh.clone(), world.level.cloned());
        let surveying = self.survey.ask(world, question, |(mesh, model), _| {
            Ok(Survey::new(&mesh, model.as_ref().map(|model| &model.level)))
        });
        if !self.labels.triangles {
            self.triangles.forget();
            return surveying;
        }
        let pieces = world.pieces.to_vec();
        surveying | self.triangles.ask(world, pieces, |all, _| Ok(survey::source_triangles(&all)))
    }
}

impl Tool for MeshTool {
    fn about(&self) -> About {
        let summary = "See adjacency, and check the mesh";
        About { name: "Mesh", summary, icon: Icon::Grid3x3, key: Key::H }
    }

    fn hint(&self) -> &'static str {
        "Zoom in for more labels; click a fault in the list to go there"
    }

    fn inspector_ui(&mut self, ui: &mut Ui, _world: World<'_>) {
        self.switches_ui(ui);
        ui.separator();
        self.faults_ui(ui);
    }

    fn tick(&mut self, world: World<'_>, _tick: Tick) -> Activity {
        let is_changing = self.ask(world);
        let wanted = self.survey.answer().map(|survey| (survey.clone(), self.lines));
        if wanted != self.drawn {
            self.batch = wanted.as_ref().map(|(survey, lines)| Shared::new(survey.batch(*lines)));
            self.drawn = wanted;
        }
        Activity::changing_if(is_changing)
    }

    fn batch(&self) -> Option<Shared<Batch>> {
        self.batch.clone()
    }

    fn notes(&self) -> Vec<Notes> {
        let Some(survey) = self.survey.answer() else { return Vec::new() };
        let lists = [
            (self.labels.polygons, &survey.polygons),
            (self.labels.vertices, &survey.vertices),
            (self.labels.neighbours, &survey.neighbours),
        ];
        let of_mesh = lists.into_iter().filter_map(|(is_on, notes)| is_on.then_some(notes));
        of_mesh.chain(self.triangles.answer()).cloned().collect()
    }

    fn sketch(&self, world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        let Some(fault) = self.selected else { return };
        for (id, tag) in [(Some(fault.polygon), Tag::Hovered), (fault.other, Tag::Neighbour)] {
            if let Some(polygon) = id.and_then(|id| world.mesh?.polygon(id)) {
                sketch.polygon(&polygon, tag);
            }
        }
        sketch.wire_box(fault.place.grown(Vec3::splat(0.05)), Tag::Fault);
        sketch.labels.push((fault.place.centre(), fault.kind.name().to_owned(), Tag::Fault));
    }

    fn take_framing(&mut self) -> Option<Vec<Vec3>> {
        self.framing.take()
    }

    fn hides_ground(&self) -> bool {
        self.batch.is_some()
    }

    fn mesh_changed(&mut self, _world: World<'_>) {
        self.selected = None;
    }

    fn clear(&mut self) {
        self.selected = None;
        self.survey.forget();
        self.triangles.forget();
    }
}
