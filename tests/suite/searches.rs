//! Searches in slices, their budgets, and A* against Dijkstra.

use std::collections::HashMap;

use fastrand::Rng;
use navscope::glam::{Vec2, Vec3, Vec3Swizzles, vec3};
use navscope::{
    Algorithm, AreaFilter, AreaId, AreaPrism, Filter, Flags, MeshPoint, NavMesh, NodePlacement,
    NodeState, PathResult, PathSearch, PolyId, QueryError, SearchOptions, SearchState, Traits,
};

use crate::kit::{Cases, PLACES, Sketch, generated_site, judge, random_point, settings};

const PLACEMENTS: [NodePlacement; 3] =
    [NodePlacement::Midpoint, NodePlacement::Nearest, NodePlacement::Visibility];

pub fn options(algorithm: Algorithm, placement: NodePlacement) -> SearchOptions {
    let mut options = SearchOptions::default();
    (options.algorithm, options.placement) = (algorithm, placement);
    options
}

/// The exact search, and A* under each placement.
pub fn every_search() -> impl Iterator<Item = SearchOptions> {
    let astars = PLACEMENTS.map(|placement| options(Algorithm::AStar, placement));
    [SearchOptions::default()].into_iter().chain(astars)
}

/// Gives the polygons three areas of different costs at random, and disables a few.
fn scatter_traits(mesh: &mut NavMesh, random: &mut Rng) -> AreaFilter {
    for id in mesh.polygons().map(|polygon| polygon.id()).collect::<Vec<_>>() {
        let flags = if random.u8(..12) == 0 { Flags::DISABLED } else { Flags::WALK };
        mesh.set_traits(id, Traits { area: AreaId(random.u16(..3)), flags }).unwrap();
    }
    let mut filter = AreaFilter::default();
    filter.set_cost(AreaId(1), 0.5).unwrap();
    filter.set_cost(AreaId(2), 6.0).unwrap();
    filter
}

/// A floor 90 m long in tiles of 4.8 m.
fn long_floor() -> NavMesh {
    let floor = Sketch::new().floor([0.0, 90.0], 0.0, [0.0, 9.0]);
    floor.build(PLACES[0], &settings(|settings| settings.tile_size = 16)).mesh
}

#[test]
fn searches_sliced_in_turns_give_the_unsliced_results() {
    for seed in 0..16 {
        let (mut mesh, random) = (generated_site(seed).mesh, &mut Rng::with_seed(seed));
        let filter =
            if seed % 2 == 0 { scatter_traits(&mut mesh, random) } else { AreaFilter::default() };
        let mut flights = Vec::new();
        for options in every_search().chain(every_search()) {
            let (from, to) = (random_point(&mesh, random), random_point(&mesh, random));
            let mut search = PathSearch::default();
            search.start(&mesh, from, to, &filter, options).unwrap();
            flights.push((search, mesh.find_path_with(from, to, &filter, options).unwrap()));
        }
        while !flights.is_empty() {
            let turn = random.usize(..flights.len());
            let (search, slice) = (&mut flights[turn].0, random.usize(..4));
            let before = search.nodes_expanded();
            let state = search.advance(&mesh, &filter, slice).unwrap();
            assert!(search.nodes_expanded() - before <= slice);
            if state == SearchState::Done {
                let (mut search, whole) = flights.swap_remove(turn);
                assert_eq!(search.finish(&mesh, &filter).unwrap(), whole, "seed {seed}");
            }
        }
    }
}

#[test]
fn every_search_gives_a_path_on_the_mesh_that_the_filter_allows() {
    let mut cases = Cases::default();
    for seed in 0..16 {
        let (mut mesh, random) = (generated_site(seed).mesh, &mut Rng::with_seed(seed));
        let costly = scatter_traits(&mut mesh, random);
        for filter in [costly, AreaFilter::default()] {
            let (from, to) = (random_point(&mesh, random), random_point(&mesh, random));
            let results: Vec<_> = every_search()
                .map(|o| mesh.find_path_with(from, to, &filter, o).unwrap())
                .collect();
            for path in results.iter().filter_map(PathResult::path) {
                cases.check_sound(judge::path_stays_on_mesh(&mesh, path), format!("seed {seed}"));
                let allowed =
                    path.corridor.iter().all(|&id| filter.passes(mesh.polygon(id).unwrap()));
                let first = results[0].path().unwrap();
                let same_end = path.corners.last() == first.corners.last();
                let no_shorter = first.algorithm == Algorithm::AStar
                    || path.length_xz() > first.length_xz() - 1e-3;
                cases.check(allowed && same_end && no_shorter, format!("seed {seed}: {path:?}"));
            }
        }
    }
}

