//! Files of version 1, which every later version must open as they stand.

use std::fs;
use std::path::{Path, PathBuf};

use navscope::crowd::{Avoidance, Order, Steering};
use navscope::formats::{ReadOptions, UpAxis, navmesh};
use navscope::glam::vec3;
use navscope::scene::{self, Scene, SceneOrder};
use navscope::{AreaId, Builder, Flags, NavMesh, PathResult};

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

pub const NAVMESH_HEADER: usize = 24;

/// A `.navmesh` of version 1 with this body, and a checksum that is true.
pub fn navmesh_file(body: &[u8]) -> Vec<u8> {
    let (checksum, length) = (crc32fast::hash(body), body.len() as u64);
    [b"NAVSCOPE\x01\0\0\0", &checksum.to_le_bytes()[..], &length.to_le_bytes(), body].concat()
}

fn open(name: &str) -> Scene {
    let scene = scene::open(&fixture(name), &ReadOptions::default()).unwrap();
    assert_eq!(scene.warnings, []);
    scene
}

/// What the scene builds and the saved navmesh holds.
fn assert_is_the_yard(mesh: &NavMesh) {
    let agent = mesh.agent();
    assert_eq!(
        [agent.radius, agent.height, agent.max_climb, agent.max_slope],
        [0.5, 1.8, 0.4, 40.0]
    );
    assert_eq!(mesh.island_count(), 2);
    let [link] = Vec::from_iter(mesh.links().map(|link| link.request)).try_into().unwrap();
    assert_eq!((link.from, link.to), (vec3(19.0, 0.0, 1.0), vec3(32.0, 0.0, 1.0)));
    assert_eq!((link.traits.area, link.traits.flags), (AreaId(7), Flags::JUMP | Flags(0x20)));
    assert!(!link.two_way);
    let pond = Vec::from_iter(mesh.polygons().filter(|polygon| polygon.area() == AreaId(3)));
    assert!(pond.iter().all(|polygon| polygon.flags() == Flags::SWIM | Flags::DISABLED));
    assert!((pond.iter().map(|polygon| polygon.plan_area()).sum::<f64>() - 9.0).abs() < 0.01);
    let mound = mesh.nearest_point(vec3(15.0, 1.0, 5.0)).unwrap().position;
    assert!((mound.y - 1.0).abs() < 0.1, "{mound}");
}

#[test]
fn the_navmesh_of_version_1_opens() {
    let scene = open("version-1.navmesh");
    let mesh = scene.saved_mesh().unwrap();
    assert_is_the_yard(mesh);
    assert_eq!((mesh.polygon_count(), mesh.tile_count()), (54, 10));
    assert!((mesh.walkable_area() - 488.7176).abs() < 1e-3);
    let PathResult::Complete(path) = mesh.find_path(vec3(1.0, 0.0, 1.0), vec3(33.0, 0.0, 5.0))
    else {
        panic!("the link leads to the island")
    };
    assert!((path.length_xz() - 35.123).abs() < 1e-3);
}

#[test]
fn the_scene_of_version_1_keeps_its_settings() {
    let Scene { read_options, settings, stitch, flight, filter, pieces, .. } =
        open("version-1.toml");
    assert_eq!((read_options.up, read_options.scale), (UpAxis::Z, 0.5));
    assert_eq!(
        [settings.cell_size, settings.cell_height, settings.min_island_area],
        [0.25, 0.1, 2.0]
    );
    assert_eq!((settings.tile_size, settings.merge_cells), (64, false));
    assert_eq!((stitch.tolerance, stitch.max_length, stitch.k1, stitch.k2), (0.1, 3.0, 32, 4));
    assert_eq!(stitch.method.name(), "kd-tree");
    assert_eq!([flight.radius, flight.spacing, flight.margin], [0.4, 2.5, 3.0]);
    assert_eq!(filter.include, Flags::WALK | Flags::SWIM | Flags::JUMP | Flags(0x20));
    assert_eq!(filter.exclude, Flags::DISABLED | Flags::DOOR);
    assert_eq!([3, 7].map(|area| filter.area_cost(AreaId(area))), [10.0, 1.5]);

    let places = pieces.iter().map(|it| (it.builder, it.position.x, [it.yaw, it.pitch, it.roll]));
    let expected = [
        (Builder::Voxel, 0.0, [0.0; 3]),
        (Builder::Voxel, 20.0, [180.0, 0.0, 0.0]),
        (Builder::Delaunay, 30.0, [0.0, 1.0, -1.0]),
    ];
    assert_eq!(Vec::from_iter(places), expected);
    assert!(pieces[2].impassable.contains(&3) && pieces[2].leave_out.contains("tarpaulin"));
}

