//! Flags, costs, a game's own rule, and saving them by tile.

use navscope::formats::navmesh;
use navscope::glam::{Vec3, Vec3Swizzles, vec3};
use navscope::{
    Algorithm, AreaFilter, AreaId, Filter, Flags, NavMesh, PathResult, Polygon, QueryError,
    SearchOptions, Traits,
};

use crate::kit::{PLACES, Sketch, settings};
use crate::searches::every_search;

const MUD: Traits = Traits { area: AreaId(1), flags: Flags::SWIM };

/// A floor of squares 4 m wide, centred on the multiples of 4.
fn board() -> NavMesh {
    let floor = Sketch::new().floor([-22.0, 22.0], 0.0, [-22.0, 22.0]);
    floor
        .build(
            PLACES[0],
            &settings(|settings| (settings.cell_size, settings.tile_size) = (0.25, 16)),
        )
        .mesh
}

fn centre(polygon: Polygon) -> Vec3 {
    polygon.corners().iter().sum::<Vec3>() / polygon.corners().len() as f32
}

fn with_mud(is_muddy: impl Fn(Vec3) -> bool) -> NavMesh {
    let mut mesh = board();
    let muddy: Vec<_> = mesh.polygons().filter(|&p| is_muddy(centre(p))).map(Polygon::id).collect();
    muddy.into_iter().for_each(|id| mesh.set_traits(id, MUD).unwrap());
    mesh
}

fn mud_costing(cost: f32) -> AreaFilter {
    let mut filter = AreaFilter::default();
    filter.set_cost(MUD.area, cost).unwrap();
    filter
}

fn find(mesh: &NavMesh, from: Vec3, to: Vec3, filter: &dyn Filter) -> PathResult {
    mesh.find_path_with(from, to, filter, SearchOptions::default()).unwrap()
}

#[test]
fn a_path_goes_round_what_is_costly_or_shut_and_says_which_search_ran() {
    let mesh = with_mud(|at| at.x.abs() < 5.0 && at.z.abs() < 5.0);
    let (from, to) = (vec3(-14.0, 0.0, 1.0), vec3(14.0, 0.0, 1.0));
    let round = 12.0 + 2.0 * 8.0_f32.hypot(5.0);
    let (mut excluding, mut including) = (mud_costing(9.0), AreaFilter::default());
    (excluding.exclude, including.include) = (Flags::SWIM, Flags::WALK);
    for (filter, algorithm, length) in [
        (AreaFilter::default(), Algorithm::Shortest, 28.0),
        (mud_costing(10.0), Algorithm::AStar, round),
        (mud_costing(1.01), Algorithm::AStar, 28.0),
        (excluding, Algorithm::Shortest, round),
        (including, Algorithm::Shortest, round),
    ] {
        let PathResult::Complete(path) = find(&mesh, from, to, &filter) else {
            panic!("{filter:?}")
        };
        assert_eq!(path.algorithm, algorithm, "{filter:?}");
        assert!((path.length_xz() - length).abs() < 1e-3, "{filter:?}: {path:?}");
    }
}

#[test]
fn one_cost_everywhere_keeps_the_exact_search() {
    let path = find(&with_mud(|_| true), Vec3::ZERO, Vec3::X * 10.0, &mud_costing(3.0));
    assert_eq!(
        path.path().map(|path| (path.algorithm, path.cost)),
        Some((Algorithm::Shortest, 30.0))
    );
}

#[test]
fn a_path_bends_where_the_cost_changes() {
    let mesh = with_mud(|at| at.x > 2.0);
    let (from, to) = (vec3(-1.5, 0.0, -1.5), vec3(5.5, 0.0, 1.5));
    for cost in [0.25, 0.9, 2.0, 10.0] {
        let cost_by =
            |z: f32| vec3(2.0, 0.0, z).distance(from) + vec3(2.0, 0.0, z).distance(to) * cost;
        let least =
            (-2000_i16..2000).map(|z| cost_by(f32::from(z) / 1000.0)).fold(f32::MAX, f32::min);
        let result = find(&mesh, from, to, &mud_costing(cost));
        let path = result.path().unwrap();
        assert!(
            (path.cost - least).abs() < 1e-3 && (cost_by(path.corners[1].z) - least).abs() < 1e-3,
            "{cost}: {path:?}"
        );
    }
}

#[test]
fn a_path_takes_a_cheap_road_that_is_out_of_its_way() {
    let mesh = with_mud(|at| (at.z - 8.0).abs() < 1.0);
    let result = find(&mesh, vec3(-20.0, 0.0, 0.0), vec3(20.0, 0.0, 0.0), &mud_costing(0.1));
    assert!((15.9..16.3).contains(&result.path().unwrap().cost), "{result:?}");
}

#[test]
fn a_goal_that_the_filter_shuts_off_gives_a_path_to_the_nearest_point() {
    let (mesh, mut filter) = (with_mud(|at| at.x.abs() < 1.0), AreaFilter::default());
    filter.exclude = Flags::SWIM;
    for options in every_search() {
        let result =
            mesh.find_path_with(vec3(-15.0, 0.0, 9.0), vec3(9.0, 0.0, -7.0), &filter, options);
        let Ok(PathResult::Partial(path)) = result else { panic!("{result:?}") };
        assert!(
            path.corners.last().unwrap().xz().abs_diff_eq([-2.0, -7.0].into(), 1e-3),
            "{path:?}"
        );
    }
}

struct KeepsSouthOf(f32, f32);

impl Filter for KeepsSouthOf {
    fn passes(&self, polygon: Polygon<'_>) -> bool {
        centre(polygon).x.abs() > 1.0 || centre(polygon).z > self.0
    }

    fn cost(&self, _polygon: Polygon<'_>) -> f32 {
        self.1
    }
}

#[test]
fn a_games_own_rule_steers_the_path_and_its_bad_costs_are_refused() {
    let (mesh, from, to) = (board(), vec3(-10.0, 0.0, 0.0), vec3(10.0, 0.0, 0.0));
    let result = find(&mesh, from, to, &KeepsSouthOf(7.0, 1.0));
    assert_eq!(
        result.path().unwrap().corners,
        [from, vec3(-2.0, 0.0, 6.0), vec3(2.0, 0.0, 6.0), to]
    );
    for cost in [0.0, -1.0, f32::NAN, f32::INFINITY] {
        let result =
            mesh.find_path_with(from, to, &KeepsSouthOf(7.0, cost), SearchOptions::default());
        assert!(matches!(result, Err(QueryError::BadArgument { .. })));
        assert!(AreaFilter::default().set_cost(MUD.area, cost).is_err());
    }
}

#[test]
fn traits_are_saved_and_restored_by_tile_and_kept_in_a_file() {
    let mut mesh = board();
    let (plain, id) = (navmesh::encode(&mesh), mesh.nearest_point(Vec3::ZERO).unwrap().polygon);
    let saved = mesh.save_tile(id.tile()).unwrap();
    mesh.set_traits(id, MUD).unwrap();
    assert!(mesh.areas().eq([AreaId::GROUND, MUD.area]));

    let reopened = navmesh::decode(&navmesh::encode(&mesh)).unwrap();
    assert!(reopened.polygons().map(Polygon::traits).eq(mesh.polygons().map(Polygon::traits)));

    mesh.restore_tile(&saved).unwrap();
    assert!(mesh.areas().eq([AreaId::GROUND]));
    assert_eq!(navmesh::encode(&mesh), plain);
}
