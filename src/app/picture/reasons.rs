//! The name and colour of each reason that a spot can have.

use navscope::explain::SpotReason;

use super::palette::{CRIMSON, GREY, ORANGE, PINK, Rgb, WHITE, YELLOW};

pub fn spot_reason_name(reason: SpotReason) -> &'static str {
    describe(reason).0
}

pub(super) fn describe(reason: SpotReason) -> (&'static str, Rgb) {
    match reason {
        SpotReason::Walkable => ("Walkable", WHITE),
        SpotReason::NoSurface => ("No surface", GREY),
        SpotReason::FacesDown => ("Faces down", [0, 140, 104]),
        SpotReason::TooSteep => ("Too steep", ORANGE),
        SpotReason::LowCeiling => ("Low ceiling", [128, 64, 208]),
        SpotReason::Ledge => ("Ledge", YELLOW),
        SpotReason::TooNarrow => ("Too near an edge", PINK),
        SpotReason::SmallRegion => ("Small island", [130, 255, 190]),
        SpotReason::InsideSolid => ("Inside a solid", [74, 78, 92]),
        SpotReason::Obstacle => ("Blocked by an obstacle", CRIMSON),
        other => (other.name(), GREY),
    }
}
