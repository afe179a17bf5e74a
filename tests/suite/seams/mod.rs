//! Pieces that are laid edge to edge become one floor.

mod many_pieces;

use std::sync::Arc;

use navscope::crowd::{AgentSettings, Crowd, Order};
use navscope::glam::{Vec3, vec3};
use navscope::stitch::{Assembler, Assembly, MissCause, Piece};
use navscope::{AreaFilter, BuildSettings, Builder, NavMesh, PathResult, Progress, formats};

use crate::kit::{Cases, PLACES, Place, Sketch, judge, product};

const BUILDERS: [[Builder; 2]; 4] = [
    [Builder::Voxel, Builder::Voxel],
    [Builder::AsIs, Builder::AsIs],
    [Builder::Voxel, Builder::AsIs],
    [Builder::AsIs, Builder::Voxel],
];

fn at(place: Place, point: Vec3) -> Vec3 {
    place.world_from_sketch().transform_point3(point)
}

fn piece(sketch: &Sketch, builder: Builder, place: Place, shift: Vec3) -> Piece {
    let mut piece = Piece::new(Arc::new(sketch.level()));
    (piece.builder, piece.yaw, piece.position) = (builder, place.yaw, at(place, shift));
    piece
}

fn assemble(pieces: &[Piece], tolerance: f32) -> Assembly {
    Assembler::default()
        .build(pieces, &BuildSettings::default(), tolerance, &Progress::default())
        .unwrap()
}

/// Two floors whose corners do not match, the second moved from where it would touch the first.
fn pair(builders: [Builder; 2], place: Place, shift: Vec3) -> Vec<Piece> {
    let west = Sketch::new().floor([-10.0, 0.0], 0.0, [-6.0, 5.0]);
    let east =
        Sketch::new().floor([0.0, 10.0], 0.0, [-4.3, 0.7]).floor([0.0, 10.0], 0.0, [0.7, 7.0]);
    vec![piece(&west, builders[0], place, Vec3::ZERO), piece(&east, builders[1], place, shift)]
}

fn length_of_path(mesh: &NavMesh, from: Vec3, to: Vec3) -> Option<f32> {
    match mesh.find_path(from, to) {
        PathResult::Complete(path) => Some(path.length_xz()),
        _ => None,
    }
}

/// Whether paths cross the seam in straight lines, both ways.
fn is_one_floor(mesh: &NavMesh, place: Place) -> bool {
    product([-3.0, 0.0, 3.5], [-3.0, 0.7, 3.5]).all(|(a, b)| {
        let [west, east] = [vec3(-4.0, 0.0, a), vec3(4.0, 0.0, b)].map(|point| at(place, point));
        let is_straight = |from, to| {
            length_of_path(mesh, from, to).is_some_and(|l| l < west.distance(east) + 1e-3)
        };
        is_straight(west, east) && is_straight(east, west)
    })
}

#[test]
fn a_gap_joins_if_it_is_just_within_the_tolerance_and_not_otherwise() {
    let mut cases = Cases::default();
    let gaps = [
        (0.05, 0.0),
        (0.05, -0.03),
        (0.05, 0.048),
        (0.05, 0.052),
        (0.5, 0.49),
        (0.5, 0.51),
        (0.0, 0.0),
        (0.0, 0.005),
    ];
    for ((builders, place), (tolerance, gap)) in product(product(BUILDERS, PLACES), gaps) {
        let Assembly { mesh, seams, near_misses, .. } =
            assemble(&pair(builders, place, Vec3::X * gap), tolerance);
        let case = format!(
            "{builders:?}, yaw {}, gap {gap} of {tolerance}: {seams:?} {near_misses:?}",
            place.yaw
        );
        cases.check_sound(judge::mesh_is_sound(&mesh), &case);
        if gap <= tolerance {
            let length: f32 = seams.iter().map(|seam| seam.ends[0].distance(seam.ends[1])).sum();
            cases.check(
                is_one_floor(&mesh, place) && mesh.island_count() == 1,
                format_args!("apart: {case}"),
            );
            cases.check((length - 9.3).abs() < 0.05 && near_misses.is_empty(), &case);
        } else {
            let is_told = |cause| matches!(cause, MissCause::Gap { gap: found, .. } if (found - gap).abs() < 1e-3);
            cases.check(
                mesh.island_count() == 2 && seams.is_empty(),
                format_args!("joined: {case}"),
            );
            cases.check(
                !near_misses.is_empty() && near_misses.iter().all(|miss| is_told(miss.cause)),
                &case,
            );
        }
    }
}

#[test]
fn a_step_joins_within_the_climb_and_storeys_stay_apart() {
    let mut cases = Cases::default();
    for ((builders, place), rise) in
        product(product(BUILDERS, [PLACES[0], PLACES[3]]), [0.85, -0.85, 1.0, 3.0])
    {
        let built = assemble(&pair(builders, place, vec3(0.02, rise, 0.0)), 0.05);
        let case = format!("{builders:?}, yaw {}, rise {rise}: {:?}", place.yaw, built.near_misses);
        cases.check(built.mesh.island_count() == if rise < 0.9 { 1 } else { 2 }, &case);
        let is_told =
            built.near_misses.iter().any(|miss| matches!(miss.cause, MissCause::Step { .. }));
        cases.check(is_told == (rise == 1.0), &case);
    }
}