/// The least cost over the midpoints of the portals, by relaxing every step until none improves.
fn cheapest_over_midpoints(
    mesh: &NavMesh,
    filter: &AreaFilter,
    start: MeshPoint,
    goal: MeshPoint,
) -> Option<f32> {
    let from_start = |point: Vec3| (point - start.position).xz();
    let mut best: HashMap<(PolyId, [u32; 2]), f32> = HashMap::new();
    let mut waiting = std::collections::VecDeque::from([(start.polygon, Vec2::ZERO, 0.0_f32)]);
    let mut cheapest: Option<f32> = None;
    while let Some((id, position, cost)) = waiting.pop_front() {
        let polygon = mesh.polygon(id).unwrap();
        let cost_to = |point: Vec2| cost + position.distance(point) * filter.cost(polygon);
        if id == goal.polygon {
            cheapest = Some(cost_to(from_start(goal.position)).min(cheapest.unwrap_or(f32::MAX)));
        }
        for side in polygon.sides() {
            let Some(next) =
                side.neighbour.filter(|&next| filter.passes(mesh.polygon(next).unwrap()))
            else {
                continue;
            };
            let middle = from_start(side.start).midpoint(from_start(side.end));
            let known = best.entry((next, middle.to_array().map(f32::to_bits))).or_insert(f32::MAX);
            if middle != position && cost_to(middle) < *known {
                *known = cost_to(middle);
                waiting.push_back((next, middle, *known));
            }
        }
    }
    cheapest
}

#[test]
fn astar_on_midpoints_equals_dijkstra_and_straightening_only_lowers_its_cost() {
    let (mut cases, mut compared) = (Cases::default(), 0);
    for seed in 0..20 {
        let (mut mesh, random) = (generated_site(seed).mesh, &mut Rng::with_seed(seed));
        let filter =
            if seed % 2 == 0 { scatter_traits(&mut mesh, random) } else { AreaFilter::default() };
        for _ in 0..10 {
            let [from, to] = [(); 2].map(|()| random_point(&mesh, random));
            let [Some(start), Some(goal)] = [from, to].map(|p| mesh.nearest_point_with(p, &filter))
            else {
                continue;
            };
            let mut search = PathSearch::default();
            search
                .start(&mesh, from, to, &filter, options(Algorithm::AStar, NodePlacement::Midpoint))
                .unwrap();
            let (result, found) =
                (search.finish(&mesh, &filter).unwrap(), search.current_estimate());
            let holds = match (cheapest_over_midpoints(&mesh, &filter, start, goal), &result) {
                (Some(least), PathResult::Complete(path)) => {
                    compared += 1;
                    (found - least).abs() < 1e-3 * least.max(1.0)
                        && path.cost <= least * 1.001 + 1e-3
                }
                (None, PathResult::Partial(_)) => true,
                _ => false,
            };
            cases.check(holds, format!("seed {seed}: A* found {found}, {result:?}"));
        }
    }
    assert!(compared > 80);
}

#[test]
fn each_placement_puts_its_nodes_where_it_says() {
    let (mesh, filter) = (long_floor(), AreaFilter::default());
    let (from, to) = (vec3(1.0, 0.0, 4.0), vec3(89.0, 0.0, 8.0));
    for placement in PLACEMENTS {
        let nodes = mesh.node_skeleton(from, to, &filter, placement).unwrap();
        assert!(
            mesh.polygons().all(|polygon| nodes.iter().any(|node| node.polygon == polygon.id()))
        );
        for node in &nodes[1..] {
            let parent = nodes[node.parent.unwrap()];
            let mut sides = mesh.polygon(parent.polygon).unwrap().sides();
            let side = sides.find(|side| side.neighbour == Some(node.polygon)).unwrap();
            let at = |share: f32| side.start.lerp(side.end, share);
            let least = |shares: std::ops::RangeInclusive<u16>, length: &dyn Fn(Vec3) -> f32| {
                let sampled = shares.map(|share| length(at(f32::from(share) / 1000.0)));
                (length(node.position) - sampled.fold(f32::MAX, f32::min)).abs() < 0.01
            };
            let holds = match placement {
                NodePlacement::Midpoint => node.position.distance(at(0.5)) < 1e-3,
                NodePlacement::Nearest => least(0..=1000, &|point| point.distance(parent.position)),
                _ => {
                    least(100..=900, &|point| point.distance(parent.position) + point.distance(to))
                }
            };
            assert!(holds, "{placement:?}: {node:?} from {parent:?}");
        }
    }
}

