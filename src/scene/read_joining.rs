//! The `[stitch]` and `[flight]` tables.

use serde::Deserialize;
use toml::Spanned;

use super::read::{Fault, NumberKey, numbers};
use super::tables::{Key, Number};
use crate::flight::FlightSettings;
use crate::formats::text;
use crate::stitch::{StitchMethod, StitchSettings};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "one table headed [stitch]")]
pub(super) struct StitchTable {
    tolerance: Key<Number>,
    max_length: Key<Number>,
    k1: Key<Count>,
    k2: Key<Count>,
    method: Key<String>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "one table headed [flight]")]
pub(super) struct FlightTable {
    radius: Key<Number>,
    spacing: Key<Number>,
    margin: Key<Number>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
struct Count(usize);

impl TryFrom<f64> for Count {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let whole = number as u32;
        (whole > 0 && f64::from(whole) == number)
            .then_some(Self(whole as usize))
            .ok_or_else(|| format!("it must be a whole number from 1 to {}", u32::MAX))
    }
}

impl StitchTable {
    pub(super) fn read(&self) -> Result<StitchSettings, Fault> {
        let lengths: [NumberKey<'_, StitchSettings>; 2] = [
            (&self.tolerance, |settings| &mut settings.tolerance),
            (&self.max_length, |settings| &mut settings.max_length),
        ];
        let mut settings = numbers(&lengths, StitchSettings::check)?;
        settings.k1 = self.k1.as_ref().map_or(settings.k1, |count| count.get_ref().0);
        settings.k2 = self.k2.as_ref().map_or(settings.k2, |count| count.get_ref().0);
        settings.method = self.method.as_ref().map_or(Ok(settings.method), method)?;
        Ok(settings)
    }
}

fn method(name: &Spanned<String>) -> Result<StitchMethod, Fault> {
    StitchMethod::ALL.into_iter().find(|method| method.name() == name.get_ref()).ok_or_else(|| {
        let (asked, known) = (text::quoted(name.get_ref()), StitchMethod::ALL.map(|m| m.name()));
        let cause = format!("there is no method {asked}; the methods are {}", known.join(", "));
        Fault::at(name.span(), cause)
    })
}

impl FlightTable {
    pub(super) fn read(&self) -> Result<FlightSettings, Fault> {
        let keys: [NumberKey<'_, FlightSettings>; 3] = [
            (&self.radius, |settings| &mut settings.radius),
            (&self.spacing, |settings| &mut settings.spacing),
            (&self.margin, |settings| &mut settings.margin),
        ];
        numbers(&keys, FlightSettings::check)
    }
}
