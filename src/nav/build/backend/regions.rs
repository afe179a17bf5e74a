//! Takes the radius off each sheet, and glues what is left into regions that are as large as they
//! can be without lying over themselves.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

use super::exposure;
use super::grid::{Grid, Ring, Shape, point_inside, shape_bounds};
use super::ground::{Ground, GroundFace};
use super::offset::{ARC_EXCESS, Chain, RECESS_DEPTH, clipped, grown};
use super::{Region, Side};
use crate::nav::build::surface::{Barrier, Cause, Sheet, Soup, Surface};
use crate::nav::collections::DisjointSets;
use crate::nav::geom::plan::{in_world, ring_edges};
use crate::nav::geom::{Bvh, Rect, Segment, box_around};

/// A shape is tried for ground on lines at these shares of the way up it.
const SOUNDINGS: [f64; 3] = [0.513_7, 0.229_1, 0.791_3];

/// A seam that turns by less than this many radians is straight.
const LEAST_BEND: f64 = 0.002;

/// One connected part of a sheet that the agent's centre can stand on.
struct Patch {
    shape: Shape,
    bounds: Rect,
    sheet: usize,
    /// Its edges on the sheet's sides, but for those on the tile's.
    cuts: Vec<Segment>,
}

/// Two patches that carry on from each other across a line.
struct Link {
    patches: [u32; 2],
    line: Segment,
}

pub(crate) struct Patches<'a> {
    soup: &'a Soup<'a>,
    surface: &'a Surface,
    tile: Rect,
    grid: Grid,
    sheets: Vec<Sheet>,
    list: Vec<Patch>,
    /// For each barrier, whether a sheet that has a patch has it.
    is_in_use: Vec<bool>,
}

impl<'a> Patches<'a> {
    pub(crate) fn new(soup: &'a Soup<'a>, surface: &'a Surface, tile: Rect, grid: Grid) -> Self {
        let (sheets, list, is_in_use) =
            (Vec::new(), Vec::new(), vec![false; surface.barriers.len()]);
        let mut patches = Self { soup, surface, tile, grid, sheets, list, is_in_use };
        surface.for_each_sheet(soup, tile, grid.unit, |sheet| patches.add(sheet));
        patches
    }

    /// The agent's radius, and enough to stay clear of rounding.
    fn radius(&self) -> f64 {
        (self.soup.rules.radius + self.grid.unit).max(3.0 * self.soup.epsilon)
    }

    /// Whether the mesh goes right up to a barrier. With no radius it still stays off walls, whose
    /// two sides must not touch.
    fn is_met(&self, barrier: &Barrier) -> bool {
        let is_brink = matches!(barrier.cause, Cause::Drop | Cause::Slope | Cause::Marked);
        barrier.cause == Cause::Seam || is_brink && self.soup.rules.radius < self.soup.epsilon
    }

    fn add(&mut self, mut sheet: Sheet) {
        if sheet.area.size().min_element() <= 0.0 {
            return;
        }
        let (whole, bands) = (vec![sheet.area.corners().to_vec()], self.bands(&sheet));
        let shapes =
            if bands.is_empty() { vec![whole] } else { self.grid.difference(&whole, &bands) };
        let count = self.list.len();
        for shape in shapes {
            if !self.is_ground(&sheet, &shape) {
                continue;
            }
            let is_cut = |&(a, b): &(DVec2, DVec2)| {
                is_on_side(sheet.area, a, b) && !is_on_side(self.tile, a, b)
            };
            let cuts =
                ring_edges(&shape[0]).filter(is_cut).map(|(start, end)| Segment { start, end });
            let (cuts, bounds) = (cuts.collect(), shape_bounds(&shape));
            self.list.push(Patch { shape, bounds, sheet: self.sheets.len(), cuts });
        }
        if self.list.len() > count {
            sheet.barriers.iter().for_each(|&index| self.is_in_use[index as usize] = true);
            sheet
                .barriers
                .retain(|&index| self.surface.barriers[index as usize].cause == Cause::Seam);
            sheet.barriers.shrink_to_fit();
            sheet.faces.shrink_to_fit();
            self.sheets.push(sheet);
        }
    }

