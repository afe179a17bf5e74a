//! Fills each flat region anew from its outline alone. Rounding bends the lines of a grid that
//! stands at an angle, so its faces could never merge while their inner vertices stayed.

use glam::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::faces::LINE_WIDTH;
use super::hair_at;
use super::joins::Joins;
use super::polygons::lies_in_plane;
use crate::nav::build::backend::split_into_triangles;
use crate::nav::build::merge::{EdgeIndex, edge_ends};
use crate::nav::collections::position_key;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{in_plan, plan, ring_area};

/// The same ground in fewer triangles, or `None` if no flat region has a vertex inside it.
pub(super) fn refill(ground: &[[Vec3; 3]], joins: &Joins) -> Option<Vec<[Vec3; 3]>> {
    let mut seeds: Vec<_> = ground.iter().map(|corners| ring_area(corners)).zip(0_u32..).collect();
    seeds.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut regions, mut refilled) = (vec![None; ground.len()], Vec::new());
    for (_, seed) in seeds {
        if regions[seed as usize].is_some() {
            continue;
        }
        regions[seed as usize] = Some(seed);
        let (mut waiting, mut faces, mut outline) = (vec![seed], Vec::new(), Vec::new());
        while let Some(triangle) = waiting.pop() {
            faces.push(ground[triangle as usize]);
            for edge in 3 * triangle..3 * triangle + 3 {
                match joins.twins[edge as usize].map(|twin| twin as usize / 3) {
                    Some(next) if regions[next] == Some(seed) => {}
                    Some(next)
                        if regions[next].is_none()
                            && lies_in_plane(ground[next], ground[seed as usize]) =>
                    {
                        regions[next] = Some(seed);
                        waiting.push(next as u32);
                    }
                    _ => outline.push(edge),
                }
            }
        }
        refilled.extend(fill(&faces, &outline, ground, joins).unwrap_or(faces));
    }
    (refilled.len() < ground.len()).then_some(refilled)
}

/// `None` if there is nothing to gain, or the region overlaps itself or has a wall inside it.
fn fill(
    faces: &[[Vec3; 3]],
    outline: &[EdgeIndex],
    ground: &[[Vec3; 3]],
    joins: &Joins,
) -> Option<Vec<[Vec3; 3]>> {
    let edges = outline.iter().map(|&edge| (edge_ends(ground, edge), joins.is_plain_wall(edge)));
    let edges: Vec<_> = edges.collect();
    let on_outline: FxHashSet<_> = edges.iter().map(|(ends, _)| position_key(ends[0])).collect();
    faces.iter().flatten().find(|&&corner| !on_outline.contains(&position_key(corner)))?;

    let (mut vertices, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut number = |end: Vec3| {
        *numbers.entry(position_key(end)).or_insert_with(|| {
            vertices.push(end);
            vertices.len() - 1
        })
    };
    let edges: Vec<_> = straighten(&edges).into_iter().map(|ends| ends.map(&mut number)).collect();
    let triangles = split_into_triangles(&in_plan(&vertices), &edges)?;
    let triangles: Vec<_> =
        triangles.iter().map(|t| [0, 1, 2].map(|i| vertices[t.corners[i].0])).collect();
    (triangles.len() < faces.len()).then_some(triangles)
}

/// Makes one edge of each run of plain walls that is straight but for rounding.
fn straighten(edges: &[([Vec3; 2], bool)]) -> Vec<[Vec3; 2]> {
    let mut leaving = FxHashMap::<_, Vec<usize>>::default();
    for (place, (ends, _)) in edges.iter().enumerate() {
        leaving.entry(position_key(ends[0])).or_default().push(place);
    }
    let is_straight = |run: &[Vec3], end: Vec3| {
        let chord = Segment { start: plan(run[0]), end: plan(end) };
        let offset = |point: Vec3| chord.distance_squared(plan(point)).sqrt() as f32;
        run.iter().all(|&point| offset(point) <= hair_at(point) * LINE_WIDTH)
    };
    let carries_on = |place: usize| match leaving.get(&position_key(edges[place].0[1]))?[..] {
        [next] if edges[place].1 && edges[next].1 => {
            is_straight(&edges[place].0, edges[next].0[1]).then_some(next)
        }
        _ => None,
    };
    // Runs start at real corners first, so that none is broken in its middle.
    let followers: FxHashSet<_> = (0..edges.len()).filter_map(carries_on).collect();
    let firsts = (0..edges.len()).filter(|place| !followers.contains(place)).chain(0..edges.len());
    let (mut straightened, mut used) = (Vec::new(), vec![false; edges.len()]);
    for mut place in firsts {
        if std::mem::replace(&mut used[place], true) {
            continue;
        }
        let mut run = edges[place].0.to_vec();
        while let Some(next) =
            carries_on(place).filter(|&n| !used[n] && is_straight(&run, edges[n].0[1]))
        {
            (place, used[next]) = (next, true);
            run.push(edges[next].0[1]);
        }
        straightened.push([run[0], edges[place].0[1]]);
    }
    straightened
}
