//! A save that fails loses nothing, and a name cannot break out of the file that holds it.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Command;

use serde_json::json;

use crate::{Folder, Run};

const SAVE: &str = "smooth a.svg -o a.svg";
const NOBODY: u32 = 65534;

/// A drawing of some kilobytes that `smooth` changes.
fn drawing() -> String {
    include_str!("../field/fair-quadratic.svg")
        .replace("<path", &("<!-- -->".repeat(999) + "<path"))
}

fn shell(folder: &Folder, script: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_fairway")]).current_dir(folder.0.path());
    command
}

fn is_whole(folder: &Folder) -> bool {
    std::fs::read_to_string(folder.path("a.svg")).unwrap() == drawing()
}

#[test]
fn a_full_disk_or_a_kill_while_saving_leaves_the_old_file() {
    let folder = Folder::new().with("a.svg", drawing());
    // Past a limit on the size of files, a write fails if its signal is ignored, and else kills.
    let run =
        Run::of(&mut shell(&folder, &format!("trap '' XFSZ; ulimit -f 2; exec \"$0\" {SAVE}")));
    assert!(run.status == 2 && run.err.contains("cannot write") && is_whole(&folder), "{run:?}");
    assert_eq!(std::fs::read_dir(folder.0.path()).unwrap().count(), 1);

    let killed = shell(&folder, &format!("ulimit -c 0; ulimit -f 2; exec \"$0\" {SAVE}")).output();
    assert!(killed.unwrap().status.signal().is_some() && is_whole(&folder));
    folder.ok(SAVE);
    assert!(!is_whole(&folder));
}

#[test]
fn a_read_only_folder_leaves_the_old_file() {
    let folder = Folder::new().with("a.svg", drawing());
    let is_done = |script: &str| shell(&folder, script).status().unwrap().success();
    assert!(is_done("cp \"$0\" fairway && chmod 666 a.svg && chmod 555 fairway ."));
    let mut command = shell(&folder, &format!("exec ./fairway {SAVE}"));
    // No permission stops root.
    if std::fs::metadata(folder.path("a.svg")).unwrap().uid() == 0 {
        command.uid(NOBODY);
    }
    let run = Run::of(&mut command);
    assert!(is_done("chmod 755 ."));
    assert!(run.status == 2 && run.err.contains("cannot write") && is_whole(&folder), "{run:?}");
}

#[test]
fn names_stay_text_in_every_format() {
    let names = [
        "\"/></title><script>a</script>&amp;]]>--><path d='M0 0L9 9'/>",
        "a\n0\nLINE\n10\n5\r\n0\nEOF\nv 1 2 3\nl 1 2\u{2028}\\",
        "');#9=CARTESIAN_POINT('',(1.,2.,3.));/*\\X2\\",
        "3H;,\u{0}\u{1b}[2J=1+1 é字",
    ];
    let path = |(name, y): (&&str, u32)| {
        let segment = json!({"points": [[0, y, 0], [1, y + 2, 0], [4, y, 0]]});
        json!({"name": name, "style": {"layer": name}, "segments": [segment]})
    };
    let paths: Vec<_> = names.iter().zip(0..).map(path).collect();
    let folder = Folder::new().with("a.json", json!({"format": 1, "paths": paths}).to_string());
    for kind in ["json", "svg", "dxf", "step", "igs", "obj", "glif"] {
        let name = format!("b.{kind}");
        folder.ok(&format!("convert a.json {name}"));
        let back = fairway::formats::open(folder.path(&name)).unwrap();
        assert_eq!((back.document.segments().count(), &back.warnings[..]), (4, &[][..]), "{kind}");
        assert!(kind == "glif" || back.document.paths[0].name == names[0], "{kind}");
    }

    folder.ok("convert b.svg b.svgz");
    assert_eq!(
        fairway::formats::open(folder.path("b.svgz")).unwrap().document.paths[0].name,
        names[0]
    );
    // Editing in place has writers of its own.
    for name in ["b.svg", "b.dxf"] {
        let opened = fairway::formats::open(folder.path(name)).unwrap();
        let mut document = opened.document.clone();
        document
            .paths
            .iter_mut()
            .zip(names.iter().rev())
            .for_each(|(own, name)| own.name = (*name).into());
        let (bytes, _) = opened.to_bytes(name, &document, &Default::default()).unwrap();
        let back = fairway::formats::from_bytes(name, &bytes).unwrap();
        assert_eq!((back.document.segments().count(), &back.warnings[..]), (4, &[][..]), "{name}");
        assert_eq!(back.document.paths[3].name, names[0], "{name}");
    }
    std::fs::rename(folder.path("a.json"), folder.path("<script>.json")).unwrap();
    folder.ok("check <script>.json --picture p.svg");
    for name in ["b.svg", "p.svg"] {
        let text = std::fs::read_to_string(folder.path(name)).unwrap();
        let tree = roxmltree::Document::parse(&text).unwrap();
        assert!(
            tree.descendants().any(|node| node.text().is_some_and(|own| own.contains("<script>")))
        );
        assert!(!tree.descendants().any(|node| node.has_tag_name("script")));
    }
}
