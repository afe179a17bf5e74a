//! Adds the nodes that an expansion has found, each with its estimate.

use glam::DVec2;

use super::{Exit, Expansion};
use crate::nav::Filter;
use crate::nav::mesh::PolyRef;
use crate::nav::query::search::frontier::{Step, Via};
use crate::nav::query::search::shortest::cone::Cone;
use crate::nav::query::search::shortest::{Root, View};

/// More than an estimate is ever rounded by, as a share and in metres.
const ROUNDING: f64 = 1e-5;

impl<F: Filter + ?Sized> Expansion<'_, '_, F> {
    /// The rays go through the portal's ends unless others are given.
    #[inline(always)]
    pub(super) fn add_cone(
        &mut self,
        root: u32,
        exit: &Exit,
        right: Option<DVec2>,
        left: Option<DVec2>,
    ) {
        let (portal, Root { point, length, .. }) = (exit.portal, self.search.roots[root as usize]);
        let cone = Cone {
            right: right.unwrap_or(portal.start - point),
            left: left.unwrap_or(portal.end - point),
        };
        let view = View { root, cone: Some(cone) };
        self.pass(exit, view, |aim| length + cone.least_length(point, portal, aim));
    }

    /// Passes through a portal that the root is on.
    pub(super) fn add_whole(&mut self, root: u32, exit: &Exit) {
        // A root on a vertex in the open would otherwise be circled for ever.
        let same_root = |&(index, _): &(u32, _)| self.search.views[index as usize].root == root;
        if !self
            .frontier
            .trail(self.index)
            .take_while(same_root)
            .any(|(_, n)| n.polygon == exit.beyond)
        {
            let Root { point, length, .. } = self.search.roots[root as usize];
            self.pass(exit, View { root, cone: None }, |aim| length + point.distance(aim));
        }
    }

    /// `length_to` gives the least length of a path through the exit to a point.
    #[inline(always)]
    fn pass(&mut self, exit: &Exit, view: View, length_to: impl Fn(DVec2) -> f64) {
        let guide = &mut self.frontier.guide;
        let stage = guide.stage_beyond(self.stage, self.polygon.side_ref(exit.place));
        if stage != self.stage {
            // This path can go on along the choke to any point of it.
            let aim = &mut guide.aims[self.stage as usize];
            let most = (length_to(aim.point) + aim.width + aim.rest) * (1.0 + ROUNDING) + ROUNDING;
            aim.cutoff = aim.cutoff.min(self.search.estimate(most));
        }
        self.add(exit.beyond, Via::Side(self.sides[exit.place].twin), stage, view, length_to);
    }

    #[inline(always)]
    pub(super) fn add(
        &mut self,
        polygon: PolyRef,
        via: Via,
        stage: u32,
        view: View,
        length_to: impl Fn(DVec2) -> f64,
    ) {
        let aim = &self.frontier.guide.aims[stage as usize];
        let estimate = self.search.estimate(length_to(aim.point) + aim.rest);
        self.search.views.push(view);
        let step = Step { polygon, via, parent: self.index, stage };
        self.frontier.add(self.quest.mesh, step, estimate);
    }
}
