//! Finding open ground, doorways and corridors on any navmesh.

use glam::Vec3;
use navscope::MeshPoint;

use crate::app::tools::crowd::room::Ground;

/// How many random points the search for open ground starts from, and how many it improves.
const SAMPLES: usize = 2000;
const FINALISTS: usize = 12;
const CLIMBING_STEPS: u8 = 40;
/// Walls are probed this often for one opposite, in metres.
const PROBE_SPACING: f32 = 2.0;
/// A corridor is followed for this many metres each way, a metre at a time.
const LONGEST_HALF: u8 = 22;

/// The centre and radius of the widest circle with no wall in it.
pub fn widest_circle(ground: &mut Ground<'_>) -> Option<(MeshPoint, f32)> {
    let points = ground.mesh.random_points(ground.filter, 0)?.take(SAMPLES);
    let mut circles: Vec<_> = points.map(|point| (point, ground.clearance(point).0)).collect();
    circles.sort_by(|a, b| b.1.total_cmp(&a.1));
    let finalists = circles.into_iter().take(FINALISTS);
    finalists.map(|circle| widened(ground, circle)).max_by(|a, b| a.1.total_cmp(&b.1))
}

/// Backs away from whichever wall is nearest, in ever smaller steps.
fn widened(ground: &mut Ground<'_>, mut best: (MeshPoint, f32)) -> (MeshPoint, f32) {
    let mut centre = best.0;
    for step in 0..CLIMBING_STEPS {
        let (radius, away) = ground.clearance(centre);
        if radius > best.1 {
            best = (centre, radius);
        }
        centre = ground.walk(centre, away * radius / f32::from(step + 4)).unwrap_or(centre);
    }
    best
}

/// A place between two walls that face each other.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    pub centre: MeshPoint,
    /// Level unit vectors.
    pub along: Vec3,
    pub across: Vec3,
    /// Of the navmesh, which is narrower than the level by the diameter that it was built for.
    pub width: f32,
}

/// The gaps up to `widest`, widest first.
pub fn gaps(ground: &mut Ground<'_>, widest: f32) -> Vec<Gap> {
    const OFF_THE_WALL: f32 = 0.01;
    let (mesh, filter) = (ground.mesh, ground.filter);
    let polygons = mesh.polygons().filter(|&polygon| navscope::Filter::passes(filter, polygon));
    let walls = polygons.filter_map(|polygon| mesh.walls(polygon.id(), filter).ok()).flatten();
    let mut gaps = Vec::new();
    for wall in walls {
        let across = wall.normal();
        let probes = (wall.start.distance(wall.end) / PROBE_SPACING).ceil() as u32;
        gaps.extend((0..probes).filter_map(|probe| {
            let on_wall = wall.start.lerp(wall.end, (probe as f32 + 0.5) / probes as f32);
            let start = ground.snap(on_wall + across * OFF_THE_WALL)?;
            let width = ground.wall_within(start, across * widest)?;
            let centre = ground.walk(start, across * width / 2.0)?;
            // Otherwise the probe crossed a corner, and the way does not run square to it.
            let is_square = ground.clearance(centre).0 >= 0.45 * width;
            is_square.then_some(Gap { centre, along: across.cross(Vec3::Y), across, width })
        }));
    }
    gaps.sort_by(|a, b| b.width.total_cmp(&a.width));
    gaps
}

impl Gap {
    /// How much room there is `depth` beyond it, on the side that has less.
    pub fn room_beyond(&self, ground: &mut Ground<'_>, depth: f32) -> f32 {
        let [ahead, behind] = [depth, -depth].map(|depth| {
            let point = ground.walk(self.centre, self.along * depth);
            point.map_or(0.0, |point| ground.clearance(point).0)
        });
        ahead.min(behind)
    }

    /// How far its two walls run on at about the same width: backward, and forward.
    pub fn extent(&self, ground: &mut Ground<'_>) -> [f32; 2] {
        let reach = self.width * 0.65 + 0.5;
        [-1.0, 1.0].map(|direction| {
            let mut at = self.centre;
            let mut is_walled = || {
                at = ground.walk(at, self.along * direction)?;
                let left = ground.wall_within(at, self.across * reach)?;
                let right = ground.wall_within(at, -self.across * reach)?;
                (left + right >= self.width * 0.7).then_some(())
            };
            (0..LONGEST_HALF).map_while(|_| is_walled()).count() as f32
        })
    }
}
