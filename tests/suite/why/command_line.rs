//! `navscope why`.

use crate::command_line::{Folder, number};

/// Two floors of 10 m by 10, the eastern one 1.5 m higher.
const TERRACES: &str = "v -10 0 -5\nv -10 0 5\nv 0 0 5\nv 0 0 -5\nf 1 2 3 4\n\
    v 0 1.5 -5\nv 0 1.5 5\nv 10 1.5 5\nv 10 1.5 -5\nf 5 6 7 8\n";

#[test]
fn spot_has_the_keys_that_apply() {
    let folder = Folder::new();
    let edge = folder.json("why level.obj --at -9.6,0,0");
    assert_eq!(edge["reason"], "too_narrow");
    assert!((number(&edge["measured"]) - 0.4).abs() < 1e-3 && number(&edge["limit"]) == 0.6);
    assert_eq!(edge["position"].as_array().unwrap().len(), 3);
    let open = folder.json("why level.obj --at 0,0,0");
    assert!(open["reason"] == "walkable" && open.get("measured").is_none(), "{open}");
}

#[test]
fn offered_option_opens_the_way() {
    let (folder, ends) = (Folder::new().with("two.obj", TERRACES), "--from -5,0,0 --to 5,1.5,0");
    let answer = folder.json(&format!("why two.obj {ends}"));
    assert!(answer["reason"] == "step_too_high" && answer["measured"] == 1.5, "{answer}");
    let option =
        format!("{} {}", answer["cure"][0]["option"].as_str().unwrap(), answer["cure"][0]["value"]);
    assert_eq!(folder.json(&format!("path two.obj {ends} {option}"))["status"], "complete");
    let [text, _] = folder.run(&format!("why two.obj {ends}"), 0);
    assert!(text.contains("1.50 m high") && text.contains("--max-climb 1.5"), "{text}");
    assert!(folder.json(&format!("why two.obj {ends} --no-cure")).get("cure").is_none());
}

#[test]
fn saved_navmesh_is_explained_as_far_as_it_can_be() {
    let folder = Folder::new();
    folder.run("build level.obj -o level.navmesh", 0);
    assert_eq!(folder.json("why level.navmesh --at 0,0,0")["reason"], "walkable");
    let apart = folder.json("why level.navmesh --from 0,0,0 --to 23,0,0");
    assert!(
        apart["reason"] == "gap" && apart["message"].as_str().unwrap().contains("open the level")
    );
}

#[test]
fn it_takes_one_question() {
    for question in ["", " --from 0,0,0", " --at 0,0,0 --from 0,0,0 --to 1,0,0"] {
        Folder::new().run(&format!("why level.obj{question}"), 2);
    }
}
