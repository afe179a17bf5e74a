//! Scene files: what they mean, and what is said of faulty ones.

use std::fs;

use navscope::formats::{self, FileError, ReadOptions};
use navscope::glam::Vec3;
use navscope::scene::{self, BuiltScene, Scene};
use navscope::{AreaId, Builder, Flags, PathResult, SearchOptions};
use tempfile::TempDir;

/// A floor of 30 m by 20 from the origin, and an island 70 m east of it.
pub const HALL: &str = "v 0 0 0\nv 0 0 20\nv 30 0 20\nv 30 0 0\nf 1 2 3 4\n\
    v 100 0 0\nv 100 0 10\nv 110 0 10\nv 110 0 0\nf 5 6 7 8\n";
pub const PIECE: &str = "[[piece]]\nfile = \"levels/hall.obj\"\n";
/// Leaves a way round, north of z = 14.
pub const MUD: &str = "[[area]]\noutline = [[10, -1], [20, -1], [20, 14], [10, 14]]\ncost = 10\n";

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("levels")).unwrap();
    fs::write(folder.path().join("levels/hall.obj"), HALL).unwrap();
    folder
}

fn open_in(folder: &TempDir, bytes: impl AsRef<[u8]>) -> Result<Scene, FileError> {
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
        (settings.min_island_area, settings.builder) = (4.0, Builder::AsIs);
    });
    assert_eq!(open(text).unwrap().settings, expected);
    assert_eq!(open(PIECE).unwrap().settings, Default::default());
}

#[test]
fn a_piece_is_turned_counter_clockwise_and_then_moved() {
    let scene = open(format!("{PIECE}yaw = 90\nposition = [1, 2, 3]")).unwrap();
    let bounds = scene.level().unwrap().bounds().unwrap();
    // Seen from above with +x to the right, −z is up the page.
    assert_eq!([bounds.min, bounds.max], [Vec3::new(1.0, 2.0, -107.0), Vec3::new(21.0, 2.0, 3.0)]);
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
        ("builder = \"grid\"", 3, "voxel or as-is"),
        (link, 3, "missing key `to`"),
        (&format!("{link}to = [1, 1, 1]\nflags = [\"fly\"]"), 6, "unknown flag `fly`"),
        ("[link]", 3, "[[link]]"),
        ("[[agent]]", 3, "single brackets"),
        (&MUD.replace("= 10", "= 0"), 5, "above 0"),
        ("[[area]]\noutline = [[0, 0, 0]]", 4, "[x, z]"),
        ("[[area]]\noutline = [[0, 0], [1, 1]]", 3, "corners"),
        (PIECE, 3, "second piece"),
        ("[stitch]", 3, "`stitch` tables are not supported"),
        ("[flight]", 3, "`flight` tables are not supported"),
        ("[[obstacle]]", 3, "`obstacle` tables are not supported"),
        ("[[check]]", 3, "`check` tables are not supported"),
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
fn the_example_scene_builds_without_a_warning() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/meshes/citadel.toml");
    let built = scene::open(file.as_ref(), &ReadOptions::default()).unwrap().build().unwrap();
    assert_eq!(built.report.warnings, []);
    assert_eq!((built.mesh.areas().count(), built.mesh.links().count()), (3, 2));
}
