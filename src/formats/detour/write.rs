//! From records to bytes, with the counts and the tree of boxes that Detour needs.

use glam::{IVec2, Vec3};
use rustc_hash::FxHashMap;

use super::References;
use super::records::{
    BORDER_BIT, Beyond, Connection, MOST_CORNERS, OFF_MESH_TYPE, SET_MAGIC, SET_VERSION, SIDES,
    Set, TILE_MAGIC, TILE_VERSION, Tile, WIDE_BITS, bits_for,
};
use crate::{Bounds, Traits};

/// The tree's steps along a tile's longest side. Detour adds a few to a query's, in 16 bits.
const TREE_STEPS: f32 = 65_000.0;
/// The side of a connection that ends in its own cell.
const SAME_CELL: u8 = 0xff;

#[derive(Default)]
struct Writer(Vec<u8>);

impl Writer {
    fn integers(&mut self, values: impl IntoIterator<Item = i32>) {
        self.0.extend(values.into_iter().flat_map(i32::to_le_bytes));
    }

    fn counts(&mut self, values: impl IntoIterator<Item = usize>) {
        self.integers(values.into_iter().map(|count| count as i32));
    }

    fn shorts(&mut self, values: impl IntoIterator<Item = u16>) {
        self.0.extend(values.into_iter().flat_map(u16::to_le_bytes));
    }

    fn floats(&mut self, values: impl IntoIterator<Item = f32>) {
        self.0.extend(values.into_iter().flat_map(f32::to_le_bytes));
    }

    fn points(&mut self, points: impl IntoIterator<Item = Vec3>) {
        self.floats(points.into_iter().flat_map(|point| point.to_array()));
    }

    fn polygon(&mut self, corners: &[(u16, Beyond)], traits: Traits, kind: u8) {
        let neighbour = |beyond| match beyond {
            Beyond::Wall => 0,
            Beyond::Polygon(index) => index + 1,
            Beyond::Border(way) => BORDER_BIT | u16::from(side(way)),
        };
        let padded =
            (0..MOST_CORNERS).map(|place| *corners.get(place).unwrap_or(&(0, Beyond::Wall)));
        self.integers([0]);
        self.shorts(padded.clone().map(|corner| corner.0));
        self.shorts(padded.map(|corner| neighbour(corner.1)));
        self.shorts([traits.flags.0]);
        self.0.extend([corners.len() as u8, traits.area.0 as u8 | kind]);
    }

    /// Depth first. A leaf names its polygon, and a branch how many nodes to skip on a miss.
    fn tree(&mut self, boxes: &mut [(usize, Bounds)], origin: Vec3, factor: f32) {
        let all = boxes.iter().fold(Bounds::EMPTY, |all, leaf| all.union(leaf.1));
        let [low, high] = [all.min, all.max].map(|corner| (corner - origin) * factor);
        self.shorts([low.floor(), high.ceil()].iter().flat_map(|at| at.as_u16vec3().to_array()));
        if let [(polygon, _)] = *boxes {
            return self.counts([polygon]);
        }
        self.integers([1 - 2 * boxes.len() as i32]);
        let axis = all.size().max_position();
        boxes.sort_by(|a, b| a.1.centre()[axis].total_cmp(&b.1.centre()[axis]));
        let (first, second) = boxes.split_at_mut(boxes.len() / 2);
        self.tree(first, origin, factor);
        self.tree(second, origin, factor);
    }
}

fn side(way: IVec2) -> u8 {
    SIDES.iter().position(|&side| side == way).map_or(SAME_CELL, |side| side as u8)
}

/// The bits that the tiles need in a reference, and those that the polygons need.
pub(super) fn bits_needed(tiles: &[Tile]) -> [u32; 2] {
    let polygons = tiles.iter().map(|tile| tile.polygons.len() + tile.connections.len());
    [tiles.len(), polygons.max().unwrap_or(0)].map(bits_for)
}

