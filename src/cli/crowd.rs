//! `navscope crowd`: runs a scene's agents, or one for each row of a pairs file.

use std::collections::HashMap;
use std::fmt;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use navscope::crowd::{AgentId, Avoidance, Crowd, CrowdAgent, CrowdError, Order, StuckCause};
use navscope::formats::Pair;
use navscope::glam::Vec3;
use navscope::scene::{AgentOptions, BuiltScene, SceneAgent, SceneCrowd, SceneOrder, SpawnedCrowd};
use serde::Serialize;

use super::filter::FilterOptions;
use super::load::{self, Loaded};
use super::options::BuildOptions;
use super::output::{self, Output, point_text, row};
use super::trace::Trace;

#[derive(clap::Args)]
pub struct RunCrowd {
    /// A level (.obj, .glb, .gltf, .mesh, .png), a scene (.toml, .gset) or a saved navmesh (.navmesh, .bin)
    file: PathBuf,
    /// How long to simulate, at 60 ticks a second
    #[arg(long = "seconds", value_name = "N", allow_negative_numbers = true, value_parser = ticks_in)]
    ticks: u64,
    /// A file with a row `sx sy sz ex ey ez` for each agent, in place of the scene's agents
    #[arg(long, value_name = "TSV")]
    pairs: Option<PathBuf>,
    #[arg(long, value_parser = avoidance())]
    #[arg(help = format!(
        "How every agent avoids the others [default: the scene's, or {}]",
        Avoidance::default().name()
    ))]
    avoidance: Option<Avoidance>,
    /// Every agent's top speed, in metres a second [default: the scene's, or 3.5]
    #[arg(long, allow_negative_numbers = true, value_parser = speed)]
    speed: Option<f32>,
    /// Write a row `tick,agent,x,y,z` for each agent at every tick. Tick 0 is the start
    #[arg(long, value_name = "OUT.csv")]
    trace: Option<PathBuf>,
    #[command(flatten)]
    filter: FilterOptions,
    #[command(flatten)]
    options: BuildOptions,
}

fn ticks_per_second() -> f64 {
    f64::from(Crowd::TICK).recip().round()
}

fn ticks_in(seconds: &str) -> Result<u64, &'static str> {
    let seconds = seconds.parse().ok().filter(|seconds| (0.0..=1e9).contains(seconds));
    let seconds: f64 = seconds.ok_or("it must be a number of seconds from 0 to 1e9, such as 30")?;
    Ok((seconds * ticks_per_second()).round() as u64)
}

fn speed(text: &str) -> Result<f32, String> {
    let speed = text.parse().map_err(|_| "it must be a number of metres a second, such as 3.5")?;
    let mut options = AgentOptions::default();
    options.speed = Some(speed);
    options.validate().map(|()| speed).map_err(|error| error.to_string())
}

fn avoidance() -> impl TypedValueParser<Value = Avoidance> {
    PossibleValuesParser::new(Avoidance::ALL.iter().map(|method| method.name())).try_map(|name| {
        let known = Avoidance::ALL.iter().find(|method| method.name() == name);
        known.copied().ok_or("there is no such method")
    })
}

impl RunCrowd {
    pub fn run(self, output: Output) -> anyhow::Result<()> {
        let read = |file| load::pairs(file, Crowd::MAX_AGENTS + 1);
        let pairs = self.pairs.as_deref().map(read).transpose()?;
        if pairs.as_ref().is_some_and(|pairs| pairs.len() > Crowd::MAX_AGENTS) {
            return Err(CrowdError::TooManyAgents.into());
        }
        let out = self.trace.as_deref();
        if let Some((out, pairs)) = out.zip(self.pairs.as_deref()) {
            output::check_spares(out, pairs)?;
        }
        let mut loaded = load::navmesh_sparing(&self.file, &self.options, out)?;
        self.filter.apply(&mut loaded)?;
        let cast = self.cast(&mut loaded, pairs)?;
        let mut trace = out.map(Trace::create).transpose()?;
        let spawned = cast.spawn(&loaded.built.mesh)?;
        spawned.warnings.iter().for_each(|warning| loaded.warn(warning.to_string()));
        let mut run = Run { cast, spawned, total: Duration::ZERO, longest: Duration::ZERO };

        let style = ProgressStyle::with_template("simulating {wide_bar} {pos}/{len} ticks")?;
        let bar = ProgressBar::new(self.ticks).with_style(style);
        for tick in bar.with_finish(ProgressFinish::AndClear).wrap_iter(0..=self.ticks) {
            if tick > 0 {
                run.tick(&loaded.built)?;
            }
            if let Some(trace) = &mut trace {
                trace.record(tick, run.positions())?;
            }
        }
        trace.map(Trace::finish).transpose()?;
        output.print(&run.answer(loaded.warnings))
    }

