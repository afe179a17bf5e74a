//! Builds the navmesh of a level, and finds the shortest path from its gate to a roof.

use std::error::Error;
use std::path::Path;

use navscope::formats::ReadOptions;
use navscope::glam::vec3;
use navscope::{BuildSettings, PathResult, scene};

fn main() -> Result<(), Box<dyn Error>> {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("meshes/citadel.obj");
    let scene = scene::open(&file, &ReadOptions::default())?;

    let mut settings = BuildSettings::default();
    settings.agent.radius = 0.4;
    let mesh = navscope::build(&scene.pieces[0].level, &settings)?.mesh;
    println!("{} polygons cover {:.0} m².", mesh.polygon_count(), mesh.walkable_area());

    match mesh.find_path(vec3(-6.0, 0.0, 28.5), vec3(19.5, 12.25, -19.5)) {
        PathResult::Complete(path) => {
            println!(
                "The path is {:.1} m long, with {} corners.",
                path.length_xz(),
                path.corners.len()
            );
            Ok(())
        }
        PathResult::Partial(_) | PathResult::Unfinished(_) => {
            Err("the roof is out of reach".into())
        }
        PathResult::OffMesh { .. } => Err("an end is too far from the mesh".into()),
    }
}
