//! A polygon's walls, the nearest wall, and the neighbourhood.

use navscope::{AreaFilter, Scratch, Visit};

use super::brute::{apart, distance_to, flat, holds, shared_area};
use super::*;

#[test]
fn walls_are_the_sides_with_nothing_passable_beyond() {
    check_trials(20, |trial| {
        let id = trial.start.polygon;
        let walls: Vec<_> = trial.mesh.walls(id, &trial.filter).unwrap().collect();
        let ends: Vec<_> = walls.iter().map(|wall| [wall.start, wall.end]).collect();
        require(ends == trial.walls_of(id), "they differ")?;
        let looks_in = walls.iter().all(|wall| {
            let depth = |&corner: &Vec3| flat(wall.normal()).dot(flat(corner) - flat(wall.start));
            wall.normal().is_normalized()
                && trial.polygon(id).corners().iter().all(|c| depth(c) > -1e-4)
        });
        require(looks_in, "a normal looks out")
    });
}

#[test]
fn the_nearest_wall_is_the_nearest_of_all_that_can_be_walked_to_in_a_straight_line() {
    let scratch = &mut Scratch::default();
    check_trials(40, |trial| {
        let Trial { mesh, start, radius, slack, .. } = *trial;
        let distance = |side| distance_to(side, start.position);
        let mut walls: Vec<_> = (mesh.polygons())
            .flat_map(|p| trial.walls_of(p.id()).into_iter().map(move |wall| (p.id(), wall)))
            .collect();
        walls.sort_by(|a, b| distance(a.1).total_cmp(&distance(b.1)));
        let on_storey = walls.into_iter().find(|&(id, wall)| {
            let is_nearer = |portal| distance(portal) <= distance(wall) + 1e-9;
            trial.flood(start.polygon, is_nearer).contains(&id)
        });
        let due = distance(on_storey.unwrap().1);
        let Some(found) = mesh.nearest_wall(start, radius, &trial.filter, scratch).unwrap() else {
            return require(due > f64::from(radius) - 1e-9, format_args!("none, not {due} m"));
        };
        let got = f64::from(found.distance);
        require(
            (got - due).abs() < 1e-5 && found.distance <= radius,
            format_args!("{got} m, not {due}"),
        )?;
        let back = found.point.position + found.normal * found.distance;
        require(
            found.normal.is_normalized() && apart(back, start.position) < 4.0 * slack,
            "the normal misses",
        )?;
        trial.is_on_surface(found.point)
    });
}

#[test]
fn a_neighbourhood_culls_just_what_overlaps_a_polygon_kept_before_it() {
    let (scratch, mut culled) = (&mut Scratch::default(), 0);
    check_trials(20, |trial| {
        let Trial { mesh, start, radius, .. } = *trial;
        let found = mesh.neighbourhood(start, radius, &trial.filter, scratch).unwrap();
        culled += found.culled.len();
        let mut all = [found.kept, found.culled].concat();
        all.sort_by_key(|visit| visit.order);
        require(all.iter().map(|visit| visit.order).eq(0..all.len()), "the order has gaps")?;
        require(all.is_sorted_by_key(|visit| visit.cost), "the nearest are not first")?;
        let covered = |visit: &Visit| {
            let earlier = found.kept.iter().filter(|kept| kept.order < visit.order);
            let areas = earlier
                .map(|k| shared_area(trial.polygon(k.polygon), trial.polygon(visit.polygon)));
            areas.fold(0.0, f64::max)
        };
        require(found.kept.iter().all(|visit| covered(visit) < 1e-9), "kept polygons overlap")?;
        require(found.culled.iter().all(|visit| covered(visit) > 0.0), "one is culled in vain")?;

        let sides = found.kept.iter().flat_map(|kept| trial.polygon(kept.polygon).sides());
        let near = sides.filter(|side| trial.is_in_circle([side.start, side.end]));
        let mut due: Vec<_> = near.filter_map(|s| trial.beyond(s)).chain([start.polygon]).collect();
        due.sort_unstable();
        due.dedup();
        all.sort_by_key(|visit| visit.polygon);
        require(all.iter().map(|visit| visit.polygon).eq(due), "it is not all that is in reach")?;

        let walls = found.kept.iter().flat_map(|kept| trial.walls_of(kept.polygon));
        let due: Vec<_> = walls.filter(|&wall| trial.is_in_circle(wall)).collect();
        let got: Vec<_> = found.walls.iter().map(|wall| [wall.start, wall.end]).collect();
        require(got.len() == due.len() && due.iter().all(|w| got.contains(w)), "the walls differ")?;
        let distances = got.iter().map(|&wall| distance_to(wall, start.position));
        require(distances.is_sorted_by(|a, b| *a <= b + 1e-9), "the walls are out of order")
    });
    assert!(culled > 100, "{culled}");
}

#[test]
fn under_a_bridge_the_ground_counts_and_on_it_the_deck() {
    let (filter, scratch) = (AreaFilter::default(), &mut Scratch::default());
    let mut cases = Cases::default();
    let places = PLACES.into_iter().chain([PLACES[8].shifted(FAR_OUT)]);
    for (place, tile_size) in crate::kit::product(places, [0, 16, 64]) {
        let site = bridge(place, tile_size);
        let storeys =
            [0.0, 3.0].map(|y| site.mesh.nearest_point(site.in_world(vec3(3.0, y, 0.0))).unwrap());
        for (centre, room) in storeys.into_iter().zip([5.4, 1.9]) {
            let wall =
                site.mesh.nearest_wall(centre, f32::INFINITY, &filter, scratch).unwrap().unwrap();
            cases.check((wall.distance - room).abs() < 0.35, format_args!("{site}: {wall:?}"));
            let found = site.mesh.neighbourhood(centre, 15.0, &filter, scratch).unwrap();
            let polygons = found.kept.iter().map(|kept| site.mesh.polygon(kept.polygon).unwrap());
            let mut here = polygons.filter(|&polygon| holds(polygon, centre.position));
            let is_level =
                |p: Polygon| p.corners().iter().any(|c| (c.y - centre.position.y).abs() < 0.5);
            cases.check(
                here.all(is_level) && !found.culled.is_empty(),
                format_args!("{site}: {centre:?}"),
            );
        }
    }
}
