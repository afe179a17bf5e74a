//! Shapes that are sketched in every frame, and go to the GPU only when they differ.

use crate::app::picture::{Batch, Shared, Sketch};

#[derive(Default)]
pub struct Sketched {
    pub sketch: Sketch,
    pub batch: Option<Shared<Batch>>,
}

impl Sketched {
    pub fn update(&mut self, sketch: Sketch) {
        if sketch != self.sketch {
            *self = Self { batch: Some(Shared::new(Batch::new(&sketch))), sketch };
        }
    }
}
