//! Cutting ground into tiles changes neither its area nor what is joined to what.

use std::collections::HashMap;

use fastrand::Rng;
use navscope::glam::{Vec3, Vec3Swizzles, vec3};
use navscope::{Builder, Level, NavMesh, build};

use super::{BUILDERS, hills, with_radius};
use crate::kit::{Cases, PLACES, Sketch, judge, product};

/// Squares of 2 m, each cut along either diagonal, with a share of the triangles marked. Without
/// `jitter`, their corners and edges lie on the borders of tiles.
fn patchwork(random: &mut Rng, jitter: f32) -> Level {
    let mut shake = || (random.f32() - 0.5) * jitter;
    let vertex = |(i, j): (i16, i16)| {
        let (x, z) = (f32::from(2 * i) + shake(), f32::from(2 * j) + shake());
        vec3(x, hills(x, z) / 4.0, z)
    };
    let vertices = product(-4..=4, -4..=4).map(vertex).collect();
    let halves = |(i, j): (u32, u32)| {
        let [a, b, c, d] = [0, 1, 10, 9].map(|offset| 9 * i + j + offset);
        if random.bool() { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
    };
    let level = Level::new(vertices, product(0..8, 0..8).flat_map(halves).collect()).unwrap();
    let share = random.choice([0.0, 0.03, 0.2, 0.5]).unwrap();
    level.with_impassable((0..128).filter(|_| random.f32() < share)).unwrap()
}

/// The area, the length of the walls and the number of islands.
type Measures = (f64, f32, usize);

fn measures_of_level(level: &Level) -> Measures {
    let open = (0..128).filter(|&triangle| !level.impassable().contains(&(triangle as u32)));
    let (mut area, mut edges, mut islands) = (0.0, HashMap::new(), HashMap::new());
    for triangle in open {
        let ([p, q, r], [a, b, c]) = (level.corners(triangle), level.triangles()[triangle]);
        area += judge::turn(p, q, r) / 2.0;
        islands.insert(triangle, triangle);
        for (from, to) in [(a, b), (b, c), (c, a)] {
            if let Some(other) = edges.remove(&(to, from)) {
                let old = islands[&other];
                islands.values_mut().filter(|id| **id == old).for_each(|id| *id = triangle);
            } else {
                edges.insert((from, to), triangle);
            }
        }
    }
    let at = |vertex: u32| level.vertices()[vertex as usize].xz();
    let walls = edges.keys().map(|&(from, to)| at(from).distance(at(to))).sum();
    (area, walls, islands.iter().filter(|(triangle, id)| triangle == id).count())
}

fn measures(mesh: &NavMesh) -> Measures {
    let walls = judge::walls(mesh).iter().map(|[a, b]| a.xz().distance(b.xz())).sum();
    (mesh.walkable_area(), walls, mesh.island_count())
}

fn agree(a: Measures, b: Measures) -> bool {
    // Ground that touches at a point is parted by a few millimetres, which changes its walls.
    (a.0 - b.0).abs() < 0.02 && (a.1 - b.1).abs() < 0.002 * a.1 && a.2 == b.2
}

fn mesh_of(
    level: &Level,
    builder: Builder,
    radius: f32,
    tile_size: u32,
) -> Result<NavMesh, String> {
    let mut settings = with_radius(builder, radius);
    (settings.cell_size, settings.tile_size, settings.min_island_area) = (0.25, tile_size, 0.0);
    // Outlines are thinned tile by tile, and cracks are filled: neither is on trial here.
    (settings.outline_tolerance, settings.crack_width) = (Some(0.0), Some(0.0));
    let mesh = build(level, &settings).map_err(|error| error.to_string())?.mesh;
    judge::mesh_is_sound(&mesh).map(|()| mesh)
}

#[test]
fn clipping_keeps_the_area_the_walls_and_the_islands_of_the_source() {
    let mut cases = Cases::default();
    for (seed, jitter) in product(0..40, [0.0, 0.9]) {
        let level = patchwork(&mut Rng::with_seed(seed), jitter);
        let expected = measures_of_level(&level);
        for tile_size in [0, 4, 7, 16] {
            let found = mesh_of(&level, Builder::Delaunay, 0.0, tile_size).map(|m| measures(&m));
            cases.check(
                found.as_ref().is_ok_and(|&found| agree(found, expected)),
                format_args!("{seed}, {jitter}, tiles of {tile_size}: {found:?}, not {expected:?}"),
            );
        }
    }
}

#[test]
fn eroded_ground_is_the_same_in_any_tiles() {
    let mut cases = Cases::default();
    for ((seed, jitter), builder) in product(product(0..30, [0.0, 0.9]), BUILDERS) {
        let level = patchwork(&mut Rng::with_seed(seed), jitter);
        let found =
            [0, 4, 13].map(|size| mesh_of(&level, builder, 0.25, size).map(|m| measures(&m)));
        let holds = matches!(found, [Ok(a), Ok(b), Ok(c)] if agree(a, b) && agree(a, c));
        cases.check(holds, format_args!("{builder:?}, {seed}, {jitter}: {found:?}"));
    }
}

#[test]
fn ground_is_the_same_with_no_vertex_shared() {
    let mut cases = Cases::default();
    for ((seed, jitter), builder) in product(product(0..10, [0.0, 0.9]), BUILDERS) {
        let level = patchwork(&mut Rng::with_seed(seed), jitter);
        let corners = (0..128).flat_map(|triangle| level.corners(triangle)).collect();
        let triangles = (0..128).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]).collect();
        let loose = Level::new(corners, triangles).unwrap();
        let loose = loose.with_impassable(level.impassable().iter().map(|&t| t as usize)).unwrap();
        let found = [level, loose].map(|l| mesh_of(&l, builder, 0.25, 30).map(|m| measures(&m)));
        let holds = matches!(found, [Ok(a), Ok(b)] if agree(a, b));
        cases.check(holds, format_args!("{builder:?}, {seed}, {jitter}: {found:?}"));
    }
}

