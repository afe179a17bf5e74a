//! The ground that is clear of every barrier by the agent's radius.

use std::f64::consts::{FRAC_PI_4, PI};

use glam::DVec2;

use super::Job;
use super::outline::{self, Ring, opened, straightened, tidied};
use super::rims::chains;

/// The radius is kept round a corner in straight steps that turn by at most this. They lie outside
/// the circle, by up to 8% of its radius.
const ARC_STEP: f64 = FRAC_PI_4;

/// The rings lie on whole quanta, and may cross by a hair.
pub(super) fn clear_ground(job: &Job) -> Vec<Ring> {
    let (terrain, lattice) = (job.terrain, &job.lattice);
    let (radius, precision, hair) = (terrain.radius(), terrain.precision, terrain.precision.hair);
    let mut barriers = terrain.barriers.divides.clone();
    if radius > hair {
        barriers.extend(&job.ledges);
    }
    let lines = chains(&barriers).into_iter().map(|chain| straightened(chain, hair / 2.0));
    let shapes = if radius > hair && barriers == terrain.rims {
        // Each band would cancel the outline that it lies along, and leave its inner side.
        let inset = |line: Ring| inset(&joints(&line), radius);
        outline::union(&lines.map(inset).collect::<Vec<_>>(), precision)
    } else {
        let bands: Vec<_> = lines.flat_map(|line| band(&line, radius.max(hair), hair)).collect();
        outline::difference(&terrain.outline(), &bands, precision)
    };
    let mut rings = tidied(shapes, hair);
    // A corner just beyond a tile's border would leave a sliver there.
    for point in rings.iter_mut().flatten() {
        for axis in 0..2 {
            let line = lattice.nearest_tile_line(axis, point[axis]);
            if (line - point[axis]).abs() < hair / 2.0 {
                point[axis] = line;
            }
        }
    }
    rings.into_iter().map(opened).collect()
}

/// A point of a chain, with the edges that end and start at it.
#[derive(Clone, Copy)]
struct Joint {
    point: DVec2,
    before: DVec2,
    after: DVec2,
}

/// None for a chain that is one point.
fn joints(chain: &[DVec2]) -> Vec<Joint> {
    let edges: Vec<_> = chain.windows(2).map(|pair| pair[1] - pair[0]).collect();
    if edges.contains(&DVec2::ZERO) {
        return Vec::new();
    }
    let (count, is_closed) = (edges.len(), chain.first() == chain.last());
    let joint = |place: usize| {
        let before = if is_closed { (place + count - 1) % count } else { place.max(1) - 1 };
        Joint { point: chain[place], before: edges[before], after: edges[place.min(count - 1)] }
    };
    (0..count + usize::from(!is_closed)).map(joint).collect()
}

/// Rings that cover `radius` to the left of a chain and round its ends, and a hair to its right.
fn band(chain: &[DVec2], radius: f64, hair: f64) -> Vec<Ring> {
    let joints = joints(chain);
    let [first, .., last] = joints[..] else { return vec![disc(chain[0], DVec2::X, radius)] };
    let aside = |joint: &Joint| {
        let heading = (joint.before.normalize() + joint.after.normalize()).normalize_or_zero();
        joint.point - heading.perp() * 1.5 * hair
    };
    let (mut left, right) = (inset(&joints, radius), joints.iter().map(aside).collect());
    left.reverse();
    if chain.first() == chain.last() {
        return vec![right, left];
    }
    let [start, end] = [first, last].map(|end| disc(end.point, end.after.normalize(), radius));
    vec![[right, left].concat(), start, end]
}

/// The line `radius` to the left of a chain. Where it crosses itself, it winds round ground that is
/// too near more than once.
fn inset(joints: &[Joint], radius: f64) -> Ring {
    let mut line = Ring::new();
    for (place, &Joint { point, before, after }) in joints.iter().enumerate() {
        let [from, to] = [before, after].map(|edge| edge.normalize().perp());
        let angle = from.perp_dot(to).atan2(from.dot(to));
        // A chain that doubles back goes round the tip of a wall.
        let angle = if angle > PI - 1e-6 { -PI } else { angle };
        // A mitre counts once what both edges cover. All the way round, it would count nothing.
        let can_mitre = place > 0
            && angle <= PI / 2.0 + 1e-6
            && radius * angle.sin() <= before.length().min(after.length());
        if angle <= 0.0 || can_mitre {
            let steps = (-angle / ARC_STEP - 1e-3).ceil().max(1.0);
            line.extend(arc(point, from, angle / steps, steps as u8, radius));
        } else {
            line.extend([point + from * radius, point, point + to * radius]);
        }
    }
    line
}

/// The corners between tangents to a circle, of which the first touches it toward `from`.
fn arc(
    centre: DVec2,
    from: DVec2,
    step: f64,
    steps: u8,
    radius: f64,
) -> impl Iterator<Item = DVec2> {
    let reach = from * radius / (step / 2.0).cos();
    (0..steps).map(move |i| centre + DVec2::from_angle((f64::from(i) + 0.5) * step).rotate(reach))
}

fn disc(centre: DVec2, from: DVec2, radius: f64) -> Ring {
    arc(centre, from, ARC_STEP, (2.0 * PI / ARC_STEP).round() as u8, radius).collect()
}
