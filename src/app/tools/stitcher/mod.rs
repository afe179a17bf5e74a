//! The stitcher's debugger: a recorded run, played a phase at a time.

mod methods;
mod phase;
mod run;

use egui::{Frame, Key, Label, Margin, Panel, RichText, ScrollArea, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::Bounds;
use navscope::scene::Probe;

use super::airspace::{Airspace, k1_ui, k2_ui};
use super::job::Job;
use super::saved::{self, Choice};
use super::search::transport::{self, Transport};
use super::trip::fact_ui;
use super::{About, Activity, DockPanel, Pick, Shortcut, Tick, Tool, World};
use crate::app::picture::{Batch, Shared, Sketch, box_corners};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::units;
use crate::app::widgets::{self, Number};
use crate::app::work::Edit;
use methods::{Comparison, METHODS};
use phase::{PHASES, Step, group_name};
use run::{Ground, Islands, Run, Score};

/// How much is shown around a place that the camera is taken to, in metres.
const SURROUNDINGS: f32 = 6.0;

#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Air,
    Ground,
}

const SUBJECTS: [Choice<Subject>; 2] = [
    (Subject::Air, "Flight graph", "Joins the free space around the pieces."),
    (Subject::Ground, "Ground islands", "Joins the navmesh's islands by links."),
];

pub struct StitcherTool {
    airspace: Airspace,
    ground: Job<Islands, Ground>,
    /// Until one is chosen, it is the ground in a scene that stitches that.
    chosen: Option<Subject>,
    run: Option<Run>,
    transport: Transport,
    comparison: Comparison,
    drawn: Option<(Step, Shared<Batch>)>,
    framing: Option<Bounds>,
    edits: Vec<Edit>,
}

impl StitcherTool {
    pub fn new(airspace: Airspace, context: &egui::Context) -> Self {
        Self {
            airspace,
            ground: Job::new("stitching", context),
            chosen: None,
            run: None,
            transport: Transport::slow(),
            comparison: Comparison::new(context),
            drawn: None,
            framing: None,
            edits: Vec::new(),
        }
    }

    fn subject(&self, world: World<'_>) -> Subject {
        let of_scene = if world.stitch.max_length > 0.0 { Subject::Ground } else { Subject::Air };
        self.chosen.unwrap_or(of_scene)
    }

    fn step(&self, run: &Run) -> Step {
        Step::numbered(self.transport.step(), run.stitching())
    }

    /// The newest run, and whether another frame is due.
    fn record(&mut self, world: World<'_>) -> (Option<Run>, bool) {
        if self.subject(world) == Subject::Air {
            let is_due = self.airspace.update(world);
            return (self.airspace.air().map(Run::Air), is_due);
        }
        let Some((mesh, model)) = world.unstitched.cloned().zip(world.level.cloned()) else {
            self.ground.forget();
            return (None, false);
        };
        let islands = Islands { mesh, model, settings: world.stitch };
        let is_due = self.ground.ask(world, islands, |islands, _| {
            Ok(Ground { stitching: islands.stitch(true)?, islands })
        });
        (self.ground.answer().cloned().map(Run::Ground), is_due)
    }

    /// Stays at the same step, so that a slider's effect on one phase can be watched.
    fn load(&mut self, run: Option<Run>) {
        let step = (!self.transport.is_at_end()).then(|| self.transport.step());
        self.transport.load(run.as_ref().map_or(0, |run| Step::last_number(run.stitching())));
        step.into_iter().for_each(|step| self.transport.go_to(step));
        (self.run, self.drawn) = (run, None);
    }

