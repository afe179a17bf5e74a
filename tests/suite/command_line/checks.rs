//! `navscope check`, on scenes and on RecastDemo's test cases.

use navscope::formats::TestCases;
use serde_json::Value;

use super::{Folder, number};
use crate::shared_data::data;

const DEPOT: &str = include_str!("../../../meshes/depot.toml");

fn depot(scene: &str) -> Folder {
    Folder::new()
        .with("depot.obj", include_str!("../../../meshes/depot.obj"))
        .with("depot.toml", scene)
}

fn reports(folder: &Folder, arguments: &str, status: i32) -> Vec<Value> {
    let [out, _] = folder.run(&format!("check {arguments} --json"), status);
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn failure_exits_with_1_and_its_cure_mends_it() {
    let folder = depot(DEPOT);
    let [office, store, vault] = reports(&folder, "depot.toml", 1).try_into().unwrap();
    assert!(office["passed"] == true && vault["passed"] == true && store["passed"] == false);
    assert!(store["reason"] == "too_narrow" && (number(&store["measured"]) - 1.0).abs() < 0.01);
    let [out, errors] = folder.run("check depot.toml", 1);
    assert!(
        out.contains("FAIL  Dock to store") && errors.contains("1 of 3 checks failed"),
        "{out}"
    );
    let cure = &store["cure"][0];
    folder.run(
        &format!("check depot.toml {} {}", cure["option"].as_str().unwrap(), cure["value"]),
        0,
    );
    assert!(reports(&folder, "depot.toml --no-cure", 1)[1].get("cure").is_none());
}

#[test]
fn path_that_is_too_long_or_should_not_be_there_fails() {
    let scene = DEPOT.replace("max_length = 25", "max_length = 15").replace("11.7", "9.4");
    let [office, _, vault] = reports(&depot(&scene), "depot.toml", 1).try_into().unwrap();
    assert!(office["reason"] == "too_long" && office["limit"] == 15.0, "{office}");
    assert!(office["measured"] == office["length"] && vault["reason"] == "connected", "{vault}");
}

#[test]
fn nothing_to_check_is_no_success() {
    let folder = Folder::new().with("bare.toml", "[[piece]]\nfile = \"level.obj\"");
    assert!(folder.run("check bare.toml", 1)[1].contains("no checks"));
    assert!(folder.run("check level.obj", 1)[1].contains("holds no checks"));
    folder.run("check bare.toml --level level.obj", 2);
}

#[test]
fn test_cases_run_paths_and_rays_under_their_own_masks() {
    let cases = "s Solo Mesh\r\nf level.obj\r\npf -5 0 0  5 0 0  0x3 0x0\r\npf 0 0 0 23 0 0 0x3 0x0\r\n\
        pf -5 0 0 5 0 0 0xffff 0x1\r\nrc 0 0 0 23 0 0 0xffef 0x0\r\nrc 0 0 0 4 0 0 ffef 0";
    let folder = Folder::new().with("cases.txt", cases);
    let [open, apart, masked, hit, clear] = reports(&folder, "cases.txt", 1).try_into().unwrap();
    assert!(open["passed"] == true && (number(&open["length"]) - 10.0).abs() < 0.01, "{open}");
    assert!(apart["reason"] == "gap" && apart["name"] == "Path on line 4", "{apart}");
    assert!(masked["reason"] == "filtered", "{masked}");
    assert!(hit["status"] == "hit" && (9.0..9.5).contains(&number(&hit["hit"][0])), "{hit}");
    assert!(clear["status"] == "clear" && clear["passed"] == true, "{clear}");
}

#[test]
fn faulty_test_cases_are_told_with_their_line() {
    for (text, cause) in [
        ("f level.obj\npf 0 0 0 1 0 0 0x3", "line 2: the row has 7 values"),
        ("f level.obj\npf 0 0 0 1,5 0 0.5 0x3 0", "line 2: `1,5` has a decimal comma"),
        ("f level.obj\npf 0 0 0 1 0 0 0x10000 0", "line 2: `0x10000` is not a mask"),
        ("f level.obj\nfp 0 0 0 1 0 0 3 0", "line 2: `fp` is no kind of test"),
        ("f level.obj\nf other.obj", "line 2: a second level"),
        ("f level.obj", "no test"),
        ("f absent.obj\npf 0 0 0 1 0 0 3 0", "--level FILE"),
    ] {
        let [_, errors] = Folder::new().with("cases.txt", text).run("check cases.txt", 1);
        assert!(errors.contains(cause), "{text}: {errors}");
    }
    let folder = Folder::new().with("cases.txt", "f absent.obj\npf 0 0 0 1 0 0 3 0");
    folder.run("check cases.txt --level level.obj", 0);
}

#[test]
#[ignore = "needs ../shared/data"]
fn recast_demos_own_test_cases_are_read_whole() {
    for (name, paths, rays) in [("nav_mesh", 21, 0), ("raycast", 0, 4), ("movement", 13, 0)] {
        let path = data(&format!("recast/{name}_test.txt"));
        let file = TestCases::read(&path).unwrap();
        let count = |is_ray| file.cases.iter().filter(|case| case.is_ray == is_ray).count();
        assert_eq!((count(false), count(true), file.warnings.len()), (paths, rays, 0), "{name}");
        assert_eq!(file.find_level(&path).is_some(), name != "movement");
    }
}
