//! Obstacles come and go, and the mesh follows.

use std::time::Duration;

use fastrand::Rng;
use navscope::crowd::{AgentSettings, Crowd, Order};
use navscope::formats::navmesh::encode;
use navscope::glam::{Quat, Vec3, Vec3Swizzles, vec2, vec3};
use navscope::obstacles::{Obstacle, ObstacleShape, Obstacles, Partition, Rebuild};
use navscope::{
    AreaFilter, AreaId, AreaPrism, BuildSettings, Builder, NavMesh, PathResult, PathSearch,
    QueryError, SearchOptions,
};

use crate::kit::{Cases, PLACES, Sketch, judge, product, settings};

pub fn cached(builder: Builder, radius: f32) -> BuildSettings {
    settings(|s| {
        (s.builder, s.tile_size, s.keep_heightfields, s.agent.radius) = (builder, 32, true, radius)
    })
}

pub fn cylinder(position: Vec3, radius: f32) -> Obstacle {
    Obstacle::new(ObstacleShape::Cylinder { radius, height: 2.0 }, position)
}

fn yard() -> Sketch {
    Sketch::new().floor([-12.0, 12.0], 0.0, [-12.0, 12.0])
}

/// A yard with a wall, a crate that is too small to keep, and a ramp up to a second storey.
pub fn court() -> Sketch {
    yard()
        .block([-8.0, -7.5], [0.0, 3.0], [-12.0, 2.0])
        .block([3.0, 4.9], [0.0, 1.5], [-8.0, -6.1])
        .ramp([-4.0, 4.0], [0.0, 3.0], [6.0, 10.0])
        .floor([4.0, 12.0], 3.0, [0.0, 10.0])
}

fn hills() -> Sketch {
    Sketch::new().terrain(12, |x, z| (x * 0.4).sin() + (z * 0.3).cos())
}

/// Half of them stand exactly on the lattice, or on a tile's border or corner.
pub fn random_obstacle(mesh: &NavMesh, random: &mut Rng) -> Obstacle {
    let mut position =
        mesh.random_points(&AreaFilter::default(), random.u64(..)).unwrap().draw().position;
    if let Some(pitch) = random.choice([None, None, Some(0.3), Some(4.8)]).unwrap() {
        position = ((position / pitch).round() * pitch).with_y(position.y);
    }
    let mut size = || random.choice([0.02, 0.6, 1.3, 3.0]).unwrap();
    let shapes = [
        ObstacleShape::Cylinder { radius: size(), height: 2.0 },
        ObstacleShape::Box { size: vec3(size(), 2.0, size()) },
    ];
    let mut obstacle = Obstacle::new(random.choice(shapes).unwrap(), position - Vec3::Y * 0.5);
    let any_angle = 360.0 * random.f32();
    obstacle.yaw = random.choice([0.0, 45.0, 90.0, any_angle]).unwrap();
    obstacle
}

/// In plan; negative inside.
fn distance_from(obstacle: &Obstacle, point: Vec3) -> f32 {
    let offset =
        (Quat::from_rotation_y(-obstacle.yaw.to_radians()) * (point - obstacle.position)).xz();
    match obstacle.shape {
        ObstacleShape::Cylinder { radius, .. } => offset.length() - radius,
        ObstacleShape::Box { size } => {
            let outside = offset.abs() - size.xz() / 2.0;
            outside.max(vec2(0.0, 0.0)).length() + outside.max_element().min(0.0)
        }
        _ => unreachable!(),
    }
}

pub fn with_obstacles(
    first: &NavMesh,
    all: impl IntoIterator<Item = Obstacle>,
    partition: Partition,
) -> NavMesh {
    let (mut mesh, mut obstacles) = (first.clone(), Obstacles::default());
    obstacles.set_partition(partition);
    all.into_iter().for_each(|obstacle| _ = obstacles.add(obstacle).unwrap());
    obstacles.update(&mut mesh, Duration::MAX);
    mesh
}

/// Meshes with and without heightfields, flat and not, for agents with and without a radius.
pub fn meshes() -> impl Iterator<Item = (String, NavMesh)> {
    let far = PLACES[3].shifted(vec3(9e3, 0.0, -7e3));
    let builds = [(Builder::Voxel, 0.6), (Builder::Voxel, 0.0), (Builder::AsIs, 0.6)];
    product(product([court as fn() -> Sketch, hills], builds), [PLACES[0], PLACES[8], far]).map(
        |((sketch, (builder, radius)), place)| {
            let site = sketch().build(place, &cached(builder, radius));
            (format!("{builder:?}, {site}"), site.mesh)
        },
    )
}

