//! Snapping, searching and the status of a path.

use fastrand::Rng;
use navscope::glam::{Vec3, Vec3Swizzles, vec3};
use navscope::{AreaFilter, PathResult, PathSearch, SearchOptions};

use crate::kit::judge::{self, turn};
use crate::kit::{Cases, PLACES, Site, Sketch, generated_site, product, random_point, settings};

const ROOM: [f32; 2] = [-5.0, 5.0];

fn room() -> Sketch {
    Sketch::new().floor(ROOM, 0.0, ROOM)
}

/// Two storeys 2.6 m apart, joined by a ramp that leads away and a floor that leads back.
fn two_storeys() -> Sketch {
    let lower = room().floor([5.0, 16.0], 0.0, [1.0, 5.0]).floor([12.0, 16.0], 0.0, [-5.0, 1.0]);
    lower.block(ROOM, [2.4, 2.6], ROOM).ramp([5.0, 12.0], [2.6, 0.0], [-5.0, -1.0])
}

#[test]
fn point_snaps_to_its_own_storey() {
    let mut cases = Cases::default();
    for site in two_storeys().sites(&settings(|_| ())) {
        for (y, storey) in [(-1.0, 0.0), (0.0, 0.0), (1.0, 0.0), (2.2, 2.6), (2.6, 2.6), (6.0, 2.6)]
        {
            let found = site.mesh.nearest_point(site.in_world(vec3(1.0, y, 0.5))).unwrap();
            let miss = site.in_sketch(found.position).distance(vec3(1.0, storey, 0.5));
            cases.check(miss < 0.05, format_args!("from y = {y}, {site}"));
        }
    }
}

#[test]
fn point_by_a_wall_snaps_sideways_and_not_to_the_storey_above() {
    let mut cases = Cases::default();
    let level = two_storeys().wall(0.2, [0.0, 2.4], ROOM);
    for site in level.sites(&settings(|_| ())) {
        let found = site.mesh.nearest_point(site.in_world(vec3(0.15, 0.0, 0.0))).unwrap();
        let found = site.in_sketch(found.position);
        cases.check(found.y.abs() < 0.05 && found.x > 0.0, format_args!("{found}, {site}"));
    }
}

#[test]
fn path_to_the_storey_above_goes_round_by_the_ramp() {
    let mut cases = Cases::default();
    let (below, above) = (Vec3::ZERO, vec3(0.0, 2.6, 0.0));
    for site in two_storeys().sites(&settings(|_| ())) {
        let length = site.path(below, above).path().unwrap().length_xz();
        cases.check(site.joins(below, above) && (26.0..33.0).contains(&length), &site);
    }
}

#[test]
fn ends_snap_within_two_metres_in_plan_and_four_in_height() {
    let mut cases = Cases::default();
    for site in room().sites(&settings(|_| ())) {
        let corners = judge::walls(&site.mesh).concat().into_iter().map(|c| site.in_sketch(c));
        let outmost = corners.max_by(|a, b| a.x.total_cmp(&b.x)).unwrap();
        for (point, is_off) in [
            (outmost + Vec3::X * 1.95, false),
            (outmost + Vec3::X * 2.05, true),
            (outmost + vec3(1.9, 3.9, 0.0), false),
            (Vec3::Y * 3.9, false),
            (Vec3::Y * 4.1, true),
            (Vec3::Y * -3.9, false),
            (Vec3::Y * -4.1, true),
            (Vec3::splat(1e30), true),
            (Vec3::NAN, true),
        ] {
            let ends_off = |from, to| match site.path(from, to) {
                PathResult::OffMesh { start, goal } => (start, goal),
                _ => (false, false),
            };
            let found =
                [ends_off(point, Vec3::X), ends_off(Vec3::X, point), ends_off(point, point)];
            let expected = [(is_off, false), (false, is_off), (is_off, is_off)];
            cases.check(found == expected, format_args!("{point}, {site}"));
        }
    }
}

#[test]
fn path_to_where_it_starts_is_complete_and_has_no_length() {
    let site = room().build(PLACES[3], &settings(|_| ()));
    let PathResult::Complete(path) = site.path(Vec3::X, Vec3::X) else { panic!("not complete") };
    assert_eq!(path.length_xz(), 0.0);
    assert_eq!(path.follow_surface(&site.mesh).unwrap().length(), 0.0);
}

#[test]
fn partial_path_ends_at_the_wall_before_the_goal() {
    let mut cases = Cases::default();
    for site in room().wall(0.2, [0.0, 3.0], ROOM).sites(&settings(|_| ())) {
        let result = site.path(vec3(-3.5, 0.0, -3.5), vec3(3.0, 0.0, 2.0));
        let end = site.in_sketch(*result.path().unwrap().corners.last().unwrap());
        let is_at_wall = (-1.3..-0.4).contains(&end.x) && (end.z - 2.0).abs() < 1.5;
        cases.check(
            matches!(result, PathResult::Partial(_)) && is_at_wall,
            format_args!("{end}, {site}"),
        );
    }
}

