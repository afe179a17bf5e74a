//! Where pairing by rank is not enough, and where nothing is.

use std::cell::Cell;

use navscope::stitch::{Pairing, UnjoinedCause};

use super::*;
use crate::kit::Sketch;

/// A closed box around a lattice of 3 by 3 by 3.
fn cell(corner: Vec3) -> Sketch {
    let [x, y, z] = corner.to_array().map(|low| [low - 0.4, low + 2.4]);
    Sketch::new().block(x, y, z)
}

#[test]
fn the_one_window_is_found_far_from_the_centres() {
    let all = [-50.0, 90.0];
    let level = (Sketch::new().wall(0.2, all, [-50.0, 36.7]).wall(0.2, all, [37.3, 90.0]))
        .wall(0.2, [-50.0, 1.7], [36.7, 37.3])
        .wall(0.2, [2.3, 90.0], [36.7, 37.3])
        .level();
    let rooms = [-4.0, 1.0].map(|x| lattice(Vec3::X * x, [4, 40, 40]));
    let found = stitch(&rooms, &level, &StitchSettings::default(), NO_LIMIT);
    assert_eq!(found.components_after, 1);
    let searches: Vec<_> =
        found.rounds.iter().map(|round| (round.pairing, round.widened)).collect();
    let widening =
        [(Pairing::Ranked, false), (Pairing::RankedWider, true), (Pairing::Nearest, true)];
    assert_eq!(searches, widening);
    assert_eq!(found.rounds[0].pruned.len(), 64);
}

#[test]
fn the_one_short_gap_between_large_components_is_found() {
    let mut plains = [0.0, 90.0].map(|x| lattice(Vec3::X * x, [80, 1, 80]));
    plains[0].extend(lattice(vec3(80.0, 0.0, 79.0), [9, 1, 1]));
    for method in [StitchMethod::Centres, StitchMethod::KdTree] {
        let found = stitch(&plains, &Level::default(), &by(method), 2.1);
        let [only] = found.stitches[..] else { panic!("{:?}", found.stitches) };
        assert_eq!([only.from, only.to], [vec3(88.0, 0.0, 79.0), vec3(90.0, 0.0, 79.0)]);
        let short = stitch(&plains, &Level::default(), &by(method), 1.9);
        assert_eq!(short.unjoined[0].cause, UnjoinedCause::TooFar { max_length: 1.9 });
    }
}

#[test]
fn neighbours_with_a_wall_between_are_joined_by_way_of_a_third() {
    let level = Sketch::new().wall(0.2, [-9.0, 9.0], [-9.0, 9.0]).level();
    let corners = [vec3(-4.0, 0.0, 0.0), vec3(2.0, 0.0, 0.0), vec3(-1.0, 0.0, 40.0)];
    for &method in StitchMethod::ALL {
        let found = stitch(&corners.map(|at| lattice(at, [3; 3])), &level, &by(method), NO_LIMIT);
        assert_eq!(found.components_after, 1);
        assert!(found.rounds[0].stitches.is_empty());
    }
}

#[test]
fn a_sealed_component_is_reported_and_the_rest_are_joined() {
    let corners = [0.0, 5.0, 10.0].map(|x| vec3(x, 0.0, (x - 5.0).abs()));
    let (lattices, level) = (corners.map(|at| lattice(at, [3; 3])), cell(corners[1]).level());
    for &method in StitchMethod::ALL {
        let found = stitch(&lattices, &level, &by(method), NO_LIMIT);
        let [sealed] = &found.unjoined[..] else { panic!("{:?}", found.unjoined) };
        assert_eq!(sealed.components, [1]);
        let UnjoinedCause::Blocked { hit, .. } = sealed.cause else { panic!("{sealed:?}") };
        assert!(((hit - sealed.bounds.centre()).abs().max_element() - 1.4).abs() < 1e-3);
    }
}

#[test]
fn four_hundred_components_are_joined_round_sealed_ones_with_few_tests() {
    let corners = lattice(Vec3::ZERO, [20, 1, 20]).into_iter().map(|cell| cell * 6.0);
    let lattices: Vec<_> = corners.map(|at| lattice(at, [3; 3])).collect();
    let sealed: Vec<_> = (0..400).step_by(13).collect();
    let cells = sealed.iter().map(|&index| cell(lattices[index as usize][0]));
    let level = cells.fold(Sketch::new(), Sketch::and).level();
    let nodes: Vec<_> = lattices.iter().map(Vec::as_slice).collect();
    for (method, max_length) in product(StitchMethod::ALL.to_vec(), [5.0, NO_LIMIT]) {
        let found = stitch(&lattices, &level, &by(method), max_length);
        let mut left: Vec<_> = found.unjoined.iter().flat_map(|g| g.components.clone()).collect();
        left.sort_unstable();
        assert_eq!(left, sealed, "{method:?} within {max_length}");
    }
    // Of 58 million pairs.
    let tests = Cell::new(0);
    let counted = |from, to| {
        tests.set(tests.get() + 1);
        hit(&level, from, to)
    };
    stitch_components(&nodes, &StitchSettings::default(), NO_LIMIT, counted).unwrap();
    assert!(tests.get() < 600_000, "{} tests", tests.get());
}

#[test]
fn tiny_components_keep_nodes_for_their_other_neighbours() {
    let row: Vec<_> =
        (0..30_u8).map(|i| lattice(Vec3::X * 3.0 * f32::from(i), [1, 1, 2])).collect();
    let mut singles = vec![vec![Vec3::ZERO], vec![Vec3::X]];
    let (level, defaults) = (Level::default(), StitchSettings::default());
    assert_eq!(stitch(&row, &level, &defaults, 3.5).components_after, 1);
    singles.push(vec![Vec3::X * 9.0]);
    assert_eq!(
        stitch(&singles, &level, &defaults, NO_LIMIT).unjoined[0].cause,
        UnjoinedCause::NoFreeNode
    );
    singles.push(lattice(Vec3::X * 50.0, [2; 3]));
    assert_eq!(stitch(&singles, &level, &defaults, NO_LIMIT).components_after, 1);
}

#[test]
fn nodes_in_one_spot_and_huge_counts_are_no_trouble() {
    let heaps = [vec![Vec3::ZERO; 700], vec![Vec3::ZERO; 500], vec![Vec3::X; 600]];
    for (method, k) in product(StitchMethod::ALL.to_vec(), [5, usize::MAX]) {
        let settings = settings(|s| (s.method, s.k1, s.k2) = (method, k, k.min(40)));
        assert_eq!(stitch(&heaps, &Level::default(), &settings, NO_LIMIT).components_after, 1);
    }
}
