//! Clips triangles into tiles.
//!
//! A triangle is cut into columns, and each of those into rows. A corner on a border belongs to both
//! sides, and an edge is cut only where it passes strictly through one, so edges along borders,
//! corners of tiles and tiles inside triangles need no cases of their own. A crossing is worked out
//! from the edge's lesser end, so the triangles on its two sides get the same point.

use glam::{DVec2, IVec2};
use smallvec::SmallVec;

use super::lattice::Lattice;
use crate::nav::geom::plan::ring_edges;

/// Each of a tile's four sides can add a corner to a triangle's three.
pub(super) type Clipped = SmallVec<[DVec2; 7]>;

/// Visits each tile that a triangle reaches into, with the part that is in it.
pub(super) fn for_each_part(
    triangle: [DVec2; 3],
    lattice: &Lattice,
    mut visit: impl FnMut(IVec2, Clipped),
) {
    if let Some(tile) = lattice.tile_around(&triangle) {
        return visit(tile, Clipped::from_slice(&triangle));
    }
    for (x, column) in strips(&triangle, 0, lattice) {
        for (y, part) in strips(&column, 1, lattice) {
            visit(IVec2::new(x, y), part);
        }
    }
}

fn strips(ring: &[DVec2], axis: usize, lattice: &Lattice) -> impl Iterator<Item = (i32, Clipped)> {
    let along = || ring.iter().map(|point| point[axis]);
    let range = [along().fold(f64::MAX, f64::min), along().fold(f64::MIN, f64::max)];
    lattice.tiles_along(axis, range).filter_map(move |tile| {
        let lines = [tile, tile + 1].map(|tile| lattice.tile_line(axis, tile));
        let overlaps = range[0] < lines[1] && lines[0] < range[1];
        overlaps
            .then(|| (tile, between(ring, axis, lines, lattice)))
            .filter(|part| part.1.len() > 2)
    })
}

fn between(ring: &[DVec2], axis: usize, [low, high]: [f64; 2], lattice: &Lattice) -> Clipped {
    let mut kept = Clipped::new();
    for (from, to) in ring_edges(ring) {
        if (low..=high).contains(&from[axis]) {
            kept.push(from);
        }
        let (lesser, greater, lines) =
            if from[axis] < to[axis] { (from, to, [low, high]) } else { (to, from, [high, low]) };
        for line in lines.into_iter().filter(|&line| lesser[axis] < line && line < greater[axis]) {
            let share = (line - lesser[axis]) / (greater[axis] - lesser[axis]);
            let mut point = DVec2::splat(line);
            point[1 - axis] = lattice.precision.snap(lesser.lerp(greater, share)[1 - axis]);
            kept.push(point);
        }
    }
    kept.dedup();
    if kept.len() > 1 && kept.first() == kept.last() {
        kept.pop();
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nav::build::terrain::lattice::Precision;
    use crate::nav::geom::plan::turn;

    /// Tiles of 4 m, with a corner at the origin.
    const LATTICE: Lattice = Lattice {
        precision: Precision { quantum: 1.0 / 65536.0, hair: 2.5e-4, limit: 1e5 },
        cell: 1.0,
        origin: IVec2::ZERO,
        side: 4,
    };

    fn parts(triangle: [[f64; 2]; 3]) -> Vec<(IVec2, Clipped)> {
        let mut parts = Vec::new();
        for_each_part(triangle.map(DVec2::from), &LATTICE, |tile, part| parts.push((tile, part)));
        parts
    }

    fn area(ring: &[DVec2]) -> f64 {
        ring_edges(ring).map(|(a, b)| turn(ring[0], a, b)).sum::<f64>() / 2.0
    }

    #[test]
    fn each_awkward_case_leaves_the_right_part_in_a_tile() {
        let cases = [
            ("an edge along a border", [[-2.0, 0.0], [6.0, 0.0], [2.0, 2.0]], Some((5, 6.0))),
            ("the same, facing away", [[6.0, 0.0], [-2.0, 0.0], [2.0, -2.0]], None),
            ("a vertex on a border", [[2.0, 0.0], [3.0, 2.0], [1.0, 2.0]], Some((3, 2.0))),
            ("the same, from outside", [[2.0, 0.0], [1.0, -2.0], [3.0, -2.0]], None),
            ("a vertex on a corner", [[0.0, 0.0], [2.0, 1.0], [1.0, 2.0]], Some((3, 1.5))),
            ("an edge through a corner", [[1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]], None),
            ("a corner inside", [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]], Some((3, 2.0))),
            ("the tile inside", [[-9.0, -1.0], [13.0, -1.0], [2.0, 21.0]], Some((4, 16.0))),
            ("seven corners", [[-1.0, 2.0], [3.0, -2.0], [5.0, 5.0]], Some((7, 0.0))),
        ];
        for (case, triangle, expected) in cases {
            let part = parts(triangle).into_iter().find(|part| part.0 == IVec2::ZERO);
            assert_eq!(part.as_ref().map(|part| part.1.len()), expected.map(|e| e.0), "{case}");
            if let Some(((_, ring), (3..=6, size))) = part.zip(expected) {
                assert_eq!(area(&ring), size, "{case}");
            }
        }
    }

    #[test]
    fn parts_keep_the_area_and_have_some_each() {
        let mut random = fastrand::Rng::with_seed(6);
        for round in 0..4000 {
            let steps = if round % 2 == 0 { 1 } else { 64 };
            let mut coordinate = || f64::from(random.i32(-9 * steps..9 * steps)) / f64::from(steps);
            let triangle = [(); 3].map(|()| [coordinate(), coordinate()]);
            let whole = area(&triangle.map(DVec2::from));
            if whole > 0.0 {
                let areas: Vec<_> = parts(triangle).iter().map(|part| area(&part.1)).collect();
                assert!((areas.iter().sum::<f64>() - whole).abs() < 1e-3, "{triangle:?}");
                assert!(steps > 1 || areas.iter().all(|&area| area > 0.0), "{triangle:?}");
            }
        }
    }
}
