//! Which layers are shown, and their shapes, which are made off the UI thread when first needed.

use std::sync::Arc;

use glam::{Vec3, Vec3Swizzles};
use navscope::draw::{self, MeshLayer, Stage};
use navscope::explain::GroundChange;
use navscope::{Bounds, BuildSettings, NavMesh};

use super::baseline::Baseline;
use super::{Problem, Subject, Task, Work, Worker};
use crate::app::picture::{Batch, Layer, LayerKind, LevelModel, Shared, Sketch};
use crate::app::units;

/// A stage is several triangles a cell, so on a level wider than this many cells it is drawn only
/// around the camera's focus.
const STAGE_WINDOW_CELLS: f32 = 512.0;

/// All that a layer's shapes depend on.
#[derive(Clone, PartialEq)]
enum Input {
    Stage(Stage, Shared<LevelModel>, BuildSettings, Option<Bounds>),
    Mesh(MeshLayer, Shared<NavMesh>),
    Unwalkable(Shared<Subject>, Option<Bounds>),
    /// Before and after.
    Change([Shared<NavMesh>; 2]),
}

struct Drawn {
    batch: Shared<Batch>,
    /// What it adds up to, in a line.
    caption: Option<String>,
}

struct Slot {
    shown: bool,
    /// What `drawn` shows, or will once the worker is done.
    input: Option<Input>,
    drawn: Option<Drawn>,
    worker: Worker<Drawn>,
}

/// The state of each of [`Layer::ALL`], by index.
pub struct Layers {
    slots: [Slot; Layer::ALL.len()],
    baseline: Baseline,
    context: egui::Context,
}

impl Layers {
    pub fn new(context: &egui::Context) -> Self {
        let slot = |index| Slot {
            shown: index == Layer::NAVMESH,
            input: None,
            drawn: None,
            worker: Worker::new("layer", context),
        };
        Self {
            slots: std::array::from_fn(slot),
            baseline: Baseline::default(),
            context: context.clone(),
        }
    }

    pub fn is_shown(&self, layer: usize) -> bool {
        self.slots[layer].shown
    }

    pub fn toggle(&mut self, layer: usize) {
        self.slots[layer].shown ^= true;
    }

    /// Overlays stay as they are.
    pub fn show_only(&mut self, layer: usize) {
        for (index, slot) in self.slots[..=Layer::NAVMESH].iter_mut().enumerate() {
            slot.shown = index == layer;
        }
    }

    /// Shows `new` in place of `old`, if that is shown.
    pub fn replace(&mut self, old: usize, new: usize) {
        self.slots[new].shown |= std::mem::take(&mut self.slots[old].shown);
    }

    /// Shows only the layer `steps` after the last one shown, going round.
    pub fn step(&mut self, steps: isize, work: &Work) {
        let possible: Vec<_> =
            (0..=Layer::NAVMESH).filter(|&i| work.can_show(&Layer::ALL[i])).collect();
        let last =
            possible.iter().rposition(|&layer| self.is_shown(layer)).unwrap_or(possible.len() - 1);
        self.show_only(
            possible[(last as isize + steps).rem_euclid(possible.len() as isize) as usize],
        );
    }

    pub fn is_busy(&self) -> bool {
        self.slots.iter().any(|slot| slot.worker.is_busy())
    }

    /// The width in metres of the part of the level that layers are drawn for, if not for all of it.
    pub fn window_width(&self) -> Option<f32> {
        self.slots.iter().filter(|slot| slot.shown).find_map(|slot| match slot.input {
            Some(Input::Stage(_, _, _, Some(window)) | Input::Unwalkable(_, Some(window))) => {
                Some(window.size().x)
            }
            _ => None,
        })
    }

    pub fn batches(&self) -> impl Iterator<Item = Shared<Batch>> {
        self.slots
            .iter()
            .filter(|slot| slot.shown)
            .filter_map(|slot| Some(slot.drawn.as_ref()?.batch.clone()))
    }

    /// Whether there is an earlier mesh to compare with.
    pub fn has_baseline(&self) -> bool {
        self.baseline.before.is_some()
    }

    /// The ground gained and lost in a line, while its layer is shown.
    pub fn change_caption(&self) -> Option<&str> {
        let slot = Some(&self.slots[Layer::CHANGE]).filter(|slot| slot.shown)?;
        match self.has_baseline() {
            true => slot.drawn.as_ref()?.caption.as_deref(),
            false => Some("The next rebuild will show the ground gained and lost"),
        }
    }

