//! Levels and trips that make jams.

use std::f32::consts::TAU;

use navscope::glam::{Vec3, Vec3Swizzles, vec3};
use navscope::{AreaFilter, BuildSettings, NavMesh, PathResult};

use super::trial::Trial;
use crate::kit::{Place, Sketch, settings};

pub fn for_radius_half() -> BuildSettings {
    settings(|settings| settings.agent.radius = 0.5)
}

pub struct Layout {
    pub sketch: Sketch,
    pub trips: Vec<(Vec3, Vec3)>,
}

/// Rows of `across` agents, from `x` away from the origin.
fn ranks(count: u16, across: u16, x: f32, spacing: f32) -> impl Iterator<Item = Vec3> + Clone {
    (0..count).map(move |i| {
        let z = (f32::from(i % across) - f32::from(across - 1) / 2.0) * spacing;
        vec3(x + x.signum() * f32::from(i / across) * spacing, 0.0, z)
    })
}

fn mirrored(start: Vec3) -> (Vec3, Vec3) {
    (start, start.with_x(-start.x))
}

fn there_and_back(trips: impl Iterator<Item = (Vec3, Vec3)>) -> Vec<(Vec3, Vec3)> {
    trips.flat_map(|(a, b)| [(a, b), (b, a)]).collect()
}

/// A floor with a wall across x = 0, and an opening in it.
pub fn passage(width: f32, length: f32) -> Sketch {
    let half = length / 2.0 + 40.0;
    Sketch::new()
        .floor([-half, half], 0.0, [-12.0, 12.0])
        .wall(length, [0.0, 3.0], [-12.0, -width / 2.0])
        .wall(length, [0.0, 3.0], [width / 2.0, 12.0])
}

impl Layout {
    pub fn circle(count: u16, radius: f32) -> Self {
        let span = [-radius - 5.0, radius + 5.0];
        let spot = |i| {
            let angle = TAU * f32::from(i) / f32::from(count);
            vec3(angle.cos(), 0.0, angle.sin()) * radius
        };
        let trips = (0..count).map(spot).map(|start| (start, -start)).collect();
        Self { sketch: Sketch::new().floor(span, 0.0, span), trips }
    }

    /// The first to go through stop nearest to the door, in the way of the rest.
    pub fn door(count: u16, width: f32, spacing: f32) -> Self {
        let trips = ranks(count, 10, -5.0, spacing).map(mirrored).collect();
        Self { sketch: passage(width, 0.5), trips }
    }

    pub fn corridor(each_way: u16, width: f32, spacing: f32) -> Self {
        let across = ((width - 1.2) / spacing) as u16 + 1;
        let sketch = Sketch::new().floor([-45.0, 45.0], 0.0, [-width / 2.0, width / 2.0]);
        Self {
            sketch,
            trips: there_and_back(ranks(each_way, across, -15.0, spacing).map(mirrored)),
        }
    }

    pub fn two_way_passage(each_way: u16, width: f32, length: f32) -> Self {
        let starts = ranks(each_way, 5, -4.0 - length / 2.0, 1.5);
        Self { sketch: passage(width, length), trips: there_and_back(starts.map(mirrored)) }
    }

    pub fn trial(&self, place: Place) -> Trial {
        let site = self.sketch.build(place, &for_radius_half());
        let trips: Vec<_> =
            self.trips.iter().map(|&(a, b)| (site.in_world(a), site.in_world(b))).collect();
        Trial::of_trips(site.mesh, trips)
    }
}

/// Trips that can be made, with no two starts and no two goals within a diameter of each other, and
/// the length of the longest.
pub fn random_trips(mesh: &NavMesh, count: usize, seed: u64) -> (Vec<(Vec3, Vec3)>, f32) {
    let mut points = mesh.random_points(&AreaFilter::default(), seed).unwrap();
    let is_near = |a: Vec3, b: Vec3| {
        (a - b).xz().length() < 2.0 * mesh.agent().radius && (a.y - b.y).abs() < 2.0
    };
    let (mut trips, mut longest) = (Vec::<(Vec3, Vec3)>::new(), 0.0_f32);
    for _ in 0..count * 200 {
        let (start, goal) = (points.draw().position, points.draw().position);
        if trips.len() < count
            && !trips.iter().any(|other| is_near(other.0, start) || is_near(other.1, goal))
            && let PathResult::Complete(path) = mesh.find_path(start, goal)
        {
            longest = longest.max(path.length_xz());
            trips.push((start, goal));
        }
    }
    (trips, longest)
}
