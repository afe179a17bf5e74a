//! The triangles of a mesh, in its own space.

use ::gltf::json::mesh::{Mode, Primitive, Semantic};
use ::gltf::json::validation::Checked::{Invalid, Valid};
use ::gltf::json::{Index, Mesh};
use glam::{DAffine3, DVec3, Vec3};
use rustc_hash::FxHashMap;

use super::accessor::{self, index_below};
use super::buffers::Buffers;
use super::document::{DRACO, Fault, compressed, damaged, described, item};
use crate::formats::{FileProblem, MOST_TRIANGLES};

pub(super) fn check_triangle_count(count: usize) -> Result<(), Fault> {
    if count > MOST_TRIANGLES {
        return Err(FileProblem::TooManyTriangles.to_string());
    }
    Ok(())
}

/// It has only the vertices that its triangles use.
#[derive(Default)]
pub(super) struct Shape {
    vertices: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Shape {
    /// Adds a copy at `place` to a level's lists. A mirror keeps the faces looking outward.
    pub fn add(
        &self,
        place: DAffine3,
        vertices: &mut Vec<Vec3>,
        triangles: &mut Vec<[u32; 3]>,
    ) -> Result<(), Fault> {
        let first = vertices.len();
        vertices.extend(self.vertices.iter().map(|&at| place.transform_point3(at).as_vec3()));
        if let Some(bad) = vertices[first..].iter().find(|vertex| !vertex.is_finite()) {
            return Err(format!("a vertex lands at {bad}; mend the mesh or its transform"));
        }
        let is_mirrored = place.matrix3.determinant() < 0.0;
        let wound = |&[a, b, c]: &[u32; 3]| if is_mirrored { [a, c, b] } else { [a, b, c] };
        triangles.extend(self.triangles.iter().map(|each| wound(each).map(|v| first as u32 + v)));
        Ok(())
    }
}

pub(super) struct Shapes<'a> {
    buffers: &'a Buffers<'a>,
    /// The last that were read, and their accessor. Some exporters give all of a level's primitives
    /// one list.
    positions: (Option<usize>, Vec<[f64; 3]>),
}

impl<'a> Shapes<'a> {
    pub fn new(buffers: &'a Buffers<'a>) -> Self {
        Self { buffers, positions: Default::default() }
    }

    /// `weights` are a node's for the morph targets, in place of the mesh's own.
    pub fn read(&mut self, index: Index<Mesh>, weights: Option<&[f32]>) -> Result<Shape, Fault> {
        let mesh = item(&self.buffers.document.meshes, "mesh", index.value())?;
        let weights = weights.or(mesh.weights.as_deref()).unwrap_or_default();
        let mut shape = Shape::default();
        for primitive in &mesh.primitives {
            self.add(primitive, weights, &mut shape).map_err(|cause| {
                format!("{}: {cause}", described("mesh", index.value(), &mesh.name))
            })?;
            check_triangle_count(shape.triangles.len())?;
        }
        Ok(shape)
    }

    fn add(&mut self, from: &Primitive, weights: &[f32], shape: &mut Shape) -> Result<(), Fault> {
        let mode = match from.mode {
            Valid(mode @ (Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan)) => mode,
            Valid(_) => return Ok(()),
            Invalid => return Err(damaged("a primitive has a mode that glTF does not have")),
        };
        let Some(number) = from.attributes.get(&Valid(Semantic::Positions)).map(Index::value)
        else {
            return Ok(());
        };
        let is_packed = from.extensions.iter().any(|all| all.others.contains_key(DRACO));
        let accessors = &self.buffers.document.accessors;
        if is_packed && item(accessors, "accessor", number)?.buffer_view.is_none() {
            return Err(compressed("Draco"));
        }
        if self.positions.0 != Some(number) {
            self.positions = (Some(number), accessor::read(self.buffers, number)?);
        }
        let positions = &self.positions.1;
        let moves = morph(self.buffers, from, weights, positions.len())?;
        let position = |vertex: usize| {
            DVec3::from(positions[vertex]) + moves.get(vertex).copied().unwrap_or_default()
        };
        let mut numbers = FxHashMap::default();
        for triangle in triangles(mode, &corners(self.buffers, from, positions.len())?)? {
            shape.triangles.push(triangle.map(|vertex| {
                *numbers.entry(vertex).or_insert_with(|| {
                    shape.vertices.push(position(vertex));
                    shape.vertices.len() as u32 - 1
                })
            }));
        }
        Ok(())
    }
}

/// How far the morph targets together move each vertex. Empty if none has a weight.
fn morph(
    buffers: &Buffers,
    primitive: &Primitive,
    weights: &[f32],
    vertex_count: usize,
) -> Result<Vec<DVec3>, Fault> {
    let mut sums = Vec::new();
    for (target, &weight) in primitive.targets.iter().flatten().zip(weights) {
        let Some(index) = target.positions.filter(|_| weight != 0.0) else { continue };
        let moves = accessor::read(buffers, index.value())?;
        if moves.len() != vertex_count {
            let count = moves.len();
            return Err(damaged(format!(
                "a morph target moves {count} of {vertex_count} vertices"
            )));
        }
        sums.resize(vertex_count, DVec3::ZERO);
        for (sum, step) in sums.iter_mut().zip(moves) {
            *sum += f64::from(weight) * DVec3::from(step);
        }
    }
    Ok(sums)
}

fn corners(buffers: &Buffers, primitive: &Primitive, count: usize) -> Result<Vec<usize>, Fault> {
    let Some(indices) = primitive.indices else { return Ok((0..count).collect()) };
    let checked = |[number]: [f64; 1]| {
        index_below(number, count).ok_or_else(|| {
            damaged(format!("a triangle names vertex {number} of {count}, numbered from 0"))
        })
    };
    accessor::read(buffers, indices.value())?.into_iter().map(checked).collect()
}

fn triangles(mode: Mode, corners: &[usize]) -> Result<Vec<[usize; 3]>, Fault> {
    let triples = corners.windows(3);
    Ok(match mode {
        Mode::TriangleFan => triples.map(|c| [corners[0], c[1], c[2]]).collect(),
        Mode::TriangleStrip => {
            let wound = triples.enumerate().map(|(i, c)| [c[0], c[1 + i % 2], c[2 - i % 2]]);
            // A repeated corner only joins one strip to the next.
            wound.filter(|[a, b, c]| a != b && b != c && c != a).collect()
        }
        _ => match corners.as_chunks() {
            (whole, []) => whole.to_vec(),
            _ => return Err(damaged(format!("{} corners make no whole triangles", corners.len()))),
        },
    })
}
