//! What holds of the mesh of any level, tried on generated ones.

use std::collections::HashSet;
use std::sync::LazyLock;

use fastrand::Rng;
use navscope::{NavMesh, Path, PathResult};

use crate::kit::judge::{self, Verdict};
use crate::kit::{Cases, Site, generated_site, random_point};

/// A site's seed is its index.
static SITES: LazyLock<Vec<Site>> = LazyLock::new(|| (0..120).map(generated_site).collect());

fn check_meshes(judge: impl Fn(&NavMesh) -> Verdict) {
    let mut cases = Cases::default();
    for (seed, site) in SITES.iter().enumerate() {
        cases.check_sound(judge(&site.mesh), format_args!("seed {seed}, {site}"));
    }
}

fn check_paths(judge: impl Fn(&Site, &Path) -> Verdict) {
    let mut cases = Cases::default();
    let random = &mut Rng::with_seed(1);
    for (seed, site) in SITES.iter().enumerate() {
        for _ in 0..20 {
            let [from, to] = [(); 2].map(|()| random_point(&site.mesh, random));
            let verdict = judge(site, site.mesh.find_path(from, to).path().unwrap());
            cases.check_sound(verdict, format_args!("seed {seed}, {from} to {to}"));
        }
    }
}

#[test]
fn polygons_are_convex() {
    check_meshes(judge::polygons_are_convex);
}

#[test]
fn detail_covers_each_polygon() {
    check_meshes(judge::detail_covers_each_polygon);
}

#[test]
fn portals_agree_from_both_sides() {
    check_meshes(judge::portals_agree);
}

#[test]
fn islands_are_what_portals_join() {
    check_meshes(|mesh| {
        let mut seen = HashSet::new();
        for polygon in mesh.polygons().filter(|polygon| seen.insert(polygon.island())) {
            let island = mesh.polygons().filter(|other| other.island() == polygon.island());
            if judge::flood(mesh, polygon.id()) != island.map(|other| other.id()).collect() {
                return Err(format!("the island of {:?} is not its flood", polygon.corners()));
            }
        }
        if seen.len() == mesh.island_count() { Ok(()) } else { Err("miscounted".to_owned()) }
    });
}

#[test]
fn paths_stay_on_the_mesh() {
    check_paths(|site, path| judge::path_stays_on_mesh(&site.mesh, path));
}

#[test]
fn paths_pass_through_no_geometry() {
    check_paths(|site, path| judge::path_is_clear_of_level(&site.level, &site.mesh, path));
}

#[test]
fn path_is_complete_if_it_can_be_and_else_ends_as_near_as_it_can_get() {
    let mut cases = Cases::default();
    let random = &mut Rng::with_seed(2);
    for (seed, Site { mesh, .. }) in SITES.iter().enumerate() {
        for _ in 0..8 {
            let [from, to] = [(); 2].map(|()| random_point(mesh, random));
            let [start, goal] = [from, to].map(|end| mesh.nearest_point(end).unwrap().polygon);
            let reachable = judge::flood(mesh, start);
            let mut least = f32::INFINITY;
            for polygon in reachable.iter().map(|&id| mesh.polygon(id).unwrap()) {
                let distances = polygon.triangles().map(|t| judge::distance_to_triangle(t, to));
                least = distances.fold(least, f32::min);
            }

            let result = mesh.find_path(from, to);
            let is_complete = matches!(result, PathResult::Complete(_));
            let left = result.path().unwrap().corners.last().unwrap().distance(to);
            cases.check(
                is_complete == reachable.contains(&goal) && left <= least + 0.1,
                format_args!("seed {seed}, {from} to {to}: ends {left} m off, and could {least}"),
            );
        }
    }
}
