//! The path corridor and the path queue.

mod orderly;
mod queue;
mod random;

use navscope::crowd::{Corner, CornerKind, Corridor};
use navscope::glam::{Vec3, Vec3Swizzles, vec3};
use navscope::{AreaFilter, Filter, NavMesh, Scratch, SearchOptions};

use crate::kit::{Lattice, PLACES, judge};

/// A drawn lattice as it stands, with a tile for each square or so.
fn drawn(rows: &[&str]) -> NavMesh {
    Lattice::drawn(rows).build(PLACES[0], 7).mesh
}

fn at(x: f32, z: f32) -> Vec3 {
    vec3(x, 0.0, z)
}

fn planned(mesh: &NavMesh, from: Vec3, to: Vec3, filter: &impl Filter) -> Corridor {
    let result = mesh.find_path_with(from, to, filter, SearchOptions::default()).unwrap();
    Corridor::from_path(mesh, result.path().unwrap()).unwrap()
}

fn corners(mesh: &NavMesh, corridor: &Corridor, most: usize) -> Vec<Corner> {
    let mut corners = Vec::new();
    corridor.corners(mesh, most, &mut corners).unwrap();
    corners
}

fn require(holds: bool, fault: impl std::fmt::Display) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_string()) }
}

/// Judged from the mesh's public sides and links, apart from the corridor's own opinion.
fn is_joined(mesh: &NavMesh, corridor: &Corridor) -> Result<(), String> {
    require(corridor.is_valid(mesh, &AreaFilter::default()), "it says that it is not valid")?;
    let polygons: Vec<_> = corridor.polygons().collect();
    let ends = [(corridor.position(), polygons[0]), (corridor.target(), *polygons.last().unwrap())];
    for (end, polygon) in ends {
        let ring = mesh.polygon(polygon).unwrap().corners();
        let mut edges = ring.iter().zip(ring.iter().cycle().skip(1));
        let is_inside = edges.all(|(&a, &b)| judge::turn(a, b, end.position) >= 0.0);
        require(end.polygon == polygon && is_inside, format_args!("{end:?} is outside it"))?;
    }
    polygons.windows(2).try_for_each(|pair| {
        let has_portal =
            mesh.polygon(pair[0]).unwrap().sides().any(|s| s.neighbour == Some(pair[1]));
        let has_link = mesh.links().any(|link| {
            let [start, end] = [link.start, link.end].map(|point| point.unwrap().polygon);
            pair == [start, end] || link.request.two_way && pair == [end, start]
        });
        require(has_portal || has_link, format_args!("nothing joins {pair:?}"))
    })
}

/// Steps toward the next corner until the end, and gives the metres walked or jumped.
fn walk(mesh: &NavMesh, mut corridor: Corridor, stride: f32) -> Result<f32, String> {
    let (filter, scratch, mut walked) = (AreaFilter::default(), &mut Scratch::default(), 0.0);
    let most_steps = (corridor.length(mesh).unwrap() / stride) as usize * 2;
    for _ in 0..most_steps + 8 * corridor.polygons().count() {
        let (here, next) = (corridor.position().position, corners(mesh, &corridor, 1)[0]);
        let distance = here.xz().distance(next.position.xz());
        match next.kind {
            CornerKind::End if distance < 0.01 => return Ok(walked),
            CornerKind::Link if distance < 0.01 => corridor.take_link(),
            _ => {
                let far = distance > stride;
                let aim =
                    if far { here.lerp(next.position, stride / distance) } else { next.position };
                corridor.move_to(mesh, aim, &filter, scratch).unwrap();
            }
        }
        walked += here.xz().distance(corridor.position().position.xz());
    }
    Err(format!("it never arrives: {:?}", (corridor.position(), corners(mesh, &corridor, 3))))
}
