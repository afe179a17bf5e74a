//! Joining two set-ups that were made from one, as when the file changes under unsaved work.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::Vec3;
use navscope::obstacles::{Obstacle, ObstacleShape};
use navscope::scene::{SceneCrowd, SceneOrder, align};
use navscope::{AreaFilter, AreaId, AreaPrism};

use super::setup::{Placed, Setup};

/// What both were made from, the one that wins a clash, and the other.
type Sides<'a, T> = [&'a T; 3];

/// Merges each of the fields of `$sides` into `$merged`.
macro_rules! fields {
    ($merger:ident, $sides:ident => $merged:ident: $($($field:ident).+),+) => {
        $($merged.$($field).+ = $merger.value($sides.map(|side| &side.$($field).+));)+
    };
}

#[derive(Default)]
struct Merger {
    /// Whether both sides have changed one thing, each in its own way.
    has_clashed: bool,
}

/// `base` with the changes of both. Also says whether `winner` has overruled `other` anywhere.
pub fn merge(base: &Setup, winner: &Setup, other: &Setup) -> (Setup, bool) {
    let (sides, mut merged, mut merger) =
        ([base, winner, other], winner.clone(), Merger::default());
    fields!(merger, sides => merged:
        read.up, read.scale, read.flip, read.pixel_size, read.white_height,
        settings.agent.radius, settings.agent.height, settings.agent.max_climb,
        settings.agent.max_slope, settings.cell_size, settings.cell_height, settings.tile_size,
        settings.min_island_area, settings.merge_cells, settings.crack_width,
        settings.outline_tolerance,
        stitch.tolerance, stitch.max_length, stitch.k1, stitch.k2, stitch.method,
        flight.radius, flight.spacing, flight.margin
    );
    merged.pieces = merger.list(sides.map(|side| &side.pieces), piece_likeness, Merger::piece);
    // Each may have deleted the piece that the other kept.
    if merged.pieces.is_empty() && !winner.pieces.is_empty() && !other.pieces.is_empty() {
        (merged.pieces, merger.has_clashed) = (winner.pieces.clone(), true);
    }
    merged.markup.links = merger.list(
        sides.map(|side| &side.markup.links),
        |a, b| usize::from(a.from == b.from || a.to == b.to),
        Merger::value,
    );
    merged.toggles = merger.list(sides.map(|side| &side.toggles), |_, _| 0, Merger::value);
    merged.obstacles = merger.list_by(
        sides.map(|side| &side.obstacles),
        |a, b| usize::from(a.shape == b.shape) + 2 * usize::from(is_near(a.position, b.position)),
        Merger::obstacle,
        is_read_again,
    );
    merged.checks = merger.list(
        sides.map(|side| &side.checks),
        |a, b| usize::from(a.from == b.from || a.to == b.to),
        Merger::value,
    );
    (merged.markup.areas, merged.filter) = merger.areas(sides);
    merged.crowd = Arc::new(merger.crowd(sides.map(|side| &*side.crowd)));
    (merged, merger.has_clashed)
}

fn piece_likeness(a: &Placed, b: &Placed) -> usize {
    usize::from(a.file == b.file) + usize::from(a.piece.position == b.piece.position)
}

/// A save rounds a box's corners.
fn is_near(a: Vec3, b: Vec3) -> bool {
    a.abs_diff_eq(b, 1e-4 + 1e-6 * a.abs().max_element())
}

/// Whether reading its file again could have made the one of the other, with no change to it there.
/// A prop's hull follows its own file, the up axis and the scale.
fn is_read_again(a: &Obstacle, b: &Obstacle) -> bool {
    let is_alike = match (&a.shape, &b.shape) {
        (ObstacleShape::Hull(_), ObstacleShape::Hull(_)) => true,
        (ObstacleShape::Box { size: a }, ObstacleShape::Box { size: b }) => is_near(*a, *b),
        (a, b) => a == b,
    };
    is_alike && a.yaw == b.yaw && is_near(a.position, b.position)
}

impl Merger {
    fn value<T: Clone + PartialEq>(&mut self, [base, winner, other]: Sides<'_, T>) -> T {
        self.has_clashed |= winner != base && other != base && winner != other;
        if winner == base { other } else { winner }.clone()
    }

