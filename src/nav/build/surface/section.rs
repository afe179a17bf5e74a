//! Cuts the level by two upright planes, just to either side of a line, and compares where an agent
//! can stand on them. Faces need not match, so T-junctions and overlaps are no special case.

use glam::{DVec3, Vec3Swizzles};

use super::edge::{Beyond, Cause, Edge, Frame, Join};
use super::soup::{Face, FaceKind, Soup};
use crate::nav::build::rules::Rules;
use crate::nav::geom::plan::ring_edges;
use crate::nav::geom::spans::{Linear, Span, Spans, common};
use crate::nav::geom::{Bounds, Rect, Segment, clip_ring_into};

/// With more cuts than this, a section is halved, since each floor is compared with every cut.
const MOST_CUTS: usize = 96;

/// Where a face crosses one of the planes.
#[derive(Clone, Copy)]
struct Cut {
    span: Span,
    height: Linear,
    index: u32,
    face: Face,
}

/// A cut of a walkable face.
struct Floor {
    cut: Cut,
    /// Where it has headroom.
    clear: Spans,
    /// The part of that from which no way across the line is known.
    barred: Spans,
}

/// The part of an upright face that is between the planes.
struct Wall {
    index: u32,
    /// In [`Section::wall_corners`].
    corners: std::ops::Range<usize>,
    /// Of the whole face.
    span: Span,
    heights: Span,
}

impl Wall {
    /// Whether it may reach over a stretch, between two lines.
    #[inline]
    fn may_meet(&self, (from, to): Span, floor: Linear, ceiling: Linear) -> bool {
        self.span.0 < to
            && from < self.span.1
            && self.heights.1 > floor.at(from).min(floor.at(to))
            && self.heights.0 < ceiling.at(from).max(ceiling.at(to))
    }
}

/// Keeps its lists from line to line.
#[derive(Default)]
pub(super) struct Section {
    /// Left of the line, and right of it.
    cuts: [Vec<Cut>; 2],
    floors: [Vec<Floor>; 2],
    walls: Vec<Wall>,
    wall_corners: Vec<DVec3>,
    rings: [Vec<DVec3>; 2],
    pub edges: Vec<Edge>,
    pub joins: Vec<Join>,
}

/// Where a triangle, in a frame's coordinates, crosses the upright plane that is `out` from its line.
#[inline]
pub(super) fn crossing(corners: &[DVec3; 3], out: f64) -> Option<(Span, Linear)> {
    let beyond = corners.map(|corner| corner.y > out);
    let alone = match beyond {
        [a, b, c] if a == b && b == c => return None,
        [a, b, _] if a == b => 2,
        [a, _, c] if a == c => 1,
        _ => 0,
    };
    let end = |other: DVec3| {
        let tip = corners[alone];
        let at = tip + (other - tip) * ((out - tip.y) / (other.y - tip.y));
        (at.x, at.z)
    };
    let (a, b) = (end(corners[(alone + 1) % 3]), end(corners[(alone + 2) % 3]));
    ((a.0 - b.0).abs() > 1e-9).then(|| ((a.0.min(b.0), a.0.max(b.0)), Linear::through(a, b)))
}

/// The stretch along which a convex ring, in a frame's coordinates, is over all of `floors` and
/// under `ceiling`.
pub(super) fn span_between(ring: &[DVec3], floors: [Linear; 2], ceiling: Linear) -> Span {
    let mut span = (f64::INFINITY, f64::NEG_INFINITY);
    let Some(&last) = ring.last() else { return span };
    // How far a corner is inside each of the three limits.
    let depths = |at: DVec3| {
        DVec3::new(at.z - floors[0].at(at.x), at.z - floors[1].at(at.x), ceiling.at(at.x) - at.z)
    };
    let (mut a, mut here) = (last.x, depths(last));
    for &corner in ring {
        let (b, there) = (corner.x, depths(corner));
        let (starts_out, ends_out) = (here.cmplt(DVec3::ZERO), there.cmplt(DVec3::ZERO));
        if !(starts_out & ends_out).any() {
            let shares = here / (here - there);
            let from = DVec3::select(starts_out, shares, DVec3::ZERO).max_element();
            let to = DVec3::select(ends_out, shares, DVec3::ONE).min_element();
            if from < to {
                let [p, q] = [from, to].map(|share| a + (b - a) * share);
                span = (span.0.min(p).min(q), span.1.max(p).max(q));
            }
        }
        (a, here) = (b, there);
    }
    span
}

