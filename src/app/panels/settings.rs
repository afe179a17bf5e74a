//! The settings of reading and building, each with its unit and an explanation.

use egui::Ui;
use navscope::formats::{HeightMapScale, ReadOptions, UpAxis};
use navscope::{Agent, BuildSettings, Builder};

use crate::app::command::{Command, Commands};
use crate::app::units;
use crate::app::widgets::{self, Explain, FIELD_WIDTH, Number};
use crate::app::work::{Document, Layout};

fn length(name: &'static str, least: f32, speed: f64, tooltip: &'static str) -> Number<f32> {
    Number { name, unit: " m", range: least..=f32::MAX, speed, decimals: 2..=3, tooltip }
}

pub fn agent_ui(ui: &mut Ui, agent: &mut Agent) {
    length("Radius", 0.0, 0.005, "The distance kept from walls and ledges.")
        .ui(ui, &mut agent.radius);
    length("Height", 0.01, 0.01, "The headroom needed.").ui(ui, &mut agent.height);
    length("Max climb", 0.0, 0.005, "The highest step taken up or down.")
        .ui(ui, &mut agent.max_climb);
    let tooltip = "The steepest ground walked on. Steeper faces are tinted.";
    Number {
        name: "Max slope",
        unit: "°",
        range: 0.0..=89.9,
        speed: 0.2,
        decimals: 0..=1,
        tooltip,
    }
    .ui(ui, &mut agent.max_slope);
}

pub fn build_ui(ui: &mut Ui, settings: &mut BuildSettings, layout: &mut Layout) {
    let mut chosen = layout.builder();
    widgets::builder_choice(ui, &mut chosen);
    for piece in &mut layout.pieces {
        piece.builder = chosen.unwrap_or(piece.builder);
    }
    if layout.pieces.iter().any(|piece| piece.builder == Builder::Grid) {
        let tooltip = "Whether the grid builder merges cells into larger polygons.";
        let choices = [("On", true), ("Off", false)];
        widgets::choice(
            ui,
            "Merge cells",
            tooltip,
            &choices,
            FIELD_WIDTH,
            &mut settings.merge_cells,
        );
    }
    let tooltip = "The unit of the tile size, and how finely uneven ground is followed. It plays no \
                   part in what the agent fits through.";
    // With larger cells the work could be neither built nor saved.
    Number { range: 0.01..=1e4, ..length("Cell size", 0.01, 0.002, tooltip) }
        .ui(ui, &mut settings.cell_size);
    let tooltip = "The mesh follows uneven ground to about half of it.";
    length("Cell height", 0.01, 0.002, tooltip).ui(ui, &mut settings.cell_height);
    let (crack, tolerance) = (settings.crack_width(), settings.outline_tolerance());
    let cracks = "Narrower cracks, and gaps in slats and grates, are floor. It is the cell size until \
                  it is changed.";
    let outline = "How much ground an outline may give up to save polygons. It is 0.65 radii \
                   until it is changed.";
    for (name, tooltip, old, setting) in [
        ("Crack width", cracks, crack, &mut settings.crack_width),
        ("Outline loss", outline, tolerance, &mut settings.outline_tolerance),
    ] {
        let mut value = old.min(1e4);
        Number { range: 0.0..=1e4, ..length(name, 0.0, 0.002, tooltip) }.ui(ui, &mut value);
        if value != old.min(1e4) {
            *setting = Some(value);
        }
    }
    let tooltip = "The side of the squares that are built in parallel. 0 builds a single tile.";
    Number {
        name: "Tile size",
        unit: " cells",
        range: 0..=u32::MAX,
        speed: 0.5,
        decimals: 0..=0,
        tooltip,
    }
    .ui(ui, &mut settings.tile_size);
    let tooltip = "Smaller islands are left out. The largest always stays.";
    Number { unit: " m²", decimals: 1..=2, ..length("Min island", 0.0, 0.1, tooltip) }
        .ui(ui, &mut settings.min_island_area);
    let defaults = BuildSettings::default();
    if ui
        .add_enabled(*settings != defaults, egui::Button::new("Restore defaults"))
        .tooltip("For the agent and the build. The builder stays.")
        .clicked()
    {
        *settings = defaults;
    }
}

pub fn level_ui(ui: &mut Ui, document: &Document, commands: &mut Commands) {
    reading_ui(ui, document, commands);
    let size = document.extent.bounds.size();
    let size = format!("{:.1} × {:.1} × {:.1} m", size.x, size.y, size.z);
    widgets::fact(ui, "Size", &size, "Along X, Y (up) and Z, leaving out stray triangles.");
    if let Some(model) = &document.level {
        let triangles = units::count(model.level.triangles().len());
        widgets::fact(ui, "Triangles", &triangles, "After faces with more corners are split.");
    }
}

/// It shows the first height map's values. One that is changed holds for them all.
fn height_map_ui(ui: &mut Ui, scale: HeightMapScale, read: &mut ReadOptions) {
    let apart = "From one pixel of the height map to the next. Click to type it.";
    let white = "The height of white, where black is 0. Click to type it.";
    for (name, tooltip, old, option) in [
        ("Pixel size", apart, scale.pixel_size, &mut read.pixel_size),
        ("White height", white, scale.white_height, &mut read.white_height),
    ] {
        let mut value = old;
        length(name, 0.001, 0.0, tooltip).ui(ui, &mut value);
        if value != old {
            *option = Some(value);
        }
    }
}

/// The up axis and the scales. A change reads the file again.
pub fn reading_ui(ui: &mut Ui, document: &Document, commands: &mut Commands) {
    let mut read = document.read;
    let tooltip = "The axis that points up in the file, as --up on the command line.";
    let axes = [("Y", UpAxis::Y), ("Z", UpAxis::Z)];
    let models = &document.layout.models;
    if models.iter().any(|model| model.scale.is_none()) {
        widgets::choice(ui, "Up axis", tooltip, &axes, FIELD_WIDTH, &mut read.up);
        let tooltip = "Turns every face over, as --flip, for a level that is inside out.";
        let answers = [("No", false), ("Yes", true)];
        widgets::choice(ui, "Flip faces", tooltip, &answers, FIELD_WIDTH, &mut read.flip);
    }
    if let Some(scale) = models.iter().find_map(|model| model.scale) {
        height_map_ui(ui, scale, &mut read);
    }
    let tooltip =
        "Metres to one unit of the file, as --scale: 0.01 for centimetres. Click to type it.";
    Number {
        name: "Scale",
        unit: " m/unit",
        range: 1e-6..=1e6,
        speed: 0.0,
        decimals: 0..=6,
        tooltip,
    }
    .ui(ui, &mut read.scale);
    if read != document.read {
        commands.push(Command::ReadAgain(read));
    }
}
