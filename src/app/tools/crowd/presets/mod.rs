//! Crowds that show avoidance at work, fitted to whatever navmesh is open.

mod places;
#[cfg(test)]
mod tests;

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};
use navscope::{MeshPoint, PathResult, SearchOptions};
use rustc_hash::FxHashMap;

use super::room::{Ground, Room, Size, level};
use places::Gap;

/// The distance between neighbours at their starts and goals, in diameters. Others can get through.
const SPACING: f32 = 1.55;
/// Fewer than this make no crowd, unless fewer were asked for.
const FEWEST: usize = 4;
/// In diameters, from wall to wall.
const DOOR_WIDTHS: [f32; 2] = [1.25, 4.5];
const CORRIDOR_WIDTHS: [f32; 2] = [2.2, 8.0];
const SHORTEST_CORRIDOR: f32 = 8.0;
/// How many of the likeliest doorways are tried with real paths.
const DOORS_TRIED: usize = 10;
/// The groups that a circle or a random crowd is split into, to be told apart by colour.
const GROUPS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Preset {
    CircleSwap,
    Doorway,
    Corridor,
    RandomGoals,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Journey {
    pub from: Vec3,
    pub to: Vec3,
    pub group: usize,
}

#[derive(Debug, PartialEq)]
pub struct Staging {
    pub journeys: Vec<Journey>,
    /// The place that was found, such as "a door 3.0 m wide".
    pub place: String,
}

/// What a preset is asked for.
#[derive(Clone, Copy)]
pub struct Cast {
    /// It gives fewer where there is no room for so many.
    pub count: usize,
    pub size: Size,
    pub seed: u64,
}

impl Cast {
    fn diameter(self) -> f32 {
        2.0 * self.size.radius
    }

    fn spacing(self) -> f32 {
        SPACING * self.diameter()
    }

    /// For spots that leave a way between them.
    fn room(self) -> Room {
        Room::new(Size { radius: self.size.radius * 1.2, ..self.size })
    }
}

impl Preset {
    pub const ALL: [Self; 4] = [Self::CircleSwap, Self::Doorway, Self::Corridor, Self::RandomGoals];

    /// Its name and its tooltip.
    pub fn about(self) -> (&'static str, &'static str) {
        match self {
            Self::CircleSwap => ("Circle swap", "Everyone crosses the widest open place at once."),
            Self::Doorway => ("Doorway", "A crowd goes through one narrow door."),
            Self::Corridor => ("Two-way corridor", "Two groups meet head on between walls."),
            Self::RandomGoals => ("Random goals", "Each agent gets a start and a goal by chance."),
        }
    }

    /// The error says what the navmesh lacks.
    pub fn stage(self, ground: &mut Ground<'_>, cast: Cast) -> Result<Staging, String> {
        let staging = match self {
            Self::CircleSwap => circle_swap(ground, cast),
            Self::Doorway => doorway(ground, cast),
            Self::Corridor => corridor(ground, cast),
            Self::RandomGoals => random_goals(ground, cast),
        };
        let staging = staging.filter(|staging| staging.journeys.len() >= FEWEST.min(cast.count));
        staging.ok_or_else(|| {
            let between = |widths: [f32; 2]| {
                let [least, most] = widths.map(|width| width * cast.diameter());
                format!("{least:.1} to {most:.1} m wide")
            };
            let lack = match self {
                Self::CircleSwap => "open place wide enough for a ring of agents".to_owned(),
                Self::Doorway => format!("door {} with room on both sides", between(DOOR_WIDTHS)),
                Self::Corridor => {
                    let length = SHORTEST_CORRIDOR * cast.diameter();
                    format!("straight corridor {} and {length:.0} m long", between(CORRIDOR_WIDTHS))
                }
                Self::RandomGoals => "room for a crowd".to_owned(),
            };
            format!("This navmesh has no {lack}. Try another radius, or the built-in Concourse.")
        })
    }
}

fn circle_swap(ground: &mut Ground<'_>, cast: Cast) -> Option<Staging> {
    let (centre, clearance) = places::widest_circle(ground)?;
    let widest = clearance - cast.size.radius / 2.0;
    // An even number, so that each takes the place of the one opposite.
    let fitting = (TAU * widest / cast.spacing()) as usize / 2 * 2;
    let count = cast.count.min(fitting);
    let radius = (count as f32 * cast.spacing() / TAU).max(5.0 * cast.diameter()).min(widest);
    let journey = |index: usize| {
        let out = level(Vec2::from_angle(index as f32 / count as f32 * TAU)) * radius;
        let [from, to] = [ground.walk(centre, out)?, ground.walk(centre, -out)?];
        Some(Journey { from: from.position, to: to.position, group: index * GROUPS / count })
    };
    let journeys = (0..count).filter_map(journey).collect();
    Some(Staging { journeys, place: format!("a circle {:.0} m across", 2.0 * radius) })
}

/// The gaps whose walls are so many diameters apart, each with that distance in metres.
fn gaps_of(ground: &mut Ground<'_>, cast: Cast, widths: [f32; 2]) -> Vec<(Gap, f32)> {
    let [least, most] = widths.map(|width| width * cast.diameter());
    let eroded = 2.0 * ground.mesh.agent().radius;
    let gaps = places::gaps(ground, (most - eroded).max(0.0)).into_iter();
    gaps.map(|gap| (gap, gap.width + eroded)).filter(|&(_, width)| width >= least).collect()
}

fn doorway(ground: &mut Ground<'_>, cast: Cast) -> Option<Staging> {
    let mut doors: Vec<(f32, Gap, f32)> = Vec::new();
    for (gap, width) in gaps_of(ground, cast, DOOR_WIDTHS) {
        let depths = [3.0, 5.0].map(|depth| depth * cast.diameter());
        let [near, far] = depths.map(|depth| gap.room_beyond(ground, depth));
        if near.max(far) >= gap.width * 0.75 + cast.size.radius {
            doors.push((near + far, gap, width));
        }
    }
    doors.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut tried: Vec<Vec3> = Vec::new();
    doors.retain(|&(_, gap, width)| {
        let is_new = tried.len() < DOORS_TRIED
            && tried.iter().all(|other| other.distance(gap.centre.position) > width);
        tried.extend(is_new.then_some(gap.centre.position));
        is_new
    });
    let stagings = doors.into_iter().map(|(_, gap, width)| Staging {
        journeys: through_door(ground, cast, gap),
        place: format!("a door {width:.1} m wide"),
    });
    // Of equals the last is taken, so the roomiest must come last.
    stagings.rev().max_by_key(|staging| staging.journeys.len())
}

fn through_door(ground: &mut Ground<'_>, cast: Cast, door: Gap) -> Vec<Journey> {
    let depth = |point: Vec3| (point - door.centre.position).dot(door.along);
    let reach = cast.spacing() * ((cast.count as f32).sqrt() * 1.5 + 4.0);
    // The goals are further from the door, so that those who have arrived do not block it.
    let [starts, goals] = [(-1.0, 2.0), (1.0, 3.5)].map(|(side, nearest): (f32, f32)| {
        let nearest = nearest * cast.diameter();
        let hub = ground.walk(door.centre, door.along * side * (nearest + cast.diameter()));
        let spots = hub.map(|hub| ground.spots_around(hub, reach, cast.spacing()));
        let mut room = cast.room();
        let spots = spots.into_iter().flatten().map(|spot| spot.position);
        let mut spots: Vec<Vec3> = spots
            .filter(|&spot| depth(spot) * side >= nearest && room.claim(spot))
            .take(cast.count)
            .collect();
        spots.sort_by(|a, b| depth(*a).abs().total_cmp(&depth(*b).abs()));
        spots
    });
    // The first through goes furthest, and so is in nobody's way.
    let goals = goals.into_iter().take(starts.len()).rev();
    let journeys = starts.into_iter().zip(goals).map(|(from, to)| Journey { from, to, group: 0 });
    journeys.filter(|journey| passes_through(ground, *journey, door)).collect()
}

/// Whether the shortest way leads through this door, and not by some other.
fn passes_through(ground: &Ground<'_>, Journey { from, to, .. }: Journey, door: Gap) -> bool {
    let found = ground.mesh.find_path_with(from, to, ground.filter, SearchOptions::default());
    let Ok(PathResult::Complete(path)) = found else { return false };
    path.corners.windows(2).any(|leg| {
        let [a, b] = [leg[0], leg[1]].map(|corner| corner - door.centre.position);
        let [before, after] = [a.dot(door.along), b.dot(door.along)];
        let crossing = a.lerp(b, before / (before - after));
        before <= 0.0 && after > 0.0 && crossing.dot(door.across).abs() <= door.width * 0.5 + 0.1
    })
}

fn corridor(ground: &mut Ground<'_>, cast: Cast) -> Option<Staging> {
    let gaps = gaps_of(ground, cast, CORRIDOR_WIDTHS).into_iter();
    let runs = gaps.map(|(gap, width)| (gap, width, gap.extent(ground)));
    let long_enough = runs.filter(|&(_, width, [back, on])| {
        back + on >= (SHORTEST_CORRIDOR * cast.diameter()).max(2.0 * width)
    });
    let area = |&(_, width, [back, on]): &(Gap, f32, [f32; 2])| width * (back + on);
    let (gap, width, [back, on]) = long_enough.max_by(|a, b| area(a).total_cmp(&area(b)))?;

    let length = back + on;
    let files = (gap.width / (1.25 * cast.diameter())).floor() as usize + 1;
    let file_spacing = (gap.width / files as f32).max(1.2 * cast.diameter());
    // Each group fills at most two fifths of the length.
    let ranks = (length * 0.4 / cast.spacing()) as usize + 1;
    let ranks = ranks.min(cast.count.div_ceil(2 * files));
    let mut spot = |group: usize, rank: usize, file: usize| {
        let from_end = rank as f32 * cast.spacing();
        let along = if group == 0 { from_end - back } else { on - from_end };
        let across = (file as f32 - (files - 1) as f32 / 2.0) * file_spacing;
        let on_axis = ground.walk(gap.centre, gap.along * along)?;
        Some(ground.walk(on_axis, gap.across * across)?.position)
    };
    let mut journeys = Vec::new();
    for (rank, file) in (0..ranks).flat_map(|rank| (0..files).map(move |file| (rank, file))) {
        for group in [0, 1] {
            // A group keeps its formation: its front rank goes to the far end.
            let ends = spot(group, rank, file).zip(spot(1 - group, ranks - 1 - rank, file));
            journeys.extend(ends.map(|(from, to)| Journey { from, to, group }));
        }
    }
    journeys.truncate(cast.count);
    Some(Staging { journeys, place: format!("a corridor {width:.1} by {length:.0} m") })
}

fn random_goals(ground: &mut Ground<'_>, cast: Cast) -> Option<Staging> {
    /// Enough to all but fill the ground.
    const DRAWS_PER_SPOT: usize = 12;
    let (mesh, filter) = (ground.mesh, ground.filter);
    let island = |point: &MeshPoint| mesh.polygon(point.polygon).map(|polygon| polygon.island());
    let samples: Vec<MeshPoint> = mesh.random_points(filter, 0)?.take(200).collect();
    let mut shares = FxHashMap::default();
    samples.iter().for_each(|sample| *shares.entry(island(sample)).or_insert(0) += 1);
    let hub = *samples.iter().max_by_key(|sample| shares[&island(sample)])?;

    let mut points = mesh.random_points_from(hub, f32::INFINITY, filter, cast.seed).ok()??;
    let area = points.area();
    let [starts, goals] = [(); 2].map(|()| {
        let mut room = cast.room();
        let draws = points.by_ref().take(cast.count.saturating_mul(DRAWS_PER_SPOT));
        let free =
            draws.filter(|point| island(point) == island(&hub) && room.claim(point.position));
        free.take(cast.count).map(|point| point.position).collect::<Vec<_>>()
    });
    let ends = starts.into_iter().zip(goals).enumerate();
    let journeys = ends.map(|(index, (from, to))| Journey { from, to, group: index % GROUPS });
    let place = format!("{} of ground", crate::app::units::area(area));
    Some(Staging { journeys: journeys.collect(), place })
}
