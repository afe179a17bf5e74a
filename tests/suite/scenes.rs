//! Scene files: what they mean, and what is said of faulty ones.

use std::fs;
use std::sync::Arc;

use navscope::formats::{self, FileError, ReadOptions};
use navscope::glam::Vec3;
use navscope::scene::{self, BuiltScene, Scene};
use navscope::stitch::StitchMethod;
use navscope::{AreaId, Builder, Flags, PathResult, SearchOptions};
use tempfile::TempDir;

/// A floor of 30 m by 20 from the origin, and an island 70 m east of it.
pub const HALL: &str = "v 0 0 0\nv 0 0 20\nv 30 0 20\nv 30 0 0\nf 1 2 3 4\n\
    v 100 0 0\nv 100 0 10\nv 110 0 10\nv 110 0 0\nf 5 6 7 8\n";
pub const PIECE: &str = "[[piece]]\nfile = \"levels/hall.obj\"\n";
/// Leaves a way round, north of z = 14.
pub const MUD: &str = "[[area]]\noutline = [[10, -1], [20, -1], [20, 14], [10, 14]]\ncost = 10\n";

pub fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("levels")).unwrap();
    fs::write(folder.path().join("levels/hall.obj"), HALL).unwrap();
    folder
}

pub fn open_in(folder: &TempDir, bytes: impl AsRef<[u8]>) -> Result<Scene, FileError> {
    let path = folder.path().join("scene.toml");
    fs::write(&path, bytes).unwrap();
    scene::open(&path, &ReadOptions::default())
}

pub fn open(bytes: impl AsRef<[u8]>) -> Result<Scene, FileError> {
    open_in(&folder(), bytes)
}

fn build(after_piece: &str) -> BuiltScene {
    open(format!("{PIECE}{after_piece}")).unwrap().build().unwrap()
}

fn path(built: &BuiltScene, from: [f32; 3], to: [f32; 3]) -> PathResult {
    let options = SearchOptions::default();
    built.mesh.find_path_with(from.into(), to.into(), &built.filter, options).unwrap()
}

fn area_at(built: &BuiltScene, x: f32, z: f32) -> AreaId {
    let point = built.mesh.nearest_point(Vec3::new(x, 0.0, z)).unwrap();
    built.mesh.polygon(point.polygon).unwrap().area()
}

#[test]
fn every_setting_is_read_and_integers_do_for_floats() {
    let text = format!(
        "version = 1\n[agent]\nradius = 1\nheight = 1.5\nmax_climb = 0\nmax_slope = 30\n\
         [build]\ncell_size = 0.25\ncell_height = 1\ntile_size = 32\nmin_island_area = 4\n\
         {PIECE}builder = \"as-is\""
    );
    let expected = crate::kit::settings(|settings| {
        let agent = &mut settings.agent;
        (agent.radius, agent.height, agent.max_climb, agent.max_slope) = (1.0, 1.5, 0.0, 30.0);
        (settings.cell_size, settings.cell_height, settings.tile_size) = (0.25, 1.0, 32);
        settings.min_island_area = 4.0;
    });
    let scene = open(text).unwrap();
    assert_eq!((scene.settings, scene.pieces[0].builder), (expected, Builder::AsIs));
    assert_eq!(open(PIECE).unwrap().settings, Default::default());
}

#[test]
fn a_piece_is_turned_counter_clockwise_and_then_moved() {
    let scene = open(format!("{PIECE}yaw = 90\nposition = [1, 2, 3]")).unwrap();
    let bounds = scene.pieces[0].placed().unwrap().bounds().unwrap();
    // Seen from above with +x to the right, −z is up the page.
    assert_eq!([bounds.min, bounds.max], [Vec3::new(1.0, 2.0, -107.0), Vec3::new(21.0, 2.0, 3.0)]);
}

#[test]
fn a_piece_is_rolled_then_pitched_then_yawed() {
    let scene = open(format!("{PIECE}roll = 90\npitch = 90\nyaw = 90")).unwrap();
    // The roll takes +x to +y, the pitch takes that to +z, and the yaw takes that back to +x.
    let turned = scene.pieces[0].world_from_piece().transform_vector3(Vec3::new(1.0, 0.0, 2.0));
    assert!(turned.abs_diff_eq(Vec3::new(1.0, -2.0, 0.0), 1e-6), "{turned}");
}

#[test]
fn a_file_that_is_named_many_times_is_read_once_and_warned_of_once() {
    let folder = folder();
    fs::write(folder.path().join("levels/hall.obj"), format!("{HALL}f 1 3 2 4\n")).unwrap();
    let again = "[[piece]]\nfile = \"levels/../levels/hall.obj\"\nbuilder = \"as-is\"\n";
    let scene = open_in(&folder, format!("{PIECE}{again}{PIECE}")).unwrap();
    assert!(scene.pieces.iter().all(|piece| Arc::ptr_eq(&piece.level, &scene.pieces[0].level)));
    let builders: Vec<_> = scene.pieces.iter().map(|piece| piece.builder).collect();
    assert_eq!(builders, [Builder::Voxel, Builder::AsIs, Builder::Voxel]);
    assert_eq!((scene.files().count(), scene.warnings.len()), (3, 1));
    assert!(scene.warnings[0].message.starts_with("levels/hall.obj: "));
}

