//! What is drawn in the view for the selected agent.

use glam::{Vec2, Vec3};
use navscope::NavMesh;
use navscope::crowd::{CornerKind, CrowdAgent, Inspection, Obstacle};
use navscope::draw::Meaning;

use crate::app::picture::{Sketch, Tag, marks};
use crate::app::simulation::Simulation;

const TRAIL_TICKS: usize = 600;
/// A velocity's arrow is as long as the way gone in this many seconds.
const ARROW_SECONDS: f32 = 0.75;

/// An agent, and what it is about to decide.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub simulation: &'a Simulation,
    pub mesh: &'a NavMesh,
    pub agent: &'a CrowdAgent,
    pub inspection: &'a Inspection,
}

pub struct Overlay {
    pub name: &'static str,
    pub tooltip: &'static str,
    pub sketch: fn(Subject<'_>, &mut Sketch),
}

/// Later ones are drawn over earlier ones.
pub const OVERLAYS: [Overlay; 7] = [
    Overlay { name: "Corridor", tooltip: "The polygons from it to its target.", sketch: corridor },
    Overlay { name: "Trail", tooltip: "Where it went in the last ten seconds.", sketch: trail },
    Overlay {
        name: "Shortcut ray",
        tooltip: "Where it looks for a straighter way. Dashed when that finds none.",
        sketch: sight,
    },
    Overlay { name: "Corners", tooltip: "The next corners, which it steers by.", sketch: corners },
    Overlay { name: "Neighbours", tooltip: "The agents that it avoids.", sketch: neighbours },
    Overlay { name: "Walls", tooltip: "The walls that it avoids.", sketch: walls },
    Overlay {
        name: "Velocities",
        tooltip: "The one that steering desires, and the one that avoidance chooses.",
        sketch: velocities,
    },
];

impl Subject<'_> {
    pub fn neighbour(&self, index: usize) -> Option<&CrowdAgent> {
        self.simulation.crowd().agent(*self.inspection.neighbours.get(index)?)
    }

    /// Names an obstacle where it stands.
    pub fn light(&self, obstacle: Obstacle, sketch: &mut Sketch) {
        match obstacle {
            Obstacle::Disc(index) => sketch.labels.extend(
                self.neighbour(index)
                    .map(|other| (head(other), format!("Agent {}", other.id()), Tag::Avoided)),
            ),
            Obstacle::Wall(index) => sketch.labels.extend(
                self.inspection
                    .walls
                    .get(index)
                    .map(|wall| (wall.start.midpoint(wall.end), "Wall".to_owned(), Tag::Wall)),
            ),
        }
    }
}

fn head(agent: &CrowdAgent) -> Vec3 {
    agent.position() + Vec3::Y * agent.settings().height
}

fn corridor(Subject { mesh, agent, .. }: Subject<'_>, sketch: &mut Sketch) {
    for polygon in agent.corridor().polygons().filter_map(|id| mesh.polygon(id)) {
        sketch.triangles.extend(polygon.triangles().map(|it| (it, Tag::Core(Meaning::Corridor))));
    }
}

fn trail(Subject { simulation, agent, .. }: Subject<'_>, sketch: &mut Sketch) {
    let Some(history) = simulation.history() else { return };
    let ticks = simulation.playhead().saturating_sub(TRAIL_TICKS)..=simulation.playhead();
    let mut points: Vec<_> = history.trail(agent.id(), ticks).chain([agent.position()]).collect();
    points.dedup();
    sketch.lines.extend(points.array_windows().map(|&leg| (leg, Tag::Trail)));
}

fn sight(Subject { mesh, agent, inspection, .. }: Subject<'_>, sketch: &mut Sketch) {
    let Some(sight) = &inspection.sight else { return };
    if sight.taken {
        marks::ground_line(sketch, mesh, [agent.position(), sight.end], Tag::Sight);
    } else {
        sketch.dashed_line(agent.position(), sight.end, Tag::Sight);
    }
    sketch.points.push((sight.end, Tag::Sight));
}

fn corners(Subject { mesh, agent, inspection, .. }: Subject<'_>, sketch: &mut Sketch) {
    let mut last = agent.position();
    for corner in &inspection.corners {
        marks::ground_line(sketch, mesh, [last, corner.position], Tag::Corners);
        sketch.points.push((corner.position, Tag::Corners));
        if corner.kind == CornerKind::Link {
            sketch.labels.push((corner.position, "Link".to_owned(), Tag::Core(Meaning::Link)));
        }
        last = corner.position;
    }
}

/// At head height, where the bodies do not hide it.
fn neighbours(subject: Subject<'_>, sketch: &mut Sketch) {
    for other in (0..subject.inspection.neighbours.len()).filter_map(|it| subject.neighbour(it)) {
        sketch.lines.push(([head(subject.agent), head(other)], Tag::Avoided));
        sketch.points.push((head(other), Tag::Avoided));
    }
}

fn walls(Subject { mesh, inspection, .. }: Subject<'_>, sketch: &mut Sketch) {
    inspection.walls.iter().for_each(|wall| marks::wall(sketch, mesh, wall));
}

fn velocities(Subject { agent, inspection, .. }: Subject<'_>, sketch: &mut Sketch) {
    let mut arrow = |velocity: Vec2, tag| {
        let shaft = Vec3::new(velocity.x, 0.0, velocity.y) * ARROW_SECONDS;
        let (tip, back) = (head(agent) + shaft, (shaft * 0.3).clamp_length_max(0.35));
        let barb = |side: f32| tip - back + back.cross(Vec3::Y) * side;
        if velocity != Vec2::ZERO {
            sketch.lines.extend([head(agent), barb(0.6), barb(-0.6)].map(|end| ([end, tip], tag)));
        }
    };
    arrow(inspection.desired, Tag::DesiredVelocity);
    arrow(inspection.velocity_space.chosen, Tag::ChosenVelocity);
}
