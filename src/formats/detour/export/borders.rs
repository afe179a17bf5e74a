//! Tries Detour's rule on the edges between cells, to tell where it would join other things than
//! the mesh does.

use rustc_hash::FxHashMap;

use super::faces::Faces;
use crate::formats::detour::joins::{self, Border};
use crate::formats::detour::warn_of;
use crate::nav::collections::{DisjointSets, position_key};
use crate::nav::geom::plan::{ring_area, ring_edges};
use crate::{Bounds, Warning};

/// The tip of a polygon may reach into a cell by an edge too short to join. Under this many square
/// metres it is left out, since a point that snapped to it would be stranded.
const SCRAP: f64 = 0.01;

/// Returns whether each face is to be written.
pub(super) fn review(faces: &Faces, climb: f32, warnings: &mut Vec<Warning>) -> Vec<bool> {
    let face_of = |edge: usize| faces.edges[edge].face;
    let (mut borders, mut islands) = (Vec::new(), DisjointSets::new(faces.list.len()));
    for (number, face) in faces.list.iter().enumerate() {
        for (edge, next) in ring_edges(&face.ring) {
            let Some(across) = faces.edges[edge].twin.map(face_of) else { continue };
            let way = faces.list[across].cell - face.cell;
            if faces.list[across].cell == face.cell {
                islands.join(number as u32, across as u32);
            } else {
                let ends = [edge, next].map(|edge| faces.edges[edge].start);
                borders.push(Border { edge, cell: face.cell, layer: 0, way, ends, climb });
            }
        }
    }
    let (mut false_joins, mut is_joined) = (Vec::new(), vec![false; faces.edges.len()]);
    for [own, theirs] in joins::find(&borders) {
        islands.join(face_of(own.edge) as u32, face_of(theirs.edge) as u32);
        (is_joined[own.edge], is_joined[theirs.edge]) = (true, true);
        if faces.edges[own.edge].twin != Some(theirs.edge) {
            false_joins.push(Bounds::enclosing(own.ends));
        }
    }
    let (islands, count) = islands.into_labels();
    let mut areas = vec![0.0; count];
    for (face, &island) in islands.iter().enumerate() {
        areas[island as usize] += ring_area(&faces.outline(face));
    }

    // Edges that follow each other are one passage, and if none joins, any other way is far round.
    let (mut rows, mut by_end) = (DisjointSets::new(faces.edges.len()), FxHashMap::default());
    for (border, end) in borders.iter().flat_map(|it| it.ends.map(|end| (it, end))) {
        let key = (border.way, position_key(end.with_y(end.y.round())));
        rows.join(*by_end.entry(key).or_insert(border.edge) as u32, border.edge as u32);
    }
    let (rows, row_count) = rows.into_labels();
    let (mut is_open, mut ways) = (vec![false; row_count], vec![Vec::new(); count]);
    for &Border { edge, way, .. } in &borders {
        is_open[rows[edge] as usize] |= is_joined[edge];
        ways[islands[face_of(edge)] as usize].push(way);
    }
    let leads_on = |it: usize| areas[it] >= SCRAP || ways[it].iter().any(|&way| way != ways[it][0]);
    let (mut is_scrap, mut lost) = (vec![false; count], Vec::new());
    for &Border { edge, ends, .. } in &borders {
        let twin = faces.edges[edge].twin.unwrap_or(edge);
        let [own, theirs] = [edge, twin].map(|edge| islands[face_of(edge)] as usize);
        let is_shut_passage =
            edge < twin && !is_open[rows[edge] as usize] && leads_on(own) && leads_on(theirs);
        if areas[own] < SCRAP {
            is_scrap[own] |= (areas[own], own) < (areas[theirs], theirs);
        }
        if is_shut_passage || own < theirs && areas[own].min(areas[theirs]) >= SCRAP {
            lost.push(Bounds::enclosing(ends));
        }
    }
    let apart = "Detour will not join two tiles where the only portal is under 2 cm wide, or steps \
                 by more than twice the climb; try another tile size";
    let together = "Detour will join two floors at a tile's border, as they are within twice the \
                    climb in height; try another tile size";
    warnings.extend(warn_of(&lost, "edges", apart));
    warnings.extend(warn_of(&false_joins, "edges", together));
    islands.iter().map(|&island| !is_scrap[island as usize]).collect()
}
