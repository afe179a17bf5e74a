//! A large level: streets between buildings that have rooms, doors, stairs and storeys.

use fastrand::Rng;
use navscope::glam::{Affine3A, Quat, vec3};
use navscope::{Level, LevelError};

use crate::solids::Solids;

/// The distance from one street to the next, in metres.
pub const BLOCK: f32 = 50.0;
/// From a building's middle to its outer walls.
const HALF: f32 = 16.0;
const STOREY: f32 = 3.3;
const WALL: f32 = 0.3;
const DOOR: f32 = 2.6;
const STEPS: u8 = 11;

pub fn name(blocks: u16) -> String {
    format!("city, {} m", f32::from(blocks) * BLOCK)
}

/// Whether a level's name is that of a generated city, which is the large level of a run.
pub fn is_named(level: &str) -> bool {
    level.starts_with("city, ")
}

/// The same city each time, of `blocks` by `blocks` buildings.
pub fn generate(blocks: u16) -> Result<Level, LevelError> {
    let (mut city, mut random) = (Solids::default(), Rng::with_seed(1));
    let all = [0.0, f32::from(blocks) * BLOCK];
    city.solid(all, [-1.0, 0.0], all);
    // Decks over the crossings of one diagonal, with no way up, are goals that cannot be reached.
    for corner in (0..blocks).map(|block| f32::from(block) * BLOCK) {
        let deck = [corner + 0.5, corner + 6.5];
        city.solid(deck, [8.0, 8.0 + WALL], deck);
    }
    for row in 0..blocks {
        for column in 0..blocks {
            let middle = vec3(f32::from(column) + 0.5, 0.0, f32::from(row) + 0.5) * BLOCK;
            // Half the buildings stand askew, so that not every wall lies along the grid.
            let yaw = if random.bool() { 0.0 } else { (random.f32() - 0.5) * 0.5 };
            city.world_from_local =
                Affine3A::from_rotation_translation(Quat::from_rotation_y(yaw), middle);
            city.block(&mut random);
        }
    }
    city.into_level()
}

/// One building by itself.
pub fn tower(storeys: u8) -> Result<Level, LevelError> {
    let (mut tower, mut random) = (Solids::default(), Rng::with_seed(1));
    tower.solid([-HALF, HALF], [-1.0, 0.0], [-HALF, HALF]);
    (0..storeys).for_each(|storey| tower.storey(storey, &mut random));
    tower.into_level()
}

impl Solids {
    fn block(&mut self, random: &mut Rng) {
        for storey in 0..random.u8(1..=5) {
            self.storey(storey, random);
        }
        for side in [-HALF - 3.5, HALF + 2.5] {
            for _ in 0..3 {
                let along = (random.f32() * 2.0 - 1.0) * HALF;
                self.solid([along, along + 2.0], [0.0, 1.4], [side, side + 1.0]);
            }
        }
    }

    /// Three halls side by side. A flight in an outer one leads up through the ceiling.
    fn storey(&mut self, storey: u8, random: &mut Rng) {
        let floor = f32::from(storey) * STOREY;
        let (y, ceiling) =
            ([floor, floor + STOREY - WALL], [floor + STOREY - WALL, floor + STOREY]);
        let inner = HALF - WALL;
        for x in [[-HALF, -inner], [inner, HALF]] {
            self.solid(x, y, [-inner, inner]);
        }
        for z in [-HALF, -5.0, 5.0, inner] {
            let door = random.f32() * 20.0 - 11.0;
            self.solid([-HALF, door], y, [z, z + WALL]);
            self.solid([door + DOOR, HALF], y, [z, z + WALL]);
        }

        let well = if storey.is_multiple_of(2) { [-12.0, -9.0] } else { [9.0, 12.0] };
        for step in (0..STEPS).map(f32::from) {
            let top = floor + STOREY * (step + 1.0) / f32::from(STEPS);
            self.solid([step * 0.5, (step + 1.0) * 0.5], [floor, top], well);
        }
        self.solid([-HALF, HALF], ceiling, [-HALF, well[0]]);
        self.solid([-HALF, HALF], ceiling, [well[1], HALF]);
        self.solid([-HALF, -1.0], ceiling, well);
        self.solid([f32::from(STEPS) * 0.5, HALF], ceiling, well);
    }
}
