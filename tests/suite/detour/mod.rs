//! Detour's sets. The real Detour judges the exports too, in benches/peers.

mod command_line;
mod damage;
mod export;
mod shared_data;

use navscope::formats::detour::{self, Decoded, ExportOptions};
use navscope::{NavMesh, PathResult, Warning};

use crate::kit::{judge, random_point};

fn tiles_of(tile_size: Option<f32>) -> ExportOptions {
    let mut options = ExportOptions::default();
    options.tile_size = tile_size;
    options
}

fn text(warnings: &[Warning]) -> String {
    warnings.iter().map(|warning| format!("{warning}\n")).collect()
}

/// The mesh written and read again, and the warnings of writing it.
fn round_trip(mesh: &NavMesh, options: &ExportOptions) -> (Decoded, String) {
    let encoded = detour::encode(mesh, options).unwrap();
    (detour::decode(&encoded.bytes).unwrap(), text(&encoded.warnings))
}

/// Whether the copy has the same ground, heights and shortest paths.
fn is_faithful(mesh: &NavMesh, copy: &NavMesh) -> Result<(), String> {
    judge::mesh_is_sound(copy)?;
    let areas = [mesh, copy].map(NavMesh::walkable_area);
    let islands = [mesh, copy].map(NavMesh::island_count);
    if (areas[0] - areas[1]).abs() > 1e-3 * areas[0] || islands[0] != islands[1] {
        return Err(format!("areas {areas:?}, islands {islands:?}"));
    }
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..30 {
        let [from, to] = [(); 2].map(|()| random_point(mesh, &mut random));
        let nearest = copy.nearest_point(from).map(|point| point.position);
        if nearest.is_none_or(|nearest| nearest.distance(from) > 0.02) {
            return Err(format!("{from} has become {nearest:?}"));
        }
        let lengths = [mesh, copy].map(|mesh| match mesh.find_path(from, to) {
            PathResult::Complete(path) => path.length_xz(),
            _ => -1.0,
        });
        if (lengths[0] - lengths[1]).abs() > 0.05 {
            return Err(format!("from {from} to {to}: {lengths:?}"));
        }
    }
    Ok(())
}
