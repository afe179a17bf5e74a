//! Movers that have nothing but avoidance to keep them apart.

use navscope::glam::vec2;

use super::*;

struct Outcome {
    /// Until the last one arrived.
    seconds: f32,
    /// Between any two centres.
    nearest: f32,
    /// Where the first mover was when it came nearest to another.
    passing: Vec2,
}

/// Sends each mover to the point opposite its start.
fn swap(method: Avoidance, starts: &[Vec2]) -> Outcome {
    let mut outcome = Outcome { seconds: 0.0, nearest: f32::INFINITY, passing: Vec2::ZERO };
    let mut movers: Vec<_> = starts.iter().map(|&at| Disc { share: 0.5, ..post(at) }).collect();
    let is_away = |(mover, start): (&Disc, &Vec2)| mover.offset.distance(-*start) > RADIUS;
    while outcome.seconds < 60.0 && movers.iter().zip(starts).any(is_away) {
        for (mover, start) in movers.iter_mut().zip(starts) {
            mover.desired = ((-*start - mover.offset) * 2.0).clamp_length_max(SPEED);
        }
        let before = movers.clone();
        for (index, mover) in movers.iter_mut().enumerate() {
            let mut discs = before.clone();
            discs.remove(index);
            discs.iter_mut().for_each(|disc| disc.offset -= mover.offset);
            discs.sort_by(|a, b| a.offset.length().total_cmp(&b.offset.length()));
            discs.truncate(8);
            if discs[0].offset.length() < outcome.nearest {
                outcome.nearest = discs[0].offset.length();
                outcome.passing = if index == 0 { mover.offset } else { outcome.passing };
            }
            mover.velocity = method.choose(&situation(mover.velocity, mover.desired, &discs, &[]));
            mover.offset += mover.velocity * TICK;
        }
        outcome.seconds += TICK;
    }
    outcome
}

fn assert_swap(starts: &[Vec2], seconds: f32, nearest: f32) {
    for method in methods() {
        let outcome = swap(method, starts);
        assert!(outcome.seconds < seconds, "{method:?} took {} s", outcome.seconds);
        assert!(outcome.nearest > nearest, "{method:?} came within {} m", outcome.nearest);
    }
}

#[test]
fn movers_that_meet_exactly_head_on_pass_on_the_right() {
    let starts = [vec2(-8.0, 0.0), vec2(8.0, 0.0)];
    assert_swap(&starts, 5.5, 0.97);
    for method in methods() {
        assert!(swap(method, &starts).passing.y > 0.4, "{method:?}");
    }
    assert!(swap(Avoidance::None, &starts).nearest < 0.1);
}

#[test]
fn movers_that_start_face_to_face_and_touching_get_past() {
    assert_swap(&[vec2(-0.5, 0.0), vec2(0.5, 0.0)], 3.0, 0.95);
}

#[test]
fn movers_that_reach_a_crossing_together_both_get_over() {
    assert_swap(&[vec2(-8.0, 0.0), vec2(0.0, -8.0)], 6.0, 0.97);
}

#[test]
fn a_symmetric_circle_does_not_lock() {
    for count in [3, 4, 8, 24] {
        let turn = |index| Vec2::from_angle(index as f32 * std::f32::consts::TAU / count as f32);
        let starts: Vec<_> = (0..count).map(|index| turn(index) * 8.0).collect();
        assert_swap(&starts, 20.0, 0.85);
    }
}
