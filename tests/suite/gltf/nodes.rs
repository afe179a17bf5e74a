//! Where nodes put their meshes, and what they are called.

use navscope::formats::UpAxis;

use super::*;

/// A quarter turn about Y, rounded as a file might have it. It takes +x to −z.
const QUARTER_TURN: [f64; 4] = [0.0, 0.707, 0.0, 0.707];

#[test]
fn a_node_scales_then_turns_then_moves() {
    let node = json!({
        "mesh": 0, "translation": [10, 1, 0], "rotation": QUARTER_TURN, "scale": [2, 1, 3],
    });
    let level = Model::floor().with("/nodes/0", node).level();
    assert_floors(&level, &[|at| vec3(10.0 + 3.0 * at.z, 1.0, -2.0 * at.x)]);
}

#[test]
fn a_child_stands_in_its_parents_space_and_a_matrix_is_in_columns() {
    let nodes = json!([
        {"matrix": [0, 0, -1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 100, 0, 0, 1], "children": [1], "mesh": 0},
        {"scale": [2, 2, 2], "children": [2]},
        {"translation": [5, 1, 0], "mesh": 0},
        {"name": "in no scene", "mesh": 0},
    ]);
    assert_floors(
        &Model::floor().with("/nodes", nodes).level(),
        &[
            |at| vec3(100.0 + at.z, 0.0, -at.x),
            |at| vec3(100.0 + 2.0 * at.z, 2.0, -2.0 * (at.x + 5.0)),
        ],
    );
}

#[test]
fn a_mirrored_floor_still_faces_up() {
    for (outer, inner) in [(-1, 1), (1, -1), (-1, -1)] {
        let nodes = json!([
            {"scale": [outer, 1, 1], "children": [1]}, {"scale": [1, 1, inner], "mesh": 0},
        ]);
        assert!(all_face_up(&Model::floor().with("/nodes", nodes).level()), "{outer}, {inner}");
    }
}

#[test]
fn each_instance_is_a_copy() {
    let instancing = json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 2}}});
    let model = Model::floor().with_points(&[Vec3::X, Vec3::Z]);
    let model = model.with("/nodes/0/extensions", instancing);
    let level = model.with("/nodes/0/scale", json!([2, 2, 2])).level();
    assert_floors(&level, &[|at| 2.0 * (at + Vec3::X), |at| 2.0 * (at + Vec3::Z)]);
}

#[test]
fn the_up_axis_and_scale_come_after_the_nodes() {
    let mut options = ReadOptions::default();
    (options.up, options.scale) = (UpAxis::Z, 2.0);
    let bytes = Model::floor().with("/nodes/0/translation", json!([0, 1, 0])).glb();
    let level = level_of(formats::open_bytes("a.glb".as_ref(), &bytes, &options).unwrap().content);
    assert_floors(&level, &[|at| 2.0 * vec3(at.x, at.z, -1.0)]);
    assert_eq!(level.parts()[0].name, "floor");
}

#[test]
fn a_tree_of_any_depth_is_read() {
    let chain = (1..20_000).map(|next| json!({"children": [next], "translation": [0, 1, 0]}));
    let level = Model::floor().with("/nodes", chain.chain([json!({"mesh": 0})]).collect()).level();
    assert_floors(&level, &[|at| at.with_y(19_999.0)]);
}

#[test]
fn the_default_scene_is_read_or_with_no_scene_every_node() {
    let two = Model::floor().with("/nodes/-", json!({"mesh": 0, "translation": [0, 5, 0]}));
    let level = two.clone().with("/scenes", Value::Null).level();
    assert_floors(&level, &[|at| at, |at| at.with_y(5.0)]);

    let model = two.with("/scenes/-", json!({"name": "attic", "nodes": [1]}));
    let opened = open(&model.with("/scene", json!(1)).glb()).unwrap();
    assert!(opened.warnings[0].message.contains("2 scenes, and only scene 1 (`attic`) is read"));
    assert_floors(&level_of(opened.content), &[|at| at.with_y(5.0)]);
}

#[test]
fn what_may_change_the_shape_but_is_not_read_gets_a_warning() {
    let required = json!(["KHR_materials_unlit", "KHR_texture_basisu", "ACME_bend"]);
    for (model, expected) in [
        (Model::floor().with("/extensionsRequired", required), "requires `ACME_bend`, which"),
        (Model::floor().with("/nodes/0/skin", json!(0)), "node 0 (`floor`): its mesh is skinned"),
    ] {
        let opened = open(&model.glb()).unwrap();
        assert!(opened.warnings[0].message.contains(expected), "{:?}", opened.warnings);
        assert_is_the_floor(&level_of(opened.content));
    }
}

#[test]
fn nodes_are_named_with_their_children_and_a_shared_mesh_by_itself() {
    let nodes = json!([
        {"name": "house", "children": [1, 2, 3, 4]},
        {"name": "slab", "mesh": 0},
        {"name": "lamp"},
        {"mesh": 0},
        {"name": " top\nfloor ", "mesh": 0},
    ]);
    let level = Model::floor().with("/nodes", nodes).level();
    let parts = level.parts().iter();
    let parts =
        parts.map(|p| format!("{} {} {} {:?}", p.depth, p.kind.name(), p.name, p.triangles));
    let expected = [
        "0 object house [0..6]",
        "1 object slab [0..2]",
        "1 object node 3 [2..4]",
        "1 object top floor [4..6]",
        "0 mesh slab (mesh) [0..6]",
    ];
    assert_eq!(Vec::from_iter(parts), expected);
}
