//! The narrow places: lines between two barriers that are the diameter of an empty circle. Those
//! are the edges of a Gabriel graph (Gabriel and Sokal, 1969), and a body that passes between two
//! barriers must cross one.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::barriers::{Barrier, Barriers, Body};
use super::fault::{Fault, SURE_CELLS};
use super::ground::{Ground, SLACK};
use crate::nav::geom::Segment;

/// Heights of the feet within this of each other share their throats, in metres.
const BAND: f64 = 0.05;
/// A barrier may reach this share of the way into a throat's circle.
const GRAZE: f64 = 0.01;
/// Under a low ceiling, the width is taken between these shares of the headroom.
const STOOPING: (f64, f64) = (0.45, 0.6);

#[derive(Clone, Copy)]
struct Throat {
    line: Segment,
    culprits: [u32; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Block {
    square: IVec2,
    feet: i32,
    /// In bands, if it is too low for the agent.
    headroom: Option<i32>,
}

/// Finds throats a block at a time, and keeps them.
pub(super) struct Throats<'a> {
    barriers: Barriers<'a>,
    /// No wider opening is shut, in metres. It is also a block's side.
    widest: f64,
    /// The longest line that will be asked about.
    longest: f64,
    known: FxHashMap<Block, Vec<Throat>>,
}

impl<'a> Throats<'a> {
    pub(super) fn new(ground: &'a Ground<'a>, longest: f64) -> Self {
        let widest = 2.0 * ground.rules.radius + SURE_CELLS * ground.rules.crack;
        Self { barriers: Barriers::new(ground), widest, longest, known: FxHashMap::default() }
    }

    /// The narrowest that passes within `reach` of a line on the ground.
    pub(super) fn narrowest(
        &mut self,
        [a, b]: [DVec3; 2],
        headroom: f64,
        reach: f64,
    ) -> Option<Fault> {
        if self.widest == 0.0 {
            return None;
        }
        let (rules, middle) = (self.barriers.ground.rules, a.midpoint(b));
        let block = Block {
            square: (middle.xy() / self.widest).floor().as_ivec2(),
            feet: (middle.z / BAND).round() as i32,
            headroom: (headroom < rules.height - SLACK).then_some((headroom / BAND) as i32),
        };
        if !self.known.contains_key(&block) {
            let throats = self.find(block);
            self.known.insert(block, throats);
        }
        let way = Segment { start: a.xy(), end: b.xy() };
        let is_near =
            |line| if reach == 0.0 { way.meets(line) } else { way.distance_to(line) <= reach };
        let Throat { line, culprits } =
            *self.known[&block].iter().find(|throat| is_near(throat.line))?;
        Some(Fault::narrow(
            &rules,
            [line.start, line.end].map(|end| end.extend(middle.z)),
            culprits,
        ))
    }

    /// The narrowest first.
    fn find(&mut self, block: Block) -> Vec<Throat> {
        let (rules, widest) = (self.barriers.ground.rules, self.widest);
        let (centre, feet) =
            ((block.square.as_dvec2() + 0.5) * widest, f64::from(block.feet) * BAND);
        let (knee, head) = match block.headroom.map(|bands| f64::from(bands) * BAND) {
            Some(room) => (rules.climb.min(STOOPING.0 * room), STOOPING.1 * room),
            None => (rules.climb.min(STOOPING.1 * rules.height), rules.height),
        };
        // Whatever the feet's true height in the band, these are in the way.
        let margin = BAND / 2.0 + SLACK;
        let body = Body {
            feet,
            knee: feet + knee + margin,
            head: feet + (head - margin).max(knee + 2.0 * margin),
        };
        let half_side = (widest + self.longest) / 2.0;
        let barriers = self.barriers.near(centre, half_side + widest, body);
        let distance_from_block = |point: DVec2| ((point - centre).abs() - half_side).max_element();

        let mut jambs: Vec<_> =
            barriers.iter().flat_map(|barrier| jambs_of(barrier, widest)).collect();
        jambs.retain(|(jamb, _)| distance_from_block(*jamb) <= widest);
        jambs.sort_by(|a, b| a.0.x.total_cmp(&b.0.x).then(a.0.y.total_cmp(&b.0.y)));

        let (mut throats, mut last_intruder) = (Vec::new(), 0);
        for shared in jambs.chunk_by(|a, b| a.0 == b.0) {
            let (start, own) = shared[0];
            for other in &barriers {
                let end = other.line.nearest(start);
                let width_squared = start.distance_squared(end);
                if !(SLACK * SLACK..widest * widest).contains(&width_squared) {
                    continue;
                }
                let (middle, clear) =
                    (start.midpoint(end), width_squared * (0.5 - GRAZE / 2.0).powi(2));
                let intrudes = |barrier: &Barrier| barrier.line.distance_squared(middle) < clear;
                if start.min(end).cmpgt(centre + half_side).any()
                    || start.max(end).cmplt(centre - half_side).any()
                    || shared.iter().any(|(_, own)| intrudes(own))
                    || intrudes(&barriers[last_intruder])
                {
                    continue;
                }
                match barriers.iter().position(intrudes) {
                    Some(place) => last_intruder = place,
                    None => throats.push(Throat {
                        line: Segment { start, end },
                        culprits: [own.triangle, other.triangle],
                    }),
                }
            }
        }
        let width = |throat: &Throat| throat.line.start.distance_squared(throat.line.end);
        throats.sort_by(|a, b| width(a).total_cmp(&width(b)));
        throats
    }
}

/// The points of a barrier from which a throat may start. A rim has some between its ends, since a
/// leap can land on the side of a narrow bridge.
fn jambs_of(barrier: &Barrier, widest: f64) -> impl Iterator<Item = (DVec2, &Barrier)> {
    let Segment { start, end } = barrier.line;
    let parts = if barrier.is_rim { (3.0 * start.distance(end) / widest).ceil() as u32 } else { 1 };
    let inner = (1..parts).map(move |part| barrier.line.at(f64::from(part) / f64::from(parts)));
    [start, end].into_iter().chain(inner).map(move |jamb| (jamb, barrier))
}
