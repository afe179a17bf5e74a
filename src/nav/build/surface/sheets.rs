//! Splits a tile's ground into sheets, each of which lies nowhere over itself and so can be worked
//! on in plan. Where joined ground does lie over itself, the tile is halved until it falls apart.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::edge::Join;
use super::{Cause, Soup, Surface};
use crate::nav::collections::DisjointSets;
use crate::nav::geom::plan::{lift, plan_with_height, turn};
use crate::nav::geom::{Facet, Rect};

/// A cut along the way up counts for this share of one across it.
const SIDEWAYS: f64 = 0.1;
/// Among more faces than this, those at a point are found through an index.
const FEW_FACES: usize = 96;

/// Joined ground in a rectangle, with all the barriers that bear on it there.
pub(crate) struct Sheet {
    pub area: Rect,
    /// In [`Surface::ground`], in order.
    pub faces: Vec<u32>,
    /// In [`Surface::barriers`], in order.
    pub barriers: Vec<u32>,
}

/// Faces that are joined, with their joins and barriers.
#[derive(Default)]
struct Group {
    faces: Vec<u32>,
    joins: Vec<u32>,
    barriers: Vec<u32>,
}

struct Splitter<'a, F> {
    surface: &'a Surface,
    joins: Vec<Join>,
    soup: &'a Soup<'a>,
    /// How far from a rectangle a barrier can bear on it.
    reach: f64,
    /// Rectangles are cut at multiples of this.
    unit: f64,
    /// For each face, its place in the group that is being split.
    numbers: Vec<u32>,
    visit: F,
}

impl Surface {
    /// Each sheet's sides are those of `tile`, or at multiples of `unit`.
    pub(crate) fn for_each_sheet(
        &self,
        soup: &Soup,
        tile: Rect,
        unit: f64,
        visit: impl FnMut(Sheet),
    ) {
        let list = self.joins.take();
        let all = |count: usize| Vec::from_iter(0..count as u32);
        let (faces, joins) = (all(self.ground.len()), all(list.len()));
        let whole = Group { faces, joins, barriers: all(self.barriers.len()) };
        let reach = 1.02 * soup.rules.radius + 10.0 * soup.epsilon;
        let numbers = vec![0; self.ground.len()];
        Splitter { surface: self, joins: list, soup, reach, unit, numbers, visit }
            .split(&whole, tile);
    }

    /// The highest of some faces over a point, after its height. Ramps do not count.
    pub(crate) fn top(&self, soup: &Soup, faces: &[u32], point: DVec2) -> Option<(f64, u32)> {
        let mut top = None::<(f64, u32)>;
        self.for_each_under(soup, faces, point, |height, face| {
            top = top.filter(|top| (top.0, face) > (height, top.1)).or(Some((height, face)));
        });
        top
    }

    /// Visits those of some faces that are over or under a point, after their heights there.
    fn for_each_under(
        &self,
        soup: &Soup,
        faces: &[u32],
        point: DVec2,
        mut visit: impl FnMut(f64, u32),
    ) {
        let spot = lift(point, 0.0);
        let mut offer = |face: u32| {
            let corners @ [a, b, c] = self.ground[face as usize];
            let is_in_box = a.min(b).min(c).cmple(spot) & spot.cmple(a.max(b).max(c));
            if is_in_box.x & is_in_box.z
                && let facet = Facet::of(corners)
                && facet.covers(point)
            {
                visit(facet.height_at(point), face);
            }
        };
        if faces.len() <= FEW_FACES {
            faces.iter().copied().take_while(|&face| face < self.first_ramp).for_each(offer);
        } else {
            let column = Rect { min: point, max: point }.between(f64::MIN, f64::MAX);
            let mut visit = |face| _ = faces.binary_search(&face).map(|_| offer(face));
            soup.for_each_of_kind(true, column, &mut visit);
            self.fillers.for_each_meeting(column, visit);
        }
    }

    #[inline]
    pub(crate) fn corners(&self, face: u32) -> [DVec3; 3] {
        let [a, b, c] = self.ground[face as usize];
        [plan_with_height(a), plan_with_height(b), plan_with_height(c)]
    }
}

