//! One small case for each kind of fault that the targets in tests/fuzz have found.

use navscope::formats::navmesh;
use navscope::glam::vec3;
use navscope::{AreaFilter, NavMesh, OffMeshLink, SearchOptions};

use super::{folder, open};
use crate::fixtures::navmesh_file;

/// One tile of flat quadrilaterals, as x and z, whose edges are all open.
fn mesh_of(outlines: &[[[f32; 2]; 4]]) -> NavMesh {
    let mut body = [0.6_f32, 2.0, 0.9, 45.0].map(f32::to_le_bytes).concat();
    body.extend([1, outlines.len() as u32].map(u32::to_le_bytes).concat());
    for outline in outlines {
        let (area_and_flags, no_detail) = ([0, 0, 1, 0], [0; 8]);
        body.extend([area_and_flags, 4_u32.to_le_bytes()].concat());
        for &[x, z] in outline {
            body.extend([x, 0.0, z].into_iter().flat_map(f32::to_le_bytes).chain([1]));
        }
        body.extend(no_detail);
    }
    body.extend(0_u32.to_le_bytes());
    navmesh::decode(&navmesh_file(&body)).unwrap()
}

#[test]
fn a_search_ends_when_its_lengths_are_too_great_for_a_step_to_change_them() {
    let mut mesh = mesh_of(&[
        [[-2e26, 9.0], [5.0, 9.0], [5.0, 5.0], [1.0, 5.0]],
        [[5.0, 9.0], [14.0, 9.0], [14.0, 5.0], [5.0, 5.0]],
        [[14.0, 9.0], [19.0, 9.0], [19.0, 5.0], [14.0, 5.0]],
        [[1.0, 5.0], [5.0, 5.0], [5.0, 1.0], [1.0, 1.0]],
        [[14.0, 5.0], [19.0, 5.0], [19.0, 1.0], [14.0, 1.0]],
    ]);
    mesh.add_link(OffMeshLink::new(vec3(2.0, 0.0, 2.0), vec3(9.0, 0.0, 8.0), true));
    let mut options = SearchOptions::default();
    options.node_budget = Some(1000);
    let (from, to) = (vec3(-2e26 / 3.0, 0.0, 23.0 / 3.0), vec3(52.0 / 3.0, 0.0, 11.0 / 3.0));

    let result = mesh.find_path_with(from, to, &AreaFilter::default(), options).unwrap();
    assert!(result.path().unwrap().nodes_expanded < 100, "{result:?}");
}

#[test]
fn a_level_too_far_out_for_arithmetic_is_not_built_as_is() {
    let level = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv 0 3e38 2\nf 1 2 4\nf 2 3 4";
    let scene = "[[piece]]\nfile = 'a.obj'\nbuilder = 'as-is'";
    let scene = open(&folder(&[("a.obj", level), ("a.toml", scene)]), "a.toml").unwrap();
    let message = scene.build().unwrap_err().to_string();
    assert!(
        message.contains("3e38 m from the origin") && message.contains("`--scale`"),
        "{message}"
    );
}

#[test]
fn a_scene_with_an_integer_that_could_not_be_saved_does_not_open() {
    let scene = "[[piece]]\nfile = 'floor.obj'\nposition = [0, 18446744073709551615, 0]";
    let message = open(&folder(&[("a.toml", scene)]), "a.toml").unwrap_err();
    assert!(message.contains("line 3: ") && message.contains("64 bits"), "{message}");
}
