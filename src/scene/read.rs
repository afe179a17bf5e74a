//! From the text of a scene file to a [`Scene`]. Every fault is told with its line.

use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeTable, Deserializer};

use super::tables::{AreaTable, File, Key, LinkTable, Number};
use super::{Scene, read_obstacles, read_pieces, saved_mesh};
use crate::formats::{self, FileError, FileProblem, ReadOptions, decimals, text};
use crate::{AreaId, AreaPrism, BuildSettings, OffMeshLink};

const VERSION: &str = "1";
const TABLES_THAT_REPEAT: &[&str] =
    &["piece", "link", "area", "obstacle", "toggle", "check", "probe"];
const TABLES_THAT_DO_NOT: &[&str] = &["import", "build", "stitch", "flight", "filter", "crowd"];
/// The parser speaks of Rust's types, and the writer of a scene does not.
const PLAINER_WORDS: [(&str, &str); 6] = [
    ("unknown field", "unknown key"),
    ("missing field", "missing key"),
    ("expected f64", "expected a number"),
    ("expected a sequence", "expected a list in [brackets]"),
    ("expected a boolean", "expected true or false"),
    ("invalid type: map", "invalid type: table"),
];

/// What is wrong, and at which byte of the text.
pub(super) struct Fault {
    offset: usize,
    cause: String,
}

impl Fault {
    pub(super) fn at(span: Range<usize>, cause: impl ToString) -> Self {
        Self { offset: span.start, cause: cause.to_string() }
    }

    /// With the text of the line, since the parser's message seldom names the key.
    fn of_parser(error: &toml::de::Error, source: &str) -> Self {
        let span = error.span().unwrap_or_default();
        let plainer = |message: String, &(from, to): &(&str, &str)| message.replace(from, to);
        let mut cause = PLAINER_WORDS.iter().fold(error.message().to_owned(), plainer);
        let line = source.lines().nth(line_number(source, span.start) - 1).unwrap_or("").trim();
        if !line.is_empty() {
            cause += &format!(", in {}", text::quoted(line));
        }
        if line.contains('\\') {
            cause += "; write paths with / and not \\";
        } else if line.contains(['“', '”', '‘', '’']) {
            cause += "; use straight quotation marks";
        } else if has_decimal_comma(line) {
            cause += "; write decimals with a point";
        }
        Self::at(span, cause)
    }
}

/// As in `radius = 0,5`. In a list, such a comma splits two numbers.
fn has_decimal_comma(line: &str) -> bool {
    let value = line.split_once('=').and_then(|(_, value)| value.split_whitespace().next());
    value.is_some_and(|value| decimals::with_point(value).is_some())
}

/// The file that a key names.
pub(super) fn named_file(folder: &Path, name: &Spanned<String>) -> Result<PathBuf, Fault> {
    let path = formats::named_file(folder, name.get_ref());
    if name.get_ref().contains(char::is_control) && !path.exists() {
        let cause = "between double quotes, \\ and a letter make a control character, and no such \
                     file is there; write paths with / and not \\";
        return Err(Fault::at(name.span(), cause));
    }
    Ok(path)
}

fn line_number(source: &str, offset: usize) -> usize {
    1 + source.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

pub(super) fn scene(
    path: &Path,
    change: impl FnOnce(&mut ReadOptions),
) -> Result<Scene, FileError> {
    let bytes = formats::read(path)?;
    let decoded = text::decode(&bytes).map_err(|problem| problem.in_file(path))?;
    let source = with_plain_line_ends(&decoded);
    let folder = path.parent().unwrap_or(Path::new(""));
    let read = |file: File| {
        let mut read_options = file.import.read()?;
        change(&mut read_options);
        Ok(Scene { read_options, ..assemble(file, folder, &read_options)? })
    };
    let mut scene = parse(&source).and_then(read).map_err(|fault| {
        FileProblem::at_line(line_number(&source, fault.offset), fault.cause).in_file(path)
    })?;
    scene.origins.bytes = Some(bytes.into());
    Ok(scene)
}

/// TOML knows fewer line ends than editors write.
pub(super) fn with_plain_line_ends(text: &str) -> String {
    text::lines(text).map(|(_, line)| line).collect::<Vec<_>>().join("\n")
}

/// Finds the faults that show without opening another file.
pub(super) fn check(source: &str) -> Result<(), String> {
    let check = |file: File| file.import.read().and_then(|_| furnish(Scene::empty(), &file));
    parse(source).and_then(check).map(drop).map_err(|fault| fault.cause)
}

fn parse(source: &str) -> Result<File, Fault> {
    let table = DeTable::parse(source).map_err(|error| Fault::of_parser(&error, source))?;
    if let Some(version) = table.get_ref().get("version") {
        let written = &source[version.span()];
        if written.trim_end_matches(".0") != VERSION {
            let written = text::quoted(written);
            let cause =
                format!("the version is {written}; this navscope reads only version = {VERSION}");
            return Err(Fault::at(version.span(), cause));
        }
    }
    for (key, value) in table.get_ref() {
        let (name, is_list) = (key.get_ref().as_ref(), value.get_ref().is_array());
        let cause = if TABLES_THAT_REPEAT.contains(&name) && !is_list {
            format!("head each {name} with double brackets: [[{name}]]")
        } else if name == "agent" && is_list {
            "head the agent that the mesh is built for with single brackets, [agent], and each \
             agent of the crowd with [[crowd.agent]]"
                .to_owned()
        } else if let Some(agents) = value.get_ref().get("agent").filter(|_| name == "crowd")
            && !agents.get_ref().is_array()
        {
            let cause = "head each agent with double brackets: [[crowd.agent]]";
            return Err(Fault::at(agents.span(), cause));
        } else if TABLES_THAT_DO_NOT.contains(&name) && is_list {
            format!("there is only one `{name}` table; head it with single brackets: [{name}]")
        } else {
            continue;
        };
        return Err(Fault::at(key.span(), cause));
    }
    File::deserialize(Deserializer::from(table)).map_err(|error| Fault::of_parser(&error, source))
}

fn assemble(file: File, folder: &Path, options: &ReadOptions) -> Result<Scene, Fault> {
    let pieces = match &file.navmesh {
        Some(name) => saved_mesh::scene(name, &file.piece, folder, options)?,
        None => read_pieces::scene(&file.piece, folder, options)?,
    };
    let mut scene = furnish(pieces, &file)?;
    if scene.saved_mesh.is_some() && scene.pieces.is_empty() && scene.stitch.max_length > 0.0 {
        let message = "ignoring `max_length`: a saved navmesh has no walls to test stitches \
                       against; name its level to stitch it";
        scene.warnings.push(crate::Warning::new(message, None));
    }
    if file.navmesh_links == Some(false) {
        scene.take_links();
    }
    read_obstacles::add(&mut scene, &file.obstacle, folder, options)?;
    scene.probes = file.probe.into_iter().map(Into::into).collect();
    Ok(scene)
}

/// Adds what the tables that name no file say.
fn furnish(bare: Scene, file: &File) -> Result<Scene, Fault> {
    let (settings, stitch, flight) = (settings(file)?, file.stitch.read()?, file.flight.read()?);
    let mut scene = Scene { settings, stitch, flight, filter: file.filter.read()?, ..bare };
    scene.markup.links = file.link.iter().map(link).collect();
    for table in &file.area {
        add_area(&mut scene, table)?;
    }
    scene.checks = file.check.iter().map(|table| table.read()).collect::<Result<_, _>>()?;
    scene.toggles = file.toggle.iter().map(|table| table.read()).collect::<Result<_, _>>()?;
    if let Some(table) = &file.crowd {
        scene.crowd = table.read()?;
    }
    Ok(scene)
}

/// A key, and the field of some settings that it gives.
pub(super) type NumberKey<'a, T> = (&'a Key<Number>, fn(&mut T) -> &mut f32);

