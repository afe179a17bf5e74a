//! Cases that are drawn by hand.

use navscope::crowd::{CornerKind, Corridor};
use navscope::glam::{Vec3, vec2, vec3};
use navscope::{
    AreaFilter, AreaId, AreaPrism, Builder, Flags, NavMesh, OffMeshLink, PathSearch, QueryError,
    Scratch, Traits,
};

use super::{at, corners, drawn, is_joined, planned, walk};
use crate::kit::{PLACES, Sketch, settings};

const BEND: &[&str] = &["...", "##.", "##."];
const PILLAR: &[&str] = &[".....", "..#..", ".....", "....."];

fn positions(mesh: &NavMesh, corridor: &Corridor) -> Vec<Vec3> {
    corners(mesh, corridor, usize::MAX).iter().map(|corner| corner.position).collect()
}

fn push(mesh: &NavMesh, corridor: &mut Corridor, way: &[Vec3]) {
    for &point in way {
        corridor.move_to(mesh, point, &AreaFilter::default(), &mut Scratch::default()).unwrap();
    }
}

fn as_is(sketch: Sketch) -> NavMesh {
    sketch.build(PLACES[0], &settings(|settings| settings.builder = Builder::AsIs)).mesh
}

/// Pushed over the pillar's north side, so that the corridor runs back round it.
fn round_the_pillar(mesh: &NavMesh) -> Corridor {
    let mut corridor = planned(mesh, at(1.0, 5.0), at(9.0, 5.0), &AreaFilter::default());
    push(mesh, &mut corridor, &[at(1.0, 1.0), at(5.0, 1.0)]);
    corridor
}

#[test]
fn a_turn_underfoot_is_left_out_and_does_not_hold_the_agent() {
    let mesh = drawn(BEND);
    let mut corridor = planned(&mesh, at(1.0, 1.0), at(4.0, 5.0), &AreaFilter::default());
    assert_eq!(positions(&mesh, &corridor), [at(4.0, 2.0), at(4.0, 5.0)]);
    push(&mesh, &mut corridor, &[at(3.995, 2.0)]);
    assert_eq!(positions(&mesh, &corridor), [at(4.0, 5.0)]);
    push(&mesh, &mut corridor, &[at(3.995, 2.5)]);
    assert_eq!(corridor.position().position, at(4.0, 2.5));
}

#[test]
fn pushing_an_agent_back_brings_its_corner_back() {
    let mesh = drawn(BEND);
    let mut corridor = planned(&mesh, at(5.0, 3.0), at(5.0, 5.0), &AreaFilter::default());
    push(&mesh, &mut corridor, &[at(5.0, 1.0), at(1.0, 1.0)]);
    assert_eq!(positions(&mesh, &corridor), [at(4.0, 2.0), at(5.0, 5.0)]);
}

#[test]
fn a_target_that_is_led_round_a_bend_and_back_leaves_nothing_behind() {
    let mesh = drawn(BEND);
    let start = Corridor::new(mesh.nearest_point(at(1.0, 1.0)).unwrap());
    let mut corridor = start.clone();
    let lead = |corridor: &mut Corridor, way: [Vec3; 2]| {
        for to in way {
            corridor
                .move_target(&mesh, to, &AreaFilter::default(), &mut Scratch::default())
                .unwrap();
        }
    };
    lead(&mut corridor, [at(5.0, 1.0), at(5.0, 5.0)]);
    assert_eq!(positions(&mesh, &corridor), [at(4.0, 2.0), at(5.0, 5.0)]);
    lead(&mut corridor, [at(5.0, 1.0), at(1.0, 1.0)]);
    assert_eq!(corridor, start);
}

#[test]
fn a_fan_of_needles_is_walked_round_its_hub() {
    // Each has a slope of its own, so none is merged with the next.
    let rim = |index: u8| {
        let (sin, cos) = (f32::from(index) * 2.0).to_radians().sin_cos();
        vec3(5.0 * cos, f32::from(index % 2) * 0.1, -5.0 * sin)
    };
    let needle = |fan: Sketch, index| fan.face(&[Vec3::ZERO, rim(index), rim(index + 1)]);
    let mesh = as_is((0..170).fold(Sketch::new(), needle));
    for share in [0.0, 0.001, 0.5] {
        let corridor = planned(&mesh, rim(1) * share, rim(169) * 0.5, &AreaFilter::default());
        let walked = walk(&mesh, corridor, 0.06).unwrap();
        assert!((walked - 2.5 - 5.0 * share).abs() < 0.1, "{walked} from {share}");
    }
}