/// The stretches of a ring's edges that an agent steps over between two floors, with their heights.
/// Its headroom there is measured from them.
pub(super) fn hurdles(
    ring: &[DVec3],
    [low, high]: [Linear; 2],
    rules: &Rules,
) -> impl Iterator<Item = (Span, Linear)> {
    ring_edges(ring).filter(|(a, b)| (a.x - b.x).abs() > 1e-6).filter_map(move |(a, b)| {
        let (top, span) = (Linear::through((a.x, a.z), (b.x, b.z)), (a.x.min(b.x), a.x.max(b.x)));
        let span = top.minus(high).within(span, 4.0 * rules.flush, f64::INFINITY);
        let span = top.minus(low).within(span, f64::NEG_INFINITY, rules.knee);
        (span.0 < span.1).then_some((span, top))
    })
}

impl Section {
    /// Adds the edges and joins along a line, of the floors that something between two heights can
    /// bear on.
    pub(super) fn examine(&mut self, soup: &Soup, line: Segment, (low, high): Span) {
        let (from, to) = soup.window.crossed(line.start, line.end);
        let inside = Segment { start: line.at(from), end: line.at(to) };
        if from < to && inside.start.distance(inside.end) > soup.epsilon {
            let rules = &soup.rules;
            let slack = 2.0 * (rules.flush + soup.epsilon * rules.gradient.min(10.0));
            self.examine_floors(soup, inside, (low - rules.headroom - slack, high + slack));
        }
    }

    fn examine_floors(&mut self, soup: &Soup, line: Segment, heights: Span) {
        let (rules, frame) = (&soup.rules, Frame::new(line));
        self.cuts.iter_mut().for_each(Vec::clear);
        self.walls.clear();
        self.wall_corners.clear();
        let area = Rect::enclosing([line.start, line.end]).grown(2.0 * soup.epsilon);
        let around = |(low, high): Span| {
            area.between(low - rules.climb, high + rules.climb + rules.headroom)
        };
        self.cut(soup, frame, true, around(heights));
        if self.cuts[0].len() + self.cuts[1].len() > MOST_CUTS {
            if heights.1 - heights.0 > 8.0 * (rules.headroom + rules.climb) {
                let middle = heights.0.midpoint(heights.1);
                self.examine_floors(soup, line, (heights.0, middle));
                return self.examine_floors(soup, line, (middle, heights.1));
            } else if frame.length > 1000.0 * soup.epsilon {
                self.examine_floors(soup, Segment { end: line.at(0.5), ..line }, heights);
                return self.examine_floors(soup, Segment { start: line.at(0.5), ..line }, heights);
            }
        }
        // Most lines of a detailed level are over no ground, or hidden by the walkable faces alone.
        self.find_floors(soup, heights);
        let walkable = [self.cuts[0].len(), self.cuts[1].len()];
        let Some(floors) = self.clear_floors(soup, [0; 2], heights) else { return };
        self.cut(soup, frame, false, around(floors));
        if self.clear_floors(soup, walkable, heights).is_none() {
            return;
        }
        // Ground that carries on under a step that is over the agent's head does not lead up it.
        self.cross(soup, frame, heights, false);
        if rules.climb > rules.headroom {
            self.cross(soup, frame, heights, true);
        }
        let first = self.edges.len();
        for side in 0..2 {
            while let Some(floor) = self.floors[side].pop() {
                self.add_barriers(soup, frame, side, floor);
            }
        }
        let mut index = first;
        while let Some(edge) = self.edges.get(index) {
            if edge.length() > soup.epsilon / 2.0 {
                index += 1
            } else {
                _ = self.edges.swap_remove(index)
            }
        }
    }

