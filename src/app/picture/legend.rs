//! The rows of the legend.

use super::palette::Rgb;

/// A row of the legend.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key {
    pub name: &'static str,
    pub swatch: Swatch,
    pub is_minor: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Swatch {
    Fill(Rgb),
    Line { colour: Rgb, alpha: u8, width: f32 },
    Dot(Rgb),
    Stripes(&'static [Rgb]),
}
