//! Sets as a script uses them.

use serde_json::json;

use crate::command_line::{Folder, number};

const ENDS: &str = "--from -8,0,0 --to 8,0,0";

fn with_a_set() -> Folder {
    let folder = Folder::new();
    folder.run("build level.obj -o game.bin --agent-radius 0.4", 0);
    folder
}

#[test]
fn a_set_answers_with_no_level() {
    let folder = with_a_set().with("pairs.tsv", "-8 0 0 8 0 0");
    let info = folder.json("info game.bin");
    assert_eq!((&info["islands"], &info["detour"]["reference_bits"]), (&json!(2), &json!(32)));
    assert!((number(&info["agent"]["radius"]) - 0.4).abs() < 1e-6);
    assert!((number(&folder.json(&format!("path game.bin {ENDS}"))["length"]) - 16.0).abs() < 0.01);
    assert_eq!(folder.json("crowd game.bin --pairs pairs.tsv --seconds 8")["arrived"], 1);
    assert_eq!(folder.json(&format!("why game.bin {ENDS}"))["reason"], "connected");
}

#[test]
fn the_options_choose_the_tiles_and_the_references() {
    let folder = Folder::new();
    folder.run("build level.obj -o wide.BIN --bin-tile-size 10 --bin-refs 64", 0);
    let set = &folder.json("info wide.BIN")["detour"];
    assert_eq!((&set["tiles"], &set["reference_bits"]), (&json!(6), &json!(64)));
    for misuse in ["-o a.navmesh --bin-refs 64", "-o a.bin --bin-tile-size -1", "--bin-refs 16"] {
        folder.run(&format!("build level.obj {misuse}"), 2);
    }
}

#[test]
fn the_level_explains_a_set_and_is_not_built() {
    let folder =
        with_a_set().with("game.toml", "navmesh = 'game.bin'\n[[piece]]\nfile = 'level.obj'");
    let area = &folder.json("build game.bin")["walkable_area"];
    for input in ["game.bin --level level.obj", "game.toml"] {
        let built = folder.json(&format!("build {input}"));
        assert_eq!((&built["walkable_area"], &built["warnings"]), (area, &json!([])));
        let why = folder.json(&format!("why {input} --at 0,0,4.65"));
        assert_eq!(why["reason"], "too_narrow", "{why}");
        assert!((number(&why["limit"]) - 0.4).abs() < 1e-6, "{why}");
        assert_eq!(
            folder.json(&format!("path {input} --fly --from -8,1,0 --to 23,1,0"))["status"],
            "complete"
        );
    }
}

#[test]
fn a_scene_puts_links_on_a_set_with_no_level() {
    let scene = "navmesh = 'game.bin'\n[[link]]\nfrom = [9, 0, 0]\nto = [21, 0, 0]";
    let folder = with_a_set().with("game.toml", scene);
    assert_eq!(folder.json("path game.toml --from 0,0,0 --to 23,0,0")["status"], "complete");
    let before = folder.read("game.bin");
    assert_ne!(folder.run("build game.toml -o game.bin", 2)[1], "");
    assert_eq!(folder.read("game.bin"), before);
}

#[test]
fn slips_with_the_level_are_told() {
    let folder = with_a_set().with("wrong.toml", "navmesh = 'level.obj'").with("bad.bin", "TESM");
    for (arguments, status, expected) in [
        ("game.bin --level level.obj --up z", 0, "does not lie on this level"),
        ("level.obj --level level.obj", 2, "--level goes with a saved navmesh"),
        ("game.bin --level game.bin", 1, "a level is needed here"),
        ("game.bin --level absent.obj", 1, "absent.obj"),
        ("wrong.toml", 1, "a level goes in a [[piece]]"),
        ("bad.bin", 1, "bad.bin: it is cut short in the set's header"),
    ] {
        let [_, errors] = folder.run(&format!("info {arguments}"), status);
        assert!(errors.contains(expected), "{arguments}: {errors}");
    }
}
