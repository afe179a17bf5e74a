//! The kinds of value that the keys of a scene file take.

use std::path::{Path, PathBuf};

use glam::{Vec2, Vec3};
use serde::Deserialize;
use toml::Spanned;

use super::fault::Fault;
use crate::formats::{self, text::quoted};
use crate::scene::NAMED_FLAGS;
use crate::{AreaId, Flags};

/// A value that may be left out, with its place in the text for errors.
pub(super) type Key<T> = Option<Spanned<T>>;

/// Finite, and written with a point or without.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct Number(pub f32);

impl TryFrom<f64> for Number {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let narrow = number as f32;
        narrow.is_finite().then_some(Self(narrow)).ok_or_else(|| {
            format!("{number:e} is out of range; it must be a finite number below 3e38")
        })
    }
}

/// A whole number in a range, written with a point or without.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct Whole<const LEAST: u64, const MOST: u64>(pub u64);

/// Every whole number up to this is exact as it is read.
pub(super) const MOST_EXACT: u64 = 9_000_000_000_000_000;
pub(super) type Whole32<const LEAST: u64> = Whole<LEAST, { u32::MAX as u64 }>;
pub(super) type AreaNumber = Whole<0, { u16::MAX as u64 }>;

impl<const LEAST: u64, const MOST: u64> TryFrom<f64> for Whole<LEAST, MOST> {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let whole = number as u64;
        (whole as f64 == number && (LEAST..=MOST).contains(&whole))
            .then_some(Self(whole))
            .ok_or_else(|| format!("it must be a whole number from {LEAST} to {MOST}"))
    }
}

impl From<AreaNumber> for AreaId {
    fn from(number: AreaNumber) -> Self {
        Self(number.0 as u16)
    }
}

// Points are read as lists, because a fixed array would pass over numbers too many.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(try_from = "Vec<Number>")]
pub(super) struct Point(pub Vec3);

impl TryFrom<Vec<Number>> for Point {
    type Error = String;

    fn try_from(numbers: Vec<Number>) -> Result<Self, String> {
        match numbers[..] {
            [x, y, z] => Ok(Self(Vec3::new(x.0, y.0, z.0))),
            _ => Err(format!("a point is 3 numbers, [x, y, z], not {}", numbers.len())),
        }
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<Number>")]
pub(super) struct PlanPoint(pub Vec2);

impl TryFrom<Vec<Number>> for PlanPoint {
    type Error = String;

    fn try_from(numbers: Vec<Number>) -> Result<Self, String> {
        match numbers[..] {
            [x, z] => Ok(Self(Vec2::new(x.0, z.0))),
            _ => Err(format!("an outline's corner is 2 numbers, [x, z], not {}", numbers.len())),
        }
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<String>")]
pub(super) struct FlagList(pub Flags);

impl TryFrom<Vec<String>> for FlagList {
    type Error = String;

    fn try_from(names: Vec<String>) -> Result<Self, String> {
        let with = |flags: Flags, name: &String| {
            let named = NAMED_FLAGS.iter().find(|known| known.0 == name).map(|known| known.1);
            let own = || u16::from_str_radix(name.strip_prefix("0x")?, 16).ok().map(Flags);
            named.or_else(own).map(|flag| flags | flag).ok_or_else(|| {
                let known = NAMED_FLAGS.map(|(name, _)| name).join(", ");
                format!("unknown flag `{name}`; the flags are {known}, or bits such as \"0x20\"")
            })
        };
        names.iter().try_fold(Flags::NONE, with).map(Self)
    }
}

/// A key, and the field of some settings that it gives.
pub(super) type NumberKey<'a, T> = (&'a Key<Number>, fn(&mut T) -> &mut f32);

/// The defaults with `keys` laid over them. Each is checked in turn, so a fault has its line.
pub(super) fn numbers<T: Default, E: ToString>(
    keys: &[NumberKey<'_, T>],
    check: fn(&T) -> Result<(), E>,
) -> Result<T, Fault> {
    let mut settings = T::default();
    for (key, field) in keys {
        let Some(value) = key else { continue };
        *field(&mut settings) = value.get_ref().0;
        check(&settings).map_err(|error| Fault::at(value.span(), error))?;
    }
    Ok(settings)
}

/// The one of `all` that a key names, in any letter case.
pub(super) fn choice<T: Copy>(
    key: &Key<String>,
    kind: &str,
    all: &[T],
    name_of: fn(T) -> &'static str,
) -> Result<Option<T>, Fault> {
    let Some(name) = key else { return Ok(None) };
    let found = all.iter().copied().find(|&one| name_of(one).eq_ignore_ascii_case(name.get_ref()));
    found.map(Some).ok_or_else(|| {
        let known = all.iter().copied().map(name_of).collect::<Vec<_>>().join(", ");
        let cause = format!("there is no {kind} {}; use one of {known}", quoted(name.get_ref()));
        Fault::at(name.span(), cause)
    })
}

/// The file that a key names.
pub(super) fn named_file(folder: &Path, name: &Spanned<String>) -> Result<PathBuf, Fault> {
    let path = formats::named_file(folder, name.get_ref());
    if name.get_ref().contains(char::is_control) && !path.exists() {
        let cause = "between double quotes, \\ and a letter make a control character, and no such \
                     file is there; write paths with / and not \\";
        return Err(Fault::at(name.span(), cause));
    }
    Ok(path)
}
