//! Polyanya's `.mesh`, versions 2 and 3: a flat navmesh, whose (x, y) becomes (x, 0, y).

use glam::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::triangulate::{Outline, Triangulator};
use super::{Content, FileProblem, Opened, ReadOptions, decimals, text};
use crate::Level;
use crate::nav::geom::plan::{ring_area, ring_edges};

/// How tall a wall between two walkable faces is made, in the file's units.
const FENCE_HEIGHT: f32 = 0.5;

#[derive(Clone, Copy, PartialEq)]
enum Version {
    Two,
    Three,
}

struct Face {
    line: usize,
    walkable: bool,
    /// Counter-clockwise seen from above.
    corners: Vec<usize>,
    /// The ends of each edge that cannot be crossed, and the face behind it if the file tells.
    walls: Vec<([usize; 2], Option<usize>)>,
}

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Opened, FileProblem> {
    let text = decimals::with_points(text::decode(bytes)?, |_| true);
    let words = text::lines(&text).flat_map(|(line, text)| {
        let before_comment = text.split('#').next().unwrap_or_default();
        before_comment.split_whitespace().map(move |word| (line, word))
    });
    let mut reader = Reader { words, line: 1 };
    let version = reader.header()?;
    let vertex_count = reader.integer("the number of vertices", 0, u32::MAX.into())?;
    let face_count = reader.integer("the number of faces", 0, u32::MAX.into())?;
    let vertices = (0..vertex_count).map(|_| reader.vertex(version, face_count));
    let vertices = vertices.collect::<Result<Vec<_>, _>>()?;
    let faces = (0..face_count).map(|_| reader.face(version, &vertices, face_count));
    let faces = faces.collect::<Result<Vec<_>, _>>()?;
    if let Some((line, word)) = reader.words.next() {
        let word = text::quoted(word);
        let cause =
            format!("{word} follows the last of {face_count} faces; check the header's counts");
        return Err(FileProblem::at_line(line, cause));
    }
    let level = options.apply(level_of(vertices, &faces)?)?;
    Ok(Opened { content: Content::Surface(level), warnings: Vec::new() })
}

fn level_of(mut vertices: Vec<Vec3>, faces: &[Face]) -> Result<Level, FileProblem> {
    let (mut triangulator, mut triangles) = (Triangulator::default(), Vec::new());
    for face in faces.iter().filter(|face| face.walkable) {
        if triangulator.add(&vertices, &face.corners, &mut triangles) == Outline::CrossesItself {
            let cause = "the face's outline crosses itself; list its corners in order";
            return Err(FileProblem::at_line(face.line, cause));
        }
    }
    // The as-is builder would join these edges, were no upright face standing on them.
    for [a, b] in inner_walls(&vertices, faces) {
        let top = vertices.len() as u32;
        vertices.extend([a, b].map(|foot| vertices[foot] + Vec3::Y * FENCE_HEIGHT));
        triangles.extend([[a as u32, b as u32, top + 1], [a as u32, top + 1, top]]);
    }
    Ok(Level::new(vertices, triangles).expect("the reader checks every number"))
}

/// The walls that have walkable ground on both sides, each once.
fn inner_walls(vertices: &[Vec3], faces: &[Face]) -> Vec<[usize; 2]> {
    let key = |ends: [usize; 2]| {
        let [a, b] = ends.map(|end| (vertices[end] + 0.0).to_array().map(f32::to_bits));
        (a.min(b), a.max(b))
    };
    let walkable = || faces.iter().filter(|face| face.walkable);
    let mut uses = FxHashMap::<_, usize>::default();
    for (a, b) in walkable().flat_map(|face| ring_edges(&face.corners)) {
        *uses.entry(key([a, b])).or_default() += 1;
    }
    let mut seen = FxHashSet::default();
    let inner = walkable().flat_map(|face| &face.walls).filter(|&&(ends, behind)| {
        uses[&key(ends)] > 1 || behind.is_some_and(|face| faces[face].walkable)
    });
    inner.map(|&(ends, _)| ends).filter(|&ends| seen.insert(key(ends))).collect()
}

