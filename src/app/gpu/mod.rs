//! Draws a [`Picture`] with OpenGL. Whatever is kept here is only a cache of it.

mod buffers;
pub mod headless;
mod passes;
mod pawn;
mod programs;
mod shadow;

use std::convert::Infallible;
use std::sync::Arc;

use anyhow::{Context as _, Result};
use eframe::glow;
use three_d::{
    ClearState, Context, RenderTarget, RenderTargetMultisample, ScissorBox, Texture2D, Viewport,
};

use super::picture::{Batch, LevelModel, Picture};
use buffers::{BatchBuffers, Cache, LevelBuffers};
use passes::Passes;
use programs::Programs;
use shadow::ShadowMap;

/// Samples a pixel: the most that every OpenGL 3.3 driver has.
const SAMPLES: u32 = 4;

/// The size of an image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Canvas {
    pub width: u32,
    pub height: u32,
    /// Scales the width of lines.
    pub pixels_per_point: f32,
}

impl Canvas {
    pub fn aspect(self) -> f32 {
        self.width as f32 / self.height as f32
    }
}

pub struct Renderer {
    context: Context,
    programs: Programs,
    levels: Cache<LevelModel, LevelBuffers>,
    batches: Cache<Batch, BatchBuffers>,
    shadow: ShadowMap,
    target: Option<RenderTargetMultisample<[u8; 4], f32>>,
    /// The last image and what it shows: a frame that changes only the panels draws no 3D.
    drawn: Option<(Picture, Canvas, Texture2D)>,
}

impl Renderer {
    pub fn new(gl: Arc<glow::Context>) -> Result<Self> {
        let context = Context::from_gl_context(gl)?;
        let programs = Programs::new(&context).context("the graphics driver lacks OpenGL 3.3")?;
        Ok(Self {
            shadow: ShadowMap::new(&context),
            context,
            programs,
            levels: Cache::default(),
            batches: Cache::default(),
            target: None,
            drawn: None,
        })
    }

    /// Draws into the part of the window that egui set aside.
    pub fn paint(&mut self, picture: &Picture, info: &egui::PaintCallbackInfo) {
        let [viewport, clip] =
            [info.viewport_in_pixels(), info.clip_rect_in_pixels()].map(|area| {
                let (width, height) = (area.width_px.max(0) as u32, area.height_px.max(0) as u32);
                Viewport { x: area.left_px, y: area.from_bottom_px, width, height }
            });
        let scissor = ScissorBox::from(viewport).intersection(clip);
        // To three-d an empty scissor box means the whole window.
        if scissor.width == 0 || scissor.height == 0 {
            return;
        }
        let Viewport { width, height, .. } = viewport;
        self.refresh(picture, Canvas { width, height, pixels_per_point: info.pixels_per_point });
        let Some((_, _, image)) = &self.drawn else { return };
        let [width, height] = info.screen_size_px;
        let screen = RenderTarget::screen(&self.context, width, height);
        let Ok(_) = screen.write_partially::<Infallible>(scissor, || {
            self.programs.copy(image, viewport);
            Ok(())
        });
    }

    fn refresh(&mut self, picture: &Picture, canvas: Canvas) {
        if !self.drawn.as_ref().is_some_and(|drawn| drawn.0 == *picture && drawn.1 == canvas) {
            self.drawn = None;
            self.drawn = Some((picture.clone(), canvas, self.draw(picture, canvas)));
        }
    }

    fn draw(&mut self, picture: &Picture, canvas: Canvas) -> Texture2D {
        puffin::profile_scope!("draw 3D");
        let Self { context, programs, .. } = self;
        let model = picture.level.as_ref().filter(|_| picture.display.level);
        let level = self.levels.fetch(model, |model| LevelBuffers::new(context, model)).pop();
        let batches =
            self.batches.fetch(&picture.batches, |batch| BatchBuffers::new(context, batch));
        self.shadow.update(programs, picture, level);

        let Canvas { width, height, .. } = canvas;
        self.target.take_if(|target| (target.width(), target.height()) != (width, height));
        let new_target = || RenderTargetMultisample::new(context, width, height, SAMPLES);
        let target = self.target.get_or_insert_with(new_target);
        let passes = Passes { programs, picture, canvas, shadow: &self.shadow };
        let Ok(_) = target.clear(ClearState::default()).write::<Infallible>(|| {
            passes.draw(level, &batches);
            Ok(())
        });
        target.resolve_color()
    }
}
