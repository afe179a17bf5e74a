//! Finds where the borders of different pieces face each other.

use glam::{DVec2, Vec3};

use crate::nav::geom::plan::plan;
use crate::nav::geom::{Bounds, Bvh};

/// Borders face each other if they run within 30° of opposite ways.
const OPPOSITE: f64 = -0.866;

/// A built outline is within this many metres of the line that it was made from.
const ON_LINE: f64 = 0.003;

/// How far rounding can have moved a point near this one, in metres.
pub(super) fn rounding_at(point: Vec3) -> f64 {
    f64::from(point.abs().max_element() * 4.0 * f32::EPSILON).max(1e-4)
}

/// An edge of a piece's ground, which lies to its left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Border {
    pub piece: usize,
    pub start: Vec3,
    pub end: Vec3,
}

impl Border {
    pub(super) fn length(&self) -> f64 {
        plan(self.start).distance(plan(self.end))
    }

    /// The unit vector along it, in plan.
    pub(super) fn direction(&self) -> DVec2 {
        (plan(self.end) - plan(self.start)).normalize_or_zero()
    }

    pub(super) fn at(&self, distance: f64) -> Vec3 {
        self.start.as_dvec3().lerp(self.end.as_dvec3(), distance / self.length()).as_vec3()
    }

    /// How far along it a point in plan is, and how far outside it.
    pub(super) fn locate(&self, point: DVec2) -> (f64, f64) {
        let offset = point - plan(self.start);
        (self.direction().dot(offset), -self.direction().perp_dot(offset))
    }

    fn bounds(&self) -> Bounds {
        Bounds::enclosing([self.start, self.end])
    }
}

/// One end of a stretch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    /// The distance along each of the two borders.
    pub along: [f64; 2],
    /// From the first to the second, in plan. Negative where they overlap.
    pub gap: f64,
    /// How much higher the second is.
    pub rise: f64,
}

/// A part of one border, and the part of another that lies across from it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    /// Places in the list of borders.
    pub borders: [usize; 2],
    /// In the order of the first border.
    pub ends: [Mark; 2],
}

impl Stretch {
    /// All that two borders have across from each other.
    pub(super) fn between(borders: &[Border], pair: [usize; 2]) -> Option<Self> {
        let [a, b] = pair.map(|place| &borders[place]);
        if a.direction().dot(b.direction()) > OPPOSITE {
            return None;
        }
        let mark = |point: Vec3, along_b: f64| {
            let (along, gap) = a.locate(plan(point));
            let height = f64::from(a.end.y - a.start.y) * along / a.length();
            Mark { along: [along, along_b], gap, rise: f64::from(point.y - a.start.y) - height }
        };
        let whole = Self { borders: pair, ends: [mark(b.end, b.length()), mark(b.start, 0.0)] };
        let common = whole.limited(|mark| mark.along[0], 0.0, a.length())?;
        (common.length() > (rounding_at(a.start) / 2.0).max(2e-4)).then_some(common)
    }

    pub(super) fn length(&self) -> f64 {
        self.ends[1].along[0] - self.ends[0].along[0]
    }

    pub(super) fn mark(&self, share: f64) -> Mark {
        let [a, b] = self.ends;
        let mix = |from: f64, to: f64| from + (to - from) * share;
        let along = [0, 1].map(|side| mix(a.along[side], b.along[side]));
        Mark { along, gap: mix(a.gap, b.gap), rise: mix(a.rise, b.rise) }
    }

    /// The part in which a measure that changes evenly along it is within a range.
    pub(super) fn limited(
        &self,
        measure: impl Fn(Mark) -> f64,
        least: f64,
        most: f64,
    ) -> Option<Self> {
        let [from, to] = self.ends.map(measure);
        if from == to {
            return (least <= from && from <= most).then_some(*self);
        }
        let [a, b] = [least, most].map(|limit| (limit - from) / (to - from));
        let (first, last) = (a.min(b).max(0.0), a.max(b).min(1.0));
        (first < last).then(|| Self { ends: [self.mark(first), self.mark(last)], ..*self })
    }

    /// Its ends on the first border (0) or on the second (1).
    pub(super) fn on(&self, side: usize, borders: &[Border]) -> [Vec3; 2] {
        self.ends.map(|mark| borders[self.borders[side]].at(mark.along[side]))
    }

    /// The same stretch as the second border sees it.
    pub(super) fn reversed(&self) -> Self {
        let turned = |Mark { along: [a, b], gap, rise }| Mark { along: [b, a], gap, rise: -rise };
        let [first, second] = self.borders;
        Self { borders: [second, first], ends: [turned(self.ends[1]), turned(self.ends[0])] }
    }
}

/// Borders with a spatial index.
pub(super) struct Borders {
    pub list: Vec<Border>,
    index: Bvh,
}

impl Borders {
    pub(super) fn new(list: Vec<Border>) -> Self {
        Self { index: Bvh::new((0..).zip(list.iter().map(Border::bounds))), list }
    }

    /// The stretches of one border with those that `accept` takes, as far as they are within a gap
    /// and a rise of it.
    pub(super) fn facing(
        &self,
        place: usize,
        [gap, rise]: [f64; 2],
        accept: impl Fn(usize) -> bool,
    ) -> Vec<Stretch> {
        let reach = Vec3::new(gap as f32, rise as f32, gap as f32);
        let mut others = Vec::new();
        self.index.for_each_meeting(self.list[place].bounds().grown(reach), |other| {
            others.push(other as usize)
        });
        others.sort_unstable();
        let stretch = |other| {
            Stretch::between(&self.list, [place, other])?
                .limited(|mark| mark.gap, -gap, gap)?
                .limited(|mark| mark.rise, -rise, rise)
        };
        others.into_iter().filter(|&other| accept(other)).filter_map(stretch).collect()
    }

    /// Whether a border lies on those of its own piece that run the same way, within a rise. It is
    /// tried at several points, since it may span a crack between two of them.
    pub(super) fn contains(&self, border: &Border, rise: f32) -> bool {
        let slack = ON_LINE + 8.0 * rounding_at(border.start);
        let reach = Vec3::new(slack as f32, rise, slack as f32);
        [0.5, 0.29, 0.73].map(|share| border.start.lerp(border.end, share)).into_iter().any(
            |point| {
                self.index.any_meeting(Bounds::enclosing([point]).grown(reach), |other| {
                    let other = &self.list[other as usize];
                    other.piece == border.piece
                        && other.direction().dot(border.direction()) > -OPPOSITE
                        && other.locate(plan(point)).1.abs() <= slack
                })
            },
        )
    }

    /// [`Self::facing`] for every two borders of different pieces.
    pub(super) fn stretches(&self, reach: [f64; 2]) -> impl Iterator<Item = Stretch> {
        self.list.iter().enumerate().flat_map(move |(place, border)| {
            let reach = reach.map(|limit| limit + rounding_at(border.start));
            self.facing(place, reach, |other| self.list[other].piece > border.piece)
        })
    }
}
