//! Raycasts, and moves along the surface.

use navscope::{AreaFilter, MoveEnd, RayEnd, Scratch};

use super::brute::{apart, distance_to, flat, holds, meet, turn};
use super::*;

/// How far a ray gets in a polygon that it meets, in metres.
fn way_out(polygon: Polygon, [from, to]: [Vec3; 2]) -> f64 {
    let shares = polygon.sides().filter_map(|side| {
        let [before, after] = [from, to].map(|end| turn(side.start, side.end, end));
        (after < 0.0).then(|| before / (before - after))
    });
    shares.fold(1.0, f64::min) * apart(from, to)
}

#[test]
fn a_ray_gets_as_far_as_the_portals_that_it_touches_lead() {
    let (scratch, mut outcomes) = (&mut Scratch::default(), [0, 0]);
    check_trials(150, |trial| {
        let Trial { mesh, start, target, slack, .. } = *trial;
        let line = [start.position, target];
        let touched = trial.flood(start.polygon, |portal| meet(portal, line));
        let is_clear = touched.iter().any(|&id| holds(trial.polygon(id), target));
        let ray = mesh.raycast(start, target, &trial.filter, scratch).unwrap();
        require(ray.polygons.iter().all(|id| touched.contains(id)), "it strays")?;
        outcomes[usize::from(is_clear)] += 1;
        match ray.end {
            RayEnd::Reached(point) => {
                require(is_clear && apart(point.position, target) == 0.0, "it goes through")?;
                trial.is_corridor(ray.polygons, point)
            }
            RayEnd::Hit { point, wall } => {
                require(!is_clear, "it stops with a clear way")?;
                let ways = touched.iter().map(|&id| way_out(trial.polygon(id), line));
                let (due, got) = (ways.fold(0.0, f64::max), apart(start.position, point.position));
                require((got - due).abs() < 4.0 * slack, format_args!("{got} m, not {due}"))?;
                let ends = [wall.start, wall.end];
                require(trial.walls_of(wall.polygon).contains(&ends), "that is no wall")?;
                require(distance_to(ends, point.position) < 4.0 * slack, "it is off the wall")?;
                let facing = flat(wall.normal()).dot((flat(target) - flat(line[0])).normalize());
                require(facing < 1e-6, "the wall faces away")?;
                trial.is_corridor(ray.polygons, point)
            }
        }
    });
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}

#[test]
fn a_ray_grazes_corners_and_follows_walls_but_stops_between_corners_that_touch() {
    for offset in [Vec3::ZERO, FAR_OUT] {
        let Site { mesh, .. } = squares(offset);
        let at = |[x, z]: [f32; 2]| mesh.nearest_point(offset + vec3(x, 0.0, z)).unwrap();
        let stop = |shut: &[[f32; 2]], from, to| {
            let filter = Shut(shut.iter().map(|&square| at(square).polygon).collect());
            match mesh
                .raycast(at(from), at(to).position, &filter, &mut Scratch::default())
                .unwrap()
                .end
            {
                RayEnd::Reached(_) => None,
                RayEnd::Hit { point, .. } => {
                    Some([0, 2].map(|axis| (point.position - offset)[axis]))
                }
            }
        };
        let (east, south) = ([4.0, 0.0], [0.0, 4.0]);
        assert_eq!(stop(&[], [-8.0, -8.0], [8.0, 8.0]), None);
        assert_eq!(stop(&[east], [0.0, 0.0], [8.0, 8.0]), None);
        assert_eq!(stop(&[south], [0.0, 0.0], [8.0, 8.0]), None);
        assert_eq!(stop(&[east, south], [0.0, 0.0], [8.0, 8.0]), Some([2.0, 2.0]));
        assert_eq!(stop(&[east, [-4.0, 4.0]], [-9.0, 2.0], [9.0, 2.0]), None);
        assert_eq!(stop(&[east, [4.0, 4.0]], [-9.0, 2.0], [9.0, 2.0]), Some([2.0, 2.0]));
        assert_eq!(stop(&[east], [0.0, 0.0], [2.0, 0.0]), None);
        assert_eq!(stop(&[east], [0.0, 0.0], [0.0, 0.0]), None);
    }
}

#[test]
fn a_move_ends_at_the_target_or_where_no_step_leads_nearer() {
    let (scratch, spare) = (&mut Scratch::default(), &mut Scratch::default());
    check_trials(100, |trial| {
        let Trial { mesh, start, target, slack, .. } = *trial;
        let moved = mesh.move_along_surface(start, target, &trial.filter, scratch).unwrap();
        let end = moved.end.point();
        trial.is_corridor(moved.polygons, end)?;
        let left: Vec<_> = moved.corners.iter().map(|&corner| apart(corner, target)).collect();
        require(left.windows(2).all(|leg| leg[1] < leg[0] + 4.0 * slack), "it backs away")?;
        let miss = apart(end.position, target);
        let (RayEnd::Reached(straight) | RayEnd::Hit { point: straight, .. }) =
            mesh.raycast(start, target, &trial.filter, spare).unwrap().end;
        require(miss <= apart(straight.position, target) + 4.0 * slack, "a ray gets nearer")?;
        for leg in moved.corners.windows(2) {
            let middle = leg[0].midpoint(leg[1]);
            let is_near = |&id: &PolyId| {
                let mut sides = trial.polygon(id).sides();
                holds(trial.polygon(id), middle)
                    || sides.any(|side| distance_to([side.start, side.end], middle) < 4.0 * slack)
            };
            require(moved.polygons.iter().any(is_near), "it leaves its polygons")?;
        }
        if let MoveEnd::Reached(_) = moved.end {
            return require(miss == 0.0, "it is not at the target");
        }
        // Polygons are convex, so if one that touches the end has a nearer point, a step does.
        for id in trial.flood(end.polygon, |portal| distance_to(portal, end.position) == 0.0) {
            let sides = trial.polygon(id).sides().map(|s| distance_to([s.start, s.end], target));
            let least =
                if holds(trial.polygon(id), target) { 0.0 } else { sides.fold(miss, f64::min) };
            require(
                miss < least + 4.0 * slack,
                format_args!("{miss} m short, and could be {least}"),
            )?;
        }
        Ok(())
    });
}

#[test]
fn small_steps_into_a_wall_slide_along_it_at_the_speed_that_is_left() {
    let (filter, scratch) = (AreaFilter::default(), &mut Scratch::default());
    let mut cases = Cases::default();
    for place in PLACES.into_iter().chain([PLACES[3].shifted(FAR_OUT)]) {
        let site = bridge(place, 16);
        let mut agent = site.mesh.nearest_point(site.in_world(vec3(-10.0, 0.0, 9.0))).unwrap();
        let step = place.world_from_sketch().transform_vector3(vec3(0.1, 0.0, 0.1));
        for _ in 0..200 {
            let moved =
                site.mesh.move_along_surface(agent, agent.position + step, &filter, scratch);
            agent = moved.unwrap().end.point();
        }
        let end = site.in_sketch(agent.position);
        cases.check((end.x - 10.0).abs() < 0.5 && end.z > 9.0, format_args!("{site}: {end}"));
    }
}
