//! The obstacles on a mesh, and the tiles that wait to be built again.

use std::collections::{BTreeMap, VecDeque};
use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::rebuild::rebuild;
use super::{Footprint, Obstacle, ObstacleError, Partition, Rebuild};
use crate::nav::build::job::TileSurface;
use crate::nav::mesh::TileShape;
use crate::nav::{Bounds, NavMesh};

/// An obstacle of one [`Obstacles`]. No id is used twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObstacleId(u64);

impl fmt::Display for ObstacleId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// What one call of [`Obstacles::update`] did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ObstacleUpdate {
    /// The tiles that were replaced.
    pub tiles: Vec<RebuiltTile>,
    /// How many still wait.
    pub tiles_left: usize,
    /// All of its time, with that of joining the tiles to the mesh.
    pub duration: Duration,
}

/// A tile that was replaced.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RebuiltTile {
    /// The box around its ground, with no obstacle on it.
    pub bounds: Bounds,
    /// The time to make it.
    pub duration: Duration,
    /// How it was made.
    #[doc(hidden)]
    pub method: Rebuild,
}

/// Any number of obstacles on one [`NavMesh`]. Changes reach the mesh in [`Self::update`].
///
/// A tile is always made from its first form and the obstacles that are on it now, so the order of
/// changes plays no part. Paint areas and set traits before the first obstacle: what is done to a
/// tile while one stands on it is lost at that tile's next change.
#[derive(Clone, Debug, Default)]
pub struct Obstacles {
    all: BTreeMap<ObstacleId, (Obstacle, Arc<Footprint>)>,
    next_id: u64,
    partition: Partition,
    /// Where obstacles have come or gone since the last update.
    changed: Vec<Arc<Footprint>>,
    /// The slots of the tiles to build, each once, longest waiting first.
    waiting: VecDeque<u32>,
    /// By slot, the tiles that obstacles have changed, as they were before.
    first_tiles: BTreeMap<u32, (Arc<TileShape>, Bounds)>,
}

/// How far beyond the agent's radius an obstacle can take ground, in metres. A tile's exact outline
/// may also lie this far outside its thinned one.
fn slack_of(mesh: &NavMesh) -> f32 {
    let surface = mesh.all_tiles().find_map(|tile| TileSurface::of(&tile.shape));
    0.02 + surface.map_or(0.0, |surface| surface.rules.outline_loss as f32)
}

impl Obstacles {
    /// Adds an obstacle.
    pub fn add(&mut self, obstacle: Obstacle) -> Result<ObstacleId, ObstacleError> {
        obstacle.validate()?;
        let id = ObstacleId(self.next_id);
        self.next_id += 1;
        self.put(id, obstacle);
        Ok(id)
    }

    /// Moves, turns or reshapes an obstacle.
    pub fn set(&mut self, id: ObstacleId, obstacle: Obstacle) -> Result<(), ObstacleError> {
        obstacle.validate()?;
        if self.get(id) != Some(&obstacle) {
            self.remove(id)?;
            self.put(id, obstacle);
        }
        Ok(())
    }

    /// Takes an obstacle out, and gives it back.
    pub fn remove(&mut self, id: ObstacleId) -> Result<Obstacle, ObstacleError> {
        let (obstacle, footprint) =
            self.all.remove(&id).ok_or(ObstacleError::NoSuchObstacle(id))?;
        self.changed.push(footprint);
        Ok(obstacle)
    }

    fn put(&mut self, id: ObstacleId, obstacle: Obstacle) {
        let footprint = Arc::new(obstacle.footprint());
        self.changed.push(footprint.clone());
        self.all.insert(id, (obstacle, footprint));
    }

    /// The obstacle with that id, unless it has been removed.
    pub fn get(&self, id: ObstacleId) -> Option<&Obstacle> {
        self.all.get(&id).map(|(obstacle, _)| obstacle)
    }

