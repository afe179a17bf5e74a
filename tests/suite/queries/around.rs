//! Polygons in a circle or a convex shape.

use std::collections::BTreeMap;

use navscope::{Scratch, Visit};

use super::brute::{flat, meet, nearest_on, turn};
use super::*;

/// The cost of each polygon in the circle, by relaxing every portal until none changes.
fn relaxed_costs(trial: &Trial) -> BTreeMap<PolyId, f64> {
    let start = trial.start;
    let mut nodes = vec![(None, start.polygon, flat(start.position), 0.0)];
    for polygon in trial.mesh.polygons() {
        for side in polygon.sides().filter(|side| trial.is_in_circle([side.start, side.end])) {
            let position = nearest_on([side.start, side.end], start.position);
            nodes.extend(
                trial.beyond(side).map(|to| (Some(polygon.id()), to, position, f64::INFINITY)),
            );
        }
    }
    let mut changed = vec![0];
    while !changed.is_empty() {
        for index in std::mem::take(&mut changed) {
            let (_, polygon, position, cost) = nodes[index];
            let price = f64::from(trial.filter.cost(trial.polygon(polygon)));
            for (next, node) in nodes.iter_mut().enumerate().filter(|(_, n)| n.0 == Some(polygon)) {
                let cost = cost + position.distance(node.2) * price;
                if cost < node.3 - 1e-9 {
                    node.3 = cost;
                    changed.push(next);
                }
            }
        }
    }
    nodes.retain(|node| node.3.is_finite());
    // Of a polygon's nodes the map keeps the last.
    nodes.sort_by(|a, b| b.3.total_cmp(&a.3));
    nodes.into_iter().map(|(_, polygon, _, cost)| (polygon, cost)).collect()
}

fn is_tree_in_order(trial: &Trial, visits: &[Visit]) -> Result<(), String> {
    require(visits[0].polygon == trial.start.polygon && visits[0].parent.is_none(), "no root")?;
    require(visits.is_sorted_by_key(|visit| visit.cost), "the cheapest are not first")?;
    let has_parent = |(place, visit): (usize, &Visit)| {
        visit.order == place
            && visits[..place].iter().any(|earlier| Some(earlier.polygon) == visit.parent)
            && trial.polygon(visit.polygon).sides().any(|side| side.neighbour == visit.parent)
    };
    require(visits.iter().enumerate().skip(1).all(has_parent), "a parent is wrong")
}

#[test]
fn a_circle_gives_each_polygon_at_its_least_cost() {
    let scratch = &mut Scratch::default();
    check_trials(15, |trial| {
        let visits = trial
            .mesh
            .polygons_in_circle(trial.start, trial.radius, &trial.filter, scratch)
            .unwrap();
        let due = relaxed_costs(trial);
        require(visits.len() == due.len(), format_args!("{}, not {}", visits.len(), due.len()))?;
        let agrees = |visit: &Visit| (due[&visit.polygon] - f64::from(visit.cost)).abs() < 1e-3;
        require(visits.iter().all(agrees), "a cost is not the least")?;
        is_tree_in_order(trial, visits)
    });
}

#[test]
fn a_shape_gives_what_the_portals_that_meet_it_lead_to() {
    let (scratch, random) = (&mut Scratch::default(), &mut Rng::with_seed(5));
    check_trials(40, |trial| {
        let [a, b] = [trial.start.position, trial.target];
        let c = awkward_point(trial.mesh, random).position;
        let found = trial.mesh.polygons_in_shape(trial.start, &[a, b, c], &trial.filter, scratch);
        if turn(a, b, c) == 0.0 {
            return require(found.is_err(), "a line passes for a shape");
        }
        let edges = [[a, b], [b, c], [c, a]];
        let due = trial.flood(trial.start.polygon, |portal| {
            edges.iter().any(|&edge| meet(edge, portal))
                || edges.iter().all(|&[p, q]| turn(p, q, portal[0]) * turn(a, b, c) > 0.0)
        });
        let visits = found.unwrap();
        let is_same = visits.len() == due.len() && visits.iter().all(|v| due.contains(&v.polygon));
        require(is_same, format_args!("{}, not {}, with {c}", visits.len(), due.len()))?;
        is_tree_in_order(trial, visits)
    });
}
