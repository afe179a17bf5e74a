//! `navscope path`: one path, or one for each row of a pairs file.

mod fly;

use std::fmt;
use std::path::PathBuf;
use std::time::Instant;

use clap::{ArgGroup, ValueEnum};
use navscope::formats::Pair;
use navscope::glam::Vec3;
use navscope::scene::BuiltScene;
use navscope::{Algorithm, NodePlacement, PathResult, PathSearch, SearchOptions};
use serde::Serialize;

use super::filter::FilterOptions;
use super::flight::FlightOptions;
use super::load::{self, Loaded};
use super::options::{BuildOptions, point};
use super::output::{self, Output, point_text, row};
use super::status::Status;

#[derive(clap::Args)]
#[command(group(ArgGroup::new("ends").required(true).args(["from", "pairs"])))]
pub struct FindPath {
    /// A level (.obj, .glb, .gltf, .mesh, .png), a scene (.toml, .gset) or a saved navmesh (.navmesh, .bin)
    file: PathBuf,
    /// The start
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = point)]
    #[arg(requires = "to")]
    from: Option<Vec3>,
    /// The goal
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = point)]
    #[arg(requires = "from", conflicts_with = "pairs")]
    to: Option<Vec3>,
    /// A file with a row `sx sy sz ex ey ez` for each path to find
    #[arg(long, value_name = "TSV")]
    pairs: Option<PathBuf>,
    /// How the path is found
    #[arg(long, default_value = "shortest")]
    search: Search,
    /// Where A* puts a node on an edge
    #[arg(long, default_value = "visibility")]
    placement: Placement,
    /// Stop after expanding this many nodes, with the best path so far [default: no limit]
    #[arg(long, value_name = "NODES", allow_negative_numbers = true)]
    node_budget: Option<usize>,
    /// Fly through the air, by A* on the flight graph
    #[arg(long, conflicts_with_all = ["placement", "cost", "include", "exclude"])]
    fly: bool,
    #[command(flatten)]
    flight: FlightOptions,
    #[command(flatten)]
    filter: FilterOptions,
    #[command(flatten)]
    options: BuildOptions,
}

#[derive(Clone, Copy, PartialEq, Serialize, ValueEnum)]
#[serde(rename_all = "snake_case")]
enum Search {
    /// The exact shortest path; where costs differ it gives way to A*
    Shortest,
    /// A* over points on the polygons' edges, then straightened
    Astar,
}

#[derive(Clone, Copy, ValueEnum)]
enum Placement {
    /// In its middle
    Midpoint,
    /// Nearest to the node before
    Nearest,
    /// Toward the goal
    Visibility,
}

impl FindPath {
    pub fn run(self, output: Output) -> anyhow::Result<()> {
        let pairs = match &self.pairs {
            Some(file) => load::pairs(file, usize::MAX)?,
            None => Vec::from_iter(self.from.zip(self.to).map(|(from, to)| Pair { from, to })),
        };
        if pairs.is_empty() {
            output::warn("the pairs file has no rows, so there is no path to find");
        }
        if self.fly {
            return self.run_flights(pairs, output);
        }
        let mut loaded = load::navmesh(&self.file, &self.options)?;
        self.filter.apply(&mut loaded)?;
        let mut search = PathSearch::default();
        for (number, pair) in (1..).zip(pairs) {
            let mut answer = self.answer(&mut search, &loaded, pair)?;
            answer.pair_number = self.pairs.is_some().then_some(number);
            output.print(&answer)?;
        }
        Ok(())
    }

    fn search_options(&self) -> SearchOptions {
        let mut options = SearchOptions::default();
        options.algorithm = match self.search {
            Search::Shortest => Algorithm::Shortest,
            Search::Astar => Algorithm::AStar,
        };
        options.placement = match self.placement {
            Placement::Midpoint => NodePlacement::Midpoint,
            Placement::Nearest => NodePlacement::Nearest,
            Placement::Visibility => NodePlacement::Visibility,
        };
        options.node_budget = self.node_budget;
        options
    }

