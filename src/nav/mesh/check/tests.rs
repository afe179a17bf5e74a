//! Meshes made to have each fault. No builder makes broken portals, so these are broken by hand.

use super::FaultKind::*;
use super::*;
use crate::nav::Agent;
use crate::nav::mesh::{Corner, Detail, PolyRef, SideRecord, TileAssembler, Traits};

/// From (x, z) to (x, z) at a height.
fn floor([west, north]: [f32; 2], [east, south]: [f32; 2], y: f32) -> Vec<Vec3> {
    let corners = [(west, north), (west, south), (east, south), (east, north)];
    corners.map(|(x, z)| Vec3::new(x, y, z)).to_vec()
}

fn mesh_of(polygons: &[Vec<Vec3>], open: bool) -> NavMesh {
    let mut tile = TileAssembler::default();
    for ring in polygons {
        let corners: Vec<_> = ring.iter().map(|&position| Corner { position, open }).collect();
        tile.add(&corners, Detail::default(), Traits::default());
    }
    NavMesh::new(Agent::default(), vec![tile.finish()])
}

/// Two squares that meet along x = 2, the second so much further and higher.
fn two_floors(gap: f32, step: f32, open: bool) -> NavMesh {
    mesh_of(&[floor([0.0; 2], [2.0; 2], 0.0), floor([2.0 + gap, 1.0], [4.0, 3.0], step)], open)
}

fn kinds(mesh: &NavMesh) -> Vec<FaultKind> {
    mesh.check(None).iter().map(|fault| fault.kind).collect()
}

fn with_first_portal(change: impl FnOnce(&mut SideRecord)) -> NavMesh {
    let mut mesh = two_floors(0.0, 0.0, true);
    change(mesh.tiles[0].sides.iter_mut().find(|side| side.across.is_some()).expect("they join"));
    mesh
}

const SHARED_EDGE: Bounds = Bounds { min: Vec3::new(2.0, 0.0, 1.0), max: Vec3::new(2.0, 0.0, 2.0) };

#[test]
fn a_portal_with_no_way_back_is_one_sided() {
    let faults = with_first_portal(|side| side.across = None).check(None);
    let [fault] = faults[..] else { panic!("{faults:?}") };
    assert_eq!((fault.kind, fault.place), (OneSidedPortal, SHARED_EDGE));
    assert_eq!(
        fault.to_string(),
        "polygon 0:1 has a portal to, but none back from, polygon 0:0, at 2.00, 0.00, 1.50"
    );
    let to_nowhere = with_first_portal(|side| side.across = Some(PolyRef { slot: 7, index: 0 }));
    assert_eq!(kinds(&to_nowhere), [OneSidedPortal; 2]);
}

#[test]
fn portals_with_other_ends_or_the_wrong_twin_are_mismatched() {
    assert_eq!(kinds(&with_first_portal(|side| side.end.z += 0.1)), [MismatchedPortal; 2]);
    assert_eq!(kinds(&with_first_portal(|side| side.twin += 1)), [MismatchedPortal]);
}

#[test]
fn walls_along_each_other_miss_a_portal_unless_a_gap_or_a_step_parts_them() {
    let faults = two_floors(0.0, 0.0, false).check(None);
    assert_eq!(
        Vec::from_iter(faults.iter().map(|f| (f.kind, f.place))),
        [(MissingPortal, SHARED_EDGE)]
    );
    assert_eq!(kinds(&two_floors(0.0005, 0.5, true)), [MissingPortal]);
    for (gap, step, open) in [(0.0, 0.5, true), (0.01, 0.0, true), (0.0, 0.95, false)] {
        assert_eq!(kinds(&two_floors(gap, step, open)), []);
    }
    let corner_to_corner = [floor([0.0; 2], [2.0; 2], 0.0), floor([2.0; 2], [4.0; 2], 0.0)];
    assert_eq!(kinds(&mesh_of(&corner_to_corner, false)), []);
}

#[test]
fn a_thin_wall_of_the_level_excuses_a_missing_portal() {
    let wall_at = |x| {
        let corners = vec![Vec3::new(x, 0.0, 0.0), Vec3::new(x, 0.0, 3.0), Vec3::new(x, 1.0, 1.5)];
        Level::new(corners, vec![[0, 1, 2]]).expect("it is a triangle")
    };
    let mesh = two_floors(0.0, 0.0, false);
    assert_eq!([2.0, 2.5].map(|x| mesh.check(Some(&wall_at(x))).len()), [0, 1]);
}

#[test]
fn common_ground_is_an_overlap_only_on_one_storey() {
    let faults = two_floors(-0.5, 0.2, false).check(None);
    let [fault] = faults[..] else { panic!("{faults:?}") };
    assert_eq!((fault.kind, fault.place.min.x, fault.place.max.x), (Overlap, 1.5, 2.0));
    assert_eq!(kinds(&two_floors(-0.5, 2.5, false)), []);
    let square = floor([0.0; 2], [2.0; 2], 0.0);
    for inner in [square.clone(), floor([0.5; 2], [1.0; 2], 0.0)] {
        assert_eq!(kinds(&mesh_of(&[square.clone(), inner], true)), [Overlap]);
    }
}

#[test]
fn a_polygon_under_a_millimetre_wide_is_a_sliver() {
    let strip = |width| kinds(&mesh_of(&[floor([0.0; 2], [5.0, width], 0.0)], true));
    assert_eq!([strip(0.0), strip(0.0005), strip(0.002)], [vec![Sliver], vec![Sliver], vec![]]);
}

#[test]
fn one_fault_is_found_among_twenty_thousand_polygons() {
    let cell = |index: u16| {
        let [x, z] = [index % 200, index / 200].map(f32::from);
        floor([x, z], [x + 1.0, z + 1.0], 0.0)
    };
    let mut cells: Vec<_> = (0..20_000).map(cell).collect();
    cells.push(floor([70.25; 2], [70.75; 2], 0.0));
    assert_eq!(kinds(&mesh_of(&cells, true)), [Overlap]);
}
