//! Who flies, and how finely the air is covered.

use super::FlightError;

/// Settings of a flight graph. Start from the default and change fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlightSettings {
    /// Of the ball that flies, in metres; by default 0.5.
    pub radius: f32,
    /// The side of the cells beside geometry, in metres; by default 2.
    pub spacing: f32,
    /// How far round each piece's box the air is covered, in metres; by default 4.
    pub margin: f32,
}

impl Default for FlightSettings {
    fn default() -> Self {
        Self { radius: 0.5, spacing: 2.0, margin: 4.0 }
    }
}

impl FlightSettings {
    /// Checks each setting's range, as a build does first.
    pub fn validate(&self) -> Result<(), FlightError> {
        const NOT_NEGATIVE: &str = "a number of metres, 0 or more";
        let checks = [
            ("radius", self.radius, self.radius >= 0.0, NOT_NEGATIVE),
            ("spacing", self.spacing, self.spacing > 0.0, "a number of metres above 0"),
            ("margin", self.margin, self.margin >= 0.0, NOT_NEGATIVE),
        ];
        match checks.into_iter().find(|&(_, value, in_range, _)| !in_range || !value.is_finite()) {
            Some((name, value, _, allowed)) => {
                Err(FlightError::BadSetting { name, value, allowed })
            }
            None => Ok(()),
        }
    }

    /// The radius that is kept. A flier of no size must still not pass through a face.
    pub(super) fn clearance(&self) -> f64 {
        f64::from(self.radius).max(1e-4)
    }
}
