//! `navscope render`: the window's view as a PNG, with no display.

#[cfg(test)]
mod tests;

use std::fmt;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser};
use navscope::glam::Vec3;
use navscope::scene::{BuiltScene, Scene};
use navscope::{Builder, Level, NavMesh, Progress, draw, formats};
use serde::Serialize;

use super::BadUsage;
use super::filter::FilterOptions;
use super::load::{self, Loaded};
use super::options::{BuildOptions, point};
use super::output::{self, Output, row};
use super::status::Status;
use crate::app::gpu::{Canvas, headless};
use crate::app::picture::{Backdrop, Batch, Camera, Display, LevelModel, Picture, Shared, Sketch};
use crate::app::picture::{Colouring, Extent, Layer, LayerKind, Route};

/// With four samples a pixel, a picture this large on both sides takes 2 GB to draw.
const LONGEST_SIDE: u32 = 8192;
/// In a picture taller than this, lines grow with it.
const UNSCALED_HEIGHT: f32 = 900.0;

#[derive(clap::Args)]
pub struct Render {
    /// A level (.obj, .glb, .gltf, .mesh, .png), a scene (.toml, .gset) or a saved navmesh (.navmesh, .bin)
    file: PathBuf,
    /// The picture to write
    #[arg(short, long, value_name = "OUT.png", value_parser = png_path)]
    output: PathBuf,
    /// In pixels
    #[arg(long, value_name = "WIDTHxHEIGHT", default_value = "1600x900", value_parser = size)]
    size: [u32; 2],
    /// Look straight down
    #[arg(long)]
    top: bool,
    /// Look from this far around Y and this far above the horizon, in degrees
    #[arg(long, value_name = "YAW,PITCH", allow_hyphen_values = true, value_parser = angles)]
    #[arg(conflicts_with = "top")]
    angle: Option<[f32; 2]>,
    /// What to draw over the level; several may be given, with commas between
    #[arg(long, value_delimiter = ',', default_value = "navmesh", value_parser = layer_names())]
    layer: Vec<String>,
    /// Hide everything above this height
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, value_parser = height)]
    cut: Option<f32>,
    /// Draw a path from here
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = point)]
    #[arg(requires = "to")]
    from: Option<Vec3>,
    /// Draw a path to here
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = point)]
    #[arg(requires = "from")]
    to: Option<Vec3>,
    /// Draw on a light background
    #[arg(long)]
    light: bool,
    #[command(flatten)]
    filter: FilterOptions,
    #[command(flatten)]
    options: BuildOptions,
}

fn png_path(text: &str) -> Result<PathBuf, &'static str> {
    let is_png = Path::new(text).extension().is_some_and(|end| end.eq_ignore_ascii_case("png"));
    if is_png { Ok(text.into()) } else { Err("the picture's name must end in .png") }
}

fn size(text: &str) -> Result<[u32; 2], String> {
    let side =
        |text: &str| text.trim().parse().ok().filter(|side| (1..=LONGEST_SIDE).contains(side));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(x, y)| Some([side(x)?, side(y)?]));
    sides.ok_or_else(|| format!("a size is two numbers from 1 to {LONGEST_SIDE}, such as 1600x900"))
}

fn height(text: &str) -> Result<f32, &'static str> {
    text.trim().parse().ok().filter(|number: &f32| number.is_finite()).ok_or("it must be a number")
}

fn angles(text: &str) -> Result<[f32; 2], &'static str> {
    let pair = text.split_once(',').and_then(|(a, b)| Some([height(a).ok()?, height(b).ok()?]));
    let pair = pair.filter(|[_, pitch]| pitch.abs() <= 90.0);
    pair.ok_or("it must be a yaw and a pitch from -90 to 90, such as 30,40")
}

fn layer_names() -> PossibleValuesParser {
    Layer::ALL
        .iter()
        // One build has nothing to be compared with.
        .filter(|layer| !matches!(layer.kind, LayerKind::Change))
        .map(|layer| PossibleValue::new(layer.id).help(layer.tooltip.trim_end_matches('.')))
        .into()
}

impl Render {
    pub fn run(self, output: Output) -> anyhow::Result<()> {
        output.print(&self.draw()?)
    }

