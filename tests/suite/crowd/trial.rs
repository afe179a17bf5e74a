//! Running a crowd, and judging it from its positions alone.

use navscope::crowd::{AgentId, AgentSettings, Crowd, Order};
use navscope::glam::{Vec3, Vec3Swizzles};
use navscope::{AreaFilter, NavMesh};

pub struct Trial {
    pub mesh: NavMesh,
    pub crowd: Crowd,
    /// The deepest so far, as a share of the sum of the two radii.
    pub overlap: f32,
    /// The highest so far in plan, as a multiple of the agent's own.
    pub speed: f32,
}

impl Trial {
    pub fn new(mesh: NavMesh) -> Self {
        Self { mesh, crowd: Crowd::default(), overlap: 0.0, speed: 0.0 }
    }

    /// One agent for each pair of a start and a goal.
    pub fn of_trips(mesh: NavMesh, trips: impl IntoIterator<Item = (Vec3, Vec3)>) -> Self {
        let mut trial = Self::new(mesh);
        for (start, goal) in trips {
            trial.add(start, Order::GoTo(goal));
        }
        trial
    }

    pub fn add(&mut self, at: Vec3, order: Order) -> AgentId {
        let id = self.crowd.add(&self.mesh, at, AgentSettings::for_mesh(&self.mesh)).unwrap();
        self.crowd.order(id, order).unwrap();
        id
    }

    pub fn configure_all(&mut self, mut change: impl FnMut(&mut AgentSettings)) {
        let all: Vec<_> = self.crowd.agents().map(|agent| (agent.id(), agent.settings())).collect();
        for (id, mut settings) in all {
            change(&mut settings);
            self.crowd.configure(id, settings).unwrap();
        }
    }

    pub fn positions(&self) -> Vec<Vec3> {
        self.crowd.agents().map(|agent| agent.position()).collect()
    }

    pub fn position(&self, id: AgentId) -> Vec3 {
        self.crowd.agent(id).unwrap().position()
    }

    pub fn tick(&mut self) {
        let before = self.positions();
        self.crowd.tick(&self.mesh, &AreaFilter::default()).unwrap();
        let mut after = Vec::new();
        for (agent, before) in self.crowd.agents().zip(before) {
            let speed = (agent.position() - before).xz().length() / Crowd::TICK;
            self.speed = self.speed.max(speed / agent.settings().speed);
            after.push((agent.position(), agent.settings().radius));
        }
        after.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
        let widest = after.iter().map(|agent| agent.1).fold(0.0, f32::max);
        for (i, &(a, radius)) in after.iter().enumerate() {
            for &(b, other) in after[i + 1..].iter().take_while(|b| b.0.x - a.x < radius + widest) {
                if (a.y - b.y).abs() < self.mesh.agent().height {
                    self.overlap = self.overlap.max(1.0 - (a - b).xz().length() / (radius + other));
                }
            }
        }
    }

    pub fn run(&mut self, seconds: f32) {
        (0..(seconds / Crowd::TICK) as u32).for_each(|_| self.tick());
    }

    /// Runs until everybody is at rest, or the time is up. Gives the seconds that it ran.
    pub fn run_to_rest(&mut self, seconds: f32) -> f32 {
        let mut ticks = 0.0;
        while ticks * Crowd::TICK < seconds && !self.crowd.is_at_rest() {
            self.tick();
            ticks += 1.0;
        }
        ticks * Crowd::TICK
    }

    /// How many agents are further than their diameter from the goal that they were given.
    pub fn short_of_goal(&self) -> usize {
        let is_short = |agent: &&navscope::crowd::CrowdAgent| match agent.order() {
            Order::GoTo(goal) => {
                let miss = *goal - agent.position();
                miss.xz().length() > 2.0 * agent.settings().radius || miss.y.abs() > 1.0
            }
            _ => false,
        };
        self.crowd.agents().filter(is_short).count()
    }

    /// Everybody has arrived, and nobody was squashed or flung.
    pub fn verdict(&self) -> Result<(), String> {
        let (short, overlap, speed) = (self.short_of_goal(), self.overlap, self.speed);
        if short == 0 && overlap <= 0.15 && speed <= 2.0 {
            return Ok(());
        }
        Err(format!("{short} short, overlap {overlap:.2}, speed {speed:.2}"))
    }
}
