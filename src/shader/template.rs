//! Expands the templates: `#include "file"`, and `#unroll i FROM TO` … `#end`.
//!
//! Unrolling repeats its lines for each `i` from FROM up to TO, as a block in which `i` is a
//! constant. That keeps arrays in registers, and spends none of lavapipe's loop budget.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::PathBuf;

use super::{ShaderError, view};

macro_rules! embedded {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../glsl/", $name)))),*]
    };
}

const EMBEDDED: &[(&str, &str)] = embedded![
    "backdrop.frag",
    "bin.comp",
    "budget.glsl",
    "cross.glsl",
    "culling.glsl",
    "dip.glsl",
    "divide.comp",
    "edge.frag",
    "edge.vert",
    "enter.glsl",
    "fast_slice.frag",
    "fast_solid.frag",
    "field.glsl",
    "fill.frag",
    "finish.glsl",
    "floor.frag",
    "gather.comp",
    "grid.glsl",
    "held_curve.glsl",
    "leave.glsl",
    "lists.glsl",
    "overlay.frag",
    "overlay.vert",
    "paint.glsl",
    "paper_march.frag",
    "paper_shade.frag",
    "paper_slice.frag",
    "paper_test.glsl",
    "patch.frag",
    "patch.glsl",
    "patch.vert",
    "plan.comp",
    "point.glsl",
    "point.vert",
    "probe.glsl",
    "quartic.glsl",
    "ray.glsl",
    "read_curve.glsl",
    "row.glsl",
    "scout.comp",
    "scout.glsl",
    "scout.vert",
    "scouted.vert",
    "share.comp",
    "share.glsl",
    "tile.vert",
    "tint.glsl",
    "zoom.glsl",
    "zoom_slice.frag",
    "zoom_solid.frag",
];

/// Whether a file of this name, in a folder of templates, is one.
pub fn is_template(name: &str) -> bool {
    EMBEDDED.iter().any(|(own, _)| *own == name)
}

/// Includes and loops nest no deeper than this, so a template that includes itself is an error.
const MAX_NESTING: usize = 8;
const MAX_REPEATS: i64 = 4096;

/// A template with its constants and its generated includes.
pub struct Unit {
    pub file: &'static str,
    constants: Vec<(&'static str, usize)>,
    generated: Vec<(&'static str, String)>,
}

impl Unit {
    pub fn new(file: &'static str) -> Self {
        Self {
            file,
            constants: Vec::new(),
            generated: vec![("generated/view.glsl", view::GLSL.into())],
        }
    }

    pub fn with(mut self, constants: impl IntoIterator<Item = (&'static str, usize)>) -> Self {
        self.constants.extend(constants);
        self
    }

    pub fn generating(mut self, name: &'static str, source: String) -> Self {
        self.generated.push((name, source));
        self
    }
}

/// Where templates come from.
#[derive(Clone, Debug, Default)]
pub enum Templates {
    #[default]
    Embedded,
    /// Files in this folder take the place of the embedded ones of the same name.
    Folder(PathBuf),
}

type Variables<'a> = Vec<(&'a str, i64)>;

/// Differs whenever the templates do.
pub type Version = Option<blake3::Hash>;

impl Templates {
    pub fn version(&self) -> Version {
        let Self::Folder(folder) = self else { return None };
        let mut files: Vec<PathBuf> =
            std::fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path()).collect();
        files.retain(|file| {
            ["glsl", "frag", "vert", "comp"].contains(&crate::formats::extension(file).as_str())
        });
        files.sort();
        let mut hasher = blake3::Hasher::new();
        for file in files {
            hasher
                .update(file.as_os_str().as_encoded_bytes())
                .update(&std::fs::read(&file).unwrap_or_default());
        }
        Some(hasher.finalize())
    }

    pub(super) fn expand(&self, unit: &Unit) -> Result<String, ShaderError> {
        let mut source =
            String::from("#version 450\n#extension GL_EXT_control_flow_attributes : require\n");
        for (name, value) in &unit.constants {
            let _ = writeln!(source, "#define {name} {value}");
        }
        let variables = unit.constants.iter().map(|&(name, value)| (name, value as i64)).collect();
        self.include(unit, unit.file, &variables, 0, &mut source)?;
        Ok(source)
    }

    fn text<'a>(&self, unit: &'a Unit, name: &str) -> Result<Cow<'a, str>, ShaderError> {
        if let Some((_, source)) = unit.generated.iter().find(|(own, _)| *own == name) {
            return Ok(source.into());
        }
        if let Self::Folder(folder) = self
            && let path = folder.join(name)
            && path.exists()
        {
            let text = std::fs::read_to_string(&path);
            return text
                .map(Cow::Owned)
                .map_err(|error| ShaderError(format!("{}: {error}", path.display())));
        }
        let embedded = EMBEDDED.iter().find(|(own, _)| *own == name);
        embedded
            .map(|(_, text)| Cow::from(*text))
            .ok_or_else(|| ShaderError(format!("no template {name}")))
    }

    fn include(
        &self,
        unit: &Unit,
        name: &str,
        variables: &Variables,
        depth: usize,
        source: &mut String,
    ) -> Result<(), ShaderError> {
        let text = self.text(unit, name)?;
        let lines: Vec<&str> = text.lines().collect();
        self.emit(unit, &lines, variables, depth, source)
            .map_err(|error| ShaderError(format!("{name}: {error}")))
    }

    fn emit<'a>(
        &self,
        unit: &Unit,
        mut lines: &[&'a str],
        variables: &Variables<'a>,
        depth: usize,
        source: &mut String,
    ) -> Result<(), ShaderError> {
        if depth > MAX_NESTING {
            return Err(ShaderError("includes and loops nest too deeply".into()));
        }
        while let Some((line, rest)) = lines.split_first() {
            lines = rest;
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                ["#include", name] => {
                    self.include(unit, name.trim_matches('"'), variables, depth + 1, source)?
                }
                ["#unroll", name, from, to] => {
                    let length = body_length(lines)
                        .ok_or_else(|| ShaderError(format!("`{line}` has no #end")))?;
                    for value in bound(from, variables)?..bound(to, variables)? {
                        let _ = writeln!(source, "{{ const int {name} = {value};");
                        let inner = [&variables[..], &[(name, value)]].concat();
                        self.emit(unit, &lines[..length], &inner, depth + 1, source)?;
                        source.push_str("}\n");
                    }
                    lines = &lines[length + 1..];
                }
                _ => source.extend([line, "\n"]),
            }
        }
        Ok(())
    }
}

fn body_length(lines: &[&str]) -> Option<usize> {
    let mut open = 1;
    lines.iter().position(|line| {
        open += i32::from(line.trim().starts_with("#unroll")) - i32::from(line.trim() == "#end");
        open == 0
    })
}

/// The value of a sum such as `XI-level`.
fn bound(expression: &str, variables: &Variables) -> Result<i64, ShaderError> {
    let term = |term: &str| {
        let (sign, name) = term.strip_prefix('-').map_or((1, term), |name| (-1, name));
        let known = variables.iter().rev().find(|(own, _)| *own == name).map(|(_, value)| *value);
        let value = known.or(name.parse().ok()).filter(|value| *value <= MAX_REPEATS);
        value
            .map(|value| sign * value)
            .ok_or_else(|| ShaderError(format!("bad loop bound `{expression}`")))
    };
    expression.replace('-', "+-").split('+').map(term).sum()
}
