//! Terrain pieces join each other and those of the other builders.

use std::sync::Arc;

use navscope::formats::navmesh::encode;
use navscope::glam::{Affine3A, Vec3, Vec3Swizzles, vec3};
use navscope::stitch::{Assembler, Assembly, Piece};
use navscope::{BuildSettings, Builder, FaultKind, PathResult, Progress, Ray};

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
        product(product(product(BUILDERS, Builder::ALL.to_vec()), [0.0, 0.03]), places)
    {
        let built = assemble(&mut Assembler::default(), &pair([own, other], gap, place));
        let case = format!("{own:?} and {other:?}, gap {gap}, yaw {}", place.yaw);
        cases.check_sound(judge::mesh_is_sound(&built.mesh), &case);
        let detours = [2.0, 5.3, 8.0, 13.9].map(|z| detour(&built, place, [(-4.0, z), (4.0, z)]));
        let (islands, warnings) = (built.mesh.island_count(), &built.report.warnings);
        let holds =
            detours.iter().all(|&more| more < 0.02) && islands == 1 && !built.seams.is_empty();
        cases.check(holds, format_args!("{case}: {detours:?}, {islands} islands, {warnings:?}"));
    }
}

#[test]
fn a_seam_shuts_no_portal_wherever_it_meets_the_tiles() {
    let mut cases = Cases::default();
    let mut random = fastrand::Rng::with_seed(5);
    for ((own, other), reach) in
        product(product(BUILDERS, Builder::ALL.to_vec()), [10.0, 100.0, 1000.0])
    {
        for gap in [0.0, 0.0005, 0.03, -0.03] {
            let offset = Vec3::from([(); 3].map(|()| random.f32() * 2.0 - 1.0)) * reach;
            let place = Place { yaw: random.f32() * 360.0, offset };
            let built = assemble(&mut Assembler::default(), &pair([own, other], gap, place));
            let case = format!("{own:?} and {other:?}, gap {gap}, yaw {} at {offset}", place.yaw);
            cases.check_sound(judge::mesh_is_sound(&built.mesh), &case);
            let mut faults = built.mesh.check(Some(&built.level));
            faults.retain(|fault| match fault.kind {
                // The corner of a grid's cell can lie inside an overlap, and leave that much wall.
                FaultKind::MissingPortal => fault.place.size().length() > -gap,
                kind => kind != FaultKind::Sliver,
            });
            let more = [2.0, 8.0, 13.9].map(|z| detour(&built, place, [(-4.0, z), (4.0, z)]));
            let holds = faults.is_empty() && more.iter().all(|&more| more < 0.02);
            cases.check(holds, format_args!("{case}: {more:?}, {:?}", faults.first()));
        }
    }
}

/// The greatest change in height between points 4 mm apart on a line across the seam; infinite if
/// one has no ground under it.
fn greatest_step(built: &Assembly, place: Place, z: f32) -> f32 {
    let height = |step: i8| {
        let above = vec3(0.004 * f32::from(step) + 0.001, 10.0, z);
        let origin = place.world_from_sketch().transform_point3(above);
        // A ray can slip between two triangles, exactly on their edge.
        let mut rays = [0.0, 1e-4].into_iter().map(|shift| origin + Vec3::X * shift);
        let pick = |origin| built.mesh.pick(Ray { origin, direction: Vec3::NEG_Y }, |_| true);
        Some(rays.find_map(pick)?.position.y)
    };
    let heights: Option<Vec<_>> = (-20..20).map(height).collect();
    heights.map_or(f32::INFINITY, |heights| {
        heights.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max)
    })
}

#[test]
fn heights_run_on_across_a_seam() {
    let mut cases = Cases::default();
    for (((own, other), gap), place) in product(
        product(product(BUILDERS, Builder::ALL.to_vec()), [0.04, -0.03_f32]),
        [PLACES[0], PLACES[8]],
    ) {
        let built = assemble(&mut Assembler::default(), &pair([own, other], gap, place));
        let is_exact = |builder| matches!(builder, Builder::Delaunay | Builder::AsIs);
        let cell_height = BuildSettings::default().cell_height;
        // The hills rise by under a half, and a plane is cut back or carried on over the gap.
        let most = 0.003 + gap.abs() / 2.0;
        let most = if is_exact(own) && is_exact(other) { most } else { most + cell_height };
        let steps = (0..40_u8).map(|row| greatest_step(&built, place, 1.5 + 0.33 * f32::from(row)));
        let step = steps.fold(0.0, f32::max);
        let case = format!("{own:?} and {other:?}, gap {gap}, yaw {}", place.yaw);
        cases.check(step < most, format_args!("{case}: a step of {step} m"));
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

#[test]
fn a_seam_3_cm_wider_than_the_agent_is_open() {
    let mut cases = Cases::default();
    let square = |x, z| Arc::new(Sketch::new().floor(x, 0.0, z).level());
    let builders = product(BUILDERS, [Builder::Voxel, Builder::Grid, Builder::Delaunay]);
    for (((own, other), gap), place) in product(product(builders, [-0.03, 0.0, 0.03]), PLACES) {
        let halves =
            [(own, square([-8.0, 0.0], [-8.0, 0.0])), (other, square([gap, 8.0], [-1.23, 8.0]))];
        let pieces = halves.map(|(builder, level)| {
            let mut piece = Piece::new(level);
            (piece.builder, piece.position, piece.yaw) = (builder, place.offset, place.yaw);
            piece
        });
        let islands = assemble(&mut Assembler::default(), &pieces).mesh.island_count();
        cases.check(
            islands == 1,
            format_args!("{own:?} and {other:?}, gap {gap}, yaw {}", place.yaw),
        );
    }
}

#[test]
fn four_squares_that_meet_at_a_corner_are_one_floor() {
    let (mut cases, mut random) = (Cases::default(), fastrand::Rng::with_seed(3));
    let square = Arc::new(Sketch::new().floor([0.0, 8.0], 0.0, [0.0, 8.0]).level());
    for (gap, round) in product([-0.02, 0.0, 0.02], 0..60) {
        let place = Place { yaw: random.f32() * 360.0, offset: Vec3::ZERO };
        let pieces = [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)].map(|(x, z)| {
            let mut piece = Piece::new(square.clone());
            piece.position =
                place.world_from_sketch().transform_point3(vec3(x, 0.0, z) * (8.0 + gap));
            piece.builder = Builder::ALL[if round < 12 { round % 4 } else { random.usize(..4) }];
            piece.yaw = place.yaw;
            piece
        });
        let built = assemble(&mut Assembler::default(), &pieces);
        let builders = pieces.map(|piece| piece.builder);
        let case =
            format!("{builders:?}, gap {gap}, yaw {}, {:?}", place.yaw, built.report.warnings);
        let mut ways = [
            [4.0, 4.0, 12.0, 4.0],
            [4.0, 4.0, 4.0, 12.0],
            [12.0, 4.0, 12.0, 12.0],
            [4.0, 12.0, 12.0, 12.0],
        ]
        .into_iter();
        cases.check(ways.all(|[a, b, c, d]| detour(&built, place, [(a, b), (c, d)]) < 0.02), &case);
        cases.check_sound(judge::mesh_is_sound(&built.mesh), &case);
    }
}
