//! The colours of the 3D view.
//!
//! The hues follow Okabe and Ito's set for colour-blind readers, and things that must be told
//! apart also differ in lightness, width or label. They are the same in both themes.

use super::{Key, Swatch};

pub type Rgb = [u8; 3];

pub(super) const SKY: Rgb = [64, 170, 240];
pub(super) const NAVY: Rgb = [6, 44, 92];
pub(super) const YELLOW: Rgb = [255, 222, 56];
pub(super) const ORANGE: Rgb = [236, 156, 24];
pub(super) const VERMILION: Rgb = [240, 98, 48];
pub(super) const GREEN: Rgb = [44, 214, 160];
pub(super) const PURPLE: Rgb = [214, 112, 178];
pub(super) const PINK: Rgb = [255, 150, 214];
pub(super) const CRIMSON: Rgb = [250, 60, 96];
pub(super) const INDIGO: Rgb = [48, 26, 128];
pub(super) const LAVENDER: Rgb = [196, 186, 250];
pub(super) const WHITE: Rgb = [255, 255, 255];
pub(super) const GREY: Rgb = [128, 134, 146];

/// How many colours [`category_colour`] has before it repeats.
pub const CATEGORY_COUNT: usize = 10;
pub(super) const CATEGORIES: [Rgb; CATEGORY_COUNT] = [
    SKY,
    ORANGE,
    [0, 168, 122],
    PURPLE,
    [232, 216, 70],
    [64, 104, 220],
    [222, 92, 30],
    [136, 220, 210],
    [146, 104, 216],
    [160, 178, 72],
];

/// For agents, which stand on the blue of the navmesh.
pub(super) const GROUPS: [Rgb; 6] =
    [ORANGE, [226, 104, 184], GREEN, YELLOW, [150, 110, 240], VERMILION];

/// Dark violet through teal to pale green, rising evenly in lightness.
pub(super) const RAMP: [Rgb; 5] =
    [[70, 24, 110], [56, 88, 156], [32, 148, 146], [92, 190, 160], [170, 222, 190]];

/// Idle blue through yellow to alarming red.
pub(super) const HEAT: [Rgb; 5] = [[84, 132, 226], YELLOW, ORANGE, VERMILION, CRIMSON];

/// A colour for one of many things that have no order.
pub fn category_colour(index: usize) -> Rgb {
    CATEGORIES[index % CATEGORY_COUNT]
}

/// Dark at 0 and pale at 1.
pub fn ramp_colour(share: f32) -> Rgb {
    blend(&RAMP, share)
}

pub(super) fn blend(stops: &[Rgb], share: f32) -> Rgb {
    let position = share.clamp(0.0, 1.0) * (stops.len() - 1) as f32;
    let step = (position as usize).min(stops.len() - 2);
    let mix = |low: u8, high: u8| {
        f32::from(low) + (f32::from(high) - f32::from(low)) * (position - step as f32)
    };
    [0, 1, 2].map(|channel| mix(stops[step][channel], stops[step + 1][channel]) as u8)
}

/// The colours of everything that is not a tagged shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Backdrop {
    pub top: Rgb,
    pub bottom: Rgb,
    pub grid: Rgb,
    pub level: Rgb,
    pub steep: Rgb,
}

impl Backdrop {
    pub const DARK: Self = Self {
        top: [38, 43, 53],
        bottom: [22, 25, 31],
        grid: [104, 114, 134],
        level: [188, 193, 202],
        steep: [206, 140, 92],
    };

    pub const LIGHT: Self = Self {
        top: [238, 241, 246],
        bottom: [210, 216, 226],
        grid: [128, 138, 156],
        level: [198, 200, 206],
        steep: [236, 164, 108],
    };

    pub fn steep_key(&self) -> Key {
        Key { name: "Too steep", swatch: Swatch::Fill(self.steep), is_minor: false }
    }
}