    fn answer<'a>(
        &self,
        search: &mut PathSearch,
        Loaded { built: BuiltScene { mesh, filter, .. }, warnings, .. }: &'a Loaded,
        Pair { from, to }: Pair,
    ) -> anyhow::Result<Answer<'a>> {
        let started = Instant::now();
        search.start(mesh, from, to, filter, self.search_options())?;
        let result = search.finish(mesh, filter)?;
        let search_us = started.elapsed().as_nanos() as f64 / 1e3;

        let mut answer =
            Answer { status: Status::of(&result), search_us, warnings, ..Answer::default() };
        if let PathResult::OffMesh { start, goal } = result {
            answer.off_mesh.extend(start.then_some("start"));
            answer.off_mesh.extend(goal.then_some("goal"));
        }
        if let Some(path) = result.path() {
            let surface = path.follow_surface(mesh)?;
            answer.corners = path.corners.iter().map(|corner| corner.to_array()).collect();
            answer.points = surface.points.iter().map(|point| point.to_array()).collect();
            answer.length = surface.length();
            answer.length_xz = path.length_xz();
            (answer.cost, answer.nodes) = (path.cost, path.nodes_expanded);
            answer.links = path.links.iter().map(|crossing| crossing.corner).collect();
            let ran =
                if path.algorithm == Algorithm::AStar { Search::Astar } else { Search::Shortest };
            (answer.search, answer.gave_way) = (Some(ran), ran != self.search);
        }
        Ok(answer)
    }
}

#[derive(Default, Serialize)]
struct Answer<'a> {
    status: Status,
    corners: Vec<[f32; 3]>,
    points: Vec<[f32; 3]>,
    length: f32,
    length_xz: f32,
    cost: f32,
    /// For each link that is taken, the index of the corner where it is entered.
    links: Vec<usize>,
    /// The one that ran; none does when an end is off the mesh.
    search: Option<Search>,
    nodes: usize,
    search_us: f64,
    /// The ends that have no walkable spot near.
    off_mesh: Vec<&'static str>,
    /// For a flight, what is wrong with each of those ends.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    faults: Vec<String>,
    warnings: &'a [String],
    /// Whether another search ran than was asked for.
    #[serde(skip)]
    gave_way: bool,
    /// Set for a row of a pairs file, which is printed on one line.
    #[serde(skip)]
    pair_number: Option<usize>,
}

impl fmt::Display for Answer<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let status = match self.status {
            Status::Complete => "complete",
            Status::Partial => "partial (the goal cannot be reached)",
            Status::Unfinished => "unfinished (the node budget is spent)",
            Status::OffMesh if !self.faults.is_empty() => {
                &format!("off the graph ({})", self.faults.join(", and "))
            }
            Status::OffMesh => &format!(
                "off the mesh (nothing walkable within 2 m in plan and 4 m in height of the {})",
                self.off_mesh.join(" or the ")
            ),
        };
        let length = format!("{:.2} m ({:.2} m in plan)", self.length, self.length_xz);
        let time = format!("{:.0} µs", self.search_us);
        let search = match (self.search, self.gave_way) {
            (Some(Search::Astar), true) => "A*, because costs differ",
            (Some(Search::Astar), false) => "A*",
            _ => "shortest",
        };
        match (self.pair_number, self.corners.len()) {
            (Some(number), 0) => write!(formatter, "{number}: {status}"),
            (Some(number), corners) => {
                write!(
                    formatter,
                    "{number}: {status}, {length}, {corners} corners, {time}, {search}"
                )
            }
            (None, 0) => row(formatter, "status", status),
            (None, _) => {
                row(formatter, "status", status)?;
                row(formatter, "length", length)?;
                row(formatter, "cost", format_args!("{:.2}", self.cost))?;
                row(formatter, "search", search)?;
                row(formatter, "search time", time)?;
                self.corners.iter().enumerate().try_for_each(|(index, &at)| {
                    let label = if index == 0 { "corners" } else { "" };
                    let link = if self.links.contains(&index) { " then by a link" } else { "" };
                    row(formatter, label, format_args!("{}{link}", point_text(at)))
                })
            }
        }
    }
}
