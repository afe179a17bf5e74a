//! The crowd that the window runs, whatever the tool, and the last minute of its past.

mod clock;
mod history;
mod roster;
mod state;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use navscope::crowd::{AgentId, AgentState, Crowd, CrowdError};
use navscope::{AreaFilter, NavMesh};

pub use clock::{Clock, SPEEDS};
pub use history::{Census, Entry, History};
pub use roster::Roster;
pub use state::Change;

use super::picture::{Colouring, Shared};
use state::{Event, Ground, State};

/// What came of some changes.
#[derive(Debug, Default)]
pub struct Applied {
    pub added: Vec<AgentId>,
    /// Of the changes that failed. The others hold.
    pub errors: Vec<CrowdError>,
}

#[derive(Default)]
pub struct Simulation {
    pub selection: BTreeSet<AgentId>,
    pub colouring: Colouring,
    pub clock: Clock,
    /// `None` until there is a navmesh.
    run: Option<Run>,
    /// Stands in until then.
    nobody: Crowd,
    /// At the end of the history, wherever the playhead is.
    roster: Roster,
    paused: bool,
    revision: u64,
    /// Why a tick paused it.
    failure: Option<CrowdError>,
}

struct Run {
    /// At the playhead.
    state: State,
    history: History,
    /// The window's. The playhead may be at a time that had another.
    ground: Ground,
}

impl Run {
    fn new(state: State) -> Self {
        let history = History::new(&state, history::BUDGET);
        Self { ground: state.ground.clone(), state, history }
    }

    fn is_rewound(&self) -> bool {
        self.state.tick < self.history.end()
    }

    fn record(&mut self, event: Event) -> Result<Option<AgentId>, CrowdError> {
        let heap_bytes = event.heap_bytes(&self.state.ground);
        let result = self.state.undergo(&event);
        self.history.record_event(event, heap_bytes);
        result
    }

    /// Makes the playhead the present: on the window's ground, and with no drag left unfinished.
    fn branch(&mut self) {
        let mut events = Vec::new();
        if self.is_rewound() {
            self.history.cut_after(self.state.tick);
            let held = self.state.crowd.agents().filter(|agent| agent.state() == AgentState::Held);
            events.extend(held.map(|agent| Event::Change(Change::Release(agent.id()))));
        }
        let with_new_tiles = Ground { mesh: self.ground.mesh.clone(), ..self.state.ground.clone() };
        if with_new_tiles != self.ground {
            events.push(Event::Ground(self.ground.clone()));
        } else if self.state.ground != self.ground {
            events.push(Event::Tiles(with_new_tiles.mesh));
        }
        // None of these can fail.
        events.into_iter().for_each(|event| _ = self.record(event));
    }

    fn step(&mut self) -> Result<(), CrowdError> {
        if self.is_rewound() {
            let next = self.state.tick + 1;
            self.history.seek(&mut self.state, next);
            return Ok(());
        }
        let report = self.state.advance();
        self.history.record_tick(&self.state, report.as_ref().ok().copied());
        report.map(drop)
    }
}

impl Simulation {
    /// At the playhead.
    pub fn crowd(&self) -> &Crowd {
        self.run.as_ref().map_or(&self.nobody, |run| &run.state.crowd)
    }

    pub fn roster(&self) -> &Roster {
        &self.roster
    }

    /// What the crowd at the playhead runs on.
    pub fn ground(&self) -> Option<(&NavMesh, &AreaFilter)> {
        self.run.as_ref().map(|run| (&*run.state.ground.mesh, &*run.state.ground.filter))
    }

    pub fn mesh(&self) -> Option<&NavMesh> {
        self.ground().map(|(mesh, _)| mesh)
    }

    pub fn shared_mesh(&self) -> Option<&Shared<NavMesh>> {
        self.run.as_ref().map(|run| &run.state.ground.mesh)
    }

