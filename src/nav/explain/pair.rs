//! Why two points have no path.

use std::fmt::Write;
use std::time::Duration;

use glam::{DVec3, Vec3, Vec3Swizzles};

use super::apart::apart;
use super::crossing::{Crossing, cross};
use super::fault::{Fault, Kind, wall_message};
use super::ground::Ground;
use super::leap::tightened;
use super::legs::Leg;
use super::place::{mesh_near, nearest_obstacle, text_of};
use super::shut::{Way, traits_text, way_between};
use super::{Answer, Explainer, PairReason, SpotReason};
use crate::nav::build::surface::Cause;
use crate::nav::geom::plan::{in_world, plan_with_height};
use crate::nav::obstacles::Obstacles;
use crate::nav::{Filter, MeshPoint, NavMesh, Polygon, SearchOptions};

/// How often a path is tested for the obstacle that cuts it, in metres.
const PATH_SAMPLES: f64 = 0.1;
/// What is lower than this share of the agent's height is a step, though it has two sides.
const LOWEST_WALL: f64 = 0.6;
/// A gap under a wall that is lower than this share of the agent's height was not meant as a way.
const HIGHEST_SLIT: f64 = 0.2;

pub(super) struct Everywhere;

impl Filter for Everywhere {
    fn passes(&self, _: Polygon<'_>) -> bool {
        true
    }
}

impl Explainer<'_> {
    /// Whether a path leads from one point to another and, if none does, what blocks the place where
    /// the least change would open one. The ends snap to the mesh as a path's do.
    pub fn pair(
        &self,
        from: Vec3,
        to: Vec3,
        filter: &(impl Filter + ?Sized),
    ) -> Answer<PairReason> {
        puffin::profile_scope!("explain pair");
        let ends = match [from, to].map(|end| self.mesh.nearest_point_with(end, filter)) {
            [Some(start), Some(goal)] => [start, goal],
            [None, _] => return self.off_mesh("start", from),
            [_, None] => return self.off_mesh("goal", to),
        };
        let answer = match way_between(self.mesh, filter, ends) {
            Way::Open => {
                Answer::new(PairReason::Connected, "A path leads from the start to the goal.")
            }
            Way::Shut(shut) => shut.answer(self.mesh),
            Way::None => match self.obstacles.filter(|obstacles| !obstacles.is_empty()) {
                Some(obstacles) => self.among_obstacles(obstacles, ends),
                None => self.on_level(self.mesh, ends),
            },
        };
        self.naming_objects(Answer { ends: Some(ends.map(|end| end.position)), ..answer })
    }

    fn off_mesh(&self, end: &str, point: Vec3) -> Answer<PairReason> {
        if let Some(refused) = self.mesh.nearest_point(point) {
            let message = format!(
                "The {end} is on ground that the filter refuses: {}. Let the filter pass it, or \
                 change its flags.",
                traits_text(self.mesh.at(refused.polygon.into()))
            );
            return Answer::new(PairReason::Filtered, message)
                .at(plan_with_height(refused.position));
        }
        let spot = self.spot(point);
        let reason = if spot.reason == SpotReason::Obstacle {
            PairReason::Obstacle
        } else {
            PairReason::OffMesh
        };
        let message =
            format!("The {end} has no mesh within 2 m in plan and 4 m in height. {}", spot.message);
        let position = spot.position.or(Some(point).filter(|point| point.is_finite()));
        Answer {
            position,
            span: spot.span,
            culprits: spot.culprits,
            objects: spot.objects,
            ..Answer::new(reason, message)
        }
    }

    fn among_obstacles(&self, obstacles: &Obstacles, ends: [MeshPoint; 2]) -> Answer<PairReason> {
        let (mut bare, mut none) = (self.mesh.clone(), obstacles.clone());
        obstacles.iter().for_each(|(id, _)| _ = none.remove(id));
        none.update(&mut bare, Duration::MAX);
        let [Some(start), Some(goal)] = ends.map(|end| bare.nearest_point(end.position)) else {
            return self.on_level(self.mesh, ends);
        };
        let blocker = match way_between(&bare, &Everywhere, [start, goal]) {
            Way::Open => self.cut_in(&bare, ends),
            Way::Shut(shut) => return shut.answer(&bare),
            Way::None => return self.on_level(&bare, [start, goal]),
        };
        let Some((at, near)) =
            blocker.and_then(|at| Some((at, nearest_obstacle(obstacles, &bare, at)?)))
        else {
            return Answer::new(
                PairReason::Obstacle,
                "Obstacles shut the way. Move or remove them.",
            );
        };
        let place = text_of(plan_with_height(near.obstacle.position));
        let message =
            format!("Obstacle {} at {place} shuts the way. Move or remove it.", near.number);
        Answer::new(PairReason::Obstacle, message).at(at)
    }

    /// Where the path that there would be without obstacles leaves the start's side for good.
    fn cut_in(&self, bare: &NavMesh, [start, goal]: [MeshPoint; 2]) -> Option<DVec3> {
        let result = bare
            .find_path_with(start.position, goal.position, &Everywhere, SearchOptions::default())
            .ok()?;
        let surface = result.path()?.follow_surface(bare).ok()?;
        let own = self.mesh.at(start.polygon.into()).island();
        let samples = surface.points.windows(2).flat_map(|leg| {
            let (a, b) = (plan_with_height(leg[0]), plan_with_height(leg[1]));
            let count = (a.distance(b) / PATH_SAMPLES).ceil();
            (0..count as u32).map(move |step| a.lerp(b, f64::from(step) / count))
        });
        let mut cut = None;
        for at in samples {
            // A path runs along the mesh's walls, which a rebuilt tile may have moved a little.
            match mesh_near(self.mesh, at, PATH_SAMPLES).map(|(polygon, _)| polygon.island()) {
                Some(island) if island == own => cut = None,
                Some(_) => cut = cut.or(Some(at)),
                None if mesh_near(bare, at, PATH_SAMPLES).is_some() => cut = cut.or(Some(at)),
                None => {}
            }
        }
        cut
    }

    fn on_level(&self, mesh: &NavMesh, ends: [MeshPoint; 2]) -> Answer<PairReason> {
        let Some(ground) = &self.ground else { return apart(mesh, None, ends) };
        match cross(ground, mesh, ends) {
            Crossing::Found(legs) => {
                self.worst_of(ground, &legs).unwrap_or_else(|| self.midway(mesh, &legs, ends))
            }
            Crossing::None => apart(mesh, Some(ground), ends),
            Crossing::GaveUp => {
                let mut answer = apart(mesh, Some(ground), ends);
                answer.message += " This is only where the sides are nearest: there was too much \
                                   unwalkable ground to search for a better place.";
                answer
            }
        }
    }

    /// For a way that crosses no barrier and no throat: what is wrong with the spot in its middle.
    fn midway(&self, mesh: &NavMesh, legs: &[Leg], ends: [MeshPoint; 2]) -> Answer<PairReason> {
        let longest = legs.iter().max_by_key(|leg| leg.points.len());
        let spot = longest.map(|leg| self.spot(in_world(leg.points[leg.points.len() / 2])));
        let Some(spot) = spot.filter(|spot| spot.reason != SpotReason::Walkable) else {
            return apart(mesh, self.ground.as_ref(), ends);
        };
        let reason = match spot.reason {
            SpotReason::TooSteep => PairReason::TooSteep,
            SpotReason::LowCeiling => PairReason::LowCeiling,
            SpotReason::Obstacle => PairReason::Obstacle,
            SpotReason::NoSurface | SpotReason::FacesDown => PairReason::Gap,
            _ => PairReason::TooNarrow,
        };
        let Answer { measured, limit, position, span, culprits, message, .. } = spot;
        let answer = Answer::new(reason, format!("The way has no mesh here. {message}"));
        Answer { measured, limit, position, span, culprits, legs: legs.to_vec(), ..answer }
    }

    fn worst_of(&self, ground: &Ground, legs: &[Leg]) -> Option<Answer<PairReason>> {
        let mut faults: Vec<Fault> =
            legs.iter().flat_map(|leg| leg.faults.iter().copied()).collect();
        faults.sort_by_key(|fault| std::cmp::Reverse(fault.severity));
        let mut worst = *faults.first()?;
        if worst.kind == Kind::Gap {
            worst = tightened(ground, worst, worst.measured);
        }
        let mut answer = worst.answer(&ground.rules);
        if let Some(span @ [foot, top]) = as_wall(ground, &worst, legs) {
            let wall = Answer::new(PairReason::Wall, wall_message(top.z - foot.z));
            answer = (wall.measuring(top.z - foot.z, ground.rules.climb).at(foot).spanning(span))
                .blaming(worst.culprits);
        }
        if worst.kind == Kind::Gap {
            let middle = self.spot(in_world(worst.position()));
            if middle.reason == SpotReason::FacesDown {
                answer.message += " The faces in it look down: flipping them would fill it.";
                answer.culprits = middle.culprits;
            }
        }
        let mut named = vec![worst.kind];
        for fault in faults.iter().filter(|fault| fault.severity.is_certain()) {
            if !named.contains(&fault.kind) {
                named.push(fault.kind);
                let (what, place) = (fault.summary(), text_of(fault.position()));
                _ = write!(answer.message, " The same way has {what} at {place}.");
            }
        }
        Some(Answer { legs: legs.to_vec(), ..answer })
    }
}

