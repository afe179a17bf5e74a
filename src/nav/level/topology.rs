//! Which of a level's triangles share an edge.

use rustc_hash::FxHashMap;

use super::Level;
use crate::nav::collections::{group_by_key, position_key};

/// One triangle's use of an edge.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct HalfEdge {
    /// The edge's higher-numbered vertex.
    far_vertex: u32,
    pub triangle: u32,
    /// The edge runs from this corner of the triangle to the next.
    pub corner: u8,
    /// Whether the triangle runs along it from the lower-numbered vertex.
    pub forward: bool,
}

pub(crate) struct Topology {
    /// Each triangle's vertices, with those at one position given one number.
    pub welded: Vec<[u32; 3]>,
    /// Grouped by edge.
    half_edges: Vec<HalfEdge>,
    edge_starts: Vec<u32>,
}

impl Topology {
    pub(crate) fn new(level: &Level) -> Self {
        let welded = weld(level);
        let halves_of = |(triangle, &[a, b, c]): (u32, &[u32; 3])| {
            let half = |corner, from: u32, to: u32| {
                let (far_vertex, forward) = (from.max(to), from < to);
                (from.min(to) as usize, HalfEdge { far_vertex, triangle, corner, forward })
            };
            [half(0, a, b), half(1, b, c), half(2, c, a)]
        };
        let is_sound = |&(_, &[a, b, c]): &(u32, &[u32; 3])| a != b && b != c && c != a;
        let by_vertex = || (0..).zip(&welded).filter(is_sound).flat_map(halves_of);
        let (mut half_edges, vertex_starts) = group_by_key(level.vertices().len(), by_vertex);
        let mut edge_starts = Vec::with_capacity(half_edges.len() / 2 + 1);
        for range in vertex_starts.windows(2) {
            let around = &mut half_edges[range[0] as usize..range[1] as usize];
            around.sort_by_key(|half| half.far_vertex);
            let mut last = None;
            for (place, half) in (range[0]..).zip(around) {
                if last.replace(half.far_vertex) != Some(half.far_vertex) {
                    edge_starts.push(place);
                }
            }
        }
        edge_starts.push(half_edges.len() as u32);
        Self { welded, half_edges, edge_starts }
    }

    /// The half-edges on each edge.
    pub(crate) fn edges(&self) -> impl Iterator<Item = &[HalfEdge]> {
        self.edge_starts
            .windows(2)
            .map(|range| &self.half_edges[range[0] as usize..range[1] as usize])
    }
}

/// Each triangle's vertices, with those at one position given one number.
pub(crate) fn weld(level: &Level) -> Vec<[u32; 3]> {
    let mut first_at = FxHashMap::with_capacity_and_hasher(level.vertices().len(), <_>::default());

    let numbers: Vec<u32> = (0..)
        .zip(level.vertices())
        .map(|(vertex, position)| *first_at.entry(position_key(*position)).or_insert(vertex))
        .collect();
    let number = |vertex: u32| numbers[vertex as usize];
    level.triangles().iter().map(|&[a, b, c]| [number(a), number(b), number(c)]).collect()
}
