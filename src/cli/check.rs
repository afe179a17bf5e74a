//! `navscope check`: runs a scene's checks, or a RecastDemo test-case file.

use std::cell::LazyCell;
use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use navscope::formats::{TestCase, TestCases};
use navscope::glam::Vec3;
use navscope::scene::{self, Check, CheckFailure};
use navscope::{AreaFilter, NavMesh, Progress, RayEnd, Scratch};
use serde::Serialize;

use super::load::{self, Loaded};
use super::options::BuildOptions;
use super::output::{self, Output, point_text};
use super::status::Status;
use super::why::Explanation;

#[derive(clap::Args)]
pub struct RunChecks {
    /// A scene with checks (.toml), or a RecastDemo test-case file (.txt)
    #[arg(value_name = "SCENE")]
    file: PathBuf,
    /// Do not look for settings that mend a failed check, which takes a rebuild for each
    #[arg(long)]
    no_cure: bool,
    #[command(flatten)]
    options: BuildOptions,
}

impl RunChecks {
    pub fn run(mut self, output: Output) -> Result<()> {
        let (loaded, questions) =
            if scene::is_scene_file(&self.file) { self.scene()? } else { self.test_cases()? };
        // It looks over the whole level, which a run with no failure can do without.
        let explainer = LazyCell::new(|| loaded.explainer());
        let why_no_path = |check: &Check, filter: &AreaFilter| {
            let answer = explainer.pair(check.from, check.to, filter);
            let find = || loaded.scene.cure(&explainer, &answer, filter, &Progress::default());
            let cure = (!self.no_cure).then(find).transpose()?.flatten();
            Ok(Explanation::of_pair(&answer, cure.as_ref()))
        };
        let (mut failed, mut printed) = (0, Ok(()));
        for (index, question) in questions.iter().enumerate() {
            let report = question.answer(index, &loaded.built.mesh, why_no_path)?;
            failed += usize::from(!report.passed);
            // A reader that has closed the pipe must not turn a failure into a success.
            printed = printed.and_then(|()| output.print(&report));
        }
        let count = questions.len();
        let noun = if count == 1 { "check" } else { "checks" };
        ensure!(failed == 0, "{failed} of {count} {noun} failed");
        output::tell("ok", format_args!("{count} {noun} passed"));
        printed
    }

    fn scene(&self) -> Result<(Loaded, Vec<Question>)> {
        let (scene, warnings) = load::scene(&self.file, &self.options)?;
        let cure = "add a [[check]] with `from` and `to`, or pin a path in the window";
        ensure!(
            !scene.checks.is_empty(),
            "{}: the scene has no checks; {cure}",
            self.file.display()
        );
        let ask = |check: &Check| Question {
            check: check.clone(),
            filter: scene.filter.clone(),
            is_ray: false,
        };
        let questions = scene.checks.iter().map(ask).collect();
        Ok((load::build(&self.file, scene, warnings)?, questions))
    }

    fn test_cases(&mut self) -> Result<(Loaded, Vec<Question>)> {
        let is_named =
            |known: &&str| self.file.extension().is_some_and(|e| e.eq_ignore_ascii_case(known));
        ensure!(
            !scene::OPEN_EXTENSIONS.iter().any(is_named),
            "{}: this kind of file holds no checks; give a scene (.toml) or test cases (.txt)",
            self.file.display()
        );
        let file = TestCases::read(&self.file)?;
        file.warnings.iter().for_each(output::warn);
        let level = self.options.file_options.level.take().or_else(|| file.find_level(&self.file));
        let level = level.with_context(|| no_level(&self.file, file.level.as_deref()))?;
        Ok((
            load::navmesh(&level, &self.options)?,
            file.cases.into_iter().map(Into::into).collect(),
        ))
    }
}

fn no_level(file: &Path, named: Option<&Path>) -> String {
    let fault = match named {
        Some(level) => format!("its level {level:?} is neither beside it nor in ../Meshes"),
        None => "no `f` line names a level".to_owned(),
    };
    format!("{}: {fault}; give the level with --level FILE", file.display())
}

struct Question {
    check: Check,
    filter: AreaFilter,
    is_ray: bool,
}

impl From<TestCase> for Question {
    fn from(TestCase { line, is_ray, from, to, filter, .. }: TestCase) -> Self {
        let mut check = Check::new(from, to);
        check.name = Some(format!("{} on line {line}", if is_ray { "Ray" } else { "Path" }));
        Self { check, filter, is_ray }
    }
}

impl Question {
    fn answer(
        &self,
        index: usize,
        mesh: &NavMesh,
        why_no_path: impl Fn(&Check, &AreaFilter) -> Result<Explanation>,
    ) -> Result<Report> {
        let Self { check, filter, is_ray } = self;
        let name = check.title(index);
        let outcome = check.run(mesh, filter).with_context(|| name.clone())?;
        let mut report = Report {
            name,
            passed: outcome.failure.is_none(),
            from: check.from.into(),
            to: check.to.into(),
            status: Status::of(&outcome.result).name(),
            length: outcome.length,
            hit: None,
            found: outcome.to_string(),
            why: None,
        };
        let ends = [check.from, check.to].map(|end| mesh.nearest_point_with(end, filter));
        if let (true, [Some(start), Some(_)]) = (is_ray, ends) {
            let end = mesh.raycast(start, check.to, filter, &mut Scratch::default())?.end;
            return Ok(report.of_ray(start.position, end));
        }
        report.why = match outcome.failure {
            None => None,
            Some(CheckFailure::NoPath) => Some(why_no_path(check, filter)?),
            Some(CheckFailure::TooLong { limit }) => {
                let metres = outcome.length.map(|length| [length, limit]);
                Some(Explanation::plain("too_long", &report.found, metres))
            }
            Some(_) => Some(Explanation::plain("connected", &report.found, None)),
        };
        if report.passed && Status::of(&outcome.result) == Status::OffMesh {
            let (name, found) = (&report.name, &report.found);
            output::warn(format_args!("{name} passes whatever lies between its ends. {found}"));
        }
        Ok(report)
    }
}

#[derive(Serialize)]
struct Report {
    name: String,
    passed: bool,
    from: [f32; 3],
    to: [f32; 3],
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hit: Option<[f32; 3]>,
    #[serde(skip)]
    found: String,
    #[serde(flatten)]
    why: Option<Explanation>,
}

impl Report {
    /// A test case does not say whether its ray should hit, so either answer passes.
    fn of_ray(self, start: Vec3, end: RayEnd) -> Self {
        let (RayEnd::Reached(point) | RayEnd::Hit { point, .. }) = end;
        let length = start.distance(point.position);
        let hit = matches!(end, RayEnd::Hit { .. }).then_some(point.position.into());
        let (status, found) = match hit {
            Some(at) => {
                ("hit", format!("It meets a wall after {length:.2} m, at {}.", point_text(at)))
            }
            None => ("clear", format!("It is clear for all its {length:.2} m.")),
        };
        Self { passed: true, status, length: Some(length), hit, found, ..self }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(why) = &self.why else {
            return writeln!(formatter, "pass  {}: {}", self.name, self.found);
        };
        let [from, to] = [self.from, self.to].map(point_text);
        writeln!(formatter, "FAIL  {}: from {from} to {to}", self.name)?;
        why.to_string().lines().try_for_each(|line| writeln!(formatter, "      {line}"))
    }
}
