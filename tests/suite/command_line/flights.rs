//! `navscope path --fly`.

use serde_json::{Value, json};

use super::{Folder, number};

/// Upright, so nothing in it is walkable.
const WALL: &str = "v 0 -5 -5\nv 0 5 -5\nv 0 5 5\nv 0 -5 5\nf 1 2 3 4\n";
/// A closed solid of 9 m along each axis from the origin.
const ROCK: &str = "v 0 0 0\nv 9 0 0\nv 0 9 0\nv 0 0 9\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";

#[test]
fn flight_needs_no_ground_and_has_the_keys_of_a_walk() {
    let folder = Folder::new().with("wall.obj", WALL);
    let fly =
        |more: &str| folder.json(&format!("path wall.obj --fly --from -4,0,0 --to 4,0,0{more}"));
    let flight = fly("");
    assert_eq!(flight["status"], "complete");
    assert_eq!(flight["corners"][0], json!([-4.0, 0.0, 0.0]));
    assert_eq!(flight["corners"], flight["points"]);
    assert!((13.6..14.5).contains(&number(&flight["length"])), "{flight}");
    let keys = |answer: &Value| Vec::from_iter(answer.as_object().unwrap().keys().cloned());
    assert_eq!(keys(&flight), keys(&folder.json("path level.obj --from 0,0,0 --to 1,0,0")));

    assert!(number(&fly(" --flight-radius 2")["length"]) > 16.0);
    assert_eq!(fly(" --node-budget 1")["status"], "unfinished");
}

#[test]
fn pairs_fly_between_pieces_and_an_end_in_a_solid_is_named() {
    let scene = "[[piece]]\nfile = 'rock.obj'\n\
        [[piece]]\nfile = 'wall.obj'\nposition = [40, 0, 0]\npitch = 30\n";
    let folder = (Folder::new().with("wall.obj", WALL).with("rock.obj", ROCK))
        .with("scene.toml", scene)
        .with("pairs.tsv", "-2 1 1 43 0 0\n43 0 0 1 1 1\n");
    let [out, _] = folder.run("path scene.toml --fly --pairs pairs.tsv", 0);
    let lines: Vec<_> = out.lines().collect();
    assert!(lines[0].starts_with("1: complete"), "{out}");
    assert_eq!(lines[1], "2: off the graph (the goal is inside a solid)");
    let buried = folder.json("path scene.toml --fly --from 1,1,1 --to 43,0,0");
    assert_eq!([&buried["status"], &buried["off_mesh"]], [&json!("off_mesh"), &json!(["start"])]);
    assert_eq!(buried["faults"], json!(["the start is inside a solid"]));
}

#[test]
fn flight_that_cannot_be_asked_for_says_why() {
    let folder = Folder::new();
    folder.run("build level.obj -o level.navmesh", 0);
    for (arguments, status, message) in [
        ("level.navmesh --fly", 1, "open its level"),
        ("level.obj --fly --flight-spacing 0", 2, "above 0"),
        ("level.obj --flight-radius 1", 2, "--fly"),
        ("level.obj --fly --cost 0=2", 2, "--cost"),
    ] {
        let [_, errors] = folder.run(&format!("path {arguments} --from 0,1,0 --to 1,1,0"), status);
        assert!(errors.contains(message), "{errors}");
    }
}
