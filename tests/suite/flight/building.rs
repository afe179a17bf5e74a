//! What a build covers, reuses and refuses.

use std::sync::Arc;

use navscope::flight::{FlightBuilder, FlightError, FlightGraph, FlightSettings};
use navscope::glam::Vec3;
use navscope::stitch::Piece;
use navscope::{Level, Progress};

use super::brute::Judge;
use super::{complete, cube, piece, placed, settings, stitched, unstitched};
use crate::kit::Sketch;

#[test]
fn cells_are_fine_beside_geometry_and_coarse_in_the_open_out_to_the_margin() {
    let graph = unstitched(&[piece(&cube(2.0))], settings(0.5, 1.0, 30.0)).unwrap();
    let mut covered = 0.0;
    for node in graph.nodes() {
        let gap = node.position.abs().max_element() - 2.0;
        assert!(gap > 1.0 || node.cell_size == 1.0, "{node:?}");
        assert!(gap < 16.0 || node.cell_size >= 8.0, "{node:?}");
        covered += node.cell_size.powi(3);
    }
    assert!((covered / 64.0_f32.powi(3) - 1.0).abs() < 0.001, "{covered}");
    assert!(graph.node_count() < 2000, "{}", graph.node_count());
}

#[test]
fn piece_buried_in_another_has_no_nodes() {
    let graph = stitched(&[piece(&cube(1.0)), piece(&cube(9.0))], FlightSettings::default());
    assert!(graph.node_count() > 0 && graph.nodes().all(|node| node.piece == 1));
}

#[test]
fn moving_a_piece_builds_only_those_that_it_is_or_was_near() {
    let block = piece(&cube(2.0));
    let mut pieces = [0.0, 6.0, 50.0, 100.0].map(|x| placed(block.clone(), Vec3::X * x, [0.0; 3]));
    let (mut builder, settings) = (FlightBuilder::default(), FlightSettings::default());
    for (x, built) in [(6.0, 4), (6.0, 0), (25.0, 2), (26.0, 1), (45.0, 2)] {
        pieces[1].position.x = x;
        let graph = builder.build(&pieces, &settings, &Progress::default()).unwrap();
        assert_eq!(builder.pieces_built(), built, "at {x}");
        let fresh = unstitched(&pieces, settings).unwrap();
        assert!(graph.nodes().eq(fresh.nodes()) && graph.edges().eq(fresh.edges()));
    }
}

#[test]
fn four_hundred_pieces_become_one_component() {
    let block = piece(&cube(1.0));
    let place = |n: u16| Vec3::new((n % 20).into(), (n % 3).into(), (n / 20).into()) * 9.0;
    let pieces: Vec<_> =
        (0..400).map(|n| placed(block.clone(), place(n), [n.into(), 10.0, 0.0])).collect();
    let graph = stitched(&pieces, settings(0.5, 3.0, 2.0));
    assert_eq!(graph.component_count(), 1);
    let path = complete(graph.find_path(place(0) - 2.5, place(399) + 2.5));
    Judge::new(&pieces, 0.5).check_way(&path.nodes);
}

#[test]
fn world_with_no_triangles_is_all_free() {
    for pieces in [vec![], vec![Piece::new(Arc::new(Level::default()))]] {
        let graph = stitched(&pieces, FlightSettings::default());
        assert_eq!((graph.node_count(), graph.random_point(0)), (0, None));
        assert_eq!(complete(graph.find_path(Vec3::ZERO, Vec3::X)).length, 1.0);
    }
}

#[test]
fn bad_input_is_an_error_that_names_the_cure() {
    let block = piece(&cube(2.0));
    let at = |x| placed(block.clone(), Vec3::X * x, [0.0; 3]);
    for (piece, settings, cure) in [
        (at(0.0), settings(-1.0, 2.0, 4.0), "radius is -1; it must be"),
        (at(0.0), settings(0.5, 0.0, 4.0), "spacing is 0; it must be"),
        (at(0.0), settings(0.5, 2.0, f32::NAN), "margin is NaN; it must be"),
        (at(0.0), settings(0.5, 2.0, f32::MAX), "lower the margin"),
        (at(0.0), settings(0.5, 1e-30, 4.0), "raise the flight spacing"),
        (at(0.0), settings(1e30, 2.0, 4.0), "lower the flight radius"),
        (at(0.0), settings(0.5, 2.0, 0.0), "raise the margin"),
        (at(1e7), FlightSettings::default(), "move the piece nearer"),
        (at(f32::NAN), FlightSettings::default(), "piece 0 must be finite"),
    ] {
        let message = unstitched(&[piece], settings).unwrap_err().to_string();
        assert!(message.contains(cure), "{message}");
    }
}

#[test]
fn level_that_needs_too_many_nodes_is_refused_before_any_piece_is_begun() {
    let refusal = FlightError::TooManyNodes { spacing: 2.0, limit: FlightGraph::MAX_NODES };
    for (side, count) in [(18_000.0, 1), (1900.0, 1), (300.0, 40)] {
        let plain = piece(&Sketch::new().floor([0.0, side], 0.0, [0.0, side]));
        let storey =
            |number: u8| placed(plain.clone(), Vec3::Y * 50.0 * f32::from(number), [0.0; 3]);
        let (pieces, progress) = (Vec::from_iter((0..count).map(storey)), Progress::default());
        let built = FlightBuilder::default().build(&pieces, &FlightSettings::default(), &progress);
        assert_eq!((built.err(), progress.tiles_total()), (Some(refusal.clone()), 0), "{side} m");
    }
}

#[test]
fn cancelled_build_leaves_the_builder_fit_for_the_next() {
    let (pieces, settings) = ([piece(&cube(2.0))], FlightSettings::default());
    let (mut builder, cancelled, progress) = <(FlightBuilder, Progress, Progress)>::default();
    cancelled.cancel();
    assert_eq!(builder.build(&pieces, &settings, &cancelled).unwrap_err(), FlightError::Cancelled);
    assert!(builder.build(&pieces, &settings, &progress).unwrap().node_count() > 0);
    assert_eq!(progress.fraction(), 1.0);
}