    /// Whether the playhead is at a time before the navmesh or the filter last changed.
    pub fn is_on_earlier_ground(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.state.ground != run.ground)
    }

    /// `None` until there have been agents.
    pub fn history(&self) -> Option<&History> {
        let has_begun = |run: &&Run| run.history.end() > 0 || !run.state.crowd.is_empty();
        self.run.as_ref().filter(has_begun).map(|run| &run.history)
    }

    /// The tick that is on show.
    pub fn playhead(&self) -> usize {
        self.run.as_ref().map_or(0, |run| run.state.tick)
    }

    /// It differs whenever [`Self::crowd`] may.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn failure(&self) -> Option<&CrowdError> {
        self.failure.as_ref()
    }

    pub fn is_paused(&self) -> bool {
        self.paused
    }

    pub fn set_paused(&mut self, paused: bool) {
        self.paused = paused;
    }

    /// Whether time passes: it stands still while nobody has anywhere to go.
    pub fn is_running(&self) -> bool {
        let has_more =
            |run: &Run| run.is_rewound() || run.state.has_news || !run.state.crowd.is_at_rest();
        !self.paused && self.run.as_ref().is_some_and(has_more)
    }

    /// Takes the window's navmesh and filter. Like any change, others cut off the future.
    pub fn set_ground(&mut self, mesh: &Shared<NavMesh>, filter: &AreaFilter) {
        let edition = |run: &Run| run.ground.edition + u64::from(run.ground.mesh != *mesh);
        self.take_ground(mesh, filter, self.run.as_ref().map_or(0, edition));
    }

    /// [`Self::set_ground`] for a mesh that is the last one with some of its tiles replaced.
    pub fn update_ground(&mut self, mesh: &Shared<NavMesh>, filter: &AreaFilter) {
        self.take_ground(mesh, filter, self.run.as_ref().map_or(0, |run| run.ground.edition));
    }

    fn take_ground(&mut self, mesh: &Shared<NavMesh>, filter: &AreaFilter, edition: u64) {
        let ground = Ground { mesh: mesh.clone(), filter: Arc::new(filter.clone()), edition };
        let has_begun = self.history().is_some();
        match &mut self.run {
            Some(run) if run.ground == ground => return,
            Some(run) if has_begun => {
                run.ground = ground;
                run.branch();
                run.history.end_events(&run.state);
                self.roster = run.state.roster.clone();
            }
            _ => {
                let crowd = Crowd::new(self.crowd().settings());
                self.run = Some(Run::new(State::new(ground, crowd, self.roster.clone())));
            }
        }
        self.note_change();
    }

    /// Forgets the crowd and its ground, as when other geometry is opened.
    pub fn close(&mut self) {
        self.restart();
        self.run = None;
    }

    /// Runs afresh with no agents. The crowd's settings and the speed stay.
    pub fn restart(&mut self) {
        self.start(Crowd::new(self.crowd().settings()), self.roster.emptied());
    }

    /// Runs afresh from `crowd`, which stands on the window's navmesh.
    pub fn start(&mut self, crowd: Crowd, roster: Roster) {
        self.selection.clear();
        self.roster = roster.clone();
        self.run = self.run.take().map(|run| Run::new(State::new(run.ground, crowd, roster)));
        self.paused = false;
        self.colouring.groups.clear();
        self.note_change();
    }

    /// Makes changes at the playhead. That cuts off the future, unless every one of them fails.
    pub fn apply(&mut self, changes: impl IntoIterator<Item = Change>) -> Applied {
        let changes: Vec<_> = changes.into_iter().collect();
        let mut applied = Applied::default();
        let Some(run) = self.run.as_mut().filter(|_| !changes.is_empty()) else { return applied };
        if run.is_rewound() {
            let mut trial = run.state.clone();
            _ = trial.undergo(&Event::Ground(run.ground.clone()));
            let errors = Vec::from_iter(changes.iter().map_while(|it| trial.change(it).err()));
            if errors.len() == changes.len() {
                return Applied { errors, ..applied };
            }
        }
        run.branch();
        for change in changes {
            match run.record(Event::Change(change)) {
                Ok(added) => applied.added.extend(added),
                Err(error) => applied.errors.push(error),
            }
        }
        run.history.end_events(&run.state);
        self.roster = run.state.roster.clone();
        self.note_change();
        applied
    }

    /// Pauses at `tick`, or as near as the history goes.
    pub fn go_to(&mut self, tick: usize) {
        self.paused = true;
        let Some(Run { state, history, .. }) = &mut self.run else { return };
        let tick = tick.clamp(*history.span().start(), history.end());
        if tick != state.tick {
            puffin::profile_scope!("rewind");
            history.seek(state, tick);
            self.note_change();
        }
    }

    /// Pauses a tick later.
    pub fn step(&mut self) {
        self.paused = true;
        if self.history().is_some() {
            self.run_tick();
        }
    }

    /// Runs the ticks of a frame of `seconds`, and starts none after `patience` has run out.
    #[inline(never)] // scripts/measure-window.sh finds it by its symbol.
    pub fn pass_time(&mut self, seconds: f32, patience: Duration) {
        if !self.is_running() {
            return self.clock.stop();
        }
        let (due, started, mut share) = (self.clock.due(seconds), Instant::now(), 1.0);
        for done in 1..=due {
            self.run_tick();
            if !self.is_running() {
                return self.clock.stop();
            }
            if started.elapsed() >= patience {
                share = done as f32 / due as f32;
                break;
            }
        }
        self.clock.note_pace(seconds, share);
    }

    fn run_tick(&mut self) {
        let failure = self.run.as_mut().and_then(|run| run.step().err());
        self.note_change();
        self.paused |= failure.is_some();
        self.failure = failure;
    }

    fn note_change(&mut self) {
        let mut selection = std::mem::take(&mut self.selection);
        selection.retain(|&id| self.crowd().agent(id).is_some());
        (self.selection, self.failure) = (selection, None);
        self.revision += 1;
    }
}
