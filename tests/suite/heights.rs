//! The mesh lies on the floor, and so do paths.

use navscope::glam::{Vec3, vec3};

use crate::kit::{Cases, Site, Sketch, judge, product, settings};

const TOLERANCE: f32 = 0.05;
const CELLS: [(f32, f32); 3] = [(0.3, 0.2), (0.2, 0.5), (0.45, 0.07)];
const WIDTH: [f32; 2] = [-3.0, 3.0];

/// The corners, edge middles and centre of each detail triangle.
fn surface_samples(site: &Site) -> Vec<Vec3> {
    let mut samples = Vec::new();
    for polygon in site.mesh.polygons() {
        for [a, b, c] in polygon.triangles() {
            let middles = [a.midpoint(b), b.midpoint(c), c.midpoint(a)];
            samples.extend([a, b, c, a + (b - a + (c - a)) / 3.0].into_iter().chain(middles));
        }
        samples.extend(polygon.corners());
    }
    samples
}

fn check_mesh_lies_on(level: &Sketch, name: &str, cases: &mut Cases) {
    for cell in CELLS {
        for site in level.sites(&settings(|s| (s.cell_size, s.cell_height) = cell)) {
            let verdict = judge::lie_on_level(&site.level, surface_samples(&site), TOLERANCE);
            cases.check_sound(verdict, format_args!("{name}, {site}"));
        }
    }
}

#[test]
fn mesh_lies_on_flat_floors() {
    let mut cases = Cases::default();
    for y in [0.0, 0.01, 0.19, -0.33, 1234.56] {
        let level = Sketch::new().floor([-6.0, 6.0], y, WIDTH);
        let level = level.block([1.0, 5.0], [y, y + 2.47], WIDTH);
        check_mesh_lies_on(&level, &format!("floor at {y}"), &mut cases);
    }
}

#[test]
fn mesh_lies_on_even_ramps() {
    let mut cases = Cases::default();
    for rise in [0.3, 3.0, 7.0, 11.5] {
        let level = Sketch::new().ramp([0.0, 12.0], [0.0, rise], WIDTH);
        check_mesh_lies_on(&level, &format!("rise {rise}"), &mut cases);
    }
}

#[test]
fn mesh_lies_on_a_ramp_and_the_floors_at_its_ends() {
    let mut cases = Cases::default();
    for (rise, cell) in product([0.6, 2.0, 5.0], CELLS) {
        let level = Sketch::new().floor([-6.0, 0.0], 0.0, WIDTH).floor([6.0, 12.0], rise, WIDTH);
        let level = level.ramp([0.0, 6.0], [0.0, rise], WIDTH);
        for site in level.sites(&settings(|s| (s.cell_size, s.cell_height) = cell)) {
            // The ground is not even at a crease, and the grid cannot say where in a cell that is.
            let is_even = |x: &f32| x.abs().min((x - 6.0).abs()) > 2.0 * cell.0;
            let along = (-18..42).map(|i| i as f32 / 4.0).filter(is_even);
            let errors = product(along, [-1.3, 0.0, 1.1]).map(|(x, z)| {
                let point = site.in_world(vec3(x, rise * (x / 6.0).clamp(0.0, 1.0), z));
                judge::mesh_height_error(&site.mesh, point, 1.0).unwrap_or(f32::INFINITY)
            });
            let worst = errors.fold(0.0, f32::max);
            cases.check(worst <= TOLERANCE, format_args!("{worst} m off, rise {rise}, {site}"));
        }
    }
}

#[test]
fn path_follows_rolling_ground() {
    let mut cases = Cases::default();
    for ((swell, wave), tile_size) in product([(0.4, 1.5), (1.3, 2.2), (2.5, 5.0)], [0, 32]) {
        let height = |x: f32, z: f32| swell * (x / wave).sin() * (z / wave / 1.3).cos();
        let on_ground = |x, z| vec3(x, height(x, z), z);
        let settings = settings(|s| s.tile_size = tile_size);
        for site in Sketch::new().terrain(12, height).sites(&settings) {
            let result = site.path(on_ground(-10.0, -1.0), on_ground(10.0, 2.0));
            let path = result.path().unwrap();
            let surface = path.follow_surface(&site.mesh).unwrap();
            let samples = judge::samples_along(&surface.points);
            let verdict = judge::lie_on_level(&site.level, samples, settings.cell_height);
            cases.check_sound(verdict, format_args!("swell {swell}, {site}"));
            cases.check(surface.length() > path.length_xz() + 0.1, format_args!("flat, {site}"));
        }
    }
}

#[test]
fn a_path_up_a_high_step_clears_its_edge() {
    let sketch = Sketch::new().floor([-8.0, 8.0], 0.0, [-8.0, 8.0]).block(
        [0.0, 8.0],
        [0.0, 0.85],
        [-8.0, 8.0],
    );
    let mut cases = Cases::default();
    for site in sketch.sites(&navscope::BuildSettings::default()) {
        for z in (-12..=12_i8).map(|step| f32::from(step) * 0.53) {
            let result = site.path(vec3(-4.0, 0.0, z), vec3(4.0, 0.85, z));
            let points = result.path().unwrap().follow_surface(&site.mesh).unwrap().points;
            let is_clear = points.windows(2).all(|leg| {
                let ray = navscope::Ray {
                    origin: leg[0] + vec3(0.0, 0.45, 0.0),
                    direction: leg[1] - leg[0],
                };
                site.level.raycast(ray).is_none_or(|hit| hit.distance > 1.0)
            });
            cases.check(is_clear, format!("z {z}, {site}"));
        }
    }
}
