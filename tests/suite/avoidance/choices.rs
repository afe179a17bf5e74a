//! Single choices, against brute force.

use navscope::crowd::{HalfPlane, Obstacle};
use navscope::glam::vec2;

use super::*;

/// Runs a check on seeded situations with up to 8 discs, none nearer than `nearest`, and 3 walls.
fn for_random_situations(count: u64, nearest: f32, mut check: impl FnMut(&Situation)) {
    for seed in 0..count {
        let random = &mut Rng::with_seed(seed);
        let mut discs: Vec<_> = (0..random.usize(0..=8))
            .map(|_| Disc {
                offset: direction(random) * (nearest + 4.0 * random.f32()),
                radius: RADIUS,
                velocity: within(random, SPEED),
                desired: within(random, SPEED),
                share: if random.bool() { 0.5 } else { 1.0 },
            })
            .collect();
        discs.sort_by(|a, b| a.offset.length().total_cmp(&b.offset.length()));
        let walls: Vec<_> = (0..random.usize(0..=3))
            .map(|_| Barrier { start: within(random, 2.0), end: within(random, 2.0) })
            .collect();
        check(&situation(within(random, SPEED), within(random, SPEED), &discs, &walls));
    }
}

/// When a point that leaves the origin first comes within `touching` of `offset`, by small steps.
fn stepped_impact(offset: Vec2, velocity: Vec2, touching: f32) -> f32 {
    let mut times = (0..=1000).map(|step| step as f32 * HORIZON / 1000.0);
    times.find(|&time| offset.distance(velocity * time) < touching).unwrap_or(f32::INFINITY)
}

/// How far inside all of the half-planes the velocity is.
fn slack<'a>(planes: impl IntoIterator<Item = &'a HalfPlane>, velocity: Vec2) -> f32 {
    let kept = planes.into_iter().filter(|plane| !plane.dropped);
    kept.map(|plane| plane.normal.dot(velocity - plane.point)).fold(f32::INFINITY, f32::min)
}

fn lattice() -> impl Iterator<Item = Vec2> {
    let points = (-40..=40).flat_map(|x| (-40..=40).map(move |y| vec2(x as f32, y as f32)));
    points.map(|point| point * SPEED / 40.0).filter(|point| point.length() <= SPEED)
}

#[test]
fn explaining_makes_the_same_choice_within_the_top_speed() {
    for_random_situations(500, 0.5, |situation| {
        for &method in Avoidance::ALL {
            let chosen = method.choose(situation);
            assert_eq!(method.explain(situation).chosen, chosen, "{method:?} {situation:?}");
            assert!(chosen.length() <= SPEED * 1.0001, "{method:?} {situation:?}");
        }
    });
}

#[test]
fn orca_takes_the_allowed_velocity_nearest_to_its_aim() {
    let mut moved = 0;
    for_random_situations(300, 0.7, |situation| {
        let space = Avoidance::Orca.explain(situation);
        assert!(slack(&space.half_planes, space.chosen) > -1e-3, "{situation:?}");
        let allowed = lattice().filter(|&velocity| slack(&space.half_planes, velocity) >= 0.0);
        for velocity in allowed.chain(space.feasible.iter().copied()) {
            assert!(slack(&space.half_planes, velocity) > -1e-3, "{situation:?}");
            let gain = space.chosen.distance(space.aim) - velocity.distance(space.aim);
            assert!(gain < 1e-3, "{velocity} is nearer in {situation:?}");
        }
        moved += usize::from(space.chosen != space.aim);
    });
    assert!(moved > 100, "only {moved} situations put ORCA to work");
}

#[test]
fn orca_drops_only_discs_that_contradict_walls_and_nearer_discs() {
    let mut dropped = 0;
    for_random_situations(300, 0.7, |situation| {
        let planes = Avoidance::Orca.explain(situation).half_planes;
        for (index, plane) in planes.iter().enumerate().filter(|(_, plane)| plane.dropped) {
            assert!(matches!(plane.source, Obstacle::Disc(_)));
            let fits = |velocity: Vec2| {
                plane.normal.dot(velocity - plane.point) > 0.0
                    && slack(&planes[..index], velocity) > 0.0
            };
            assert!(!lattice().any(fits), "{situation:?}");
            dropped += 1;
        }
    });
    assert!(dropped > 30, "only {dropped} constraints were dropped");
}

#[test]
fn two_movers_that_both_use_orca_do_not_meet_within_the_horizon() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..2000 {
        let offset = direction(random) * (1.01 + 5.0 * random.f32());
        // Slow enough that each can always do its share.
        let [ours, theirs] = [(); 2].map(|()| (within(random, 2.0), within(random, SPEED)));
        let choose = |offset, own: (Vec2, Vec2), (velocity, desired), share| {
            let discs = [Disc { offset, radius: RADIUS, velocity, desired, share }];
            Avoidance::Orca.choose(&situation(own.0, own.1, &discs, &[]))
        };
        let share = 0.1 + 0.8 * random.f32();
        let relative =
            choose(offset, ours, theirs, share) - choose(-offset, theirs, ours, 1.0 - share);
        assert_eq!(stepped_impact(offset, relative, 0.998), f32::INFINITY, "{ours:?} {theirs:?}");
    }
}

fn without_walls(mut situation: Situation) -> Situation {
    situation.walls = &[];
    situation
}

