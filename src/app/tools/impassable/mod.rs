//! Marking source triangles impassable, and passable again.

mod brush;

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Button, Key, Label, RichText, Ui};
use lucide_icons::Icon;
use navscope::Builder;
use navscope::stitch::Piece;

use super::{About, Activity, Gesture, Marquee, Pick, Pointer, Tick, Tool, World};
use crate::app::command::{Action, Command};
use crate::app::picture::{Batch, Shared, Sketch, Tag};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::units;
use crate::app::widgets::{self, Explain, Number};
use crate::app::work::Edit;
use brush::{Source, Touch};

#[derive(Default)]
pub struct ImpassableTool {
    /// Of the brush, in metres.
    radius: f32,
    /// With the triangles that a click there would change.
    hovered: Option<(Touch, BTreeSet<Source>)>,
    stroke: Option<Stroke>,
    /// The marks of these pieces.
    batch: Option<(Vec<Piece>, Shared<Batch>)>,
    edits: Vec<Edit>,
    action: Option<Action>,
}

/// It is built when the button is let go.
struct Stroke {
    /// Whether it marks or clears, which the triangle that it starts on decides.
    marks: bool,
    last: Touch,
    covered: BTreeSet<Source>,
}

fn heeds_marks(piece: &Piece) -> bool {
    piece.builder != Builder::AsIs
}

fn add_triangles(
    sketch: &mut Sketch,
    pieces: &[Piece],
    sources: impl IntoIterator<Item = Source>,
    tag: Tag,
) {
    for [a, b, c] in sources.into_iter().filter_map(|source| source.corners(pieces)) {
        sketch.triangles.push(([a, b, c], tag));
        sketch.lines.extend([[a, b], [b, c], [c, a]].map(|ends| (ends, tag)));
    }
}

impl ImpassableTool {
    fn change_pieces(&mut self, world: World<'_>, change: impl Fn(usize, &mut Piece)) {
        for (index, piece) in world.pieces.iter().enumerate() {
            let mut changed = piece.clone();
            change(index, &mut changed);
            self.edits.extend((changed != *piece).then_some(Edit::ReplacePiece(index, changed)));
        }
    }

    fn builder_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let none_heeds = !world.pieces.iter().any(heeds_marks);
        let is_deaf =
            |piece: &Piece| !heeds_marks(piece) && (none_heeds || !piece.impassable.is_empty());
        let Some(piece) = world.pieces.iter().find(|piece| is_deaf(piece)) else { return };
        let name = piece.builder.name();
        let text = format!("The {name} builder ignores marks. The others heed them.");
        ui.add(Label::new(RichText::new(text).color(colours(ui).warning)).wrap());
        if ui.button("Build by delaunay").clicked() {
            self.change_pieces(world, |_, piece| {
                if is_deaf(piece) {
                    piece.builder = Builder::Delaunay;
                }
            });
        }
    }

    fn buttons_ui(&mut self, ui: &mut Ui, world: World<'_>, count: usize) {
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            let save = ui.add_enabled(world.is_unsaved, Button::new("Save the scene"));
            if save.tooltip(Action::Save.keys(ui.ctx())).clicked() {
                self.action = Some(Action::Save);
            }
            if ui
                .add_enabled(count > 0, Button::new("Clear all"))
                .tooltip("Makes every triangle passable again.")
                .clicked()
            {
                self.change_pieces(world, |_, piece| piece.impassable = Arc::default());
            }
        });
    }
}

impl Tool for ImpassableTool {
    fn about(&self) -> About {
        let summary = "Mark source triangles impassable";
        About { name: "Impassable", summary, icon: Icon::Ban, key: Key::Slash }
    }

