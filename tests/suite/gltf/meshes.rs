//! The ways in which a mesh holds its triangles.

use super::*;

#[test]
fn indices_may_have_any_width_or_be_absent() {
    let shorts = INDICES.map(|index| u16::from(index).to_le_bytes()).concat();
    let longs = INDICES.map(|index| u32::from(index).to_le_bytes()).concat();
    for (bytes, component) in [(shorts, U16), (longs, U32)] {
        let model = Model::floor().with_accessor(&bytes, component, "SCALAR", 6);
        assert_is_the_floor(&model.with_primitive("indices", json!(2)).level());
    }
    let model = Model::floor().with_points(&INDICES.map(|index| CORNERS[usize::from(index)]));
    let model = model.with_primitive("attributes/POSITION", json!(2));
    assert_is_the_floor(&model.with_primitive("indices", Value::Null).level());
}

#[test]
fn a_whole_number_may_be_written_with_a_point() {
    let model = (Model::floor().with("/nodes/0/mesh", json!(0.0)))
        .with("/nodes/0/extras", json!({"weight": 2.0}))
        .with("/accessors/0/componentType", json!(f64::from(F32)))
        .with("/accessors/0/count", json!(4.0));
    assert_is_the_floor(&model.level());
    let error = open(&model.with("/nodes/0/mesh", json!(0.5)).glb()).unwrap_err();
    assert!(error.to_string().contains("`0.5`"), "{error}");
}

#[test]
fn strips_and_fans_wind_one_way_throughout() {
    for (mode, indices) in [(5, &[0, 1, 3, 2][..]), (5, &[0, 0, 0, 1, 3, 2, 2]), (6, &[0, 1, 2, 3])]
    {
        let model = Model::floor().with_accessor(indices, U8, "SCALAR", indices.len());
        let level =
            model.with_primitive("indices", json!(2)).with_primitive("mode", json!(mode)).level();
        assert_eq!((level.triangles().len(), level.surface_area()), (2, 6.0), "{indices:?}");
        assert!(all_face_up(&level), "{indices:?}");
    }
}

#[test]
fn lines_points_and_broken_materials_are_passed_over() {
    let primitive = |mode: u8| json!({"attributes": {"POSITION": 0}, "mode": mode, "material": 7});
    let mut model = Model::floor().with("/images", json!([{"uri": "absent.png"}]));
    for mode in 0..4 {
        model = model.with("/meshes/0/primitives/-", primitive(mode));
    }
    assert_is_the_floor(&model.with("/materials", json!([{"alphaMode": 3}])).level());
}

#[test]
fn positions_may_lie_among_other_data() {
    let mixed = Vec::from_iter(CORNERS.into_iter().flat_map(|corner| [Vec3::NAN, corner]));
    let model = (Model::floor().with_points(&mixed))
        .with("/bufferViews/2/byteStride", json!(24))
        .with("/accessors/2/byteOffset", json!(12))
        .with("/accessors/2/count", json!(4));
    assert_is_the_floor(&model.with_primitive("attributes/POSITION", json!(2)).level());
}

#[test]
fn positions_may_be_quantised() {
    let shorts = CORNERS.iter().flat_map(|at| [at.x, at.y, at.z, 0.0].map(|n| n as i16 * -1000));
    let bytes: Vec<_> = shorts.flat_map(i16::to_le_bytes).collect();
    for (is_normalised, scale) in [(false, -0.001), (true, -32.767)] {
        let model = (Model::floor().with_accessor(&bytes, I16, "VEC3", 4))
            .with("/extensionsRequired", json!(["KHR_mesh_quantization"]))
            .with("/bufferViews/2/byteStride", json!(8))
            .with("/accessors/2/normalized", json!(is_normalised))
            .with("/nodes/0/scale", json!([scale, 1, scale]));
        assert_is_the_floor(&model.with_primitive("attributes/POSITION", json!(2)).level());
    }
}

#[test]
fn a_sparse_accessor_starts_from_zeros() {
    let sparse = json!({
        "count": 3, "indices": {"bufferView": 3, "componentType": U8}, "values": {"bufferView": 2},
    });
    let model = Model::floor().with_points(&CORNERS[1..]);
    let model = model.with_accessor(&[1, 2, 3], U8, "SCALAR", 3);
    let model = model.with("/accessors/0/bufferView", Value::Null);
    assert_is_the_floor(&model.with("/accessors/0/sparse", sparse).level());
}

#[test]
fn morph_targets_count_by_the_nodes_weights_or_else_the_meshs() {
    let model = (Model::floor().with_points(&[Vec3::Y; 4]))
        .with_primitive("targets", json!([{"POSITION": 2}]))
        .with("/meshes/0/weights", json!([0.5]))
        .with("/nodes/-", json!({"mesh": 0, "weights": [2]}))
        .with("/scenes/0/nodes/-", json!(1));
    assert_floors(&model.level(), &[|at| at.with_y(0.5), |at| at.with_y(2.0)]);
}
