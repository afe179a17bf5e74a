//! Turns facing walls of a mesh into portals.

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::facing::{Border, Borders, Stretch};
use super::joints::{Joints, Owners, own_corner};
use super::report::Limits;
use super::walls::Walls;
use crate::nav::build::reshape::tiles_with;
use crate::nav::mesh::TileShape;
use crate::nav::{Agent, NavMesh};

/// Makes one mesh, joining the walls that `may_join` and that face each other within the limits. Also
/// returns where a seam had to be left shut, because it would have turned a polygon inside out.
pub(super) fn weld(
    agent: Agent,
    mut shapes: Vec<TileShape>,
    owners: &Owners,
    may_join: impl Fn(&Border) -> bool,
    walls: &Walls,
    limits: Limits,
) -> (NavMesh, Vec<Vec3>) {
    // Pieces that overlap, if only by rounding, would otherwise join along the tile lines they share.
    let mesh = &NavMesh::in_groups(agent, shapes.clone(), owners.by_slot.to_vec());
    let (mut list, mut sides) = (Vec::new(), Vec::new());
    for polygon in mesh.polygons() {
        let piece = owners.by_slot[polygon.reference().slot as usize];
        for (place, side) in
            polygon.side_records().iter().enumerate().filter(|side| side.1.across.is_none())
        {
            let [start, end] = [side.start, side.end].map(|point| own_corner(polygon, point));
            let border = Border { piece, start, end };
            if may_join(&border) {
                list.push(border);
                sides.push((polygon.reference(), place));
            }
        }
    }
    let borders = Borders::new(list);
    let near = borders.stretches([limits.tolerance, limits.climb].map(f64::from));
    let open = near.flat_map(|stretch| walls.split(stretch, &borders.list)).filter(|part| part.1);
    let mut stretches = without_rivals(open.map(|part| part.0).collect(), limits);
    let mut left_shut = Vec::new();
    loop {
        let mut joints = Joints::new(mesh, owners, limits);
        stretches.iter().for_each(|stretch| joints.add(stretch, &borders.list, &sides));
        match joints.new_polygons() {
            Ok(parts) => {
                for (slot, shape) in tiles_with(mesh, parts) {
                    shapes[slot as usize] = shape;
                }
                return (NavMesh::new(agent, shapes), left_shut);
            }
            Err(at_fault) => {
                left_shut
                    .extend(at_fault.iter().map(|&place| stretches[place].on(0, &borders.list)[0]));
                at_fault.iter().rev().for_each(|&place| _ = stretches.remove(place));
            }
        }
    }
}

/// Where two pieces lie on top of each other, only the closer joins a third. A stretch where two
/// pieces only overlap at their corners comes last.
fn without_rivals(mut stretches: Vec<Stretch>, limits: Limits) -> Vec<Stretch> {
    let misfit = |stretch: &Stretch| stretch.mark(0.5).gap.abs() + stretch.mark(0.5).rise.abs();
    let is_short = |stretch: &Stretch| stretch.length() < 2.0 * f64::from(limits.tolerance);
    stretches.sort_by(|a, b| is_short(a).cmp(&is_short(b)).then(misfit(a).total_cmp(&misfit(b))));
    let mut taken: FxHashMap<usize, Vec<(f64, f64)>> = FxHashMap::default();
    stretches.retain(|stretch| {
        let spans = [0, 1].map(|side| {
            let [a, b] = stretch.ends.map(|mark| mark.along[side]);
            (stretch.borders[side], (a.min(b), a.max(b)))
        });
        let is_taken = |(border, (from, to)): &(usize, (f64, f64))| {
            let overlaps = |other: &(f64, f64)| {
                to.min(other.1) - from.max(other.0) > (to - from).min(other.1 - other.0) / 2.0
            };
            taken.get(border).is_some_and(|others| others.iter().any(overlaps))
        };
        let is_free = !spans.iter().any(is_taken);
        spans
            .into_iter()
            .filter(|_| is_free)
            .for_each(|(border, span)| taken.entry(border).or_default().push(span));
        is_free
    });
    stretches
}
