//! Where a search should head when its goal cannot be reached.

use rustc_hash::FxHashSet;

use crate::nav::mesh::{Hop, PolyRef};
use crate::nav::{Filter, IslandId, Link, MeshPoint, NavMesh};

/// A hop's link, if the filter passes both it and the polygon where it lands.
pub(crate) fn usable_link(
    mesh: &NavMesh,
    filter: &(impl Filter + ?Sized),
    hop: &Hop,
) -> Option<Link> {
    let lands = mesh.at(hop.to.polygon.into());
    mesh.link(hop.link).filter(|link| filter.passes_link(link) && filter.passes(lands))
}

/// If no links lead from the start's island to the goal's, the nearest point on those that they do
/// lead to. That takes no search.
pub(super) fn nearest_by_islands(
    mesh: &NavMesh,
    filter: &(impl Filter + ?Sized),
    [start, goal]: [MeshPoint; 2],
) -> Option<MeshPoint> {
    let island_of = |point: MeshPoint| mesh.at(point.polygon.into()).island();
    if island_of(start) == island_of(goal) {
        return None;
    }
    let hops = mesh.hops().filter(|hop| usable_link(mesh, filter, hop).is_some());
    let mut bridges: Vec<(IslandId, IslandId)> =
        hops.map(|hop| (island_of(hop.from), island_of(hop.to))).collect();
    bridges.sort_unstable();
    let reached = flood(island_of(start), |island, visit| {
        let first = bridges.partition_point(|bridge| bridge.0 < island);
        bridges[first..]
            .iter()
            .take_while(|bridge| bridge.0 == island)
            .for_each(|bridge| visit(bridge.1));
    });
    if reached.contains(&island_of(goal)) {
        return None;
    }
    mesh.closest_among(goal.position, |polygon| {
        reached.contains(&polygon.island()) && filter.passes(polygon)
    })
}

/// The nearest point to the goal that can really be reached, past the filter.
pub(super) fn nearest_by_polygons(
    mesh: &NavMesh,
    filter: &(impl Filter + ?Sized),
    [start, goal]: [MeshPoint; 2],
) -> Option<MeshPoint> {
    let reached = flood(PolyRef::from(start.polygon), |polygon, visit| {
        let neighbours = mesh.at(polygon).side_records().iter().filter_map(|side| side.across);
        neighbours.filter(|&across| filter.passes(mesh.at(across))).for_each(&mut *visit);
        let hops =
            mesh.hops_from(polygon).iter().filter(|hop| usable_link(mesh, filter, hop).is_some());
        hops.for_each(|hop| visit(hop.to.polygon.into()));
    });
    mesh.closest_among(goal.position, |polygon| reached.contains(&polygon.reference()))
}

fn flood<T: Copy + Eq + std::hash::Hash>(
    first: T,
    for_each_next: impl Fn(T, &mut dyn FnMut(T)),
) -> FxHashSet<T> {
    let (mut reached, mut waiting) = (FxHashSet::from_iter([first]), vec![first]);
    while let Some(item) = waiting.pop() {
        for_each_next(item, &mut |next| {
            if reached.insert(next) {
                waiting.push(next);
            }
        });
    }
    reached
}
