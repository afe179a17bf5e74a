//! The `[crowd]` and `[[crowd.agent]]` tables of a scene file.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use toml::Spanned;

use super::fault::Fault;
use super::values::{Key, MOST_EXACT, Number, Point, Whole, choice};
use crate::crowd::{Avoidance, CrowdSettings, Order, Steering};
use crate::formats::text::quoted;
use crate::scene::{AgentOptions, SceneAgent, SceneCrowd, SceneOrder};

/// A table with an agent's settings among its keys. Serde's `flatten` would lose both their places
/// in the text and the check for unknown keys.
macro_rules! table_with_options {
    ($table:ident, $expecting:literal, { $($keys:tt)* }) => {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields, expecting = $expecting)]
        pub(super) struct $table {
            $($keys)*
            radius: Key<Number>,
            height: Key<Number>,
            speed: Key<Number>,
            acceleration: Key<Number>,
            avoidance: Key<String>,
            steering: Key<String>,
            separation: Key<Number>,
        }

        impl $table {
            fn options(&self) -> Result<AgentOptions, Fault> {
                Ok(AgentOptions {
                    radius: setting(&self.radius, |options| &mut options.radius)?,
                    height: setting(&self.height, |options| &mut options.height)?,
                    speed: setting(&self.speed, |options| &mut options.speed)?,
                    acceleration: setting(&self.acceleration, |options| &mut options.acceleration)?,
                    avoidance: choice(&self.avoidance, "avoidance", Avoidance::ALL, Avoidance::name)?,
                    steering: choice(&self.steering, "steering", Steering::ALL, Steering::name)?,
                    separation: setting(&self.separation, |options| &mut options.separation)?,
                })
            }
        }
    };
}

table_with_options!(CrowdTable, "one table headed [crowd]", {
    #[serde(default)]
    agent: Vec<CrowdAgentTable>,
    path_nodes_per_tick: Option<Whole<1, MOST_EXACT>>,
    sight_shortcut: Option<bool>,
    search_shortcut: Option<bool>,
    give_way: Option<bool>,
    seed: Option<Whole<0, MOST_EXACT>>,
});

table_with_options!(CrowdAgentTable, "a table headed [[crowd.agent]]", {
    position: Point,
    name: Key<String>,
    go_to: Key<Point>,
    follow: Key<String>,
    patrol: Key<Vec<Point>>,
    wander: Key<f64>,
});

/// The index of each agent that has a name.
type Names<'a> = FxHashMap<&'a str, usize>;

impl CrowdTable {
    pub(super) fn read(&self) -> Result<SceneCrowd, Fault> {
        let mut names = Names::default();
        for (index, agent) in self.agent.iter().enumerate() {
            let Some(name) = &agent.name else { continue };
            if names.insert(name.get_ref(), index).is_some() {
                let cause = format!("two agents are named {}; rename one", quoted(name.get_ref()));
                return Err(Fault::at(name.span(), cause));
            }
        }
        let agents = self.agent.iter().map(|agent| agent.read(&names));
        Ok(SceneCrowd {
            settings: self.settings(),
            defaults: self.options()?,
            agents: agents.collect::<Result<_, _>>()?,
        })
    }

    fn settings(&self) -> CrowdSettings {
        let usual = CrowdSettings::default();
        let nodes = self.path_nodes_per_tick.map(|nodes| nodes.0.try_into().unwrap_or(usize::MAX));
        CrowdSettings {
            path_nodes_per_tick: nodes.unwrap_or(usual.path_nodes_per_tick),
            sight_shortcut: self.sight_shortcut.unwrap_or(usual.sight_shortcut),
            search_shortcut: self.search_shortcut.unwrap_or(usual.search_shortcut),
            give_way: self.give_way.unwrap_or(usual.give_way),
            seed: self.seed.map_or(usual.seed, |seed| seed.0),
        }
    }
}

impl CrowdAgentTable {
    fn read(&self, names: &Names) -> Result<SceneAgent, Fault> {
        Ok(SceneAgent {
            name: self.name.as_ref().map(|name| name.get_ref().clone()),
            position: self.position.0,
            options: self.options()?,
            order: self.order(names)?,
        })
    }

    fn order(&self, names: &Names) -> Result<SceneOrder, Fault> {
        let given = [
            self.go_to.as_ref().map(|goal| ("go_to", goal.span(), Ok(go_to(goal.get_ref())))),
            self.follow.as_ref().map(|name| ("follow", name.span(), self.follow(name, names))),
            self.patrol.as_ref().map(|points| ("patrol", points.span(), patrol(points.get_ref()))),
            self.wander.as_ref().map(|radius| ("wander", radius.span(), wander(*radius.get_ref()))),
        ];
        let mut given: Vec<_> = given.into_iter().flatten().collect();
        given.sort_by_key(|(_, span, _)| span.start);
        if let [(first, ..), (second, span, _), ..] = &given[..] {
            let cause = format!("an agent takes one order; keep `{first}` or `{second}`");
            return Err(Fault::at(span.clone(), cause));
        }
        given.pop().map_or(Ok(SceneOrder::Alone(Order::Stay)), |(_, span, order)| {
            order.map_err(|cause| Fault::at(span, cause))
        })
    }

    fn follow(&self, leader: &Spanned<String>, names: &Names) -> Result<SceneOrder, String> {
        if self.name.as_ref().map(Spanned::get_ref) == Some(leader.get_ref()) {
            return Err("an agent cannot follow itself; give another agent's name".to_owned());
        }
        names.get(leader.get_ref().as_str()).map(|&index| SceneOrder::Follow(index)).ok_or_else(
            || {
                let name = quoted(leader.get_ref());
                format!("no agent is named {name}; give the one to follow that `name`")
            },
        )
    }
}

fn go_to(goal: &Point) -> SceneOrder {
    SceneOrder::Alone(Order::GoTo(goal.0))
}

fn patrol(points: &[Point]) -> Result<SceneOrder, String> {
    if points.is_empty() {
        return Err("the patrol has no points; write [[x, y, z], [x, y, z]]".to_owned());
    }
    Ok(SceneOrder::Alone(Order::Patrol(points.iter().map(|point| point.0).collect())))
}

fn wander(radius: f64) -> Result<SceneOrder, String> {
    let radius = radius as f32;
    (radius > 0.0)
        .then_some(SceneOrder::Alone(Order::Wander { radius }))
        .ok_or_else(|| "`wander` is how far the agent may stray: metres above 0, or inf".to_owned())
}

fn setting(
    key: &Key<Number>,
    field: fn(&mut AgentOptions) -> &mut Option<f32>,
) -> Result<Option<f32>, Fault> {
    let Some(value) = key else { return Ok(None) };
    let mut alone = AgentOptions::default();
    *field(&mut alone) = Some(value.get_ref().0);
    alone.validate().map_err(|error| Fault::at(value.span(), error))?;
    Ok(Some(value.get_ref().0))
}
