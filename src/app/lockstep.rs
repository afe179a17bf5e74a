//! Running the window so that nothing depends on how fast the machine is: each task ends before the
//! frame that started it goes on, and no time limit runs out. The monkey test's seeds repeat by it.

use std::time::Duration;

use egui::{Context, Id};

fn key() -> Id {
    Id::unique("lockstep")
}

#[cfg(test)]
pub fn switch_on(context: &Context) {
    context.data_mut(|data| data.insert_temp(key(), true));
}

pub fn is_on(context: &Context) -> bool {
    context.data(|data| data.get_temp(key())).unwrap_or(false)
}

/// A limit on the time that a frame spends on something.
pub fn time_limit(context: &Context, usual: Duration) -> Duration {
    if is_on(context) { Duration::MAX } else { usual }
}