#[test]
fn the_scene_of_version_1_keeps_its_crowd_and_probe() {
    let Scene { crowd, probes, .. } = open("version-1.toml");
    let (shared, usual) = (crowd.settings, crowd.defaults);
    assert_eq!((shared.seed, shared.path_nodes_per_tick), (7, 512));
    assert_eq!([shared.sight_shortcut, shared.search_shortcut, shared.give_way], [false; 3]);
    let numbers = [usual.radius, usual.height, usual.speed, usual.acceleration, usual.separation];
    assert_eq!(numbers, [0.4, 1.7, 2.5, 10.0, 0.25].map(Some));
    assert_eq!(usual.avoidance.map(Avoidance::name), Some("adaptive"));
    assert_eq!(usual.steering.map(Steering::name), Some("straight"));
    let orders = [
        SceneOrder::Alone(Order::Patrol(vec![vec3(9.0, 0.0, 1.0), vec3(1.0, 0.0, 1.0)])),
        SceneOrder::Follow(0),
        SceneOrder::Alone(Order::GoTo(vec3(33.0, 0.0, 5.0))),
        SceneOrder::Alone(Order::Wander { radius: 4.0 }),
    ];
    assert_eq!(Vec::from_iter(crowd.agents.iter().map(|agent| agent.order.clone())), orders);
    assert_eq!(crowd.agents[1].options.radius, Some(0.3));

    let [probe] = &probes[..] else { panic!("{probes:?}") };
    assert_eq!((&*probe.tool, probe.points.len(), &*probe.choices[0]), ("path", 2, "A*"));
    assert_eq!(probe.numbers["budget"], 100.0);
}

#[test]
fn the_scene_of_version_1_builds_and_passes_its_checks() {
    let scene = open("version-1.toml");
    let built = scene.build().unwrap();
    assert_eq!(built.report.warnings, []);
    assert_is_the_yard(&built.mesh);
    let outcomes =
        scene.checks.iter().map(|it| it.run(&built.mesh, &built.filter).unwrap().failure);
    assert_eq!(Vec::from_iter(outcomes), [None; 3]);
    assert_eq!(scene.obstacles.len(), 4);
    for obstacle in &scene.obstacles {
        let nearest = built.mesh.nearest_point(obstacle.position).unwrap().position;
        assert!((nearest - obstacle.position).with_y(0.0).length() > 0.4, "{obstacle:?}");
    }
}

#[test]
fn the_scene_of_version_1_with_a_saved_navmesh_opens() {
    let scene = open("version-1-saved.toml");
    let mesh = scene.saved_mesh().unwrap();
    assert_eq!((mesh.polygon_count(), mesh.links().count()), (54, 0));
    let [piece] = &scene.pieces[..] else { panic!("{} pieces", scene.pieces.len()) };
    assert_eq!(piece.builder, Builder::Grid);
    assert_eq!(piece.level.bounds().unwrap().max, vec3(60.0, 0.5, 60.0));
    assert_eq!(scene.crowd.agents[0].order, SceneOrder::Alone(Order::Stay));
    assert_eq!(
        scene.crowd.agents[1].order,
        SceneOrder::Alone(Order::Wander { radius: f32::INFINITY })
    );
}

