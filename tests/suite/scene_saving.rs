//! Writing scene files.

use std::fs;
use std::path::Path;

use navscope::formats::{self, ReadOptions, UpAxis};
use navscope::glam::Vec3;
use navscope::obstacles::{Obstacle, ObstacleShape};
use navscope::scene::{self, Scene, SceneAgent, SceneOrder};
use navscope::{AreaId, Flags, OffMeshLink};

use crate::scenes::{MUD, PIECE, folder, open, open_in};

/// Every key that a level's scene can have, none at its default.
const EVERYTHING: &str = r#"
import = { up = "z", scale = 0.5 }
agent = { radius = 0.3, height = 1.7, max_climb = 0.4, max_slope = 50 }
build = { cell_size = 0.25, cell_height = 0.1, tile_size = 0, min_island_area = 2, merge_cells = false }
stitch = { tolerance = 0.1, max_length = 3, k1 = 9, k2 = 2, method = "kd-tree" }
flight = { radius = 1, spacing = 3, margin = 5 }
filter = { include = ["walk", "0x40"], exclude = [], costs = { 0 = 2, 9 = 1e30 } }
link = [{ from = [1, 0, 1], to = [2.1, 0, 1e-9], two_way = false, flags = ["door"], area = 9 }]
toggle = [{ corners = [[0, 0, 0], [0, 0, 9], [9, 0, 9]], disabled = false }]
check = [
    { name = "in", from = [1, 0, 1], to = [2, 0, 2], max_length = 9 },
    { from = [1, 0, 1], to = [3, 0, 3], reachable = false },
]
probe = [{ tool = "path", points = [[1, 2, 3]], choices = ["A*"], numbers = { "a b" = 0.1 } }]
area = [
    { outline = [[0, 0], [5, 0], [5, 5]], min_y = -1, max_y = 1, cost = 3, flags = ["swim"], id = 4 },
    { outline = [[0, 0], [6, 0], [6, 6]], id = 2 },
    { outline = [[0, 0], [7, 0], [7, 7]] },
]
obstacle = [
    { shape = "cylinder", position = [5, 0, 5], radius = 1, height = 2 },
    { shape = "box", min = [0.1, 0.2, 0.3], max = [7.7, 1.9, 100.01], yaw = 30 },
    { shape = "hull", file = "levels/hall.obj", position = [1, 2, 3], yaw = 5 },
    { shape = "hull", points = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0.1, 0.1, 0.1], [0, 0, 1]] },
]
[[piece]]
file = "levels/hall.obj"
builder = "grid"
position = [1, 2, 3]
yaw = 10
pitch = 20
roll = 30
impassable = [1, 3]
leave_out = ["shed"]
[crowd]
speed = 2
seed = 7
path_nodes_per_tick = 99
sight_shortcut = false
search_shortcut = false
give_way = false
agent = [
    { name = "a \"b\"", position = [1, 0, 1], go_to = [2, 0, 2], radius = 0.2, height = 1 },
    { position = [2, 0, 1], follow = 'a "b"', avoidance = "grid", steering = "drunken" },
    { position = [3, 0, 1], patrol = [[1, 0, 1], [2, 0, 2]], acceleration = 5, separation = 0.5 },
    { position = [4, 0, 1], wander = inf },
]
"#;

fn read(path: &Path) -> Scene {
    scene::open(path, &ReadOptions::default()).unwrap()
}

/// All that a scene holds, with each level as its bounds.
fn contents(scene: &Scene) -> String {
    let Scene { settings, stitch, flight, markup, toggles, obstacles, filter, crowd, .. } = scene;
    let pieces = Vec::from_iter(scene.pieces.iter().map(|it| {
        let place = (it.position, it.yaw, it.pitch, it.roll);
        (it.level.bounds(), it.builder, place, &it.impassable, &it.leave_out)
    }));
    let rest = (pieces, &scene.checks, &scene.probes, scene.read_options);
    format!("{:#?}", (settings, stitch, flight, markup, toggles, obstacles, filter, crowd, rest))
}

/// The text that `change` leaves, which must open as the changed scene.
fn saved(text: &str, change: impl FnOnce(&mut Scene)) -> String {
    let folder = folder();
    let (mut scene, path) = (open_in(&folder, text).unwrap(), folder.path().join("scene.toml"));
    change(&mut scene);
    scene.save(&path).unwrap();
    assert_eq!(contents(&read(&path)), contents(&scene));
    fs::read_to_string(path).unwrap()
}