#[test]
fn a_polygon_of_many_corners_has_just_the_ground_under_it() {
    let rim = (0..80_u8).map(|i| {
        let (x, z) = (f32::from(i) / 80.0 * std::f32::consts::TAU).sin_cos();
        vec3(9.0 * x, 0.0, 9.0 * z)
    });
    let fan = (0..80).map(|i| [80, i, (i + 1) % 80]).collect();
    let cone = Level::new(rim.chain([Vec3::Y]).collect(), fan).unwrap();
    let mesh = mesh_of(&cone, Builder::Delaunay, 0.6, 0).unwrap();
    let triangles = mesh.polygons().flat_map(|polygon| polygon.triangles());
    let area: f64 = triangles.map(|[a, b, c]| judge::turn(a, b, c) / 2.0).sum();
    assert_eq!(mesh.polygon_count(), 1);
    assert!((area - mesh.walkable_area()).abs() < 1e-3, "{area}");
}

#[test]
fn the_radius_is_kept_from_marked_triangles_and_little_more() {
    let mut cases = Cases::default();
    for ((seed, jitter), builder) in product(product(0..12, [0.0, 0.9]), BUILDERS) {
        let random = &mut Rng::with_seed(seed);
        let level = patchwork(random, jitter);
        let mesh = mesh_of(&level, builder, 0.4, 16).unwrap();
        let flat = |triangle: &u32| level.corners(*triangle as usize).map(|p| p.with_y(0.0));
        for _ in 0..300 {
            let point = vec3(random.f32() - 0.5, 0.0, random.f32() - 0.5) * 13.0;
            let distances =
                level.impassable().iter().map(|t| judge::distance_to_triangle(flat(t), point));
            let distance = distances.fold(f32::MAX, f32::min);
            let is_covered = judge::mesh_height_error(&mesh, point, 5.0).is_some();
            let slack = if builder == Builder::Grid { 0.36 } else { 0.04 };
            let holds = if is_covered { distance > 0.398 } else { distance < 0.4 + slack };
            cases.check(
                holds,
                format_args!("{builder:?}, {seed}, {jitter}: {point} is {distance} away"),
            );
        }
    }
}

#[test]
fn heaps_of_boxes_give_sound_meshes() {
    let mut cases = Cases::default();
    for (seed, builder) in product(0..30, BUILDERS) {
        let random = &mut Rng::with_seed(seed);
        let mut sketch = Sketch::new().terrain(8, |x, z| hills(x, z) / 3.0);
        for _ in 0..12 {
            let [x, z, width, depth, top] =
                [14.0, 14.0, 4.0, 4.0, 3.0].map(|most| random.f32() * most);
            let place = PLACES[random.usize(..PLACES.len())];
            let turn =
                place.shifted(vec3(x - 7.0, 0.0, z - 7.0) - place.offset).world_from_sketch();
            let block = Sketch::new().block([0.0, width], [-1.0, top], [0.0, depth]);
            sketch = sketch.and(block.transformed(turn));
        }
        let far = Vec3::X * if seed % 5 == 0 { 30_000.0 } else { 0.0 };
        let place = PLACES[seed as usize % PLACES.len()].shifted(far);
        let level = sketch.transformed(place.world_from_sketch()).level();
        for radius in [0.0, 0.3] {
            let verdict = mesh_of(&level, builder, radius, 24).map(drop);
            cases.check_sound(verdict, format_args!("{builder:?}, {seed}, radius {radius}"));
        }
    }
}
