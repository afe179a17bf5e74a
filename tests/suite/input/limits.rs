//! Sizes past the limits are refused before the work starts, with the cure.

use std::fs::{self, File};

use navscope::crowd::{Crowd, CrowdError, Order};
use navscope::glam::Vec3;
use navscope::scene::{SceneAgent, SceneOrder};
use navscope::stitch::{StitchSettings, stitch_islands};
use navscope::{BuildSettings, Builder, formats};

use super::{FLOOR, folder, open};
use crate::kit::{Sketch, settings};

#[test]
fn a_file_that_is_too_large_is_not_read() {
    let folder = folder(&[]);
    File::create(folder.path().join("a.obj")).unwrap().set_len((1 << 30) + 1).unwrap();
    assert!(open(&folder, "a.obj").unwrap_err().contains("limit of 1 GiB"));
}

#[test]
fn pieces_cannot_add_up_to_too_many_triangles() {
    let level = FLOOR.to_owned() + &"f 1 2 3 4\n".repeat(10_000);
    let folder =
        folder(&[("a.obj", &level), ("a.toml", &"[[piece]]\nfile='a.obj'\n".repeat(3000))]);
    let message = open(&folder, "a.toml").unwrap_err();
    assert!(message.contains("line 4999: with this piece, there are over 50000000"), "{message}");
}

#[test]
fn a_hopeless_build_names_the_option_that_mends_it() {
    let refusal = |side: f32, settings: BuildSettings| {
        let level = Sketch::new().floor([0.0, side], 0.0, [0.0, side]).level();
        navscope::build(&level, &settings).unwrap_err().to_string()
    };
    for builder in [Builder::Voxel, Builder::Grid, Builder::Delaunay] {
        let millimetres = refusal(12_000.0, settings(|it| it.builder = builder));
        assert!(millimetres.contains("`--scale`"), "{millimetres}");
        let giant = refusal(900.0, settings(|it| (it.builder, it.agent.radius) = (builder, 600.0)));
        assert!(giant.contains("`--agent-radius`"), "{giant}");
    }
    assert!(refusal(1000.0, settings(|it| it.tile_size = 1)).contains("`--tile-size`"));
    assert!(refusal(10.0, settings(|it| it.cell_size = 1e30)).contains("up to 10,000"));
    assert!(refusal(10.0, settings(|it| it.cell_size = 1e-20)).contains("from 0.0001"));
    assert!(refusal(10.0, settings(|it| it.agent.height = 1e-45)).contains("0.0001 or more"));
    assert!(refusal(30.0, settings(|it| it.cell_size = 0.001)).contains("radius is 600 cells"));
}

#[test]
fn islands_in_the_wrong_unit_are_not_searched_for_links() {
    let level =
        Sketch::new().floor([0.0, 1e9], 0.0, [0.0, 1e9]).floor([-2e9, -1e9], 0.0, [0.0, 1e9]);
    let level = level.level();
    let built = navscope::build(&level, &settings(|it| it.builder = Builder::AsIs));
    let mut links = StitchSettings::default();
    links.max_length = 3.0;
    let refusal = stitch_islands(&mut built.unwrap().mesh, &level, &links).unwrap_err();
    assert!(refusal.to_string().contains("`--scale`"), "{refusal}");
}

#[test]
fn a_scene_with_too_many_agents_spawns_none() {
    let mut scene = open(&folder(&[]), "floor.obj").unwrap();
    let agent = SceneAgent::new(Vec3::ZERO, SceneOrder::Alone(Order::Stay));
    scene.crowd.agents = vec![agent; Crowd::MAX_AGENTS + 1];
    let spawned = scene.crowd.spawn(&scene.build().unwrap().mesh);
    assert!(matches!(spawned, Err(CrowdError::TooManyAgents)));
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let folder = folder(&[]);
    let path = folder.path().join("floor.obj");
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();

    let message = formats::write_atomically(&path, b"new").unwrap_err().to_string();
    assert!(message.contains("read-only; save it elsewhere"), "{message}");
    assert_eq!(fs::read_to_string(path).unwrap(), FLOOR);
}

#[test]
fn rows_after_the_pairs_that_are_wanted_are_not_read() {
    let rows = "sx sy sz ex ey ez\n\n# note\n1 2 3 4 5 6\n".repeat(3) + "1 2 damaged\n";
    let folder = folder(&[("a.tsv", &rows)]);
    let read = |count| formats::read_pairs(&folder.path().join("a.tsv"), count);
    assert_eq!([0, 1, 3].map(|count| read(count).unwrap().0.len()), [0, 1, 3]);
    assert!(read(4).is_err());
}
