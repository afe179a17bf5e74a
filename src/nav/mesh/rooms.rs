//! The mesh as a tree of rooms, joined by chokes: portals that are the only way between their sides.
//!
//! The chokes are the bridges of the graph of polygons, found in one walk (Tarjan, 1974). A filter
//! only takes ways away, so they hold for every filter. A link counts as a way in both directions.

use super::{NavMesh, PolyRef, SideRef};

const UNSEEN: u32 = u32::MAX;

/// A room's place in a walk down the tree: those behind it come straight after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RoomId(u32);

#[derive(Clone, Copy, Debug)]
struct Room {
    /// `None` for the first room of a tree.
    door: Option<Door>,
    /// The last of the rooms behind it.
    last: u32,
    has_loop: bool,
}

#[derive(Clone, Copy, Debug)]
struct Door {
    parent: u32,
    inward: SideRef,
    outward: SideRef,
}

/// The rooms that a side leads to: `first` and so many more, wrapping round.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Beyond {
    first: u32,
    more: u32,
}

impl Beyond {
    /// For a side that is no choke.
    const ALL: Self = Self { first: 0, more: u32::MAX };

    #[inline]
    pub(crate) fn holds(self, room: RoomId) -> bool {
        room.0.wrapping_sub(self.first) <= self.more
    }
}

#[derive(Debug)]
pub(crate) struct Rooms {
    /// By slot, where the tile starts in the lists for polygons and for sides.
    firsts: Vec<[u32; 2]>,
    room_of: Vec<u32>,
    /// By side.
    beyond: Vec<Beyond>,
    rooms: Vec<Room>,
}

/// A polygon as the walk met it.
struct Visit {
    polygon: u32,
    /// The earliest visit that it, or one after it, has another way to.
    low: u32,
    /// The visit before, and the two faces of the portal between, unless a link led here.
    parent: u32,
    portal: Option<[SideRef; 2]>,
}

impl Rooms {
    pub(super) fn of(mesh: &NavMesh) -> Self {
        puffin::profile_scope!("find rooms");
        let mut counts = [0, 0];
        let first_of = |tile: &super::Tile| {
            let next =
                [counts[0] + tile.polygons.len() as u32, counts[1] + tile.sides.len() as u32];
            std::mem::replace(&mut counts, next)
        };
        let firsts = mesh.tiles.iter().map(first_of).collect();
        let (room_of, beyond) =
            (vec![0; counts[0] as usize], vec![Beyond::ALL; counts[1] as usize]);
        let mut this = Self { firsts, room_of, beyond, rooms: Vec::new() };
        let visits = this.walk(mesh);
        for (order, visit) in (0..).zip(&visits) {
            let parent = this.room_of[visits[visit.parent as usize].polygon as usize];
            this.room_of[visit.polygon as usize] = if visit.low < order {
                this.rooms[parent as usize].has_loop = true;
                parent
            } else {
                this.add_room(visit.portal.map(|[inward, outward]| Door {
                    parent,
                    inward,
                    outward,
                }))
            };
        }
        for room in (0..this.rooms.len()).rev() {
            if let Room { door: Some(door), last, .. } = this.rooms[room] {
                let parent = &mut this.rooms[door.parent as usize];
                parent.last = parent.last.max(last);
                let [inward, outward] = [door.inward, door.outward].map(|s| this.side_number(s));
                let more = last - room as u32;
                this.beyond[inward] = Beyond { first: room as u32, more };
                this.beyond[outward] = Beyond { first: last + 1, more: u32::MAX - 1 - more };
            }
        }
        this
    }

    fn add_room(&mut self, door: Option<Door>) -> u32 {
        let room = self.rooms.len() as u32;
        self.rooms.push(Room { door, last: room, has_loop: false });
        room
    }

