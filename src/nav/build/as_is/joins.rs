//! Decides what lies beyond each edge: the same surface, a step, or nothing.

use std::collections::BTreeMap;

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::faces::Faces;
use super::{hair_at, warn_of};
use crate::nav::build::merge::{EdgeIndex, edge_ends};
use crate::nav::build::rules::Rules;
use crate::nav::build::surface::{Frame, Strip, as_ledge};
use crate::nav::collections::{DisjointSets, position_key};
use crate::nav::geom::plan::{plan, plan_with_height};
use crate::nav::geom::{Bounds, Bvh, Segment, box_around};
use crate::nav::{Agent, BuildSettings, Warning};

pub(super) struct Joins {
    /// For each edge, the one that has the same ends and can be walked onto.
    pub twins: Vec<Option<EdgeIndex>>,
    /// For each edge, whether it leads up or down a step.
    pub steps: Vec<bool>,
    /// For each edge, whether no other has the same ends.
    is_free: Vec<bool>,
    pub warnings: Vec<Warning>,
}

impl Joins {
    pub(super) fn find(ground: &[[Vec3; 3]], faces: &Faces, agent: Agent) -> Self {
        let count = 3 * ground.len();
        let (mut twins, mut crowded) = (vec![None; count], Vec::new());
        let mut by_ends = FxHashMap::default();
        let fences = Fences::new(&faces.upright);
        let mut is_free = vec![true; count];
        for edge in 0..count as u32 {
            let ends = edge_ends(ground, edge);
            let [start, end] = ends.map(position_key);
            if *by_ends.entry([start, end]).or_insert(edge) != edge {
                is_free[edge as usize] = false;
                crowded.push(ends);
            } else if let Some(&twin) = by_ends.get(&[end, start]) {
                (is_free[edge as usize], is_free[twin as usize]) = (false, false);
                if !fences.stand_on(ends) {
                    (twins[edge as usize], twins[twin as usize]) = (Some(twin), Some(edge));
                }
            }
        }
        let free = (0..count as u32).filter(|&edge| is_free[edge as usize]);
        let steps = find_steps(ground, free, agent);
        let message = "two faces overlap on one side of an edge, so only the first is joined \
                       across it; remove one of them";
        let warnings = Vec::from_iter(warn_of(&crowded, "edges", message));
        Self { twins, steps, is_free, warnings }
    }

    /// Whether an edge has no ground beyond it.
    pub(super) fn is_plain_wall(&self, edge: EdgeIndex) -> bool {
        self.is_free[edge as usize] && !self.steps[edge as usize]
    }
}

/// Marks the free edges that have the same ends in plan as another, and are a step from it.
fn find_steps(
    ground: &[[Vec3; 3]],
    free: impl Iterator<Item = EdgeIndex>,
    agent: Agent,
) -> Vec<bool> {
    let mut stacks = BTreeMap::<_, [Vec<EdgeIndex>; 2]>::new();
    for edge in free {
        let [start, end] = edge_ends(ground, edge).map(|end| position_key(end.with_y(0.0)));
        let stack = stacks.entry([start.min(end), start.max(end)]).or_default();
        stack[usize::from(start < end)].push(edge);
    }
    let gaps = |one: EdgeIndex, other: EdgeIndex| {
        let ([a, b], [c, d]) = (edge_ends(ground, one), edge_ends(ground, other));
        [a.y - d.y, b.y - c.y]
    };
    let rise = |&(one, other): &(EdgeIndex, EdgeIndex)| {
        gaps(one, other).map(f32::abs).into_iter().fold(0.0, f32::max)
    };
    let one_storey = |one, other| gaps(one, other).iter().sum::<f32>().abs() <= agent.height;

    let mut found = Vec::new();
    for [ones, others] in stacks.values() {
        let pairs = ones.iter().flat_map(|&one| others.iter().map(move |&other| (one, other)));
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_by(|a, b| rise(a).total_cmp(&rise(b)));
        let mut joined: Vec<(EdgeIndex, EdgeIndex)> = Vec::new();
        for (one, other) in pairs {
            let limit = agent.highest_joined_step() + 2.0 * hair_at(edge_ends(ground, one)[0]);
            // The mesh joins all open edges of one storey, and a stretch can lead to only one.
            let is_taken = joined.iter().any(|&(a, b)| one_storey(a, other) || one_storey(one, b));
            if rise(&(one, other)) <= limit && !is_taken {
                joined.push((one, other));
            }
        }
        let upward = |&(one, other): &(_, _)| {
            if gaps(one, other).iter().sum::<f32>() < 0.0 { [one, other] } else { [other, one] }
        };
        found.extend(joined.iter().map(upward));
    }
    let mut steps = vec![false; 3 * ground.len()];
    for edge in climbable(ground, &found, agent).flatten() {
        steps[edge as usize] = true;
    }
    steps
}