    /// The scene's agents or the rows', with the options laid over their settings.
    fn cast(&self, loaded: &mut Loaded, pairs: Option<Vec<Pair>>) -> anyhow::Result<SceneCrowd> {
        let mut cast = std::mem::take(&mut loaded.scene.crowd);
        match pairs {
            Some(pairs) => {
                if pairs.is_empty() {
                    loaded.warn("the pairs file has no rows, so there are no agents".to_owned());
                }
                let agent =
                    |Pair { from, to }| SceneAgent::new(from, SceneOrder::Alone(Order::GoTo(to)));
                cast.agents = pairs.into_iter().map(agent).collect();
            }
            None => anyhow::ensure!(
                !cast.agents.is_empty(),
                "{} holds no agents; give --pairs TSV, or a scene with [[crowd.agent]] tables",
                self.file.display()
            ),
        }
        for SceneAgent { options, .. } in &mut cast.agents {
            options.speed = self.speed.or(options.speed);
            options.avoidance = self.avoidance.or(options.avoidance);
        }
        Ok(cast)
    }
}

/// Agents go by their numbers in the input, which differ from their ids after one is left out.
struct Run {
    cast: SceneCrowd,
    spawned: SpawnedCrowd,
    /// The time of all ticks.
    total: Duration,
    longest: Duration,
}

impl Run {
    fn tick(&mut self, BuiltScene { mesh, filter, .. }: &BuiltScene) -> anyhow::Result<()> {
        let started = Instant::now();
        self.spawned.crowd.tick(mesh, filter)?;
        let time = started.elapsed();
        (self.total, self.longest) = (self.total + time, self.longest.max(time));
        Ok(())
    }

    /// `None` for each that started off the mesh.
    fn agents(&self) -> impl Iterator<Item = Option<&CrowdAgent>> {
        self.spawned.ids.iter().map(|&id| self.spawned.crowd.agent(id?))
    }

    fn positions(&self) -> impl Iterator<Item = Vec3> {
        let agents = self.agents().zip(&self.cast.agents);
        agents.map(|(agent, given)| agent.map_or(given.position, CrowdAgent::position))
    }

    fn stuck(
        &self,
        agent: usize,
        position: Vec3,
        cause: StuckCause,
        numbers: &HashMap<AgentId, usize>,
    ) -> Stuck<'_> {
        let blocked_by = match cause {
            StuckCause::Blocked { by } => numbers.get(&by).copied(),
            _ => None,
        };
        Stuck {
            agent,
            name: self.cast.agents[agent].name.as_deref(),
            position: position.to_array(),
            cause: match cause {
                StuckCause::NoPath => "no_path",
                StuckCause::GoalOffMesh => "goal_off_mesh",
                StuckCause::OffMesh => "off_mesh",
                StuckCause::Blocked { .. } => "blocked",
                _ => "no_progress",
            },
            message: match blocked_by {
                Some(other) => format!("It is blocked by {}.", self.cast.label(other)),
                None => cause.to_string(),
            },
            blocked_by,
            label: self.cast.label(agent),
        }
    }

    fn answer(&self, warnings: Vec<String>) -> Answer<'_> {
        let numbered = self.spawned.ids.iter().enumerate();
        let numbers = numbered.filter_map(|(number, &id)| Some((id?, number))).collect();
        let causes = self.agents().map(|a| a.map_or(Some(StuckCause::OffMesh), CrowdAgent::stuck));
        let stuck_agents: Vec<_> = (causes.zip(self.positions()).enumerate())
            .filter_map(|(number, (cause, position))| {
                Some(self.stuck(number, position, cause?, &numbers))
            })
            .collect();
        let (crowd, milliseconds) =
            (&self.spawned.crowd, |time: Duration| time.as_secs_f64() * 1e3);
        Answer {
            agents: self.cast.agents.len(),
            arrived: crowd.agents().filter(|agent| agent.has_arrived()).count(),
            stuck: stuck_agents.len(),
            ticks: crowd.ticks(),
            tick_ms_mean: milliseconds(self.total) / crowd.ticks().max(1) as f64,
            tick_ms_max: milliseconds(self.longest),
            stuck_agents,
            warnings,
        }
    }
}

#[derive(Serialize)]
struct Answer<'a> {
    agents: usize,
    arrived: usize,
    stuck: usize,
    ticks: u64,
    tick_ms_mean: f64,
    tick_ms_max: f64,
    stuck_agents: Vec<Stuck<'a>>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Stuck<'a> {
    agent: usize,
    name: Option<&'a str>,
    position: [f32; 3],
    cause: &'static str,
    blocked_by: Option<usize>,
    message: String,
    #[serde(skip)]
    label: String,
}

impl fmt::Display for Answer<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { ticks, tick_ms_mean: mean, tick_ms_max: max, .. } = self;
        let seconds = *ticks as f64 / ticks_per_second();
        row(formatter, "simulated", format_args!("{seconds:.2} s, {ticks} ticks"))?;
        row(formatter, "time of a tick", format_args!("{mean:.3} ms, at most {max:.3} ms"))?;
        row(formatter, "agents", self.agents)?;
        row(formatter, "arrived", self.arrived)?;
        row(formatter, "stuck", self.stuck)?;
        self.stuck_agents.iter().try_for_each(|Stuck { label, position, message, .. }| {
            writeln!(formatter, "  {label} at {}: {message}", point_text(*position))
        })
    }
}
