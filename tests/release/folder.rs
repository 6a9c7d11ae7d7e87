//! A folder of small inputs, in which `fairway` runs with no display.

use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

/// A smooth joint, and a gap.
const JOINTS: &str = r#"{"paths": [{"segments": [
    {"points": [[0, 0], [1, 0]]}, {"points": [[1, 0], [2, 0]]}, {"points": [[3, 0], [4, 0]]}]}]}"#;

/// A joint of each kind that a designer can choose.
const MARKED: &str = r#"{"paths": [{"joints": {"1": "corner", "2": "smooth", "3": "g2"}, "segments": [
    {"points": [[0, 1], [0, 0]]}, {"points": [[0, 0], [1, 0]]}, {"points": [[1, 0], [2, 0]]},
    {"points": [[2, 0], [3, 0]]}]}]}"#;

/// Two cubics that meet at a bend of one degree.
const KINK: &str = r#"{"paths": [{"segments": [
    {"points": [[0, 0], [10, 10], [20, 15], [30, 15]]},
    {"points": [[30, 15], [40, 15.17], [50, 10], [60, 0]]}]}]}"#;

/// Quadratics that share a tangent, and whose curvatures differ by a tenth.
const JUMP: &str = r#"{"paths": [{"segments": [
    {"points": [[0, 0], [10, 10], [30, 10]]}, {"points": [[30, 10], [51, 10], [60, 0]]}]}]}"#;

/// Quadratics that bend opposite ways, so no move of their points makes them G2.
const WAVE: &str = r#"{"paths": [{"segments": [
    {"points": [[0, 0], [10, 10], [20, 0]]}, {"points": [[20, 0], [30, -10], [40, 0]]}]}]}"#;

/// An unfair cubic in a block that is placed twice, once stretched. Each space ends a line.
const STRETCHED: &str = "0 SECTION 2 BLOCKS 0 BLOCK 2 B 0 SPLINE 70 8 71 3 72 8 73 4 \
    40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 10 0 20 0 10 2 20 0 10 4 20 1 10 5 20 2 \
    0 ENDBLK 0 ENDSEC 0 SECTION 2 ENTITIES 0 INSERT 2 B 10 0 20 0 0 INSERT 2 B 10 0 20 10 41 2 \
    0 ENDSEC 0 EOF ";

const INPUTS: &[(&str, &str)] = &[
    ("format-1.json", include_str!("../fixtures/format-1.json")),
    ("release-0.2.json", include_str!("../fixtures/release-0.2.json")),
    // Its curvature peaks in the middle, and no cubic with its end tangents is fair.
    ("arch.csv", "0 0\n1 3\n2 3\n3 0\n"),
    ("cusp.csv", "0 0\n1 1\n0 1\n1 0\n"),
    // Its torsion peaks in the middle.
    ("twisted.csv", "-3 3 -3\n-1 -1 3\n1 -1 -3\n3 3 3\n"),
    ("joints.json", JOINTS),
    ("line.csv", "0 0\n1 1\n"),
    ("stroke.csv", "0,0\n10,1\n20,4\n30,9\n40,16\n50,25\n60,36\n70,49\n"),
    ("damaged.json", "{\"paths\": ["),
    ("marked.json", MARKED),
    ("kink.json", KINK),
    ("jump.json", JUMP),
    ("wave.json", WAVE),
    // The usual cubic for a quarter of a circle.
    ("quarter.csv", "1 0\n1 0.5523\n0.5523 1\n0 1\n"),
    // Points on two lines that meet at a right angle.
    ("elbow.csv", "0 6\n0 5\n0 4\n0 3\n0 2\n0 1\n0 0\n1 0\n2 0\n3 0\n4 0\n5 0\n6 0\n"),
    (
        "foil.dat",
        "foil\n1 0\n0.75 0.03\n0.5 0.05\n0.25 0.06\n0 0\n0.25 -0.06\n0.5 -0.05\n0.75 -0.03\n1 0\n",
    ),
];

/// Each has the glyph `a`.
const FONTS: [(&str, &[u8]); 2] = [
    ("font.ttf", include_bytes!("../fuzz/seeds/tiny.ttf")),
    ("font.otf", include_bytes!("../fuzz/seeds/tiny.otf")),
];

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in INPUTS {
            std::fs::write(folder.path(name), text).unwrap();
        }
        for (name, bytes) in FONTS {
            std::fs::write(folder.path(name), bytes).unwrap();
        }
        std::fs::write(folder.path("stretched.dxf"), STRETCHED.replace(' ', "\n")).unwrap();
        folder
    }

    /// Also has the shaders' templates in `glsl`, each edited to stand for a faulty driver.
    #[cfg(feature = "gpu")]
    pub fn with_templates(edit: impl Fn(&str) -> String) -> Self {
        let folder = Self::new();
        std::fs::create_dir(folder.path("glsl")).unwrap();
        for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/glsl")).unwrap() {
            let entry = entry.unwrap();
            let text = edit(&std::fs::read_to_string(entry.path()).unwrap());
            std::fs::write(folder.path("glsl").join(entry.file_name()), text).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fairway"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }
}

/// A fixture's paragraphs, each as its lines, without the comments.
pub fn paragraphs(fixture: &str) -> Vec<Vec<&str>> {
    let lines: Vec<&str> = fixture.lines().filter(|line| !line.starts_with('#')).collect();
    let paragraphs = lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty());
    let paragraphs: Vec<_> = paragraphs.map(<[_]>::to_vec).collect();
    assert!(!paragraphs.is_empty(), "the fixture is empty");
    paragraphs
}
