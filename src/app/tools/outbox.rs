//! What a tool wants done to the crowd at the end of the frame, and what came of it.

use std::collections::BTreeSet;

use egui::{Label, RichText, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::crowd::{AgentId, AgentSettings, Order};

use crate::app::picture::ColourBy;
use crate::app::simulation::{Change, Simulation};
use crate::app::theme::colours;
use crate::app::{units, widgets};

pub enum Notice {
    Done(String),
    Refused(String),
}

#[derive(Default)]
pub struct Outbox {
    pub restart: bool,
    pub changes: Vec<Change>,
    pub selection: Option<BTreeSet<AgentId>>,
    pub colour_by: Option<ColourBy>,
    pub notice: Option<Notice>,
    spawns: Vec<(Change, usize)>,
}

impl Outbox {
    pub fn spawn(&mut self, position: Vec3, settings: AgentSettings, order: Order, group: usize) {
        self.spawns.push((Change::Add { position, settings, order }, group));
    }

    /// Where agents have been spawned in this frame, which the crowd does not know yet.
    pub fn newcomers(&self) -> impl Iterator<Item = (Vec3, AgentSettings)> {
        self.spawns.iter().filter_map(|(change, _)| match *change {
            Change::Add { position, settings, .. } => Some((position, settings)),
            _ => None,
        })
    }

    pub fn select_all(&mut self, simulation: &Simulation) {
        self.selection = Some(simulation.crowd().agents().map(|agent| agent.id()).collect());
    }

    pub fn refuse(&mut self, why: impl Into<String>) {
        self.notice = Some(Notice::Refused(why.into()));
    }

    pub fn deliver(&mut self, simulation: &mut Simulation) {
        if std::mem::take(&mut self.restart) {
            simulation.restart();
        }
        let mut errors = simulation.apply(self.changes.drain(..)).errors;
        for spawns in std::mem::take(&mut self.spawns).chunk_by(|a, b| a.1 == b.1) {
            let applied = simulation.apply(spawns.iter().map(|(change, _)| change.clone()));
            simulation.colouring.groups.extend(applied.added.iter().map(|&id| (id, spawns[0].1)));
            errors.extend(applied.errors);
        }
        if let Some(first) = errors.first() {
            self.refuse(format!("{} failed: {first}.", units::count_of(errors.len(), "change")));
        }
        if let Some(selection) = self.selection.take() {
            simulation.selection = selection;
        }
        simulation.colouring.by = self.colour_by.take().unwrap_or(simulation.colouring.by);
    }

    pub fn notice_ui(&self, ui: &mut Ui) {
        let colours = colours(ui);
        let (icon, colour, text) = match &self.notice {
            Some(Notice::Done(text)) => (Icon::CircleCheck, colours.good, text),
            Some(Notice::Refused(text)) => (Icon::TriangleAlert, colours.warning, text),
            None => return,
        };
        ui.horizontal_top(|ui| {
            widgets::icon(ui, icon, colour);
            ui.add(Label::new(RichText::new(text).color(colours.text)).wrap());
        });
    }
}
