//! The binary as a script uses it: keys, streams and exit statuses.

mod checks;
mod crowds;
mod flights;
mod manual;
mod scenes;

use std::fs;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

/// A floor of 20 m by 10 around the origin, and an island of 6 m by 6 east of it.
const LEVEL: &str = "v -10 0 -5\nv -10 0 5\nv 10 0 5\nv 10 0 -5\nf 1 2 3 4\n\
    v 20 0 -3\nv 20 0 3\nv 26 0 3\nv 26 0 -3\nf 5 6 7 8\n";

/// A working folder that holds `level.obj`.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap()).with("level.obj", LEVEL)
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_navscope"));
        command.args(arguments.split(' ')).current_dir(&self.0);
        command
    }

    /// Standard output and standard error of a run that must end with `status`.
    pub fn run(&self, arguments: &str, status: i32) -> [String; 2] {
        let output = self.command(arguments).output().unwrap();
        let streams = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{arguments}: {streams:?}");
        streams
    }

    fn json_lines(&self, arguments: &str) -> Vec<Value> {
        let [out, _] = self.run(&format!("{arguments} --json"), 0);
        out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn json(&self, arguments: &str) -> Value {
        let [answer] = self.json_lines(arguments).try_into().unwrap();
        answer
    }
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn info_says_what_was_read() {
    let expected = json!({
        "vertices": 8, "triangles": 4, "bounds": [[-10.0, 0.0, -5.0], [26.0, 0.0, 5.0]],
        "surface_area": 236.0, "warnings": [],
    });
    assert_eq!(Folder::new().json("info level.obj"), expected);
    let turned = Folder::new().json("info level.obj --up z --scale 2");
    assert_eq!(turned["bounds"], json!([[-20.0, -10.0, 0.0], [52.0, 10.0, 0.0]]));
}

#[test]
fn warnings_go_to_standard_error_and_into_the_json() {
    let folder = Folder::new().with("odd.obj", format!("{LEVEL}nonsense"));
    for command in ["info", "build"] {
        let [out, errors] = folder.run(&format!("--json {command} odd.obj"), 0);
        let answer: Value = serde_json::from_str(&out).unwrap();
        assert_eq!(errors, format!("warning: {}\n", answer["warnings"][0].as_str().unwrap()));
    }
}

#[test]
fn build_obeys_each_option() {
    let build = |options: &str| Folder::new().json(&format!("build level.obj {options}"));
    let plain = build("--builder voxel");
    assert_eq!((&plain["islands"], &plain["warnings"]), (&json!(2), &json!([])));
    assert!((165.0..195.0).contains(&number(&plain["walkable_area"])), "{plain}");
    assert!(number(&plain["polygons"]) >= 2.0 && number(&plain["build_ms"]) > 0.0);

    assert_eq!(build("--tile-size 0")["tiles"], 1);
    assert_eq!(build("--min-island-area 40")["islands"], 1);
    assert!(number(&build("--cell-size 0.05")["tiles"]) > number(&plain["tiles"]));
    let agent = "--agent-radius 0.25 --agent-height 1.5 --max-climb 0.125 --max-slope 30";
    let expected = json!({"radius": 0.25, "height": 1.5, "max_climb": 0.125, "max_slope": 30.0});
    assert_eq!(build(agent)["agent"], expected);
}

#[test]
fn saved_navmesh_is_the_same_on_any_threads_and_opens_wherever_a_level_does() {
    let folder = Folder::new();
    let built = folder.json("build level.obj -o one.navmesh --threads 1");
    folder.run("build level.obj -o five.navmesh --threads 5", 0);
    assert!(folder.read("one.navmesh") == folder.read("five.navmesh"));

    assert_eq!(folder.json("info one.navmesh")["polygons"], built["polygons"]);
    assert_eq!(folder.json("build one.navmesh -o out.obj")["polygons"], built["polygons"]);
    let area = number(&folder.json("info out.obj")["surface_area"]);
    assert!((area - number(&built["walkable_area"])).abs() < 0.01);
    let path =
        |file| folder.json(&format!("path {file} --from -8,0,-3 --to 8,0,3"))["points"].take();
    assert_eq!(path("one.navmesh"), path("level.obj"));

    let [_, errors] = folder.run("build one.navmesh --agent-radius 0.6 --up z --threads 1", 0);
    assert!(errors.starts_with("warning: ignoring --agent-radius, --up: "), "{errors}");
}

#[test]
fn path_takes_negative_numbers_as_typed() {
    let answer = Folder::new().json("path level.obj --from -3,0,2 --to -7,0,-1 --search astar");
    assert_eq!(answer["status"], "complete");
    assert_eq!(answer["corners"], json!([[-3.0, 0.0, 2.0], [-7.0, 0.0, -1.0]]));
    assert!(["length", "length_xz"].iter().all(|key| (number(&answer[key]) - 5.0).abs() < 1e-4));
}

#[test]
fn pairs_give_a_line_each_in_order_with_every_key() {
    let folder =
        Folder::new().with("p.tsv", "# a\n0 0 0 5 0 0\n0\t0\t0\t23\t0\t0\t9\n0 0 0 0 50 0\n");
    let answers = folder.json_lines("path level.obj --pairs p.tsv");
    let statuses: Vec<_> = answers.iter().map(|answer| &answer["status"]).collect();
    assert_eq!(statuses, ["complete", "partial", "off_mesh"]);
    for answer in &answers {
        assert!(["corners", "points"].iter().all(|key| answer[key].is_array()), "{answer}");
        assert!(["length", "length_xz", "search_us"].iter().all(|key| answer[key].is_number()));
    }
    assert_eq!(answers[2]["off_mesh"], json!(["goal"]));
    assert_eq!(folder.run("path level.obj --pairs p.tsv", 0)[0].lines().count(), 3);
}

#[test]
fn output_is_for_people_by_default() {
    for (arguments, expected) in [
        ("info level.obj", "236.0 m²"),
        ("build level.obj -o a.navmesh", "a.navmesh"),
        ("path level.obj --from 0,0,0 --to 3,0,4", "5.00 m"),
        ("path level.obj --from 0,9,0 --to 3,0,4", "of the start"),
    ] {
        let [out, errors] = Folder::new().run(arguments, 0);
        assert!(out.contains(expected) && !out.contains('{') && errors.is_empty(), "{out}{errors}");
    }
}

fn check_failures(status: i32, failures: &[(&str, &str)]) {
    let folder = Folder::new().with("bad.obj", "v 0 0 0\nf 1 2 3").with("bad.navmesh", LEVEL);
    for (arguments, cause) in failures {
        let [out, errors] = folder.run(arguments, status);
        assert!(out.is_empty() && errors.contains(cause), "{arguments}: {out}{errors}");
    }
    assert_eq!(folder.read("level.obj"), LEVEL.as_bytes());
}

#[test]
fn bad_input_exits_with_1_and_the_cause() {
    let failures = [
        ("info absent.obj --json", "absent.obj: cannot read"),
        ("info bad.obj", "bad.obj: line 2"),
        ("info bad.navmesh", "bad.navmesh: "),
        ("build level.obj --agent-radius 9 --json", "radius"),
        ("build level.obj -o absent/a.navmesh", "cannot write"),
        ("path level.obj --pairs bad.obj", "bad.obj: line 1"),
    ];
    check_failures(1, &failures);
}

#[test]
fn bad_usage_exits_with_2_and_the_cause() {
    let failures = [
        ("info", "<FILE>"),
        ("info level.obj --scale -1", "above 0"),
        ("build level.obj --cell-size 0", "cell size"),
        ("build level.obj --agent-radius -1", "agent radius"),
        ("build level.obj --cell-height nan", "cell height"),
        ("build level.obj --threads 0", "--threads"),
        ("build level.obj --builder magic", "voxel"),
        ("build level.obj -o a.fbx", ".navmesh"),
        ("build level.obj -o ./level.obj", "replace the input"),
        ("--cell-size 1 build level.obj", "command first"),
        ("path level.obj", "--from"),
        ("path level.obj --from 0,0,0", "--to"),
        ("path level.obj --from 0,0 --to 1,1,1", "three"),
        ("path level.obj --from 0,0,0 --to 1,1,1 --pairs p.tsv", "--pairs"),
    ];
    check_failures(2, &failures);
}

#[test]
fn closed_pipe_ends_the_run_quietly() {
    // More than a pipe holds, so some write comes after the reader has gone.
    let folder = Folder::new().with("p.tsv", "0 0 0 5 0 0\n".repeat(20_000));
    let mut command = folder.command("path level.obj --pairs p.tsv --json");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn completions_name_the_commands_and_options_for_each_shell() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let [script, _] = folder.run(&format!("completions {shell}"), 0);
        assert!(script.contains("stitch") && script.contains("agent-radius"), "{shell}");
    }
    assert!(folder.run("completions dos", 2)[1].contains("bash"));
}
