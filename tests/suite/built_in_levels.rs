//! The levels in meshes/ are what their descriptions say, for the default agent.

use navscope::formats::{self, ReadOptions};
use navscope::glam::{Vec3, vec3};
use navscope::{BuildSettings, PathResult};

use crate::kit::{Cases, PLACES, Site, judge, level_of};

/// Builds a level, which must give no warning, and checks the way from `start` to each sight.
fn tour(name: &str, start: Vec3, sights: &[(&str, Vec3)]) -> Site {
    let file = format!("{}/meshes/{name}.obj", env!("CARGO_MANIFEST_DIR"));
    let opened = formats::open(file.as_ref(), &ReadOptions::default()).unwrap();
    assert_eq!(opened.warnings, []);
    let level = level_of(opened.content);
    let settings = BuildSettings::default();
    let built = navscope::build(&level, &settings).unwrap();
    assert_eq!(built.report.warnings, []);
    let site = Site { level, mesh: built.mesh, settings, place: PLACES[0] };

    let mut cases = Cases::default();
    for &(sight, at) in sights {
        cases.check(site.joins(start, at), sight);
        if let PathResult::Complete(path) = site.path(start, at) {
            cases.check_sound(judge::path_is_clear_of_level(&site.level, &site.mesh, &path), sight);
        }
    }
    site
}

#[test]
fn citadel_is_open_from_gate_to_lookout_but_for_its_store() {
    let gate = vec3(-6.0, 0.0, 28.5);
    let sights = [
        ("the barracks' back room", vec3(-16.0, 0.0, 0.0)),
        ("the cloister", vec3(-12.0, 0.0, -11.0)),
        ("under the viaduct", vec3(15.0, 0.0, 8.0)),
        ("on the viaduct", vec3(15.0, 4.5, 8.0)),
        ("a bastion", vec3(-28.0, 4.75, 20.0)),
        ("the ramp", vec3(-24.2, 2.25, -1.0)),
        ("the rotunda", vec3(-22.2, 5.0, -19.5)),
        ("the keep's hall", vec3(-1.0, 4.5, -21.0)),
        ("the keep's roof", vec3(-1.0, 9.0, -25.7)),
        ("the footbridge", vec3(10.5, 9.1, -19.5)),
        ("the lookout", vec3(19.5, 12.25, -19.5)),
    ];
    let site = tour("citadel", gate, &sights);
    assert!(site.parts(gate, vec3(-10.5, 0.0, 1.0)), "the store's door is too narrow");
    assert!(!site.covers(vec3(0.0, 0.0, -20.0)), "the terrace is solid");
}

#[test]
fn highlands_are_open_from_hilltop_to_mesa_and_gorge() {
    let sights = [
        ("the mesa", vec3(-24.0, 11.0, -24.0)),
        ("on the bridge", vec3(10.0, 3.9, -3.0)),
        ("under the bridge", vec3(10.0, -4.0, -3.0)),
    ];
    tour("highlands", vec3(29.0, 10.6, -27.0), &sights);
}

#[test]
fn concourse_is_open_from_its_far_hall_to_its_corridor() {
    let sights = [("the square", vec3(-22.0, 0.0, 0.0)), ("the corridor", vec3(30.0, 0.0, 24.5))];
    tour("concourse", vec3(45.0, 0.0, -24.0), &sights);
}
