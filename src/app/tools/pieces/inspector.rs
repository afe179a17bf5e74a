//! The Pieces tool's part of the inspector.

use egui::{Button, Key, Label, ScrollArea, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::Bounds;
use navscope::stitch::{NearMiss, Piece};

use super::{DUPLICATE, PiecesTool, marks};
use crate::app::command::Action;
use crate::app::picture::box_corners;
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::tools::World;
use crate::app::units;
use crate::app::widgets::{self, Explain, Number};
use crate::app::work::{Edit, Layout};

/// A near miss is framed with this much around it, in metres.
const FRAME_MARGIN: Vec3 = Vec3::new(5.0, 1.5, 5.0);
const ROWS_IN_SIGHT: f32 = 5.0;

impl PiecesTool {
    pub(super) fn ui(&mut self, ui: &mut Ui, world: World<'_>) {
        if world.pieces.is_empty() {
            ui.weak("A saved navmesh has no pieces. Open a level or a scene.");
            return;
        }
        self.add_ui(ui, world.layout);
        facts_ui(ui, world);
        let mut stitch = world.stitch;
        let tooltip = "Borders this close in plan, and within the climb in height, become a seam.";
        let (range, decimals) = (0.0..=f32::MAX, 2..=3);
        Number { name: "Tolerance", unit: " m", range, speed: 0.002, decimals, tooltip }
            .ui(ui, &mut stitch.tolerance);
        if stitch != world.stitch {
            self.edits.push(Edit::SetStitch(stitch));
        }
        ui.separator();
        self.snapping_ui(ui);
        ui.separator();
        match self.selection(world) {
            Some((index, piece)) => self.piece_ui(ui, world.layout, index, piece),
            None => _ = ui.weak("Click a piece to select it."),
        }
        // Last, so that no field moves from under the pointer as the list grows.
        ui.separator();
        self.near_misses_ui(ui, world);
    }

    fn add_ui(&mut self, ui: &mut Ui, layout: &Layout) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for (text, action) in
                [("Add file…", Action::AddPiece), ("By path…", Action::AddPieceByPath)]
            {
                let tooltip = action.tooltip(ui.ctx());
                if ui.button(text).tooltip(tooltip).clicked() {
                    self.action = Some(action);
                }
            }
            let menu = ui.menu_button("Add another", |ui| {
                for model in &layout.models {
                    if ui.button(model.name()).clicked() {
                        self.edits.push(Edit::AddPiece(layout.in_free_place(&model.unmoved)));
                    }
                }
            });
            menu.response.tooltip("Of a file that is already in the scene.");
            widgets::from_right(ui, |ui| {
                let name = "Copy the pieces as scene text";
                if widgets::row_button(ui, Icon::ClipboardCopy, name, true) {
                    ui.ctx().copy_text(layout.piece_tables());
                }
            });
        });
    }

    fn snapping_ui(&mut self, ui: &mut Ui) {
        let tooltip = "A dragged piece's position keeps to multiples of this. 0 leaves it free.";
        let (range, decimals) = (0.0..=1000.0, 2..=3);
        Number { name: "Snap to grid", unit: " m", range, speed: 0.01, decimals, tooltip }
            .ui(ui, &mut self.snapping.grid);
        let tooltip = "A turned piece's yaw keeps to multiples of this. 0 leaves it free.";
        let (range, decimals) = (0.0..=180.0, 0..=1);
        Number { name: "Snap to angle", unit: "°", range, speed: 0.2, decimals, tooltip }
            .ui(ui, &mut self.snapping.angle);
        ui.checkbox(&mut self.snapping.to_edges, "Snap to neighbours' edges")
            .tooltip("A floor's edge closes up to one that faces it. This wins over the grid.");
    }

    fn piece_ui(&mut self, ui: &mut Ui, layout: &Layout, index: usize, piece: &Piece) {
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            widgets::from_right(ui, |ui| {
                if widgets::row_button(
                    ui,
                    Icon::Trash2,
                    "Remove the piece",
                    layout.pieces.len() > 1,
                ) {
                    self.keys.push(Key::Delete);
                }
                if widgets::row_button(ui, Icon::CopyPlus, "Duplicate the piece", true) {
                    self.keys.push(DUPLICATE);
                }
                let title =
                    Label::new(widgets::strong(ui, layout.name_of(index, piece))).truncate();
                widgets::row(ui, CONTROL_HEIGHT, |ui| ui.add(title));
            });
        });
        let mut changed = piece.clone();
        let Piece { position: Vec3 { x, y, z }, yaw, pitch, roll, builder, .. } = &mut changed;
        widgets::three_fields(ui, "Position, m", "", 0.02, [("X", x), ("Y", y), ("Z", z)]);
        widgets::three_fields(
            ui,
            "Yaw, pitch, roll",
            "°",
            0.5,
            [("Yaw", yaw), ("Pitch", pitch), ("Roll", roll)],
        );
        let mut chosen = Some(*builder);
        widgets::builder_choice(ui, &mut chosen);
        *builder = chosen.unwrap_or(*builder);
        if changed != *piece && changed.world_from_piece().is_finite() {
            self.edits.push(Edit::ReplacePiece(index, changed));
        }
    }

    fn near_misses_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let (misses, colours) = (&world.joins.near_misses, colours(ui));
        widgets::row(ui, CONTROL_HEIGHT, |ui| match misses.len() {
            0 => _ = ui.weak("No near misses."),
            count => {
                let text = format!("{count} near miss{}", if count == 1 { "" } else { "es" });
                widgets::verdict(ui, Icon::TriangleAlert, colours.warning, &text);
            }
        });
        let height = ROWS_IN_SIGHT * (CONTROL_HEIGHT + ui.spacing().item_spacing.y);
        let list = ScrollArea::vertical().id_salt("near misses").max_height(height);
        list.show_rows(ui, CONTROL_HEIGHT, misses.len(), |ui, rows| {
            misses[rows].iter().for_each(|miss| self.near_miss_ui(ui, world, miss));
        });
    }

    fn near_miss_ui(&mut self, ui: &mut Ui, world: World<'_>, miss: &NearMiss) {
        let [first, second] = miss.pieces.map(|i| world.layout.name_of(i, &world.joins.pieces[i]));
        let row = Button::new(marks::label(miss))
            .shortcut_text(format!("{first} and {second}"))
            .min_size(egui::vec2(ui.available_width(), CONTROL_HEIGHT))
            .truncate();
        if ui.add(row).tooltip(miss.cause.to_string()).clicked() {
            let around = |&end| box_corners(Bounds::around(end, FRAME_MARGIN));
            self.framing = Some(miss.ends.iter().chain(&miss.across).flat_map(around).collect());
        }
    }
}

fn facts_ui(ui: &mut Ui, world: World<'_>) {
    let (joins, islands) = (world.joins, world.mesh.map_or(0, |mesh| mesh.island_count()));
    let built = units::count(joins.tiles_built);
    let tiles = format!("{built} of {}", units::count(joins.tiles_built + joins.tiles_reused));
    for (name, value, tooltip) in [
        ("Pieces placed", units::count(world.pieces.len()), "Each is a level, moved and turned."),
        ("Seams", units::count(joins.seams.len()), "Stretches of border along which pieces join."),
        ("Islands", units::count(islands), "Ground with no seam between has its own colour."),
        ("Tiles built", tiles, "In the last build. The rest were kept from the one before."),
    ] {
        widgets::fact(ui, name, &value, tooltip);
    }
}