#[test]
fn a_search_that_spends_its_budget_or_is_asked_early_gives_the_best_so_far() {
    let (mesh, filter) = (long_floor(), AreaFilter::default());
    let (from, to) = (vec3(1.0, 0.0, 4.0), vec3(89.0, 0.0, 5.0));
    for mut options in every_search() {
        let mut search = PathSearch::default();
        search.start(&mesh, from, to, &filter, options).unwrap();
        assert_eq!(search.advance(&mesh, &filter, 6), Ok(SearchState::Running));
        let early = search.best_so_far(&mesh, &filter).unwrap();
        let PathResult::Unfinished(path) = &early else { panic!("{early:?}") };
        assert!((10.0..45.0).contains(&path.corners.last().unwrap().x), "{path:?}");
        judge::path_stays_on_mesh(&mesh, path).unwrap();

        let nodes = search.nodes(&mesh).unwrap();
        let count = |state| nodes.iter().filter(|node| node.state == state).count();
        assert_eq!(
            [count(NodeState::Current), count(NodeState::Closed), count(NodeState::Open)],
            [1, 5, search.open_count()]
        );

        options.node_budget = Some(6);
        assert_eq!(mesh.find_path_with(from, to, &filter, options).unwrap(), early);
        assert!(matches!(search.finish(&mesh, &filter), Ok(PathResult::Complete(_))));
    }
}

#[test]
fn a_search_notices_a_change_where_it_has_been_and_runs_on_past_any_other() {
    let (from, to) = (vec3(1.0, 0.0, 4.0), vec3(60.0, 0.0, 5.0));
    let filter = AreaFilter::default();
    for options in every_search() {
        for (x, is_noticed) in [(2.0, true), (60.0, true), (80.0, false)] {
            let (mut mesh, mut search) = (long_floor(), PathSearch::default());
            search.start(&mesh, from, to, &filter, options).unwrap();
            assert_eq!(search.advance(&mesh, &filter, 3), Ok(SearchState::Running));
            let polygon = mesh.nearest_point(vec3(x, 0.0, 4.5)).unwrap().polygon;
            mesh.set_traits(polygon, Traits { flags: Flags::DISABLED, ..Traits::default() })
                .unwrap();
            let expected = if is_noticed {
                Err(QueryError::MeshChanged)
            } else {
                mesh.find_path_with(from, to, &filter, options)
            };
            assert_eq!(search.finish(&mesh, &filter), expected);
        }
    }
}

#[test]
fn a_search_notices_a_replaced_tile_or_a_new_cost_and_a_path_its_stale_polygons() {
    let (from, to) = (vec3(1.0, 0.0, 4.0), vec3(60.0, 0.0, 5.0));
    for options in every_search() {
        for (x, cost, is_noticed) in [(3.0, 1.0, true), (80.0, 1.0, false), (80.0, 0.1, true)] {
            let (mut mesh, mut search, mut filter) =
                (long_floor(), PathSearch::default(), AreaFilter::default());
            filter.set_cost(AreaId(1), cost).unwrap();
            let before = mesh.find_path_with(from, to, &filter, options).unwrap();
            search.start(&mesh, from, to, &filter, options).unwrap();
            assert_eq!(search.advance(&mesh, &filter, 3), Ok(SearchState::Running));

            let outline = vec![Vec2::new(x, 3.0), Vec2::new(x + 1.0, 3.0), Vec2::new(x, 5.0)];
            assert!(mesh.paint(&AreaPrism::new(outline, -1.0..=1.0, AreaId(1))).unwrap() > 0);
            let is_stale = before.path().unwrap().follow_surface(&mesh).is_err();
            assert_eq!(is_stale, x < to.x);
            let expected = if is_noticed { Err(QueryError::MeshChanged) } else { Ok(before) };
            let way = |result: PathResult| result.path().map(|p| (p.corridor.clone(), p.cost));
            assert_eq!(search.finish(&mesh, &filter).map(way), expected.map(way));
        }
    }
}

#[test]
fn misuse_is_an_error_and_no_panic() {
    let (mesh, filter, mut search) = (long_floor(), AreaFilter::default(), PathSearch::default());
    assert!(matches!(search.finish(&mesh, &filter), Err(QueryError::BadArgument { .. })));
    let started = search.start(&mesh, Vec3::NAN, Vec3::ONE, &filter, SearchOptions::default());
    assert!(matches!(started, Err(QueryError::BadArgument { .. })));

    search
        .start(&mesh, Vec3::ONE, vec3(80.0, 0.0, 1.0), &filter, SearchOptions::default())
        .unwrap();
    assert_eq!(search.finish(&generated_site(0).mesh, &filter), Err(QueryError::MeshChanged));
}
