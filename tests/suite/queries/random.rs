//! Random points.

use std::f64::consts::PI;

use navscope::{AreaFilter, Flags, OffMeshLink};

use super::brute::apart;
use super::*;

const DRAWS: usize = 4000;

/// Whether a count is within five standard deviations of what its chance leads to expect.
fn is_likely(count: usize, chance: f64) -> bool {
    let mean = DRAWS as f64 * chance;
    (count as f64 - mean).abs() <= 5.0 * (mean * (1.0 - chance)).sqrt() + 4.0
}

#[test]
fn each_polygon_that_passes_gets_points_by_its_area() {
    check_trials(2, |trial| {
        let points = trial.mesh.random_points(&trial.filter, 7).unwrap();
        let passing: Vec<_> = trial.mesh.polygons().filter(|&p| trial.filter.passes(p)).collect();
        let area: f64 = passing.iter().map(|polygon| polygon.plan_area()).sum();
        require((points.area() - area).abs() < 1e-6, "the area is wrong")?;
        let points: Vec<_> = points.take(DRAWS).collect();
        points[..200].iter().try_for_each(|&point| trial.is_on_surface(point))?;
        require(
            points.iter().all(|point| !trial.filter.0.contains(&point.polygon)),
            "one is shut",
        )?;
        passing.iter().try_for_each(|polygon| {
            let count = points.iter().filter(|point| point.polygon == polygon.id()).count();
            require(
                is_likely(count, polygon.plan_area() / area),
                format_args!("{count} on {polygon:?}"),
            )
        })
    });
}

#[test]
fn reachable_points_cover_what_can_be_walked_to_within_the_radius() {
    check_trials(8, |trial| {
        let Trial { mesh, start, radius, slack, .. } = *trial;
        let Some(points) = mesh.random_points_from(start, radius, &trial.filter, 1).unwrap() else {
            return require(radius == 0.0, "there are none");
        };
        let reachable = trial.flood(start.polygon, |portal| trial.is_in_circle(portal));
        let is_due = |point: &MeshPoint, slack: f64| {
            reachable.contains(&point.polygon)
                && apart(point.position, start.position) <= f64::from(radius) + slack
        };
        let anywhere = mesh.random_points(&trial.filter, 2).unwrap();
        let share = (points.area() / anywhere.area()).min(1.0);
        let count = anywhere.take(DRAWS).filter(|point| is_due(point, 0.0)).count();
        require(is_likely(count, share), format_args!("{count} of all points, for {share}"))?;
        require(points.take(300).all(|point| is_due(&point, 4.0 * slack)), "one is out of reach")
    });
}

#[test]
fn points_are_even_within_polygons_and_circles_and_follow_the_seed() {
    let (Site { mesh, .. }, filter) = (squares(Vec3::ZERO), AreaFilter::default());
    let centre = mesh.nearest_point(vec3(1.0, 0.0, 0.5)).unwrap();
    let disc = |seed| mesh.random_points_from(centre, 3.0, &filter, seed).unwrap().unwrap();
    assert!((disc(0).area() / (9.0 * PI) - 1.0).abs() < 0.002);
    for (x, z) in crate::kit::product(-1..3, -1..2) {
        let cell = vec3(x as f32, 0.0, z as f32);
        let inside = disc(4).take(DRAWS).filter(|p| p.position.floor().with_y(0.0) == cell);
        assert!(is_likely(inside.count(), 1.0 / (9.0 * PI)), "{cell}");
    }
    assert!(disc(1).take(20).eq(disc(1).take(20)) && disc(1).take(20).ne(disc(2).take(20)));
}

#[test]
fn reachable_points_follow_links_in_their_direction_if_the_filter_lets_them() {
    let spans = [[0.0, 6.0], [10.0, 16.0], [20.0, 26.0]];
    let sketch = spans.into_iter().fold(Sketch::new(), |all, x| all.floor(x, 0.0, [0.0, 6.0]));
    let Site { mut mesh, .. } = sketch.build(PLACES[0], &settings(|_| ()));
    let [west, middle, east] = spans.map(|[x, _]| vec3(x + 3.0, 0.0, 3.0));
    mesh.add_link(OffMeshLink::new(west, middle, false));
    mesh.add_link(OffMeshLink::new(east, middle, true));
    let reached = |from, radius, filter: &AreaFilter| {
        let start = mesh.nearest_point(from).unwrap();
        let points = mesh.random_points_from(start, radius, filter, 0).unwrap().unwrap();
        let mut floors = [false; 3];
        points.take(300).for_each(|point| floors[(point.position.x / 10.0) as usize] = true);
        floors
    };
    let mut filter = AreaFilter::default();
    assert_eq!(reached(west, f32::INFINITY, &filter), [true, true, true]);
    assert_eq!(reached(middle, f32::INFINITY, &filter), [false, true, true]);
    assert_eq!(reached(west, 19.0, &filter), [true, true, false]);
    filter.exclude = Flags::JUMP;
    assert_eq!(reached(west, f32::INFINITY, &filter), [true, false, false]);
    filter.include = Flags::NONE;
    assert!(mesh.random_points(&filter, 0).is_none());
}