/// The foot and the top of what rises from the ground on one side of a way, if it stands well above
/// both sides. A plinth counts toward it, and so does a slit under it.
fn as_wall(ground: &Ground, fault: &Fault, legs: &[Leg]) -> Option<[DVec3; 2]> {
    let (rules, [foot, mut top]) = (&ground.rules, fault.span);
    if fault.kind == Kind::Ceiling && fault.measured < HIGHEST_SLIT * rules.height {
        // The fault is on the rim of the wall's underside.
        let [a, b, c] = ground.corners(fault.culprits[0]);
        let column = ground.column(top.lerp((a + b + c) / 3.0, 0.01).xy());
        top.z = column.iter().find(|face| face.looks_up && face.height > top.z)?.height;
    } else if fault.kind != Kind::Step {
        return None;
    }
    let mut heights = legs.iter().flat_map(|leg| &leg.points).map(|point| point.z);
    let sides = [heights.next(), heights.next_back()].map(|side| side.unwrap_or(top.z));
    let side = sides.into_iter().find(|side| (foot.z - side).abs() <= rules.climb)?;
    let is_on_ledge = ground
        .nearest_barrier(foot, ground.build_rules.foot)
        .is_some_and(|near| near.0.cause == Cause::Ledge);
    let is_tall = |side: &f64| top.z - side > rules.climb.max(LOWEST_WALL * rules.height);
    sides.iter().all(is_tall).then_some([if is_on_ledge { foot.with_z(side) } else { foot }, top])
}
