//! Where each frame's time went. It only records frames that are drawn anyway, and asks for none.

mod flame;
mod graph;
mod phases;
mod record;
mod series;

use std::collections::{BTreeSet, VecDeque};

use egui::{Color32, Label, RichText, Ui};
use lucide_icons::Icon;

use super::picture::{CATEGORY_COUNT, category_colour};
use super::simulation::Simulation;
use super::theme::{CONTROL_HEIGHT, rgb};
use super::units;
use super::widgets::{self, Explain};
use flame::Flame;
use record::{Frame, Recorder, Scope};

const FRAMES_KEPT: usize = 240;

pub struct Profiler {
    recorder: Recorder,
    frames: VecDeque<Frame>,
    paused: bool,
    /// Scopes whose lines are switched off.
    hidden: BTreeSet<Scope>,
    /// Of the frame that was clicked.
    flame: Option<Flame>,
    /// Whether it shows the crowd's ticks instead of frames, while there are any.
    by_tick: bool,
}

impl Profiler {
    pub fn new() -> Self {
        let (frames, hidden) = Default::default();
        Self {
            recorder: Recorder::new(),
            frames,
            paused: false,
            hidden,
            flame: None,
            by_tick: false,
        }
    }

    /// Call it between frames, outside every scope.
    pub fn end_frame(&mut self) {
        let frames = self.recorder.end_frame();
        if !self.paused {
            self.frames.extend(frames);
            self.frames.drain(..self.frames.len().saturating_sub(FRAMES_KEPT));
        }
    }

    /// The frame in the flame graph, or else the newest.
    fn current(&self) -> Option<&Frame> {
        self.flame.as_ref().map_or(self.frames.back(), |flame| self.frames.get(flame.frame))
    }

    /// For a row that is filled from the right.
    pub fn controls_ui(&mut self, ui: &mut Ui, simulation: &Simulation) {
        if simulation.history().is_some() {
            for (name, by_tick, tooltip) in [
                ("Crowd ticks", true, "The phases of the ticks up to the timeline's playhead"),
                ("Frames", false, "Every scope, frame by frame"),
            ] {
                ui.selectable_value(&mut self.by_tick, by_tick, name).tooltip(tooltip);
            }
            ui.separator();
            if self.by_tick {
                return phases::summary_ui(ui, simulation);
            }
        }
        let (icon, name) =
            if self.paused { (Icon::Play, "Resume") } else { (Icon::Pause, "Pause") };
        if widgets::icon_button(ui, icon, name, CONTROL_HEIGHT, self.paused).tooltip(name).clicked()
        {
            (self.paused, self.flame) = (!self.paused, None);
        }
        ui.add_space(6.0);
        let Some(frame) = self.current() else { return };
        let number = format!("Frame {}", frame.number);
        let (title, hint) = if self.flame.is_some() {
            (
                format!("{number} · {}", units::duration(frame.duration)),
                "Pinch or Ctrl+scroll to zoom, drag to pan",
            )
        } else {
            (number, "Click a frame for its flame graph")
        };
        ui.label(title);
        ui.add_space(8.0);
        ui.add(Label::new(RichText::new(hint).weak()).truncate());
    }

    pub fn ui(&mut self, ui: &mut Ui, simulation: &Simulation) {
        puffin::profile_scope!("profiler");
        let margin =
            |left| egui::Frame::new().inner_margin(egui::Margin { left, ..egui::Margin::ZERO });
        let side = |id, width| {
            egui::Panel::right(id).resizable(false).exact_size(width).show_separator_line(false)
        };
        if self.by_tick && simulation.history().is_some() {
            let reports = phases::recent_reports(simulation);
            let legend = side("phases", 270.0).frame(margin(12));
            let lit = legend.show(ui, |ui| phases::legend_ui(ui, &reports)).inner;
            return phases::graph_ui(ui, &reports, lit);
        }
        let (all, last) = (series::by_scope(&self.frames), self.frames.len().saturating_sub(1));
        let mut legend = graph::ScopesResponse::default();
        if let Some(flame) = &mut self.flame
            && let Some(frame) = self.frames.get(flame.frame)
        {
            side("flame graph", ui.available_width() * 0.66)
                .frame(margin(10))
                .show(ui, |ui| flame.ui(ui, frame));
        } else {
            side("scopes", 230.0)
                .frame(margin(12))
                .show(ui, |ui| legend = graph::scopes_ui(ui, &all, last, &mut self.hidden));
        }
        let selected = self.flame.as_ref().map(|flame| flame.frame);
        let clicked = graph::graph_ui(
            ui,
            &self.frames,
            &all,
            &self.hidden,
            selected,
            legend.hovered.as_ref(),
        );
        if let Some(frame) = clicked.or(legend.peak_frame) {
            (self.paused, self.flame) = (true, Some(Flame::new(frame)));
        }
    }
}

fn scope_colour(scope: &Scope) -> Color32 {
    // There are more scopes than hues, so later rounds of the palette are paler or darker.
    let (toward, share) = [(Color32::WHITE, 0.0), (Color32::WHITE, 0.4), (Color32::GRAY, 0.55)]
        [scope.number / CATEGORY_COUNT % 3];
    rgb(category_colour(scope.number)).lerp_to_gamma(toward, share)
}
