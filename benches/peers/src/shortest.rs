//! The shortest search beside the polyanya crate's, which must find the same lengths.

use std::cell::RefCell;
use std::path::Path;

use anyhow::{Context, bail, ensure};
use navscope::formats::{self, Content, ReadOptions};
use navscope::glam::Vec3;
use navscope::{Algorithm, BuildSettings, Builder, NavMesh};
use polyanya::{Coords, Mesh, PolyanyaFile};

use crate::pairs::{self, Pair, Searcher, length};
use crate::summary::{Summary, Target};
use crate::table::{Table, microseconds_each};
use crate::turns::{Effort, best_of, timed};

/// In metres.
const TOLERANCE: f64 = 1e-3;

#[derive(Clone, Copy)]
enum Contestant {
    Navscope,
    Polyanya,
}

fn our_mesh(file: &Path) -> anyhow::Result<NavMesh> {
    let Content::Surface(level) = formats::open(file, &ReadOptions::default())?.content else {
        bail!("{} is not a .mesh", file.display());
    };
    let mut settings = BuildSettings::default();
    settings.builder = Builder::AsIs;
    Ok(navscope::build(&level, &settings)?.mesh)
}

/// Merged and baked, which is its fastest form.
fn their_mesh(file: &Path) -> anyhow::Result<Mesh> {
    let mut mesh = Mesh::try_from(PolyanyaFile::from_bytes(&std::fs::read(file)?))?;
    mesh.unbake();
    while mesh.merge_polygons() {}
    mesh.bake();
    Ok(mesh)
}

fn their_corners(mesh: &Mesh, pair: Pair) -> Option<Vec<Vec3>> {
    let [from, to] = pair.map(|end| Coords::on_mesh([end.x, end.z].into()));
    let turns = mesh.path(from, to)?.path.into_iter().map(|turn| Vec3::new(turn.x, 0.0, turn.y));
    Some([pair[0]].into_iter().chain(turns).collect())
}

pub fn compare(file: &Path, effort: Effort, summary: &mut Summary) -> anyhow::Result<()> {
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    eprintln!("searching {name}");
    let (ours, theirs) = (our_mesh(file)?, their_mesh(file)?);
    let pairs: Vec<_> = pairs::seeded(&ours).take(effort.pairs).collect();
    let searcher = RefCell::new(Searcher::new(&ours, Algorithm::Shortest));
    let bests = best_of(effort.rounds, &[Contestant::Navscope, Contestant::Polyanya], |&who| {
        let corners = |&pair: &Pair| match who {
            Contestant::Navscope => searcher
                .borrow_mut()
                .corners(pair)?
                .with_context(|| format!("navscope finds no path for {pair:?}")),
            Contestant::Polyanya => their_corners(&theirs, pair)
                .with_context(|| format!("polyanya finds no path for {pair:?}")),
        };
        timed(|| pairs.iter().map(corners).collect::<anyhow::Result<Vec<_>>>())
    });
    let bests = bests.into_iter().collect::<anyhow::Result<Vec<_>>>()?;

    let (mut worst, mut differing) = (0.0_f64, 0);
    for (our_path, their_path) in bests[0].result.iter().zip(&bests[1].result) {
        let gap = (length(our_path) - length(their_path)).abs();
        worst = worst.max(gap);
        if gap > TOLERANCE {
            differing += 1;
            for (who, path) in [("navscope", our_path), ("polyanya", their_path)] {
                let corners: Vec<_> = path.iter().map(|corner| (corner.x, corner.z)).collect();
                eprintln!("{who}: {:.4} m by {corners:?}", length(path));
            }
        }
    }
    let as_fast = bests[1].time.div_duration_f64(bests[0].time);
    summary.record(Target::ShortestBesidePolyanya, &name, as_fast);
    let mut table = Table::new("Shortest paths, µs each");
    let cells = [
        ("pairs", pairs.len().to_string()),
        ("navscope", microseconds_each(bests[0].time, pairs.len())),
        ("polyanya", microseconds_each(bests[1].time, pairs.len())),
        ("as fast", format!("{as_fast:.2}×")),
        ("our polygons", ours.polygon_count().to_string()),
        ("polyanya's", theirs.layers[0].polygons.len().to_string()),
        ("greatest difference, mm", format!("{:.3}", worst * 1e3)),
    ];
    table.add(&name, cells);
    table.print();
    ensure!(differing == 0, "{differing} lengths differ by over 1 mm; their paths are above");
    Ok(())
}