    fn bands(&self, sheet: &Sheet) -> Vec<Ring> {
        let barrier = |&index: &u32| &self.surface.barriers[index as usize];
        let is_met = |barrier: &Barrier| self.is_met(barrier);
        let follows = |a: &u32, b: &u32| {
            barrier(a).next == Some(*b) && is_met(barrier(a)) == is_met(barrier(b))
        };
        let (rules, epsilon) = (&self.soup.rules, self.soup.epsilon);
        // Only barriers that keep the radius on both sides shield others.
        let is_plain =
            rules.climb <= rules.headroom && !sheet.barriers.iter().map(barrier).any(is_met);
        let lines = sheet.barriers.iter().take_while(|_| is_plain).map(|it| barrier(it).segment());
        let slack = ARC_EXCESS + RECESS_DEPTH + 2.0 * epsilon;
        let exposures = exposure::of(&Vec::from_iter(lines), sheet.area, self.radius(), slack);
        let is_wanted = |&(place, index): &(usize, &u32)| {
            !barrier(index).is_cramped && exposures.as_ref().is_none_or(|all| all[place].is_exposed)
        };
        let wanted =
            Vec::from_iter(sheet.barriers.iter().enumerate().filter(is_wanted).map(|it| *it.1));
        let is_end_exposed = |index: u32, end: usize| {
            let place = sheet.barriers.partition_point(|&other| other < index);
            exposures.as_ref().is_none_or(|all| all[place].ends[end])
        };
        let runs = wanted.chunk_by(follows);
        let mut runs = BTreeMap::from_iter(runs.map(|run| (run[0], run.to_vec())));
        // A loop's last run goes on into its first.
        for start in Vec::from_iter(runs.keys().rev().copied()) {
            let end = runs.get(&start).and_then(|run| run.last().copied());
            let next = end.and_then(|end| {
                barrier(&end).next.filter(|next| *next < start && follows(&end, next))
            });
            if let Some(first) = next.and_then(|next| runs.remove(&next)) {
                runs.entry(start).or_default().extend(first);
            }
        }
        let band = |run: &Vec<u32>| {
            let (first, last) = (barrier(&run[0]), barrier(&run[run.len() - 1]));
            let ends = run.iter().map(|index| barrier(index).ends[1].xy());
            // The far side of a riser that is over the agent's head must not reach round the step.
            let has_caps = rules.climb <= rules.headroom
                || first.cause != Cause::Wall
                || last.next.as_ref().map(barrier).is_none_or(is_met);
            let points = [first.ends[0].xy()].into_iter().chain(ends).collect();
            let has_caps = [(run[0], 0), (run[run.len() - 1], 1)]
                .map(|(index, end)| has_caps && !is_met(first) && is_end_exposed(index, end));
            let mut chain = Chain { points, has_caps };
            // A thin band outside a barrier ends the ground just there.
            let radius = if is_met(first) { 4.0 * epsilon } else { self.radius() };
            if is_met(first) {
                chain.points.reverse();
            }
            chain.straighten(epsilon / 2.0, radius);
            clipped(chain.band(radius, 8.0 * epsilon), sheet.area)
        };
        let bands = runs.values().map(band).chain(self.pinches(sheet));
        self.grid.presummed(bands.collect(), 2.0 * self.radius())
    }

    /// A speck over each point at which ground with no radius touches other ground.
    fn pinches(&self, sheet: &Sheet) -> Vec<Ring> {
        let barriers = sheet.barriers.iter().map(|&index| &self.surface.barriers[index as usize]);
        let brinks = barriers.filter(|it| it.cause != Cause::Seam && self.is_met(it));
        let reach = 8.0 * self.soup.epsilon;
        // The two ends of a stub are one corner.
        let brinks = brinks.filter(|it| it.ends[0].xy().distance(it.ends[1].xy()) > reach);
        let mut corners = Vec::from_iter(brinks.map(|it| it.ends[0].xy()));
        corners.sort_by(|a, b| a.x.total_cmp(&b.x));
        let speck = |(number, &at): (usize, &DVec2)| {
            let mut near = corners[number + 1..].iter().take_while(|other| other.x - at.x <= reach);
            let other = near.find(|other| other.distance(at) <= reach)?;
            let radius = at.distance(*other) / 2.0 + 2.0 * self.soup.epsilon;
            Some(clipped(grown(&[at.midpoint(*other)], radius), sheet.area))
        };
        corners.iter().enumerate().filter_map(speck).collect()
    }

