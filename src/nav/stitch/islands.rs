//! Stitches between the islands of a navmesh, as off-mesh links.

use std::time::Instant;

use glam::{IVec3, Vec3};
use rustc_hash::FxHashSet;

use super::passage::Passage;
use super::{StitchError, StitchSettings, Stitching, stitch_components};
use crate::nav::geom::plan::plan;
use crate::nav::{Level, NavMesh, OffMeshLink, Polygon, Side};

/// The range of the distance between nodes along a wall, in metres.
const SPACING: (f32, f32) = (0.25, 2.0);
/// Some hundreds of megabytes.
const MOST_NODES: f64 = 1e7;
/// How far a node at a corner is moved into its polygon, in metres, so that its link does not snap
/// to another island that touches that corner.
const CORNER_INSET: f64 = 0.01;

/// Joins the mesh's islands by two-way links, up to `settings.max_length` long, along which the
/// agent's body meets nothing in `level`. With a length of 0 it only counts the islands.
///
/// The components of the result are the islands, in the order of their ids. Links that the mesh
/// already has are neither counted nor removed.
pub fn stitch_islands(
    mesh: &mut NavMesh,
    level: &Level,
    settings: &StitchSettings,
) -> Result<Stitching, StitchError> {
    let started = Instant::now();
    settings.validate()?;
    let count = mesh.island_count();
    let mut stitching =
        Stitching { components_before: count, components_after: count, ..Stitching::default() };
    if settings.max_length > 0.0 && count > 1 {
        let spacing = spacing(mesh, settings.max_length);
        check_length_of_walls(mesh, spacing)?;
        let nodes = wall_nodes(mesh, spacing);
        let islands: Vec<_> = nodes.iter().map(Vec::as_slice).collect();
        let passage = Passage::new(level, mesh.agent());
        let obstruction = |from, to| passage.obstruction(from, to);
        stitching = stitch_components(&islands, settings, settings.max_length, obstruction)?;
        for stitch in &stitching.stitches {
            mesh.add_link(OffMeshLink::new(stitch.from, stitch.to, true));
        }
    }
    Ok(Stitching { duration: started.elapsed(), ..stitching })
}

/// Room for agents to take neighbouring links abreast, unless short links need closer nodes.
fn spacing(mesh: &NavMesh, max_length: f32) -> f32 {
    (2.0 * mesh.agent().radius).max(1.0).min(max_length / 2.0).clamp(SPACING.0, SPACING.1)
}

fn check_length_of_walls(mesh: &NavMesh, spacing: f32) -> Result<(), StitchError> {
    let walls =
        mesh.polygons().flat_map(|polygon| polygon.sides()).filter(|side| side.neighbour.is_none());
    let length: f64 = walls.map(|wall| plan(wall.start).distance(plan(wall.end))).sum();
    if length / f64::from(spacing) > MOST_NODES {
        return Err(StitchError::WallsTooLong { kilometres: (length / 1e3) as f32 });
    }
    Ok(())
}

/// Each island's nodes: the corners of its walls, and points along them.
fn wall_nodes(mesh: &NavMesh, spacing: f32) -> Vec<Vec<Vec3>> {
    let mut nodes = vec![Vec::new(); mesh.island_count()];
    // A ragged wall has many corners; one node to a cell keeps its links apart.
    let mut cells: FxHashSet<(u32, IVec3)> = FxHashSet::default();
    for polygon in mesh.polygons() {
        let island = polygon.island().0;
        for wall in polygon.sides().filter(|side| side.neighbour.is_none()) {
            for node in nodes_along(polygon, wall, spacing.into()) {
                if cells.insert((island, (node * 2.0 / spacing).round().as_ivec3())) {
                    nodes[island as usize].push(node);
                }
            }
        }
    }
    nodes
}

fn nodes_along(polygon: Polygon<'_>, wall: Side, spacing: f64) -> impl Iterator<Item = Vec3> {
    let (start, end) = (plan(wall.start), plan(wall.end));
    let corners = polygon.corners();
    let middle = corners.iter().map(|&c| plan(c)).sum::<glam::DVec2>() / corners.len() as f64;
    // Steps are counted from the world's origin, so walls that face each other have nodes opposite.
    let direction = (end - start).normalize_or_zero();
    let [first, last] = [start, end].map(|point| point.dot(direction) / spacing);
    let steps = (first + 0.25).ceil() as i64..=(last - 0.25).floor() as i64;
    let along = steps.map(move |step| start + direction * (step as f64 - first) * spacing);
    let corner = start.move_towards(middle, CORNER_INSET);
    [corner].into_iter().chain(along).map(move |point| polygon.nearest_spot(point))
}