struct Reader<Words> {
    words: Words,
    /// That of the latest word.
    line: usize,
}

impl<'a, Words: Iterator<Item = (usize, &'a str)>> Reader<Words> {
    fn problem(&self, cause: impl Into<String>) -> FileProblem {
        FileProblem::at_line(self.line, cause)
    }

    fn word(&mut self, what: &str) -> Result<&'a str, FileProblem> {
        let (line, word) = self.words.next().ok_or_else(|| {
            self.problem(format!(
                "the file ends before {what}; it is cut short, or its header's counts are too high"
            ))
        })?;
        self.line = line;
        Ok(word)
    }

    fn integer(&mut self, what: &str, least: i64, most: i64) -> Result<i64, FileProblem> {
        let word = self.word(what)?;
        word.parse().ok().filter(|number| (least..=most).contains(number)).ok_or_else(|| {
            let word = text::quoted(word);
            self.problem(format!(
                "{what} is {word}; it must be a whole number from {least} to {most}"
            ))
        })
    }

    fn coordinate(&mut self) -> Result<f32, FileProblem> {
        let word = self.word("a vertex's coordinate")?;
        text::number(word).map_err(|cause| self.problem(cause))
    }

    fn header(&mut self) -> Result<Version, FileProblem> {
        let empty = |_| FileProblem::at_line(1, "the file is empty; export the mesh again");
        if !self.word("its header").map_err(empty)?.eq_ignore_ascii_case("mesh") {
            return Err(self.problem(
                "the file does not start with `mesh`, so it is not a Polyanya mesh; export other \
                 kinds of .mesh as OBJ",
            ));
        }
        match self.word("the version")? {
            "2" => Ok(Version::Two),
            "3" => Ok(Version::Three),
            other => Err(self.problem(format!(
                "the version is {}; only versions 2 and 3 can be read",
                text::quoted(other)
            ))),
        }
    }

    fn vertex(&mut self, version: Version, face_count: i64) -> Result<Vec3, FileProblem> {
        let position = Vec3::new(self.coordinate()?, 0.0, self.coordinate()?);
        if version == Version::Two {
            for _ in 0..self.integer("the number of faces at a vertex", 0, u32::MAX.into())? {
                self.integer("a face at a vertex", -1, face_count - 1)?;
            }
        }
        Ok(position)
    }

    fn face(
        &mut self,
        version: Version,
        vertices: &[Vec3],
        face_count: i64,
    ) -> Result<Face, FileProblem> {
        let (first, lowest_neighbour) = match version {
            Version::Two => (0, -1),
            Version::Three => (1, -face_count),
        };
        let walkable =
            version == Version::Two || self.integer("a face's walkable flag", 0, 1)? == 1;
        let count = self.integer("a face's number of corners", 3, u32::MAX.into())?;
        let (line, last_vertex) = (self.line, vertices.len() as i64 - 1 + first);
        let corner =
            |_| Ok((self.integer("a face's vertex", first, last_vertex)? - first) as usize);
        let mut corners = (0..count).map(corner).collect::<Result<Vec<_>, FileProblem>>()?;

        let mut walls = Vec::new();
        // A corner's neighbour is across the edge that ends there.
        for (&start, &end) in corners.iter().cycle().skip(corners.len() - 1).zip(&corners) {
            let neighbour =
                self.integer("a face's neighbour", lowest_neighbour, face_count - 1 + first)?;
            if neighbour < first {
                let is_named = version == Version::Three && neighbour < 0;
                walls.push(([start, end], is_named.then(|| (-neighbour - 1) as usize)));
            }
        }
        if ring_area(&corners.iter().map(|&corner| vertices[corner]).collect::<Vec<_>>()) < 0.0 {
            corners.reverse();
        }
        Ok(Face { line, walkable, corners, walls })
    }
}
