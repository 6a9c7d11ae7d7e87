//! Each JSON key is still there, with the same types.
//!
//! In a fixture, a paragraph opens with commands, each after `$`. A command's document is its
//! standard output, or the file named after `=>`. Each further line has a path, and the types found
//! there in those documents taken together. Any strings after `=` are among the values.

use std::collections::{BTreeMap, BTreeSet};

use fairway::geometry::Spiral;
use serde_json::{Value, json};

use crate::folder::{Folder, paragraphs};

/// The types and the strings at each path.
#[derive(Default)]
struct Shape(BTreeMap<String, (BTreeSet<&'static str>, BTreeSet<String>)>);

impl Shape {
    fn add(&mut self, path: &str, value: &Value) {
        let kind = match value {
            Value::Null => "null",
            Value::Bool(_) => "boolean",
            Value::Number(number) if number.is_f64() => "number",
            Value::Number(_) => "integer",
            Value::String(_) => "string",
            Value::Array(items) => {
                items.iter().for_each(|item| self.add(&format!("{path}[]"), item));
                "array"
            }
            Value::Object(members) => {
                members.iter().for_each(|(key, value)| self.add(&format!("{path}.{key}"), value));
                "object"
            }
        };
        let (kinds, strings) = self.0.entry(path.into()).or_default();
        kinds.insert(kind);
        strings.extend(value.as_str().map(String::from));
    }

    fn add_document(&mut self, source: &str, text: &[u8]) {
        let document = serde_json::from_slice(text)
            .unwrap_or_else(|error| panic!("{source} gave no JSON document: {error}"));
        self.add("", &document);
    }

    /// Each of these lines that does not hold, and what is there instead.
    fn faults(&self, source: &str, lines: &[&str]) -> Vec<String> {
        assert!(!lines.is_empty(), "{source}: the fixture has no keys");
        let fault = |line: &&str| {
            let (path, expected) = line.split_once(": ").unwrap();
            let (kinds, strings) = expected.split_once(" = ").unwrap_or((expected, ""));
            let found = self.0.get(path);
            let holds = found.is_some_and(|found| {
                found.0 == kinds.split(' ').collect()
                    && strings.split_terminator(", ").all(|string| found.1.contains(string))
            });
            (!holds).then(|| format!("{source}: expected {line}, found {found:?}"))
        };
        lines.iter().filter_map(fault).collect()
    }
}

fn expect_keys(fixture: &str) {
    let (folder, mut faults) = (Folder::new(), Vec::new());
    for lines in paragraphs(fixture) {
        let (commands, keys): (Vec<&str>, Vec<&str>) =
            lines.iter().partition(|line| line.starts_with("$ "));
        let mut shape = Shape::default();
        for command in &commands {
            let (arguments, file) = command[2..].split_once(" => ").unwrap_or((&command[2..], ""));
            let output = folder.run(arguments);
            // Status 2 comes with a document only if `check` could not read one of several files.
            let is_partial = output.status.code() == Some(2) && !output.stdout.is_empty();
            let is_done = matches!(output.status.code(), Some(0 | 1));
            assert!(is_done || is_partial, "{command}: {output:?}");
            match file {
                "" => shape.add_document(command, &output.stdout),
                _ => shape.add_document(command, &std::fs::read(folder.path(file)).unwrap()),
            }
        }
        faults.extend(shape.faults(commands[0], &keys));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_commands_without_vulkan_and_the_saved_file_keep_their_keys() {
    expect_keys(include_str!("json.txt"));
}

#[test]
fn each_unit_keeps_its_name() {
    let folder = Folder::new();
    for units in ["none", "mm", "cm", "m", "in", "ft", "px"] {
        let given = json!({"units": units, "points": [[0, 0], [1, 1]]});
        std::fs::write(folder.path("a.json"), given.to_string()).unwrap();
        let output = folder.run("convert a.json b.json");
        assert!(output.status.success(), "{output:?}");
        let mut shape = Shape::default();
        shape.add_document("convert", &std::fs::read(folder.path("b.json")).unwrap());
        let faults = shape.faults("convert", &[&format!(".units: string = {units}")]);
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }
}

/// Few curves are near enough to one of these for `analyze` to give its name.
#[test]
fn each_type_of_spiral_keeps_its_name() {
    assert_eq!(
        json!([Spiral::Clothoid, Spiral::Nielsen, Spiral::Logarithmic, Spiral::CircleInvolute]),
        json!(["clothoid", "Nielsen's spiral", "logarithmic spiral", "circle involute"])
    );
}

#[cfg(feature = "gpu")]
mod gpu {
    use fairway::render::DeviceKind;
    use serde_json::json;

    use super::{Folder, Shape, expect_keys, paragraphs};
    use crate::desktop::{Desktop, wait_for};

    #[test]
    fn the_commands_with_vulkan_keep_their_keys() {
        expect_keys(include_str!("json-gpu.txt"));
    }

    #[test]
    fn each_kind_of_device_keeps_its_name() {
        use DeviceKind::{Discrete, Integrated, Other, Software};
        assert_eq!(
            json!([Discrete, Integrated, Other, Software]),
            json!(["discrete", "integrated", "other", "software"])
        );
    }

    /// lavapipe gives no statistics, so Mesa's null AMD device compiles the shader.
    #[test]
    fn a_shader_s_statistics_keep_their_keys() {
        let manifest = std::fs::read_dir("/usr/share/vulkan/icd.d")
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .find(|path| path.to_string_lossy().contains("radeon_icd"))
            .expect("this test needs Mesa's Radeon driver");
        let (folder, mut shape) = (Folder::new(), Shape::default());
        let mut command = folder.command("shader --mode slice --stats --json");
        command.env("VK_ICD_FILENAMES", manifest).env("RADV_FORCE_FAMILY", "navi21");
        let output = command.output().unwrap();
        assert!(output.status.success(), "{output:?}");
        shape.add_document("shader --stats", &output.stdout);
        expect_paragraph("$ shader --stats --json", &shape);
    }

    #[test]
    fn a_report_s_failures_keep_their_key() {
        let folder = Folder::with_templates(|_| "not a shader".into());
        let output =
            folder.run("bench --curve cubic --point 2 --glsl-dir glsl --report a.md --json");
        let mut shape = Shape::default();
        shape.add_document("bench --report", &output.stdout);
        expect_paragraph("$ bench --report a.md --json", &shape);
    }

    fn expect_paragraph(source: &str, shape: &Shape) {
        let all = paragraphs(include_str!("json-staged.txt"));
        let lines = all.iter().find(|lines| lines[0] == source).unwrap();
        let faults = shape.faults(source, &lines[1..]);
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }

    #[test]
    fn the_window_s_benchmark_keeps_its_keys() {
        let (desktop, mut shape) = (Desktop::new("320x200"), Shape::default());
        let mut command = desktop.fairway("bench --viewer --json");
        command.env("WINIT_X11_SCALE_FACTOR", "0.25").env_remove("FAIRWAY_VALIDATE");
        let output = command.output().unwrap();
        assert!(output.status.success(), "{output:?}");
        shape.add_document("bench --viewer", &output.stdout);
        expect_paragraph("$ bench --viewer --json", &shape);
    }

    /// Other commands copy `view` unread. The window is given only the optional parts, so the rest
    /// of what it saves is its own.
    #[test]
    fn the_saved_view_keeps_its_keys() {
        let (desktop, mut shape) = (Desktop::new("320x200"), Shape::default());
        let views = [
            json!({
                "look": {"region": "exact", "bounds": {"box": {"min": [0, 0, 0], "max": [1, 1, 1]}}},
            }),
            json!({
                "camera": {"eye": [0, 0, 5], "target": [0, 0, 0], "up": [0, 1, 0], "projection": {"perspective": 40}},
                "look": {"region": {"xi": 1}, "bounds": {"sphere": {"centre": [0, 0, 0], "radius": 1}}, "colours": {"p0": [1, 2, 3]}},
                "selection": {"place": {"path": 0, "segment": 0}, "point": 1},
            }),
            json!({
                "look": {"show": "solid", "method": "paper", "link": "none", "region": "sufficient", "figure": {"background": "white"}},
                "underlay": {"file": "a.png", "centre": [0, 0, 0], "axes": [[1, 0, 0], [0, 1, 0]], "width": 4, "opacity": 0.5},
            }),
            json!({
                "look": {"show": "both", "link": "joint", "region": "signed", "figure": {"background": "transparent"}},
            }),
        ];
        for view in views {
            let given = json!({"points": [[0, 0], [1, 0], [4, 1]], "view": view}).to_string();
            let file = desktop.path("a.json");
            std::fs::write(&file, &given).unwrap();
            let window = desktop.open("a.json", "0.25");
            window.keys("ctrl+s");
            wait_for("the saved file", || std::fs::read_to_string(&file).unwrap() != given);
            window.keys("ctrl+q");
            window.expect_clean_exit();
            shape.add_document("the window", &std::fs::read(&file).unwrap());
        }
        expect_paragraph("$ view a.json => a.json", &shape);
    }
}
