//! What the `[crowd]` and `[[crowd.agent]]` tables are to say.

use rustc_hash::FxHashSet;

use super::row::Row;
use crate::crowd::{Avoidance, CrowdSettings, Order, Steering};
use crate::formats::FileProblem;
use crate::scene::{AgentOptions, SceneAgent, SceneCrowd, SceneOrder};

pub fn settings(&SceneCrowd { settings, defaults, .. }: &SceneCrowd) -> Row {
    let usual = CrowdSettings::default();
    let [nodes, usual_nodes] = [settings, usual].map(|it| it.path_nodes_per_tick.max(1) as u64);
    options(Row::default(), defaults)
        .unless("path_nodes_per_tick", nodes, usual_nodes)
        .unless("sight_shortcut", settings.sight_shortcut, usual.sight_shortcut)
        .unless("search_shortcut", settings.search_shortcut, usual.search_shortcut)
        .unless("give_way", settings.give_way, usual.give_way)
        .unless("seed", settings.seed, usual.seed)
}

pub fn agents(SceneCrowd { agents, .. }: &SceneCrowd) -> Result<Vec<Row>, FileProblem> {
    let names = names(agents);
    let row = |(index, agent): (usize, &SceneAgent)| {
        let (mut go_to, mut follow, mut patrol, mut wander) = (None, None, None, None);
        match agent.order {
            SceneOrder::Alone(Order::Stay) => {}
            SceneOrder::Alone(Order::GoTo(goal)) => go_to = Some(goal),
            SceneOrder::Alone(Order::Patrol(ref points)) => patrol = Some(&points[..]),
            SceneOrder::Alone(Order::Wander { radius }) => wander = Some(radius),
            SceneOrder::Follow(leader) if leader < names.len() => follow = names[leader].as_deref(),
            SceneOrder::Follow(_) | SceneOrder::Alone(Order::Follow(_)) => {
                let cause = format!("agent {index} follows one that is not in the scene");
                return Err(FileProblem::Unsavable(cause));
            }
        }
        let row = Row::default()
            .maybe("name", names[index].as_deref())
            .with("position", agent.position)
            .maybe("go_to", go_to)
            .maybe("follow", follow)
            .maybe("patrol", patrol)
            .maybe("wander", wander);
        Ok(options(row, agent.options))
    };
    agents.iter().enumerate().map(row).collect()
}

/// A file names whom an agent follows, so a leader that has no name is given one.
pub fn names(agents: &[SceneAgent]) -> Vec<Option<String>> {
    let taken = FxHashSet::from_iter(agents.iter().filter_map(|agent| agent.name.as_deref()));
    let mut free = (1..).map(|n| format!("leader {n}")).filter(|name| !taken.contains(&**name));
    let mut names = Vec::from_iter(agents.iter().map(|agent| agent.name.clone()));
    for agent in agents {
        if let SceneOrder::Follow(leader) = agent.order
            && let Some(name @ None) = names.get_mut(leader)
        {
            *name = free.next();
        }
    }
    names
}

fn options(row: Row, options: AgentOptions) -> Row {
    let AgentOptions { radius, height, speed, acceleration, avoidance, steering, separation } =
        options;
    row.maybe("radius", radius)
        .maybe("height", height)
        .maybe("speed", speed)
        .maybe("acceleration", acceleration)
        .maybe("avoidance", avoidance.map(Avoidance::name))
        .maybe("steering", steering.map(Steering::name))
        .maybe("separation", separation)
}
