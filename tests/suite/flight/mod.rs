//! The flight graph, its stitches and its paths.

mod brute;
mod building;
mod ends;
mod openings;
mod random;

use std::sync::Arc;

use navscope::Progress;
use navscope::flight::{
    FlightBuilder, FlightError, FlightGraph, FlightPath, FlightResult, FlightSettings,
};
use navscope::glam::Vec3;
use navscope::stitch::{Piece, StitchSettings};

use crate::kit::Sketch;

fn settings(radius: f32, spacing: f32, margin: f32) -> FlightSettings {
    let mut settings = FlightSettings::default();
    (settings.radius, settings.spacing, settings.margin) = (radius, spacing, margin);
    settings
}

fn piece(sketch: &Sketch) -> Piece {
    Piece::new(Arc::new(sketch.level()))
}

fn placed(mut piece: Piece, position: Vec3, angles: [f32; 3]) -> Piece {
    piece.position = position;
    [piece.yaw, piece.pitch, piece.roll] = angles;
    piece
}

/// A solid around the origin.
fn cube(half: f32) -> Sketch {
    Sketch::new().block([-half, half], [-half, half], [-half, half])
}

fn unstitched(pieces: &[Piece], settings: FlightSettings) -> Result<FlightGraph, FlightError> {
    FlightBuilder::default().build(pieces, &settings, &Progress::default())
}

fn stitched(pieces: &[Piece], settings: FlightSettings) -> FlightGraph {
    let mut graph = unstitched(pieces, settings).unwrap();
    graph.stitch(&StitchSettings::default()).unwrap();
    graph
}

#[track_caller]
fn complete(result: FlightResult) -> FlightPath {
    match result {
        FlightResult::Complete(path) => path,
        other => panic!("not complete: {other:?}"),
    }
}

fn point_within(random: &mut fastrand::Rng, reach: f32) -> Vec3 {
    Vec3::from_array([(); 3].map(|()| (2.0 * random.f32() - 1.0) * reach))
}

fn any_angles(random: &mut fastrand::Rng) -> [f32; 3] {
    [(); 3].map(|()| 360.0 * random.f32())
}
