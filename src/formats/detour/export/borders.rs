//! Tries Detour's rule on the edges between cells, to tell where it would join other things than
//! the mesh does.

use super::faces::Faces;
use crate::formats::detour::joins::{self, Border};
use crate::formats::detour::warn_of;
use crate::nav::collections::DisjointSets;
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
    let mut false_joins = Vec::new();
    for [own, theirs] in joins::find(&borders) {
        islands.join(face_of(own.edge) as u32, face_of(theirs.edge) as u32);
        if faces.edges[own.edge].twin != Some(theirs.edge) {
            false_joins.push(Bounds::enclosing(own.ends));
        }
    }
    let (islands, count) = islands.into_labels();
    let mut areas = vec![0.0; count];
    for (face, &island) in islands.iter().enumerate() {
        areas[island as usize] += ring_area(&faces.outline(face));
    }

    let (mut is_scrap, mut lost) = (vec![false; count], Vec::new());
    for &Border { edge, ends, .. } in &borders {
        let twin = faces.edges[edge].twin.unwrap_or(edge);
        let [own, theirs] = [edge, twin].map(|edge| islands[face_of(edge)] as usize);
        if areas[own] < SCRAP {
            is_scrap[own] |= (areas[own], own) < (areas[theirs], theirs);
        } else if own < theirs && areas[theirs] >= SCRAP {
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
