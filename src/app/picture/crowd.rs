//! A crowd as shapes: a figure for each agent, its goal, and a mark if it is stuck.

use std::collections::BTreeSet;

use glam::Vec3;
use navscope::crowd::{AgentId, Crowd, CrowdAgent, Order};
use rustc_hash::FxHashMap;

use super::{Figure, Sketch, Tag};

/// In a larger crowd the dots would hide the agents, and only the selection shows its goals.
const MOST_GOALS: usize = 500;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ColourBy {
    #[default]
    Group,
    State,
}

/// How agents get their colours.
#[derive(Default)]
pub struct Colouring {
    pub by: ColourBy,
    /// Those spawned together share one. Any that is not listed is in the first.
    pub groups: FxHashMap<AgentId, usize>,
}

impl Sketch {
    pub fn crowd(&mut self, crowd: &Crowd, colouring: &Colouring, selection: &BTreeSet<AgentId>) {
        puffin::profile_scope!("sketch agents");
        let mut last_outlined = None;
        for agent in crowd.agents() {
            let (foot, settings) = (agent.position(), agent.settings());
            let group = colouring.groups.get(&agent.id()).copied().unwrap_or(0);
            let (tag, goal_tag) = match colouring.by {
                ColourBy::Group => (Tag::Agent(group), Tag::AgentGoal(Some(group))),
                ColourBy::State => (Tag::AgentIn(agent.state()), Tag::AgentGoal(None)),
            };
            let (radius, height) = (settings.radius, settings.height);
            let selected = selection.contains(&agent.id());
            self.figures.push(Figure {
                foot,
                heading: agent.heading(),
                radius,
                height,
                tag,
                selected,
            });
            if selected || crowd.len() <= MOST_GOALS {
                self.points.extend(goal_ahead(agent).map(|goal| (goal, goal_tag)));
            }
            if agent.stuck().is_some() {
                // An exclamation mark over its head.
                let above = |share: f32| foot + Vec3::Y * height * share;
                self.points.push((above(1.15), Tag::StuckMark));
                self.lines.push(([above(1.4), above(1.75)], Tag::StuckMark));
            }
            // A whole group often has one patrol, which is drawn once.
            if selected && last_outlined.replace(agent.order()) != Some(agent.order()) {
                self.order(crowd, agent);
            }
        }
    }

    fn order(&mut self, crowd: &Crowd, agent: &CrowdAgent) {
        match agent.order() {
            Order::Patrol(stops) => self.patrol(stops),
            Order::Follow(leader) => {
                if let Some(leader) = crowd.agent(*leader) {
                    self.circle(leader.position(), leader.settings().radius * 1.6, Tag::Order);
                }
            }
            _ => {}
        }
    }

    /// A round that comes back to its first stop.
    pub fn patrol(&mut self, stops: &[Vec3]) {
        self.points.extend(stops.iter().map(|&stop| (stop, Tag::Order)));
        let legs = stops.iter().zip(stops.iter().cycle().skip(1));
        for (&from, &to) in legs.take(if stops.len() > 2 { stops.len() } else { 1 }) {
            self.dashed_line(from, to, Tag::Order);
        }
    }
}

/// An order that is given while time stands still shows at once, before it has been planned.
fn goal_ahead(agent: &CrowdAgent) -> Option<Vec3> {
    match agent.order() {
        Order::Stay | Order::Follow(_) => None,
        _ if agent.has_arrived() => None,
        Order::GoTo(goal) => agent.goal().or(Some(*goal)),
        _ => agent.goal(),
    }
}
