//! A question that the pins put, and its answer in words and shapes.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use glam::Vec3;
use navscope::{AreaFilter, MeshPoint, NavMesh, PolyId, QueryError, Scratch};

use crate::app::picture::Sketch;
use crate::app::units;

pub struct Question<'a> {
    pub mesh: &'a NavMesh,
    pub filter: &'a AreaFilter,
    pub start: MeshPoint,
    /// The second pin.
    pub target: Vec3,
    pub radius: f32,
    pub scratch: &'a mut Scratch,
}

#[derive(Clone, Copy)]
pub enum Verdict {
    Waiting,
    Good,
    /// A sound answer that falls short of what was asked for.
    Short,
    Bad,
}

pub struct Fact {
    pub name: &'static str,
    pub value: String,
    pub tooltip: &'static str,
}

pub struct Answer {
    pub verdict: Verdict,
    pub headline: String,
    pub facts: Vec<Fact>,
    pub note: Option<String>,
    pub sketch: Sketch,
    /// Shown while the pointer is on the polygon.
    pub captions: HashMap<PolyId, String>,
}

impl Answer {
    pub fn new(verdict: Verdict, headline: impl Into<String>) -> Self {
        let headline = headline.into();
        Self {
            verdict,
            headline,
            facts: Vec::new(),
            note: None,
            sketch: Sketch::default(),
            captions: HashMap::new(),
        }
    }

    pub fn fact(&mut self, name: &'static str, value: String, tooltip: &'static str) {
        self.facts.push(Fact { name, value, tooltip });
    }

    /// Ends the facts with the query's time.
    pub fn took(mut self, time: Duration) -> Self {
        let value = match time.as_secs_f64() * 1e6 {
            micros @ ..10.0 => format!("{micros:.1} µs"),
            _ => units::duration(time),
        };
        self.fact("Time", value, "One run of the query alone, with cold caches.");
        self
    }
}

impl Default for Answer {
    fn default() -> Self {
        Self::new(Verdict::Waiting, "No answer yet")
    }
}

impl From<QueryError> for Answer {
    fn from(error: QueryError) -> Self {
        Self { note: Some(error.to_string()), ..Self::new(Verdict::Bad, "No answer") }
    }
}

pub fn timed<T>(query: impl FnOnce() -> T) -> (T, Duration) {
    let started = Instant::now();
    (query(), started.elapsed())
}