    /// Adds the cuts of the walkable faces, or of the rest.
    fn cut(&mut self, soup: &Soup, frame: Frame, is_walkable: bool, area: Bounds) {
        let epsilon = soup.epsilon;
        soup.for_each_of_kind(is_walkable, area, |index| {
            let [a, b, c] = soup.corners(index);
            let corners @ [a, b, c] = [frame.locate(a), frame.locate(b), frame.locate(c)];
            let (min, max) = (a.min(b).min(c), a.max(b).max(c));
            if min.y > epsilon || max.y < -epsilon || max.x <= 0.0 || min.x >= frame.length {
                return;
            }
            let face = soup.face(index);
            if face.kind != FaceKind::Upright {
                for (cuts, out) in self.cuts.iter_mut().zip([-epsilon, epsilon]) {
                    if let Some((span, height)) = crossing(&corners, out) {
                        let span = common(span, (0.0, frame.length));
                        cuts.extend((span.0 < span.1).then_some(Cut { span, height, index, face }));
                    }
                }
            }
            if face.is_wall && max.x - min.x > epsilon {
                let first = self.wall_corners.len();
                if -epsilon <= min.y && max.y <= epsilon {
                    self.wall_corners.extend(corners);
                } else {
                    let [ring, spare] = &mut self.rings;
                    clip_ring_into(&corners, |at| epsilon + at.y, spare);
                    clip_ring_into(spare, |at| epsilon - at.y, ring);
                    self.wall_corners.extend(ring.iter());
                }
                self.walls.push(Wall {
                    index,
                    corners: first..self.wall_corners.len(),
                    span: (min.x, max.x),
                    heights: (min.z, max.z),
                });
            }
        });
    }

    fn find_floors(&mut self, soup: &Soup, (low, high): Span) {
        for (cuts, floors) in self.cuts.iter().zip(&mut self.floors) {
            floors.clear();
            floors.extend(cuts.iter().map(|&cut| {
                let near =
                    cut.height.within(cut.span, low - soup.rules.climb, high + soup.rules.climb);
                Floor { cut, clear: Spans::of(near), barred: Spans::default() }
            }));
        }
    }

    /// Takes from the floors what the cuts from `first` on block. Returns the range of their heights
    /// that is left within `heights`, if any.
    fn clear_floors(&mut self, soup: &Soup, first: [usize; 2], (low, high): Span) -> Option<Span> {
        let mut range = (f64::INFINITY, f64::NEG_INFINITY);
        for (side, floors) in self.floors.iter_mut().enumerate() {
            floors.retain_mut(|Floor { cut, clear, barred }| {
                for other in &self.cuts[side][first[side]..] {
                    let shared = common(cut.span, other.span);
                    if shared.0 < shared.1 {
                        let [least, most] = other.face.blocks(&soup.rules);
                        clear.remove(other.height.minus(cut.height).within(shared, least, most));
                        if clear.is_empty() {
                            return false;
                        }
                    }
                }
                *barred = clear.within(cut.height.within(cut.span, low, high));
                for (from, to) in barred.longer_than(soup.epsilon / 2.0) {
                    let [a, b] = [from, to].map(|along| cut.height.at(along));
                    range = (range.0.min(a).min(b), range.1.max(a).max(b));
                }
                !clear.is_empty()
            });
        }
        (range.0 <= range.1).then_some(range)
    }

    /// Finds the ways from the left floors to the right ones: the steps over the agent's head, or
    /// all the others.
    fn cross(&mut self, soup: &Soup, frame: Frame, heights: Span, is_overhead: bool) {
        let rules = &soup.rules;
        let slack = 2.0 * soup.epsilon * rules.gradient.min(10.0);
        let (level, climb) = (2.0 * rules.flush + slack, rules.climb + slack);
        let ranges = match is_overhead {
            true => [(-climb, -rules.headroom), (rules.headroom, climb)],
            false => [(-climb.min(rules.headroom), 0.0), (0.0, climb.min(rules.headroom))],
        };
        for left in 0..self.floors[0].len() {
            for right in 0..self.floors[1].len() {
                let cuts = [self.floors[0][left].cut, self.floors[1][right].cut];
                let shared = common(cuts[0].span, cuts[1].span);
                if shared.0 >= shared.1 {
                    continue;
                }
                let rise = cuts[1].height.minus(cuts[0].height);
                let [first, last] = [shared.0, shared.1].map(|along| rise.at(along));
                if first.min(last) > climb || first.max(last) < -climb {
                    continue;
                }
                let is_level = rise.within(shared, -level, level) == shared;
                let whole = [(-level, level)];
                let ranges = if is_level && !is_overhead { &whole[..] } else { &ranges[..] };
                for &(least, most) in ranges {
                    let (a, b) = (&self.floors[0][left], &self.floors[1][right]);
                    let [a, b] =
                        if is_overhead { [&a.barred, &b.barred] } else { [&a.clear, &b.clear] };
                    let mut open = a.shared_with(b, rise.within(shared, least, most));
                    if open.is_empty() {
                        continue;
                    }
                    let [low, high] = if most > 0.0 { [0, 1] } else { [1, 0] };
                    let sills = [cuts[low].height, cuts[high].height];
                    self.remove_blocked(soup, &mut open, sills, (!is_level).then_some(low));
                    self.floors[0][left].barred.remove_all(&open);
                    self.floors[1][right].barred.remove_all(&open);
                    for span in open.iter().filter(|_| cuts[0].index != cuts[1].index) {
                        let ends = [span.0, span.1].map(|along| frame.point(along, 0.0, 0.0));
                        if is_level {
                            self.joins.push(Join::new(cuts.map(|cut| cut.index), ends, 0.0));
                        } else {
                            self.add_step(frame, cuts, span, heights);
                        }
                    }
                }
            }
        }
    }