/// Steps, each a lower edge and an upper one, count as one where the ledge between them is too
/// shallow for a foot. Leaves out those that are then too high.
fn climbable(
    ground: &[[Vec3; 3]],
    steps: &[[EdgeIndex; 2]],
    agent: Agent,
) -> impl Iterator<Item = [EdgeIndex; 2]> {
    let rules = Rules::new(&BuildSettings { agent, ..BuildSettings::default() });
    let line = |edge: EdgeIndex| edge_ends(ground, edge).map(plan_with_height);
    let index =
        Bvh::new((0..).zip(steps.iter().map(|step| box_around(&line(step[0]), 0.0, 0.0, 0.0))));
    let mut flights = DisjointSets::new(steps.len());
    for (number, step) in (0..).zip(steps) {
        let nose = line(step[1]);
        index.for_each_meeting(box_around(&nose, rules.foot, rules.flush, rules.flush), |next| {
            let [foot, next_nose] = steps[next as usize].map(line);
            let frame = Frame::new(Segment { start: nose[0].truncate(), end: nose[1].truncate() });
            let ledge = Strip::between(frame, nose, foot)
                .filter(|_| (foot[1] - foot[0]).truncate().dot(frame.direction) < 0.0);
            if ledge
                .and_then(|ledge| as_ledge(ledge, &rules, 0.0, next_nose[1].z - foot[0].z))
                .is_some()
            {
                flights.join(number, next);
            }
        });
    }
    let (flights, count) = flights.into_labels();
    let mut spans = vec![(f64::MAX, f64::MIN, 0); count];
    for (step, &flight) in steps.iter().zip(&flights) {
        let [low, high] = step.map(|edge| line(edge)[0].z.midpoint(line(edge)[1].z));
        let span = &mut spans[flight as usize];
        *span = (span.0.min(low), span.1.max(high), span.2 + 1);
    }
    let is_low = move |flight: u32| {
        let (low, high, count) = spans[flight as usize];
        count == 1 || high - low <= rules.climb
    };
    steps.iter().zip(flights).filter(move |&(_, flight)| is_low(flight)).map(|(&step, _)| step)
}

/// The edges from which upright faces rise. On level ground they are walls of no thickness.
struct Fences {
    feet: Vec<[Vec3; 2]>,
    index: Bvh,
}

impl Fences {
    fn new(upright: &[[Vec3; 3]]) -> Self {
        let feet_of = |&[a, b, c]: &[Vec3; 3]| {
            [([a, b], c), ([b, c], a), ([c, a], b)].into_iter().filter_map(|(foot, top)| {
                let is_foot = plan(foot[0]) != plan(foot[1]) && top.y > beside(foot, top).y;
                is_foot.then_some(foot)
            })
        };
        let feet: Vec<_> = upright.iter().flat_map(feet_of).collect();
        Self { index: Bvh::new((0..).zip(feet.iter().map(|&foot| Bounds::enclosing(foot)))), feet }
    }

    fn stand_on(&self, edge: [Vec3; 2]) -> bool {
        let (hair, mut found) = (hair_at(edge[0]), false);
        self.index.for_each_meeting(Bounds::around(edge[0], Vec3::splat(hair)), |foot| {
            found |=
                edge.iter().all(|&end| beside(self.feet[foot as usize], end).distance(end) <= hair);
        });
        found
    }
}

/// The point of an edge that is nearest in plan.
fn beside([start, end]: [Vec3; 2], point: Vec3) -> Vec3 {
    let share = Segment { start: plan(start), end: plan(end) }.nearest_share(plan(point));
    start.as_dvec3().lerp(end.as_dvec3(), share).as_vec3()
}
