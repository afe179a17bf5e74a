//! The outline of a set of faces: the edges that are left when those that run both ways cancel.

use std::collections::hash_map::Entry;

use glam::{DVec2, Vec3};
use rustc_hash::FxHashMap;

use super::faces::Face;
use crate::nav::collections::{PositionKey, position_key};
use crate::nav::geom::plan::{plan, ring_edges};

/// For each edge, how many more times it runs from its lesser end than from its greater.
#[derive(Default)]
pub(super) struct Rims(FxHashMap<[PositionKey; 2], i32>);

impl Rims {
    pub(super) fn of(faces: &[Face]) -> Self {
        let (mut rims, mut rest) = (Self::default(), faces);
        while let [face, others @ ..] = rest {
            // The halves of a quad mostly follow each other, and their diagonal needs no look-up.
            match others.first().and_then(|next| quad(face.corners, next.corners)) {
                Some(quad) => {
                    rims.add(&quad);
                    rest = &others[1..];
                }
                None => {
                    rims.add(&face.corners);
                    rest = others;
                }
            }
        }
        rims
    }

    #[inline]
    pub(super) fn add(&mut self, ring: &[Vec3]) {
        self.count(ring, 1);
    }

    pub(super) fn remove(&mut self, ring: &[Vec3]) {
        self.count(ring, -1);
    }

    #[inline]
    fn count(&mut self, ring: &[Vec3], times: i32) {
        for (from, to) in ring_edges(ring) {
            let (from, to) = (position_key(from), position_key(to));
            let (ends, times) = if from < to { ([from, to], times) } else { ([to, from], -times) };
            // The map holds only the front between the faces so far and the rest, and stays small.
            match self.0.entry(ends) {
                Entry::Occupied(entry) if *entry.get() == -times => _ = entry.remove(),
                Entry::Occupied(mut entry) => *entry.get_mut() += times,
                Entry::Vacant(entry) if from != to => _ = entry.insert(times),
                Entry::Vacant(_) => {}
            }
        }
    }

    pub(super) fn edges(&self) -> Vec<[Vec3; 2]> {
        let mut counts: Vec<_> = self.0.iter().map(|(&ends, &times)| (ends, times)).collect();
        counts.sort_unstable();
        let position = |(x, y, z): PositionKey| Vec3::from([x, y, z].map(f32::from_bits));
        let edges = |([a, b], times): ([PositionKey; 2], i32)| {
            let ends = if times > 0 { [a, b] } else { [b, a] };
            std::iter::repeat_n(ends.map(position), times.unsigned_abs() as usize)
        };
        counts.into_iter().flat_map(edges).collect()
    }
}

/// The ring round two triangles, if they share an edge.
#[inline]
fn quad([a, b, c]: [Vec3; 3], [p, q, r]: [Vec3; 3]) -> Option<[Vec3; 4]> {
    [[c, a, b], [a, b, c], [b, c, a]].into_iter().find_map(|[from, to, own]| {
        let mut turns = [[p, q, r], [q, r, p], [r, p, q]].into_iter();
        turns
            .find(|other| other[0] == to && other[1] == from)
            .map(|other| [to, own, from, other[2]])
    })
}

/// Strings edges together in plan. A chain that closes ends with its first point again, and those
/// of [`Rims`] all do.
pub(super) fn chains(edges: &[[Vec3; 2]]) -> Vec<Vec<DVec2>> {
    const NONE: usize = usize::MAX;
    // The edges that leave a point are a linked list, with its head in the map.
    let mut points: FxHashMap<PositionKey, (usize, i32)> = FxHashMap::default();
    let mut others = Vec::with_capacity(edges.len());
    for (place, &[start, end]) in edges.iter().enumerate() {
        let (head, surplus) = points.entry(position_key(start)).or_insert((NONE, 0));
        others.push(std::mem::replace(head, place));
        *surplus += 1;
        points.entry(position_key(end)).or_insert((NONE, 0)).1 -= 1;
    }
    let starts = edges.iter().map(|edge| edge[0]);
    let loose: Vec<_> =
        starts.clone().filter(|&start| points[&position_key(start)].1 > 0).collect();
    let mut step = |&point: &Vec3| {
        let head = &mut points.get_mut(&position_key(point))?.0;
        let [_, end] = *edges.get(*head)?;
        *head = others[*head];
        Some(end)
    };
    let follow = |start| {
        let second = step(&start)?;
        let rest = std::iter::successors(Some(second), &mut step);
        Some([start].into_iter().chain(rest).map(plan).collect())
    };
    loose.into_iter().chain(starts).filter_map(follow).collect()
}
