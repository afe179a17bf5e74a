//! Tiles change nothing, and neither distance nor size sets a limit.

use navscope::glam::{Vec3, vec3};
use navscope::{NavMesh, PathResult, Progress};

use crate::kit::{Cases, PLACES, Sketch, generated_site, judge, product, settings};

const TILE_SIZES: [u32; 5] = [0, 7, 16, 33, 128];
const FAR_AWAY: [Vec3; 3] =
    [Vec3::ZERO, vec3(30_000.0, 0.0, 30_000.0), vec3(-30_000.0, 900.0, 17.0)];

/// The middles of the mesh's roomier triangles, which another tiling must cover too.
fn landmarks(mesh: &NavMesh) -> Vec<Vec3> {
    let mut landmarks = Vec::new();
    for polygon in mesh.polygons() {
        let is_roomy = |&[a, b, c]: &[Vec3; 3]| {
            judge::turn(a, b, c) as f32 > 0.35 * (a.distance(b) + b.distance(c) + c.distance(a))
        };
        let roomy = polygon.triangles().find(is_roomy);
        landmarks.extend(roomy.map(|[a, b, c]| a + (b - a + (c - a)) / 3.0));
    }
    landmarks
}

#[test]
fn tile_size_changes_nothing_about_what_is_reachable() {
    let mut cases = Cases::default();
    for site in (0..20).map(generated_site) {
        let landmarks = landmarks(&site.mesh);
        // For each landmark, the first that can be reached from it.
        let groups = |mesh: &NavMesh| -> Vec<_> {
            let island = |&at| Some(mesh.polygon(mesh.nearest_point(at)?.polygon)?.island());
            let islands: Vec<_> = landmarks.iter().map(island).collect();
            islands.iter().map(|a| islands.iter().position(|b| a.is_some() && a == b)).collect()
        };
        for tile_size in TILE_SIZES {
            let mut settings = site.settings;
            settings.tile_size = tile_size;
            let mesh = navscope::build(&site.level, &settings).unwrap().mesh;
            let is_same = groups(&mesh) == groups(&site.mesh);
            cases.check(is_same, format_args!("in tiles of {tile_size}, {site}"));
        }
    }
}

#[test]
fn no_crack_opens_at_a_border_near_or_far() {
    let mut cases = Cases::default();
    let level = Sketch::new().terrain(7, |x, z| 0.5 * (x / 2.0).sin() + 0.1 * z);
    for ((tile_size, shift), place) in product(product(TILE_SIZES, FAR_AWAY), PLACES) {
        let site = level.build(place.shifted(shift), &settings(|s| s.tile_size = tile_size));
        let is_at_rim =
            |point| (site.in_sketch(point) * vec3(1.0, 0.0, 1.0)).abs().max_element() > 5.4;
        let walls = judge::walls(&site.mesh);
        let has_crack = walls.iter().any(|&[a, b]| !is_at_rim(a.midpoint(b)));
        cases.check(!has_crack && site.mesh.island_count() == 1, &site);
        cases.check_sound(judge::portals_agree(&site.mesh), &site);
        cases.check_sound(judge::polygons_are_convex(&site.mesh), &site);
    }
}

#[test]
fn doors_and_ramps_behave_the_same_in_any_tile_near_or_far() {
    let mut cases = Cases::default();
    let (y, z) = ([0.0, 3.0], [-3.0, 3.0]);
    let (foot, top) = (vec3(-2.5, 0.0, 0.0), vec3(8.5, 2.5, 0.0));
    for (door, is_open) in [(2.15, true), (1.15, false)] {
        let level = Sketch::new().floor([-4.5, 2.0], 0.0, z).ramp([2.0, 6.0], [0.0, 2.5], z);
        let level = level.floor([6.0, 10.5], 2.5, z);
        let level = level.wall(0.2, y, [-3.0, -door / 2.0]).wall(0.2, y, [door / 2.0, 3.0]);
        for ((tile_size, shift), place) in product(product(TILE_SIZES, FAR_AWAY), PLACES) {
            let settings = settings(|s| (s.tile_size, s.agent.max_climb) = (tile_size, 0.1));
            let site = level.build(place.shifted(shift), &settings);
            let holds = if is_open { site.joins(foot, top) } else { site.parts(foot, top) };
            cases.check(holds, format_args!("door {door}, {site}"));
        }
    }
}

#[test]
fn one_tile_holds_more_polygons_and_islands_than_sixteen_bits_count() {
    let pads = (0..257).map(|i| [i as f32 * 4.0, i as f32 * 4.0 + 2.0]);
    let level = product(pads.clone(), pads).fold(Sketch::new(), |l, (x, z)| l.floor(x, 0.0, z));
    let settings = settings(|s| {
        (s.agent.radius, s.cell_size, s.tile_size, s.min_island_area) = (0.0, 1.0, 0, 0.0);
    });
    let site = level.build(PLACES[1], &settings);
    assert_eq!((site.mesh.tile_count(), site.mesh.island_count()), (1, 257 * 257));
    assert!(site.parts(vec3(1.0, 0.0, 1.0), vec3(1025.0, 0.0, 1025.0)));
}

