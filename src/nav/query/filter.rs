//! Where an agent may go, and what it costs.

use std::ops::RangeInclusive;

use super::QueryError;
use crate::nav::{AreaId, Flags, Link, NavMesh, Polygon, Traits};

/// A rule for which polygons and links a query may use, and at what cost. [`AreaFilter`] is the
/// usual one; a game can write its own.
pub trait Filter {
    /// Whether a polygon may be entered.
    fn passes(&self, polygon: Polygon<'_>) -> bool;

    /// The cost of each metre in plan across a polygon. It must be finite and above 0.
    fn cost(&self, _polygon: Polygon<'_>) -> f32 {
        1.0
    }

    /// Whether a link may be taken.
    fn passes_link(&self, _link: &Link) -> bool {
        true
    }

    /// The cost of each metre in plan along a link. It must be finite and above 0.
    fn link_cost(&self, _link: &Link) -> f32 {
        1.0
    }

    /// The least and the greatest cost of all that passes. A search asks once, to scale its
    /// estimates and to see whether costs differ at all. By default every polygon is asked, so a
    /// rule that knows its range saves time by giving it.
    fn cost_range(&self, mesh: &NavMesh) -> RangeInclusive<f32> {
        let polygons = mesh.polygons().filter(|&p| self.passes(p)).map(|p| self.cost(p));
        range_of(polygons.chain(link_costs(self, mesh)))
    }
}

fn link_costs(filter: &(impl Filter + ?Sized), mesh: &NavMesh) -> impl Iterator<Item = f32> {
    let usable =
        |link: &Link| link.start.is_some() && link.end.is_some() && filter.passes_link(link);
    mesh.links().filter(usable).map(|link| filter.link_cost(&link))
}

/// NaN counts as the greatest, so that it is seen.
fn range_of(mut costs: impl Iterator<Item = f32>) -> RangeInclusive<f32> {
    let first = costs.next().unwrap_or(1.0);
    let (least, greatest) = costs.fold((first, first), |(least, greatest), cost| {
        (least.min(cost), if cost > greatest || cost.is_nan() { cost } else { greatest })
    });
    least..=greatest
}

/// Passes what has an included flag and no excluded one, at a cost that goes by its area.
#[derive(Clone, Debug, PartialEq)]
pub struct AreaFilter {
    /// By default, all.
    pub include: Flags,
    /// By default, [`Flags::DISABLED`].
    pub exclude: Flags,
    /// By area. Those past the end cost 1.
    costs: Vec<f32>,
}

impl Default for AreaFilter {
    fn default() -> Self {
        Self { include: Flags::ALL, exclude: Flags::DISABLED, costs: Vec::new() }
    }
}

impl AreaFilter {
    /// Sets the cost of each metre in an area, which is 1 at first.
    pub fn set_cost(&mut self, area: AreaId, cost: f32) -> Result<(), QueryError> {
        check_cost(cost)?;
        let index = usize::from(area.0);
        self.costs.resize(self.costs.len().max(index + 1), 1.0);
        self.costs[index] = cost;
        // Equal filters are then equal lists.
        while self.costs.pop_if(|last| *last == 1.0).is_some() {}
        Ok(())
    }

    /// The cost of each metre in an area.
    #[inline]
    pub fn area_cost(&self, area: AreaId) -> f32 {
        self.costs.get(usize::from(area.0)).copied().unwrap_or(1.0)
    }

    /// The areas whose cost is not 1, in order, each with its cost.
    pub fn costs(&self) -> impl Iterator<Item = (AreaId, f32)> {
        (0..=u16::MAX).map(AreaId).zip(self.costs.iter().copied()).filter(|&(_, cost)| cost != 1.0)
    }

    #[inline]
    fn admits(&self, traits: Traits) -> bool {
        traits.flags.intersects(self.include) && !traits.flags.intersects(self.exclude)
    }
}

pub(super) fn check_cost(cost: f32) -> Result<(), QueryError> {
    let bad = QueryError::BadArgument { name: "a cost", allowed: "a finite number above 0" };
    if cost > 0.0 && cost.is_finite() { Ok(()) } else { Err(bad) }
}

impl Filter for AreaFilter {
    #[inline]
    fn passes(&self, polygon: Polygon<'_>) -> bool {
        self.admits(polygon.traits())
    }

    #[inline]
    fn cost(&self, polygon: Polygon<'_>) -> f32 {
        self.area_cost(polygon.area())
    }

    fn passes_link(&self, link: &Link) -> bool {
        self.admits(link.request.traits)
    }

    fn link_cost(&self, link: &Link) -> f32 {
        self.area_cost(link.request.traits.area)
    }

    fn cost_range(&self, mesh: &NavMesh) -> RangeInclusive<f32> {
        if self.costs.is_empty() {
            return 1.0..=1.0;
        }
        let passing = mesh.traits_in_use().filter(|&traits| self.admits(traits));
        range_of(passing.map(|traits| self.area_cost(traits.area)).chain(link_costs(self, mesh)))
    }
}
