//! The compiled shaders, and the passing of glam's types to them.

use glam::{Mat3, Mat4, Vec2, Vec3, Vec4};
use three_d::{
    Context, CoreError, Cull, DepthTest, Program, RenderStates, Texture2D, VertexBuffer, Viewport,
    WriteMask,
};

use super::pawn::Pawn;
use crate::app::picture::Display;

pub struct Programs {
    pub backdrop: Program,
    pub level: Program,
    pub ghost: Program,
    pub shadow: Program,
    pub faces: Program,
    pub strokes: Program,
    pub figures: Program,
    pub silhouettes: Program,
    pub footing: Program,
    pub fine_pawn: Pawn,
    pub coarse_pawn: Pawn,
    /// Two triangles from end 0 to end 1 and from side -1 to side 1 of a line.
    pub stroke_corners: VertexBuffer<[f32; 2]>,
    copy: Program,
    /// One triangle that covers the screen.
    screen_corners: VertexBuffer<[f32; 2]>,
}

macro_rules! source {
    ($($file:literal),+) => {
        concat!(include_str!("shaders/common.glsl"), $(include_str!(concat!("shaders/", $file))),+)
    };
}

impl Programs {
    pub fn new(context: &Context) -> Result<Self, CoreError> {
        let compile = |vertex, fragment| Program::from_source(context, vertex, fragment);
        let corners = |corners: &[[f32; 2]]| VertexBuffer::new_with_data(context, corners);
        let quad = [[0.0, -1.0], [1.0, -1.0], [1.0, 1.0], [0.0, -1.0], [1.0, 1.0], [0.0, 1.0]];
        let figure = source!("figure.glsl", "figures.vert");
        Ok(Self {
            backdrop: compile(source!("screen.vert"), source!("surface.glsl", "backdrop.frag"))?,
            level: compile(source!("level.vert"), source!("surface.glsl", "level.frag"))?,
            ghost: compile(source!("level.vert"), source!("ghost.frag"))?,
            shadow: compile(source!("shadow.vert"), source!("shadow.frag"))?,
            faces: compile(source!("faces.vert"), source!("faces.frag"))?,
            strokes: compile(source!("strokes.vert"), source!("strokes.frag"))?,
            figures: compile(figure, source!("surface.glsl", "figures.frag"))?,
            silhouettes: compile(figure, source!("silhouettes.frag"))?,
            footing: compile(source!("figure.glsl", "footing.vert"), source!("footing.frag"))?,
            fine_pawn: Pawn::fine(context),
            coarse_pawn: Pawn::coarse(context),
            stroke_corners: corners(&quad),
            copy: compile(source!("screen.vert"), source!("copy.frag"))?,
            screen_corners: corners(&[[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]]),
        })
    }

    /// Runs `program` on every pixel of `viewport`, at the greatest depth.
    pub fn fill(&self, program: &Program, viewport: Viewport, depth_test: DepthTest) {
        let write_mask = WriteMask::COLOR;
        program.use_vertex_attribute("corner", &self.screen_corners);
        program.draw_arrays(
            RenderStates { write_mask, depth_test, ..Default::default() },
            viewport,
            3,
        );
    }

    pub fn copy(&self, image: &Texture2D, viewport: Viewport) {
        self.copy.use_texture("image", image);
        self.fill(&self.copy, viewport, DepthTest::Always);
    }
}

/// A value that a shader can take. One that the shader does not use is passed over.
pub trait Uniform {
    fn send(&self, program: &Program, name: &str);
}

pub fn set_uniforms(program: &Program, uniforms: &[(&str, &dyn Uniform)]) {
    for (name, value) in uniforms {
        value.send(program, name);
    }
}

macro_rules! uniforms {
    ($($kind:ty => $convert:expr;)+) => {$(
        impl Uniform for $kind {
            fn send(&self, program: &Program, name: &str) {
                let convert: fn($kind) -> _ = $convert;
                program.use_uniform_if_required(name, convert(*self));
            }
        }
    )+};
}

uniforms! {
    f32 => |number| number;
    Vec2 => |vector| three_d::Vec2::from(vector.to_array());
    Vec3 => |vector| three_d::Vec3::from(vector.to_array());
    Vec4 => |vector| three_d::Vec4::from(vector.to_array());
    Mat3 => |matrix| three_d::Mat3::from(matrix.to_cols_array_2d());
    Mat4 => |matrix| three_d::Mat4::from(matrix.to_cols_array_2d());
    [u8; 3] => |colour| three_d::Vec3::from(colour.map(|channel| f32::from(channel) / 255.0));
}

/// Which faces of the level hide nothing and cast no shadow.
pub fn level_cull(display: Display) -> Cull {
    if display.solid_back_faces { Cull::None } else { Cull::Back }
}

/// The height cut above `origin`, kept small enough for a shader's arithmetic.
pub fn ceiling_above(origin: Vec3, ceiling: f32) -> f32 {
    (ceiling - origin.y).min(1e12)
}
