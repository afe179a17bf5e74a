//! What the query and neighbourhood tools share: two pins, and the answer to what they ask.

use egui::Ui;
use glam::{Vec3, Vec3Swizzles};
use lucide_icons::Icon;
use navscope::{AreaFilter, PolyId, QueryError, Scratch, scene};

use super::answer::{Answer, Question, Verdict};
use crate::app::picture::{Sketch, Tag, marks};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::tools::{Activity, Pick, Pinboard, Tick, World, saved};
use crate::app::widgets::{self, Number};

const LEAST_RADIUS: f32 = 0.1;

/// What the pins mark.
#[derive(Clone, Copy, PartialEq)]
pub enum Pins {
    /// A start and a target.
    Line,
    /// A centre and a point of the rim.
    Circle,
    /// Nothing: the question is about the whole mesh.
    None,
}

pub struct Probe {
    pins: Pins,
    start: Option<Vec3>,
    target: Option<Vec3>,
    /// From the centre to the rim's pin, which stands on whatever it was dragged to.
    to_rim: Vec3,
    /// Where the pins are drawn. The first is moved onto the mesh.
    handles: Vec<Vec3>,
    answer: Answer,
    pointed_at: Option<PolyId>,
    /// The filter that the answer holds for; `None` when a new answer is due.
    answered_for: Option<AreaFilter>,
    scratch: Scratch,
}

impl Probe {
    pub fn new(pins: Pins, radius: f32) -> Self {
        Self {
            pins,
            start: None,
            target: None,
            to_rim: Vec3::X * radius,
            handles: Vec::new(),
            answer: Answer::default(),
            pointed_at: None,
            answered_for: None,
            scratch: Scratch::default(),
        }
    }

    /// Has the question put again on the next tick.
    fn ask_again(&mut self) {
        self.answered_for = None;
    }

    pub fn set_pins(&mut self, pins: Pins) {
        self.pins = pins;
        self.ask_again();
    }

    fn radius(&self) -> f32 {
        self.to_rim.xz().length()
    }

