//! Other people's files, in `shared/data` beside the checkout: `cargo test -- --ignored`.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use navscope::formats::{self, Content, ReadOptions, UpAxis};
use navscope::glam::{Vec3, vec3};
use navscope::stitch::Piece;
use navscope::{AreaFilter, BuildSettings, Builder, Level, NavMesh, PathResult, Ray};

use crate::kit::{Cases, judge, level_of, open_level, product, settings};

pub fn data(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data").join(file)
}

fn rows(file: &str) -> Vec<Vec<String>> {
    let text = fs::read_to_string(data(file)).unwrap();
    let rows = text.lines().filter(|line| !line.starts_with('#'));
    rows.map(|row| row.split('\t').map(str::to_owned).collect()).collect()
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_form_of_obj_gives_its_counts() {
    let mut cases = Cases::default();
    for row in &rows("obj-forms/expected.tsv")[1..] {
        let level = open_level(data("obj-forms").join(&row[0]), &ReadOptions::default());
        let counts = [level.vertices().len(), level.triangles().len()].map(|n| n.to_string());
        cases.check(counts == row[1..], format_args!("{row:?}: {counts:?}"));
    }
}

/// `tower.glb` without its `level` or without its `navmesh`. It is a model 6 m wide, and is made
/// large enough for the default agent.
pub fn tower_without(name: &str) -> Level {
    let mut options = ReadOptions::default();
    options.scale = 4.0;
    let mut piece = Piece::new(Arc::new(open_level(data("levels/tower.glb"), &options)));
    Arc::make_mut(&mut piece.leave_out).insert(name.to_owned());
    piece.placed().unwrap()
}

/// What a file holds, and the builder for each.
fn levels_in(file: &Path) -> Vec<(Level, Builder)> {
    if file.ends_with("tower.glb") {
        return vec![
            (tower_without("navmesh"), Builder::Voxel),
            (tower_without("level"), Builder::AsIs),
        ];
    }
    let mut options = ReadOptions::default();
    if file.ends_with("terrain_zup_cm.obj") {
        (options.up, options.scale) = (UpAxis::Z, 0.01);
    }
    vec![match formats::open(file, &options).unwrap().content {
        Content::Surface(level) => (level, Builder::AsIs),
        content => (level_of(content), Builder::Voxel),
    }]
}

/// The navmesh of each level and of each ready-made mesh that can be opened, with its file's name.
pub fn every_mesh() -> impl Iterator<Item = (String, NavMesh)> {
    let files = ["levels", "polyanya"].map(|folder| fs::read_dir(data(folder)).unwrap());
    let files = files.into_iter().flatten().map(|entry| entry.unwrap().path());
    let can_open = |file: &PathBuf| {
        formats::OPEN_EXTENSIONS.iter().any(|known| file.extension() == Some(known.as_ref()))
    };
    files.filter(can_open).flat_map(|file| {
        levels_in(&file).into_iter().map(move |(level, builder)| {
            let built = navscope::build(&level, &settings(|settings| settings.builder = builder));
            let name = file.file_name().unwrap().display();
            (format!("{name}, {}", builder.name()), built.unwrap().mesh)
        })
    })
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_level_builds_a_sound_mesh() {
    let mut cases = Cases::default();
    for (name, mesh) in every_mesh() {
        cases.check(mesh.walkable_area() > 10.0, &name);
        cases.check_sound(judge::polygons_are_convex(&mesh), &name);
        cases.check_sound(judge::detail_covers_each_polygon(&mesh), &name);
        cases.check_sound(judge::portals_agree(&mesh), &name);
    }
}

/// Whether someone standing at `foot` sees only the backs of faces, all round and overhead.
fn is_inside_a_solid(level: &Level, foot: Vec3) -> bool {
    let bearings = (0..12).map(|i| i as f32 * std::f32::consts::TAU / 12.0 + 0.1);
    product(bearings, [0.0, 0.6, 5.0]).all(|(bearing, rise)| {
        let direction = vec3(bearing.cos(), rise, bearing.sin());
        level.raycast(Ray { origin: foot + Vec3::Y, direction }).is_some_and(|hit| {
            let [a, b, c] = level.corners(hit.triangle);
            (b - a).cross(c - a).dot(direction) > 0.0
        })
    })
}

/// Holds our paths against Detour's, whose length in plan is each row's seventh column.
fn check_pairs(name: &str) {
    let level = open_level(data(&format!("levels/{name}.obj")), &ReadOptions::default());
    let mesh = navscope::build(&level, &BuildSettings::default()).unwrap().mesh;
    let file = format!("pairs/{name}.tsv");
    let (pairs, warning) = formats::read_pairs(&data(&file), usize::MAX).unwrap();
    assert_eq!(warning, None);

    let mut cases = Cases::default();
    let (mut asked, mut missed, mut ours, mut detours) = (0, Vec::new(), 0.0, 0.0);
    for (pair, row) in pairs.iter().zip(rows(&file)) {
        let result = mesh.find_path(pair.from, pair.to);
        if let Some(path) = result.path() {
            let case = format!("{} to {}", pair.from, pair.to);
            cases.check_sound(judge::path_is_clear_of_level(&level, &mesh, path), &case);
            cases.check_sound(judge::path_stays_on_mesh(&mesh, path), &case);
        }
        if is_inside_a_solid(&level, pair.from) || is_inside_a_solid(&level, pair.to) {
            continue;
        }
        asked += 1;
        if let PathResult::Complete(path) = result {
            ours += path.length_xz();
            detours += row[6].parse::<f32>().unwrap();
        } else {
            missed.push(pair);
        }
    }
    let figures = format!(
        "{name}: {} of {asked} complete, {} inside solids, {:.4} of Detour's length",
        asked - missed.len(),
        pairs.len() - asked,
        ours / detours
    );
    println!("{figures}");
    cases.check(missed.len() * 50 <= asked, format_args!("{figures}; missed {missed:?}"));
    cases.check(ours <= detours * 1.015, &figures);
}

#[test]
#[ignore = "needs ../shared/data"]
fn dungeon_paths_match_detour() {
    check_pairs("dungeon");
}

#[test]
#[ignore = "needs ../shared/data"]
fn nav_test_paths_match_detour() {
    check_pairs("nav_test");
}

#[test]
#[ignore = "needs ../shared/data"]
fn office_paths_match_detour() {
    check_pairs("office");
}

#[test]
#[ignore = "needs ../shared/data"]
fn undulating_paths_match_detour() {
    check_pairs("undulating");
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_tower_is_joined_wherever_its_ready_made_navmesh_is() {
    let (level, surface) = (tower_without("navmesh"), tower_without("level"));
    assert_eq!([level.triangles().len(), surface.triangles().len()], [11_552, 1274]);
    let ours = navscope::build(&level, &BuildSettings::default()).unwrap().mesh;
    let as_is = settings(|settings| settings.builder = Builder::AsIs);
    let theirs = navscope::build(&surface, &as_is).unwrap().mesh;
    assert_eq!(theirs.island_count(), 1);

    let mut points = theirs.random_points(&AreaFilter::default(), 1).unwrap();
    let (mut cases, mut complete) = (Cases::default(), 0);
    for _ in 0..200 {
        let [from, to] = [(); 2].map(|()| points.draw().position);
        if let PathResult::Complete(path) = ours.find_path(from, to) {
            let case = format!("{from} to {to}");
            cases.check_sound(judge::path_is_clear_of_level(&level, &ours, &path), &case);
            cases.check_sound(judge::path_stays_on_mesh(&ours, &path), &case);
            complete += 1;
        }
    }
    cases.check(complete >= 196, format_args!("{complete} of 200 are complete"));
}