    /// Drops all shapes, for when other geometry is opened.
    pub fn reset(&mut self) {
        self.slots.iter_mut().for_each(Slot::clear);
        self.baseline = Baseline::default();
    }

    /// Brings the shown layers up to date. Old shapes stay until the new are ready.
    pub fn update(&mut self, work: &mut Work, focus: Vec3) {
        self.baseline.follow(work, self.context.input(|input| input.pointer.any_down()));
        let mut layers = Layer::ALL.iter().zip(&self.slots);
        if work.document.is_some()
            && layers
                .any(|(layer, slot)| slot.shown && !layer.is_overlay() && !work.can_show(layer))
        {
            self.show_only(Layer::NAVMESH);
        }
        for (layer, slot) in Layer::ALL.iter().zip(&mut self.slots) {
            match slot.worker.poll() {
                Some(Ok(drawn)) => {
                    slot.drawn = Some(drawn);
                    work.problem.take_if(|problem| problem.task == Task::Layer);
                }
                Some(Err(error)) => {
                    slot.drawn = None;
                    work.problem.get_or_insert(Problem {
                        task: Task::Layer,
                        message: format!("{error:#}"),
                    });
                }
                None => {}
            }
            let window = work.level().and_then(|model| {
                stage_window(model.extent.bounds, work.settings.cell_size, focus)
            });
            let input = match layer.kind {
                LayerKind::Unwalkable => {
                    work.subject.clone().map(|subject| Input::Unwalkable(subject, window))
                }
                LayerKind::Change => self
                    .baseline
                    .before
                    .clone()
                    .zip(work.mesh.clone())
                    .map(|both| Input::Change(both.into())),
                LayerKind::Mesh(layer) => work.mesh.clone().map(|mesh| Input::Mesh(layer, mesh)),
                LayerKind::Stage(stage) => work
                    .level()
                    .map(|model| Input::Stage(stage, model.clone(), work.settings, window)),
            };
            match input {
                input if input == slot.input => {}
                // Else a mesh that changes in every frame would never be drawn.
                Some(Input::Mesh(..) | Input::Change(_)) if slot.shown && slot.worker.is_busy() => {
                }
                Some(input) if slot.shown => slot.start(input, work),
                _ => slot.clear(),
            }
        }
    }
}

impl Slot {
    fn clear(&mut self) {
        self.worker.cancel();
        (self.input, self.drawn) = (None, None);
    }

    fn start(&mut self, input: Input, work: &Work) {
        self.input = Some(input.clone());
        let pool = Arc::clone(&work.pool);
        self.worker.start(move |progress| {
            puffin::profile_scope!("make layer");
            let mut caption = None;
            let shapes = match input {
                Input::Unwalkable(subject, window) => {
                    pool.install(|| subject.explainer().unwalkable_ground(window, progress))?
                }
                Input::Change([before, after]) => {
                    let change =
                        pool.install(|| GroundChange::between(&before, &after, progress))?;
                    let [gained, lost] = [change.gained, change.lost].map(units::area);
                    caption = Some(format!("The last rebuild gained {gained} and lost {lost}"));
                    change.shapes
                }
                Input::Mesh(layer, mesh) => draw::mesh(&mesh, layer),
                Input::Stage(stage, model, settings, window) => {
                    pool.install(|| draw::stage(&model.level, &settings, stage, window, progress))?
                }
            };
            Ok(Drawn { batch: Shared::new(Batch::new(&Sketch::from(&shapes))), caption })
        });
    }
}

/// `None` when the whole level is small enough.
fn stage_window(extent: Bounds, cell_size: f32, focus: Vec3) -> Option<Bounds> {
    let width = STAGE_WINDOW_CELLS * cell_size;
    if extent.size().xz().element_product() <= 1.5 * width * width {
        return None;
    }
    // The window moves in jumps, so that a small pan rebuilds nothing.
    let jump = width / 4.0;
    let centre = (focus.clamp(extent.min, extent.max) / jump).round() * jump;
    let half_size = Vec3::new(width / 2.0, extent.size().y + 1.0, width / 2.0);
    Some(Bounds::around(centre.with_y(extent.centre().y), half_size))
}
