//! A file's curves, each with the element and the subpath that it came from.

use std::collections::HashSet;

use roxmltree::NodeId;

use super::clips::Clips;
use super::context::Context;
use super::region::Seen;
use super::style::{Styles, sheet_text};
use super::viewport;
use super::walk::{DEFINITIONS, Found, Placing, Site, Walk};
use super::xml::{self, Ids, Node};
use crate::design::{Style, Units};
use crate::formats::MAX_SEGMENTS;
use crate::formats::error::Problem;
use crate::formats::import::{
    Contents, Damage, Import, check_expansion, too_many, too_many_segments,
};
use crate::geometry::Bezier;

/// Enough to open and close a subpath for each segment.
const MAX_MOVES: usize = 2 * MAX_SEGMENTS;

/// One showing of one subpath.
pub struct Piece {
    pub placing: usize,
    pub subpath: usize,
    pub segments: Vec<Bezier>,
    /// For each command of its path data, how many segments there are after it.
    pub counts: Vec<usize>,
    /// Those that are not hidden are the document's paths, in order.
    pub is_hidden: bool,
}

pub struct Drawing<'a> {
    pub root: Node<'a>,
    pub walk: Walk<'a>,
    pub units: Units,
    /// What a child of the root inherits.
    pub top: Context<'a>,
    pub placings: Vec<Placing<'a>>,
    /// For each placing, how many of its subpaths are more than a move.
    pub drawn: Vec<usize>,
    pub pieces: Vec<Piece>,
    /// The shapes that some `use` shows.
    pub copied: HashSet<NodeId>,
    /// The sites that show something other than a shape.
    pub mixed: Vec<usize>,
}

/// Reads the text and hands it to `then`, with an import that holds the warnings.
pub fn with<T>(
    text: &str,
    then: impl FnOnce(Drawing, Import) -> Result<T, Problem>,
) -> Result<T, Problem> {
    let tree = xml::parse(text)?;
    let root = tree.root_element();
    check_commands(root)?;
    let ids = Ids::of(root);
    check_expansion(root, &|node| contents(*node, &ids), &|node| xml::place(*node))?;
    let sheet = sheet_text(root);
    let styles = Styles::of(&sheet)?;
    let mut import = Import::default();
    let drawing = Drawing::of(Walk::new(root, &ids, &styles), root, &mut import)?;
    for warning in styles.invalid.take().into_values() {
        import.warn(warning);
    }
    import.skip_many("style rule with a selector that is not read", styles.unread);
    let links = root
        .prev_siblings()
        .filter(|node| node.pi().is_some_and(|pi| pi.target == "xml-stylesheet"));
    import.skip_many("external style sheet", links.count() + sheet.matches("@import").count());
    then(drawing, import)
}

fn contents<'a>(node: Node<'a>, ids: &Ids<'a>) -> Contents<Node<'a>> {
    let own = 16 + node.attributes().map(|attribute| attribute.value().len()).sum::<usize>();
    let children = node
        .children()
        .filter(|child| child.is_element() && !DEFINITIONS.contains(&xml::kind(*child)));
    let used = ids.target(node).filter(|_| node.has_tag_name("use"));
    (own, children.chain(used).map(|inner| (inner, 1.0)).collect())
}

impl<'a> Drawing<'a> {
    fn of(mut walk: Walk<'a>, root: Node<'a>, import: &mut Import) -> Result<Self, Problem> {
        let (cascade, mut found) = (walk.styles.cascade(root), Found::default());
        let page = viewport::page(&cascade);
        if let Some(warning) = page.warning {
            import.warn(warning);
        }
        walk.element(root, page.context, None, &mut found)?;
        let top = walk.styled(&cascade, page.context)?;
        let top =
            viewport::within(walk.transformed(&cascade, top)?, &cascade, top.metrics.viewport);
        for user in found.broken {
            import.warn(format_args!("{}: it names nothing in this file", xml::place(user)));
        }
        for (kind, _) in &found.skipped {
            import.skip(kind);
        }
        let copies = found.placings.iter().filter(|placing| placing.context.site.is_some());
        let mut drawing = Self {
            root,
            walk,
            units: page.units,
            top,
            copied: copies.map(|placing| placing.node.id()).collect(),
            placings: found.placings,
            drawn: Vec::new(),
            pieces: Vec::new(),
            mixed: found.skipped.iter().filter_map(|skipped| skipped.1).collect(),
        };
        drawing.draw(import)?;
        Ok(drawing)
    }

