//! What the queries make of bad arguments.

use navscope::{AreaFilter, QueryError, RayEnd, Scratch};

use super::*;

/// The errors of a raycast, a move, a shape, a nearest wall, a circle, a neighbourhood and random
/// points.
fn errors(mesh: &NavMesh, start: MeshPoint, target: Vec3, radius: f32) -> [Option<QueryError>; 7] {
    let (filter, scratch) = (&AreaFilter::default(), &mut Scratch::default());
    [
        mesh.raycast(start, target, filter, scratch).err(),
        mesh.move_along_surface(start, target, filter, scratch).err(),
        mesh.polygons_in_shape(start, &[Vec3::ZERO, Vec3::Z, target], filter, scratch).err(),
        mesh.nearest_wall(start, radius, filter, scratch).err(),
        mesh.polygons_in_circle(start, radius, filter, scratch).err(),
        mesh.neighbourhood(start, radius, filter, scratch).err(),
        mesh.random_points_from(start, radius, filter, 0).err(),
    ]
}

#[test]
fn a_bad_argument_is_named() {
    let Site { mesh, .. } = squares(Vec3::ZERO);
    let start = mesh.nearest_point(Vec3::ZERO).unwrap();
    let names = |start, target, radius| {
        errors(&mesh, start, target, radius).map(|error| match error {
            Some(QueryError::BadArgument { name, .. }) => name,
            Some(other) => panic!("{other}"),
            None => "",
        })
    };
    assert_eq!(names(start, Vec3::X, 1.0), [""; 7]);
    assert_eq!(names(start, Vec3::X * f32::MAX, f32::MAX), [""; 7]);
    for (target, radius) in [(Vec3::NAN, f32::NAN), (Vec3::INFINITY, -1.0)] {
        let due = ["target", "target", "outline", "radius", "radius", "radius", "radius"];
        assert_eq!(names(start, target, radius), due);
    }
    for position in [Vec3::NAN, Vec3::X * 9.0] {
        let mut astray = start;
        astray.position = position;
        assert_eq!(names(astray, Vec3::X, 1.0), ["start"; 7]);
    }
    let dart = [Vec3::ZERO, vec3(4.0, 0.0, 0.0), vec3(1.0, 0.0, 1.0), vec3(0.0, 0.0, 4.0)];
    for outline in [&dart[..], &dart[..2], &[]] {
        let scratch = &mut Scratch::default();
        assert!(mesh.polygons_in_shape(start, outline, &Shut::default(), scratch).is_err());
    }
}

#[test]
fn a_start_whose_tile_was_replaced_is_stale() {
    let Site { mut mesh, .. } = squares(Vec3::ZERO);
    let start = mesh.nearest_point(Vec3::ZERO).unwrap();
    let outline = [Vec3::ZERO, Vec3::X, Vec3::Z].map(|corner| corner.xz());
    mesh.paint(&AreaPrism::new(outline.to_vec(), -1.0..=1.0, AreaId(1))).unwrap();
    let is_stale = |error: Option<QueryError>| matches!(error, Some(QueryError::Stale(_)));
    assert!(errors(&mesh, start, Vec3::X, 1.0).into_iter().all(is_stale));
    assert!(is_stale(mesh.walls(start.polygon, &Shut::default()).err()));
}

#[test]
fn ground_that_was_shut_under_an_agent_can_be_left() {
    let (Site { mesh, .. }, scratch) = (squares(Vec3::ZERO), &mut Scratch::default());
    let start = mesh.nearest_point(Vec3::ZERO).unwrap();
    let filter = Shut(vec![start.polygon]);
    let ray = mesh.raycast(start, Vec3::X * 9.0, &filter, scratch).unwrap();
    assert!(matches!(ray.end, RayEnd::Reached(_)));
    assert_eq!(mesh.nearest_wall(start, 9.0, &filter, scratch), Ok(None));
    assert!(mesh.random_points_from(start, 1.0, &filter, 0).unwrap().is_none());
}
