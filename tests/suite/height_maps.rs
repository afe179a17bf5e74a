//! PNG height maps, and the terrain keys of scenes.

use std::fs;

use navscope::formats::{self, FileError, Opened, ReadOptions, UpAxis};
use navscope::glam::Vec3;
use navscope::scene::{self, Scene};
use navscope::{Builder, Level};
use png::BitDepth::{Eight, Four, Sixteen};
use png::ColorType::{Grayscale, GrayscaleAlpha, Indexed, Rgb, Rgba};
use tempfile::TempDir;

use crate::kit::level_of;

fn image(size: [u32; 2], colour: png::ColorType, depth: png::BitDepth, data: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size[0], size[1]);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == Indexed {
        encoder.set_palette([[255; 3], [0; 3], [51; 3], [255, 0, 0]].concat());
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    bytes
}

fn open(bytes: &[u8], options: &ReadOptions) -> Result<Opened, FileError> {
    formats::open_bytes("land.PNG".as_ref(), bytes, options)
}

fn level(bytes: &[u8]) -> Level {
    level_of(open(bytes, &ReadOptions::default()).unwrap().content)
}

/// A scene of `text`, beside `flat.png`: 11 pixels square, and a fifth of white.
fn open_scene(text: &str, options: &ReadOptions) -> Result<Scene, FileError> {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("flat.png"), image([11; 2], Grayscale, Eight, &[51; 121]))
        .unwrap();
    fs::write(folder.path().join("hall.obj"), crate::scenes::HALL).unwrap();
    fs::write(folder.path().join("scene.toml"), text).unwrap();
    scene::open(&folder.path().join("scene.toml"), options)
}

const FLAT: &str = "[[piece]]\nfile = \"flat.png\"\n";

#[test]
fn each_pixel_is_a_vertex_at_the_scale_and_every_triangle_faces_up() {
    let mut options = ReadOptions::default();
    (options.pixel_size, options.white_height, options.up) = (Some(2.0), Some(10.0), UpAxis::Z);
    let bytes = image([3, 2], Grayscale, Eight, &[0, 0, 255, 51, 0, 0]);
    let level = level_of(open(&bytes, &options).unwrap().content);
    assert_eq!(level.vertices()[2..4], [Vec3::new(4.0, 10.0, 0.0), Vec3::new(0.0, 2.0, 2.0)]);
    let corners = (0..level.triangles().len()).map(|triangle| level.corners(triangle));
    assert_eq!(Vec::from_iter(corners.map(|[a, b, c]| (b - a).cross(c - a).y)), [4.0; 4]);
}

#[test]
fn grey_is_the_same_however_it_is_saved_and_sixteen_bits_are_all_kept() {
    let greys = [0_u8, 51, 255, 0];
    let plain = level(&image([2; 2], Grayscale, Eight, &greys));
    for (colour, depth, data) in [
        (Grayscale, Sixteen, greys.map(|grey| [grey; 2]).concat()),
        (Grayscale, Four, vec![0x03, 0xf0]),
        (GrayscaleAlpha, Eight, greys.map(|grey| [grey, 255]).concat()),
        (Rgb, Eight, greys.map(|grey| [grey; 3]).concat()),
        (Rgb, Sixteen, greys.map(|grey| [grey; 6]).concat()),
        (Rgba, Eight, greys.map(|grey| [grey, grey, grey, 255]).concat()),
        (Indexed, Eight, vec![1, 2, 0, 1]),
    ] {
        assert_eq!(level(&image([2; 2], colour, depth, &data)).vertices(), plain.vertices());
    }
    let fine = level(&image([2; 2], Grayscale, Sixteen, &[0, 1, 1, 0, 0, 0, 0, 0]));
    assert!((fine.vertices()[1].y / fine.vertices()[0].y - 256.0).abs() < 1e-3);
    let holed = image([2; 2], GrayscaleAlpha, Eight, &[9, 255, 9, 0, 9, 255, 9, 255]);
    assert!(
        open(&holed, &ReadOptions::default()).unwrap().warnings[0].message.contains("no holes")
    );
}

