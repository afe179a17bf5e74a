//! Cuts away the ground that cannot be seen from above.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::faces::{Face, FaceIndex, column, fan, plan_index};
use super::lattice::Precision;
use super::outline::{self, Shape};
use super::rims::{Rims, chains};
use super::survey::Survey;
use crate::nav::geom::plan::{lift, ring_edges, turn};
use crate::nav::geom::{Bounds, Bvh, clip_ring};
use crate::nav::{Agent, Warning};

/// Leaves in `survey.upward` only what is walkable and has nothing over it. `rims` are those of
/// these faces, before and after.
pub(super) fn keep_walkable_top(
    survey: &mut Survey,
    rims: &mut Rims,
    agent: Agent,
    precision: Precision,
) {
    let stacks = stacks(rims, precision);
    let mut stacked = Vec::new();
    survey.upward.retain(|face| {
        let mut is_stacked = false;
        if stacks.bounds().is_some() {
            stacks.for_each_meeting(column(face.in_plan(), 0.0), |_| is_stacked = true);
        }
        if is_stacked {
            stacked.push(*face);
        }
        if is_stacked || !face.walkable {
            rims.remove(&face.corners);
        }
        face.walkable && !is_stacked
    });
    if stacked.is_empty() {
        return;
    }

    let (stacked, undersides) = (FaceIndex::new(&stacked), FaceIndex::new(&survey.downward));
    let view = View { stacked, undersides, agent, hair: precision.hair };
    let walkable = view.stacked.faces().par_iter().enumerate().filter(|face| face.1.walkable);
    let seen: Vec<_> = walkable.map(|(place, face)| view.of(place, face)).collect();
    let overhung = seen.iter().filter_map(|seen| seen.overhung);
    survey.warnings.extend(overhung.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place)| {
        let Vec3 { x, y, z } = place.centre();
        let message = format!(
            "The level has overhangs, and the grid and Delaunay builders see only its top. The \
             ground under them is left out, as at {x:.2}, {y:.2}, {z:.2}; `--builder voxel` keeps it."
        );
        Warning::new(message, Some(place))
    }));
    for face in seen.into_iter().flat_map(|seen| seen.parts) {
        rims.add(&face.corners);
        survey.upward.push(face);
    }
}

/// The columns in which faces lie over each other, which is where their rims go round twice.
fn stacks(rims: &Rims, precision: Precision) -> Bvh {
    let mut rings = chains(&rims.edges());
    let points = || rings.iter().flatten().copied();
    let low = points().fold(DVec2::MAX, DVec2::min) - 4.0 * precision.hair;
    let high = points().fold(DVec2::MIN, DVec2::max) + 4.0 * precision.hair;
    // A clockwise ring round everything takes one turn away.
    rings.push(vec![low, low.with_y(high.y), high, low.with_x(high.x)]);
    let bounds = |shape: Shape| column(shape[0].iter().copied(), precision.hair);
    plan_index(outline::union(&rings, precision).into_iter().map(bounds))
}

struct View {
    stacked: FaceIndex,
    undersides: FaceIndex,
    agent: Agent,
    hair: f64,
}

/// What shows of a face.
#[derive(Default)]
struct Seen {
    parts: Vec<Face>,
    /// The area and the place of the largest hidden part that an agent could stand on.
    overhung: Option<(f64, Bounds)>,
}

/// What a face that is over some of a ring makes of it. All are like [`Face::ring`].
struct Shadow {
    hidden: Vec<DVec3>,
    rest: Vec<Vec<DVec3>>,
}

