//! Reading an OBJ file as a level.

use std::io::Read;

use glam::Vec3;
use obj::raw::object::Polygon;

use super::clean::{Cleaned, clean};
use crate::formats::triangulate::{Outline, Triangulator};
use crate::formats::{Content, FileProblem, Opened, ReadOptions, decimals, text};
use crate::{Bounds, Level, Warning};

pub(in crate::formats) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Opened, FileProblem> {
    let cleaned = clean(&decimals::with_points(text::decode(bytes)?, is_vertex))?;
    let text = cleaned.vertex_text.as_bytes().chain(cleaned.face_text.as_bytes());
    let raw = obj::raw::parse_obj(text).expect("the cleaning pass lets only sound OBJ through");
    let mut vertices: Vec<_> = raw.positions.iter().map(|p| Vec3::new(p.0, p.1, p.2)).collect();
    let faces = || raw.polygons.iter().map(corners).zip(cleaned.face_lines.iter().copied());

    let mut warnings = Vec::from_iter(cleaned.skipped.warning());
    warnings.extend(excuse_bad_vertices(&cleaned, faces(), &mut vertices)?);

    let mut triangulator = Triangulator::default();
    let mut triangles = Vec::with_capacity(raw.polygons.len());
    let mut crossed = Vec::new();
    let mut first_triangles = Vec::with_capacity(raw.polygons.len() + 1);
    for (face, line) in faces() {
        first_triangles.push(triangles.len());
        if triangulator.add(&vertices, face, &mut triangles) == Outline::CrossesItself {
            crossed.push((face, line));
        }
    }
    first_triangles.push(triangles.len());
    let level = Level::new(vertices, triangles).expect("the cleaning pass checks every number");
    let level = options.apply(level.with_parts(cleaned.names.parts(&first_triangles)))?;

    if let Some(&(face, line)) = crossed.first() {
        let message = format!(
            "line {line}: the face's outline crosses itself, so its triangles are a guess; \
             triangulate the level on export (such faces: {})",
            crossed.len()
        );
        let place = Bounds::of_points(face.iter().map(|&vertex| level.vertices()[vertex]));
        warnings.push(Warning::new(message, place));
    }
    if level.triangles().is_empty() {
        let message = "the file has no faces, only points or lines; export the level as polygons";
        warnings.push(Warning::new(message, None));
    }
    Ok(Opened { content: Content::Level(level), warnings })
}

fn is_vertex(line: &str) -> bool {
    matches!(line.as_bytes(), [b'v' | b'V', b' ' | b'\t', ..])
}

fn corners(polygon: &Polygon) -> &[usize] {
    match polygon {
        Polygon::P(corners) => corners,
        _ => unreachable!("the cleaning pass drops texture and normal indices"),
    }
}

/// An unreadable vertex is an error, unless the file has faces and none of them uses it. Then it
/// is moved onto a sound one, where it cannot stretch the level's bounds.
fn excuse_bad_vertices<'a>(
    cleaned: &Cleaned,
    faces: impl Iterator<Item = (&'a [usize], usize)>,
    vertices: &mut [Vec3],
) -> Result<Option<Warning>, FileProblem> {
    let Some(first) = cleaned.bad_vertices.values().next() else { return Ok(None) };
    let mut sound = None;
    for (face, face_line) in faces {
        if let Some(bad) = face.iter().find_map(|vertex| cleaned.bad_vertices.get(vertex)) {
            let cause = format!("{} (the face on line {face_line} uses this vertex)", bad.cause);
            return Err(FileProblem::at_line(bad.line, cause));
        }
        sound = Some(vertices[face[0]]);
    }
    let sound = sound.ok_or_else(|| FileProblem::at_line(first.line, &first.cause))?;
    for &vertex in cleaned.bad_vertices.keys() {
        vertices[vertex] = sound;
    }
    let message = format!(
        "line {}: {}; no face uses this vertex, so it is ignored (such vertices: {})",
        first.line,
        first.cause,
        cleaned.bad_vertices.len()
    );
    Ok(Some(Warning::new(message, None)))
}
