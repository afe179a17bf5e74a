//! The records of a geometry set, as they are written.

use glam::{Vec2, Vec3};

use crate::formats::{FileProblem, text};

/// Each has the number of its line.
#[derive(Default)]
pub(super) struct Records<'a> {
    pub level: Option<(usize, &'a str)>,
    pub settings: Option<(usize, [f32; 21])>,
    pub connections: Vec<(usize, Connection)>,
    pub volumes: Vec<(usize, Volume)>,
    /// The first word of each line that is no record.
    pub skipped: Vec<(usize, &'a str)>,
}

pub(super) struct Connection {
    pub from: Vec3,
    pub to: Vec3,
    pub radius: f32,
    pub two_way: bool,
    pub area: u16,
    pub flags: u16,
}

pub(super) struct Volume {
    pub outline: Vec<Vec2>,
    pub area: u16,
    pub min_y: f32,
    pub max_y: f32,
}

pub(super) fn parse(source: &str) -> Result<Records<'_>, FileProblem> {
    let lines = text::lines(source).map(|(number, line)| (number, line.trim()));
    let mut lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    let mut records = Records::default();
    while let Some((line, record)) = lines.next() {
        let fault = |cause: String| FileProblem::at_line(line, cause);
        let second = |keyword: &str, first: usize| {
            fault(format!("line {first} is an `{keyword}` line too; take one of them out"))
        };
        let (keyword, rest) = record.split_once(char::is_whitespace).unwrap_or((record, ""));
        match keyword {
            "f" | "F" => {
                let name = rest.trim().trim_matches('"');
                if let Some((first, _)) = records.level.replace((line, name)) {
                    return Err(second("f", first));
                }
            }
            "s" | "S" => {
                let settings = numbers(rest, "the settings line").map_err(fault)?;
                if let Some((first, _)) = records.settings.replace((line, settings)) {
                    return Err(second("s", first));
                }
            }
            "c" | "C" => records.connections.push((line, connection(rest).map_err(fault)?)),
            "v" | "V" => records.volumes.push((line, volume(line, rest, &mut lines)?)),
            _ if keyword.parse::<f32>().is_ok() => {
                let cause = "numbers that belong to no record; check the count of the volume above";
                return Err(fault(cause.to_owned()));
            }
            _ => records.skipped.push((line, keyword)),
        }
    }
    Ok(records)
}

fn numbers<const N: usize>(words: &str, what: &str) -> Result<[f32; N], String> {
    let words = words.split_whitespace().take_while(|word| !word.starts_with('#'));
    let all: Vec<_> = words.map(text::number).collect::<Result<_, _>>()?;
    let count = all.len();
    all.try_into().map_err(|_| format!("{what} needs {N} numbers, and has {count}"))
}

pub(super) fn whole(number: f32, what: &str) -> Result<u16, String> {
    let whole = number as u16;
    (f32::from(whole) == number).then_some(whole).ok_or_else(|| {
        format!("{what} is {number}; it must be a whole number from 0 to {}", u16::MAX)
    })
}

fn connection(words: &str) -> Result<Connection, String> {
    let [sx, sy, sz, ex, ey, ez, radius, two_way, area, flags] = numbers(words, "a connection")?;
    Ok(Connection {
        from: Vec3::new(sx, sy, sz),
        to: Vec3::new(ex, ey, ez),
        radius,
        two_way: two_way != 0.0,
        area: whole(area, "the area")?,
        flags: whole(flags, "the sum of the flags")?,
    })
}

/// Takes its corners from `lines`.
fn volume<'a>(
    line: usize,
    words: &str,
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
) -> Result<Volume, FileProblem> {
    let fault = |cause: String| FileProblem::at_line(line, cause);
    let [count, area, min_y, max_y] = numbers(words, "a volume").map_err(fault)?;
    let count = whole(count, "the number of corners").map_err(fault)?;
    let area = whole(area, "the area").map_err(fault)?;
    let is_record = |words: &str| {
        matches!(
            words.split_whitespace().next(),
            Some("f" | "F" | "s" | "S" | "c" | "C" | "v" | "V")
        )
    };
    let mut outline = Vec::new();
    for read in 0..count {
        let Some((line, words)) = lines.next().filter(|(_, words)| !is_record(words)) else {
            return Err(fault(format!("the volume has {count} corners, and only {read} follow")));
        };
        let corner = numbers(words, "a volume's corner");
        let [x, _, z] = corner.map_err(|cause| FileProblem::at_line(line, cause))?;
        outline.push(Vec2::new(x, z));
    }
    Ok(Volume { outline, area, min_y, max_y })
}
