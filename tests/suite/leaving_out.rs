//! The names in a level, and leaving out what has them.

use std::fs;
use std::sync::Arc;

use navscope::flight::{FlightBuilder, FlightResult, FlightSettings};
use navscope::formats::{self, ReadOptions};
use navscope::glam::vec3;
use navscope::scene::{self, Scene};
use navscope::stitch::Piece;
use navscope::{Builder, Level, PathResult, Progress};
use serde_json::json;
use tempfile::TempDir;

use crate::gltf::Model;
use crate::kit::level_of;

/// A floor of 20 m by 10, a gate right across it, and a mat that lies apart.
const YARD: &str = "o floor\nv 0 0 0\nv 0 0 10\nv 20 0 10\nv 20 0 0\nf 1 2 3 4\n\
    o iron gate\nv 10 0 -1\nv 10 0 11\nv 10 3 11\nv 10 3 -1\nf 5 6 7 8\nf 8 7 6 5\n\
    o mat\ng decor\nv 30 0 0\nv 30 0 5\nv 35 0 5\nv 35 0 0\nf 9 10 11 12\n";

fn read(obj: &str) -> Level {
    let opened = formats::open_bytes("a.obj".as_ref(), obj.as_bytes(), &ReadOptions::default());
    level_of(opened.unwrap().content)
}

/// A scene that starts with a piece of `file`, which is `yard.obj` or `floors.glb`.
fn open(file: &str, keys: &str) -> Result<Scene, String> {
    let folder = TempDir::new().unwrap();
    let floors =
        Model::floor().with("/nodes/-", json!({"name": "roof", "mesh": 0, "scale": [2, 1, 2]}));
    let floors = floors.with("/scenes/0/nodes/-", json!(1));
    fs::write(folder.path().join("floors.glb"), floors.glb()).unwrap();
    fs::write(folder.path().join("yard.obj"), YARD).unwrap();
    let path = folder.path().join("scene.toml");
    fs::write(&path, format!("[[piece]]\nfile = '{file}'\n{keys}")).unwrap();
    scene::open(&path, &ReadOptions::default()).map_err(|error| error.to_string())
}

#[test]
fn obj_faces_belong_to_their_object_and_to_each_of_their_groups() {
    let level = read(
        "v 0 0 0\nv 0 0 1\nv 1 0 1\nv 1 0 0\nf 1 2 3\n\
         g a b\nf 1 2 3 4\ng unused\ng\nf 1 2 3\n\
         o Great  hall # old\nf 1 2 3\ng b Wall#2\nf 1 2 3\no shed\nf 1 2 3\n",
    );
    let parts = level.parts().iter();
    let parts =
        parts.map(|part| format!("{} {} {:?}", part.kind.name(), part.name, part.triangles));
    let expected = [
        "group a [1..3]",
        "group b [1..3, 5..6]",
        "object Great hall [4..6]",
        "group Wall#2 [5..6]",
        "object shed [6..7]",
    ];
    assert_eq!(Vec::from_iter(parts), expected);
}

#[test]
fn what_is_left_out_neither_blocks_nor_is_walked_on() {
    for (keys, is_open, islands) in [
        ("", false, 3),
        ("leave_out = ['decor']", false, 2),
        ("leave_out = ['iron gate', 'mat', 'decor']", true, 1),
    ] {
        let mesh = open("yard.obj", keys).unwrap().build().unwrap().mesh;
        let path = mesh.find_path(vec3(2.0, 0.0, 5.0), vec3(18.0, 0.0, 5.0));
        let found = (matches!(path, PathResult::Complete(_)), mesh.island_count());
        assert_eq!(found, (is_open, islands), "{keys}");
    }
}

#[test]
fn two_pieces_of_one_file_each_leave_out_their_own() {
    let keys = "builder = 'as-is'\nleave_out = ['roof']\n\
        [[piece]]\nfile = 'floors.glb'\nbuilder = 'as-is'\nleave_out = ['floor']\nposition = [50, 0, 0]";
    let built = open("floors.glb", keys).unwrap().build().unwrap();
    assert_eq!(built.mesh.walkable_area(), 6.0 + 24.0);
    assert_eq!(built.level.unwrap().bounds().unwrap().max, vec3(56.0, 0.0, 4.0));
}

#[test]
fn marks_keep_the_numbers_that_the_whole_file_gives() {
    let keys = "leave_out = ['floor', 'iron gate']\nimpassable = [0, 7]\n[agent]\nradius = 0";
    let mut scene = open("yard.obj", keys).unwrap();
    scene.pieces[0].builder = Builder::Delaunay;
    let area = scene.build().unwrap().mesh.walkable_area();
    assert!((area - 12.5).abs() < 0.01, "half of the mat is marked, and {area} m² are left");
}

#[test]
fn a_flight_graph_is_built_again_without_what_is_left_out() {
    let (mut builder, mut piece) = (FlightBuilder::default(), Piece::new(Arc::new(read(YARD))));
    let mut length = |piece: &Piece| {
        let pieces = std::slice::from_ref(piece);
        let graph = builder.build(pieces, &FlightSettings::default(), &Progress::default());
        match graph.unwrap().find_path(vec3(8.0, 1.0, 5.0), vec3(12.0, 1.0, 5.0)) {
            FlightResult::Complete(path) => path.length,
            other => panic!("not complete: {other:?}"),
        }
    };
    let over_the_gate = length(&piece);
    Arc::make_mut(&mut piece.leave_out).insert("iron gate".to_owned());
    assert!(over_the_gate > 4.5 && length(&piece) < 4.01, "{over_the_gate}");
}

#[test]
fn a_slip_in_a_name_is_told_with_its_line_and_the_names_like_it_first() {
    let message = open("yard.obj", "leave_out = [\n'mat',\n'Gate']").unwrap_err();
    let expected = "line 5: nothing is named `Gate`; the names are `iron gate`, `floor`, `mat`";
    assert!(message.contains(expected), "{message}");
}

#[test]
fn leaving_out_everything_says_so() {
    let error = open("floors.glb", "leave_out = ['slab']").unwrap().build().unwrap_err();
    assert!(error.to_string().starts_with("every triangle of the level is left out"), "{error}");
}

#[test]
fn the_flag_adds_to_what_a_scene_leaves_out_and_info_lists_the_names() {
    let scene = "[[piece]]\nfile = 'yard.obj'\nleave_out = ['mat']\n";
    let folder = crate::command_line::Folder::new().with("yard.obj", YARD).with("yard.toml", scene);
    let info = folder.json("info yard.toml --leave-out floor");
    let floor = json!({"name": "floor", "kind": "object", "triangles": 2, "left_out": true});
    assert_eq!((&info["triangles"], &info["names"][0]), (&json!(4), &floor));
    assert!(folder.run("info yard.obj", 0)[0].contains("  decor (group, 2 triangles)\n"));
    assert_eq!(folder.json("build yard.obj --leave-out floor")["islands"], 1);
    for command in ["info ", "build ", "stitch ", ""] {
        let [_, errors] = folder.run(&format!("{command}yard.obj --leave-out flor"), 1);
        assert!(errors.contains("--leave-out: nothing is named `flor`; the names"), "{errors}");
    }
}
