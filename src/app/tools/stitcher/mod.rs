//! The stitcher's debugger: a recorded run, played a phase at a time.

mod dock;
mod inspector;
mod methods;
mod phase;
mod run;

use egui::{Key, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::Bounds;
use navscope::scene::Probe;

use super::airspace::Airspace;
use super::job::Job;
use super::playback::{self, Transport};
use super::saved::{self, Choice};
use super::{About, Activity, DockPanel, Pick, Shortcut, Tick, Tool, World};
use crate::app::picture::{Batch, Shared, Sketch, box_corners};
use crate::app::work::Edit;
use methods::Comparison;
use phase::Step;
use run::{Ground, Islands, Run};

/// How much is shown around a place that the camera is taken to, in metres.
const SURROUNDINGS: Vec3 = Vec3::splat(6.0);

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
        self.panel_ui(ui, world);
    }

    fn dock_panel(&mut self) -> Option<&mut dyn DockPanel> {
        Some(self)
    }

    fn shortcuts(&self) -> &'static [Shortcut] {
        &playback::SHORTCUTS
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
        Some(box_corners(self.framing.take()?.grown(SURROUNDINGS)).into())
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

    fn clear(&mut self) {
        self.transport.press(Key::End);
    }
}
