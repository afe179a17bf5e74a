//! Untidy levels and settings, made from a seed.

use fastrand::Rng;
use navscope::NavMesh;
use navscope::glam::{Vec3, vec3};

use super::{Place, Site, Sketch, settings};

fn between(random: &mut Rng, low: f32, high: f32) -> f32 {
    low + (high - low) * random.f32()
}

fn random_place(random: &mut Rng, reach: f32) -> Place {
    let offset = vec3(between(random, -reach, reach), 0.0, between(random, -reach, reach));
    Place { yaw: between(random, 0.0, 360.0), offset }
}

/// Flat or rolling ground, strewn with things that overlap as they fall.
pub fn generated_site(seed: u64) -> Site {
    let random = &mut Rng::with_seed(seed);
    let mut sketch = match random.choice([0.0, 0.0, 0.4, 1.2]).unwrap() {
        0.0 => Sketch::new().floor([-14.0, 14.0], 0.0, [-14.0, 14.0]),
        swell => Sketch::new().terrain(14, |x, z| swell * (x / 3.1).sin() * (z / 4.3).cos()),
    };
    for _ in 0..random.usize(4..16) {
        let place = random_place(random, 11.0);
        sketch = sketch.and(prop(random).transformed(place.world_from_sketch()));
    }
    let settings = settings(|settings| {
        settings.agent.radius = between(random, 0.15, 0.8);
        settings.agent.max_climb = between(random, 0.1, 0.9);
        settings.cell_size = between(random, 0.2, 0.4);
        settings.cell_height = between(random, 0.05, 0.25);
        settings.tile_size = random.choice([0, 16, 23, 32, 64]).unwrap();
    });
    let reach = random.choice([1.0, 100.0, 3000.0]).unwrap();
    sketch.build(random_place(random, reach), &settings)
}

fn prop(random: &mut Rng) -> Sketch {
    let [length, width] = [(); 2].map(|()| between(random, 0.3, 7.0));
    let (x, z) = ([0.0, length], [0.0, width]);
    let height = between(random, 0.1, 4.0);
    match random.u8(..5) {
        0 => Sketch::new().wall(0.0, [-1.5, 3.0], [0.0, 2.0 * width]),
        1 => Sketch::new().wedge(x, height, z),
        2 => {
            let deck = Sketch::new().block(x, [2.6, 2.9], [0.0, 3.5]);
            deck.ramp([-6.0, 0.0], [0.0, 2.9], [0.0, 3.5])
        }
        3 => Sketch::new().block(x, [0.0, height], z),
        _ => Sketch::new().block(x, [-1.5, height], z),
    }
}

/// A point on the mesh's surface. Each polygon is as likely as any other.
pub fn random_point(mesh: &NavMesh, random: &mut Rng) -> Vec3 {
    let polygon = mesh.polygons().nth(random.usize(..mesh.polygon_count())).unwrap();
    let [a, b, c] = random.choice(polygon.triangles().collect::<Vec<_>>()).unwrap();
    a.lerp(b, between(random, 0.1, 0.9)).lerp(c, between(random, 0.1, 0.8))
}
