//! The floors along the edge of the ground, and which of them are worth measuring from.

use super::floors::{FloorId, Floors};
use super::grid::{CellRect, Grid};

/// What shuts a side of a floor is no further than this from its node, in cells.
const FURTHEST_OBSTACLE: f64 = 1.6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// It has links on all four sides.
    Inner,
    /// It has a side with no link.
    Edge,
    /// It is an edge with no inner floor in reach: the top of a wall, or a slot. When the radius is
    /// too large for any edge to be kept, its barriers bear on nothing.
    Cramped,
}

pub(super) struct Fringe {
    places: Vec<Place>,
    /// The floors that are [`Place::Edge`], in the area that bears on the tile.
    pub edges: Vec<FloorId>,
    /// Whether the radius is sure to remove every floor that is not inner.
    pub is_worn_away: bool,
}

impl Fringe {
    pub(super) fn new(floors: &Floors, grid: &Grid, area: CellRect) -> Self {
        let is_worn_away = grid.clearance_cells > FURTHEST_OBSTACLE;
        let (mut places, mut edges) = (vec![Place::Inner; floors.len()], Vec::new());
        for (floor, _) in floors.iter().filter(|&(floor, _)| floors.links.has_open_side(floor)) {
            places[floor.index()] = if is_worn_away { Place::Cramped } else { Place::Edge };
            edges.push(floor);
        }
        if is_worn_away {
            let neighbours =
                |floor: FloorId| floors.links.of(floor).iter().filter_map(|link| link.get());
            let touches_inner =
                |&floor: &FloorId| neighbours(floor).any(|f| places[f.index()] == Place::Inner);
            let mut front: Vec<_> = edges.iter().copied().filter(touches_inner).collect();
            front.iter().for_each(|floor| places[floor.index()] = Place::Edge);
            for _ in 1..grid.hops {
                for next in std::mem::take(&mut front).into_iter().flat_map(neighbours) {
                    if places[next.index()] == Place::Cramped {
                        places[next.index()] = Place::Edge;
                        front.push(next);
                    }
                }
            }
        }
        edges.retain(|&floor| {
            places[floor.index()] == Place::Edge && area.contains(floors[floor].cell)
        });
        Self { places, edges, is_worn_away }
    }

    #[inline]
    pub(super) fn place(&self, floor: FloorId) -> Place {
        self.places[floor.index()]
    }
}
