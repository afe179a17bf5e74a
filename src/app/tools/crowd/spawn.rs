//! Putting new agents on the navmesh: one, a stroke of them, or a preset.

use glam::Vec3;
use navscope::crowd::{AgentSettings, Order};

use super::presets::{Cast, Preset};
use super::room::{Ground, Room, Size};
use crate::app::picture::{Sketch, Tag};
use crate::app::tools::World;
use crate::app::tools::outbox::{Notice, Outbox};
use crate::app::units;

/// Painted agents stand about this many diameters apart.
const PAINT_SPACING: f32 = 1.3;
/// A click on a taken spot looks this many diameters around for a free one.
const NUDGE: f32 = 2.0;
/// A brush is at most this many of its agents' diameters in radius, which keeps a dab quick.
pub const WIDEST_BRUSH: f32 = 50.0;

pub struct Spawner {
    /// `None` until there is a navmesh.
    pub settings: Option<AgentSettings>,
    /// In metres.
    pub brush_radius: f32,
    pub preset_count: usize,
    /// The size that the navmesh was built for. New agents change with it.
    built_for: Option<Size>,
    group: usize,
    last_dab: Option<Vec3>,
    presets_staged: u64,
}

impl Default for Spawner {
    fn default() -> Self {
        Self {
            settings: None,
            brush_radius: 2.5,
            preset_count: 60,
            built_for: None,
            group: 0,
            last_dab: None,
            presets_staged: 0,
        }
    }
}

fn size_of(settings: AgentSettings) -> Size {
    Size { radius: settings.radius, height: settings.height }
}

fn room_among_agents(world: World<'_>, size: Size, centre: Vec3, reach: f32) -> Room {
    let mut room = Room::new(size);
    for agent in world.simulation.crowd().agents() {
        let (foot, other) = (agent.position(), size_of(agent.settings()));
        if (foot - centre).with_y(0.0).length() <= reach + 2.0 * (size.radius + other.radius) {
            room.occupy(foot, other);
        }
    }
    room
}

impl Spawner {
    pub fn mesh_changed(&mut self, world: World<'_>) {
        let Some(fitted) = world.mesh.map(AgentSettings::for_mesh) else { return };
        let settings = self.settings.get_or_insert(fitted);
        if self.built_for.replace(size_of(fitted)) != Some(size_of(fitted)) {
            (settings.radius, settings.height) = (fitted.radius, fitted.height);
        }
    }

    /// Where a click at `point` would put an agent, or why it would put none.
    fn free_spot(&self, world: World<'_>, point: Vec3) -> Result<Vec3, &'static str> {
        const OFF_MESH: &str =
            "Agents stand on the navmesh. Click on a part that the filter passes.";
        let (mesh, settings) = world.mesh.zip(self.settings).ok_or(OFF_MESH)?;
        let (mut ground, diameter) = (Ground::new(mesh, world.filter), 2.0 * settings.radius);
        let centre = ground.snap(point).ok_or(OFF_MESH)?;
        let room = room_among_agents(world, size_of(settings), centre.position, NUDGE * diameter);
        let spots = ground.spots_around(centre, NUDGE * diameter, diameter / 3.0);
        let free = spots.into_iter().map(|spot| spot.position).find(|&spot| room.is_free(spot));
        free.ok_or("There is no room for an agent there.")
    }

    pub fn click(&mut self, world: World<'_>, point: Vec3, outbox: &mut Outbox) {
        match (self.free_spot(world, point), self.settings) {
            (Ok(spot), Some(settings)) => {
                outbox.spawn(spot, settings, Order::Stay, self.group);
                self.end_stroke();
            }
            (Err(why), _) => outbox.refuse(why),
            (Ok(_), None) => {}
        }
    }

    fn reach(&self, settings: AgentSettings) -> f32 {
        self.brush_radius.min(WIDEST_BRUSH * 2.0 * settings.radius)
    }

    /// Fills the brush all the way from its last place, however far a slow frame has let it go.
    pub fn paint_to(&mut self, world: World<'_>, point: Vec3, outbox: &mut Outbox) {
        let Some((mesh, settings)) = world.mesh.zip(self.settings) else { return };
        if self.last_dab == Some(point) {
            return;
        }
        let from = self.last_dab.replace(point).unwrap_or(point);
        let (reach, spacing) = (self.reach(settings), PAINT_SPACING * 2.0 * settings.radius);
        let length = from.distance(point);
        let mut ground = Ground::new(mesh, world.filter);
        // A dab may snap to the navmesh from as far as the library allows.
        let mut room = room_among_agents(world, size_of(settings), point, length + reach + 2.0);
        // A stroke begins and goes on in one frame.
        outbox.newcomers().for_each(|(foot, other)| room.occupy(foot, size_of(other)));
        let dabs = (length / (reach.max(spacing) / 2.0)).ceil().max(1.0) as u32;
        for dab in 1..=dabs {
            let Some(centre) = ground.snap(from.lerp(point, dab as f32 / dabs as f32)) else {
                continue;
            };
            for spot in ground.spots_around(centre, reach, spacing) {
                if room.claim(spot.position) {
                    outbox.spawn(spot.position, settings, Order::Stay, self.group);
                }
            }
        }
    }

    /// The pointer has left the navmesh, and the stroke is not to be joined up across the gap.
    pub fn lift_brush(&mut self) {
        self.last_dab = None;
    }

    pub fn end_stroke(&mut self) {
        self.lift_brush();
        self.group += 1;
    }

    pub fn restart(&mut self, outbox: &mut Outbox) {
        (outbox.restart, outbox.notice, self.group) = (true, None, 0);
    }

    /// Replaces the crowd, and returns the points that should be in sight.
    pub fn stage(
        &mut self,
        world: World<'_>,
        preset: Preset,
        outbox: &mut Outbox,
    ) -> Option<Vec<Vec3>> {
        let (mesh, settings) = world.mesh.zip(self.settings)?;
        self.presets_staged += 1;
        let seed = world.simulation.crowd().settings().seed.wrapping_add(self.presets_staged);
        let cast = Cast { count: self.preset_count, size: size_of(settings), seed };
        let staging = preset.stage(&mut Ground::new(mesh, world.filter), cast);
        let staging = staging.map_err(|why| outbox.refuse(why)).ok()?;

        self.restart(outbox);
        for journey in &staging.journeys {
            outbox.spawn(journey.from, settings, Order::GoTo(journey.to), journey.group);
            self.group = self.group.max(journey.group + 1);
        }
        let count = staging.journeys.len();
        let shortfall = if count < cast.count { " No more fit." } else { "" };
        let text = format!("{}, {}.{shortfall}", units::count_of(count, "agent"), staging.place);
        outbox.notice = Some(Notice::Done(text));
        let feet = staging.journeys.iter().flat_map(|journey| [journey.from, journey.to]);
        Some(feet.flat_map(|foot| [foot, foot + Vec3::Y * settings.height]).collect())
    }

    /// The brush, and where a click would put an agent.
    pub fn sketch(&self, world: World<'_>, point: Vec3, sketch: &mut Sketch) {
        let Some(settings) = self.settings else { return };
        sketch.circle(point, self.reach(settings), Tag::Hovered);
        if let Some(spot) = self.free_spot(world, point).ok().filter(|_| self.last_dab.is_none()) {
            sketch.circle(spot, settings.radius, Tag::Draft);
        }
    }
}
