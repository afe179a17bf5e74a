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

fn free_probes(Job { lattice, space, .. }: &Job, cell: Cell) -> Mask {
    let (first, reach) = (cell.first_probe().as_dvec3(), lattice.probe_clearance / lattice.step);
    let area = [first - reach, first + f64::from(PROBES - 1) + reach];
    let mut free = Mask::ALL;
    space.for_each_triangle(area, &lattice.world_from_lattice, |corners| {
        remove_near(&mut free, corners.map(|corner| corner - first), reach);
    });
    free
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
