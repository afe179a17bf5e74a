//! Scenes, costs and the choice of search, through the binary.

use serde_json::{Value, json};

use super::{Folder, number};
use crate::scenes::{HALL, MUD};

const ACROSS: &str = "--from 5,0,5 --to 25,0,5";

/// With `hall.obj`, and `scene.toml` which has it as its piece.
fn scene(rest: &str) -> Folder {
    let text = format!("[[piece]]\nfile = \"hall.obj\"\n{rest}");
    Folder::new().with("hall.obj", HALL).with("scene.toml", text)
}

#[test]
fn options_override_a_scenes_values_and_leave_the_rest() {
    let folder = scene("builder = \"as-is\"\n[agent]\nradius = 0.25\nheight = 1.5");
    assert!((number(&folder.json("build scene.toml")["walkable_area"]) - 700.0).abs() < 0.01);
    let built = folder.json("build scene.toml --agent-radius 1 --builder voxel");
    assert_eq!([&built["agent"]["radius"], &built["agent"]["height"]], [1.0, 1.5]);
    assert!(number(&built["walkable_area"]) < 600.0);
}

#[test]
fn info_tells_of_the_placed_piece_and_what_is_on_it() {
    let info = scene(&format!("position = [0, 5, 0]\n{MUD}")).json("info scene.toml");
    assert_eq!(info["bounds"], json!([[0.0, 5.0, 0.0], [110.0, 5.0, 20.0]]));
    assert_eq!([&info["triangles"], &info["areas"], &info["links"]], [4, 1, 0]);
}

#[test]
fn commands_take_many_pieces_and_the_builder_option_holds_for_all() {
    let folder = scene("[[piece]]\nfile = \"hall.obj\"\nposition = [0, 0, 20]");
    let info = folder.json("info scene.toml");
    assert_eq!([&info["pieces"], &info["triangles"]], [2, 8]);
    let path = folder.json("path scene.toml --from 5,0,5 --to 25,0,35");
    assert!((number(&path["length"]) - 20f64.hypot(30.0)).abs() < 0.01, "{path}");
    let built = folder.json("build scene.toml --builder as-is");
    assert!((number(&built["walkable_area"]) - 1400.0).abs() < 0.01, "{built}");
}

#[test]
fn the_answer_says_which_search_ran() {
    let folder = scene(MUD);
    for (arguments, key, for_people) in [
        ("hall.obj", "shortest", " shortest\n"),
        ("hall.obj --search astar --placement midpoint", "astar", " A*\n"),
        ("scene.toml", "astar", " A*, because costs differ\n"),
        ("scene.toml --cost 1=1", "shortest", " shortest\n"),
    ] {
        let command = format!("path {arguments} {ACROSS}");
        assert_eq!(folder.json(&command)["search"], key, "{arguments}");
        assert!(folder.run(&command, 0)[0].contains(for_people), "{arguments}");
    }
    let stopped = folder.json(&format!("path scene.toml {ACROSS} --node-budget 1"));
    assert_eq!(stopped["status"], "unfinished");
}

#[test]
fn a_saved_scene_warns_of_its_costs_and_the_cure_gives_the_same_path() {
    let folder = scene(MUD);
    let built = folder.json("build scene.toml -o hall.navmesh");
    assert!(built["warnings"][0].as_str().unwrap().ends_with(" --cost 1=10"), "{built}");

    let path = |arguments| folder.json(&format!("path {arguments} {ACROSS}"));
    let (of_scene, bare) = (path("scene.toml"), path("hall.navmesh"));
    assert!(number(&of_scene["length"]) > 30.0 && number(&bare["length"]) < 20.01);
    assert!(bare["warnings"][0].as_str().unwrap().ends_with("--cost 1=COST"), "{bare}");
    let cured = path("hall.navmesh --cost 1=10");
    assert_eq!((&cured["corners"], &cured["warnings"]), (&of_scene["corners"], &json!([])));
    assert!(path("scene.toml --cost 7=2")["warnings"][0].as_str().unwrap().contains("area 7"));
}

#[test]
fn links_are_taken_unless_their_flag_is_filtered_out() {
    let folder = scene("[[link]]\nfrom = [29, 0, 5]\nto = [101, 0, 5]");
    let path =
        |options| folder.json(&format!("path scene.toml --from 5,0,5 --to 105,0,5{options}"));
    assert_eq!((&path("")["status"], &path("")["links"]), (&json!("complete"), &json!([1])));
    assert_eq!(path(" --exclude swim,jump")["status"], "partial");
    assert_eq!(path(" --include walk")["status"], "partial");
}

#[test]
fn a_failed_link_is_in_the_warnings_and_on_standard_error() {
    let folder = scene("[[link]]\nfrom = [29, 0, 5]\nto = [60, 0, 5]");
    let path = format!("path scene.toml {ACROSS}");
    for command in ["build scene.toml -o a.navmesh", "build a.navmesh", &path] {
        let [out, errors] = folder.run(&format!("{command} --json"), 0);
        let answer: Value = serde_json::from_str(&out).unwrap();
        let warning = answer["warnings"][0].as_str().unwrap();
        assert!(
            warning.contains("failed") && errors == format!("warning: {warning}\n"),
            "{errors}"
        );
    }
}

#[test]
fn a_faulty_scene_is_bad_input_and_a_faulty_option_bad_usage() {
    assert!(scene("size = 3").run("build scene.toml", 1)[1].contains("line 3: unknown key `size`"));
    let folder = scene("");
    for option in ["--cost 1", "--cost 1=0", "--cost mud=2", "--exclude lava", "--search bfs"] {
        folder.run(&format!("path scene.toml {ACROSS} {option}"), 2);
    }
    assert!(folder.run("build scene.toml -o hall.obj", 2)[1].contains("replace the input"));
    assert_eq!(folder.read("hall.obj"), HALL.as_bytes());
}

#[test]
fn no_command_writes_over_a_file_that_its_scene_names() {
    let hills = include_bytes!("../../../meshes/uplands.png");
    let folder =
        scene("[[piece]]\nfile = 'hills.png'\n[[obstacle]]\nshape = 'hull'\nfile = 'prop.obj'")
            .with("prop.obj", HALL)
            .with("hills.png", hills);
    for command in [
        "render scene.toml -o hills.png",
        "render hills.png -o ./hills.png",
        "build scene.toml -o prop.obj",
    ] {
        assert!(folder.run(command, 2)[1].contains("replace the input"), "{command}");
    }
    assert_eq!(folder.read("hills.png"), hills);
    assert_eq!(folder.read("prop.obj"), HALL.as_bytes());
}

#[test]
fn no_command_writes_over_the_buffer_of_a_gltf_level() {
    let corners: [f32; 9] = [0.0, 0.0, 0.0, 0.0, 0.0, 9.0, 9.0, 0.0, 0.0];
    let buffer = corners.map(f32::to_le_bytes).concat();
    let gltf = r#"{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"uri": "the%2Ddata.bin", "byteLength": 36}]}"#;
    let folder = scene("[[piece]]\nfile = 'yard.gltf'").with("yard.gltf", gltf);
    let folder = folder.with("the-data.bin", &buffer);
    for command in ["build yard.gltf -o the-data.bin", "build scene.toml -o ./the-data.bin"] {
        assert!(folder.run(command, 2)[1].contains("replace the input"), "{command}");
    }
    assert_eq!(folder.read("the-data.bin"), buffer);
    folder.run("build yard.gltf -o yard.bin", 0);
}
