//! Random flights, and how they share the stitches.

use glam::Vec3;
use rayon::prelude::*;

use super::FlightGraph;
use super::search::AStar;

impl FlightGraph {
    /// The position of a random node, or `None` without any.
    pub fn random_point(&self, seed: u64) -> Option<Vec3> {
        let count = self.node_count() as u32;
        (count > 0).then(|| self.position(fastrand::Rng::with_seed(seed).u32(..count)))
    }

    /// How many of `flights` random flights use each stitch. Each goes by the shortest way on the
    /// graph, not straightened, from a random node to another that it can reach.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn stitch_loads(&self, flights: usize, seed: u64) -> Vec<u32> {
        let mut loads = vec![0; self.stitches().len()];
        if loads.is_empty() {
            return loads;
        }
        let count = self.node_count() as u32;
        let mut members = vec![Vec::new(); self.component_count()];
        (0..count).for_each(|node| members[self.group(node) as usize].push(node));
        let mut random = fastrand::Rng::with_seed(seed);
        let trip = |_| {
            let from = random.u32(..count);
            let group = &members[self.group(from) as usize];
            (from, group[random.usize(..group.len())])
        };
        let trips: Vec<_> = (0..flights).map(trip).collect();
        let used = trips.into_par_iter().flat_map_iter(|(from, to)| {
            let mut search =
                AStar::new(self, self.position(from), &[from], self.position(to), &[to]);
            search.advance(self, usize::MAX);
            self.stitches_on(&search.best_way()).collect::<Vec<_>>()
        });
        used.collect::<Vec<_>>().into_iter().for_each(|stitch| loads[stitch] += 1);
        loads
    }
}
