//! DetourCrowd on Recast's mesh, with the settings of RecastDemo's crowd tool.

use std::ptr;
use std::time::Duration;

use anyhow::{Context, ensure};
use navscope::Level;
use navscope::crowd::Crowd;
use navscope::glam::Vec3;
use recastnavigation_sys::*;

use super::{HEIGHT, RADIUS, SPEED, Walkers, build_settings};
use crate::detour::Detour;
use crate::pairs::Pair;
use crate::recast::{self, Owned};
use crate::turns::timed;

/// The most polygons that DetourCrowd's corridor takes.
const LONGEST_CORRIDOR: usize = 255;
const AGENT: dtCrowdAgentParams = dtCrowdAgentParams {
    radius: RADIUS,
    height: HEIGHT,
    maxAcceleration: 8.0,
    maxSpeed: SPEED,
    collisionQueryRange: 12.0 * RADIUS,
    pathOptimizationRange: 30.0 * RADIUS,
    separationWeight: 2.0,
    updateFlags: (UpdateFlags_DT_CROWD_ANTICIPATE_TURNS
        | UpdateFlags_DT_CROWD_OBSTACLE_AVOIDANCE
        | UpdateFlags_DT_CROWD_OPTIMIZE_VIS
        | UpdateFlags_DT_CROWD_OPTIMIZE_TOPO) as u8,
    obstacleAvoidanceType: 0,
    queryFilterType: 0,
    userData: ptr::null_mut(),
};

pub struct Theirs {
    // The crowd points into the mesh, so it is dropped first.
    crowd: Owned<dtCrowd>,
    detour: Detour,
    agents: i32,
}

impl Theirs {
    /// Everybody has a path, and one tick has run.
    pub fn new(level: &Level, trips: &[Pair]) -> anyhow::Result<Self> {
        let settings = build_settings();
        let origin = level.bounds().context("the level is empty")?.min;
        let tile_side = settings.tile_size as f32 * settings.cell_size;
        let detour = Detour::new(recast::build(level, &settings)?, origin, tile_side)?;
        let agents = i32::try_from(trips.len())?;
        // SAFETY: the crowd is paired with its own way to free it, and the mesh outlives it. A
        // crowd that has been set up has avoidance settings at index 0.
        let crowd = unsafe {
            let crowd = Owned::new(dtAllocCrowd(), dtFreeCrowd)?;
            ensure!(dtCrowd_init(crowd.get(), agents, RADIUS, detour.mesh.get()));
            let mut avoidance = ptr::read(dtCrowd_getObstacleAvoidanceParams(crowd.get(), 0));
            avoidance.velBias = 0.5;
            (avoidance.adaptiveDivs, avoidance.adaptiveRings, avoidance.adaptiveDepth) = (7, 3, 3);
            dtCrowd_setObstacleAvoidanceParams(crowd.get(), 0, &avoidance);
            crowd
        };
        let mut theirs = Self { crowd, detour, agents };
        trips.iter().try_for_each(|&trip| theirs.add(trip))?;
        theirs.tick()?;
        Ok(theirs)
    }

    /// Hands the agent its whole path. The crowd's own queue searches 100 nodes a tick, so in a
    /// large crowd most agents would stand waiting.
    fn add(&mut self, [start, goal]: Pair) -> anyhow::Result<()> {
        let snap = |point| self.detour.snap(point)?.context("a trip ends off Recast's mesh");
        let (start, goal) = (snap(start)?, snap(goal)?);
        let (path, is_complete) = self.detour.route(start, goal)?;
        ensure!(is_complete, "Recast's mesh has no way from {:?} to {:?}", start.1, goal.1);
        ensure!(path.len() <= LONGEST_CORRIDOR, "a path is too long for DetourCrowd");
        let (crowd, target) = (self.crowd.get(), goal.1.as_ptr());
        // SAFETY: points are three floats, the index is of an agent that was added, and the path
        // fits its corridor.
        unsafe {
            let index = dtCrowd_addAgent(crowd, start.1.as_ptr(), &AGENT);
            ensure!(index >= 0 && dtCrowd_requestMoveTarget(crowd, index, goal.0, target));
            let agent = &mut *dtCrowd_getEditableAgent(crowd, index);
            dtPathCorridor_setCorridor(
                &mut agent.corridor,
                target,
                path.as_ptr(),
                path.len() as i32,
            );
            agent.targetState = MoveRequestState_DT_CROWDAGENT_TARGET_VALID as u8;
        }
        Ok(())
    }
}

impl Walkers for Theirs {
    fn tick(&mut self) -> anyhow::Result<Duration> {
        let update = || {
            // SAFETY: the crowd has been set up, and the debugging output is optional.
            unsafe { dtCrowd_update(self.crowd.get(), Crowd::TICK, ptr::null_mut()) };
            Ok(())
        };
        Ok(timed(update)?.time)
    }

    fn positions(&self) -> Vec<Vec3> {
        // SAFETY: the crowd has this many agents.
        let position = |index| unsafe { (*dtCrowd_getAgent(self.crowd.get(), index)).npos };
        (0..self.agents).map(position).map(Vec3::from).collect()
    }
}