#[test]
fn times_to_impact_agree_with_stepping() {
    let mut impacts = 0;
    for_random_situations(25, 1.05, |situation| {
        let (situation, now) = (without_walls(*situation), situation.mover.velocity);
        for sample in Avoidance::Adaptive.explain(&situation).samples {
            let stepped = |touching| {
                let time = |disc: &Disc| {
                    let relative = now + (sample.velocity - now) / disc.share - disc.velocity;
                    stepped_impact(disc.offset, relative, touching)
                };
                situation.discs.iter().map(time).fold(f32::INFINITY, f32::min)
            };
            let allowed = stepped(1.01) - 0.003..=stepped(0.99);
            assert!(allowed.contains(&sample.time_to_impact), "{sample:?} is not in {allowed:?}");
            impacts += usize::from(sample.time_to_impact.is_finite());
        }
    });
    assert!(impacts > 300, "only {impacts} samples meet a disc");
}

#[test]
fn sampling_takes_the_lowest_penalty_unless_the_desired_velocity_is_free() {
    for_random_situations(200, 0.7, |situation| {
        let situation = without_walls(*situation);
        for method in [Avoidance::Grid, Avoidance::Adaptive] {
            let space = method.explain(&situation);
            let best = space.samples.iter().min_by(|a, b| a.penalty.total_cmp(&b.penalty)).unwrap();
            let is_free = space.samples[0].time_to_impact.is_infinite();
            assert_eq!(space.chosen, if is_free { situation.mover.desired } else { best.velocity });
            assert_eq!(best.penalty, best.detour + best.change + best.side + best.impact);
        }
    });
}

#[test]
fn adaptive_sampling_starts_with_two_rings_of_seven_turned_to_the_desired_velocity() {
    let desired = vec2(0.6, 0.8) * SPEED;
    let space = Avoidance::Adaptive.explain(&situation(desired, desired, &[post(desired)], &[]));
    let first = &space.samples[1..16];
    let on_ring = |speed: f32| {
        first.iter().filter(|sample| (sample.velocity.length() - speed).abs() < 1e-4).count()
    };
    assert_eq!([SPEED, SPEED / 2.0, 0.0].map(on_ring), [7, 7, 1]);
    assert!(first[0].velocity.distance(desired) < 1e-4);
    assert!(space.samples.last().unwrap().spacing < first[0].spacing / 8.0);
}

#[test]
fn the_last_of_hundreds_of_obstacles_still_counts() {
    let ahead = Vec2::X * SPEED;
    let mut discs: Vec<_> = (0..300).map(|i| post(vec2(-1.5, i as f32 * 0.001))).collect();
    let mut walls = vec![Barrier { start: vec2(-0.5, -1.0), end: vec2(-0.5, 1.0) }; 300];
    for method in methods() {
        assert_eq!(method.choose(&situation(ahead, ahead, &discs, &walls)), ahead);
    }
    discs.push(post(vec2(2.0, 0.0)));
    walls.push(Barrier { start: vec2(0.4, 9.0), end: vec2(0.4, -9.0) });
    for method in methods() {
        let chosen = method.choose(&situation(ahead, ahead, &discs, &[]));
        assert_eq!(stepped_impact(vec2(2.0, 0.0), chosen, 0.99), f32::INFINITY, "{method:?}");
        assert!(method.choose(&situation(ahead, ahead, &[], &walls)).x < 1.1, "{method:?}");
    }
}

#[test]
fn discs_that_overlap_part_without_being_flung() {
    let discs = [post(vec2(0.8, 0.0))];
    for method in methods() {
        let chosen = method.choose(&situation(Vec2::ZERO, Vec2::ZERO, &discs, &[]));
        assert!(chosen.x < -0.3 && chosen.length() < 2.0, "{method:?} {chosen}");
    }
}

#[test]
fn degenerate_numbers_give_a_finite_velocity() {
    const ODD: [f32; 10] = [0.0, 0.0, 0.0, 1.0, -1.0, 1e-30, 1e-7, 1e30, f32::INFINITY, f32::NAN];
    let random = std::cell::RefCell::new(Rng::with_seed(1));
    let number = || {
        let mut random = random.borrow_mut();
        if random.u8(0..3) == 0 { ODD[random.usize(..ODD.len())] } else { random.f32() }
    };
    let vector = || if number() == 0.0 { Vec2::ZERO } else { vec2(number(), number()) };
    for _ in 0..20_000 {
        let disc = |()| Disc {
            offset: vector(),
            radius: number(),
            velocity: vector(),
            desired: vector(),
            share: number(),
        };
        let mover =
            Mover { radius: number(), max_speed: number(), velocity: vector(), desired: vector() };
        let discs = [(); 2].map(disc);
        let walls = [(); 2].map(|()| Barrier { start: vector(), end: vector() });
        let mut situation = Situation::new(mover, &discs, &walls, number());
        (situation.horizon, situation.wall_horizon) = (number(), number());
        for &method in Avoidance::ALL {
            assert!(method.choose(&situation).is_finite(), "{method:?} {situation:?}");
        }
    }
}

#[test]
fn a_disc_with_a_number_that_is_not_finite_is_ignored() {
    let (ahead, sound) = (Vec2::X * SPEED, post(vec2(2.0, 0.0)));
    let broken = [
        Disc { offset: Vec2::NAN, ..sound },
        Disc { radius: f32::INFINITY, ..sound },
        Disc { velocity: Vec2::INFINITY, ..sound },
        Disc { share: f32::NAN, ..sound },
    ];
    for method in methods() {
        assert_eq!(method.choose(&situation(ahead, ahead, &broken, &[])), ahead);
    }
}
