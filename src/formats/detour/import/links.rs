//! Off-mesh connections as links. Ours reach farther for the ground than Detour's do.

use glam::{IVec2, Vec3, Vec3Swizzles};

use crate::formats::detour::detail::rounding_at;
use crate::formats::detour::point_text;
use crate::formats::detour::records::{Connection, Set, Tile};
use crate::{Bounds, Flags, NavMesh, Warning};

/// Detour compares heights by boxes that are rounded outward by about this many metres.
const BOX_ROUNDING: f32 = 0.6;

/// One that Detour would not attach is added as disabled, so that it can be seen.
pub(super) fn add(set: &Set, mesh: &mut NavMesh) -> Vec<Warning> {
    let connections =
        set.tiles.iter().flat_map(|tile| tile.connections.iter().map(move |one| (tile, one)));
    let mut connections: Vec<_> = connections.collect();
    connections.sort_by_key(|(_, connection)| connection.user_id);
    let mut warnings = Vec::new();
    if (1..).zip(&connections).any(|(number, (_, one))| ![0, number].contains(&one.user_id)) {
        let message =
            "the links' user ids are not kept; an export numbers them from 1, in the same order";
        warnings.push(Warning::new(message, None));
    }
    for (tile, connection) in connections {
        let mut link = connection.link;
        if let Some(cause) = refusal(set, tile, connection, mesh) {
            link.traits.flags = link.traits.flags | Flags::DISABLED;
            let [from, to] = [link.from, link.to].map(point_text);
            let message = format!(
                "the link from {from} to {to} is disabled, as Detour would not attach it: \
                     {cause}"
            );
            warnings.push(Warning::new(message, Bounds::of_points([link.from, link.to])));
        }
        mesh.add_link(link);
    }
    warnings
}

/// An end with no mesh near it at all fails as any link's does.
fn refusal(set: &Set, tile: &Tile, connection: &Connection, mesh: &NavMesh) -> Option<String> {
    let &Connection { link, radius, toward, .. } = connection;
    let low = set.origin.xz() + (tile.cell.as_vec2() + toward.as_vec2()) * set.tile_size;
    let beyond = link.to.xz().distance(link.to.xz().max(low).min(low + set.tile_size));
    if toward != IVec2::ZERO && beyond > radius + rounding_at(link.to) {
        return Some("its end is beyond the next tile".to_owned());
    }
    let fault = |(name, end): (&str, Vec3)| {
        let ground = mesh.nearest_point(end)?;
        let aside = ground.position.xz().distance(end.xz());
        let surface = Bounds::enclosing(mesh.polygon(ground.polygon)?.triangles().flatten());
        let (rise, climb) = (surface.offset_to(end).y, tile.climb);
        if aside > radius + rounding_at(end) {
            Some(format!(
                "its {name} is {aside:.2} m from the mesh, and its radius is {radius:.2} m"
            ))
        } else {
            (rise > climb + BOX_ROUNDING).then(|| {
                format!("its {name} is {rise:.2} m off in height, and the climb is {climb:.2} m")
            })
        }
    };
    [("start", link.from), ("end", link.to)].into_iter().find_map(fault)
}
