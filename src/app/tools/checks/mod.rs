//! Adding and changing checks, and showing how each went.

mod inspector;

use egui::{Key, Label, RichText, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::scene::Check;

use super::{About, Activity, Pick, Tick, Tool, World};
use crate::app::command::Command;
use crate::app::picture::{Shared, Sketch, Tag};
use crate::app::work::{CheckEdit, CheckRun, Edit};

#[derive(Default)]
pub struct ChecksTool {
    chosen: Option<usize>,
    /// Of the check that is being placed.
    start: Option<Vec3>,
    /// Both ends of every check, in order.
    ends: Vec<Vec3>,
    /// The last run, and its paths.
    shown: Option<Shared<CheckRun>>,
    paths: Sketch,
    edits: Vec<CheckEdit>,
    command: Option<Command>,
}

/// To the millimetre, which reads well in a scene file.
fn rounded(point: Vec3) -> Vec3 {
    ((point.as_dvec3() * 1e3).round() / 1e3 + 0.0).as_vec3()
}

/// That there is a path between two points that were clicked.
pub fn check_between(ends: [Vec3; 2]) -> Check {
    Check::new(rounded(ends[0]), rounded(ends[1]))
}

fn paths(run: &CheckRun) -> Sketch {
    let (mesh, mut sketch) = (&run.input.mesh, Sketch::default());
    for (index, (check, outcome)) in run.input.checks.iter().zip(&run.outcomes).enumerate() {
        let tag = if outcome.failure.is_none() { Tag::Passes } else { Tag::Fails };
        let surface = outcome.result.path().and_then(|path| path.follow_surface(mesh).ok());
        let points = surface.map(|surface| surface.points).unwrap_or_default();
        sketch.lines.extend(points.windows(2).map(|leg| ([leg[0], leg[1]], tag)));
        if outcome.length.is_none() {
            sketch.dashed_line(points.last().copied().unwrap_or(check.from), check.to, tag);
        }
        sketch.points.push((check.from, tag));
        sketch.pin(check.to, mesh.agent(), &check.title(index), tag);
    }
    sketch
}

impl Tool for ChecksTool {
    fn about(&self) -> About {
        let summary = "Keep paths that every build must have";
        About { name: "Checks", summary, icon: Icon::ListChecks, key: Key::Semicolon }
    }

    fn hint(&self) -> &'static str {
        match self.start {
            Some(_) => "Click where the check ends",
            None if self.ends.is_empty() => "Click where a check starts",
            None => "Drag an end, or click where a new check starts",
        }
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let checks = &world.edits.checks;
        // Just after a check is added or deleted, the outcomes are another list's.
        let run = world.checked.filter(|run| run.outcomes.len() == checks.len());
        for (index, check) in checks.iter().enumerate() {
            self.check_ui(ui, index, check, run.map(|run| &run.outcomes[index]));
        }
        if checks.is_empty() {
            let text = "There are no checks. Click two points, or pin a path in the Path tool.";
            ui.add(Label::new(RichText::new(text).weak()).wrap());
        }
    }

    fn tick(&mut self, world: World<'_>, _tick: Tick) -> Activity {
        self.ends = world.edits.checks.iter().flat_map(|check| [check.from, check.to]).collect();
        if self.shown.as_ref() != world.checked {
            self.shown = world.checked.cloned();
            self.paths = self.shown.as_deref().map(paths).unwrap_or_default();
        }
        Activity::Idle
    }

    fn sketch(&self, _world: World<'_>, hovered: Option<Pick>, sketch: &mut Sketch) {
        sketch.clone_from(&self.paths);
        if let Some(start) = self.start {
            sketch.points.push((start, Tag::Draft));
            hovered.into_iter().for_each(|to| sketch.dashed_line(start, to.position, Tag::Draft));
        }
    }

    fn click(&mut self, world: World<'_>, pick: Pick) {
        // The second click of a double-click ends no check where it starts.
        match self.start.replace(pick.position).filter(|&start| start != pick.position) {
            Some(start) => {
                self.edits.push(CheckEdit::Add(check_between([start, pick.position])));
                (self.start, self.chosen) = (None, Some(world.edits.checks.len()));
            }
            None => self.chosen = None,
        }
    }

    fn handles(&self) -> Vec<Vec3> {
        self.ends.clone()
    }

    fn drag(&mut self, world: World<'_>, handle: usize, pick: Pick) {
        let Some(mut check) = world.edits.checks.get(handle / 2).cloned() else { return };
        *[&mut check.from, &mut check.to][handle % 2] = rounded(pick.position);
        self.edits.push(CheckEdit::Replace(handle / 2, check));
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        self.edits.drain(..).map(Edit::Checks).collect()
    }

    fn take_command(&mut self) -> Option<Command> {
        self.command.take()
    }

    fn clear(&mut self) {
        (self.start, self.chosen) = (None, None);
    }
}
