//! Finds the connected stretches of air within a cell. Each becomes a node.

use glam::{DVec3, IVec3, Vec3};
use smallvec::SmallVec;

use super::Job;
use super::lattice::Cell;
use super::mask::{Mask, PROBES};
use super::octree::Leaf;
use crate::nav::geom::nearest_on_triangle;

#[derive(Clone, Copy)]
pub(super) struct Region {
    pub cell: Cell,
    /// Its free probes and the one that is its node; `None` in an open cell.
    pub probes: Option<(Mask, IVec3)>,
    pub position: Vec3,
    /// How far a line from the node is known to be clear, if its other end is as far again.
    pub sight: f32,
}

impl Region {
    /// Takes a probe of its cell, counted from the lattice's first.
    pub(super) fn has(&self, probe: IVec3) -> bool {
        self.probes.as_ref().is_none_or(|(mask, _)| mask.has(probe - self.cell.first_probe()))
    }
}

pub(super) fn regions(job: &Job, Leaf { cell, is_open }: Leaf) -> SmallVec<[Region; 1]> {
    let Job { lattice, space, .. } = job;
    let region = |probes, position: Vec3| {
        let most = space.radius + lattice.metres(1.5 * f64::from(cell.size().max_element()));
        let distance = space.distance(position.as_dvec3(), most);
        let sight = (distance.powi(2) - space.radius.powi(2)).max(0.0).sqrt();
        Region { cell, probes, position, sight: 0.999 * sight as f32 }
    };
    let mut regions = SmallVec::new();
    let Some(mut free) = (!is_open).then(|| free_probes(job, cell)) else {
        regions.push(region(None, lattice.in_world(cell.centre()).as_vec3()));
        return regions;
    };
    while let Some(part) = free.take_part() {
        let node = part.middle();
        let position = lattice.probe_in_world(cell.first_probe() + node);
        if !space.is_solid(position.as_dvec3()) {
            regions.push(region(Some((part, node)), position));
        }
    }
    regions
}

fn free_probes(job @ Job { lattice, space, .. }: &Job, cell: Cell) -> Mask {
    let (first, reach) = (cell.first_probe().as_dvec3(), lattice.probe_clearance / lattice.step);
    let area = [first - reach, first + f64::from(PROBES - 1) + reach];
    let mut free = Mask::ALL;
    // A flier that is much larger than a cell has too many triangles in reach to take each in turn.
    if reach > f64::from(2 * PROBES) {
        remove_by_eighths(job, cell, &mut free, IVec3::ZERO, PROBES);
        return free;
    }
    space.for_each_triangle(area, &lattice.world_from_lattice, |corners| {
        remove_near(&mut free, corners.map(|corner| corner - first), reach);
    });
    free
}

/// Takes out those probes of a cube that are too near to geometry, by measuring from its middle and
/// then from its eighths. `least` is counted from the cell's first probe.
fn remove_by_eighths(job: &Job, cell: Cell, free: &mut Mask, least: IVec3, side: i32) {
    let Job { lattice, space, .. } = job;
    let to_middle = DVec3::splat(f64::from(side - 1) / 2.0);
    let middle = lattice.in_world((cell.first_probe() + least).as_dvec3() + to_middle);
    let (clearance, spread) = (lattice.probe_clearance, to_middle.length() * lattice.step);
    let Some(contact) = space.nearest(middle, clearance + spread) else { return };
    let steps = |count: i32| {
        (0..count.pow(3)).map(move |n| IVec3::new(n % count, n / count % count, n / count / count))
    };
    if side == 1 || contact.distance + spread < clearance {
        steps(side).for_each(|step| free.flip(least + step));
    } else {
        steps(2)
            .for_each(|step| remove_by_eighths(job, cell, free, least + step * side / 2, side / 2));
    }
}

/// Takes out the probes within `reach` of a triangle. Its plane and edges settle most of them.
fn remove_near(free: &mut Mask, corners @ [a, b, c]: [DVec3; 3], reach: f64) {
    let low = (a.min(b).min(c) - reach).ceil().as_ivec3().max(IVec3::ZERO);
    let high = (a.max(b).max(c) + reach).floor().as_ivec3().min(IVec3::splat(PROBES - 1));
    let area = (b - a).cross(c - a);
    // The normal of a sliver is mostly rounding. With none, every probe is measured in full.
    let is_sliver = area.length() <= 1e-9 * a.distance(b) * a.distance(c);
    let normal = if is_sliver { DVec3::ZERO } else { area.normalize_or_zero() };
    let outward = [b - a, c - b, a - c].map(|edge| edge.cross(normal).normalize_or_zero());
    for z in low.z..high.z + 1 {
        for y in low.y..high.y + 1 {
            for x in low.x..high.x + 1 {
                let probe = IVec3::new(x, y, z);
                let point = probe.as_dvec3();
                let height = normal.dot(point - a);
                if height.abs() >= reach || !free.has(probe) {
                    continue;
                }
                let outside = (outward[0].dot(point - a))
                    .max(outward[1].dot(point - b))
                    .max(outward[2].dot(point - c));
                if outside < 0.0
                    || outside * outside + height * height < reach * reach
                        && nearest_on_triangle(corners, point).distance(point) < reach
                {
                    free.flip(probe);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::nav::flight::space::Space;
    use crate::nav::flight::{FlightBuilder, FlightSettings};
    use crate::nav::stitch::Piece;
    use crate::nav::{Level, Progress};

    #[test]
    fn measuring_by_eighths_leaves_the_probes_that_each_triangle_in_turn_would() {
        let corners = vec![Vec3::ZERO, Vec3::new(5.0, 1.0, 0.3), Vec3::new(0.7, 2.0, 4.0)];
        let piece = Piece::new(Arc::new(Level::new(corners, vec![[0, 1, 2]]).unwrap()));
        let settings = FlightSettings { radius: 3.0, ..FlightSettings::default() };
        let bodies = FlightBuilder::default().bodies(&[piece]).unwrap();
        let (space, progress) = (Space::new(bodies, settings.clearance()), Progress::default());
        let job = Job::new(&space, 0, &settings, &progress).unwrap().unwrap();
        let mut leaves = super::super::octree::leaves(&job, usize::MAX).unwrap();
        leaves.retain(|leaf| !leaf.is_open);
        assert!(leaves.len() > 50);
        for Leaf { cell, .. } in leaves {
            let mut free = Mask::ALL;
            remove_by_eighths(&job, cell, &mut free, IVec3::ZERO, PROBES);
            assert_eq!(free, free_probes(&job, cell));
        }
    }
}
