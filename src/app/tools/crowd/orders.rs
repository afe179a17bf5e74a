//! Giving orders to the selected agents.

use glam::Vec3;
use navscope::crowd::Order;

use super::CrowdTool;
use crate::app::simulation::Change;
use crate::app::tools::World;

/// An order that waits for clicks in the view.
#[derive(Clone, Debug, PartialEq)]
pub enum Pending {
    GoTo,
    Follow,
    Patrol(Vec<Vec3>),
}

impl CrowdTool {
    pub(super) fn give(&mut self, world: World<'_>, order: Order) {
        // An agent that is told to follow itself goes on as it was, and leads the rest.
        let ids = world.simulation.selection.iter().filter(|&&id| order != Order::Follow(id));
        self.outbox.changes.extend(ids.map(|&id| Change::Order(id, order.clone())));
        (self.pending, self.outbox.notice) = (None, None);
    }

    pub(super) fn finish_patrol(&mut self, world: World<'_>) {
        match &self.pending {
            Some(Pending::Patrol(stops)) if stops.len() >= 2 => {
                self.give(world, Order::Patrol(stops.clone()))
            }
            Some(Pending::Patrol(_)) => self.outbox.refuse("A patrol needs two stops or more."),
            _ => {}
        }
    }

    /// A click on the ground while an order waits for one.
    pub(super) fn aim_order(&mut self, world: World<'_>, point: Vec3) {
        let snapped = world.mesh.and_then(|mesh| mesh.nearest_point_with(point, world.filter));
        match (&mut self.pending, snapped) {
            (None | Some(Pending::Follow), _) => {}
            (Some(_), None) => self.outbox.refuse("There is no navmesh there to go to."),
            (Some(Pending::GoTo), Some(goal)) => self.give(world, Order::GoTo(goal.position)),
            (Some(Pending::Patrol(stops)), Some(stop)) => {
                stops.push(stop.position);
                stops.dedup();
            }
        }
    }
}
