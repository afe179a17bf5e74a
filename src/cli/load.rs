//! From a FILE argument to a navmesh: opening it, and building it if it is a level.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::Context;
use indicatif::{ProgressBar, ProgressStyle};
use navscope::formats::{self, Content, ReadOptions};
use navscope::{BuildError, BuildReport, BuildSettings, Built, Level, NavMesh, Progress};

use super::options::BuildOptions;
use super::output;

/// A build that ends sooner shows no progress bar.
const BAR_DELAY: Duration = Duration::from_millis(300);
const BAR_REFRESH: Duration = Duration::from_millis(100);

/// A file's content, and the warnings that were printed on the way to it.
pub struct Input {
    pub content: Content,
    pub warnings: Vec<String>,
}

/// `given` names the options that were typed and that only a level can obey.
pub fn open(file: &Path, read: &ReadOptions, given: &[&str]) -> anyhow::Result<Input> {
    let opened = formats::open(file, read)?;
    let mut warnings: Vec<_> = opened.warnings.iter().map(ToString::to_string).collect();
    if matches!(opened.content, Content::NavMesh(_)) && !given.is_empty() {
        let ignored = given.join(", ");
        warnings.push(format!(
            "ignoring {ignored}: a saved navmesh is already built; open its level to build it anew"
        ));
    }
    warnings.iter().for_each(output::warn);
    Ok(Input { content: opened.content, warnings })
}

pub struct Loaded {
    pub mesh: NavMesh,
    /// What the mesh was built from, and how that went; `None` for a saved navmesh.
    pub build: Option<(Level, BuildReport)>,
    /// Of reading and building. They have been printed.
    pub warnings: Vec<String>,
}

pub fn navmesh(file: &Path, options: &BuildOptions) -> anyhow::Result<Loaded> {
    options.prepare()?;
    let Input { content, mut warnings } = open(file, &options.read_options(), &options.given())?;
    let level = match content {
        Content::NavMesh(mesh) => return Ok(Loaded { mesh, build: None, warnings }),
        Content::Level(level) => level,
        _ => anyhow::bail!("{}: this is neither a level nor a navmesh", file.display()),
    };
    let Built { mesh, report, .. } =
        build_with_bar(&level, &options.settings()).with_context(|| file.display().to_string())?;
    report.warnings.iter().for_each(output::warn);
    warnings.extend(report.warnings.iter().map(ToString::to_string));
    Ok(Loaded { mesh, build: Some((level, report)), warnings })
}

fn build_with_bar(level: &Level, settings: &BuildSettings) -> Result<Built, BuildError> {
    let progress = &Progress::default();
    std::thread::scope(|scope| {
        // Dropping the sender, by a return or a panic, ends the bar at once.
        let (_building, built) = mpsc::channel();
        scope.spawn(move || show_progress(progress, &built));
        navscope::build_with_progress(level, settings, progress)
    })
}

/// Draws on standard error, and only if that is a terminal.
fn show_progress(progress: &Progress, built: &mpsc::Receiver<()>) {
    let still_building_after = |wait| built.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !still_building_after(BAR_DELAY) {
        return;
    }
    let style = ProgressStyle::with_template("building {wide_bar} {msg}, {elapsed}");
    let bar = ProgressBar::no_length().with_style(style.expect("the template is well formed"));
    while still_building_after(BAR_REFRESH) {
        let (done, total) = (progress.tiles_done(), progress.tiles_total());
        bar.set_length(total.max(1) as u64);
        bar.set_position(done as u64);
        bar.set_message(match total {
            0 => "surveying the level".to_owned(),
            _ => format!("{done}/{total} tiles"),
        });
    }
    bar.finish_and_clear();
}
