//! OBJ files as exporters and people write them, sound and damaged.

use navscope::Level;
use navscope::formats::{self, FileError, Opened, ReadOptions, UpAxis};
use navscope::glam::{Vec3, vec3};

use crate::kit::{judge, level_of};

const VERTICES: &str = "v 0 0 0\nv 0 0 2\nv 3 0 2\nv 3 0 0\n";

fn square() -> String {
    format!("{VERTICES}f 1 2 3 4\n")
}

fn open(bytes: impl AsRef<[u8]>) -> Result<Opened, FileError> {
    formats::open_bytes("level.OBJ".as_ref(), bytes.as_ref(), &ReadOptions::default())
}

fn level(bytes: impl AsRef<[u8]>) -> Level {
    let opened = open(bytes).unwrap();
    assert_eq!(opened.warnings, []);
    level_of(opened.content)
}

fn assert_is_the_square(bytes: impl AsRef<[u8]>) {
    let (level, text) = (level(&bytes), String::from_utf8_lossy(bytes.as_ref()));
    let corners = [Vec3::ZERO, vec3(0.0, 0.0, 2.0), vec3(3.0, 0.0, 2.0), vec3(3.0, 0.0, 0.0)];
    assert_eq!(level.vertices(), corners, "{text:?}");
    assert_eq!(level.triangles(), [[0, 1, 2], [0, 2, 3]], "{text:?}");
}

#[test]
fn any_encoding_and_line_ending_reads_alike() {
    for ending in ["\n", "\r\n", "\r", "\r\r\n"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}# café 床\n", square()).replace('\n', ending);
            assert_is_the_square(&text);
            assert_is_the_square(
                text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
            );
            assert_is_the_square(
                text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(),
            );
        }
    }
    let utf32 = format!("\u{feff}{}", square());
    assert_is_the_square(
        utf32.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<_>>(),
    );
    // Latin-1, then a Shift JIS name whose last byte is a backslash.
    assert_is_the_square([b"# caf\xe9\ng \x95\x5c\n", square().as_bytes(), b"\x1a"].concat());
}

#[test]
fn legacy_ellipsis_in_a_comment_ends_no_line() {
    assert_is_the_square([b"# wait\x85v 9 9 9\n", square().as_bytes()].concat());
}

#[test]
fn every_spelling_of_a_face_reads_alike() {
    for face in [
        "f -4 -3 -2 -1",
        "f 1/9 2/9 3/9 4/9",
        "f 1// 2//7 3/1/1 4",
        "\tf  1\t2 3 4  # a floor",
        "f 1 2 \\\n 3 \\ \r\n4",
        "f 1 2 3 4 \\",
        "f\u{a0}1 2 3 4#floor",
    ] {
        assert_is_the_square(format!("{VERTICES}{face}"));
    }
    assert_is_the_square(format!("f 1 2 3 4\n{VERTICES}"));
}

#[test]
fn weights_colours_and_spellings_of_numbers_change_nothing() {
    assert_is_the_square(
        "v 0 0 0 1\nv -0 .0 2. 1 0 0\nv +3 0e0 20E-001 1 1 1 1\nv 3 \\\n0 0\nf 1 2 3 4",
    );
}

#[test]
fn statements_of_no_use_are_passed_over() {
    let unused = "mtllib C:\\my maps\\\no\ng two words\nusemtl\ns on\nvn -nan(ind) 0 0\nvt 0\n\
        l 1 2\np 1\ncstype bezier\ndeg 3\ncurv 0 1 \\\n 1 2\nend\nlod 1\n# C:\\folder\\\n";
    assert_is_the_square(format!("{unused}{}{unused}", square()));
}

#[test]
fn concave_face_keeps_its_shape_and_winding_from_any_first_corner() {
    let dart: &[(i8, i8)] = &[(0, 0), (1, 2), (0, 4), (4, 2)];
    // A U with a corner in the middle of a straight side, and another given twice.
    let u = &[(0, 0), (0, 3), (1, 3), (1, 1), (2, 1), (2, 3), (3, 3), (3, 3), (3, 0), (1, 0)];
    for (outline, area) in [(dart, 6.0), (u, 7.0)] {
        for (first, upward) in crate::kit::product(0..outline.len(), [true, false]) {
            let mut numbers: Vec<_> = (1..=outline.len()).map(|n| n.to_string()).collect();
            numbers.rotate_left(first);
            if !upward {
                numbers.reverse();
            }
            let vertices: String = outline.iter().map(|(x, z)| format!("v {x} 5 {z}\n")).collect();
            let level = level(format!("{vertices}f {}", numbers.join(" ")));

            assert_eq!((level.triangles().len(), level.surface_area()), (outline.len() - 2, area));
            let turns = (0..outline.len() - 2).map(|i| level.corners(i));
            let signed_area: f64 = turns.map(|[a, b, c]| judge::turn(a, b, c) / 2.0).sum();
            assert_eq!(signed_area, if upward { area } else { -area });
            let is_used = |vertex| level.triangles().as_flattened().contains(&(vertex as u32));
            assert!((0..outline.len()).all(is_used), "{numbers:?}");
        }
    }
}