#[test]
fn a_beam_that_is_buried_in_a_deck_is_no_near_miss() {
    let deck = Sketch::new().block([0.0, 8.0], [-1.0, 0.0], [0.0, 8.0]).block(
        [0.3, 7.7],
        [-2.0, -0.5],
        [3.0, 5.0],
    );
    let built =
        assemble(&[0.0, 8.0].map(|x| piece(&deck, Builder::Voxel, PLACES[3], Vec3::X * x)), 0.05);
    assert_eq!((built.seams.len(), built.near_misses), (1, Vec::new()));
}

#[test]
fn stacked_floors_each_join_their_own_neighbour() {
    for builders in BUILDERS {
        let storeys =
            [0.0, 3.0].map(|y| pair(builders, PLACES[3].shifted(Vec3::Y * y), Vec3::X * 0.03));
        let built = assemble(&storeys.concat(), 0.05);
        assert_eq!(built.mesh.island_count(), 2, "{builders:?}");
        assert!(is_one_floor(&built.mesh, PLACES[3].shifted(Vec3::Y * 3.0)), "{builders:?}");
    }
}

#[test]
fn a_wall_on_a_seam_shuts_it_but_for_its_door() {
    let mut cases = Cases::default();
    for ((builders, place), thickness) in
        product(product(BUILDERS, [PLACES[0], PLACES[3]]), [0.0, 0.3, 2.0])
    {
        for door in [0.0, 3.0] {
            let wall = Sketch::new().wall(thickness, [0.0, 3.0], [-8.0, 1.0]).wall(
                thickness,
                [0.0, 3.0],
                [1.0 + door, 9.0],
            );
            let mut pieces = pair(builders, place, Vec3::ZERO);
            pieces.push(piece(&wall, Builder::Voxel, place, Vec3::ZERO));
            let mesh = assemble(&pieces, 0.05).mesh;
            let length = length_of_path(
                &mesh,
                at(place, vec3(-4.0, 0.0, -3.0)),
                at(place, vec3(4.0, 0.0, -3.0)),
            );
            let holds = if door > 0.0 {
                length.is_some_and(|length| length > 11.3)
            } else {
                length.is_none()
            };
            cases.check(
                holds,
                format_args!(
                    "{builders:?}, yaw {}, {thickness} thick, door {door}: {length:?}",
                    place.yaw
                ),
            );
        }
    }
}

#[test]
fn borders_that_part_like_scissors_join_where_they_are_close() {
    for builders in BUILDERS {
        let mut pieces = pair(builders, PLACES[0], Vec3::X * 0.2);
        pieces[1].yaw = 2.0;
        let built = assemble(&pieces, 0.2);
        assert_eq!(built.mesh.island_count(), 1, "{builders:?}");
        assert!(built.seams.iter().flat_map(|seam| seam.ends).all(|end| end.z < 0.05));
        let round = length_of_path(&built.mesh, vec3(-2.0, 0.0, 4.0), vec3(2.0, 0.0, 4.0));
        assert!(round.is_some_and(|length| length > 8.0), "{builders:?}: {round:?}");
    }
}

#[test]
fn a_narrow_ready_made_bridge_joins_two_voxel_floors() {
    let bank = Sketch::new().floor([-8.0, 0.0], 0.0, [-4.0, 4.0]);
    let bridge = Sketch::new().floor([0.0, 1.0], 0.0, [-0.3, 0.3]);
    for place in PLACES {
        let banks = [0.0, 9.0].map(|x| piece(&bank, Builder::Voxel, place, Vec3::X * x));
        let pieces = [&banks[..], &[piece(&bridge, Builder::AsIs, place, Vec3::ZERO)]].concat();
        let length = length_of_path(
            &assemble(&pieces, 0.05).mesh,
            at(place, Vec3::X * -4.0),
            at(place, Vec3::X * 5.0),
        );
        assert!(length.is_some_and(|length| length < 9.01), "yaw {}: {length:?}", place.yaw);
    }
}

#[test]
fn agents_cross_the_seams_of_a_mesh_that_was_saved() {
    for builders in BUILDERS {
        let (place, filter) = (PLACES[3], AreaFilter::default());
        let built = assemble(&pair(builders, place, vec3(0.04, 0.3, 0.0)), 0.05);
        let mesh = formats::navmesh::decode(&formats::navmesh::encode(&built.mesh)).unwrap();
        let mut crowd = Crowd::default();
        for (x, z) in product([-5.0, 5.0], [-3.0, 0.0, 3.0]) {
            let agent = crowd
                .add(&mesh, at(place, vec3(x, 0.0, z)), AgentSettings::for_mesh(&mesh))
                .unwrap();
            crowd.order(agent, Order::GoTo(at(place, vec3(-x, 0.0, -z)))).unwrap();
        }
        (0..600).for_each(|_| _ = crowd.tick(&mesh, &filter).unwrap());
        assert!(crowd.agents().all(|agent| agent.has_arrived()), "{builders:?}");
    }
}
