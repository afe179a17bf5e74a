//! Sends a ring of agents across a square, each to the opposite side.

use std::error::Error;
use std::f32::consts::TAU;

use navscope::crowd::{AgentSettings, Crowd, Order};
use navscope::glam::{Quat, vec3};
use navscope::{AreaFilter, BuildSettings, Level};

const AGENTS: u8 = 24;
const PATIENCE_SECONDS: f32 = 60.0;

fn main() -> Result<(), Box<dyn Error>> {
    let corners = [(-15.0, -15.0), (-15.0, 15.0), (15.0, 15.0), (15.0, -15.0)];
    let level =
        Level::new(corners.map(|(x, z)| vec3(x, 0.0, z)).to_vec(), vec![[0, 1, 2], [0, 2, 3]])?;
    let mesh = navscope::build(&level, &BuildSettings::default())?.mesh;

    let mut crowd = Crowd::default();
    for place in 0..AGENTS {
        let turn = Quat::from_rotation_y(TAU * f32::from(place) / f32::from(AGENTS));
        let start = turn * vec3(12.0, 0.0, 0.0);
        let agent = crowd.add(&mesh, start, AgentSettings::for_mesh(&mesh))?;
        crowd.order(agent, Order::GoTo(-start))?;
    }

    // A game calls `tick` sixty times a second, and reads each agent's position and heading.
    let filter = AreaFilter::default();
    let seconds = |crowd: &Crowd| crowd.ticks() as f32 * Crowd::TICK;
    while !crowd.agents().all(|agent| agent.has_arrived()) {
        if seconds(&crowd) > PATIENCE_SECONDS {
            return Err("some agents have not arrived".into());
        }
        crowd.tick(&mesh, &filter)?;
    }
    println!("All {AGENTS} agents arrived in {:.1} s.", seconds(&crowd));
    Ok(())
}
