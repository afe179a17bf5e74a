//! Walking the scene's tree of nodes, and finding where each stands.

use ::gltf::json::{Node, Value};
use glam::{DAffine3, DQuat, DVec3, Mat4};

use super::accessor;
use super::buffers::Buffers;
use super::document::{Document, Fault, INSTANCING, damaged, described, item};
use crate::formats::text;

const NO_TURN: [f64; 4] = [0.0, 0.0, 0.0, 1.0];

/// A node of the scene.
pub(super) struct Visit<'a> {
    number: usize,
    pub node: &'a Node,
    world_from_node: DAffine3,
    /// How many of its ancestors have names.
    pub depth: usize,
    /// Its descendants are the visits after it and before this one.
    pub end: usize,
}

enum Step {
    /// A node's number, and its parent's visit.
    Enter(usize, Option<usize>),
    Leave(usize),
}

#[derive(Clone, Copy)]
enum State {
    Unseen,
    Entered,
    Left,
}

/// Each node before its children. It keeps a stack of its own, since a tree may be of any depth.
pub(super) fn walk(document: &Document) -> Result<Vec<Visit<'_>>, Fault> {
    let mut visits: Vec<Visit> = Vec::new();
    let mut states = vec![State::Unseen; document.nodes.len()];
    let mut steps = Vec::from_iter(roots(document).into_iter().rev().map(|n| Step::Enter(n, None)));
    while let Some(step) = steps.pop() {
        let (number, parent) = match step {
            Step::Enter(number, parent) => (number, parent.map(|visit| &visits[visit])),
            Step::Leave(visit) => {
                visits[visit].end = visits.len();
                states[visits[visit].number] = State::Left;
                continue;
            }
        };
        let node = item(&document.nodes, "node", number)?;
        match std::mem::replace(&mut states[number], State::Entered) {
            State::Unseen => {}
            State::Entered => return Err(in_cycle(number, node)),
            State::Left => {
                let node = described("node", number, &node.name);
                return Err(damaged(format!("{node} is in the scene's tree twice")));
            }
        }
        let world_from_parent = parent.map_or(DAffine3::IDENTITY, |above| above.world_from_node);
        let depth = parent.map_or(0, |above| above.depth + usize::from(!above.name().is_empty()));
        let (visit, world_from_node) = (visits.len(), world_from_parent * parent_from_node(node));
        visits.push(Visit { number, node, world_from_node, depth, end: visit });
        steps.push(Step::Leave(visit));
        let children = node.children.iter().flatten().rev();
        steps.extend(children.map(|child| Step::Enter(child.value(), Some(visit))));
    }
    // With no scene every node is read, and only a cycle can keep one from having a root.
    match states.iter().position(|state| matches!(state, State::Unseen)) {
        Some(number) if document.scenes.is_empty() => {
            Err(in_cycle(number, &document.nodes[number]))
        }
        _ => Ok(visits),
    }
}

fn in_cycle(number: usize, node: &Node) -> Fault {
    damaged(format!("the parents of {} run in a cycle", described("node", number, &node.name)))
}

fn roots(document: &Document) -> Vec<usize> {
    if let Some(scene) = document.scenes.get(document.scene_number()) {
        return scene.nodes.iter().map(|root| root.value()).collect();
    }
    let children = document.nodes.iter().flat_map(|node| node.children.iter().flatten());
    let children: rustc_hash::FxHashSet<_> = children.map(|child| child.value()).collect();
    (0..document.nodes.len()).filter(|number| !children.contains(number)).collect()
}

fn parent_from_node(node: &Node) -> DAffine3 {
    match node.matrix {
        Some(columns) => DAffine3::from_mat4(Mat4::from_cols_array(&columns).as_dmat4()),
        None => transform(
            node.translation.unwrap_or_default().map(f64::from),
            node.rotation.unwrap_or_default().0.map(f64::from),
            node.scale.unwrap_or([1.0; 3]).map(f64::from),
        ),
    }
}

fn transform(translation: [f64; 3], rotation: [f64; 4], scale: [f64; 3]) -> DAffine3 {
    // Files round a quaternion's numbers, and it would then scale as well as turn.
    let rotation = DQuat::from_array(rotation).normalize();
    DAffine3::from_scale_rotation_translation(scale.into(), rotation, DVec3::from(translation))
}

impl Visit<'_> {
    /// A node with a mesh always has one, so that it can be left out.
    pub fn name(&self) -> String {
        let name = text::name(self.node.name.as_deref().unwrap_or_default());
        if name.is_empty() && self.node.mesh.is_some() {
            format!("node {}", self.number)
        } else {
            name
        }
    }

    pub fn fault(&self, cause: Fault) -> Fault {
        format!("{}: {cause}", described("node", self.number, &self.node.name))
    }

    pub fn is_skinned(&self) -> bool {
        self.node.mesh.is_some() && self.node.skin.is_some()
    }

    /// Where its mesh stands: in one place, or in one for each instance.
    pub fn places(&self, buffers: &Buffers) -> Result<Vec<DAffine3>, Fault> {
        if self.is_skinned() {
            // glTF has the joints place a skinned mesh, and not its node.
            return Ok(vec![DAffine3::IDENTITY]);
        }
        let instancing = self.node.extensions.as_ref().and_then(|all| all.others.get(INSTANCING));
        let Some(attributes) = instancing.map(|extension| &extension["attributes"]) else {
            return Ok(vec![self.world_from_node]);
        };
        let translations = attribute(buffers, &attributes["TRANSLATION"])?;
        let rotations = attribute(buffers, &attributes["ROTATION"])?;
        let scales = attribute(buffers, &attributes["SCALE"])?;
        let counts = [translations.len(), rotations.len(), scales.len()];
        let count = counts.into_iter().fold(1, usize::max);
        if counts.iter().any(|&each| each != 0 && each != count) {
            return Err(damaged(
                "its instances' translations, rotations and scales differ in number",
            ));
        }
        let place = |instance: usize| {
            let translation = translations.get(instance).copied().unwrap_or_default();
            let rotation = rotations.get(instance).copied().unwrap_or(NO_TURN);
            let scale = scales.get(instance).copied().unwrap_or([1.0; 3]);
            self.world_from_node * transform(translation, rotation, scale)
        };
        Ok((0..count).map(place).collect())
    }
}

/// Empty if the instances do not have it.
fn attribute<const N: usize>(buffers: &Buffers, number: &Value) -> Result<Vec<[f64; N]>, Fault> {
    match number.as_u64().and_then(|number| number.try_into().ok()) {
        Some(number) => accessor::read(buffers, number),
        None if number.is_null() => Ok(Vec::new()),
        None => Err(damaged("an attribute of its instances names no accessor")),
    }
}
