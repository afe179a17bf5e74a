//! The shortest search against a visibility graph, to the millimetre.

use std::convert::identity;
use std::fmt::Display;

use fastrand::Rng;
use navscope::glam::{Vec3, vec3};
use navscope::{
    Algorithm, AreaFilter, Flags, MeshPoint, NavMesh, NodePlacement, OffMeshLink, PathResult,
    Polygon, SearchOptions, Traits,
};

use crate::kit::oracle::{Oracle, Spot};
use crate::kit::{
    Cases, Lattice, PLACES, Place, Site, Sketch, generated_site, product, random_point, settings,
};
use crate::shared_data::every_mesh;

const MILLIMETRE: f64 = 0.001;

/// Holds a result against the oracle's distance.
fn compare(cases: &mut Cases, result: &PathResult, expected: Option<f64>, case: impl Display) {
    let found = match result {
        PathResult::Complete(path) => Some(f64::from(path.length_xz())),
        _ => None,
    };
    let agrees = match expected {
        Some(expected) => found.is_some_and(|found| (found - expected).abs() <= MILLIMETRE),
        None => matches!(result, PathResult::Partial(_)),
    };
    let is_exact = result.path().is_some_and(|path| path.algorithm == Algorithm::Shortest);
    cases.check(agrees && is_exact, format_args!("{case}: {found:?}, not {expected:?}"));
}

fn snap(mesh: &NavMesh, point: Vec3) -> MeshPoint {
    mesh.nearest_point_with(point, &AreaFilter::default()).unwrap()
}

/// For an oracle in the mesh's own coordinates.
fn check_on_mesh(cases: &mut Cases, oracle: &Oracle, site: &Site, ends: [Vec3; 2], seed: u64) {
    let [from, to] = ends.map(|end| snap(&site.mesh, end)).map(|point| {
        Spot::inside(site.mesh.polygon(point.polygon).unwrap(), point.position, identity)
    });
    let case = format_args!("seed {seed}, {site}, {} to {}", ends[0], ends[1]);
    compare(cases, &site.mesh.find_path(ends[0], ends[1]), oracle.distance(from, to), case);
}

/// A point of a lattice. Where two corners touch, it is on the side that `snapped` is on.
fn lattice_spot(site: &Site, point: Vec3, snapped: MeshPoint) -> Spot {
    let polygon = site.mesh.polygon(snapped.polygon).unwrap();
    Spot::inside(polygon, point, |corner| site.in_sketch(corner))
}

/// For an oracle in the lattice's coordinates.
fn check_on_lattice(cases: &mut Cases, oracle: &Oracle, site: &Site, ends: [Vec3; 2], seed: u64) {
    let [from, to] = ends.map(|end| lattice_spot(site, end, snap(&site.mesh, site.in_world(end))));
    let case = format_args!("seed {seed}, {site}, {} to {} in the lattice", ends[0], ends[1]);
    compare(cases, &site.path(ends[0], ends[1]), oracle.distance(from, to), case);
}

/// The outline of the polygons that are `kept`.
fn outline(mesh: &NavMesh, kept: impl Fn(Polygon) -> bool) -> Vec<[Vec3; 2]> {
    let sides = mesh.polygons().filter(|&polygon| kept(polygon)).flat_map(Polygon::sides);
    let walls =
        sides.filter(|side| !side.neighbour.and_then(|id| mesh.polygon(id)).is_some_and(&kept));
    walls.map(|side| [side.start, side.end]).collect()
}

/// Random lattices, each turned and tiled in its own way.
fn lattices(count: u64) -> impl Iterator<Item = (u64, Rng, Lattice, Site)> {
    (0..count).map(|seed| {
        let mut random = Rng::with_seed(seed);
        let lattice = Lattice::random(&mut random);
        // Unturned, edges are in line exactly; turned, only as nearly as rounding lets them be.
        let place = if seed % 3 == 0 { PLACES[0] } else { random.choice(PLACES).unwrap() };
        let site = lattice.build(place, random.choice([0, 16, 20, 64]).unwrap());
        (seed, random, lattice, site)
    })
}

