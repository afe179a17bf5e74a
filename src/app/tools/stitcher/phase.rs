//! The steps of a run: what each shows, and what it did in a sentence.

use navscope::stitch::{Pairing, Round, RoundGroup, Stitch, Stitching};

use super::run::Run;
use crate::app::picture::{Sketch, Tag};
use crate::app::units::{count, count_of, metres};

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Boxes,
    Candidates,
    Pruning,
    Stitches,
}

pub const PHASES: [(Phase, &str, &str); 4] = [
    (Phase::Boxes, "Boxes", "The two groups, with their bounding boxes and centres."),
    (Phase::Candidates, "Candidates", "The nodes that are paired up."),
    (Phase::Pruning, "Pruning", "The pairs that are turned down, and what they hit."),
    (Phase::Stitches, "Stitches", "The pairs that are kept."),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Before,
    /// A phase of the round with this index.
    In(usize, Phase),
    After,
}

impl Step {
    pub fn last_number(stitching: &Stitching) -> usize {
        stitching.rounds.len() * PHASES.len() + 1
    }

    pub fn number_of(round: usize, phase: Phase) -> usize {
        1 + round * PHASES.len() + phase as usize
    }

    pub fn numbered(number: usize, stitching: &Stitching) -> Self {
        match number.checked_sub(1) {
            None => Self::Before,
            Some(_) if number >= Self::last_number(stitching) => Self::After,
            Some(past) => Self::In(past / PHASES.len(), PHASES[past % PHASES.len()].0),
        }
    }

    pub fn sentence(self, run: &Run) -> String {
        let (stitching, noun) = (run.stitching(), run.noun());
        let before = count_of(stitching.components_before, noun);
        match self {
            _ if stitching.components_before < 2 => {
                format!("With {before} there is nothing to join.")
            }
            _ if run.is_switched_off() => {
                format!("There are {before}. Raise the max length above 0 to join them.")
            }
            Self::Before => {
                format!("There are {before}, each in a colour, with no way between them.")
            }
            Self::In(round, phase) => phase.sentence(&stitching.rounds[round], noun),
            Self::After => {
                let (stitches, after) = (stitching.stitches.len(), stitching.components_after);
                let rounds = count_of(stitching.rounds.len(), "round");
                format!(
                    "In {rounds}, {} made {before} into {}.",
                    stitch_count(stitches),
                    count(after)
                )
            }
        }
    }

    pub fn sketch(self, run: &Run) -> Sketch {
        let (stitching, mut sketch) = (run.stitching(), Sketch::default());
        run.sketch_components(&self.component_tags(stitching), &mut sketch);
        match self {
            Self::Before => {}
            Self::In(round, phase) => {
                for earlier in &stitching.rounds[..round] {
                    sketch_stitches(&earlier.stitches, Tag::OldStitch, &mut sketch);
                }
                phase.sketch(&stitching.rounds[round], &mut sketch);
            }
            Self::After => {
                sketch_stitches(&stitching.stitches, Tag::Stitch, &mut sketch);
                for group in &stitching.unjoined {
                    sketch.wire_box(group.bounds, Tag::Unjoined);
                }
            }
        }
        sketch
    }

    fn component_tags(self, stitching: &Stitching) -> Vec<Tag> {
        let mut tags: Vec<_> = (0..stitching.components_before).map(Tag::Component).collect();
        if let Self::In(round, _) = self {
            tags.fill(Tag::Waiting);
            for (side, group) in stitching.rounds[round].groups.iter().enumerate() {
                for &component in &group.components {
                    tags[component as usize] = Tag::Component(side);
                }
            }
        }
        tags
    }
}

