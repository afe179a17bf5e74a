//! Writing a navmesh's polygons as OBJ.

use rustc_hash::FxHashMap;

use crate::NavMesh;

const HEADING: &str = "The polygons of a navmesh, written by navscope. Metres, Y up.";

/// A face for each polygon, looking up. Corners at one position share a vertex.
pub(in crate::formats) fn write(mesh: &NavMesh) -> String {
    let mut text = format!("# {HEADING}\no navmesh\n");
    let mut faces = String::new();
    let mut numbers = FxHashMap::default();
    for polygon in mesh.polygons() {
        faces.push('f');
        for corner in polygon.corners() {
            let next = numbers.len() + 1;
            let number = *numbers.entry(corner.to_array().map(f32::to_bits)).or_insert(next);
            if number == next {
                text += &format!("v {} {} {}\n", corner.x, corner.y, corner.z);
            }
            faces += &format!(" {number}");
        }
        faces.push('\n');
    }
    text + &faces
}
