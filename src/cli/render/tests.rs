//! `render` draws as the window does, so these also test the renderer.

use std::io::Cursor;
use std::sync::Mutex;

use clap::Parser;
use tempfile::TempDir;

use super::{Answer, Render};

const SIZE: [usize; 2] = [320, 200];

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    render: Render,
}

/// Renders a file that holds `content`, and returns the pixels row by row.
fn try_render(name: &str, content: &[u8], options: &str) -> anyhow::Result<(Vec<[u8; 3]>, Answer)> {
    // A process has one EGL display for a device, which each drawing sets up and takes down.
    static EGL: Mutex<()> = Mutex::new(());
    let _alone = EGL.lock();
    let folder = TempDir::new()?;
    let [file, picture] =
        [name, "out.png"].map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&file, content)?;
    let size = format!("{}x{}", SIZE[0], SIZE[1]);
    let given = ["render", &file, "-o", &picture, "--size", &size].into_iter();
    let answer =
        Arguments::try_parse_from(given.chain(options.split_whitespace()))?.render.draw()?;
    let mut reader = png::Decoder::new(Cursor::new(std::fs::read(picture)?)).read_info()?;
    let mut pixels = vec![[0; 3]; SIZE[0] * SIZE[1]];
    let frame = reader.next_frame(pixels.as_flattened_mut())?;
    assert_eq!([frame.width as usize, frame.height as usize], SIZE);
    Ok((pixels, answer))
}

fn render(obj: &str, options: &str) -> Vec<[u8; 3]> {
    try_render("level.obj", obj.as_bytes(), options).unwrap().0
}

fn saved_navmesh() -> Vec<u8> {
    use navscope::formats::{self, Content};
    let opened =
        formats::open_bytes("floor.obj".as_ref(), floor(0, 0, 0).as_bytes(), &Default::default());
    let Content::Level(level) = opened.unwrap().content else { panic!("an OBJ is a level") };
    let file = tempfile::NamedTempFile::with_suffix(".navmesh").unwrap().into_temp_path();
    formats::save(&navscope::build(&level, &Default::default()).unwrap().mesh, &file).unwrap();
    std::fs::read(file).unwrap()
}

fn is_navmesh([red, _, blue]: [u8; 3]) -> bool {
    blue.saturating_sub(red) > 40
}

fn count(pixels: &[[u8; 3]], is_wanted: impl Fn([u8; 3]) -> bool) -> usize {
    pixels.iter().filter(|&&pixel| is_wanted(pixel)).count()
}

/// A square of 20 m that faces up, with its least corner at the given place.
fn floor(x: i32, y: i32, z: i32) -> String {
    let (east, south) = (x + 20, z + 20);
    format!(
        "v {x} {y} {z}\nv {x} {y} {south}\nv {east} {y} {south}\nv {east} {y} {z}\nf -4 -3 -2 -1\n"
    )
}

#[test]
fn bad_options_are_turned_away_with_what_would_do() {
    for (options, cure) in [
        ("-o out.jpg", ".png"),
        ("-o out.png --size 0x100", "1600x900"),
        ("-o out.png --size 99999x100", "8192"),
        ("-o out.png --layer nonsense", "raw-contours"),
        ("-o out.png --cut nan", "number"),
        ("-o out.png --angle 0,120", "pitch"),
        ("-o out.png --from 0,0,0", "--to"),
    ] {
        let error = Arguments::try_parse_from(format!("render level.obj {options}").split(' '));
        let error = error.err().unwrap().to_string();
        assert!(error.contains(cure), "{options}: {error}");
    }
}

#[test]
fn a_stage_cannot_be_drawn_from_a_saved_navmesh() {
    let error = try_render("saved.navmesh", &saved_navmesh(), "--layer voxels").err().unwrap();
    assert!(error.to_string().contains("needs a level"), "{error}");
}

#[test]
#[ignore = "needs EGL"]
fn a_path_is_drawn_and_reported() {
    let is_path = |[red, green, blue]: [u8; 3]| red > 240 && green > 200 && blue < 90;
    assert_eq!(count(&render(&floor(0, 0, 0), ""), is_path), 0);
    let (pixels, answer) =
        try_render("level.obj", floor(0, 0, 0).as_bytes(), "--from 2,0,9 --to 18,0,9").unwrap();
    assert!(count(&pixels, is_path) > 100);
    assert_eq!(answer.status, Some("complete"));
    assert!((answer.length.unwrap() - 16.0).abs() < 0.01);
}

#[test]
#[ignore = "needs EGL"]
fn the_floor_never_shows_through_the_navmesh_even_far_away_and_with_a_stray_triangle() {
    let stray = "v 0 -9000 0\nv 0 -9000 1\nv 1 -9000 0\nf -3 -2 -1\n";
    let levels = [floor(0, 0, 0), floor(30_000, 500, -30_000) + stray];
    for view in ["--top", "--angle 30,40", "--angle 200,15"] {
        let [near, far] = levels.each_ref().map(|level| render(level, view));
        for pixels in [&near, &far] {
            let middle = &pixels[SIZE[0] * SIZE[1] / 2..][SIZE[0] / 2 - 50..][..100];
            assert_eq!(count(middle, |[red, _, blue]| blue.saturating_sub(red) < 20), 0, "{view}");
        }
        let share = count(&far, is_navmesh) as f32 / count(&near, is_navmesh) as f32;
        assert!((0.95..1.05).contains(&share), "{view}: {share}");
    }
}

#[test]
#[ignore = "needs EGL"]
fn the_height_cut_hides_what_is_above_it() {
    let storeys = floor(0, 0, 0) + &floor(30, 6, 0);
    let [both, lower, none] = ["9", "3", "-1"]
        .map(|cut| count(&render(&storeys, &format!("--top --cut {cut}")), is_navmesh) as f32);
    assert!((0.45..0.55).contains(&(lower / both)) && none == 0.0, "{both} {lower} {none}");
}

#[test]
#[ignore = "needs EGL"]
fn a_saved_navmesh_is_drawn_with_no_level() {
    let (pixels, _) = try_render("saved.navmesh", &saved_navmesh(), "--light").unwrap();
    assert!(count(&pixels, is_navmesh) > 2000);
}

#[test]
#[ignore = "needs EGL"]
fn the_agents_of_a_scene_are_drawn_unless_the_cut_hides_them() {
    let level = tempfile::NamedTempFile::with_suffix(".obj").unwrap().into_temp_path();
    std::fs::write(&level, floor(0, 0, 0) + &floor(30, 5, 0)).unwrap();
    let scene = |places: &[&str]| {
        let agents = places.iter().map(|place| format!("[[crowd.agent]]\nposition = [{place}]\n"));
        format!(
            "version = 1\n[[piece]]\nfile = '{}'\n{}",
            level.display(),
            String::from_iter(agents)
        )
    };
    let orange = |places: &[&str], options| {
        let (pixels, answer) = try_render("scene.toml", scene(places).as_bytes(), options).unwrap();
        (count(&pixels, |[red, _, blue]| red.saturating_sub(blue) > 80), answer.warnings.len())
    };
    assert_eq!(orange(&["500, 0, 0"], ""), (0, 1));
    assert!(orange(&["40, 5, 10"], "").0 > 10);
    assert_eq!(orange(&["40, 5, 10"], "--cut 3"), (0, 0));
}
