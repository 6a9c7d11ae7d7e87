//! A glyph's contours as paths.

use super::contour::is_closed;
use super::xml::{self, Contour};
use crate::design::{Document, Style, Units};
use crate::formats::OpenOptions;
use crate::formats::error::{Problem, excerpt};
use crate::formats::import::{Import, Shape};

/// Each path has a copy of the name.
const MAX_NAME_BYTES: usize = 1000;

pub fn read(
    text: &str,
    options: &OpenOptions,
    warnings: &mut Vec<String>,
) -> Result<Document, Problem> {
    let tree = xml::parse(text.trim_start())?;
    let (root, mut import, mut closed) = (tree.root_element(), Import::default(), Vec::new());
    let name = root.attribute("name").unwrap_or_default();
    if name.len() > MAX_NAME_BYTES {
        return Err(Problem::too_large(format_args!(
            "the glyph's name is longer than the limit of {MAX_NAME_BYTES} bytes"
        )));
    }
    import.style = Style { fill: Some([0; 3]), compound: Some(0), ..Style::default() };
    import.may_be_empty = options.allow_empty_glyph;
    let (contours, others): (Vec<_>, Vec<_>) =
        xml::outline(&tree).partition(|node| node.has_tag_name("contour"));
    for (index, node) in contours.into_iter().enumerate() {
        let segments = Contour::of(node).map(|contour| {
            let segments: Vec<_> = contour.segments().cloned().collect();
            closed.extend((!segments.is_empty()).then(|| is_closed(&contour.points)));
            if !is_closed(&contour.points) {
                let loose = contour.points.iter().rev().take_while(|point| !point.is_on_curve());
                import.skip_many("off-curve point after an open contour's end", loose.count());
            }
            (segments, contour.points.len())
        });
        // Format 1 has no element for an anchor, and writes it as a contour of one point.
        if segments.as_ref().is_ok_and(|(_, points)| *points == 1) {
            import.skip_many("anchor", usize::from(!options.whole_font));
            continue;
        }
        let shape = segments.map(|(segments, _)| Shape::Segments(segments));
        import.add(name, format_args!("contour {index}"), shape)?;
        import.end_path();
    }
    for node in others {
        if let Some(base) = node.attribute("base").filter(|_| node.has_tag_name("component")) {
            if !options.whole_font {
                let base = excerpt(base);
                import.warn(format_args!(
                    "the component {base} is in another file, and was not read"
                ));
            }
        } else {
            import.skip(node.tag_name().name());
        }
    }
    for kind in ["anchor", "guideline", "image"].into_iter().filter(|_| !options.whole_font) {
        import.skip_many(kind, root.children().filter(|node| node.has_tag_name(kind)).count());
    }
    let mut document = import.finish(Units::None, warnings)?;
    // An open contour may end where it starts.
    for (path, closed) in document.paths.iter_mut().zip(closed) {
        path.closed = closed;
    }
    Ok(document)
}
