//! The outline of a set of faces: the edges that are left when those that run both ways cancel.

use std::collections::hash_map::Entry;

use glam::{DVec2, Vec3};
use rustc_hash::FxHashMap;

use super::faces::Surface;
use crate::nav::collections::{PositionKey, position_key};
use crate::nav::geom::plan::{lift, plan, ring_edges};

/// For each edge, how many more times it runs from its lesser end than from its greater.
#[derive(Default)]
pub(super) struct Rims(FxHashMap<[PositionKey; 2], i32>);

impl Rims {
    pub(super) fn add(&mut self, ring: &[DVec2]) {
        for (from, to) in ring_edges(ring) {
            let (from, to) = (position_key(lift(from, 0.0)), position_key(lift(to, 0.0)));
            let (ends, times) = if from < to { ([from, to], 1) } else { ([to, from], -1) };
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

impl Surface {
    /// In order, each by the vertices at its ends. Those on a rim that share a position become one.
    pub(super) fn rims(&mut self) -> Vec<[u32; 2]> {
        let mut is_on_rim = self.rim_vertices();
        if self.weld(&is_on_rim) {
            is_on_rim = self.rim_vertices();
        }
        let mut edges = Vec::new();
        for &[a, b, c] in self.faces.iter().map(|face| &face.corners) {
            for (from, to) in [(a, b), (b, c), (c, a)] {
                if is_on_rim[from as usize] & is_on_rim[to as usize] {
                    edges.push([from, to]);
                }
            }
        }
        let line =
            |&[from, to]: &[u32; 2]| (u64::from(from.min(to)) << 32) | u64::from(from.max(to));
        edges.sort_unstable_by_key(line);
        let surplus = |same: &[[u32; 2]]| {
            let [from, to] = same[0];
            let with = same.iter().filter(|edge| edge[0] == from).count();
            let against = same.len() - with;
            std::iter::repeat_n(
                if with > against { [from, to] } else { [to, from] },
                with.abs_diff(against),
            )
        };
        let mut rims: Vec<_> =
            edges.chunk_by(|a, b| line(a) == line(b)).flat_map(surplus).collect();
        rims.sort_unstable_by_key(|&[from, to]| (u64::from(from) << 32) | u64::from(to));
        rims
    }

    /// Each vertex adds up a 64-bit hash of where its edges go, less where they come from. That is 0
    /// where they all cancel, so most edges need never be looked up.
    fn rim_vertices(&self) -> Vec<bool> {
        let mut sums = vec![0_u64; self.vertices.len()];
        for &[a, b, c] in self.faces.iter().map(|face| &face.corners) {
            let [p, q, r] = [scrambled(a), scrambled(b), scrambled(c)];
            for (vertex, next, previous) in [(a, q, r), (b, r, p), (c, p, q)] {
                let sum = &mut sums[vertex as usize];
                *sum = sum.wrapping_add(next).wrapping_sub(previous);
            }
        }
        sums.iter().map(|&sum| sum != 0).collect()
    }

    /// Returns whether any of the chosen vertices shared a position.
    fn weld(&mut self, is_chosen: &[bool]) -> bool {
        let count = is_chosen.iter().filter(|&&is_chosen| is_chosen).count();
        let mut firsts = FxHashMap::with_capacity_and_hasher(count, Default::default());
        let first = |(vertex, &is_chosen): (u32, &bool)| match is_chosen {
            true => *firsts.entry(position_key(self.position(vertex))).or_insert(vertex),
            false => vertex,
        };
        let welded: Vec<_> = (0..).zip(is_chosen).map(first).collect();
        let has_repeats = firsts.len() < count;
        if has_repeats {
            for corner in self.faces.iter_mut().flat_map(|face| &mut face.corners) {
                *corner = welded[*corner as usize];
            }
        }
        has_repeats
    }
}

/// Sums of these must differ even where sums of the numbers are equal, as they are in a grid.
#[inline]
fn scrambled(vertex: u32) -> u64 {
    let mix = |bits: u64| (bits ^ (bits >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let bits = mix(mix(u64::from(vertex) + 1));
    bits ^ (bits >> 32)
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
