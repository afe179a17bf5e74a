//! From a FILE argument to a navmesh: opening it, and building it unless it is one.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::Context;
use indicatif::{ProgressBar, ProgressStyle};
use navscope::Progress;
use navscope::explain::Explainer;
use navscope::formats::{self, Pair};
use navscope::scene::{self, BuiltScene, Scene, SceneError};

use super::options::{BuildOptions, FileOptions};
use super::{BadUsage, output};

/// A build that ends sooner shows no progress bar.
const BAR_DELAY: Duration = Duration::from_millis(300);
const BAR_REFRESH: Duration = Duration::from_millis(100);
/// A build of this many tiles is more often a slip in the units than a level so large.
const SUSPICIOUS_TILES: usize = 10_000;

/// `given` names the building options that were typed. Also returns the
/// warnings, which have been printed.
pub fn open(
    file: &Path,
    options: &FileOptions,
    given: &[&str],
) -> anyhow::Result<(Scene, Vec<String>)> {
    let mut scene = scene::open_with(file, |own| options.lay_over(own))?;
    let read = &{ scene.read_options };
    if let Some(level) = &options.level {
        if scene.saved_mesh().is_none() || !scene.pieces.is_empty() {
            return Err(needless_level().into());
        }
        scene.add_level(level, read)?;
    }
    let mut given = given.to_vec();
    if scene.pieces.is_empty() {
        given.extend(options.given());
    }
    let mut warnings: Vec<_> = scene.warnings.iter().map(ToString::to_string).collect();
    if scene.saved_mesh().is_some() && !given.is_empty() {
        let ignored = given.join(", ");
        warnings.push(format!(
            "ignoring {ignored}: a saved navmesh is already built; open its level to build it anew"
        ));
    } else if read.pixel_size.or(read.white_height).is_some()
        && (0..scene.pieces.len()).all(|piece| scene.height_map_scale(piece).is_none())
    {
        let warning = "ignoring --pixel-size and --white-height: there is no height map (.png)";
        warnings.push(warning.to_owned());
    }
    warnings.iter().for_each(output::warn);
    Ok((scene, warnings))
}

pub fn needless_level() -> BadUsage {
    let cure = "--level goes with a saved navmesh (.navmesh, .bin) that has no level, as in \
                `navscope game.bin --level level.obj`";
    BadUsage(cure.to_owned())
}

pub struct Loaded {
    /// With the options laid over its settings.
    pub scene: Scene,
    pub built: BuiltScene,
    /// Of reading and building. They have been printed.
    pub warnings: Vec<String>,
}

impl Loaded {
    pub fn explainer(&self) -> Explainer<'_> {
        self.scene.explainer(&self.built)
    }

    pub fn warn(&mut self, warning: String) {
        output::warn(&warning);
        self.warnings.push(warning);
    }
}

/// With the options laid over it, and not yet built. Also returns the warnings, as [`open`] does.
pub fn scene(file: &Path, options: &BuildOptions) -> anyhow::Result<(Scene, Vec<String>)> {
    options.prepare()?;
    let (mut scene, warnings) = open(file, &options.file_options, &options.given())?;
    options.file_options.check_names(&scene.pieces).with_context(|| file.display().to_string())?;
    options.override_settings(&mut scene.settings, &mut scene.pieces);
    Ok((scene, warnings))
}

pub fn build(file: &Path, scene: Scene, mut warnings: Vec<String>) -> anyhow::Result<Loaded> {
    let built = build_with_bar(&scene).with_context(|| file.display().to_string())?;
    built.report.warnings.iter().for_each(output::warn);
    warnings.extend(built.report.warnings.iter().map(ToString::to_string));
    Ok(Loaded { scene, built, warnings })
}

/// [`navmesh`], for a command that writes `out`. It is refused before the build if that is an input.
pub fn navmesh_sparing(
    file: &Path,
    options: &BuildOptions,
    out: Option<&Path>,
) -> anyhow::Result<Loaded> {
    let (scene, warnings) = scene(file, options)?;
    if let Some(out) = out {
        scene.named_files().chain([file]).try_for_each(|input| output::check_spares(out, input))?;
    }
    build(file, scene, warnings)
}

pub fn navmesh(file: &Path, options: &BuildOptions) -> anyhow::Result<Loaded> {
    navmesh_sparing(file, options, None)
}

fn build_with_bar(scene: &Scene) -> Result<BuiltScene, SceneError> {
    let progress = &Progress::default();
    std::thread::scope(|scope| {
        // Dropping the sender, by a return or a panic, ends the bar at once.
        let (_building, built) = mpsc::channel();
        scope.spawn(move || show_progress(progress, &built));
        scene.build_with_progress(progress)
    })
}

/// Draws its bar on standard error, and only if that is a terminal.
fn show_progress(progress: &Progress, built: &mpsc::Receiver<()>) {
    let still_building_after = |wait| built.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !still_building_after(BAR_DELAY) {
        return;
    }
    let style = ProgressStyle::with_template("building {wide_bar} {msg}, {elapsed}");
    let bar = ProgressBar::no_length().with_style(style.expect("the template is well formed"));
    let mut has_warned = false;
    while still_building_after(BAR_REFRESH) {
        let (done, total) = (progress.tiles_done(), progress.tiles_total());
        if total - done.min(total) >= SUSPICIOUS_TILES && !std::mem::replace(&mut has_warned, true)
        {
            let cure = "if the level is not in metres, stop and pass `--scale` (0.01 for \
                        centimetres, 0.001 for millimetres)";
            bar.suspend(|| output::warn(format_args!("{total} tiles will take a while; {cure}")));
        }
        bar.set_length(total.max(1) as u64);
        bar.set_position(done as u64);
        bar.set_message(match total {
            0 => "surveying the level".to_owned(),
            _ => format!("{done}/{total} tiles"),
        });
    }
    bar.finish_and_clear();
}

/// The first `count` rows of a pairs file. Its warning is printed.
pub fn pairs(file: &Path, count: usize) -> anyhow::Result<Vec<Pair>> {
    let (pairs, warning) = formats::read_pairs(file, count)?;
    warning.iter().for_each(|warning| output::warn(format_args!("{}: {warning}", file.display())));
    Ok(pairs)
}
