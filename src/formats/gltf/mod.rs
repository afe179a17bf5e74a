//! glTF 2.0, as text or binary, read as a level.
//!
//! The `gltf` crate parses the container and the JSON. Its readers trust a file's indices and
//! lengths, and its validation refuses files over their materials, so the data is fetched here.

mod accessor;
mod buffers;
mod document;
mod nodes;
mod shape;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::{Path, PathBuf};

use super::{Content, FileProblem, Opened, ReadOptions, text};
use crate::nav::PartList;
use crate::{Level, Part, PartKind, Warning};
use buffers::Buffers;
use document::{Document, Fault, described};
use nodes::Visit;
use shape::{Shape, Shapes, check_triangle_count};

/// Buffers that are files of their own are looked for from `folder`.
pub(super) fn read(
    bytes: &[u8],
    folder: &Path,
    options: &ReadOptions,
) -> Result<Opened, FileProblem> {
    let (level, warnings) = level(bytes, folder).map_err(FileProblem::Gltf)?;
    let warnings = warnings.into_iter().map(|message| Warning::new(message, None)).collect();
    Ok(Opened { content: Content::Level(options.apply(level)?), warnings })
}

/// The files that hold a glTF file's buffers.
pub(super) fn buffer_files(bytes: &[u8], folder: &Path) -> Vec<PathBuf> {
    let buffers = document::parse(bytes).map(|parsed| parsed.0.buffers).unwrap_or_default();
    buffers.iter().filter_map(|buffer| buffers::local_file(folder, buffer.uri.as_ref()?)).collect()
}

fn level(bytes: &[u8], folder: &Path) -> Result<(Level, Vec<String>), Fault> {
    let (document, binary) = document::parse(bytes)?;
    let buffers = Buffers::new(&document, binary.as_deref(), folder);
    let visits = nodes::walk(&document)?;

    let mut reader = Shapes::new(&buffers);
    let mut shapes = BTreeMap::new();
    let mut placed = Vec::new();
    // The first triangle of each visit, and then the number of triangles.
    let mut starts = vec![0_usize];
    for visit in &visits {
        let mut end = starts[starts.len() - 1];
        if let Some(mesh) = visit.node.mesh {
            let weights = visit.node.weights.as_deref();
            let key =
                (mesh.value(), weights.map(|all| Vec::from_iter(all.iter().map(|w| w.to_bits()))));
            let shape: &Shape = match shapes.entry(key.clone()) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(reader.read(mesh, weights)?),
            };
            let places = visit.places(&buffers).map_err(|cause| visit.fault(cause))?;
            end = end.saturating_add(shape.triangles.len().saturating_mul(places.len()));
            check_triangle_count(end)?;
            if !shape.triangles.is_empty() {
                placed.push((visit, key, places));
            }
        }
        starts.push(end);
    }

    let (mut vertices, mut triangles) = (Vec::new(), Vec::new());
    for (visit, key, places) in placed {
        for place in places {
            shapes[&key].add(place, &mut vertices, &mut triangles).map_err(|c| visit.fault(c))?;
        }
    }
    if triangles.is_empty() {
        return Err("the scene holds no triangles; export the level's meshes with it".to_owned());
    }
    let level = Level::new(vertices, triangles).map_err(|error| error.to_string())?;
    Ok((level.with_parts(parts(&document, &visits, &starts)), warnings(&document, &visits)))
}

/// The nodes, each with its children, and then the meshes that no one node's name stands for.
fn parts(document: &Document, visits: &[Visit], starts: &[usize]) -> Vec<Part> {
    let (mut parts, mut meshes) = (PartList::default(), PartList::default());
    let mut users = vec![0_usize; document.meshes.len()];
    visits.iter().filter_map(|visit| visit.node.mesh).for_each(|mesh| users[mesh.value()] += 1);
    for (number, visit) in visits.iter().enumerate() {
        let start = starts[number];
        parts.add(&visit.name(), PartKind::Object, visit.depth, start..starts[visit.end]);
        if let Some(mesh) = visit.node.mesh
            && (users[mesh.value()] > 1 || visit.node.name.is_none())
        {
            let name = document.meshes[mesh.value()].name.as_deref().unwrap_or_default();
            meshes.add(&text::name(name), PartKind::Mesh, 0, start..starts[number + 1]);
        }
    }
    for Part { name, kind, depth, triangles } in meshes.finish() {
        // Editors name a mesh after the first node that has it.
        let name = match parts.get(&name) {
            Some(node) if node.triangles == triangles => continue,
            Some(_) => name + " (mesh)",
            None => name,
        };
        if parts.get(&name).is_none() {
            triangles.into_iter().for_each(|range| parts.add(&name, kind, depth, range));
        }
    }
    parts.finish()
}

fn warnings(document: &Document, visits: &[Visit]) -> Vec<String> {
    let mut warnings = Vec::from_iter(document.extension_warning());
    if document.scenes.len() > 1 {
        let number = document.scene_number();
        warnings.push(format!(
            "the file has {} scenes, and only {} is read; export each to a file of its own",
            document.scenes.len(),
            described("scene", number, &document.scenes[number].name)
        ));
    }
    let mut skinned = visits.iter().filter(|visit| visit.is_skinned());
    if let Some(first) = skinned.next() {
        let count = 1 + skinned.count();
        warnings.push(first.fault(format!(
            "its mesh is skinned, and is read unposed at the origin; leave it out, or apply its \
             pose before export (such nodes: {count})"
        )));
    }
    warnings
}
