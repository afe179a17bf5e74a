//! What the 3D view shows, as plain data. The window and `navscope render` both make a
//! [`Picture`] and hand it to the renderer.

mod batch;
mod camera;
mod crowd;
mod extent;
mod figure;
mod ink;
mod layer;
mod legend;
mod level_model;
pub mod marks;
mod note;
mod obstacles;
mod palette;
mod reasons;
mod route;
mod sketch;

use std::ops::Deref;
use std::sync::{Arc, Weak};

use glam::Vec2;
use navscope::{Agent, Bounds};

pub use batch::{Batch, Faces, Strokes};
pub use camera::Camera;
pub use crowd::{ColourBy, Colouring};
pub use extent::{Extent, box_corners};
pub use figure::{Figure, Figures};
pub use layer::{Layer, LayerKind};
pub use legend::{Key, Swatch};
pub use level_model::LevelModel;
pub use note::{Note, Notes, Subject};
pub use palette::{Backdrop, CATEGORY_COUNT, category_colour, ramp_colour};
pub use reasons::spot_reason_name;
pub use route::{Pins, Route};
pub use sketch::{Sketch, Tag};

/// One image of the scene. Equal pictures give equal pixels, so an unchanged one is not redrawn.
#[derive(Clone, PartialEq)]
pub struct Picture {
    pub camera: Camera,
    pub backdrop: Backdrop,
    pub display: Display,
    /// The part of the world that matters: the grid lies under it and shadows cover it.
    pub extent: Bounds,
    /// Decides which faces are too steep, and how far shapes may show through the floor.
    pub agent: Agent,
    pub level: Option<Shared<LevelModel>>,
    /// Drawn in order, over the level.
    pub batches: Vec<Shared<Batch>>,
}

/// Which parts of the world are drawn.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Display {
    pub level: bool,
    /// Otherwise they are a faint veil that clicks and sunlight pass through.
    pub solid_back_faces: bool,
    pub steep_tint: bool,
    pub shadows: bool,
    pub grid: bool,
    /// Everything above this height is hidden, and cannot be clicked.
    pub cut: Option<f32>,
}

impl Default for Display {
    fn default() -> Self {
        Self {
            level: true,
            solid_back_faces: false,
            steep_tint: true,
            shadows: true,
            grid: true,
            cut: None,
        }
    }
}

impl Display {
    /// The greatest height that is drawn.
    pub fn ceiling(&self) -> f32 {
        // A floor exactly at the cut stays whole instead of flickering.
        self.cut.map_or(f32::MAX, |cut| cut + 0.002)
    }
}

/// Immutable data that compares by identity, which tells a cache in one step that nothing changed.
pub struct Shared<T>(Arc<T>);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Arc::new(value))
    }

    /// A handle that lets a cache see when the data is gone.
    pub fn downgrade(&self) -> Weak<T> {
        Arc::downgrade(&self.0)
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// How far the navmesh may lie behind the level and still be seen: in plan (x) and in height (y).
///
/// On stairs it runs below the noses of the steps. It keeps the agent's radius from walls and its
/// height from ceilings, so within these limits it shows through neither.
pub fn sink(agent: Agent) -> Vec2 {
    let height = (agent.max_climb * 0.6).max(0.1).min(agent.height / 4.0);
    Vec2::new(agent.radius * 0.9, height).max(Vec2::splat(0.02))
}
