//! What holds after any moves, on untidy levels and on lattices full of exact coincidences.

use std::collections::HashSet;

use fastrand::Rng;
use navscope::crowd::{CornerKind, Corridor};
use navscope::glam::{Vec3, vec3};
use navscope::{AreaFilter, NavMesh, OffMeshLink, PathSearch, Scratch, SearchOptions};

use super::{corners, is_joined, planned, require, walk};
use crate::kit::{Cases, Lattice, PLACES, generated_site, random_point};

/// Every third has links.
fn meshes() -> impl Iterator<Item = (u64, NavMesh)> {
    (0..60).map(|seed| {
        let random = &mut Rng::with_seed(seed);
        let mut mesh = if seed < 24 {
            generated_site(seed).mesh
        } else {
            let place = PLACES[random.choice([0, 0, 4, 8]).unwrap()];
            Lattice::random(random).build(place, random.choice([0, 7, 16]).unwrap()).mesh
        };
        for _ in 0..if seed % 3 == 0 { 6 } else { 0 } {
            let [from, to] = [(); 2].map(|()| awkward_point(&mesh, random));
            mesh.add_link(OffMeshLink::new(from, to, random.bool()));
        }
        (seed, mesh)
    })
}

/// Inside a polygon, on a vertex or on the middle of a side.
fn awkward_point(mesh: &NavMesh, random: &mut Rng) -> Vec3 {
    let inside = random_point(mesh, random);
    awkward_point_near(mesh, inside, random)
}

fn awkward_point_near(mesh: &NavMesh, point: Vec3, random: &mut Rng) -> Vec3 {
    let Some(spot) = mesh.nearest_point(point) else { return point };
    let sides: Vec<_> = mesh.polygon(spot.polygon).unwrap().sides().collect();
    let side = random.choice(sides).unwrap();
    let a_hair_short = side.start.move_towards(side.end, 0.005);
    random.choice([point, side.start, side.start.midpoint(side.end), a_hair_short]).unwrap()
}

fn check_corridors(judge: impl Fn(&NavMesh, Corridor, &mut Rng) -> Result<(), String>) {
    let mut cases = Cases::default();
    for (seed, mesh) in meshes() {
        let random = &mut Rng::with_seed(seed);
        for trip in 0..25 {
            let [from, to] = [(); 2].map(|()| awkward_point(&mesh, random));
            let corridor = planned(&mesh, from, to, &AreaFilter::default());
            cases.check_sound(judge(&mesh, corridor, random), format_args!("{seed}, trip {trip}"));
        }
    }
}

/// Moves an end or tries a shortcut.
fn disturb(mesh: &NavMesh, corridor: &mut Corridor, random: &mut Rng) -> Result<(), String> {
    let (filter, scratch) = (&AreaFilter::default(), &mut Scratch::default());
    let shove = vec3(random.f32() - 0.5, 0.0, random.f32() - 0.5) * 8.0;
    let before = corridor.length(mesh).unwrap();
    let is_shortcut = match random.u8(..6) {
        0..3 => {
            let aim = awkward_point_near(mesh, corridor.position().position + shove, random);
            let foreseen = corridor.probe(mesh, aim, filter, scratch);
            let end = corridor.move_to(mesh, aim, filter, scratch);
            return require(end == foreseen && end == Ok(corridor.position()), "the probe differs");
        }
        3 => {
            let aim = awkward_point_near(mesh, corridor.target().position + shove, random);
            let end = corridor.move_target(mesh, aim, filter, scratch);
            return require(end == Ok(corridor.target()), "the target is elsewhere");
        }
        4 => {
            let aim = corners(mesh, corridor, random.usize(2..5)).last().unwrap().position;
            let reach = random.choice([3.0, 30.0]).unwrap();
            corridor.shortcut_by_sight(mesh, aim, reach, filter, scratch).unwrap().taken
        }
        _ => corridor.shortcut_by_search(mesh, filter, 32, &mut PathSearch::default()).unwrap(),
    };
    let after = corridor.length(mesh).unwrap();
    let is_right = if is_shortcut { after < before } else { after == before };
    require(is_right, format_args!("a shortcut made {before} m into {after}"))
}

#[test]
fn a_fresh_corridor_is_as_long_as_its_path_and_is_walked_in_that_length() {
    check_corridors(|mesh, corridor, random| {
        let [from, to] = [corridor.position(), corridor.target()].map(|end| end.position);
        let (filter, options) = (AreaFilter::default(), SearchOptions::default());
        let result = mesh.find_path_with(from, to, &filter, options).unwrap();
        let path = result.path().unwrap();
        let corridor = Corridor::from_path(mesh, path).unwrap();
        is_joined(mesh, &corridor)?;
        let length = corridor.length(mesh).unwrap();
        require((length - path.length_xz()).abs() < 1e-3, format_args!("it is {length} m long"))?;
        let walked = walk(mesh, corridor, random.choice([0.06, 0.5]).unwrap())?;
        require(walked < length * 1.01 + 0.2, format_args!("{length} m took {walked}"))
    });
}

#[test]
fn after_any_moves_and_shortcuts_it_is_joined_and_leads_to_its_target() {
    check_corridors(|mesh, mut corridor, random| {
        let link = corridor.next_link();
        for _ in 0..30 {
            disturb(mesh, &mut corridor, random)?;
            is_joined(mesh, &corridor)?;
            require(corridor.next_link() == link, "its link changed")?;
            let mut seen = HashSet::new();
            let has_loop = !corridor.polygons().all(|polygon| seen.insert(polygon));
            require(link.is_some() || !has_loop, "it has a loop")?;
            let (few, all) = (corners(mesh, &corridor, 2), corners(mesh, &corridor, usize::MAX));
            let last = if link.is_some() { CornerKind::Link } else { CornerKind::End };
            require(all.starts_with(&few) && all.last().unwrap().kind == last, "wrong corners")?;
        }
        walk(mesh, corridor, random.choice([0.06, 0.5]).unwrap()).map(drop)
    });
}
