//! The 3D view: its camera, what the pointer does in it, and what floats over it.

mod crowd;
mod gesture;
mod legend;
mod navigate;
mod notes;
mod overlay;
mod pick;
mod sketched;

use std::mem::take;
use std::sync::{Arc, Mutex};

use eframe::egui_glow::CallbackFn;
use egui::{PaintCallback, Pos2, Rect, Role, Sense, Ui, WidgetInfo};
use glam::{Vec2, Vec3};
use navscope::{Bounds, Ray};

use super::command::Commands;
use super::gpu::Renderer;
use super::picture::{Batch, Camera, Display, Extent, Picture, Shared, Sketch, Tag, box_corners};
use super::theme::colours;
use super::tools::{Activity, Pick, Tick, Tool, World};
use super::work::{Layers, Work};
use crowd::CrowdShapes;
use gesture::Grab;
use navigate::Flight;
use notes::Labels;
use sketched::Sketched;

/// How near a small thing the pointer must be to light it, in points.
const HOVER_RADIUS: f32 = 10.0;
/// A stalled frame counts as no more than this many seconds, so that nothing leaps.
const LONGEST_TICK: f32 = 0.25;
/// A marked place is framed with at least this much around it, in metres.
const PLACE_MARGIN: Vec3 = Vec3::splat(2.5);

pub struct View {
    pub camera: Camera,
    pub display: Display,
    /// The place of the warning that was last followed.
    pub marked: Option<Bounds>,
    /// The spot under the pointer.
    pub hovered: Option<Pick>,
    /// Drawn with the active tool's sketch, and taken in each frame.
    pub underlay: Sketch,
    /// Likewise, for the agent that is watched.
    pub watched: Sketch,
    pub labels: Labels,
    rect: Rect,
    flight: Option<Flight>,
    /// What was last framed. It stays framed through a resize or a top view, until the user steers.
    framed: Vec<Vec3>,
    grabbed: Option<Grab>,
    /// Whether the tool last said that the pointer is on a thing of its own.
    over_thing: bool,
    crowd: CrowdShapes,
    /// Apart, since each changes at its own times.
    sketched: [Sketched; 4],
    /// `None` without OpenGL, as in tests.
    renderer: Option<Arc<Mutex<Renderer>>>,
}

impl View {
    pub fn new(renderer: Option<Renderer>) -> Self {
        Self {
            camera: Camera::default(),
            display: Display::default(),
            marked: None,
            hovered: None,
            underlay: Sketch::default(),
            watched: Sketch::default(),
            labels: Labels::default(),
            rect: Rect::from_min_size(Pos2::ZERO, egui::vec2(16.0, 9.0)),
            flight: None,
            framed: Vec::new(),
            grabbed: None,
            over_thing: false,
            crowd: CrowdShapes::default(),
            sketched: Default::default(),
            renderer: renderer.map(|renderer| Arc::new(Mutex::new(renderer))),
        }
    }

    /// Frees what is on the GPU, which must happen while the OpenGL context lives.
    pub fn release_gpu(&mut self) {
        self.renderer = None;
    }

    /// Jumps to a whole view of newly opened geometry.
    pub fn reset(&mut self, extent: &Extent) {
        self.camera = Camera::default().framing(&extent.outline, self.rect.aspect_ratio());
        self.framed.clone_from(&extent.outline);
        (self.flight, self.marked, self.display.cut) = (None, None, None);
    }

    pub fn frame(&mut self, points: &[Vec3]) {
        self.framed = points.to_vec();
        self.fly_to(self.destination());
    }

    fn fitted(&self, camera: Camera) -> Camera {
        camera.framing(&self.framed, self.rect.aspect_ratio())
    }

    /// Marks `place`, and brings it into sight.
    pub fn show(&mut self, place: Bounds) {
        self.marked = Some(place);
        self.display.cut.take_if(|cut| *cut < place.max.y);
        self.frame(&box_corners(place.grown(PLACE_MARGIN)));
    }

    /// Draws back to show `place` with all the rest, if it is out of sight. Once the user has
    /// steered, its middle is enough.
    pub fn take_in(&mut self, place: Bounds, rest: &Extent) {
        let is_seen = |point| self.project(point).is_some_and(|spot| self.rect.contains(spot));
        let has_steered = self.framed.is_empty();
        if !(is_seen(place.centre())
            && (has_steered || box_corners(place).into_iter().all(is_seen)))
        {
            self.frame(&[&rest.outline[..], &box_corners(place)].concat());
        }
    }

    /// Frames `points`, and cuts away the roof if most of them are under one.
    fn reveal(&mut self, work: &Work, points: &[Vec3]) {
        let Some(top) = points.iter().map(|point| point.y).reduce(f32::max) else { return };
        let is_roofed = |point: &&Vec3| {
            let upward = Ray { origin: point.with_y(top), direction: Vec3::Y };
            work.level().is_some_and(|model| model.level.raycast(upward).is_some())
        };
        let roofed = points.iter().filter(is_roofed).count();
        self.display.cut = (roofed > points.len() / 2).then_some(top);
        self.frame(points);
    }

