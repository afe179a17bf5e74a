//! The seams between pieces, and the borders that nearly joined.

use std::fmt;

use glam::{Vec3, Vec3Swizzles};

use super::facing::{Border, Borders, Stretch, rounding_at};
use super::walls::Walls;
use crate::nav::geom::plan::{lift, plan};
use crate::nav::{BuildSettings, NavMesh};

/// A gap counts as a near miss up to this many metres beyond the tolerance.
const NEAR: f64 = 1.0;

/// A line along which two pieces are one floor.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Seam {
    /// Their places in the list of pieces.
    pub pieces: [usize; 2],
    /// On the first piece's border.
    pub ends: [Vec3; 2],
    /// The widest gap that it closes, in metres.
    pub gap: f32,
    /// The highest step across it, in metres.
    pub step: f32,
}

/// Borders of two pieces that face each other and did not join.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NearMiss {
    /// Their places in the list of pieces.
    pub pieces: [usize; 2],
    /// On the first piece's border.
    pub ends: [Vec3; 2],
    /// The same stretch on the second's.
    pub across: [Vec3; 2],
    /// What kept them apart.
    pub cause: MissCause,
}

/// What kept two borders apart. Lengths are in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum MissCause {
    /// They are too far apart in plan.
    Gap {
        /// In the middle of the stretch. Negative where ready-made meshes overlap.
        gap: f32,
        /// The widest that is joined.
        tolerance: f32,
    },
    /// They are too far apart in height.
    Step {
        /// In the middle of the stretch.
        step: f32,
        /// The highest that is joined.
        climb: f32,
    },
    /// A wall stands between them.
    Wall,
}

impl fmt::Display for MissCause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Gap { gap, tolerance } => write!(
                formatter,
                "The {} is {:.3} m and the tolerance is {tolerance} m. Move a piece, or raise the tolerance.",
                if gap < 0.0 { "overlap" } else { "gap" },
                gap.abs()
            ),
            Self::Step { step, climb } => write!(
                formatter,
                "The step is {step:.2} m and the agent climbs {climb:.2} m. Move a piece, or raise the max climb."
            ),
            Self::Wall => {
                write!(formatter, "A wall stands between them. Open a door in it, or turn a piece.")
            }
        }
    }
}

/// How far apart borders may be and still join.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub tolerance: f32,
    pub climb: f32,
}

/// Every stretch along which pieces come near each other, with what shuts it if anything does.
pub(super) fn sort_stretches(
    borders: &Borders,
    walls: &Walls,
    limits: impl Fn([usize; 2]) -> Limits,
    storey: f32,
) -> Vec<(Stretch, Option<MissCause>)> {
    let mut sorted = Vec::new();
    let reach = f64::from(limits([0, 0]).tolerance) + NEAR;
    for whole in borders.stretches([reach, f64::from(storey) * 0.99]) {
        let Limits { tolerance, climb } =
            limits(whole.borders.map(|place| borders.list[place].piece));
        let slack = rounding_at(borders.list[whole.borders[0]].start);
        let [gap, rise] = [tolerance, climb].map(|limit| f64::from(limit) + slack);
        let mut miss = |part: Option<Stretch>, cause: &dyn Fn(f32, f32) -> MissCause| {
            sorted.extend(part.filter(|part| !walls.buries(part, &borders.list)).map(|part| {
                let middle = part.mark(0.5);
                (part, Some(cause(middle.gap as f32, middle.rise.abs() as f32)))
            }));
        };
        for (least, most) in [(f64::MIN, -gap), (gap, f64::MAX)] {
            let part = whole.limited(|mark| mark.gap, least, most);
            let part = part.and_then(|part| part.limited(|mark| mark.rise, -rise, rise));
            miss(part, &|gap, _| MissCause::Gap { gap, tolerance });
        }
        let Some(close) = whole.limited(|mark| mark.gap, -gap, gap) else { continue };
        for (least, most) in [(f64::MIN, -rise), (rise, f64::MAX)] {
            miss(close.limited(|mark| mark.rise, least, most), &|_, step| MissCause::Step {
                step,
                climb,
            });
        }
        let Some(level) = close.limited(|mark| mark.rise, -rise, rise) else { continue };
        let parts = walls.split(level, &borders.list).into_iter();
        sorted.extend(parts.map(|(part, is_open)| (part, (!is_open).then_some(MissCause::Wall))));
    }
    sorted
}