#[test]
fn every_key_is_written_afresh_into_another_folder_and_opens_the_same() {
    let folder = folder();
    let level = folder.path().join("levels/hall.obj");
    let shed = "o shed\nv 0 5 0\nv 0 5 1\nv 1 5 0\nf -3 -2 -1\n";
    fs::write(&level, fs::read_to_string(&level).unwrap() + shed).unwrap();
    let whole = open_in(&folder, EVERYTHING).unwrap();
    assert_eq!(Vec::from_iter(whole.markup.areas.iter().map(|it| it.area.0)), [4, 2, 5]);

    let mut fresh = read(&level);
    fresh.name_level(&whole.pieces[0].level, &level, None);
    let Scene { pieces, settings, stitch, flight, markup, toggles, .. } = whole.clone();
    (fresh.pieces, fresh.settings, fresh.stitch, fresh.flight) = (pieces, settings, stitch, flight);
    (fresh.markup, fresh.toggles, fresh.read_options) = (markup, toggles, whole.read_options);
    let Scene { obstacles, filter, crowd, probes, .. } = whole.clone();
    (fresh.obstacles, fresh.filter, fresh.crowd, fresh.probes) = (obstacles, filter, crowd, probes);
    fresh.checks.clone_from(&whole.checks);
    fs::create_dir(folder.path().join("other")).unwrap();
    let path = folder.path().join("other/new.toml");
    for mut scene in [fresh, whole.clone()] {
        scene.save(&path).unwrap();
        assert_eq!(contents(&read(&path)), contents(&whole));
        assert!(fs::read_to_string(&path).unwrap().contains("file = \"../levels/hall.obj\""));
    }
    whole.clone().save(&folder.path().join("scene.toml")).unwrap();
    assert_eq!(fs::read_to_string(folder.path().join("scene.toml")).unwrap(), EVERYTHING);
}

#[test]
fn a_changed_value_keeps_the_comments_and_line_ends_around_it() {
    let text =
        format!("\u{feff}# A hall.\n[agent]\n# Wide.\nradius = 0.60 # metres\n\n{PIECE}{MUD}")
            .replace('\n', "\r\n");
    assert_eq!(saved(&text, |_| {}), text);
    let new = saved(&text, |scene| {
        scene.settings.agent.radius = 0.35;
        scene.filter.set_cost(AreaId(1), 2.5).unwrap();
    });
    assert_eq!(new, text.replace("0.60", "0.35").replace("cost = 10", "cost = 2.5"));
}

#[test]
fn comments_stay_with_their_tables_as_others_come_and_go() {
    let link =
        |name: &str, x: u8| format!("\n[[link]] # {name}\nfrom = [{x}, 0, 1]\nto = [{x}, 0, 9]\n");
    let [ladder, rope, slide] = [link("ladder", 1), link("rope", 2), link("slide", 3)];
    let text = format!("{PIECE}\n# Ways up.\n\n# Old.{ladder}{rope}{slide}\n{MUD}");
    let new = saved(&text, |scene| {
        scene.markup.links.remove(0);
        scene.markup.links[0].to.z = 8.0;
        scene.markup.links.push(OffMeshLink::new(Vec3::X, Vec3::Z, true));
    });
    let (rope, added) = (rope.replace('9', "8"), "\n[[link]]\nfrom = [1, 0, 0]\nto = [0, 0, 1]\n");
    assert_eq!(new, format!("{PIECE}\n# Ways up.\n{rope}{slide}{added}\n{MUD}"));
}

#[test]
fn tables_in_any_spelling_take_changes() {
    let text = "agent.radius = 0.3\npiece = [{ file = 'levels/hall.obj' }] # one\n\
        crowd = { speed = 2 }\n[filter.costs]\n0 = 2\n";
    assert_eq!(saved(text, |_| {}), text);
    let new = saved(text, |scene| {
        scene.settings.agent.height = 1.5;
        scene.pieces.push(scene.pieces[0].clone());
        scene.pieces[1].yaw = 90.0;
        scene.filter.set_cost(AreaId(3), 4.0).unwrap();
        scene.crowd.agents.push(SceneAgent::new(Vec3::X, SceneOrder::Alone(Default::default())));
    });
    assert!(new.contains("'levels/hall.obj'") && new.contains("# one"), "{new}");
}