    fn list<T: Clone + PartialEq>(
        &mut self,
        sides: Sides<'_, Vec<T>>,
        likeness: fn(&T, &T) -> usize,
        entry: fn(&mut Self, Sides<'_, T>) -> T,
    ) -> Vec<T> {
        self.list_by(sides, likeness, entry, T::eq)
    }

    /// An entry that one side deleted stays if the other has changed it, which `is_untouched` tells.
    /// The winner's new ones come last.
    fn list_by<T: Clone + PartialEq>(
        &mut self,
        sides @ [base, winner, other]: Sides<'_, Vec<T>>,
        likeness: fn(&T, &T) -> usize,
        entry: fn(&mut Self, Sides<'_, T>) -> T,
        is_untouched: fn(&T, &T) -> bool,
    ) -> Vec<T> {
        if winner == base || other == base || winner == other {
            return self.value(sides);
        }
        let [(winners, won), (others, mut added)] = [winner, other].map(|side| {
            let (mut heirs, mut added) = (vec![None; base.len()], Vec::new());
            for (new, source) in side.iter().zip(align(base, side, T::eq, likeness)) {
                match source {
                    Some(index) => heirs[index] = Some(new),
                    None => added.push(new),
                }
            }
            (heirs, added)
        });
        let heirs = base.iter().zip(winners.into_iter().zip(others));
        let mut merged = Vec::from_iter(heirs.filter_map(|(old, heirs)| match heirs {
            (Some(winner), Some(other)) => Some(entry(self, [old, winner, other])),
            (one, other) => one.or(other).filter(|&heir| !is_untouched(heir, old)).cloned(),
        }));
        added.retain(|new| !won.contains(new));
        merged.extend(added.into_iter().chain(won).cloned());
        merged
    }

    fn obstacle(&mut self, sides @ [base, winner, other]: Sides<'_, Obstacle>) -> Obstacle {
        if winner == base || !is_read_again(base, other) {
            return self.value(sides);
        }
        let mut merged = winner.clone();
        if winner.shape == base.shape {
            merged.shape.clone_from(&other.shape);
        }
        merged
    }

    fn piece(&mut self, sides: Sides<'_, Placed>) -> Placed {
        let (merger, mut merged) = (self, sides[1].clone());
        fields!(merger, sides => merged:
            file, scale, piece.builder, piece.position, piece.yaw, piece.pitch, piece.roll,
            piece.impassable, piece.leave_out
        );
        merged
    }

    /// An area's cost goes with it, since its number may change.
    fn areas(&mut self, sides: Sides<'_, Setup>) -> (Vec<AreaPrism>, AreaFilter) {
        let priced = sides.map(|Setup { markup, filter, .. }| {
            Vec::from_iter(markup.areas.iter().map(|it| (it.clone(), filter.area_cost(it.area))))
        });
        let area = |merger: &mut Self, sides: Sides<'_, (AreaPrism, f32)>| {
            let (prisms, mut merged) = (sides.map(|side| &side.0), sides[1].0.clone());
            fields!(merger, prisms => merged: outline, min_y, max_y, area, flags);
            (merged, merger.value(sides.map(|side| &side.1)))
        };
        let mut areas =
            self.list(priced.each_ref(), |a, b| usize::from(a.0.outline == b.0.outline), area);
        let ids =
            |areas: &[(AreaPrism, f32)]| BTreeSet::from_iter(areas.iter().map(|it| it.0.area));
        if priced.iter().all(|side| ids(side).len() == side.len()) {
            // Both may have given the next number to an area of their own.
            let (mut seen, mut highest) =
                (BTreeSet::new(), ids(&areas).last().map_or(0, |id| id.0));
            for (prism, _) in areas.iter_mut().filter(|it| !seen.insert(it.0.area)) {
                highest = highest.saturating_add(1);
                prism.area = AreaId(highest);
            }
        }

        let (merger, filters, mut filter) =
            (self, sides.map(|it| &it.filter), AreaFilter::default());
        fields!(merger, filters => filter: include, exclude);
        let unpainted = filters.iter().flat_map(|filter| filter.costs()).map(|(area, _)| {
            let costs = sides.map(|Setup { markup, filter, .. }| {
                if markup.areas.iter().any(|it| it.area == area) {
                    1.0
                } else {
                    filter.area_cost(area)
                }
            });
            (area, merger.value(costs.each_ref()))
        });
        for (area, cost) in unpainted.chain(areas.iter().map(|(prism, cost)| (prism.area, *cost))) {
            filter.set_cost(area, cost).expect("each cost has come out of a filter");
        }
        (areas.into_iter().map(|(prism, _)| prism).collect(), filter)
    }

    fn crowd(&mut self, sides: Sides<'_, SceneCrowd>) -> SceneCrowd {
        let (merger, mut merged) = (self, SceneCrowd::default());
        fields!(merger, sides => merged: settings, defaults);
        let agents = sides.map(|side| &side.agents);
        // A leader is known by its place in the list, so such a list is taken whole.
        let mut orders = agents.into_iter().flatten().map(|agent| &agent.order);
        merged.agents = if orders.any(|order| matches!(order, SceneOrder::Follow(_))) {
            merger.value(agents)
        } else {
            merger.list(agents, |a, b| usize::from(a.position == b.position), Self::value)
        };
        merged
    }
}
