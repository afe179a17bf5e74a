//! `navscope crowd`, through the binary.

use navscope::crowd::{AgentSettings, Crowd, Order};
use navscope::glam::{Vec3, vec3};
use navscope::{AreaFilter, formats, scene};
use serde_json::json;

use super::{Folder, number};

const SWAP: &str = "-8 0 0 8 0 0\n8 0 0 -8 0 0\n";
const RUN: &str = "crowd level.obj --pairs pairs.tsv";
const PIECE: &str = "[[piece]]\nfile = \"level.obj\"\n";

fn with_pairs(pairs: &str) -> Folder {
    Folder::new().with("pairs.tsv", pairs)
}

/// Each tick's positions in `trace.csv`, whose rows must be all there and in order.
fn trace(folder: &Folder, agents: usize) -> Vec<Vec<Vec3>> {
    let text = String::from_utf8(folder.read("trace.csv")).unwrap();
    let rows = text.strip_prefix("tick,agent,x,y,z\n").unwrap().lines().enumerate();
    let positions = rows.map(|(index, row)| {
        let point = row.strip_prefix(&format!("{},{},", index / agents, index % agents)).unwrap();
        Vec3::from_slice(&Vec::from_iter(point.split(',').map(|word| word.parse().unwrap())))
    });
    Vec::from_iter(positions).chunks(agents).map(<[Vec3]>::to_vec).collect()
}

#[test]
fn rows_become_agents_that_arrive() {
    let folder = with_pairs(SWAP);
    let answer = folder.json(&format!("{RUN} --seconds 10 --trace trace.csv"));
    assert_eq!(["agents", "arrived", "stuck", "ticks"].map(|key| &answer[key]), [2, 2, 0, 600]);
    let [mean, max] = ["tick_ms_mean", "tick_ms_max"].map(|key| number(&answer[key]));
    assert!(0.0 < mean && mean <= max);
    let ticks = trace(&folder, 2);
    assert_eq!((ticks.len(), ticks[0][0].x, ticks[0][1].x), (601, -8.0, 8.0));
    assert!(ticks[600][0].distance(ticks[0][1]) < 1.2);

    for seconds in ["0", "0.5"] {
        let early = folder.json(&format!("{RUN} --seconds {seconds}"));
        assert_eq!([&early["arrived"], &early["stuck"]], [0, 0]);
        assert!(number(&early["tick_ms_mean"]) >= 0.0);
    }
}

#[test]
fn the_trace_holds_the_librarys_positions_to_the_bit() {
    let folder = with_pairs("-8 0 -3 7 0 2.2\n");
    folder.run(&format!("{RUN} --seconds 2 --trace trace.csv"), 0);
    let level =
        formats::open_bytes("level.obj".as_ref(), &folder.read("level.obj"), &Default::default());
    let mesh = scene::Scene::from(level.unwrap()).build().unwrap().mesh;
    let mut crowd = Crowd::default();
    let id = crowd.add(&mesh, vec3(-8.0, 0.0, -3.0), AgentSettings::for_mesh(&mesh)).unwrap();
    crowd.order(id, Order::GoTo(vec3(7.0, 0.0, 2.2))).unwrap();
    for positions in trace(&folder, 1) {
        assert_eq!(positions, [crowd.agent(id).unwrap().position()]);
        crowd.tick(&mesh, &AreaFilter::default()).unwrap();
    }
}

#[test]
fn the_trace_is_the_same_on_any_number_of_threads() {
    let row = |index: u16| {
        let (x, z) = (f32::from(index % 40) * 0.45 - 9.0, f32::from(index / 40) * 0.5 - 4.0);
        format!("{x} 0 {z} {} 0 {}\n", -x, -z)
    };
    let folder = with_pairs(&(0..640).map(row).collect::<String>());
    let [one, two] = [1, 2].map(|threads| {
        let options = format!("--agent-radius 0.15 --threads {threads} --trace trace.csv");
        folder.run(&format!("{RUN} --seconds 1.5 {options}"), 0);
        folder.read("trace.csv")
    });
    assert!(one == two && trace(&folder, 640).len() == 91);
}

