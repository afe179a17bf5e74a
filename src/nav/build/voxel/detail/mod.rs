//! Detail heights: triangles inside a polygon that follow the ground. Points go in where the fit is
//! worst until it is good everywhere (Garland and Heckbert, 1995).

mod nodes;
mod triangulation;

use std::collections::BinaryHeap;

use glam::{DVec3, IVec2, Vec3};
use rustc_hash::FxHashMap;

use self::nodes::{Nodes, rows_inside};
use self::triangulation::Triangulation;
use super::grid::{CellRect, Grid, cell_at, node_of};
use super::ground::RegionGround;
use super::lattice::{Lattice, PLANAR};
use super::surface::Sample;
use crate::nav::collections::{PositionKey, position_key};
use crate::nav::geom::plan::{plan, ring_edges, turn};
use crate::nav::mesh::{Corner, Detail};

/// The distance between samples along an edge, in cells.
const EDGE_SPACING: f64 = 0.7;

/// The points along edges of one region that wait for the polygon on their other side.
#[derive(Default)]
pub(super) struct SharedEdges(FxHashMap<[PositionKey; 2], Vec<Vec3>>);

/// The triangles for a polygon of the chosen region; none if one plane will do. Those of `hints`
/// that lie in it are the first points to go in.
pub(super) fn fit_detail(
    ground: &RegionGround<impl Lattice>,
    shared: &mut SharedEdges,
    corners: &[Corner],
    hints: &[Vec3],
) -> Detail {
    let grid = ground.lattice.grid();
    let ring: Vec<_> = corners.iter().map(|c| grid.in_cells_with_height(c.position)).collect();
    if is_level(ground, &ring) {
        return Detail::default();
    }
    let (mut outline, mut turns) = (Vec::with_capacity(8 * corners.len()), Vec::new());
    let mut before = plan(corners[corners.len() - 1].position);
    for (from, to) in ring_edges(corners) {
        if turn(before, plan(from.position), plan(to.position)) > 0.0 {
            turns.push(outline.len() as u32);
        }
        before = plan(from.position);
        outline.push(from.position);
        let (start, end) = (position_key(from.position), position_key(to.position));
        if let Some(points) = shared.0.remove(&[end, start]) {
            outline.extend(points.into_iter().rev());
            continue;
        }
        let points = edge_points(ground, from.position, to.position);
        outline.extend_from_slice(&points);
        if from.open {
            shared.0.insert([start, end], points);
        }
    }
    let nodes = Nodes::inside(ground, &ring);
    if outline.len() == corners.len() && nodes.fit_one_plane(&ring) {
        return Detail::default();
    }
    let Some(mut mesh) = Triangulation::new(outline, &turns) else { return Detail::default() };
    for hint in hints {
        let cell = cell_at(grid.in_cells(*hint));
        let Sample { height, strictness } = nodes.sample(cell);
        if strictness > 0.0 && (height - hint.y).abs() < grid.headroom / 4.0 {
            mesh.insert(grid.in_world(node_of(cell), height), mesh.triangle_count() as u32 - 1);
        }
    }
    refine(grid, &nodes, mesh)
}

/// Whether all ground in and just around a polygon is at one height, as most is.
fn is_level(ground: &RegionGround<impl Lattice>, ring: &[DVec3]) -> bool {
    let height = ring[0].z as f32;
    let is_off = |y: f32| (y - height).abs() >= PLANAR;
    let row_is_level = |row: CellRect| {
        let mut floors = ground.row(row).iter().filter_map(|floor| floor.get());
        floors.all(|floor| ground.lattice.lies_at(floor, height))
    };
    !ring.iter().any(|corner| is_off(corner.z as f32)) && rows_inside(ring, -1.0).all(row_is_level)
}

/// The points between its ends that an edge needs. The polygons on both sides get the same ones.
fn edge_points(ground: &RegionGround<impl Lattice>, from: Vec3, to: Vec3) -> Vec<Vec3> {
    if (from.x, from.z) > (to.x, to.z) {
        let mut points = edge_points(ground, to, from);
        points.reverse();
        return points;
    }
    let grid = ground.lattice.grid();
    let (start, end) = (grid.in_cells(from), grid.in_cells(to));
    let steps = (start.distance(end) / EDGE_SPACING) as usize + 1;
    let stride = (end - start) / steps as f64;
    let point = |step: usize| start + stride * f64::from(step as u32);
    let mut height = from.y;
    let sample = |step| {
        let sample = ground.sample(point(step), height).inspect(|sample| height = sample.height);
        sample.unwrap_or_default()
    };
    let mut samples: Vec<_> = (0..steps + 1).map(sample).collect();
    (samples[0].height, samples[steps].height) = (from.y, to.y);

    let mut kept = Vec::new();
    let mut waiting = vec![(0, steps)];
    while let Some((first, last)) = waiting.pop() {
        let rise = (samples[last].height - samples[first].height) / (last - first) as f32;
        let height = |step: usize| samples[first].height + rise * (step - first) as f32;
        let off = |step: usize| (height(step) - samples[step].height).abs();
        // Splitting where the ground is furthest off, strict or not, finds the creases.
        if (first + 1..last).any(|step| samples[step].misfit(height(step)) > 1.0)
            && let Some(worst) = (first + 1..last)
                .filter(|&step| samples[step].strictness > 0.0)
                .max_by(|&a, &b| off(a).total_cmp(&off(b)))
        {
            kept.push(worst);
            waiting.extend([(first, worst), (worst, last)]);
        }
    }
    kept.sort_unstable();
    kept.into_iter().map(|step| grid.in_world(point(step), samples[step].height)).collect()
}

fn refine(grid: &Grid, nodes: &Nodes, mut mesh: Triangulation) -> Detail {
    // By triangle: the bits of its error, which sort as it does, and its worst node.
    let mut worst: Vec<Option<(u32, IVec2)>> = Vec::new();
    let mut candidates = BinaryHeap::new();
    loop {
        worst.resize(mesh.triangle_count(), None);
        mesh.changed.sort_unstable();
        mesh.changed.dedup();
        for &triangle in &mesh.changed {
            let found = nodes.worst_under(grid.triangle_in_cells(mesh.corners(triangle)));
            worst[triangle as usize] = found.map(|(error, cell)| (error.to_bits(), cell));
            candidates.extend(found.map(|f| u64::from(f.0.to_bits()) << 32 | u64::from(triangle)));
        }
        mesh.changed.clear();
        let Some(candidate) = candidates.pop() else { return mesh.into_detail() };
        let (error, triangle) = ((candidate >> 32) as u32, candidate as u32);
        // The triangle may have been flipped away since it was measured.
        if let Some((_, cell)) = worst[triangle as usize].take_if(|worst| worst.0 == error) {
            mesh.insert(grid.in_world(node_of(cell), nodes.sample(cell).height), triangle);
        }
    }
}
