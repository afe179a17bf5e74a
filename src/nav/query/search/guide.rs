//! Leads a search from one choke to the next. Every path goes through them, so the straight line to
//! the next is a far better guess than that to a goal which is upstairs or round a long wall.

use glam::DVec2;

use crate::nav::geom::plan::plan;
use crate::nav::mesh::{Revision, RoomId, SideRef};
use crate::nav::query::ground::in_plan;
use crate::nav::{Bounds, MeshPoint, NavMesh};

/// A choke wider than this says too little about where the path goes, in metres.
const WIDEST_AIM: f64 = 8.0;
/// A search of a larger mesh starts unguided, since a short one would not repay finding the rooms.
const SMALL_MESH: usize = 3_000;
/// It goes on so for one node to each of this many polygons.
const POLYGONS_A_NODE: usize = 256;
/// Ends that are this share of the mesh's diagonal apart need about that many nodes.
const FAR_SHARE: f32 = 0.125;

/// Whether a search heeds the mesh's rooms.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Guidance {
    #[default]
    Off,
    /// It will start again with them once it has expanded this many nodes.
    After(usize),
    /// Those of the mesh with that layout.
    On(Revision),
}

impl Guidance {
    /// It does not depend on whether the rooms are known already, so neither does any result.
    pub(super) fn when_worthwhile(mesh: &NavMesh) -> Self {
        match mesh.polygon_count() {
            ..=SMALL_MESH => Self::On(mesh.layout()),
            count => Self::After(count / POLYGONS_A_NODE),
        }
    }

    /// A search between ends that are far apart would only start again, so it is guided at once.
    pub(super) fn between(self, mesh: &NavMesh, [start, target]: [MeshPoint; 2]) -> Self {
        let is_far = |all: Bounds| {
            start.position.distance(target.position) > FAR_SHARE * all.size().length()
        };
        match self {
            Self::After(_) if mesh.bounds().is_some_and(is_far) => Self::On(mesh.layout()),
            _ => self,
        }
    }
}

/// What the nodes of one stage head for: the middle of a choke, or at last the target.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub choke: Option<SideRef>,
    pub point: DVec2,
    pub width: f64,
    /// Added to a distance to `point`, it gives no more than the length of the way to the target.
    pub rest: f64,
    /// A node of this stage with a higher estimate cannot better the way that is known to the choke.
    pub cutoff: f32,
}

#[derive(Clone, Default)]
pub(super) struct Guide {
    /// `None` for a search that is not guided.
    pub target_room: Option<RoomId>,
    /// By stage.
    pub aims: Vec<Aim>,
    chokes: Vec<(SideRef, bool)>,
}

impl Guide {
    pub(super) fn plan(&mut self, mesh: &NavMesh, ends: [MeshPoint; 2], guidance: Guidance) {
        let (target, cutoff) = (plan(ends[1].position), f32::INFINITY);
        self.aims.clear();
        self.target_room = None;
        if matches!(guidance, Guidance::On(_)) && ends[0].polygon != ends[1].polygon {
            let rooms = ends.map(|end| mesh.rooms().room_of(end.polygon.into()));
            self.target_room = Some(rooms[1]);
            mesh.rooms().chokes_between(rooms, &mut self.chokes);
            // Along a row of chokes there is nothing to choose.
            let mut has_choice = false;
            for &(side, has_loop) in &self.chokes {
                has_choice |= has_loop;
                let portal = in_plan(mesh.side(side));
                let along = portal.end - portal.start;
                if has_choice && along.length_squared() <= WIDEST_AIM * WIDEST_AIM {
                    let (point, width) = (portal.at(0.5), along.length());
                    self.aims.push(Aim { choke: Some(side), point, width, rest: 0.0, cutoff });
                    has_choice = false;
                }
            }
        }
        let last = Aim { choke: None, point: target, width: 0.0, rest: 0.0, cutoff };
        let mut next = last;
        for aim in self.aims.iter_mut().rev() {
            // A path may be half the width nearer to the choke than to its middle, on both sides.
            aim.rest = aim.point.distance(next.point) + next.rest - aim.width;
            next = *aim;
        }
        self.aims.push(last);
    }

    /// The stage of a node beyond `side`.
    #[inline]
    pub(super) fn stage_beyond(&self, stage: u32, side: SideRef) -> u32 {
        stage + u32::from(self.aims[stage as usize].choke == Some(side))
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&*self.aims) + size_of_val(&*self.chokes)
    }
}
