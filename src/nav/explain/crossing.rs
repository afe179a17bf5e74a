//! Finds the way from one island to another whose worst fault is least.
//!
//! A search spreads from each end. Neither takes on a fault that is worse than the best way's, so
//! the first island that both reach joins them by a way that is as good as any.

use glam::DVec3;

use super::ground::Ground;
use super::legs::Leg;
use super::points::Cost;
use super::spread::Search;
use crate::nav::geom::plan::plan_with_height;
use crate::nav::{MeshPoint, NavMesh};

/// The search gives up when it holds this many points, and the answer says so.
const MOST_POINTS: usize = 1_000_000;

pub(super) enum Crossing {
    Found(Vec<Leg>),
    None,
    GaveUp,
}

pub(super) fn cross(ground: &Ground, mesh: &NavMesh, ends: [MeshPoint; 2]) -> Crossing {
    puffin::profile_scope!("find crossing");
    let first = search(ground, mesh, ends, Cost::default());
    let Crossing::Found(legs) = &first else { return first };
    let faults = || legs.iter().flat_map(|leg| &leg.faults).filter(|f| f.severity.is_certain());
    // A way may take on a lesser fault only to put off the worst, which it then meets all the same.
    // Once that is paid for in advance, it has no reason to.
    if let Some(worst) = faults().max_by_key(|fault| fault.severity)
        && faults().any(|fault| fault.kind != worst.kind)
        && let plainer @ Crossing::Found(_) =
            search(ground, mesh, ends, Cost::default().plus(0.0, Some(worst)))
    {
        return plainer;
    }
    first
}

fn search(ground: &Ground, mesh: &NavMesh, [start, goal]: [MeshPoint; 2], paid: Cost) -> Crossing {
    let mut borders: Vec<Vec<[DVec3; 2]>> = vec![Vec::new(); mesh.island_count()];
    for polygon in mesh.polygons() {
        let walls = polygon.sides().filter(|side| side.neighbour.is_none());
        borders[polygon.island().0 as usize]
            .extend(walls.map(|side| [side.start, side.end].map(plan_with_height)));
    }
    let mut searches = [([start, goal], false), ([goal, start], true)]
        .map(|course| Search::new(ground, mesh, &borders, course, paid));
    // Each enters its own island.
    searches.iter_mut().for_each(|search| _ = search.advance());
    while searches[0].point_count() + searches[1].point_count() <= MOST_POINTS {
        let busy = (0..2).filter(|&end| !searches[end].is_exhausted());
        let Some(end) = busy.min_by_key(|&end| searches[end].point_count()) else {
            return Crossing::None;
        };
        if let Some(island) = searches[end].advance()
            && searches[1 - end].has_entered(island)
        {
            let mut legs = searches[0].legs_from(island);
            legs.reverse();
            legs.iter_mut().for_each(Leg::reverse);
            legs.extend(searches[1].legs_from(island));
            return Crossing::Found(legs);
        }
    }
    Crossing::GaveUp
}