#[test]
fn any_sequence_of_changes_equals_a_fresh_build_and_removing_all_gives_the_first_mesh() {
    let (mut cases, mut random) = (Cases::default(), Rng::with_seed(6));
    for (name, first) in meshes() {
        let (mut mesh, mut obstacles) = (first.clone(), Obstacles::default());
        for _ in 0..25 {
            let ids: Vec<_> = obstacles.iter().map(|(id, _)| id).collect();
            match (random.u8(..6), random.choice(ids)) {
                (0, Some(id)) => _ = obstacles.remove(id).unwrap(),
                (1 | 2, Some(id)) => {
                    obstacles.set(id, random_obstacle(&first, &mut random)).unwrap()
                }
                (3, _) => obstacles.set_partition(
                    random.choice([Partition::Largest, Partition::Monotone]).unwrap(),
                ),
                _ => _ = obstacles.add(random_obstacle(&first, &mut random)).unwrap(),
            }
            if random.bool() {
                obstacles.update(&mut mesh, Duration::ZERO);
            }
        }
        obstacles.update(&mut mesh, Duration::MAX);
        let fresh =
            with_obstacles(&first, obstacles.iter().map(|(_, o)| o.clone()), obstacles.partition());
        cases.check(
            encode(&mesh) == encode(&fresh) && mesh.island_count() == fresh.island_count(),
            format_args!("not fresh: {name}"),
        );
        let ids: Vec<_> = obstacles.iter().map(|(id, _)| id).collect();
        ids.into_iter().for_each(|id| _ = obstacles.remove(id).unwrap());
        obstacles.update(&mut mesh, Duration::MAX);
        cases.check(encode(&mesh) == encode(&first), format_args!("not restored: {name}"));
    }
}

#[test]
fn obstacles_take_the_ground_within_the_radius_and_no_other() {
    let (mut cases, mut random, filter) =
        (Cases::default(), Rng::with_seed(7), AreaFilter::default());
    for ((name, first), partition) in
        meshes().zip([Partition::Largest, Partition::Monotone].into_iter().cycle())
    {
        let all: Vec<_> = (0..8).map(|_| random_obstacle(&first, &mut random)).collect();
        let (mesh, radius) = (with_obstacles(&first, all.clone(), partition), first.agent().radius);
        cases
            .check_sound(judge::portals_agree(&mesh).and(judge::polygons_are_convex(&mesh)), &name);
        let clearance = |point: Vec3, slack: f32| {
            let level = all.iter().filter(|o| (point.y - o.position.y).abs() < 2.0 + slack);
            level.map(|obstacle| distance_from(obstacle, point)).fold(f32::INFINITY, f32::min)
        };
        for point in mesh.random_points(&filter, 1).unwrap().take(1500).map(|point| point.position)
        {
            cases.check(
                clearance(point, -0.5) > radius - 0.1,
                format_args!("{name}: mesh at {point}"),
            );
            let is_old = first
                .nearest_point(point)
                .is_some_and(|old| (old.position - point).xz().length() < 0.2);
            cases.check(is_old, format_args!("{name}: new ground at {point}"));
        }
        for point in first.random_points(&filter, 2).unwrap().take(1500).map(|point| point.position)
        {
            let miss = mesh.nearest_point(point).map_or(Vec3::ONE, |near| near.position - point);
            let is_kept = miss.xz().length() < 0.2 && miss.y.abs() < 0.25;
            cases.check(
                is_kept || clearance(point, 0.5) < radius + 0.6,
                format_args!("{name}: lost {point} by {miss}"),
            );
        }
    }
}

#[test]
fn no_obstacle_is_lost_however_small_or_many() {
    for (builder, radius) in product([Builder::Voxel, Builder::AsIs], [0.0, 0.2]) {
        let first = yard().build(PLACES[0], &cached(builder, radius)).mesh;
        let spot = |(i, j): (i8, i8)| vec3(i.into(), 0.0, j.into()) * 1.65;
        let mesh = with_obstacles(
            &first,
            product(-6..7, -6..7).map(|at| cylinder(spot(at), 0.01)),
            Partition::Largest,
        );
        let covers =
            |point: Vec3| mesh.nearest_point(point).unwrap().position.distance(point) < 0.005;
        assert!(!product(-6..7, -6..7).map(spot).any(covers), "{builder:?}, radius {radius}");
        assert_eq!(mesh.island_count(), 1, "{builder:?}, radius {radius}");
    }
}

