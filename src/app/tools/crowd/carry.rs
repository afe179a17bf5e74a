//! Dragging agents. A group keeps its shape in the open, and against a wall it packs with no overlap.

use glam::{IVec2, Vec3, Vec3Swizzles};
use navscope::Scratch;
use navscope::crowd::{AgentId, AgentSettings, Crowd, CrowdAgent};
use rustc_hash::FxHashMap;

use crate::app::simulation::{Change, Simulation};
use crate::app::tools::Pointer;

/// How often the way of an agent that is blocked is halved, to find how far it can go.
const HALVINGS: usize = 6;

pub struct Carried {
    held: AgentId,
    /// From the one under the pointer.
    offsets: Vec<(AgentId, Vec3)>,
    last_target: Option<Vec3>,
}

impl Carried {
    /// Takes hold of the whole selection if `held` is in it, and otherwise of `held` alone.
    pub fn pick_up(simulation: &Simulation, held: &CrowdAgent) -> Self {
        let selection = &simulation.selection;
        let group = if selection.contains(&held.id()) { selection } else { &[held.id()].into() };
        let offset = |&id| Some((id, simulation.crowd().agent(id)?.position() - held.position()));
        Self {
            held: held.id(),
            offsets: group.iter().filter_map(offset).collect(),
            last_target: None,
        }
    }

    pub fn follow(&mut self, simulation: &Simulation, pointer: Pointer) -> Vec<Change> {
        let crowd = simulation.crowd();
        let Some((held, (mesh, filter))) = crowd.agent(self.held).zip(simulation.ground()) else {
            return Vec::new();
        };
        let target = pointer.ground_near(held.position().y, held.settings().height);
        let Some(target) = target.filter(|&new| self.last_target.replace(new) != Some(new)) else {
            return Vec::new();
        };
        let with_goal = |&(id, offset): &(AgentId, Vec3)| Some((crowd.agent(id)?, target + offset));
        let mut group = Vec::from_iter(self.offsets.iter().filter_map(with_goal));
        // Those in front go first, so that in the open nobody is in another's way.
        let lead = |agent: &CrowdAgent| {
            (agent.position() - target).xz().dot((target - held.position()).xz())
        };
        group.sort_by(|a, b| lead(b.0).total_cmp(&lead(a.0)));
        let mut bodies = Bodies::of(group.iter().map(|&(agent, _)| agent));
        let mut scratch = Scratch::default();
        let drag = |(index, (agent, goal)): (usize, (&CrowdAgent, Vec3))| {
            // One that is off the mesh has no slide; the drag puts it back on.
            let slide = |toward| {
                agent
                    .corridor()
                    .probe(mesh, toward, filter, &mut scratch)
                    .map_or(toward, |end| end.position)
            };
            Change::Drag(agent.id(), bodies.advance(index, goal, slide))
        };
        group.into_iter().enumerate().map(drag).collect()
    }

    pub fn set_down(self, crowd: &Crowd) -> impl Iterator<Item = Change> {
        let ids = self.offsets.into_iter().map(|(id, _)| id);
        ids.filter(|&id| crowd.agent(id).is_some()).map(Change::Release)
    }
}

/// Where each of the group stands, as they move in turn.
struct Bodies {
    all: Vec<(Vec3, AgentSettings)>,
    /// A body is listed in each square that it has stood in.
    squares: FxHashMap<IVec2, Vec<usize>>,
    /// Of a square: the greatest diameter.
    side: f32,
}

impl Bodies {
    fn of<'a>(agents: impl Iterator<Item = &'a CrowdAgent>) -> Self {
        let all = Vec::from_iter(agents.map(|agent| (agent.position(), agent.settings())));
        let side = all.iter().map(|body| 2.0 * body.1.radius).fold(0.1, f32::max);
        let mut bodies = Self { all, squares: FxHashMap::default(), side };
        (0..bodies.all.len()).for_each(|index| bodies.put(index, bodies.all[index].0));
        bodies
    }

    fn square(&self, foot: Vec3) -> IVec2 {
        (foot.xz() / self.side).floor().as_ivec2()
    }

    fn put(&mut self, index: usize, foot: Vec3) {
        self.all[index].0 = foot;
        self.squares.entry(self.square(foot)).or_default().push(index);
    }

    /// Two that overlap already may still move apart.
    fn has_room(&self, index: usize, foot: Vec3) -> bool {
        let ((now, own), middle) = (self.all[index], self.square(foot));
        let around = (0..9).map(|i| middle.saturating_add(IVec2::new(i % 3 - 1, i / 3 - 1)));
        let near = around.filter_map(|square| self.squares.get(&square)).flatten();
        near.filter(|&&other| other != index).map(|&other| self.all[other]).all(|(at, other)| {
            let least = (own.radius + other.radius).min(now.xz().distance(at.xz()));
            !(-own.height..other.height).contains(&(foot.y - at.y))
                || foot.xz().distance(at.xz()) >= least
        })
    }

    /// Moves one as far toward `goal` as the others let it, and returns the point to slide toward.
    /// `slide` gives where such a slide ends.
    fn advance(&mut self, index: usize, goal: Vec3, mut slide: impl FnMut(Vec3) -> Vec3) -> Vec3 {
        let (start, end) = (self.all[index].0, slide(goal));
        if self.has_room(index, end) {
            self.put(index, end);
            return goal;
        }
        let (mut free, mut blocked, mut foot) = (start, end, start);
        for _ in 0..HALVINGS {
            let toward = free.midpoint(blocked);
            match slide(toward) {
                end if self.has_room(index, end) => (free, foot) = (toward, end),
                _ => blocked = toward,
            }
        }
        self.put(index, foot);
        free
    }
}
