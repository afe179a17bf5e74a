//! Why a spot is not walkable.

use glam::{DVec3, Vec3, Vec3Swizzles};

use super::fault::{HIDDEN_MESSAGE, MARKED_MESSAGE, ceiling_message, slope_message};
use super::footing::walkable;
use super::ground::{Ground, SLACK, Surface};
use super::place::{
    NearObstacle, REACH_IN_HEIGHT, Region, for_each_polygon_in, mesh_near, text_of,
};
use super::verdict::{TOUCHING, Verdict};
use super::{Answer, Explainer, SpotReason};
use crate::nav::build::surface::{Barrier, Cause};
use crate::nav::geom::nearest_on_triangle;
use crate::nav::geom::plan::plan_with_height;
use crate::nav::level::survey::FaceKind;

/// Ground above a point counts as this many times as far as ground below it.
const UPWARD_COST: f64 = 3.0;

impl Explainer<'_> {
    /// Whether the ground at a point is walkable and, if it is not, why. The point may be on the
    /// ground or up to 4 m above or below it.
    pub fn spot(&self, point: Vec3) -> Answer<SpotReason> {
        puffin::profile_scope!("explain spot");
        self.naming_objects(self.judge_spot(point))
    }

    fn judge_spot(&self, point: Vec3) -> Answer<SpotReason> {
        if !point.is_finite() {
            return Answer::new(SpotReason::NoSurface, "The point is not three finite numbers.");
        }
        let at = plan_with_height(point);
        let surface = self.ground.as_ref().and_then(|ground| surface_at(ground, at));
        let mut heights = Vec::new();
        for_each_polygon_in(self.mesh, Region::around(at, 0.0, REACH_IN_HEIGHT), |polygon| {
            heights
                .extend(polygon.contains(at.xy()).then(|| f64::from(polygon.height_at(at.xy()))));
        });
        heights.extend(surface.map(|surface| surface.height));
        heights.retain(|height| (height - at.z).abs() <= REACH_IN_HEIGHT);
        let height = heights.into_iter().min_by(|a, b| cost(*a, at).total_cmp(&cost(*b, at)));
        if let Some((polygon, on_mesh)) =
            height.and_then(|z| mesh_near(self.mesh, at.with_z(z), 0.0))
        {
            return walkable(self.mesh, polygon, on_mesh, point);
        }
        match (&self.ground, surface) {
            (Some(ground), Some(surface)) => self.on_surface(ground, at.with_z(surface.height), surface),
            (Some(ground), None) => match self.solid_around(ground, at) {
                Some(lid) => inside_solid(at, lid),
                None => Answer::new(
                    SpotReason::NoSurface,
                    "The level has no ground within 4 m above or below this point. Check the \
                     point, or look for a hole in the level.",
                )
                .at(at),
            },
            (None, _) => match self.obstacle_within(at, self.mesh.agent().radius.into()) {
                Some(near) => self.by_obstacle(at, &near),
                None => Answer::new(
                    SpotReason::NoSurface,
                    "The mesh has no polygon here. Open the level that it was built from to see why.",
                )
                .at(at),
            },
        }
    }

    fn on_surface(&self, ground: &Ground, at: DVec3, surface: Surface) -> Answer<SpotReason> {
        let (rules, triangle) = (&ground.rules, surface.triangle);
        let degrees = ground.slope_of(triangle);
        let too_steep = || {
            let answer = Answer::new(SpotReason::TooSteep, slope_message(degrees, rules));
            answer.measuring(degrees, rules.max_slope).at(at).blaming([triangle])
        };
        if degrees > 91.0 {
            let message = "This face looks down. If it is a floor, flip it: a floor winds \
                           counter-clockwise seen from above.";
            return Answer::new(SpotReason::FacesDown, message).at(at).blaming([triangle]);
        } else if ground.face(triangle).kind == FaceKind::Wall {
            let message = format!(
                "This is a wall, at {degrees:.1}°, and the agent manages {:.1}°.",
                rules.max_slope
            );
            return Answer { message, ..too_steep() };
        }
        match self.judge(ground, at, triangle) {
            Verdict::InsideSolid(lid) => inside_solid(at, lid),
            Verdict::TooSteep => too_steep(),
            Verdict::Marked => {
                Answer::new(SpotReason::Obstacle, MARKED_MESSAGE).at(at).blaming([triangle])
            }
            Verdict::Under(over) => {
                let headroom = over.height - at.z;
                let answer = if headroom < rules.height - SLACK {
                    Answer::new(SpotReason::LowCeiling, ceiling_message(headroom, rules))
                        .measuring(headroom, rules.height)
                } else {
                    Answer::new(SpotReason::LowCeiling, HIDDEN_MESSAGE)
                };
                answer.at(at).spanning([at, at.with_z(over.height)]).blaming([over.triangle])
            }
            Verdict::Obstacle(near) => self.by_obstacle(at, &near),
            Verdict::Brink(barrier, edge) => on_brink(ground, at, barrier, edge),
            Verdict::Near(barrier, edge) => near_barrier(ground, at, barrier, edge),
            Verdict::Clear => small_island(ground, at).at(at).blaming([triangle]),
        }
    }

    fn by_obstacle(&self, at: DVec3, near: &NearObstacle) -> Answer<SpotReason> {
        let NearObstacle { number, distance, .. } = *near;
        let (radius, place) =
            (self.mesh.agent().radius, text_of(plan_with_height(near.obstacle.position)));
        let fault = if distance == 0.0 {
            "stands here".to_owned()
        } else {
            format!("is {distance:.2} m away, and the agent's radius is {radius:.2} m")
        };
        let message = format!("Obstacle {number} at {place} {fault}. Move or remove it.");
        Answer::new(SpotReason::Obstacle, message).measuring(distance, radius.into()).at(at)
    }
}

