//! Walks an SVG's elements, through transforms, viewports and `use`.

use std::collections::HashMap;

use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};
use roxmltree::{Node, ParsingOptions};
use svgtypes::{Length, NumberListParser, Transform};

use super::outline::Outline;
use super::style::{Styles, sheet_text};
use super::viewport::{Context, page, pair, parsed, point};
use crate::design::Document;
use crate::formats::MAX_SEGMENTS;
use crate::formats::error::{Problem, excerpt};
use crate::formats::import::{Contents, Damage, Import, Shape, check_expansion, too_many_segments};

const NAMESPACE: &str = "http://www.w3.org/2000/svg";
const INKSCAPE_LABEL: (&str, &str) = ("http://www.inkscape.org/namespaces/inkscape", "label");
const CONTAINERS: [&str; 4] = ["svg", "g", "a", "switch"];
const SHAPES: [&str; 7] = ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];
/// Elements that draw nothing where they stand.
const DEFINITIONS: [&str; 15] = [
    "defs",
    "symbol",
    "clipPath",
    "mask",
    "marker",
    "pattern",
    "linearGradient",
    "radialGradient",
    "filter",
    "style",
    "title",
    "desc",
    "metadata",
    "script",
    "view",
];

struct Reader<'a, 'input> {
    ids: HashMap<&'a str, Node<'a, 'input>>,
    styles: Styles<'a>,
    import: Import,
}

pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Document, Problem> {
    super::limits::check(text)?;
    let options = ParsingOptions {
        allow_dtd: true,
        nodes_limit: 4 * MAX_SEGMENTS as u32,
        ..ParsingOptions::default()
    };
    let tree = roxmltree::Document::parse_with_options(text.trim_start(), options)
        .map_err(|error| Problem::at("not XML", error))?;
    let root = tree.root_element();
    if !root.has_tag_name("svg") {
        return Err(Problem::new(format!(
            "its root element is {}, not svg",
            excerpt(root.tag_name().name())
        )));
    }
    let commands = root.descendants().filter_map(|node| node.attribute("d")).flat_map(str::bytes);
    if commands.filter(|byte| b"lhvcsqta".contains(&byte.to_ascii_lowercase())).count()
        > MAX_SEGMENTS
    {
        return Err(too_many_segments());
    }
    let ids =
        root.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let sheet = sheet_text(root);
    let mut reader = Reader { ids, styles: Styles::of(&sheet)?, import: Import::default() };
    check_expansion(root, &|node| reader.contents(*node), &|node| place(*node))?;
    let (units, context) =
        page(root, reader.page_size(root)).map_err(|Damage(cause)| Problem::at("<svg>", cause))?;
    reader.element(root, context, None)?;
    reader.import.finish(units, warnings)
}

/// An element, for a message. Finding its line would take a pass over the file.
fn place(node: Node) -> String {
    let which = node.attribute("id").map_or(format!("at byte {}", node.range().start), excerpt);
    format!("<{}> {which}", node.tag_name().name())
}

impl<'a, 'input> Reader<'a, 'input> {
    fn page_size(&mut self, root: Node<'a, 'input>) -> [Option<Length>; 2] {
        ["width", "height"].map(|name| {
            parsed(name, root.attribute(name).or(self.styles.get(root, name))).unwrap_or_else(
                |Damage(cause)| {
                    self.import.warn(format_args!("<svg>: {cause}, so it was not used"));
                    None
                },
            )
        })
    }

    fn target(&self, node: Node) -> Option<Node<'a, 'input>> {
        let link = node.attributes().find(|attribute| attribute.name() == "href")?;
        self.ids.get(link.value().trim().strip_prefix('#')?).copied()
    }

    fn contents(&self, node: Node<'a, 'input>) -> Contents<Node<'a, 'input>> {
        let own = 16 + node.attributes().map(|attribute| attribute.value().len()).sum::<usize>();
        let children = node
            .children()
            .filter(|child| child.is_element() && !DEFINITIONS.contains(&child.tag_name().name()));
        let used = self.target(node).filter(|_| node.has_tag_name("use"));
        (own, children.chain(used).map(|inner| (inner, 1.0)).collect())
    }

