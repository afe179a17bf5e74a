//! Only the polygons under an obstacle are made anew.

use std::time::Duration;

use fastrand::Rng;
use navscope::formats::ReadOptions;
use navscope::formats::navmesh::{decode, encode};
use navscope::glam::{Vec3, vec3};
use navscope::obstacles::{Obstacle, ObstacleShape, Obstacles, Partition, Rebuild};
use navscope::{AreaFilter, Builder, FaultKind, NavMesh};

use crate::kit::{Cases, PLACES, Sketch, judge, open_level, product};
use crate::obstacles::{cached, court, cylinder, meshes, random_obstacle, with_obstacles};
use crate::shared_data::data;

/// Each side of each polygon, with where the polygon across it starts.
fn sides(mesh: &NavMesh) -> Vec<(Vec3, Vec3, Option<Vec3>)> {
    let start_of = |id| mesh.polygon(id).unwrap().corners()[0];
    let sides = mesh.polygons().flat_map(|polygon| polygon.sides());
    sides.map(|side| (side.start, side.end, side.neighbour.map(start_of))).collect()
}

/// An obstacle that ends a hair from a wall or a tile's border leaves a sliver there.
fn faults_of(mesh: &NavMesh) -> Vec<navscope::MeshFault> {
    mesh.check(None).into_iter().filter(|fault| fault.kind != FaultKind::Sliver).collect()
}

#[test]
fn patched_tiles_are_sound_keep_their_heights_and_are_linked_as_a_loaded_mesh_is() {
    let (mut cases, mut random, filter) =
        (Cases::default(), Rng::with_seed(8), AreaFilter::default());
    let mut methods = Vec::new();
    for (name, first) in meshes().filter(|(_, mesh)| mesh.surface_memory().tiles > 0) {
        let (mut mesh, mut obstacles) = (first.clone(), Obstacles::default());
        let mut is_patched = true;
        for _ in 0..20 {
            let obstacle = random_obstacle(&first, &mut random);
            let name = format!("{name}, with {obstacle:?}");
            obstacles.add(obstacle).unwrap();
            let tiles = obstacles.update(&mut mesh, Duration::MAX).tiles;
            methods.extend(tiles.iter().map(|tile| tile.method));
            is_patched &= tiles.iter().all(|tile| tile.method == Rebuild::FromSurface);
            cases.check_sound(judge::mesh_is_sound(&mesh), &name);
            let loaded = decode(&encode(&mesh)).unwrap();
            cases.check(
                sides(&mesh) == sides(&loaded) && mesh.island_count() == loaded.island_count(),
                format_args!("{name}: linked otherwise"),
            );
            if !is_patched {
                continue;
            }
            let faults = faults_of(&mesh);
            cases
                .check(faults.len() <= faults_of(&first).len(), format_args!("{name}: {faults:?}"));
            for point in mesh.random_points(&filter, 3).unwrap().take(100) {
                let miss = first.nearest_point(point.position).unwrap().position - point.position;
                // Uneven ground is fitted afresh, and each fit may be half a cell's height off.
                let is_near = miss.length() < 0.03
                    || judge::mesh_height_error(&first, point.position, 0.2).is_some();
                cases.check(is_near, format_args!("{name}: {point:?} is {miss} off"));
            }
        }
    }
    let patched = methods.iter().filter(|&&method| method == Rebuild::FromSurface).count();
    // The rest have a slope that rises over one of their obstacles, or a sliver.
    cases.check(patched * 4 > methods.len() * 3, format_args!("only {patched} were patched"));
}

#[test]
fn polygons_that_no_obstacle_stands_on_are_kept() {
    let first = court().build(PLACES[0], &cached(Builder::Voxel, 0.6)).mesh;
    let spot = vec3(1.0, 0.0, -4.0);
    let mesh = with_obstacles(&first, [cylinder(spot, 0.2)], Partition::Largest);
    assert!(mesh.walkable_area() < first.walkable_area() - 2.0);
    for old in first.polygons() {
        let is_near =
            old.triangles().any(|corners| judge::distance_to_triangle(corners, spot) < 0.9);
        assert!(is_near || mesh.polygons().any(|new| new.corners() == old.corners()), "{old:?}");
    }
}

#[test]
fn the_heightfield_tells_where_a_slope_rises_over_an_obstacle() {
    let ramp = Sketch::new().ramp([-4.0, 4.0], [0.0, 4.0], [-4.0, 4.0]);
    let first = ramp.build(PLACES[0], &cached(Builder::Voxel, 0.0)).mesh;
    let place = |height: f32| {
        let (mut mesh, mut obstacles) = (first.clone(), Obstacles::default());
        let shape = ObstacleShape::Box { size: vec3(4.0, height, 2.0) };
        obstacles.add(Obstacle::new(shape, Vec3::ZERO)).unwrap();
        let tiles = obstacles.update(&mut mesh, Duration::MAX).tiles;
        let methods: Vec<_> = tiles.iter().map(|tile| tile.method).collect();
        (methods, (first.walkable_area() - mesh.walkable_area()).round())
    };
    assert_eq!(place(0.3), (vec![], 0.0));
    // It takes 2 m by 2 m, and tracing may take up to half a cell more all round.
    let (methods, lost) = place(2.0);
    assert!(methods == [Rebuild::FromSurface] && (4.0..=5.0).contains(&lost), "{lost} m²");
    assert_eq!(place(4.0), (vec![Rebuild::FromSurface], 8.0));
}

#[test]
#[ignore = "needs ../shared/data"]
fn other_peoples_levels_stay_sound_under_obstacles() {
    let (mut cases, mut random) = (Cases::default(), Rng::with_seed(9));
    for (name, radius) in product(["dungeon", "nav_test", "undulating"], [0.0, 0.6]) {
        let level = open_level(data(&format!("levels/{name}.obj")), &ReadOptions::default());
        let first = navscope::build(&level, &cached(Builder::Voxel, radius)).unwrap().mesh;
        let faults = faults_of(&first).len();
        for round in 0..5 {
            let (mut mesh, mut obstacles) = (first.clone(), Obstacles::default());
            (0..100).for_each(|_| _ = obstacles.add(random_obstacle(&first, &mut random)).unwrap());
            _ = obstacles.update(&mut mesh, Duration::MAX);
            let name = format!("{name}, radius {radius}, round {round}");
            cases.check_sound(judge::mesh_is_sound(&mesh), &name);
            let found = faults_of(&mesh);
            cases.check(found.len() <= faults, format_args!("{name}: {faults} before, {found:?}"));
        }
    }
}
