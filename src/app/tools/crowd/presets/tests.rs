use glam::{Quat, Vec3Swizzles};
use navscope::formats::{Content, ReadOptions};
use navscope::{AreaFilter, BuildSettings, Level, NavMesh};

use super::*;
use crate::builtin::LEVELS;

const CAST: Cast = Cast { count: 60, size: Size { radius: 0.6, height: 2.0 }, seed: 1 };

fn built_in(name: &str) -> Level {
    let level = LEVELS.iter().find(|level| level.name == name).unwrap();
    let Content::Level(level) = level.open(&ReadOptions::default()).unwrap().content else {
        panic!("{name} is not a level");
    };
    level
}

fn build(level: &Level) -> NavMesh {
    navscope::build(level, &BuildSettings::default()).unwrap().mesh
}

fn floor(side: f32) -> NavMesh {
    let corners = [[0.0, 0.0], [0.0, side], [side, side], [side, 0.0]];
    let vertices = corners.map(|corner| level(corner.into())).to_vec();
    build(&Level::new(vertices, vec![[0, 1, 2], [0, 2, 3]]).unwrap())
}

fn stage(preset: Preset, mesh: &NavMesh, cast: Cast) -> Result<Staging, String> {
    preset.stage(&mut Ground::new(mesh, &AreaFilter::default()), cast)
}

fn assert_walkable_and_apart(mesh: &NavMesh, staging: &Staging) {
    let is_apart = |a: Vec3, b: Vec3| a.xz().distance(b.xz()) >= 1.2 || (a.y - b.y).abs() >= 2.0;
    for (index, a) in staging.journeys.iter().enumerate() {
        assert!(matches!(mesh.find_path(a.from, a.to), PathResult::Complete(_)), "{a:?}");
        for b in &staging.journeys[..index] {
            assert!(is_apart(a.from, b.from) && is_apart(a.to, b.to), "{a:?} and {b:?}");
        }
    }
}

#[test]
fn the_square_door_and_corridor_of_the_concourse_are_found_at_any_angle() {
    let concourse = built_in("Concourse");
    for degrees in [0.0_f32, 27.0] {
        let turn = Quat::from_rotation_y(degrees.to_radians());
        let vertices = concourse.vertices().iter().map(|&vertex| turn * vertex).collect();
        let mesh = build(&Level::new(vertices, concourse.triangles().to_vec()).unwrap());
        for preset in Preset::ALL {
            let staging = stage(preset, &mesh, CAST).unwrap();
            assert_eq!(staging.journeys.len(), 60, "{preset:?} at {degrees}°: {}", staging.place);
            assert_walkable_and_apart(&mesh, &staging);
            for journey in &staging.journeys {
                let [from, to] = [journey.from, journey.to].map(|end| turn.inverse() * end);
                let is_in_place = match preset {
                    Preset::CircleSwap => from.x < 6.0 && from.distance(to) > 30.0,
                    Preset::Doorway => from.z < 2.0 && (from.x < 28.0) != (to.x < 28.0),
                    Preset::Corridor => from.z > 21.0 && from.distance(to) > 20.0,
                    Preset::RandomGoals => from != to,
                };
                assert!(is_in_place, "{preset:?} at {degrees}°: {from} to {to}");
            }
        }
    }
}

#[test]
fn every_preset_fits_the_citadel() {
    let mesh = build(&built_in("Citadel"));
    for preset in Preset::ALL {
        let staging = stage(preset, &mesh, CAST).unwrap();
        assert!(staging.journeys.len() >= 10, "{preset:?}: {}", staging.place);
        assert_walkable_and_apart(&mesh, &staging);
    }
}

#[test]
fn a_bare_floor_has_no_door_and_no_corridor() {
    let mesh = floor(20.0);
    assert!(stage(Preset::Doorway, &mesh, CAST).unwrap_err().contains("no door 1.5 to 5.4 m"));
    assert!(stage(Preset::Corridor, &mesh, CAST).unwrap_err().contains("no straight corridor"));
    let circle = stage(Preset::CircleSwap, &mesh, CAST).unwrap();
    assert_eq!((circle.journeys.len(), &*circle.place), (30, "a circle 18 m across"));
}

#[test]
fn a_floor_too_small_for_a_crowd_fits_no_preset() {
    let mesh = floor(2.5);
    for preset in Preset::ALL {
        assert!(stage(preset, &mesh, CAST).is_err(), "{preset:?}");
    }
}

#[test]
fn random_goals_follow_the_seed() {
    let mesh = floor(20.0);
    let with_seed = |seed| stage(Preset::RandomGoals, &mesh, Cast { seed, ..CAST });
    assert_eq!(with_seed(1), with_seed(1));
    assert_ne!(with_seed(1), with_seed(2));
}
