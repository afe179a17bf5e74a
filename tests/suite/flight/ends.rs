//! Starts and goals in awkward places.

use navscope::flight::{EndFault, FlightResult, FlightSettings};
use navscope::glam::{Vec3, vec3};
use navscope::stitch::StitchSettings;

use super::brute::Judge;
use super::{complete, cube, piece, placed, settings, stitched, unstitched};
use crate::kit::Sketch;

fn start_fault(fault: EndFault) -> FlightResult {
    FlightResult::OffGraph { start: Some(fault), goal: None }
}

#[test]
fn cavity_of_a_hull_is_a_sealed_component_and_a_crate_in_it_is_solid() {
    let hull = cube(9.0).and(cube(6.0).inside_out()).and(cube(2.0));
    let pieces = [placed(piece(&hull), Vec3::ZERO, [30.0, 40.0, 50.0])];
    let at = |x| pieces[0].world_from_piece().transform_point3(Vec3::X * x);
    let mut graph = unstitched(&pieces, FlightSettings::default()).unwrap();
    let stitching = graph.stitch(&StitchSettings::default()).unwrap();
    assert_eq!((stitching.components_after, stitching.unjoined.len()), (2, 1));

    assert!(complete(graph.find_path(at(-4.0), at(4.0))).corners.len() > 2);
    let FlightResult::Partial(path) = graph.find_path(at(-12.0), at(4.0)) else { panic!() };
    assert!(path.corners.last().unwrap().distance(at(9.5)) < 2.5, "{path:?}");
    assert_eq!(graph.find_path(at(0.0), at(4.0)), start_fault(EndFault::InsideSolid));
    let in_hull = FlightResult::OffGraph { start: None, goal: Some(EndFault::InsideSolid) };
    assert_eq!(graph.find_path(at(4.0), at(7.5)), in_hull);
}

#[test]
fn ends_far_outside_the_covered_air_still_fly() {
    let pieces = [piece(&cube(5.0))];
    let graph = stitched(&pieces, FlightSettings::default());
    let path = complete(graph.find_path(Vec3::X * -900.0, Vec3::X * 900.0));
    Judge::new(&pieces, 0.5).check_way(&path.corners);
    assert!(path.length < 1801.0, "{path:?}");
    let above = [vec3(-900.0, 50.0, 0.0), vec3(900.0, 50.0, 0.0)];
    assert_eq!(complete(graph.find_path(above[0], above[1])).corners, above);
    assert_eq!(complete(graph.find_path(above[0], above[0])).corners, [above[0]; 2]);
    assert_eq!(graph.find_path(Vec3::NAN, above[0]), start_fault(EndFault::NotFinite));
}

#[test]
fn end_on_or_near_a_surface_is_moved_out_on_its_own_side() {
    let graph = stitched(&[piece(&cube(5.0).inside_out())], FlightSettings::default());
    for (from, moved) in [
        (vec3(1.0, -5.0, 1.0), vec3(1.0, -4.5, 1.0)),
        (vec3(1.0, -4.8, 1.0), vec3(1.0, -4.5, 1.0)),
        (Vec3::splat(5.0), Vec3::splat(4.5)),
    ] {
        let path = complete(graph.find_path(from, Vec3::ZERO));
        assert!(path.corners[0].distance(moved) < 0.01, "{path:?}");
    }
    let under_floor = graph.find_path(vec3(1.0, -5.1, 1.0), Vec3::ZERO);
    assert!(matches!(under_floor, FlightResult::Partial(_)));
}

#[test]
fn end_in_a_slot_is_not_pushed_through_its_wall() {
    let sheets = [0.0, 0.3].map(|y| Sketch::new().floor([-9.0, 9.0], y, [-9.0, 9.0]));
    let graph = stitched(&sheets.each_ref().map(piece), FlightSettings::default());
    assert_eq!(graph.find_path(Vec3::Y * 0.1, Vec3::Y * 3.0), start_fault(EndFault::TooTight));
}

#[test]
fn end_round_a_bend_from_every_node_feels_its_way_out() {
    // One cell holds the whole of a hut, and the start is behind a screen in it.
    let hut = cube(1.5).open_toward(Vec3::X).block([-0.8, -0.7], [-1.5, 0.5], [-1.5, 1.5]);
    let pieces = [piece(&hut)];
    let graph = stitched(&pieces, settings(0.1, 4.0, 4.0));
    let path = complete(graph.find_path(vec3(-1.25, -1.25, 0.0), Vec3::X * -5.0));
    Judge::new(&pieces, 0.1).check_way(&path.corners);
    assert_eq!(path.nodes[1] - path.nodes[0], Vec3::Y * 0.5, "{path:?}");
}

#[test]
fn end_in_a_pocket_with_no_node_says_so() {
    let pocket = cube(4.0).and(cube(0.51).inside_out());
    let graph = stitched(&[piece(&pocket)], FlightSettings::default());
    assert_eq!(graph.component_count(), 1);
    assert_eq!(graph.find_path(Vec3::ZERO, Vec3::X * 6.0), start_fault(EndFault::OutOfSight));
}
