//! Turns the trail of a search's node into a path.

use glam::Vec3;

use super::frontier::{Frontier, Via};
use super::funnel::Gate;
use super::refract::{Walk, straighten};
use crate::nav::geom::plan::plan;
use crate::nav::query::path::LinkCrossing;
use crate::nav::{Algorithm, Filter, NavMesh, Path};

/// The path from `start` to `end`, which is in the polygon of the node `last`. The caller fills in
/// which search made it.
pub(super) fn path_to(
    mesh: &NavMesh,
    filter: &(impl Filter + ?Sized),
    frontier: &Frontier,
    last: u32,
    [start, end]: [Vec3; 2],
) -> Path {
    let mut trail: Vec<_> =
        frontier.trail(last).map(|(_, node)| node).filter(|node| node.via != Via::Target).collect();
    trail.reverse();
    let polygons: Vec<_> = trail.iter().map(|node| mesh.at(node.polygon)).collect();
    let mut path = Path {
        corridor: polygons.iter().map(|polygon| polygon.id()).collect(),
        corners: Vec::new(),
        links: Vec::new(),
        cost: 0.0,
        algorithm: Algorithm::default(),
        nodes_expanded: 0,
        corner_places: Vec::new(),
    };

    // Each link ends one walk and starts the next.
    let (mut start, mut first, mut gates, mut cost) =
        (start, 0, Vec::with_capacity(trail.len()), 0.0);
    for place in 1..=trail.len() {
        let hop = match trail.get(place).map(|node| node.via) {
            Some(Via::Side(side)) => {
                gates.push(Gate::through(&polygons[place - 1].side_records()[side as usize]));
                continue;
            }
            Some(Via::Hop(hop)) => Some(mesh.hops_from(trail[place - 1].polygon)[hop as usize]),
            _ => None,
        };
        let end = hop.map_or(end, |hop| hop.from.position);
        let walk = Walk { start, end, polygons: &polygons[first..place], gates: &gates };
        let (corners, walk_cost) = straighten(&walk, |polygon| filter.cost(polygon));
        add_corners(&mut path, &corners, first);
        cost += walk_cost;
        if let Some(hop) = hop {
            let rate = mesh.link(hop.link).map_or(1.0, |link| filter.link_cost(&link));
            cost += plan(end).distance(plan(hop.to.position)) * f64::from(rate);
            path.links.push(LinkCrossing { link: hop.link, corner: path.corners.len() - 1 });
            (start, first) = (hop.to.position, place);
            gates.clear();
        }
    }
    if path.corners.len() == 1 {
        path.corners.push(end);
        path.corner_places.push(trail.len() - 1);
    }
    path.cost = cost as f32;
    path
}

/// Adds a walk's corners, leaving out any that repeats the last.
fn add_corners(path: &mut Path, corners: &[(Vec3, usize)], first_place: usize) {
    let walk_start = path.corners.len();
    for &(corner, passed) in corners {
        if path.corners[walk_start..].last().is_some_and(|&last| plan(last) == plan(corner)) {
            if path.corners.len() == walk_start + 1 {
                continue;
            }
            path.corners.pop();
            path.corner_places.pop();
        }
        path.corners.push(corner);
        path.corner_places.push(first_place + passed);
    }
}
