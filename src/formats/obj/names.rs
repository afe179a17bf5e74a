//! Which faces belong to which objects (`o`) and groups (`g`).

use crate::formats::text;
use crate::nav::PartList;
use crate::{Part, PartKind};

/// Faces that have the same object and groups, from `first_face` to the next run.
#[derive(Default)]
struct Run {
    first_face: usize,
    object: String,
    groups: Vec<String>,
}

#[derive(Default)]
pub(super) struct Names(Vec<Run>);

impl Names {
    /// An object's name may hold spaces. It ends the groups of the faces before it.
    pub fn start_object<'a>(&mut self, face: usize, words: impl Iterator<Item = &'a str>) {
        let unused = self.0.pop_if(|run| run.first_face == face);
        let groups = unused.map(|run| run.groups).unwrap_or_default();
        self.0.push(Run {
            first_face: face,
            object: text::name(&Vec::from_iter(words).join(" ")),
            groups,
        });
    }

    /// Each word is a group.
    pub fn start_groups<'a>(&mut self, face: usize, words: impl Iterator<Item = &'a str>) {
        let object = self.0.last().map(|run| run.object.clone()).unwrap_or_default();
        self.0.push(Run { first_face: face, object, groups: words.map(text::name).collect() });
    }

    /// `first_triangles` has the first triangle of each face, and then the number of triangles.
    pub fn parts(&self, first_triangles: &[usize]) -> Vec<Part> {
        let mut parts = PartList::default();
        let ends = self.0.iter().skip(1).map(|next| next.first_face);
        for (run, end) in self.0.iter().zip(ends.chain([first_triangles.len() - 1])) {
            let triangles = first_triangles[run.first_face]..first_triangles[end];
            parts.add(&run.object, PartKind::Object, 0, triangles.clone());
            for group in &run.groups {
                let depth = usize::from(!run.object.is_empty());
                parts.add(group, PartKind::Group, depth, triangles.clone());
            }
        }
        parts.finish()
    }
}
