//! Settings that open a way, proved by a rebuild.

use std::fmt;

use super::fault::{Fault, Kind};
use super::ground::Ground;
use super::legs::Leg;
use super::place::{Region, mesh_near};
use super::shut::{Way, way_between};
use super::throats::SPARE_WIDTH;
use super::{Answer, Explainer, PairReason};
use crate::nav::{Agent, BuildSettings, Filter, NavMesh};

/// The radii that are tried, as shares of the largest that the narrowest known opening takes. A way
/// may be narrower where it has another fault too.
const RADIUS_SHARES: [f64; 5] = [1.0, 0.95, 0.75, 0.5, 0.25];
/// Settings that open each stretch by itself but not the whole are given up after this many.
const MOST_REBUILDS: usize = 3;
/// A cure leaves the agent at least these shares of its radius and its height.
const LEAST_RADIUS_SHARE: f32 = 0.25;
const LEAST_HEIGHT_SHARE: f32 = 0.5;
/// The steepest slope that a cure asks for, in degrees.
const STEEPEST_CURE: f32 = 70.0;

/// A build setting that a cure can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// [`Agent::radius`](crate::Agent::radius).
    AgentRadius,
    /// [`Agent::height`](crate::Agent::height).
    AgentHeight,
    /// [`Agent::max_climb`](crate::Agent::max_climb).
    MaxClimb,
    /// [`Agent::max_slope`](crate::Agent::max_slope).
    MaxSlope,
    /// [`BuildSettings::cell_size`]. No cure changes it, as it does not decide what fits.
    CellSize,
}

impl Setting {
    const ALL: [Self; 5] =
        [Self::AgentRadius, Self::AgentHeight, Self::MaxClimb, Self::MaxSlope, Self::CellSize];

    /// Its name in words.
    pub fn name(self) -> &'static str {
        match self {
            Self::AgentRadius => "agent radius",
            Self::AgentHeight => "agent height",
            Self::MaxClimb => "max climb",
            Self::MaxSlope => "max slope",
            Self::CellSize => "cell size",
        }
    }

    fn value_in(self, settings: &BuildSettings) -> f32 {
        match self {
            Self::AgentRadius => settings.agent.radius,
            Self::AgentHeight => settings.agent.height,
            Self::MaxClimb => settings.agent.max_climb,
            Self::MaxSlope => settings.agent.max_slope,
            Self::CellSize => settings.cell_size,
        }
    }
}

/// One setting's new value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SettingChange {
    /// Which it is.
    pub setting: Setting,
    /// Its value now.
    pub from: f32,
    /// The value that opens the way.
    pub to: f32,
}

impl fmt::Display for SettingChange {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = if self.setting == Setting::MaxSlope { "°" } else { " m" };
        write!(formatter, "{} {}{unit}", self.setting.name(), self.to)
    }
}

/// Settings with which a rebuild had a path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cure {
    /// All of them.
    pub settings: BuildSettings,
    /// Those that differ.
    pub changes: Vec<SettingChange>,
}

impl fmt::Display for Cure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let changes: Vec<_> = self.changes.iter().map(ToString::to_string).collect();
        formatter.write_str(&changes.join(" and "))
    }
}

