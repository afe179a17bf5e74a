//! Each query of the query tool, put to the library and made ready to show.

use std::time::Duration;

use glam::{Vec3, Vec3Swizzles};
use navscope::{MoveEnd, NavMesh, QueryError, RandomPoints, RayEnd, Visit};

use super::answer::{Answer, Question, Verdict, timed};
use crate::app::picture::{Tag, marks};
use crate::app::units;

type Outcome = Result<Answer, QueryError>;

fn in_plan(from: Vec3, to: Vec3) -> f32 {
    (to - from).xz().length()
}

pub fn raycast(Question { mesh, filter, start, target, scratch, .. }: Question<'_>) -> Outcome {
    let (ray, time) = timed(|| mesh.raycast(start, target, filter, scratch));
    let ray = ray?;
    let (mut answer, end, wall) = match ray.end {
        RayEnd::Reached(end) => (Answer::new(Verdict::Good, "Reached"), end.position, None),
        RayEnd::Hit { point, wall } => {
            (Answer::new(Verdict::Short, "Hit a wall"), point.position, Some(wall))
        }
    };
    let sketch = &mut answer.sketch;
    marks::polygons(sketch, mesh, ray.polygons, Tag::Crossed);
    marks::ground_line(sketch, mesh, [start.position, end], Tag::Ray);
    sketch.points.push((end, Tag::Ray));
    if let Some(wall) = wall {
        marks::wall(sketch, mesh, &wall);
        marks::normal(sketch, end, wall.normal());
        sketch.dashed_line(end, target, Tag::Shortfall);
    }
    answer.fact("Distance", units::metres(in_plan(start.position, end)), "Seen from above.");
    answer.fact("Ends at", units::position(end), "X, Y and Z in metres.");
    let normal = wall.map_or_else(|| "–".to_owned(), |wall| units::position(wall.normal()));
    answer.fact("Wall normal", normal, "It points from the wall onto the navmesh.");
    answer.fact("Crossed", units::count_of(ray.polygons.len(), "polygon"), "With the first.");
    Ok(answer.took(time))
}

pub fn slide(Question { mesh, filter, start, target, scratch, .. }: Question<'_>) -> Outcome {
    let (moved, time) = timed(|| mesh.move_along_surface(start, target, filter, scratch));
    let moved = moved?;
    let end = moved.end.point().position;
    let mut answer = Answer::new(Verdict::Good, "Reached");
    if let MoveEnd::Blocked(_) = moved.end {
        answer = Answer::new(Verdict::Short, "Blocked");
        answer.sketch.dashed_line(end, target, Tag::Shortfall);
    }
    marks::polygons(&mut answer.sketch, mesh, moved.polygons, Tag::Crossed);
    for leg in moved.corners.windows(2) {
        marks::ground_line(&mut answer.sketch, mesh, [leg[0], leg[1]], Tag::Move);
    }
    answer.sketch.points.push((end, Tag::Move));
    let length = moved.corners.windows(2).fold(0.0, |sum, leg| sum + in_plan(leg[0], leg[1]));
    answer.fact("Distance", units::metres(length), "The whole way, seen from above.");
    answer.fact("Ends at", units::position(end), "X, Y and Z in metres.");
    answer.fact("Short by", units::metres(in_plan(end, target)), "Seen from above.");
    answer.fact("Crossed", units::count_of(moved.polygons.len(), "polygon"), "With the first.");
    Ok(answer.took(time))
}

pub fn nearest_wall(
    Question { mesh, filter, start, radius, scratch, .. }: Question<'_>,
) -> Outcome {
    let (found, time) = timed(|| mesh.nearest_wall(start, radius, filter, scratch));
    let Some(found) = found? else {
        return Ok(Answer::new(Verdict::Good, "No wall within the radius").took(time));
    };
    let mut answer = Answer::new(Verdict::Good, "Found a wall");
    let (sketch, point) = (&mut answer.sketch, found.point.position);
    marks::wall(sketch, mesh, &found.wall);
    sketch.circle(start.position, found.distance, Tag::Room);
    marks::normal(sketch, point, found.normal);
    sketch.points.push((point, Tag::Wall));
    answer.fact("Distance", units::metres(found.distance), "Seen from above.");
    answer.fact("Wall point", units::position(point), "X, Y and Z in metres.");
    answer.fact("Wall normal", units::position(found.normal), "From the wall to the centre.");
    Ok(answer.took(time))
}

pub fn circle(Question { mesh, filter, start, radius, scratch, .. }: Question<'_>) -> Outcome {
    let (visits, time) = timed(|| mesh.polygons_in_circle(start, radius, filter, scratch));
    Ok(search_tree(mesh, visits?).took(time))
}

/// The shape is the box that a square of side `width` sweeps from the start to the target.
pub fn shape(question: Question<'_>, width: f32) -> Outcome {
    let Question { mesh, filter, start, target, scratch, .. } = question;
    let ahead = (target - start.position).with_y(0.0).normalize_or(Vec3::X) * width / 2.0;
    let (back, front, aside) = (start.position - ahead, target + ahead, ahead.cross(Vec3::Y));
    let outline = [back - aside, back + aside, front + aside, front - aside];
    let (visits, time) = timed(|| mesh.polygons_in_shape(start, &outline, filter, scratch));
    let mut answer = search_tree(mesh, visits?);
    answer.sketch.lines.extend((0..4).map(|i| ([outline[i], outline[(i + 1) % 4]], Tag::Reach)));
    Ok(answer.took(time))
}

fn search_tree(mesh: &NavMesh, visits: &[Visit]) -> Answer {
    let mut answer = Answer::new(Verdict::Good, units::count_of(visits.len(), "polygon"));
    let dearest = visits.last().map_or(0.0, |visit| visit.cost);
    for visit in visits {
        let cheapness = 1.0 - visit.cost / dearest.max(f32::MIN_POSITIVE);
        marks::polygons(&mut answer.sketch, mesh, &[visit.polygon], Tag::Cost(cheapness));
        answer
            .captions
            .insert(visit.polygon, format!("{} · cost {:.2}", visit.order + 1, visit.cost));
        let here = marks::middle(mesh, visit.polygon);
        let parent = visit.parent.and_then(|parent| marks::middle(mesh, parent));
        answer.sketch.points.extend(here.map(|here| (here, Tag::Parent)));
        answer.sketch.lines.extend(here.zip(parent).map(|(a, b)| ([a, b], Tag::Parent)));
    }
    let tooltip = "To enter the last polygon: metres times the filter's costs.";
    answer.fact("Greatest cost", format!("{dearest:.2}"), tooltip);
    answer
}

/// `gathered` is the ground to draw from, with the time that it took to find.
pub fn random(gathered: (Option<RandomPoints<'_>>, Duration), count: usize) -> Answer {
    let (Some(points), gathering) = gathered else {
        return Answer::new(Verdict::Short, "The filter passes no ground");
    };
    let mut answer = Answer::new(Verdict::Good, units::count_of(count, "point"));
    answer.fact("Ground", units::area(points.area()), "What the points fall on, seen from above.");
    let dots = points.take(count).map(|point| (point.position, Tag::RandomPoint));
    let ((), drawing) = timed(|| answer.sketch.points.extend(dots));
    answer.took(gathering + drawing)
}

pub fn random_from(question: Question<'_>, seed: u64, count: usize) -> Outcome {
    let Question { mesh, filter, start, radius, .. } = question;
    let (points, time) = timed(|| mesh.random_points_from(start, radius, filter, seed));
    Ok(random((points?, time), count))
}
