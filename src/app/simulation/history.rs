//! The last minute of a run: snapshots, and a log from which any tick between them is run again.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use glam::Vec3;
use navscope::crowd::{AgentId, Crowd, TickReport};

use super::state::{Event, State};

/// How many ticks are kept, memory allowing.
pub const MINUTE: usize = 3600;
/// In bytes.
pub const BUDGET: usize = 256 << 20;
/// Ticks from one snapshot to the next, until they are thinned.
const SNAPSHOT_STRIDE: usize = 15;
/// Ticks from one footprint to the next, for each thousand agents.
const FOOTPRINT_STRIDE: usize = 3;

/// How many agents are doing what.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Census {
    pub agents: usize,
    pub arrived: usize,
    pub stuck: usize,
    pub under_way: usize,
}

impl Census {
    pub fn of(crowd: &Crowd) -> Self {
        let mut census = Self { agents: crowd.len(), ..Self::default() };
        for agent in crowd.agents() {
            if agent.stuck().is_some() {
                census.stuck += 1;
            } else if agent.has_arrived() {
                census.arrived += 1;
            } else if agent.goal().is_some() {
                census.under_way += 1;
            }
        }
        census
    }
}

/// One tick, and what was done before the next.
pub struct Entry {
    pub tick: usize,
    pub census: Census,
    /// Of the tick's first run; `None` where none ran, or it failed.
    pub report: Option<TickReport>,
    events: Vec<Event>,
    /// By id. Most entries have none.
    footprints: Vec<(AgentId, Vec3)>,
    bytes: usize,
}

impl Entry {
    fn new(state: &State, report: Option<TickReport>) -> Self {
        let State { tick, ref crowd, .. } = *state;
        let mut footprints = Vec::new();
        if tick.is_multiple_of(FOOTPRINT_STRIDE * crowd.len().div_ceil(1000)) {
            footprints = crowd.agents().map(|agent| (agent.id(), agent.position())).collect();
            footprints.sort_by_key(|&(id, _)| id);
        }
        let bytes = size_of::<Self>() + size_of_val(&footprints[..]);
        Self { tick, census: Census::of(crowd), report, events: Vec::new(), footprints, bytes }
    }

    pub fn has_changes(&self) -> bool {
        !self.events.is_empty()
    }

    /// An event that failed fails again in the same way, and was reported the first time.
    fn replay(&self, state: &mut State) {
        self.events.iter().for_each(|event| _ = state.undergo(event));
    }
}

/// From before the events in its tick's entry.
struct Snapshot {
    state: State,
    bytes: usize,
}

/// It is never empty, and its first snapshot is of its first entry's tick.
pub struct History {
    snapshots: VecDeque<Snapshot>,
    entries: VecDeque<Entry>,
    snapshot_bytes: usize,
    entry_bytes: usize,
    budget: usize,
}

impl History {
    pub fn new(state: &State, budget: usize) -> Self {
        let (snapshots, entries) = Default::default();
        let mut history = Self { snapshots, entries, snapshot_bytes: 0, entry_bytes: 0, budget };
        history.push_entry(Entry::new(state, None));
        history.push_snapshot(state);
        history
    }

    /// The ticks that can be gone to.
    pub fn span(&self) -> RangeInclusive<usize> {
        self.entries[0].tick.max(self.end().saturating_sub(MINUTE))..=self.end()
    }

    pub fn end(&self) -> usize {
        self.entries[0].tick + self.entries.len() - 1
    }

    /// Those of `ticks` that are kept.
    pub fn entries(&self, ticks: RangeInclusive<usize>) -> impl Iterator<Item = &Entry> + Clone {
        let index = |tick: usize| tick.saturating_sub(self.entries[0].tick).min(self.entries.len());
        self.entries.range(index(*ticks.start())..index(ticks.end() + 1))
    }

    pub fn bytes(&self) -> usize {
        self.snapshot_bytes + self.entry_bytes
    }

    pub fn budget(&self) -> usize {
        self.budget
    }

    pub fn snapshot_count(&self) -> usize {
        self.snapshots.len()
    }

    /// Where an agent was during `ticks`, oldest first.
    pub fn trail(&self, id: AgentId, ticks: RangeInclusive<usize>) -> impl Iterator<Item = Vec3> {
        self.entries(ticks).filter_map(move |Entry { footprints, .. }| {
            Some(footprints[footprints.binary_search_by_key(&id, |&(id, _)| id).ok()?].1)
        })
    }

