//! Crowds in which everybody is within touch of everybody else.

use navscope::crowd::Order;
use navscope::glam::{Vec3, vec3};

use super::trial::Trial;
use crate::kit::{Sketch, product, settings};

fn on_a_plain() -> Trial {
    let level = Sketch::new().floor([-90.0, 90.0], 0.0, [-90.0, 90.0]).level();
    Trial::new(navscope::build(&level, &settings(|it| it.cell_size = 1.0)).unwrap().mesh)
}

#[test]
fn agents_on_one_spot_take_little_memory_each_and_come_apart() {
    let mut trial = on_a_plain();
    (0..2500).for_each(|_| _ = trial.add(Vec3::ZERO, Order::Stay));
    trial.run(0.2);
    assert!(trial.crowd.memory() < 2500 * 2000, "{} bytes", trial.crowd.memory());
    let have_left = trial.positions().iter().filter(|at| at.length() > 0.1).count();
    assert!(have_left > 1250, "{have_left}");
}

#[test]
fn agents_so_fast_that_any_could_touch_still_keep_out_of_each_other() {
    let mut trial = on_a_plain();
    for (x, z) in product(-24..24_i8, -24..24_i8) {
        trial.add(vec3(x.into(), 0.0, z.into()) * 1.3, Order::GoTo(Vec3::ZERO));
    }
    trial.configure_all(|it| (it.speed, it.acceleration) = (1000.0, 1000.0));
    trial.run(0.2);
    assert!(trial.crowd.memory() < 48 * 48 * 2000, "{} bytes", trial.crowd.memory());
    assert!((0.001..0.12).contains(&trial.overlap), "{}", trial.overlap);
}

#[test]
fn agents_put_down_overlapping_come_to_rest_apart() {
    for (seed, (count, side)) in product(0..3, [(2, 0.6), (16, 0.2), (16, 4.0), (100, 10.0)]) {
        let (mut trial, mut random) = (on_a_plain(), fastrand::Rng::with_seed(seed));
        for _ in 0..count {
            trial.add(vec3(random.f32(), 0.0, random.f32()) * side, Order::Stay);
        }
        assert!(trial.run_to_rest(20.0) < 20.0, "seed {seed}: {count} in {side} m");
        trial.overlap = 0.0;
        trial.tick();
        assert!(trial.overlap < 0.05, "seed {seed}: {count} overlap by {}", trial.overlap);
    }
}
