//! The flight graph, which the Flight and Stitcher tools share. It is built only while one of them
//! is in use.

use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use egui::{DragValue, Slider, SliderClamping, Ui};
use navscope::flight::{FlightBuilder, FlightGraph, FlightSettings};
use navscope::stitch::{Piece, StitchSettings, Stitching};

use super::World;
use super::job::Job;
use crate::app::picture::Shared;
use crate::app::theme::CONTROL_HEIGHT;
use crate::app::widgets::{self, Explain};

/// All that a stitched graph depends on.
#[derive(Clone, PartialEq)]
pub struct Recipe {
    pub pieces: Vec<Piece>,
    pub flight: FlightSettings,
    pub stitch: StitchSettings,
}

pub struct Air {
    pub recipe: Recipe,
    pub graph: FlightGraph,
    pub stitching: Stitching,
}

/// A hold on the one graph.
#[derive(Clone)]
pub struct Airspace {
    job: Rc<RefCell<Job<Recipe, Air>>>,
    /// It keeps each piece's graph, so that other stitch settings build nothing again.
    builder: Arc<Mutex<FlightBuilder>>,
}

impl Airspace {
    pub fn new(context: &egui::Context) -> Self {
        let job = Rc::new(RefCell::new(Job::new("flight graph", context)));
        Self { job, builder: Arc::default() }
    }

    pub fn air(&self) -> Option<Shared<Air>> {
        self.job.borrow().answer().cloned()
    }

    /// Returns whether another frame is due.
    pub fn update(&self, world: World<'_>) -> bool {
        let stays =
            |old: &Piece| world.pieces.iter().any(|new| Arc::ptr_eq(&old.level, &new.level));
        let is_of_other_geometry =
            self.air().is_some_and(|air| !air.recipe.pieces.iter().any(stays));
        let mut job = self.job.borrow_mut();
        if is_of_other_geometry || world.pieces.is_empty() {
            job.forget();
        }
        if world.pieces.is_empty() {
            return is_of_other_geometry;
        }
        let recipe =
            Recipe { pieces: world.pieces.to_vec(), flight: world.flight, stitch: world.stitch };
        let builder = Arc::clone(&self.builder);
        job.ask(world, recipe, move |recipe, progress| {
            let mut builder = builder.lock().unwrap_or_else(PoisonError::into_inner);
            let mut graph = builder.build(&recipe.pieces, &recipe.flight, progress)?;
            let mut settings = recipe.stitch;
            settings.record = true;
            let stitching = graph.stitch(&settings)?;
            Ok(Air { recipe, graph, stitching })
        })
    }

    /// How the build goes, or else `done`.
    pub fn status_ui(&self, ui: &mut Ui, world: World<'_>, done: impl FnOnce(&mut Ui)) {
        let mut job = self.job.borrow_mut();
        job.status_ui(ui, done);
        job.error_ui(ui);
        if world.pieces.is_empty() {
            ui.weak("A flight graph needs geometry. Open a level or a scene.");
        }
    }
}

pub fn k1_ui(ui: &mut Ui, settings: &mut StitchSettings) {
    let (tooltip, before) = ("How many nodes of each side are paired up.", settings.k1);
    count_slider(ui, "Candidates, k1", tooltip, 1..=1024, &mut settings.k1);
    if settings.k1 != before {
        settings.k2 = settings.k2.min(settings.k1);
    }
}

pub fn k2_ui(ui: &mut Ui, settings: &mut StitchSettings) {
    let (tooltip, before) = ("How many stitches are kept at each join.", settings.k2);
    count_slider(ui, "Stitches, k2", tooltip, 1..=128, &mut settings.k2);
    if settings.k2 != before {
        settings.k1 = settings.k1.max(settings.k2);
    }
}

fn count_slider(
    ui: &mut Ui,
    name: &str,
    tooltip: &str,
    range: RangeInclusive<usize>,
    value: &mut usize,
) {
    const NAME_WIDTH: f32 = 100.0;
    const NUMBER_WIDTH: f32 = 46.0;
    widgets::row(ui, CONTROL_HEIGHT, |ui| {
        let label = ui.label(name).tooltip(tooltip);
        ui.add_space(NAME_WIDTH - label.rect.width() - ui.spacing().item_spacing.x);
        widgets::from_right(ui, |ui| {
            let field =
                DragValue::new(value).range(range.clone()).custom_parser(widgets::typed_number);
            let field = field.clamp_existing_to_range(false).update_while_editing(false);
            ui.add_sized([NUMBER_WIDTH, CONTROL_HEIGHT], field)
                .labelled_by(label.id)
                .tooltip(tooltip);
            widgets::style_slider(ui);
            let slider = Slider::new(value, range).logarithmic(true).smart_aim(false);
            let slider = slider.clamping(SliderClamping::Edits).show_value(false);
            ui.add(slider.trailing_fill(true)).accessible_name(name).tooltip(tooltip);
        });
    });
}
