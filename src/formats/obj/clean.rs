//! The pass in front of obj-rs, which panics on some statements, refuses others that exporters
//! write, and gives no line numbers. What leaves here is only `v x y z` and `f a b c …`, checked.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::names::Names;
use super::statements::statements;
use crate::Warning;
use crate::formats::{FileProblem, MOST_TRIANGLES, text};

/// Statements of the format that say nothing about where its faces are.
const UNUSED_STATEMENTS: &[&str] = &[
    "vt",
    "vn",
    "vp",
    "vc",
    "s",
    "l",
    "p",
    "mg",
    "usemtl",
    "mtllib",
    "usemap",
    "maplib",
    "cstype",
    "deg",
    "bmat",
    "step",
    "curv",
    "curv2",
    "parm",
    "trim",
    "hole",
    "scrv",
    "sp",
    "end",
    "con",
    "bevel",
    "c_interp",
    "d_interp",
    "lod",
    "shadow_obj",
    "trace_obj",
    "ctech",
    "stech",
];

/// A vertex whose position could not be read. It keeps its number, so that later ones keep theirs.
pub(super) struct BadVertex {
    pub line: usize,
    pub cause: String,
}

/// An OBJ file cut down to what obj-rs takes. Faces are apart from vertices so that they can come
/// last, which lets a face name a vertex further down the file.
#[derive(Default)]
pub(super) struct Cleaned {
    pub vertex_text: String,
    pub face_text: String,
    /// The line of each face.
    pub face_lines: Vec<usize>,
    /// By index from 0.
    pub bad_vertices: BTreeMap<usize, BadVertex>,
    pub skipped: Skipped,
    pub names: Names,
    vertex_count: usize,
    triangle_count: usize,
    /// The line and vertex number of each corner that named a vertex not yet read.
    early_corners: Vec<(usize, usize)>,
}

/// Statements that may have held geometry: how many, and the first.
#[derive(Default)]
pub(super) struct Skipped {
    count: usize,
    first: Option<(usize, String)>,
}

impl Skipped {
    fn add(&mut self, line: usize, keyword: &str) {
        self.count += 1;
        self.first.get_or_insert_with(|| (line, keyword.to_owned()));
    }

    fn first_problem(&self) -> Option<(usize, String)> {
        let (line, keyword) = self.first.as_ref()?;
        let cause = match keyword.as_str() {
            "surf" => "free-form surfaces are not read; export them as polygons".to_owned(),
            "call" => "`call` is not followed; export the level as one file".to_owned(),
            _ => format!("{} is not an OBJ statement", text::quoted(keyword)),
        };
        Some((*line, cause))
    }

    pub fn warning(&self) -> Option<Warning> {
        let (line, cause) = self.first_problem()?;
        Some(Warning::new(format!("line {line}: {cause} (lines skipped: {})", self.count), None))
    }
}

pub(super) fn clean(text: &str) -> Result<Cleaned, FileProblem> {
    let mut cleaned = Cleaned::default();
    for (line, statement) in statements(text) {
        let mut words = statement.split_ascii_whitespace();
        match words.next() {
            Some("v" | "V") => cleaned.add_vertex(line, words),
            Some("f" | "F" | "fo") => {
                cleaned.add_face(line, words).map_err(|cause| FileProblem::at_line(line, cause))?;
                if cleaned.triangle_count > MOST_TRIANGLES {
                    return Err(FileProblem::TooManyTriangles);
                }
            }
            Some("o" | "O") => cleaned.names.start_object(cleaned.face_lines.len(), words),
            Some("g" | "G") => cleaned.names.start_groups(cleaned.face_lines.len(), words),
            Some(keyword) if !UNUSED_STATEMENTS.contains(&keyword) => {
                cleaned.skipped.add(line, keyword);
            }
            _ => {}
        }
    }
    let count = cleaned.vertex_count;
    if let Some(&(line, number)) = cleaned.early_corners.iter().find(|corner| corner.1 > count) {
        let cause = format!("the face names vertex {number}, but the file has {count}");
        return Err(FileProblem::at_line(line, cause));
    }
    if count == 0 {
        return Err(match cleaned.skipped.first_problem() {
            Some((line, cause)) => FileProblem::at_line(line, cause + ", and there is no vertex"),
            None => FileProblem::Empty,
        });
    }
    Ok(cleaned)
}

impl Cleaned {
    fn add_vertex<'a>(&mut self, line: usize, words: impl Iterator<Item = &'a str>) {
        let coordinates = coordinates(words).unwrap_or_else(|cause| {
            self.bad_vertices.insert(self.vertex_count, BadVertex { line, cause });
            ["0"; 3]
        });
        let [x, y, z] = coordinates;
        self.vertex_text.extend(["v ", x, " ", y, " ", z, "\n"]);
        self.vertex_count += 1;
    }

    fn add_face<'a>(
        &mut self,
        line: usize,
        corners: impl Iterator<Item = &'a str>,
    ) -> Result<(), String> {
        self.face_text.push('f');
        let mut count = 0;
        for corner in corners {
            let (number, digits) = vertex_number(corner, self.vertex_count)?;
            if number > self.vertex_count {
                self.early_corners.push((line, number));
            }
            match digits {
                Some(digits) => self.face_text.extend([" ", digits]),
                None => write!(self.face_text, " {number}").expect("a string takes any text"),
            }
            count += 1;
        }
        if count < 3 {
            return Err(format!("a face needs at least 3 corners, and this one has {count}"));
        }
        self.triangle_count += count - 2;
        self.face_text.push('\n');
        self.face_lines.push(line);
        Ok(())
    }
}

/// The three words of a vertex's position. A weight or a colour may follow them.
fn coordinates<'a>(mut words: impl Iterator<Item = &'a str>) -> Result<[&'a str; 3], String> {
    let mut coordinates = [""; 3];
    for (count, coordinate) in coordinates.iter_mut().enumerate() {
        let too_few = || format!("a vertex needs 3 coordinates, and this one has {count}");
        *coordinate = words.next().ok_or_else(too_few)?;
        text::number(coordinate)?;
    }
    match words.find(|word| matches!(*word, "v" | "f")) {
        Some(keyword) => Err(format!("`{keyword}` follows the vertex; a line break is missing")),
        None => Ok(coordinates),
    }
}

/// The vertex, counted from 1, of a corner such as `7`, `7/2/5` or `-1//3`. With it comes the
/// corner's own text for that number, if it has one, which is quicker to copy than to print.
fn vertex_number(corner: &str, vertices_so_far: usize) -> Result<(usize, Option<&str>), String> {
    let end = corner.bytes().position(|byte| byte == b'/').unwrap_or(corner.len());
    match corner[..end].parse::<isize>() {
        Ok(0) => Err("the face names vertex 0, but OBJ counts vertices from 1".to_owned()),
        Ok(number @ 1..) => Ok((number.unsigned_abs(), Some(&corner[..end]))),
        Ok(back) => vertices_so_far
            .checked_add_signed(back)
            .map(|index| (index + 1, None))
            .ok_or_else(|| {
                format!("the face names vertex {back}, but only {vertices_so_far} come before it")
            }),
        Err(_) => Err(format!("{} is not a vertex number", text::quoted(corner))),
    }
}
