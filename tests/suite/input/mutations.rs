//! Each parser on seeded damage to a sound file. Those of glTF and Detour have tests of their own.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use navscope::formats::{self, ReadOptions, TestCases, navmesh};
use navscope::scene;

use super::{FLOOR, MESH, SET, TESTS, folder};
use crate::fixtures::{NAVMESH_HEADER, fixture, navmesh_file};

const ROUNDS: usize = 600;
const WORDS: &[&str] = &[
    "0",
    "-1",
    "1,5",
    "nan",
    "inf",
    "3e38",
    "1e-45",
    "65536",
    "4294967295",
    "99999999999999999999",
    "\n",
    "\r",
    "\t",
    " ",
    ",",
    ";",
    "#",
    "\"",
    "\\",
    "[",
    "]",
    "=",
    "\u{1b}",
    "é",
    "\u{2028}",
];

fn damage(sound: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = sound.to_vec();
    for _ in 0..random.u8(1..4) {
        let start = random.usize(..=bytes.len());
        let stretch = start..bytes.len().min(start + random.usize(..12));
        let word = random.choice(WORDS).unwrap().bytes();
        match random.u8(..12) {
            0 => bytes.truncate(start),
            1 | 2 => drop(bytes.drain(stretch)),
            3 | 4 => drop(bytes.splice(start..start, bytes[stretch].to_vec())),
            5 => bytes.insert(start, random.u8(..)),
            6 | 7 => drop(bytes.splice(start..start, word)),
            _ => {
                let is_digit = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
                let from = start + bytes[start..].iter().take_while(|it| !is_digit(it)).count();
                let to = from + bytes[from..].iter().take_while(|it| is_digit(it)).count();
                bytes.splice(from..to, word);
            }
        }
    }
    bytes
}

/// Every error must be plain text that names the line, and both outcomes must come up.
fn survives(name: &str, sound: &str, read: impl Fn(&Path) -> Result<(), formats::FileError>) {
    let (folder, mut random, mut refused) = (folder(&[]), Rng::with_seed(9), 0);
    for level in ["yard.obj", "prop.obj"] {
        fs::copy(fixture(level), folder.path().join(level)).unwrap();
    }
    let path = folder.path().join(name);
    for _ in 0..ROUNDS {
        fs::write(&path, damage(sound.as_bytes(), &mut random)).unwrap();
        let Err(error) = read(&path) else { continue };
        let message = error.to_string();
        assert!(message.contains("line ") || message.contains("no vertices"), "{message}");
        assert!(!message.contains(char::is_control), "{message:?}");
        refused += 1;
    }
    assert!((1..ROUNDS).contains(&refused), "{name}: {refused} refused");
}

#[test]
fn damaged_text_is_read_or_refused_with_its_line() {
    let scene = fs::read_to_string(fixture("version-1.toml")).unwrap();
    for (name, text) in [("a.obj", FLOOR), ("a.mesh", MESH), ("a.gset", SET), ("a.toml", &scene)] {
        survives(name, text, |path| scene::open(path, &ReadOptions::default()).map(drop));
    }
    survives("a.txt", TESTS, |path| TestCases::read(path).map(drop));
    for pairs in
        ["1.5 2 3\t4 5 6 # a\n", "id;sx;sy;sz;ex;ey;ez\n0;1,5;2;3;4;5;6\n", "1,2,3,4,5,6\n"]
    {
        survives("pairs", &pairs.repeat(2), |path| {
            let (pairs, _) = formats::read_pairs(path, usize::MAX)?;
            assert!(pairs.iter().all(|pair| pair.from.is_finite() && pair.to.is_finite()));
            Ok(())
        });
    }
}

#[test]
fn a_damaged_navmesh_with_a_true_checksum_is_refused_or_can_be_searched() {
    let (sound, mut random) = (fs::read(fixture("version-1.navmesh")).unwrap(), Rng::with_seed(9));
    let mut opened = 0;
    for _ in 0..ROUNDS {
        let mut bytes = sound.clone();
        let at = random.usize(NAVMESH_HEADER..sound.len() - 4);
        let words = [0, 1, u32::MAX, f32::MAX.to_bits(), 1e9_f32.to_bits(), random.u32(..)];
        bytes[at..at + 4].copy_from_slice(&random.choice(words).unwrap().to_le_bytes());
        let bytes = navmesh_file(&bytes[NAVMESH_HEADER..]);

        let Ok(mesh) = navmesh::decode(&bytes) else { continue };
        let result = mesh.find_path([1.0, 0.0, 1.0].into(), [33.0, 0.0, 5.0].into());
        assert!(result.path().is_none_or(|path| path.corners.iter().all(|at| at.is_finite())));
        opened += 1;
    }
    assert!((1..ROUNDS).contains(&opened), "{opened} opened");
}