    fn hint(&self) -> &'static str {
        "Click or paint triangles to mark them; start on a marked one to clear"
    }

    fn controls(&self) -> &'static [(&'static str, &'static [&'static str])] {
        &[("Mark or clear triangles", &["Click", "Drag"])]
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        if world.pieces.is_empty() {
            ui.weak("A saved navmesh has no source triangles. Open its level.");
            return;
        }
        let tooltip = "Triangles with their centres this near are painted too. 0 takes only one.";
        let (range, decimals) = (0.0..=1000.0, 1..=2);
        Number { name: "Brush radius", unit: " m", range, speed: 0.05, decimals, tooltip }
            .ui(ui, &mut self.radius);
        let count = world.pieces.iter().map(|piece| piece.impassable.len()).sum();
        let tooltip = "The builder leaves them out, and keeps the agent's radius from them.";
        widgets::fact(ui, "Marked", &units::count_of(count, "triangle"), tooltip);
        self.buttons_ui(ui, world, count);
        self.builder_ui(ui, world);
    }

    /// Marks that have left no ground must still be cleared.
    fn needs_mesh(&self) -> bool {
        false
    }

    fn hover(&mut self, world: World<'_>, pointer: Option<Pointer>) -> bool {
        let touch = pointer.and_then(|pointer| Touch::of(world, pointer));
        if touch != self.hovered.as_ref().map(|(touch, _)| *touch) {
            self.hovered = touch.map(|touch| (touch, touch.swept(world, touch, self.radius)));
        }
        false
    }

    fn click_along(&mut self, world: World<'_>, pointer: Pointer) {
        self.begin_gesture(world, pointer);
        self.end_gesture(world, None);
    }

    fn begin_gesture(&mut self, world: World<'_>, pointer: Pointer) -> Gesture {
        self.stroke = Touch::of(world, pointer).map(|touch| Stroke {
            marks: !touch.source.is_marked(world.pieces),
            last: touch,
            covered: touch.swept(world, touch, self.radius),
        });
        if self.stroke.is_some() { Gesture::Paint } else { Gesture::MoveCamera }
    }

    fn continue_gesture(&mut self, world: World<'_>, pointer: Pointer) {
        if let (Some(stroke), Some(touch)) = (&mut self.stroke, Touch::of(world, pointer)) {
            let last = std::mem::replace(&mut stroke.last, touch);
            stroke.covered.extend(touch.swept(world, last, self.radius));
        }
    }

    fn end_gesture(&mut self, world: World<'_>, _marquee: Option<Marquee>) {
        let Some(Stroke { marks, covered, .. }) = self.stroke.take() else { return };
        self.change_pieces(world, |index, piece| {
            let count = piece.level.triangles().len();
            for source in covered.iter().filter(|at| at.piece == index && at.triangle < count) {
                let marked = Arc::make_mut(&mut piece.impassable);
                _ = if marks {
                    marked.insert(source.triangle)
                } else {
                    marked.remove(&source.triangle)
                };
            }
        });
    }

    fn tick(&mut self, world: World<'_>, _tick: Tick) -> Activity {
        if self.batch.as_ref().is_none_or(|(pieces, _)| pieces != world.pieces) {
            let mut sketch = Sketch::default();
            for (piece, Piece { impassable, .. }) in world.pieces.iter().enumerate() {
                let kept = world.pieces[piece].kept_triangles().into_iter();
                let sources = kept
                    .flat_map(|range| impassable.range(range))
                    .map(|&triangle| Source { piece, triangle });
                add_triangles(&mut sketch, world.pieces, sources, Tag::Impassable);
            }
            self.batch = Some((world.pieces.to_vec(), Shared::new(Batch::new(&sketch))));
        }
        Activity::Idle
    }

    fn batch(&self) -> Option<Shared<Batch>> {
        self.batch.as_ref().map(|(_, batch)| batch.clone())
    }

    fn sketch(&self, world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        if let Some(Stroke { marks, covered, .. }) = &self.stroke {
            let tag = if *marks { Tag::Impassable } else { Tag::Hovered };
            add_triangles(sketch, world.pieces, covered.iter().copied(), tag);
        } else if let Some((touch, covered)) = &self.hovered {
            add_triangles(sketch, world.pieces, covered.iter().copied(), Tag::Hovered);
            let label = format!("Triangle {}", touch.source.triangle);
            sketch.labels.push((touch.position, label, Tag::Hovered));
        }
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        std::mem::take(&mut self.edits)
    }

    fn take_command(&mut self) -> Option<Command> {
        self.action.take().map(Command::Run)
    }

    fn shows_path(&self) -> bool {
        true
    }

    fn clear(&mut self) {
        (self.stroke, self.hovered) = (None, None);
    }
}
