//! Meshes of random yards beside an oracle that knows only their boxes, and none of the builder.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use navscope::glam::{Affine3A, Quat, Vec2, Vec3, Vec3Swizzles, vec2, vec3};
use navscope::{Agent, IslandId, Ray};

use crate::kit::{Cases, PLACES, Site, Sketch, judge, product, settings};

const HALF_SIZE: f32 = 5.0;
/// Between the oracle's points, in metres.
const PITCH: f32 = 0.05;
/// The oracle's agent is this much wider or narrower in radius, to cover its own coarseness.
const SLACK: f32 = 0.09;

struct Block {
    centre: Vec2,
    half_size: Vec2,
    yaw: f32,
    bottom: f32,
    top: f32,
}

impl Block {
    fn random(random: &mut Rng) -> Self {
        let mut between = |low: f32, high: f32| low + (high - low) * random.f32();
        let (centre, half_size) = (
            vec2(between(-5.0, 5.0), between(-5.0, 5.0)),
            vec2(between(0.1, 1.8), between(0.1, 1.8)),
        );
        let yaw = between(0.0, 3.0);
        // Low steps, tall blocks, low beams and decks with room under them.
        let (bottom, top) = random
            .choice([(0.0, 0.2), (0.0, 0.2), (0.0, 1.2), (0.0, 3.0), (1.4, 1.6), (2.3, 2.45)])
            .unwrap();
        match random.bool() {
            true => Self { centre, half_size, yaw, bottom, top },
            false => Self {
                centre: (centre * 2.0).round() / 2.0,
                half_size: (half_size * 2.0).ceil() / 2.0,
                yaw: 0.0,
                bottom,
                top,
            },
        }
    }

    fn covers(&self, point: Vec2) -> bool {
        let offset = point - self.centre;
        let local = Quat::from_rotation_y(-self.yaw) * vec3(offset.x, 0.0, offset.y);
        local.xz().abs().cmple(self.half_size).all()
    }

    fn sketch(&self) -> Sketch {
        let Vec2 { x, y: z } = self.half_size;
        let place = Affine3A::from_rotation_translation(
            Quat::from_rotation_y(self.yaw),
            vec3(self.centre.x, 0.0, self.centre.y),
        );
        Sketch::new().block([-x, x], [self.bottom, self.top], [-z, z]).transformed(place)
    }
}

/// A column of the lattice, and a height in centimetres.
type Spot = (i16, i16, i16);

fn position((i, j, height): Spot) -> Vec3 {
    vec3((f32::from(i) + 0.37) * PITCH, f32::from(height) / 100.0, (f32::from(j) + 0.41) * PITCH)
}

/// The heights in each column at which an agent with no radius can stand.
fn floors(blocks: &[Block], agent: Agent) -> HashMap<(i16, i16), Vec<i16>> {
    let column = |(i, j)| {
        let point = position((i, j, 0)).xz();
        let over = Vec::from_iter(blocks.iter().filter(|block| block.covers(point)));
        let ground = (point.abs().max_element() <= HALF_SIZE).then_some(0.0);
        let tops = over.iter().map(|block| block.top).chain(ground);
        let is_clear =
            |&y: &f32| over.iter().all(|block| block.top <= y || block.bottom >= y + agent.height);
        ((i, j), Vec::from_iter(tops.filter(is_clear).map(|y| (y * 100.0).round() as i16)))
    };
    product(-155..155, -155..155).map(column).collect()
}

/// The spots, on every second column, with ground within a step all over a disc.
fn standing_room(floors: &HashMap<(i16, i16), Vec<i16>>, radius: f32) -> HashSet<Spot> {
    let reach = (radius / PITCH) as i16;
    let disc = product(-reach..=reach, -reach..=reach)
        .filter(|&(i, j)| f32::from(i * i + j * j).sqrt() * PITCH <= radius);
    let disc = Vec::from_iter(disc);
    let spots = floors.iter().filter(|((i, j), _)| (i | j) & 1 == 0);
    let spots =
        spots.flat_map(|(&(i, j), heights)| heights.iter().map(move |&height| (i, j, height)));
    let fits = |&(i, j, height): &Spot| {
        disc.iter().all(|(di, dj)| {
            floors
                .get(&(i + di, j + dj))
                .is_some_and(|all| all.iter().any(|other| (other - height).abs() <= 20))
        })
    };
    spots.filter(fits).collect()
}

