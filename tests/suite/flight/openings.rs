//! Which ways through the graph finds, and how straight it flies.

use navscope::flight::{FlightResult, FlightSettings};
use navscope::glam::{Affine3A, Quat, Vec3, vec3};
use navscope::stitch::StitchSettings;

use super::brute::Judge;
use super::{any_angles, complete, cube, piece, placed, point_within, stitched, unstitched};
use crate::kit::{Cases, Sketch};

/// A room of 10 m, parted by a wall with a square hole around `at`.
fn parted_room(thickness: f32, width: f32, at: Vec3) -> Sketch {
    let (min, max) = (at - width / 2.0, at + width / 2.0);
    (cube(5.0).inside_out())
        .wall(thickness, [-5.0, min.y], [-5.0, 5.0])
        .wall(thickness, [max.y, 5.0], [-5.0, 5.0])
        .wall(thickness, [min.y, max.y], [-5.0, min.z])
        .wall(thickness, [min.y, max.y], [max.z, 5.0])
}

/// The geometry is turned within the piece, so the lattice lies anyhow to the hole.
#[test]
fn opening_of_the_guaranteed_width_is_found_and_one_under_the_diameter_is_not() {
    let (random, mut cases) = (&mut fastrand::Rng::with_seed(1), Cases::default());
    for case in 0..48 {
        let is_wide = case % 4 != 0;
        let width = if is_wide { 1.47 } else { 0.98 };
        let room = parted_room([0.0, 0.3, 4.0][case % 3], width, point_within(random, 3.0));
        let turn = Quat::from_scaled_axis(point_within(random, if case < 12 { 0.0 } else { 3.0 }));
        let pieces = [piece(&room.transformed(Affine3A::from_quat(turn)))];
        let graph = unstitched(&pieces, FlightSettings::default()).unwrap();
        let result = graph.find_path(turn * vec3(-4.0, 4.0, 4.0), turn * vec3(4.0, 4.0, 4.0));
        cases.check(matches!(result, FlightResult::Complete(_)) == is_wide, case);
        // The air outside the room is one of them.
        let components = graph.component_count();
        cases.check(components == if is_wide { 2 } else { 3 }, format!("{case}: {components}"));
        Judge::new(&pieces, 0.5).check_way(&result.path().unwrap().corners);
    }
}

#[test]
fn piece_that_plugs_the_hole_of_another_shuts_it() {
    let room = piece(&parted_room(0.3, 2.0, Vec3::ZERO));
    let plug = placed(piece(&cube(1.0)), Vec3::ZERO, [0.0, 20.0, 0.0]);
    let fly = |pieces: &[_]| {
        stitched(pieces, FlightSettings::default()).find_path(Vec3::splat(-4.0), Vec3::X * 4.0)
    };
    assert!(matches!(fly(&[room.clone(), plug]), FlightResult::Partial(_)));
    complete(fly(&[room]));
}

#[test]
fn flight_round_a_wall_is_close_to_the_shortest() {
    let random = &mut fastrand::Rng::with_seed(2);
    let wall = piece(&Sketch::new().wall(0.0, [-20.0, 20.0], [-20.0, 3.0]));
    for _ in 0..6 {
        let wall = placed(wall.clone(), point_within(random, 50.0), any_angles(random));
        let [from, to] = [-8.0, 8.0].map(|x| wall.world_from_piece().transform_point3(Vec3::X * x));
        let path = complete(stitched(&[wall], FlightSettings::default()).find_path(from, to));
        // Two tangents to a circle of the radius round the wall's edge, and the arc between them.
        let shortest = 2.0 * (73.0_f32 - 0.25).sqrt() + 0.5 * 0.835;
        assert!((shortest - 0.01..shortest * 1.03).contains(&path.length), "{path:?}");
        assert_eq!([path.corners[0], *path.corners.last().unwrap()], [from, to]);
    }
}

#[test]
fn far_pieces_are_joined_by_stitches_whose_load_eases_with_more_of_them() {
    let pieces = [0.0, 40.0].map(|x| placed(piece(&cube(4.0)), Vec3::X * x, [x, x, 0.0]));
    let mut graph = unstitched(&pieces, FlightSettings::default()).unwrap();
    let (from, to) = (Vec3::X * -7.0, Vec3::X * 48.0);
    assert!(matches!(graph.find_path(from, to), FlightResult::Partial(_)));
    let before = graph.clone();

    let [one, many] = [1, 16].map(|k2| {
        let mut settings = StitchSettings::default();
        settings.k2 = k2;
        let stitching = graph.stitch(&settings).unwrap();
        assert_eq!((stitching.components_before, graph.component_count()), (2, 1));
        assert_eq!(graph.stitches().len(), k2);
        let path = complete(graph.find_path(from, to));
        assert!(path.stitches.len() == 1);
        assert!(path.nodes.contains(&graph.stitches()[path.stitches[0]].from));
        graph.stitch_loads(200, 3).into_iter().max().unwrap()
    });
    assert!((70..130).contains(&one) && many < one / 2, "{one}, {many}");
    assert_eq!(before.component_count(), 2);
}