    /// Takes out where a wall stands between two floors, or the lower side has no room to step up.
    fn remove_blocked(
        &self,
        soup: &Soup,
        open: &mut Spans,
        sills: [Linear; 2],
        lower: Option<usize>,
    ) {
        let (rules, [low, high]) = (&soup.rules, sills);
        let floors = [low.raised(rules.knee), high.raised(2.0 * rules.flush)];
        let head = high.raised(rules.height);
        for wall in &self.walls {
            let Some(span) = open.extent() else { return };
            if wall.may_meet(span, floors[0], head) {
                open.remove(span_between(&self.wall_corners[wall.corners.clone()], floors, head));
            }
        }
        let Some(extent) = open.extent() else { return };
        let highest = head.raised(rules.knee);
        let mut cuts = self.cuts.iter().flatten();
        let is_low = self.walls.iter().any(|wall| wall.may_meet(extent, head, highest))
            || cuts.any(|cut| {
                let (from, to) = common(extent, cut.span);
                from < to
                    && cut.height.at(from).max(cut.height.at(to)) > head.at(from).min(head.at(to))
            });
        let ring = |wall: &Wall| &self.wall_corners[wall.corners.clone()];
        let low_walls = self.walls.iter().filter(|it| it.may_meet(extent, floors[1], floors[0]));
        for (span, top) in
            low_walls.take_while(|_| is_low).flat_map(|wall| hurdles(ring(wall), sills, rules))
        {
            let Some(span) = open.within(span).extent() else { continue };
            let over = top.raised(rules.height);
            for wall in self.walls.iter().filter(|wall| wall.may_meet(span, head, over)) {
                open.remove(common(span, span_between(ring(wall), [head; 2], over)));
            }
            for cut in self.cuts.iter().flatten() {
                if let span @ (from, to) = common(span, cut.span)
                    && from < to
                {
                    open.remove(cut.height.minus(top).within(span, rules.knee, rules.height));
                }
            }
        }
        for cut in lower.map_or(&[][..], |side| &self.cuts[side]) {
            if cut.span.1 <= extent.0 || extent.1 <= cut.span.0 {
                continue;
            }
            let over_knee = cut.height.minus(floors[0]).within(cut.span, 0.0, f64::INFINITY);
            open.remove(cut.height.minus(high).within(over_knee, 2.0 * rules.flush, rules.height));
        }
    }

    fn add_step(&mut self, frame: Frame, cuts: [Cut; 2], span: Span, (low, high): Span) {
        for side in 0..2 {
            let (own, other) = (cuts[side], cuts[1 - side]);
            let (from, to) = own.height.within(span, low, high);
            let along = if side == 0 { [from, to] } else { [to, from] };
            let rises = along.map(|along| other.height.minus(own.height).at(along) as f32);
            let beyond = Beyond::Ground { face: other.index, filler: None, rises, gap: 0.0 };
            let ends = along.map(|along| frame.point(along, 0.0, own.height.at(along)));
            self.edges.extend((to - from > 1e-6).then_some(Edge { ends, face: own.index, beyond }));
        }
    }

