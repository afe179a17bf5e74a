//! One thing that stops an agent on its way, and how much would have to change.

use glam::{DVec3, Vec3Swizzles};

use super::ground::{Rules, SLACK};
use super::throats::SPARE_WIDTH;
use super::{Answer, PairReason};

/// A slope's change is what would have to come off its rise along this share of the agent's height.
const SLOPE_RUN: f64 = 0.25;
/// A slope is preferred to a step of its height, since it was more likely meant as a way up.
const SLOPE_OVER_STEP: f64 = 0.9;
/// What it takes to lift a mark or to change the builder, as if in metres.
const SWITCH: f64 = 0.1;

/// Orders faults. Those that a builder may well pass come first; the rest go by the centimetres
/// that would have to change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Severity(pub u32);

impl Severity {
    const RUBBLE: Self = Self(5);
    const CRACK: Self = Self(10);
    const CERTAIN: Self = Self(100);

    pub(super) fn of_change(metres: f64) -> Self {
        Self(Self::CERTAIN.0.saturating_add((metres * 100.0).round() as u32))
    }

    pub(super) fn is_certain(self) -> bool {
        self >= Self::CERTAIN
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Narrow,
    Step,
    Slope,
    Ceiling,
    Gap,
    /// Under something, where a terrain builder cannot see.
    Hidden,
    Marked,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fault {
    pub kind: Kind,
    pub severity: Severity,
    pub measured: f64,
    pub span: [DVec3; 2],
    pub culprits: [u32; 2],
}

pub(super) fn severity_of(fault: Option<&Fault>) -> Severity {
    fault.map_or_else(Severity::default, |fault| fault.severity)
}

pub(super) fn worse(a: Option<Fault>, b: Option<Fault>) -> Option<Fault> {
    if severity_of(b.as_ref()) > severity_of(a.as_ref()) { b } else { a }
}

impl Fault {
    pub(super) fn narrow(rules: &Rules, span: [DVec3; 2], culprits: [u32; 2]) -> Self {
        let measured = span[0].xy().distance(span[1].xy());
        let severity = Severity::of_change((2.0 * rules.radius - measured).max(0.0));
        Self { kind: Kind::Narrow, severity, measured, span, culprits }
    }

    /// `span` runs from the foot up.
    pub(super) fn step(rules: &Rules, span: [DVec3; 2], culprits: [u32; 2]) -> Option<Self> {
        let measured = span[1].z - span[0].z;
        let severity = Severity::of_change(measured - rules.climb);
        let fault = Self { kind: Kind::Step, severity, measured, span, culprits };
        (measured > rules.climb + SLACK).then_some(fault)
    }

    /// `rise` is how far the ground has been too steep so far.
    pub(super) fn slope(
        rules: &Rules,
        degrees: f64,
        rise: Option<f64>,
        span: [DVec3; 2],
        triangle: u32,
    ) -> Self {
        let excess = degrees.to_radians().tan() - rules.max_slope.to_radians().tan();
        let severity = rise.map_or(Severity::RUBBLE, |rise| {
            let as_step = SLOPE_OVER_STEP * (rise - rules.climb).max(0.0);
            Severity::of_change(as_step.min(excess * SLOPE_RUN * rules.height))
        });
        Self { kind: Kind::Slope, severity, measured: degrees, span, culprits: [triangle; 2] }
    }

    /// `span` runs from the floor up.
    pub(super) fn ceiling(rules: &Rules, span: [DVec3; 2], triangle: u32) -> Option<Self> {
        let measured = span[1].z - span[0].z;
        let (kind, change) = match rules.height - measured {
            lack if lack > SLACK => (Kind::Ceiling, lack),
            _ if rules.is_terrain => (Kind::Hidden, SWITCH),
            _ => return None,
        };
        let severity = Severity::of_change(change);
        Some(Self { kind, severity, measured, span, culprits: [triangle; 2] })
    }

    pub(super) fn gap(rules: &Rules, span: [DVec3; 2], culprits: [u32; 2]) -> Self {
        let measured = span[0].xy().distance(span[1].xy());
        let too_high = ((span[0].z - span[1].z).abs() - rules.climb).max(0.0);
        let severity = if measured < rules.crack && too_high <= SLACK {
            Severity::CRACK
        } else {
            Severity::of_change(measured + too_high)
        };
        Self { kind: Kind::Gap, severity, measured, span, culprits }
    }

    pub(super) fn marked(at: DVec3, triangle: u32) -> Self {
        let (severity, culprits) = (Severity::of_change(SWITCH), [triangle; 2]);
        Self { kind: Kind::Marked, severity, measured: 0.0, span: [at; 2], culprits }
    }

    /// On the ground, in the middle of it.
    pub(super) fn position(&self) -> DVec3 {
        match self.kind {
            Kind::Step | Kind::Ceiling | Kind::Hidden => self.span[0],
            _ => self.span[0].midpoint(self.span[1]),
        }
    }

    /// As a noun phrase.
    pub(super) fn summary(&self) -> String {
        let measured = self.measured;
        match self.kind {
            Kind::Narrow => format!("an opening of {measured:.2} m"),
            Kind::Step => format!("a step of {measured:.2} m"),
            Kind::Slope => format!("a slope of {measured:.1}°"),
            Kind::Ceiling => format!("headroom of {measured:.2} m"),
            Kind::Gap => format!("a gap of {measured:.2} m"),
            Kind::Hidden => "ground under an overhang".to_owned(),
            Kind::Marked => "ground that is marked impassable".to_owned(),
        }
    }

    pub(super) fn answer(&self, rules: &Rules) -> Answer<PairReason> {
        let Rules { radius, height, climb, max_slope, crack, .. } = *rules;
        let (measured, diameter) = (self.measured, 2.0 * radius);
        let found =
            |reason, limit, message| Answer::new(reason, message).measuring(measured, limit);
        let answer = match self.kind {
            Kind::Narrow if measured < diameter - SLACK => found(
                PairReason::TooNarrow,
                diameter,
                format!(
                    "The way is {measured:.2} m wide and the agent needs {diameter:.2} m. Widen it \
                     or lower the agent radius."
                ),
            ),
            Kind::Narrow => found(
                PairReason::TooNarrow,
                diameter,
                format!(
                    "The way is {measured:.2} m wide and the agent needs {diameter:.2} m, with up \
                     to {SPARE_WIDTH} m to spare. Widen it or lower the agent radius."
                ),
            ),
            Kind::Step => found(
                PairReason::StepTooHigh,
                climb,
                format!(
                    "The step is {measured:.2} m high and the agent climbs {climb:.2} m. Add a \
                     ramp or a link, or raise the max climb."
                ),
            ),
            Kind::Slope => found(PairReason::TooSteep, max_slope, slope_message(measured, rules)),
            Kind::Ceiling => {
                found(PairReason::LowCeiling, height, ceiling_message(measured, rules))
            }
            Kind::Gap if measured < crack => found(
                PairReason::Gap,
                0.0,
                format!(
                    "A crack of {measured:.2} m parts the ground. Close it; between two pieces, \
                     raising the stitch tolerance does too."
                ),
            ),
            Kind::Gap => found(
                PairReason::Gap,
                crack,
                format!("A gap of {measured:.2} m parts the ground. Bridge it or add a link."),
            ),
            Kind::Hidden => Answer::new(PairReason::LowCeiling, HIDDEN_MESSAGE),
            Kind::Marked => Answer::new(PairReason::Obstacle, MARKED_MESSAGE),
        };
        answer.at(self.position()).spanning(self.span).blaming(self.culprits)
    }
}

pub(super) const HIDDEN_MESSAGE: &str = "The ground lies under other faces, and the terrain builders \
                                         see only a level's top. Use the voxel builder.";
pub(super) const MARKED_MESSAGE: &str = "The ground is marked impassable. Lift the mark.";

pub(super) fn wall_message(height: f64) -> String {
    format!("A wall {height:.2} m high parts the two sides. Make an opening in it, or add a link.")
}

pub(super) fn slope_message(degrees: f64, rules: &Rules) -> String {
    format!(
        "The slope is {degrees:.1}° and the agent manages {:.1}°. Flatten it or raise the max slope.",
        rules.max_slope
    )
}

pub(super) fn ceiling_message(headroom: f64, rules: &Rules) -> String {
    format!(
        "Headroom is {headroom:.2} m and the agent needs {:.2} m. Raise the ceiling or lower the \
         agent height.",
        rules.height
    )
}
