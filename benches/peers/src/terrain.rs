//! The grid and Delaunay builders beside the voxel builder, on 100,000 triangles of terrain.

use navscope::glam::vec3;
use navscope::{BuildSettings, Builder, Level};

use crate::table::{Table, milliseconds};
use crate::turns::{best_of, timed};

/// In squares of 1 m, each of two triangles.
const SIDE: u16 = 224;
const BUILDERS: [Builder; 3] = [Builder::Voxel, Builder::Grid, Builder::Delaunay];

/// Three layers of waves, from 126 m long down to 14 m.
fn terrain(relief: f32) -> anyhow::Result<Level> {
    let height = |x: f32, z: f32| {
        6.0 * (0.05 * x).sin() * (0.06 * z).cos()
            + 1.5 * (0.13 * x + 0.11 * z).sin()
            + 0.3 * (0.41 * x).cos() * (0.45 * z + 0.1 * x).sin()
    };
    let lines = || (0..=SIDE).map(|line| f32::from(line) - f32::from(SIDE / 2));
    let vertices = lines().flat_map(|x| lines().map(move |z| vec3(x, relief * height(x, z), z)));
    let side = u32::from(SIDE);
    let squares = (0..side).flat_map(|i| (0..side).map(move |j| i * (side + 1) + j));
    let triangles =
        squares.flat_map(|a| [[a, a + 1, a + side + 2], [a, a + side + 2, a + side + 1]]);
    Ok(Level::new(vertices.collect(), triangles.collect())?)
}

pub fn compare(rounds: u32) -> anyhow::Result<()> {
    let mut summary = Table::of("terrain and builder", "Terrain: 100,352 triangles");
    for (name, relief) in [("hills", 1.0), ("crags", 2.2)] {
        let level = terrain(relief)?;
        let bests = best_of(rounds, &BUILDERS, |&builder| {
            let mut settings = BuildSettings::default();
            settings.builder = builder;
            // A level keeps its ray index once made, which a first build would not have.
            let level = level.clone();
            timed(|| Ok(navscope::build(&level, &settings)?))
        });
        let bests: Vec<_> = bests.into_iter().collect::<anyhow::Result<_>>()?;
        for (builder, best) in BUILDERS.iter().zip(&bests) {
            let (mesh, row) = (&best.result.mesh, format!("{name}, {}", builder.name()));
            let triangles: usize = mesh.polygons().map(|polygon| polygon.triangles().count()).sum();
            let stages = best.result.report.stages.iter();
            let stages: Vec<_> =
                stages.map(|s| format!("{} {}", s.name, milliseconds(s.duration))).collect();
            eprintln!("{row}: {}", stages.join(", "));
            summary.add(
                &row,
                [
                    ("ms", milliseconds(best.time)),
                    ("as fast", format!("{:.1}×", bests[0].time.div_duration_f64(best.time))),
                    ("polygons", mesh.polygon_count().to_string()),
                    ("detail triangles", triangles.to_string()),
                    ("area, m²", format!("{:.0}", mesh.walkable_area())),
                ],
            );
        }
    }
    summary.print();
    Ok(())
}
