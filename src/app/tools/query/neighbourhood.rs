//! The polygons and walls that an agent at a point would steer by.

use egui::{Key, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::QueryError;
use navscope::scene;

use super::answer::{Answer, Question, Verdict, timed};
use super::probe::{Pins, Probe};
use crate::app::picture::{Sketch, Tag, marks};
use crate::app::tools::{About, Activity, Pick, Pinboard, Tick, Tool, World};
use crate::app::units;

/// Numbers that are nearer each other than this share of the radius would hide each other.
const NUMBER_SPACING: f32 = 0.28;

pub struct NeighbourhoodTool(Probe);

impl Default for NeighbourhoodTool {
    fn default() -> Self {
        Self(Probe::new(Pins::Circle, 5.0))
    }
}

fn look_around(question: Question<'_>) -> Result<Answer, QueryError> {
    let Question { mesh, filter, start, radius, scratch, .. } = question;
    let (found, time) = timed(|| mesh.neighbourhood(start, radius, filter, scratch));
    let found = found?;
    let looked_at = units::count_of(found.kept.len() + found.culled.len(), "polygon");
    let mut answer = Answer::new(Verdict::Good, looked_at);
    // The culled go first, so that theirs are the numbers shown where room is short.
    for (visits, fate, tag) in
        [(found.culled, "culled", Tag::Culled), (found.kept, "kept", Tag::Kept)]
    {
        for visit in visits {
            let (number, sketch) = (visit.order + 1, &mut answer.sketch);
            marks::polygons(sketch, mesh, &[visit.polygon], tag);
            let has_room = |spot: &Vec3| {
                sketch.labels.iter().all(|label| label.0.distance(*spot) > radius * NUMBER_SPACING)
            };
            let spot = marks::middle(mesh, visit.polygon).filter(has_room);
            sketch.labels.extend(spot.map(|spot| (spot, number.to_string(), tag)));
            answer.captions.insert(
                visit.polygon,
                format!("{number} · {fate} · {}", units::metres(visit.cost)),
            );
        }
    }
    if answer.sketch.labels.len() < answer.captions.len() {
        answer.note = Some("Point at any polygon for its number.".to_owned());
    }
    for wall in found.walls {
        marks::wall(&mut answer.sketch, mesh, wall);
    }
    answer.fact("Kept", units::count(found.kept.len()), "Nearest first. No two overlap.");
    let tooltip = "Above or below a polygon that was kept before them.";
    answer.fact("Culled", units::count(found.culled.len()), tooltip);
    let tooltip = "The kept polygons' walls that meet the circle.";
    answer.fact("Walls", units::count(found.walls.len()), tooltip);
    Ok(answer.took(time))
}

impl Tool for NeighbourhoodTool {
    fn about(&self) -> About {
        let summary = "See the ground and walls that an agent steers by";
        About { name: "Neighbourhood", summary, icon: Icon::CircleDotDashed, key: Key::N }
    }

    fn hint(&self) -> &'static str {
        self.0.hint()
    }

    fn inspector_ui(&mut self, ui: &mut Ui, _world: World<'_>) {
        self.0.radius_ui(ui);
        self.0.answer_ui(ui);
    }

    fn tick(&mut self, world: World<'_>, tick: Tick) -> Activity {
        self.0.point(tick);
        if self.0.is_due(world) { self.0.ask(world, look_around) } else { Activity::Idle }
    }

    fn sketch(&self, world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        self.0.sketch(world, sketch);
    }

    fn pinboard(&self) -> Option<&dyn Pinboard> {
        Some(&self.0)
    }

    fn pinboard_mut(&mut self) -> Option<&mut dyn Pinboard> {
        Some(&mut self.0)
    }

    fn probe(&self, _world: World<'_>) -> Option<scene::Probe> {
        self.0.saved()
    }

    fn set_probe(&mut self, _world: World<'_>, probe: &scene::Probe) {
        self.0.restore(probe);
    }
}
