//! Mends T-junctions: where two free edges lie along each other, each gets the other's ends.

use glam::{DVec2, Vec3};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{hair_at, warn_of};
use crate::nav::Warning;
use crate::nav::build::merge::{EdgeIndex, edge_ends};
use crate::nav::collections::position_key;
use crate::nav::geom::plan::{lift, plan, turn};
use crate::nav::geom::{Bounds, Bvh, Segment};

#[derive(Default)]
pub(super) struct Mended {
    pub ground: Vec<[Vec3; 3]>,
    /// Vertices that would have turned a face over.
    refused: Vec<[Vec3; 1]>,
}

/// An edge that no other face shares.
#[derive(Clone, Copy)]
struct FreeEdge {
    index: EdgeIndex,
    ends: [Vec3; 2],
}

/// Edges count as lying along each other where they are within `step` in height.
pub(super) fn mend(ground: &[[Vec3; 3]], step: f32) -> Mended {
    let free = free_edges(ground);
    let index = Bvh::new((0..).zip(free.iter().map(|edge| Bounds::enclosing(edge.ends))));
    let mut additions = FxHashMap::<EdgeIndex, Vec<Vec3>>::default();
    for &edge in &free {
        let reach = Vec3::splat(edge.hair()) + Vec3::Y * step;
        index.for_each_meeting(Bounds::enclosing(edge.ends).grown(reach), |other| {
            let other = free[other as usize];
            if other.index / 3 <= edge.index / 3 {
                return;
            }
            for point in shared_stretch(edge, other, step).into_iter().flatten() {
                for edge in [edge, other] {
                    additions.entry(edge.index).or_default().extend(edge.vertex_for(point));
                }
            }
        });
    }

    let mut mended = Mended::default();
    for (triangle, &corners) in (0..).zip(ground) {
        let points = [0, 1, 2].map(|corner| {
            let mut points = additions.remove(&(3 * triangle + corner)).unwrap_or_default();
            let distance = |point: &Vec3| plan(*point).distance(plan(corners[corner as usize]));
            points.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
            points.dedup_by_key(|point| plan(*point));
            points
        });
        mended.add(corners, points.each_ref().map(Vec::as_slice));
    }
    mended
}

fn free_edges(ground: &[[Vec3; 3]]) -> Vec<FreeEdge> {
    let edges = || (0..3 * ground.len() as u32).map(|index| (index, edge_ends(ground, index)));
    let all: FxHashSet<_> = edges().map(|(_, ends)| ends.map(position_key)).collect();
    let free = edges().filter(|&(_, [start, end])| !all.contains(&[end, start].map(position_key)));
    free.map(|(index, ends)| FreeEdge { index, ends }).collect()
}

/// The ends of the stretch along which two edges face each other, within `step` in height.
fn shared_stretch(edge: FreeEdge, other: FreeEdge, step: f32) -> Option<[Vec3; 2]> {
    let (line, hair) = (edge.line(), edge.hair().max(other.hair()));
    let direction = (line.end - line.start).normalize();
    let along = |point: Vec3| (plan(point) - line.start).dot(direction);
    let start = if along(other.ends[1]) > 0.0 { other.ends[1] } else { edge.ends[0] };
    let end = if along(other.ends[0]) < along(edge.ends[1]) { other.ends[0] } else { edge.ends[1] };
    let is_near_both = |point: Vec3| {
        [edge, other].iter().all(|e| e.line().distance_squared(plan(point)).sqrt() <= hair.into())
    };
    if along(end) <= along(start) || !is_near_both(start) || !is_near_both(end) {
        return None;
    }

    // Beside a ramp the step grows, and the stretch ends where it gets too high.
    let gap = |point: Vec3| edge.height_at(plan(point)) - other.height_at(plan(point));
    let within_step = |point: Vec3, toward: Vec3| {
        if gap(point).abs() <= step + hair {
            return Some(point);
        }
        let share = (step.copysign(gap(point)) - gap(point)) / (gap(toward) - gap(point));
        let place = plan(point).lerp(plan(toward), share.into());
        let is_clear = [point, toward].iter().all(|&p| plan(p).distance(place) > hair.into());
        (is_clear && share > 0.0 && share < 1.0).then(|| lift(place, edge.height_at(place)))
    };
    Some([within_step(start, end)?, within_step(end, start)?])
}

impl FreeEdge {
    fn line(self) -> Segment {
        Segment { start: plan(self.ends[0]), end: plan(self.ends[1]) }
    }

    fn hair(self) -> f32 {
        hair_at(self.ends[0]).max(hair_at(self.ends[1]))
    }

    fn height_at(self, point: DVec2) -> f32 {
        let [start, end] = self.ends;
        start.y + (end.y - start.y) * self.line().nearest_share(point) as f32
    }

    /// The vertex that the edge needs at `point`: that itself, unless there is a step between them.
    fn vertex_for(self, point: Vec3) -> Option<Vec3> {
        let height = self.height_at(plan(point));
        let vertex =
            if (height - point.y).abs() <= self.hair() { point } else { point.with_y(height) };
        self.ends.iter().all(|&end| plan(end) != plan(point)).then_some(vertex)
    }
}

impl Mended {
    /// Adds a triangle, split at the points that each of its edges has in order.
    fn add(&mut self, corners: [Vec3; 3], points: [&[Vec3]; 3]) {
        let length = |edge: usize| plan(corners[edge]).distance(plan(corners[(edge + 1) % 3]));
        let split = (0..3).filter(|&edge| !points[edge].is_empty());
        let Some(edge) = split.max_by(|&a, &b| length(a).total_cmp(&length(b))) else {
            return self.ground.push(corners);
        };
        let [a, b, c] = [0, 1, 2].map(|ahead| corners[(edge + ahead) % 3]);
        let [ab, bc, ca] = [0, 1, 2].map(|ahead| points[(edge + ahead) % 3]);
        let half = ab.len() / 2;
        let (before, middle, after) = (&ab[..half], ab[half], &ab[half + 1..]);
        let halves = [[a, middle, c], [middle, b, c]];
        if halves.iter().all(|&[a, b, c]| turn(plan(a), plan(b), plan(c)) > 0.0) {
            self.add(halves[0], [before, &[], ca]);
            self.add(halves[1], [after, bc, &[]]);
        } else {
            self.refused.extend(ab.iter().map(|&point| [point]));
            self.add([a, b, c], [&[], bc, ca]);
        }
    }

    pub(super) fn warning(&self) -> Option<Warning> {
        let message = "a T-junction on a very thin face cannot be mended, so a wall is left there; \
                       remove the sliver";
        warn_of(&self.refused, "vertices", message)
    }
}
