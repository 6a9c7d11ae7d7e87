//! The shapes whose geometry the file animates.

use std::collections::HashSet;

use roxmltree::NodeId;

use super::shape::{self, Geometry};
use super::style::{Styles, sheet_text};
use super::walk::Placing;
use super::xml::{self, Ids, Node};
use crate::design::Animation;

pub struct Animated {
    targets: HashSet<NodeId>,
    /// Whether a style sheet gives path data, which an animation or a transition may lead to.
    has_css_paths: bool,
}

impl Animated {
    pub fn of_tree<'a>(root: Node<'a>, ids: &Ids<'a>) -> Self {
        let target = |node: Node<'a>| {
            let name = xml::value(node, "attributeName")?;
            let target = ids.target(node).or(node.parent_element())?;
            let is_geometry = name == "d" || shape::attributes(xml::kind(target))?.contains(&name);
            is_geometry.then(|| target.id())
        };
        let animations = root.descendants().filter(|node| xml::kind(*node) == "animate");
        let has_css_paths = sheet_text(root).contains("path(");
        Self { targets: animations.filter_map(target).collect(), has_css_paths }
    }

    pub fn of<'a>(&self, placing: &Placing<'a>, styles: &Styles<'a>) -> Option<Animation> {
        let is_styled = || {
            let cascade = styles.cascade(placing.node);
            let names = ["animation", "animation-name", "transition", "transition-property"];
            names
                .into_iter()
                .any(|name| cascade.get(name, Some).is_some_and(|value| value != "none"))
        };
        if !(self.targets.contains(&placing.node.id()) || (self.has_css_paths && is_styled())) {
            return None;
        }
        // A changed curve is written as C or Q. No other command of a line is touched.
        let is_shorthand = |letter: char| "cqsStTaA".contains(letter);
        Some(match placing.geometry {
            Geometry::Path { data, .. } if !data.contains(is_shorthand) => Animation::OfPoints,
            _ => Animation::OfShorthand,
        })
    }
}
