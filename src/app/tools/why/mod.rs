//! Asking why a spot is not walkable, or why two points have no path.

mod finding;

use egui::{Button, Key, Label, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::Bounds;
use navscope::explain::{Cure, Setting};
use navscope::scene::Probe;

use super::job::Job;
use super::trip::Trip;
use super::{About, Activity, Pick, Pinboard, Tick, Tool, World};
use crate::app::picture::{Batch, Shared, Sketch, Tag, box_corners};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::tools::saved;
use crate::app::work::Edit;
use crate::app::{units, widgets};
use finding::{Finding, Place, Question};

/// How much is framed on each side of a fault, in agent heights.
const SURROUNDINGS: f32 = 2.0;
/// The inspector names so many triangles, and counts any more.
const NAMED_TRIANGLES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Spot,
    Pair,
}

const MODES: [(Mode, &str, &str); 2] = [
    (Mode::Spot, "A spot", "Why is there no navmesh here?"),
    (Mode::Pair, "Two points", "Why is there no path between them?"),
];

pub struct WhyTool {
    mode: Mode,
    spot: Option<Vec3>,
    trip: Trip<()>,
    finding: Job<Question, Finding>,
    cure: Job<Shared<Finding>, Option<Cure>>,
    edits: Vec<Edit>,
    framing: Option<Vec<Vec3>>,
}

impl WhyTool {
    pub fn new(trip: Trip<()>, context: &egui::Context) -> Self {
        Self {
            mode: Mode::Spot,
            spot: None,
            trip,
            finding: Job::new("diagnosis", context),
            cure: Job::new("trial build", context),
            edits: Vec::new(),
            framing: None,
        }
    }

    fn place(&self) -> Option<Place> {
        match self.mode {
            Mode::Spot => self.spot.map(Place::Spot),
            Mode::Pair => self.trip.ends().map(Place::Pair),
        }
    }

    fn heading_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let (colours, finding) = (colours(ui), self.finding.answer().cloned());
        self.finding.status_ui(ui, |ui| {
            let Some(finding) = finding else {
                return widgets::verdict(
                    ui,
                    Icon::CircleDashed,
                    colours.text_weak,
                    "Nothing asked yet",
                );
            };
            match finding.is_fault {
                true => widgets::verdict(ui, Icon::CircleX, colours.error, finding.title),
                false => widgets::verdict(ui, Icon::CircleCheck, colours.good, finding.title),
            }
            let Some(place) = finding.position else { return };
            if widgets::from_right(ui, |ui| {
                widgets::row_button(ui, Icon::Focus, "Go to the place", true)
            }) {
                let half_size = Vec3::new(SURROUNDINGS, 0.5, SURROUNDINGS) * world.agent.height;
                self.framing = Some(box_corners(Bounds::around(place, half_size)).into());
            }
        });
        self.finding.error_ui(ui);
    }

    fn cure_ui(&mut self, ui: &mut Ui) {
        let (colours, cure) = (colours(ui), self.cure.answer().cloned());
        ui.separator();
        self.cure.status_ui(ui, |ui| match cure.as_deref() {
            Some(Some(_)) => {
                widgets::verdict(ui, Icon::Wrench, colours.good, "A trial build opens the way")
            }
            Some(None) => widgets::verdict(
                ui,
                Icon::Info,
                colours.text_weak,
                "No setting was found to open it",
            ),
            None => {}
        });
        self.cure.error_ui(ui);
        let Some(Some(cure)) = cure.as_deref() else { return };
        for change in &cure.changes {
            let (initial, rest) = change.setting.name().split_at(1);
            let unit = if change.setting == Setting::MaxSlope { "°" } else { " m" };
            let value = format!("{}{unit} in place of {}{unit}", change.to, change.from);
            let tooltip = "The whole scene was built with it.";
            widgets::fact(ui, &(initial.to_uppercase() + rest), &value, tooltip);
        }
        let button = Button::new("Apply and rebuild");
        if ui.add_sized([ui.available_width(), CONTROL_HEIGHT], button).clicked() {
            self.edits.push(Edit::SetBuild(cure.settings));
        }
    }
}

