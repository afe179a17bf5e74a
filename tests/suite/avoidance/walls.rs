//! Walls must stop a mover that heads into them, and never one that follows a path.

use navscope::glam::vec2;

use super::*;

/// The barriers along a line of points, as seen from `from`.
fn barriers(points: &[Vec2], from: Vec2) -> Vec<Barrier> {
    points.windows(2).map(|ends| Barrier { start: ends[0] - from, end: ends[1] - from }).collect()
}

/// Walks from corner to corner of `path` beside the walls along `outline`, turned and moved far
/// enough out for rounding to show, and checks that every step is taken as desired.
fn assert_walks_freely(outline: &[Vec2], path: &[Vec2]) {
    let random = &mut Rng::with_seed(1);
    for _ in 0..20 {
        let (turn, shift) = (direction(random), within(random, 2000.0));
        let place = |points: &[Vec2]| points.iter().map(|&p| turn.rotate(p) + shift).collect();
        let (outline, path): (Vec<_>, Vec<_>) = (place(outline), place(path));
        let (mut at, mut velocity) = (path[0], Vec2::ZERO);
        for &corner in &path[1..] {
            while at.distance(corner) > 0.01 {
                let (desired, walls) = ((corner - at).normalize() * SPEED, barriers(&outline, at));
                for method in methods() {
                    let chosen = method.choose(&situation(velocity, desired, &[], &walls));
                    assert_eq!(chosen, desired, "{method:?} with {walls:?}");
                }
                (at, velocity) = (at.move_towards(corner, SPEED * TICK), desired);
            }
        }
    }
}

#[test]
fn a_path_along_a_wall_and_round_its_rounded_end_is_not_slowed() {
    // Open ground is outside, so the outline turns right as seen from above.
    let arc = (0..=6).map(|step| Vec2::from_angle((step as f32 * 30.0 - 90.0).to_radians()) * 0.5);
    let mut outline = vec![vec2(-3.0, -0.5), vec2(-1.0, -0.5)];
    outline.extend(arc.chain([vec2(-3.0, 0.5)]));
    assert_walks_freely(&outline, &outline);
    let mut from_the_open = vec![vec2(-2.0, -2.0)];
    from_the_open.extend(&outline[3..]);
    assert_walks_freely(&outline, &from_the_open);
    from_the_open.reverse();
    assert_walks_freely(&outline, &from_the_open);
}

#[test]
fn a_path_exactly_through_a_sharp_corner_is_not_slowed() {
    let outline = [vec2(-3.0, -0.3), Vec2::ZERO, vec2(-3.0, 0.3)];
    for from in [vec2(-2.0, -2.0), vec2(0.0, -2.0), vec2(1.0, -2.0)] {
        assert_walks_freely(&outline, &[from, Vec2::ZERO, vec2(-2.0, 2.0)]);
    }
}

#[test]
fn a_mover_that_heads_into_a_wall_of_many_pieces_slides_along_it() {
    let outline: Vec<_> = (-5..60).map(|x| vec2(x as f32 * 0.4, 0.0)).collect();
    let desired = vec2(0.8, 0.6) * SPEED;
    for method in methods() {
        let (mut at, mut velocity) = (vec2(0.0, -1.5), Vec2::ZERO);
        let mut pressed = 0;
        for _ in 0..240 {
            velocity = method.choose(&situation(velocity, desired, &[], &barriers(&outline, at)));
            at += velocity * TICK;
            pressed += usize::from(at.y > 0.005);
            at.y = at.y.min(0.0);
        }
        // A step that aims at a joint counts as passing a corner.
        assert!(pressed < 48, "{method:?} pressed into the wall in {pressed} steps of 240");
        assert!(at.x > 0.9 * desired.x * 4.0, "{method:?} got only to {at}");
    }
}

#[test]
fn a_mover_on_a_wall_passes_a_disc_on_the_open_side() {
    let ahead = Vec2::X * SPEED;
    let on_the_right = Barrier { start: vec2(-9.0, 0.0), end: vec2(9.0, 0.0) };
    let on_the_left = Barrier { start: on_the_right.end, end: on_the_right.start };
    for (wall, open) in [(on_the_right, -1.0), (on_the_left, 1.0)] {
        let places = [vec2(1.1, 0.0), vec2(2.0, 0.0), vec2(3.0, 0.4 * open)];
        for (method, place) in methods().flat_map(|method| places.map(|place| (method, place))) {
            let (mut at, mut velocity) = (Vec2::ZERO, ahead);
            for _ in 0..240 {
                let discs = [post(place - at)];
                let walls = barriers(&[wall.start * 9.0, wall.end * 9.0], at);
                velocity = method.choose(&situation(velocity, ahead, &discs, &walls));
                at += velocity * TICK;
                at.y = (at.y * open).max(0.0) * open;
                assert!(discs[0].offset.length() > 0.95, "{method:?} overlaps at {at}");
            }
            assert!(at.x > 6.0, "{method:?} got only to {at} past {place}, on side {open}");
        }
    }
}

#[test]
fn a_wall_stops_nothing_from_behind() {
    let (ahead, walls) =
        (Vec2::X * SPEED, barriers(&[vec2(0.5, -2.0), vec2(0.5, 2.0)], Vec2::ZERO));
    for method in methods() {
        assert_eq!(method.choose(&situation(ahead, ahead, &[], &walls)), ahead);
    }
}
