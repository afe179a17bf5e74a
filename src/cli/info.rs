//! `navscope info`: what a file holds.

use std::collections::HashMap;
use std::fmt;
use std::path::PathBuf;

use anyhow::Context;
use navscope::glam::Vec3;
use navscope::{Level, LevelError, NavMesh, scene, stitch};
use serde::Serialize;

use super::detour::SetSummary;
use super::options::FileOptions;
use super::output::{Output, point_text, row};
use super::summary::MeshSummary;
use super::{load, parts};

#[derive(clap::Args)]
pub struct Info {
    /// A level (.obj, .glb, .gltf, .mesh, .png), a scene (.toml, .gset) or a saved navmesh (.navmesh, .bin)
    file: PathBuf,
    #[command(flatten)]
    options: FileOptions,
}

impl Info {
    pub fn run(self, output: Output) -> anyhow::Result<()> {
        let (mut scene, warnings) = load::open(&self.file, &self.options, &[])?;
        self.options.check_names(&scene.pieces).with_context(|| self.file.display().to_string())?;
        self.options.leave_out(&mut scene.pieces);
        let level = match scene.saved_mesh().filter(|_| scene.pieces.is_empty()) {
            Some(mesh) => detail_surface(mesh)?,
            None => stitch::merged_level(&scene.pieces)?,
        };
        let is_scene = scene::is_scene_file(&self.file) || scene::is_geometry_set(&self.file);
        let markup = is_scene.then_some(MarkupSummary {
            pieces: scene.files().count(),
            areas: scene.markup.areas.len(),
            links: scene.markup.links.len(),
            agents: scene.crowd.agents.len(),
        });
        let detour = SetSummary::of(scene.navmesh_file().unwrap_or(&self.file))?;
        let (vertices, triangles) = match detour.as_ref().filter(|_| scene.pieces.is_empty()) {
            Some(set) => (set.vertices, set.detail_triangles),
            None => (level.vertices().len(), level.triangles().len()),
        };
        output.print(&Answer {
            vertices,
            triangles,
            bounds: level.bounds().map(|bounds| [bounds.min.to_array(), bounds.max.to_array()]),
            surface_area: level.surface_area(),
            mesh: scene.saved_mesh().map(MeshSummary::of),
            detour,
            markup,
            names: parts::names(&scene.pieces),
            warnings,
        })
    }
}

fn detail_surface(mesh: &NavMesh) -> Result<Level, LevelError> {
    let mut vertices = Vec::new();
    let mut indices = HashMap::new();
    let mut index_of = |corner: Vec3| {
        *indices.entry(corner.to_array().map(f32::to_bits)).or_insert_with(|| {
            vertices.push(corner);
            vertices.len() as u32 - 1
        })
    };
    let mut triangles = Vec::new();
    for polygon in mesh.polygons() {
        triangles.extend(polygon.triangles().map(|corners| corners.map(&mut index_of)));
    }
    Level::new(vertices, triangles)
}

#[derive(Serialize)]
struct Answer {
    vertices: usize,
    triangles: usize,
    bounds: Option<[[f32; 3]; 2]>,
    surface_area: f64,
    #[serde(flatten)]
    mesh: Option<MeshSummary>,
    #[serde(skip_serializing_if = "Option::is_none")]
    detour: Option<SetSummary>,
    #[serde(flatten)]
    markup: Option<MarkupSummary>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    names: Vec<parts::Name>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct MarkupSummary {
    pieces: usize,
    areas: usize,
    links: usize,
    agents: usize,
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        row(formatter, "vertices", self.vertices)?;
        row(formatter, "triangles", self.triangles)?;
        if let Some([min, max]) = self.bounds {
            row(formatter, "bounds", format_args!("{} to {}", point_text(min), point_text(max)))?;
        }
        row(formatter, "surface area", format_args!("{:.1} m²", self.surface_area))?;
        if let Some(MarkupSummary { pieces, areas, links, agents }) = self.markup {
            row(formatter, "pieces", pieces)?;
            row(formatter, "areas", areas)?;
            row(formatter, "links", links)?;
            row(formatter, "agents", agents)?;
        }
        parts::rows(formatter, &self.names)?;
        self.mesh.as_ref().map_or(Ok(()), |mesh| mesh.fmt(formatter))?;
        self.detour.as_ref().map_or(Ok(()), |set| set.fmt(formatter))
    }
}
