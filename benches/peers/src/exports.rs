//! The real Detour loads navscope's sets, and must reach what navscope reaches. Nothing is timed.

use std::path::Path;

use anyhow::{Context, ensure};
use fastrand::Rng;
use navscope::formats::detour::{self, ExportOptions};
use navscope::glam::{Vec3, Vec3Swizzles};
use navscope::{Algorithm, Flags, NavMesh, OffMeshLink, Traits};
use rayon::prelude::*;

use crate::detour::Detour;
use crate::levels;
use crate::pairs::Searcher;
use crate::table::Table;

/// RecastDemo's, in metres.
const TILE_SIZE: f32 = 9.6;
/// How far Detour may move a point of our surface, in metres.
const SLACK: f32 = 0.02;
const LINKS: usize = 12;
/// One polygon in so many is disabled.
const DISABLED_EVERY: usize = 25;

#[derive(Default)]
struct Tally {
    reachable: usize,
    /// The pairs that Detour answers otherwise.
    disputed: Vec<[Vec3; 2]>,
    /// How far snapping has moved an end, at most.
    moved: f32,
}

pub fn compare(folder: &Path, only: &str, pair_count: usize) -> anyhow::Result<()> {
    let mut files = levels::files(folder, &["obj", "glb", "gltf", "mesh", "toml"])?;
    files.retain(|file| name(file).contains(only));
    ensure!(!files.is_empty(), "{} has no level whose name holds {only:?}", folder.display());
    let tallies = files.par_iter().map(|file| judge(file, pair_count).with_context(|| name(file)));
    let tallies = tallies.collect::<anyhow::Result<Vec<_>>>()?;

    let mut table = Table::new("Detour on navscope's exports: as built, then tiled and marked up");
    let mut faults = Vec::new();
    for (file, [plain, marked]) in files.iter().zip(&tallies) {
        let (name, moved) = (name(file), plain.moved.max(marked.moved));
        let agreed = |tally: &Tally| (pair_count - tally.disputed.len()).to_string();
        let cells = [
            ("reachable", plain.reachable.to_string()),
            ("agreed", agreed(plain)),
            ("tiled: reachable", marked.reachable.to_string()),
            ("agreed", agreed(marked)),
            ("snapped by, mm", format!("{:.1}", moved * 1e3)),
        ];
        table.add(&name, cells);
        let disputed = [plain, marked].into_iter().filter_map(|tally| tally.disputed.first());
        faults.extend(disputed.map(|[from, to]| format!("{name}: from {from} to {to}")));
        faults.extend((moved > SLACK).then(|| format!("{name}: the surface is {moved} m off")));
    }
    table.print();
    ensure!(faults.is_empty(), "Detour disagrees:\n{}", faults.join("\n"));
    Ok(())
}

fn name(file: &Path) -> String {
    file.file_name().unwrap_or_default().display().to_string()
}

fn judge(file: &Path, pair_count: usize) -> anyhow::Result<[Tally; 2]> {
    let mut mesh = levels::open(file)?.build()?.mesh;
    let mut options = ExportOptions::default();
    let plain = tally(&mesh, &options, pair_count)?;

    // Detour's links reach only the next tile.
    let spans = mesh.links().map(|link| link.request.from.xz().distance(link.request.to.xz()));
    let tile_size = spans.fold(TILE_SIZE, f32::max);
    options.tile_size = Some(tile_size);
    mark_up(&mut mesh, tile_size)?;
    Ok([plain, tally(&mesh, &options, pair_count)?])
}

/// The same endless run each time. Every polygon is as likely as any other, so that small islands
/// and slivers are asked about too.
fn points(mesh: &NavMesh) -> impl Iterator<Item = Vec3> + use<> {
    let usable = mesh.polygons().filter(|polygon| !polygon.flags().intersects(Flags::DISABLED));
    let surfaces: Vec<Vec<_>> = usable.map(|polygon| polygon.triangles().collect()).collect();
    let mut random = Rng::with_seed(1);
    std::iter::from_fn(move || {
        let surface = random.choice(&surfaces)?;
        let &[a, b, c] = random.choice(surface)?;
        let mut share = || 0.1 + 0.8 * random.f32();
        Some(a.lerp(b.lerp(c, share()), share()))
    })
}

/// Adds links of both kinds, between islands where it can, and disables some polygons.
fn mark_up(mesh: &mut NavMesh, longest_link: f32) -> anyhow::Result<()> {
    let island = |point| Some(mesh.polygon(mesh.nearest_point(point)?.polygon)?.island());
    let ends: Vec<_> = points(mesh).take(200).map(|point| (point, island(point))).collect();
    let mut pairs: Vec<_> = ends.iter().flat_map(|a| ends.iter().map(move |b| (a, b))).collect();
    pairs.retain(|(a, b)| {
        (longest_link / 10.0..longest_link).contains(&a.0.xz().distance(b.0.xz()))
    });
    Rng::with_seed(2).shuffle(&mut pairs);
    pairs.sort_by_key(|(a, b)| a.1 == b.1);
    for (number, (from, to)) in pairs.into_iter().take(LINKS).enumerate() {
        mesh.add_link(OffMeshLink::new(from.0, to.0, number % 3 == 0));
    }
    let polygons = mesh.polygons().skip(DISABLED_EVERY / 2).step_by(DISABLED_EVERY);
    for (id, traits) in Vec::from_iter(polygons.map(|polygon| (polygon.id(), polygon.traits()))) {
        mesh.set_traits(id, Traits { flags: traits.flags | Flags::DISABLED, ..traits })?;
    }
    Ok(())
}

fn tally(mesh: &NavMesh, options: &ExportOptions, pair_count: usize) -> anyhow::Result<Tally> {
    let set = detour::encode(mesh, options)?;
    set.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    let mut theirs = Detour::load(&set.bytes)?;
    let (mut ours, mut tally) = (Searcher::new(mesh, Algorithm::AStar), Tally::default());
    let ends: Vec<_> = points(mesh).take(2 * pair_count).collect();
    for &pair in ends.as_chunks::<2>().0 {
        let snap = |end| theirs.snap(end)?.with_context(|| format!("Detour has no mesh at {end}"));
        let [from, to] = [snap(pair[0])?, snap(pair[1])?];
        let moved = pair[0].distance(from.1.into()).max(pair[1].distance(to.1.into()));
        let is_reachable = ours.corners(pair)?.is_some();
        tally.moved = tally.moved.max(moved);
        tally.reachable += usize::from(is_reachable);
        tally.disputed.extend((theirs.route(from, to)?.1 != is_reachable).then_some(pair));
    }
    Ok(tally)
}
