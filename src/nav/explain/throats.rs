//! The narrow places: lines between two barriers that are the diameter of an empty circle. Those
//! are the edges of a Gabriel graph (Gabriel and Sokal, 1969), and a body that passes between two
//! barriers must cross one.

use glam::{DVec3, Vec3Swizzles};

use super::fault::Fault;
use super::ground::{Ground, SLACK};
use super::lines::{Square, faces, nearest_point};
use super::place::Region;
use crate::nav::build::surface::{Barrier, Cause};
use crate::nav::geom::{Bvh, Segment, box_around};

/// An opening that is this much wider than the agent is always open, in metres.
pub(super) const SPARE_WIDTH: f64 = 0.02;
/// A barrier may reach this share of the way into a throat's circle.
const GRAZE: f64 = 0.01;

/// Those of one square that are too narrow.
pub(super) struct Throats {
    list: Vec<Fault>,
    index: Bvh,
}

impl Ground<'_> {
    /// The narrowest throat that passes within `reach` of a line on the ground.
    pub(super) fn narrowest(&self, [a, b]: [DVec3; 2], reach: f64) -> Option<Fault> {
        let (way, mut narrowest) = (Segment { start: a.xy(), end: b.xy() }, None::<Fault>);
        let rise = self.build_rules.knee;
        self.for_each_square(
            Region::of([a, b]).grown(reach + self.widest_throat(), 0.0),
            |square| {
                let Throats { list, index } =
                    square.throats.get_or_init(|| self.throats_of(square));
                index.for_each_meeting(box_around(&[a, b], reach, rise, rise), |throat| {
                    let throat = list[throat as usize];
                    let line = Segment { start: throat.span[0].xy(), end: throat.span[1].xy() };
                    if narrowest.is_none_or(|least| throat.measured < least.measured)
                        && (way.meets(line) || reach > 0.0 && way.distance_to(line) <= reach)
                    {
                        narrowest = Some(throat);
                    }
                });
            },
        );
        narrowest
    }

    fn widest_throat(&self) -> f64 {
        2.0 * self.rules.radius + SPARE_WIDTH
    }

    fn throats_of(&self, square: &Square) -> Throats {
        let (widest, mut list, mut near) = (self.widest_throat(), Vec::new(), Vec::new());
        let jambs = square.barriers.iter().flat_map(|own| jambs_of(square, own, widest));
        for (jamb, sides) in jambs.filter(|(jamb, _)| square.area.contains(jamb.xy())) {
            near.clear();
            let rise = self.rise_within(widest);
            square.index.for_each_meeting(box_around(&[jamb], widest, rise, rise), |other| {
                let other = &square.barriers[other as usize];
                let end = nearest_point(other, jamb.xy());
                let width = end.xy().distance(jamb.xy());
                if width < widest && (end.z - jamb.z).abs() <= self.rise_within(width) {
                    near.push((width, end, other));
                }
            });
            let mut last_intruder = 0;
            for &(width, end, other) in &near {
                let middle = jamb.xy().midpoint(end.xy());
                let clear = (width * (0.5 - GRAZE / 2.0)).powi(2);
                let intrudes = |barrier: &Barrier| {
                    barrier.segment().distance_squared(middle) < clear && faces(barrier, middle)
                };
                if width < 2.0 * SLACK
                    || !faces(other, middle)
                    || !sides.iter().any(|side| faces(side, middle))
                    || sides.into_iter().chain([near[last_intruder].2]).any(intrudes)
                {
                    continue;
                }
                match near.iter().position(|it| it.0 < width && intrudes(it.2)) {
                    Some(place) => last_intruder = place,
                    None => {
                        list.push(Fault::narrow(
                            &self.rules,
                            [jamb, end],
                            [sides[0], other].map(|it| it.culprit),
                        ));
                    }
                }
            }
        }
        let boxes = list.iter().map(|throat| box_around(&throat.span, 0.0, 0.0, 0.0));
        Throats { index: Bvh::new((0..).zip(boxes)), list }
    }
}

/// The points of a barrier from which a throat may start, each with the barriers before and after
/// it. A drop has some between its ends, since a leap can land on the side of a narrow bridge.
fn jambs_of<'a>(
    square: &'a Square,
    barrier: &'a Barrier,
    widest: f64,
) -> impl Iterator<Item = (DVec3, [&'a Barrier; 2])> {
    let [start, end] = barrier.ends;
    let next = barrier.next.map_or(barrier, |next| &square.barriers[next as usize]);
    let length = if barrier.cause == Cause::Drop { start.xy().distance(end.xy()) } else { 0.0 };
    let parts = (3.0 * length / widest).ceil() as u32;
    let inner = (1..parts).map(move |part| start.lerp(end, f64::from(part) / f64::from(parts)));
    // No way leads through a room's corner.
    let corner =
        Some((end, [barrier, next])).filter(|_| barrier.segment().depth(next.ends[1].xy()) < SLACK);
    inner.map(move |jamb| (jamb, [barrier; 2])).chain(corner)
}