fn cost(height: f64, from: DVec3) -> f64 {
    (from.z - height).max(UPWARD_COST * (height - from.z))
}

/// The face that a point stands for: the one that it is on, or else the likeliest ground.
fn surface_at(ground: &Ground, at: DVec3) -> Option<Surface> {
    let mut column = ground.column(at.xy());
    column.retain(|surface| (surface.height - at.z).abs() <= REACH_IN_HEIGHT);
    let nearest = |accept: &dyn Fn(&Surface) -> bool| {
        let accepted = column.iter().copied().filter(accept);
        accepted.min_by(|a, b| cost(a.height, at).total_cmp(&cost(b.height, at)))
    };
    let is_touched = |surface: &Surface| (surface.height - at.z).abs() <= 5.0 * TOUCHING;
    // The underside of a solid, or a ceiling over a floor, is nobody's idea of ground.
    let is_flipped_floor =
        |surface: &Surface| !ground.face(surface.triangle).is_closed() && surface.height <= at.z;
    let wall = || {
        let mut touched = None;
        ground.for_each_in(Region::around(at, TOUCHING, TOUCHING), |triangle| {
            if ground.face(triangle).kind == FaceKind::Wall
                && nearest_on_triangle(ground.corners(triangle), at).distance(at) <= TOUCHING
            {
                touched = Some(Surface { height: at.z, triangle, looks_up: false });
            }
        });
        touched
    };
    let found = nearest(&|surface| surface.looks_up && is_touched(surface))
        .or_else(|| nearest(&is_touched))
        .or_else(wall)
        .or_else(|| nearest(&|surface| surface.looks_up || is_flipped_floor(surface)))
        .or_else(|| nearest(&|surface| !ground.face(surface.triangle).is_closed()))?;
    // Of faces that lie on each other, the builders take one that looks up.
    let twin =
        nearest(&|surface| surface.looks_up && (surface.height - found.height).abs() <= TOUCHING);
    twin.filter(|_| !found.looks_up).or(Some(found))
}

fn inside_solid(at: DVec3, lid: Surface) -> Answer<SpotReason> {
    let message = "This spot is inside a solid. If that is meant as a room, turn its faces inward.";
    let answer = Answer::new(SpotReason::InsideSolid, message).at(at);
    answer.spanning([at, at.with_z(lid.height)]).blaming([lid.triangle])
}

fn on_brink(ground: &Ground, at: DVec3, barrier: Barrier, edge: DVec3) -> Answer<SpotReason> {
    let (climb, line) = (ground.rules.climb, barrier.segment());
    let beyond = edge.xy() - line.direction().perp() * TOUCHING;
    let below = ground.column(beyond).into_iter().rfind(|surface| surface.height < edge.z - climb);
    let answer = match below.map(|surface| surface.height) {
        Some(bottom) => {
            let drop = edge.z - bottom;
            let message = format!(
                "The ground drops {drop:.2} m here and the agent climbs {climb:.2} m. Add a step, \
                 or raise the max climb."
            );
            Answer::new(SpotReason::Ledge, message)
                .measuring(drop, climb)
                .spanning([edge.with_z(bottom), edge])
        }
        None => {
            Answer::new(SpotReason::Ledge, "The ground ends here, with nothing below. Extend it.")
                .spanning([at, edge])
        }
    };
    answer.at(at).blaming([barrier.culprit])
}

fn near_barrier(ground: &Ground, at: DVec3, barrier: Barrier, edge: DVec3) -> Answer<SpotReason> {
    let (distance, radius) = (edge.xy().distance(at.xy()), ground.rules.radius);
    let what = match barrier.cause {
        Cause::Wall => "A wall",
        Cause::Drop | Cause::Seam => "The edge of the walkable ground",
        Cause::Slope => "A steep slope",
        Cause::Headroom => "A low ceiling",
        Cause::Ledge => "A ledge too shallow for a foot",
        Cause::Marked => "Impassable ground",
    };
    let cure = if distance < radius {
        "Make more room or lower the agent radius."
    } else {
        "It just fits, but the outline gave up this spot to save polygons. Lower the outline \
         tolerance."
    };
    let message =
        format!("{what} is {distance:.2} m away and the agent's radius is {radius:.2} m. {cure}");
    let answer = Answer::new(SpotReason::TooNarrow, message).measuring(distance, radius);
    answer.at(at).spanning([at, edge]).blaming([barrier.culprit])
}

/// Builds the ground around a point with every island kept, to measure the one that it is on.
fn small_island(ground: &Ground, at: DVec3) -> Answer<SpotReason> {
    let (rules, least) = (&ground.rules, f64::from(ground.settings.min_island_area));
    let reach = 2.0 * least.sqrt() + rules.radius + 16.0 * rules.cell;
    let area =
        ground.build_part(Region::around(at, reach, 0.0), &ground.settings).and_then(|mesh| {
            let island = mesh_near(&mesh, at, rules.radius)?.0.island();
            Some(mesh.polygons().filter(|p| p.island() == island).map(|p| p.plan_area()).sum())
        });
    let Some(area) = area.filter(|&area: &f64| area < least) else {
        let message = "The agent would fit, but this ground is inside a solid, or is the roof of a \
                       sky box. If it is meant as a room, turn its faces inward.";
        return Answer::new(SpotReason::InsideSolid, message);
    };
    let message = format!(
        "The agent fits here, but the island is {area:.2} m² and those under {least:.2} m² are \
         left out. Join it to other ground, or lower the min island area."
    );
    Answer::new(SpotReason::SmallRegion, message).measuring(area, least)
}
