//! The parts of a glTF file that say where its triangles are.

use std::borrow::Cow;

use ::gltf::binary::Glb;
use ::gltf::json::{self, Accessor, Buffer, Index, Mesh, Node, Value, buffer::View};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::formats::text;

/// What is wrong, in words.
pub(super) type Fault = String;

/// A GLB's own buffer.
type Binary<'a> = Cow<'a, [u8]>;

pub(super) const DRACO: &str = "KHR_draco_mesh_compression";
pub(super) const MESHOPT: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];
pub(super) const INSTANCING: &str = "EXT_mesh_gpu_instancing";
/// An extension with one of these in its name is read, or moves no triangle.
const HARMLESS: [&str; 6] =
    [INSTANCING, "KHR_mesh_quantization", "_material", "_texture", "_lights", "_animation"];
const GLB_HEADER_BYTES: usize = 12;

/// It is read before the rest, which another version spells otherwise.
#[derive(Deserialize)]
struct Head {
    asset: Asset,
}

#[derive(Deserialize)]
struct Asset {
    version: String,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Document {
    pub accessors: Vec<Accessor>,
    pub buffers: Vec<Buffer>,
    pub buffer_views: Vec<View>,
    pub meshes: Vec<Mesh>,
    pub nodes: Vec<Node>,
    pub scenes: Vec<Scene>,
    scene: Option<usize>,
    extensions_required: Vec<String>,
}

/// The crate's own type refuses a scene with no nodes, which Blender writes.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Scene {
    pub name: Option<String>,
    pub nodes: Vec<Index<Node>>,
}

/// Also gives a GLB's own buffer. The first bytes tell which kind of file it is, not its name.
pub(super) fn parse(bytes: &[u8]) -> Result<(Document, Option<Binary<'_>>), Fault> {
    let (json, binary) = if bytes.starts_with(b"glTF") {
        let Glb { json, bin, .. } = container(bytes)?;
        (json, bin)
    } else {
        (Cow::Borrowed(bytes), None)
    };
    let json = text::decode(&json).map_err(|problem| problem.to_string())?;
    let version = from_json::<Head>(&json)?.asset.version;
    if version.split('.').next() != Some("2") {
        return Err(other_version(&text::quoted(&version)));
    }
    let document: Document = from_json(&json)?;
    let requires = |name: &str| document.extensions_required.iter().any(|each| each == name);
    if requires(DRACO) {
        return Err(compressed("Draco"));
    } else if MESHOPT.into_iter().any(requires) {
        return Err(compressed("meshopt"));
    }
    if !document.scenes.is_empty() {
        item(&document.scenes, "scene", document.scene_number())?;
    }
    Ok((document, binary))
}

fn container(bytes: &[u8]) -> Result<Glb<'_>, Fault> {
    let &[_, version, length, ..] = bytes.as_chunks().0 else {
        return Err(damaged("it ends within its header"));
    };
    let (version, length) = (u32::from_le_bytes(version), u32::from_le_bytes(length) as usize);
    if version != 2 {
        return Err(other_version(&version.to_string()));
    }
    let Some(whole) = bytes.get(..length).filter(|_| length >= GLB_HEADER_BYTES) else {
        return Err(damaged(format!("its header says {length} bytes, and it has {}", bytes.len())));
    };
    Glb::from_slice(whole).map_err(damaged)
}

fn from_json<T: DeserializeOwned>(json: &str) -> Result<T, Fault> {
    let read = json::deserialize::from_str(json).or_else(|first| {
        let Ok(mut value) = json::deserialize::from_str(json) else { return Err(first) };
        make_whole(&mut value);
        // Only the first error has a line.
        let placed = first.to_string();
        let is_same = |second: &json::Error| placed.starts_with(&second.to_string());
        json::deserialize::from_value(value)
            .map_err(|second| if is_same(&second) { first } else { second })
    });
    read.map_err(|error| {
        format!("the file is damaged or is not glTF: {error}; export the level again")
    })
}

/// glTF lets a whole number be written as `3.0` or `3e0`, and the crate's types do not.
fn make_whole(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(make_whole),
        Value::Object(keys) => keys.values_mut().for_each(make_whole),
        Value::Number(number) if number.is_f64() => {
            if let Some(real) = number.as_f64().filter(|&real| real as u64 as f64 == real) {
                *number = (real as u64).into();
            }
        }
        _ => {}
    }
}

fn other_version(version: &str) -> Fault {
    format!("the glTF version is {version}; export the level as glTF 2.0")
}

pub(super) fn compressed(method: &str) -> Fault {
    format!(
        "the meshes are compressed with {method}, which navscope does not decode; export the \
         level again with compression off"
    )
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Fault {
    format!("the file is damaged: {cause}; export the level again")
}

/// One of a list of the file's, by a number that the file gives.
pub(super) fn item<'a, T>(list: &'a [T], kind: &str, number: usize) -> Result<&'a T, Fault> {
    list.get(number).ok_or_else(|| {
        damaged(format!("it names {kind} {number}, but has {}, numbered from 0", list.len()))
    })
}

/// As in "node 3 (`door`)".
pub(super) fn described(kind: &str, number: usize, name: &Option<String>) -> String {
    match name {
        Some(name) => format!("{kind} {number} ({})", text::quoted(name)),
        None => format!("{kind} {number}"),
    }
}

impl Document {
    /// Of the scene that is read: the default one, or else the first that holds anything.
    pub fn scene_number(&self) -> usize {
        let first_in_use = || self.scenes.iter().position(|scene| !scene.nodes.is_empty());
        self.scene.or_else(first_in_use).unwrap_or(0)
    }

    pub fn extension_warning(&self) -> Option<String> {
        let is_unknown = |name: &&String| !HARMLESS.iter().any(|known| name.contains(known));
        let unknown = self.extensions_required.iter().filter(is_unknown);
        let names = Vec::from_iter(unknown.map(|name| text::quoted(name))).join(", ");
        (!names.is_empty()).then(|| {
            format!("the file requires {names}, which navscope ignores; check the level's shape")
        })
    }
}