#[test]
fn mesh_holds_more_tiles_than_sixteen_bits_count() {
    let settings = settings(|s| (s.agent.radius, s.cell_size, s.tile_size) = (0.0, 1.0, 2));
    let site = Sketch::new().floor([0.0, 520.0], 0.0, [0.0, 520.0]).build(PLACES[0], &settings);
    assert!(site.mesh.tile_count() > 1 << 16, "{}", site.mesh.tile_count());
    assert!(site.joins(vec3(3.0, 0.0, 3.0), vec3(517.0, 0.0, 511.0)));
}

#[test]
fn path_may_have_thousands_of_corners_and_polygons() {
    const BENDS: u16 = 2200;
    let length = f32::from(BENDS) * 2.0;
    let baffles = (1..BENDS).fold(Sketch::new(), |level, i| {
        let (x, z) = (f32::from(i) * 2.0, f32::from(i % 2) * 2.0);
        level.block([x, x + 0.1], [0.0, 3.0], [z, z + 4.0])
    });
    let level = baffles.floor([0.0, length], 0.0, [0.0, 6.0]);
    let site = level.build(PLACES[3], &settings(|s| s.agent.radius = 0.2));
    let result = site.path(vec3(1.0, 0.0, 3.0), vec3(length - 1.0, 0.0, 3.0));
    let PathResult::Complete(path) = result else { panic!("the path is not complete") };
    let counts = [path.corners.len(), path.corridor.len(), path.nodes_expanded];
    assert!(counts.iter().all(|&count| count >= BENDS.into()), "{counts:?}");
}

#[test]
fn tower_may_have_hundreds_of_storeys() {
    let heights = (0..300).map(|storey| storey as f32 * 50.0);
    let level = heights.clone().fold(Sketch::new(), |l, y| l.floor([-2.0, 2.0], y, [-2.0, 2.0]));
    let site = level.build(PLACES[3], &settings(|_| ()));
    assert_eq!(site.mesh.island_count(), 300);
    assert!(heights.into_iter().all(|y| site.covers(vec3(0.0, y, 0.0))));
}

#[test]
fn empty_space_makes_no_work() {
    let mut cases = Cases::default();
    let (near, far) = ([-4.0, 4.0], [19_996.0, 20_004.0]);
    let level = Sketch::new().floor(near, 0.0, near).floor(far, 300.0, far);
    for place in PLACES {
        let level = level.clone().transformed(place.world_from_sketch()).level();
        let progress = Progress::default();
        let built = navscope::build_with_progress(&level, &settings(|_| ()), &progress).unwrap();
        let (islands, tiles) = (built.mesh.island_count(), progress.tiles_total());
        cases.check(islands == 2 && tiles <= 18, format_args!("{islands} islands, {tiles} tiles"));
    }
}

#[test]
fn one_tile_may_span_kilometres_of_empty_space() {
    let (near, far) = ([-4.0, 4.0], [19_996.0, 20_004.0]);
    let level = Sketch::new().floor(near, 0.0, near).floor(far, 300.0, far);
    let site = level.build(PLACES[3], &settings(|s| s.tile_size = 0));
    assert!(site.parts(Vec3::ZERO, vec3(20_000.0, 300.0, 20_000.0)));
}

#[test]
fn stray_triangle_far_below_changes_nothing() {
    let mut cases = Cases::default();
    // The order in which faces are met can tip a choice between two ways to thin an outline.
    let is_same = |a: &NavMesh, b: &NavMesh| {
        let is_on_other = |[p, q, r]: [Vec3; 3]| {
            let middle = (p + q + r) / 3.0;
            b.nearest_point(middle).unwrap().position.distance(middle) < b.agent().radius / 2.0
        };
        a.island_count() == b.island_count()
            && (a.walkable_area() / b.walkable_area() - 1.0).abs() < 0.002
            && a.polygons().flat_map(|polygon| polygon.triangles()).all(is_on_other)
    };
    let strays = [vec3(0.0, -2_000.0, 0.0), vec3(3.0, -1e6, -2.0), vec3(-700.1, -5e4, -333.3)];
    for site in (0..8).map(generated_site) {
        for stray in strays {
            let (mut vertices, first) =
                (site.level.vertices().to_vec(), site.level.vertices().len());
            vertices.extend([Vec3::ZERO, Vec3::Z, Vec3::X].map(|c| site.in_world(stray + c)));
            let triangles =
                [site.level.triangles(), &[[0, 1, 2].map(|i| first as u32 + i)]].concat();
            let level = navscope::Level::new(vertices, triangles).unwrap();
            let mesh = navscope::build(&level, &site.settings).unwrap().mesh;
            cases.check(is_same(&mesh, &site.mesh), format_args!("{stray}, {site}"));
        }
    }
}
