//! The `fairway` binary, as outside scripts see it.

#[cfg(feature = "gpu")]
mod bench;
mod check;
mod companions;
mod design;
#[cfg(feature = "gpu")]
mod figures;
mod files;
mod flaws;
mod glyphs;
mod guard;
mod manners;
mod outline;
mod pictures;
#[cfg(feature = "gpu")]
mod render;
#[cfg(unix)]
mod safety;
#[cfg(feature = "gpu")]
mod shader;
mod smooth;
mod solids;

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// An empty folder in which `fairway` runs with validation and no display.
struct Folder(TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fairway"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("FAIRWAY_VALIDATE", "1").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    fn ok(&self, arguments: &str) -> Run {
        let run = self.run(arguments);
        assert_eq!(run.status, 0, "{arguments}: {run:?}");
        run
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(arguments).out).unwrap()
    }

    /// Status 2, nothing on standard output, and one line that holds each of `words`.
    fn refuses(&self, arguments: &str, words: &[&str]) {
        let run = self.run(arguments);
        assert_eq!(
            (run.status, run.out.as_str(), run.err.lines().count()),
            (2, "", 1),
            "{arguments}: {run:?}"
        );
        assert!(
            words.iter().all(|word| run.err.contains(word)),
            "{arguments}: {words:?} in {run:?}"
        );
    }

    /// A PNG's width and height, and its pixels.
    fn picture(&self, name: &str) -> ([u32; 2], Vec<[u8; 3]>) {
        let file = std::io::Cursor::new(std::fs::read(self.path(name)).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut bytes).unwrap();
        (
            [info.width, info.height],
            bytes.chunks(info.color_type.samples()).map(|p| [p[0], p[1], p[2]]).collect(),
        )
    }
}

fn svg(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg">{body}</svg>"#)
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}
