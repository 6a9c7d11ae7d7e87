//! The view as a `fairway render` command.

use clap::ValueEnum;
use glam::DVec3;

use super::state::Session;
use crate::design::edit::Link;
use crate::draw::Projection;
use crate::draw::figure_options::FigureOptions;
use crate::draw::scene_options::{MethodName, SceneOptions, ViewMode};
use crate::formats::OpenOptions;
use crate::geometry::Bounds;

impl Session {
    /// The command that draws this view of the saved file, or why there is none.
    pub fn render_command(&self) -> Result<String, &'static str> {
        let selection = self
            .region_selection()
            .ok_or("Select a point first: the command draws its regions.")?;
        let file = self
            .origin
            .path
            .as_ref()
            .filter(|_| !self.is_dirty())
            .ok_or("Save first: the command draws the saved file.")?;
        let (options, camera, usual) =
            (&self.editor.view.options, self.editor.view.camera, SceneOptions::default());
        let vector =
            |vector: DVec3| vector.to_array().map(|number| format!("{number:?}")).join(",");
        let name = |value: Option<clap::builder::PossibleValue>| {
            value.map_or(String::new(), |value| value.get_name().into())
        };

        let mut words: Vec<String> =
            vec!["fairway".into(), "render".into(), file.to_string_lossy().into()];
        let OpenOptions { glyph, join, join_within, .. } = &self.origin.options;
        words.extend(glyph.as_ref().map(|text| format!("--glyph={text}")));
        words.extend(
            join.then(|| join_within.map_or("--join".into(), |own| format!("--join={own:?}"))),
        );
        let mut flag = |name: &str, value: Option<String>| {
            words.extend(
                value
                    .into_iter()
                    .flat_map(|value| [format!("--{name}"), value])
                    .filter(|word| !word.is_empty()),
            );
        };
        let switch = |is_on: bool| is_on.then(String::new);
        flag("output", Some("view.png".into()));
        flag("size", Some(format!("{}x{}", self.editor.size.x, self.editor.size.y)));
        flag("segment", Some(self.document().number(selection.place).to_string()));
        flag("point", selection.point.map(|point| point.to_string()));
        flag("view", Some(name(options.show.to_possible_value())));
        flag("region", options.region.map(|kind| kind.to_string()));
        flag("link", Some(name(options.link.to_possible_value())));
        let is_one_slice = options.show == ViewMode::Slice
            && selection.point.is_some()
            && options.link != Link::None;
        flag("handles", switch(options.handles && is_one_slice));
        flag("sides", switch(options.sides && is_one_slice));
        if options.method == MethodName::Paper {
            flag("method", Some("paper".into()));
            flag("steps", Some(options.steps.to_string()));
        }
        match options.bounds {
            Some(Bounds::Box(aabb)) => {
                flag("box", Some(format!("{},{}", vector(aabb.min), vector(aabb.max))))
            }
            Some(Bounds::Sphere { centre, radius }) => {
                flag("sphere", Some(format!("{},{radius:?}", vector(centre))))
            }
            None => {}
        }
        flag("no-stripes", switch(!options.stripes));
        flag("heat-map", switch(options.heat_map));
        flag(
            "comb-scale",
            (options.comb_scale != usual.comb_scale).then(|| options.comb_scale.to_string()),
        );
        flag(
            "comb-teeth",
            (options.comb_teeth != usual.comb_teeth).then(|| options.comb_teeth.to_string()),
        );
        let FigureOptions { background, legend, inset, axes, labels } = options.figure;
        let is_unusual = background != usual.figure.background;
        flag("background", is_unusual.then(|| name(background.to_possible_value())));
        for (part, is_on) in
            [("legend", legend), ("inset", inset), ("axes", axes), ("labels", labels)]
        {
            flag(&format!("no-{part}"), switch(!is_on));
        }
        options.colours.changes().for_each(|change| flag("colour", Some(change)));
        for (name, value) in [("eye", camera.eye), ("target", camera.target), ("up", camera.up)] {
            flag(name, Some(vector(value)));
        }
        match camera.projection {
            Projection::Perspective(degrees) => flag("fov", Some(degrees.to_string())),
            Projection::Orthographic(height) => flag("ortho", Some(format!("{height:?}"))),
        }
        Ok(words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" "))
    }
}

/// A word as a POSIX shell must be given it.
fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "-+_.,:/=".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