/// The stretches that matter to an agent, which are those with mesh on both sides, in whole lines.
pub(super) fn describe(
    stretches: &[(Stretch, Option<MissCause>)],
    borders: &[Border],
    mesh: &NavMesh,
    settings: &BuildSettings,
) -> (Vec<Seam>, Vec<NearMiss>) {
    let (mut seams, mut misses) = (Vec::new(), Vec::new());
    let mut lines: Vec<_> =
        stretches.iter().map(|&(stretch, cause)| Line::new(stretch, cause, borders)).collect();
    lines.sort_by(|a, b| a.order().0.cmp(&b.order().0).then(a.order().1.total_cmp(&b.order().1)));
    lines.dedup_by(|next, line| line.take_in(next));
    for Line { pieces, ends, across, gap, step, cause } in lines {
        // A wall may be some way thick.
        let setback = settings.agent.radius + 3.0 * settings.cell_size + 0.5;
        let has_mesh = |line: [Vec3; 2], inward: f32| {
            let inside =
                lift((plan(ends[1]) - plan(ends[0])).perp().normalize_or_zero(), 0.0) * inward;
            let count = (line[0].distance(line[1]) / settings.cell_size).clamp(1.0, 64.0) as u8;
            (0..count).any(|i| {
                let point = line[0].lerp(line[1], (f32::from(i) + 0.5) / f32::from(count));
                let aims = if cause.is_some() { &[0.1, setback][..] } else { &[0.1] };
                aims.iter().map(|&depth| point + inside * depth).any(|aim| {
                    mesh.nearest_point(aim).is_some_and(|found| {
                        let miss = found.position - aim;
                        miss.xz().length() < 0.1 && miss.y.abs() < settings.agent.height / 2.0
                    })
                })
            })
        };
        if !(has_mesh(ends, 1.0) && has_mesh(across, -1.0)) {
            continue;
        }
        match cause {
            None => seams.push(Seam { pieces, ends, gap, step }),
            Some(cause) => misses.push(NearMiss { pieces, ends, across, cause }),
        }
    }
    (seams, misses)
}

/// A seam or a near miss.
struct Line {
    pieces: [usize; 2],
    ends: [Vec3; 2],
    across: [Vec3; 2],
    gap: f32,
    step: f32,
    cause: Option<MissCause>,
}

impl Line {
    fn new(stretch: Stretch, cause: Option<MissCause>, borders: &[Border]) -> Self {
        let [a, b] = stretch.ends;
        Self {
            pieces: stretch.borders.map(|place| borders[place].piece),
            ends: stretch.on(0, borders),
            across: stretch.on(1, borders),
            gap: a.gap.max(b.gap).max(0.0) as f32,
            step: a.rise.abs().max(b.rise.abs()) as f32,
            cause,
        }
    }

    fn direction(&self) -> Vec3 {
        (self.ends[1] - self.ends[0]).normalize_or_zero()
    }

    /// Brings the parts of one line together, in turn.
    fn order(&self) -> (([usize; 2], [i8; 3], i32), f32) {
        let direction = self.direction();
        let rough = direction.to_array().map(|part| (part * 8.3).round() as i8);
        let storey = if direction.y.abs() < 0.01 { self.ends[0].y.round() as i32 } else { 0 };
        let axis = Vec3::from_array(rough.map(f32::from));
        ((self.pieces, rough, storey), self.ends[0].dot(axis))
    }

    /// Grows by the next line, if that carries on from this one.
    fn take_in(&mut self, next: &Self) -> bool {
        let kind = |line: &Self| line.cause.as_ref().map(std::mem::discriminant);
        let carries_on = self.pieces == next.pieces
            && kind(self) == kind(next)
            && self.ends[1].distance(next.ends[0]) < 0.02
            && self.across[1].distance(next.across[0]) < 0.02
            && self.direction().dot(next.direction()) > 0.9999;
        if carries_on {
            (self.ends[1], self.across[1]) = (next.ends[1], next.across[1]);
            (self.gap, self.step) = (self.gap.max(next.gap), self.step.max(next.step));
        }
        carries_on
    }
}
