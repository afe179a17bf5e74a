//! The agents as they were set up: where each was put, and what it was last told.

use std::sync::Arc;

use navscope::NavMesh;
use navscope::crowd::{AgentId, AgentSettings, Crowd, Order};
use navscope::scene::{AgentOptions, SceneAgent, SceneCrowd, SceneOrder};

use super::Change;

/// Time does not change it, so a crowd that walks is not unsaved work.
#[derive(Clone, Default)]
pub struct Roster {
    pub cast: Arc<SceneCrowd>,
    /// One for each agent of the cast; `None` for one that found no mesh.
    ids: Arc<Vec<Option<AgentId>>>,
}

impl Roster {
    pub fn new(cast: Arc<SceneCrowd>, ids: Vec<Option<AgentId>>) -> Self {
        Self { cast, ids: Arc::new(ids) }
    }

    /// With the settings, and no agents.
    pub(super) fn emptied(&self) -> Self {
        let mut cast = SceneCrowd::default();
        (cast.settings, cast.defaults) = (self.cast.settings, self.cast.defaults);
        Self::new(Arc::new(cast), Vec::new())
    }

    fn index(&self, id: AgentId) -> Option<usize> {
        self.ids.iter().rposition(|&known| known == Some(id))
    }

    /// Follows a change that `crowd` has just undergone. `added` is the agent that it made.
    pub(super) fn note(
        &mut self,
        change: &Change,
        added: Option<AgentId>,
        crowd: &Crowd,
        mesh: &NavMesh,
    ) {
        let id = match *change {
            Change::Drag(..) => return,
            Change::Settings(settings) => return Arc::make_mut(&mut self.cast).settings = settings,
            Change::Remove(id) => return self.remove(id),
            Change::Add { position, .. } => {
                let agent = SceneAgent::new(position, SceneOrder::Alone(Order::Stay));
                Arc::make_mut(&mut self.cast).agents.push(agent);
                Arc::make_mut(&mut self.ids).push(added);
                added
            }
            Change::Configure(id, _)
            | Change::Order(id, _)
            | Change::MoveTarget(id, _)
            | Change::Release(id) => Some(id),
        };
        let Some((index, live)) = id.and_then(|id| self.index(id).zip(crowd.agent(id))) else {
            return;
        };
        let order = match live.order() {
            &Order::Follow(leader) => self.index(leader).map(SceneOrder::Follow),
            order => Some(SceneOrder::Alone(order.clone())),
        };
        let cast = Arc::make_mut(&mut self.cast);
        let usual = cast.defaults.laid_over(AgentSettings::for_mesh(mesh));
        let agent = &mut cast.agents[index];
        if matches!(change, Change::Release(_) | Change::Order(_, Order::Stay)) {
            agent.position = live.position();
        }
        if matches!(change, Change::Add { .. } | Change::Configure(..)) {
            give(&mut agent.options, live.settings(), usual);
        }
        if let (Some(order), Change::Add { .. } | Change::Order(..) | Change::MoveTarget(..)) =
            (order, change)
        {
            agent.order = order;
        }
    }

    fn remove(&mut self, id: AgentId) {
        let Some(index) = self.index(id) else { return };
        Arc::make_mut(&mut self.ids).remove(index);
        let agents = &mut Arc::make_mut(&mut self.cast).agents;
        agents.remove(index);
        for agent in agents {
            match &mut agent.order {
                SceneOrder::Follow(leader) if *leader > index => *leader -= 1,
                SceneOrder::Follow(leader) if *leader == index => {
                    agent.order = SceneOrder::Alone(Order::Stay)
                }
                _ => {}
            }
        }
    }
}

/// A setting is the agent's own if it was already, or if it is not the usual one.
fn give(options: &mut AgentOptions, now: AgentSettings, usual: AgentSettings) {
    fn set<T: Copy + PartialEq>(own: &mut Option<T>, now: T, usual: T) {
        *own = (own.is_some() || now != usual).then_some(now);
    }
    set(&mut options.radius, now.radius, usual.radius);
    set(&mut options.height, now.height, usual.height);
    set(&mut options.speed, now.speed, usual.speed);
    set(&mut options.acceleration, now.acceleration, usual.acceleration);
    set(&mut options.avoidance, now.avoidance, usual.avoidance);
    set(&mut options.steering, now.steering, usual.steering);
    set(&mut options.separation, now.separation, usual.separation);
}
