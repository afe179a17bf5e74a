//! The ground that is clear of every barrier by the agent's radius.

use std::f64::consts::{FRAC_PI_4, PI};

use glam::DVec2;

use super::Job;
use super::outline::{self, Ring, Shape, straightened, tidied};
use super::rims::chains;

/// The radius is kept round a corner in straight steps that turn by at most this. They lie outside
/// the circle, by up to 8% of its radius.
const ARC_STEP: f64 = FRAC_PI_4;

pub(super) fn clear_ground(job: &Job) -> Vec<Shape> {
    let (terrain, lattice) = (job.terrain, &job.lattice);
    let (radius, precision, hair) = (terrain.radius(), terrain.precision, terrain.precision.hair);
    let mut barriers = terrain.barriers.divides.clone();
    if radius > hair {
        barriers.extend(&job.ledges);
    }
    let mut bands = Vec::new();
    for chain in chains(&barriers) {
        add_band(&straightened(chain, hair / 2.0), radius.max(hair), hair, &mut bands);
    }
    let mut rings = tidied(outline::difference(&terrain.outline(), &bands, precision), hair);
    // A corner just beyond a tile's border would leave a sliver there.
    for point in rings.iter_mut().flatten() {
        for axis in 0..2 {
            let line = lattice.nearest_tile_line(axis, point[axis]);
            if (line - point[axis]).abs() < hair / 2.0 {
                point[axis] = line;
            }
        }
    }
    outline::union(&rings, precision)
}

/// A point of a chain, with the edges that end and start at it.
#[derive(Clone, Copy)]
struct Joint {
    point: DVec2,
    before: DVec2,
    after: DVec2,
}

/// Adds rings that cover `radius` to the left of a chain and round its ends, and a hair to its right.
fn add_band(chain: &[DVec2], radius: f64, hair: f64, bands: &mut Vec<Ring>) {
    let edges: Vec<_> = chain.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let count = edges.len();
    if edges.contains(&DVec2::ZERO) {
        return bands.push(disc(chain[0], DVec2::X, radius));
    }
    let is_closed = chain[0] == chain[count];
    let joint = |place: usize| {
        let before = if is_closed { (place + count - 1) % count } else { place.max(1) - 1 };
        Joint { point: chain[place], before: edges[before], after: edges[place.min(count - 1)] }
    };
    let (mut left, mut right) = (Vec::new(), Vec::new());
    for joint in (0..count + usize::from(!is_closed)).map(joint) {
        joint.add_offset(radius, &mut left);
        let heading = (joint.before.normalize() + joint.after.normalize()).normalize_or_zero();
        right.push(joint.point - heading.perp() * 1.5 * hair);
    }
    left.reverse();
    if is_closed {
        bands.extend([right, left]);
    } else {
        right.extend(left);
        let ends = [(chain[0], edges[0]), (chain[count], edges[count - 1])];
        bands.extend(ends.map(|(end, edge)| disc(end, edge.normalize(), radius)));
        bands.push(right);
    }
}

impl Joint {
    fn add_offset(self, radius: f64, line: &mut Ring) {
        let [from, to] = [self.before, self.after].map(|edge| edge.normalize().perp());
        let angle = from.perp_dot(to).atan2(from.dot(to));
        // A chain that doubles back goes round the tip of a wall.
        let angle = if angle > PI - 1e-6 { -PI } else { angle };
        let shorter = self.before.length().min(self.after.length());
        if angle <= 0.0 || angle <= PI / 2.0 + 1e-6 && radius * angle.sin() <= shorter / 2.0 {
            let steps = if angle < 0.0 { (-angle / ARC_STEP - 1e-3).ceil().max(1.0) } else { 1.0 };
            line.extend(arc(self.point, from, angle / steps, steps as u8, radius));
        } else {
            // By way of the point itself, so that each edge keeps the whole of its band.
            line.extend([self.point + from * radius, self.point, self.point + to * radius]);
        }
    }
}

/// The corners between tangents to a circle, of which the first touches it toward `from`.
fn arc(centre: DVec2, from: DVec2, step: f64, steps: u8, radius: f64) -> impl Iterator<Item = DVec2> {
    let reach = from * radius / (step / 2.0).cos();
    (0..steps).map(move |i| centre + DVec2::from_angle((f64::from(i) + 0.5) * step).rotate(reach))
}

fn disc(centre: DVec2, from: DVec2, radius: f64) -> Ring {
    arc(centre, from, ARC_STEP, (2.0 * PI / ARC_STEP).round() as u8, radius).collect()
}
