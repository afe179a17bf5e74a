//! RecastDemo's `.gset` files.

use std::fs;

use navscope::formats::ReadOptions;
use navscope::glam::vec3;
use navscope::scene::{self, Scene};
use navscope::{AreaId, BuildSettings, Flags, PathResult};
use tempfile::TempDir;

use crate::kit::Cases;
use crate::scenes::HALL;

const LEVEL: &str = "f Meshes/hall.obj\n";
const SETTINGS: &str = "s 0.25 0.1 1.8 0.4 0.5 50 8 20 12 1.3 6 6 1 0 0 0 0 110 0 20 48.000000\n";
/// From the hall to its island, one way.
const JUMP: &str = "c 28 0 5  102 0 5  0.6 0 5 8\n";
/// Leaves a way round, north of z = 14.
const WATER: &str = "v 4 1 -1 1\n10 9 -1\n20 9 -1\n20 9 14\n10 9 14\n";

/// Opens a set that is saved as `name`, with the level in `Meshes/`.
fn open_as(name: &str, bytes: impl AsRef<[u8]>) -> Result<Scene, String> {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("Meshes")).unwrap();
    fs::write(folder.path().join("Meshes/hall.obj"), HALL).unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    let scene = scene::open(&folder.path().join(name), &ReadOptions::default());
    scene.map_err(|error| error.to_string())
}

fn open(bytes: impl AsRef<[u8]>) -> Result<Scene, String> {
    open_as("Meshes/hall.gset", bytes)
}

#[test]
fn the_level_is_found_from_recastdemos_folder_or_beside_the_set() {
    for (set, level) in [
        ("hall.GSET", "Meshes/hall.obj"),
        ("Meshes/hall.gset", "Meshes/hall.obj"),
        ("Meshes/hall.gset", "hall.obj"),
        ("Meshes/hall.gset", "C:\\My levels\\hall.obj"),
    ] {
        let scene = open_as(set, format!("f {level}")).unwrap();
        assert!(scene.files().all(|file| file.ends_with("Meshes/hall.obj")));
        assert_eq!(scene.pieces[0].level.triangles().len(), 4);
        assert_eq!((scene.settings, scene.warnings), (BuildSettings::default(), vec![]));
    }
}

#[test]
fn the_settings_are_taken() {
    let settings = open([LEVEL, SETTINGS].concat()).unwrap().settings;
    let agent = settings.agent;
    assert_eq!(
        [agent.height, agent.radius, agent.max_climb, agent.max_slope],
        [1.8, 0.4, 0.5, 50.0]
    );
    assert_eq!((settings.cell_size, settings.cell_height, settings.tile_size), (0.25, 0.1, 48));
    assert_eq!(settings.min_island_area, 4.0);
}

#[test]
fn connections_are_links_and_volumes_are_areas_with_recastdemos_costs() {
    let built = open([LEVEL, JUMP, WATER].concat()).unwrap().build().unwrap();
    let path = |from, to| built.mesh.find_path_with(from, to, &built.filter, Default::default());
    let (hall, island) = (vec3(2.0, 0.0, 5.0), vec3(105.0, 0.0, 5.0));
    let Ok(PathResult::Complete(there)) = path(hall, island) else { panic!("no way there") };
    assert!(there.corners.iter().any(|corner| corner.z > 13.9), "{:?}", there.corners);
    assert!(matches!(path(island, hall), Ok(PathResult::Partial(_))));
    assert_eq!([1, 5].map(|area| built.filter.area_cost(AreaId(area))), [10.0, 1.5]);
}

#[test]
fn each_volume_keeps_its_area_and_gets_recastdemos_flags() {
    let volumes = [1, 1, 2, 3, 63].map(|area| WATER.replace("v 4 1", &format!("v 4 {area}")));
    let areas = open(LEVEL.to_owned() + &volumes.concat()).unwrap().markup.areas;
    let found = Vec::from_iter(areas.iter().map(|prism| (prism.area.0, prism.flags.unwrap())));
    let (swim, walk) = (Flags::SWIM, Flags::WALK);
    assert_eq!(found, [(1, swim), (1, swim), (2, walk), (3, walk | Flags::DOOR), (0, walk)]);
}

#[test]
fn blanks_comments_and_line_endings_change_nothing() {
    let text = [LEVEL, SETTINGS, JUMP, WATER].concat();
    let plain = open(&text).unwrap();
    for ending in ["\r\n", "\r", " \n\n\t ", "\n# a note\n"] {
        let scene = open(format!("\u{feff}{}", text.trim_end().replace('\n', ending))).unwrap();
        assert_eq!((scene.settings, &scene.markup), (plain.settings, &plain.markup));
    }
}

#[test]
fn what_is_not_taken_gets_a_warning() {
    let mut cases = Cases::default();
    for (records, expected) in [
        (SETTINGS.to_owned(), "line 2: navscope's builder has no equal for these settings"),
        (SETTINGS.replace(" 110 ", " 30 "), "hold only a part of the level"),
        (SETTINGS.replace(" 50 ", " 90 "), "the slope of 90° is taken as 89.9°"),
        (JUMP.to_owned(), "a connection's radius, here 0.6"),
        ("v 2 1 0 1\n0 0 0\n1 0 1\n".to_owned(), "line 2: the volume is skipped"),
        ("x 1\ny 2\n".to_owned(), "line 2: `x` starts no record (lines skipped: 2)"),
    ] {
        let found = format!("{:?}", open(LEVEL.to_owned() + &records).unwrap().warnings);
        cases.check(found.contains(expected), found);
    }
}

#[test]
fn each_fault_is_named_with_its_line() {
    let mut cases = Cases::default();
    let after_level = |records: &str| LEVEL.to_owned() + records;
    for (text, expected) in [
        (String::new(), "line 1: the set names no level"),
        ("\nf Meshes/absent.obj".to_owned(), "line 2: the level `absent.obj` is not there"),
        ("f hall.gset".to_owned(), "line 1: "),
        (after_level(LEVEL), "line 2: line 1 is an `f` line too"),
        (after_level("s 0.3 0.2"), "line 2: the settings line needs 21 numbers, and has 2"),
        (after_level(&SETTINGS.replace("0.25", "0,25")), "line 2: `0,25`"),
        (after_level(&SETTINGS.replace("0.25", "0")), "line 2: "),
        (after_level(&JUMP.replace(" 5 8", " 5 -8")), "line 2: the sum of the flags is -8"),
        (after_level(&JUMP.replace("28", "nan")), "line 2: `nan`"),
        (after_level(&WATER.replace("v 4", "v 5")), "line 2: the volume has 5 corners, and only 4"),
        (after_level(&WATER.replace("v 4", "v 3")), "line 6: numbers that belong to no record"),
        (after_level(&WATER.replace("20 9 14", "20 14")), "line 5: a volume's corner needs 3"),
    ] {
        let found = open(&text).err().unwrap_or_default();
        cases.check(found.contains(&format!("hall.gset: {expected}")), format!("{text}: {found}"));
    }
}