pub(super) fn set(set: &Set) -> Vec<u8> {
    let [tile_bits, polygon_bits] = bits_needed(&set.tiles);
    let mut file = Writer(SET_MAGIC.to_vec());
    file.integers([SET_VERSION, set.tiles.len() as i32]);
    file.points([set.origin]);
    file.floats(set.tile_size.to_array());
    file.integers([1 << tile_bits, 1 << polygon_bits]);

    let mut landings = FxHashMap::<IVec2, usize>::default();
    for tile in &set.tiles {
        for connection in &tile.connections {
            *landings.entry(tile.cell + connection.toward).or_default() += 1;
        }
    }
    for (slot, tile) in (0_u64..).zip(&set.tiles) {
        let blob = blob(set, tile, landings.get(&tile.cell).copied().unwrap_or(0));
        // Detour's salts start at 1.
        let reference = |[tile, polygon]: [u32; 2]| ((1 << tile | slot) << polygon).to_le_bytes();
        match set.references {
            References::Bits32 => {
                file.0.extend(&reference([tile_bits, polygon_bits])[..4]);
                file.counts([blob.len()]);
            }
            References::Bits64 => {
                file.0.extend(reference(WIDE_BITS));
                file.counts([blob.len(), 0]);
            }
        }
        file.0.extend(blob);
    }
    file.0
}

fn blob(set: &Set, tile: &Tile, landings: usize) -> Vec<u8> {
    let Tile { cell, polygons, connections, .. } = tile;
    let details = || polygons.iter().map(|polygon| &polygon.detail);
    let ends = || connections.iter().flat_map(|Connection { link, .. }| [link.from, link.to]);
    let boxes = polygons.iter().map(|polygon| {
        Bounds::enclosing(tile.outline(polygon).iter().chain(&polygon.detail.vertices).copied())
    });
    let mut boxes: Vec<_> = boxes.enumerate().collect();
    let ground = boxes.iter().fold(Bounds::EMPTY, |all, leaf| all.union(leaf.1));
    let corner = |cell: IVec2, y: f32| {
        let offset = cell.as_vec2() * set.tile_size;
        Vec3::new(set.origin.x + offset.x, y, set.origin.z + offset.y)
    };
    let bounds = Bounds { min: corner(*cell, ground.min.y), max: corner(cell + 1, ground.max.y) };
    let factor = TREE_STEPS / bounds.size().max_element();
    let room_for = |edge: &(u16, Beyond)| if matches!(edge.1, Beyond::Border(_)) { 3 } else { 1 };
    let edges: usize = polygons.iter().flat_map(|polygon| &polygon.corners).map(room_for).sum();
    let links = edges + 2 * (connections.len() + landings);

    let mut out = Writer(TILE_MAGIC.to_vec());
    out.integers([TILE_VERSION, cell.x, cell.y, tile.layer, 0]);
    out.counts([
        polygons.len() + connections.len(),
        tile.vertices.len() + 2 * connections.len(),
        links,
        polygons.len(),
        details().map(|detail| detail.vertices.len()).sum(),
        details().map(|detail| detail.triangles.len()).sum(),
        2 * polygons.len() - 1,
        connections.len(),
        polygons.len(),
    ]);
    out.floats([tile.agent_height, tile.agent_radius, tile.climb]);
    out.points([bounds.min, bounds.max]);
    out.floats([factor]);

    out.points(tile.vertices.iter().copied().chain(ends()));
    polygons.iter().for_each(|polygon| out.polygon(&polygon.corners, polygon.traits, 0));
    for (number, connection) in connections.iter().enumerate() {
        let first = (tile.vertices.len() + 2 * number) as u16;
        let corners = [first, first + 1].map(|vertex| (vertex, Beyond::Wall));
        out.polygon(&corners, connection.link.traits, OFF_MESH_TYPE);
    }
    out.0.resize(out.0.len() + links * set.references.link_bytes(), 0);
    let mut firsts = [0, 0];
    for detail in details() {
        let counts = [detail.vertices.len(), detail.triangles.len()];
        out.counts(firsts);
        out.0.extend([counts[0] as u8, counts[1] as u8, 0, 0]);
        firsts = [firsts[0] + counts[0], firsts[1] + counts[1]];
    }
    out.points(details().flat_map(|detail| &detail.vertices).copied());
    out.0.extend(details().flat_map(|detail| detail.triangles.as_flattened()));
    out.tree(&mut boxes, bounds.min, factor);
    for (polygon, Connection { link, radius, user_id, toward }) in
        (polygons.len()..).zip(connections)
    {
        out.points([link.from, link.to]);
        out.floats([*radius]);
        out.shorts([polygon as u16]);
        out.0.extend([link.two_way.into(), side(*toward)]);
        out.0.extend(user_id.to_le_bytes());
    }
    out.0
}