/// Rolling ground with pillars and thin walls at all angles, which overlap as they fall.
fn pillared_field(random: &mut Rng) -> Sketch {
    let ground = Sketch::new().terrain(14, |x, z| 0.5 * (x / 3.7).sin() * (z / 2.9).cos());
    (0..14).fold(ground, |sketch, _| {
        let [x, z] = [(); 2].map(|()| 22.0 * random.f32() - 11.0);
        let yaw = random.choice([0.0, 90.0, 45.0, 17.0, 301.0]).unwrap();
        let [length, width] = [7.0, 1.5].map(|most| [0.0, 0.1 + most * random.f32()]);
        let place = Place { yaw, offset: vec3(x, 0.0, z) };
        let pillar = Sketch::new().block(length, [-2.0, 9.0], width);
        sketch.and(pillar.transformed(place.world_from_sketch()))
    })
}

#[test]
fn the_oracle_knows_distances_that_can_be_worked_out_on_paper() {
    let distance = |rows: &[&str], ends: [Vec3; 2]| {
        let lattice = Lattice::drawn(rows);
        let site = lattice.build(PLACES[0], 0);
        let [from, to] = ends.map(|end| lattice_spot(&site, end, snap(&site.mesh, end)));
        let oracles = [Oracle::among_walls(lattice.walls()), Oracle::across_storeys(&site.mesh)];
        oracles.map(|oracle| oracle.distance(from, to).map(|metres| (metres * 1e3).round()))
    };
    let (west, east) = (vec3(1.0, 0.0, 3.0), vec3(5.0, 0.0, 3.0));
    assert_eq!(distance(&["...", "...", "..."], [west, east]), [Some(4000.0); 2]);
    // 2 + 2√2 round the block.
    assert_eq!(distance(&["...", ".#.", "..."], [west, east]), [Some(4828.0); 2]);
    assert_eq!(distance(&["#.#", ".#."], [west, east]), [None; 2]);
}

#[test]
fn it_matches_the_oracle_among_pillars_at_every_angle_and_tile_size() {
    let mut cases = Cases::default();
    for ((place, tile_size), seed) in product(PLACES, [0, 16, 37]).zip(0..) {
        let random = &mut Rng::with_seed(seed);
        let settings = settings(|settings| settings.tile_size = tile_size);
        let site = pillared_field(random).build(place, &settings);
        let is_low = |point: Vec3| site.in_sketch(point).y < 4.0;
        let oracle = Oracle::among_walls(outline(&site.mesh, |p| is_low(p.corners()[0])));
        for _ in 0..40 {
            let ends = [(); 2].map(|()| random_point(&site.mesh, random));
            if ends.into_iter().all(is_low) {
                check_on_mesh(&mut cases, &oracle, &site, ends, seed);
            }
        }
    }
}

#[test]
fn it_matches_the_oracle_on_untidy_levels_with_decks_over_the_ground() {
    let mut cases = Cases::default();
    for seed in 0..16 {
        let (site, random) = (generated_site(seed), &mut Rng::with_seed(seed));
        let oracle = Oracle::across_storeys(&site.mesh);
        for _ in 0..30 {
            let ends = [(); 2].map(|()| random_point(&site.mesh, random));
            check_on_mesh(&mut cases, &oracle, &site, ends, seed);
        }
    }
}

#[test]
fn it_matches_the_oracle_on_lattices_from_vertices_and_edges() {
    let mut cases = Cases::default();
    for (seed, mut random, lattice, site) in lattices(90) {
        let oracle = Oracle::among_walls(lattice.walls());
        for _ in 0..50 {
            let ends = [(); 2].map(|()| lattice.random_point(&mut random));
            check_on_lattice(&mut cases, &oracle, &site, ends, seed);
        }
    }
}

#[test]
fn corners_that_touch_are_no_passage() {
    let mut cases = Cases::default();
    let lattice = Lattice::drawn(&["....", "..#.", ".#..", "...."]);
    for (place, tile_size) in product(PLACES, [0, 16]) {
        let site = lattice.build(place, tile_size);
        // The straight line runs through the touching corners; the way round passes three others.
        let result = site.path(vec3(3.0, 0.0, 3.0), vec3(5.0, 0.0, 5.0));
        compare(&mut cases, &result, Some(4.0 + 2.0 * 2_f64.sqrt()), &site);
    }
}

