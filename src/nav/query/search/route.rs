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
    let trail =
        || frontier.trail(last).map(|(_, node)| node).filter(|node| node.via != Via::Target);
    let count = trail().count();
    // The gate before each polygon, which means nothing for the first or after a link.
    let mut gates = vec![Gate { left: start, right: start }; count];
    let (mut corridor, mut hops) = (Vec::with_capacity(count), Vec::new());
    for (place, node) in (0..count).rev().zip(trail()) {
        corridor.push(mesh.at(node.polygon).id());
        if let Via::Side(entry) = node.via {
            let side = &mesh.at(node.polygon).side_records()[entry as usize];
            gates[place] = Gate { left: side.start, right: side.end };
        } else if let Via::Hop(hop) = node.via {
            hops.push((
                place,
                mesh.hops_from(frontier.nodes[node.parent as usize].polygon)[hop as usize],
            ));
        }
    }
    corridor.reverse();
    let mut path = Path {
        corridor,
        corners: Vec::new(),
        links: Vec::new(),
        cost: 0.0,
        algorithm: Algorithm::default(),
        nodes_expanded: 0,
        corner_places: Vec::new(),
    };

    // Each link ends one walk and starts the next.
    let (mut start, mut first, mut cost) = (start, 0, 0.0);
    loop {
        let hop = hops.pop();
        let (place, end) = hop.map_or((count, end), |(place, hop)| (place, hop.from.position));
        let walk = Walk {
            mesh,
            start,
            end,
            polygons: &path.corridor[first..place],
            gates: &gates[first + 1..place],
        };
        let (corners, walk_cost) = straighten(&walk, |polygon| filter.cost(polygon));
        add_corners(&mut path, &corners, first);
        cost += walk_cost;
        let Some((_, hop)) = hop else { break };
        let rate = mesh.link(hop.link).map_or(1.0, |link| filter.link_cost(&link));
        cost += plan(end).distance(plan(hop.to.position)) * f64::from(rate);
        path.links.push(LinkCrossing { link: hop.link, corner: path.corners.len() - 1 });
        (start, first) = (hop.to.position, place);
    }
    if path.corners.len() == 1 {
        path.corners.push(end);
        path.corner_places.push(count - 1);
    }
    path.cost = cost as f32;
    path
}

/// Adds a walk's corners, leaving out any that repeats the last.
fn add_corners(path: &mut Path, corners: &[(Vec3, usize)], first_place: usize) {
    let walk_start = path.corners.len();
    path.corners.reserve(corners.len());
    path.corner_places.reserve(corners.len());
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
