//! Decimal commas, paths from other systems, and odd names.

use std::fs;

use navscope::formats::TestCases;
use navscope::glam::Vec3;
use navscope::scene::Check;

use super::{FLOOR, MESH, SET, TESTS, folder, open};

fn with_commas(text: &str) -> String {
    text.replace('.', ",").replace(",obj", ".obj")
}

#[test]
fn decimal_commas_read_as_points_do() {
    for (name, text) in [("a.OBJ", FLOOR), ("a.Mesh", MESH), ("a.GSET", SET)] {
        let [points, commas] = [text.to_owned(), with_commas(text)].map(|text| {
            let scene = open(&folder(&[(name, &format!("# Version 2.9\n{text}"))]), name).unwrap();
            (scene.pieces[0].level.vertices().to_vec(), scene.settings, scene.markup)
        });
        assert_eq!(points, commas, "{name}");
    }
    let folder = folder(&[("points", TESTS), ("commas", &with_commas(TESTS))]);
    let cases = |name| TestCases::read(&folder.path().join(name)).unwrap().cases;
    assert_eq!(cases("points"), cases("commas"));
}

#[test]
fn a_path_from_windows_is_found_whatever_its_case_and_spaces() {
    let folder = folder(&[
        ("Mes Niveaux/Café\u{3000}1.OBJ", FLOOR),
        ("a.toml", "[[piece]]\nfile = 'mes niveaux\\CAFÉ\u{3000}1.obj'"),
        ("a.gset", "f mes niveaux\\café\u{3000}1.obj"),
        ("a.txt", &TESTS.replace("floor.obj", "Floor.Obj")),
    ]);
    for name in ["a.toml", "a.gset"] {
        assert_eq!(open(&folder, name).unwrap().pieces[0].level.triangles().len(), 2);
    }
    let tests = folder.path().join("a.txt");
    assert!(TestCases::read(&tests).unwrap().find_level(&tests).unwrap().is_file());
}

#[test]
fn what_toml_forbids_is_refused_with_the_cure() {
    for (text, cure) in [
        ("[[piece]]\nfile = \"levels\\tower.obj\"", "write paths with /"),
        ("[[piece]]\nfile = \"levels\\hall.obj\"", "write paths with /"),
        ("[agent]\nradius = 0,5", "with a point"),
    ] {
        let message = open(&folder(&[("a.toml", text)]), "a.toml").unwrap_err();
        assert!(message.contains("line 2: ") && message.contains(cure), "{message}");
    }
}

#[test]
fn any_name_is_saved_as_plain_text_and_comes_back() {
    let names =
        ["a\n[[piece]]\r\n", "\u{1b}[2J\u{9b}\0", "\"'''\\ \u{2028}\u{85}", "−\u{a0}\u{feff}床"];
    let folder = folder(&[]);
    let mut scene = open(&folder, "floor.obj").unwrap();
    for name in names {
        let mut check = Check::new(Vec3::ZERO, Vec3::X);
        check.name = Some(name.to_owned());
        scene.checks.push(check);
    }
    let path = folder.path().join("a.toml");
    scene.save(&path).unwrap();

    assert!(!fs::read_to_string(path).unwrap().contains(|c: char| c.is_control() && c != '\n'));
    assert_eq!(open(&folder, "a.toml").unwrap().checks, scene.checks);
}
