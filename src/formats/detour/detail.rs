//! Detail triangles: cutting them to an outline, and Detour's way of numbering them.

use glam::{Vec3, Vec3Swizzles};

use super::records::PackedDetail;
use crate::Bounds;
use crate::nav::geom::plan::{lift, plan, ring_edges, turn};
use crate::nav::geom::{Rect, clip_ring};

/// A polygon's vertices and its triangles are each numbered in a byte.
const MOST: usize = u8::MAX as usize;
/// Vertices nearer to each other than this many metres are one.
const SAME: f32 = 1e-4;

pub(super) fn has_area(&[a, b, c]: &[Vec3; 3]) -> bool {
    turn(plan(a), plan(b), plan(c)) > 0.0
}

pub(super) fn fan(outline: &[Vec3]) -> impl Iterator<Item = [Vec3; 3]> {
    outline.windows(2).skip(1).map(|edge| [outline[0], edge[0], edge[1]]).filter(has_area)
}

/// The parts of some triangles that are inside a convex outline.
pub(super) fn clipped(
    triangles: impl Iterator<Item = [Vec3; 3]>,
    outline: &[Vec3],
) -> impl Iterator<Item = [Vec3; 3]> {
    let column = Bounds::enclosing(outline.iter().copied()).grown(Vec3::Y * f32::MAX);
    triangles.filter(move |&triangle| column.meets(Bounds::enclosing(triangle))).flat_map(|whole| {
        let whole = whole.map(|corner| plan(corner).extend(corner.y.into())).to_vec();
        // Rounding may have turned so short an edge any way.
        let edges = ring_edges(outline).filter(|&(a, b)| a.xz().distance(b.xz()) > rounding_at(a));
        let mut part = edges.fold(whole, |part, (a, b)| {
            clip_ring(&part, |point| turn(plan(a), plan(b), point.xy()))
        });
        // Without its short edge, a needle would be open at that end.
        Rect::enclosing(outline.iter().map(|&at| plan(at))).clip(&mut part, &mut Vec::new());
        let part: Vec<_> = part.iter().map(|point| lift(point.xy(), point.z as f32)).collect();
        fan(&part).collect::<Vec<_>>()
    })
}

/// A millimetre, or a few steps of `f32` where those are larger.
pub(super) fn rounding_at(point: Vec3) -> f32 {
    (point.xz().abs().max_element() * 2.0 * f32::EPSILON).max(1e-3)
}

impl PackedDetail {
    /// `None` if there is more than Detour can number.
    pub(super) fn new(
        outline: &[Vec3],
        triangles: impl Iterator<Item = [Vec3; 3]>,
    ) -> Option<Self> {
        let (mut vertices, mut numbered) = (outline.to_vec(), Vec::new());
        for triangle in triangles {
            let numbers = triangle.map(|corner| {
                vertices.iter().position(|known| known.abs_diff_eq(corner, SAME)).unwrap_or_else(
                    || {
                        vertices.push(corner);
                        vertices.len() - 1
                    },
                )
            });
            if has_area(&numbers.map(|number| vertices[number])) {
                numbered.push(numbers.map(|number| number as u8));
            }
            if vertices.len() > MOST || numbered.len() > MOST {
                return None;
            }
        }
        Some(if numbered.is_empty() {
            Self::flat(outline)
        } else {
            Self::with_flags(vertices.split_off(outline.len()), &numbered)
        })
    }

    /// A fan. Detour needs triangles even where they have no area.
    pub(super) fn flat(outline: &[Vec3]) -> Self {
        let fan: Vec<_> = (2..outline.len() as u8).map(|last| [0, last - 1, last]).collect();
        Self::with_flags(Vec::new(), &fan)
    }

    /// An edge that no other triangle shares is on the outline.
    fn with_flags(vertices: Vec<Vec3>, triangles: &[[u8; 3]]) -> Self {
        let mut edges: Vec<_> = triangles.iter().flat_map(|corners| ring_edges(corners)).collect();
        edges.sort_unstable();
        let outer = |from, to| u8::from(edges.binary_search(&(to, from)).is_err());
        let flagged =
            |&[a, b, c]: &[u8; 3]| [a, b, c, outer(a, b) | outer(b, c) << 2 | outer(c, a) << 4];
        Self { vertices, triangles: triangles.iter().map(flagged).collect() }
    }

    pub(super) fn unpacked(&self, outline: &[Vec3]) -> impl Iterator<Item = [Vec3; 3]> {
        let vertex = |number: u8| match usize::from(number).checked_sub(outline.len()) {
            Some(extra) => self.vertices[extra],
            None => outline[usize::from(number)],
        };
        self.triangles.iter().map(move |&[a, b, c, _]| [a, b, c].map(vertex))
    }
}