impl<F: FnMut(Sheet)> Splitter<'_, F> {
    fn split(&mut self, parent: &Group, area: Rect) {
        for group in self.groups(parent, area.grown(self.reach)) {
            let under = group.faces.iter().map(|&face| Rect::under(&self.surface.corners(face)));
            let under = under.fold(Rect::EMPTY, Rect::union);
            let is_cramped = |&barrier: &u32| self.surface.barriers[barrier as usize].is_cramped;
            if !under.meets(area) || area.holds(under) && group.barriers.iter().all(is_cramped) {
                continue;
            }
            // Only the ground's own part of the rectangle is worth halving.
            let outward = |at: DVec2, round: fn(DVec2) -> DVec2| round(at / self.unit) * self.unit;
            let Rect { min, max } = under.grown(self.reach);
            let area = area.intersection(Rect {
                min: outward(min, DVec2::floor),
                max: outward(max, DVec2::ceil),
            });
            if !self.lies_over_itself(&group.faces, area.grown(self.reach)) {
                (self.visit)(Sheet { area, faces: group.faces, barriers: group.barriers });
            } else if area.size().max_element() > self.smallest() {
                let axis = self.axis_to_halve(&group, area);
                let middle = outward(area.min.midpoint(area.max), DVec2::round)[axis];
                area.halves(axis, middle).into_iter().for_each(|half| self.split(&group, half));
            } else {
                self.settle(&group, area);
            }
        }
    }

    /// Storeys fall apart soonest where the stairs and ramps between them are cut across.
    fn axis_to_halve(&self, group: &Group, area: Rect) -> usize {
        let slope = |&face: &u32| {
            let [a, b, c] = self.surface.corners(face);
            (b - a).cross(c - a).xy().abs()
        };
        let slopes = group.faces.iter().map(slope).sum::<DVec2>();
        let weights = slopes + SIDEWAYS * slopes.max_element() + 1e-9;
        let is_wide = area.size().cmpgt(DVec2::splat(self.smallest()));
        DVec2::select(is_wide, area.size() * weights, DVec2::ZERO).max_position()
    }

    /// The side of a square that is all within the radius of any barrier that crosses it.
    fn smallest(&self) -> f64 {
        (0.7 * self.soup.rules.radius).max(self.soup.rules.cell / 4.0).max(4.0 * self.unit)
    }

    /// The parts of a group that are joined within `area`.
    fn groups(&mut self, parent: &Group, area: Rect) -> Vec<Group> {
        let surface = self.surface;
        (0..).zip(&parent.faces).for_each(|(number, &face)| self.numbers[face as usize] = number);
        let number = |face: u32| self.numbers[face as usize];
        let mut sets = DisjointSets::new(parent.faces.len());
        let is_near = |face: &u32| Rect::under(&surface.corners(*face)).meets(area);
        let mut is_wanted = Vec::from_iter(parent.faces.iter().map(is_near));
        let joins = parent.joins.iter().filter(|&&join| self.joins[join as usize].meets(area));
        let joins = Vec::from_iter(joins.copied());
        for &join in &joins {
            let [a, b] = self.joins[join as usize].faces.map(number);
            sets.join(a, b);
            (is_wanted[a as usize], is_wanted[b as usize]) = (true, true);
        }
        let (labels, count) = sets.into_labels();
        let (mut slots, mut groups) = (vec![None; count], Vec::<Group>::new());
        for ((&face, &label), _) in
            parent.faces.iter().zip(&labels).zip(&is_wanted).filter(|it| *it.1)
        {
            let slot = *slots[label as usize].get_or_insert_with(|| {
                groups.push(Group::default());
                groups.len() - 1
            });
            groups[slot].faces.push(face);
        }
        let slot_of = |face: u32| slots[labels[number(face) as usize] as usize];
        for join in joins {
            if let Some(slot) = slot_of(self.joins[join as usize].faces[0]) {
                groups[slot].joins.push(join);
            }
        }
        for &index in &parent.barriers {
            let barrier = &surface.barriers[index as usize];
            if area.meets_line(barrier.ends[0].xy(), barrier.ends[1].xy())
                && let Some(slot) = slot_of(barrier.face)
            {
                groups[slot].barriers.push(index);
            }
        }
        groups.retain(|group| group.faces[0] < surface.first_ramp);
        groups
    }

    /// Whether any of the faces is over another within `area`, with room to stand between them.
    fn lies_over_itself(&self, faces: &[u32], area: Rect) -> bool {
        let (surface, headroom) = (self.surface, self.soup.rules.headroom);
        let faces = &faces[..faces.partition_point(|&face| face < surface.first_ramp)];
        let heights = faces.iter().flat_map(|&face| surface.ground[face as usize].map(|at| at.y));
        let (low, high) = heights.fold((f32::MAX, f32::MIN), |all, y| (all.0.min(y), all.1.max(y)));
        if f64::from(high - low) < headroom {
            return false;
        }
        let (mut ring, mut spare) = (Vec::new(), Vec::new());
        faces.iter().any(|&face| {
            let corners = surface.corners(face);
            let lowest = corners[0].z.min(corners[1].z).min(corners[2].z);
            let over =
                Rect::under(&corners).intersection(area).between(lowest + headroom, high.into());
            let mut is_over = |other: u32| {
                if faces.binary_search(&other).is_err() {
                    return false;
                }
                let (floor, upper) = (Facet::new(corners), surface.corners(other));
                if floor.is_clear_of(&upper, self.soup.epsilon)
                    || Facet::new(upper).is_clear_of(&corners, self.soup.epsilon)
                {
                    return false;
                }
                ring.clear();
                ring.extend(upper);
                floor.clip(&mut ring, &mut spare);
                area.clip(&mut ring, &mut spare);
                ring.iter().any(|at| at.z - floor.height_at(at.xy()) >= headroom)
            };
            over.min.z <= over.max.z
                && (self.soup.any_walkable(over, &mut is_over)
                    || surface.fillers.any_meeting(over, is_over))
        })
    }

    /// For a rectangle that is too small to halve. Of two grounds over each other in its margin, the
    /// one that is nearer in height to its own counts.
    fn settle(&mut self, group: &Group, area: Rect) {
        let (surface, rules, epsilon) = (self.surface, self.soup.rules, self.soup.epsilon);
        let centre = area.min.midpoint(area.max);
        // For each barrier: a spot on its ground, its height, and those of the other storeys there.
        let sounding = |&index: &u32| {
            let barrier = &surface.barriers[index as usize];
            let line = barrier.segment();
            let at =
                barrier.ends[0].lerp(barrier.ends[1], line.nearest_share(centre).clamp(0.01, 0.99));
            let spot = at.xy() + line.direction().perp() * 2.0 * epsilon;
            let mut others = Vec::new();
            surface.for_each_under(self.soup, &group.faces, spot, |height, _| {
                others.extend(((height - at.z).abs() > rules.headroom / 2.0).then_some(height));
            });
            (spot, at.z, others)
        };
        let soundings = Vec::from_iter(group.barriers.iter().map(sounding));
        for Group { faces, .. } in self.groups(group, area.grown(epsilon)) {
            let bears = |place: &usize| {
                let (spot, height, others) = &soundings[*place];
                let own = |at| surface.top(self.soup, &faces, at);
                others.is_empty()
                    || own(spot.clamp(area.min, area.max)).or_else(|| own(centre)).is_none_or(
                        |(own, _)| {
                            others.iter().all(|other| (other - own).abs() >= (height - own).abs())
                        },
                    )
            };
            let covers_all = |&place: &usize| {
                let barrier = &surface.barriers[group.barriers[place] as usize];
                let line = barrier.segment();
                // Behind a step that is over the agent's head is the far side of its riser.
                let is_in_front =
                    |at| rules.climb <= rules.headroom || turn(line.start, line.end, at) >= 0.0;
                let is_near =
                    |at| line.distance_squared(at) < rules.radius * rules.radius && is_in_front(at);
                barrier.cause != Cause::Seam && area.corners().into_iter().all(is_near)
            };
            let places = 0..group.barriers.len();
            if places.clone().filter(covers_all).any(|place| bears(&place)) {
                continue;
            }
            let barriers = places.filter(bears).map(|place| group.barriers[place]).collect();
            (self.visit)(Sheet { area, faces, barriers });
        }
    }
}