    fn element(
        &mut self,
        node: Node<'a, 'input>,
        context: Context,
        user: Option<Node>,
    ) -> Result<(), Problem> {
        let kind = node.tag_name().name();
        let is_container = CONTAINERS.contains(&kind) || (kind == "symbol" && user.is_some());
        if node.tag_name().namespace().is_some_and(|own| own != NAMESPACE)
            || (DEFINITIONS.contains(&kind) && !is_container)
        {
            return Ok(());
        } else if !(is_container || kind == "use" || SHAPES.contains(&kind)) {
            self.import.skip(&format!("<{kind}>"));
            return Ok(());
        }
        let is_clear =
            self.styles.get(node, "opacity").is_some_and(|opacity| opacity.parse() == Ok(0.0));
        let context = match self.entered(node, context, user) {
            Ok(context) => context,
            Err(damage) => return self.import.add("", place(node), Err(damage)),
        };
        if is_clear
            || self.styles.get(node, "display") == Some("none")
            || (!context.is_visible && SHAPES.contains(&kind))
        {
            self.import.skip(&format!("hidden <{kind}>"));
            Ok(())
        } else if kind == "use" {
            match self.target(node) {
                Some(target) => self.element(target, context, Some(node)),
                None => {
                    self.import.add("", place(node), Err("it names nothing in this file".into()))
                }
            }
        } else if is_container {
            // A switch draws the first child that asks for nothing special.
            let is_offered = |child: &Node| {
                child.is_element()
                    && !DEFINITIONS.contains(&child.tag_name().name())
                    && !(kind == "switch" && child.has_attribute("requiredExtensions"))
            };
            let count = if kind == "switch" { 1 } else { usize::MAX };
            node.children()
                .filter(is_offered)
                .take(count)
                .try_for_each(|child| self.element(child, context, None))
        } else {
            self.shape(node, context)
        }
    }

    fn entered(
        &self,
        node: Node<'a, 'input>,
        mut context: Context,
        user: Option<Node>,
    ) -> Result<Context, Damage> {
        let written = self.styles.get(node, "transform");
        // CSS gives the units that the attribute takes for granted.
        let plain = written.map(|text| text.replace("px", "").replace("deg", ""));
        if let Some(Transform { a, b, c, d, e, f }) = parsed("transform", plain.as_deref())? {
            let origin =
                self.styles.get(node, "transform-origin").unwrap_or_default().replace("px", "");
            let origin = NumberListParser::from(origin.as_str()).collect::<Result<Vec<f64>, _>>();
            let origin = match (origin.as_deref(), self.styles.get(node, "transform-box")) {
                (Ok([]), None | Some("view-box")) => DVec2::ZERO,
                (Ok(&[x, y]), None | Some("view-box")) => dvec2(x, y),
                _ => {
                    return Err(
                        "only a transform-origin of two numbers, in the viewport, is read".into()
                    );
                }
            };
            context = context.moved(origin);
            context.transform *=
                DAffine3::from_cols(dvec3(a, b, 0.0), dvec3(c, d, 0.0), DVec3::Z, dvec3(e, f, 0.0));
            context = context.moved(-origin);
        }
        context.is_visible = match self.styles.get(node, "visibility") {
            Some("hidden" | "collapse") => false,
            own => context.is_visible || own == Some("visible"),
        };
        match node.tag_name().name() {
            "svg" | "symbol" => context.within(node, user),
            "use" => Ok(context.moved(point(node, ["x", "y"], context.viewport)?)),
            _ => Ok(context),
        }
    }

    fn shape(&mut self, node: Node, context: Context) -> Result<(), Problem> {
        let title = node
            .children()
            .find(|child| child.has_tag_name("title"))
            .and_then(|title| title.text());
        let name =
            node.attribute(INKSCAPE_LABEL).or(title).or(node.attribute("id")).unwrap_or_default();
        let mut outline = Outline::new(context.transform);
        match draw(&mut outline, node, context.viewport) {
            Err(damage) => self.import.add(name, place(node), Err(damage))?,
            Ok(()) if outline.subpaths.iter().all(Vec::is_empty) => {
                self.import.skip(&format!("empty <{}>", node.tag_name().name()))
            }
            Ok(()) => {}
        }
        for segments in outline.subpaths.into_iter().filter(|segments| !segments.is_empty()) {
            self.import.end_path();
            self.import.add(name, "", Ok(Shape::Segments(segments)))?;
        }
        Ok(())
    }
}

fn draw(outline: &mut Outline, node: Node, whole: DVec2) -> Result<(), Damage> {
    let radii = || {
        pair(node, ["rx", "ry"], whole)
            .map(|[x, y]| DVec2::from([x.or(y), y.or(x)].map(Option::unwrap_or_default)))
    };
    match node.tag_name().name() {
        "path" => outline.path(node.attribute("d").unwrap_or_default())?,
        "rect" => {
            let size = point(node, ["width", "height"], whole)?;
            if size.min_element() > 0.0 {
                outline.rectangle(point(node, ["x", "y"], whole)?, size, radii()?)?;
            }
        }
        kind @ ("circle" | "ellipse") => {
            let radii = if kind == "circle" {
                point(node, ["r", "r"], DVec2::splat(whole.length() / 2f64.sqrt()))?
            } else {
                radii()?
            };
            if radii.min_element() > 0.0 {
                outline.ellipse(point(node, ["cx", "cy"], whole)?, radii)?;
            }
        }
        "line" => {
            outline.move_to(point(node, ["x1", "y1"], whole)?);
            outline.curve_to(&[], point(node, ["x2", "y2"], whole)?)?;
        }
        kind => {
            let points = node.attribute("points").unwrap_or_default().trim();
            outline.path(&if points.is_empty() {
                String::new()
            } else {
                format!("M{points}{}", if kind == "polygon" { "z" } else { "" })
            })?;
        }
    }
    Ok(())
}
