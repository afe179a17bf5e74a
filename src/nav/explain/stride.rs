//! Walks a point along a short section, over and under whatever is there, and notes the worst.

use glam::{DVec3, Vec3Swizzles};
use smallvec::SmallVec;

use super::fault::{Fault, Kind, Severity, severity_of, worse};
use super::ground::{Ground, SLACK};
use super::section::{Cut, Section};
use crate::nav::build::surface::{Barrier, Cause, RAMP_RUN};
use crate::nav::geom::nearest_on_triangle;

/// Faces closer in height than this lie on each other, in metres.
const FLUSH: f64 = 0.01;
/// A slit lower than this is no way through, in metres.
const LEAST_OPENING: f64 = 0.05;
/// Ground steeper than this is a step that leans, in degrees.
const UPRIGHT: f64 = 80.0;

/// A point on the ground.
#[derive(Clone, Copy)]
pub(super) struct Stand {
    pub at: DVec3,
    /// The least and the greatest height since the ground was last walkable.
    scramble: (f64, f64),
}

impl Stand {
    pub(super) fn new(at: DVec3) -> Self {
        Self { at, scramble: (at.z, at.z) }
    }

    fn pass(&mut self, height: f64) {
        self.scramble = (self.scramble.0.min(height), self.scramble.1.max(height));
    }
}

/// The air over one face.
#[derive(Clone, Copy)]
struct Space<'a> {
    floor: &'a Cut,
    ceiling: Option<&'a Cut>,
}

impl Space<'_> {
    fn ceiling_at(&self, along: f64) -> f64 {
        self.ceiling.map_or(f64::INFINITY, |cut| cut.height_at(along))
    }
}

/// The best way so far into one space.
#[derive(Clone, Copy)]
pub(super) struct Walker<'a> {
    pub stand: Stand,
    pub fault: Option<Fault>,
    /// Whether it has kept to walkable faces and low steps.
    pub is_on_foot: bool,
    space: Space<'a>,
}

/// A walker on each floor at the section's far end that can be got to, however badly. `start` is at
/// the near end, on a floor or within `slack` of one.
pub(super) fn stride<'a>(
    ground: &Ground,
    section: &'a Section,
    start: Stand,
    slack: f64,
) -> SmallVec<[Walker<'a>; 2]> {
    let mut walkers = SmallVec::from_iter(first_walker(ground, section, start, slack));
    for pair in section.stretches().windows(2) {
        let ((_, near), (far, end)) = (pair[0], pair[1]);
        let junction = Junction::new(ground, section, near, far);
        let enter = |space: Space<'a>| {
            let ways = walkers.iter().filter_map(|walker| junction.cross(walker, space));
            let best = ways.min_by_key(|walker| severity_of(walker.fault.as_ref()))?;
            Some(walk(ground, section, best, [far, end]))
        };
        walkers = spaces(section, far.midpoint(end)).into_iter().filter_map(enter).collect();
    }
    walkers
}

/// The fault of a line on the ground that crosses one of the builder's barriers, where the faces
/// under it show none for certain. `seen` is what they do show.
pub(super) fn barred(ground: &Ground, way: [DVec3; 2], seen: Option<Fault>) -> Option<Fault> {
    let is_rubble = seen.is_some_and(|it| it.kind == Kind::Slope && !it.severity.is_certain());
    if !is_rubble && (way[0].z - way[1].z).abs() <= FLUSH {
        return None;
    }
    let (barrier, at) = ground.barrier_crossed(way)?;
    match barrier.cause {
        Cause::Ledge => whole_step(ground, &barrier, at),
        Cause::Headroom if seen.is_none() => {
            // As the builder measures it, from the ramp before the step.
            let nose = at.with_z(way[0].z.max(way[1].z));
            let lintel = nearest_on_triangle(ground.corners(barrier.culprit), nose);
            let below =
                (lintel.xy().distance(nose.xy()) / RAMP_RUN).min((way[0].z - way[1].z).abs());
            let span = [lintel.with_z(nose.z - below), lintel.with_z(lintel.z.max(nose.z))];
            Fault::ceiling(&ground.rules, span, barrier.culprit)
        }
        Cause::Slope if is_rubble => Some(Fault { severity: Severity::of_change(0.0), ..seen? }),
        _ => None,
    }
}

