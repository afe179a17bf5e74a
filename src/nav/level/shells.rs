//! Finds the closed surfaces among a level's triangles: solids, and rooms that look inward.

use std::f64::consts::TAU;
use std::num::NonZeroU32;

use glam::DVec3;

use super::Level;
use super::topology::{HalfEdge, Topology};
use crate::nav::collections::DisjointSets;

/// Faces around an edge that differ by less than this, in radians, lie against each other.
const SAME_ANGLE: f64 = 1e-3;

/// A closed surface. Shells are numbered by volume, so of two around a point the lower is the inner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ShellId(NonZeroU32);

/// [`find_shells`], for those who have no other use for the topology.
pub(crate) fn shells_of(level: &Level) -> Vec<Option<ShellId>> {
    find_shells(level, &Topology::new(level))
}

/// The shell that each triangle belongs to, if any.
pub(crate) fn find_shells(level: &Level, topology: &Topology) -> Vec<Option<ShellId>> {
    let count = level.triangles().len();
    let mut surfaces = DisjointSets::new(count);
    let mut has_open_edge = vec![false; count];
    let mut around = Vec::new();
    for edge in topology.edges() {
        if let [a, b] = edge
            && a.forward != b.forward
        {
            surfaces.join(a.triangle, b.triangle);
            continue;
        }
        if let [only] = edge {
            has_open_edge[only.triangle as usize] = true;
            continue;
        }
        sort_around_edge(level, topology, edge, &mut around);
        for &half in edge {
            // A copy of a face is not in the list, and so stays open by itself.
            let place = around.iter().position(|face| face.1.triangle == half.triangle);
            match place.and_then(|place| partner(&around, place)) {
                Some(other) => surfaces.join(half.triangle, other),
                None => has_open_edge[half.triangle as usize] = true,
            }
        }
    }
    let (surface_of, surface_count) = surfaces.into_labels();

    let mut volumes = vec![Some(0.0); surface_count];
    for (&surface, _) in surface_of.iter().zip(has_open_edge).filter(|(_, open)| *open) {
        volumes[surface as usize] = None;
    }
    let mut apexes = vec![None; surface_count];
    for (triangle, &surface) in surface_of.iter().enumerate() {
        if let Some(volume) = &mut volumes[surface as usize] {
            let corner = level.corners(triangle)[0].as_dvec3();
            let apex: DVec3 = *apexes[surface as usize].get_or_insert(corner);
            *volume += (corner - apex).dot(level.area_vector(triangle)) / 6.0;
        }
    }
    let shells = number_by_volume(&volumes);
    surface_of.iter().map(|&surface| shells[surface as usize]).collect()
}

/// Lists the distinct faces on an edge by their angle about it. A forward face looks toward
/// greater angles, and a backward one toward lesser.
fn sort_around_edge(
    level: &Level,
    topology: &Topology,
    edge: &[HalfEdge],
    around: &mut Vec<(f64, HalfEdge)>,
) {
    around.clear();

    let corner = |half: &HalfEdge, ahead: usize| (usize::from(half.corner) + ahead) % 3;
    let position = |half: &HalfEdge, ahead| {
        level.corners(half.triangle as usize)[corner(half, ahead)].as_dvec3()
    };
    let tip = |half: &HalfEdge| topology.welded[half.triangle as usize][corner(half, 2)];

    let origin = position(&edge[0], 0);
    let axis = (position(&edge[0], 1) - origin).normalize();
    let axis = if edge[0].forward { axis } else { -axis };
    // An odd zero keeps the wrap-around from parting faces that lie along an axis.
    let zero = axis.cross(DVec3::new(0.317, 0.781, 0.539)).normalize_or_zero();
    for half in edge {
        if around.iter().any(|(_, seen)| seen.forward == half.forward && tip(seen) == tip(half)) {
            continue;
        }
        let wing = position(half, 2) - origin;
        let angle = wing.dot(axis.cross(zero)).atan2(wing.dot(zero));
        // Faces that lie against each other are put front to front, as two touching solids are.
        let nudge = if half.forward { -SAME_ANGLE } else { SAME_ANGLE };
        around.push(((angle + nudge).rem_euclid(TAU), *half));
    }
    around.sort_by(|a, b| a.0.total_cmp(&b.0));
}

/// The face that closes the wedge behind `around[place]`. Wedges nest like brackets.
fn partner(around: &[(f64, HalfEdge)], place: usize) -> Option<u32> {
    let (count, forward) = (around.len(), around[place].1.forward);
    let mut depth = 1;
    (1..count).find_map(|steps| {
        let other = around[(if forward { place + count - steps } else { place + steps }) % count].1;
        depth += if other.forward == forward { 1 } else { -1 };
        (depth == 0).then_some(other.triangle)
    })
}

fn number_by_volume(volumes: &[Option<f64>]) -> Vec<Option<ShellId>> {
    // A box with faces on both sides is a solid and a room of one size. It counts as the room.
    let size = |volume: f64| if volume < 0.0 { -0.999 * volume } else { volume };
    let mut closed: Vec<_> = (volumes.iter().enumerate())
        .filter_map(|(surface, volume)| Some((size((*volume)?), surface)))
        .filter(|&(size, _)| size > 0.0)
        .collect();
    closed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut shells = vec![None; volumes.len()];
    for (rank, (_, surface)) in (1..).zip(closed) {
        shells[surface] = NonZeroU32::new(rank).map(ShellId);
    }
    shells
}

/// How often a vertical ray has left each shell, less how often it has entered it.
#[derive(Default)]
pub(crate) struct Windings(Vec<(ShellId, i32)>);

impl Windings {
    /// Counts a face above the point.
    pub(crate) fn cross(&mut self, shell: ShellId, looks_up: bool) {
        let change = if looks_up { 1 } else { -1 };
        match self.0.iter().position(|entry| entry.0 == shell) {
            Some(place) if self.0[place].1 == -change => _ = self.0.swap_remove(place),
            Some(place) => self.0[place].1 += change,
            None => self.0.push((shell, change)),
        }
    }

    /// The innermost shell around the point decides: a crate in a room in a rock is solid.
    pub(crate) fn is_solid(&self) -> bool {
        self.0.iter().min().is_some_and(|&(_, winding)| winding > 0)
    }
}
