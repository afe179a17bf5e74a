//! RecastDemo's test cases: the name of a level, and paths and rays to try on it.

use std::path::{Path, PathBuf};

use glam::Vec3;

use super::{FileError, FileProblem, decimals, named_file, text};
use crate::{AreaFilter, Flags, Warning};

/// Where the level is looked for, from the file's folder. The first is RecastDemo's own layout.
const LEVEL_FOLDERS: [&str; 5] = ["../Meshes", "", "Meshes", "../meshes", "../levels"];
const ROW: &str = "a row is `pf` or `rc`, then `sx sy sz ex ey ez include exclude`";

/// A test-case file. It holds questions, and no answers.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TestCases {
    /// As its `f` line names it.
    pub level: Option<PathBuf>,
    /// In the file's order. There is at least one.
    pub cases: Vec<TestCase>,
    /// Of the lines that were passed over.
    pub warnings: Vec<Warning>,
}

/// One `pf` or `rc` line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TestCase {
    /// Counted from 1.
    pub line: usize,
    /// Whether it asks for a ray along the surface, and not for a path.
    pub is_ray: bool,
    /// The start.
    pub from: Vec3,
    /// The goal.
    pub to: Vec3,
    /// The line's two masks. Every area costs 1.
    pub filter: AreaFilter,
}

impl TestCases {
    /// Reads the file, but not its level.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        Self::parse(&super::read(path)?).map_err(|problem| problem.in_file(path))
    }

    /// The level's file, if it is in one of the usual places. `path` is the test-case file's.
    pub fn find_level(&self, path: &Path) -> Option<PathBuf> {
        let (folder, name) = (path.parent()?, self.level.as_ref()?);
        let name = name.to_string_lossy();
        let in_folder = |place: &&str| named_file(&folder.join(place), &name);
        LEVEL_FOLDERS.iter().map(in_folder).find(|file| file.is_file())
    }

    fn parse(bytes: &[u8]) -> Result<Self, FileProblem> {
        let text = decimals::with_points(text::decode(bytes)?, |line| {
            line.starts_with(['p', 'P', 'r', 'R'])
        });
        let (mut file, mut last) = (Self::default(), 1);
        for (line, row) in text::lines(&text).filter(|(_, row)| !row.trim().is_empty()) {
            file.add(line, row.trim()).map_err(|cause| FileProblem::at_line(line, cause))?;
            last = line;
        }
        if file.cases.is_empty() {
            return Err(FileProblem::at_line(last, format!("the file ends with no test; {ROW}")));
        }
        Ok(file)
    }

    fn add(&mut self, line: usize, row: &str) -> Result<(), String> {
        let (word, rest) = row.split_once(char::is_whitespace).unwrap_or((row, ""));
        let keyword = word.trim_matches('"').to_ascii_lowercase();
        match keyword.as_str() {
            "pf" | "rc" => {
                let case = test_case(line, keyword == "rc", rest);
                self.cases.push(case.map_err(|cause| format!("{cause} ({ROW})"))?);
            }
            "f" => {
                let name = PathBuf::from(rest.trim().trim_matches('"').replace('\\', "/"));
                if self.level.replace(name.clone()).is_some_and(|first| first != name) {
                    return Err("a second level is named; give each a file of its own".to_owned());
                }
            }
            // It names one of RecastDemo's samples, which are all the voxel builder here.
            "s" => {}
            _ if row.starts_with('#') || row.starts_with("//") => {}
            // A test that was passed over would count as one that passed.
            _ if row.split([' ', '\t', ',', ';']).filter(|w| text::number(w).is_ok()).count()
                >= 6 =>
            {
                return Err(format!("{} is no kind of test ({ROW})", text::quoted(word)));
            }
            _ => {
                let message = format!("line {line}: ignoring {}", text::quoted(row));
                self.warnings.push(Warning::new(message, None));
            }
        }
        Ok(())
    }
}

fn test_case(line: usize, is_ray: bool, fields: &str) -> Result<TestCase, String> {
    let words = fields.split_whitespace().map(|word| word.trim_matches('"'));
    let words: Vec<_> = words.take_while(|word| !word.starts_with('#')).collect();
    let numbers: Vec<_> =
        words.iter().take(6).map(|word| text::number(word)).collect::<Result<_, _>>()?;
    let [_, _, _, _, _, _, include, exclude] = words[..] else {
        return Err(format!("the row has {} values and not 8", words.len()));
    };
    let mut filter = AreaFilter::default();
    (filter.include, filter.exclude) = (mask(include)?, mask(exclude)?);
    let (from, to) = (Vec3::from_slice(&numbers), Vec3::from_slice(&numbers[3..]));
    Ok(TestCase { line, is_ray, from, to, filter })
}

fn mask(word: &str) -> Result<Flags, String> {
    let digits = word.strip_prefix("0x").or(word.strip_prefix("0X")).unwrap_or(word);
    u16::from_str_radix(digits, 16).map(Flags).map_err(|_| {
        format!("{} is not a mask of flags, in hexadecimal up to 0xffff", text::quoted(word))
    })
}