fn facts_ui(ui: &mut Ui, finding: &Finding) {
    let triangles = match finding.culprits.len() {
        0 => None,
        1..=NAMED_TRIANGLES => {
            Some(finding.culprits.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
        }
        count => Some(units::count_of(count, "triangle")),
    };
    let objects = (!finding.objects.is_empty()).then(|| finding.objects.join(", "));
    let facts = [
        ("Measured", finding.measured.clone(), "On the level's triangles, and not in whole cells."),
        ("Limit", finding.limit.clone(), "What the settings allow."),
        ("Position", finding.position.map(units::position), "Where it was measured."),
        ("Culprits", triangles, "The level's triangles that are at fault, counted from 0."),
        ("Objects", objects, "The objects or groups that hold them."),
        ("Polygon", finding.footing.map(|it| it.polygon.to_string()), "The polygon at the spot."),
        (
            "Island",
            finding.footing.map(|it| units::area(it.island_area.into())),
            "The area of its island.",
        ),
    ];
    // A number keeps its unit on its line.
    let message = finding.message.replace(" m ", "\u{a0}m ").replace(" m.", "\u{a0}m.");
    ui.add(Label::new(message).wrap());
    for (name, value, tooltip) in facts.into_iter().filter(|fact| fact.1.is_some()) {
        widgets::fact_or_dash(ui, name, value, tooltip);
    }
}

impl Tool for WhyTool {
    fn about(&self) -> About {
        let summary = "Ask why there is no mesh, or no path";
        About {
            name: "Why",
            summary,
            icon: Icon::MessageCircleQuestionMark,
            key: Key::Questionmark,
        }
    }

    fn hint(&self) -> &'static str {
        match self.mode {
            Mode::Spot => "Click anywhere on the level to ask why it is not walkable",
            Mode::Pair => self.trip.hint(None, "Drag either pin, or click to ask about two others"),
        }
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        widgets::chips(ui, &mut self.mode, &MODES);
        self.heading_ui(ui, world);
        let Some(finding) = self.finding.answer().cloned() else { return };
        facts_ui(ui, &finding);
        if finding.curable.is_some() {
            self.cure_ui(ui);
        }
    }

    fn tick(&mut self, world: World<'_>, _tick: Tick) -> Activity {
        let pins = self.trip.refresh_pins(world);
        let Some((place, subject)) = self.place().zip(world.subject.cloned()) else {
            let had_answer = self.finding.answer().is_some();
            self.finding.forget();
            self.cure.forget();
            return if had_answer { Activity::Changing } else { pins };
        };
        let question = Question { subject, filter: world.filter.clone(), place };
        let is_asking = self.finding.ask(world, question, |question, _| Finding::new(question));
        let curable = self.finding.answer().filter(|found| !is_asking && found.curable.is_some());
        let Some(finding) = curable.cloned() else {
            // A cure for the last question must not be offered for this one.
            self.cure.forget();
            return Activity::changing_if(is_asking || pins == Activity::Changing);
        };
        Activity::changing_if(self.cure.ask(world, finding, |finding, progress| {
            let Question { subject, filter, .. } = &finding.question;
            finding.curable.as_ref().map_or(Ok(None), |shut| subject.cure(shut, filter, progress))
        }))
    }

    fn batch(&self) -> Option<Shared<Batch>> {
        self.finding.answer().map(|finding| finding.batch.clone())
    }

    fn sketch(&self, _world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        match self.mode {
            Mode::Spot => sketch.points.extend(self.spot.map(|spot| (spot, Tag::Draft))),
            Mode::Pair => sketch.clone_from(&self.trip.pins().sketch),
        }
        self.finding.answer().into_iter().for_each(|finding| finding.label(sketch));
    }

    fn click(&mut self, _world: World<'_>, pick: Pick) {
        match self.mode {
            Mode::Spot => self.spot = Some(pick.position),
            Mode::Pair => self.trip.place(pick.position),
        }
    }

    fn handles(&self) -> Vec<Vec3> {
        match self.mode {
            Mode::Spot => Vec::from_iter(self.spot),
            Mode::Pair => self.trip.feet(),
        }
    }

    fn drag(&mut self, _world: World<'_>, handle: usize, pick: Pick) {
        match self.mode {
            Mode::Spot => self.spot = Some(pick.position),
            Mode::Pair => self.trip.drag(handle, pick.position),
        }
    }

    fn ask_about(&mut self, ends: [Vec3; 2]) {
        self.clear();
        self.mode = Mode::Pair;
        self.trip.set_ends(ends);
    }

    fn take_framing(&mut self) -> Option<Vec<Vec3>> {
        self.framing.take()
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        std::mem::take(&mut self.edits)
    }

    fn probe(&self, _world: World<'_>) -> Option<Probe> {
        let mut probe = saved::probe(self.spot);
        saved::put_choice(&mut probe, &MODES, self.mode);
        self.place().map(|_| probe)
    }

    fn set_probe(&mut self, _world: World<'_>, probe: &Probe) {
        self.spot = probe.points.first().copied();
        saved::take_choice(probe, &MODES, &mut self.mode);
    }

    fn mesh_changed(&mut self, _world: World<'_>) {
        self.trip.mesh_changed();
    }

    fn clear(&mut self) {
        self.spot = None;
        if self.mode == Mode::Pair {
            self.trip.clear();
        }
        self.finding.forget();
        self.cure.forget();
    }
}
