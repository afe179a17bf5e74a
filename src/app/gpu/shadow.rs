//! The level as the sun sees it. It is drawn again only when the level or its display changes.

use std::convert::Infallible;

use glam::{Mat4, Vec3};
use three_d::{
    ClearState, Context, DepthTexture2D, Program, RenderStates, Viewport, Wrapping, WriteMask,
};

use super::buffers::LevelBuffers;
use super::programs::{Programs, ceiling_above, level_cull, set_uniforms};
use crate::app::picture::{Display, LevelModel, Picture, Shared};

const TEXELS: u32 = 2048;
/// From the left in the first view, and off both axes, so that each side of a box has its own tone.
const TO_SUN: Vec3 = Vec3::new(-0.52, 0.76, 0.39);

pub struct ShadowMap {
    depth: DepthTexture2D,
    /// What `depth` holds; `None` with shadows off.
    content: Option<(Shared<LevelModel>, Display)>,
}

impl ShadowMap {
    pub fn new(context: &Context) -> Self {
        let edge = Wrapping::ClampToEdge;
        Self {
            depth: DepthTexture2D::new::<f32>(context, TEXELS, TEXELS, edge, edge),
            content: None,
        }
    }

    pub fn update(&mut self, programs: &Programs, picture: &Picture, level: Option<&LevelBuffers>) {
        let (Some(model), Some(level), true) = (&picture.level, level, picture.display.shadows)
        else {
            self.content = None;
            return;
        };
        let ceiling = picture.display.ceiling();
        let content = Some((model.clone(), picture.display));
        if self.content == content {
            return;
        }
        self.content = content;
        puffin::profile_scope!("draw shadows");
        let (program, origin) = (&programs.shadow, model.extent.bounds.centre());
        let target = self.depth.as_depth_target();
        let Ok(_) = target.clear(ClearState::depth(1.0)).write::<Infallible>(|| {
            set_uniforms(
                program,
                &[
                    ("origin", &origin),
                    ("clip_from_local", &shadow_from_local(model, origin)),
                    ("ceiling", &ceiling_above(origin, ceiling)),
                ],
            );
            program.use_vertex_attribute("position", &level.positions);
            let states = RenderStates {
                write_mask: WriteMask::DEPTH,
                cull: level_cull(picture.display),
                ..Default::default()
            };
            let viewport = Viewport::new_at_origo(TEXELS, TEXELS);
            program.draw_arrays(states, viewport, level.positions.vertex_count());
            Ok(())
        });
    }

    /// Lets `program` look up shadows for positions that are measured from `origin`.
    pub fn bind(&self, program: &Program, origin: Vec3) {
        let (matrix, texel) = self.content.as_ref().map_or((Mat4::IDENTITY, 0.0), |(model, _)| {
            (shadow_from_local(model, origin), 2.0 * radius(model) / TEXELS as f32)
        });
        program.use_depth_texture("shadow_map", &self.depth);
        set_uniforms(
            program,
            &[("shadow_from_local", &matrix), ("shadow_texel", &texel), ("to_sun", &TO_SUN)],
        );
    }
}

fn radius(model: &LevelModel) -> f32 {
    (model.extent.bounds.size().length() * 0.51).max(0.01)
}

fn shadow_from_local(model: &LevelModel, origin: Vec3) -> Mat4 {
    let sun = glam::camera::rh::view::look_to_mat4(Vec3::ZERO, -TO_SUN.normalize(), Vec3::Y);
    Mat4::from_scale(Vec3::new(1.0, 1.0, -1.0) / radius(model))
        * sun
        * Mat4::from_translation(origin - model.extent.bounds.centre())
}