/// The defaults with `keys` laid over them. Each is checked in turn, so a fault has its line.
pub(super) fn numbers<T: Default, E: ToString>(
    keys: &[NumberKey<'_, T>],
    check: fn(&T) -> Result<(), E>,
) -> Result<T, Fault> {
    let mut settings = T::default();
    for (key, field) in keys {
        let Some(value) = key else { continue };
        *field(&mut settings) = value.get_ref().0;
        check(&settings).map_err(|error| Fault::at(value.span(), error))?;
    }
    Ok(settings)
}

fn settings(File { agent, build, .. }: &File) -> Result<BuildSettings, Fault> {
    let keys: [NumberKey<'_, BuildSettings>; 7] = [
        (&agent.radius, |settings| &mut settings.agent.radius),
        (&agent.height, |settings| &mut settings.agent.height),
        (&agent.max_climb, |settings| &mut settings.agent.max_climb),
        (&agent.max_slope, |settings| &mut settings.agent.max_slope),
        (&build.cell_size, |settings| &mut settings.cell_size),
        (&build.cell_height, |settings| &mut settings.cell_height),
        (&build.min_island_area, |settings| &mut settings.min_island_area),
    ];
    let mut settings = numbers(&keys, BuildSettings::validate)?;
    settings.tile_size = build.tile_size.map_or(settings.tile_size, |cells| cells.0);
    settings.merge_cells = build.merge_cells.unwrap_or(settings.merge_cells);
    Ok(settings)
}

fn link(table: &LinkTable) -> OffMeshLink {
    let mut link = OffMeshLink::new(table.from.0, table.to.0, table.two_way.unwrap_or(true));
    link.traits.flags = table.flags.map_or(link.traits.flags, |flags| flags.0);
    link.traits.area = table.area.map_or(link.traits.area, |area| area.0);
    link
}

/// One with no `id` is numbered after those before it, and those that a saved navmesh already has.
fn add_area(scene: &mut Scene, table: &Spanned<AreaTable>) -> Result<(), Fault> {
    let AreaTable { outline, min_y, max_y, cost, flags, id } = table.get_ref();
    let painted = scene.markup.areas.iter().map(|prism| prism.area);
    let AreaId(last) = painted.fold(scene.highest_saved_area(), AreaId::max);
    let too_many = || Fault::at(table.span(), format!("there can be at most {last} areas"));
    let area = id.map(|id| id.0).or(last.checked_add(1).map(AreaId)).ok_or_else(too_many)?;
    let heights = min_y.map_or(f32::NEG_INFINITY, |y| y.0)..=max_y.map_or(f32::INFINITY, |y| y.0);
    let mut prism = AreaPrism::new(outline.iter().map(|corner| corner.0).collect(), heights, area);
    prism.flags = flags.map(|flags| flags.0);
    prism.validate().map_err(|error| Fault::at(table.span(), error))?;
    if let Some(cost) = cost {
        let set = scene.filter.set_cost(area, cost.get_ref().0);
        set.map_err(|error| Fault::at(cost.span(), error))?;
    }
    scene.markup.areas.push(prism);
    Ok(())
}