#[test]
fn it_matches_the_oracle_with_one_way_and_two_way_links() {
    let mut cases = Cases::default();
    for (seed, mut random, lattice, mut site) in lattices(60) {
        let mut oracle = Oracle::among_walls(lattice.walls());
        for _ in 0..random.usize(1..7) {
            let [from, to] = [(); 2].map(|()| lattice.random_point(&mut random));
            let request = OffMeshLink::new(site.in_world(from), site.in_world(to), random.bool());
            let id = site.mesh.add_link(request);
            let link = site.mesh.link(id).unwrap();
            let [from, to] = [(from, link.start), (to, link.end)]
                .map(|(point, snapped)| lattice_spot(&site, point, snapped.unwrap()));
            oracle.add_link(from, to, link.request.two_way);
        }
        for _ in 0..40 {
            let ends = [(); 2].map(|()| lattice.random_point(&mut random));
            check_on_lattice(&mut cases, &oracle, &site, ends, seed);
        }
    }
}

#[test]
fn it_matches_the_oracle_round_disabled_polygons() {
    let mut cases = Cases::default();
    for (seed, mut random, _, mut site) in lattices(60) {
        let ids: Vec<_> = site.mesh.polygons().map(Polygon::id).collect();
        // The first is spared, so that some ground is left.
        for &id in ids[1..].iter().filter(|_| random.u8(..6) == 0) {
            let disabled = Traits { flags: Flags::WALK | Flags::DISABLED, ..Traits::default() };
            site.mesh.set_traits(id, disabled).unwrap();
        }
        let is_enabled = |polygon: Polygon| !polygon.flags().intersects(Flags::DISABLED);
        let oracle = Oracle::among_walls(outline(&site.mesh, is_enabled));
        let enabled: Vec<_> = site.mesh.polygons().filter(|&p| is_enabled(p)).collect();
        for _ in 0..40 {
            let ends = [(); 2].map(|()| {
                let corners = random.choice(&enabled).unwrap().corners();
                let centre = corners.iter().sum::<Vec3>() / corners.len() as f32;
                let inward = random.choice([0.0, 0.3, 1.0]).unwrap();
                random.choice(corners).unwrap().lerp(centre, inward)
            });
            check_on_mesh(&mut cases, &oracle, &site, ends, seed);
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn on_every_level_it_is_as_long_both_ways_and_never_longer_than_a_stars() {
    use NodePlacement::{Midpoint, Nearest, Visibility};
    let mut cases = Cases::default();
    for (name, mesh) in every_mesh() {
        let random = &mut Rng::with_seed(3);
        let length = |from, to, algorithm, placement| {
            let mut options = SearchOptions::default();
            (options.algorithm, options.placement) = (algorithm, placement);
            match mesh.find_path_with(from, to, &AreaFilter::default(), options).unwrap() {
                PathResult::Complete(path) => Some(f64::from(path.length_xz())),
                _ => None,
            }
        };
        let mut complete = 0;
        for _ in 0..300 {
            let [a, b] = [(); 2].map(|()| random_point(&mesh, random));
            let there = length(a, b, Algorithm::Shortest, Visibility);
            let case = format!("{name}, {a} to {b}");
            compare(&mut cases, &mesh.find_path(b, a), there, format_args!("{case}, backwards"));
            for placement in [Midpoint, Nearest, Visibility] {
                let a_star = length(a, b, Algorithm::AStar, placement);
                let holds = there.is_some() == a_star.is_some()
                    && there <= a_star.map(|a_star| a_star + MILLIMETRE);
                cases.check(holds, format_args!("{case}: {there:?}, {placement:?} {a_star:?}"));
            }
            complete += usize::from(there.is_some());
        }
        cases.check(complete >= 20, format_args!("{name}: only {complete} pairs are joined"));
    }
}
