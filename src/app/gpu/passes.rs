//! The draw calls of one image, in order.

use glam::{Vec2, Vec3, Vec3Swizzles, Vec4};
use three_d::{Blend, Cull, DepthTest, Program, RenderStates, Viewport, WriteMask};

use super::Canvas;
use super::buffers::{BatchBuffers, FaceBuffers, LevelBuffers, StrokeBuffers};
use super::programs::{Programs, ceiling_above, set_uniforms};
use super::shadow::ShadowMap;
use crate::app::picture::{Picture, sink};

/// How far the grid reaches from the focus, in half-heights of the view.
const GRID_REACH: f32 = 3.5;
/// The dark rim of a prominent line: its added width in points, and its tint.
const CASING: (f32, Vec4) = (2.2, Vec4::new(0.06, 0.07, 0.12, 0.85));
const BEHIND_WALLS: Vec4 = Vec4::new(1.0, 1.0, 1.0, 0.38);

pub struct Passes<'a> {
    pub programs: &'a Programs,
    pub picture: &'a Picture,
    pub canvas: Canvas,
    pub shadow: &'a ShadowMap,
}

impl Passes<'_> {
    pub fn draw(&self, level: Option<&LevelBuffers>, batches: &[&BatchBuffers]) {
        self.backdrop();
        if let Some(level) = level {
            self.level(level);
        }
        for faces in batches.iter().filter_map(|batch| batch.solid.as_ref()) {
            self.faces(faces, 0.4, RenderStates::default());
        }
        let in_front = blended(DepthTest::LessOrEqual);
        for faces in batches.iter().filter_map(|batch| batch.translucent.as_ref()) {
            self.faces(faces, 1.0, in_front);
        }
        for strokes in batches.iter().filter_map(|batch| batch.strokes.as_ref()) {
            self.strokes(strokes, (0.0, Vec4::ONE), in_front);
        }
        for strokes in batches.iter().filter_map(|batch| batch.prominent.as_ref()) {
            self.strokes(strokes, (0.0, BEHIND_WALLS), blended(DepthTest::Greater));
            self.strokes(strokes, CASING, in_front);
            self.strokes(strokes, (0.0, Vec4::ONE), in_front);
        }
    }

    fn viewport(&self) -> Viewport {
        Viewport::new_at_origo(self.canvas.width, self.canvas.height)
    }

    fn origin(&self) -> Vec3 {
        self.picture.camera.eye().as_vec3()
    }

    /// Sets what `common.glsl` declares.
    fn bind_view(&self, program: &Program) {
        let Picture { camera, agent, display, .. } = self.picture;
        let origin = self.origin();
        let size = Vec2::new(self.canvas.width as f32, self.canvas.height as f32);
        set_uniforms(
            program,
            &[
                ("origin", &origin),
                ("clip_from_local", &camera.clip_from_local(origin, self.canvas.aspect())),
                ("view_size", &size),
                ("pixel_angle", &(2.0 * camera.lens() / size.y)),
                ("ceiling", &ceiling_above(origin, display.ceiling())),
                ("sink", &sink(*agent)),
            ],
        );
    }

    /// Sets what `surface.glsl` declares.
    fn bind_surface(&self, program: &Program) {
        let spacing = self.picture.camera.grid_spacing();
        let phase = self.origin().xz().rem_euclid(Vec2::splat(spacing * 10.0));
        self.bind_view(program);
        self.shadow.bind(program, self.origin());
        let shown = f32::from(u8::from(self.picture.display.grid));
        set_uniforms(
            program,
            &[("grid_spacing", &spacing), ("grid_phase", &phase), ("grid_strength", &shown)],
        );
    }

    fn backdrop(&self) {
        let Picture { camera, backdrop, extent, .. } = self.picture;
        let program = &self.programs.backdrop;
        let centre = camera.focus().with_y(f64::from(extent.min.y)) - camera.eye();
        self.bind_surface(program);
        set_uniforms(
            program,
            &[
                ("top_colour", &backdrop.top),
                ("bottom_colour", &backdrop.bottom),
                ("grid_colour", &backdrop.grid),
                ("camera_axes", &camera.axes()),
                ("grid_centre", &centre.as_vec3()),
                ("grid_radius", &(camera.span() * GRID_REACH)),
            ],
        );
        self.programs.fill(program, self.viewport());
    }

    fn level(&self, level: &LevelBuffers) {
        let Picture { backdrop, display, agent, .. } = self.picture;
        let program = &self.programs.level;
        self.bind_surface(program);
        set_uniforms(
            program,
            &[
                ("level_colour", &backdrop.level),
                ("steep_colour", &backdrop.steep),
                ("min_normal_y", &if display.steep_tint { agent.min_normal_y() } else { -2.0 }),
            ],
        );
        program.use_vertex_attribute("position", &level.positions);
        program.use_vertex_attribute("face_normal", &level.normals);
        let cull = if display.back_faces { Cull::None } else { Cull::Back };
        let states = RenderStates { cull, ..Default::default() };
        program.draw_arrays(states, self.viewport(), level.positions.vertex_count());
    }

    fn faces(&self, faces: &FaceBuffers, lift_pixels: f32, states: RenderStates) {
        let program = &self.programs.faces;
        self.bind_view(program);
        set_uniforms(program, &[("lift_pixels", &lift_pixels)]);
        program.use_vertex_attribute("position", &faces.positions);
        program.use_vertex_attribute("colour", &faces.colours);
        program.draw_arrays(states, self.viewport(), faces.positions.vertex_count());
    }

    fn strokes(&self, strokes: &StrokeBuffers, (casing, tint): (f32, Vec4), states: RenderStates) {
        let program = &self.programs.strokes;
        self.bind_view(program);
        set_uniforms(
            program,
            &[
                ("near", &self.picture.camera.near()),
                ("pixels_per_point", &self.canvas.pixels_per_point),
                ("casing", &casing),
                ("tint", &tint),
            ],
        );
        program.use_vertex_attribute("corner", &self.programs.stroke_corners);
        program.use_instance_attribute("start", &strokes.starts);
        program.use_instance_attribute("end", &strokes.ends);
        program.use_instance_attribute("colour", &strokes.colours);
        program.use_instance_attribute("width", &strokes.widths);
        program.draw_arrays_instanced(states, self.viewport(), 6, strokes.starts.instance_count());
    }
}

fn blended(depth_test: DepthTest) -> RenderStates {
    let (write_mask, blend) = (WriteMask::COLOR, Blend::TRANSPARENCY);
    RenderStates { write_mask, depth_test, blend, cull: Cull::None }
}