    /// Depth first. The visits are in the order in which they began.
    fn walk(&self, mesh: &NavMesh) -> Vec<Visit> {
        let ends = mesh.hops().map(|hop| [hop.from, hop.to].map(|end| PolyRef::from(end.polygon)));
        let mut links: Vec<_> = ends.flat_map(|[a, b]| [(a, b), (b, a)]).collect();
        links.sort_unstable();
        let mut orders = vec![UNSEEN; self.room_of.len()];
        let mut visits = Vec::with_capacity(orders.len());
        // For each polygon under way: its visit, and the ways out that are still to be tried.
        let mut stack = Vec::new();
        for first in mesh.polygons() {
            let is_new = orders[self.polygon_number(first.reference())] == UNSEEN;
            let mut next = is_new.then_some((first.reference(), visits.len() as u32, None));
            loop {
                if let Some((here, parent, portal)) = next.take() {
                    let (order, polygon) = (visits.len() as u32, self.polygon_number(here));
                    orders[polygon] = order;
                    visits.push(Visit { polygon: polygon as u32, low: order, parent, portal });
                    let own = &links[links.partition_point(|link| link.0 < here)..];
                    let own = own.iter().take_while(move |link| link.0 == here);
                    let polygon = mesh.at(here);
                    let sides = polygon.side_records().iter().enumerate();
                    let sides = sides.filter_map(move |(place, side)| {
                        let (across, out) = (side.across?, polygon.side_ref(place));
                        let is_back = portal.is_some_and(|[_, back]: [SideRef; 2]| back == out);
                        (!is_back).then_some((across, Some((out, side.twin))))
                    });
                    stack.push((order, sides.chain(own.map(|link| (link.1, None)))));
                }
                let Some((order, ways)) = stack.last_mut() else { break };
                let visit = &mut visits[*order as usize];
                for (across, side) in ways {
                    let seen = orders[self.polygon_number(across)];
                    if seen == UNSEEN {
                        let back = |twin: u32| mesh.at(across).side_ref(twin as usize);
                        next = Some((across, *order, side.map(|(out, twin)| [out, back(twin)])));
                        break;
                    }
                    visit.low = visit.low.min(seen);
                }
                if next.is_none() {
                    let (low, parent) = (visit.low, visit.parent as usize);
                    visits[parent].low = visits[parent].low.min(low);
                    stack.pop();
                }
            }
        }
        visits
    }

    #[inline]
    fn polygon_number(&self, polygon: PolyRef) -> usize {
        (self.firsts[polygon.slot as usize][0] + polygon.index) as usize
    }

    #[inline]
    fn side_number(&self, side: SideRef) -> usize {
        (self.firsts[side.slot as usize][1] + side.index) as usize
    }

    pub(crate) fn room_of(&self, polygon: PolyRef) -> RoomId {
        RoomId(self.room_of[self.polygon_number(polygon)])
    }

    #[inline]
    fn holds(&self, room: u32, other: RoomId) -> bool {
        (room..=self.rooms[room as usize].last).contains(&other.0)
    }

    /// What lies beyond a side, and beyond each that comes after it.
    #[inline]
    pub(crate) fn beyond_sides_from(&self, first: SideRef) -> &[Beyond] {
        &self.beyond[self.side_number(first)..]
    }

    /// Lists the chokes between two rooms in order, each with whether the room before it has more
    /// than one way through it.
    pub(crate) fn chokes_between(&self, [from, to]: [RoomId; 2], list: &mut Vec<(SideRef, bool)>) {
        list.clear();
        let doors_up = |first: RoomId, other: RoomId| {
            let parent = |&room: &u32| Some(self.rooms[room as usize].door?.parent);
            let apart = std::iter::successors(Some(first.0), parent);
            let apart = apart.take_while(move |&room| !self.holds(room, other));
            apart.filter_map(|room| Some((room, self.rooms[room as usize].door?)))
        };
        let has_loop = |room: u32| self.rooms[room as usize].has_loop;
        list.extend(doors_up(from, to).map(|(room, door)| (door.outward, has_loop(room))));
        let top = list.len();
        list.extend(doors_up(to, from).map(|(_, door)| (door.inward, has_loop(door.parent))));
        list[top..].reverse();
    }
}
