//! Files that are cut short, lie, or only look like sets.

use navscope::formats::detour::{self, DetourError};
use navscope::glam::vec3;
use navscope::{Flags, OffMeshLink};

use super::export::two_islands;
use super::{text, tiles_of};
use crate::kit::{Cases, generated_site, judge, product};

/// Where the first tile starts, with 32-bit references.
const TILE: usize = 48;

/// Two tiles, with a link from the first to the second.
fn set() -> Vec<u8> {
    let mut mesh = two_islands();
    mesh.add_link(OffMeshLink::new(vec3(5.0, 0.0, 5.0), vec3(35.0, 0.0, 5.0), true));
    detour::encode(&mesh, &tiles_of(Some(20.0))).unwrap().bytes
}

fn with(mut bytes: Vec<u8>, at: usize, value: [u8; 4]) -> Vec<u8> {
    bytes[at..at + 4].copy_from_slice(&value);
    bytes
}

fn count(bytes: &[u8], at: usize) -> usize {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize
}

/// The error, or else the warnings.
fn complaint(bytes: &[u8]) -> String {
    detour::decode(bytes).map_or_else(|error| error.to_string(), |set| text(&set.warnings))
}

#[test]
fn a_file_cut_anywhere_says_so() {
    let (bytes, mut cases) = (set(), Cases::default());
    for length in 0..bytes.len() {
        let result = detour::decode(&bytes[..length]);
        cases.check(matches!(result, Err(DetourError::CutShort { .. })), length);
    }
}

#[test]
fn each_count_that_lies_is_caught() {
    let mut cases = Cases::default();
    for (at, lie) in product((TILE + 24..TILE + 56).step_by(4), [-1, 77, i32::MAX]) {
        let told = complaint(&with(set(), at, lie.to_le_bytes()));
        cases.check(told.starts_with("tile 1 of 2 is damaged: its counts add up"), told);
    }
    for (at, lie, expected) in [
        (4, 2, "the set is in version 2"),
        (8, i32::MAX, "cut short in tile 3 of 2147483647"),
        (8, -1, "fewer than no tiles"),
        (8, 0, "no polygon"),
        (8, 1, "bytes after the last tile"),
        (24, 0, "tile size is impossible"),
        (44, i32::MAX, "cut short in tile 1"),
        (TILE + 4, 6, "tile 1 of 2 is in version 6"),
        (TILE + 100, -1, "a vertex is not a number"),
    ] {
        let told = complaint(&with(set(), at, lie.to_le_bytes()));
        cases.check(told.contains(expected), format_args!("{expected}: {told}"));
    }
}

#[test]
fn files_that_only_look_like_sets_are_named() {
    for (at, bytes, expected) in [
        (0, *b"TEST", "tile cache"),
        (0, *b"MSET", "big-endian"),
        (0, *b"VAND", "a single Detour tile"),
        (4, [2, 0x88, 0, 0], "DotRecast"),
        (0, *b"glTF", "not a Detour navmesh set"),
    ] {
        let told = complaint(&with(set(), at, bytes));
        assert!(told.contains(expected), "{expected}: {told}");
    }
}

#[test]
fn a_tile_that_detour_would_refuse_is_left_out_with_a_warning() {
    let second = TILE + count(&set(), TILE - 4) + 8;
    let set = detour::decode(&with(set(), second + 8, [0; 4])).unwrap();
    assert_eq!(set.summary.tiles, 1);
    assert!(text(&set.warnings).contains("tile 2 of 2 is left out"));
}

#[test]
fn a_link_that_detour_would_not_attach_is_disabled() {
    let last_vertex = TILE + 100 + 12 * (count(&set(), TILE + 28) - 1);
    let set = detour::decode(&with(set(), last_vertex, 28.5_f32.to_le_bytes())).unwrap();
    assert!(text(&set.warnings).contains("its end is 1.50 m from the mesh"));
    let flags = Vec::from_iter(set.mesh.links().map(|link| link.request.traits.flags));
    assert_eq!(flags, [Flags::JUMP | Flags::DISABLED]);
}

#[test]
fn a_games_user_ids_are_not_dropped_in_silence() {
    assert_eq!(complaint(&set()), "");
    let user_id = TILE + count(&set(), TILE - 4) - 4;
    assert_eq!(count(&set(), user_id), 1);
    assert!(complaint(&with(set(), user_id, 1000_u32.to_le_bytes())).contains("user ids"));
}

#[test]
fn random_damage_gives_an_error_or_a_sound_mesh() {
    let tiled = detour::encode(&generated_site(3).mesh, &tiles_of(Some(12.0))).unwrap().bytes;
    let (mut random, mut cases) = (fastrand::Rng::with_seed(1), Cases::default());
    for (mut bytes, round) in product([&set(), &tiled], 0..400).map(|(set, n)| (set.clone(), n)) {
        for _ in 0..=round % 4 {
            let at = random.usize(..bytes.len());
            bytes[at] = if random.bool() { random.u8(..) } else { bytes[at] ^ 1 << random.u8(..8) };
        }
        let Ok(set) = detour::decode(&bytes) else { continue };
        let verdict = judge::polygons_are_convex(&set.mesh).and(judge::portals_agree(&set.mesh));
        cases.check_sound(verdict, round);
        let bounds = set.mesh.bounds().unwrap();
        let _ = set.mesh.find_path(vec3(5.0, 0.0, 5.0), bounds.centre());
    }
}
