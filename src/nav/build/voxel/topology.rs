//! Which of a level's triangles share an edge.

use glam::Vec3;
use rustc_hash::FxHashMap;

use crate::nav::Level;
use crate::nav::collections::group_by_key;

/// One triangle's use of an edge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct HalfEdge {
    /// The edge's higher-numbered vertex.
    far_vertex: u32,
    pub triangle: u32,
    /// The edge runs from this corner of the triangle to the next.
    pub corner: u8,
    /// Whether the triangle runs along it from the lower-numbered vertex.
    pub forward: bool,
}

pub(super) struct Topology {
    /// Each triangle's vertices, with those at one position given one number.
    pub welded: Vec<[u32; 3]>,
    /// Grouped by the edge's lower-numbered vertex, then by its other one.
    half_edges: Vec<HalfEdge>,
    vertex_starts: Vec<u32>,
}

impl Topology {
    pub(super) fn new(level: &Level) -> Self {
        let welded = weld(level);
        let half_edges = || {
            let proper = (0..).zip(&welded).filter(|(_, [a, b, c])| a != b && b != c && c != a);
            proper.flat_map(|(triangle, vertices)| {
                [0, 1, 2].map(|corner| {
                    let (from, to) = (vertices[corner], vertices[(corner + 1) % 3]);
                    let (far_vertex, corner) = (from.max(to), corner as u8);
                    let half = HalfEdge { far_vertex, triangle, corner, forward: from < to };
                    (from.min(to) as usize, half)
                })
            })
        };
        let (mut half_edges, vertex_starts) = group_by_key(level.vertices().len(), half_edges);
        for range in vertex_starts.windows(2) {
            half_edges[range[0] as usize..range[1] as usize].sort_by_key(|half| half.far_vertex);
        }
        Self { welded, half_edges, vertex_starts }
    }

    /// The half-edges on each edge.
    pub(super) fn edges(&self) -> impl Iterator<Item = &[HalfEdge]> {
        self.vertex_starts.windows(2).flat_map(|range| {
            self.half_edges[range[0] as usize..range[1] as usize]
                .chunk_by(|a, b| a.far_vertex == b.far_vertex)
        })
    }
}

fn weld(level: &Level) -> Vec<[u32; 3]> {
    let mut first_at = FxHashMap::with_capacity_and_hasher(level.vertices().len(), <_>::default());
    // Adding zero turns −0 into 0.
    let key = |position: &Vec3| (*position + 0.0).to_array().map(f32::to_bits);
    let numbers: Vec<u32> = (0..)
        .zip(level.vertices())
        .map(|(vertex, position)| *first_at.entry(key(position)).or_insert(vertex))
        .collect();
    level.triangles().iter().map(|vertices| vertices.map(|v| numbers[v as usize])).collect()
}
