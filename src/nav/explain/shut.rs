//! Ways that the mesh has, but that a filter or a link's direction shuts.

use std::collections::VecDeque;

use glam::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::place::text_of;
use super::{Answer, PairReason};
use crate::nav::geom::plan::plan_with_height;
use crate::nav::mesh::PolyRef;
use crate::nav::{Filter, Link, LinkId, MeshPoint, NavMesh, Polygon};

#[derive(Clone, Copy)]
pub(super) enum Shut {
    /// With the portal into it.
    Polygon(PolyRef, [Vec3; 2]),
    Link(LinkId),
    OneWay(LinkId),
}

pub(super) enum Way {
    Open,
    /// The first thing that shuts the way that has the fewest.
    Shut(Shut),
    None,
}

pub(super) fn way_between(
    mesh: &NavMesh,
    filter: &(impl Filter + ?Sized),
    [start, goal]: [MeshPoint; 2],
) -> Way {
    let mut backward: FxHashMap<PolyRef, Vec<_>> = FxHashMap::default();
    for hop in
        mesh.hops().filter(|hop| mesh.link(hop.link).is_some_and(|link| !link.request.two_way))
    {
        backward.entry(hop.to.polygon.into()).or_default().push(hop);
    }
    let mut done = FxHashSet::default();
    // Open ways go to the front and shut ones to the back, so the fewest faults come first.
    let mut queue = VecDeque::from([(PolyRef::from(start.polygon), None)]);
    while let Some((place, first)) = queue.pop_front() {
        if place == goal.polygon.into() {
            return first.map_or(Way::Open, Way::Shut);
        }
        if !done.insert(place) {
            continue;
        }
        let polygon = mesh.at(place);
        let mut offer = |next: PolyRef, portal, by: Option<Shut>| {
            let enters_shut = filter.passes(polygon) && !filter.passes(mesh.at(next));
            match by.or(enters_shut.then_some(Shut::Polygon(next, portal))) {
                _ if done.contains(&next) => {}
                Some(shut) => queue.push_back((next, first.or(Some(shut)))),
                None => queue.push_front((next, first)),
            }
        };
        for side in polygon.side_records() {
            side.across.into_iter().for_each(|next| offer(next, [side.start, side.end], None));
        }
        for hop in mesh.hops_from(place) {
            let is_refused = mesh.link(hop.link).is_some_and(|link| !filter.passes_link(&link));
            offer(
                hop.to.polygon.into(),
                [hop.to.position; 2],
                is_refused.then_some(Shut::Link(hop.link)),
            );
        }
        for hop in backward.get(&place).into_iter().flatten() {
            offer(hop.from.polygon.into(), [hop.from.position; 2], Some(Shut::OneWay(hop.link)));
        }
    }
    Way::None
}

/// What the filter goes by, in words.
pub(super) fn traits_text(polygon: Polygon) -> String {
    format!("area {} with flags {:#06x}", polygon.area().0, polygon.flags().0)
}

impl Shut {
    pub(super) fn answer(self, mesh: &NavMesh) -> Answer<PairReason> {
        let (id, reason, fault) = match self {
            Self::Polygon(polygon, portal) => {
                let message = format!(
                    "The way leads over ground that the filter refuses: {}. Let the filter pass \
                     it, or change its flags.",
                    traits_text(mesh.at(polygon))
                );
                let span @ [a, b] = portal.map(plan_with_height);
                return Answer::new(PairReason::Filtered, message).at(a.midpoint(b)).spanning(span);
            }
            Self::Link(id) => (
                id,
                PairReason::Filtered,
                "is refused by the filter. Let the filter pass it, or change its flags",
            ),
            Self::OneWay(id) => (
                id,
                PairReason::OneWay,
                "runs one way, and this trip needs the other. Make it two-way",
            ),
        };
        let ends = |link: Link| [link.request.from, link.request.to].map(plan_with_height);
        let span @ [from, to] = mesh.link(id).map(ends).expect("a hop's link is in its mesh");
        let message = format!("The link from {} to {} {fault}.", text_of(from), text_of(to));
        Answer::new(reason, message)
            .at(if reason == PairReason::OneWay { to } else { from })
            .spanning(span)
    }
}