#[test]
fn a_mesh_is_still_written_as_version_1_has_it() {
    let bytes = fs::read(fixture("version-1.navmesh")).unwrap();
    assert!(navmesh::encode(&navmesh::decode(&bytes).unwrap()) == bytes);
}

#[test]
fn the_walls_section_of_version_1_opens_and_keeps_a_point_on_its_side() {
    let bytes = fs::read(fixture("version-1-walls.navmesh")).unwrap();
    let mesh = navmesh::decode(&bytes).unwrap();
    // It is between two crates, and the mesh behind the wall at x = 0 is the nearer.
    assert!(mesh.nearest_point(vec3(-0.1, 0.0, 0.0)).unwrap().position.x < -1.0);
    assert!(navmesh::encode(&mesh) == bytes);
}

#[test]
fn sections_that_a_later_release_adds_are_passed_over() {
    let bytes = fs::read(fixture("version-1.navmesh")).unwrap();
    let with =
        |more: &[u8]| navmesh::decode(&navmesh_file(&[&bytes[NAVMESH_HEADER..], more].concat()));
    assert_is_the_yard(&with(b"COST\x03\0\0\0abcNOTE\0\0\0\0").unwrap());
    assert!(with(b"COST\x04\0\0\0abc").is_err());
}

#[test]
fn a_later_version_is_refused_before_anything_else_is_read() {
    let message = navmesh::decode(b"NAVSCOPE\x02\0\0\0").unwrap_err().to_string();
    assert!(message.contains("version 2") && message.contains("update navscope"), "{message}");

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("later.toml");
    fs::write(&path, "version = 2\n[piece]\nshape = 1").unwrap();
    let message = scene::open(&path, &ReadOptions::default()).unwrap_err().to_string();
    assert!(message.contains("version is `2`") && message.contains("update navscope"), "{message}");
}

/// A saved scene leaves out each value that is at its default, so these are part of the format.
#[test]
fn keys_that_a_scene_of_version_1_leaves_out_keep_their_meaning() {
    let Scene { read_options, settings, stitch, flight, filter, markup, crowd, pieces, .. } =
        open("version-1-bare.toml");
    assert_eq!((read_options.up, read_options.scale), (UpAxis::Y, 1.0));
    let agent = settings.agent;
    assert_eq!(
        [agent.radius, agent.height, agent.max_climb, agent.max_slope],
        [0.6, 2.0, 0.9, 45.0]
    );
    assert_eq!(
        [settings.cell_size, settings.cell_height, settings.min_island_area],
        [0.3, 0.2, 1.0]
    );
    assert_eq!((settings.tile_size, settings.merge_cells), (128, true));
    assert_eq!((stitch.tolerance, stitch.max_length, stitch.k1, stitch.k2), (0.05, 0.0, 64, 8));
    assert_eq!((stitch.method.name(), pieces[0].builder), ("centres", Builder::Voxel));
    assert_eq!([flight.radius, flight.spacing, flight.margin], [0.5, 2.0, 4.0]);
    assert_eq!((filter.include, filter.exclude), (Flags::ALL, Flags::DISABLED));
    assert!(markup.links[0].two_way && markup.links[0].traits.flags == Flags::JUMP);

    let shared = crowd.settings;
    assert_eq!((shared.seed, shared.path_nodes_per_tick), (0, 2048));
    assert_eq!([shared.sight_shortcut, shared.search_shortcut, shared.give_way], [true; 3]);
    let spawned = crowd.spawn(open("version-1.navmesh").saved_mesh().unwrap()).unwrap();
    let walker = spawned.crowd.agents().next().unwrap().settings();
    assert_eq!([walker.speed, walker.acceleration, walker.separation], [3.5, 20.0, 0.0]);
    assert_eq!([walker.avoidance.name(), walker.steering.name()], ["orca", "smooth"]);
}
