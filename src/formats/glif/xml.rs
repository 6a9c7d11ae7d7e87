//! A glyph's XML: its contours with their elements, and the text of a point.

use glam::DVec2;
use roxmltree::{Document as Tree, Node};

use super::contour::{Kind, Piece, Point, pieces};
use crate::formats::error::{Problem, excerpt};
use crate::formats::import::{Damage, too_many};
use crate::formats::{MAX_SEGMENTS, xml_limits};
use crate::geometry::Bezier;

/// The text must not start with white space.
pub fn parse(text: &str) -> Result<Tree<'_>, Problem> {
    // No contour has more segments than points.
    if text.matches("<point").nth(MAX_SEGMENTS).is_some() {
        return Err(too_many(MAX_SEGMENTS, "points"));
    }
    xml_limits::check(text)?;
    let tree = Tree::parse(text).map_err(|error| Problem::at("not XML", error))?;
    let root = tree.root_element();
    if !root.has_tag_name("glyph") {
        let name = excerpt(root.tag_name().name());
        return Err(Problem::new(format_args!("its root element is {name}, not glyph")));
    }
    let is_known = |format: &str| format.trim().parse().is_ok_and(|own| [1.0, 2.0].contains(&own));
    if let Some(format) = root.attribute("format").filter(|format| !is_known(format)) {
        return Err(Problem::new(format_args!(
            "Fairway reads GLIF formats 1 and 2, and the file is in format {}",
            excerpt(format)
        )));
    }
    Ok(tree)
}

/// The elements of the glyph's outline: contours and components.
pub fn outline<'a>(tree: &'a Tree<'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    let outlines = tree.root_element().children().filter(|node| node.has_tag_name("outline"));
    outlines.flat_map(|outline| outline.children()).filter(Node::is_element)
}

pub struct Contour<'a> {
    pub node: Node<'a, 'a>,
    /// The element of each point.
    pub nodes: Vec<Node<'a, 'a>>,
    pub points: Vec<Point>,
    pub pieces: Vec<Piece>,
}

impl<'a> Contour<'a> {
    pub fn of(node: Node<'a, 'a>) -> Result<Self, Damage> {
        let nodes: Vec<Node> = node.children().filter(Node::is_element).collect();
        let numbered = |(index, node): (usize, &Node)| {
            point(*node).map_err(|cause| Damage(format!("point {index}: {cause}")))
        };
        let points = nodes.iter().enumerate().map(numbered).collect::<Result<Vec<_>, _>>()?;
        Ok(Self { node, nodes, pieces: pieces(&points)?, points })
    }

    /// The segments of its path. With none, it makes no path.
    pub fn segments(&self) -> impl Iterator<Item = &Bezier> {
        self.pieces.iter().filter_map(|piece| piece.curve.as_ref())
    }
}

fn point(node: Node) -> Result<Point, String> {
    if !node.has_tag_name("point") {
        return Err(format!("it is an element {}", excerpt(node.tag_name().name())));
    }
    let coordinate = |axis: &str| {
        let value = node.attribute(axis).ok_or_else(|| format!("{axis} is missing"))?;
        let number = value.trim().parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| format!("{axis} is {}, not a finite number", excerpt(value)))
    };
    let name = node.attribute("type").unwrap_or(Kind::Off.name());
    let kind = Kind::ALL.into_iter().find(|kind| kind.name() == name);
    Ok(Point {
        position: DVec2::new(coordinate("x")?, coordinate("y")?),
        kind: kind.ok_or_else(|| format!("its type {} is unknown", excerpt(name)))?,
        is_smooth: node.attribute("smooth") == Some("yes"),
    })
}

/// The shortest decimal that reads back the same, with no exponent and no sign on a zero.
pub fn number(value: f64) -> String {
    (value + 0.0).to_string()
}

/// A point's element. `more` holds further attributes, each after a space.
pub fn point_element(point: &Point, more: &str) -> String {
    let [x, y] = point.position.to_array().map(number);
    let kind =
        if point.is_on_curve() { format!(" type=\"{}\"", point.kind.name()) } else { "".into() };
    let smooth = if point.is_smooth { " smooth=\"yes\"" } else { "" };
    format!("<point x=\"{x}\" y=\"{y}\"{kind}{smooth}{more}/>")
}

/// The white space before a contour's two tags, and before each of its points.
pub struct Indents<'a> {
    pub contour: &'a str,
    pub point: &'a str,
}

impl Indents<'_> {
    /// A contour's element, with the white space before it.
    pub fn contour_element(&self, points: &[Point]) -> String {
        let Self { contour, point: indent } = self;
        let inner: String =
            points.iter().flat_map(|point| [(*indent).into(), point_element(point, "")]).collect();
        format!("{contour}<contour>{inner}{contour}</contour>")
    }
}
