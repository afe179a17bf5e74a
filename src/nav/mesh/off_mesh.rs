//! Off-mesh links: jumps, ladders and lifts between any two points of a mesh.

use std::fmt;

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::{Flags, MeshPoint, NavMesh, PolyRef, Traits};
use crate::nav::{Bounds, Warning};

/// A way between two points that does not follow the ground. It may be of any length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OffMeshLink {
    /// Where it starts. It snaps to the mesh as a path's end does.
    pub from: Vec3,
    /// Where it ends.
    pub to: Vec3,
    /// Whether it can be taken backward too.
    pub two_way: bool,
    /// Its area and flags.
    pub traits: Traits,
}

impl OffMeshLink {
    /// A link with the ground's area and [`Flags::JUMP`].
    pub fn new(from: Vec3, to: Vec3, two_way: bool) -> Self {
        Self { from, to, two_way, traits: Traits { flags: Flags::JUMP, ..Traits::default() } }
    }
}

/// A link of one [`NavMesh`]. It holds until the link is removed, and is never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LinkId(u32);

impl fmt::Display for LinkId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A link in a mesh. One with an end that found no mesh is kept, but no path takes it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// Its name in the mesh.
    pub id: LinkId,
    /// What was asked for.
    pub request: OffMeshLink,
    /// Where it leaves the mesh; `None` if there is no mesh near.
    pub start: Option<MeshPoint>,
    /// Where it lands; `None` if there is no mesh near.
    pub end: Option<MeshPoint>,
}

impl Link {
    /// Why no path can take it, if an end found no mesh.
    pub fn failure(&self) -> Option<Warning> {
        let OffMeshLink { from, to, .. } = self.request;
        let (which, place) = match (self.start, self.end) {
            (Some(_), Some(_)) => return None,
            (None, Some(_)) => ("its start", Bounds::of_points([from])),
            (Some(_), None) => ("its end", Bounds::of_points([to])),
            (None, None) => ("either end", Bounds::of_points([from, to])),
        };
        let text = |Vec3 { x, y, z }: Vec3| format!("{x:.1}, {y:.1}, {z:.1}");
        let message = format!(
            "The link from {} to {} failed: there is no mesh within 2 m in plan and 4 m in height \
             of {which}. Move it onto walkable ground.",
            text(from),
            text(to)
        );
        Some(Warning::new(message, place.filter(|_| from.is_finite() && to.is_finite())))
    }
}

/// A link taken in one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Hop {
    pub link: LinkId,
    pub backward: bool,
    pub from: MeshPoint,
    pub to: MeshPoint,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Links {
    /// By id.
    list: Vec<Link>,
    next_id: u32,
    /// By the polygon that they leave.
    hops: FxHashMap<PolyRef, Vec<Hop>>,
}

fn hops_of(link: &Link) -> impl Iterator<Item = Hop> + use<> {
    let forward =
        link.start.zip(link.end).map(|(from, to)| Hop { link: link.id, backward: false, from, to });
    let reversed = |hop: Hop| Hop { backward: true, from: hop.to, to: hop.from, ..hop };
    forward.into_iter().chain(forward.filter(|_| link.request.two_way).map(reversed))
}

impl NavMesh {
    /// Adds a link. See [`Link::failure`] for whether both ends found the mesh.
    pub fn add_link(&mut self, request: OffMeshLink) -> LinkId {
        let id = LinkId(self.links.next_id);
        self.links.next_id += 1;
        let link = self.snap_link(id, request);
        self.links.list.push(link);
        self.attach(&link);
        id
    }

    /// Takes a link out, and gives it back if it was there.
    pub fn remove_link(&mut self, id: LinkId) -> Option<OffMeshLink> {
        let place = self.links.list.binary_search_by_key(&id, |link| link.id).ok()?;
        let link = self.links.list.remove(place);
        self.detach(&link);
        Some(link.request)
    }

    /// Every link, failed or not, in the order in which they were added.
    pub fn links(&self) -> impl Iterator<Item = Link> {
        self.links.list.iter().copied()
    }

    /// The link with that id, unless it has been removed.
    pub fn link(&self, id: LinkId) -> Option<Link> {
        let place = self.links.list.binary_search_by_key(&id, |link| link.id).ok()?;
        Some(self.links.list[place])
    }

    /// The ways off a polygon by a link.
    #[inline]
    pub(crate) fn hops_from(&self, polygon: PolyRef) -> &[Hop] {
        if self.links.list.is_empty() {
            return &[];
        }
        self.links.hops.get(&polygon).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn hops(&self) -> impl Iterator<Item = Hop> {
        self.links.list.iter().flat_map(hops_of)
    }

    /// Snaps every link again after tiles were replaced.
    pub(super) fn reattach_links(&mut self) {
        for place in 0..self.links.list.len() {
            let old = self.links.list[place];
            let new = self.snap_link(old.id, old.request);
            if (new.start, new.end) != (old.start, old.end) {
                self.detach(&old);
                self.attach(&new);
                self.links.list[place] = new;
            }
        }
    }

    fn snap_link(&self, id: LinkId, request: OffMeshLink) -> Link {
        Link {
            id,
            request,
            start: self.nearest_point(request.from),
            end: self.nearest_point(request.to),
        }
    }

    fn attach(&mut self, link: &Link) {
        for hop in hops_of(link) {
            let hops = self.links.hops.entry(hop.from.polygon.into()).or_default();
            // In order of id, so that the order of changes has no bearing on a search.
            hops.insert(hops.partition_point(|other| other.link <= hop.link), hop);
            self.mark_changed(hop.from.polygon.tile.slot);
            self.mark_layout_changed();
        }
    }

    fn detach(&mut self, link: &Link) {
        for hop in hops_of(link) {
            if let Some(hops) = self.links.hops.get_mut(&hop.from.polygon.into()) {
                hops.retain(|other| other.link != hop.link);
            }
            self.mark_changed(hop.from.polygon.tile.slot);
            self.mark_layout_changed();
        }
    }
}
