//! The agents of a scene file: what they mean, and what is said of faulty ones.

use navscope::crowd::{AgentSettings, Avoidance, CrowdSettings, Order, Steering};
use navscope::formats::ReadOptions;
use navscope::glam::{Vec3, vec3};
use navscope::scene::{self, SceneOrder, SpawnedCrowd};

use crate::scenes::{PIECE, open};

const AGENT: &str = "[[crowd.agent]]\nposition = [5, 0, 5]\n";

fn spawn(after_piece: &str) -> SpawnedCrowd {
    let scene = open(format!("{PIECE}{after_piece}")).unwrap();
    scene.crowd.spawn(&scene.build().unwrap().mesh).unwrap()
}

#[test]
fn an_agents_settings_are_its_own_or_the_crowds_or_the_meshs() {
    let SpawnedCrowd { crowd, .. } = spawn(&format!(
        "[agent]\nradius = 0.25\n[crowd]\nspeed = 2\navoidance = \"grid\"\nseed = 9\n\
         path_nodes_per_tick = 50\nsight_shortcut = false\nsearch_shortcut = false\n\
         give_way = false\n{AGENT}{AGENT}radius = 1\nheight = 3\nspeed = 4\nacceleration = 5\n\
         avoidance = \"ORCA\"\nsteering = \"drunken\"\nseparation = 0.5"
    ));
    let [plain, own]: [AgentSettings; 2] =
        crowd.agents().map(|agent| agent.settings()).collect::<Vec<_>>().try_into().unwrap();
    assert_eq!((plain.radius, plain.speed, plain.avoidance), (0.25, 2.0, Avoidance::Grid));
    assert_eq!([own.radius, own.height, own.speed, own.acceleration], [1.0, 3.0, 4.0, 5.0]);
    assert_eq!((own.avoidance, own.steering), (Avoidance::Orca, Steering::Drunken));
    assert_eq!(own.separation, 0.5);
    let CrowdSettings { sight_shortcut, search_shortcut, give_way, .. } = crowd.settings();
    assert_eq!([sight_shortcut, search_shortcut, give_way], [false; 3]);
    assert_eq!((crowd.settings().seed, crowd.settings().path_nodes_per_tick), (9, 50));
}

#[test]
fn every_order_is_given_and_a_leader_may_come_later() {
    let SpawnedCrowd { crowd, ids, warnings, .. } = spawn(&format!(
        "{AGENT}follow = \"last\"\n{AGENT}go_to = [9, 0, 9]\n{AGENT}patrol = [[2, 0, 2]]\n\
         {AGENT}wander = 4\n{AGENT}wander = inf\n{AGENT}name = \"last\""
    ));
    let expected = [
        Order::Follow(ids[5].unwrap()),
        Order::GoTo(vec3(9.0, 0.0, 9.0)),
        Order::Patrol(vec![vec3(2.0, 0.0, 2.0)]),
        Order::Wander { radius: 4.0 },
        Order::Wander { radius: f32::INFINITY },
        Order::Stay,
    ];
    assert_eq!(Vec::from_iter(crowd.agents().map(|agent| agent.order().clone())), expected);
    assert_eq!(warnings, []);
}

#[test]
fn what_is_off_the_mesh_is_warned_of() {
    let SpawnedCrowd { crowd, ids, warnings, .. } = spawn(&format!(
        "[[crowd.agent]]\nname = \"lost\"\nposition = [60, 0, 5]\n{AGENT}follow = \"lost\"\n\
         {AGENT}patrol = [[2, 0, 2], [2, 9, 2]]"
    ));
    assert_eq!((crowd.len(), ids.len(), ids[0]), (2, 3, None));
    let told = ["agent 0 (lost) starts off", "agent 1 stays put", "agent 2 has a goal off"];
    assert_eq!(warnings.len(), told.len());
    for (warning, start) in warnings.iter().zip(told) {
        assert!(warning.message.starts_with(start) && warning.place.is_some(), "{warning}");
    }
}

#[test]
fn a_fault_is_told_with_its_line_and_cure() {
    let agent = |keys: &str| format!("{AGENT}{keys}");
    for (after_piece, line, cause) in [
        ("[[crowd]]".to_owned(), 3, "single brackets"),
        ("[crowd.agent]".to_owned(), 3, "[[crowd.agent]]"),
        ("[[agent]]".to_owned(), 3, "[[crowd.agent]]"),
        ("[[crowd.agent]]".to_owned(), 3, "missing key `position`"),
        ("[crowd]\nspeed = 0".to_owned(), 4, "speed must be from"),
        ("[crowd]\nseed = -1".to_owned(), 4, "whole number"),
        ("[crowd]\npath_nodes_per_tick = 0".to_owned(), 4, "from 1 to"),
        (agent("goto = [1, 0, 1]"), 5, "`go_to`"),
        (agent("separation = 2"), 5, "from 0 to 1"),
        (agent("avoidance = \"rvo\""), 5, "none, grid, adaptive, orca"),
        (agent("steering = \"\""), 5, "straight, smooth, drunken"),
        (agent("wander = 3\ngo_to = [1, 0, 1]"), 6, "keep `wander` or `go_to`"),
        (agent("wander = nan"), 5, "above 0"),
        (agent("patrol = []"), 5, "no points"),
        (agent("patrol = [[1, 2]]"), 5, "[x, y, z]"),
        (agent("follow = \"Ann\""), 5, "no agent is named `Ann`"),
        (agent("name = \"Ann\"\nfollow = \"Ann\""), 6, "itself"),
        (agent("name = \"Ann\"\n").repeat(2), 8, "two agents are named `Ann`"),
    ] {
        let error = open(format!("{PIECE}{after_piece}")).unwrap_err().to_string();
        let is_told = error.contains(&format!("line {line}: ")) && error.contains(cause);
        assert!(is_told, "{after_piece}: {error}");
    }
}

#[test]
fn the_garrison_goes_about_its_business() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/meshes/garrison.toml");
    let scene = scene::open(file.as_ref(), &ReadOptions::default()).unwrap();
    let built = scene.build().unwrap();
    let SpawnedCrowd { mut crowd, warnings, .. } = scene.crowd.spawn(&built.mesh).unwrap();
    assert_eq!((warnings, built.report.warnings), (vec![], vec![]));
    let mut furthest = vec![0.0_f32; crowd.len()];
    for _ in 0..60 * 60 {
        crowd.tick(&built.mesh, &built.filter).unwrap();
        for ((agent, given), far) in crowd.agents().zip(&scene.crowd.agents).zip(&mut furthest) {
            *far = far.max(Vec3::distance(agent.position(), given.position));
        }
    }
    for ((agent, given), furthest) in crowd.agents().zip(&scene.crowd.agents).zip(furthest) {
        let is_right = match given.order {
            SceneOrder::Alone(Order::GoTo(_)) => agent.has_arrived(),
            SceneOrder::Alone(Order::Stay) => agent.position().distance(given.position) < 1.0,
            _ => furthest > 4.0,
        };
        assert!(is_right && agent.stuck().is_none(), "{given:?} is at {}", agent.position());
    }
}
