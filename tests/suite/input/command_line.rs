//! What a hostile name or a full disk does to a command.

use crate::command_line::Folder;

#[test]
fn names_cannot_drive_the_terminal() {
    let name = r#"name = "a\u001b[2J\u009b\u007f\u202e\nerror: b""#;
    let scene = format!(
        "[[piece]]\nfile = 'level.obj'\n[[crowd.agent]]\n{name}\nposition = [0, 50, 0]\n\
         [[check]]\n{name}\nfrom = [0, 0, 0]\nto = [1, 0, 1]"
    );
    let folder = Folder::new().with("a.toml", &scene).with("key.toml", r#""\u001b\nerror: b" = 1"#);
    let crowd = "crowd a.toml --seconds 0";
    for (command, status) in
        [(crowd, 0), (&format!("{crowd} --json"), 0), ("check a.toml", 0), ("info key.toml", 1)]
    {
        let printed = folder.run(command, status).concat();
        let is_obeyed = |c: char| c.is_control() && c != '\n' || c == '\u{202e}';
        assert!(printed.contains("error: b"), "{printed:?}");
        assert!(!printed.contains(is_obeyed) && !printed.contains("\nerror: b"), "{printed:?}");
    }
    let exact = "a\u{1b}[2J\u{9b}\u{7f}\u{202e}\nerror: b";
    assert_eq!(folder.json(crowd)["stuck_agents"][0]["name"], exact);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_told_with_the_cure() {
    let folder = Folder::new().with("p.tsv", "0 0 0 1 0 1");
    let [_, errors] = folder.run("crowd level.obj --pairs p.tsv --seconds 1 --trace /dev/full", 1);
    assert!(errors.contains("cannot write") && errors.contains("make room"), "{errors}");
}

#[test]
fn a_doubt_about_a_pairs_file_is_printed() {
    let folder = Folder::new().with("p.tsv", "0 0 0 0 1 0 1");
    for command in ["path level.obj", "crowd level.obj --seconds 1"] {
        let [_, errors] = folder.run(&format!("{command} --pairs p.tsv"), 0);
        assert!(errors.contains("warning: p.tsv: line 1: the first column"), "{errors}");
    }
}

#[test]
#[cfg(unix)]
fn a_limit_on_file_size_is_an_error_that_leaves_only_the_old_file() {
    let folder = super::folder(&[("old.navmesh", "old")]);
    let script = r#"ulimit -f 0 && exec "$0" build floor.obj -o old.navmesh"#;
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_navscope")]).current_dir(&folder);
    let output = shell.output().unwrap();

    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && errors.contains("`ulimit -f`"), "{output:?}");
    assert_eq!(std::fs::read(folder.path().join("old.navmesh")).unwrap(), b"old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}
