//! Polyanya's `.mesh`.

use std::path::Path;

use navscope::NavMesh;
use navscope::formats::{self, Content, ReadOptions};
use navscope::glam::vec3;

use crate::as_is::as_is;
use crate::kit::{judge, open_level};
use crate::shared_data::data;

/// Two squares of 2 m, side by side along x.
const VERSION_2: &str = "mesh\n2\n6 2\n0 0 2 0 -1\n2 0 3 0 1 -1\n4 0 2 1 -1\n4 2 2 1 -1\n\
                         2 2 3 1 0 -1\n0 2 2 0 -1\n4 0 1 4 5 -1 -1 1 -1\n4 1 2 3 4 0 -1 -1 -1\n";

/// The same squares, the second clockwise, with a block on top of them.
fn version_3(sign: &str) -> String {
    format!(
        "mesh\n3\n7 3\n0 0\n2 0\n4 0\n4 2\n2 2\n0 2\n2 5\n1 4 1 2 5 6 0 0 {sign}2 -3\n\
         1 4 5 4 3 2 {sign}1 -3 0 0\n0 4 6 5 4 7 0 -1 -2 0\n"
    )
}

fn open(bytes: &[u8]) -> Result<NavMesh, String> {
    let opened = formats::open_bytes(Path::new("a.MESH"), bytes, &ReadOptions::default());
    let Content::Surface(level) = opened.map_err(|error| error.to_string())?.content else {
        panic!("not a surface")
    };
    let built = navscope::build(&level, &as_is()).unwrap();
    assert_eq!(built.report.warnings, []);
    Ok(built.mesh)
}

#[test]
fn both_versions_give_the_walkable_faces_with_y_as_z() {
    let utf16 = VERSION_2.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let one_line = VERSION_2.replace('\n', "\t");
    for bytes in [VERSION_2.into(), utf16, one_line.into_bytes(), version_3("").into_bytes()] {
        let mesh = open(&bytes).unwrap();
        assert_eq!((mesh.polygon_count(), mesh.walkable_area()), (1, 8.0));
        assert_eq!(mesh.bounds().unwrap().max, vec3(4.0, 0.0, 2.0));
    }
}

#[test]
fn a_wall_between_two_walkable_faces_stays() {
    let version_2 = VERSION_2.replace("-1 -1 1 -1", "-1 -1 -1 -1").replace("4 0 -1", "4 -1 -1");
    for text in [version_2, version_3("-")] {
        let mesh = open(text.as_bytes()).unwrap();
        assert_eq!((mesh.island_count(), mesh.walkable_area()), (2, 8.0));
    }
}

#[test]
fn faults_are_told_with_their_line() {
    for (from, to, expected) in [
        (VERSION_2, "", "the file is empty"),
        ("mesh", "solid", "line 1: the file does not start with `mesh`"),
        ("\n2\n", "\n4\n", "line 2: the version is `4`"),
        ("6 2\n", "6 3\n", "line 11: the file ends before"),
        ("6 2\n", "6 4000000000\n", "the file ends before"),
        ("4 2 2", "4,500 2 2", "line 7: `4,500` may have a decimal comma"),
        ("4 2 2", "nan 2 2", "line 7: `nan` is not a finite number"),
        (
            "1 4 5",
            "1 4 6",
            "line 10: a face's vertex is `6`; it must be a whole number from 0 to 5",
        ),
        ("1 4 5", "4 1 5", "line 10: the face's outline crosses itself"),
        ("0 -1 -1 -1\n", "0 -1 -1 2\n", "line 11: a face's neighbour is `2`"),
        ("0 -1 -1 -1\n", "0 -1 -1 -1\n3", "line 12: `3` follows the last of 2 faces"),
    ] {
        let error = open(VERSION_2.replace(from, to).as_bytes()).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
    let text = VERSION_2.trim_end();
    assert!((0..text.len()).all(|length| open(&text.as_bytes()[..length]).is_err()));
}

#[test]
#[ignore = "needs ../shared/data"]
fn game_maps_keep_their_area_in_about_as_many_polygons() {
    for (name, faces, area) in [("arena", 55, 2054.0), ("aurora", 19244, 493_772.0)] {
        let mesh =
            open(&std::fs::read(data(&format!("polyanya/{name}-merged.mesh"))).unwrap()).unwrap();
        judge::mesh_is_sound(&mesh).unwrap();
        assert_eq!(mesh.walkable_area(), area);
        assert!(mesh.polygon_count() <= faces, "{name}: {}", mesh.polygon_count());
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn a_navmesh_from_blender_keeps_its_ground() {
    let level = open_level(data("levels/premade_navmesh.obj"), &ReadOptions::default());
    let built = navscope::build(&level, &as_is()).unwrap();
    judge::mesh_is_sound(&built.mesh).unwrap();
    let faces = (0..level.triangles().len()).map(|triangle| level.corners(triangle));
    let area: f64 = faces.map(|[a, b, c]| judge::turn(a, b, c).max(0.0) / 2.0).sum();
    assert!((built.mesh.walkable_area() - area).abs() < 1e-3);
    assert!(built.mesh.polygon_count() < level.triangles().len() / 2);
    // The file's faces form 24 groups that share no vertex.
    assert_eq!((built.mesh.island_count(), built.report.warnings), (24, vec![]));
}