#[test]
fn stuck_agents_keep_their_numbers_and_are_listed_with_the_cause() {
    let folder = with_pairs("0 50 0 1 0 1\n-8 0 3 0 0 3\n0 0 0 23 0 0\n0 0 -3 0 50 0\n");
    let [out, errors] = folder.run(&format!("{RUN} --seconds 6 --trace trace.csv"), 0);
    assert!(errors.contains("warning: agent 0 starts off the mesh"), "{errors}");
    assert!(out.contains("agent 2 at ") && out.contains("No path leads"), "{out}");
    let ticks = trace(&folder, 4);
    assert!(ticks.iter().all(|positions| positions[0] == vec3(0.0, 50.0, 0.0)));

    let answer = folder.json(&format!("{RUN} --seconds 6"));
    assert_eq!(["agents", "arrived", "stuck"].map(|key| &answer[key]), [4, 1, 3]);
    let stuck = answer["stuck_agents"].as_array().unwrap().iter();
    let causes = Vec::from_iter(stuck.map(|stuck| [&stuck["agent"], &stuck["cause"]]));
    assert_eq!(json!(causes), json!([[0, "off_mesh"], [2, "no_path"], [3, "goal_off_mesh"]]));
}

#[test]
fn options_override_a_scenes_agents_and_rows_replace_them() {
    let scene = format!(
        "{PIECE}[[link]]\nfrom = [9, 0, 0]\nto = [21, 0, 0]\n\
         [[crowd.agent]]\nposition = [0, 0, 0]\ngo_to = [23, 0, 0]\nspeed = 1\n"
    );
    let folder = with_pairs(SWAP).with("scene.toml", &scene);
    for (options, expected) in [
        ("", [1, 0, 0]),
        (" --speed 6", [1, 1, 0]),
        (" --speed 6 --exclude jump", [1, 0, 1]),
        (" --pairs pairs.tsv", [2, 2, 0]),
    ] {
        let answer = folder.json(&format!("crowd scene.toml --seconds 10{options}"));
        assert_eq!(["agents", "arrived", "stuck"].map(|key| &answer[key]), expected, "{options}");
    }
    assert_eq!(folder.json("info scene.toml")["agents"], 1);
}

#[test]
fn each_avoidance_walks_its_own_way() {
    let folder = with_pairs(SWAP);
    let mut traces = Vec::from(["none", "grid", "adaptive", "orca"].map(|method| {
        folder.run(&format!("{RUN} --seconds 4 --avoidance {method} --trace trace.csv"), 0);
        folder.read("trace.csv")
    }));
    traces.sort();
    traces.dedup();
    assert_eq!(traces.len(), 4);
}

#[test]
fn mistakes_are_refused_and_spoil_no_file() {
    let folder = with_pairs(SWAP).with("trace.csv", "old").with("bad.tsv", "1 2 3");
    for (arguments, status, cause) in [
        ("--pairs pairs.tsv", 2, "--seconds"),
        ("--pairs pairs.tsv --seconds -1", 2, "from 0"),
        ("--pairs pairs.tsv --seconds nan", 2, "from 0"),
        ("--pairs pairs.tsv --seconds 1 --speed 0", 2, "speed must be"),
        ("--pairs pairs.tsv --seconds 1 --avoidance rvo", 2, "adaptive"),
        ("--pairs pairs.tsv --seconds 1 --trace pairs.tsv", 2, "would replace the input"),
        ("--pairs pairs.tsv --seconds 1 --trace absent/trace.csv", 1, "cannot write"),
        ("--pairs bad.tsv --seconds 1 --trace trace.csv", 1, "line 1"),
        ("--seconds 1 --trace trace.csv", 1, "holds no agents"),
    ] {
        let [out, errors] = folder.run(&format!("crowd level.obj {arguments}"), status);
        assert!(out.is_empty() && errors.contains(cause), "{arguments}: {errors}");
    }
    assert_eq!([folder.read("trace.csv"), folder.read("pairs.tsv")], [b"old", SWAP.as_bytes()]);
}
