//! The lines in plan that a body standing at some height keeps its radius from.

use glam::{DVec2, DVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::ground::{Ground, SLACK};
use super::place::Region;
use crate::nav::geom::plan::{ring_edges, turn};
use crate::nav::geom::{Segment, clip_ring_into};
use crate::nav::level::survey::FaceKind;

/// How far past a rim to feel for more ground, as shares of the widest crack.
const PROBES: [f64; 3] = [0.0, 0.5, 0.99];
/// Halvings to find where along a rim a ledge starts.
const HALVINGS: u32 = 7;
/// A face that is thinner than this in plan is upright, in metres.
const THIN: f64 = 0.01;
/// A hillside is met this far above the feet, in metres.
const ANKLE: f64 = 0.03;

#[derive(Clone, Copy)]
pub(super) struct Barrier {
    pub line: Segment,
    pub triangle: u32,
    /// Whether it is where a walkable face ends, which is then on its left.
    pub is_rim: bool,
}

/// The heights at which things are in a body's way.
#[derive(Clone, Copy)]
pub(super) struct Body {
    pub feet: f64,
    pub knee: f64,
    pub head: f64,
}

/// Keeps each face's ledges, which take many probes to find.
pub(super) struct Barriers<'a> {
    pub ground: &'a Ground<'a>,
    ledges: FxHashMap<u32, Vec<[DVec3; 2]>>,
}

impl<'a> Barriers<'a> {
    pub(super) fn new(ground: &'a Ground<'a>) -> Self {
        Self { ground, ledges: FxHashMap::default() }
    }

    /// All that come within `reach` of `centre` along both axes.
    pub(super) fn near(&mut self, centre: DVec2, reach: f64, body: Body) -> Vec<Barrier> {
        let (ground, rules) = (self.ground, &self.ground.rules);
        let downhill = rules.radius * rules.max_slope.to_radians().tan();
        let lowest = body.feet - rules.climb.max(downhill.min(rules.height / 2.0)) - SLACK;
        let region = Region {
            min: (centre - reach).extend(lowest),
            max: (centre + reach).extend(body.head),
        };
        let (mut found, mut above, mut between) = (Vec::new(), Vec::new(), Vec::new());
        ground.for_each_in(region, |triangle| {
            let (face, corners) = (ground.face(triangle), ground.corners(triangle));
            let mut add = |start: DVec3, end: DVec3, is_rim| {
                if Region::of([start, end]).grown(0.0, f64::INFINITY).meets(region) {
                    let line = Segment { start: start.xy(), end: end.xy() };
                    found.push(Barrier { line, triangle, is_rim });
                }
            };
            let mut clip = |ring: &[DVec3], low: f64, high: f64| {
                clip_ring_into(ring, |point| point.z - low, &mut above);
                clip_ring_into(&above, |point| high - point.z, &mut between);
                between.clone()
            };
            match face.kind {
                FaceKind::Walkable if ground.is_marked(triangle) => {
                    ring_edges(&corners).for_each(|(a, b)| add(a, b, false));
                }
                FaceKind::Walkable if face.rims.contains(&true) => {
                    for ledge in
                        self.ledges.entry(triangle).or_insert_with(|| ledges(ground, triangle))
                    {
                        if let Some([a, b]) = within_heights(*ledge, lowest, body.head) {
                            add(a, b, true);
                        }
                    }
                }
                FaceKind::Walkable | FaceKind::Degenerate => {}
                // Its border with walkable faces is among their rims. This is for ground that runs
                // on under it.
                FaceKind::Slope => {
                    let level = if face.tall { body.feet + ANKLE } else { body.knee };
                    let line = farthest_apart(&clip(&corners, level, level + SLACK));
                    line.into_iter().for_each(|(a, b)| add(a, b, false));
                }
                FaceKind::Wall | FaceKind::Ceiling => {
                    let piece = clip(&corners, body.knee, body.head);
                    let Some((a, b)) = farthest_apart(&piece) else { return };
                    let width = THIN * a.xy().distance(b.xy());
                    if piece.iter().all(|point| turn(a.xy(), b.xy(), point.xy()).abs() <= width) {
                        add(a, b, false);
                    } else {
                        ring_edges(&piece).for_each(|(a, b)| add(a, b, false));
                    }
                }
            }
        });
        found
    }
}

fn farthest_apart(points: &[DVec3]) -> Option<(DVec3, DVec3)> {
    let pairs = (0..points.len()).flat_map(|i| points[..i].iter().map(move |&b| (points[i], b)));
    let length = |(a, b): &(DVec3, DVec3)| a.xy().distance_squared(b.xy());
    pairs.max_by(|p, q| length(p).total_cmp(&length(q)))
}

fn within_heights([a, b]: [DVec3; 2], low: f64, high: f64) -> Option<[DVec3; 2]> {
    if a.z.max(b.z) < low || a.z.min(b.z) > high {
        return None;
    }
    let clamped = |end: DVec3| match end.z.clamp(low, high) {
        height if height == end.z => end,
        height => a.lerp(b, (height - a.z) / (b.z - a.z)),
    };
    Some([clamped(a), clamped(b)])
}

/// The stretches of a walkable face's rims that have no walkable ground beyond them.
fn ledges(ground: &Ground, triangle: u32) -> Vec<[DVec3; 2]> {
    let (corners, rules, mut found) = (ground.corners(triangle), &ground.rules, Vec::new());
    let rims = ring_edges(&corners).zip(ground.face(triangle).rims).filter(|(_, is_rim)| *is_rim);
    for ((start, end), _) in rims {
        let outward = -(end - start).xy().perp().normalize_or_zero();
        let is_ledge = |share: f64| {
            let at = start.lerp(end, share);
            !PROBES.iter().any(|probe| {
                let distance = (probe * rules.crack).max(2.0 * SLACK);
                let most = rules.climb + SLACK + if *probe == 0.0 { distance } else { 0.0 };
                ground.column(at.xy() + outward * distance).iter().any(|surface| {
                    ground.is_walkable(surface.triangle) && (surface.height - at.z).abs() <= most
                })
            })
        };
        let count = (start.xy().distance(end.xy()) / rules.cell).ceil().max(1.0);
        let share_of = |step: u32| (f64::from(step) + 0.5) / count;
        let mut since = is_ledge(share_of(0)).then_some(0.0);
        for step in 1..count as u32 {
            if is_ledge(share_of(step)) == since.is_some() {
                continue;
            }
            let (mut before, mut after) = (share_of(step - 1), share_of(step));
            for _ in 0..HALVINGS {
                let middle = before.midpoint(after);
                *if is_ledge(middle) == since.is_some() { &mut before } else { &mut after } =
                    middle;
            }
            match since.take() {
                Some(from) => found.push([start.lerp(end, from), start.lerp(end, before)]),
                None => since = Some(after),
            }
        }
        found.extend(since.map(|from| [start.lerp(end, from), end]));
    }
    found
}
