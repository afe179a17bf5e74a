//! A greyscale PNG as a level: a vertex for each pixel, and two triangles between each four.

use std::io::Cursor;

use glam::Vec3;
use png::{BitDepth, ColorType, Decoder, DecodingError, Transformations};

use super::{Content, FileProblem, Opened, ReadOptions, UpAxis};
use crate::{Level, Warning};

/// The side of the largest square that is read. Its level takes 600 MB.
const LARGEST_SIDE: u64 = 4097;
const SIGNATURE: &[u8] = b"\x89PNG";

/// How large a height map is in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HeightMapScale {
    /// Metres from one pixel to the next; by default 1.
    pub pixel_size: f32,
    /// The height of white in metres, where black is 0; by default 25.5, so that each grey of an
    /// 8-bit image is 0.1 m above the last.
    pub white_height: f32,
}

impl Default for HeightMapScale {
    fn default() -> Self {
        Self { pixel_size: 1.0, white_height: 25.5 }
    }
}

impl HeightMapScale {
    pub(crate) fn validate(&self) -> Result<(), HeightMapError> {
        let values = [("pixel size", self.pixel_size), ("height of white", self.white_height)];
        match values.into_iter().find(|&(_, value)| !(value > 0.0 && value.is_finite())) {
            Some((name, value)) => Err(HeightMapError::BadScale { name, value }),
            None => Ok(()),
        }
    }
}

/// Why an image is no height map.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum HeightMapError {
    /// It is of another format, whatever its name says.
    #[error("the file is not a PNG image; export the height map as a greyscale PNG")]
    NotPng,
    /// The decoder gave up, in these words.
    #[error("the image is damaged or cut short ({0}); export it again")]
    Damaged(String),
    /// A pixel is not grey.
    #[error(
        "the image has colour, first in column {column} of row {row}; a height map is grey, so \
         convert it to greyscale"
    )]
    Colour {
        /// From 0, at the left.
        column: usize,
        /// From 0, at the top.
        row: usize,
    },
    /// It has no ground between its pixels.
    #[error("the image is {0} by {1} pixels; each is a corner, so it needs at least 2 by 2")]
    TooSmall(u32, u32),
    /// Its level would not fit in memory.
    #[error(
        "the image is {0} by {1} pixels, which is more than {LARGEST_SIDE} by {LARGEST_SIDE}; \
         scale it down and raise the pixel size to match"
    )]
    TooLarge(u32, u32),
    /// The pixel size or the height of white is out of range.
    #[error("the {name} is {value}; it must be a number of metres above 0")]
    BadScale {
        /// Which, in words.
        name: &'static str,
        /// As it was given.
        value: f32,
    },
}

struct Image {
    width: usize,
    /// Row by row from the top, with white as `u16::MAX`.
    greys: Vec<u16>,
    transparent_pixels: usize,
}

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Opened, FileProblem> {
    let scale = options.height_map_scale();
    let image = scale.validate().and_then(|()| decode(bytes)).map_err(FileProblem::HeightMap)?;
    let level = Level::new(image.vertices(scale), image.triangles());
    // An image has no up axis to choose.
    let upright = ReadOptions { up: UpAxis::Y, flip: false, ..*options };
    let level = upright.apply(level.map_err(FileProblem::Scaled)?)?;
    let count = image.transparent_pixels;
    let message =
        format!("transparency is ignored, so it makes no holes (pixels that have some: {count})");
    let warnings = Vec::from_iter((count > 0).then(|| Warning::new(message, None)));
    Ok(Opened { content: Content::Level(level), warnings })
}

fn decode(bytes: &[u8]) -> Result<Image, HeightMapError> {
    if !bytes.starts_with(SIGNATURE) {
        return Err(HeightMapError::NotPng);
    }
    let damaged = |error: DecodingError| {
        HeightMapError::Damaged(error.to_string().trim_end_matches('.').to_owned())
    };
    let mut decoder = Decoder::new(Cursor::new(bytes));
    // Palettes, and greys of under 8 bits, become plain samples.
    decoder.set_transformations(Transformations::EXPAND);
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    let too_large = HeightMapError::TooLarge(width, height);
    if width < 2 || height < 2 {
        return Err(HeightMapError::TooSmall(width, height));
    } else if u64::from(width) * u64::from(height) > LARGEST_SIDE * LARGEST_SIDE {
        return Err(too_large);
    }
    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut samples = vec![0; reader.output_buffer_size().ok_or(too_large)?];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    samples.truncate(frame.buffer_size());
    Image::new(&samples, frame.width as usize, frame.color_type, frame.bit_depth)
}

impl Image {
    fn new(
        samples: &[u8],
        width: usize,
        colour_type: ColorType,
        depth: BitDepth,
    ) -> Result<Self, HeightMapError> {
        let sample_bytes = if depth == BitDepth::Sixteen { 2 } else { 1 };
        let has_alpha = matches!(colour_type, ColorType::GrayscaleAlpha | ColorType::Rgba);
        let colour_bytes = (colour_type.samples() - usize::from(has_alpha)) * sample_bytes;
        let pixels = samples.chunks_exact(colour_type.samples() * sample_bytes);
        let mut image =
            Self { width, greys: Vec::with_capacity(pixels.len()), transparent_pixels: 0 };
        for (index, pixel) in pixels.enumerate() {
            let (colour, alpha) = pixel.split_at(colour_bytes);
            let grey = &colour[..sample_bytes];
            if colour.chunks_exact(sample_bytes).any(|channel| channel != grey) {
                return Err(HeightMapError::Colour { column: index % width, row: index / width });
            }
            // One byte, repeated, is the same share of white.
            image.greys.push(u16::from_be_bytes([grey[0], grey[sample_bytes - 1]]));
            image.transparent_pixels += usize::from(alpha.iter().any(|&byte| byte != u8::MAX));
        }
        Ok(image)
    }

    fn vertices(&self, scale: HeightMapScale) -> Vec<Vec3> {
        let vertex = |(index, &grey): (usize, &u16)| {
            let [x, z] = [index % self.width, index / self.width].map(|count| count as f32);
            let y = f64::from(grey) / f64::from(u16::MAX) * f64::from(scale.white_height);
            Vec3::new(x * scale.pixel_size, y as f32, z * scale.pixel_size)
        };
        self.greys.iter().enumerate().map(vertex).collect()
    }

    /// They depend on the greys alone, so a triangle keeps its number at any scale.
    fn triangles(&self) -> Vec<[u32; 3]> {
        let (width, height) = (self.width, self.greys.len() / self.width);
        let rise = |from: usize, to: usize| self.greys[from].abs_diff(self.greys[to]);
        let mut triangles = Vec::with_capacity(2 * (width - 1) * (height - 1));
        for a in (0..width * (height - 1)).filter(|pixel| pixel % width + 1 < width) {
            let [b, c, d] = [a + width, a + width + 1, a + 1];
            // The more level diagonal follows a cliff's edge instead of notching it.
            let halves = if rise(a, c) <= rise(b, d) {
                [[a, b, c], [a, c, d]]
            } else {
                [[a, b, d], [b, c, d]]
            };
            triangles.extend(halves.map(|corners| corners.map(|pixel| pixel as u32)));
        }
        triangles
    }
}