#[test]
fn of_two_portals_between_the_same_polygons_it_keeps_to_the_one_that_was_used() {
    // A floor and a slope, with a fence along the middle of the line where they meet.
    let strip =
        |sketch: Sketch, z| sketch.floor([-4.0, 0.0], 0.0, z).ramp([0.0, 4.0], [0.0, 1.0], z);
    let ground = [[0.0, 2.0], [2.0, 6.0], [6.0, 8.0]].into_iter().fold(Sketch::new(), strip);
    let mesh = as_is(ground.wall(0.0, [0.0, 2.0], [2.0, 6.0]));
    assert_eq!(mesh.polygon_count(), 2);
    for (z, fence_end, other_z, other_end) in [(3.0, 2.0, 7.0, 6.0), (5.0, 6.0, 1.0, 2.0)] {
        let mut corridor = planned(&mesh, at(-1.0, z), at(1.0, z), &AreaFilter::default());
        assert_eq!(positions(&mesh, &corridor)[0], at(0.0, fence_end));
        push(&mesh, &mut corridor, &[at(-1.0, other_z), at(1.0, other_z), at(-1.0, other_z)]);
        assert_eq!(positions(&mesh, &corridor)[0], at(0.0, other_end));
        is_joined(&mesh, &corridor).unwrap();
        walk(&mesh, corridor, 0.06).unwrap();
    }
}

#[test]
fn passing_under_a_bridge_does_not_skip_the_way_onto_it() {
    let ground = Sketch::new().floor([-14.0, 14.0], 0.0, [-10.0, 10.0]);
    let bridge = ground.wedge([-10.0, -3.0], 3.0, [-2.5, 2.5]).floor([-3.0, 8.0], 3.0, [-2.5, 2.5]);
    let mesh = bridge.build(PLACES[0], &settings(|_| {})).mesh;
    let (filter, deck) = (AreaFilter::default(), vec3(4.0, 3.0, 0.0));
    let mut corridor = planned(&mesh, at(6.0, 0.0), deck, &filter);
    push(&mesh, &mut corridor, &[at(4.0, 0.0)]);
    corridor.shortcut_by_sight(&mesh, deck, 30.0, &filter, &mut Scratch::default()).unwrap();
    assert!(corridor.position().position.y < 1.0);
    assert!(walk(&mesh, corridor, 0.1).unwrap() > 20.0);
}

#[test]
fn links_are_taken_one_at_a_time_and_the_corners_stop_at_each() {
    let mut mesh = drawn(&[".#.#."]);
    let ends = [[at(1.5, 1.0), at(4.5, 1.0)], [at(5.5, 1.0), at(8.5, 1.0)]];
    let ids = ends.map(|[from, to]| mesh.add_link(OffMeshLink::new(to, from, true)));
    let mut corridor = planned(&mesh, at(1.0, 1.0), at(9.0, 1.0), &AreaFilter::default());
    assert_eq!(corridor.length(&mesh), Ok(8.0));
    for (id, [from, to]) in ids.into_iter().zip(ends) {
        let [corner] = corners(&mesh, &corridor, 4)[..] else { panic!("{corridor:?}") };
        assert_eq!((corner.position, corner.kind), (from, CornerKind::Link));
        let (link, start, landing) = corridor.next_link().unwrap();
        assert_eq!((link, start.position, landing.position), (id, from, to));
        corridor.take_link();
        assert_eq!(corridor.position(), landing);
    }
    assert_eq!((corridor.next_link(), positions(&mesh, &corridor)), (None, vec![at(9.0, 1.0)]));
}

#[test]
fn a_cheap_link_within_one_polygon_outlasts_moves_and_shortcuts() {
    let mut mesh = as_is(Sketch::new().floor([0.0, 20.0], 0.0, [0.0, 4.0]));
    let mut belt = OffMeshLink::new(at(2.0, 1.0), at(18.0, 1.0), true);
    belt.traits.area = AreaId(1);
    let (link, mut filter) = (mesh.add_link(belt), AreaFilter::default());
    filter.set_cost(AreaId(1), 0.1).unwrap();
    let (goal, scratch) = (at(1.0, 2.0), &mut Scratch::default());
    let mut corridor = planned(&mesh, at(19.0, 2.0), goal, &filter);
    push(&mesh, &mut corridor, &[at(19.0, -1.0)]);
    assert!(!corridor.shortcut_by_sight(&mesh, goal, 30.0, &filter, scratch).unwrap().taken);
    let (id, from, _) = corridor.next_link().unwrap();
    assert_eq!((id, from.position), (link, belt.to));
}