impl View {
    fn of(&self, place: usize, face: &Face) -> Seen {
        let (mut seen, mut covers) = (Seen::default(), Vec::new());
        let Bounds { min, max } = face.bounds();
        let above = Bounds { min: min - Vec3::Y * self.hair as f32, max: max.with_y(f32::MAX) };
        self.stacked
            .for_each_meeting(above, |other, _| covers.extend((other != place).then_some(other)));
        let mut waiting = vec![(face.ring(), covers)];
        while let Some((ring, mut covers)) = waiting.pop() {
            // The middle one first, so that each part is left with about half of the others.
            let mut next = || (!covers.is_empty()).then(|| covers.swap_remove(covers.len() / 2));
            let shadow = std::iter::from_fn(&mut next).find_map(|other| {
                let cover = &self.stacked.faces()[other];
                Some((cover, self.shadow(&ring, cover, !cover.walkable || other < place)?))
            });
            let Some((cover, Shadow { hidden, rest })) = shadow else {
                seen.parts.extend(fan(&ring).map(|corners| Face { corners, ..*face }));
                continue;
            };
            let area = area_of(&hidden);
            if seen.overhung.is_none_or(|most| area > most.0) && self.has_room(&hidden, cover) {
                let corners = hidden.iter().map(|point| lift(point.xy(), point.z as f32));
                seen.overhung = Some((area, Bounds::enclosing(corners)));
            }
            for part in rest {
                let area = column(part.iter().map(|point| point.xy()), 0.0);
                let is_near = |&other: &usize| self.stacked.faces()[other].bounds().meets(area);
                waiting.push((part, covers.iter().copied().filter(is_near).collect()));
            }
        }
        seen
    }

    /// `None` if `cover` hides none of the ring. `wins_tie` settles faces in one plane.
    fn shadow(&self, ring: &[DVec3], cover: &Face, wins_tie: bool) -> Option<Shadow> {
        let (corners, mut rest) = (cover.in_plan(), Vec::new());
        let is_beyond = |(a, b)| ring.iter().all(|point| turn(a, b, point.xy()) <= 0.0);
        if ring_edges(&corners).any(is_beyond) {
            return None;
        }
        let mut keep = |ring: &[DVec3], depth: &dyn Fn(DVec3) -> f64| {
            rest.push(clip_ring(ring, |point| -depth(point)));
            clip_ring(ring, depth)
        };
        let mut hidden = ring.to_vec();
        for (a, b) in ring_edges(&corners) {
            hidden = keep(&hidden, &|point| turn(a, b, point.xy()));
        }
        let rise = |point: DVec3| cover.height_at(point.xy()) - point.z;
        if hidden.iter().any(|&point| rise(point).abs() > self.hair) {
            hidden = keep(&hidden, &rise);
        } else if !wins_tie {
            return None;
        }
        rest.retain(|part| !self.is_line(part));
        (!self.is_line(&hidden)).then_some(Shadow { hidden, rest })
    }

    fn is_line(&self, ring: &[DVec3]) -> bool {
        let perimeter: f64 = ring_edges(ring).map(|(a, b)| a.xy().distance(b.xy())).sum();
        area_of(ring) <= perimeter * self.hair / 16.0
    }

    /// Whether hidden ground has headroom, and is not merely inside a solid that stands on it.
    fn has_room(&self, hidden: &[DVec3], cover: &Face) -> bool {
        let middle = hidden.iter().sum::<DVec3>() / hidden.len() as f64;
        let (spot, height) = (middle.xy(), f64::from(self.agent.height));
        let head = middle.z + height - self.hair;
        let (mut has_ceiling, mut has_low_underside) = (false, false);
        self.undersides.for_each_meeting(column([spot], self.hair), |_, face| {
            if face.distance_to(spot) == 0.0 {
                let underside = face.height_at(spot);
                has_ceiling |= head <= underside && underside <= cover.height_at(spot) + self.hair;
                has_low_underside |= underside < head;
            }
        });
        // A sheet has no underside, and a solid has a low one.
        cover.height_at(spot) >= head && (has_ceiling || !has_low_underside)
    }
}

fn area_of(ring: &[DVec3]) -> f64 {
    ring_edges(ring).map(|(a, b)| turn(ring[0].xy(), a.xy(), b.xy())).sum::<f64>() / 2.0
}