#[test]
fn stitch_and_flight_settings_are_read() {
    let tables = "[stitch]\ntolerance = 0.2\nmax_length = 3\nk1 = 4\nk2 = 2\nmethod = \"kd-tree\"\n\
                  [flight]\nradius = 1\nspacing = 3\nmargin = 6";
    let Scene { stitch, flight, .. } = open(format!("{PIECE}{tables}")).unwrap();
    assert_eq!((stitch.tolerance, stitch.max_length, stitch.k1, stitch.k2), (0.2, 3.0, 4, 2));
    assert_eq!(stitch.method, StitchMethod::KdTree);
    assert_eq!((flight.radius, flight.spacing, flight.margin), (1.0, 3.0, 6.0));
}

#[test]
fn pieces_join_by_a_seam_within_the_tolerance_and_by_stitches_within_the_length() {
    let crossing = |gap: f32, stitch: &str| {
        let built = build(&format!("{PIECE}position = [0, 0, {}]\n[stitch]\n{stitch}", 20.0 + gap));
        let result = path(&built, [5.0, 0.0, 5.0], [5.0, 0.0, 35.0]);
        let is_complete = matches!(result, PathResult::Complete(_));
        (is_complete, !built.seams.is_empty(), built.mesh.links().count() > 0)
    };
    assert_eq!(crossing(0.0, ""), (true, true, false));
    assert_eq!(crossing(0.4, ""), (false, false, false));
    assert_eq!(crossing(0.4, "tolerance = 0.5"), (true, true, false));
    assert_eq!(crossing(1.0, "max_length = 4"), (true, false, true));
}

#[test]
fn a_costly_area_is_walked_round_and_a_later_area_wins() {
    let length = |built| path(built, [5.0, 0.0, 5.0], [25.0, 0.0, 5.0]).path().unwrap().length_xz();
    let muddy = build(MUD);
    assert!((30.5..31.5).contains(&length(&muddy)), "{}", length(&muddy));

    let boardwalk = "[[area]]\noutline = [[9, 4], [21, 4], [21, 6], [9, 6]]\nflags = [\"door\"]";
    let bridged = build(&format!("{MUD}{boardwalk}"));
    assert_eq!([2.0, 5.0, 17.0].map(|z| area_at(&bridged, 15.0, z).0), [1, 2, 0]);
    assert!((length(&bridged) - 20.0).abs() < 0.01, "{}", length(&bridged));
    assert!(bridged.mesh.polygons().all(|p| (p.area() == AreaId(2)) == (p.flags() == Flags::DOOR)));
    assert_eq!(bridged.report.warnings, []);
}

#[test]
fn a_link_is_two_way_unless_it_says_otherwise() {
    let link = "[[link]]\nfrom = [29, 0, 5]\nto = [101, 0, 5]\n";
    let (hall, island) = ([5.0, 0.0, 5.0], [105.0, 0.0, 5.0]);
    let ways = |built: BuiltScene| {
        [path(&built, hall, island), path(&built, island, hall)]
            .map(|result| matches!(result, PathResult::Complete(_)))
    };
    assert_eq!(ways(build(link)), [true, true]);
    assert_eq!(ways(build(&format!("{link}two_way = false"))), [true, false]);
}

#[test]
fn an_area_that_paints_nothing_and_a_failed_link_are_warnings_with_places() {
    let built = build(&format!("{MUD}min_y = 5\n[[link]]\nfrom = [29, 0, 5]\nto = [60, 0, 5]"));
    let [area, link] = &built.report.warnings[..] else { panic!("{:?}", built.report.warnings) };
    assert!(area.message.contains("1 paints nothing") && link.message.contains("its end"));
    assert!(area.place.unwrap().size().max_element() < 20.0);
    assert_eq!(link.place.unwrap().centre(), Vec3::new(60.0, 0.0, 5.0));
}

#[test]
fn a_saved_navmesh_can_be_the_piece_and_keeps_its_own_areas() {
    let folder = folder();
    formats::save(&build(MUD).mesh, &folder.path().join("hall.navmesh")).unwrap();
    let piece = "[[piece]]\nfile = \"hall.navmesh\"\n";
    let text = format!("{piece}[[area]]\noutline = [[22, 2], [28, 2], [25, 8]]");
    let built = open_in(&folder, text).unwrap().build().unwrap();
    assert_eq!([15.0, 25.0].map(|x| area_at(&built, x, 4.0).0), [1, 2]);
    let error = open_in(&folder, format!("{piece}yaw = 5")).unwrap_err();
    assert!(error.to_string().contains("cannot be moved"), "{error}");
    for text in [format!("{piece}{PIECE}"), format!("{PIECE}{piece}")] {
        let error = open_in(&folder, text).unwrap_err();
        assert!(error.to_string().contains("cannot be joined to other pieces"), "{error}");
    }
}