/// Numbers the parts that steps between neighbouring spots join.
fn parts(spots: &HashSet<Spot>) -> HashMap<Spot, usize> {
    let mut parts = HashMap::new();
    for (number, &first) in spots.iter().enumerate() {
        let mut waiting = vec![first];
        while let Some(spot @ (i, j, height)) = waiting.pop() {
            if spots.contains(&spot) && !parts.contains_key(&spot) {
                parts.insert(spot, number);
                let around = product(product([-2, 0, 2], [-2, 0, 2]), [-20, 0, 20]);
                waiting.extend(around.map(|((di, dj), rise)| (i + di, j + dj, height + rise)));
            }
        }
    }
    parts
}

fn island_at(site: &Site, spot: Spot) -> Option<IslandId> {
    let point = site.in_world(position(spot));
    let found =
        site.mesh.pick(Ray { origin: point + Vec3::Y * 0.3, direction: Vec3::NEG_Y }, |_| true)?;
    (found.position.y > point.y - 0.3).then(|| site.mesh.polygon(found.polygon).unwrap().island())
}

#[test]
fn the_mesh_is_where_a_cylinder_can_stand_and_joins_what_it_can_walk_between() {
    let mut cases = Cases::default();
    for seed in 0..24 {
        let random = &mut Rng::with_seed(seed);
        let blocks = Vec::from_iter((0..14).map(|_| Block::random(random)));
        let settings = settings(|s| {
            (s.agent.radius, s.agent.height, s.agent.max_climb) =
                (0.25 + 0.2 * random.f32(), 1.8, 0.3);
            (s.cell_size, s.tile_size) =
                (0.1 + 0.4 * random.f32(), random.choice([0, 12, 40]).unwrap());
            (s.crack_width, s.outline_tolerance, s.min_island_area) = (Some(0.0), Some(0.02), 0.0);
        });
        let ground = Sketch::new().floor([-HALF_SIZE, HALF_SIZE], 0.0, [-HALF_SIZE, HALF_SIZE]);
        let sketch = blocks.iter().fold(ground, |all, block| all.and(block.sketch()));
        let site = sketch.build(PLACES[seed as usize % PLACES.len()], &settings);
        cases.check_sound(judge::mesh_is_sound(&site.mesh), seed);

        let (floors, radius) = (floors(&blocks, settings.agent), settings.agent.radius);
        let [sure, possible] =
            [radius + SLACK, radius - SLACK].map(|radius| parts(&standing_room(&floors, radius)));
        // Spots that a wider agent walks between are on one island.
        let mut islands = HashMap::new();
        for (&spot, &part) in &sure {
            let island = island_at(&site, spot);
            let holds = island.is_some() && *islands.entry(part).or_insert(island) == island;
            cases.check(
                holds,
                format_args!("seed {seed}: {} is on {island:?}, {site}", position(spot)),
            );
        }
        // On one island, a narrower agent stands everywhere and walks everywhere.
        let mut parts = HashMap::new();
        for ((i, j), height) in product(
            product((-154..154).step_by(2), (-154..154).step_by(2)),
            [0, 120, 160, 245, 300],
        ) {
            let Some(island) = island_at(&site, (i, j, height)) else { continue };
            let part =
                [height, height + 20].into_iter().find_map(|height| possible.get(&(i, j, height)));
            let holds = part.is_some() && *parts.entry(island).or_insert(part) == part;
            cases.check(
                holds,
                format_args!("seed {seed}: mesh at {}, {site}", position((i, j, height))),
            );
        }
    }
}
