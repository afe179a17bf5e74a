//! Navmeshes written to files and read back.

use std::fs;

use navscope::formats::{self, Content, ReadOptions, navmesh};

use crate::kit::{generated_site, judge, open_level, random_point};

#[test]
fn saved_navmesh_gives_the_same_paths() {
    let folder = tempfile::tempdir().unwrap();
    let (file, random) = (folder.path().join("saved.NavMesh"), &mut fastrand::Rng::with_seed(1));
    for mesh in (0..5).map(|seed| generated_site(seed).mesh) {
        formats::save(&mesh, &file).unwrap();
        let opened = formats::open(&file, &ReadOptions::default()).unwrap();
        let Content::NavMesh(loaded) = opened.content else { panic!("not a navmesh") };
        assert!(navmesh::encode(&loaded) == fs::read(&file).unwrap());
        for _ in 0..20 {
            let [from, to] = [(); 2].map(|()| random_point(&mesh, random));
            let [before, after] = [&mesh, &loaded].map(|mesh| {
                mesh.find_path(from, to).path().unwrap().follow_surface(mesh).unwrap().points
            });
            assert_eq!(before, after);
        }
    }
}

#[test]
fn navmesh_that_is_cut_short_or_altered_is_refused() {
    let bytes = navmesh::encode(&generated_site(0).mesh);
    let open = |bytes: &[u8]| formats::open_bytes("a.navmesh".as_ref(), bytes, &Default::default());
    for at in (0..32).chain((32..bytes.len()).step_by(101)) {
        let mut altered = bytes.clone();
        altered[at] ^= 0x10;
        assert!(open(&bytes[..at]).is_err() && open(&altered).is_err(), "byte {at}");
    }
}

#[test]
fn obj_holds_the_polygons_looking_up() {
    let (folder, mesh) = (tempfile::tempdir().unwrap(), generated_site(1).mesh);
    let file = folder.path().join("polygons.obj");
    formats::save(&mesh, &file).unwrap();

    let text = fs::read_to_string(&file).unwrap();
    assert_eq!(text.lines().filter(|line| line.starts_with("f ")).count(), mesh.polygon_count());
    let level = open_level(&file, &ReadOptions::default());
    let triangles = (0..level.triangles().len()).map(|i| level.corners(i));
    let area: f64 = triangles.map(|[a, b, c]| judge::turn(a, b, c) / 2.0).sum();
    assert!((area - mesh.walkable_area()).abs() < 1e-3, "{area}");
}

#[test]
fn failed_save_says_why_and_leaves_nothing_behind() {
    let (folder, mesh) = (tempfile::tempdir().unwrap(), generated_site(1).mesh);
    for (name, cause) in [("a.fbx", ".bin or .obj"), ("absent/a.obj", "cannot write")] {
        let message = formats::save(&mesh, &folder.path().join(name)).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains(cause), "{message}");
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn atomic_write_swaps_the_file_and_treats_permissions_and_links_as_a_plain_write_does() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [plain, file, link] = ["plain", "file", "link"].map(|name| folder.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    fs::write(&plain, "").unwrap();
    formats::write_atomically(&file, b"old").unwrap();
    assert_eq!(mode(&file), mode(&plain));

    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    let earlier_reader = fs::File::open(&file).unwrap();
    formats::write_atomically(&link, b"new").unwrap();
    assert_eq!(std::io::read_to_string(earlier_reader).unwrap(), "old");
    assert_eq!((fs::read_to_string(&file).unwrap().as_str(), mode(&file)), ("new", 0o640));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}
