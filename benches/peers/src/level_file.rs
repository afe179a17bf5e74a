//! Writing a generated level to a file, for the window to open.

use std::fmt::Write as _;
use std::path::Path;

use anyhow::{Context, bail};
use navscope::Level;
use navscope::formats::write_atomically;

pub fn write(level: &Level, path: &Path) -> anyhow::Result<()> {
    let bytes = match path.extension().and_then(|extension| extension.to_str()) {
        Some("obj") => obj(level)?,
        Some("glb") => glb(level)?,
        _ => bail!("{}: the name must end in .obj or .glb", path.display()),
    };
    Ok(write_atomically(path, &bytes)?)
}

fn obj(level: &Level) -> anyhow::Result<Vec<u8>> {
    let mut text = String::new();
    for vertex in level.vertices() {
        writeln!(text, "v {} {} {}", vertex.x, vertex.y, vertex.z)?;
    }
    for [a, b, c] in level.triangles() {
        writeln!(text, "f {} {} {}", a + 1, b + 1, c + 1)?;
    }
    Ok(text.into_bytes())
}

fn glb(level: &Level) -> anyhow::Result<Vec<u8>> {
    let bounds = level.bounds().context("the level has no vertices")?;
    let (min, max) = (bounds.min.to_array(), bounds.max.to_array());
    let (vertices, corners) = (level.vertices().len(), level.triangles().len() * 3);
    let (vertex_bytes, corner_bytes) = (vertices * 12, corners * 4);
    let data_bytes = vertex_bytes + corner_bytes;
    let mut json = format!(
        r#"{{"asset": {{"version": "2.0"}}, "scenes": [{{"nodes": [0]}}], "nodes": [{{"mesh": 0}}],
        "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0}}, "indices": 1}}]}}],
        "accessors": [
            {{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": {vertices},
                "min": {min:?}, "max": {max:?}}},
            {{"bufferView": 1, "componentType": 5125, "type": "SCALAR", "count": {corners}}}],
        "bufferViews": [
            {{"buffer": 0, "byteLength": {vertex_bytes}}},
            {{"buffer": 0, "byteOffset": {vertex_bytes}, "byteLength": {corner_bytes}}}],
        "buffers": [{{"byteLength": {data_bytes}}}]}}"#
    );
    json += &" ".repeat(json.len().next_multiple_of(4) - json.len());
    let word = |number: usize| u32::try_from(number).map(u32::to_le_bytes);
    let mut bytes = [*b"glTF", word(2)?, word(28 + json.len() + data_bytes)?].concat();
    bytes.extend([word(json.len())?, *b"JSON"].concat());
    bytes.extend(json.bytes());
    bytes.extend([word(data_bytes)?, *b"BIN\0"].concat());
    bytes.extend(level.vertices().iter().flat_map(|at| at.to_array()).flat_map(f32::to_le_bytes));
    bytes.extend(level.triangles().iter().flatten().flat_map(|corner| corner.to_le_bytes()));
    Ok(bytes)
}
