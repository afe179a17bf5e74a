//! Terrain pieces join each other and those of the other builders.

use std::sync::Arc;

use navscope::formats::navmesh::encode;
use navscope::glam::{Affine3A, Vec3, Vec3Swizzles, vec3};
use navscope::stitch::{Assembler, Assembly, Piece};
use navscope::{BuildSettings, Builder, PathResult, Progress};

use super::{BUILDERS, hills};
use crate::crowd::trial::Trial;
use crate::kit::{Cases, PLACES, Place, Sketch, judge, product};

/// A square of hills 16 m wide, set down `gap` further out than where it fits the others.
fn quarter(builder: Builder, centre: Vec3, gap: f32, place: Place) -> Piece {
    let sketch = Sketch::new().terrain(8, |x, z| hills(x + centre.x, z + centre.z));
    let mut piece =
        Piece::new(Arc::new(sketch.transformed(Affine3A::from_translation(centre)).level()));
    let shift = centre.signum().with_y(0.0) * gap / 2.0;
    piece.position = place.world_from_sketch().transform_point3(shift);
    (piece.builder, piece.yaw) = (builder, place.yaw);
    piece
}

fn pair([west, east]: [Builder; 2], gap: f32, place: Place) -> Vec<Piece> {
    let half = |builder, x| quarter(builder, vec3(x, 0.0, 8.0), gap, place);
    vec![half(west, -8.0), half(east, 8.0)]
}

fn assemble(assembler: &mut Assembler, pieces: &[Piece]) -> Assembly {
    assembler.build(pieces, &BuildSettings::default(), 0.05, &Progress::default()).unwrap()
}

/// How much longer than the straight line the path between two places in plan is.
fn detour(built: &Assembly, place: Place, ends: [(f32, f32); 2]) -> f32 {
    let [from, to] =
        ends.map(|(x, z)| place.world_from_sketch().transform_point3(vec3(x, hills(x, z), z)));
    match built.mesh.find_path(from, to) {
        PathResult::Complete(path) => path.length_xz() - from.xz().distance(to.xz()),
        _ => f32::INFINITY,
    }
}

#[test]
fn the_radius_does_not_eat_a_seam_with_any_builder() {
    let mut cases = Cases::default();
    let places = [PLACES[0], PLACES[2], PLACES[4], PLACES[8]];
    for (((own, other), gap), place) in
        product(product(product(BUILDERS, Builder::ALL), [0.0, 0.03]), places)
    {
        let built = assemble(&mut Assembler::default(), &pair([own, other], gap, place));
        let case = format!("{own:?} and {other:?}, gap {gap}, yaw {}", place.yaw);
        // Welding moves corners and leaves the detail, which so may end short of a seam.
        cases.check_sound(judge::polygons_are_convex(&built.mesh), &case);
        cases.check_sound(judge::portals_agree(&built.mesh), &case);
        let detours = [2.0, 5.3, 8.0, 13.9].map(|z| detour(&built, place, [(-4.0, z), (4.0, z)]));
        let (islands, warnings) = (built.mesh.island_count(), &built.report.warnings);
        // A known fault, in docs/terrain.md: here a tile border beside the seam stays shut.
        let is_faulty = own == Builder::Delaunay && gap == 0.0 && place.yaw == 217.0;
        let most = if is_faulty { 0.7 } else { 0.02 };
        let holds =
            detours.iter().all(|&more| more < most) && islands == 1 && !built.seams.is_empty();
        cases.check(holds, format_args!("{case}: {detours:?}, {islands} islands, {warnings:?}"));
    }
}

#[test]
fn four_pieces_leave_no_hole_where_they_meet() {
    let mut cases = Cases::default();
    for ((builder, gap), place) in product(product(BUILDERS, [0.0, 0.03]), [PLACES[0], PLACES[3]]) {
        let centres = product([-8.0, 8.0], [-8.0, 8.0]).map(|(x, z)| vec3(x, 0.0, z));
        let pieces: Vec<_> = centres.map(|centre| quarter(builder, centre, gap, place)).collect();
        let built = assemble(&mut Assembler::default(), &pieces);
        let more = detour(&built, place, [(-2.0, -1.9), (2.0, 2.1)]);
        cases.check(more < 0.01, format_args!("{builder:?}, gap {gap}, yaw {}: {more}", place.yaw));
    }
}

#[test]
fn a_piece_is_worn_away_again_when_its_neighbour_leaves() {
    let (mut assembler, mut pieces) = (Assembler::default(), pair(BUILDERS, 0.0, PLACES[0]));
    assemble(&mut assembler, &pieces);
    assert_eq!(assemble(&mut assembler, &pieces).tiles_built, 0);
    pieces[1].position.x += 5.0;
    let apart = assemble(&mut assembler, &pieces).mesh;
    assert!(judge::mesh_height_error(&apart, vec3(-0.3, 0.0, 8.0), 5.0).is_none());
    assert!(encode(&apart) == encode(&assemble(&mut Assembler::default(), &pieces).mesh));
}

#[test]
fn a_crowd_crosses_hills_and_a_seam() {
    let mesh = assemble(&mut Assembler::default(), &pair(BUILDERS, 0.02, PLACES[0])).mesh;
    let trip = |(x, row): (f32, u8)| {
        let z = 3.0 + 2.0 * f32::from(row);
        (vec3(x, hills(x, z), z), vec3(-x, hills(-x, z), z))
    };
    let mut trial = Trial::of_trips(mesh, product([-12.0, 12.0], 0..6).map(trip));
    trial.run_to_rest(60.0);
    trial.verdict().unwrap();
}