    fn draw(&mut self, import: &mut Import) -> Result<(), Problem> {
        let mut clips = Clips::new(&mut self.walk);
        let (mut total, mut cut) = (0, Vec::new());
        self.drawn = vec![0; self.placings.len()];
        for (placing, Placing { node, context, geometry }) in self.placings.iter().enumerate() {
            let (kind, paint) = (xml::kind(*node), context.paint);
            if paint.has_markers() && geometry.takes_markers() && paint.opacity > 0.0 {
                import.skip(&format!("markers of a <{kind}>"));
            }
            if paint.fill().or(paint.stroke()).is_none() {
                import.skip(&format!(
                    "{} <{kind}>",
                    if paint.opacity == 0.0 { "hidden" } else { "unpainted" }
                ));
                continue;
            }
            let (subpaths, damage) = geometry.draw(context.transform);
            if let Some(Damage(cause)) = damage {
                import.warn(format_args!("{}: {cause}", xml::place(*node)));
            } else if subpaths.iter().all(|own| own.segments.is_empty()) {
                import.skip(&format!("empty <{kind}>"));
            }
            self.drawn[placing] = subpaths.iter().filter(|own| own.is_drawn).count();
            for (subpath, own) in
                subpaths.into_iter().enumerate().filter(|(_, own)| !own.segments.is_empty())
            {
                total += own.segments.len();
                if total > MAX_SEGMENTS {
                    return Err(too_many_segments());
                }
                let seen = clips.seen(&own.segments, context);
                match seen {
                    Seen::Whole => {}
                    Seen::Partly => cut.push(*node),
                    Seen::Hidden => import.skip("curve hidden by a clip, mask or viewport"),
                }
                let is_hidden = seen == Seen::Hidden;
                self.pieces.push(Piece {
                    placing,
                    subpath,
                    segments: own.segments,
                    counts: own.counts,
                    is_hidden,
                });
            }
        }
        if let Some(first) = cut.first() {
            import.warn(format_args!(
                "clipping by a clip path, mask or viewport may hide part of {} of the curves, first in {}; they were read whole",
                cut.len(),
                xml::place(*first)
            ));
        }
        Ok(())
    }

    /// The paths of the document.
    pub fn shown(&self) -> impl Iterator<Item = &Piece> {
        self.pieces.iter().filter(|piece| !piece.is_hidden)
    }

    pub fn context(&self, piece: &Piece) -> &Context<'a> {
        &self.placings[piece.placing].context
    }

    /// A piece's layer and paint.
    pub fn style(&self, piece: &Piece) -> Style {
        let context = self.context(piece);
        let (fill, stroke) = (context.paint.fill(), context.paint.stroke());
        let width = context.paint.stroke_width * context.scale();
        Style {
            layer: context.layer.into(),
            stroke,
            stroke_width: stroke.map(|_| width).filter(|width| width.is_finite()),
            fill,
            even_odd: fill.is_some() && context.paint.even_odd,
            compound: (self.drawn[piece.placing] > 1).then_some(piece.placing),
        }
    }

    /// The sites from this one outwards, with their indices.
    pub fn sites(&self, innermost: Option<usize>) -> impl Iterator<Item = (usize, Site<'a>)> {
        std::iter::successors(innermost, |index| self.walk.sites[*index].outer)
            .map(|index| (index, self.walk.sites[index]))
    }
}

/// Refuses path data whose letters alone are too many, before any of it is drawn.
fn check_commands(root: Node) -> Result<(), Problem> {
    let (mut segments, mut moves) = (0, 0);
    for byte in root.descendants().filter_map(|node| node.attribute("d")).flat_map(str::bytes) {
        match byte.to_ascii_lowercase() {
            b'l' | b'h' | b'v' | b'c' | b's' | b'q' | b't' | b'a' => segments += 1,
            b'm' | b'z' => moves += 1,
            _ => continue,
        }
        if segments > MAX_SEGMENTS {
            return Err(too_many_segments());
        } else if moves > MAX_MOVES {
            return Err(too_many(MAX_MOVES, "commands M and Z"));
        }
    }
    Ok(())
}