    pub fn toggle_top_view(&mut self) {
        let camera = self.destination();
        self.fly_to(if camera.is_top_view() {
            camera.three_quarter_view()
        } else {
            camera.top_view()
        });
    }

    /// The cut starts half-way up.
    pub fn toggle_cut(&mut self, extent: Bounds) {
        self.display.cut = self.display.cut.is_none().then(|| extent.centre().y);
    }

    /// Where `point` is in the window; `None` behind the camera.
    pub fn project(&self, point: Vec3) -> Option<Pos2> {
        let screen = self.camera.project(point, self.rect.aspect_ratio())?;
        Some(self.rect.center() + egui::vec2(screen.x, -screen.y) * self.rect.size() / 2.0)
    }

    /// From a place in the window to the camera's -1 to 1.
    fn screen(&self, position: Pos2) -> Vec2 {
        let offset = (position - self.rect.center()) / self.rect.size() * 2.0;
        Vec2::new(offset.x, -offset.y)
    }

    pub fn ui(
        &mut self,
        ui: &mut Ui,
        work: &mut Work,
        layers: &Layers,
        tool: &mut dyn Tool,
        commands: &mut Commands,
    ) {
        puffin::profile_scope!("view");
        // The edges are left to the panels beside them, which are resized from there.
        let (rect, edge) = (ui.max_rect(), ui.style().interaction.resize_grab_radius_side + 1.0);
        let response = ui.allocate_rect(rect.shrink(edge), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "3D view"));
        if !response.rect.is_positive() {
            return;
        }
        if std::mem::replace(&mut self.rect, rect) != rect {
            self.camera = self.fitted(self.camera);
        }
        self.use_tool(ui, &response, work, tool);
        self.navigate(ui, &response);
        if tool.tick(World::from(&*work), self.tick(ui)) == Activity::Changing {
            ui.ctx().request_repaint();
        }

        if let Some(points) = tool.take_framing() {
            self.reveal(work, &points);
            ui.ctx().request_repaint();
        }

        let (mut flashes, mut of_tool) = (Sketch::default(), Sketch::default());
        work.obstacles.flashes.sketch(&mut flashes);
        work.obstacles.flashes.fade(self.tick(ui).seconds);
        tool.sketch(World::from(&*work), self.hovered, &mut of_tool);
        if let Some(place) = self.marked {
            of_tool.wire_box(place.grown(Vec3::splat(0.1)), Tag::Trouble);
        }
        let sketches = [take(&mut self.underlay), take(&mut self.watched), flashes, of_tool];
        self.sketched.iter_mut().zip(sketches).for_each(|(kept, sketch)| kept.update(sketch));
        self.crowd.update(&work.simulation);
        let picture = self.picture(ui, work, layers, tool);
        self.paint(ui, picture.clone());
        self.notes_ui(ui, work, tool.notes());
        self.overlay_ui(ui, &picture, work, layers, tool, commands);
    }

    fn tick(&self, ui: &Ui) -> Tick {
        let points_per_metre = self.hovered.and_then(|pick| {
            let beside = pick.position + self.camera.axes().x_axis;
            Some(self.project(pick.position)?.distance(self.project(beside)?))
        });
        Tick {
            seconds: ui.input(|input| input.stable_dt).min(LONGEST_TICK),
            hovered: self.hovered.filter(|_| self.grabbed.is_none()),
            reach: points_per_metre.map_or(0.0, |scale| HOVER_RADIUS / scale),
        }
    }

    /// In the order that they are drawn in.
    pub fn batches(&self, work: &Work, layers: &Layers, tool: &dyn Tool) -> Vec<Shared<Batch>> {
        layers
            .batches()
            .filter(|_| !tool.hides_ground())
            .chain(work.obstacles.solids())
            .chain(tool.batch())
            .chain(self.crowd.batch())
            .chain(self.sketched.iter().filter_map(|sketched| sketched.batch.clone()))
            .collect()
    }

    fn picture(&self, ui: &Ui, work: &Work, layers: &Layers, tool: &dyn Tool) -> Picture {
        let shows_ground = !tool.hides_ground();
        let nothing = Bounds::around(Vec3::ZERO, Vec3::ZERO);
        Picture {
            camera: self.camera,
            backdrop: colours(ui).backdrop,
            display: Display {
                steep_tint: self.display.steep_tint && shows_ground,
                ..self.display
            },
            extent: work.document.as_ref().map_or(nothing, |document| document.extent.bounds),
            agent: if work.is_saved_mesh() { work.agent() } else { work.settings.agent },
            level: work.level().cloned(),
            batches: self.batches(work, layers, tool),
        }
    }

    fn paint(&self, ui: &Ui, picture: Picture) {
        let Some(renderer) = self.renderer.clone() else { return };
        let callback = CallbackFn::new(move |info, _| {
            if let Ok(mut renderer) = renderer.lock() {
                renderer.paint(&picture, &info);
            }
        });
        ui.painter().add(PaintCallback { rect: self.rect, callback: Arc::new(callback) });
    }
}
