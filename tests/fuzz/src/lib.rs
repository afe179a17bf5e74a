//! What the targets do with a file that opens, and what they require of the result.

mod numbers;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Once};
use std::{env, fs, process};

use navscope::formats::{self, Content, ReadOptions, detour, navmesh};
use navscope::glam::Vec3;
use navscope::scene::{self, Scene};
use navscope::{Algorithm, AreaFilter, Builder, FaultKind, NavMesh, Polygon, SearchOptions};

pub use numbers::mutate_text;

/// A sound input can ask for minutes of work. What is larger than this is read and not built.
const MOST_TRIANGLES_BUILT: usize = 256;
/// The files that a scene can name.
const NEIGHBOURS: [(&str, &[u8]); 4] = [
    ("yard.obj", include_bytes!("../../fixtures/yard.obj")),
    ("prop.obj", include_bytes!("../../fixtures/prop.obj")),
    ("slope.png", include_bytes!("../../fixtures/slope.png")),
    ("version-1.navmesh", include_bytes!("../../fixtures/version-1.navmesh")),
];

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    // A geometry set also looks in the folder above its own.
    let folder = env::temp_dir().join(format!("navscope-fuzz-{}/files", process::id()));
    fs::create_dir_all(&folder).unwrap();
    NEIGHBOURS.iter().for_each(|(name, bytes)| fs::write(folder.join(name), bytes).unwrap());
    folder
});

/// The path of a scratch file that now holds `bytes`.
pub fn written(name: &str, bytes: &[u8]) -> PathBuf {
    let path = FOLDER.join(name);
    fs::write(&path, bytes).unwrap();
    path
}

/// A message must hold nothing that a terminal would obey.
pub fn assert_plain(message: &impl Display) {
    let message = message.to_string();
    assert!(!message.contains(char::is_control), "{message:?}");
}

/// A refusal is no fault, if its message is plain.
pub fn accepted<T>(result: Result<T, impl Display>) -> Option<T> {
    result.inspect_err(assert_plain).ok()
}

/// Opens a level or a saved navmesh, and uses the mesh that it gives.
pub fn open_and_use(name: &str, bytes: &[u8]) {
    keep_to_one_thread();
    let opened = formats::open_bytes(&FOLDER.join(name), bytes, &ReadOptions::default());
    let Some(opened) = accepted(opened) else { return };
    opened.warnings.iter().for_each(assert_plain);
    match &opened.content {
        Content::NavMesh(mesh) => use_mesh(mesh),
        _ => build_and_use(opened.into()),
    }
}

/// Opens a scene or a geometry set. If it can be saved, what is saved must open.
pub fn open_and_use_scene(name: &str, bytes: &[u8]) {
    keep_to_one_thread();
    let open = |path: &Path| scene::open(path, &ReadOptions::default());
    let Some(mut scene) = accepted(open(&written(name, bytes))) else { return };
    scene.warnings.iter().for_each(assert_plain);
    let copy = FOLDER.join("copy.toml");
    if accepted(scene.save(&copy)).is_some() {
        open(&copy).unwrap();
        fs::remove_file(copy).unwrap();
    }
    build_and_use(scene);
}

/// With more, the same input would not always cover the same code.
fn keep_to_one_thread() {
    static ONCE: Once = Once::new();
    let pool = || rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    ONCE.call_once(|| pool().build_global().unwrap());
}

/// Builds as-is, which is the one builder whose work does not grow with a level's area.
fn build_and_use(mut scene: Scene) {
    let triangles: usize = scene.pieces.iter().map(|piece| piece.level.triangles().len()).sum();
    if triangles > MOST_TRIANGLES_BUILT {
        return;
    }
    scene.pieces.iter_mut().for_each(|piece| piece.builder = Builder::AsIs);
    if let Some(built) = accepted(scene.build()) {
        built.report.warnings.iter().for_each(assert_plain);
        use_mesh(&built.mesh);
    }
}

/// Checks it, searches it both ways, and saves it in both formats.
fn use_mesh(mesh: &NavMesh) {
    for fault in mesh.check(None) {
        let is_ours = matches!(fault.kind, FaultKind::OneSidedPortal | FaultKind::MismatchedPortal);
        assert!(!is_ours, "{fault}");
    }
    let within = |polygon: Polygon<'_>| polygon.corners()[..3].iter().map(|at| at / 3.0).sum();
    let [from, to]: [Vec3; 2] = [mesh.polygons().next(), mesh.polygons().last()]
        .map(|polygon| polygon.map(within).unwrap_or_default());
    for algorithm in [Algorithm::Shortest, Algorithm::AStar] {
        let mut options = SearchOptions::default();
        options.algorithm = algorithm;
        let result = accepted(mesh.find_path_with(from, to, &AreaFilter::default(), options));
        if let Some(path) = result.as_ref().and_then(|result| result.path()) {
            assert!(path.corners.iter().all(|corner| corner.is_finite()), "{path:?}");
        }
    }
    navmesh::decode(&navmesh::encode(mesh)).unwrap();
    accepted(detour::encode(mesh, &detour::ExportOptions::default()));
}
