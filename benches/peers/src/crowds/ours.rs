//! navscope's crowd, at its default settings.

use std::time::Duration;

use navscope::crowd::{AgentSettings, Avoidance, Crowd, CrowdSettings, Order};
use navscope::glam::Vec3;
use navscope::{AreaFilter, NavMesh};
use rayon::ThreadPool;

use super::{SPEED, Walkers};
use crate::pairs::Pair;
use crate::turns::timed;

pub struct Ours<'a> {
    pub crowd: Crowd,
    mesh: &'a NavMesh,
    filter: AreaFilter,
    /// Where ticks run, if not on this thread alone.
    pub pool: Option<&'a ThreadPool>,
}

impl<'a> Ours<'a> {
    /// The paths are left to the crowd's queue.
    pub fn new(mesh: &'a NavMesh, trips: &[Pair], avoidance: Avoidance) -> anyhow::Result<Self> {
        let (mut crowd, mut settings) = (Crowd::default(), AgentSettings::for_mesh(mesh));
        (settings.speed, settings.avoidance) = (SPEED, avoidance);
        for &[start, goal] in trips {
            let agent = crowd.add(mesh, start, settings)?;
            crowd.order(agent, Order::GoTo(goal))?;
        }
        Ok(Self { crowd, mesh, filter: AreaFilter::default(), pool: None })
    }

    /// Runs one tick with no limit on searching, so that everybody has a path, as in DetourCrowd.
    pub fn with_paths(mut self) -> anyhow::Result<Self> {
        let mut unlimited = CrowdSettings::default();
        unlimited.path_nodes_per_tick = usize::MAX;
        self.crowd.set_settings(unlimited);
        self.tick()?;
        self.crowd.set_settings(CrowdSettings::default());
        Ok(self)
    }
}

impl Walkers for Ours<'_> {
    fn tick(&mut self) -> anyhow::Result<Duration> {
        let mut tick = || Ok(self.crowd.tick(self.mesh, &self.filter)?);
        let timed = match self.pool {
            Some(pool) => timed(|| pool.install(&mut tick)),
            None => timed(tick),
        };
        Ok(timed?.time)
    }

    fn positions(&self) -> Vec<Vec3> {
        self.crowd.agents().map(|agent| agent.position()).collect()
    }
}