/// The rises beyond a barrier, as far as a tread that is deep enough for a foot.
fn whole_step(ground: &Ground, barrier: &Barrier, start: DVec3) -> Option<Fault> {
    const SAMPLES_PER_FOOT: u32 = 16;
    let (rules, line) = (&ground.build_rules, barrier.segment());
    let pace = -line.direction().perp() * rules.foot;
    let (mut end, mut triangle, mut tread) = (start, barrier.culprit, 0);
    // Ledges on a wall of any likely height lie within this many feet.
    for sample in 1..64 * SAMPLES_PER_FOOT {
        let place = start.xy() + pace * f64::from(sample) / f64::from(SAMPLES_PER_FOOT);
        let column = ground.column(place).into_iter();
        let mut floors = column.filter(|it| it.looks_up && it.height < end.z + rules.height);
        let Some(floor) = floors.next_back().filter(|_| tread < SAMPLES_PER_FOOT) else { break };
        tread = if (floor.height - end.z).abs() > FLUSH { 0 } else { tread + 1 };
        (end.z, triangle) = (floor.height, floor.triangle);
    }
    let span = if start.z < end.z { [start, end] } else { [end, start] };
    Fault::step(&ground.rules, span, [barrier.culprit, triangle])
}

fn first_walker<'a>(
    ground: &Ground,
    section: &'a Section,
    start: Stand,
    slack: f64,
) -> Option<Walker<'a>> {
    let miss = |space: &Space| (space.floor.height_at(0.0) - start.at.z).abs();
    let is_cramped = |space: &Space| {
        space.ceiling_at(0.0) - space.floor.height_at(0.0) < ground.rules.height - SLACK
    };
    let near = spaces(section, 0.0).into_iter().filter(|space| miss(space) <= slack);
    let space =
        near.min_by(|a, b| is_cramped(a).cmp(&is_cramped(b)).then(miss(a).total_cmp(&miss(b))))?;
    let walker = Walker { stand: start, fault: None, is_on_foot: true, space };
    Some(walk(ground, section, walker, [0.0; 2]))
}

fn spaces(section: &Section, along: f64) -> SmallVec<[Space<'_>; 4]> {
    let covering = section.cuts.iter().filter(|cut| cut.covers(along));
    let mut column: SmallVec<[_; 8]> = covering.map(|cut| (cut.height_at(along), cut)).collect();
    column.sort_by(|a, b| a.0.total_cmp(&b.0));
    let space = |(place, &(height, floor)): (usize, &(f64, _))| {
        let above = &column[place + 1..];
        let (flush, clear) = above.split_at(above.partition_point(|over| over.0 < height + FLUSH));
        let is_floor = |cut: &Cut| cut.looks_up;
        (is_floor(floor) && !flush.iter().any(|over| is_floor(over.1)))
            .then(|| Space { floor, ceiling: clear.first().map(|over| over.1) })
    };
    column.iter().enumerate().filter_map(space).collect()
}

