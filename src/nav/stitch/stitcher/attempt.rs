//! One attempt to join two groups: a search, widened until it finds stitches or gives up.

use glam::Vec3;

use super::groups::{Blockage, GroupId, Groups, Node};
use super::nearest::NearestPairs;
use super::{Pairing, Pruned, Round, RoundGroup, Stitch, Stitcher, ranked};
use crate::nav::stitch::StitchMethod;

/// How many times k1 the second search by rank takes.
const WIDENING: usize = 4;
/// In a search of nearest pairs, each node tries at least this many partners.
const LEAST_PARTNERS: usize = 8;
/// Until that search has a stitch it may test this many pairs, shared between all the components,
/// and never fewer than the second number. Small groups so have all their pairs tested.
const PAIR_BUDGET: (usize, usize) = (65_536, 1024);
/// How many of its pruned pairs a record of that search lists.
const PRUNED_LISTED: usize = 256;

pub(super) struct Attempt<'a, 'nodes> {
    stitcher: &'a mut Stitcher<'nodes>,
    pair: [GroupId; 2],
    wanted: usize,
    kept: usize,
    any_too_long: bool,
    blockage: Option<Blockage>,
    /// The search under way, if it is being recorded.
    round: Option<Round>,
}

impl<'a, 'nodes> Attempt<'a, 'nodes> {
    /// Adds the stitches that it finds, or fails with what it ran into.
    pub fn run(
        stitcher: &'a mut Stitcher<'nodes>,
        pair: [GroupId; 2],
    ) -> Result<(), Option<Blockage>> {
        let (settings, groups) = (stitcher.settings, &stitcher.groups);
        let free = groups[pair[0]].free.min(groups[pair[1]].free);
        // A small group may be the only way to a third, so it keeps half of its nodes for that.
        let spare = if groups.live().len() > 2 { (free / 2).max(1) } else { free };
        let wanted = settings.k2.min(spare);
        let mut attempt = Self {
            stitcher,
            pair,
            wanted,
            kept: 0,
            any_too_long: false,
            blockage: None,
            round: None,
        };
        if settings.method == StitchMethod::Centres {
            attempt.wanted = wanted.min(settings.k1);
            attempt.search_by_rank(Pairing::Ranked, settings.k1);
            if attempt.kept == 0 && free > settings.k1 {
                attempt.search_by_rank(Pairing::RankedWider, settings.k1.saturating_mul(WIDENING));
            }
        }
        // Pairs by rank run askew, so a limit on length leaves few even where many would fit.
        if attempt.kept == 0 || (attempt.any_too_long && attempt.kept < attempt.wanted) {
            attempt.search_nearest();
        }
        if attempt.kept > 0 { Ok(()) } else { Err(attempt.blockage) }
    }

    fn search_by_rank(&mut self, pairing: Pairing, count: usize) {
        self.begin_round(pairing);
        let pairs = ranked::pairs(&self.stitcher.groups, self.pair, count);
        if let Some(round) = &mut self.round {
            round.pairs = pairs.iter().map(|pair| pair.map(|node| node.position)).collect();
        }
        for pair in pairs {
            if self.kept == self.wanted {
                break;
            }
            self.consider(pair);
        }
        self.end_round();
    }

    fn search_nearest(&mut self) {
        self.begin_round(Pairing::Nearest);
        let Stitcher { groups, settings, max_length, .. } = &*self.stitcher;
        let mut pairs = match settings.method {
            StitchMethod::BruteForce => {
                NearestPairs::by_brute_force(groups, self.pair, *max_length)
            }
            _ => NearestPairs::by_tree(groups, self.pair, *max_length),
        };
        let budget = (PAIR_BUDGET.0 / groups.component_count()).max(PAIR_BUDGET.1);
        let at_first = LEAST_PARTNERS.max(budget / pairs.node_count().max(1));
        while self.kept < self.wanted {
            // Each stitch may have taken one of a node's nearest partners.
            let partners = if self.kept == 0 { at_first } else { LEAST_PARTNERS + self.kept };
            let Some(pair) = pairs.next(&self.stitcher.groups, partners) else { break };
            self.consider(pair);
        }
        self.end_round();
    }

    fn consider(&mut self, [a, b]: [Node; 2]) {
        let (from, to) = (a.position, b.position);
        let length = from.distance(to);
        if length > self.stitcher.max_length {
            self.any_too_long = true;
            self.note_pruned(Pruned { from, to, hit: None });
        } else if let Some(hit) = (self.stitcher.obstruction)(from, to) {
            Blockage { count: 1, length, hit }.add_to(&mut self.blockage);
            self.note_pruned(Pruned { from, to, hit: Some(hit) });
        } else {
            let stitch = Stitch { nodes: [a.id, b.id], from, to };
            self.stitcher.groups.take(self.pair[0], a.id);
            self.stitcher.groups.take(self.pair[1], b.id);
            self.stitcher.stitches.push(stitch);
            self.kept += 1;
            if let Some(round) = &mut self.round {
                round.stitches.push(stitch);
            }
        }
    }

    fn note_pruned(&mut self, pruned: Pruned) {
        let Some(round) = &mut self.round else { return };
        round.pruned_count += 1;
        if round.pairing != Pairing::Nearest || round.pruned.len() < PRUNED_LISTED {
            round.pruned.push(pruned);
        }
    }

    fn begin_round(&mut self, pairing: Pairing) {
        let Stitcher { groups, settings, rounds, .. } = &*self.stitcher;
        self.round = rounds.is_some().then(|| Round {
            groups: self.pair.map(|group| describe(groups, group)),
            pairing,
            widened: settings.method == StitchMethod::Centres && pairing != Pairing::Ranked,
            pairs: Vec::new(),
            pruned: Vec::new(),
            pruned_count: 0,
            stitches: Vec::new(),
        });
    }

    fn end_round(&mut self) {
        let (Some(mut round), Some(rounds)) = (self.round.take(), &mut self.stitcher.rounds) else {
            return;
        };
        if round.pairing == Pairing::Nearest {
            let pruned = round.pruned.iter().map(|pair| [pair.from, pair.to]);
            round.pairs = pruned.chain(round.stitches.iter().map(|s| [s.from, s.to])).collect();
            let length = |[from, to]: &[Vec3; 2]| from.distance(*to);
            round.pairs.sort_by(|a, b| length(a).total_cmp(&length(b)));
        }
        for (end, group) in round.groups.iter_mut().enumerate() {
            group.candidates = round.pairs.iter().map(|pair| pair[end]).collect();
        }
        rounds.push(round);
    }
}

fn describe(groups: &Groups, group: GroupId) -> RoundGroup {
    let (components, bounds) = (groups[group].components.clone(), groups[group].bounds);
    RoundGroup { components, bounds, centre: bounds.centre(), candidates: Vec::new() }
}
