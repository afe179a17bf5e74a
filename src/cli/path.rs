//! `navscope path`: one path, or one for each row of a pairs file.

use std::fmt;
use std::path::PathBuf;
use std::time::Instant;

use clap::{ArgGroup, ValueEnum};
use navscope::formats::{self, Pair};
use navscope::glam::Vec3;
use navscope::{Algorithm, AreaFilter, NavMesh, PathResult, SearchOptions};
use serde::Serialize;

use super::load;
use super::options::BuildOptions;
use super::output::{self, Output, point_text, row};

#[derive(clap::Args)]
#[command(group(ArgGroup::new("ends").required(true).args(["from", "pairs"])))]
pub struct FindPath {
    /// A level (.obj) or a saved navmesh (.navmesh)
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
    #[command(flatten)]
    options: BuildOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Search {
    /// The exact shortest path in plan
    Shortest,
    /// A* over the polygons, then the funnel
    Astar,
}

pub fn point(text: &str) -> Result<Vec3, &'static str> {
    let numbers: Result<Vec<f32>, _> = text.split(',').map(|word| word.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[x, y, z]) if Vec3::new(x, y, z).is_finite() => Ok(Vec3::new(x, y, z)),
        _ => Err("a point is three finite numbers with commas between, such as -3,0,2.5"),
    }
}

impl FindPath {
    pub fn run(self, output: Output) -> anyhow::Result<()> {
        let pairs = match &self.pairs {
            Some(file) => formats::read_pairs(file)?,
            None => Vec::from_iter(self.from.zip(self.to).map(|(from, to)| Pair { from, to })),
        };
        if pairs.is_empty() {
            output::warn("the pairs file has no rows, so there is no path to find");
        }
        let mesh = load::navmesh(&self.file, &self.options)?.mesh;
        for (number, pair) in (1..).zip(pairs) {
            let mut answer = self.answer(&mesh, pair)?;
            answer.pair_number = self.pairs.is_some().then_some(number);
            output.print(&answer)?;
        }
        Ok(())
    }

    fn answer(&self, mesh: &NavMesh, Pair { from, to }: Pair) -> anyhow::Result<Answer> {
        let started = Instant::now();
        let mut options = SearchOptions::default();
        options.algorithm = match self.search {
            Search::Shortest => Algorithm::Shortest,
            Search::Astar => Algorithm::AStar,
        };
        let result = mesh.find_path_with(from, to, &AreaFilter::default(), options)?;
        let search_us = started.elapsed().as_nanos() as f64 / 1e3;

        let mut answer = Answer { search_us, ..Answer::default() };
        match result {
            PathResult::Complete(_) => answer.status = Status::Complete,
            PathResult::Partial(_) | PathResult::Unfinished(_) => answer.status = Status::Partial,
            PathResult::OffMesh { start, goal } => {
                answer.off_mesh.extend(start.then_some("start"));
                answer.off_mesh.extend(goal.then_some("goal"));
            }
        }
        if let Some(path) = result.path() {
            let surface = path.follow_surface(mesh)?;
            answer.corners = path.corners.iter().map(|corner| corner.to_array()).collect();
            answer.points = surface.points.iter().map(|point| point.to_array()).collect();
            answer.length = surface.length();
            answer.length_xz = path.length_xz();
        }
        Ok(answer)
    }
}

#[derive(Clone, Copy, Default, Serialize)]
#[serde(rename_all = "snake_case")]
enum Status {
    Complete,
    Partial,
    #[default]
    OffMesh,
}

#[derive(Default, Serialize)]
struct Answer {
    status: Status,
    corners: Vec<[f32; 3]>,
    points: Vec<[f32; 3]>,
    length: f32,
    length_xz: f32,
    search_us: f64,
    /// The ends that have no walkable spot near.
    off_mesh: Vec<&'static str>,
    /// Set for a row of a pairs file, which is printed on one line.
    #[serde(skip)]
    pair_number: Option<usize>,
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let status = match self.status {
            Status::Complete => "complete",
            Status::Partial => "partial (the goal cannot be reached)",
            Status::OffMesh => &format!(
                "off the mesh (nothing walkable within 2 m in plan and 4 m in height of the {})",
                self.off_mesh.join(" or the ")
            ),
        };
        let length = format!("{:.2} m ({:.2} m in plan)", self.length, self.length_xz);
        let search = format!("{:.0} µs", self.search_us);
        match (self.pair_number, self.corners.len()) {
            (Some(number), 0) => write!(formatter, "{number}: {status}"),
            (Some(number), corners) => {
                write!(formatter, "{number}: {status}, {length}, {corners} corners, {search}")
            }
            (None, 0) => row(formatter, "status", status),
            (None, _) => {
                row(formatter, "status", status)?;
                row(formatter, "length", length)?;
                row(formatter, "search time", search)?;
                let labels = std::iter::once("corners").chain(std::iter::repeat(""));
                labels.zip(&self.corners).try_for_each(|(l, &at)| row(formatter, l, point_text(at)))
            }
        }
    }
}