#[test]
fn only_touched_tiles_are_built_a_few_at_a_time_and_a_covered_tile_comes_back() {
    let first = yard().build(PLACES[0], &cached(Builder::Voxel, 0.6)).mesh;
    let (mut mesh, mut obstacles) = (first.clone(), Obstacles::default());
    let id = obstacles.add(cylinder(Vec3::ZERO, 1.0)).unwrap();
    let methods: Vec<_> =
        obstacles.update(&mut mesh, Duration::MAX).tiles.iter().map(|tile| tile.method).collect();
    assert_eq!(methods, [Rebuild::FromSurface]);

    obstacles.set(id, cylinder(Vec3::ZERO, 40.0)).unwrap();
    let left: Vec<_> =
        (0..9).map(|_| obstacles.update(&mut mesh, Duration::ZERO).tiles_left).collect();
    assert_eq!((left, mesh.polygon_count()), ((0..9).rev().collect(), 0));
    obstacles.remove(id).unwrap();
    obstacles.update(&mut mesh, Duration::MAX);
    assert!(obstacles.is_up_to_date() && encode(&mesh) == encode(&first));
    assert!(mesh.surface_memory().tiles == 9);
}

#[test]
fn an_obstacle_leaves_other_storeys_and_painted_areas_alone() {
    let mut first = yard()
        .floor([-12.0, 12.0], 2.5, [-12.0, 12.0])
        .build(PLACES[0], &cached(Builder::Voxel, 0.6))
        .mesh;
    let outline = vec![vec2(5.0, 5.0), vec2(11.0, 5.0), vec2(11.0, 11.0), vec2(5.0, 11.0)];
    first.paint(&AreaPrism::new(outline, -1.0..=1.0, AreaId(3))).unwrap();
    let spots = [Vec3::ZERO, vec3(8.0, 0.0, 8.0)];
    let mesh = with_obstacles(&first, spots.map(|spot| cylinder(spot, 1.0)), Partition::Largest);
    let miss = |point: Vec3| mesh.nearest_point(point).unwrap().position.distance(point);
    assert!(spots.into_iter().all(|spot| miss(spot) > 1.5 && miss(spot.with_y(2.5)) < 0.01));
    let beside = mesh.nearest_point(vec3(5.5, 0.0, 5.5)).unwrap();
    assert_eq!(mesh.polygon(beside.polygon).unwrap().area(), AreaId(3));
}

#[test]
fn searches_and_agents_notice_an_obstacle_and_one_under_it_is_moved_out() {
    let (mut mesh, filter) =
        (yard().build(PLACES[0], &cached(Builder::Voxel, 0.6)).mesh, AreaFilter::default());
    let (from, to) = (vec3(-10.0, 0.0, 0.0), vec3(10.0, 0.0, 0.0));
    let (mut search, mut crowd) = (PathSearch::default(), Crowd::default());
    search.start(&mesh, from, to, &filter, SearchOptions::default()).unwrap();
    let _ = search.advance(&mesh, &filter, 2).unwrap();
    let [walker, buried] = [from, vec3(0.0, 0.0, 0.5)]
        .map(|at| crowd.add(&mesh, at, AgentSettings::for_mesh(&mesh)).unwrap());
    crowd.order(walker, Order::GoTo(to)).unwrap();
    (0..30).for_each(|_| _ = crowd.tick(&mesh, &filter).unwrap());

    let mut obstacles = Obstacles::default();
    obstacles.add(cylinder(Vec3::ZERO, 3.0)).unwrap();
    obstacles.update(&mut mesh, Duration::MAX);
    assert_eq!(search.advance(&mesh, &filter, 2), Err(QueryError::MeshChanged));
    assert!(
        matches!(mesh.find_path(from, to), PathResult::Complete(path) if path.length_xz() > 21.0)
    );
    crowd.tick(&mesh, &filter).unwrap();
    assert!(crowd.agent(buried).unwrap().position().distance(vec3(0.0, 0.0, 3.6)) < 0.6);
    for _ in 0..600 {
        crowd.tick(&mesh, &filter).unwrap();
        assert!(crowd.agents().all(|agent| agent.position().length() > 3.5));
    }
    assert!(crowd.agent(walker).unwrap().has_arrived());
}
