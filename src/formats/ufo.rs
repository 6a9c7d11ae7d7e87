//! Which files hold the glyphs of a Unified Font Object, a folder.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use roxmltree::{Document as Tree, Node, ParsingOptions};

use super::error::{FileError, Problem, excerpt};
use super::kind::extension;
use super::read::read_text;
use super::xml_limits;

/// The default layer has this folder in every version of the format, whatever the layer's name.
const DEFAULT_LAYER: &str = "glyphs";

/// Whether this is meant for a UFO: by its name, or by the file that each one holds.
pub fn is_ufo(path: &Path) -> bool {
    extension(path) == "ufo" || path.join("metainfo.plist").is_file()
}

/// The `.glif` files of the default layer: those that its `contents.plist` lists, in that order, or
/// with no such list, all of them by name.
pub fn glyph_files(ufo: &Path) -> Result<Vec<PathBuf>, FileError> {
    let metadata = fs::metadata(ufo).map_err(|error| Problem::from(error).in_file(ufo))?;
    let layer = ufo.join(DEFAULT_LAYER);
    let contents = layer.join("contents.plist");
    if !metadata.is_dir() {
        return Err(FileError::new(ufo, "this is no UFO: it is a file, and a UFO is a folder"));
    } else if !layer.is_dir() {
        return Err(FileError::new(ufo, "this is no UFO: it has no folder called glyphs"));
    } else if contents.exists() {
        let names = listed(&read_text(&contents)?).map_err(|problem| problem.in_file(&contents))?;
        return Ok(names.iter().map(|name| layer.join(name)).collect());
    }
    let files = present(&layer).map_err(|problem| problem.in_file(&layer))?;
    if files.is_empty() {
        return Err(FileError::new(ufo, "this is no UFO: it has no contents.plist and no .glif"));
    }
    Ok(files)
}

/// The file names in a property list that maps each glyph's name to one. Each comes once.
fn listed(text: &str) -> Result<Vec<String>, Problem> {
    xml_limits::check(text)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let tree = Tree::parse_with_options(text.trim_start(), options)
        .map_err(|error| Problem::at("not XML", error))?;
    let dictionary = tree.root_element().first_element_child();
    let dictionary = dictionary
        .filter(|node| node.has_tag_name("dict"))
        .ok_or_else(|| Problem::new("this is no property list of glyphs and their files"))?;
    let elements: Vec<Node> = dictionary.children().filter(Node::is_element).collect();
    let (mut names, mut seen) = (Vec::new(), HashSet::new());
    for entry in elements.chunks(2) {
        let glyph = || format!("glyph {}", excerpt(entry[0].text().unwrap_or_default()));
        let name = match entry {
            [key, value] if key.has_tag_name("key") && value.has_tag_name("string") => {
                value.text().unwrap_or_default()
            }
            _ => return Err(Problem::at(glyph(), "expected a key, and then a file's name")),
        };
        // A command may write to these files, so the list must not lead out of its folder.
        let path = Path::new(name);
        if path.file_name() != Some(path.as_os_str()) || extension(path) != "glif" {
            let cause = format!("{} is not the name of a .glif in this folder", excerpt(name));
            return Err(Problem::at(glyph(), cause));
        }
        names.extend(seen.insert(name).then(|| name.to_owned()));
    }
    Ok(names)
}

/// No glyph's file starts with a dot, but the companions that macOS leaves on other disks do.
fn present(layer: &Path) -> Result<Vec<PathBuf>, Problem> {
    let mut files = Vec::new();
    for entry in fs::read_dir(layer)? {
        let entry = entry?;
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        files.extend(Some(entry.path()).filter(|file| !is_hidden && extension(file) == "glif"));
    }
    files.sort();
    Ok(files)
}
