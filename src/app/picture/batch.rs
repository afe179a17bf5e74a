//! A sketch with its colours chosen, laid out as the GPU takes it.

use glam::Vec3;

use super::ink::Ink;
use super::{Figures, Key, Sketch, Swatch};

#[derive(Default)]
pub struct Batch {
    pub solid: Faces,
    pub translucent: Faces,
    pub strokes: Strokes,
    pub prominent: Strokes,
    pub figures: Figures,
    /// A row for each meaning that occurs.
    pub legend: Vec<Key>,
}

/// Three entries a triangle.
#[derive(Default)]
pub struct Faces {
    pub positions: Vec<[f32; 3]>,
    pub colours: Vec<[u8; 4]>,
}

/// One entry a line. A point is a line with no length.
#[derive(Default)]
pub struct Strokes {
    pub starts: Vec<[f32; 3]>,
    pub ends: Vec<[f32; 3]>,
    pub colours: Vec<[u8; 4]>,
    pub widths: Vec<f32>,
}

impl Batch {
    pub fn new(sketch: &Sketch) -> Self {
        puffin::profile_scope!("colour shapes");
        let mut batch = Self::default();
        for &(corners, tag) in &sketch.triangles {
            batch.add_triangle(corners, tag.ink());
        }
        for figure in &sketch.figures {
            let ink = figure.tag.ink();
            batch.figures.push(figure, ink.colour);
            batch.add_key(ink, Swatch::Fill(ink.colour));
        }
        for &(ends, tag) in &sketch.lines {
            let ink = tag.ink();
            let (colour, alpha, width) = (ink.colour, ink.line_alpha, ink.line_width);
            batch.add_stroke(ends, width, ink);
            batch.add_key(ink, Swatch::Line { colour, alpha, width });
        }
        for &(position, tag) in &sketch.points {
            let ink = tag.ink();
            batch.add_stroke([position; 2], ink.point_width, ink);
            batch.add_key(ink, Swatch::Dot(ink.colour));
        }
        // The legend must not shuffle when a rebuild changes which shape comes first.
        batch.legend.sort_by_key(|key| {
            (
                matches!(key.swatch, Swatch::Dot(_)),
                matches!(key.swatch, Swatch::Line { .. }),
                key.name,
            )
        });
        batch
    }

    fn add_triangle(&mut self, corners: [Vec3; 3], ink: Ink) {
        let solid = ink.fill_alpha == u8::MAX;
        let faces = if solid { &mut self.solid } else { &mut self.translucent };
        let [red, green, blue] = ink.colour.map(|channel| f32::from(channel) * shade(corners));
        faces.positions.extend(corners.map(|corner| corner.to_array()));
        faces.colours.extend([[red as u8, green as u8, blue as u8, ink.fill_alpha]; 3]);
        self.add_key(ink, Swatch::Fill(ink.colour));
    }

    fn add_stroke(&mut self, [start, end]: [Vec3; 2], width: f32, ink: Ink) {
        let strokes = if ink.prominent { &mut self.prominent } else { &mut self.strokes };
        let [red, green, blue] = ink.colour;
        strokes.starts.push(start.to_array());
        strokes.ends.push(end.to_array());
        strokes.colours.push([red, green, blue, ink.line_alpha]);
        strokes.widths.push(width);
    }

    fn add_key(&mut self, ink: Ink, swatch: Swatch) {
        if !ink.name.is_empty() && !self.legend.iter().rev().any(|key| key.name == ink.name) {
            let swatch = ink.colours.map_or(swatch, Swatch::Stripes);
            self.legend.push(Key { name: ink.name, swatch, is_minor: ink.is_minor });
        }
    }
}

/// 1 for a level face, which keeps the legend's colour, and less for slopes and sides.
fn shade([a, b, c]: [Vec3; 3]) -> f32 {
    let normal = (b - a).cross(c - a).normalize_or(Vec3::Y);
    normal.abs().dot(Vec3::new(0.6, 1.0, 0.76)) / normal.abs().element_sum()
}
