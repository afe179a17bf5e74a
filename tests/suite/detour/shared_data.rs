//! Sets that other programs wrote, and other people's levels as sets.

use std::fs;

use navscope::formats::detour::{self, References};

use super::{is_faithful, round_trip, text, tiles_of};
use crate::kit::{Cases, judge};
use crate::shared_data::{data, every_mesh};

#[test]
#[ignore = "needs ../shared/data"]
fn real_sets_give_their_check_values() {
    let dungeon = [41, 143, 398, 348, 145, 9, 5];
    for (file, references, area, expected) in [
        ("all_tiles_navmesh", References::Bits64, 4008.15, [66, 271, 818, 705, 353, 17, 33]),
        ("dungeon_all_tiles_navmesh", References::Bits64, 1579.23, dungeon),
        ("dungeon_all_tiles_navmesh_32bit", References::Bits32, 1579.23, dungeon),
    ] {
        let set = detour::decode(&fs::read(data(&format!("recast/{file}.bin"))).unwrap()).unwrap();
        let (mesh, summary) = (&set.mesh, set.summary);
        let counts = [
            summary.tiles,
            summary.polygons,
            summary.vertices,
            summary.detail_triangles,
            summary.border_edges,
            summary.unjoined_border_edges,
            mesh.island_count(),
        ];
        assert_eq!((counts, summary.references), (expected, references), "{file}");
        assert_eq!([mesh.tile_count(), mesh.polygon_count()], expected[..2], "{file}");
        assert!((mesh.walkable_area() - area).abs() < 0.01, "{file}: {}", mesh.walkable_area());
        assert_eq!((judge::mesh_is_sound(mesh), text(&set.warnings)), (Ok(()), String::new()));
        assert_eq!(is_faithful(mesh, &round_trip(mesh, &tiles_of(None)).0.mesh), Ok(()), "{file}");
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_level_comes_back_from_a_set_the_same() {
    let mut cases = Cases::default();
    for (name, mesh) in every_mesh() {
        for size in [None, Some(9.6)] {
            let (set, _) = round_trip(&mesh, &tiles_of(size));
            cases.check_sound(is_faithful(&mesh, &set.mesh), format_args!("{name}, {size:?}"));
        }
    }
}
