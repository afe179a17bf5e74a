//! Whole levels that are made of pieces.

use navscope::glam::{Vec3, vec3};
use navscope::stitch::{Assembler, Assembly, Piece, islands_apart};
use navscope::{AreaFilter, BuildSettings, Builder, Progress, formats};

use super::{assemble, at, length_of_path, piece};
use crate::kit::{Cases, Lattice, PLACES, Place, Sketch, judge, product, settings};

#[test]
fn a_level_cut_into_ready_made_pieces_has_the_shortest_paths_of_the_whole() {
    let (mut cases, mut random) = (Cases::default(), fastrand::Rng::with_seed(5));
    for place in PLACES.into_iter().cycle().take(60) {
        let lattice = Lattice::random(&mut random);
        let whole = lattice.build(place, 0);
        let hands = lattice.dealt(random.usize(2..6), &mut random);
        let pieces: Vec<_> =
            hands.iter().map(|hand| piece(hand, Builder::AsIs, place, Vec3::ZERO)).collect();
        let mesh = assemble(&pieces, 0.05).mesh;
        cases.check_sound(judge::mesh_is_sound(&mesh), &whole);
        cases.check(
            mesh.island_count() == whole.mesh.island_count(),
            format_args!("islands: {whole}"),
        );
        let mut points = whole.mesh.random_points(&AreaFilter::default(), 1).unwrap();
        for _ in 0..30 {
            let (from, to) = (points.draw().position, points.draw().position);
            let lengths =
                [&whole.mesh, &mesh].map(|mesh| length_of_path(mesh, from, to).unwrap_or(-1.0));
            cases.check(
                (lengths[0] - lengths[1]).abs() < 2e-3,
                format_args!("{whole}: {lengths:?}"),
            );
        }
    }
}

/// Slabs of 8 m with 3 cm between them, each turned by some right angles.
fn paving(side: u8, builder: Builder, place: Place) -> Vec<Piece> {
    let slab = match builder {
        Builder::Voxel => Sketch::new().block([-4.0, 4.0], [-0.5, 0.0], [-4.0, 4.0]),
        _ => Sketch::new().floor([-4.0, 4.0], 0.0, [-4.0, 1.0]).floor([-4.0, 4.0], 0.0, [1.0, 4.0]),
    };
    let first = piece(&slab, builder, place, Vec3::ZERO);
    let laid = |(i, j): (u8, u8)| {
        let mut slab = first.clone();
        slab.position = at(place, vec3(i.into(), 0.0, j.into()) * 8.03);
        slab.yaw += 90.0 * f32::from((i + 2 * j) % 4);
        slab
    };
    product(0..side, 0..side).map(laid).collect()
}

#[test]
fn four_hundred_pieces_are_one_floor_with_no_holes_at_their_corners() {
    for (builder, place) in product([Builder::Voxel, Builder::AsIs], [PLACES[0], PLACES[8]]) {
        let pieces = paving(20, builder, place);
        let Assembly { mesh, seams, .. } = assemble(&pieces, 0.05);
        assert_eq!((mesh.island_count(), seams.len()), (1, 2 * 19 * 20), "{builder:?}");
        assert_eq!(judge::mesh_is_sound(&mesh), Ok(()));
        let (from, to) = (at(place, Vec3::ZERO), at(place, vec3(19.0, 0.0, 19.0) * 8.03));
        assert!(length_of_path(&mesh, from, to).unwrap() < from.distance(to) + 1e-3, "{builder:?}");
    }
    assert_eq!(
        islands_apart(&paving(3, Builder::Voxel, PLACES[0]), &BuildSettings::default()),
        Ok(9)
    );
}

#[test]
fn moving_a_piece_builds_only_the_tiles_that_it_touches_and_gives_the_same_mesh() {
    let settings = settings(|settings| settings.tile_size = 32);
    for builder in [Builder::Voxel, Builder::AsIs] {
        let (mut assembler, mut pieces) = (Assembler::default(), paving(8, builder, PLACES[0]));
        let build = |assembler: &mut Assembler, pieces: &[Piece]| {
            assembler.build(pieces, &settings, 0.05, &Progress::default()).unwrap()
        };
        assert_eq!(build(&mut assembler, &pieces).tiles_reused, 0);
        pieces[0].position.x -= 0.5;
        let again = build(&mut assembler, &pieces);
        assert!(
            (1..=6).contains(&again.tiles_built) && again.tiles_reused > 40,
            "{}",
            again.tiles_built
        );
        let fresh = build(&mut Assembler::default(), &pieces);
        assert_eq!(formats::navmesh::encode(&again.mesh), formats::navmesh::encode(&fresh.mesh));
    }
}