/// Takes a walker along its space.
fn walk<'a>(
    ground: &Ground,
    section: &Section,
    mut walker: Walker<'a>,
    ends: [f64; 2],
) -> Walker<'a> {
    let (rules, Space { floor, ceiling }) = (&ground.rules, walker.space);
    let span = ends.map(|along| section.point(along, floor.height_at(along)));
    for (along, feet) in ends.into_iter().zip(span) {
        walker.stand.pass(feet.z);
        if let Some(ceiling) = ceiling {
            let head = feet.with_z(ceiling.height_at(along).max(feet.z));
            walker.fault =
                worse(walker.fault, Fault::ceiling(rules, [feet, head], ceiling.triangle));
        }
    }
    walker.stand.at = span[1];
    if ground.is_marked(floor.triangle) {
        walker.fault = worse(walker.fault, Some(Fault::marked(span[0], floor.triangle)));
    }
    if ground.is_walkable(floor.triangle) {
        walker.stand = Stand::new(span[1]);
        return walker;
    }
    let ((low, high), degrees) = (walker.stand.scramble, ground.slope_of(floor.triangle));
    let fault = if degrees > UPRIGHT {
        Fault::step(rules, [low, high].map(|z| span[1].with_z(z)), [floor.triangle; 2])
    } else {
        let is_rubble = !ground.face(floor.triangle).tall && high - low <= rules.climb;
        Some(Fault::slope(rules, degrees, (!is_rubble).then_some(high - low), span, floor.triangle))
    };
    Walker { fault: worse(walker.fault, fault), is_on_foot: false, ..walker }
}

/// Where one stretch of a section gives way to the next.
struct Junction<'a> {
    ground: &'a Ground<'a>,
    place: DVec3,
    near: f64,
    far: f64,
    /// The heights that each face takes up there, lowest first.
    walls: SmallVec<[((f64, f64), u32); 8]>,
}

impl<'a> Junction<'a> {
    fn new(ground: &'a Ground<'a>, section: &Section, near: f64, far: f64) -> Self {
        let wall = |cut: &Cut| Some((cut.heights_between(near, far)?, cut.triangle));
        let mut walls: SmallVec<[_; 8]> = section.cuts.iter().filter_map(wall).collect();
        walls.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        Self { ground, place: section.point(near, 0.0), near, far, walls }
    }

    /// By the best of the openings between the two spaces.
    fn cross<'s>(&self, walker: &Walker<'s>, into: Space<'s>) -> Option<Walker<'s>> {
        let (rules, from) = (&self.ground.rules, walker.space);
        let floors = [(from.floor, self.near), (into.floor, self.far)];
        let [here, there] = floors.map(|(cut, along)| (cut.height_at(along), cut.triangle));
        let (foot, mut sill) = if here.0 <= there.0 { (here, there) } else { (there, here) };
        let ceilings = [(from.ceiling, self.near), (into.ceiling, self.far)].into_iter();
        let roof = (ceilings
            .filter_map(|(cut, along)| Some((cut?.height_at(along), cut?.triangle))))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or((f64::INFINITY, sill.1));
        let (upper_floor, at) = (sill.1, |height| self.place.xy().extend(height));

        let mut best: Option<Walker> = None;
        let below_roof = self.walls.iter().copied().take_while(|wall| wall.0.0 < roof.0);
        let mut riser = None;
        for ((bottom, top), triangle) in below_roof.chain([((roof.0, roof.0), roof.1)]) {
            if bottom - sill.0 >= LEAST_OPENING {
                let culprits = [riser.unwrap_or(sill.1), upper_floor];
                // A drop off a slope counts from the slope's top, as the climb up it would.
                let (low, high) = walker.stand.scramble;
                let whole = Severity::of_change(high.max(sill.0) - low.min(foot.0) - rules.climb);
                let step = Fault::step(rules, [at(foot.0), at(sill.0)], culprits)
                    .map(|step| Fault { severity: whole, ..step });
                let lintel = (bottom.is_finite())
                    .then(|| Fault::ceiling(rules, [at(sill.0), at(bottom)], triangle));
                let mut next = Walker {
                    fault: worse(worse(walker.fault, step), lintel.flatten()),
                    is_on_foot: walker.is_on_foot && step.is_none(),
                    space: into,
                    ..*walker
                };
                next.stand.pass(sill.0);
                let severity = |walker: &Walker| severity_of(walker.fault.as_ref());
                if best.is_none_or(|best| severity(&next) < severity(&best)) {
                    best = Some(next);
                }
            }
            if top - bottom > FLUSH && top > foot.0 + FLUSH {
                riser = Some(triangle);
            }
            if top > sill.0 {
                sill = (top, triangle);
            }
        }
        best
    }
}
