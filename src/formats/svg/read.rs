//! Walks an SVG's elements, through transforms, viewports and `use`.

use std::collections::HashMap;
use std::str::FromStr;

use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};
use roxmltree::{Node, ParsingOptions};
use svgtypes::{Align, AspectRatio, Length, LengthUnit, NumberListParser, Transform, ViewBox};

use super::ORIGIN;
use super::outline::Outline;
use super::style::Styles;
use crate::design::{Document, Units};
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

/// What an element inherits.
#[derive(Clone, Copy)]
struct Context {
    transform: DAffine3,
    /// What percentages are of.
    viewport: DVec2,
    is_visible: bool,
}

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
    let mut reader = Reader { ids, styles: Styles::of(root)?, import: Import::default() };
    check_expansion(root, &|node| reader.contents(*node), &|node| place(*node))?;
    let (units, context) = page(root).map_err(|Damage(cause)| Problem::at("<svg>", cause))?;
    reader.element(root, context, None)?;
    reader.import.finish(units, warnings)
}

/// An element, for a message. Finding its line would take a pass over the file.
fn place(node: Node) -> String {
    let which = node.attribute("id").map_or(format!("at byte {}", node.range().start), excerpt);
    format!("<{}> {which}", node.tag_name().name())
}

fn parsed<T: FromStr>(name: &str, text: Option<&str>) -> Result<Option<T>, Damage> {
    let parse = |text: &str| {
        text.trim()
            .parse()
            .map_err(|_| Damage(format!("its {name} {} cannot be read", excerpt(text))))
    };
    text.filter(|text| !["", "auto", "none"].contains(text) || name == "preserveAspectRatio")
        .map(parse)
        .transpose()
}

/// A length in pixels. A percentage is of `whole`.
fn length(node: Node, name: &str, whole: f64) -> Result<Option<f64>, Damage> {
    let pixels = |Length { number, unit }| match unit {
        LengthUnit::None | LengthUnit::Px => number,
        LengthUnit::Percent => number * whole / 100.0,
        LengthUnit::In => number * 96.0,
        LengthUnit::Cm => number * 96.0 / 2.54,
        LengthUnit::Mm => number * 96.0 / 25.4,
        LengthUnit::Pt => number * 96.0 / 72.0,
        LengthUnit::Pc | LengthUnit::Em => number * 16.0,
        LengthUnit::Ex => number * 8.0,
    };
    Ok(parsed(name, node.attribute(name))?.map(pixels))
}

fn pair(node: Node, [x, y]: [&str; 2], whole: DVec2) -> Result<[Option<f64>; 2], Damage> {
    Ok([length(node, x, whole.x)?, length(node, y, whole.y)?])
}

fn point(node: Node, names: [&str; 2], whole: DVec2) -> Result<DVec2, Damage> {
    Ok(pair(node, names, whole)?.map(Option::unwrap_or_default).into())
}

/// The document's unit, which is that of the page's size, and the way from the page's pixels to it.
fn page(root: Node) -> Result<(Units, Context), Damage> {
    let size: Option<Length> =
        parsed("width", root.attribute("width").or(root.attribute("height")))?;
    let units = match size.map(|size| size.unit) {
        Some(LengthUnit::Mm | LengthUnit::Pt | LengthUnit::Pc) => Units::Mm,
        Some(LengthUnit::Cm) => Units::Cm,
        Some(LengthUnit::In) => Units::In,
        _ => Units::Px,
    };
    let view: Option<ViewBox> = parsed("viewBox", root.attribute("viewBox"))?;
    let own = view.map_or(dvec2(300.0, 150.0), |view| dvec2(view.w, view.h));
    let viewport = match pair(root, ["width", "height"], own)? {
        [Some(width), None] if view.is_some() => own * width / own.x,
        [None, Some(height)] if view.is_some() => own * height / own.y,
        [width, height] => dvec2(width.unwrap_or(own.x), height.unwrap_or(own.y)),
    };
    let scale = Units::Px.millimetres() / units.millimetres();
    let origin: Vec<f64> = NumberListParser::from(root.attribute(ORIGIN).unwrap_or_default())
        .map_while(Result::ok)
        .collect();
    let origin = origin.first_chunk().map_or(DVec3::ZERO, |&[x, y]| dvec3(x, -y, 0.0));
    let transform =
        DAffine3::from_translation(origin) * DAffine3::from_scale(dvec3(scale, -scale, 1.0));
    Ok((units, Context { transform, viewport, is_visible: true }))
}

impl Context {
    fn moved(self, by: DVec2) -> Self {
        Self { transform: self.transform * DAffine3::from_translation(by.extend(0.0)), ..self }
    }

    /// Within an `svg` or a `symbol`. A `use` that places it may give its size.
    fn within(mut self, node: Node, user: Option<Node>) -> Result<Self, Damage> {
        let (mut size, is_root) = (self.viewport, node.parent_element().is_none());
        for source in [Some(node), user].into_iter().flatten().filter(|_| !is_root) {
            let [width, height] = pair(source, ["width", "height"], self.viewport)?;
            size = dvec2(width.unwrap_or(size.x), height.unwrap_or(size.y));
        }
        self = if is_root { self } else { self.moved(point(node, ["x", "y"], self.viewport)?) };
        let Some(view) = parsed::<ViewBox>("viewBox", node.attribute("viewBox"))? else {
            return Ok(Self { viewport: size, ..self });
        };
        let ratio: AspectRatio =
            parsed("preserveAspectRatio", node.attribute("preserveAspectRatio"))?
                .unwrap_or_default();
        let (viewport, align) = (dvec2(view.w, view.h), ratio.align as u8);
        let scale = match size / viewport {
            scale if ratio.align == Align::None => scale,
            scale => {
                DVec2::splat(if ratio.slice { scale.max_element() } else { scale.min_element() })
            }
        };
        // The alignments follow `None`, with x changing fastest.
        let share =
            0.5 * dvec2((align.saturating_sub(1) % 3).into(), (align.saturating_sub(1) / 3).into());
        let slack = Some(size - viewport * scale)
            .filter(|slack| slack.length() > 1e-14 * size.length())
            .unwrap_or_default();
        let mut transform =
            self.moved(share * slack).transform * DAffine3::from_scale(scale.extend(1.0));
        // A page whose user unit is its own unit is meant to change no number.
        if is_root && transform.matrix3.abs().abs_diff_eq(glam::DMat3::IDENTITY, 1e-14) {
            transform.matrix3 =
                glam::DMat3::from_cols_array(&transform.matrix3.to_cols_array().map(f64::round));
        }
        Ok(Self { transform, viewport, ..self }.moved(-dvec2(view.x, view.y)))
    }
}

impl<'a, 'input> Reader<'a, 'input> {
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
