//! Files that cannot be read say why, and none panics.

use super::*;
use crate::kit::{Cases, product};

fn message(bytes: &[u8]) -> String {
    open(bytes).map_or_else(|error| error.to_string(), |_| "it opened".to_owned())
}

#[test]
fn each_fault_is_named() {
    let mut cases = Cases::default();
    for (pointer, value, expected) in [
        ("/asset/version", json!("1.0"), "export the level as glTF 2.0"),
        ("/asset", Value::Null, "is not glTF"),
        ("/extensionsRequired", json!(["KHR_draco_mesh_compression"]), "compressed with Draco"),
        ("/extensionsRequired", json!(["EXT_meshopt_compression"]), "compressed with meshopt"),
        ("/scene", json!(4), "names scene 4, but has 1"),
        ("/scenes/0/nodes", json!([]), "holds no triangles"),
        ("/scenes/0/nodes/0", json!(9), "names node 9, but has 1"),
        ("/scenes/0/nodes/-", json!(0), "node 0 (`floor`) is in the scene's tree twice"),
        ("/nodes/0/children", json!([0]), "the parents of node 0 (`floor`) run in a cycle"),
        ("/nodes/0/mesh", json!(3), "names mesh 3, but has 1"),
        ("/nodes/0/scale", json!([3e38, 1, 1]), "node 0 (`floor`): a vertex lands at [inf"),
        ("/meshes/0/primitives/0/mode", json!(9), "mesh 0 (`slab`): the file is damaged"),
        ("/meshes/0/primitives/0/indices", json!(5), "names accessor 5, but has 2"),
        ("/accessors/0/type", json!("VEC2"), "has 2 numbers to an element, not 3"),
        ("/accessors/0/count", json!(3), "names vertex 3 of 3"),
        ("/accessors/0/count", json!(u64::MAX), "holds 4 of its 18446744073709551615 elements"),
        ("/accessors/1/count", json!(5), "5 corners make no whole triangles"),
        ("/accessors/1/bufferView", json!(2), "names buffer view 2, but has 2"),
        (
            "/bufferViews/1/byteLength",
            json!(99),
            "needs 99 bytes from byte 48, and buffer 0 has 56",
        ),
    ] {
        let found = message(&Model::floor().with(pointer, value).glb());
        let holds = found.starts_with("level.GLB: ") && found.contains(expected);
        cases.check(holds, format_args!("{pointer}: {found}"));
    }
}

#[test]
fn a_small_file_cannot_ask_for_all_the_memory() {
    let zeros = |count: u64| json!({"componentType": F32, "type": "VEC3", "count": count});
    let found = message(&Model::floor().with("/accessors/0", zeros(1 << 40)).glb());
    assert!(found.contains("elements and no data"), "{found}");

    let instancing = json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 3}}});
    let model = (Model::floor().with_accessor(&INDICES.repeat(5000), U8, "SCALAR", 30_000))
        .with_primitive("indices", json!(2))
        .with("/accessors/-", zeros(10_000));
    let found = message(&model.with("/nodes/0/extensions", instancing).glb());
    assert!(found.contains("over 50000000 triangles"), "{found}");
}

#[test]
fn a_file_cut_short_anywhere_is_an_error() {
    let (bytes, mut cases) = (Model::floor().glb(), Cases::default());
    for length in 0..bytes.len() {
        let found = message(&bytes[..length]);
        cases.check(found.contains("export the level again"), format_args!("{length}: {found}"));
    }
}

#[test]
fn a_changed_byte_gives_an_error_or_a_level_of_finite_numbers() {
    let (sound, mut cases) = (Model::floor().glb(), Cases::default());
    for (at, byte) in product(0..sound.len(), [0, 1, b'0', b'2', b'9', b'-', 0x7f, 0xff]) {
        let mut bytes = sound.clone();
        bytes[at] = byte;
        let holds = match open(&bytes) {
            Ok(opened) => level_of(opened.content).vertices().iter().all(|at| at.is_finite()),
            Err(error) => !error.to_string().contains(char::is_control),
        };
        cases.check(holds, format_args!("byte {at} as {byte}: {}", message(&bytes)));
    }
}
