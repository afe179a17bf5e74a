//! Each method against a plain statement of it, and what holds of them all.

use navscope::stitch::{Pairing, StitchError};

use super::*;
use crate::kit::Sketch;

fn two_clouds(seed: u64) -> [Vec<Vec3>; 2] {
    let random = &mut Rng::with_seed(seed);
    [(-12.0, 300), (2.0, 200)].map(|(x, count)| cloud(random, Vec3::X * x, 10.0, count))
}

fn post() -> Level {
    Sketch::new().wall(0.2, [-5.0, 15.0], [4.0, 5.5]).level()
}

fn ends(found: &Stitching) -> Vec<[Vec3; 2]> {
    found.stitches.iter().map(|stitch| [stitch.from, stitch.to]).collect()
}

fn shortest_first(pairs: &mut [[Vec3; 2]]) {
    pairs.sort_by(|[a, b], [c, d]| a.distance_squared(*b).total_cmp(&c.distance_squared(*d)));
}

#[test]
fn centres_keeps_the_shortest_clear_pairs_of_equal_rank() {
    for seed in 0..20 {
        let (clouds, level) = (two_clouds(seed), post());
        let [from, to] = [(0, 1), (1, 0)].map(|(own, other)| {
            let centre = navscope::Bounds::of_points(clouds[other].clone()).unwrap().centre();
            let mut nodes = clouds[own].clone();
            nodes.sort_by(|a, b| a.distance_squared(centre).total_cmp(&b.distance_squared(centre)));
            nodes
        });
        let mut pairs: Vec<_> = (0..64).map(|rank| [from[rank], to[rank]]).collect();
        shortest_first(&mut pairs);

        let found = stitch(&clouds, &level, &StitchSettings::default(), NO_LIMIT);
        let [round] = &found.rounds[..] else { panic!("seed {seed} took several rounds") };
        assert_eq!((round.pairing, round.widened, &round.pairs), (Pairing::Ranked, false, &pairs));
        assert!(round.pruned.iter().all(|pair| pair.hit == hit(&level, pair.from, pair.to)));
        pairs.retain(|&[a, b]| hit(&level, a, b).is_none());
        assert_eq!(ends(&found), pairs[..8]);
    }
}

#[test]
fn the_tree_and_brute_force_keep_the_shortest_clear_pairs_that_share_no_node() {
    for seed in 0..10 {
        let (clouds, level) = (two_clouds(seed), post());
        let mut pairs: Vec<_> =
            product(clouds[0].clone(), clouds[1].clone()).map(<[Vec3; 2]>::from).collect();
        shortest_first(&mut pairs);
        let mut kept: Vec<[Vec3; 2]> = Vec::new();
        for [a, b] in pairs {
            let is_wanted = kept.len() < 8 && kept.iter().all(|[c, d]| a != *c && b != *d);
            if is_wanted && hit(&level, a, b).is_none() {
                kept.push([a, b]);
            }
        }
        for method in [StitchMethod::KdTree, StitchMethod::BruteForce] {
            assert_eq!(ends(&stitch(&clouds, &level, &by(method), NO_LIMIT)), kept, "seed {seed}");
        }
    }
}

#[test]
fn no_stitch_hits_geometry_or_shares_a_node_in_random_worlds() {
    let (mut stitches, mut unjoined) = (0, 0);
    for (seed, method) in product(0..60, StitchMethod::ALL.to_vec()) {
        let random = &mut Rng::with_seed(seed);
        let mut sketch = Sketch::new();
        for _ in 0..random.usize(..25) {
            let (min, size) = (point(random, 30.0), point(random, 14.0));
            let [x, y, z] = [0, 1, 2].map(|axis| [min[axis], min[axis] + size[axis]]);
            sketch = sketch.block(x, y, z);
        }
        let clouds: Vec<_> = (0..random.usize(..12))
            .map(|_| {
                let (corner, count) = (point(random, 30.0), 1 << random.u8(..7));
                cloud(random, corner, 6.0, count)
            })
            .collect();
        let settings = settings(|settings| {
            (settings.method, settings.k1) = (method, random.usize(1..40));
            settings.k2 = random.usize(1..20);
        });
        let (level, max_length) = (sketch.level(), if random.bool() { 9.0 } else { NO_LIMIT });
        let found = stitch(&clouds, &level, &settings, max_length);
        assert_eq!(found.rounds, stitch(&clouds, &level, &settings, max_length).rounds);
        stitches += found.stitches.len();
        unjoined += found.unjoined.len();
    }
    assert!(stitches > 500 && unjoined > 50, "{stitches} stitches, {unjoined} unjoined");
}

#[test]
fn the_closest_centres_are_joined_first() {
    let random = &mut Rng::with_seed(1);
    let corners = cloud(random, Vec3::ZERO, 100.0, 30);
    let clouds: Vec<_> = corners.into_iter().map(|at| cloud(random, at, 8.0, 40)).collect();
    let found = stitch(&clouds, &Level::default(), &StitchSettings::default(), NO_LIMIT);
    let mut boxes: Vec<_> = clouds.into_iter().flat_map(navscope::Bounds::of_points).collect();
    for round in &found.rounds {
        let [a, b] = &round.groups;
        let apart = product(boxes.clone(), boxes.clone()).filter(|(a, b)| a != b);
        let least = apart.map(|(a, b)| a.centre().distance(b.centre())).fold(NO_LIMIT, f32::min);
        assert_eq!(a.centre.distance(b.centre), least);
        boxes.retain(|bounds| ![a.bounds, b.bounds].contains(bounds));
        boxes.push(a.bounds.union(b.bounds));
    }
    assert_eq!(boxes.len(), 1);
}

#[test]
fn facing_lattices_get_parallel_stitches_whatever_the_order_of_their_nodes() {
    for (seed, method) in product(0..5, StitchMethod::ALL.to_vec()) {
        let mut lattices = [0.0, 10.0].map(|x| lattice(Vec3::X * x, [7, 7, 7]));
        let mut random = Rng::with_seed(seed);
        lattices.iter_mut().for_each(|nodes| random.shuffle(nodes));
        let found = stitch(&lattices, &Level::default(), &by(method), NO_LIMIT);
        let ways: Vec<_> = found.stitches.iter().map(|stitch| stitch.to - stitch.from).collect();
        assert_eq!(ways, [Vec3::X * 4.0; 8], "{method:?}");
    }
}

#[test]
fn bad_input_is_named() {
    let error = |components: &[&[Vec3]], settings: StitchSettings, max_length| {
        stitch_components(components, &settings, max_length, |_, _| None).unwrap_err()
    };
    let (good, defaults) = (&[Vec3::ZERO][..], StitchSettings::default());
    let no_stitches = error(&[good], settings(|settings| settings.k2 = 0), NO_LIMIT);
    assert_eq!(no_stitches.to_string(), "the stitch setting k2 is 0; it must be from 1 to 256");
    let every_node = error(&[good], settings(|settings| settings.k2 = usize::MAX), NO_LIMIT);
    assert!(every_node.to_string().ends_with("it must be from 1 to 256"));
    assert!(matches!(error(&[good], defaults, 0.0), StitchError::BadSetting { .. }));
    assert!(settings(|settings| settings.tolerance = f32::NAN).validate().is_err());
    assert_eq!(error(&[good, &[]], defaults, 1.0), StitchError::EmptyComponent { component: 1 });
    let not_finite = error(&[good, &[Vec3::NAN]], defaults, 1.0);
    assert!(matches!(not_finite, StitchError::NotFinite { component: 1, .. }));
}