    pub fn hint(&self) -> &'static str {
        match (self.pins, self.start, self.target) {
            (Pins::None, ..) => "Change the seed for other points",
            (Pins::Circle, None, _) => "Click to place the centre",
            (Pins::Circle, ..) => "Drag the centre or the radius, or click to move the circle",
            (Pins::Line, None, _) => "Click to place the start",
            (Pins::Line, _, None) => "Click to place the target",
            (Pins::Line, ..) => "Drag either pin, or click to start anew",
        }
    }

    /// `None` until a pin is placed, if it has any.
    pub fn saved(&self) -> Option<scene::Probe> {
        let mut probe = saved::probe(self.start.into_iter().chain(self.target));
        if self.pins == Pins::Circle {
            saved::put_number(&mut probe, "radius", self.radius());
        }
        (self.start.is_some() || self.pins == Pins::None).then_some(probe)
    }

    pub fn restore(&mut self, probe: &scene::Probe) {
        [self.start, self.target] = [0, 1].map(|index| probe.points.get(index).copied());
        let radius = saved::number(probe, "radius", LEAST_RADIUS.into()..=10_000.0);
        self.to_rim = radius.map_or(self.to_rim, |radius| Vec3::X * radius as f32);
        self.ask_again();
    }

    /// Whether the answer is out of date.
    pub fn is_due(&self, world: World<'_>) -> bool {
        self.answered_for.as_ref() != Some(world.filter)
    }

    /// Takes an answer that needs no pins.
    pub fn show(&mut self, world: World<'_>, answer: Answer) -> Activity {
        self.handles.clear();
        (self.answer, self.answered_for) = (answer, Some(world.filter.clone()));
        Activity::Changing
    }

    /// Puts the question, if the pins are placed, and draws them.
    pub fn ask(
        &mut self,
        world: World<'_>,
        query: impl FnOnce(Question<'_>) -> Result<Answer, QueryError>,
    ) -> Activity {
        let Some((mesh, asked)) = world.mesh.zip(self.start) else {
            return self.show(world, Answer::default());
        };
        let start = mesh.nearest_point_with(asked, world.filter);
        let foot = start.map_or(asked, |start| start.position);
        let (names, second) = match self.pins {
            Pins::Line => (["Start", "Target"], self.target),
            _ => (["Centre", "Radius"], Some(foot + self.to_rim)),
        };
        let radius = self.radius();
        let mut answer = match (start, second) {
            (None, _) => Answer::new(Verdict::Bad, "Off the mesh"),
            (_, None) => Answer::default(),
            (Some(start), Some(target)) => {
                let (filter, scratch) = (world.filter, &mut self.scratch);
                query(Question { mesh, filter, start, target, radius, scratch })
                    .unwrap_or_else(Answer::from)
            }
        };
        let sketch = &mut answer.sketch;
        if let Some(second) = second {
            sketch.pin(second, world.agent, names[1], Tag::Goal);
        }
        // Last, so that its label stays where the two would overlap.
        sketch.pin(foot, world.agent, names[0], start.map_or(Tag::OffMesh, |_| Tag::Start));
        if self.pins == Pins::Circle {
            sketch.circle(foot, radius, Tag::Reach);
        }
        let activity = self.show(world, answer);
        self.handles.extend([foot].into_iter().chain(second));
        activity
    }

    /// From the foot of a pin, where the pointer rests after placing it, a caption would hide the pin.
    pub fn point(&mut self, Tick { hovered, reach, .. }: Tick) {
        let is_clear = |pick: &Pick| {
            let mut pins = self.handles.iter().chain(&self.start).chain(&self.target);
            pins.all(|foot| foot.distance(pick.position) > reach)
        };
        self.pointed_at = hovered.filter(is_clear).and_then(|pick| pick.polygon);
    }

    pub fn sketch(&self, world: World<'_>, sketch: &mut Sketch) {
        sketch.clone_from(&self.answer.sketch);
        if let Some(id) = self.pointed_at
            && let Some((mesh, caption)) = world.mesh.zip(self.answer.captions.get(&id))
        {
            marks::polygons(sketch, mesh, &[id], Tag::Hovered);
            let label = marks::middle(mesh, id).map(|at| (at, caption.clone(), Tag::Hovered));
            sketch.labels.extend(label);
        }
    }

    pub fn radius_ui(&mut self, ui: &mut Ui) {
        let mut radius = self.radius();
        let field = Number {
            name: "Search radius",
            unit: " m",
            range: LEAST_RADIUS..=10_000.0,
            speed: 0.05,
            decimals: 2..=2,
            tooltip: "How far from the centre to look, seen from above.",
        };
        field.ui(ui, &mut radius);
        if radius != self.radius() {
            self.to_rim = self.to_rim.with_y(0.0).normalize_or(Vec3::X) * radius;
            self.ask_again();
        }
    }

    pub fn answer_ui(&mut self, ui: &mut Ui) {
        let colours = colours(ui);
        let (icon, colour) = match self.answer.verdict {
            Verdict::Waiting => (Icon::CircleDashed, colours.text_weak),
            Verdict::Good => (Icon::CircleCheck, colours.good),
            Verdict::Short => (Icon::TriangleAlert, colours.warning),
            Verdict::Bad => (Icon::CircleX, colours.error),
        };
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            widgets::verdict(ui, icon, colour, &self.answer.headline);
            let has_pins = !self.handles.is_empty();
            let button =
                |ui: &mut Ui| widgets::row_button(ui, Icon::Eraser, "Clear the pins", has_pins);
            if widgets::from_right(ui, button) {
                self.clear();
            }
        });
        for fact in &self.answer.facts {
            widgets::fact(ui, fact.name, &fact.value, fact.tooltip);
        }
        if let Some(note) = &self.answer.note {
            ui.weak(note);
        }
    }
}

impl Pinboard for Probe {
    fn feet(&self) -> Vec<Vec3> {
        self.handles.clone()
    }

    fn place(&mut self, position: Vec3) {
        match (self.pins, self.start, self.target) {
            (Pins::None, ..) => {}
            (Pins::Circle, ..) => self.drag(0, position),
            (Pins::Line, Some(_), None) => self.target = Some(position),
            (Pins::Line, ..) => (self.start, self.target) = (Some(position), None),
        }
        self.ask_again();
    }

    fn drag(&mut self, pin: usize, position: Vec3) {
        let before = (self.start, self.target, self.to_rim);
        match (pin, self.pins, self.handles.first()) {
            (0, ..) => (self.start, self.to_rim.y) = (Some(position), 0.0),
            (_, Pins::Line, _) => self.target = Some(position),
            (_, _, Some(&centre)) if (position - centre).xz().length() >= LEAST_RADIUS => {
                self.to_rim = position - centre;
            }
            _ => {}
        }
        if before != (self.start, self.target, self.to_rim) {
            self.ask_again();
        }
    }

    fn clear(&mut self) {
        (self.start, self.target) = (None, None);
        self.ask_again();
    }

    fn mesh_changed(&mut self) {
        self.ask_again();
    }
}
