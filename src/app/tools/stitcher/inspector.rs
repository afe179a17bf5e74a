//! The Stitcher tool's part of the inspector.

use egui::{Label, RichText, ScrollArea, Ui};
use lucide_icons::Icon;

use super::methods::METHODS;
use super::phase::group_name;
use super::run::{Run, Score};
use super::{SUBJECTS, StitcherTool, Subject};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::tools::World;
use crate::app::tools::airspace::{k1_ui, k2_ui};
use crate::app::units;
use crate::app::widgets::{self, Number};
use crate::app::work::Edit;

impl StitcherTool {
    pub(super) fn panel_ui(&mut self, ui: &mut Ui, world: World<'_>) {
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
        widgets::fact_or_dash(ui, "Components", components, "Before and after stitching.");
        let score = stitching.map(Score::of);
        let kept = score.as_ref().map(|score| units::count(score.stitches));
        widgets::fact_or_dash(ui, "Stitches kept", kept, "In all rounds.");
        let length = score.as_ref().and_then(|score| score.mean_length);
        widgets::fact_or_dash(ui, "Mean length", length.map(units::metres), "Of a stitch.");
        let time = score.map(|score| units::duration(score.duration));
        widgets::fact_or_dash(ui, "Time", time, "With the record that is stepped through here.");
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
}