#[test]
fn any_box_comes_back_within_rounding_and_a_leader_is_given_a_name() {
    let folder = folder();
    let (mut scene, path) = (open_in(&folder, PIECE).unwrap(), folder.path().join("new.toml"));
    let mut random = fastrand::Rng::with_seed(1);
    let mut point = || Vec3::from_array([(); 3].map(|()| 0.1 + 50.0 * random.f32()));
    scene.obstacles =
        (0..50).map(|_| Obstacle::new(ObstacleShape::Box { size: point() }, point())).collect();
    let orders = [SceneOrder::Follow(1), SceneOrder::Alone(Default::default())];
    scene.crowd.agents = orders.map(|order| SceneAgent::new(Vec3::X, order)).into();
    let before = scene.obstacles.clone();
    scene.save(&path).unwrap();
    let again = read(&path);
    assert_eq!(contents(&again), contents(&scene));
    assert_eq!(again.crowd.agents[0].order, SceneOrder::Follow(1));
    for (old, new) in before.iter().zip(&again.obstacles) {
        assert!(old.position.abs_diff_eq(new.position, 1e-5));
        assert!(old.shape.bounds().size().abs_diff_eq(new.shape.bounds().size(), 1e-5));
    }
}

#[test]
fn a_saved_navmesh_keeps_its_own_links_once_or_gives_them_up() {
    let folder = folder();
    let link = "[[link]]\nfrom = [29, 0, 5]\nto = [101, 0, 5]\n";
    let mesh = open_in(&folder, format!("{PIECE}{link}")).unwrap().build().unwrap().mesh;
    let [file, path] = ["hall.navmesh", "new.toml"].map(|name| folder.path().join(name));
    formats::save(&mesh, &file).unwrap();
    let mut scene = read(&file);
    scene.lift_links();
    for kept in [1, 0] {
        scene.markup.links.truncate(kept);
        scene.save(&path).unwrap();
        assert_eq!(read(&path).build().unwrap().mesh.links().count(), kept);
    }
}

#[test]
fn a_scene_that_would_not_open_again_leaves_the_old_file() {
    let folder = folder();
    let (mut scene, path) = (open_in(&folder, PIECE).unwrap(), folder.path().join("scene.toml"));
    scene.settings.cell_size = -1.0;
    assert!(scene.save(&path).unwrap_err().to_string().contains("cannot save the scene"));
    assert!(scene.save(&path.with_extension("obj")).unwrap_err().to_string().contains(".toml"));
    assert_eq!(fs::read_to_string(&path).unwrap(), PIECE);
}

#[test]
fn a_toggle_disables_ground_in_either_winding_and_options_override_the_import() {
    for corners in
        ["[99, 0, -1], [99, 0, 30], [130, 0, -1]", "[99, 0, -1], [130, 0, -1], [99, 0, 30]"]
    {
        let scene = open(format!("{PIECE}[[toggle]]\ncorners = [{corners}]")).unwrap();
        for polygon in scene.build().unwrap().mesh.polygons() {
            assert_eq!(polygon.flags().intersects(Flags::DISABLED), polygon.corners()[0].x > 50.0);
        }
    }
    let folder = folder();
    let scene = open_in(&folder, format!("[import]\nup = 'z'\nscale = 2\n{PIECE}")).unwrap();
    let size = |scene: Scene| scene.pieces[0].level.bounds().unwrap().size();
    assert_eq!(size(scene), Vec3::new(220.0, 40.0, 0.0));
    let flat = scene::open_with(&folder.path().join("scene.toml"), |own| own.up = UpAxis::Y);
    assert_eq!(size(flat.unwrap()), Vec3::new(220.0, 0.0, 40.0));
}

#[test]
fn a_fault_in_a_table_that_the_window_writes_names_its_cure() {
    for (table, cure) in [
        ("[import]\nup = 'x'", "one of y, z"),
        ("[import]\nscale = 0", "above 0"),
        ("[filter]\ncosts = { mud = 2 }", "no area's number"),
        ("[filter]\ninclude = ['0xfffff']", "bits such as"),
        ("[[toggle]]\ncorners = []", "3 or more"),
        ("[[area]]\nid = -1", "from 0 to 65535"),
        ("[[obstacle]]\nshape = 'hull'\npoints = []", "at least one point"),
    ] {
        let error = open(format!("{PIECE}{table}")).unwrap_err().to_string();
        assert!(error.contains(cure) && error.contains("line"), "{error}");
    }
}

#[test]
fn a_turned_cylinder_is_saved_without_the_yaw_that_a_file_may_not_give_it() {
    let shape = ObstacleShape::Cylinder { radius: 1.0, height: 2.0 };
    let mut cylinder = Obstacle::new(shape, Vec3::ONE);
    cylinder.yaw = 15.0;
    assert!(!saved(PIECE, |scene| scene.obstacles.push(cylinder)).contains("yaw"));
}
