//! The figures of a navmesh that `build` and `info` both give.

use std::fmt;

use navscope::NavMesh;
use serde::Serialize;

use super::output::row;

#[derive(Serialize)]
pub struct MeshSummary {
    polygons: usize,
    tiles: usize,
    islands: usize,
    walkable_area: f64,
    agent: AgentSummary,
}

#[derive(Serialize)]
struct AgentSummary {
    radius: f32,
    height: f32,
    max_climb: f32,
    max_slope: f32,
}

impl MeshSummary {
    pub fn of(mesh: &NavMesh) -> Self {
        let navscope::Agent { radius, height, max_climb, max_slope, .. } = mesh.agent();
        Self {
            polygons: mesh.polygon_count(),
            tiles: mesh.tile_count(),
            islands: mesh.island_count(),
            walkable_area: mesh.walkable_area(),
            agent: AgentSummary { radius, height, max_climb, max_slope },
        }
    }
}

impl fmt::Display for MeshSummary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        row(formatter, "polygons", self.polygons)?;
        row(formatter, "tiles", self.tiles)?;
        row(formatter, "islands", self.islands)?;
        row(formatter, "walkable area", format_args!("{:.1} m²", self.walkable_area))?;
        let AgentSummary { radius, height, max_climb, max_slope } = self.agent;
        let agent = format!(
            "radius {radius} m, height {height} m, climb {max_climb} m, slope {max_slope}°"
        );
        row(formatter, "agent", agent)
    }
}
