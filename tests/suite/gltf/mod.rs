//! glTF levels, as text and as GLB.

mod buffers;
mod damage;
mod meshes;
mod nodes;

use navscope::Level;
use navscope::formats::{self, FileError, Opened, ReadOptions};
use navscope::glam::{Vec3, vec3};
use serde_json::{Value, json};

use crate::kit::level_of;

/// A floor of 3 m by 2.
const CORNERS: [Vec3; 4] =
    [Vec3::ZERO, vec3(0.0, 0.0, 2.0), vec3(3.0, 0.0, 2.0), vec3(3.0, 0.0, 0.0)];
const INDICES: [u8; 6] = [0, 1, 2, 0, 2, 3];

const U8: u32 = 5121;
const I16: u32 = 5122;
const U16: u32 = 5123;
const U32: u32 = 5125;
const F32: u32 = 5126;

/// A file in the making, with one buffer.
#[derive(Clone)]
pub struct Model {
    json: Value,
    buffer: Vec<u8>,
}

impl Model {
    /// One node with the floor as its mesh. Accessor 0 is the corners, and 1 the indices.
    pub fn floor() -> Self {
        let json = json!({
            "asset": {"version": "2.0"},
            "scenes": [{"nodes": [0]}],
            "nodes": [{"name": "floor", "mesh": 0}],
            "meshes": [{"name": "slab", "primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
            "accessors": [], "bufferViews": [], "buffers": [{}],
        });
        let floor = Self { json, buffer: Vec::new() }.with_points(&CORNERS);
        floor.with_accessor(&INDICES, U8, "SCALAR", 6)
    }

    /// Sets a key, or the item after a list's last, by its JSON pointer.
    pub fn with(mut self, pointer: &str, value: Value) -> Self {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        match self.json.pointer_mut(parent).unwrap() {
            Value::Array(list) if key == "-" => list.push(value),
            Value::Array(list) => list[key.parse::<usize>().unwrap()] = value,
            object if value.is_null() => _ = object.as_object_mut().unwrap().remove(key),
            object => object[key] = value,
        }
        self
    }

    /// With a view of its own, which has the same number.
    fn with_accessor(mut self, bytes: &[u8], component: u32, kind: &str, count: usize) -> Self {
        let (start, view) = (self.buffer.len(), self.json["bufferViews"].as_array().unwrap().len());
        self.buffer.extend(bytes);
        self.buffer.resize(self.buffer.len().next_multiple_of(4), 0);
        let length = self.buffer.len();
        let accessor =
            json!({"bufferView": view, "componentType": component, "type": kind, "count": count});
        let view = json!({"buffer": 0, "byteOffset": start, "byteLength": bytes.len()});
        let model = self.with("/buffers/0/byteLength", json!(length));
        model.with("/bufferViews/-", view).with("/accessors/-", accessor)
    }

    fn with_points(self, points: &[Vec3]) -> Self {
        let numbers = points.iter().flat_map(|point| point.to_array());
        let bytes: Vec<_> = numbers.flat_map(f32::to_le_bytes).collect();
        self.with_accessor(&bytes, F32, "VEC3", points.len())
    }

    fn with_primitive(self, key: &str, value: Value) -> Self {
        self.with(&format!("/meshes/0/primitives/0/{key}"), value)
    }

    pub fn glb(&self) -> Vec<u8> {
        let mut text = self.json.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let word = |number: usize| (number as u32).to_le_bytes();
        let header = [*b"glTF", word(2), word(28 + text.len() + self.buffer.len())].concat();
        let chunk = |kind: &[u8], bytes: &[u8]| [&word(bytes.len()), kind, bytes].concat();
        [header, chunk(b"JSON", &text), chunk(b"BIN\0", &self.buffer)].concat()
    }

    /// As a `.gltf` whose buffer is at `uri`.
    fn text(&self, uri: &str) -> String {
        format!("{:#}", self.clone().with("/buffers/0/uri", json!(uri)).json)
    }

    fn level(&self) -> Level {
        let opened = open(&self.glb()).unwrap();
        assert_eq!(opened.warnings, []);
        level_of(opened.content)
    }
}

fn open(bytes: &[u8]) -> Result<Opened, FileError> {
    formats::open_bytes("level.GLB".as_ref(), bytes, &ReadOptions::default())
}

/// That `level` is one floor for each of `places`, in order.
#[track_caller]
fn assert_floors(level: &Level, places: &[fn(Vec3) -> Vec3]) {
    let floor = |place: &fn(Vec3) -> Vec3| INDICES.map(|index| place(CORNERS[usize::from(index)]));
    let expected: Vec<_> = places.iter().flat_map(floor).collect();
    let found: Vec<_> = (0..level.triangles().len()).flat_map(|each| level.corners(each)).collect();
    let is_near = |(a, b): (&Vec3, &Vec3)| a.distance(*b) < 1e-4;
    assert!(found.len() == expected.len() && found.iter().zip(&expected).all(is_near), "{found:?}");
}

#[track_caller]
fn assert_is_the_floor(level: &Level) {
    assert_floors(level, &[|corner| corner]);
}

fn all_face_up(level: &Level) -> bool {
    let mut triangles = (0..level.triangles().len()).map(|each| level.corners(each));
    triangles.all(|[a, b, c]| (b - a).cross(c - a).y > 0.0)
}