    /// Notes the tick that `state` has just made from the end.
    pub fn record_tick(&mut self, state: &State, report: Option<TickReport>) {
        self.push_entry(Entry::new(state, report));
        if state.tick.is_multiple_of(SNAPSHOT_STRIDE) {
            self.push_snapshot(state);
        }
        self.trim(state);
    }

    /// Notes what has just happened at the end. [`Self::end_events`] follows the last of them.
    pub fn record_event(&mut self, event: Event, heap_bytes: usize) {
        let Some(entry) = self.entries.back_mut() else { return };
        // No tick ran on the mesh between the two, so a drag during a pause keeps only its last.
        if let (Some(last @ Event::Tiles(_)), Event::Tiles(_)) = (entry.events.last_mut(), &event) {
            *last = event;
            return;
        }
        let before = entry.events.capacity();
        entry.events.push(event);
        let bytes = heap_bytes + (entry.events.capacity() - before) * size_of::<Event>();
        entry.bytes += bytes;
        self.entry_bytes += bytes;
    }

    pub fn end_events(&mut self, present: &State) {
        self.entries.back_mut().into_iter().for_each(|it| it.census = Census::of(&present.crowd));
        self.trim(present);
    }

    /// Brings `state` to `tick`, which is in the span, with that tick's events done.
    pub fn seek(&self, state: &mut State, tick: usize) {
        let after = self.snapshots.partition_point(|snapshot| snapshot.state.tick <= tick);
        let nearest = &self.snapshots[after - 1].state;
        // Playing back runs every tick, so that it costs what it did.
        let is_on_the_way = (nearest.tick.saturating_sub(1)..=tick).contains(&state.tick);
        if !is_on_the_way {
            state.clone_from(nearest);
            self.entry(state.tick).replay(state);
        }
        while state.tick < tick {
            // As with events, a failure is not news.
            _ = state.advance();
            self.entry(state.tick).replay(state);
        }
    }

    pub fn cut_after(&mut self, tick: usize) {
        while let Some(entry) = self.entries.pop_back_if(|entry| entry.tick > tick) {
            self.entry_bytes -= entry.bytes;
        }
        while let Some(last) = self.snapshots.pop_back_if(|last| last.state.tick > tick) {
            self.snapshot_bytes -= last.bytes;
        }
    }

    /// Forgets what is older than a minute, and then what the budget has no room for: snapshots
    /// first, which only makes seeking slower, and then the oldest ticks.
    fn trim(&mut self, present: &State) {
        while self.snapshots.get(1).is_some_and(|next| next.state.tick + MINUTE <= self.end()) {
            self.forget_oldest();
        }
        while self.bytes() > self.budget {
            match self.most_redundant_snapshot() {
                Some(index) if self.snapshot_bytes > self.budget / 4 => self.drop_snapshot(index),
                _ if self.snapshots.len() > 1 => self.forget_oldest(),
                _ => return *self = Self::new(present, self.budget),
            }
        }
    }

    /// The one whose loss leaves the shortest gap. The first and the last stay.
    fn most_redundant_snapshot(&self) -> Option<usize> {
        let tick = |index: usize| self.snapshots[index].state.tick;
        (1..self.snapshots.len() - 1).min_by_key(|&index| tick(index + 1) - tick(index - 1))
    }

    fn forget_oldest(&mut self) {
        self.drop_snapshot(0);
        let start = self.snapshots[0].state.tick;
        while let Some(entry) = self.entries.pop_front_if(|entry| entry.tick < start) {
            self.entry_bytes -= entry.bytes;
        }
    }

    fn drop_snapshot(&mut self, index: usize) {
        self.snapshot_bytes -= self.snapshots.remove(index).map_or(0, |snapshot| snapshot.bytes);
    }

    fn entry(&self, tick: usize) -> &Entry {
        &self.entries[tick - self.entries[0].tick]
    }

    fn push_entry(&mut self, entry: Entry) {
        self.entry_bytes += entry.bytes;
        self.entries.push_back(entry);
    }

    fn push_snapshot(&mut self, state: &State) {
        puffin::profile_scope!("snapshot");
        let state = state.clone();
        let bytes = size_of::<Snapshot>() + state.crowd.memory();
        self.snapshot_bytes += bytes;
        self.snapshots.push_back(Snapshot { state, bytes });
    }
}