#[test]
fn an_image_that_is_no_height_map_is_refused_with_the_cause() {
    let sound = image([2; 2], Grayscale, Eight, &[1, 2, 3, 4]);
    // A header alone, so its size is all that can be refused.
    let mut huge = Vec::new();
    drop(png::Encoder::new(&mut huge, 2_000_000_000, 90_000).write_header().unwrap());
    let mut flipped = sound.clone();
    flipped[44] ^= 0x10;
    for (bytes, cause) in [
        (image([2; 2], Indexed, Eight, &[0, 0, 3, 0]), "colour, first in column 0 of row 1"),
        (image([1; 2], Grayscale, Eight, &[0]), "1 by 1 pixels"),
        (image([3, 1], Grayscale, Eight, &[0; 3]), "at least 2 by 2"),
        (huge, "2000000000 by 90000 pixels"),
        (flipped, "damaged"),
        (sound[..45].to_vec(), "cut short"),
        (b"GIF89a".to_vec(), "not a PNG"),
        (Vec::new(), "not a PNG"),
    ] {
        let error = open(&bytes, &ReadOptions::default()).unwrap_err().to_string();
        assert!(error.starts_with("land.PNG: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn each_piece_has_its_own_scale_which_the_options_override() {
    let text = format!("{FLAT}{FLAT}pixel_size = 3\nwhite_height = 5\n");
    let far_corners = |options| {
        let pieces = open_scene(&text, options).unwrap().pieces;
        Vec::from_iter(pieces.iter().map(|piece| piece.level.bounds().unwrap().max))
    };
    let default = ReadOptions::default();
    assert_eq!(far_corners(&default), [Vec3::new(10.0, 5.1, 10.0), Vec3::new(30.0, 1.0, 30.0)]);
    let mut options = default;
    options.pixel_size = Some(2.0);
    assert_eq!(far_corners(&options), [Vec3::new(20.0, 5.1, 20.0), Vec3::new(20.0, 1.0, 20.0)]);
}

#[test]
fn impassable_triangles_are_left_out_of_their_own_piece() {
    for builder in ["grid", "delaunay"] {
        let start = "[agent]\nradius = 0\n[build]\ncell_size = 0.25\nmerge_cells = false\n";
        let plain = format!("{FLAT}builder = \"{builder}\"\n");
        let marked = format!("{start}{plain}impassable = [111, 110, 110]\n");
        let two = format!("{marked}{plain}position = [50, 0, 0]\n");
        for (text, area) in [(marked, 99.0), (two, 199.0)] {
            let scene = open_scene(&text, &ReadOptions::default()).unwrap();
            assert!(!scene.settings.merge_cells);
            let built = scene.build().unwrap().mesh.walkable_area();
            assert!((built - area).abs() < 0.01, "{builder}: {built}");
        }
    }
}

#[test]
fn a_faulty_terrain_key_is_told_with_its_line() {
    for (text, cause) in [
        (format!("{FLAT}impassable = [1,\n200]"), "line 4: there is no triangle 200"),
        (format!("{FLAT}impassable = [-1]"), "line 3: there is no triangle -1"),
        (format!("{FLAT}impassable = [1.5]"), "line 3: there is no triangle 1.5"),
        (format!("{FLAT}pixel_size = 0"), "line 3: the pixel size is 0"),
        (
            "[[piece]]\nfile = \"hall.obj\"\nwhite_height = 3".to_owned(),
            "line 3: only a height map",
        ),
    ] {
        let error = open_scene(&text, &ReadOptions::default()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_example_scenes_have_sound_adjacency_and_no_overlaps() {
    for name in ["citadel.toml", "terraces.toml", "highlands.obj", "uplands.toml"] {
        let path = format!("{}/meshes/{name}", env!("CARGO_MANIFEST_DIR"));
        let scene = scene::open(path.as_ref(), &ReadOptions::default()).unwrap();
        assert_eq!(scene.pieces[0].builder == Builder::Delaunay, name == "uplands.toml");
        let built = scene.build().unwrap();
        let faults = built.mesh.check(built.level.as_deref());
        assert_eq!(faults, [], "{name}");
    }
}

#[test]
fn the_command_line_takes_a_scale_and_the_switch_to_merge_cells() {
    let folder = crate::command_line::Folder::new();
    let polygons = |merge: &str| {
        let arguments = format!("build level.obj --builder grid --merge-cells {merge}");
        folder.json(&arguments)["polygons"].as_u64().unwrap()
    };
    assert!(polygons("false") > 25 * polygons("true"));
    let scene = format!("[[piece]]\nfile = '{}/meshes/uplands.png'", env!("CARGO_MANIFEST_DIR"));
    let folder = folder.with("land.toml", &scene);
    assert_eq!(
        folder.json("info land.toml --pixel-size 0.5 --white-height 9")["bounds"][1][0],
        64.0
    );
    assert!(folder.run("info level.obj --pixel-size 2", 0)[1].contains("no height map"));
    folder.run("info land.toml --white-height -1", 2);
}
