//! The draw calls of one image, in order.

use glam::{Vec2, Vec3, Vec3Swizzles, Vec4};
use three_d::{Blend, Cull, DepthTest, Program, RenderStates, Viewport, WriteMask};

use super::Canvas;
use super::buffers::{BatchBuffers, FaceBuffers, FigureBuffers, LevelBuffers, StrokeBuffers};
use super::programs::{Programs, ceiling_above, level_cull, set_uniforms};
use super::shadow::ShadowMap;
use crate::app::picture::{Picture, sink};

/// How far the grid reaches from the focus, in half-heights of the view.
const GRID_REACH: f32 = 3.5;

/// Figures get the coarse model when there are more than this many,
const MANY_FIGURES: u32 = 300;
/// and their radius at the focus is less than this many pixels.
const SMALL_FIGURE: f32 = 6.0;

/// One way of drawing a batch's lines.
struct Coat {
    /// In points.
    added_width: f32,
    tint: Vec4,
}

const PLAIN: Coat = Coat { added_width: 0.0, tint: Vec4::ONE };
/// The dark rim of a prominent line.
const CASING: Coat = Coat { added_width: 2.2, tint: Vec4::new(0.06, 0.07, 0.12, 0.85) };
const BEHIND_WALLS: Coat = Coat { added_width: 0.0, tint: Vec4::new(1.0, 1.0, 1.0, 0.38) };

pub struct Passes<'a> {
    pub programs: &'a Programs,
    pub picture: &'a Picture,
    pub canvas: Canvas,
    pub shadow: &'a ShadowMap,
}

impl Passes<'_> {
    pub fn draw(&self, level: Option<&LevelBuffers>, batches: &[&BatchBuffers]) {
        if let Some(level) = level {
            self.level(level);
        }
        // After the level, so that it is worked out only where it shows.
        self.backdrop();
        if let Some(level) = level.filter(|_| !self.picture.display.solid_back_faces) {
            self.ghost(level);
        }
        // Voxels reach right up to walls, so any slack would show them through thin ones.
        let slack = |batch: &BatchBuffers| {
            if batch.solid.is_some() { Vec2::splat(0.01) } else { sink(self.picture.agent) }
        };
        let each = |draw: &dyn Fn(&BatchBuffers, Vec2)| {
            batches.iter().for_each(|batch| draw(batch, slack(batch)))
        };
        each(&|batch, sink| self.faces(&batch.solid, sink, 0.6, RenderStates::default()));
        let in_front = blended(DepthTest::LessOrEqual);
        each(&|batch, sink| self.faces(&batch.translucent, sink, 1.0, in_front));
        each(&|batch, sink| self.strokes(&batch.strokes, sink, PLAIN, in_front));
        for figures in batches.iter().filter_map(|batch| batch.figures.as_ref()) {
            self.figures(figures);
        }
        each(&|batch, sink| {
            self.strokes(&batch.prominent, sink, BEHIND_WALLS, blended(DepthTest::Greater));
            self.strokes(&batch.prominent, sink, CASING, in_front);
            self.strokes(&batch.prominent, sink, PLAIN, in_front);
        });
    }

    fn viewport(&self) -> Viewport {
        Viewport::new_at_origo(self.canvas.width, self.canvas.height)
    }

    fn origin(&self) -> Vec3 {
        self.picture.camera.eye().as_vec3()
    }

    /// Sets what `common.glsl` declares, but for `sink`.
    fn bind_view(&self, program: &Program) {
        let Picture { camera, display, .. } = self.picture;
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
        self.programs.fill(program, self.viewport(), DepthTest::LessOrEqual);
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
        let states = RenderStates { cull: level_cull(*display), ..Default::default() };
        self.draw_level(program, level, states);
    }

    fn ghost(&self, level: &LevelBuffers) {
        let program = &self.programs.ghost;
        self.bind_view(program);
        set_uniforms(program, &[("veil_colour", &self.picture.backdrop.grid)]);
        self.draw_level(
            program,
            level,
            RenderStates { cull: Cull::Front, ..blended(DepthTest::Less) },
        );
    }

    fn draw_level(&self, program: &Program, level: &LevelBuffers, states: RenderStates) {
        program.use_vertex_attribute("position", &level.positions);
        program.use_vertex_attribute("face_normal", &level.normals);
        program.draw_arrays(states, self.viewport(), level.positions.vertex_count());
    }

    fn faces(
        &self,
        faces: &Option<FaceBuffers>,
        sink: Vec2,
        lift_pixels: f32,
        states: RenderStates,
    ) {
        let Some(faces) = faces else { return };
        let program = &self.programs.faces;
        self.bind_view(program);
        set_uniforms(program, &[("sink", &sink), ("lift_pixels", &lift_pixels)]);
        program.use_vertex_attribute("position", &faces.positions);
        program.use_vertex_attribute("colour", &faces.colours);
        program.draw_arrays(states, self.viewport(), faces.positions.vertex_count());
    }

    /// Three draw calls, however many there are: the ground under them, what walls hide, and the rest.
    fn figures(&self, figures: &FigureBuffers) {
        let Programs { footing, silhouettes, figures: bodies, .. } = self.programs;
        let count = figures.feet.instance_count();
        let bind = |program: &Program| {
            self.bind_view(program);
            program.use_instance_attribute("foot", &figures.feet);
            program.use_instance_attribute("build", &figures.builds);
            program.use_instance_attribute("colour", &figures.colours);
        };
        bind(footing);
        set_uniforms(footing, &[("sink", &sink(self.picture.agent))]);
        footing.use_vertex_attribute("corner", &self.programs.stroke_corners);
        footing.draw_arrays_instanced(blended(DepthTest::LessOrEqual), self.viewport(), 6, count);

        let pixels_per_metre = self.canvas.height as f32 / 2.0 / self.picture.camera.span();
        let coarse =
            count > MANY_FIGURES && figures.widest_radius * pixels_per_metre < SMALL_FIGURE;
        let pawn = if coarse { &self.programs.coarse_pawn } else { &self.programs.fine_pawn };
        self.shadow.bind(bodies, self.origin());
        let coats = [(silhouettes, blended(DepthTest::Greater)), (bodies, RenderStates::default())];
        for (program, states) in coats {
            bind(program);
            program.use_vertex_attribute("position", &pawn.positions);
            if program.requires_attribute("model_normal") {
                program.use_vertex_attribute("model_normal", &pawn.normals);
            }
            let states = RenderStates { cull: Cull::Back, ..states };
            program.draw_elements_instanced(states, self.viewport(), &pawn.corners, count);
        }
    }

    fn strokes(
        &self,
        strokes: &Option<StrokeBuffers>,
        sink: Vec2,
        coat: Coat,
        states: RenderStates,
    ) {
        let Some(strokes) = strokes else { return };
        let program = &self.programs.strokes;
        self.bind_view(program);
        set_uniforms(
            program,
            &[
                ("near", &self.picture.camera.near()),
                ("pixels_per_point", &self.canvas.pixels_per_point),
                ("sink", &sink),
                ("casing", &coat.added_width),
                ("tint", &coat.tint),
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
