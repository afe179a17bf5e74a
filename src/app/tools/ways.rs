//! The ways of many agents through their corridors. As an agent walks only its first leg changes,
//! so the rest are laid on the ground once and kept in a batch.

use std::collections::BTreeMap;

use glam::Vec3;
use navscope::crowd::{AgentId, Corner, Corridor, CrowdAgent};
use navscope::{NavMesh, draw};

use crate::app::picture::{Batch, Shared, Sketch, Tag, marks};

/// The bits of a leg's ends.
type Key = [[u32; 3]; 2];

/// An agent's legs after the first, which take long to find on a long way.
struct Route {
    /// Its first corner, its end and how many polygons it has. While these hold, so do the legs.
    outline: (Vec3, Vec3, usize),
    legs: Vec<Key>,
}

fn legs_of(corridor: &Corridor, mesh: &NavMesh) -> Vec<Key> {
    let mut corners = Vec::new();
    if corridor.corners(mesh, usize::MAX, &mut corners).is_err() {
        return Vec::new();
    }
    let key = |leg: &[Corner; 2]| leg.map(|corner| corner.position.to_array().map(f32::to_bits));
    corners.array_windows().map(key).collect()
}

#[derive(Default)]
pub struct Ways {
    routes: BTreeMap<AgentId, Route>,
    pub first_legs: Sketch,
    /// Of `later_legs`.
    pub batch: Option<Shared<Batch>>,
    /// With their points on `mesh`. Ways to one target share most of them.
    later_legs: BTreeMap<Key, Vec<Vec3>>,
    mesh: Option<Shared<NavMesh>>,
}

impl Ways {
    pub fn update<'a>(
        &mut self,
        mesh: &Shared<NavMesh>,
        agents: impl Iterator<Item = &'a CrowdAgent>,
    ) {
        if self.mesh.as_ref() != Some(mesh) {
            *self = Self { mesh: Some(mesh.clone()), ..Self::default() };
        }
        self.first_legs.lines.clear();
        let (mut corners, mut keys) = (Vec::new(), Vec::<Key>::new());
        let mut known = std::mem::take(&mut self.routes);
        for agent in agents {
            let corridor = agent.corridor();
            // A corridor that the navmesh has changed under is about to be planned again.
            if corridor.corners(mesh, 1, &mut corners).is_err() {
                continue;
            }
            let first = [agent.position(), corners[0].position];
            marks::ground_line(&mut self.first_legs, mesh, first, Tag::Way);
            let outline = (first[1], corridor.target().position, corridor.polygons().size_hint().0);
            let route = known.remove(&agent.id()).filter(|route| route.outline == outline);
            let route = route.unwrap_or_else(|| Route { outline, legs: legs_of(corridor, mesh) });
            keys.extend_from_slice(&route.legs);
            self.routes.insert(agent.id(), route);
        }
        keys.sort_unstable();
        keys.dedup();
        if !self.later_legs.keys().eq(&keys) {
            self.lay(mesh, keys);
        }
    }

    fn lay(&mut self, mesh: &NavMesh, keys: Vec<Key>) {
        let mut old = std::mem::take(&mut self.later_legs);
        let with_points = |key: Key| {
            let [from, to] = key.map(|end| Vec3::from_array(end.map(f32::from_bits)));
            (key, old.remove(&key).unwrap_or_else(|| draw::ground_line(mesh, from, to)))
        };
        self.later_legs = keys.into_iter().map(with_points).collect();
        let stretches = self.later_legs.values().flat_map(|points| points.array_windows());
        let lines = stretches.map(|&ends| (ends, Tag::Way)).collect();
        self.batch = Some(Shared::new(Batch::new(&Sketch { lines, ..Sketch::default() })));
    }
}