#[test]
fn scenes_saved_on_windows_mean_the_same() {
    let text = format!("\u{feff}# café\n[[piece]]\nfile = 'levels\\hall.obj'\n{MUD}");
    let expected = open(format!("{PIECE}{MUD}")).unwrap().markup;
    let utf16 = text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [utf16, text.replace('\n', "\r").into_bytes()] {
        assert_eq!(open(bytes).unwrap().markup, expected);
    }
}

#[test]
fn a_fault_is_told_with_its_line_and_cause() {
    let link = "[[link]]\nfrom = [0, 0, 0]\n";
    for (after_piece, line, cause) in [
        ("colour = 3", 3, "unknown key `colour`"),
        ("[agent]\n\nradios = 1", 5, "unknown key `radios`"),
        ("[lights]", 3, "unknown key `lights`"),
        (&format!("{MUD}costs = 1"), 6, "unknown key `costs`"),
        ("[agent]\nheight = 2\nradius = -1", 5, "agent radius"),
        ("[agent]\nradius = \"wide\"", 4, "expected a number"),
        ("[agent]\nradius = 0,5", 4, "radius = 0,5"),
        ("[build]\ntile_size = 1.5", 4, "whole number"),
        ("yaw = nan", 3, "finite"),
        ("position = [1, 2, 3, 4]", 3, "not 4"),
        ("builder = \"hexes\"", 3, "voxel, as-is, grid, delaunay"),
        (link, 3, "missing key `to`"),
        (&format!("{link}to = [1, 1, 1]\nflags = [\"fly\"]"), 6, "unknown flag `fly`"),
        ("[link]", 3, "[[link]]"),
        ("[[agent]]", 3, "single brackets"),
        (&MUD.replace("= 10", "= 0"), 5, "above 0"),
        ("[[area]]\noutline = [[0, 0, 0]]", 4, "[x, z]"),
        ("[[area]]\noutline = [[0, 0], [1, 1]]", 3, "corners"),
        ("[[stitch]]", 3, "single brackets"),
        ("[stitch]\nk1 = 9\ntolerance = -1", 5, "tolerance"),
        ("[stitch]\nk2 = 0", 4, "whole number from 1"),
        ("[stitch]\nk1 = 2.5", 4, "whole number from 1"),
        ("[stitch]\nmethod = \"magic\"", 4, "use one of centres"),
        ("[stitch]\nk3 = 1", 4, "unknown key `k3`"),
        ("[[piece]]\nfile = \"absent.obj\"", 4, "absent.obj: cannot read"),
        ("[flight]\nradius = 1\nspacing = 0", 5, "spacing"),
        ("[[check]]\nfrom = [0, 0, 0]", 3, "missing key `to`"),
        ("[check]", 3, "double brackets"),
        ("[[check]]\nfrom = [0, 0, 0]\nto = [1, 0, 0]\nmax_length = 0", 6, "above 0"),
        (
            "[[check]]\nfrom = [0, 0, 0]\nto = [1, 0, 0]\nreachable = false\nmax_length = 5",
            7,
            "take `max_length` out",
        ),
    ] {
        let error = open(format!("{PIECE}{after_piece}")).unwrap_err().to_string();
        let is_told =
            error.contains(&format!("scene.toml: line {line}: ")) && error.contains(cause);
        assert!(is_told, "{after_piece}: {error}");
    }
    for (text, cause) in [
        ("", "no piece"),
        ("version = 2\nnovelty = 1", "reads only version = 1"),
        ("[[piece]]\nfile = \"absent.obj\"", "absent.obj: cannot read"),
        ("[[piece]]\nfile = \"scene.toml\"", "unknown format"),
        ("[[piece]]\nfile = \"levels\\hall.obj\"", "write paths with /"),
    ] {
        let error = open(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn the_terraces_are_one_floor_but_for_the_rotunda_that_stops_short() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/meshes/terraces.toml");
    let scene = scene::open(file.as_ref(), &ReadOptions::default()).unwrap();
    let built = scene.build().unwrap();
    assert_eq!((scene.warnings, built.report.warnings), (vec![], vec![]));
    let missed: Vec<_> = built.near_misses.iter().map(|miss| miss.pieces).collect();
    assert_eq!((built.mesh.island_count(), missed), (2, vec![[18, 19]]));
}

#[test]
fn the_example_scene_builds_without_a_warning() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/meshes/citadel.toml");
    let built = scene::open(file.as_ref(), &ReadOptions::default()).unwrap().build().unwrap();
    assert_eq!(built.report.warnings, []);
    assert_eq!((built.mesh.areas().count(), built.mesh.links().count()), (3, 2));
}