    /// Every obstacle, in the order in which they were added.
    pub fn iter(&self) -> impl Iterator<Item = (ObstacleId, &Obstacle)> {
        self.all.iter().map(|(&id, (obstacle, _))| (id, obstacle))
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// How tiles are split into regions.
    pub fn partition(&self) -> Partition {
        self.partition
    }

    /// Changes how tiles are split into regions. Those with obstacles are built again.
    pub fn set_partition(&mut self, partition: Partition) {
        if std::mem::replace(&mut self.partition, partition) != partition {
            self.changed.extend(self.all.values().map(|(_, footprint)| footprint.clone()));
        }
    }

    /// Whether every change has reached the mesh.
    pub fn is_up_to_date(&self) -> bool {
        self.changed.is_empty() && self.waiting.is_empty()
    }

    /// Builds waiting tiles until `budget` is spent, and at least one. `Duration::MAX` builds all.
    ///
    /// The ids of a replaced tile's polygons go stale, which searches and crowds notice.
    pub fn update(&mut self, mesh: &mut NavMesh, budget: Duration) -> ObstacleUpdate {
        puffin::profile_scope!("update obstacles");
        let (start, agent) = (Instant::now(), mesh.agent());
        let (mut update, mut shapes) = (ObstacleUpdate::default(), Vec::new());
        if self.is_up_to_date() {
            return update;
        }
        let slack = slack_of(mesh);
        self.queue_changed_tiles(mesh, slack);
        let reaches: Vec<_> = self
            .all
            .values()
            .map(|(_, footprint)| (footprint.reach(agent, slack), &**footprint))
            .collect();
        // For each new shape, its slot and bounds if it replaces the tile's first form.
        let mut firsts = Vec::new();
        while let Some(slot) = self.waiting.pop_front() {
            let tile_start = Instant::now();
            let known = self.first_tiles.remove(&slot);
            let present = || Some((mesh.shape_of(slot), mesh.bounds_of(slot)?));
            let Some((first, bounds)) =
                known.as_ref().map(|(first, bounds)| (&**first, *bounds)).or_else(present)
            else {
                continue;
            };
            let on_it: Vec<_> = reaches
                .iter()
                .filter(|(reach, _)| reach.meets(bounds))
                .map(|near| near.1)
                .collect();
            let is_first = known.is_none();
            let made = match (rebuild(first, &on_it, agent, self.partition), known) {
                (Some(made), known) => {
                    self.first_tiles.extend(known.map(|first| (slot, first)));
                    Some(made)
                }
                (None, known) => {
                    known.map(|(first, _)| (Arc::unwrap_or_clone(first), Rebuild::Restored))
                }
            };
            if let Some((shape, method)) = made {
                shapes.push((slot, shape));
                firsts.push(is_first.then_some((slot, bounds)));
                update.tiles.push(RebuiltTile { bounds, duration: tile_start.elapsed(), method });
            }
            if start.elapsed() >= budget {
                break;
            }
        }
        if !shapes.is_empty() {
            for (old, first) in mesh.replace_tiles(shapes).into_iter().zip(firsts) {
                self.first_tiles
                    .extend(first.map(|(slot, bounds)| (slot, (Arc::new(old), bounds))));
            }
        }
        ObstacleUpdate { tiles_left: self.waiting.len(), duration: start.elapsed(), ..update }
    }

    fn queue_changed_tiles(&mut self, mesh: &NavMesh, slack: f32) {
        let mut is_waiting = vec![false; mesh.all_tiles().count()];
        // Handed another mesh, it must not look for tiles that are not there.
        self.waiting
            .retain(|&slot| is_waiting.get_mut(slot as usize).map(|flag| *flag = true).is_some());
        for footprint in self.changed.drain(..) {
            let reach = footprint.reach(mesh.agent(), slack);
            let mut queue = |slot: u32| {
                if is_waiting
                    .get_mut(slot as usize)
                    .is_some_and(|flag| !std::mem::replace(flag, true))
                {
                    self.waiting.push_back(slot);
                }
            };
            mesh.for_each_slot_meeting(reach, &mut queue);
            // A tile that obstacles cover is smaller than it was, or gone.
            self.first_tiles
                .iter()
                .filter(|(_, (_, bounds))| bounds.meets(reach))
                .for_each(|(&slot, _)| queue(slot));
        }
    }
}
