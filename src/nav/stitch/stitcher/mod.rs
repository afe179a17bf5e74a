//! Joins the components of a graph with a few short edges each, merging them two at a time.

mod attempt;
mod groups;
mod nearest;
mod order;
mod outcome;
mod ranked;
mod round;

use std::time::Instant;

use glam::Vec3;
use rustc_hash::FxHashSet;

use super::{StitchError, StitchSettings};
use attempt::Attempt;
use groups::{GroupId, Groups};
use order::ClosestCentres;
pub use outcome::{NodeRef, Stitch, Stitching, Unjoined, UnjoinedCause};
pub use round::{Pairing, Pruned, Round, RoundGroup};

/// Finds stitches that join `components`, each of which is given as the positions of its nodes.
///
/// No stitch is longer than `max_length`, which is [`f32::INFINITY`] for no limit; the field of that
/// name in `settings` is not read. `obstruction` tells where the way between two points is blocked,
/// if it is.
pub fn stitch_components(
    components: &[&[Vec3]],
    settings: &StitchSettings,
    max_length: f32,
    obstruction: impl Fn(Vec3, Vec3) -> Option<Vec3>,
) -> Result<Stitching, StitchError> {
    puffin::profile_scope!("stitch components");
    let started = Instant::now();
    settings.validate()?;
    if max_length.is_nan() || max_length <= 0.0 {
        let allowed = "above 0, or infinite for no limit";
        return Err(StitchError::BadSetting { name: "max length", value: max_length, allowed });
    }
    let mut stitcher = Stitcher {
        groups: Groups::new(components)?,
        settings,
        max_length,
        obstruction: &obstruction,
        failed: FxHashSet::default(),
        stitches: Vec::new(),
        rounds: settings.record.then(Vec::new),
    };
    stitcher.join_closest_centres();
    while stitcher.join_those_left() {}
    Ok(Stitching {
        components_before: components.len(),
        components_after: stitcher.groups.live().len(),
        unjoined: stitcher.unjoined(),
        stitches: stitcher.stitches,
        rounds: stitcher.rounds.unwrap_or_default(),
        duration: started.elapsed(),
    })
}

struct Stitcher<'a> {
    groups: Groups<'a>,
    settings: &'a StitchSettings,
    max_length: f32,
    obstruction: &'a dyn Fn(Vec3, Vec3) -> Option<Vec3>,
    /// The older group first.
    failed: FxHashSet<[GroupId; 2]>,
    stitches: Vec<Stitch>,
    rounds: Option<Vec<Round>>,
}

impl Stitcher<'_> {
    fn join_closest_centres(&mut self) {
        let mut order = ClosestCentres::new(&self.groups, self.max_length);
        while let Some(pair) = order.next(&self.groups) {
            if let Some(merged) = self.join(pair) {
                order.add(&self.groups, merged);
            }
        }
    }

    /// Gives each group that is left another turn, smallest first. Tells whether any was joined.
    fn join_those_left(&mut self) -> bool {
        let before = self.groups.live().len();
        for group in order::largest_first(&self.groups).into_iter().rev() {
            if !self.groups.is_live(group) {
                continue;
            }
            for other in order::last_partners(&self.groups, group, self.max_length) {
                if self.join([group.min(other), group.max(other)]).is_some() {
                    break;
                }
            }
        }
        self.groups.live().len() < before
    }

    /// Returns the merged group, if a stitch was found.
    fn join(&mut self, pair: [GroupId; 2]) -> Option<GroupId> {
        if self.failed.contains(&pair) {
            return None;
        }
        let Err(blockage) = Attempt::run(self, pair) else { return Some(self.groups.merge(pair)) };
        self.failed.insert(pair);
        let sizes = pair.map(|group| self.groups[group].components.len());
        for (group, size) in pair.into_iter().zip(sizes) {
            let group = &mut self.groups[group];
            // The one that has merged less is the likelier to be sealed.
            group.failures += usize::from(size == sizes[0].min(sizes[1]));
            if let Some(blockage) = blockage {
                blockage.add_to(&mut group.blockage);
            }
        }
        None
    }

    fn unjoined(&self) -> Vec<Unjoined> {
        let describe = |group: GroupId| {
            let group = &self.groups[group];
            let cause = match group.blockage {
                Some(blockage) => {
                    UnjoinedCause::Blocked { tested: blockage.count, hit: blockage.hit }
                }
                None if group.free == 0 || self.max_length.is_infinite() => {
                    UnjoinedCause::NoFreeNode
                }
                None => UnjoinedCause::TooFar { max_length: self.max_length },
            };
            let mut components = group.components.clone();
            components.sort_unstable();
            Unjoined { components, bounds: group.bounds, cause }
        };
        order::largest_first(&self.groups).into_iter().skip(1).map(describe).collect()
    }
}