#[test]
fn sight_cuts_a_detour_across_open_ground_but_not_through_mud() {
    let mut mesh = as_is(Sketch::new().floor([0.0, 12.0], 0.0, [0.0, 12.0]));
    let square = vec![vec2(4.0, 4.0), vec2(8.0, 4.0), vec2(8.0, 8.0), vec2(4.0, 8.0)];
    mesh.paint(&AreaPrism::new(square, -1.0..=1.0, AreaId(1))).unwrap();
    let (plain, mut muddy) = (AreaFilter::default(), AreaFilter::default());
    muddy.set_cost(AreaId(1), 10.0).unwrap();
    let (goal, scratch) = (at(11.0, 6.0), &mut Scratch::default());
    let mut corridor = planned(&mesh, at(1.0, 6.0), goal, &muddy);
    assert!(!corridor.shortcut_by_sight(&mesh, goal, 30.0, &muddy, scratch).unwrap().taken);
    assert_eq!(
        corridor.shortcut_by_search(&mesh, &muddy, 32, &mut PathSearch::default()),
        Ok(false)
    );
    let short = corridor.shortcut_by_sight(&mesh, goal, 2.0, &plain, scratch).unwrap();
    assert_eq!((short.end, short.taken), (at(3.0, 6.0), false));
    assert!(corridor.shortcut_by_sight(&mesh, goal, 30.0, &plain, scratch).unwrap().taken);
    assert_eq!(positions(&mesh, &corridor), [goal]);
}

#[test]
fn a_search_finds_the_near_side_of_a_pillar_that_stops_the_ray() {
    let (mesh, filter, goal) = (drawn(PILLAR), AreaFilter::default(), at(9.0, 5.0));
    let mut corridor = round_the_pillar(&mesh);
    push(&mesh, &mut corridor, &[at(4.5, 1.5)]);
    let sight = corridor.shortcut_by_sight(&mesh, goal, 30.0, &filter, &mut Scratch::default());
    assert!(sight.is_ok_and(|sight| !sight.taken && sight.end.z == 2.0));
    let search = &mut PathSearch::default();
    assert_eq!(corridor.shortcut_by_search(&mesh, &filter, 32, search), Ok(true));
    assert_eq!(positions(&mesh, &corridor), [at(6.0, 2.0), goal]);
    assert_eq!(corridor.shortcut_by_search(&mesh, &filter, 32, search), Ok(false));
    is_joined(&mesh, &corridor).unwrap();
}

#[test]
fn it_notices_a_shut_polygon_a_removed_link_and_a_replaced_tile() {
    let (mut mesh, filter) = (drawn(&["...", "##.", "..#"]), AreaFilter::default());
    let link = mesh.add_link(OffMeshLink::new(at(5.0, 3.0), at(3.0, 5.0), false));
    let corridor = planned(&mesh, at(1.0, 1.0), at(1.0, 5.0), &filter);
    let shut = Traits { flags: Flags::DISABLED, ..Traits::default() };
    for (place, polygon) in corridor.polygons().enumerate() {
        let mut changed = mesh.clone();
        changed.set_traits(polygon, shut).unwrap();
        assert_eq!(corridor.is_valid(&changed, &filter), place == 0, "only its own may be shut");
    }
    let mut no_jumps = filter.clone();
    no_jumps.exclude = Flags::JUMP;
    assert!(!corridor.is_valid(&mesh, &no_jumps));

    let (mut unlinked, path) = (mesh.clone(), mesh.find_path(at(1.0, 1.0), at(1.0, 5.0)));
    unlinked.remove_link(link);
    assert!(!corridor.is_valid(&unlinked, &filter));
    assert!(Corridor::from_path(&unlinked, path.path().unwrap()).is_err());

    let patch = vec![vec2(0.5, 0.5), vec2(1.5, 0.5), vec2(1.0, 1.5)];
    mesh.paint(&AreaPrism::new(patch, -1.0..=1.0, AreaId(1))).unwrap();
    assert!(!corridor.is_valid(&mesh, &filter));
    assert!(matches!(corridor.corners(&mesh, 1, &mut Vec::new()), Err(QueryError::Stale(_))));
}

#[test]
fn bad_arguments_are_refused_and_change_nothing() {
    let (mesh, filter, scratch) = (drawn(PILLAR), &AreaFilter::default(), &mut Scratch::default());
    let mut corridor = round_the_pillar(&mesh);
    for point in [Vec3::NAN, Vec3::INFINITY, vec3(5.0, f32::NAN, 1.0)] {
        assert!(corridor.move_to(&mesh, point, filter, scratch).is_err());
        assert!(corridor.move_target(&mesh, point, filter, scratch).is_err());
        assert!(corridor.shortcut_by_sight(&mesh, point, 9.0, filter, scratch).is_err());
    }
    assert!(corridor.shortcut_by_sight(&mesh, Vec3::ZERO, -1.0, filter, scratch).is_err());
    assert_eq!(corridor, round_the_pillar(&mesh));
}
