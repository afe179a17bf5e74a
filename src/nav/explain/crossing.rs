//! Finds the way from one island to another whose worst fault is least.
//!
//! A search spreads from each end. Neither takes on a fault that is worse than the best way's, so
//! the first island that both reach joins them by a way that is as good as any.

use std::cmp::Reverse;

use glam::DVec3;

use super::fault::Severity;
use super::ground::Ground;
use super::legs::Leg;
use super::points::Cost;
use super::spread::Search;
use crate::nav::geom::plan::plan_with_height;
use crate::nav::{MeshPoint, NavMesh};

/// Each try's spacing in radii, the number of sections at which it gives up, and the change, in heights
/// of the agent, beyond which a fault near the way is as good as a lesser one far off. If the last try
/// gives up, the answer says so.
const TRIES: [(f64, usize, f64); 3] =
    [(0.5, 12_000, f64::INFINITY), (1.0, 12_000, 1.0), (2.0, 20_000, 0.5)];
/// A large level is searched for longer: a try may make one section for this many triangles.
const TRIANGLES_PER_SECTION: usize = 8;
/// In metres.
const LEAST_SPACING: f64 = 0.05;

pub(super) enum Crossing {
    Found(Vec<Leg>),
    None,
    GaveUp,
}

pub(super) fn cross(ground: &Ground, mesh: &NavMesh, ends: [MeshPoint; 2]) -> Crossing {
    puffin::profile_scope!("find crossing");
    let (rules, borders) = (&ground.rules, borders_of(mesh));
    let radius = if rules.radius > 0.0 { rules.radius } else { 2.0 * rules.cell };
    let least_sections = ground.level.triangles().len() / TRIANGLES_PER_SECTION;
    let attempt = |(radii, most_sections, heights): (f64, usize, f64)| {
        let spacing = (radii * radius).max(LEAST_SPACING).max(rules.cell / 4.0);
        let lattice = (spacing, most_sections.max(least_sections));
        let free = Cost::nothing(Severity::of_change(heights * ground.build_rules.height));
        match search(ground, mesh, &borders, ends, free, lattice) {
            Crossing::GaveUp => None,
            crossing => Some((crossing, free, lattice)),
        }
    };
    let Some((first, free, lattice)) = TRIES.into_iter().find_map(attempt) else {
        return Crossing::GaveUp;
    };
    let Crossing::Found(legs) = &first else { return first };
    let faults = || legs.iter().flat_map(|leg| &leg.faults).filter(|f| f.severity.is_certain());
    // A way may take on a lesser fault only to put off the worst, which it then meets all the same.
    // Once that is paid for in advance, it has no reason to.
    if let Some(worst) = faults().max_by_key(|fault| (fault.severity, Reverse(fault.kind)))
        && faults().any(|fault| fault.kind != worst.kind)
        && let plainer @ Crossing::Found(_) =
            search(ground, mesh, &borders, ends, free.plus(0.0, Some(worst)), lattice)
    {
        return plainer;
    }
    first
}

/// The walls of each island.
fn borders_of(mesh: &NavMesh) -> Vec<Vec<[DVec3; 2]>> {
    let mut borders: Vec<Vec<[DVec3; 2]>> = vec![Vec::new(); mesh.island_count()];
    for polygon in mesh.polygons() {
        let walls = polygon.sides().filter(|side| side.neighbour.is_none());
        borders[polygon.island().0 as usize]
            .extend(walls.map(|side| [side.start, side.end].map(plan_with_height)));
    }
    borders
}

fn search(
    ground: &Ground,
    mesh: &NavMesh,
    borders: &[Vec<[DVec3; 2]>],
    [start, goal]: [MeshPoint; 2],
    paid: Cost,
    (spacing, most_sections): (f64, usize),
) -> Crossing {
    let mut searches = [([start, goal], false), ([goal, start], true)]
        .map(|course| Search::new(ground, mesh, borders, course, paid, spacing));
    // Each enters its own island.
    searches.iter_mut().for_each(|search| _ = search.advance());
    while searches[0].sections + searches[1].sections <= most_sections {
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