    /// The bands also enclose what lies behind the barriers.
    fn is_ground(&self, sheet: &Sheet, shape: &Shape) -> bool {
        let least =
            (self.radius() - 2.0 * self.grid.unit - self.soup.epsilon).max(self.soup.epsilon);
        let (rules, epsilon) = (&self.soup.rules, self.soup.epsilon);
        let is_clear = |at: DVec2| {
            let Some((top, face)) = self.surface.top(self.soup, &sheet.faces, at) else {
                return false;
            };
            // A filler may run under the ledges that it steps over, and on past the ground's edge.
            let is_filler = face as usize >= self.soup.walkable_count;
            let is_far = |&index: &u32| {
                let barrier = &self.surface.barriers[index as usize];
                let line = barrier.segment();
                let least = match (line.end - line.start).perp_dot(at - line.start) < 0.0 {
                    true if is_filler && line.nearest_share(at).fract() > 0.0 => {
                        rules.crack.max(rules.stride).min(least)
                    }
                    true => 2.0 * epsilon,
                    false if self.is_met(barrier) => 0.0,
                    false => least,
                };
                line.distance_squared(at) >= least * least
            };
            let is_over = |filler: u32| {
                let over = self.surface.top(self.soup, &[filler], at);
                over.is_some_and(|(over, _)| {
                    (2.0 * rules.flush..rules.headroom).contains(&(over - top))
                })
            };
            (is_filler || self.soup.blocker(at, top).is_none())
                && !self
                    .surface
                    .fillers
                    .any_meeting(box_around(&[at.extend(top)], 0.0, 0.0, rules.headroom), is_over)
                && sheet.barriers.iter().all(is_far)
        };
        let vote = |line: usize| point_inside(shape, SOUNDINGS[line]).is_some_and(is_clear);
        let first = vote(0);
        if first == vote(1) { first } else { vote(2) }
    }