    fn status_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let colours = colours(ui);
        let (icon, colour, text) = match self.run.as_ref().map(Run::stitching) {
            None => (Icon::CircleDashed, colours.text_weak, "Nothing to stitch".to_owned()),
            Some(stitching) if stitching.components_after > 1 => {
                let left = units::count_of(stitching.components_after, "group");
                (Icon::TriangleAlert, colours.warning, format!("{left} stay apart"))
            }
            Some(_) => (Icon::CircleCheck, colours.good, "All joined".to_owned()),
        };
        let verdict = |ui: &mut Ui| widgets::verdict(ui, icon, colour, &text);
        if self.subject(world) == Subject::Air {
            self.airspace.status_ui(ui, world, verdict);
        } else {
            self.ground.status_ui(ui, verdict);
            self.ground.error_ui(ui);
        }
    }

    fn settings_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let mut settings = world.stitch;
        widgets::chips(ui, &mut settings.method, &METHODS);
        ui.add_enabled_ui(settings.method == METHODS[0].0, |ui| k1_ui(ui, &mut settings));
        k2_ui(ui, &mut settings);
        if self.subject(world) == Subject::Ground {
            let (name, tooltip) = ("Max length", "The longest link between islands; 0 for none.");
            let (range, decimals) = (0.0..=1000.0, 2..=2);
            Number { name, unit: " m", range, speed: 0.05, decimals, tooltip }
                .ui(ui, &mut settings.max_length);
        }
        if settings != world.stitch {
            self.chosen = Some(self.subject(world));
            self.edits.push(Edit::SetStitch(settings));
        }
    }

    fn facts_ui(&self, ui: &mut Ui) {
        let stitching = self.run.as_ref().map(Run::stitching);
        let components = stitching.map(|stitching| {
            let counts = [stitching.components_before, stitching.components_after];
            counts.map(units::count).join(" into ")
        });
        fact_ui(ui, "Components", components, "Before and after stitching.");
        let score = stitching.map(Score::of);
        let kept = score.as_ref().map(|score| units::count(score.stitches));
        fact_ui(ui, "Stitches kept", kept, "In all rounds.");
        let length = score.as_ref().and_then(|score| score.mean_length);
        fact_ui(ui, "Mean length", length.map(units::metres), "Of a stitch.");
        let time = score.map(|score| units::duration(score.duration));
        fact_ui(ui, "Time", time, "With the record that is stepped through here.");
    }

    fn unjoined_ui(&mut self, ui: &mut Ui) {
        let Some(run) = &self.run else { return };
        let unjoined = &run.stitching().unjoined;
        if unjoined.is_empty() {
            return;
        }
        ui.separator();
        ui.label(widgets::strong(ui, "Cannot be joined"));
        ScrollArea::vertical().id_salt("unjoined").max_height(180.0).show(ui, |ui| {
            for group in unjoined {
                let name = group_name(&group.components, run.noun());
                widgets::row(ui, CONTROL_HEIGHT, |ui| {
                    ui.label(name[..1].to_uppercase() + &name[1..]);
                    let show = format!("Show {name}");
                    if widgets::from_right(ui, |ui| {
                        widgets::row_button(ui, Icon::Focus, &show, true)
                    }) {
                        self.framing = Some(group.bounds);
                    }
                });
                ui.add(Label::new(RichText::new(group.cause.to_string()).small().weak()).wrap());
            }
        });
    }

    fn story_ui(&mut self, ui: &mut Ui, run: &Run) {
        let (step, rounds) = (self.step(run), &run.stitching().rounds);
        let (title, round, mut phase) = match step {
            Step::Before => ("Before stitching".to_owned(), 0, None),
            Step::In(round, phase) => {
                (format!("Round {} of {}", round + 1, rounds.len()), round, Some(phase))
            }
            Step::After => ("After stitching".to_owned(), 0, None),
        };
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            ui.label(widgets::strong(ui, title));
            let look = |ui: &mut Ui| {
                widgets::row_button(ui, Icon::Focus, "Show this round", phase.is_some())
            };
            if widgets::from_right(ui, look) {
                let groups = rounds[round].groups.iter();
                let places =
                    groups.flat_map(|group| group.candidates.iter().chain([&group.centre]));
                self.framing = Bounds::of_points(places.copied());
            }
        });
        let (shown, choices) = (phase, PHASES.map(|(phase, name, tip)| (Some(phase), name, tip)));
        ui.add_enabled_ui(!rounds.is_empty(), |ui| widgets::chips(ui, &mut phase, &choices));
        if let Some(phase) = phase.filter(|_| phase != shown) {
            self.transport.go_to(Step::number_of(round, phase));
        }
        ui.add_space(4.0);
        ui.add(Label::new(RichText::new(step.sentence(run)).color(colours(ui).text_strong)).wrap());
    }
}

