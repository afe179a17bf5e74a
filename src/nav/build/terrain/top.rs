//! Cuts away the ground that cannot be seen from above.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::faces::{Face, Surface, column, plan_index};
use super::index::FaceIndex;
use super::lattice::Precision;
use super::outline::{self, Shape};
use super::rims::chains;
use super::survey::Survey;
use crate::nav::collections::position_key;
use crate::nav::geom::plan::{area_of, fan, in_world, ring_edges, turn};
use crate::nav::geom::{Bounds, Bvh, clip_ring};
use crate::nav::{Agent, Warning};

/// The edges of the ground that no other edge runs back along.
pub(super) struct Edges {
    pub rims: Vec<[Vec3; 2]>,
    /// For each, whether a stout face that is not walkable lies beyond it, and so no ground does.
    pub is_banked: Vec<bool>,
}

/// Leaves in `survey.upward` only what is walkable and has nothing over it.
pub(super) fn keep_walkable_top(survey: &mut Survey, agent: Agent, precision: Precision) -> Edges {
    let ends = |surface: &Surface, rims: &[[u32; 2]]| -> Vec<_> {
        rims.iter().map(|rim| rim.map(|end| surface.position(end))).collect()
    };
    let mut rims = survey.upward.rims();
    let stacks = stacks(&ends(&survey.upward, &rims), precision);
    let (mut stacked, mut banks) = (Surface::default(), Vec::new());
    let mut faces = std::mem::take(&mut survey.upward.faces);
    let (count, has_stacks) = (faces.len(), stacks.bounds().is_some());
    faces.retain(|shared| {
        if shared.walkable && !has_stacks {
            return true;
        }
        let (face, mut is_stacked) = (survey.upward.face(shared), false);
        if has_stacks {
            stacks.for_each_meeting(column(face.in_plan(), 0.0), |_| is_stacked = true);
        }
        if is_stacked {
            stacked.push(face);
        } else if !face.walkable && face.is_stout(precision.hair) {
            banks.push(shared.corners);
        }
        face.walkable && !is_stacked
    });
    let has_changed = faces.len() < count;
    survey.upward.faces = faces;
    if !stacked.faces.is_empty() {
        add_what_shows(survey, stacked, agent, precision.hair);
    }
    if has_changed {
        rims = survey.upward.rims();
    }
    let is_banked = banked(&rims, &banks, &survey.upward);
    let mut edges: Vec<_> = ends(&survey.upward, &rims).into_iter().zip(is_banked).collect();
    // Seams are welded in this order, which must not hang on how the vertices are numbered.
    edges.sort_by_cached_key(|&([from, to], _)| {
        let (from, to) = (position_key(from), position_key(to));
        (from.min(to), from.max(to))
    });
    let (rims, is_banked) = edges.into_iter().unzip();
    Edges { rims, is_banked }
}

/// For each rim, whether an edge of one of `banks` runs back along it. `rims` are in order.
fn banked(rims: &[[u32; 2]], banks: &[[u32; 3]], surface: &Surface) -> Vec<bool> {
    let mut firsts = vec![u32::MAX; surface.vertices.len()];
    rims.iter().enumerate().rev().for_each(|(place, rim)| firsts[rim[0] as usize] = place as u32);
    let mut is_banked = vec![false; rims.len()];
    for (to, from) in banks.iter().flat_map(|bank| ring_edges(bank)) {
        let leaving = (firsts[from as usize] as usize..rims.len())
            .take_while(|&place| rims[place][0] == from);
        leaving.for_each(|place| is_banked[place] |= rims[place][1] == to);
    }
    is_banked
}

fn add_what_shows(survey: &mut Survey, stacked: Surface, agent: Agent, hair: f64) {
    let mut undersides = Surface::default();
    survey.downward.iter().for_each(|&face| undersides.push(face));
    let (stacked, undersides) = (FaceIndex::new(stacked), FaceIndex::new(undersides));
    let view = View { stacked, undersides, agent, hair };
    let faces =
        (0..view.stacked.len()).into_par_iter().map(|place| (place, view.stacked.face(place)));
    let walkable = faces.filter(|(_, face)| face.walkable);
    let seen: Vec<_> = walkable.map(|(place, face)| view.of(place, &face)).collect();
    let overhung = seen.iter().filter_map(|seen| seen.overhung);
    survey.warnings.extend(overhung.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place)| {
        let Vec3 { x, y, z } = place.centre();
        let message = format!(
            "The level has overhangs, and the grid and Delaunay builders see only its top. The \
             ground under them is left out, as at {x:.2}, {y:.2}, {z:.2}; `--builder voxel` keeps it."
        );
        Warning::new(message, Some(place))
    }));
    seen.into_iter().flat_map(|seen| seen.parts).for_each(|face| survey.upward.push(face));
}

/// The columns in which faces lie over each other, which is where their rims go round twice.
fn stacks(rims: &[[Vec3; 2]], precision: Precision) -> Bvh {
    let mut rings = chains(rims);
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
                let cover = self.stacked.face(other);
                Some((cover, self.shadow(&ring, &cover, !cover.walkable || other < place)?))
            });
            let Some((cover, Shadow { hidden, rest })) = shadow else {
                seen.parts.extend(fan(&ring).map(|corners| Face { corners, ..*face }));
                continue;
            };
            let area = area_of(&hidden, DVec3::truncate);
            if seen.overhung.is_none_or(|most| area > most.0) && self.has_room(&hidden, &cover) {
                let corners = hidden.iter().copied().map(in_world);
                seen.overhung = Some((area, Bounds::enclosing(corners)));
            }
            for part in rest {
                let area = column(part.iter().map(|point| point.xy()), 0.0);
                let is_near = |&other: &usize| self.stacked.face(other).bounds().meets(area);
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
        area_of(ring, DVec3::truncate) <= perimeter * self.hair / 16.0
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
