//! The objects, groups and meshes that a level's file has names for.

use std::ops::Range;

use rustc_hash::FxHashMap;

/// Triangles of a [`Level`](super::Level) that go by one name. Parts may overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// As the file spells it.
    pub name: String,
    /// What first had the name.
    pub kind: PartKind,
    /// How many parts that one lay inside.
    pub depth: usize,
    /// Indices into the level's triangles: sorted, and with gaps between them.
    pub triangles: Vec<Range<usize>>,
}

/// What a [`Part`] is in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PartKind {
    /// An OBJ object, or a glTF node with its children.
    Object,
    /// An OBJ group.
    Group,
    /// A glTF mesh, wherever it stands.
    Mesh,
}

impl PartKind {
    /// The word for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Object => "object",
            Self::Group => "group",
            Self::Mesh => "mesh",
        }
    }
}

impl Part {
    /// How many triangles it has.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn triangle_count(&self) -> usize {
        self.triangles.iter().map(Range::len).sum()
    }
}

/// Gathers parts as a file is read. All that has one name becomes one part.
#[derive(Default)]
pub(crate) struct PartList {
    parts: Vec<Part>,
    numbers: FxHashMap<String, usize>,
}

impl PartList {
    /// A part's ranges must come in the order of their starts. Without a name or a triangle,
    /// nothing is added.
    pub fn add(&mut self, name: &str, kind: PartKind, depth: usize, triangles: Range<usize>) {
        if name.is_empty() || triangles.is_empty() {
            return;
        }
        let number = *self.numbers.entry(name.to_owned()).or_insert_with(|| {
            self.parts.push(Part { name: name.to_owned(), kind, depth, triangles: Vec::new() });
            self.parts.len() - 1
        });
        let ranges = &mut self.parts[number].triangles;
        match ranges.last_mut() {
            Some(last) if triangles.start <= last.end => last.end = last.end.max(triangles.end),
            _ => ranges.push(triangles),
        }
    }

    pub fn get(&self, name: &str) -> Option<&Part> {
        self.numbers.get(name).map(|&number| &self.parts[number])
    }

    pub fn finish(self) -> Vec<Part> {
        self.parts
    }
}
