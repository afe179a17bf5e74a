//! A level that is inside out is told of, and can be flipped.

use std::fmt::Write;
use std::fs;

use navscope::formats::ReadOptions;
use navscope::{Level, build, scene};

use crate::kit::{PLACES, Sketch, settings};

fn yard_with_a_house() -> Sketch {
    let slab = Sketch::new().block([-10.0, 10.0], [-1.0, 0.0], [-10.0, 10.0]);
    slab.block([-2.0, 2.0], [0.0, 3.0], [-2.0, 2.0])
}

fn is_told_to_flip(level: &Level) -> bool {
    let warnings = build(level, &settings(|_| ())).unwrap().report.warnings;
    warnings.iter().any(|warning| warning.message.contains("--flip"))
}

#[test]
fn only_a_level_that_is_inside_out_is_told_to_flip() {
    let room = || Sketch::new().block([-5.0, 5.0], [0.0, 3.0], [-5.0, 5.0]).inside_out();
    for place in PLACES {
        let is_told =
            |it: Sketch| is_told_to_flip(&it.transformed(place.world_from_sketch()).level());
        assert!(is_told(yard_with_a_house().inside_out()));
        assert!(!is_told(yard_with_a_house()) && !is_told(room()));
    }
}

#[test]
fn a_scene_or_an_option_flips_a_level() {
    let (level, mut obj) = (yard_with_a_house().inside_out().level(), String::new());
    for vertex in level.vertices() {
        writeln!(obj, "v {} {} {}", vertex.x, vertex.y, vertex.z).unwrap();
    }
    for [a, b, c] in level.triangles() {
        writeln!(obj, "f {} {} {}", a + 1, b + 1, c + 1).unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("yard.obj"), obj).unwrap();
    for (import, flip) in [("[import]\nflip = true\n", false), ("", true)] {
        let (file, mut options) = (folder.path().join("yard.toml"), ReadOptions::default());
        fs::write(&file, format!("{import}[[piece]]\nfile = 'yard.obj'\n")).unwrap();
        options.flip = flip;
        let built = scene::open(&file, &options).unwrap().build().unwrap();
        assert!(built.mesh.walkable_area() > 300.0 && built.report.warnings.is_empty());
    }
}
