//! The path corridor: a way that stays good while both of its ends move. See docs/corridors.md.

mod corners;
mod moves;
mod shortcut;
mod step;

use std::collections::VecDeque;
use std::iter;

pub use corners::{Corner, CornerKind};
pub use shortcut::Sight;

use self::step::{Entry, Step};
use crate::nav::geom::Segment;
use crate::nav::geom::plan::plan;
use crate::nav::{Filter, LinkId, MeshPoint, NavMesh, Path, PolyId, QueryError};

/// The polygons from an agent to its target, and the off-mesh links between them.
///
/// It holds no line to follow. The next corners are worked out from wherever the agent is, so the
/// agent can be pushed about and the target can move without another search.
#[derive(Clone, Debug, PartialEq)]
pub struct Corridor {
    position: MeshPoint,
    target: MeshPoint,
    /// The polygons after the position's. The last is the target's.
    steps: VecDeque<Step>,
}

impl Corridor {
    /// A corridor that is already at its target.
    pub fn new(at: MeshPoint) -> Self {
        Self { position: at, target: at, steps: VecDeque::new() }
    }

    /// The corridor of a path, from its first corner to its last. The mesh must still have the
    /// path's polygons, portals and links.
    pub fn from_path(mesh: &NavMesh, path: &Path) -> Result<Self, QueryError> {
        let broken = QueryError::BadArgument {
            name: "a path",
            allowed: "as a search of this mesh gave it, with its links still there",
        };
        let (corners, places) = (&path.corners, &path.corner_places);
        if path.corridor.is_empty() || corners.len() != places.len() {
            return Err(broken);
        }
        let end = |polygon: PolyId, corner: usize| {
            let point = MeshPoint { polygon, position: corners[corner] };
            mesh.checked(polygon)?.contains(plan(point.position)).then_some(point).ok_or(broken)
        };
        let position = end(path.corridor[0], 0)?;
        let target = end(path.corridor[path.corridor.len() - 1], corners.len() - 1)?;

        let mut steps = VecDeque::with_capacity(path.corridor.len() - 1);
        let (mut links, mut leg) = (path.links.iter().peekable(), 0);
        for (place, pair) in (1..).zip(path.corridor.windows(2)) {
            let (from, to) = (mesh.checked(pair[0])?, mesh.checked(pair[1])?);
            while leg + 2 < corners.len() && places[leg + 1] < place {
                leg += 1;
            }
            let line = Segment { start: plan(corners[leg]), end: plan(corners[leg + 1]) };
            let step = match links.next_if(|link| link.corner == leg && places[leg + 1] == place) {
                Some(crossing) => (mesh.hops_from(from.reference()).iter())
                    .filter(|hop| hop.link == crossing.link && hop.to.polygon == to.id())
                    .find(|hop| plan(hop.to.position) == line.end)
                    .map(Step::by_link),
                None => Step::by_portal(from, to, line),
            };
            steps.push_back(step.ok_or(broken)?);
        }
        Ok(Self { position, target, steps })
    }

    /// Where the agent is.
    #[inline]
    pub fn position(&self) -> MeshPoint {
        self.position
    }

    /// Where the corridor ends.
    #[inline]
    pub fn target(&self) -> MeshPoint {
        self.target
    }

    /// From the position's to the target's. A portal or a link joins each to the next.
    pub fn polygons(&self) -> impl Iterator<Item = PolyId> {
        iter::once(self.position.polygon).chain(self.steps.iter().map(|step| step.polygon))
    }

    /// Whether every polygon, portal and link is still in the mesh, and passes the filter. The
    /// agent's own polygon need not pass, since it may leave ground that was shut under it.
    pub fn is_valid(&self, mesh: &NavMesh, filter: &(impl Filter + ?Sized)) -> bool {
        mesh.polygon(self.position.polygon).is_some()
            && self.polygons().zip(&self.steps).all(|(from, step)| step.holds(mesh, filter, from))
    }

    /// The first link on the way, however far ahead: its id, where it is entered and where it lands.
    pub fn next_link(&self) -> Option<(LinkId, MeshPoint, MeshPoint)> {
        self.polygons().zip(&self.steps).find_map(|(before, step)| {
            let Entry::Link { link, from, to } = step.entry else { return None };
            let point = |polygon, position| MeshPoint { polygon, position };
            Some((link, point(before, from), point(step.polygon, to)))
        })
    }

    /// Puts the agent at the far end of the next link. With no link, nothing changes.
    pub fn take_link(&mut self) {
        if let Some((.., landing)) = self.next_link() {
            self.steps.drain(..=self.first_walk().count());
            self.position = landing;
        }
    }

    /// The bytes that a clone holds on the heap.
    pub(crate) fn memory(&self) -> usize {
        self.steps.len() * size_of::<Step>()
    }

    /// The steps before the first link.
    fn first_walk(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().take_while(|step| step.gate().is_some())
    }

    /// How many steps lead to a polygon, if no link comes before it.
    fn steps_to(&self, polygon: PolyId) -> Option<usize> {
        self.first_walk().position(|step| step.polygon == polygon).map(|index| index + 1)
    }

    /// The polygon that a number of steps lead to.
    fn polygon_after(&self, steps: usize) -> PolyId {
        steps.checked_sub(1).map_or(self.position.polygon, |last| self.steps[last].polygon)
    }
}
