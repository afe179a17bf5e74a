//! `navscope stitch`.

use serde_json::json;

use crate::command_line::{Folder, number};

const FLOOR: &str = "v 0 0 0\nv 0 0 10\nv 10 0 10\nv 10 0 0\nf 1 2 3 4\n";
const WALL: &str = "v 0 0 0\nv 0 0 6\nv 0 6 6\nv 0 6 0\nf 1 2 3 4\n";

/// `scene.toml`, with a piece at each x.
fn row_of(level: &str, places: &[f32], rest: &str) -> Folder {
    let piece = |x| format!("[[piece]]\nfile = \"piece.obj\"\nposition = [{x}, 0, 0]\n");
    let scene: String = places.iter().map(piece).chain([rest.to_owned()]).collect();
    Folder::new().with("piece.obj", level).with("scene.toml", &scene)
}

#[test]
fn seams_near_misses_and_links_are_reported_and_options_override_the_scene() {
    let folder = row_of(FLOOR, &[0.0, 10.0, 20.4, 60.0], "[stitch]\nmax_length = 3.0\nk2 = 3");
    let counts = |options: &str| {
        let answer = folder.json(&format!("stitch scene.toml {options}"));
        assert_eq!(answer["components_before"], 4);
        let lengths = ["seams", "stitches"].map(|key| answer[key].as_array().unwrap().len());
        (number(&answer["components_after"]), lengths)
    };
    assert_eq!(counts("--method kd-tree"), (2.0, [1, 3]));
    assert_eq!(counts("--max-length 0"), (3.0, [1, 0]));
    assert_eq!(counts("--tolerance 0.5"), (2.0, [2, 0]));
    assert_eq!(counts("--max-length 40 --k2 2"), (1.0, [1, 4]));

    let answer = folder.json("stitch scene.toml");
    assert_eq!(answer["seams"][0]["pieces"], json!([0, 1]));
    assert_eq!(answer["near_misses"][0]["cause"], "gap");
    assert!((number(&answer["near_misses"][0]["measured"]) - 0.4).abs() < 0.01);
    assert_eq!(answer["unjoined"][0]["cause"], "too_far");
    let [text, _] = folder.run("stitch scene.toml", 0);
    assert!(text.contains("4 before, 2 after") && text.contains("raise the max length"), "{text}");
}

#[test]
fn a_flight_graph_is_stitched_without_any_ground() {
    let folder = row_of(WALL, &[0.0, 30.0], "");
    for method in ["centres", "kd-tree", "brute-force"] {
        let answer = folder.json(&format!("stitch scene.toml --fly --k2 5 --method {method}"));
        assert_eq!([&answer["components_before"], &answer["components_after"]], [2, 1]);
        let stitches = answer["stitches"].as_array().unwrap();
        assert_eq!(stitches.len(), 5);
        assert!(stitches.iter().all(|s| number(&s["from"][0]) < 9.0 && number(&s["to"][0]) > 21.0));
    }
}

#[test]
fn mistakes_are_named() {
    let folder = Folder::new();
    folder.run("build level.obj -o saved.navmesh", 0);
    for (arguments, status, words) in [
        ("level.obj --k1 0", 2, "k1 is 0"),
        ("level.obj --max-length -1", 2, "0 or more"),
        ("level.obj --method octree", 2, "kd-tree"),
        ("level.obj --fly --max-length 3", 2, "--max-length"),
        ("saved.navmesh", 1, "open its scene"),
    ] {
        let [out, error] = folder.run(&format!("stitch {arguments}"), status);
        assert!(out.is_empty() && error.contains(words), "{arguments}: {error}");
    }
}