impl Explainer<'_> {
    /// Looks for settings that open the way of an answer from [`Self::pair`], with the least change
    /// first. Each is tried on the ground around the way, and then proved on the whole mesh that
    /// `rebuild` makes with it. `None` if no setting helps, as for a gap, a wall or an
    /// obstacle, or if the change is more than a designer would make.
    ///
    /// `rebuild` gives `None` for settings that it cannot build, and an error to stop the search.
    pub fn cure<E>(
        &self,
        answer: &Answer<PairReason>,
        filter: &(impl Filter + ?Sized),
        mut rebuild: impl FnMut(&BuildSettings) -> Result<Option<NavMesh>, E>,
    ) -> Result<Option<Cure>, E> {
        puffin::profile_scope!("find cure");
        let (Some(ground), Some(ends)) = (&self.ground, answer.ends) else { return Ok(None) };
        if answer.reason == PairReason::Wall {
            return Ok(None);
        }
        let opens_each_leg =
            |settings: &BuildSettings| answer.legs.iter().all(|leg| opens(ground, leg, settings));
        let promising = candidates(ground, &answer.legs).into_iter().filter(opens_each_leg);
        for settings in promising.take(MOST_REBUILDS) {
            let Some(mesh) = rebuild(&settings)? else { continue };
            if let [Some(start), Some(goal)] = ends.map(|end| mesh.nearest_point_with(end, filter))
                && matches!(way_between(&mesh, filter, [start, goal]), Way::Open)
            {
                let change = |setting: Setting| SettingChange {
                    setting,
                    from: setting.value_in(&ground.settings),
                    to: setting.value_in(&settings),
                };
                let changes =
                    Setting::ALL.map(change).into_iter().filter(|c| c.from != c.to).collect();
                return Ok(Some(Cure { settings, changes }));
            }
        }
        Ok(None)
    }
}

fn opens(ground: &Ground, leg: &Leg, settings: &BuildSettings) -> bool {
    let reach = ground.build_rules.margin(0.0);
    let region = Region::of(leg.points.iter().copied()).grown(3.0 * reach, 0.0);
    ground.build_part(region, settings).is_some_and(|mesh| {
        let ends = [leg.points[0], leg.points[leg.points.len() - 1]];
        let [start, goal] = ends.map(|end| Some(mesh_near(&mesh, end, reach)?.0.island()));
        start.is_some() && start == goal
    })
}

/// To a round number that is no more than `value`, give or take rounding in a level's file.
fn rounded_down(value: f64) -> f32 {
    let steps = if value.abs() < 0.05 { 1000.0 } else { 100.0 };
    ((value * steps + 0.05).floor() / steps) as f32
}

/// Whether a designer might take `new` for `old`. No agent is asked to climb over its own head.
fn is_plausible(old: Agent, new: Agent) -> bool {
    new.radius >= LEAST_RADIUS_SHARE * old.radius
        && new.height >= LEAST_HEIGHT_SHARE * old.height
        && new.max_climb <= old.height.max(old.max_climb)
        && new.max_slope <= STEEPEST_CURE.max(old.max_slope)
}

fn candidates(ground: &Ground, legs: &[Leg]) -> Vec<BuildSettings> {
    let (rules, mut eased, mut narrowest) = (&ground.rules, ground.settings, None::<f64>);
    let certain =
        legs.iter().flat_map(|leg| &leg.faults).filter(|fault| fault.severity.is_certain());
    for &Fault { kind, measured, .. } in certain {
        let agent = &mut eased.agent;
        match kind {
            Kind::Narrow => {
                narrowest = Some(narrowest.map_or(measured, |least| least.min(measured)))
            }
            Kind::Step => agent.max_climb = agent.max_climb.max(-rounded_down(-measured)),
            Kind::Slope => agent.max_slope = agent.max_slope.max((measured - 0.01).ceil() as f32),
            Kind::Ceiling => agent.height = agent.height.min(rounded_down(measured)),
            Kind::Gap | Kind::Hidden | Kind::Marked => return Vec::new(),
        }
    }
    let largest = narrowest.map_or(rules.radius, |width| (width - SPARE_WIDTH) / 2.0);
    let mut tries = Vec::from(RADIUS_SHARES.map(|share| {
        let mut settings = eased;
        if share * largest < rules.radius {
            settings.agent.radius = rounded_down(share * largest);
        }
        settings
    }));
    tries.dedup();
    tries.retain(|settings| {
        !legs.is_empty()
            && is_plausible(ground.settings.agent, settings.agent)
            && *settings != ground.settings
            && settings.validate().is_ok()
    });
    tries
}