    /// The feet of the walls round its patches, within the tile. Those in line are one.
    pub(crate) fn level_walls(&self) -> Vec<[Vec3; 2]> {
        let barriers = self.surface.barriers.iter().zip(&self.is_in_use);
        let walls = barriers.filter(|&(barrier, &is_in_use)| {
            let is_wall = matches!(barrier.cause, Cause::Wall | Cause::Ledge | Cause::Headroom);
            is_in_use && is_wall && !barrier.is_cramped
        });
        let mut feet = Vec::<[DVec3; 2]>::new();
        for (&Barrier { ends: [start, end], .. }, _) in walls {
            let is_in_line = |[first, last]: [DVec3; 2]| {
                let whole = Segment { start: first.xy(), end: end.xy() };
                last.xy() == start.xy()
                    && (first.z - end.z).abs() <= self.soup.rules.knee
                    && whole.distance_squared(start.xy()) <= self.soup.epsilon.powi(2) / 16.0
            };
            match feet.last_mut() {
                Some(foot) if is_in_line(*foot) => foot[1] = end,
                _ => feet.push([start, end]),
            }
        }
        let tile = self.tile.grown(self.soup.epsilon);
        let within_tile = feet.into_iter().filter_map(|foot| tile.clip_line(foot));
        let mut feet = Vec::from_iter(within_tile.map(|foot| foot.map(in_world)));
        feet.shrink_to_fit();
        feet
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// The longest links are glued first, which leaves the cuts in narrow places.
    pub(crate) fn into_regions(mut self) -> Vec<Region> {
        let mut links = self.links();
        let length = |link: &Link| link.line.start.distance(link.line.end);
        links.sort_by(|a, b| length(b).total_cmp(&length(a)));
        let mut linked = rustc_hash::FxHashMap::default();
        links.iter().for_each(|link| *linked.entry(link.patches).or_insert(0) += 1);
        let mut sets = DisjointSets::new(self.list.len());
        let mut members = Vec::from_iter((0..self.list.len() as u32).map(|patch| vec![patch]));
        for link in &links {
            let [a, b] = link.patches.map(|patch| sets.find(patch) as usize);
            let clash = |&p: &u32, &q: &u32| {
                self.clash(p, q, linked.get(&[p.min(q), p.max(q)]).map_or(0, |&count| count))
            };
            if a != b && !members[a].iter().any(|p| members[b].iter().any(|q| clash(p, q))) {
                sets.join(a as u32, b as u32);
                let moved = std::mem::take(&mut members[a.max(b)]);
                members[a.min(b)].extend(moved);
            }
        }
        let (mut cuts, mut regions) = (vec![Vec::new(); members.len()], Vec::new());
        for link in &links {
            let [a, b] = link.patches.map(|patch| sets.find(patch) as usize);
            [a, b]
                .into_iter()
                .filter(|_| a != b)
                .for_each(|set| cuts[set].push((link.line, Side::Open)));
        }
        for (members, mut lines) in members.into_iter().zip(cuts).filter(|set| !set.0.is_empty()) {
            let sides = ring_edges(&self.tile.corners()).collect::<Vec<_>>();
            lines
                .extend(sides.into_iter().map(|(start, end)| (Segment { start, end }, Side::Open)));
            let (mut ground, mut rings, mut pins) = (Ground::default(), Vec::new(), Vec::new());
            for &patch in &members {
                self.add_ground(patch, &mut ground, &mut lines, &mut pins);
                rings.append(&mut self.list[patch as usize].shape);
            }
            let shapes = if members.len() == 1 { vec![rings] } else { self.grid.union(&rings) };
            ground.faces.shrink_to_fit();
            regions.push(Region { shapes, lines, pins, ground, grid: self.grid, tile: self.tile });
        }
        regions
    }

    fn add_ground(
        &self,
        patch: u32,
        ground: &mut Ground,
        lines: &mut Vec<(Segment, Side)>,
        pins: &mut Vec<DVec2>,
    ) {
        let Patch { bounds, sheet, .. } = self.list[patch as usize];
        let (sheet, area) = (&self.sheets[sheet], ground.areas.len() as u32);
        let face = |&face: &u32| GroundFace {
            corners: self.surface.ground[face as usize],
            area,
            is_ramp: face >= self.surface.first_ramp,
        };
        ground
            .faces
            .extend(sheet.faces.iter().map(face).filter(|face| face.bounds().meets(bounds)));
        ground.areas.push(bounds);
        let seams =
            sheet.barriers.iter().map(|&seam| self.surface.barriers[seam as usize].segment());
        lines.extend(seams.map(|seam| (seam, Side::Fixed)));
        // Seams are welded as straight lines in space, so each keeps the points where it bends.
        for pair in sheet.barriers.windows(2) {
            let [[a, b], [same, c]] =
                [0, 1].map(|at| self.surface.barriers[pair[at] as usize].ends);
            if b.xy() == same.xy() && (b - a).angle_between(c - b) > LEAST_BEND {
                pins.push(self.grid.snap(b.xy()));
            }
        }
    }

    fn links(&self) -> Vec<Link> {
        let cuts = (0_u32..)
            .zip(&self.list)
            .flat_map(|(index, patch)| patch.cuts.iter().map(move |&cut| (index, cut)));
        let height = |patch: u32, at: DVec2| {
            let faces = &self.sheets[self.list[patch as usize].sheet].faces;
            let nudges = [DVec2::ZERO, DVec2::new(1.0, 0.7), DVec2::new(-0.7, -1.0)];
            nudges.into_iter().find_map(|nudge| {
                Some(self.surface.top(self.soup, faces, at + nudge * 2.0 * self.soup.epsilon)?.0)
            })
        };
        let (cuts, rules) = (Vec::from_iter(cuts), &self.soup.rules);
        let bounds = Vec::from_iter(cuts.iter().map(|&(patch, cut)| {
            let reach =
                cut.start.distance(cut.end) * rules.gradient.max(2.0) + rules.climb + rules.height;
            let [low, high] = height(patch, cut.at(0.5))
                .map_or([f64::MIN, f64::MAX], |z| [z - reach / 2.0, z + reach / 2.0]);
            Rect::enclosing([cut.start, cut.end]).between(low, high)
        }));
        let (index, mut links) = (Bvh::new((0..).zip(bounds.iter().copied())), Vec::new());
        for (&(a, cut), &bounds) in cuts.iter().zip(&bounds) {
            index.for_each_meeting(bounds, |other| {
                let (b, other) = cuts[other as usize];
                if let Some(line) = shared(cut, other).filter(|_| a < b) {
                    let mut rises = SOUNDINGS.iter().filter_map(|&share| {
                        Some(height(a, line.at(share))? - height(b, line.at(share))?)
                    });
                    if rises.next().is_some_and(|rise| rise.abs() < rules.height / 2.0) {
                        links.push(Link { patches: [a, b], line });
                    }
                }
            });
        }
        links
    }

    /// Whether two patches may overlap in plan, or touch anywhere but at the links between them.
    /// A ramp's patch can be linked to the floor's at its foot, and lie beside it at its head.
    fn clash(&self, a: u32, b: u32, link_count: usize) -> bool {
        let (a, b) = (&self.list[a as usize], &self.list[b as usize]);
        let touches = a
            .cuts
            .iter()
            .flat_map(|&cut| b.cuts.iter().filter_map(move |&other| shared(cut, other)));
        a.sheet != b.sheet
            && a.bounds.meets(b.bounds)
            && (a.bounds.intersection(b.bounds).size().min_element() > 0.0
                || touches.count() > link_count)
    }
}

fn is_on_side(area: Rect, a: DVec2, b: DVec2) -> bool {
    (0..2)
        .any(|axis| a[axis] == b[axis] && (a[axis] == area.min[axis] || a[axis] == area.max[axis]))
}

/// The stretch that two lines along an axis have in common, if they run opposite ways.
fn shared(a: Segment, b: Segment) -> Option<Segment> {
    let Rect { min, max } =
        Rect::enclosing([a.start, a.end]).intersection(Rect::enclosing([b.start, b.end]));
    let is_shared =
        min.cmple(max).all() && min != max && (a.end - a.start).dot(b.end - b.start) < 0.0;
    is_shared.then_some(Segment { start: min, end: max })
}
