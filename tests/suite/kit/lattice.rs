//! Ready-made ground of squares, some left out: full of corners that touch and edges in line.

use std::collections::BTreeSet;

use fastrand::Rng;
use navscope::Builder;
use navscope::glam::{Vec3, vec3};

use super::{Place, Site, Sketch, product, settings};

/// The side of a square, in metres.
const PITCH: f32 = 2.0;

pub struct Lattice {
    squares: BTreeSet<(i16, i16)>,
}

fn point(x: f32, z: f32) -> Vec3 {
    vec3(x, 0.0, z) * PITCH
}

impl Lattice {
    /// A row of text for each row of squares, in which `.` is ground.
    pub fn drawn(rows: &[&str]) -> Self {
        let cells = rows.iter().zip(0..).flat_map(|(row, z)| {
            row.chars().zip(0..).filter(|&(cell, _)| cell == '.').map(move |(_, x)| (x, z))
        });
        Self { squares: cells.collect() }
    }

    pub fn random(random: &mut Rng) -> Self {
        let (half, blocked) = (random.i16(3..8), random.choice([0.1, 0.2, 0.3, 0.4]).unwrap());
        let squares = product(-half..half, -half..half).filter(|_| random.f32() > blocked);
        Self { squares: squares.collect() }
    }

    pub fn build(&self, place: Place, tile_size: u32) -> Site {
        let span = |low: i16| [low, low + 1].map(|end| f32::from(end) * PITCH);
        let add = |sketch: Sketch, &(x, z): &(i16, i16)| sketch.floor(span(x), 0.0, span(z));
        let settings = settings(|settings| {
            (settings.builder, settings.tile_size) = (Builder::AsIs, tile_size);
        });
        self.squares.iter().fold(Sketch::new(), add).build(place, &settings)
    }

    /// The squares dealt out at random to some sketches.
    pub fn dealt(&self, count: usize, random: &mut Rng) -> Vec<Sketch> {
        let span = |low: i16| [low, low + 1].map(|end| f32::from(end) * PITCH);
        let mut hands = vec![Sketch::new(); count];
        for &(x, z) in &self.squares {
            let hand = &mut hands[random.usize(..count)];
            *hand = std::mem::take(hand).floor(span(x), 0.0, span(z));
        }
        hands
    }

    /// The sides of squares that have no ground beyond them.
    pub fn walls(&self) -> Vec<[Vec3; 2]> {
        let sides = product(self.squares.iter().copied(), [(1, 0), (0, 1), (-1, 0), (0, -1)]);
        let walls = sides.filter(|((x, z), (dx, dz))| !self.squares.contains(&(x + dx, z + dz)));
        let ends = walls.map(|((x, z), (dx, dz))| {
            let middle = point(f32::from(2 * x + 1 + dx), f32::from(2 * z + 1 + dz)) / 2.0;
            let half = point(dz.into(), dx.into()) / 2.0;
            [middle - half, middle + half]
        });
        ends.collect()
    }

    /// More often than not it is exactly on a vertex or an edge of a square.
    pub fn random_point(&self, random: &mut Rng) -> Vec3 {
        let &(x, z) = self.squares.iter().nth(random.usize(..self.squares.len())).unwrap();
        let anywhere = random.f32().clamp(0.01, 0.99);
        let [dx, dz] = [(); 2].map(|()| random.choice([0.0, 1.0, 0.5, anywhere]).unwrap());
        point(f32::from(x) + dx, f32::from(z) + dz)
    }
}
