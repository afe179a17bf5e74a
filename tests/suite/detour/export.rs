//! What a mesh keeps on its way through a set, and what it is told that it loses.

use navscope::formats::detour::{self, DetourError, References};
use navscope::glam::{Vec3, vec2, vec3};
use navscope::{AreaId, AreaPrism, Builder, Flags, NavMesh, OffMeshLink, PathResult, Traits};

use super::{is_faithful, round_trip, text, tiles_of};
use crate::kit::{Cases, PLACES, Sketch, generated_site, product, settings};

const WEST: Vec3 = vec3(5.0, 0.0, 5.0);
const EAST: Vec3 = vec3(35.0, 0.0, 5.0);

fn as_is(sketch: &Sketch) -> NavMesh {
    sketch.build(PLACES[0], &settings(|settings| settings.builder = Builder::AsIs)).mesh
}

pub fn two_islands() -> NavMesh {
    as_is(&Sketch::new().floor([0.0, 10.0], 0.0, [0.0, 10.0]).floor([30.0, 40.0], 0.0, [0.0, 10.0]))
}

#[test]
fn generated_levels_come_back_the_same_in_one_tile_or_many() {
    let mut cases = Cases::default();
    for seed in 0..12 {
        let site = generated_site(seed);
        for (size, references) in [(None, References::Bits32), (Some(4.7), References::Bits64)] {
            let mut options = tiles_of(size);
            options.references = references;
            let (set, _) = round_trip(&site.mesh, &options);
            let case = format!("seed {seed}, tiles {size:?}");
            cases.check(set.summary.references == references, &case);
            cases.check(set.warnings.is_empty(), format!("{case}: {}", text(&set.warnings)));
            cases.check_sound(is_faithful(&site.mesh, &set.mesh), case);
        }
    }
}

#[test]
fn hills_with_more_detail_than_a_byte_numbers_keep_their_heights() {
    let hills = Sketch::new().terrain(16, |x, z| 0.5 * (x * 0.9).sin() * (z * 0.8).cos());
    let mut cases = Cases::default();
    for (place, size) in product([PLACES[0], PLACES[8]], [None, Some(10.0)]) {
        let site = hills.build(place, &settings(|_| {}));
        assert!(site.mesh.polygons().any(|polygon| polygon.triangles().count() > 255));
        let (set, told) = round_trip(&site.mesh, &tiles_of(size));
        cases.check(told.is_empty(), told);
        cases.check_sound(is_faithful(&site.mesh, &set.mesh), site);
    }
}

#[test]
fn a_slanted_join_with_no_matching_corners_stays_open() {
    let floors = Sketch::new().floor([0.0, 9.0], 0.0, [0.0, 9.0]);
    let floors = floors.floor([9.0, 15.0], 0.0, [2.0, 4.0]).floor([9.0, 15.0], 0.0, [5.0, 12.0]);
    let mut cases = Cases::default();
    for site in floors.sites(&settings(|settings| settings.builder = Builder::AsIs)) {
        for size in [None, Some(3.0)] {
            let (set, _) = round_trip(&site.mesh, &tiles_of(size));
            cases.check(set.mesh.island_count() == 1, &site);
            cases.check_sound(is_faithful(&site.mesh, &set.mesh), &site);
        }
    }
}

#[test]
fn areas_flags_and_links_are_kept() {
    let mut mesh = two_islands();
    let outline = vec![vec2(1.0, 1.0), vec2(3.0, 1.0), vec2(3.0, 3.0), vec2(1.0, 3.0)];
    let mut pond = AreaPrism::new(outline, -1.0..=1.0, AreaId(7));
    pond.flags = Some(Flags::SWIM);
    mesh.paint(&pond).unwrap();
    let mut link = OffMeshLink::new(WEST, EAST, false);
    link.traits = Traits { area: AreaId(5), flags: Flags::DOOR };
    mesh.add_link(link);
    for size in [None, Some(20.0)] {
        let (set, told) = round_trip(&mesh, &tiles_of(size));
        assert_eq!(told + &text(&set.warnings), "");
        let spot = set.mesh.nearest_point(vec3(2.0, 0.0, 2.0)).unwrap();
        let painted = set.mesh.polygon(spot.polygon).unwrap().traits();
        assert_eq!(painted, Traits { area: AreaId(7), flags: Flags::SWIM });
        assert_eq!(Vec::from_iter(set.mesh.links().map(|link| link.request)), [link]);
        assert!(matches!(set.mesh.find_path(WEST, EAST), PathResult::Complete(_)));
        assert!(matches!(set.mesh.find_path(EAST, WEST), PathResult::Partial(_)));
    }
}

#[test]
fn what_detour_cannot_hold_is_named() {
    let mut mesh = two_islands();
    let mut long = OffMeshLink::new(WEST, EAST, true);
    long.traits.area = AreaId(70);
    mesh.add_link(long);
    mesh.add_link(OffMeshLink::new(WEST, vec3(20.0, 0.0, 5.0), true));
    let (set, told) = round_trip(&mesh, &tiles_of(Some(8.0)));
    assert_eq!(set.summary.links, 0);
    for loss in ["35.00, 0.00, 5.00 is not in", "only the next tile", "off the mesh", "up to 70"] {
        assert!(told.contains(loss), "{loss}: {told}");
    }
}

#[test]
fn a_high_climb_does_not_join_storeys_across_tiles() {
    let storeys =
        Sketch::new().floor([0.0, 9.0], 0.0, [0.0, 9.0]).floor([0.0, 9.0], 2.5, [0.0, 9.0]);
    let site = storeys.build(PLACES[0], &settings(|settings| settings.agent.max_climb = 1.5));
    let (set, told) = round_trip(&site.mesh, &tiles_of(Some(4.0)));
    assert!(told.contains("the climb is written as 0.98 m"), "{told}");
    assert_eq!((set.mesh.island_count(), text(&set.warnings).as_str()), (2, ""));
}

#[test]
fn a_mesh_too_large_for_one_tile_is_cut_into_more() {
    let ground = Sketch::new().floor([0.0, 60.0], 0.0, [0.0, 60.0]);
    let cells =
        settings(|settings| (settings.builder, settings.merge_cells) = (Builder::Grid, false));
    let mesh = ground.build(PLACES[0], &cells).mesh;
    assert!(mesh.polygon_count() > 0x8000);
    let (set, told) = round_trip(&mesh, &tiles_of(None));
    assert!(set.summary.tiles > 1 && told.is_empty(), "{:?}: {told}", set.summary);
    assert_eq!((set.mesh.island_count(), set.summary.references), (1, References::Bits32));
}

#[test]
fn an_impossible_tile_size_is_refused() {
    for size in [0.5, -4.0, f32::NAN, f32::INFINITY] {
        let result = detour::encode(&two_islands(), &tiles_of(Some(size)));
        assert!(matches!(result, Err(DetourError::BadTileSize { .. })), "{size}");
    }
}