#[test]
fn search_gives_the_same_answers_when_used_again_on_other_meshes() {
    let (mut search, random) = (PathSearch::default(), &mut Rng::with_seed(3));
    let sites: Vec<_> = (0..4).map(generated_site).collect();
    for (_, Site { mesh, .. }) in product(0..25, &sites) {
        let [from, to] = [(); 2].map(|()| random_point(mesh, random));
        let filter = AreaFilter::default();
        search.start(mesh, from, to, &filter, SearchOptions::default()).unwrap();
        let (reused, fresh) = (search.finish(mesh, &filter).unwrap(), mesh.find_path(from, to));
        assert_eq!(reused.path().unwrap().corners, fresh.path().unwrap().corners);
    }
}

/// A flat floor with pillars too slim to stand on.
fn pillared_hall(random: &mut Rng) -> Sketch {
    let floor = Sketch::new().floor([-12.0, 12.0], 0.0, [-12.0, 12.0]);
    (0..9).fold(floor, |level, _| {
        let [x, z, length] = [20.0, 16.0, 6.0].map(|range| random.f32() * range);
        level.block([x - 10.0, x - 9.5], [0.0, 3.0], [z - 10.0, z - 9.5 + length])
    })
}

#[test]
fn nearest_point_agrees_with_brute_force() {
    let (mut cases, random) = (Cases::default(), &mut Rng::with_seed(4));
    for site in pillared_hall(random).sites(&settings(|s| s.tile_size = 24)) {
        let mut triangles = Vec::new();
        site.mesh.polygons().for_each(|polygon| triangles.extend(polygon.triangles()));
        for _ in 0..100 {
            let point = site.in_world(vec3(random.f32() - 0.5, 0.0, random.f32() - 0.5) * 30.0);
            let distances = triangles.iter().map(|&t| judge::distance_to_triangle(t, point));
            let least = distances.fold(f32::INFINITY, f32::min);
            let holds = match site.mesh.nearest_point(point) {
                Some(found) => {
                    // In a corner, the mesh on the point's own side comes before nearer mesh.
                    let distance = found.position.distance(point);
                    let is_in_corner = least > 0.3 && distance < 1.3;
                    least < 2.01
                        && (distance - least < 0.01 || is_in_corner && distance < 2.0 * least)
                }
                None => least > 1.99,
            };
            cases.check(holds, format_args!("{point} is {least} m from the mesh, {site}"));
        }
    }
}

/// Dijkstra's search over every straight line between wall corners, on a mesh of one storey.
fn shortest_length(site: &Site, from: Vec3, to: Vec3) -> f32 {
    let walls = judge::walls(&site.mesh);
    let is_clear = |a: Vec3, b: Vec3| {
        let blocks = |&[c, d]: &[Vec3; 2]| {
            let crosses =
                turn(a, b, c) * turn(a, b, d) < 0.0 && turn(c, d, a) * turn(c, d, b) < 0.0;
            // A line through a corner is found as two lines, each judged by itself.
            crosses || (c != a && c != b && judge::nearest_on_segment([a, b], c).distance(c) < 1e-4)
        };
        let middle = a.midpoint(b);
        !walls.iter().any(blocks)
            && site.mesh.nearest_point(middle).is_some_and(|p| p.position.distance(middle) < 1e-3)
    };
    let corners = walls.iter().map(|wall| wall[0]).chain([to]);
    let mut open: Vec<_> = corners.map(|at| (f32::INFINITY, at)).chain([(0.0, from)]).collect();
    loop {
        open.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (length, at) = open.pop().unwrap();
        if at == to {
            return length;
        }
        for (best, next) in &mut open {
            let through = length + at.xz().distance(next.xz());
            if through < *best && is_clear(at, *next) {
                *best = through;
            }
        }
    }
}

#[test]
fn paths_are_never_shorter_than_brute_force_and_seldom_longer() {
    let (mut cases, random) = (Cases::default(), &mut Rng::with_seed(5));
    let (mut total, mut least_total) = (0.0, 0.0);
    for (place, tile_size) in product(PLACES, [0, 24]) {
        let site = pillared_hall(random).build(place, &settings(|s| s.tile_size = tile_size));
        for _ in 0..6 {
            let [from, to] = [(); 2].map(|()| random_point(&site.mesh, random));
            let PathResult::Complete(path) = site.mesh.find_path(from, to) else { continue };
            let (length, least) = (path.length_xz(), shortest_length(&site, from, to));
            cases.check(length > least - 0.01, format_args!("{length} < {least}, {site}"));
            (total, least_total) = (total + length, least_total + least);
        }
    }
    assert!(total < least_total * 1.03, "{total} m in all, where {least_total} would do");
}
