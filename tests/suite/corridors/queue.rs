//! The path queue.

use fastrand::Rng;
use navscope::crowd::{Corridor, PathQueue, Planned};
use navscope::glam::{Vec3, vec2};
use navscope::{
    AreaFilter, AreaId, AreaPrism, Flags, MeshPoint, NavMesh, PathResult, Scratch, Traits,
};

use super::{at, drawn, is_joined};
use crate::kit::{generated_site, random_point};

/// One long way, from the north-west to the south-east.
const SERPENT: &[&str] = &[
    ".......", "######.", ".......", ".######", ".......", "######.", ".......", ".######",
    ".......",
];
const START: Vec3 = Vec3::new(1.0, 0.0, 1.0);
const GOAL: Vec3 = Vec3::new(13.0, 0.0, 17.0);

fn update(
    queue: &mut PathQueue<usize>,
    mesh: &NavMesh,
    nodes: usize,
    ends: impl Fn(usize) -> [Vec3; 2],
) -> Vec<(usize, Planned)> {
    let (filter, scratch, mut done) = (AreaFilter::default(), &mut Scratch::default(), Vec::new());
    let ends = |key| Some((mesh.nearest_point(ends(key)[0])?, ends(key)[1]));
    let spent = queue.update(mesh, &filter, nodes, ends, scratch, &mut done).unwrap();
    assert!(spent == nodes || spent < nodes && queue.is_empty(), "{spent} of {nodes}");
    done
}

fn queue_of(count: usize) -> PathQueue<usize> {
    let mut queue = PathQueue::default();
    (0..count).for_each(|key| queue.request(key));
    queue
}

fn keys(done: &[(usize, Planned)]) -> Vec<usize> {
    done.iter().map(|answer| answer.0).collect()
}

/// Serves one request a node at a time, with ends that go by the number of updates so far.
fn serve(mesh: &NavMesh, ends: impl Fn(u16) -> [Vec3; 2]) -> (Planned, [MeshPoint; 2]) {
    let mut queue = queue_of(1);
    let answer = (0..1000).find_map(|tick| {
        let (_, planned) = update(&mut queue, mesh, 1, |_| ends(tick)).pop()?;
        Some((planned, ends(tick).map(|end| mesh.nearest_point(end).unwrap())))
    });
    answer.expect("the request starved")
}

fn complete(planned: Planned) -> Corridor {
    let Planned::Complete(corridor) = planned else { panic!("{planned:?}") };
    corridor
}

#[test]
fn a_thousand_requests_are_answered_in_order_within_the_budget() {
    let (mesh, random) = (generated_site(3).mesh, &mut Rng::with_seed(1));
    let trips: Vec<_> = (0..1000).map(|_| [(); 2].map(|()| random_point(&mesh, random))).collect();
    let (mut queue, mut done, mut updates) = (queue_of(1000), Vec::new(), 0);
    while !queue.is_empty() {
        // A clone carries on where the queue left off.
        queue = queue.clone();
        done.extend(update(&mut queue, &mesh, 100, |key| trips[key]));
        updates += 1;
    }
    assert_eq!(keys(&done), Vec::from_iter(0..1000));
    let mut nodes = 0;
    for ((_, planned), [from, to]) in done.into_iter().zip(trips) {
        let result = mesh.find_path(from, to);
        let corridor = Corridor::from_path(&mesh, result.path().unwrap()).unwrap();
        let is_complete = matches!(result, PathResult::Complete(_));
        assert_eq!(
            planned,
            if is_complete { Planned::Complete } else { Planned::Partial }(corridor)
        );
        nodes += result.path().unwrap().nodes_expanded;
    }
    assert!(updates >= nodes / 100, "{nodes} nodes in {updates} updates");
}

#[test]
fn requests_that_need_no_search_are_spread_out_too() {
    for goal in [START, Vec3::splat(500.0)] {
        let done = update(&mut queue_of(1000), &drawn(SERPENT), 100, |_| [START, goal]);
        assert!((5..20).contains(&done.len()), "{}", done.len());
        assert_eq!(done[0].1 == Planned::OffMesh, goal != START);
    }
}

#[test]
fn it_follows_ends_that_move_round_corners_during_the_search() {
    let mesh = drawn(SERPENT);
    let along = |way: [Vec3; 3], tick: u16| way[usize::from(tick.min(2))];
    let start = [at(11.0, 1.0), at(13.0, 1.0), at(13.0, 5.0)];
    let goal = [at(3.0, 17.0), at(1.0, 17.0), at(1.0, 13.0)];
    let (planned, ends) = serve(&mesh, |tick| [along(start, tick), along(goal, tick)]);
    let corridor = complete(planned);
    assert_eq!([corridor.position(), corridor.target()], ends);
    is_joined(&mesh, &corridor).unwrap();
    let fresh = mesh.find_path(start[2], goal[2]).path().unwrap().length_xz();
    assert!((corridor.length(&mesh).unwrap() - fresh).abs() < 1e-3);
}

#[test]
fn an_end_that_jumps_behind_a_wall_is_searched_for_again() {
    let mesh = drawn(SERPENT);
    for later in [[at(1.0, 5.0), GOAL], [START, at(13.0, 13.0)]] {
        let (planned, ends) = serve(&mesh, |tick| if tick < 2 { [START, GOAL] } else { later });
        let corridor = complete(planned);
        assert_eq!([corridor.position(), corridor.target()], ends);
    }
}

#[test]
fn a_goal_that_never_stops_jumping_still_gets_an_answer() {
    let mesh = drawn(&[SERPENT, &["#######", "......."]].concat());
    let jumping = |tick| if tick == 0 { GOAL } else { at(f32::from(tick % 14), 21.0) };
    let (planned, _) = serve(&mesh, |tick| [START, jumping(tick)]);
    assert!(matches!(planned, Planned::Partial(_)), "{planned:?}");
}

#[test]
fn a_waiting_request_keeps_its_place_and_a_restarted_one_goes_last() {
    let (mesh, mut queue) = (drawn(SERPENT), queue_of(4));
    assert_eq!(update(&mut queue, &mesh, 10, |_| [START, GOAL]), []);
    [1, 0].into_iter().for_each(|key| queue.request(key));
    queue.cancel(2);
    assert_eq!((queue.len(), queue.contains(1), queue.contains(2)), (3, true, false));
    assert_eq!(keys(&update(&mut queue, &mesh, usize::MAX, |_| [START, GOAL])), [1, 3, 0]);
}

#[test]
fn a_search_that_the_mesh_changes_under_starts_again() {
    let (mut mesh, mut queue) = (drawn(SERPENT), queue_of(1));
    assert_eq!(update(&mut queue, &mesh, 10, |_| [START, GOAL]), []);
    let patch = vec![vec2(2.5, 0.5), vec2(3.5, 0.5), vec2(3.0, 1.5)];
    mesh.paint(&AreaPrism::new(patch, -1.0..=1.0, AreaId(1))).unwrap();
    let (_, planned) = update(&mut queue, &mesh, 1000, |_| [START, GOAL]).remove(0);
    is_joined(&mesh, &complete(planned)).unwrap();
}

#[test]
fn an_agent_on_ground_that_was_shut_gets_a_way_off_it() {
    let mut mesh = drawn(SERPENT);
    let shut = Traits { flags: Flags::DISABLED, ..Traits::default() };
    mesh.set_traits(mesh.nearest_point(START).unwrap().polygon, shut).unwrap();
    let (planned, [start, _]) = serve(&mesh, |_| [START, GOAL]);
    assert_eq!(complete(planned).position(), start);
}