    fn draw(&self) -> anyhow::Result<Answer> {
        let mut loaded = load::navmesh_sparing(&self.file, &self.options, Some(&self.output))?;
        self.filter.apply(&mut loaded)?;
        let mut sketches = self.layers(&loaded)?;
        let Loaded { scene, built: BuiltScene { mesh, filter, level, .. }, mut warnings } = loaded;
        let mut solids = Sketch::default();
        solids.obstacles(&scene.obstacles);
        sketches.push(solids);
        sketches.push(agents(&scene, &mesh, &mut warnings)?);
        let ends = self.from.zip(self.to);
        let route = ends.map(|ends| Route::find(&mesh, &filter, ends.into())).transpose()?;
        sketches.extend(route.iter().map(|route| route.sketch.clone()));

        let [width, height] = self.size;
        let pixels_per_point = (height as f32 / UNSCALED_HEIGHT).max(1.0);
        let canvas = Canvas { width, height, pixels_per_point };
        let level = level.map(|level| Shared::new(LevelModel::new(Level::clone(&level))));
        let extent =
            level.as_ref().map_or_else(|| Extent::of_mesh(&mesh), |model| model.extent.clone());
        let picture = Picture {
            camera: self.camera().framing(&extent.outline, canvas.aspect()),
            backdrop: if self.light { Backdrop::LIGHT } else { Backdrop::DARK },
            display: Display { cut: self.cut, ..Display::default() },
            extent: extent.bounds,
            agent: mesh.agent(),
            level,
            batches: sketches.iter().map(|sketch| Shared::new(Batch::new(sketch))).collect(),
        };
        let pixels = headless::render(&picture, canvas)?;
        formats::write_atomically(&self.output, &encode_png(&pixels, canvas)?)?;

        let status = route.as_ref().map(|route| Status::of(&route.result).name());
        let length = route.and_then(|route| route.length);
        let file = self.output.display().to_string();
        Ok(Answer { output: file, width, height, status, length, warnings })
    }

    fn camera(&self) -> Camera {
        match self.angle {
            Some([yaw, pitch]) => Camera::default().turned_to(yaw.to_radians(), pitch.to_radians()),
            None if self.top => Camera::default().top_view(),
            None => Camera::default(),
        }
    }

    fn layers(&self, loaded: &Loaded) -> anyhow::Result<Vec<Sketch>> {
        let Loaded { scene, built: BuiltScene { mesh, level, .. }, .. } = loaded;
        let level = level
            .as_deref()
            .filter(|_| scene.pieces.iter().all(|piece| piece.builder == Builder::Voxel));
        let level = level.filter(|_| scene.saved_mesh().is_none());
        let sketch = |layer: &Layer| {
            let shapes = match (layer.kind, level) {
                (LayerKind::Mesh(layer), _) => draw::mesh(mesh, layer),
                (LayerKind::Stage(stage), Some(level)) => {
                    draw::stage(level, &scene.settings, stage, None, &Progress::default())?
                }
                (LayerKind::Unwalkable, _) if loaded.built.level.is_some() => {
                    loaded.explainer().unwalkable_ground(None, &Progress::default())?
                }
                (LayerKind::Unwalkable | LayerKind::Change, _) => {
                    return Err(BadUsage(format!("the layer {} needs a level", layer.id)).into());
                }
                (LayerKind::Stage(_), None) => {
                    let cure =
                        format!("the layer {} needs a level and the voxel builder", layer.id);
                    return Err(BadUsage(cure).into());
                }
            };
            Ok(Sketch::from(&shapes))
        };
        Layer::ALL
            .iter()
            .filter(|layer| self.layer.iter().any(|id| id == layer.id))
            .map(sketch)
            .collect()
    }
}

/// The scene's agents where they start, and their goals.
fn agents(scene: &Scene, mesh: &NavMesh, warnings: &mut Vec<String>) -> anyhow::Result<Sketch> {
    let spawned = scene.crowd.spawn(mesh)?;
    warnings.extend(
        spawned.warnings.iter().map(ToString::to_string).inspect(|text| output::warn(text)),
    );
    let mut sketch = Sketch::default();
    sketch.crowd(&spawned.crowd, &Colouring::default(), &Default::default());
    Ok(sketch)
}

fn encode_png(pixels: &[[u8; 4]], canvas: Canvas) -> Result<Vec<u8>, png::EncodingError> {
    let opaque: Vec<u8> =
        pixels.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]).collect();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, canvas.width, canvas.height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&opaque)?;
    writer.finish()?;
    Ok(bytes)
}

#[derive(Serialize)]
struct Answer {
    output: String,
    width: u32,
    height: u32,
    /// Of the path, if one was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<f32>,
    warnings: Vec<String>,
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        row(formatter, "wrote", format!("{} ({}x{})", self.output, self.width, self.height))?;
        match (self.status, self.length) {
            (Some(status), Some(length)) => {
                row(formatter, "path", format!("{status}, {length:.2} m"))
            }
            (Some(_), None) => row(formatter, "path", "off the mesh"),
            (None, _) => Ok(()),
        }
    }
}