impl Phase {
    fn sentence(self, round: &Round, noun: &str) -> String {
        let [first, second] = &round.groups;
        let name = |group: &RoundGroup| group_name(&group.components, noun);
        let length = |pair: &[glam::Vec3; 2]| metres(pair[0].distance(pair[1]));
        match self {
            Self::Boxes if round.widened => {
                "The last round found too few stitches, so the same two groups get a wider search."
                    .to_owned()
            }
            Self::Boxes => format!(
                "Next to be joined are {} and {}. The centres of their boxes are {} apart.",
                name(first),
                name(second),
                length(&[first.centre, second.centre])
            ),
            Self::Candidates => {
                let Some((shortest, longest)) = round.pairs.first().zip(round.pairs.last()) else {
                    return "No pair of free nodes is near enough to be a candidate.".to_owned();
                };
                let how = match round.pairing {
                    Pairing::Nearest => "Each node of the smaller group is paired with its nearest",
                    _ => "The nodes of each group nearest the other's centre are paired by rank",
                };
                let pairs = count_of(round.pairs.len(), "pair");
                format!("{how}: {pairs}, from {} to {} long.", length(shortest), length(longest))
            }
            Self::Pruning if round.pruned_count == 0 => {
                "The pairs are tested, shortest first, and none is turned down.".to_owned()
            }
            Self::Pruning => {
                let hits = round.pruned.iter().filter(|pair| pair.hit.is_some()).count();
                let listed = round.pruned.len();
                let of = if listed < round.pruned_count {
                    format!(" Of the {} drawn,", count(listed))
                } else {
                    " Of those,".to_owned()
                };
                format!(
                    "The pairs are tested, shortest first, and {} turned down.{of} {} hit geometry, \
                     at the dots, and {} ran over the max length.",
                    count(round.pruned_count),
                    count(hits),
                    count(listed - hits)
                )
            }
            Self::Stitches if round.stitches.is_empty() => "No pair is left to keep.".to_owned(),
            Self::Stitches => {
                let longest = round.stitches.iter().map(Stitch::length).fold(0.0, f32::max);
                let kept = stitch_count(round.stitches.len());
                format!(
                    "The shortest clear pairs are kept: {kept}, up to {} long.",
                    metres(longest)
                )
            }
        }
    }

    fn sketch(self, round: &Round, sketch: &mut Sketch) {
        for (side, group) in round.groups.iter().enumerate() {
            sketch.wire_box(group.bounds, Tag::GroupBox(side));
            if self == Self::Boxes {
                sketch.points.push((group.centre, Tag::Centre));
            } else {
                sketch.points.extend(group.candidates.iter().map(|&at| (at, Tag::Candidate(side))));
            }
        }
        match self {
            Self::Boxes => {
                let [from, to] = round.groups.each_ref().map(|group| group.centre);
                sketch.dashed_line(from, to, Tag::Centre);
            }
            Self::Candidates => sketch.lines.extend(round.pairs.iter().map(|&p| (p, Tag::Pair))),
            Self::Pruning => {
                for pair in &round.pruned {
                    let tag = if pair.hit.is_some() { Tag::Blocked } else { Tag::TooLong };
                    sketch.lines.push(([pair.from, pair.to], tag));
                    sketch.points.extend(pair.hit.map(|hit| (hit, Tag::Hit)));
                }
                let clear = round.stitches.iter().map(|kept| ([kept.from, kept.to], Tag::Pair));
                sketch.lines.extend(clear);
            }
            Self::Stitches => sketch_stitches(&round.stitches, Tag::Stitch, sketch),
        }
    }
}

fn sketch_stitches(stitches: &[Stitch], tag: Tag, sketch: &mut Sketch) {
    sketch.lines.extend(stitches.iter().map(|stitch| ([stitch.from, stitch.to], tag)));
}

fn stitch_count(number: usize) -> String {
    format!("{} {}", count(number), if number == 1 { "stitch" } else { "stitches" })
}

/// "island 3", "a group of 4 islands".
pub fn group_name(components: &[u32], noun: &str) -> String {
    match components {
        [only] => format!("{noun} {only}"),
        many => format!("a group of {}", count_of(many.len(), noun)),
    }
}