    fn add_barriers(&mut self, soup: &Soup, frame: Frame, side: usize, floor: Floor) {
        let Floor { cut, mut barred, .. } = floor;
        let (rules, least) = (&soup.rules, soup.epsilon / 2.0);
        if !barred.any_longer_than(least) {
            return;
        }
        let mut add = |(from, to): Span, cause, culprit: u32, rises| {
            let along = if side == 0 { [from, to] } else { [to, from] };
            let ends = along.map(|along| frame.point(along, 0.0, cut.height.at(along)));
            let beyond = Beyond::Barrier { cause, culprit: soup.face(culprit).triangle, rises };
            // A wall's two triangles, or the faces beyond, cut one barrier into parts.
            match self.edges.last_mut() {
                Some(last)
                    if last.face == cut.index
                        && last.cause() == Some(cause)
                        && let Some(end) = (0..2).find(|&end| last.ends[end] == ends[1 - end])
                        && last.direction().dot((ends[1] - ends[0]).xy()) > 0.0
                        && (last.ends[1 - end] - ends[end])
                            .xy()
                            .perp_dot(frame.direction)
                            .abs()
                            < 1e-9 =>
                {
                    last.ends[end] = ends[end];
                }
                _ => self.edges.push(Edge { ends, face: cut.index, beyond }),
            }
        };
        let mut take = |barred: &mut Spans, span: Span, cause, culprit, rises| {
            if span.0 < span.1 {
                barred.within(span).iter().for_each(|part| add(part, cause, culprit, rises));
                barred.remove(span);
            }
        };
        // The likeliest cause takes its part first.
        let knee = cut.height.raised(rules.knee);
        let head = cut.height.raised(rules.height);
        for wall in &self.walls {
            let (Some(span), ring) = (barred.extent(), &self.wall_corners[wall.corners.clone()])
            else {
                return;
            };
            // A face that starts over the knee is a lintel.
            if wall.may_meet(span, knee, head)
                && ring.iter().any(|corner| corner.z <= knee.at(corner.x))
            {
                take(
                    &mut barred,
                    span_between(ring, [knee; 2], head),
                    Cause::Wall,
                    wall.index,
                    true,
                );
            }
        }
        if !barred.any_longer_than(least) {
            return;
        }
        let beyond = &self.cuts[1 - side];
        let climb = rules.climb;
        let tests: [(&dyn Fn(Face) -> bool, _, _); 5] = [
            (&|face| face.kind == FaceKind::Marked, Cause::Marked, [-climb, climb]),
            (&|face| is_steep(face) && face.is_wall, Cause::Wall, [0.0, climb]),
            (&is_steep, Cause::Slope, [0.0, climb]),
            (&|face| face.kind == FaceKind::Walkable, Cause::Wall, [climb, rules.height / 2.0]),
            (&is_steep, Cause::Slope, [-climb, 0.0]),
        ];
        for (is_wanted, cause, [least, most]) in tests {
            for other in beyond.iter().filter(|other| is_wanted(other.face)) {
                let span = other.height.minus(cut.height).within(other.span, least, most);
                take(&mut barred, span, cause, other.index, least >= 0.0);
            }
        }
        // Ground within a step that cannot be stepped to has something over it, or over this side.
        for other in beyond.iter().filter(|other| other.face.kind == FaceKind::Walkable) {
            let span = other.height.minus(cut.height).within(other.span, -climb, climb);
            let Some(span) = barred.within(common(span, cut.span)).extent() else { continue };
            let middle = span.0.midpoint(span.1);
            let over = |cut: &&Cut| {
                let rise = cut.height.at(middle) - other.height.at(middle);
                let [least, most] = cut.face.blocks(rules);
                cut.span.0 <= middle
                    && middle <= cut.span.1
                    && least.max(rules.knee) < rise
                    && rise < most + climb
            };
            let lintel = self
                .walls
                .iter()
                .find(|wall| wall.may_meet(span, knee, head))
                .map(|wall| wall.index);
            let lower = |a: &&Cut, b: &&Cut| a.height.at(middle).total_cmp(&b.height.at(middle));
            let ceiling =
                self.cuts.iter().flatten().filter(over).min_by(lower).map(|cut| cut.index);
            take(
                &mut barred,
                span,
                Cause::Headroom,
                ceiling.or(lintel).unwrap_or(other.index),
                true,
            );
        }
        // The floor ends at the foot of higher ground that has no riser.
        for other in beyond.iter().filter(|other| other.face.kind != FaceKind::Overhang) {
            let span = other.height.minus(cut.height).within(other.span, climb, rules.headroom);
            take(&mut barred, span, Cause::Wall, other.index, true);
        }
        barred.iter().for_each(|span| add(span, Cause::Drop, cut.index, false));
    }
}

fn is_steep(face: Face) -> bool {
    matches!(face.kind, FaceKind::Hillside | FaceKind::Bevel)
}
