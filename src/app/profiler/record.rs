//! Turning puffin's streams into plain lists of timed spans.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use puffin::{FrameData, FrameSinkId, FrameView, GlobalProfiler, Reader, ScopeId, Stream};

/// A scope's name, and the number that picks its colour.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scope {
    pub number: usize,
    pub name: Arc<str>,
}

/// One run of a scope.
pub struct Span {
    pub scope: Scope,
    pub depth: usize,
    /// Since the frame's first span began.
    pub start: Duration,
    pub duration: Duration,
}

/// The scopes that ended during one frame, on any thread.
pub struct Frame {
    pub number: u64,
    pub duration: Duration,
    /// By the name of the thread.
    pub lanes: BTreeMap<String, Vec<Span>>,
    /// Summed over runs and threads. A list, since every frame's is read in every frame.
    pub totals: Vec<(Scope, Duration)>,
}

pub struct Recorder {
    sink: FrameSinkId,
    incoming: Receiver<Arc<FrameData>>,
    /// Kept for the names of scopes, which puffin gives out in no other way.
    view: FrameView,
    scopes: HashMap<ScopeId, Scope>,
    /// Whether the names of scopes from before this recorder have arrived.
    has_snapshot: bool,
    frames_seen: u64,
}

impl Recorder {
    pub fn new() -> Self {
        puffin::set_scopes_on(true);
        let (sender, incoming) = mpsc::channel();
        let sink = GlobalProfiler::lock().add_sink(Box::new(move |frame| _ = sender.send(frame)));

        let mut view = FrameView::default();
        view.set_max_recent(1);
        view.set_max_slow(1);
        Self { sink, incoming, view, scopes: HashMap::new(), has_snapshot: false, frames_seen: 0 }
    }

    /// Ends puffin's frame, and returns the frames since the last call.
    pub fn end_frame(&mut self) -> Vec<Frame> {
        let mut profiler = GlobalProfiler::lock();
        // Asking once is not enough: puffin forgets the request if the frame is empty.
        if !self.has_snapshot {
            profiler.emit_scope_snapshot();
        }
        profiler.new_frame();
        drop(profiler);
        let incoming: Vec<_> = self.incoming.try_iter().collect();
        incoming.iter().filter_map(|data| self.read(data)).collect()
    }

    fn read(&mut self, data: &Arc<FrameData>) -> Option<Frame> {
        self.has_snapshot |= data.full_delta;
        self.view.add_frame(Arc::clone(data));
        if !data.scope_delta.is_empty() {
            self.learn_scopes();
        }
        let data = data.unpacked().ok()?;
        let mut lanes = BTreeMap::<_, Vec<_>>::new();
        for (thread, info) in &data.thread_streams {
            let spans = lanes.entry(thread.name.clone()).or_default();
            self.read_spans(&info.stream, 0, 0, data.range_ns().0, spans).ok()?;
        }
        let mut totals = BTreeMap::new();
        for span in lanes.values().flatten() {
            *totals.entry(span.scope.clone()).or_default() += span.duration;
        }
        self.frames_seen += 1;
        Some(Frame {
            number: self.frames_seen,
            duration: nanoseconds(data.duration_ns()),
            lanes,
            totals: totals.into_iter().collect(),
        })
    }

    /// Scopes of the same name count as one.
    fn learn_scopes(&mut self) {
        let all: BTreeMap<_, _> = self.view.scope_collection().scopes_by_id().iter().collect();
        for (&id, details) in all {
            let name = &**details.name();
            let known = self.scopes.values().find(|scope| *scope.name == *name).cloned();
            let scope = known.unwrap_or(Scope { number: self.scopes.len(), name: name.into() });
            self.scopes.insert(id, scope);
        }
    }

    fn read_spans(
        &self,
        stream: &Stream,
        offset: u64,
        depth: usize,
        zero: i64,
        spans: &mut Vec<Span>,
    ) -> puffin::Result<()> {
        for run in Reader::with_offset(stream, offset)? {
            let run = run?;
            if let Some(scope) = self.scopes.get(&run.id).cloned() {
                let (start, duration) = (run.record.start_ns - zero, run.record.duration_ns);
                spans.push(Span {
                    scope,
                    depth,
                    start: nanoseconds(start),
                    duration: nanoseconds(duration),
                });
            }
            self.read_spans(stream, run.child_begin_position, depth + 1, zero, spans)?;
        }
        Ok(())
    }
}

impl Drop for Recorder {
    fn drop(&mut self) {
        GlobalProfiler::lock().remove_sink(self.sink);
    }
}

fn nanoseconds(count: i64) -> Duration {
    Duration::from_nanos(count.max(0).unsigned_abs())
}
