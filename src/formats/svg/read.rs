//! An SVG's curves as a document.

use std::collections::HashMap;

use super::animation::Animated;
use super::{drawing, xml};
use crate::design::{Document, Markup, Placement, Tie};
use crate::formats::error::Problem;
use crate::formats::import::Shape;

pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Document, Problem> {
    drawing::with(text, |mut drawing, mut import| {
        let (mut sources, mut names) = (HashMap::new(), HashMap::new());
        let animated = Animated::of_tree(drawing.root, drawing.walk.ids);
        for piece in
            std::mem::take(&mut drawing.pieces).into_iter().filter(|piece| !piece.is_hidden)
        {
            let placing = &drawing.placings[piece.placing];
            let id = placing.node.id();
            import.style = drawing.style(&piece);
            import.placement = drawing.copied.contains(&id).then(|| {
                let lengths =
                    placing.geometry.lengths().map(|pair| pair.to_array().map(f64::to_bits));
                let next = sources.len();
                let source = *sources.entry((id, piece.subpath, lengths)).or_insert(next);
                Placement { source, transform: placing.context.transform, tie: Tie::Loose }
            });
            let animation = animated.of(placing, drawing.walk.styles);
            import.markup = Some(Markup { transform: placing.context.transform, animation });
            import.end_path();
            let name = *names.entry(id).or_insert_with(|| xml::name(placing.node));
            import.add(name, "", Ok(Shape::Segments(piece.segments)))?;
        }
        import.finish(drawing.units, warnings)
    })
}