#[test]
fn bad_file_gets_the_line_and_the_cause() {
    for (fifth_line, cause) in [
        ("f 0 1 2", "from 1"),
        ("f 1 2 9", "vertex 9"),
        ("f 1 2 -5", "vertex -5"),
        ("f 1 2", "3 corners"),
        ("f 1 2 x", "`x`"),
        ("f 1 2 3.5", "`3.5`"),
        ("f 1 2 99999999999999999999999", "not a vertex number"),
        ("v 1 2\nf 1 2 5", "3 coordinates"),
        ("v 1,5 0.5 0\nf 1 2 5", "point"),
        ("v nan 0 0\nf 1 2 5", "finite"),
        ("v 0 1e99 0\nf 1 2 5", "finite"),
        ("v 0 0 -1.#IND\nf 1 2 5", "`-1.#IND`"),
        ("v 0 0 0 v 1 1 1\nf 1 2 5", "line break"),
        ("v 0 zero 0", "`zero`"),
        ("f 1 2 \0 3", "zero byte"),
    ] {
        for ending in ["\n", "\r\n", "\r"] {
            let error = open(format!("{VERTICES}{fifth_line}").replace('\n', ending)).unwrap_err();
            let message = error.to_string();
            assert!(
                message.starts_with("level.OBJ: line 5: ") && message.contains(cause),
                "{message}"
            );
        }
    }
    for no_geometry in ["", "# nothing\n", "<html>\n"] {
        assert!(open(no_geometry).unwrap_err().to_string().contains("no vert"));
    }
}

#[test]
fn what_is_left_out_or_guessed_is_warned_of() {
    for (rest, warning) in [
        ("l 1 2", "no faces"),
        ("v 9 9 3.1+e2\nf 1 2 3", "line 5: `3.1+e2`"),
        ("vertex 9 9 9\nf 1 2 3", "line 5: `vertex`"),
        ("surf 0 1 0 1 1 2 3 4\nf 1 2 3", "line 5: free-form"),
        ("f 1 2 4 3", "line 5: the face's outline crosses"),
    ] {
        let opened = open(format!("{VERTICES}{rest}")).unwrap();
        assert!(matches!(&opened.warnings[..], [w] if w.message.contains(warning)), "{opened:?}");
        assert_eq!(level_of(opened.content).bounds().unwrap().max, vec3(3.0, 0.0, 2.0));
    }
}

#[test]
fn damaged_file_is_read_whole_or_refused_with_a_reason() {
    let sound = format!("{VERTICES}v 1 1 1\nf 1/1 2 5 \\\n 3 4 -1\nf 1 2 3 4\n").into_bytes();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let mut bytes = sound.clone();
        for _ in 0..random.u8(1..5) {
            let stray = *random.choice(b"0123459 \n\r\t\x0b\\/#.-+evf\xff\xa0\x85").unwrap();
            bytes[random.usize(..sound.len())] = stray;
        }
        match open(&bytes) {
            Ok(opened) => assert!(level_of(opened.content).surface_area().is_finite()),
            Err(error) => assert!(error.to_string().contains("line "), "{error}"),
        }
    }
}

#[test]
fn z_up_level_is_turned_and_scaled_but_not_mirrored() {
    let mut options = ReadOptions::default();
    (options.up, options.scale) = (UpAxis::Z, 0.5);
    let open = |options: &ReadOptions| {
        formats::open_bytes("a.obj".as_ref(), b"v 0 0 6\nv 2 0 6\nv 0 4 6\nf 1 2 3", options)
    };
    let corners = level_of(open(&options).unwrap().content).corners(0);
    assert_eq!(corners, [vec3(0.0, 3.0, 0.0), vec3(1.0, 3.0, 0.0), vec3(0.0, 3.0, -2.0)]);

    for scale in [0.0, -1.0, f32::NAN, f32::MAX] {
        options.scale = scale;
        assert!(open(&options).unwrap_err().to_string().contains("scale"), "{scale}");
    }
}