impl DockPanel for StitcherTool {
    fn controls_ui(&mut self, ui: &mut Ui) {
        self.transport.ui(ui);
    }

    fn ui(&mut self, ui: &mut Ui) {
        let Some(run) = self.run.clone() else {
            let advice = "The stitcher's rounds show here, once there is a flight graph or ground.";
            ui.centered_and_justified(|ui| ui.weak(advice));
            return;
        };
        let frame = Frame::new().inner_margin(Margin { left: 24, ..Margin::ZERO });
        let side = Panel::right("methods").resizable(false).exact_size(320.0);
        side.show_separator_line(false).frame(frame).show(ui, |ui| self.comparison.ui(ui));
        self.story_ui(ui, &run);
    }
}

impl Tool for StitcherTool {
    fn about(&self) -> About {
        let summary = "Step through the stitcher";
        About { name: "Stitcher", summary, icon: Icon::Cable, key: Key::J }
    }

    fn hint(&self) -> &'static str {
        "Space plays the stitcher, and the arrows step a phase at a time"
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let mut subject = self.subject(world);
        widgets::chips(ui, &mut subject, &SUBJECTS);
        if subject != self.subject(world) {
            self.chosen = Some(subject);
        }
        self.status_ui(ui, world);
        self.settings_ui(ui, world);
        self.facts_ui(ui);
        self.unjoined_ui(ui);
    }

    fn dock_panel(&mut self) -> Option<&mut dyn DockPanel> {
        Some(self)
    }

    fn shortcuts(&self) -> &'static [Shortcut] {
        &transport::SHORTCUTS
    }

    fn key_pressed(&mut self, key: Key) {
        self.transport.press(key);
    }

    fn tick(&mut self, world: World<'_>, tick: Tick) -> Activity {
        let (run, is_recording) = self.record(world);
        let is_comparing = self.comparison.update(world, run.as_ref());
        let mut has_news = run != self.run;
        if has_news {
            self.load(run.clone());
        }
        self.transport.pass_time(tick.seconds);
        if let Some((run, step)) = run.as_ref().map(|run| (run, self.step(run)))
            && self.drawn.as_ref().is_none_or(|(drawn, _)| *drawn != step)
        {
            self.drawn = Some((step, Shared::new(Batch::new(&step.sketch(run)))));
            has_news = true;
        }
        Activity::changing_if(
            is_recording || is_comparing || has_news || self.transport.is_playing(),
        )
    }

    fn batch(&self) -> Option<Shared<Batch>> {
        self.drawn.as_ref().map(|(_, batch)| batch.clone())
    }

    fn sketch(&self, _world: World<'_>, _hovered: Option<Pick>, _sketch: &mut Sketch) {}

    fn take_framing(&mut self) -> Option<Vec<Vec3>> {
        let Bounds { min, max } = self.framing.take()?;
        Some(box_corners(Bounds { min: min - SURROUNDINGS, max: max + SURROUNDINGS }).into())
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        std::mem::take(&mut self.edits)
    }

    fn needs_mesh(&self) -> bool {
        false
    }

    fn hides_ground(&self) -> bool {
        true
    }

    fn probe(&self, _world: World<'_>) -> Option<Probe> {
        let mut probe = saved::probe([]);
        saved::put_choice(&mut probe, &SUBJECTS, self.chosen?);
        Some(probe)
    }

    fn set_probe(&mut self, world: World<'_>, probe: &Probe) {
        let mut subject = self.subject(world);
        saved::take_choice(probe, &SUBJECTS, &mut subject);
        self.chosen = Some(subject);
    }

    fn mesh_changed(&mut self, _world: World<'_>) {}

    fn clear(&mut self) {
        self.transport.press(Key::End);
    }
}
