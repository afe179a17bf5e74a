//! A navscope mesh as one Detour tile, with its polygons split to six corners.

use std::collections::HashMap;

use anyhow::{Context, ensure};
use navscope::glam::Vec3;
use navscope::{NavMesh, PolyId, Side};
use recastnavigation_sys::{dtMeshHeader, dtNavMeshCreateParams};

use crate::detour::Detour;
use crate::recast::Tile;

const CORNERS: usize = 6;
/// No vertex, or no neighbour.
const NONE: u16 = u16::MAX;
/// Higher numbers of polygons mean tile borders to Detour.
const MOST_POLYGONS: usize = 0x7fff;

fn key(point: Vec3) -> [u32; 3] {
    point.to_array().map(f32::to_bits)
}

pub fn of(mesh: &NavMesh) -> anyhow::Result<Detour> {
    let pieces: Vec<_> = mesh.polygons().flat_map(|p| split(p.id(), p.sides().collect())).collect();
    ensure!(pieces.len() <= MOST_POLYGONS, "{} polygons are too many for one tile", pieces.len());
    let mut owners = HashMap::new();
    for (number, (id, sides)) in (0_u16..).zip(&pieces) {
        owners.extend(sides.iter().map(|side| ((*id, key(side.start), key(side.end)), number)));
    }
    let (mut vertices, mut numbers, mut polygons) = (Vec::new(), HashMap::new(), Vec::new());
    for (_, sides) in &pieces {
        let [mut corners, mut neighbours] = [[NONE; CORNERS]; 2];
        for (place, side) in sides.iter().enumerate() {
            corners[place] = u16::try_from(*numbers.entry(key(side.start)).or_insert_with(|| {
                vertices.push(side.start);
                vertices.len() - 1
            }))?;
            if let Some(neighbour) = side.neighbour {
                neighbours[place] = owners[&(neighbour, key(side.end), key(side.start))];
            }
        }
        polygons.extend(corners.into_iter().chain(neighbours));
    }

    let bounds = mesh.bounds().context("the mesh is empty")?;
    let step = bounds.size().max_element() / 65_000.0;
    let quantised =
        vertices.iter().map(|&vertex| ((vertex - bounds.min) / step).as_u16vec3().to_array());
    let quantised: Vec<_> = quantised.flatten().collect();
    let (flags, areas) = (vec![1; pieces.len()], vec![0; pieces.len()]);
    let mut parameters = dtNavMeshCreateParams {
        verts: quantised.as_ptr(),
        vertCount: vertices.len() as i32,
        polys: polygons.as_ptr(),
        polyFlags: flags.as_ptr(),
        polyAreas: areas.as_ptr(),
        polyCount: pieces.len() as i32,
        nvp: CORNERS as i32,
        bmin: bounds.min.to_array(),
        bmax: bounds.max.to_array(),
        walkableClimb: mesh.agent().max_climb,
        cs: step,
        ch: step,
        buildBvTree: true,
        // SAFETY: the rest are numbers and pointers, and zeros mean no detail and no links.
        ..unsafe { std::mem::zeroed() }
    };
    // SAFETY: the parameters point at live arrays of their counts. A tile's vertices follow its
    // header, three floats each, and are overwritten so that the quantising moves none.
    let tile = unsafe {
        let tile = Tile::new(&mut parameters)?;
        let first = tile.data.get().byte_add(size_of::<dtMeshHeader>());
        first.cast::<Vec3>().copy_from_nonoverlapping(vertices.as_ptr(), vertices.len());
        tile
    };
    Detour::new(vec![tile], bounds.min, bounds.size().max_element() + 1.0)
}

/// Cuts off the piece with the most corners that will fit, by the shortest cut, until none is left.
fn split(id: PolyId, mut sides: Vec<Side>) -> Vec<(PolyId, Vec<Side>)> {
    let mut pieces = Vec::new();
    while sides.len() > CORNERS {
        let count = sides.len();
        let corner = |place: usize| sides[place % count].start;
        let has_area = |first: usize, last: usize| {
            let (a, b) = (corner(first).as_dvec3(), corner(last).as_dvec3());
            (first + 1..last).any(|place| (corner(place).as_dvec3() - a).cross(b - a).y > 0.0)
        };
        let shortest_cut = |span: usize| {
            let length = |&first: &usize| corner(first).distance(corner(first + span));
            let sound =
                (0..count).filter(|&i| has_area(i, i + span) && has_area(i + span, i + count));
            Some((sound.min_by(|a, b| length(a).total_cmp(&length(b)))?, span))
        };
        let (first, span) = (2..CORNERS).rev().find_map(shortest_cut).expect("a polygon has area");
        sides.rotate_left(first);
        let (mut cut, mut back) = (sides[0], sides[span]);
        (cut.end, cut.neighbour) = (back.start, Some(id));
        (back.end, back.neighbour) = (cut.start, Some(id));
        pieces.push((id, sides.splice(..span, [cut]).chain([back]).collect()));
    }
    pieces.push((id, sides));
    pieces
}
