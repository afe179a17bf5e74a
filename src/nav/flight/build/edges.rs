//! Joins the regions of cells that touch: straight where the way is clear, and otherwise by a bent
//! route along the probes.

use glam::{IVec3, Vec3};
use rayon::prelude::*;

use super::Job;
use super::mask::PROBES;
use super::regions::Region;
use crate::nav::flight::FlightError;
use crate::nav::flight::piece_graph::{Adjacency, Draft};
use crate::nav::flight::straighten::skip_needless;
use crate::nav::geom::Bvh;

/// Two regions whose probes meet, but whose nodes do not see each other.
struct Passage {
    regions: [u32; 2],
    /// A probe of each, side by side.
    probes: [IVec3; 2],
}

pub(super) fn connect(job: &Job, regions: &[Region]) -> Result<Draft, FlightError> {
    puffin::profile_scope!("flight edges");
    let index = Bvh::new((0..).zip(regions.iter().map(|region| region.cell.bounds())));
    let found = job.map(0..regions.len() as u32, |region| onward(job, regions, &index, region))?;
    let (mut edges, mut passages) = (Vec::new(), Vec::new());
    for (region, (seen, hidden)) in (0..).zip(found) {
        edges.extend(seen.into_iter().map(|other| [region, other]));
        passages.extend(hidden);
    }
    let straight = Adjacency::new(regions.len(), &edges);
    let routes = job.map(passages.par_iter(), |passage| {
        (!has_short_way(&straight, passage.regions)).then(|| bends(job, regions, passage)).flatten()
    })?;

    let size = |cells: i32| job.lattice.metres(cells.into()) as f32;
    let mut nodes: Vec<_> =
        regions.iter().map(|at| (at.position, size(at.cell.size().max_element()))).collect();
    for (Passage { regions: [first, last], .. }, bends) in passages.into_iter().zip(routes) {
        let Some(bends) = bends else { continue };
        let mut before = first;
        for bend in bends {
            edges.push([before, nodes.len() as u32]);
            before = nodes.len() as u32;
            nodes.push((bend, size(1)));
        }
        edges.push([before, last]);
    }
    Ok(Draft { nodes, edges })
}

/// Of the later regions whose cells share a face or an edge with this one's: those that it sees,
/// and the passages to the rest.
fn onward(job: &Job, regions: &[Region], index: &Bvh, region: u32) -> (Vec<u32>, Vec<Passage>) {
    let (mut seen, mut passages) = (Vec::new(), Vec::new());
    let a = &regions[region as usize];
    index.for_each_meeting(a.cell.bounds(), |other| {
        let b = &regions[other as usize];
        if other <= region || a.cell.min.max(b.cell.min) == a.cell.max.min(b.cell.max) {
            return;
        }
        if a.position.distance(b.position) < a.sight + b.sight
            || job.space.is_clear(a.position, b.position)
        {
            seen.push(other);
        } else if let Some(probes) = meeting_probes(a, b) {
            passages.push(Passage { regions: [region, other], probes });
        }
    });
    (seen, passages)
}

/// The pair in the middle of those by which two regions meet across a face.
fn meeting_probes(a: &Region, b: &Region) -> Option<[IVec3; 2]> {
    let (low, high) = (a.cell.min.max(b.cell.min) * PROBES, a.cell.max.min(b.cell.max) * PROBES);
    let flat = low.cmpeq(high).bitmask();
    if flat.count_ones() != 1 {
        return None;
    }
    let axis = flat.trailing_zeros() as usize;
    let [across, u, v] = [0, 1, 2].map(|turn| IVec3::AXES[(axis + turn) % 3]);
    let pair = |beyond: IVec3| match a.cell.min[axis] < b.cell.min[axis] {
        true => [beyond - across, beyond],
        false => [beyond, beyond - across],
    };
    if a.probes.is_none() && b.probes.is_none() {
        return Some(pair((low + high) / 2));
    }
    // One of the cells is of the finest size, so the face is too.
    let pairs = (0..PROBES * PROBES)
        .map(|n| u * (n / PROBES) + v * (n % PROBES))
        .map(|offset| (offset, pair(low + offset)))
        .filter(|(_, [in_a, in_b])| a.has(*in_a) && b.has(*in_b));
    let (sum, count) = pairs.clone().fold((IVec3::ZERO, 0), |(sum, n), pair| (sum + pair.0, n + 1));
    pairs.min_by_key(|(offset, _)| (offset * count - sum).length_squared()).map(|pair| pair.1)
}

/// Whether three straight edges or fewer join two regions, which makes a bent route needless.
fn has_short_way(straight: &Adjacency, [a, b]: [u32; 2]) -> bool {
    let beside_b = straight.of(b);
    let is_near_b = |node: &u32| *node == b || beside_b.contains(node);
    straight.of(a).iter().any(|&next| straight.of(next).iter().any(is_near_b))
}

/// The turning points between the two nodes.
fn bends(job: &Job, regions: &[Region], passage: &Passage) -> Option<Vec<Vec3>> {
    let node_to_face = |side: usize| {
        let (region, probe) = (&regions[passage.regions[side] as usize], passage.probes[side]);
        let Some((mask, node)) = region.probes else {
            return Some(vec![region.position, job.lattice.probe_in_world(probe)]);
        };
        let first = region.cell.first_probe();
        let walk = mask.walk(node, probe - first)?;
        Some(walk.into_iter().map(|probe| job.lattice.probe_in_world(first + probe)).collect())
    };
    let mut route = node_to_face(0)?;
    route.extend(node_to_face(1)?.into_iter().rev());
    let corners = skip_needless(&job.space, &route);
    Some(corners[1..corners.len() - 1].to_vec())
}
