//! Putting a tool's pins and options into a scene's [`Probe`], and taking them out.

use std::ops::RangeInclusive;

use glam::Vec3;
use navscope::scene::Probe;

/// A choice's value, name and tooltip.
pub type Choice<T> = (T, &'static str, &'static str);

pub fn probe(points: impl IntoIterator<Item = Vec3>) -> Probe {
    let mut probe = Probe::default();
    probe.points.extend(points);
    probe
}

pub fn put_choice<T: PartialEq>(probe: &mut Probe, choices: &[Choice<T>], chosen: T) {
    let chosen = choices.iter().find(|choice| choice.0 == chosen);
    probe.choices.extend(chosen.map(|choice| choice.1.to_lowercase()));
}

/// Leaves `chosen` as it is if the probe names none of the choices.
pub fn take_choice<T: Copy>(probe: &Probe, choices: &[Choice<T>], chosen: &mut T) {
    let is_named =
        |choice: &&Choice<T>| probe.choices.iter().any(|it| it.eq_ignore_ascii_case(choice.1));
    *chosen = choices.iter().find(is_named).map_or(*chosen, |choice| choice.0);
}

/// In the digits that it shows with, since the nearest `f64` has many more.
pub fn put_number(probe: &mut Probe, name: &str, number: impl ToString) {
    probe.numbers.extend(number.to_string().parse().ok().map(|it| (name.to_owned(), it)));
}

/// Brought within `range`, as the tool's own field would.
pub fn number(probe: &Probe, name: &str, range: RangeInclusive<f64>) -> Option<f64> {
    let number = probe.numbers.get(name).filter(|number| !number.is_nan())?;
    Some(number.clamp(*range.start(), *range.end()))
}

pub fn ends(probe: &Probe) -> Vec<Vec3> {
    probe.points.iter().take(2).copied().collect()
}
